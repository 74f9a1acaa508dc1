#include "app/pins-values.h"
#include "support/exr-builder.h"
#include "support/support.h"

static HsScene
scene_of (HsPairKind kind, const HsDocument *left, const HsDocument *right)
{
  HsScene scene = { kind, .sources = { HS_EYE_LEFT, HS_EYE_RIGHT },
                    .n_panes = kind == HS_PAIR_NONE ? 1 : 2 };

  scene.sides[HS_EYE_LEFT] = hs_side_new (left, 0, NULL, HS_EYE_LEFT);
  if (right != NULL)
    scene.sides[HS_EYE_RIGHT] = hs_side_new (right, 0, NULL, HS_EYE_RIGHT);
  return scene;
}

static void
assert_pin (HsPinValues *values, const HsScene *scene, const char *name, const char *expected)
{
  g_autofree char *text = hs_pin_values_text (values, scene, name);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_eyes (void)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();
  HsPinValues values = { 0 };

  builder_add_attribute (more, "focus", "float", &(float){ 2.5f }, 4);
  builder_add_attribute (more, "left.focus", "float", &(float){ 3 }, 4);
  builder_add_attribute (more, "owner", "string", "<b>&\n", 5);
  builder_add_attribute (more, "caf\xe9", "string", "Latin", 5);

  g_autofree char *path = builder_write (
      "a.exr", &(BuilderSpec){
                   { 0, 0, 3, 3 }, .channels = "B G R left.B left.G left.R", .attributes = more });
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  HsScene scene = scene_of (HS_PAIR_EYES, document, document);

  assert_pin (&values, &scene, "focus", "Left 3 m  ·  Right 2.5 m");
  assert_pin (&values, &scene, "owner", "<b>&\\n");
  assert_pin (&values, &scene, "caf\\xe9", "Latin");
  assert_pin (&values, &scene, "lensModel", "—");
  scene.n_panes = 1;
  assert_pin (&values, &scene, "focus", "3 m");
  scene.first = HS_EYE_RIGHT;
  assert_pin (&values, &scene, "focus", "2.5 m");
  hs_pin_values_clear (&values);
}

static HsDocument *
open_sample (const char *name)
{
  g_autofree char *path = support_sample (name);
  return path != NULL ? hs_document_open (path, NULL) : NULL;
}

/* One set of values goes from file to file, and must never answer from the one before. */
static void
test_formats (void)
{
  g_autoptr (HsDocument) raw = open_sample ("arriraw/carrots.ari");
  g_autoptr (HsDocument) wide = open_sample ("mxf/rgb24.mxf");
  g_autoptr (HsDocument) narrow = open_sample ("mxf/rgba2398.mxf");
  HsPinValues values = { 0 };

  if (raw == NULL || wide == NULL || narrow == NULL)
    return;

  HsScene scene = scene_of (HS_PAIR_NONE, raw, raw);
  assert_pin (&values, &scene, "exposureIndex", "EI 800");
  assert_pin (&values, &scene, "isoSpeed", "EI 800");
  assert_pin (&values, &scene, "timeCode", "10:23:45:17");
  assert_pin (&values, &scene, "acesImageContainerFlag", "—");
  scene = scene_of (HS_PAIR_NONE, wide, wide);
  assert_pin (&values, &scene, "exposureIndex", "—");
  assert_pin (&values, &scene, "Descriptor.DisplayWidth", "256");
  scene = scene_of (HS_PAIR_CLIPS, narrow, wide);
  assert_pin (&values, &scene, "Descriptor.DisplayWidth", "A: 224  ·  B: 256");
  scene = scene_of (HS_PAIR_CLIPS, narrow, NULL);
  assert_pin (&values, &scene, "Descriptor.DisplayWidth", "A: 224  ·  B: —");
  hs_pin_values_clear (&values);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/pins/eyes", test_eyes);
  g_test_add_func ("/app/pins/formats", test_formats);
  return g_test_run ();
}
