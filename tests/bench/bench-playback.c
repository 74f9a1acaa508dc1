/* Plays clips in the real window, and counts the pictures by watching one pixel of the X server. */

#include "app/desktop.h"
#include "arriraw/ari-builder.h"
#include "bench/peer.h"
#include "bench/timing.h"
#include "mxf/mxf-builder.h"

#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <unistd.h>

enum
{
  /* Beside the inspector and between the bars, these leave 1280 × 720 for the picture. */
  WINDOW_WIDTH = 1690,
  WINDOW_HEIGHT = 934,
  PATCH_X = 645,
  PATCH_Y = 462,
  SOURCES = 16, /* distinct files, to which a clip's frames are links */
  POLL_MICROSECONDS = 3000,
  SECONDS = 10,
  MXF_SECONDS = 2,
};

typedef struct
{
  const char *codec;
  int32_t width;
  int32_t height;
  int32_t rate;
  float left_gain; /* of the left eye over the right; 0 for a clip that is not stereo */
} Footage;

static const Footage *footage;
static int32_t source;
static const char *stereo_mode = "left";
static const char *more_settings = "";

/* Slopes under 2 % of grain, around a grey patch that differs from frame to frame. A flat
 * patch would be striped as clipped. */
static float
right_pixel (const char *channel, int32_t x, int32_t y)
{
  uint32_t dice = (uint32_t) (x + y * 4099 + channel[0] * 9000011 + source * 77777) * 2654435761U;

  if (ABS (x - footage->width / 2) < footage->width / 32
      && ABS (y - footage->height / 2) < footage->height / 16)
    return 0.03f * exp2f (0.4f * (float) source) * (1 + 0.001f * (float) (x % 12));
  dice = (dice ^ dice >> 15) * 2246822519U;
  dice ^= dice >> 13;
  return (0.02f
          + (float) (channel[0] == 'R'   ? x
                     : channel[0] == 'G' ? y
                                         : x + y)
                / (float) footage->width)
         * (1
            + ((float) ((dice & 255) + (dice >> 8 & 255) + (dice >> 16 & 255) + (dice >> 24)) - 510)
                  * 0.02f / 147.8f);
}

static float
pixel (const char *channel, int32_t x, int32_t y)
{
  return g_str_has_prefix (channel, "left.")
             ? footage->left_gain * right_pixel (channel + strlen ("left."), x, y)
             : right_pixel (channel, x, y);
}

static gboolean
is_raw (void)
{
  return strcmp (footage->codec, "arriraw") == 0;
}

static gboolean
is_mxf (void)
{
  return strcmp (footage->codec, "mxf") == 0;
}

static const char *
extension (void)
{
  return is_raw () ? "ari" : "exr";
}

static char *
source_path (int32_t index)
{
  g_autofree char *name = g_strdup_printf ("source-%d.%s", index % SOURCES, extension ());
  return support_path (name);
}

static uint32_t
photosite (const void *data, int32_t x, int32_t y, int32_t colour)
{
  const double counts_at_ei_800 = 65535 / (0.18 * 200);
  return ari_encode (256
                     + right_pixel (&"RGB"[colour], x, y) * counts_at_ei_800 / ari_gains[colour]);
}

static void
write_raw_source (const char *path)
{
  g_autoptr (GByteArray) file =
      ari_build (&(AriSpec){ footage->width, footage->height, photosite });
  g_assert_true (g_file_set_contents (path, (const char *) file->data, file->len, NULL));
}

static void
write_sources (const Footage *wanted)
{
  footage = wanted;
  for (source = 0; source < SOURCES; source++)
    {
      g_autoptr (GByteArray) attributes = g_byte_array_new ();
      g_autofree char *path = source_path (source);

      if (is_raw ())
        {
          write_raw_source (path);
          continue;
        }
      builder_add_attribute (attributes, "timeCode", "timecode",
                             (const int32_t[]){ source / 10 << 4 | source % 10, 0 }, 8);
      builder_add_attribute (attributes, "focus", "float", &(float){ 1 + (float) source }, 4);

      g_autofree char *plain = builder_write (
          "plain.exr",
          &(BuilderSpec){ { 0, 0, footage->width - 1, footage->height - 1 },
                          .channels = footage->left_gain > 0 ? "B G R left.B left.G left.R" : NULL,
                          .pixel = pixel,
                          .attributes = attributes });
      g_autoptr (SupportRun) run =
          strcmp (footage->codec, "none") != 0 && !is_mxf ()
              ? support_run ("oiiotool", plain, "--compression", footage->codec, "-o", path, NULL)
              : NULL;
      g_assert_cmpint (run != NULL ? run->status : g_rename (plain, path), ==, 0);
    }
  sync ();
}

