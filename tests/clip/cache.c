#include "clip/cache.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <stdatomic.h>

enum
{
  LENGTH = 24,
  FIRST_WIDTH = 200
};

static void
on_changed (void *unused)
{
}

static void
write_frame (int32_t number, int32_t x_max)
{
  g_autofree char *name = g_strdup_printf ("a.%02d.exr", number);
  g_free (builder_write (name, &(BuilderSpec){ { 0, 0, x_max, 99 } }));
}

/* Each frame is a pixel wider than the last. */
static HsClip *
write_clip (void)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (int32_t number = 0; number < LENGTH; number++)
    {
      g_autofree char *name = g_strdup_printf ("a.%02d.exr", number);
      write_frame (number, FIRST_WIDTH + number);
      g_ptr_array_add (paths, support_path (name));
    }
  return hs_clip_new_for_frames (paths);
}

static void
aim (HsCache *cache, int64_t number, gboolean seek)
{
  hs_cache_aim (cache, (HsAim){ { 0, LENGTH - 1, 1, TRUE }, number, number, TRUE, TRUE }, seek);
}

static HsLoaded *
await_frame (HsCache *cache, int64_t number)
{
  HsLoaded *loaded;

  while ((loaded = hs_cache_get (cache, number)) == NULL)
    g_main_context_iteration (NULL, TRUE);
  return loaded;
}

static int32_t
await_x_max (HsCache *cache, int64_t number)
{
  g_autoptr (HsLoaded) loaded = await_frame (cache, number);
  const HsFrame *frame = loaded->pictures->eyes[0]->frame;

  g_assert_cmpfloat (hs_plane_value (&frame->planes[hs_frame_find (frame, "G")], 7, 90), ==,
                     builder_default_pixel ("G", 7, 90));
  return frame->data_window.x_max;
}

/* A bit for each frame in the cache, once it has done all it will. */
static uint32_t
await_contents (HsCache *cache)
{
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (int64_t));
  uint32_t bits = 0;

  while (!hs_cache_is_idle (cache))
    g_usleep (500);
  hs_cache_list (cache, numbers, numbers);
  for (guint i = 0; i < numbers->len; i++)
    bits |= 1U << g_array_index (numbers, int64_t, i);
  return bits;
}

static void
test_limit (void)
{
  g_autoptr (HsClip) clip = write_clip ();
  HsCache *cache = hs_cache_new (on_changed, NULL);

  hs_cache_set_clip (cache, clip, NULL);
  aim (cache, 0, TRUE);
  g_assert_cmphex (await_contents (cache), ==, 0xffffff);

  g_autoptr (HsLoaded) largest = await_frame (cache, LENGTH - 1);
  g_assert_cmpuint (hs_loaded_bytes (largest), >, (size_t) (FIRST_WIDTH + LENGTH) * 100 * 6);
  aim (cache, 22, TRUE);
  hs_cache_set_limit (cache, hs_loaded_bytes (largest) * 4);
  g_assert_cmphex (await_contents (cache), ==, 0xc00003);

  /* Twice round the loop, and then with room for nothing. */
  for (int32_t i = 0; i < 3 * LENGTH; i++)
    {
      if (i == 2 * LENGTH)
        hs_cache_set_limit (cache, 1);
      aim (cache, i % LENGTH, FALSE);
      g_assert_cmpint (await_x_max (cache, i % LENGTH), ==, FIRST_WIDTH + i % LENGTH);
      g_assert_cmpint (__builtin_popcount (await_contents (cache)), <=, i < 2 * LENGTH ? 4 : 2);
    }
  hs_cache_free (cache);
}

/* Playback stands at the loop's end and has given up waiting for the frames after it. */
static void
test_keeps_late_frames (void)
{
  g_autoptr (HsClip) clip = write_clip ();

  for (int32_t stride = -1; stride <= 1; stride += 2)
    {
      const int64_t end = stride > 0 ? LENGTH - 1 : 0, late = LENGTH - 1 - end;
      HsCache *cache = hs_cache_new (on_changed, NULL);
      HsAim behind = { { 0, LENGTH - 1, stride, TRUE }, end, late, TRUE, TRUE };

      hs_cache_set_clip (cache, clip, NULL);
      hs_cache_aim (cache, behind, TRUE);
      await_contents (cache);

      g_autoptr (HsLoaded) largest = await_frame (cache, LENGTH - 1);
      behind.load_from += stride;
      hs_cache_aim (cache, behind, FALSE);
      hs_cache_set_limit (cache, hs_loaded_bytes (largest) * 4);
      g_assert_true (await_contents (cache) & 1U << late);
      hs_cache_free (cache);
    }
}

