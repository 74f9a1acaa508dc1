#include "color/oracle.h"
#include "render/stage.h"
#include "support/support.h"

#include <math.h>

typedef float Rgba[HS_N_SLOTS];

static float
from_list (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return ((const Rgba *) data)[x][slot];
}

static HsPicture *
make_row (const Rgba *colors, size_t count, HsLayerKind kind, uint32_t n_slots)
{
  return planes_make_picture ((Planes){
      { 0, 0, (int32_t) count - 1, 0 }, from_list, colors, kind, n_slots, .floats = TRUE });
}

static void
assert_shows (const Stage *stage, int32_t x, int32_t y, const float aces[3])
{
  float rgb[3] = { aces[0], aces[1], aces[2] };

  oracle_apply (stage->appearance.view, stage->appearance.display, rgb);
  assert_pixel_near (stage, x, y, 255.0 * rgb[0], 255.0 * rgb[1], 255.0 * rgb[2], 1);
}

static void
test_shows_known_values (Stage *stage)
{
  static const Rgba colors[] = {
    { 0.18f, 0.18f, 0.18f }, { 1, 1, 1 }, { 0.30f, 0.10f, 0.05f }, { 0 }
  };
  g_autoptr (HsPicture) picture = make_row (colors, G_N_ELEMENTS (colors), HS_LAYER_RGB, 3);
  const HsPane pane = stage_pane (picture, 1);

  stage->appearance.view = HS_VIEW_ACES_SDR;
  hs_renderer_prepare (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB);
  stage_draw (stage, &pane);
  assert_grey (stage, 0, 0, 91);
  assert_grey (stage, 1, 0, 207);
  assert_pixel (stage, 2, 0, 167, 35, 32);
  assert_grey (stage, 3, 0, 0);
}

/* Each row is 1/6 stop brighter. Along it come grey, nearly grey, the corners and edges of the
 * colour cube, and random colours, some with negative values. */
static float
wide_range (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  const float level = exp2f ((float) y / 6 - 16);

  if (x < 8)
    return x >> slot & 1 ? level : 0;
  if (x < 16)
    return x >> slot & 1 ? nextafterf (level, 0) : level;
  if (x < 24)
    return x >> slot & 1 ? -level : level;
  return level * (float) g_rand_double_range ((GRand *) data, x < 64 ? -0.2 : 0.1, 1);
}

static void
test_matches_opencolorio (Stage *stage)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2065);

  for (gboolean floats = FALSE; floats <= TRUE; floats++)
    {
      g_autoptr (HsPicture) picture = planes_make_picture (
          (Planes){ { 0, 0, 127, 191 }, wide_range, random, .floats = floats });
      const HsPane pane = stage_pane (picture, 1);

      for (int32_t i = 0; i < HS_N_VIEWS * HS_N_DISPLAYS; i++)
        {
          stage->appearance =
              (HsAppearance){ i / HS_N_DISPLAYS, i % HS_N_DISPLAYS, .exposure = floats ? 0 : -2 };
          stage_draw (stage, &pane);
          for (int32_t y = 0; y < stage->height; y++)
            for (int32_t x = 0; x < stage->width; x++)
              {
                float aces[3];
                for (HsSlot slot = 0; slot < 3; slot++)
                  aces[slot] = (float) (hs_plane_value (&picture->frame->planes[slot], x, y)
                                        * exp2 (stage->appearance.exposure));
                assert_shows (stage, x, y, aces);
              }
        }
    }
}