/* Returns the first frame's path. */
static char *
link_clip (const char *name, int32_t length)
{
  g_autofree char *folder = support_path (name);

  g_assert_no_errno (g_mkdir (folder, 0755));
  for (int32_t i = 0; i < length; i++)
    {
      g_autofree char *from = source_path (i);
      g_autofree char *to = g_strdup_printf ("%s/a.%06d.%s", folder, i, extension ());
      g_assert_no_errno (link (from, to));
    }
  return g_strdup_printf ("%s/a.000000.%s", folder, extension ());
}

static GByteArray *
read_source (uint32_t number, const MxfSpec *spec)
{
  g_autofree char *path = source_path ((int32_t) number);
  return g_bytes_unref_to_array (support_read (path));
}

static char *
wrap_clip (int32_t length)
{
  const BuilderSpec picture = { { 0, 0, footage->width - 1, footage->height - 1 } };
  char *path = mxf_builder_write ("a.mxf", &(MxfSpec){ (uint32_t) length, read_source, &picture });

  sync ();
  return path;
}

/* From the left eye's patch, clear of the handle of a wipe. */
static uint32_t
look_beside (int32_t distance)
{
  const int32_t x = strcmp (stereo_mode, "side-by-side") == 0 ? PATCH_X / 2
                    : strcmp (stereo_mode, "wipe") == 0       ? PATCH_X - 24
                                                              : PATCH_X;

  return desktop_look_at (x + distance,
                          strcmp (stereo_mode, "top-bottom") == 0 ? PATCH_Y - 180 : PATCH_Y);
}

static uint32_t
look (void)
{
  g_usleep (POLL_MICROSECONDS);
  return look_beside (0);
}

/* Each frame's grey is well apart from the last. FALSE if nothing changes for three seconds. */
static gboolean
await_change (uint32_t *color)
{
  for (const int64_t since = g_get_monotonic_time ();
       g_get_monotonic_time () - since < 3 * G_TIME_SPAN_SECOND;)
    {
      const uint32_t now = look ();
      if (color_distance (now, *color) > 4)
        {
          *color = now;
          return TRUE;
        }
    }
  return FALSE;
}

/* Waits for the first picture, whose patch of 0.03 shows as a dark grey inside a bright picture. */
static GSubprocess *
launch (const char *path, int32_t rate, gboolean keep_time, int32_t megabytes)
{
  g_autofree char *folder =
      g_build_filename (g_get_user_config_dir (), "glib-2.0", "settings", NULL);
  g_autofree char *file = g_build_filename (folder, "keyfile", NULL);
  g_autofree char *settings = g_strdup_printf (
      "[io/github/halfstop/Halfstop]\nwindow-width=%d\nwindow-height=%d\n"
      "loop=false\nkeep-time=%s\ncache-megabytes=uint32 %d\n%s",
      WINDOW_WIDTH, WINDOW_HEIGHT, keep_time ? "true" : "false", megabytes, more_settings);
  g_autofree char *rate_flag = g_strdup_printf ("--fps=%d", rate);
  g_autofree char *stereo_flag = g_strconcat ("--stereo=", stereo_mode, NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_assert_true (g_file_set_contents (file, settings, -1, NULL));

  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, rate_flag, stereo_flag, path, NULL },
                      (const char *const[]){ "GSETTINGS_BACKEND=keyfile", NULL });
  for (const int64_t since = g_get_monotonic_time ();
       color_distance (look (), look_beside (200)) < 100;)
    g_assert_cmpint (g_get_monotonic_time () - since, <, 60 * G_TIME_SPAN_SECOND);
  return program;
}

static void
end (GSubprocess *program)
{
  g_subprocess_send_signal (program, SIGTERM);
  g_subprocess_wait (program, NULL, NULL);
  g_object_unref (program);
  while (look () != 0)
    continue;
}

/* The look tints the grey patch, and the scopes bring their dark paper to the inspector. */
static void
assert_look_and_scopes (void)
{
  const uint32_t patch = look ();
  gboolean paper = FALSE;

  g_assert_cmpint (color_distance (patch >> 16, patch & 0xff), >, 1);
  for (int32_t y = 150; y < 250; y++)
    paper = paper || desktop_look_at (WINDOW_WIDTH - 100, y) == 0x0f0f0f;
  g_assert_true (paper);
}

