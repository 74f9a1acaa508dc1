#include "clip/pacer.h"
#include "clip/plan.h"
#include "support/support.h"

#define SECOND ((int64_t) G_USEC_PER_SEC)

/* @ranges are pairs of first and last, ended by 0. */
static HsClip *
clip_of (const int32_t *ranges)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (; ranges[0] != 0; ranges += 2)
    for (int32_t number = ranges[0]; number <= ranges[1]; number++)
      g_ptr_array_add (paths, g_strdup_printf ("/clip/a.%06d.exr", number));
  return hs_clip_new_for_frames (paths);
}

typedef struct
{
  int64_t now;
  int64_t stall_from; /* the disk gives nothing between these times */
  int64_t stall_until;
} Disk;

static gboolean
is_ready (int64_t number, void *data)
{
  const Disk *disk = data;
  return disk->now < disk->stall_from || disk->now >= disk->stall_until;
}

/* Plays from frame 1 on a screen of 60 refreshes a second. */
static HsPacer
play (HsRational rate, gboolean keep_time, Disk disk, int64_t duration)
{
  g_autoptr (HsClip) clip = clip_of ((const int32_t[]){ 1, 90000, 0 });
  const HsPace pace = { clip, { 1, 90000, 1 }, rate, keep_time, is_ready, &disk };
  HsPacer pacer = hs_pacer_new (1, 0);

  for (int64_t refresh = 0; (disk.now = refresh * SECOND / 60) < duration; refresh++)
    g_assert_cmpint (hs_pacer_tick (&pacer, &pace, disk.now), !=, HS_PACER_END);
  return pacer;
}

static void
test_rational_rate (void)
{
  /* 1001 seconds hold exactly 24000 frames. */
  const HsRational rate = { 24000, 1001 };
  const HsPacer pacer = play (rate, TRUE, (Disk){ 0 }, 1001 * SECOND);

  g_assert_cmpuint (pacer.n_shown, ==, 24000);
  g_assert_cmpuint (pacer.dropped, ==, 0);
  g_assert_cmpfloat_with_epsilon (hs_pacer_achieved (&pacer, rate, 1001 * SECOND), 23.976, 0.2);
}

static void
test_stall (void)
{
  const HsRational rate = { 25, 1 };
  const Disk disk = { 0, SECOND, 3 * SECOND };
  const HsPacer on_time = play (rate, TRUE, disk, 10 * SECOND);
  const HsPacer every_frame = play (rate, FALSE, disk, 10 * SECOND);
  const HsPacer stalled = play (rate, TRUE, disk, 2 * SECOND);
  const HsPacer hiccup = play (rate, TRUE, (Disk){ 0, SECOND, SECOND + 70000 }, 10 * SECOND);

  g_assert_cmpint (on_time.number, ==, 251);
  g_assert_cmpuint (on_time.n_shown + on_time.dropped, ==, 250);
  g_assert_cmpuint (on_time.dropped, ==, 48); /* two seconds' worth, less those under 0.1 s late */
  g_assert_cmpuint (every_frame.dropped, ==, 0);
  g_assert_cmpint (every_frame.number - 1, ==, (int64_t) every_frame.n_shown);
  g_assert_cmpfloat_with_epsilon ((double) every_frame.n_shown, 200, 3.5);
  g_assert_cmpfloat_with_epsilon (hs_pacer_achieved (&stalled, rate, 2 * SECOND), 12.5, 0.6);
  g_assert_cmpint (stalled.load_from, >=, 49);
  g_assert_cmpuint (hiccup.n_shown, ==, 250);
}

/* A header may state any rate, and each frame that is passed over costs the main thread time. */
static void
test_absurd_rate (void)
{
  const HsPacer pacer = play ((HsRational){ G_MAXINT32, 1 }, TRUE, (Disk){ 0 }, 10 * SECOND);

  g_assert_cmpfloat_with_epsilon ((double) pacer.number, 10000, 150);
}

static void
test_faster_than_the_screen (void)
{
  const HsRational rate = { 120, 1 };
  const HsPacer pacer = play (rate, TRUE, (Disk){ 0 }, 10 * SECOND);

  g_assert_cmpuint (pacer.n_shown, ==, 600);
  g_assert_cmpfloat_with_epsilon ((double) pacer.dropped, 600, 15);
  g_assert_cmpfloat_with_epsilon (hs_pacer_achieved (&pacer, rate, 10 * SECOND), 60, 0.1);
}

static void
test_gaps (void)
{
  g_autoptr (HsClip) clip = clip_of ((const int32_t[]){ 1, 2, 900000, 900001, 0 });
  const HsCourse forwards = { 1, 900001, 1 }, backwards = { 1, 900001, -1 };
  int64_t number = 1;
  int32_t steps = 0;

  while (hs_course_advance (&forwards, clip, &number))
    steps++;
  g_assert_cmpint (steps, ==, 3 + HS_LONGEST_HOLD);
  while (hs_course_advance (&backwards, clip, &number))
    steps--;
  g_assert_cmpint (steps, ==, 0);

  g_assert_cmpint (hs_clip_step (clip, 2, 1), ==, 3);
  g_assert_cmpint (hs_clip_step (clip, 3, 1), ==, 900000);
  g_assert_cmpint (hs_clip_step (clip, 900000, -1), ==, 899999);
  g_assert_cmpint (hs_clip_step (clip, 899999, -1), ==, 2);
  g_assert_cmpint (hs_clip_step (clip, 2, G_MAXINT32), ==, 900001);
}

static void
assert_plan (HsAim aim, size_t capacity, const char *expected)
{
  g_autoptr (HsClip) clip = clip_of ((const int32_t[]){ 1, 6, 9, 12, 0 });
  g_autoptr (GArray) plan = hs_plan_new (clip, &aim, capacity);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < plan->len; i++)
    g_string_append_printf (text, "%d ", (int) g_array_index (plan, int64_t, i));
  g_assert_cmpstr (g_strchomp (text->str), ==, expected);
}

static void
test_plan (void)
{
  assert_plan ((HsAim){ { 1, 12, 1 }, 5, 5, TRUE, TRUE }, 99, "5 6 9 10 11 12");
  assert_plan ((HsAim){ { 4, 10, 1, TRUE }, 6, 6, TRUE, TRUE }, 99, "6 9 10 4 5");
  assert_plan ((HsAim){ { 1, 12, -2 }, 12, 10, TRUE, TRUE }, 4, "10 9 6 4");
  assert_plan ((HsAim){ { 1, 12, 1 }, 3, 3, FALSE, TRUE }, 5, "3 4 2 5 6");
  assert_plan ((HsAim){ { 1, 12, 1 }, 7, 7, FALSE, FALSE }, 5, "6");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/pacer/keeps-a-rational-rate", test_rational_rate);
  g_test_add_func ("/clip/pacer/drops-or-waits-in-a-stall", test_stall);
  g_test_add_func ("/clip/pacer/counts-what-the-screen-cannot-show", test_faster_than_the_screen);
  g_test_add_func ("/clip/pacer/runs-at-most-1000-frames-a-second", test_absurd_rate);
  g_test_add_func ("/clip/course/crosses-gaps", test_gaps);
  g_test_add_func ("/clip/plan/reads-in-the-order-of-play", test_plan);
  return g_test_run ();
}
