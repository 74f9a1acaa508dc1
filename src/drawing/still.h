#pragma once

#include "base/buffer.h"
#include "render/arrangement.h"

#define HS_STILL_MAX_SIDE 32767
#define HS_STILL_MAX_PIXELS ((int64_t) 1 << 28)

/* All zeros is the full size. */
typedef struct
{
  double scale;  /* or else: */
  int32_t width; /* to fit within; either may be 0 for any */
  int32_t height;
} HsStillSize;

/* Reads "full", "50%", "1920", "x1080" or "1920x1080". */
gboolean hs_still_size_parse (const char *text, HsStillSize *size, GError **error);

/* It borrows the look and the burn-ins. */
typedef struct
{
  HsAppearance appearance; /* of its mixing, only the mode and the gain count */
  HsSpace space;
  HsViewport viewport; /* only aspect, rotation and desqueeze count */
  HsArrangement arrangement;
  double wipe; /* the share of the picture's width that shows the first side */
  HsStillSize size;
  const char *const *burn_ins; /* as hs_burn_ins_parse() gives them, or NULL */
} HsStillOptions;

/* What a still is made of. */
typedef struct
{
  HsPair pair;
  int64_t numbers[HS_N_EYES]; /* of each side's frame */
} HsStillSubject;

/* A frame as the window shows it at rest, cropped to the display window. */
typedef struct
{
  int32_t width;
  int32_t height;
  HsBuffer *buffer;
  GBytes *profile;   /* ICC; NULL unless the values are for a display that is known */
  char *description; /* how the values were made, and what they are for */
} HsStill;

/* For any thread. Missing pixels are HS_ERROR_DAMAGED. Errors name a file. @notes, which may be
 * NULL, gets words that are the same for each frame of a clip. */
HsStill *hs_still_new (const HsStillSubject *subject, const HsStillOptions *options,
                       GPtrArray *notes, GError **error);
void hs_still_free (HsStill *self);

/* 0xAARRGGBB and opaque, in rows from the top. */
static inline uint32_t *
hs_still_pixels (const HsStill *self)
{
  return (uint32_t *) (void *) self->buffer->data;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsStill, hs_still_free)
