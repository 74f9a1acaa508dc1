#include "render/stand-in.h"

#include "analysis/stops.h"
#include "base/cpu.h"
#include "base/workers.h"
#include "render/baked.h"
#include "render/exact.h"
#include "render/grade.h"
#include "render/resample.h"
#include "render/span-mixer.h"

#include <math.h>
#include <stdatomic.h>

#define ROWS_PER_ITEM 16

#define BLACK 0xff000000u
#define SURROUND (BLACK | 0x010101u * HS_RENDERER_SURROUND)

/* As in picture.frag, whose steps this file follows. */
#define HUGE_VALUE 1e18f
#define CHECKER_SIZE 12

/* Device pixels of a row, from `first` up to `end`. */
typedef struct
{
  int32_t first;
  int32_t end;
} Run;

/* One pane's picture, on the way from stored values to the scene. */
typedef struct
{
  const HsPane *pane;
  HsSampling sampling;
  HsShading shading;
  HsAffine to_texels;
  float range[3];
  float to_rgb[3][3];
  float to_scene[3][3]; /* without a curve, it includes `to_rgb` */
  HsResampler *resamplers[HS_MAX_WORKERS];
} Source;

/* One pane being drawn. */
typedef struct
{
  const HsPane *pane;
  HsAffine to_pixels;
  Source source; /* has no pane if nothing of a picture is shown */
  HsGrade grade;
  HsBaked *baked;
  _Atomic (GError *) *failure; /* only where it draws exactly: the first error */
} Pass;

typedef struct
{
  uint32_t *pixels;
  int32_t width;
  int32_t height;
  Pass *passes;
  size_t n_passes;
  HsMixKind kind;
  const HsMixing *mixing;
  HsSpanMixer mixer;
  uint32_t surround;
} Drawing;

gboolean
hs_stand_in_prepare_look (const HsLook *look, HsView view, HsDisplay display, GError **error)
{
  /* Data and alpha have the raw view, whatever was chosen. */
  g_autoptr (HsBaked) raw = hs_baked_get (NULL, HS_VIEW_RAW, HS_DISPLAY_SRGB, error);
  g_autoptr (HsBaked) baked = raw != NULL ? hs_baked_get (look, view, display, error) : NULL;

  return baked != NULL;
}

gboolean
hs_stand_in_prepare (HsView view, HsDisplay display, GError **error)
{
  return hs_stand_in_prepare_look (NULL, view, display, error);
}

gboolean
hs_stand_in_can_draw (const HsAppearance *appearance)
{
  g_autoptr (HsBaked) baked =
      hs_baked_find (appearance->look, appearance->view, appearance->display);

  return appearance->moving && baked != NULL;
}

static Source
source_new (const HsPane *pane, const HsAppearance *appearance)
{
  Source self = { pane, hs_sampling_new (pane), hs_shading_new (pane, appearance) };
  const HsShading *shading = &self.shading;

  self.to_texels = hs_affine_invert (&self.sampling.to_pane);
  hs_shading_range (shading, self.range);
  hs_narrow_matrix (shading->to_rgb, self.to_rgb);
  hs_narrow_matrix (shading->curve == HS_CURVE_NONE
                        ? hs_matrix_multiply (shading->to_scene, shading->to_rgb)
                        : shading->to_scene,
                    self.to_scene);
  return self;
}

static void
source_clear (Source *self)
{
  for (size_t i = 0; i < HS_MAX_WORKERS; i++)
    g_clear_pointer (&self->resamplers[i], hs_resampler_free);
}

static float
decode (const HsShading *shading, float encoded)
{
  if (shading->curve == HS_CURVE_ACESCCT)
    return encoded > 0.155251141552511f ? exp2f (hs_least (encoded, 3) * 17.52f - 9.72f)
                                        : (encoded - 0.0729055341958355f) / 10.5402377416545f;
  if (shading->curve == HS_CURVE_SRGB)
    return encoded > 0.04045f ? powf ((hs_least (encoded, 1e7f) + 0.055f) / 1.055f, 2.4f)
                              : encoded / 12.92f;
  return copysignf (powf (hs_least (fabsf (encoded), 1e7f), (float) shading->gamma), encoded);
}

