#include "clip/survey.h"
#include "arriraw/ari-builder.h"
#include "clip/survey-table.h"
#include "support/exr-builder.h"

#include <math.h>
#include <unistd.h>

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

#define await(condition)                                                                           \
  for (const int64_t since_ = g_get_monotonic_time (); !(condition); g_usleep (1000))              \
    {                                                                                              \
      g_assert_cmpint (g_get_monotonic_time () - since_, <, PATIENCE);                             \
      g_main_context_iteration (NULL, FALSE);                                                      \
    }

typedef struct
{
  float focus; /* each is left out if it is zero */
  const char *comment;
  uint32_t timecode;
  int32_t rate;
  size_t cut_to;
} Frame;

static char *
frame_path (const char *suffix, int32_t number)
{
  g_autofree char *name = g_strdup_printf ("a.%04d.%s", number, suffix);
  return support_path (name);
}

static void
write_bytes (const char *suffix, int32_t number, const uint8_t *bytes, size_t size)
{
  g_autofree char *path = frame_path (suffix, number);
  g_assert_true (g_file_set_contents_full (path, (const char *) bytes, (gssize) size,
                                           G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

static void
write_frame (int32_t number, Frame frame)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  if (frame.focus != 0)
    builder_add_attribute (attributes, "focus", "float", &frame.focus, 4);
  if (frame.comment != NULL)
    builder_add_attribute (attributes, "comments", "string", frame.comment, strlen (frame.comment));
  if (frame.timecode != 0)
    builder_add_attribute (attributes, "timeCode", "timecode", (uint32_t[]){ frame.timecode, 0 },
                           8);
  if (frame.rate != 0)
    builder_add_attribute (attributes, "framesPerSecond", "rational",
                           (int32_t[]){ frame.rate * 2, 2 }, 8);

  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { 0, 0, 31, 31 }, .attributes = attributes });
  write_bytes ("exr", number, file->data, frame.cut_to != 0 ? frame.cut_to : file->len);
}

static void
list_frames (HsSurvey *survey, const char *suffix, int32_t first, int32_t last)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (int32_t number = first; number <= last; number++)
    g_ptr_array_add (paths, frame_path (suffix, number));

  g_autoptr (HsClip) clip = hs_clip_new_for_frames (paths);
  hs_survey_set_clip (survey, clip);
}

static void
survey_frames (HsSurvey *survey, const char *suffix, int32_t first, int32_t last)
{
  list_frames (survey, suffix, first, last);
  await (hs_survey_progress (survey) == (uint32_t) (last - first + 1));
}

static void
rewrite (HsSurvey *survey, int32_t number, Frame frame)
{
  const uint32_t length = hs_survey_progress (survey);

  write_frame (number, frame);
  hs_survey_forget (survey, number);
  await (hs_survey_progress (survey) == length);
}

/* Takes @array. */
static char *
join (GArray *array, gboolean doubles)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < array->len; i++)
    {
      const double value =
          doubles ? g_array_index (array, double, i) : (double) g_array_index (array, int64_t, i);
      g_string_append_printf (text, isnan (value) ? "- " : "%g ", value);
    }
  g_array_unref (array);
  return g_strchomp (g_string_free (text, FALSE));
}

static void
assert_series (HsSurvey *survey, const char *name, const char *expected)
{
  g_autofree char *text = join (hs_survey_series (survey, 0, name), TRUE);
  g_assert_cmpstr (text, ==, expected);
}

static gboolean
has_damaged (HsSurvey *survey, const char *expected)
{
  g_autofree char *text = join (hs_survey_damaged (survey), FALSE);
  return strcmp (text, expected) == 0;
}

static int64_t
find (HsSurvey *survey, const char *typed)
{
  int64_t number;
  return hs_survey_find_timecode (survey, typed, &number) ? number : -1;
}