static void
test_converts_input (Stage *stage)
{
  static const Rgba colors[] = { { 0.5f, 0.3f, 0.2f },
                                 { 0.1f, 0.14f, 0.4f },
                                 { 0.02f, 0.6f, 0.7f } };
  static const struct
  {
    const char *id;
    const char *to_aces;
    const char *from_xyz;
  } inputs[] = {
    { "lin_ap1_scene", "ACEScg_to_ACES2065-1" },
    { "ocio:acescct_ap1_scene", "ACEScct_to_ACES2065-1" },
    { "srgb_rec709_display", NULL, "DISPLAY - CIE-XYZ-D65_to_sRGB" },
    { "g24_rec709_display", NULL, "DISPLAY - CIE-XYZ-D65_to_REC.1886-REC.709" },
  };
  g_autoptr (HsPicture) picture = make_row (colors, G_N_ELEMENTS (colors), HS_LAYER_RGB, 3);
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  HsPane pane = stage_pane (picture, 1);

  for (size_t i = 0; i < G_N_ELEMENTS (inputs); i++)
    {
      hs_attributes_set (attributes, hs_attribute_new_string ("colorInteropID", inputs[i].id));
      pane.color = hs_input_color_new (attributes, HS_SPACE_FROM_FILE);
      stage->appearance = (HsAppearance){ HS_VIEW_LOG, .exposure = 1 };
      stage_draw (stage, &pane);
      for (int32_t x = 0; x < stage->width; x++)
        {
          float rgb[3] = { colors[x][0], colors[x][1], colors[x][2] };
          if (inputs[i].from_xyz != NULL)
            {
              oracle_apply_builtin (inputs[i].from_xyz, TRUE, rgb);
              oracle_apply_builtin ("UTILITY - ACES-AP0_to_CIE-XYZ-D65_BFD", TRUE, rgb);
            }
          else
            oracle_apply_builtin (inputs[i].to_aces, FALSE, rgb);
          assert_shows (stage, x, 0, (float[]){ 2 * rgb[0], 2 * rgb[1], 2 * rgb[2] });
        }

      stage->appearance.view = HS_VIEW_RAW;
      stage_draw (stage, &pane);
      assert_pixel (stage, 1, 0, 51, 71, 204);
    }
}

static void
test_shows_single_channels (Stage *stage)
{
  static const Rgba colors[] = { { 0.18f, 1, 0, 0.4f } };
  g_autoptr (HsPicture) picture = make_row (colors, 1, HS_LAYER_RGB, 4);
  g_autoptr (HsPicture) opaque = make_row (colors, 1, HS_LAYER_RGB, 3);
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  HsPane pane = stage_pane (picture, 1);
  const float luminance = 0.2126f * 0.18f + 0.7152f; /* ITU-R BT.709 */

  pane.color = hs_input_color_new (none, HS_SPACE_REC709);
  for (HsSlot slot = 0; slot < 4; slot++)
    {
      const float grey = slot < 3 ? colors[0][slot] : luminance;
      stage->appearance =
          (HsAppearance){ HS_VIEW_ACES_SDR,
                          .channels = slot < 3 ? HS_CHANNELS_RED + slot : HS_CHANNELS_LUMINANCE };
      stage_draw (stage, &pane);
      assert_shows (stage, 0, 0, (float[]){ grey, grey, grey });
    }

  stage->appearance =
      (HsAppearance){ HS_VIEW_ACES_SDR, .exposure = 3, .channels = HS_CHANNELS_ALPHA };
  stage_draw (stage, &pane);
  assert_grey (stage, 0, 0, 102);
  pane.picture = opaque;
  stage_draw (stage, &pane);
  assert_grey (stage, 0, 0, 255);
}

static void
test_composites_over (Stage *stage)
{
  static const Rgba colors[] = { { 0.2f, 0.4f, 0, 0.25f },
                                 { 0.2f, 0.4f, 0, 1 },
                                 { 0.2f, 0.4f, 0, 0 } };
  g_autoptr (HsPicture) picture = make_row (colors, G_N_ELEMENTS (colors), HS_LAYER_RGB, 4);
  const HsPane pane = stage_pane (picture, 24);

  for (HsAlphaMode mode = HS_ALPHA_IGNORE; mode <= HS_ALPHA_BLACK; mode++)
    {
      stage->appearance = (HsAppearance){ HS_VIEW_UN_TONE_MAPPED, .alpha = mode };
      stage_draw (stage, &pane);
      for (int32_t y = 0; y < stage->height; y++)
        for (int32_t x = 0; x < stage->width; x++)
          {
            const float *color = colors[x / 24];
            const float square = (x / 12 + y / 12) % 2 == 0 ? 0.18f : 0.09f;
            const float behind = mode == HS_ALPHA_CHECKERBOARD ? (1 - color[3]) * square : 0;
            assert_shows (stage, x, y,
                          (float[]){ color[0] + behind, color[1] + behind, color[2] + behind });
          }
    }
}

