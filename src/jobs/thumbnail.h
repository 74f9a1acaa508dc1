#pragma once

#include "clip/document.h"

/* A small picture of a frame's first layer, as the viewer first shows it: the display window
 * through the ACES SDR view. */
typedef struct
{
  int32_t width;
  int32_t height;
  GBytes *pixels; /* sRGB, three bytes a pixel, in rows from the top */
  char *damage;   /* why part of it is black, or NULL */
} HsThumbnail;

/* It is as large as fits in @width × @height. Errors name the file. */
HsThumbnail *hs_thumbnail_new (const HsDocument *document, int32_t width, int32_t height,
                               GCancellable *cancellable, GError **error);
void hs_thumbnail_free (HsThumbnail *self);

/* Why @path has none: the message without the path in front, for which there is no room. */
char *hs_thumbnail_cause (const GError *error, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsThumbnail, hs_thumbnail_free)
