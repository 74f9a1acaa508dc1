#include "clip/group.h"

#include "clip/clip-private.h"
#include "describe.h"
#include "support/support.h"

static const struct
{
  const char *names;
  const char *clips;
} cases[] = {
  { "a.0001.exr a.0002.exr a.0005.exr", "a.####.exr 1-2,5" },
  { "a.998.exr a.999.exr a.1000.exr a.9.exr", "a.#.exr 9,998-1000" },
  { "a.0999.exr a.9999.exr a.10000.exr", "a.####.exr 999,9999-10000" },
  { "a.-002.exr a.-001.exr a.0000.exr a.0001.exr", "a.####.exr -2-1" },
  { "a.-0001.exr a.0000.exr", "a.####.exr -1-0" },
  { "a-001.exr a-002.exr", "a-###.exr 1-2" },
  { "0001.exr 0002.exr", "####.exr 1-2" },
  { "a.0001 a.0002", "a.#### 1-2" },
  { "a.0001.EXR a.0002.exr a.0003.Exr", "a.####.EXR 1-3" },
  { "a.1.exr A.2.exr a.3.ari", "a.3.ari 3 | A.2.exr 2 | a.1.exr 1" },
  { "\xe9.1.exr \xe9.2.exr", "\\xe9.#.exr 1-2" },

  { "a.001.exr a.002.exr a.0001.exr a.0002.exr", "a.###.exr 1-2 | a.####.exr 1-2" },
  { "a.1.exr a.10.exr a.0001.exr a.0010.exr a.1000.exr", "a.#.exr 1,10 | a.####.exr 1,10,1000" },
  { "a.-01.exr a.001.exr a.-001.exr a.0001.exr", "a.###.exr -1,1 | a.####.exr -1,1" },
  { "a.1.exr a.2.exr a.2.EXR", "a.#.exr 1-2 | a.2.EXR 2" },
  { "a.0.exr a.-0.exr a.1.exr", "a.#.exr 0-1 | a.-0.exr 0" },
  { "a.01.exr a.0002.exr", "a.##.exr 1-2" },

  { "s_v002.1001.exr s_v002.1002.exr s_v003.1001.exr",
    "s_v002.####.exr 1001-1002 | s_v003.1001.exr 1001" },
  { "s.1001.v002.exr s.1002.v002.exr s.1001.v003.exr",
    "s.####.v002.exr 1001-1002 | s.1001.v003.exr 1001" },
  { "s_1001_v2.exr s_1002_v2.exr s_1001_v10.exr", "s_####_v2.exr 1001-1002 | s_1001_v10.exr 1001" },
  { "s_v001.exr s_v002.exr", "s_v001.exr 1 | s_v002.exr 1" },
  { "s010V1.exr s010V2.exr", "s010V1.exr 10 | s010V2.exr 10" },
  { "mov001.exr mov002.exr", "mov###.exr 1-2" },

  { "p.1001.2k.exr p.1002.2k.exr p.1001.4k.exr", "p.####.2k.exr 1001-1002 | p.1001.4k.exr 1001" },
  { "p_2k.exr p_4k.exr", "p_2k.exr 1 | p_4k.exr 1" },
  { "a.1001.rec709.exr a.1002.rec709.exr", "a.####.rec709.exr 1001-1002" },
  { "a_1001_rec709.exr a_1001_rec2020.exr", "a_1001_rec709.exr 1001 | a_1001_rec2020.exr 1001" },
  { "a_1_1920x1080.exr a_2_1920x1080.exr", "a_#_1920x1080.exr 1-2" },
  { "a.1001.cam1.exr a.1001.cam2.exr a.1001.cam3.exr",
    "a.1001.cam1.exr 1001 | a.1001.cam2.exr 1001 | a.1001.cam3.exr 1001" },
  { "A001C003_261221_R1AB.0012345.ari A001C003_261221_R1AB.0012346.ari "
    "A001C004_261221_R1AB.0012345.ari",
    "A001C003_261221_R1AB.#######.ari 12345-12346 | A001C004_261221_R1AB.0012345.ari 12345" },
  { "s_010_1001.exr s_011_1001.exr", "s_010_1001.exr 1001 | s_011_1001.exr 1001" },
  { "s_010_c1001.exr s_010_c1002.exr s_011_c1001.exr s_011_c1002.exr",
    "s_010_c####.exr 1001-1002 | s_011_c####.exr 1001-1002" },
  { "s_010_c1001.exr s_010_c1003.exr s_010_c1005.exr", "s_010_c####.exr 1001,1003,1005" },
  { "f0001cam1.exr f0002cam1.exr f0001cam2.exr", "f####cam1.exr 1-2 | f0001cam2.exr 1" },
  { "f1_rec709.exr f2_rec709.exr", "f#_rec709.exr 1-2" },

  { "poster.exr poster.EXR", "poster.EXR 1 | poster.exr 1" },
  { "a.2305843009213693952.exr a.2305843009213693953.exr",
    "a.2305843009213693952.exr 2305843009213693952 | a.2305843009213693953.exr 1" },
};

