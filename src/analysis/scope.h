#pragma once

#include "analysis/placed.h"

#include <gio/gio.h>

/* Waveforms, histograms and vectorscopes, as counts of pixels. docs/scopes.md defines the scales.
 */

typedef enum
{
  HS_SCOPE_WAVEFORM,
  HS_SCOPE_PARADE,
  HS_SCOPE_HISTOGRAM,
  HS_SCOPE_VECTORSCOPE,
  HS_N_SCOPE_KINDS,
} HsScopeKind;

typedef enum
{
  HS_SCOPE_STOPS,   /* the scene, around 18 % grey */
  HS_SCOPE_DISPLAY, /* what the display is sent, from 0 to 1 */
} HsScopeScale;

typedef enum
{
  HS_SCOPE_RED,
  HS_SCOPE_GREEN,
  HS_SCOPE_BLUE,
  HS_SCOPE_LUMINANCE,
  HS_N_SCOPE_SIGNALS,
} HsScopeSignal;

enum
{
  HS_SCOPE_MAX_STOPS = 10, /* above and below grey */
  HS_SCOPE_BINS = 201,     /* of a histogram; the first and the last are centred on the ends */
  HS_N_SCOPE_TARGETS = 6,  /* red, yellow, green, cyan, blue, magenta */
};

/* A waveform has one lane, a parade three, a histogram one for each signal and a height of 1, and a
 * vectorscope is one square. Row 0 is the top. What lies off the scale counts at its edge. */
typedef struct
{
  HsScopeKind kind;
  int32_t width; /* of a lane */
  int32_t height;
  int32_t n_lanes;
  uint32_t *counts;
} HsScope;

/* A histogram has its own size. */
HsScope *hs_scope_new (HsScopeKind kind, int32_t width, int32_t height);
void hs_scope_free (HsScope *self);

static inline uint32_t *
hs_scope_cell (const HsScope *self, int32_t lane, int32_t x, int32_t y)
{
  return &self->counts[((ptrdiff_t) lane * self->height + y) * self->width + x];
}

/* A place on a vectorscope, whose edge is at 1. Up is positive. */
typedef struct
{
  double blue;
  double red;
} HsChroma;

/* The Cb or Cr at that edge: in stops, or in display values. */
double hs_scope_chroma_limit (HsScopeScale scale);

/* Where a colour bar of Rec. 709 falls. In stops its @amplitude makes no difference. */
HsChroma hs_scope_target (HsScopeScale scale, uint32_t index, double amplitude);

/* Where the skin line meets the edge. */
HsChroma hs_scope_skin_line (HsScopeScale scale);

/* Turns @count triples of stored values into display values in place. */
typedef gboolean (*HsScopeDisplayFunc) (float *values, size_t count, void *data, GError **error);

typedef struct
{
  HsPlaced placed;
  HsBox area;       /* within the data window; may be empty */
  int32_t slots[3]; /* of the picture, or -1 for zeros */
  double across[2]; /* how far right on the screen a step in x, and one in y, leads */
  HsScopeScale scale;
  HsScopeDisplayFunc to_display;
  void *data;
} HsScopeSource;

/* Of the pixels that were counted. */
typedef struct
{
  uint64_t n_pixels;
  uint64_t n_high; /* with R, G or B at the top of the scale or past it */
  uint64_t n_low;
  gboolean sampled; /* rather than every pixel */
} HsScopeTally;

/* The most columns that a waveform of it can fill. */
int32_t hs_scope_source_columns (const HsScopeSource *self);

/* Counts an even grid of about @budget pixels into @scopes, or every pixel for 0. Those that the
 * file lacks are left out, and in stops those with a NaN. */
gboolean hs_scope_measure (const HsScopeSource *source, HsScope *const *scopes, size_t n_scopes,
                           uint64_t budget, HsScopeTally *tally, GCancellable *cancellable,
                           GError **error);

/* Draws a waveform, a parade or a vectorscope as light on black: 0xAARRGGBB, premultiplied, in rows
 * of n_lanes × width. Even a single pixel leaves a mark. */
void hs_scope_paint (const HsScope *self, uint32_t *pixels);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsScope, hs_scope_free)
