/* The look as it is chosen, stored and restored, without a display. */

#include "app/disk-guard.h"
#include "app/look-files.h"
#include "app/look-menu.h"
#include "app/look-start.h"
#include "app/look-words.h"
#include "color/oracle.h"
#include "support/exr-builder.h"
#include "support/support.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>
#include <glib/gstdio.h>

typedef struct
{
  GSettings *settings;
  HsViewOptions *options;
  GActionGroup *actions;
  char *cdl;
  char *lut;
  char *config;
} Desk;

static char *
write_text (const char *name, const char *text)
{
  return support_write (name, text, strlen (text));
}

static void
settle (const Desk *desk)
{
  while (hs_look_state_is_busy (desk->options->looks))
    g_main_context_iteration (NULL, TRUE);
}

/* As a new run of the program does. */
static gboolean
try_start (Desk *desk, HsLookFlags flags, const char *view, const char *display, GError **error)
{
  g_clear_object (&desk->actions);
  g_clear_object (&desk->options);
  desk->options = hs_view_options_new ();
  desk->actions = G_ACTION_GROUP (g_simple_action_group_new ());
  hs_view_options_keep (desk->options, desk->settings);
  hs_look_menu_add_actions (desk->options, G_ACTION_MAP (desk->actions));

  const gboolean started =
      hs_look_start (desk->options, desk->settings, &flags, view, display, error);
  settle (desk);
  return started;
}

static void
start (Desk *desk, HsLookFlags flags)
{
  g_assert_true (try_start (desk, flags, NULL, NULL, NULL));
}

static void
set_up (Desk *desk, const void *unused)
{
  GSettingsSchemaSource *source =
      g_settings_schema_source_new_from_directory (SCHEMAS, NULL, FALSE, NULL);
  g_autoptr (GSettingsSchema) schema = g_settings_schema_source_lookup (source, HS_APP_ID, FALSE);
  g_autoptr (GSettingsBackend) backend = g_memory_settings_backend_new ();

  g_settings_schema_source_unref (source);
  g_unsetenv ("OCIO");
  desk->settings = g_settings_new_full (schema, backend, NULL);
  desk->cdl = write_text ("day.CCC", TWO_CORRECTIONS);
  desk->lut = write_text ("show\xff.cube", FLAT_LUT ("0.2 0.4 0.6"));
  desk->config = write_text ("show.ocio", CONFIG);
  start (desk, (HsLookFlags){ 0 });
}

static void
tear_down (Desk *desk, const void *unused)
{
  g_object_unref (desk->actions);
  g_object_unref (desk->options);
  g_object_unref (desk->settings);
  g_free (desk->cdl);
  g_free (desk->lut);
  g_free (desk->config);
}

static void
assert_shows (const Desk *desk, float red, float green, float blue)
{
  const HsAppearance appearance = hs_view_options_appearance (desk->options);
  float rgb[] = { 0.18f, 0.18f, 0.18f };

  g_assert_true (
      hs_look_apply (appearance.look, appearance.view, appearance.display, rgb, 1, NULL));
  g_assert_cmpfloat_with_epsilon (MAX (rgb[0], 0), red, 1.0 / 255);
  g_assert_cmpfloat_with_epsilon (MAX (rgb[1], 0), green, 1.0 / 255);
  g_assert_cmpfloat_with_epsilon (MAX (rgb[2], 0), blue, 1.0 / 255);
}

static void
assert_shows_steps (const Desk *desk, const char *steps)
{
  float rgb[] = { 0.18f, 0.18f, 0.18f };

  oracle_apply_steps (steps, rgb, 1);
  assert_shows (desk, rgb[0], rgb[1], rgb[2]);
}

static void
open_file (const Desk *desk, const char *path)
{
  disk_guard_set (TRUE);
  hs_look_state_open (desk->options->looks, path);
  settle (desk);
  disk_guard_set (FALSE);
}

static void
open_display_lut (const Desk *desk)
{
  hs_look_state_change (desk->options->looks, HS_LOOK_PART_LUT_ROLE,
                        &(HsLookChoice){ .recipe.lut_role = HS_LUT_ROLE_DISPLAY });
  open_file (desk, desk->lut);
}

static void
choose (const Desk *desk, const char *action, const char *target)
{
  g_action_group_activate_action (desk->actions, action, g_variant_new_string (target));
  settle (desk);
}

static void
assert_state (const Desk *desk, const char *action, const char *expected)
{
  g_autoptr (GVariant) state = g_action_group_get_action_state (desk->actions, action);

  g_assert_cmpstr (g_variant_get_string (state, NULL), ==, expected);
}

