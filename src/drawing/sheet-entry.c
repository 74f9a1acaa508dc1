#include "drawing/sheet-entry.h"

#include <math.h>

#define MAX_VALUE 100 /* characters */
#define MAX_PROBLEM 240
#define DIGITS 5
#define LEFT_TO_RIGHT_MARK "\u200e"

typedef struct
{
  const char *column;
  const char *phrase; /* not yet translated, with %s for the value; NULL for that alone */
  const char *unit;
  int32_t digits;  /* significant ones; 0 for DIGITS */
  gboolean worded; /* the cell holds words of ours, which are translated here */
} Fact;

static const Fact slate[] = {
  { "reel", N_ ("Reel %s") },
  { "scene", N_ ("Scene %s") },
  { "take", N_ ("Take %s") },
  { 0 },
};

static const Fact camera[] = {
  { "camera" },
  { "camera_model" },
  { "camera_serial", N_ ("serial %s") },
  { "capture_fps", N_ ("shot at %s"), "\u00a0fps" },
  { 0 },
};

static const Fact exposure[] = {
  { "ei", "EI\u00a0%s" },         { "white_balance_k", NULL, "\u00a0K" },
  { "shutter_angle", NULL, "°" }, { "exposure_s", NULL, "\u00a0s", 3 },
  { "nd", "ND\u00a0%s" },         { 0 },
};

static const Fact lens[] = {
  { "lens" },
  { "focal_length_mm", NULL, "\u00a0mm" },
  { "tStop", "T%s", .digits = 2 },
  { "aperture", "f/%s", .digits = 2 },
  { "focus_m", N_ ("focus %s"), "\u00a0m", 3 },
  { 0 },
};

const char *
hs_sheet_columns (void)
{
  return "first_timecode,last_timecode,fps,reel,scene,take,date,camera,camera_model,camera_serial,"
         "capture_fps,ei,white_balance_k,shutter_angle,exposure_s,nd,lens,focal_length_mm,tStop,"
         "aperture,focus_m,format,width,height,color_space,eyes,problem";
}

static const HsCourseOfCells *
course_of (const HsReportRow *row, const char *column)
{
  for (guint i = 0; i < row->columns->len; i++)
    if (strcmp (g_array_index (row->columns, HsColumn, i).name, column) == 0)
      return &row->cells[i];
  g_assert_not_reached ();
}

static gboolean
has_right_to_left (const char *text)
{
  for (; *text != '\0'; text = g_utf8_next_char (text))
    {
      const gunichar c = g_utf8_get_char (text);
      if ((c >= 0x590 && c <= 0x8ff) || (c >= 0xfb1d && c <= 0xfdff)
          || (c >= 0xfe70 && c <= 0xfefc))
        return TRUE;
    }
  return FALSE;
}

/* Without the mark, a number after Arabic or Hebrew would go to the other side of it. */
static char *
cell_text (const HsReportCell *cell, int32_t digits)
{
  if (cell->numeric && isinf (cell->number))
    return g_strdup (cell->number > 0 ? "∞" : "−∞");
  if (cell->numeric && isfinite (cell->number) && cell->number != floor (cell->number))
    return g_strdup (hs_number_significant (cell->number, digits > 0 ? digits : DIGITS).text);

  g_autofree char *text = hs_text_shorten (hs_text_printable (cell->text), MAX_VALUE);
  return g_strconcat (text, has_right_to_left (text) ? LEFT_TO_RIGHT_MARK : NULL, NULL);
}

static char *
worded_text (const HsReportCell *cell)
{
  if (!g_str_has_suffix (cell->text, HS_CELL_ASSUMED))
    return g_strdup (_ (cell->text));

  g_autofree char *name = g_strndup (cell->text, strlen (cell->text) - strlen (HS_CELL_ASSUMED));
  /* Translators: %s is a colour space. */
  return g_strdup_printf (_ ("%s (assumed)"), name);
}

