#include "app/application.h"

#include "app/accessible-names.h"
#include "app/compositing.h"
#include "app/look-start.h"
#include "app/settings.h"
#include "app/transport.h"
#include "app/window.h"
#include "meta/number.h"

#include <math.h>
#include <stdio.h>

#define EXIT_MISUSED 2

struct _HsApplication
{
  AdwApplication parent_instance;
  GSettings *settings;
  HsViewOptions *options;
  HsSession *session;
  GThread *preparing;
};

G_DEFINE_FINAL_TYPE (HsApplication, hs_application, ADW_TYPE_APPLICATION)

typedef struct
{
  gboolean demo;
  gboolean version;
  gboolean play;
  char *rate;
  char *frame;
  char *compare;
  char *eyes[HS_N_EYES];
  char *view;
  char *display;
  char *stereo;
  char *exposure;
  HsLookFlags look;
  GStrv paths;
} Arguments;

static void
arguments_clear (Arguments *self)
{
  g_free (self->rate);
  g_free (self->frame);
  g_free (self->compare);
  g_free (self->eyes[HS_EYE_LEFT]);
  g_free (self->eyes[HS_EYE_RIGHT]);
  g_free (self->view);
  g_free (self->display);
  g_free (self->stereo);
  g_free (self->exposure);
  hs_look_flags_clear (&self->look);
  g_strfreev (self->paths);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, arguments_clear)

static gboolean
check_paths (const Arguments *arguments, GError **error)
{
  const guint count = arguments->paths != NULL ? g_strv_length (arguments->paths) : 0;
  const gboolean has_left = arguments->eyes[HS_EYE_LEFT] != NULL;

  if (has_left != (arguments->eyes[HS_EYE_RIGHT] != NULL) || (has_left && count > 0))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--left and --right go together, and take the place of other paths"));
  if (arguments->compare != NULL && count < 2 && !has_left)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--compare needs two paths"));
  return !arguments->demo || (count == 0 && !has_left)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--demo takes no paths"));
}

static gboolean
parse_arguments (char ***argv, Arguments *arguments, GError **error)
{
  const GOptionEntry entries[] = {
    { "demo", 0, 0, G_OPTION_ARG_NONE, &arguments->demo,
      N_ ("Open a stereo clip that Halfstop renders itself") },
    { "play", 0, 0, G_OPTION_ARG_NONE, &arguments->play, N_ ("Start to play") },
    { "fps", 0, 0, G_OPTION_ARG_STRING, &arguments->rate, N_ ("Play at this rate, not the file’s"),
      N_ ("RATE") },
    { "frame", 0, 0, G_OPTION_ARG_STRING, &arguments->frame,
      N_ ("Begin at the frame of this number"), "N" },
    { "view", 0, 0, G_OPTION_ARG_STRING, &arguments->view,
      N_ ("aces-sdr, un-tone-mapped, log, raw, an ACES 2.0 output or a view of the config"),
      N_ ("NAME") },
    { "display", 0, 0, G_OPTION_ARG_STRING, &arguments->display,
      N_ ("srgb, rec1886, p3, p3-d65 or a display of the config"), N_ ("NAME") },
    { "exposure", 0, 0, G_OPTION_ARG_STRING, &arguments->exposure,
      N_ ("Brighten or darken the view"), N_ ("STOPS") },
    HS_LOOK_OPTIONS (&arguments->look),
    { "stereo", 0, 0, G_OPTION_ARG_STRING, &arguments->stereo,
      N_ ("left, right, side-by-side, top-bottom, anaglyph, anaglyph-grey, anaglyph-dubois, "
          "interlaced, checkerboard, wipe, blend, difference or flicker"),
      N_ ("MODE") },
    { "left", 0, 0, G_OPTION_ARG_FILENAME, &arguments->eyes[HS_EYE_LEFT],
      N_ ("The left eye’s frame or clip"), N_ ("PATH") },
    { "right", 0, 0, G_OPTION_ARG_FILENAME, &arguments->eyes[HS_EYE_RIGHT], N_ ("The right eye’s"),
      N_ ("PATH") },
    { "compare", 0, 0, G_OPTION_ARG_STRING, &arguments->compare,
      N_ ("Compare the first PATH with the second: wipe, difference, blend, flicker or "
          "side-by-side"),
      N_ ("MODE") },
    { "version", 0, 0, G_OPTION_ARG_NONE, &arguments->version, N_ ("Print the version") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments->paths, NULL,
      N_ ("[PATH…]") },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);

  g_option_context_set_summary (
      context, _ ("Shows ACES, OpenEXR and ARRIRAW frames and their metadata.\nPATH is a file, a "
                  "folder or a pattern such as a.####.exr."));
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  return g_option_context_parse_strv (context, argv, error) && check_paths (arguments, error);
}