static void
test_shows_grey_and_data (Stage *stage)
{
  static const Rgba values[] = { { 0.18f, 0.4f }, { 120, 180 }, { NAN }, { INFINITY }, { 1e38f } };
  g_autoptr (HsPicture) grey = make_row (values, G_N_ELEMENTS (values), HS_LAYER_GREY, 1);
  g_autoptr (HsPicture) depth = make_row (values, G_N_ELEMENTS (values), HS_LAYER_SCALAR, 1);
  g_autoptr (HsPicture) motion = make_row (values, G_N_ELEMENTS (values), HS_LAYER_VECTOR, 2);
  HsPane pane = stage_pane (grey, 1);

  stage->appearance =
      (HsAppearance){ HS_VIEW_ACES_SDR, .channels = HS_CHANNELS_BLUE, .normalize = TRUE };
  pane.range[0] = -20;
  pane.range[1] = 235;
  stage_draw (stage, &pane);
  assert_grey (stage, 0, 0, 91);

  stage->appearance.channels = HS_CHANNELS_COLOR;
  pane.picture = motion;
  stage_draw (stage, &pane);
  assert_pixel (stage, 1, 0, 140, 200, 0);

  pane.picture = depth;
  stage_draw (stage, &pane);
  assert_grey (stage, 1, 0, 140);
  assert_grey (stage, 2, 0, 0);
  assert_grey (stage, 3, 0, 255);

  pane.range[0] = -3e38;
  pane.range[1] = 2e38;
  stage_draw (stage, &pane);
  assert_grey (stage, 4, 0, 204);

  stage->appearance = (HsAppearance){ HS_VIEW_ACES_SDR, .exposure = 1 };
  stage_draw (stage, &pane);
  assert_grey (stage, 0, 0, 92);
}

static void
test_shows_nan_black_and_infinity_white (Stage *stage)
{
  static const Rgba colors[] = { { NAN, NAN, NAN },
                                 { INFINITY, INFINITY, INFINITY },
                                 { -INFINITY, -INFINITY, -INFINITY },
                                 { 3e38f, 3e38f, 3e38f },
                                 { 0.3f, NAN, 0.2f } };
  g_autoptr (HsPicture) picture = make_row (colors, G_N_ELEMENTS (colors), HS_LAYER_RGB, 3);
  const HsPane pane = stage_pane (picture, 1);

  for (HsView view = 0; view < HS_N_VIEWS; view++)
    for (int32_t stops = -20; stops <= 20; stops += 20)
      {
        const float gain = exp2f ((float) stops);
        stage->appearance = (HsAppearance){ view, .exposure = stops };
        stage_draw (stage, &pane);
        assert_shows (stage, 0, 0, (float[]){ 0, 0, 0 });
        assert_grey (stage, 1, 0, 255);
        assert_grey (stage, 2, 0, 0);
        assert_grey (stage, 3, 0, 255);
        assert_shows (stage, 4, 0, (float[]){ 0.3f * gain, 0, 0.2f * gain });
      }
}

static void
test_converts_luminance_and_chroma (Stage *stage)
{
  const float y = 0.2126f * 0.8f + 0.7152f * 0.4f + 0.0722f * 0.2f;
  const Rgba stored[] = { { y, (0.8f - y) / y, (0.2f - y) / y } };
  g_autoptr (HsPicture) picture = make_row (stored, 1, HS_LAYER_LUMINANCE_CHROMA, 3);
  const HsPane pane = stage_pane (picture, 1); /* a file of Rec. 709, taken for ACES */

  stage_draw (stage, &pane);
  assert_pixel (stage, 0, 0, 204, 102, 51);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  stage_add_test ("/render/color/shows-known-values", test_shows_known_values);
  stage_add_test ("/render/color/matches-opencolorio", test_matches_opencolorio);
  stage_add_test ("/render/color/converts-input", test_converts_input);
  stage_add_test ("/render/color/shows-single-channels", test_shows_single_channels);
  stage_add_test ("/render/color/composites-over", test_composites_over);
  stage_add_test ("/render/color/shows-grey-and-data", test_shows_grey_and_data);
  stage_add_test ("/render/color/shows-nan-black-and-infinity-white",
                  test_shows_nan_black_and_infinity_white);
  stage_add_test ("/render/color/converts-luminance-and-chroma",
                  test_converts_luminance_and_chroma);
  return g_test_run ();
}
