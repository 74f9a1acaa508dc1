#include "aces/faulty.h"
#include "jobs/check-clip.h"

#define MIB (1 << 20)
#define LONG_NAME "com.example.aNameOfJust32BytesXY"
#define NAME_64 "com.example.0123456789012345678901234567890123456789012345678901"
#define KEYCODE(count, offset)                                                                     \
  NUMBERS ("keyCode", "keycode", int32_t, 2, 19, 123456, count, offset, 4, 64)
#define UP(...) NUMBERS ("cameraUpDirection", "v3f", float, __VA_ARGS__)
#define VIEW(...) NUMBERS ("cameraViewingDirection", "v3f", float, __VA_ARGS__)
#define DIGESTS NO_DIGEST ("imageDigestMD5"), NO_DIGEST ("metadataDigestMD5")

typedef enum
{
  NOTE = HS_SEVERITY_NOTE,
  SHOULD = HS_SEVERITY_WARNING,
  SHALL = HS_SEVERITY_ERROR
} Keyword;

/* A file that breaks one rule. The clause and the keyword are read from the standard. */
typedef struct
{
  const char *rule;
  const char *clause;
  Keyword keyword;
  Extra extras[MAX_EXTRAS];
  BuilderSpec spec;
  struct
  {
    const char *attribute;
    int32_t at;
    int32_t size;
    int32_t value;
  } patch; /* from its value; else from the start, or if negative the end */
  int64_t resize;
  void (*spoil) (GByteArray *file);
  const char *file_name;
  const char *found;
} Case;

static const uint8_t zeros[MIB];

static uint8_t *
lines_of (GByteArray *file)
{
  return file->data + file->len - (size_t) FAULTY_HEIGHT * FAULTY_LINE;
}

static void
pad_lines (GByteArray *file)
{
  g_byte_array_append (file, zeros, 6);
  memmove (lines_of (file), lines_of (file) - 6, (size_t) FAULTY_HEIGHT * FAULTY_LINE);
  for (uint8_t *entry = lines_of (file) - 6 - sizeof (uint64_t) * FAULTY_HEIGHT;
       entry < lines_of (file) - 6; entry += sizeof (uint64_t))
    {
      uint64_t offset;
      memcpy (&offset, entry, sizeof offset);
      memcpy (entry, &(uint64_t){ offset + 6 }, sizeof offset);
    }
}

static void
change_pixel (GByteArray *file)
{
  faulty_sign (file);
  file->data[file->len - 2] ^= 1;
}

static void
change_header (GByteArray *file)
{
  faulty_sign (file);
  *faulty_value (file, "screenWindowCenter") = 1;
}

static float
bright_alpha (const char *channel, int32_t x, int32_t y)
{
  return strcmp (channel, "left.A") == 0 && x == 2 && y == 1 ? 1.001f
         : g_str_has_suffix (channel, "A")                   ? -0.0f
                                                             : 7;
}

static float
no_alpha (const char *channel, int32_t x, int32_t y)
{
  return x == 0 ? 1 : y == 1 ? __builtin_nanf ("") : -0.5f;
}

#define LINES (-FAULTY_HEIGHT * FAULTY_LINE)

