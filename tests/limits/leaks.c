#include "app/desktop.h"
#include "app/window.h"
#include "arriraw/ari-builder.h"
#include "exr/reference.h"
#include "limits/holdings.h"
#include "mxf/mxf-builder.h"

#include <glib/gstdio.h>
#include <inttypes.h>

enum
{
  WIDTH = 64,
  HEIGHT = 36,
  N_FRAMES = 2,
  N_COMPRESSIONS = 10,
  N_CLIPS = 500,

  /* A picture's own, which it lacks while the processor stands in for OpenGL. */
  PASSING_TEXTURES = 4,

  /* The driver's heap comes and goes by a quarter of this in all. One frame takes 14 kB. */
  MOST_BYTES_A_CLIP = 4000,
};

typedef enum
{
  KIND_ACES,
  KIND_OPENEXR,
  KIND_ARRIRAW,
  KIND_MXF,
  KIND_STEREO,
  KIND_CUT,
  KIND_UNREADABLE,
  N_KINDS,
} Kind;

typedef enum
{
  USE_PLAIN,
  USE_SCOPES,
  USE_MARKS,
  USE_LOOK,
  USE_COMPARE,
  USE_CHECK_AND_PLAY,
  N_USES,
} Use;

/* The counts share no factor, so this many clips put each kind to each use. */
#define CYCLE (N_KINDS * N_USES)

typedef struct
{
  HsSession *session;
  HsViewOptions *options;
  GtkWidget *window;
  uint32_t n_paints;
} Viewer;

static gboolean
wake (void *unused)
{
  return G_SOURCE_CONTINUE;
}

#define await(condition)                                                                           \
  for (const int64_t since = g_get_monotonic_time (); !(condition);)                               \
    {                                                                                              \
      g_main_context_iteration (NULL, TRUE);                                                       \
      g_assert_cmpint (g_get_monotonic_time () - since, <, 2 * G_TIME_SPAN_MINUTE);                \
    }

static GByteArray *
build_frame (Kind kind)
{
  const HsBox window = { 0, 0, WIDTH - 1, HEIGHT - 1 };

  if (kind == KIND_ARRIRAW)
    return ari_build (&(AriSpec){ WIDTH, HEIGHT });

  GByteArray *frame = builder_build (&(BuilderSpec){
      window, .channels = kind == KIND_STEREO ? "B G R left.B left.G left.R" : NULL });
  return g_byte_array_set_size (frame, kind == KIND_CUT          ? frame->len * 3 / 4
                                       : kind == KIND_UNREADABLE ? 100
                                                                 : frame->len);
}

/* Returns the folder that holds it. */
static char *
write_clip (uint32_t number)
{
  const Kind kind = number % N_KINDS;
  const HsBox window = { 0, 0, WIDTH - 1, HEIGHT - 1 };
  g_autofree char *card = g_strdup_printf ("card%u", number);
  char *folder = support_path (card);

  g_assert_no_errno (g_mkdir (folder, 0755));
  if (kind == KIND_MXF)
    {
      g_autofree char *name = g_strconcat (card, "/reel.mxf", NULL);
      g_free (mxf_builder_write (name, &(MxfSpec){ N_FRAMES, .picture = &(BuilderSpec){ window },
                                                   .clip_wrapped = number % 2 }));
      return folder;
    }
  for (uint32_t i = 0; i < N_FRAMES; i++)
    {
      g_autofree char *name =
          g_strdup_printf ("%s/a.%u.%s", card, i, kind == KIND_ARRIRAW ? "ari" : "exr");
      g_autofree char *path = support_path (name);
      g_autoptr (GByteArray) frame = build_frame (kind);

      if (kind == KIND_OPENEXR)
        reference_write (path,
                         &(ReferenceSpec){ (int) (number % N_COMPRESSIONS), window, "B G R Z:f" });
      else
        g_free (support_write (name, frame->data, frame->len));
    }
  return folder;
}

static void
count_paint (Viewer *self)
{
  self->n_paints++;
}

static void
await_paint (Viewer *self)
{
  const uint32_t before = self->n_paints;

  gtk_widget_queue_draw (self->window);
  await (self->n_paints > before);
}

static gboolean
shows (const Viewer *self, const char *folder)
{
  const HsShown *shown = hs_session_shown (self->session);

  return shown->path != NULL && g_str_has_prefix (shown->path, folder)
         && (shown->pictures != NULL || shown->error != NULL);
}

static void
load_look (Viewer *self)
{
  static const char cube[] =
      "LUT_3D_SIZE 2\n0 0 0\n1 0 0\n0 .9 0\n1 1 0\n0 0 1\n1 0 1\n0 1 1\n1 1 .8\n";
  g_autofree char *path = support_write ("look.cube", cube, strlen (cube));
  HsLookChoice look = hs_look_choice_none ();

  look.recipe.lut_path = path;
  look.recipe.cdl.saturation = 1.2;
  hs_look_state_change (self->options->looks, HS_LOOK_PART_LUT | HS_LOOK_PART_CDL, &look);
  await (!hs_look_state_is_busy (self->options->looks));
  g_assert_true (hs_look_choice_is_graded (hs_look_state_wanted (self->options->looks)));
  g_assert_null (hs_look_state_trouble (self->options->looks));
}

