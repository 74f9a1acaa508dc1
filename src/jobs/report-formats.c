#include "jobs/report-formats.h"

#include "base/json.h"
#include "jobs/outputs.h"

#define LINE_END "\r\n" /* RFC 4180 */
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define MAX_ALE_COLUMNS 64

static const char *const ale_columns[] = { "Name", "Tracks", "Start", "End", "Tape", "FPS" };

const char *
hs_report_format_id (HsReportFormat format)
{
  static const char *const ids[] = {
    [HS_REPORT_CSV] = "csv", [HS_REPORT_ALE] = "ale", [HS_REPORT_JSON] = "json"
  };
  return ids[format];
}

const char *
hs_report_format_title (HsReportFormat format)
{
  static const char *const titles[] = { [HS_REPORT_CSV] = N_ ("CSV, for a spreadsheet"),
                                        [HS_REPORT_ALE] = N_ ("Avid Log Exchange (ALE)"),
                                        [HS_REPORT_JSON] = N_ ("JSON") };
  return _ (titles[format]);
}

static const HsColumn *
column_at (const GArray *columns, guint index)
{
  return &g_array_index (columns, HsColumn, index);
}

static gboolean
is_reel (const HsColumn *column)
{
  return strcmp (column->name, "reel") == 0;
}

/* Whether one of ALE's own columns says the same. */
static gboolean
ale_covers (const HsColumn *column)
{
  return is_reel (column) || column->kind == HS_COLUMN_CLIP || column->kind == HS_COLUMN_START
         || column->kind == HS_COLUMN_END || column->kind == HS_COLUMN_RATE;
}

gboolean
hs_report_prepare_columns (HsReportFormat format, GArray *columns, GError **error)
{
  size_t count = G_N_ELEMENTS (ale_columns);

  if (format != HS_REPORT_ALE)
    return TRUE;
  for (guint i = 0; i < columns->len; i++)
    count += !ale_covers (column_at (columns, i));

  g_autoptr (GArray) reel = hs_columns_parse ("reel", HS_REPORT_PER_CLIP, NULL);
  g_array_append_vals (columns, reel->data, 1);
  return count <= MAX_ALE_COLUMNS
         || hs_fail (error, HS_ERROR_LIMIT, _ ("an ALE file has at most %d columns"),
                     MAX_ALE_COLUMNS);
}

static gboolean
is_plain_number (const char *text)
{
  char *end;

  if (text[0] != '-' || text[strspn (text, "-+.0123456789eE")] != '\0')
    return FALSE;
  g_ascii_strtod (text, &end);
  return end > text && *end == '\0';
}

/* Also after spaces and quotes, which a spreadsheet may strip, and in the wide forms that some take
 * alike. */
static gboolean
starts_formula (const char *text)
{
  while (g_unichar_isspace (g_utf8_get_char (text)) || *text == '"')
    text = g_utf8_next_char (text);
  return *text != '\0' && g_utf8_strchr ("=+-@＝＋－＠", -1, g_utf8_get_char (text)) != NULL;
}

/* One line, with an apostrophe wherever a formula could start. Where the comma is the decimal sign,
 * Excel splits a CSV file at semicolons, even inside quotes. */
static char *
defuse (const char *text)
{
  g_autofree char *printable = hs_text_printable (text != NULL ? text : "");
  GString *safe =
      g_string_new (starts_formula (printable) && !is_plain_number (printable) ? "'" : "");

  for (const char *at = printable; *at != '\0'; at++)
    {
      g_string_append_c (safe, *at);
      if (*at == ';' && starts_formula (at + 1))
        g_string_append_c (safe, '\'');
    }
  return g_string_free (safe, FALSE);
}

static void
append_cell (HsReportWriter *self, const char *text, gboolean first)
{
  g_autofree char *safe = defuse (text);

  if (self->format == HS_REPORT_ALE)
    /* ALE has no quoting, but a spreadsheet would read on to a closing quote. */
    g_string_append_printf (self->text, "%s%s%s", first ? "" : "\t", safe[0] == '"' ? "'" : "",
                            safe);
  else if (strpbrk (safe, ",\";") != NULL || safe[0] == ' ' || g_str_has_suffix (safe, " ")
           || g_str_has_prefix (safe, "ID") || (safe[0] == '\0' && self->columns->len == 1))
    {
      /* Excel takes a file that starts with a bare ID for SYLK, and a lone empty cell would be no
       * row. */
      g_autoptr (GString) quoted = g_string_new (safe);
      g_string_replace (quoted, "\"", "\"\"", 0);
      g_string_append_printf (self->text, "%s\"%s\"", first ? "" : ",", quoted->str);
    }
  else
    g_string_append_printf (self->text, "%s%s", first ? "" : ",", safe);
}