static const char *
trouble (const Desk *desk)
{
  return hs_look_state_trouble (desk->options->looks);
}

static void
test_bad_file (Desk *desk, const void *unused)
{
  static const char *const names[] = { "bad.cube", "bad.cdl", "bad.ocio" };

  open_file (desk, desk->cdl);
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *path = write_text (names[i], "LUT_3D_SIZE 3\n0 0 0\n");
      open_file (desk, path);
      assert_contains (trouble (desk), names[i]);
      assert_shows_steps (desk, SLOPE_STEPS ("1.2, 1, 0.8"));
    }
  start (desk, (HsLookFlags){ 0 });
  g_assert_null (trouble (desk));

  /* Of two that are dropped together, the good one counts. */
  hs_look_state_open (desk->options->looks, "/nowhere/a.cube");
  open_display_lut (desk);
  assert_contains (trouble (desk), "a.cube");
  assert_shows (desk, 0.2f, 0.4f, 0.6f);
}

static void
test_files_that_went (Desk *desk, const void *unused)
{
  open_file (desk, desk->cdl);
  open_display_lut (desk);
  start (desk, (HsLookFlags){ 0 });
  assert_shows (desk, 0.2f, 0.4f, 0.6f);

  g_assert_no_errno (g_unlink (desk->lut));
  g_assert_no_errno (g_unlink (desk->cdl));
  start (desk, (HsLookFlags){ 0 });
  assert_contains (trouble (desk), ".cube");
  assert_contains (trouble (desk), "day.CCC");
  assert_shows_steps (desk, SLOPE_STEPS ("1.2, 1, 0.8"));

  g_free (write_text ("show\xff.cube", FLAT_LUT ("0.6 0.4 0.2")));
  hs_look_state_reload (desk->options->looks);
  settle (desk);
  assert_shows (desk, 0.6f, 0.4f, 0.2f);
}

static void
test_edits_outlast_the_file (Desk *desk, const void *unused)
{
  open_file (desk, desk->cdl);
  g_free (write_text ("day.CCC",
                      COLLECTION (CORRECTION ("new", "1 1 1") CORRECTION ("warm", "1.1 1 1"))));
  start (desk, (HsLookFlags){ 0 });
  assert_shows_steps (desk, SLOPE_STEPS ("1.1, 1, 1"));

  HsLookChoice edited = hs_look_state_load (desk->options->looks)->choice;
  edited.recipe.cdl.slope[2] = 1.25;
  edited.cdl_edited = TRUE;
  hs_look_state_change (desk->options->looks, HS_LOOK_PART_CDL, &edited);
  assert_shows_steps (desk, SLOPE_STEPS ("1.1, 1, 1.25"));
  start (desk, (HsLookFlags){ 0 });
  assert_shows_steps (desk, SLOPE_STEPS ("1.1, 1, 1.25"));
}

static void
test_flags (Desk *desk, const void *unused)
{
  g_autoptr (GError) error = NULL;

  open_display_lut (desk);
  g_object_set (desk->options, "use-look", FALSE, NULL);
  start (desk, (HsLookFlags){ .cdl = desk->cdl, .cdl_id = (char *) "cold" });
  assert_shows_steps (desk, SLOPE_STEPS ("0.8, 1, 1.2"));
  g_assert_true (try_start (desk, (HsLookFlags){ .config = desk->config, .look = (char *) "night" },
                            "Once", "Projector", NULL));
  assert_shows (desk, 0.09f, 0.09f, 0.18f);

  start (desk, (HsLookFlags){ 0 });
  g_assert_null (desk->options->look);
  g_object_set (desk->options, "use-look", TRUE, NULL);
  assert_shows (desk, 0.2f, 0.4f, 0.6f);

  g_assert_false (try_start (desk, (HsLookFlags){ .lut = desk->config }, NULL, NULL, &error));
  assert_contains (error->message, "show.ocio");
}

/* An 18 % grey is 0.356 in ACES SDR for sRGB, and 0.414 in ACEScct. */
static void
test_names_in_any_case (Desk *desk, const void *unused)
{
  static const struct
  {
    const char *view, *display, *state;
    float grey;
    gboolean named; /* by --ocio-config */
  } cases[] = {
    { NULL, "sRGB", "aces-sdr", 0.356f, FALSE },   { "Log", NULL, "log", 0.414f, FALSE },
    { "Film", "sRGB", "ocio:Film", 0.36f, FALSE }, { NULL, "sRGB", "ocio:Film", 0.36f, TRUE },
    { "Log", NULL, "ocio:Log", 0.36f, TRUE },      { "log", "sRGB", "log", 0.414f, TRUE },
    { "LOG", NULL, "log", 0.414f, TRUE },          { NULL, "SRGB", "aces-sdr", 0.356f, TRUE },
  };
  g_autofree char *config = write_text ("c.ocio", NAMESAKE_CONFIG);

  g_setenv ("OCIO", config, TRUE);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_true (try_start (desk, (HsLookFlags){ .config = cases[i].named ? config : NULL },
                                cases[i].view, cases[i].display, NULL));
      assert_state (desk, "view", cases[i].state);
      assert_shows (desk, cases[i].grey, cases[i].grey, cases[i].grey);
    }
}