HS_TWINNED void
convert (const Source *restrict self, HsSpan *restrict span)
{
  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      {
        const float value = (span->values[c][i] * self->range[0] - self->range[1]) * self->range[2];
        span->values[c][i] =
            hs_least (hs_most (isnan (value) ? 0 : value, -HUGE_VALUE), HUGE_VALUE);
      }
  if (self->shading.curve != HS_CURVE_NONE)
    {
      hs_span_multiply (span, self->to_rgb, -INFINITY);
      for (size_t c = 0; c < 3; c++)
        for (size_t i = 0; i < HS_SPAN; i++)
          span->values[c][i] = decode (&self->shading, span->values[c][i]);
    }
  hs_span_multiply (span, self->to_scene, -HUGE_VALUE);
}

static void
convert_c (const Source *self, HsSpan *span)
{
  convert (self, span);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
convert_avx2 (const Source *self, HsSpan *span)
{
  convert (self, span);
}
#endif

/* ST 2065-4, 4.3 */
static void
put_over_checkerboard (HsSpan *span, int32_t x, int32_t y)
{
  for (int32_t i = 0; i < HS_SPAN; i++)
    {
      const float square = (((x + i) / CHECKER_SIZE + y / CHECKER_SIZE) & 1) == 0 ? 0.18f : 0.09f;
      const float behind = (1 - hs_least (hs_most (span->values[HS_SLOT_ALPHA][i], 0), 1)) * square;

      span->values[0][i] += behind;
      span->values[1][i] += behind;
      span->values[2][i] += behind;
    }
}

static void
source_read (Source *self, uint32_t worker, int32_t x, int32_t y, HsSpan *scene)
{
  if (self->resamplers[worker] == NULL)
    self->resamplers[worker] = hs_resampler_new (self->pane, &self->sampling, &self->shading);
  hs_resampler_read (self->resamplers[worker], x, y, scene);
  (HS_CPU_PICK (convert_c, convert_avx2)) (self, scene);
  if (self->shading.slots[HS_SLOT_ALPHA] >= 0)
    put_over_checkerboard (scene, x, y);
}

/* Keeps the pixels x of @run where @at_zero + x × @step lies from @low up to @high. */
static Run
narrow_run (Run run, double at_zero, double step, double low, double high)
{
  if (step == 0)
    return at_zero >= low && at_zero < high ? run : (Run){ run.first, run.first };

  const double ends[] = { ceil ((low - at_zero) / step), ceil ((high - at_zero) / step) };
  return (Run){ (int32_t) fmin (fmax (fmin (ends[0], ends[1]), run.first), run.end),
                (int32_t) fmin (fmax (fmax (ends[0], ends[1]), run.first), run.end) };
}

/* The pixels of row @y whose centres @from_pane takes into @rect. */
static Run
run_within (Run run, const HsAffine *from_pane, HsRect rect, int32_t y)
{
  const HsPoint start = hs_affine_apply (from_pane, (HsPoint){ 0.5, y + 0.5 });

  return narrow_run (narrow_run (run, start.x, from_pane->xx, rect.left, rect.right), start.y,
                     from_pane->yx, rect.top, rect.bottom);
}

static void
fill (uint32_t *row, Run run, uint32_t color)
{
  int32_t x = run.first;

  for (; x + 8 <= run.end; x += 8)
    for (int32_t i = 0; i < 8; i++)
      row[(ptrdiff_t) x + i] = color;
  for (; x < run.end; x++)
    row[x] = color;
}

static Run
display_run (const Pass *pass, Run sight, int32_t y)
{
  return run_within (sight, &pass->to_pixels,
                     hs_rect_from_box (pass->pane->geometry.display_window), y);
}

static Run
picture_run (const Pass *pass, Run sight, int32_t y)
{
  const Source *source = &pass->source;
  return source->pane != NULL ? run_within (sight, &source->to_texels, source->sampling.shown, y)
                              : (Run){ 0, 0 };
}

static void
show_exactly (const Pass *pass, const HsSpan *scene, uint32_t pixels[HS_SPAN])
{
  GError *error = NULL;

  if (!hs_exact_apply (&pass->source.shading, scene, pixels, &error)
      && !atomic_compare_exchange_strong (pass->failure, &(GError *){ NULL }, error))
    g_error_free (error);
}

/* From scene values, which it may overwrite, to the display. */
static void
show_span (const Pass *pass, HsSpan *scene, uint32_t pixels[HS_SPAN])
{
  const HsShading *shading = &pass->source.shading;

  if (shading->false_color)
    for (size_t i = 0; i < HS_SPAN; i++)
      pixels[i] = BLACK | hs_band_colors[hs_band_of (scene->values[0][i])];
  else if (pass->failure != NULL)
    show_exactly (pass, scene, pixels);
  else
    {
      hs_grade_apply (&pass->grade, scene);
      hs_baked_apply (pass->baked, scene, pixels);
      hs_grade_mix_to_grey (shading->to_grey, pixels);
    }
}

static void
draw_picture (Pass *pass, uint32_t worker, uint32_t *row, Run run, int32_t y)
{
  for (int32_t x = run.first; x < run.end; x += HS_SPAN)
    {
      uint32_t last[HS_SPAN];
      HsSpan scene;

      source_read (&pass->source, worker, x, y, &scene);
      show_span (pass, &scene, run.end - x < HS_SPAN ? last : row + x);
      if (run.end - x < HS_SPAN)
        memcpy (row + x, last, (size_t) (run.end - x) * sizeof *row);
    }
}

static void
draw_row_apart (const Drawing *self, uint32_t worker, uint32_t *row, int32_t y)
{
  for (size_t i = 0; i < self->n_passes; i++)
    {
      Pass *pass = &self->passes[i];
      const HsPaneArea area = pass->pane->area;
      Run sight = { MAX (-area.x, 0), MIN (area.width, self->width - area.x) };

      if (self->kind == HS_MIX_SPLIT && i == HS_EYE_LEFT)
        sight.end = MIN (sight.end, self->mixing->split);
      else if (self->kind == HS_MIX_SPLIT)
        sight.first = MAX (sight.first, self->mixing->split);
      if (y < area.y || y >= area.y + area.height || sight.first >= sight.end)
        continue;
      fill (row + area.x, display_run (pass, sight, y - area.y), BLACK);
      draw_picture (pass, worker, row + area.x, picture_run (pass, sight, y - area.y), y - area.y);
    }
}

/* The part of @run that lies in the span at @x, counted from there. */
static Run
run_in_span (Run run, int32_t x)
{
  const int32_t first = CLAMP (run.first - x, 0, HS_SPAN);
  return (Run){ first, CLAMP (run.end - x, first, HS_SPAN) };
}

/* Zero outside @own, a part of the span. */
static void
read_scene (Pass *pass, uint32_t worker, int32_t x, int32_t y, Run own, HsSpan *scene)
{
  if (own.first < own.end)
    source_read (&pass->source, worker, x, y, scene);
  for (size_t c = 0; c < 3 && own.end - own.first < HS_SPAN; c++)
    {
      memset (scene->values[c], 0, (size_t) own.first * sizeof (float));
      memset (scene->values[c] + own.end, 0, (size_t) (HS_SPAN - own.end) * sizeof (float));
    }
}

/* Black outside @own. */
static void
read_pixels (Pass *pass, uint32_t worker, int32_t x, int32_t y, Run own, uint32_t pixels[HS_SPAN])
{
  HsSpan scene;

  if (own.first < own.end)
    {
      source_read (&pass->source, worker, x, y, &scene);
      show_span (pass, &scene, pixels);
    }
  fill (pixels, (Run){ 0, own.first }, BLACK);
  fill (pixels, (Run){ own.end, HS_SPAN }, BLACK);
}

static void
mix_span (const Drawing *self, uint32_t worker, int32_t x, int32_t y, const Run runs[HS_N_EYES],
          uint32_t pixels[HS_SPAN])
{
  uint32_t sides[HS_N_EYES][HS_SPAN];
  HsSpan scenes[HS_N_EYES];

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (self->kind == HS_MIX_DIFFERENCE)
      read_scene (&self->passes[eye], worker, x, y, run_in_span (runs[eye], x), &scenes[eye]);
    else
      read_pixels (&self->passes[eye], worker, x, y, run_in_span (runs[eye], x), sides[eye]);

  if (self->kind == HS_MIX_DIFFERENCE)
    hs_span_mixer_subtract (&self->mixer, &scenes[HS_EYE_LEFT], &scenes[HS_EYE_RIGHT], pixels);
  else if (self->kind == HS_MIX_LIGHT)
    hs_span_mixer_add (&self->mixer, sides[HS_EYE_LEFT], sides[HS_EYE_RIGHT], pixels);
  else
    for (int32_t i = 0, odd = self->mixing->screen_x + x + self->mixing->screen_y + y; i < HS_SPAN;
         i++)
      pixels[i] = sides[(odd + i) & 1][i];
}

static void
draw_row_mixed (const Drawing *self, uint32_t worker, uint32_t *row, int32_t y)
{
  const Run sight = { 0, self->width };
  Run runs[HS_N_EYES];
  Run both = { self->width, 0 };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      runs[eye] = picture_run (&self->passes[eye], sight, y);
      fill (row, display_run (&self->passes[eye], sight, y), BLACK);
      fill (row, runs[eye], BLACK);
      if (runs[eye].first < runs[eye].end)
        both = (Run){ MIN (both.first, runs[eye].first), MAX (both.end, runs[eye].end) };
    }
  if (self->mixing->mode == HS_STEREO_INTERLACED)
    {
      const int32_t eye = (self->mixing->screen_y + y) & 1;
      draw_picture (&self->passes[eye], worker, row, runs[eye], y);
      return;
    }
  for (int32_t x = both.first; x < both.end; x += HS_SPAN)
    {
      uint32_t pixels[HS_SPAN];

      mix_span (self, worker, x, y, runs, pixels);
      /* The surround may show between two pictures. */
      for (int32_t i = 0; i < MIN (HS_SPAN, both.end - x); i++)
        row[x + i] = row[x + i] == BLACK ? pixels[i] : self->surround;
    }
}

