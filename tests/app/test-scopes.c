/* The scopes' meter over a real session. Display values are OpenColorIO's own for the default view:
 * 0.18 shows as 91, 1 as 207, and (0.30, 0.10, 0.05) as (167, 35, 32). */

#include "app/disk-guard.h"
#include "app/scopes-meter.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <math.h>

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

#define N_FRAMES 4
#define WIDTH 400
#define HEIGHT 300

typedef struct
{
  HsSession *session;
  HsViewOptions *options;
  HsScopesMeter *meter;
  uint32_t frames_seen; /* a bit for each */
  gboolean check_titles;
} Fixture;

static int32_t frame_number;

/* The left eye is as many stops over grey as the frame's number, less one. */
static float
pixel (const char *channel, int32_t x, int32_t y)
{
  if (g_str_has_prefix (channel, "left."))
    return ldexpf (0.18f, frame_number - 1);
  return channel[0] == 'R' ? 0.30f : channel[0] == 'G' ? 0.10f : 0.05f;
}

/* The mean of a histogram, from 0 to 1 along its scale. */
static double
level (const Fixture *f, size_t side, HsScopeSignal signal)
{
  const HsScopesSide *measured = &hs_scopes_meter_reading (f->meter)->sides[side];
  double sum = 0;

  for (int32_t bin = 0; bin < HS_SCOPE_BINS; bin++)
    sum += (double) bin * *hs_scope_cell (measured->scopes[0], (int32_t) signal, bin, 0);
  return sum / (HS_SCOPE_BINS - 1) / (double) measured->tally.n_pixels;
}

static double
stops (const Fixture *f, size_t side, HsScopeSignal signal)
{
  return 20 * level (f, side, signal) - 10;
}

static void
assert_shows (const Fixture *f, size_t side, HsScopeSignal signal, double code)
{
  g_assert_cmpfloat_with_epsilon (255 * level (f, side, signal), code, 1.2);
}

static void
on_reading (void *data)
{
  Fixture *f = data;
  const HsScopesSide *left = &hs_scopes_meter_reading (f->meter)->sides[0];

  if (!f->check_titles)
    return;

  const int32_t number = (int32_t) lround (stops (f, 0, HS_SCOPE_GREEN)) + 1;
  g_autofree char *title = g_strdup_printf ("Left  Frame %d", number);
  g_assert_cmpstr (left->title, ==, title);
  f->frames_seen |= 1u << (number - 1);
}

static const HsScopesReading *
settle (Fixture *f)
{
  AWAIT (hs_session_shown (f->session)->pictures != NULL && hs_scopes_meter_is_settled (f->meter));
  return hs_scopes_meter_reading (f->meter);
}

static void
open_path (Fixture *f, const char *name)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  g_ptr_array_add (arguments, support_path (name));
  hs_session_open (f->session, arguments);
}

static void
set_up (Fixture *f, const void *unused)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  const HsBox inner = { 100, 100, 199, 149 };

  builder_add_attribute (attributes, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17);
  for (frame_number = 1; frame_number <= N_FRAMES; frame_number++)
    {
      g_autofree char *name = g_strdup_printf ("a.%04d.exr", frame_number);
      g_free (builder_write (name, &(BuilderSpec){ { 0, 0, WIDTH - 1, HEIGHT - 1 },
                                                   &inner,
                                                   "B G R left.B left.G left.R",
                                                   pixel,
                                                   .attributes = attributes }));
    }
  g_free (builder_write ("depth.exr",
                         &(BuilderSpec){ { 0, 0, 9, 9 }, NULL, "Z", pixel, .plain = TRUE }));
  f->session = hs_session_new ();
  f->options = hs_view_options_new ();
  g_object_set (f->options, "scope", HS_SCOPE_HISTOGRAM, NULL);
  f->meter = hs_scopes_meter_new (f->session, f->options, on_reading, f);
  hs_scopes_meter_set_size (f->meter, 380, 560, 13);
  open_path (f, "a.####.exr");
  disk_guard_set (TRUE);
  settle (f);
}

static void
tear_down (Fixture *f, const void *unused)
{
  hs_scopes_meter_free (f->meter);
  g_object_unref (f->options);
  g_object_unref (f->session);
  disk_guard_set (FALSE);
}

static void
test_both_sides (Fixture *f, const void *unused)
{
  const HsScopesReading *reading = settle (f);

  g_assert_cmpuint (reading->n_sides, ==, 2);
  g_assert_cmpuint (reading->sides[1].tally.n_pixels, ==, (uint64_t) WIDTH * HEIGHT);
  g_assert_cmpfloat_with_epsilon (stops (f, 0, HS_SCOPE_LUMINANCE), 0, 0.05);
  g_assert_cmpfloat_with_epsilon (stops (f, 1, HS_SCOPE_RED), log2 (0.30 / 0.18), 0.05);

  g_object_set (f->options, "exposure", 2.0, "channels", HS_CHANNELS_BLUE, NULL);
  g_assert_true (hs_scopes_meter_is_settled (f->meter));

  g_object_set (f->options, "swap-eyes", TRUE, "crop", TRUE, "stereo", HS_STEREO_DIFFERENCE, NULL);
  reading = settle (f);
  g_assert_cmpstr (reading->sides[0].title, ==, "Right  Frame 1");
  g_assert_cmpuint (reading->sides[0].tally.n_pixels, ==, 5000);
  g_assert_cmpfloat_with_epsilon (stops (f, 0, HS_SCOPE_BLUE), log2 (0.05 / 0.18), 0.05);
}

