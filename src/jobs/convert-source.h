#pragma once

#include "clip/document.h"
#include "color/space.h"
#include "meta/timecode.h"

/* The first half of a conversion: from files of any kind to one ACES image and its metadata. */

typedef struct
{
  const char *layer; /* its title or its name; NULL for the first */
  HsSpace space;
  HsRational rate;              /* replaces framesPerSecond unless n is 0 */
  gboolean accept_wrong_digest; /* else such a frame counts as damaged */
  HsDevelopment development;    /* of raw frames; the look is never applied */
} HsSourceOptions;

/* ACES2065-1 in half planes that are named as in ST 2065-4, 4.2, and attributes that conform. */
typedef struct
{
  HsFrame *frame;
  HsAttributes *attributes;
} HsAcesImage;

/* The attributes that a mono export of an ARRIRAW frame would get, but for those that writing
 * makes: uuid, free and the digests. NULL if there can be none. It reads no file. */
HsAttributes *hs_raw_export_header (const HsDocument *document, const HsDevelopment *development);

/* @documents has a file for each eye, or the same one twice. What is lost or altered goes in
 * @notes, in words that are the same for each frame of a clip. Missing pixels are HS_ERROR_DAMAGED.
 * Errors name a file. */
gboolean hs_aces_image_read (HsAcesImage *self, HsDocument *const documents[HS_N_EYES],
                             const HsSourceOptions *options, GPtrArray *notes,
                             GCancellable *cancellable, GError **error);

void hs_aces_image_clear (HsAcesImage *self);

/* The layer that HsSourceOptions means by @name. The error lists those that there are, and does not
 * name the file. */
const HsLayer *hs_source_find_layer (const HsDocument *document, const char *name, GError **error);

/* The same value under @prefix and @name. */
HsAttribute *hs_attribute_renamed (const HsAttribute *attribute, const char *prefix,
                                   const char *name);

/* Sets framesPerSecond, and timecodeRate with it. */
void hs_attributes_set_rate (HsAttributes *header, HsRational rate);

/* A random one (ST 2065-4, 8.59), under @name. */
HsAttribute *hs_uuid_attribute_new (const char *name);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsAcesImage, hs_aces_image_clear)