static gboolean
apply_choice (HsViewOptions *options, const char *property, const char *id, GError **error)
{
  if (id == NULL || hs_view_options_choose (options, property, id, error))
    return TRUE;
  g_prefix_error (error, "--%s: ", property);
  return FALSE;
}

static gboolean
apply_exposure (HsViewOptions *options, const char *text, GError **error)
{
  double stops = 0;

  if (text != NULL
      && (!hs_parse_quantity (text, HS_UNIT_NONE, 1, &stops, NULL)
          || !(fabs (stops) <= HS_MAX_EXPOSURE)))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--exposure: “%s” is not a number of stops from −%d to %d"), text,
                    (int) HS_MAX_EXPOSURE, (int) HS_MAX_EXPOSURE);
  g_object_set (options, "exposure", stops, NULL);
  return TRUE;
}

/* A flag holds for one run, so settings are written only for what changes afterwards. */
static gboolean
set_up_options (HsApplication *self, const Arguments *arguments, GError **error)
{
  hs_view_options_keep (self->options, self->settings);
  return apply_choice (self->options, "stereo", arguments->stereo, error)
         && apply_choice (self->options, "compare", arguments->compare, error)
         && apply_exposure (self->options, arguments->exposure, error)
         && hs_look_start (self->options, self->settings, &arguments->look, arguments->view,
                           arguments->display, error);
}

static gboolean
set_up_playback (HsApplication *self, const Arguments *arguments, GError **error)
{
  static const char *const kept[] = { "loop", "keep-time", "jump-to-newest", "cache-megabytes" };
  HsRational rate = { 0 };
  gint64 frame = 0;

  if (arguments->rate != NULL && !hs_parse_playback_rate (arguments->rate, &rate, error))
    {
      g_prefix_error (error, "--fps: ");
      return FALSE;
    }
  if (arguments->frame != NULL
      && !g_ascii_string_to_signed (arguments->frame, 10, G_MININT64, G_MAXINT64, &frame, NULL))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--frame: “%s” is not a frame number"),
                    arguments->frame);
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    g_settings_bind (self->settings, kept[i], self->session, kept[i],
                     G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES);
  hs_session_set_rate (self->session, rate);
  hs_session_set_start (self->session, arguments->frame != NULL ? &(int64_t){ frame } : NULL,
                        arguments->play);
  return TRUE;
}

/* Not made canonical: a/../b is another file when a is a link. */
static char *
absolute_path (const char *here, const char *path)
{
  char *from_uri =
      g_str_has_prefix (path, "file://") ? g_filename_from_uri (path, NULL, NULL) : NULL;

  return from_uri != NULL            ? from_uri
         : g_path_is_absolute (path) ? g_strdup (path)
                                     : g_build_filename (here, path, NULL);
}

static void
open_paths (HsApplication *self, const Arguments *arguments)
{
  char *eyes[] = { arguments->eyes[HS_EYE_LEFT], arguments->eyes[HS_EYE_RIGHT], NULL };
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *here = g_get_current_dir ();

  for (GStrv path = arguments->paths != NULL ? arguments->paths : eyes; *path != NULL; path++)
    g_ptr_array_add (paths, absolute_path (here, *path));
  if (paths->len > 0)
    hs_session_open (self->session, paths);
  if (arguments->compare != NULL || eyes[0] != NULL)
    hs_session_pair_with_path (self->session, paths->pdata[1],
                               arguments->compare != NULL ? HS_PAIR_CLIPS : HS_PAIR_EYES,
                               HS_EYE_LEFT);
}