static void
test_varies (void)
{
  HsSurvey *survey = hs_survey_new (NULL, NULL);

  write_frame (1, (Frame){ 1.5f, "take one", .rate = 24 });
  write_frame (2, (Frame){ 0, "take one", .rate = 24 });
  write_frame (3, (Frame){ 1.5f, "take onE", .rate = 24 });
  survey_frames (survey, "exr", 1, 3);
  g_assert_true (hs_survey_varies (survey, 0, "focus"));
  g_assert_true (hs_survey_varies (survey, 0, "comments"));
  g_assert_false (hs_survey_varies (survey, 1, "focus"));
  g_assert_false (hs_survey_varies (survey, 0, "framesPerSecond"));
  g_assert_false (hs_survey_varies (survey, 0, "channels"));
  assert_series (survey, "focus", "1.5 - 1.5");
  assert_series (survey, "framesPerSecond", "24 24 24");
  assert_series (survey, "acesImageContainerFlag", "1 1 1");
  assert_series (survey, "comments", "- - -");
  assert_series (survey, "nothing", "- - -");

  rewrite (survey, 2, (Frame){ 1.5f, "take onE", .rate = 25 });
  rewrite (survey, 1, (Frame){ 1.5f, "take onE", .rate = 24 });
  g_assert_false (hs_survey_varies (survey, 0, "focus"));
  g_assert_false (hs_survey_varies (survey, 0, "comments"));
  assert_series (survey, "framesPerSecond", "24 25 24");

  hs_survey_set_clip (survey, NULL);
  g_assert_false (hs_survey_varies (survey, 0, "framesPerSecond"));
  g_assert_cmpuint (hs_survey_progress (survey), ==, 0);
  assert_series (survey, "focus", "");
  hs_survey_free (survey);
}

static void
test_new_listing (void)
{
  HsSurvey *survey = hs_survey_new (NULL, NULL);

  for (int32_t number = 1; number <= 5; number++)
    write_frame (number, (Frame){ number == 1 ? 9 : 2 });
  survey_frames (survey, "exr", 2, 3);
  g_assert_false (hs_survey_varies (survey, 0, "focus"));

  /* Nobody tells it of this, so the old value shows that the frame is not read again. */
  write_frame (3, (Frame){ 7 });
  survey_frames (survey, "exr", 1, 5);
  assert_series (survey, "focus", "9 2 2 2 2");
  list_frames (survey, "exr", 2, 5);
  g_assert_false (hs_survey_varies (survey, 0, "focus"));
  g_assert_cmpuint (hs_survey_progress (survey), ==, 4);
  hs_survey_free (survey);
}

static void
test_damage (void)
{
  HsSurvey *survey = hs_survey_new (NULL, NULL);

  write_frame (1, (Frame){ 1 });
  write_frame (2, (Frame){ 1, .cut_to = 20 });
  write_frame (3, (Frame){ 1, .cut_to = 2000 });
  survey_frames (survey, "exr", 1, 4);
  g_assert_true (has_damaged (survey, "2 3 4"));
  g_assert_false (hs_survey_varies (survey, 0, "focus"));
  assert_series (survey, "focus", "1 - 1 -");

  write_frame (2, (Frame){ 2 });
  write_frame (4, (Frame){ 4 });
  await (has_damaged (survey, "3"));
  assert_series (survey, "focus", "1 2 1 4");
  hs_survey_free (survey);
}

static void
test_timecode (void)
{
  static const uint32_t codes[] = { 0x01000004, 0x01000004, 0x01000005,
                                    0x01008005, 0x09000000, 0x0900000a };
  HsSurvey *survey = hs_survey_new (NULL, NULL);

  for (int32_t i = 0; i < 6; i++)
    write_frame (11 + i, (Frame){ .timecode = codes[i], .rate = 48 });
  survey_frames (survey, "exr", 11, 16);
  g_assert_cmpint (find (survey, "01:00:00:04"), ==, 11);
  g_assert_cmpint (find (survey, "01:00:00:04.0"), ==, 11);
  g_assert_cmpint (find (survey, "01:00:00:04.1"), ==, 12);
  g_assert_cmpint (find (survey, "01000005.1"), ==, 14);
  g_assert_cmpint (find (survey, "9:0:0:0"), ==, 15);
  g_assert_cmpint (find (survey, "09:00:00:00.1"), ==, -1);
  g_assert_cmpint (find (survey, "09:00:00:10"), ==, -1);
  g_assert_cmpint (find (survey, "12"), ==, -1);
  hs_survey_free (survey);
}

