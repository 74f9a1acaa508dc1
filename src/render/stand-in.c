#include "render/stand-in.h"

#include "analysis/stops.h"
#include "base/workers.h"
#include "render/baked.h"
#include "render/exact.h"
#include "render/grade.h"
#include "render/run.h"
#include "render/scene-reader.h"
#include "render/span-mixer.h"

#include <stdatomic.h>

#define ROWS_PER_ITEM 16

#define BLACK 0xff000000u
#define SURROUND (BLACK | 0x010101u * HS_RENDERER_SURROUND)

/* One pane being drawn. */
typedef struct
{
  const HsPane *pane;
  HsAffine to_pixels;
  HsSceneReader source; /* has no pane if nothing of a picture is shown */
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

static HsRun
display_run (const Pass *pass, HsRun sight, int32_t y)
{
  return hs_run_within (sight, &pass->to_pixels,
                        hs_rect_from_box (pass->pane->geometry.display_window), y);
}

static HsRun
picture_run (const Pass *pass, HsRun sight, int32_t y)
{
  const HsSceneReader *source = &pass->source;
  return source->pane != NULL ? hs_run_within (sight, &source->to_texels, source->sampling.shown, y)
                              : (HsRun){ 0, 0 };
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
draw_picture (Pass *pass, uint32_t worker, uint32_t *row, HsRun run, int32_t y)
{
  for (int32_t x = run.first; x < run.end; x += HS_SPAN)
    {
      uint32_t last[HS_SPAN];
      HsSpan scene;

      hs_scene_reader_read (&pass->source, worker, x, y, &scene);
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
      HsRun sight = { MAX (-area.x, 0), MIN (area.width, self->width - area.x) };

      if (self->kind == HS_MIX_SPLIT && i == HS_EYE_LEFT)
        sight.end = MIN (sight.end, self->mixing->split);
      else if (self->kind == HS_MIX_SPLIT)
        sight.first = MAX (sight.first, self->mixing->split);
      if (y < area.y || y >= area.y + area.height || sight.first >= sight.end)
        continue;
      hs_run_fill (row + area.x, display_run (pass, sight, y - area.y), BLACK);
      draw_picture (pass, worker, row + area.x, picture_run (pass, sight, y - area.y), y - area.y);
    }
}

/* Zero outside @own, a part of the span. */
static void
read_scene (Pass *pass, uint32_t worker, int32_t x, int32_t y, HsRun own, HsSpan *scene)
{
  if (own.first < own.end)
    hs_scene_reader_read (&pass->source, worker, x, y, scene);
  for (size_t c = 0; c < 3 && own.end - own.first < HS_SPAN; c++)
    {
      memset (scene->values[c], 0, (size_t) own.first * sizeof (float));
      memset (scene->values[c] + own.end, 0, (size_t) (HS_SPAN - own.end) * sizeof (float));
    }
}

/* Black outside @own. */
static void
read_pixels (Pass *pass, uint32_t worker, int32_t x, int32_t y, HsRun own, uint32_t pixels[HS_SPAN])
{
  HsSpan scene;

  if (own.first < own.end)
    {
      hs_scene_reader_read (&pass->source, worker, x, y, &scene);
      show_span (pass, &scene, pixels);
    }
  hs_run_fill (pixels, (HsRun){ 0, own.first }, BLACK);
  hs_run_fill (pixels, (HsRun){ own.end, HS_SPAN }, BLACK);
}

static void
mix_span (const Drawing *self, uint32_t worker, int32_t x, int32_t y, const HsRun runs[HS_N_EYES],
          uint32_t pixels[HS_SPAN])
{
  uint32_t sides[HS_N_EYES][HS_SPAN];
  HsSpan scenes[HS_N_EYES];

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (self->kind == HS_MIX_DIFFERENCE)
      read_scene (&self->passes[eye], worker, x, y, hs_run_in_span (runs[eye], x), &scenes[eye]);
    else
      read_pixels (&self->passes[eye], worker, x, y, hs_run_in_span (runs[eye], x), sides[eye]);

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
  const HsRun sight = { 0, self->width };
  HsRun runs[HS_N_EYES];
  HsRun both = { self->width, 0 };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      runs[eye] = picture_run (&self->passes[eye], sight, y);
      hs_run_fill (row, display_run (&self->passes[eye], sight, y), BLACK);
      hs_run_fill (row, runs[eye], BLACK);
      if (runs[eye].first < runs[eye].end)
        both = (HsRun){ MIN (both.first, runs[eye].first), MAX (both.end, runs[eye].end) };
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

      hs_run_fill (row, (HsRun){ 0, self->width }, self->surround);
      (self->kind <= HS_MIX_SPLIT ? draw_row_apart : draw_row_mixed) (self, worker, row, y);
    }
}

static Pass
pass_new (const HsPane *pane, const HsAppearance *appearance, _Atomic (GError *) *failure)
{
  Pass self = { pane, hs_affine_invert (&pane->transform), .failure = failure };
  if (pane->picture == NULL)
    return self;

  const HsSceneReader source = hs_scene_reader_new (pane, appearance);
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
      hs_scene_reader_clear (&passes[i].source);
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
