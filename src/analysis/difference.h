#pragma once

#include "analysis/placed.h"

/* How the stored samples of two frames differ, with their display windows laid on each other.
 *
 * Samples are compared as numbers, whatever their types; a subsampled one counts for each pixel
 * that it covers. NaN equals NaN, and an infinity equals that of its own sign. Any other pair with
 * one of them differs, and is left out of the largest difference and of PSNR. */

typedef struct
{
  const HsFrame *frame;
  HsGeometry geometry;
  const HsInputColor *color; /* NULL if the channels are not colour */
  const char *title;         /* for the notes: "A", "Left" */
} HsDifferenceSide;

/* Channels that go together. A side that lacks one has NULL. */
typedef struct
{
  const char *names[2];
} HsChannelMatch;

typedef struct
{
  char *names[2];
  gboolean integer;      /* on either side, so that a peak of 1 means nothing */
  uint64_t n_differing;  /* pixels, by more than the tolerance */
  uint64_t n_not_finite; /* those among them where a side is NaN or infinite */
  double sum_of_squares;
  double largest;
  int32_t x; /* the first place that has it, in the first side's coordinates */
  int32_t y;
  HsNumberText values[2]; /* there; all three are unset if `largest` is 0 */
} HsChannelDifference;

typedef struct
{
  GArray *channels;            /* of HsChannelDifference; empty if nothing can be compared */
  GPtrArray *lone_channels[2]; /* the names of those that only this side has */
  uint64_t n_compared;         /* pixels, as are the next four */
  uint64_t n_differing;        /* in any channel */
  uint64_t n_not_finite;
  uint64_t n_lone[2];     /* outside the other side's data window */
  uint64_t n_missing;     /* that a damaged file lacks */
  gboolean sizes_differ;  /* so no pixel was compared */
  gboolean spaces_differ; /* so only the counts mean anything */
  GPtrArray *notes;       /* printable sentences: all that a reader of the figures must know */
} HsDifference;

/* @matches is an array of HsChannelMatch. Returns NULL only if it was cancelled. */
HsDifference *hs_difference_new (const HsDifferenceSide sides[2], const GArray *matches,
                                 double tolerance, GCancellable *cancellable);
void hs_difference_free (HsDifference *self);

/* Appends the channels of two views, slot by slot if their layers are of one kind. */
void hs_channel_matches_add_views (GArray *matches, const HsLayerView *first,
                                   const HsLayerView *second, gboolean one_kind);

/* Whether both have the same pixels and channels, and none differs by more than the tolerance. */
gboolean hs_difference_is_none (const HsDifference *self);

/* The channel with the largest difference, where integers give way to the others. NULL if no finite
 * samples differ, or if the colour spaces do. */
const HsChannelDifference *hs_difference_largest (const HsDifference *self);

/* The root mean square difference of @channel, or with NULL of all half and float channels; and the
 * same in decibels below a peak of 1, which is infinite for equal samples. NaN where there is no
 * meaningful figure. */
double hs_difference_rms (const HsDifference *self, const HsChannelDifference *channel);
double hs_difference_psnr (const HsDifference *self, const HsChannelDifference *channel);

/* Printable: the one name, or both if they differ by more than a view's. */
char *hs_channel_difference_title (const HsChannelDifference *self);

/* "12.5" for an eighth. Some is never rounded to 0, nor most to 100. */
HsNumberText hs_percent_text (uint64_t count, uint64_t total);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDifference, hs_difference_free)
