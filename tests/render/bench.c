/* Times the renderer on a 4096 × 2160 frame in a 1280 × 720 target. */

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

int
main (void)
{
  static const double zooms[] = { 0.3125, 1, 1.5 };
  static const HsView views[] = { HS_VIEW_ACES_SDR, HS_VIEW_RAW };
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 4095, 2159 }, waves });
  Stage stage;

  stage_open (&stage, FALSE);
  for (size_t view = 0; view < G_N_ELEMENTS (views); view++)
    for (size_t zoom = 0; zoom < G_N_ELEMENTS (zooms); zoom++)
      {
        HsPane pane = stage_pane (picture, zooms[zoom]);
        double best = INFINITY;

        pane.area = (HsPaneArea){ 0, 0, 1280, 720 };
        stage.appearance.view = views[view];
        const double first = time_draw (&stage, &pane);
        for (int32_t i = 0; i < 15; i++)
          best = fmin (best, time_draw (&stage, &pane));
        g_print ("%-8s at %3.0f %%: first draw %4.0f ms, then %5.1f ms\n", hs_view_id (views[view]),
                 100 * zooms[zoom], first, best);
      }
  stage_close (&stage);
  return 0;
}