static void
choose_stereo_layer (HsSession *session)
{
  if (hs_session_shown (session)->document == NULL)
    return;
  g_signal_handlers_disconnect_by_func (session, choose_stereo_layer, NULL);
  if (hs_session_stereo_layer (session) >= 0)
    hs_session_choose_layer (session, (uint32_t) hs_session_stereo_layer (session));
}

static void *
prepare_shaders (void *appearance)
{
  g_autofree HsAppearance *first = appearance;

  hs_renderer_prepare (first->view, first->display);
  return NULL;
}

static gboolean
local_command_line (GApplication *application, char ***argv, int *status)
{
  HsApplication *self = HS_APPLICATION (application);
  g_auto (Arguments) arguments = { 0 };
  g_autoptr (GError) error = NULL;

  *status = EXIT_MISUSED;
  if (!parse_arguments (argv, &arguments, &error) || !set_up_options (self, &arguments, &error)
      || !set_up_playback (self, &arguments, &error))
    {
      g_autofree char *message = hs_text_printable (error->message);
      (void) fprintf (stderr, "halfstop: %s\n", message);
      return TRUE;
    }
  if (arguments.version)
    {
      *status = printf ("halfstop %s\n", HS_VERSION) > 0 ? 0 : EXIT_MISUSED;
      return TRUE;
    }

  /* The frame is read, and the colour transform built, while GTK starts. */
  const HsAppearance appearance = hs_view_options_appearance (self->options);
  self->preparing =
      g_thread_new ("prepare", prepare_shaders, g_memdup2 (&appearance, sizeof appearance));
  if (arguments.stereo != NULL)
    g_signal_connect (self->session, "changed", G_CALLBACK (choose_stereo_layer), NULL);
  if (arguments.demo)
    hs_session_open_demo (self->session);
  else
    open_paths (self, &arguments);

  if (!gtk_init_check ())
    (void) fprintf (stderr, "halfstop: %s\n",
                    _ ("there is no display to open a window on; halfstop-cli works without one"));
  else if (!g_application_register (application, NULL, &error))
    (void) fprintf (stderr, "halfstop: %s\n", error->message);
  else
    {
      g_application_activate (application);
      *status = 0;
    }
  return TRUE;
}

static void
startup (GApplication *application)
{
  /* A folder is listed by now. Taking that starts the reading, which the first paint can then show.
   */
  while (g_main_context_iteration (NULL, FALSE))
    continue;
  G_APPLICATION_CLASS (hs_application_parent_class)->startup (application);
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      ADW_COLOR_SCHEME_FORCE_DARK);
  gtk_window_set_default_icon_name (HS_APP_ID);
  hs_supply_accessible_names ();
  hs_choose_widget_renderer (gdk_display_get_default ());
}

static void
activate (GApplication *application)
{
  HsApplication *self = HS_APPLICATION (application);
  GtkWindow *window = gtk_application_get_active_window (GTK_APPLICATION (self));

  gtk_window_present (window != NULL
                          ? window
                          : GTK_WINDOW (hs_window_new (GTK_APPLICATION (self), self->session,
                                                       self->options, self->settings)));
}

static void
finalize (GObject *object)
{
  HsApplication *self = HS_APPLICATION (object);

  hs_session_stop (self->session);
  hs_look_state_stop (self->options->looks);
  if (self->preparing != NULL)
    g_thread_join (self->preparing);
  g_object_unref (self->session);
  g_object_unref (self->options);
  g_object_unref (self->settings);
  G_OBJECT_CLASS (hs_application_parent_class)->finalize (object);
}

static void
hs_application_class_init (HsApplicationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  G_APPLICATION_CLASS (klass)->local_command_line = local_command_line;
  G_APPLICATION_CLASS (klass)->startup = startup;
  G_APPLICATION_CLASS (klass)->activate = activate;
}

static void
hs_application_init (HsApplication *self)
{
  self->settings = hs_settings_new ();
  self->options = hs_view_options_new ();
  self->session = hs_session_new ();
}

GApplication *
hs_application_new (void)
{
  return g_object_new (HS_TYPE_APPLICATION, "application-id", HS_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE, NULL);
}