static uint32_t
start_playing (void)
{
  desktop_await_window (is_mxf () ? "a.mxf, frame 0" : is_raw () ? "a.000000.ari" : "a.000000.exr");
  g_usleep (G_USEC_PER_SEC);
  if (strstr (more_settings, "show-scopes") != NULL)
    assert_look_and_scopes ();

  const uint32_t color = look ();
  desktop_press ("space");
  return color;
}

/* Returns pictures a second, and leaves the count of those never seen in @dropped. */
static double
play (const char *path, int32_t length, int32_t rate, gboolean keep_time, int32_t *dropped)
{
  const int32_t ten_frames = (int32_t) ((int64_t) footage->width * footage->height
                                        * (footage->left_gain > 0 ? 16 : 8) * 10 / 1000000);
  GSubprocess *program = launch (path, rate, keep_time, ten_frames);
  uint32_t color = start_playing ();
  int64_t first = 0, last = 0;
  int32_t seen = 1;

  for (; seen < length && await_change (&color); seen++)
    {
      last = g_get_monotonic_time ();
      first = seen == 1 ? last : first;
    }
  end (program);
  *dropped = length - seen;
  return (seen - 2) * 1e6 / (double) (last - first);
}

static void
read_with_openexr (void *planes)
{
  g_autofree char *path = source_path (source++);
  peer_read (path, planes);
}

static void
bench_rate (const void *data)
{
  write_sources (data);

  /* An MXF cannot be made of links, and has to fit in the page cache as they do. */
  const int32_t length = footage->rate * (is_mxf () ? MXF_SECONDS : SECONDS);
  g_autofree char *path = is_mxf () ? wrap_clip (length) : link_clip ("clip", length);
  g_autofree void *planes = g_malloc ((size_t) footage->width * (size_t) footage->height * 6);
  Contender peer = { read_with_openexr, planes };
  int32_t dropped, unseen;
  const double rate = play (path, length, footage->rate, TRUE, &dropped);
  const double fastest = play (path, length, 1000, FALSE, &unseen);

  peer_set_threads ((int32_t) g_get_num_processors ());
  timing_race (&peer, 1, SOURCES);
  g_test_message ("%dx%d %s at %d fps: %.2f fps on screen, %d of %d dropped; at most %.1f fps, "
                  "%.2f times the rate at which OpenEXR only reads them (%.1f)",
                  footage->width, footage->height, footage->codec, footage->rate, rate, dropped,
                  length, fastest, fastest * peer.milliseconds / 1000, 1000 / peer.milliseconds);
}

static void
develop_with_libraw (void *data)
{
  g_autofree char *path = source_path (0);
  g_autoptr (SupportRun) run = support_run ("dcraw_emu", "-q", "3", "-4", path, NULL);

  g_assert_cmpint (run->status, ==, 0);
}

static void
bench_raw (const void *data)
{
  write_sources (data);

  const int32_t length = footage->rate * SECONDS;
  g_autofree char *path = link_clip ("clip", length);
  Contender peer = { develop_with_libraw };
  int32_t dropped, unseen;
  const double rate = play (path, length, footage->rate, TRUE, &dropped);
  const double fastest = play (path, length, 1000, FALSE, &unseen);

  timing_race (&peer, 1, 4);
  g_test_message (
      "%dx%d ARRIRAW at %d fps: %.2f fps on screen, %d of %d dropped; at most %.1f fps, "
      "%.1f times the rate at which LibRaw develops them (%.1f)",
      footage->width, footage->height, footage->rate, rate, dropped, length, fastest,
      fastest * peer.milliseconds / 1000, 1000 / peer.milliseconds);
}

