#include "image/layers.h"
#include "support/support.h"

/* The layers of one part with these channels, as "title=left channels|right channels; …". */
static void
assert_layers (const char *channels, const char *expected, HsLayerKind first_kind)
{
  g_auto (GStrv) names = g_strsplit (channels, " ", -1);
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  g_autofree HsChannel *list = g_new0 (HsChannel, g_strv_length (names));
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  g_autoptr (GString) found = g_string_new (NULL);
  HsPart part = { attributes, .channels = list, .n_channels = g_strv_length (names) };

  for (uint32_t i = 0; i < part.n_channels; i++)
    list[i] = (HsChannel){ names[i], HS_SAMPLE_HALF, 1, 1 };
  g_ptr_array_add (parts, &part);

  g_autoptr (GPtrArray) layers = hs_layers_find (parts);
  for (guint i = 0; i < layers->len; i++)
    {
      const HsLayer *layer = layers->pdata[i];

      g_string_append_printf (found, "%s%s=", i > 0 ? "; " : "", layer->title);
      for (HsEye eye = 0; eye < (layer->stereo ? HS_N_EYES : 1); eye++)
        for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
          if (layer->views[eye].channels[slot] != NULL)
            g_string_append_printf (found, "%s%s",
                                    slot > 0  ? ","
                                    : eye > 0 ? "|"
                                              : "",
                                    layer->views[eye].channels[slot]);
    }
  g_assert_cmpstr (found->str, ==, expected);
  g_assert_cmpint (((const HsLayer *) layers->pdata[0])->kind, ==, first_kind);
}

/* In an ACES container, the bare names are the right eye's (ST 2065-4, 4.2). */
static void
test_finds_aces_channel_sets (void)
{
  assert_layers ("B G R", "RGB=R,G,B", HS_LAYER_RGB);
  assert_layers ("A B G R", "RGBA=R,G,B,A", HS_LAYER_RGB);
  assert_layers ("B G R left.B left.G left.R", "RGB (stereo)=left.R,left.G,left.B|R,G,B",
                 HS_LAYER_RGB);
  assert_layers ("A B G R left.A left.B left.G left.R",
                 "RGBA (stereo)=left.R,left.G,left.B,left.A|R,G,B,A", HS_LAYER_RGB);
}

static void
test_tells_colour_from_data (void)
{
  assert_layers ("BY RY Y", "Y RY BY=Y,RY,BY", HS_LAYER_LUMINANCE_CHROMA);
  assert_layers ("A Y", "YA=Y,A", HS_LAYER_GREY);
  assert_layers ("Z", "Z=Z", HS_LAYER_SCALAR);
  assert_layers ("N.X N.Y N.Z", "N.XYZ=N.X,N.Y,N.Z", HS_LAYER_VECTOR);
  assert_layers ("Ao.B Ao.G Ao.R B G R Z", "RGB=R,G,B; Ao.RGB=Ao.R,Ao.G,Ao.B; Z=Z", HS_LAYER_RGB);
}

static void
test_groups_as_renderers_name (void)
{
  assert_layers ("a b g r", "rgba=r,g,b,a", HS_LAYER_RGB);
  assert_layers (".B .G .R", "RGB=.R,.G,.B", HS_LAYER_RGB);
  assert_layers ("Z spec.Blue spec.Green spec.Red",
                 "spec.Red Green Blue=spec.Red,spec.Green,spec.Blue; Z=Z", HS_LAYER_RGB);
  assert_layers ("P.x P.y P.z beauty.B beauty.G beauty.R",
                 "beauty.RGB=beauty.R,beauty.G,beauty.B; P.xyz=P.x,P.y,P.z", HS_LAYER_RGB);
  assert_layers ("Y", "Y=Y", HS_LAYER_GREY);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/image/layers/finds-aces-channel-sets", test_finds_aces_channel_sets);
  g_test_add_func ("/image/layers/tells-colour-from-data", test_tells_colour_from_data);
  g_test_add_func ("/image/layers/groups-as-renderers-name", test_groups_as_renderers_name);
  return g_test_run ();
}
