/* Times the renderer on a 4096 × 2160 frame in a 1280 × 720 target, beside a draw that only copies
 * texels: the raw view at 100 %. */

#include "render/stage.h"

#include <math.h>

static float
waves (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return exp2f (4 * sinf ((float) (x + y * (int32_t) slot) / 300) - 2);
}

static double
time_draw (Stage *stage, const HsPane *pane)
{
  const int64_t start = g_get_monotonic_time ();

  stage_draw (stage, pane);
  return (double) (g_get_monotonic_time () - start) / 1000;
}

static double
time_best_draw (Stage *stage, const HsPane *pane)
{
  double best = INFINITY;

  for (int32_t i = 0; i < 15; i++)
    best = fmin (best, time_draw (stage, pane));
  return best;
}

static HsPane
window_pane (const HsPicture *picture, double zoom)
{
  HsPane pane = stage_pane (picture, zoom);

  pane.area = (HsPaneArea){ 0, 0, 1280, 720 };
  return pane;
}

int
main (void)
{
  static const double zooms[] = { 0.3125, 1, 1.5 };
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 4095, 2159 }, waves });
  Stage stage;

  stage_open (&stage, FALSE);
  for (size_t i = 0; i < G_N_ELEMENTS (zooms); i++)
    {
      const HsPane pane = window_pane (picture, zooms[i]);
      const HsPane unscaled = window_pane (picture, 1);

      stage.appearance.view = HS_VIEW_ACES_SDR;
      const double first = time_draw (&stage, &pane);
      const double best = time_best_draw (&stage, &pane);
      stage.appearance.view = HS_VIEW_RAW;
      g_print ("ACES SDR at %3.0f %%: first draw %3.0f ms, then %4.1f ms, %.1f times a copy\n",
               100 * zooms[i], first, best, best / time_best_draw (&stage, &unscaled));
    }
  stage_close (&stage);
  return 0;
}