static void
test_display_values (Fixture *f, const void *unused)
{
  g_object_set (f->options, "scope-scale", HS_SCOPE_DISPLAY, "false-color", TRUE, NULL);
  settle (f);
  assert_shows (f, 0, HS_SCOPE_LUMINANCE, 91);
  assert_shows (f, 1, HS_SCOPE_RED, 167);
  assert_shows (f, 1, HS_SCOPE_GREEN, 35);
  assert_shows (f, 1, HS_SCOPE_BLUE, 32);

  g_object_set (f->options, "exposure", -log2 (0.10), "channels", HS_CHANNELS_GREEN, NULL);
  settle (f);
  assert_shows (f, 1, HS_SCOPE_RED, 207);

  /* Read as ACEScct, red's 0.30 is 0.045311. */
  g_object_set (f->options, "input-space", HS_SPACE_ACESCCT, "exposure", log2 (0.18 / 0.045311),
                "channels", HS_CHANNELS_RED, NULL);
  settle (f);
  assert_shows (f, 1, HS_SCOPE_BLUE, 91);

  g_object_set (f->options, "exposure", 16.0, NULL);
  g_assert_cmpuint (settle (f)->sides[0].tally.n_high, ==, (uint64_t) WIDTH * HEIGHT);
}

static void
test_sample_agrees (Fixture *f, const void *unused)
{
  g_object_set (f->options, "scope-scale", HS_SCOPE_DISPLAY, NULL);
  AWAIT (hs_scopes_meter_reading (f->meter)->scale == HS_SCOPE_DISPLAY);
  g_assert_true (hs_scopes_meter_reading (f->meter)->sides[1].tally.sampled);
  assert_shows (f, 0, HS_SCOPE_LUMINANCE, 91);
  assert_shows (f, 1, HS_SCOPE_RED, 167);
  g_assert_false (settle (f)->sides[1].tally.sampled);
}

static void
test_look (Fixture *f, const void *unused)
{
  /* In ACEScct, 0.18 is 0.413588 and 1 is 0.554795 (S-2016-001). */
  const double rise = 0.554795 - 0.413588;
  const HsLookChoice brighter = {
    { .has_cdl = TRUE, .cdl = { { 1, 1, 1 }, { rise, rise, rise }, { 1, 1, 1 }, 1 } }
  };

  hs_look_state_change (f->options->looks, HS_LOOK_PART_CDL, &brighter);
  AWAIT (f->options->look != NULL);
  settle (f);
  g_assert_cmpfloat_with_epsilon (stops (f, 0, HS_SCOPE_LUMINANCE), 0, 0.05);

  /* Playing has the view baked. With no ticks, the frame stays. */
  hs_session_play (f->session, 1);
  g_object_set (f->options, "scope-scale", HS_SCOPE_DISPLAY, NULL);
  AWAIT (hs_scopes_meter_reading (f->meter)->scale == HS_SCOPE_DISPLAY);
  g_assert_true (hs_scopes_meter_reading (f->meter)->sides[0].tally.sampled);
  assert_shows (f, 0, HS_SCOPE_LUMINANCE, 207);

  hs_session_play (f->session, 0);
  settle (f);
  assert_shows (f, 0, HS_SCOPE_LUMINANCE, 207);
  g_object_set (f->options, "use-look", FALSE, NULL);
  settle (f);
  assert_shows (f, 0, HS_SCOPE_LUMINANCE, 91);
}

static void
test_follows_playback (Fixture *f, const void *unused)
{
  f->check_titles = TRUE;
  hs_session_play (f->session, 1);
  while (f->frames_seen != (1u << N_FRAMES) - 1)
    {
      hs_session_tick (f->session, g_get_monotonic_time ());
      if (!g_main_context_iteration (NULL, FALSE))
        g_usleep (2000);
    }
  hs_session_play (f->session, 0);
  hs_session_seek (f->session, 3);
  AWAIT (hs_session_shown (f->session)->number == 3);
  g_assert_cmpstr (settle (f)->sides[0].title, ==, "Left  Frame 3");
}

static void
test_data_has_no_stops (Fixture *f, const void *unused)
{
  open_path (f, "depth.exr");
  AWAIT (hs_scopes_meter_reading (f->meter)->data);

  const HsScopesReading *reading = settle (f);
  g_assert_cmpint (reading->scale, ==, HS_SCOPE_DISPLAY);
  g_assert_cmpuint (reading->n_sides, ==, 1);
  assert_shows (f, 0, HS_SCOPE_LUMINANCE, 0.05 * 255);
}

static void
test_any_size (Fixture *f, const void *unused)
{
  g_object_set (f->options, "scope", HS_SCOPE_CHOICE_ALL, NULL);
  for (int32_t size = 1; size < 2000; size *= 6)
    {
      hs_scopes_meter_set_size (f->meter, size, 1297 - size, 13);

      const HsScopesSide *side = &settle (f)->sides[1];
      for (size_t i = 0; i < HS_N_SCOPE_KINDS; i++)
        {
          const HsScope *scope = side->scopes[i];
          uint64_t total = 0;

          for (int32_t cell = 0; cell < scope->width * scope->height; cell++)
            total += scope->counts[cell];
          g_assert_cmpuint (total, ==, (uint64_t) WIDTH * HEIGHT);
        }
    }
  /* It is freed in the middle of this one. */
  hs_scopes_meter_set_size (f->meter, 500, 500, 13);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*run) (Fixture *f, const void *unused);
  } tests[] = {
    { "/app/scopes/both-sides-as-shot", test_both_sides },
    { "/app/scopes/display-values", test_display_values },
    { "/app/scopes/a-sample-comes-first", test_sample_agrees },
    { "/app/scopes/follow-playback-under-the-right-number", test_follows_playback },
    { "/app/scopes/display-values-follow-the-look", test_look },
    { "/app/scopes/data-has-no-stops", test_data_has_no_stops },
    { "/app/scopes/any-size-holds-every-pixel", test_any_size },
  };

  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