static const char *
or_none (const HsReportCell *cell)
{
  return cell->text != NULL ? cell->text : "none";
}

static char *
course_text (const HsCourseOfCells *course)
{
  if (!course->varies)
    return g_strdup (course->first.text);
  if (!course->has_text && strcmp (course->least.text, course->most.text) != 0)
    return g_strdup_printf ("varies: %s to %s%s", course->least.text, course->most.text,
                            course->has_gap ? " or none" : "");
  return g_strdup_printf ("varies: %s, then %s", or_none (&course->first),
                          or_none (&course->other));
}

static void
append_courses (HsReportWriter *self, const HsReportRow *row)
{
  for (guint i = 0; i < self->columns->len; i++)
    if (self->format == HS_REPORT_CSV || !ale_covers (column_at (self->columns, i)))
      {
        g_autofree char *text = course_text (&row->cells[i]);
        append_cell (self, text, self->format == HS_REPORT_CSV && i == 0);
      }
  g_string_append (self->text, LINE_END);
}

static void
append_csv_heading (HsReportWriter *self)
{
  g_string_append (self->text, self->byte_order_mark ? BYTE_ORDER_MARK : "");
  for (guint i = 0; i < self->columns->len; i++)
    append_cell (self, column_at (self->columns, i)->name, i == 0);
  g_string_append (self->text, LINE_END);
}

static const char *
video_format (int64_t width, int64_t height)
{
  return width == 1920 && height == 1080  ? "1080"
         : width == 1280 && height == 720 ? "720"
         : width == 720 && height == 576  ? "PAL"
         : width == 720 && height == 486  ? "NTSC"
                                          : "CUSTOM";
}

/* Avid matches titles in any case, and has some of ours under its own spelling. */
static char *
ale_title (const char *name)
{
  static const char *const standard[] = { "Scene", "Take", "Camera" };

  for (size_t i = 0; i < G_N_ELEMENTS (standard); i++)
    if (g_ascii_strcasecmp (name, standard[i]) == 0)
      return g_strdup (standard[i]);
  for (size_t i = 0; i < G_N_ELEMENTS (ale_columns); i++)
    if (g_ascii_strcasecmp (name, ale_columns[i]) == 0)
      return g_strconcat ("attribute_", name, NULL);
  return g_strdup (name);
}

static void
append_ale_heading (HsReportWriter *self, const char *format, HsRational rate)
{
  self->first_rate = rate;
  g_string_append_printf (self->text,
                          "Heading" LINE_END "FIELD_DELIM\tTABS" LINE_END
                          "VIDEO_FORMAT\t%s" LINE_END "FPS\t%s" LINE_END LINE_END "Column" LINE_END,
                          format, hs_rate_text (rate).text);
  for (size_t i = 0; i < G_N_ELEMENTS (ale_columns); i++)
    append_cell (self, ale_columns[i], i == 0);
  for (guint i = 0; i < self->columns->len; i++)
    if (!ale_covers (column_at (self->columns, i)))
      {
        g_autofree char *title = ale_title (column_at (self->columns, i)->name);
        append_cell (self, title, FALSE);
      }
  g_string_append (self->text, LINE_END LINE_END "Data" LINE_END);
}

/* With a label for each frame, so that End less Start is the length at FPS. */
static void
append_ale_time (HsReportWriter *self, HsTiming timing, int64_t distance)
{
  timing = hs_timing_advance (timing, distance);
  timing.time.frames =
      timing.time.frames * (uint32_t) timing.frames_a_label + (uint32_t) timing.phase;
  timing.frames_a_label = 1;

  g_autofree char *text = hs_timing_timecode_text (&timing);
  append_cell (self, text, FALSE);
}

/* The rate that Start and End count at. */
static HsRational
ale_rate (const HsReportWriter *self, const HsReportRow *row, GPtrArray *notes)
{
  const int32_t counted = row->start.timecode_rate * row->start.frames_a_label;
  HsRational rate = row->rate.n > 0 ? row->rate : self->assumed_rate;

  if (row->start.has_timecode && hs_rate_rounded (rate) != counted)
    {
      hs_notes_add (
          notes, _ ("the frames give no rate that fits their timecode, so FPS is taken to be %d"),
          counted);
      return row->start.time.drop_frame ? (HsRational){ counted * 1000, 1001 }
                                        : (HsRational){ counted, 1 };
    }
  if (hs_rate_rounded (rate) < 1 || hs_rate_rounded (rate) > G_MAXINT16)
    {
      hs_notes_add (notes, _ ("the frames give no rate, so FPS is taken to be %d"), 24);
      rate = (HsRational){ 24, 1 };
    }
  return rate;
}

