/* Lines of text: a range of frames, a pattern, and the names in a folder. No disk is touched. */

#include "base/frame-path.h"
#include "clip/group.h"
#include "clip/paths.h"
#include "fuzz/fuzz.h"

#define FOLDER "/card/"

enum
{
  MAX_NAMES = 24
};

/* Each name is in exactly one clip, which spells it as it was. */
static void
group (const GPtrArray *names, const HsPattern *pattern)
{
  uint32_t owners[MAX_NAMES];
  uint32_t total = 0;
  g_autoptr (GPtrArray) clips =
      hs_group_names (FOLDER, (const char *const *) names->pdata, names->len, pattern, owners);

  for (guint i = 0; i < clips->len; i++)
    {
      const HsClip *clip = clips->pdata[i];

      fuzz_check_text (hs_clip_title (clip));
      total += hs_clip_length (clip);
      for (uint32_t frame = 1; frame < hs_clip_length (clip); frame++)
        g_assert_cmpint (hs_clip_number (clip, frame - 1), <, hs_clip_number (clip, frame));
    }
  g_assert_cmpuint (total, ==, names->len);
  for (guint i = 0; i < names->len; i++)
    {
      const HsClip *clip = clips->pdata[owners[i]];
      g_autofree char *path = g_strconcat (FOLDER, names->pdata[i], NULL);
      int64_t number;

      g_assert_true (hs_clip_find_path (clip, path, &number));

      g_autofree char *spelt = hs_clip_path (clip, hs_clip_search (clip, number));
      g_assert_cmpstr (spelt, ==, path);
    }
}

static void
check_order (const char *a, const char *b, const char *c)
{
  const gboolean a_first = hs_name_compare (a, b) < 0;

  g_assert_cmpint (a_first, ==, hs_name_compare (b, a) > 0);
  if (a_first == (hs_name_compare (b, c) < 0))
    g_assert_cmpint (a_first, ==, hs_name_compare (a, c) < 0);
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  g_autofree char *text = g_strndup ((const char *) data, size);
  g_auto (GStrv) lines = g_strsplit (text, "\n", MAX_NAMES + 2);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  g_autoptr (GPtrArray) matches = g_ptr_array_new ();
  GError *error = NULL;
  HsFrameRange range;
  HsPattern pattern;
  HsNameField field;

  if (g_strv_length (lines) < 3)
    return;
  if (fuzz_check_outcome (hs_frame_range_parse (lines[0], &range, &error), &error))
    g_assert_cmpint (range.first, <=, range.last);
  g_free (hs_frame_path_file (lines[0]));

  const gboolean has_pattern = hs_pattern_find (lines[1], strlen (lines[1]), &pattern);
  for (char **line = lines + 2; *line != NULL; line++)
    if (**line != '\0' && strlen (*line) <= NAME_MAX && strchr (*line, '/') == NULL
        && !g_ptr_array_find_with_equal_func (names, *line, g_str_equal, NULL))
      {
        g_ptr_array_add (names, *line);
        if (has_pattern && hs_pattern_match (&pattern, *line, &field))
          g_ptr_array_add (matches, *line);
      }
  for (guint i = 2; i < names->len; i++)
    check_order (names->pdata[i - 2], names->pdata[i - 1], names->pdata[i]);
  group (names, NULL);
  if (matches->len > 0)
    group (matches, &pattern);
}