static const Case cases[] = {
  { "extension", "6.1", SHALL, .file_name = "a.sxr" },
  { "magic", "6.3", SHALL, .patch = { NULL, 3, 1, 2 }, .found = "76 2f 31 02" },
  { "version", "6.4", SHALL, .patch = { NULL, 4, 4, 3 } },
  { "long-name", "6.4", SHALL, { INT (LONG_NAME, 1) } },
  { "one-image", "4.1", SHALL, .patch = { NULL, 4, 4, 0x1002 } },
  { "tiles", "4.5", SHALL, .patch = { NULL, 4, 4, 0x202 } },
  { "compression", "8.19", SHALL, .patch = { "compression", 0, 1, 2 }, .found = "ZIPS" },
  { "header-end", "6.5.1", SHALL, .resize = LINES - 8 * FAULTY_HEIGHT - 1 },
  { "header-end", "6.5.1", SHALL, .patch = { "lineOrder", -4, 4, INT32_MAX } },
  { "header-size", "6.5.1", SHALL, { { "free", "string", zeros, MIB } } },
  { "name-length",
    "6.5.2",
    SHALL,
    { INT (NAME_64 NAME_64 NAME_64 NAME_64, 1) },
    { .long_names = TRUE } },
  { "name-length", "6.5.2", SHALL, { { "a.b", "", "", 0 } } },
  { "attribute-size", "6.5.2", SHALL, .patch = { "lineOrder", -4, 4, -1 }, .found = "-1" },
  { "name-utf8", "6.5.2", SHALL, { INT ("a.caf\xe9", 1) } },
  { "name-nfc", "5.5", SHALL, { INT ("a.cafe\u0301", 1) } },
  { "duplicate",
    "6.5.2",
    SHALL,
    { TEXT ("owner", "a"), TEXT ("owner", "b"), TEXT ("owner", "c") },
    .found = "3 times" },
  { "required", "6.5.3", SHALL, .patch = { "pixelAspectRatio", -15, 1, '.' } },
  { "required", "6.5.3", SHALL, .patch = { "dataWindow", -15, 1, '.' } },
  { "views-missing", "6.5.3", SHALL, .spec.channels = STEREO },
  { "views-mono", "6.5.3", SHALL, { VIEWS } },
  { "vendor-name", "6.5.4", SHOULD, { TEXT ("software", "a") } },
  { "vendor-type", "6.5.4", SHOULD, { { "a.b", "blob", "", 1 } } },
  { "foreign-name", "6.5.4", NOTE, { TEXT ("type", "scanlineimage") } },
  { "foreign-type", "6.5.4", NOTE, { NUMBERS ("a.b", "v2i", int32_t, 1, 2) } },
  { "channel-set", "4.2", SHALL, .spec.channels = "B G R Z" },
  { "channel-set", "4.2", SHALL, { VIEWS }, { .channels = "A " STEREO } },
  { "channel-order", "4.2", SHALL, .spec.channels = "R G B", .found = "R, G, B" },
  { "channel-type", "8.16", SHALL, .patch = { "channels", 2, 4, 2 }, .found = "float in B" },
  { "channel-sampling", "8.16", SHALL, .patch = { "channels", 10, 4, 2 } },
  { "channel-linear", "8.16", SHALL, .patch = { "channels", 6, 4, 1 } },
  { "chromaticities", "8.17", SHALL, .patch = { "chromaticities", 1, 1, 0 } },
  { "color-name", "4.1", SHOULD, { TEXT ("colorInteropID", "lin_ap1_scene") } },
  { "window", "3.22", SHALL, .patch = { "displayWindow", 8, 4, -1 } },
  { "window", "3.22", SHALL, .patch = { "dataWindow", 12, 4, -1 } },
  { "thin-window", "3.22", SHOULD, .patch = { "displayWindow", 8, 4, 0 } },
  { "large-window", "10", NOTE, .spec.data_window = { 0, 0, 8192, 1 } },
  { "line-order-value", "8.41", SHALL, .patch = { "lineOrder", 0, 1, 2 } },
  { "decreasing-y", "8.41", SHOULD, .spec.decreasing_y = TRUE },
  { "table-end", "6.6", SHALL, .resize = LINES - 1 },
  { "table-end", "6.6", SHALL, .patch = { "dataWindow", 12, 4, 8000 } },
  { "offset", "6.6", SHALL, .patch = { NULL, LINES - 8, 4, 0 }, .found = "0 for line 2" },
  { "padding", "5.2", SHALL, .spoil = pad_lines, .found = "6 bytes before line 0" },
  { "line-order", "6.7.2", SHALL, .spec.decreasing_y = TRUE, .patch = { "lineOrder", 0, 1, 0 } },
  { "cut-short", "6.7.1", SHALL, .resize = -1, .found = "2 lines" },
  { "line-y", "6.7.1", SHALL, .patch = { NULL, -FAULTY_LINE, 4, 7 }, .found = "7 in line 2" },
  { "line-size", "6.7.1", SHALL, .patch = { NULL, 4 - FAULTY_LINE, 4, 23 },
    .found = "23 in line 2" },
  { "alpha",
    "4.3",
    SHALL,
    { VIEWS },
    { .channels = "A B G R left.A left.B left.G left.R", .pixel = bright_alpha },
    .found = "1.001 at x 2, y 1 (values out of range: 1)" },
  { "alpha", "4.3", SHALL, .spec = { .channels = "A B G R", .pixel = no_alpha },
    .found = "range: 9)" },
  { "filler-size", "6.8", SHALL, .resize = MIB + 1 },
  { "filler-zero", "6.8", SHOULD, .spec.filler = 1 },
  { "layout", "7.7", SHALL, { { "focus", "float", "abc", 3 } } },
  { "layout", "7.15", SHALL, { { "a.b", "stringVector", "\5\0\0\0abc", 7 } } },
  { "type", "8.33", SHALL, { INT ("isoSpeed", 800) }, .found = "int" },
  { "type-spelling", "7.11", NOTE, { KEYCODE (1, 1) } },
  { "text-utf8", "7.14", SHALL, { TEXT ("owner", "caf\xe9") } },
  { "vendor-bytes", "7.14", SHOULD, { TEXT ("a.b", "\0\xff") } },
  { "text-nfc", "5.5", SHALL, { TEXT ("owner", "cafe\u0301") } },
  { "text-nfc", "5.5", SHALL, { { "a.b", "stringVector", "\1\0\0\0a\3\0\0\0e\u0301", 12 } } },
  { "empty-text", "8.6", SHALL, { TEXT ("cameraIdentifier", "") } },
  { "empty-text", "8.36", SHALL, { TEXT ("a.lensAttributes", "") } },
  { "range", "8.2", SHALL, .patch = { "acesImageContainerFlag", 0, 4, 2 } },
  { "range", "8.15", SHALL, { RATE ("captureRate", 24, 0) } },
  { "range", "8.27", SHALL, { RATE ("framesPerSecond", -24, 1) } },
  { "range", "8.31", SHALL, { FLOAT ("imageRotation", 45.5f) } },
  { "range", "8.45", SHALL, { INT ("originalImageFlag", 2) } },
  { "range", "8.47", SHALL, .spec.pixel_aspect = -1 },
  { "range", "8.54", SHALL, .patch = { "screenWindowWidth", 0, 4, 0 } },
  { "implausible", "8.25", SHOULD, { FLOAT ("focalLength", 0) } },
  { "implausible", "8.35", SHOULD, { FLOAT ("latitude", 91) } },
  { "date", "8.14", SHALL, { TEXT ("capDate", "2026-03-04 05:06:07") } },
  { "date", "8.14", SHALL, { TEXT ("capDate", "2026:13:04 05:06:07") } },
  { "keycode", "7.11", SHALL, { KEYCODE (10000, 1) } },
  { "perf-offset", "7.11", SHOULD, { KEYCODE (1, 0) } },
  { "timecode", "7.16", SHALL, { TIMECODE (0x24000000) } },
  { "timecode", "7.16", SHALL, { TIMECODE (0x0000000a) } },
  { "frame-number", "7.16", SHALL, { TIMECODE (0x24), INT ("timecodeRate", 24) } },
  { "drop-frame", "7.16", SHALL, { TIMECODE (0x40), INT ("timecodeRate", 25) } },
  { "color-frame", "7.16", SHOULD, { TIMECODE (0x80), INT ("timecodeRate", 24) } },
  { "timecode-rate", "8.57", SHALL, { RATE ("framesPerSecond", 25, 2), INT ("timecodeRate", 12) } },
  { "direction", "8.12", SHALL, { UP (0, 0, 0), VIEW (1, 0, 0) } },
  { "partner", "8.12", SHALL, { UP (0, 0, 1) } },
  { "partner", "8.13", SHALL, { VIEW (1, 0, 0) } },
  { "right-angle", "8.12", SHALL, { UP (1, 0, 1), VIEW (1, 0, 0) } },
  { "free-zero", "8.28", SHOULD, { TEXT ("free", "   ") } },
  { "uuid", "8.59", SHALL, { TEXT ("uuid", "abc") } },
  { "uuid-text", "8.59", SHOULD, { TEXT ("uuid", "0fef0886f5f84b9f8bba7c9e6f24c954") } },
  { "uuid-variant", "8.59", SHOULD, { NO_DIGEST ("uuid") } },
  { "digest-size", "8.29", SHALL, { TEXT ("imageDigestMD5", "abc") } },
  { "digest-size", "8.43", SHALL, { TEXT ("metadataDigestMD5", "") } },
  { "image-digest", "8.29", SHALL, { DIGESTS }, .spoil = change_pixel },
  { "metadata-digest", "8.43", SHALL, { DIGESTS }, .spoil = change_header },
  { "views",
    "8.44",
    SHALL,
    { { "multiView", "stringVector", "\4\0\0\0left\5\0\0\0right", 17 } },
    { .channels = STEREO } },
  { "left-mono", "9", SHALL, { FLOAT ("left.focus", 2) } },
  { "left-name", "9", SHALL, { VIEWS, TEXT ("left.owner", "a") }, { .channels = STEREO } },
  { "left-other", "9", SHOULD, { VIEWS, TEXT ("left.a.b", "a") }, { .channels = STEREO } },
  { "left-equal",
    "9",
    SHALL,
    { VIEWS, FLOAT ("focus", 2), FLOAT ("left.focus", 2) },
    { .channels = STEREO } },
};