static void
append_ale_row (HsReportWriter *self, const HsReportRow *row, GPtrArray *notes)
{
  const HsRational rate = ale_rate (self, row, notes);
  const gboolean timed = row->start.has_timecode;
  const HsTiming midnight = { rate, TRUE, .timecode_rate = (int32_t) hs_rate_rounded (rate),
                              .frames_a_label = 1 };
  const int64_t origin = timed ? row->start_number : hs_clip_is_numbered (row->clip) ? 0 : 1;
  const HsCourseOfCells *reel = &row->cells[self->columns->len - 1];
  g_autofree char *name = hs_clip_stem (row->clip);

  if (self->n_rows == 0)
    append_ale_heading (self, video_format (row->width, row->height), rate);
  if (strcmp (hs_rate_text (rate).text, hs_rate_text (self->first_rate).text) != 0)
    hs_notes_add (notes,
                  _ ("FPS is %s, but the heading has the first clip’s %s: an editor may want a "
                     "file for each rate"),
                  hs_rate_text (rate).text, hs_rate_text (self->first_rate).text);
  if (!timed)
    hs_notes_add (
        notes,
        _ ("there is no timecode, so Start and End count the frame numbers from 00:00:00:00"));
  if (row->n_breaks > 0)
    hs_notes_add (notes, _ ("the timecode breaks, so End is counted on from Start"));
  if (reel->first.text == NULL)
    hs_notes_add (notes, _ ("there is no reel name, so Tape is the clip’s name"));
  if (reel->varies)
    hs_notes_add (notes, _ ("the reel name varies, and Tape is that of the first frame"));

  append_cell (self, name, TRUE);
  append_cell (self, "V", FALSE);
  append_ale_time (self, timed ? row->start : midnight, hs_report_row_first (row) - origin);
  /* End is the frame after the last. */
  append_ale_time (self, timed ? row->start : midnight, hs_report_row_last (row) + 1 - origin);
  append_cell (self, reel->first.text != NULL ? reel->first.text : name, FALSE);
  append_cell (self, hs_rate_text (rate).text, FALSE);
  append_courses (self, row);
}

static void
append_json_member (GString *json, const char *key, const HsReportCell *cell)
{
  HsNumberText number;

  hs_json_key (json, key);
  if (cell->numeric)
    {
      g_strlcpy (number.text, cell->text, sizeof number.text);
      hs_json_number (json, number);
    }
  else
    hs_json_string (json, cell->text);
}

static void
append_json_course (GString *json, const char *key, const HsCourseOfCells *course)
{
  hs_json_key (json, key);
  hs_json_open (json, '{');
  hs_json_key (json, "varies");
  hs_json_boolean (json, TRUE);
  append_json_member (json, "first", &course->first);
  append_json_member (json, "last", &course->last);
  if (!course->has_text)
    {
      append_json_member (json, "min", &course->least);
      append_json_member (json, "max", &course->most);
    }
  hs_json_close (json, '}');
}

static void
append_json_row (HsReportWriter *self, const HsReportRow *row)
{
  g_autoptr (GString) json = g_string_new (NULL);
  g_autofree char *path = hs_clip_path (row->clip, row->first_index);

  hs_json_open (json, '{');
  hs_json_path_member (json, "path", path);
  for (guint i = 0; i < self->columns->len; i++)
    if (row->cells[i].varies)
      append_json_course (json, column_at (self->columns, i)->name, &row->cells[i]);
    else if (column_at (self->columns, i)->kind != HS_COLUMN_PATH)
      append_json_member (json, column_at (self->columns, i)->name, &row->cells[i].first);
  hs_json_close (json, '}');
  g_string_append_printf (self->text, "%s%s", self->n_rows == 0 ? "[\n" : ",\n", json->str);
}

void
hs_report_write_row (HsReportWriter *self, const HsReportRow *row, GPtrArray *notes)
{
  if (self->format == HS_REPORT_JSON)
    append_json_row (self, row);
  else if (self->format == HS_REPORT_CSV)
    {
      if (self->n_rows == 0)
        append_csv_heading (self);
      append_courses (self, row);
    }
  else if (row->n_read > 0)
    append_ale_row (self, row, notes);
  else
    {
      hs_notes_add (notes, _ ("what cannot be read has no Start or End, and is left out"));
      return;
    }
  self->n_rows++;
}

void
hs_report_write_end (HsReportWriter *self)
{
  if (self->format == HS_REPORT_JSON)
    g_string_append (self->text, self->n_rows == 0 ? "[]\n" : "\n]\n");
  else if (self->n_rows == 0 && self->format == HS_REPORT_CSV)
    append_csv_heading (self);
  else if (self->n_rows == 0)
    append_ale_heading (self, video_format (0, 0), (HsRational){ 24, 1 });
}
