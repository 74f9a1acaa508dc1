#pragma once

#include "analysis/attribute-pairs.h"
#include "analysis/difference.h"
#include "clip/document.h"

/* All that differs between two files, or between the eyes of one. */

typedef struct
{
  const char *const *ignored; /* names of attributes, with * and ?; ended by NULL, or NULL */
  gboolean skip_attributes;
  gboolean skip_pixels;
  double tolerance;
} HsDiffOptions;

typedef struct
{
  int32_t parts[2];   /* -1 for a side that lacks it; all else is then empty */
  GArray *attributes; /* of HsAttributePair: those that differ */
  GPtrArray *levels;  /* of HsDifference, from level 0, as far as both could be decoded */
} HsPartDiff;

typedef struct
{
  GArray *parts;     /* of HsPartDiff */
  GPtrArray *damage; /* messages that name their files */
  GError *error;     /* the first reason why pixels could not be decoded */
} HsDiff;

/* Takes the eyes of @first if @second is NULL, and fails only if it has none. */
HsDiff *hs_diff_new (const HsDocument *first, const HsDocument *second,
                     const HsDiffOptions *options, GError **error);
void hs_diff_free (HsDiff *self);

gboolean hs_part_diff_is_none (const HsPartDiff *self);

/* Whether all was read, and nothing differs. */
gboolean hs_diff_is_none (const HsDiff *self);

/* The part of @other that goes with @part of @document, or -1: that of the same name or, if the
 * files share no name, of the same number. */
int32_t hs_diff_find_part (const HsDocument *document, uint32_t part, const HsDocument *other);

/* "Left" and "Right", or "A" and "B". Translated. */
const char *hs_diff_side_title (gboolean eyes, size_t side);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDiff, hs_diff_free)