static void
test_arriraw (void)
{
  HsSurvey *survey = hs_survey_new (NULL, NULL);

  /* RDD 30, 6.1.4 and 6.1.5: rates, timecode, and focus in millimetres. */
  for (uint32_t i = 0; i < 3; i++)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 16 });

      ari_put_u32 (file, 0x1a4, 50000);
      ari_put_u32 (file, 0x1a8, 0x01000045 + i);
      ari_put_u32 (file, 0x1b0, 50000);
      ari_put_u32 (file, 0x1a0, i == 1 ? UINT32_MAX : 50000);
      ari_put_u32 (file, 0x374, 1);
      ari_put_u32 (file, 0x378, i < 2 ? 1500 + 250 * i : UINT32_MAX);
      write_bytes ("ari", (int32_t) i + 1, file->data, file->len);
    }
  survey_frames (survey, "ari", 1, 3);
  g_assert_true (hs_survey_varies (survey, 0, "masterTimecode"));
  g_assert_false (hs_survey_varies (survey, 0, "projectFps"));
  assert_series (survey, "focusDistance", "1.5 1.75 inf");
  assert_series (survey, "sensorFps", "50 - 50");
  g_assert_cmpint (find (survey, "01:00:00:46"), ==, 2);
  hs_survey_free (survey);
}

static void
count_call (void *data)
{
  ++*(uint32_t *) data;
}

/* Whenever it is looked at, the frames read so far are spread over the whole clip. */
static void
test_coarse_first (void)
{
  uint32_t calls = 0;
  HsSurvey *survey = hs_survey_new (count_call, &calls);

  for (int32_t number = 1; number <= 600; number++)
    write_frame (number, (Frame){ (float) number });
  hs_survey_set_slow (survey, TRUE);
  list_frames (survey, "exr", 1, 600);
  await (hs_survey_progress (survey) >= 9);

  g_autoptr (GArray) early = hs_survey_series (survey, 0, "focus");
  for (guint index = 0; index < 600; index += 75)
    g_assert_cmpfloat (g_array_index (early, double, index), ==, index + 1);
  g_assert_cmpfloat (g_array_index (early, double, 599), ==, 600);

  hs_survey_set_slow (survey, FALSE);
  await (hs_survey_progress (survey) == 600 && calls > 0);

  /* News that is pending when it is freed is not delivered. */
  const uint32_t before = calls;
  hs_survey_set_clip (survey, NULL);
  hs_survey_free (survey);
  while (g_main_context_iteration (NULL, FALSE))
    continue;
  g_assert_cmpuint (calls, ==, before);
}

static void
test_changes_while_reading (void)
{
  HsSurvey *survey = hs_survey_new (NULL, NULL);

  for (int32_t number = 1; number <= 40; number++)
    write_frame (number, (Frame){ (float) number });
  for (int32_t round = 0; round < 500; round++)
    {
      list_frames (survey, round % 50 == 7 ? "ari" : "exr", g_test_rand_int_range (1, 20),
                   g_test_rand_int_range (21, 45));
      hs_survey_forget (survey, g_test_rand_int_range (0, 50));
      g_array_unref (hs_survey_damaged (survey));
      g_usleep ((gulong) g_test_rand_int_range (0, 200));
    }
  survey_frames (survey, "exr", 1, 40);

  g_autoptr (GArray) series = hs_survey_series (survey, 0, "focus");
  for (guint index = 0; index < 40; index++)
    g_assert_cmpfloat (g_array_index (series, double, index), ==, index + 1);
  g_assert_true (has_damaged (survey, ""));
  list_frames (survey, "exr", 1, 2000);
  hs_survey_free (survey);
}

static void
test_can_plot (void)
{
  static const uint8_t zeros[16] = { 0 };

  for (HsType type = HS_TYPE_UNKNOWN + 1; type < HS_N_TYPES; type++)
    {
      const HsTypeInfo *info = hs_type_info (type);
      g_autofree char *word = g_strdup_printf (" %s ", info->name);

      if (info->size > sizeof zeros)
        continue;
      g_autoptr (HsAttribute) attribute =
          hs_attribute_new_typed ("a", type, zeros, info->size > 0 ? info->size : 4);
      g_assert_cmpint (hs_survey_can_plot (attribute), ==,
                       strstr (" int float double rational half short unsignedChar unsignedShort "
                               "unsignedInt unsignedLong ",
                               word)
                           != NULL);
    }
}

