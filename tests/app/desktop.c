#include "app/desktop.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <signal.h>
#include <sys/prctl.h>

#define PATIENCE (45 * G_TIME_SPAN_SECOND)

static GSubprocess *server;
static Display *display;
static Window focused;

/* A test that fails must not leave its children behind. */
static void
end_with_parent (void *unused)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

static int
ignore_vanished_window (Display *connection, XErrorEvent *event)
{
  return 0;
}

void
desktop_start (int32_t width, int32_t height)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_autofree char *screen = g_strdup_printf ("%dx%dx24", width, height);
  g_autoptr (GError) error = NULL;

  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);
  server = g_subprocess_launcher_spawn (launcher, &error, "Xvfb", "-displayfd", "1", "-screen", "0",
                                        screen, "-nolisten", "tcp", "-noreset", NULL);
  g_assert_no_error (error);

  g_autoptr (GDataInputStream) output =
      g_data_input_stream_new (g_subprocess_get_stdout_pipe (server));
  g_autofree char *number = g_data_input_stream_read_line (output, NULL, NULL, &error);
  g_assert_nonnull (number);

  g_autofree char *name = g_strconcat (":", number, NULL);
  g_setenv ("DISPLAY", name, TRUE);
  display = XOpenDisplay (name);
  g_assert_nonnull (display);
  XSetErrorHandler (ignore_vanished_window);

  /* On a busy machine a key can stay down for long enough to repeat. */
  XAutoRepeatOff (display);
  XSync (display, False);
}

void
desktop_isolate (void)
{
  static const char *const isolation[][2] = {
    { "GDK_BACKEND", "x11" },
    { "GSK_RENDERER", "cairo" },
    { "GDK_DEBUG", "gl-disable" },
    { "GDK_SCALE", "1" },
    { "GTK_A11Y", "none" },
    { "GTK_USE_PORTAL", "0" },
    { "GIO_USE_VFS", "local" },
    { "DBUS_SESSION_BUS_ADDRESS", "disabled:" },
    { "GSETTINGS_BACKEND", "memory" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (isolation); i++)
    g_setenv (isolation[i][0], isolation[i][1], TRUE);
}

void
desktop_stop (void)
{
  XCloseDisplay (display);
  g_subprocess_send_signal (server, SIGTERM);
  g_subprocess_wait (server, NULL, NULL);
  g_clear_object (&server);
}

void
desktop_press (const char *key)
{
  const KeyCode code = XKeysymToKeycode (display, XStringToKeysym (key));

  XTestFakeKeyEvent (display, code, True, 0);
  XTestFakeKeyEvent (display, code, False, 0);
  XFlush (display);
}

GSubprocess *
desktop_launch (const char *const *argv, const char *const *environment)
{
  /* Mesa and fontconfig keep memory to the end, so a window cannot be checked for leaks. */
  static const char *const isolation[] = { "GDK_BACKEND=x11",
                                           "GTK_A11Y=none",
                                           "GSETTINGS_BACKEND=memory",
                                           "GIO_USE_VFS=local",
                                           "GTK_USE_PORTAL=0",
                                           "DBUS_SESSION_BUS_ADDRESS=disabled:",
                                           "XDG_DATA_DIRS=/usr/local/share:/usr/share",
                                           "G_DEBUG=fatal-criticals",
                                           "ASAN_OPTIONS=detect_leaks=0",
                                           "GDK_SCALE=1",
                                           NULL };
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  const char *const *lists[] = { isolation, environment };
  g_autoptr (GError) error = NULL;

  g_subprocess_launcher_setenv (launcher, "HOME", g_get_home_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_CACHE_HOME", g_get_user_cache_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_CONFIG_HOME", g_get_user_config_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_DATA_HOME", g_get_user_data_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_STATE_HOME", g_get_user_state_dir (), TRUE);
  g_subprocess_launcher_unsetenv (launcher, "XDG_RUNTIME_DIR");
  g_assert_no_errno (g_mkdir_with_parents (g_get_user_data_dir (), 0755));
  for (size_t i = 0; i < G_N_ELEMENTS (lists); i++)
    for (const char *const *setting = lists[i]; setting != NULL && *setting != NULL; setting++)
      {
        g_auto (GStrv) halves = g_strsplit (*setting, "=", 2);
        g_subprocess_launcher_setenv (launcher, halves[0], halves[1], TRUE);
      }
  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);

  GSubprocess *program = g_subprocess_launcher_spawnv (launcher, argv, &error);
  g_assert_no_error (error);
  return program;
}

static char *
save_screenshot (void)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  g_autoptr (GString) image = g_string_new (NULL);
  char *path = g_test_build_filename (G_TEST_BUILT, "failure.ppm", NULL);

  g_string_printf (image, "P6 %d %d 255\n", screen->width, screen->height);
  for (int32_t i = 0; i < screen->width * screen->height * 3; i++)
    g_string_append_c (image, (char) (screen->pixels[i / 3] >> (16 - i % 3 * 8)));
  g_file_set_contents (path, image->str, (gssize) image->len, NULL);
  return path;
}

