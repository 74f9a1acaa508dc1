#include "app/desktop.h"
#include "color/oracle.h"
#include "render/stage.h"
#include "render/stand-in.h"
#include "support/exr-builder.h"

#include <math.h>

/* Far outside ACEScg and very bright: a colour by which the stand-in can be told. */
static const float telltale[] = { 36.375f, 2.5f, 239.25f };

static float
telltale_channel (const char *channel, int32_t x, int32_t y)
{
  return telltale[channel[0] == 'R' ? 0 : channel[0] == 'G' ? 1 : 2];
}

static float
telltale_slot (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return telltale[slot];
}

static float
grey_channel (const char *channel, int32_t x, int32_t y)
{
  return 0.18f;
}

static uint32_t
exact_color (float gain)
{
  float rgb[] = { telltale[0] * gain, telltale[1] * gain, telltale[2] * gain };
  uint32_t color = 0;

  oracle_apply (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, rgb);
  for (size_t i = 0; i < 3; i++)
    color = color << 8 | (uint32_t) lroundf (rgb[i] * 255);
  return color;
}

static uint32_t
stand_in_color (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 0, 0 }, telltale_slot });
  const HsPane pane = stage_pane (picture, 1);
  uint32_t pixel;

  g_assert_true (hs_stand_in_prepare (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, NULL));
  hs_stand_in_draw (&pixel, 1, 1, &pane, 1, &(HsAppearance){ HS_VIEW_ACES_SDR, .moving = TRUE });
  g_assert_cmpint (color_distance (pixel & 0xffffff, exact_color (1)), >, 2);
  return pixel & 0xffffff;
}

static gboolean
shows (uint32_t color)
{
  return color_distance (desktop_look_at (440, 340), color) <= 1;
}

static void
await_color (uint32_t color, const char *what)
{
  for (const int64_t since = g_get_monotonic_time (); !shows (color);)
    desktop_keep_waiting (since, what);
}

static void
test_rests_exactly (const void *setting)
{
  const HsBox window = { 0, 0, 95, 63 };
  g_autofree char *first =
      builder_write ("a.1.exr", &(BuilderSpec){ window, .pixel = telltale_channel });
  g_autofree char *second =
      builder_write ("a.2.exr", &(BuilderSpec){ window, .pixel = grey_channel });
  g_autoptr (GSubprocess) program =
      desktop_launch ((const char *const[]){ HALFSTOP, first, second, NULL },
                      (const char *const[]){ setting, NULL });
  const uint32_t moving = stand_in_color ();

  desktop_await_window ("a.1.exr");
  await_color (exact_color (1), "the first picture");

  /* OpenGL goes on drawing until the view is baked. */
  desktop_do ("mousemove 400 300 mousedown 1");
  for (int64_t since = g_get_monotonic_time (), i = 0; !shows (moving);
       desktop_keep_waiting (since, "the stand-in"))
    desktop_do ("mousemove %d 300", i++ % 2 == 0 ? 420 : 380);
  desktop_do ("mouseup 1");
  await_color (exact_color (1), "the exact picture after a drag");

  desktop_do ("key Right");
  await_color (0x5b5b5b, "the grey frame");
  desktop_do ("key Left");
  await_color (exact_color (1), "the exact picture after a step");
  desktop_do ("key comma comma");
  await_color (exact_color (0.5f), "the exact picture after a change of exposure");

  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_data_func ("/app/canvas/rests-exactly/cairo", "GSK_RENDERER=cairo",
                        test_rests_exactly);
  g_test_add_data_func ("/app/canvas/rests-exactly/gl", "GSK_RENDERER=gl", test_rests_exactly);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