static GByteArray *
build (const Case *test)
{
  GByteArray *file = faulty_build (test->spec, test->extras);
  const guint size = file->len;
  uint8_t *origin = test->patch.attribute != NULL ? faulty_value (file, test->patch.attribute)
                    : test->patch.at < 0          ? file->data + size
                                                  : file->data;

  memcpy (origin + test->patch.at, &test->patch.value, (size_t) test->patch.size);
  g_byte_array_set_size (file, size + (guint) test->resize);
  if (test->resize > 0)
    memset (file->data + size, 0, (size_t) test->resize);
  if (test->spoil != NULL)
    test->spoil (file);
  return file;
}

/* It lies between other bytes, as a frame of an MXF file does. */
static HsCheck *
check (const GByteArray *file, const char *name)
{
  g_autoptr (GByteArray) wrapped = g_byte_array_new ();
  g_autoptr (GError) error = NULL;

  hs_append_string (wrapped, "before");
  g_byte_array_append (wrapped, file->data, file->len);
  hs_append_string (wrapped, "after");

  g_autofree char *path = support_write ("wrapped", wrapped->data, wrapped->len);
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  HsCheck *result = hs_check_frame (
      &(HsCheckRequest){ source, sizeof "before", file->len, name, HS_CHECK_ALL }, &error);

  g_assert_no_error (error);
  return result;
}