static void
test_config (Desk *desk, const void *unused)
{
  g_setenv ("OCIO", desk->config, TRUE);
  start (desk, (HsLookFlags){ 0 });
  g_assert_null (desk->options->look);
  choose (desk, "view", "ocio:Once");
  choose (desk, "display", "ocio:Projector");
  assert_shows (desk, 0.18f, 0.18f, 0.18f);
  choose (desk, "view", "ocio:Cinema");
  choose (desk, "display", "ocio:Monitor");
  assert_state (desk, "view", "ocio:Twice");
  choose (desk, "ocio-look", "night");
  start (desk, (HsLookFlags){ 0 });
  assert_shows (desk, 0.18f, 0.18f, 0.36f);

  /* The switch leaves the view. */
  g_object_set (desk->options, "use-look", FALSE, NULL);
  assert_shows (desk, 0.36f, 0.36f, 0.36f);
  choose (desk, "view", "aces-sdr");
  assert_state (desk, "display", "srgb");
  g_assert_null (desk->options->look);

  choose (desk, "view", "ocio:Once");
  g_setenv ("OCIO", "/nowhere/config.ocio", TRUE);
  start (desk, (HsLookFlags){ 0 });
  assert_contains (trouble (desk), "/nowhere/config.ocio");
  assert_state (desk, "view", "aces-sdr");

  /* That of the Preferences comes before $OCIO. */
  open_file (desk, desk->config);
  start (desk, (HsLookFlags){ 0 });
  choose (desk, "view", "ocio:Twice");
  assert_shows (desk, 0.36f, 0.36f, 0.36f);
}

static void
test_aces_output (Desk *desk, const void *unused)
{
  static const char id[] = "aces2-sdr-100nit-rec709";

  choose (desk, "view", id);
  if (!oracle_has_version (2, 4, 2))
    {
      assert_contains (trouble (desk), id);
      assert_state (desk, "view", "aces-sdr");
      return;
    }
  choose (desk, "display", "p3");
  assert_state (desk, "display", "p3");
  g_assert_true (try_start (desk, (HsLookFlags){ 0 }, NULL, "rec1886", NULL));
  assert_state (desk, "view", id);
  /* ACES 2.0 shows 18 % grey at 10 of 100 nits, and 0.1 ^ (1 / 2.4) is 0.383. */
  assert_shows (desk, 0.383f, 0.383f, 0.383f);
}

static void
save (const Desk *desk, const char *name)
{
  g_autofree char *path = support_path (name);

  hs_look_state_save_cdl (desk->options->looks, path);
  settle (desk);
}

static void
assert_holds (const char *path, const char *expected)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, expected);
}

static void
test_save (Desk *desk, const void *unused)
{
  g_autofree char *saved = support_path ("mine.cdl");
  g_autofree char *other = write_text ("other.cdl", "theirs");
  g_autofree char *many = write_text ("many.cdl", TWO_CORRECTIONS);
  g_autofree char *steps = g_strdup_printf ("!<FileTransform> {src: \"%s\", cccid: warm}", saved);
  float rgb[] = { 0.5f, 0.5f, 0.5f };

  open_file (desk, desk->cdl);
  save (desk, "mine");
  g_assert_null (trouble (desk));
  oracle_apply_steps (steps, rgb, 1);
  g_assert_cmpfloat_with_epsilon (rgb[0], 0.6, 1e-4);
  g_assert_cmpfloat_with_epsilon (rgb[2], 0.4, 1e-4);

  save (desk, "other");
  assert_contains (trouble (desk), "other.cdl");
  assert_holds (other, "theirs");
  save (desk, "many.cdl");
  assert_contains (trouble (desk), "other corrections");
  assert_holds (many, TWO_CORRECTIONS);
  save (desk, "day.CCC");
  assert_holds (desk->cdl, TWO_CORRECTIONS);
  save (desk, "other.cdl");
  assert_contains (trouble (desk), "cannot be read as a CDL");
  assert_holds (other, "theirs");

  g_free (write_text ("many.cdl", TWO_CORRECTIONS "<"));
  save (desk, "many.cdl");
  assert_contains (trouble (desk), "cannot be read as a CDL");
  assert_holds (many, TWO_CORRECTIONS "<");

  g_free (write_text ("other.cdl", ""));
  for (size_t i = 0; i < 2; i++)
    {
      save (desk, "other.cdl");
      g_assert_null (trouble (desk));
    }
}