static void
separate (GString *text)
{
  if (text->len > 0)
    g_string_append (text, "\u00a0· ");
}

static void
append_fact (GString *text, const HsReportRow *row, const Fact *fact)
{
  const HsCourseOfCells *course = course_of (row, fact->column);
  const HsReportCell *known = course->first.text != NULL ? &course->first : &course->other;
  const gboolean is_range =
      course->varies && !course->has_text && course->least.number != course->most.number;

  if (known->text == NULL)
    return;

  g_autofree char *first = fact->worded
                               ? worded_text (known)
                               : cell_text (is_range ? &course->least : known, fact->digits);
  g_autofree char *last = is_range ? cell_text (&course->most, fact->digits) : NULL;
  g_autofree char *value =
      g_strconcat (first, is_range ? "–" : "", is_range ? last : "", fact->unit, NULL);
  g_autoptr (GString) phrase = g_string_new (fact->phrase != NULL ? _ (fact->phrase) : "%s");
  g_string_replace (phrase, "%s", value, 1);
  separate (text);
  g_string_append (text, phrase->str);
  if (course->varies && (!is_range || course->has_gap))
    g_string_append_printf (text, " %s", _ ("(varies)"));
}

/* Takes @text. */
static void
add_line (GArray *lines, const char *label, GString *text, HsSheetTone tone)
{
  const HsSheetLine line = { label, g_string_free (text, FALSE), tone };

  if (line.text[0] != '\0')
    g_array_append_val (lines, line);
  else
    g_free (line.text);
}

static void
add_facts (GArray *lines, const char *label, const HsReportRow *row, const Fact *facts)
{
  GString *text = g_string_new (NULL);

  for (; facts->column != NULL; facts++)
    append_fact (text, row, facts);
  add_line (lines, label, text, HS_TONE_PLAIN);
}

static GString *
describe_timecode (const HsReportRow *row)
{
  const char *first = course_of (row, "first_timecode")->first.text;
  const char *last = course_of (row, "last_timecode")->first.text;
  GString *text = g_string_new (first);

  if (first != NULL && last != NULL && row->n_frames > 1)
    g_string_append_printf (text, " – %s", last);
  return text;
}

static GString *
describe_frames (const HsReportRow *row)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, ngettext ("%u frame", "%u frames", row->n_frames), row->n_frames);
  if (hs_clip_is_numbered (row->clip))
    g_string_append_printf (text, ", %jd", (intmax_t) hs_report_row_first (row));
  if (row->n_frames > 1)
    g_string_append_printf (text, "–%jd", (intmax_t) hs_report_row_last (row));
  append_fact (text, row, &(Fact){ "fps", NULL, "\u00a0fps" });
  return text;
}

static GString *
describe_picture (const HsReportRow *row)
{
  const char *eyes = course_of (row, "eyes")->first.text;
  GString *text = g_string_new (NULL);

  if (row->n_read == 0)
    return text;
  for (HsFormat format = 0; format <= HS_FORMAT_MXF; format++)
    if (g_strcmp0 (course_of (row, "format")->first.text, hs_format_id (format)) == 0)
      g_string_append (text, hs_format_title (format));
  separate (text);
  g_string_append_printf (text, "%jd × %jd", (intmax_t) row->width, (intmax_t) row->height);
  if (course_of (row, "format")->varies || course_of (row, "width")->varies
      || course_of (row, "height")->varies)
    g_string_append_printf (text, " %s", _ ("(varies)"));
  append_fact (text, row, &(Fact){ "color_space", .worded = TRUE });
  if (g_strcmp0 (eyes, "mono") != 0)
    append_fact (text, row, &(Fact){ "eyes", N_ ("eyes: %s"), .worded = TRUE });
  return text;
}