/* A negative @value makes the row unknown, and 0 leaves the attributes out. */
static void
set_row (HsSurveyTable *table, uint32_t row, int32_t value)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (HsSurveyEntry));
  g_autoptr (HsAttribute) attribute = hs_attribute_new_int ("a", value);
  const uint64_t cell = hs_survey_cell (attribute);

  g_array_append_vals (entries, (HsSurveyEntry[]){ { 0, "a", cell }, { 1, "a", cell } },
                       value > 0 ? 2 : 0);
  hs_survey_table_set_row (table, row, value >= 0 ? entries : NULL);
}

/* Against a plain array of every value. */
static void
test_table (void)
{
  enum
  {
    ROWS = 4
  };
  HsSurveyTable *table = hs_survey_table_new (SIZE_MAX);
  int32_t values[ROWS] = { -1, -1, -1, -1 };

  hs_survey_table_rearrange (
      table, (uint32_t[]){ HS_SURVEY_NO_ROW, HS_SURVEY_NO_ROW, HS_SURVEY_NO_ROW, HS_SURVEY_NO_ROW },
      ROWS);
  for (int32_t round = 0; round < 20000; round++)
    {
      const uint32_t row = (uint32_t) g_test_rand_int_range (0, ROWS + 1);
      gboolean varies = FALSE;

      if (row < ROWS)
        {
          values[row] = g_test_rand_int_range (-1, 3);
          set_row (table, row, values[row]);
        }
      else
        {
          memmove (values, values + 1, sizeof values - sizeof *values);
          values[ROWS - 1] = -1;
          hs_survey_table_rearrange (table, (uint32_t[]){ 1, 2, 3, HS_SURVEY_NO_ROW }, ROWS);
        }

      g_autoptr (GArray) series = hs_survey_table_series (table, 1, "a");
      for (size_t i = 0; i < ROWS; i++)
        {
          const double value = g_array_index (series, double, i);

          g_assert_true (values[i] > 0 ? value == values[i] : isnan (value));
          for (size_t k = 0; k < i; k++)
            varies = varies || (values[i] >= 0 && values[k] >= 0 && values[i] != values[k]);
        }
      g_assert_cmpint (hs_survey_table_varies (table, 1, "a"), ==, varies);
    }
  hs_survey_table_free (table);
}

static void
test_budget (void)
{
  HsSurveyTable *table = hs_survey_table_new (2 * sizeof (double));

  hs_survey_table_rearrange (table, (uint32_t[]){ HS_SURVEY_NO_ROW, HS_SURVEY_NO_ROW }, 2);
  set_row (table, 0, 5);
  set_row (table, 1, 6);

  g_autofree char *kept = join (hs_survey_table_series (table, 0, "a"), TRUE);
  g_autofree char *dropped = join (hs_survey_table_series (table, 1, "a"), TRUE);
  g_assert_cmpstr (kept, ==, "5 6");
  g_assert_cmpstr (dropped, ==, "- -");
  g_assert_true (hs_survey_table_varies (table, 1, "a"));
  hs_survey_table_free (table);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/survey/marks-what-varies", test_varies);
  g_test_add_func ("/clip/survey/reads-only-new-frames", test_new_listing);
  g_test_add_func ("/clip/survey/damaged-frames-heal", test_damage);
  g_test_add_func ("/clip/survey/finds-timecodes", test_timecode);
  g_test_add_func ("/clip/survey/arriraw-fields", test_arriraw);
  g_test_add_func ("/clip/survey/coarse-first", test_coarse_first);
  g_test_add_func ("/clip/survey/changes-while-reading", test_changes_while_reading);
  g_test_add_func ("/clip/survey/plots-single-numbers", test_can_plot);
  g_test_add_func ("/clip/survey/table-agrees-with-a-plain-array", test_table);
  g_test_add_func ("/clip/survey/table-keeps-its-budget", test_budget);
  return g_test_run ();
}