static void
prepare (Viewer *self, Use use)
{
  const gboolean marks = use == USE_MARKS;

  g_object_set (self->options, "use-look", use == USE_LOOK, NULL);
  g_object_set (self->options, "peaking", marks, "clipping", marks, "faults", marks, "false-color",
                marks, NULL);
  g_assert_true (gtk_widget_activate_action (self->window, "win.page", "s",
                                             use == USE_SCOPES           ? "scopes"
                                             : use == USE_CHECK_AND_PLAY ? "check"
                                                                         : "attributes"));
}

/* The clip before is closed with whatever work it still has in hand. */
static void
open_clip (Viewer *self, uint32_t number)
{
  const Use use = number % N_USES;
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  char *folder = write_clip (number);

  g_ptr_array_add (arguments, folder);
  prepare (self, use);
  hs_session_open (self->session, arguments);
  await (shows (self, folder));
  g_assert_cmpint (hs_session_shown (self->session)->pictures == NULL, ==,
                   number % N_KINDS == KIND_UNREADABLE);
  if (use == USE_COMPARE)
    {
      hs_session_pair_with_path (self->session, folder, HS_PAIR_CLIPS, HS_EYE_LEFT);
      await (number % N_KINDS == KIND_UNREADABLE
             || hs_session_pair (self->session, HS_EYE_LEFT).sides[HS_EYE_RIGHT].picture != NULL);
    }
  if (use == USE_CHECK_AND_PLAY)
    hs_session_play (self->session, 1);
  await_paint (self);
}

/* Opens at least @count more clips. The last is always of one kind and use, so counts compare. */
static uint32_t
open_clips (Viewer *self, uint32_t first, uint32_t count)
{
  uint32_t number = first;

  do
    open_clip (self, number);
  while (number++ % CYCLE != 0 || number - first < count);
  return number;
}

static Holdings
count_after_rest (Viewer *self)
{
  const int64_t end = g_get_monotonic_time () + G_TIME_SPAN_SECOND;

  await (g_get_monotonic_time () > end);
  await_paint (self);
  return holdings_count (self->window);
}

static void
assert_no_growth (Viewer *self, Holdings before, int64_t most_bytes)
{
  Holdings after = count_after_rest (self);

  /* On a busy machine, threads may still be letting go. */
  for (int32_t tries = 10;
       tries > 0
       && (after.descriptors > before.descriptors || after.watches > before.watches
           || after.bytes - before.bytes > most_bytes);
       tries--)
    after = count_after_rest (self);
  g_test_message ("%" PRId64 " descriptors, %" PRId64 " watches, %" PRId64 " textures; %" PRId64
                  " bytes more than %" PRId64,
                  after.descriptors, after.watches, after.textures, after.bytes - before.bytes,
                  before.bytes);
  g_assert_cmpint (after.descriptors, <=, before.descriptors);
  g_assert_cmpint (after.watches, <=, before.watches);
  g_assert_cmpint (after.textures, <=, before.textures + PASSING_TEXTURES);
  g_assert_cmpint (after.other_gl_objects, <=, before.other_gl_objects);
  g_assert_cmpint (after.bytes - before.bytes, <=, most_bytes);
}

static GSettings *
new_settings (void)
{
  GSettingsSchemaSource *source =
      g_settings_schema_source_new_from_directory (SCHEMAS, NULL, FALSE, NULL);
  g_autoptr (GSettingsSchema) schema = g_settings_schema_source_lookup (source, HS_APP_ID, FALSE);

  g_settings_schema_source_unref (source);
  return g_settings_new_full (schema, NULL, NULL);
}

/* As the application would. */
static void
load_style (void)
{
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (style, HS_RESOURCES "/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
test_clips (void)
{
  g_autoptr (GSettings) settings = new_settings ();
  g_autoptr (HsSession) session = hs_session_new ();
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  Viewer viewer = { session, options,
                    GTK_WIDGET (hs_window_new (NULL, session, options, settings)) };
  const guint waking = g_timeout_add (10, wake, NULL);

  load_look (&viewer);
  /* GTK's list of recent files is meant to grow, up to its own limit. */
  g_object_set (gtk_settings_get_default (), "gtk-recent-files-enabled", FALSE,
                "gtk-enable-animations", FALSE, NULL);
  gtk_window_set_default_size (GTK_WINDOW (viewer.window), 800, 400);
  gtk_window_present (GTK_WINDOW (viewer.window));
  g_signal_connect_swapped (gtk_widget_get_frame_clock (viewer.window), "after-paint",
                            G_CALLBACK (count_paint), &viewer);

  /* Pools, shaders and caches fill first. */
  const uint32_t next = open_clips (&viewer, 0, 2 * CYCLE);
  const Holdings before = count_after_rest (&viewer);
  g_assert_cmpint (before.textures, >, 0);
  g_assert_cmpint (before.watches, >, 0);

  open_clips (&viewer, next, N_CLIPS);
  assert_no_growth (&viewer, before, (int64_t) N_CLIPS * MOST_BYTES_A_CLIP);

  gtk_window_destroy (GTK_WINDOW (viewer.window));
  hs_look_state_stop (options->looks);
  g_source_remove (waking);
}

int
main (int argc, char **argv)
{
  desktop_isolate ();
  g_unsetenv ("GDK_DEBUG"); /* this test needs OpenGL */
  g_setenv ("MESA_SHADER_CACHE_DISABLE", "true", TRUE);
  desktop_start (1280, 720);
  /* libadwaita looks in it, and the tests' own folders hide the system's. */
  g_settings_schema_source_get_default ();
  g_content_type_set_mime_dirs (NULL); /* likewise, for the icons */
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  adw_init ();
  load_style ();
  g_test_add_func ("/limits/leaks/none-in-500-clips", test_clips);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