static void
test_bad_correction (Desk *desk, const void *unused)
{
  g_autofree char *path = write_text (
      "a.ccc", COLLECTION (CORRECTION ("bad", "-1 1 1") CORRECTION ("warm", "1.2 1 0.8")));
  HsLookState *looks = desk->options->looks;

  g_object_set (desk->options, "use-look", FALSE, NULL);
  open_file (desk, path);
  assert_contains (trouble (desk), "line 2");
  assert_contains (trouble (desk), "“warm” applies");
  assert_shows_steps (desk, SLOPE_STEPS ("1.2, 1, 0.8"));

  /* As the list does. */
  HsLookChoice values = hs_look_state_load (looks)->choice;
  values.recipe.cdl = hs_cdl_identity ();
  values.cdl_id = "bad";
  values.cdl_index = 0;
  hs_look_state_change (looks, HS_LOOK_PART_CDL, &values);
  settle (desk);
  assert_contains (trouble (desk), "slope");
  assert_shows_steps (desk, SLOPE_STEPS ("1.2, 1, 0.8"));

  start (desk, (HsLookFlags){ .cdl = path, .cdl_id = (char *) "warm" });
  assert_shows_steps (desk, SLOPE_STEPS ("1.2, 1, 0.8"));
  g_assert_false (try_start (desk, (HsLookFlags){ .cdl = path }, NULL, NULL, NULL));
}

static void
assert_badge (const Desk *desk, HsSession *session, const char *expected)
{
  const HsScene scene = hs_scene_new (session, desk->options, (HsViewport){ .zoom = 1 }, 8, 8);
  g_autofree char *badge = hs_look_words_badge (&scene, desk->options);

  g_assert_cmpstr (badge, ==, expected);
}

static void
test_badge (Desk *desk, const void *unused)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (HsSession) session = hs_session_new ();
  g_autofree char *other = builder_write ("b.exr", &(BuilderSpec){ { 0, 0, 7, 7 } });
  g_autofree char *lut = write_text ("<b>&.cube", FLAT_LUT ("0 0 0"));

  g_ptr_array_add (arguments, builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 7, 7 } }));
  hs_session_open (session, arguments);
  while (hs_session_shown (session)->pictures == NULL)
    g_main_context_iteration (NULL, TRUE);
  assert_badge (desk, session, "");
  open_file (desk, desk->cdl);
  g_object_set (desk->options, "use-look", FALSE, NULL);
  assert_badge (desk, session, "Look off");
  open_file (desk, lut);
  assert_badge (desk, session, "CDL day.CCC, warm · LUT <b>&.cube");
  choose (desk, "view", "raw");
  assert_badge (desk, session, "The look does not apply here");

  choose (desk, "view", "aces-sdr");
  hs_session_pair_with_path (session, other, HS_PAIR_CLIPS, HS_EYE_LEFT);
  while (hs_session_pair (session, HS_EYE_LEFT).sides[HS_EYE_RIGHT].picture == NULL)
    g_main_context_iteration (NULL, TRUE);
  assert_badge (desk, session, "CDL day.CCC, warm · LUT <b>&.cube");
  g_object_set (desk->options, "compare", HS_STEREO_DIFFERENCE, NULL);
  assert_badge (desk, session, "The look does not apply here");
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*run) (Desk *, const void *);
  } tests[] = {
    { "/app/look/a-bad-file-changes-nothing", test_bad_file },
    { "/app/look/files-that-went-are-left-out", test_files_that_went },
    { "/app/look/follows-the-file-until-edited", test_edits_outlast_the_file },
    { "/app/look/flags-hold-for-one-run", test_flags },
    { "/app/look/names-count-in-any-case", test_names_in_any_case },
    { "/app/look/views-of-a-config", test_config },
    { "/app/look/an-aces-2-output-keeps-the-display", test_aces_output },
    { "/app/look/a-bad-correction-blocks-no-other", test_bad_correction },
    { "/app/look/saving-harms-no-file", test_save },
    { "/app/look/the-badge-names-what-is-in-force", test_badge },
  };

  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Desk, NULL, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