static atomic_int n_stuck;
static atomic_int n_cancelled;

/* The first frames of the clip lie on a disk that never answers. */
static gboolean
hang (const char *path, GCancellable *cancellable, GError **error)
{
  if (strstr (path, "/a.2") != NULL)
    return TRUE;
  n_stuck++;
  while (!g_cancellable_set_error_if_cancelled (cancellable, error))
    g_usleep (500);
  n_cancelled++;
  return FALSE;
}

static void
test_seek_cancels (void)
{
  g_autoptr (HsClip) clip = write_clip ();
  HsCache *cache = hs_cache_new (on_changed, NULL);

  hs_cache_set_clip (cache, clip, hang);
  aim (cache, 0, TRUE);
  while (n_stuck < 2)
    g_usleep (500);
  aim (cache, 20, TRUE);
  g_assert_cmpint (await_x_max (cache, 20), ==, FIRST_WIDTH + 20);
  while (n_cancelled < 2)
    g_usleep (500);
  g_assert_null (hs_cache_get (cache, 0));
  hs_cache_free (cache);
}

static void
test_notices_changes (void)
{
  g_autoptr (HsClip) clip = write_clip ();
  HsCache *cache = hs_cache_new (on_changed, NULL);

  g_free (support_write ("a.05.exr", "", 0));
  hs_cache_set_clip (cache, clip, NULL);
  aim (cache, 0, TRUE);
  await_contents (cache);

  g_autoptr (HsLoaded) empty = await_frame (cache, 5);
  g_assert_true (hs_loaded_is_damaged (empty));
  write_frame (5, 55);
  write_frame (9, 99);
  for (gboolean damaged = TRUE; damaged; g_usleep (1000))
    {
      g_autoptr (HsLoaded) loaded = await_frame (cache, 5);
      damaged = hs_loaded_is_damaged (loaded);
    }
  g_assert_cmpint (await_x_max (cache, 5), ==, 55);
  while (await_x_max (cache, 9) != 99)
    g_usleep (1000);
  hs_cache_free (cache);
}

static void
test_random_use (void)
{
  g_autoptr (HsClip) clip = write_clip ();
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  HsCache *cache = hs_cache_new (on_changed, NULL);

  hs_cache_set_clip (cache, clip, NULL);
  for (int32_t i = 0; i < 1500; i++)
    {
      const int32_t number = g_rand_int_range (random, 0, LENGTH);
      const int32_t move = g_rand_int_range (random, 0, 8);

      if (move == 0)
        hs_cache_set_limit (cache, (size_t) g_rand_int_range (random, 1, 3000000));
      else if (move == 1)
        hs_cache_set_choice (cache, (HsChoice){ "none such", (uint32_t) number });
      else if (move == 2)
        hs_cache_forget (cache, number);
      else if (move == 3)
        {
          hs_cache_set_clip (cache, number % 2 == 0 ? NULL : clip, NULL);
          hs_cache_set_clip (cache, clip, NULL);
        }
      aim (cache, number, move % 2 == 0);
      if (move >= 6)
        g_assert_cmpint (await_x_max (cache, number), ==, FIRST_WIDTH + number);
    }
  hs_cache_free (cache);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/cache/keeps-to-its-limit", test_limit);
  g_test_add_func ("/clip/cache/keeps-late-frames-across-the-loop", test_keeps_late_frames);
  g_test_add_func ("/clip/cache/cancels-stale-work-on-a-seek", test_seek_cancels);
  g_test_add_func ("/clip/cache/reads-changed-files-again", test_notices_changes);
  g_test_add_func ("/clip/cache/gives-the-right-frame-under-random-use", test_random_use);
  return g_test_run ();
}
