#pragma once

#include "arriraw/header.h"
#include "image/frame.h"

/* An ARRIRAW frame (RDD 30). It is only ever read. */
typedef struct HsArriraw HsArriraw;

/* Whether a file that starts with these bytes has an ARRIRAW header. Eight are enough. */
gboolean hs_arriraw_sniff (const uint8_t *data, size_t size);

/* Succeeds whenever the header can be shown, even if the pixels cannot. */
HsArriraw *hs_arriraw_read (const HsSource *source, GError **error);
void hs_arriraw_free (HsArriraw *self);

/* The developed picture: half channels B, G and R in ACES2065-1, and `photosites`. Its attributes
 * are only those that placing and colouring it need: the windows, pixelAspectRatio, chromaticities.
 */
const HsPart *hs_arriraw_part (const HsArriraw *self);

const HsArriHeader *hs_arriraw_header (const HsArriraw *self);

/* The header's fields: a new array of HsProperty, in the header's order. */
GPtrArray *hs_arriraw_properties (const HsArriraw *self);

/* Just those in @names, which ends with NULL. Wording them all is slow. */
GPtrArray *hs_arriraw_some_properties (const HsArriraw *self, const char *const *names);

/* Why the header and the file's length alone show that pixels are missing, or NULL. */
const char *hs_arriraw_evident_damage (const HsArriraw *self, uint64_t file_size);

/* What "as shot" and "by camera" come to for this frame. FALSE if it cannot be developed. */
gboolean hs_arriraw_as_shot (const HsArriraw *self, HsDevelopment *settings);

/* What a viewer must know to trust the picture, such as an untested camera; or NULL. */
const char *hs_arriraw_caveat (const HsArriraw *self);

/* Lines that a cut file lacks are marked in the frame. */
HsFrame *hs_arriraw_decode (const HsArriraw *self, const HsSource *source,
                            const HsDecodeRequest *request, GCancellable *cancellable,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsArriraw, hs_arriraw_free)