static void
test_rule (const void *data)
{
  const Case *test = data;
  g_autoptr (GByteArray) file = build (test);
  g_autoptr (HsCheck) result = check (file, test->file_name);
  const HsFinding *own = NULL;

  for (guint i = 0; i < result->findings->len; i++)
    {
      const HsFinding *finding = result->findings->pdata[i];

      /* These come with any stereo file or key code, and with any name of OpenEXR's. */
      if (finding->rule != hs_rule (HS_RULE_TYPE_SPELLING)
          && finding->rule != hs_rule (HS_RULE_FOREIGN_NAME))
        g_assert_cmpstr (finding->rule->id, ==, test->rule);
      if (strcmp (finding->rule->id, test->rule) == 0)
        own = finding;
    }
  if (own == NULL)
    g_error ("%s was not found", test->rule);
  g_assert_cmpstr (own->rule->standard, ==, "ST 2065-4");
  g_assert_cmpstr (own->clause, ==, test->clause);
  g_assert_cmpint (own->rule->severity, ==, test->keyword);
  g_assert_cmpstr (own->wanted, !=, "");
  g_assert_cmpstr (own->found, !=, "");
  if (test->found != NULL)
    assert_contains (own->found, test->found);
}

static void
test_bounds_pass (void)
{
  const Case sound[] = {
    { .extras = { DIGESTS, TEXT ("uuid", A_UUID) }, .spoil = faulty_sign },
    { .resize = MIB },
    { .extras = { INT (LONG_NAME, 1), TEXT ("owner", "caf\u00e9\0a"),
                  FLOAT ("imageRotation", -45) },
      .spec.long_names = TRUE },
    { .extras = { RATE ("framesPerSecond", 25, 2), INT ("timecodeRate", 13),
                  FLOAT ("focus", __builtin_inff ()), TEXT ("capDate", "2024:02:29 23:59:59") } },
    { .spec = { .data_window = { -5, -7, 8186, -6 }, .channels = "A B G R" },
      .file_name = "a.b/C.EXR" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (sound); i++)
    {
      g_autoptr (GByteArray) file = build (&sound[i]);
      g_autoptr (HsCheck) result = check (file, sound[i].file_name);

      if (result->findings->len > 0)
        g_error ("file %zu: %s", i, ((HsFinding *) result->findings->pdata[0])->rule->id);
    }
}

/* With both digests, no byte can change unnoticed, but for the name of the one that covers it. */
static void
test_any_damage (void)
{
  g_autoptr (GByteArray) file = build (
      &(Case){ .extras = { DIGESTS, TIMECODE (0), TEXT ("uuid", A_UUID) }, .spoil = faulty_sign });

  for (guint at = 0; at < file->len; at++)
    {
      g_autoptr (HsCheck) cut = check (&(GByteArray){ file->data, at }, NULL);
      file->data[at] ^= 0x80;
      g_autoptr (HsCheck) changed = check (file, NULL);
      file->data[at] ^= 0x80;

      g_assert_cmpuint (hs_findings_count (cut->findings, HS_SEVERITY_ERROR), ==, 1);
      g_assert_cmpuint (hs_findings_count (changed->findings, HS_SEVERITY_ERROR), >, 0);
    }
}

/* Those across a clip are in tests/jobs/check.c. */
static void
test_all_rules_have_a_case (void)
{
  for (HsRule rule = 0; rule < HS_RULE_DAMAGED; rule++)
    {
      size_t i = 0;

      while (i < G_N_ELEMENTS (cases) && strcmp (cases[i].rule, hs_rule (rule)->id) != 0)
        i++;
      if (i == G_N_ELEMENTS (cases))
        g_error ("no file breaks %s", hs_rule (rule)->id);
    }
}

static void
test_manual (void)
{
  g_autofree char *text = NULL;
  HsRule rule = 0;

  g_assert_true (g_file_get_contents (CONFORMANCE_PAGE, &text, NULL, NULL));
  g_auto (GStrv) lines = g_strsplit (strstr (text, "\n## Rules"), "\n", -1);
  for (GStrv line = lines; *line != NULL && !g_str_has_prefix (*line, "### A frame in an MXF");
       line++)
    if (g_str_has_prefix (*line, "| `"))
      {
        g_assert_cmpint (rule, <, HS_N_RULES);

        const HsRuleInfo *info = hs_rule (rule++);
        g_auto (GStrv) cells = g_strsplit (*line, " | ", -1);
        g_autofree char *id = g_strdup_printf ("| `%s`", info->id);

        g_assert_cmpstr (cells[0], ==, id);
        if (info->clause != NULL || info->standard == NULL)
          g_assert_cmpstr (cells[1], ==, info->clause != NULL ? info->clause : "–");
        g_assert_cmpstr (cells[2], ==, hs_severity_id (info->severity));
      }
  g_assert_cmpint (rule, ==, HS_N_RULES);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *name = g_strdup_printf ("/aces/check/breaks-only/%s-%zu", cases[i].rule, i);
      g_test_add_data_func (name, &cases[i], test_rule);
    }
  g_test_add_func ("/aces/check/passes-files-at-the-bounds", test_bounds_pass);
  g_test_add_func ("/aces/check/notices-any-cut-or-changed-byte", test_any_damage);
  g_test_add_func ("/aces/check/has-a-file-for-each-rule", test_all_rules_have_a_case);
  g_test_add_func ("/aces/check/has-the-rules-of-the-manual", test_manual);
  return g_test_run ();
}
