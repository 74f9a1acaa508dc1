#include "clip/document.h"
#include "render/stage.h"
#include "support/support.h"

#include <math.h>

/* Draws a sample's first layer at one device pixel for each pixel, cropped to its display window,
 * whose corner is at the target's. Returns FALSE without the sample. */
static gboolean
draw_sample (Stage *stage, const char *name, HsGeometry *geometry)
{
  g_autofree char *path = support_sample (name);
  if (path == NULL)
    return FALSE;

  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  const HsLayer *layer = hs_document_layers (document)->pdata[0];
  const HsPart *part = hs_document_part (document, 0);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
  g_autoptr (HsPicture) picture = hs_picture_new (frame, layer->kind, &layer->views[0], NULL);
  HsPane pane = { picture, hs_input_color_new (part->attributes, HS_SPACE_FROM_FILE),
                  .geometry = hs_geometry_new (part, part->attributes, FALSE), .crop = TRUE };

  *geometry = pane.geometry;
  pane.area = (HsPaneArea){ 0, 0, (int32_t) hs_box_width (geometry->display_window),
                            (int32_t) hs_box_height (geometry->display_window) };
  pane.transform =
      hs_viewport_transform (&(HsViewport){ .zoom = 1, .crop = TRUE }, geometry, pane.area);
  stage_draw (stage, &pane);
  return TRUE;
}

static uint8_t *
copy_pixels (const Stage *stage)
{
  uint8_t *pixels = g_malloc ((size_t) stage->width * stage->height * 4);

  for (int32_t y = 0; y < stage->height; y++)
    memcpy (pixels + (size_t) y * stage->width * 4, stage_pixel (stage, 0, y),
            (size_t) stage->width * 4);
  return pixels;
}

static void
test_chromaticities (Stage *stage)
{
  /* Mean differences, of 255. Luminance and chroma lose some of the colour's detail. */
  static const struct
  {
    const char *name;
    double error;
  } others[] = { { "openexr/Chromaticities/XYZ.exr", 0.1 },
                 { "openexr/Chromaticities/Rec709_YC.exr", 2.5 } };
  HsGeometry geometry;

  stage->appearance.view = HS_VIEW_ACES_SDR;
  if (!draw_sample (stage, "openexr/Chromaticities/Rec709.exr", &geometry))
    return;

  g_autofree uint8_t *expected = copy_pixels (stage);
  const size_t count = (size_t) stage->width * stage->height;
  for (size_t i = 0; i < G_N_ELEMENTS (others) && draw_sample (stage, others[i].name, &geometry);
       i++)
    {
      g_autofree uint8_t *pixels = copy_pixels (stage);
      for (size_t channel = 0; channel < 3; channel++)
        {
          double error = 0, bias = 0;
          for (size_t at = channel; at < count * 4; at += 4)
            {
              error += abs (pixels[at] - expected[at]);
              bias += pixels[at] - expected[at];
            }
          g_assert_cmpfloat (error / (double) count, <, others[i].error);
          g_assert_cmpfloat (fabs (bias) / (double) count, <, others[i].error / 8);
        }
    }
}

static void
test_display_windows (Stage *stage)
{
  HsGeometry geometry;

  if (!draw_sample (stage, "openexr/DisplayWindow/t01.exr", &geometry))
    return;

  /* All sixteen hold the pixels of the first. */
  g_autofree uint8_t *pixels = copy_pixels (stage);
  for (int32_t number = 2; number <= 16; number++)
    {
      g_autofree char *name = g_strdup_printf ("openexr/DisplayWindow/t%02d.exr", number);
      int64_t covered = 0;

      g_assert_true (draw_sample (stage, name, &geometry));
      for (int32_t y = 0; y < stage->height; y++)
        for (int32_t x = 0; x < stage->width; x++)
          {
            const int32_t column = geometry.display_window.x_min + x - geometry.data_window.x_min;
            const int32_t row = geometry.display_window.y_min + y - geometry.data_window.y_min;
            const gboolean inside = hs_box_contains ((HsBox){ 0, 0, 399, 299 }, column, row);
            const uint8_t *expected =
                inside ? pixels + (size_t) (row * 400 + column) * 4 : (const uint8_t *) "\0\0";

            assert_pixel (stage, x, y, expected[0], expected[1], expected[2]);
            covered += inside;
          }
      g_assert_cmpint (MIN (covered, 2), ==,
                       number >= 9 && number <= 12    ? 0
                       : number == 13 || number == 14 ? 1
                                                      : 2);
      g_assert_cmpfloat_with_epsilon (geometry.pixel_aspect,
                                      number == 15   ? 1.5
                                      : number == 16 ? 0.667
                                                     : 1,
                                      1e-3);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  stage_add_test ("/render/samples/three-colour-encodings-look-alike", test_chromaticities);
  stage_add_test ("/render/samples/pixels-sit-in-their-display-windows", test_display_windows);
  return g_test_run ();
}