static GPtrArray *
group (const char *text)
{
  g_auto (GStrv) names = g_strsplit (text, " ", -1);
  return hs_group_names ("", (const char *const *) names, g_strv_length (names), NULL, NULL);
}

static HsClip *
first_clip (const char *text)
{
  g_autoptr (GPtrArray) clips = group (text);
  return hs_clip_ref (clips->pdata[0]);
}

static void
shuffle (char **names, uint32_t count)
{
  for (uint32_t i = count; i > 1; i--)
    {
      const int32_t other = g_test_rand_int_range (0, (int32_t) i);
      char *name = names[other];
      names[other] = names[i - 1];
      names[i - 1] = name;
    }
}

/* Each name is in one clip, comes back as it was spelled, and alone is that clip. */
static void
assert_all_accounted_for (const GPtrArray *clips, char **names, const uint32_t *owners)
{
  uint32_t n_frames = 0;

  for (guint i = 0; i < clips->len; i++)
    {
      n_frames += hs_clip_length (clips->pdata[i]);
      for (guint j = 0; j < clips->len; j++)
        g_assert_cmpint (hs_clip_is_same (clips->pdata[i], clips->pdata[j]), ==, i == j);
    }
  g_assert_cmpuint (n_frames, ==, g_strv_length (names));
  for (uint32_t i = 0; names[i] != NULL; i++)
    {
      const HsClip *clip = clips->pdata[owners[i]];
      g_autoptr (HsClip) alone = hs_clip_new_for_file (names[i]);
      int64_t number = 0;

      for (guint j = 0; j < clips->len; j++)
        g_assert_cmpint (hs_clip_find_path (clips->pdata[j], names[i], &number), ==,
                         j == owners[i]);
      g_autofree char *path = hs_clip_path (clip, hs_clip_search (clip, number));
      g_assert_cmpstr (path, ==, names[i]);
      g_assert_true (hs_clip_is_same (alone, clip) && hs_clip_is_same (clip, alone));
    }
}

static void
test_rules (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (cases) * 4; i++)
    {
      g_auto (GStrv) names = g_strsplit (cases[i / 4].names, " ", -1);
      const uint32_t count = g_strv_length (names);
      g_autofree uint32_t *owners = g_new (uint32_t, count);

      shuffle (names, count);
      g_autoptr (GPtrArray) clips =
          hs_group_names ("", (const char *const *) names, count, NULL, owners);
      g_autofree char *found = describe_clips (clips);
      g_assert_cmpstr (found, ==, cases[i / 4].clips);
      assert_all_accounted_for (clips, names, owners);
    }
}

static void
test_no_file_is_hidden (void)
{
  static const char *const pieces[] = { "a",  ".",  "_", "-",    "0",   "1",
                                        "00", "12", "v", ".exr", ".EXR" };

  for (int32_t round = 0; round < 200; round++)
    {
      g_autoptr (GHashTable) set = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
      for (int32_t i = 0; i < 80; i++)
        {
          GString *name = g_string_new (NULL);
          for (int32_t n = g_test_rand_int_range (1, 6); n > 0; n--)
            g_string_append (name, pieces[g_test_rand_int_range (0, G_N_ELEMENTS (pieces))]);
          g_hash_table_add (set, g_string_free (name, FALSE));
        }

      guint count;
      g_autofree char **names = (char **) g_hash_table_get_keys_as_array (set, &count);
      g_autofree uint32_t *owners = g_new (uint32_t, count);
      g_autoptr (GPtrArray) clips =
          hs_group_names ("", (const char *const *) names, count, NULL, owners);
      assert_all_accounted_for (clips, names, owners);
    }
}