/* The peer is the left eye alone, from the same files. */
static void
bench_stereo (const void *data)
{
  static const char *const modes[] = {
    "left",          "right",           "side-by-side", "top-bottom",   "anaglyph",
    "anaglyph-grey", "anaglyph-dubois", "interlaced",   "checkerboard", "wipe",
    "blend",         "flicker",         "difference"
  };
  Footage unlike = *(const Footage *) data;
  const int32_t length = unlike.rate * SECONDS / 2;
  double one_eye = 0;

  write_sources (data);

  g_autofree char *path = link_clip ("clip", length);
  for (size_t i = 0; i < G_N_ELEMENTS (modes); i++)
    {
      int32_t dropped, unseen;

      /* Like eyes keep a flicker from counting as frames, but their difference never changes. */
      stereo_mode = modes[i];
      if (strcmp (stereo_mode, "difference") == 0)
        {
          unlike.left_gain = 1.5f;
          write_sources (&unlike);
          g_free (path);
          path = link_clip ("unlike", length);
        }

      const double rate = play (path, length, footage->rate, TRUE, &dropped);
      const double fastest = play (path, length, 1000, FALSE, &unseen);
      one_eye = i == 0 ? fastest : one_eye;
      g_test_message ("%dx%d stereo, %s, at %d fps: %.2f fps on screen, %d of %d dropped; at most "
                      "%.1f fps, %.2f times the left eye's",
                      footage->width, footage->height, stereo_mode, footage->rate, rate, dropped,
                      length, fastest, fastest / one_eye);
    }
  stereo_mode = modes[0];
  footage = data;
}

/* A look in ACEScct, of the usual size: each channel leans on the others. */
static char *
write_cube (void)
{
  const int32_t side = 33;
  g_autoptr (GString) text = g_string_new ("LUT_3D_SIZE 33\n");

  for (int32_t i = 0; i < side * side * side; i++)
    {
      const int32_t node[] = { i % side, i / side % side, i / side / side };

      for (size_t c = 0; c < 3; c++)
        g_string_append_printf (
            text, "%de-4%c", (94 * node[c] + 2 * (node[0] + node[1] + node[2])) * 100 / (side - 1),
            c < 2 ? ' ' : '\n');
    }
  return support_write ("look.cube", text->str, text->len);
}

/* The peer is the same clip with neither look nor scope. */
static void
bench_look (const void *data)
{
  static const char *const scopes[][2] = { { "waveform", "stops" },
                                           { "waveform", "display" },
                                           { "all", "display" } };

  write_sources (data);

  const int32_t length = footage->rate * SECONDS;
  g_autofree char *path = link_clip ("clip", length);
  g_autofree char *cube = write_cube ();
  int32_t dropped, unseen;
  const double plain = play (path, length, 1000, FALSE, &unseen);

  for (size_t i = 0; i < G_N_ELEMENTS (scopes); i++)
    {
      g_autofree char *settings = g_strdup_printf (
          "cdl=((1.04, 1.0, 0.97), (0.01, 0.005, 0.0), (1.0, 1.02, 1.04), 0.9)\nlut-file=b'%s'\n"
          "show-scopes=true\nscope='%s'\nscope-scale='%s'\n",
          cube, scopes[i][0], scopes[i][1]);

      more_settings = settings;
      const double rate = play (path, length, footage->rate, TRUE, &dropped);
      const double fastest = play (path, length, 1000, FALSE, &unseen);
      more_settings = "";
      g_test_message (
          "%dx%d with a CDL, a LUT and the scope “%s” (%s) at %d fps: %.2f fps on "
          "screen, %d of %d dropped; at most %.1f fps, %.2f times the rate without them",
          footage->width, footage->height, scopes[i][0], scopes[i][1], footage->rate, rate, dropped,
          length, fastest, fastest / plain);
    }
}

/* The peer is the same clip without marks. */
static void
bench_marks (const void *data)
{
  write_sources (data);

  const int32_t length = footage->rate * SECONDS;
  g_autofree char *path = link_clip ("clip", length);
  int32_t dropped, unseen;
  const double plain = play (path, length, 1000, FALSE, &unseen);

  more_settings = "clipping=true\npeaking=true\nfaults=true\n";

  const double rate = play (path, length, footage->rate, TRUE, &dropped);
  const double fastest = play (path, length, 1000, FALSE, &unseen);
  more_settings = "";
  g_test_message ("%dx%d with clipping, peaking and faults marked at %d fps: %.2f fps on screen, "
                  "%d of %d dropped; at most %.1f fps, %.2f times the rate without them",
                  footage->width, footage->height, footage->rate, rate, dropped, length, fastest,
                  fastest / plain);
}