void
desktop_keep_waiting (int64_t since, const char *what)
{
  if (g_get_monotonic_time () - since > PATIENCE)
    {
      g_autofree char *path = save_screenshot ();
      g_error ("waited in vain for %s; the screen is in %s", what, path);
    }
  g_usleep (20000);
}

static gboolean
has_title (Window window, const char *title)
{
  XTextProperty name = { 0 };
  const gboolean same =
      XGetTextProperty (display, window, &name, XInternAtom (display, "_NET_WM_NAME", False))
      && g_strcmp0 ((const char *) name.value, title) == 0;

  XFree (name.value);
  return same;
}

/* With a NULL @title, a dialog of the focused window. */
static Window
find_window (const char *title)
{
  Window root, parent, owner, *children = NULL, found = None;
  unsigned count = 0;

  XQueryTree (display, DefaultRootWindow (display), &root, &parent, &children, &count);
  for (unsigned i = 0; i < count; i++)
    {
      XWindowAttributes attributes;
      if (XGetWindowAttributes (display, children[i], &attributes)
          && attributes.map_state == IsViewable && !attributes.override_redirect
          && (title != NULL
                  ? has_title (children[i], title)
                  : XGetTransientForHint (display, children[i], &owner) && owner == focused))
        found = children[i];
    }
  XFree (children);
  return found;
}

gboolean
desktop_has_window (const char *title)
{
  return find_window (title) != None;
}

void
desktop_await_window (const char *title)
{
  Window window;

  for (const int64_t since = g_get_monotonic_time (); (window = find_window (title)) == None;)
    desktop_keep_waiting (since, title != NULL ? title : "a dialog");
  focused = window;
  XSetInputFocus (display, window, RevertToParent, CurrentTime);
  XSync (display, False);
}

void
desktop_await_dialog (void)
{
  desktop_await_window (NULL);
}

static gboolean
has_popup (void)
{
  Window root, parent, *children = NULL;
  unsigned count = 0;
  gboolean found = FALSE;

  XQueryTree (display, DefaultRootWindow (display), &root, &parent, &children, &count);
  for (unsigned i = 0; i < count; i++)
    {
      XWindowAttributes attributes;
      found |= XGetWindowAttributes (display, children[i], &attributes)
               && attributes.map_state == IsViewable && attributes.override_redirect
               && attributes.class == InputOutput;
    }
  XFree (children);
  return found;
}

void
desktop_close_popup (void)
{
  desktop_press ("Escape");
  for (const int64_t since = g_get_monotonic_time (); has_popup ();)
    desktop_keep_waiting (since, "the popup to close");
}

void
desktop_do (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *words = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *line = g_strconcat ("xdotool ", words, NULL);
  g_auto (GStrv) argv = g_strsplit (line, " ", -1);
  g_autoptr (SupportRun) run = support_run_argv ((const char *const *) argv);
  g_assert_cmpint (run->status, ==, 0);
}

void
desktop_type (const char *text)
{
  g_autoptr (SupportRun) run = support_run ("xdotool", "type", "--", text, NULL);
  g_assert_cmpint (run->status, ==, 0);
}

void
desktop_await_exit (GSubprocess *program)
{
  for (const int64_t since = g_get_monotonic_time ();
       g_subprocess_get_identifier (program) != NULL;)
    desktop_keep_waiting (since, "the program to end");
  g_assert_true (g_subprocess_wait_check (program, NULL, NULL));
}

Screenshot *
desktop_look (void)
{
  Screenshot *self = g_new (Screenshot, 1);

  self->width = DisplayWidth (display, 0);
  self->height = DisplayHeight (display, 0);
  self->pixels = g_new0 (uint32_t, (size_t) self->width * self->height);

  XImage *image = XGetImage (display, DefaultRootWindow (display), 0, 0, self->width, self->height,
                             AllPlanes, ZPixmap);
  for (int32_t y = 0; y < self->height; y++)
    for (int32_t x = 0; x < self->width; x++)
      self->pixels[y * self->width + x] = XGetPixel (image, x, y) & 0xffffff;
  XDestroyImage (image);
  return self;
}

uint32_t
desktop_look_at (int32_t x, int32_t y)
{
  XImage *image = XGetImage (display, DefaultRootWindow (display), x, y, 1, 1, AllPlanes, ZPixmap);
  const uint32_t pixel = XGetPixel (image, 0, 0) & 0xffffff;

  XDestroyImage (image);
  return pixel;
}

void
screenshot_free (Screenshot *self)
{
  g_free (self->pixels);
  g_free (self);
}

int32_t
color_distance (uint32_t a, uint32_t b)
{
  int32_t distance = 0;

  for (int32_t shift = 0; shift < 24; shift += 8)
    distance = MAX (distance, ABS ((int32_t) (a >> shift & 255) - (int32_t) (b >> shift & 255)));
  return distance;
}