static void
test_sameness (void)
{
  static const struct
  {
    const char *a, *b;
    gboolean same;
  } pairs[] = {
    { "a.1001.exr", "a.0998.exr a.0999.exr", TRUE },
    { "a.999.exr", "a.1000.EXR", TRUE },
    { "a.0001.exr", "a.001.exr", FALSE },
    { "a.0001.exr a.0002.exr", "a.001.exr a.002.exr", FALSE },
    { "s.1001.v002.exr", "s.1002.v002.exr", TRUE },
    { "s.1001.v002.exr", "s.1001.v003.exr", FALSE },
    { "s_v001.exr", "s_v002.exr", FALSE },
    { "s_010_c1001.exr", "s_010_c1001.exr s_010_c1002.exr", TRUE },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      g_autoptr (HsClip) a = first_clip (pairs[i].a);
      g_autoptr (HsClip) b = first_clip (pairs[i].b);
      g_assert_cmpint (hs_clip_is_same (a, b), ==, pairs[i].same);
      g_assert_cmpint (hs_clip_is_same (b, a), ==, pairs[i].same);
    }

  g_autoptr (HsClip) here = hs_clip_new_for_file ("/x/a.1.exr");
  g_autoptr (HsClip) there = hs_clip_new_for_file ("/y/a.1.exr");
  g_assert_false (hs_clip_is_same (here, there));
  g_assert_cmpstr (hs_clip_folder (here), ==, "/x");
}

static void
test_search (void)
{
  static const int64_t numbers[] = { INT64_MIN, -3, -2, 0, 5, 6, 7, 9, 10, INT64_MAX };
  static const uint32_t indices[] = { 0, 0, 1, 1, 1, 2, 3, 3, 4, 4 };
  g_autoptr (HsClip) clip = first_clip ("a.-3.exr a.5.exr a.6.exr a.9.exr");

  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    g_assert_cmpuint (hs_clip_search (clip, numbers[i]), ==, indices[i]);
  g_assert_false (hs_clip_find_path (clip, "a.05.exr", NULL));
  g_assert_false (hs_clip_find_path (clip, "a.5.EXR", NULL));
  g_assert_false (hs_clip_find_path (clip, "x/a.5.exr", NULL));
}

static void
test_extending (void)
{
  g_autoptr (HsClip) clip = first_clip ("a.08.exr a.10.exr");
  g_autoptr (HsClip) longer = hs_clip_extend (clip, "a.09.exr");
  g_autoptr (HsClip) listed = first_clip ("a.08.exr a.09.exr a.10.exr");

  g_assert_true (hs_clip_equal (longer, listed));
  g_assert_null (hs_clip_extend (clip, "a.8.exr"));
  g_assert_null (hs_clip_extend (clip, "b.09.exr"));
}

static void
test_frames_to_come (void)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (int32_t number = 1001; number <= 1024; number++)
    g_ptr_array_add (paths, g_strdup_printf ("/demo/A004C001.%d.exr", number));

  g_autoptr (HsClip) clip = hs_clip_new_for_frames (paths);
  g_autofree char *last = hs_clip_path (clip, 23);
  g_assert_cmpint (hs_clip_first (clip), ==, 1001);
  g_assert_cmpstr (last, ==, "/demo/A004C001.1024.exr");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/group/rules-in-any-order", test_rules);
  g_test_add_func ("/clip/group/no-file-is-hidden", test_no_file_is_hidden);
  g_test_add_func ("/clip/group/sameness", test_sameness);
  g_test_add_func ("/clip/group/search", test_search);
  g_test_add_func ("/clip/group/extending", test_extending);
  g_test_add_func ("/clip/group/frames-to-come", test_frames_to_come);
  return g_test_run ();
}