static void
draw_rows (void *data, size_t item, uint32_t worker)
{
  const Drawing *self = data;
  const int32_t first = (int32_t) item * ROWS_PER_ITEM;

  for (int32_t y = first; y < MIN (first + ROWS_PER_ITEM, self->height); y++)
    {
      uint32_t *row = self->pixels + (ptrdiff_t) y * self->width;

      fill (row, (Run){ 0, self->width }, self->surround);
      (self->kind <= HS_MIX_SPLIT ? draw_row_apart : draw_row_mixed) (self, worker, row, y);
    }
}

static Pass
pass_new (const HsPane *pane, const HsAppearance *appearance, _Atomic (GError *) *failure)
{
  Pass self = { pane, hs_affine_invert (&pane->transform), .failure = failure };
  if (pane->picture == NULL)
    return self;

  const Source source = source_new (pane, appearance);
  self.grade = hs_grade_new (source.shading.look);
  if (failure == NULL)
    self.baked =
        hs_baked_get (source.shading.look, source.shading.view, source.shading.display, NULL);
  if ((failure != NULL || self.baked != NULL) && !hs_rect_is_empty (source.sampling.shown))
    self.source = source;
  return self;
}

static void
draw (uint32_t *pixels, int32_t width, int32_t height, const HsPane *panes, size_t n_panes,
      const HsAppearance *appearance, _Atomic (GError *) *failure)
{
  g_autofree Pass *passes = g_new (Pass, n_panes);
  Drawing drawing = { pixels,
                      width,
                      height,
                      passes,
                      n_panes,
                      n_panes == HS_N_EYES ? hs_mix_kind (appearance->mixing.mode) : HS_MIX_APART,
                      &appearance->mixing,
                      hs_span_mixer_new (&appearance->mixing, appearance->display),
                      failure != NULL ? BLACK : SURROUND };

  for (size_t i = 0; i < n_panes; i++)
    {
      passes[i] = pass_new (&panes[i], appearance, failure);
      if (failure != NULL)
        hs_sampling_smooth (&passes[i].source.sampling);
    }
  hs_workers_run (((size_t) height + ROWS_PER_ITEM - 1) / ROWS_PER_ITEM, draw_rows, &drawing);
  for (size_t i = 0; i < n_panes; i++)
    {
      source_clear (&passes[i].source);
      g_clear_pointer (&passes[i].baked, hs_baked_unref);
    }
}

void
hs_stand_in_draw (uint32_t *pixels, int32_t width, int32_t height, const HsPane *panes,
                  size_t n_panes, const HsAppearance *appearance)
{
  g_return_if_fail (hs_stand_in_can_draw (appearance));

  draw (pixels, width, height, panes, n_panes, appearance, NULL);
}

gboolean
hs_stand_in_draw_still (uint32_t *pixels, int32_t width, int32_t height, const HsPane *panes,
                        size_t n_panes, const HsAppearance *appearance, GError **error)
{
  _Atomic (GError *) failure = NULL;

  draw (pixels, width, height, panes, n_panes, appearance, &failure);
  if (failure == NULL)
    return TRUE;
  g_propagate_error (error, failure);
  return FALSE;
}
