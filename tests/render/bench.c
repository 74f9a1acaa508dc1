/* Times the renderer and its stand-in on a 4096 × 2160 frame in a 1280 × 720 target, beside a draw
 * that only copies texels: the raw view at 100 %. */

#include "render/stage.h"
#include "render/stand-in.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum
{
  WIDTH = 1280,
  HEIGHT = 720,
  ROUNDS = 15
};

/* In milliseconds. */
typedef struct
{
  double elapsed;
  double processor; /* of all threads */
} Cost;

typedef void (*Step) (Stage *stage, const HsPane *pane);

static float
grainy_waves (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return exp2f (4 * sinf ((float) (x + y * (int32_t) slot) / 300) - 2 + (float) drand48 () / 4);
}

static Cost
now (void)
{
  return (Cost){ (double) g_get_monotonic_time () / 1000,
                 (double) clock () * 1000 / CLOCKS_PER_SEC };
}

static Cost
least_cost (Step step, Stage *stage, const HsPane *pane, int32_t rounds)
{
  Cost least = { INFINITY, INFINITY };

  for (int32_t i = 0; i < rounds; i++)
    {
      const Cost start = now ();
      step (stage, pane);
      const Cost end = now ();
      least = (Cost){ fmin (least.elapsed, end.elapsed - start.elapsed),
                      fmin (least.processor, end.processor - start.processor) };
    }
  return least;
}

static void
draw_stand_in (Stage *stage, const HsPane *pane)
{
  hs_stand_in_draw ((void *) stage->pixels, WIDTH, HEIGHT, pane, 1, &stage->appearance);
}

static void
reduce (Stage *stage, const HsPane *pane)
{
  const HsFrame *frame = pane->picture->frame;
  const HsLayerView view = { .channels = { frame->channels[0].name, frame->channels[1].name,
                                           frame->channels[2].name } };

  hs_picture_unref (hs_picture_new (frame, HS_LAYER_RGB, &view, NULL));
}

static void
bake (Stage *stage, const HsPane *pane)
{
  g_assert_true (hs_stand_in_prepare (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, NULL));
}

static HsPane
window_pane (const HsPicture *picture, double zoom)
{
  HsPane pane = stage_pane (picture, zoom);

  pane.area = (HsPaneArea){ 0, 0, WIDTH, HEIGHT };
  return pane;
}

int
main (void)
{
  static const double zooms[] = { 0.3125, 1, 1.5 };
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 4095, 2159 }, grainy_waves });
  const HsPane unscaled = window_pane (picture, 1);
  Stage stage;

  stage_open (&stage, FALSE);
  g_print ("baking ACES SDR: %.0f ms\n", least_cost (bake, &stage, NULL, 1).processor);
  g_print ("reduced copies: %.1f ms of processor time\n",
           least_cost (reduce, &stage, &unscaled, ROUNDS).processor);

  const Cost copy = least_cost (stage_draw, &stage, &unscaled, ROUNDS);
  stage.appearance = (HsAppearance){ HS_VIEW_ACES_SDR, .moving = TRUE };
  for (size_t i = 0; i < G_N_ELEMENTS (zooms); i++)
    {
      const HsPane pane = window_pane (picture, zooms[i]);
      const Cost first = least_cost (stage_draw, &stage, &pane, 1);
      const Cost exact = least_cost (stage_draw, &stage, &pane, ROUNDS);
      const Cost quick = least_cost (draw_stand_in, &stage, &pane, ROUNDS);

      g_print ("ACES SDR at %3.0f %%: first draw %3.0f ms, then %4.1f ms, %.1f times a copy\n",
               100 * zooms[i], first.elapsed, exact.elapsed, exact.elapsed / copy.elapsed);
      g_print ("  stand-in: %.1f ms; %.1f ms of processor time against %.1f, %.1f times less\n",
               quick.elapsed, quick.processor, exact.processor, exact.processor / quick.processor);
    }

  const HsLookRecipe recipe = { TRUE, TRUE, { { 1.1, 1, 0.9 }, { 0 }, { 0.9, 1.1, 1.2 }, 0.8 } };
  g_autoptr (HsLook) graded = hs_look_new_with_cdl (NULL, &recipe.cdl, NULL);
  g_autoptr (HsLook) compressed = hs_look_new (&recipe, NULL);
  const Cost plain = least_cost (draw_stand_in, &stage, &unscaled, ROUNDS);

  stage.appearance.look = graded;
  g_print ("stand-in with a CDL: %.2f times the time\n",
           least_cost (draw_stand_in, &stage, &unscaled, ROUNDS).processor / plain.processor);
  stage.appearance.look = compressed;
  g_print ("  and gamut compression: %.2f times\n",
           least_cost (draw_stand_in, &stage, &unscaled, ROUNDS).processor / plain.processor);
  stage_close (&stage);
  return 0;
}