static void
bench_step (const void *data)
{
  double milliseconds[SOURCES - 1];

  write_sources (data);

  g_autofree char *path = link_clip ("clip", SOURCES);
  GSubprocess *program = launch (path, 24, TRUE, 0);
  desktop_await_window ("a.000000.exr");
  g_usleep (3 * G_TIME_SPAN_SECOND);
  for (size_t i = 0; i < G_N_ELEMENTS (milliseconds); i++, g_usleep (400000))
    {
      uint32_t color = look ();
      const int64_t start = g_get_monotonic_time ();

      desktop_press ("Right");
      g_assert_true (await_change (&color));
      milliseconds[i] = (double) (g_get_monotonic_time () - start) / 1000;
    }
  end (program);

  const double median = timing_median (milliseconds, G_N_ELEMENTS (milliseconds));
  g_test_message (
      "a step to a cached %dx%d frame: %.1f ms from key to screen, %.2f refreshes at 60 Hz",
      footage->width, footage->height, median, median * 60 / 1000);
}

static double
time_to_picture (const char *path)
{
  double milliseconds[7];

  for (size_t i = 0; i < G_N_ELEMENTS (milliseconds); i++)
    {
      const int64_t start = g_get_monotonic_time ();
      GSubprocess *program = launch (path, 24, TRUE, 0);

      milliseconds[i] = (double) (g_get_monotonic_time () - start) / 1000;
      end (program);
    }
  return timing_median (milliseconds, G_N_ELEMENTS (milliseconds));
}

static void
bench_large_folder (const void *data)
{
  write_sources (data);

  g_autofree char *lone = link_clip ("lone", 1);
  g_autofree char *first = link_clip ("many", 50000);
  g_autofree char *folder = g_path_get_dirname (first);
  const double alone = time_to_picture (lone), among_many = time_to_picture (folder);
  g_test_message (
      "first picture of a folder of 50,000 frames: %.0f ms; %.2f times a single frame's (%.0f ms)",
      among_many, among_many / alone, alone);
}

static double
resident_megabytes (GSubprocess *program)
{
  g_autofree char *path =
      g_strdup_printf ("/proc/%s/status", g_subprocess_get_identifier (program));
  g_autofree char *status = NULL;

  g_assert_true (g_file_get_contents (path, &status, NULL, NULL));
  return g_ascii_strtod (strstr (status, "VmRSS:") + strlen ("VmRSS:"), NULL) * 1024 / 1e6;
}

static void
bench_memory (const void *data)
{
  double after_500 = 0;

  write_sources (data);

  g_autofree char *path = link_clip ("clip", 5200);
  GSubprocess *program = launch (path, 60, FALSE, 500);
  uint32_t color = start_playing ();
  for (int32_t seen = 0; seen < 5000; seen++)
    {
      g_assert_true (await_change (&color));
      after_500 = seen == 500 ? resident_megabytes (program) : after_500;
    }

  const double after_5000 = resident_megabytes (program);
  end (program);
  g_test_message ("resident memory with a cache of 500 MB: %.1f MB after 5,000 frames; %.3f times "
                  "that after 500 (%.1f MB)",
                  after_5000, after_5000 / after_500, after_500);
}

int
main (int argc, char **argv)
{
  static const Footage large = { "none", 4096, 2160, 24 }, fast = { "none", 2048, 1080, 48 },
                       zip = { "zip", 2048, 1080, 24 }, piz = { "piz", 2048, 1080, 24 },
                       stereo = { "none", 2048, 1080, 24, 1 }, raw = { "arriraw", 2880, 1620, 24 },
                       wrapped = { "mxf", 4096, 2160, 24 }, graded = { "none", 2048, 1080, 24 };

  support_init (&argc, &argv);
  g_test_add_data_func ("/bench/playback/4k", &large, bench_rate);
  g_test_add_data_func ("/bench/playback/mxf", &wrapped, bench_rate);
  g_test_add_data_func ("/bench/playback/2k", &fast, bench_rate);
  g_test_add_data_func ("/bench/playback/zip", &zip, bench_rate);
  g_test_add_data_func ("/bench/playback/piz", &piz, bench_rate);
  g_test_add_data_func ("/bench/playback/arriraw", &raw, bench_raw);
  g_test_add_data_func ("/bench/playback/stereo", &stereo, bench_stereo);
  g_test_add_data_func ("/bench/playback/look", &graded, bench_look);
  g_test_add_data_func ("/bench/playback/marks", &graded, bench_marks);
  g_test_add_data_func ("/bench/playback/step", &large, bench_step);
  g_test_add_data_func ("/bench/playback/large-folder", &fast, bench_large_folder);
  g_test_add_data_func ("/bench/playback/memory", &piz, bench_memory);

  desktop_start (WINDOW_WIDTH, WINDOW_HEIGHT);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