static const HsFinding *
gravest_error (const HsClipCheck *check)
{
  for (guint i = 0; check->file_findings != NULL && i < check->file_findings->len; i++)
    if (((const HsFinding *) check->file_findings->pdata[i])->rule->severity == HS_SEVERITY_ERROR)
      return check->file_findings->pdata[i];

  const HsFinding *first =
      check->faults->len > 0 ? ((const HsFolded *) check->faults->pdata[0])->finding : NULL;
  return first != NULL && first->rule->severity == HS_SEVERITY_ERROR ? first : NULL;
}

static void
append_error (GString *text, const HsFinding *finding)
{
  g_autofree char *citation = hs_finding_citation (finding);
  g_autofree char *name = finding->attribute != NULL
                              ? hs_text_shorten (hs_text_printable (finding->attribute), MAX_VALUE)
                              : NULL;

  separate (text);
  if (name != NULL)
    g_string_append_printf (text, "%s: ", name);
  g_string_append (text, _ (finding->rule->message));
  if (citation != NULL)
    g_string_append_printf (text, " (%s)", citation);
}

/* It claims nothing of frames that were not checked. */
static void
add_verdict (GArray *lines, const HsReportRow *row, const HsClipCheck *check)
{
  const gboolean damaged = hs_clip_check_is_damaged (check);
  const gboolean other_kind = check->advice != NULL && !damaged;
  const gboolean conforms = hs_clip_check_conforms (check) && !damaged;
  const char *standard = check->file_findings != NULL ? "ST 2065-5" : "ST 2065-4";
  GString *text = g_string_new (NULL);

  if (damaged)
    g_string_append (text, _ ("Damaged"));
  else if (other_kind)
    g_string_append (text, _ ("Not an ACES container"));
  else
    g_string_printf (text, conforms ? _ ("Conforms to %s") : _ ("Does not conform to %s"),
                     standard);
  if (row->n_frames > 1)
    {
      g_autofree char *count = hs_clip_check_container_answer (check);

      separate (text);
      g_string_append (text, check->n_frames < row->n_frames ? _ ("only the first frame checked")
                             : conforms || check->advice != NULL ? _ ("every frame checked")
                                                                 : count);
    }
  if (!conforms && !other_kind && gravest_error (check) != NULL)
    append_error (text, gravest_error (check));
  /* The first frame's verdict must not look like a pass for a clip that has trouble further on. */
  add_line (lines, _ ("Check"), text,
            !conforms && !other_kind                                     ? HS_TONE_BAD
            : conforms && course_of (row, "problem")->first.text == NULL ? HS_TONE_GOOD
                                                                         : HS_TONE_PLAIN);
}

static GString *
bounded (const char *text)
{
  g_autofree char *printable = hs_text_printable (text != NULL ? text : "");
  return g_string_new (hs_text_shorten (printable, MAX_PROBLEM));
}

static void
line_clear (void *line)
{
  g_free (((HsSheetLine *) line)->text);
}

GArray *
hs_sheet_lines_new (const HsReportRow *row, const HsClipCheck *check, const char *folder)
{
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (HsSheetLine));

  g_array_set_clear_func (lines, line_clear);
  add_line (lines, _ ("Folder"), bounded (folder), HS_TONE_PLAIN);
  add_line (lines, _ ("Timecode"), describe_timecode (row), HS_TONE_PLAIN);
  add_line (lines, _ ("Length"), describe_frames (row), HS_TONE_PLAIN);
  add_facts (lines, _ ("Date"), row, (const Fact[]){ { "date" }, { 0 } });
  add_facts (lines, _ ("Slate"), row, slate);
  add_facts (lines, _ ("Camera"), row, camera);
  add_facts (lines, _ ("Exposure"), row, exposure);
  add_facts (lines, _ ("Lens"), row, lens);
  add_line (lines, _ ("Picture"), describe_picture (row), HS_TONE_PLAIN);
  add_verdict (lines, row, check);
  add_line (lines, _ ("Problems"), bounded (course_of (row, "problem")->first.text), HS_TONE_BAD);
  return lines;
}
