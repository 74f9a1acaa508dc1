#include "base/json.h"
#include "base/workers.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "clip/reel.h"
#include "image/statistics.h"
#include "meta/value-json.h"
#include "mxf/properties.h"

#include <math.h>
#include <stdio.h>

#define SHOWN_DIGITS 6
#define USUAL_REPORT_SIZE 8000

/* The first part of the last file that a worker described. The next frame differs in little. */
typedef struct
{
  HsDocument *document;
  GPtrArray *properties;
} Earlier;

typedef struct
{
  gboolean json;
  gboolean stats;
  const HsCliInput *first_input;
  uint32_t n_written;
  Earlier earlier[HS_MAX_WORKERS];
} Info;

/* What has been found out about one file. */
typedef struct
{
  HsDocument *document; /* only while it is being described; NULL if it could not be opened */
  Earlier *earlier;
  GString *out;
  gboolean opened;
  char *caveat;
  char *damage;
  GError *error; /* the first */

  /* For a frame of an MXF. */
  char *file;
  uint32_t frame;
  HsMxf *mxf;             /* NULL if that cannot be read */
  gboolean tells_of_file; /* only the first of a run of frames does */
} Report;

/* NULL if the pixels cannot be read. */
static HsFrame *
decode (Report *report, uint32_t part)
{
  HsFrame *frame = hs_document_decode (report->document, &(HsDecodeRequest){ .part = part }, NULL,
                                       report->error == NULL ? &report->error : NULL);

  if (frame != NULL && frame->damage != NULL)
    {
      g_autofree char *earlier = report->damage;
      g_autofree char *here = hs_document_n_parts (report->document) > 1
                                  ? g_strdup_printf (_ ("part %u: %s"), part, frame->damage)
                                  : g_strdup (frame->damage);
      report->damage =
          earlier != NULL ? g_strjoin ("; ", earlier, here, NULL) : g_steal_pointer (&here);
    }
  return frame;
}

static void
write_channels (GString *json, const HsFrame *frame)
{
  hs_json_key (json, "channels");
  hs_json_open (json, '[');
  for (uint32_t i = 0; i < frame->n_planes; i++)
    {
      const HsStatistics statistics = hs_statistics_measure (frame, i);
      hs_json_open (json, '{');
      hs_json_string_member (json, "name", frame->channels[i].name);
      hs_json_string_member (json, "type", hs_sample_type_name (frame->channels[i].type));
      hs_json_measure_member (json, "min", statistics.min);
      hs_json_measure_member (json, "max", statistics.max);
      hs_json_measure_member (json, "mean", statistics.mean);
      hs_json_integer_member (json, "nan", (int64_t) statistics.n_nan);
      hs_json_integer_member (json, "inf", (int64_t) statistics.n_infinite);
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
}

static void
write_attributes (GString *json, const char *key, const GPtrArray *properties)
{
  hs_json_key (json, key);
  hs_json_open (json, '[');
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      hs_json_open (json, '{');
      hs_json_string_member (json, "name", property->attribute->name);
      hs_property_write_json (property, json);
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
}

static void
write_part (GString *json, const GPtrArray *properties, const HsFrame *frame)
{
  hs_json_open (json, '{');
  write_attributes (json, "attributes", properties);
  if (frame != NULL)
    write_channels (json, frame);
  hs_json_close (json, '}');
}

static void
append_row (GString *text, const char *indent, const char *const *cells)
{
  static const int32_t widths[] = { 16, 7, 13, 13, 13, 9, 0 };

  g_string_append_printf (text, "%s ", indent);
  for (size_t i = 0; i < G_N_ELEMENTS (widths); i++)
    hs_cli_append_padded (g_string_append_c (text, ' '), cells[i], widths[i]);
  g_string_append_c (text, '\n');
}

static HsNumberText
measure_text (double value)
{
  return isnan (value) ? (HsNumberText){ "-" } : hs_number_significant (value, SHOWN_DIGITS);
}

static void
append_part (GString *text, const char *indent, GPtrArray *properties, const HsFrame *frame)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_sized_new (properties->len);

  g_ptr_array_extend (sorted, properties, NULL, NULL);
  hs_properties_sort (sorted);
  hs_properties_append_text (sorted, indent, text);
  if (frame == NULL)
    return;

  g_string_append_printf (text, "%s%s\n", indent, _ ("Statistics"));
  append_row (text, indent,
              (const char *[]){ _ ("Channel"), _ ("Type"), _ ("Minimum"), _ ("Maximum"), _ ("Mean"),
                                _ ("NaN"), _ ("Infinite") });
  for (uint32_t i = 0; i < frame->n_planes; i++)
    {
      const HsStatistics statistics = hs_statistics_measure (frame, i);
      const HsNumberText numbers[] = { measure_text (statistics.min), measure_text (statistics.max),
                                       measure_text (statistics.mean),
                                       measure_text ((double) statistics.n_nan),
                                       measure_text ((double) statistics.n_infinite) };
      g_autofree char *name = hs_text_printable (frame->channels[i].name);
      append_row (text, indent,
                  (const char *[]){ name, hs_sample_type_name (frame->channels[i].type),
                                    numbers[0].text, numbers[1].text, numbers[2].text,
                                    numbers[3].text, numbers[4].text });
    }
}

static void
earlier_clear (Earlier *self)
{
  g_clear_pointer (&self->document, hs_document_unref);
  g_clear_pointer (&self->properties, g_ptr_array_unref);
}

static GPtrArray *
find_properties (const Report *report, uint32_t part)
{
  const HsDocument *document = report->document;
  Earlier *earlier = report->earlier;

  if (part > 0 || hs_document_format (document) == HS_FORMAT_ARRIRAW)
    return hs_document_properties (document, part);

  GPtrArray *properties =
      earlier->document == NULL
          ? hs_document_properties (document, 0)
          : hs_properties_following (hs_document_part (document, 0)->attributes,
                                     hs_document_part (earlier->document, 0)->attributes,
                                     earlier->properties);
  earlier_clear (earlier);
  *earlier = (Earlier){ hs_document_ref (document), g_ptr_array_ref (properties) };
  return properties;
}

static void
describe_parts (const Info *info, Report *report)
{
  const uint32_t n_parts = hs_document_n_parts (report->document);

  for (uint32_t part = 0; part < n_parts; part++)
    {
      g_autoptr (GPtrArray) properties = find_properties (report, part);
      g_autoptr (HsFrame) frame = info->stats ? decode (report, part) : NULL;

      if (!info->json && n_parts > 1)
        g_string_append_printf (report->out, _ ("  Part %u\n"), part);
      if (info->json)
        write_part (report->out, properties, frame);
      else
        append_part (report->out, n_parts > 1 ? "    " : "  ", properties, frame);
    }
  if (report->damage == NULL)
    report->damage = g_strdup (hs_document_evident_damage (report->document));
}

static const char *
file_damage (const Report *report)
{
  return report->mxf != NULL && report->tells_of_file ? report->mxf->damage : NULL;
}

static void
write_mxf (GString *json, const Report *report)
{
  g_autoptr (GPtrArray) properties = report->tells_of_file ? hs_mxf_properties (report->mxf) : NULL;

  if (report->document == NULL)
    hs_json_string_member (json, "format", hs_format_id (HS_FORMAT_MXF));
  hs_json_integer_member (json, "frame", report->frame);
  hs_json_integer_member (json, "frames", report->mxf->n_frames);
  if (properties != NULL)
    write_attributes (json, "file_attributes", properties);
}

static void
write_damage (GString *json, const char *of_file, const char *of_frame)
{
  g_autofree char *damage =
      of_file != NULL ? g_strjoin ("; ", of_file, of_frame, NULL) : g_strdup (of_frame);

  if (damage != NULL)
    hs_json_string_member (json, "damage", damage);
}

static void
describe_as_json (const Info *info, const char *path, Report *report)
{
  GString *json = report->out;

  hs_json_open (json, '{');
  hs_json_path_member (json, "path", report->file != NULL ? report->file : path);
  if (report->document != NULL)
    {
      hs_json_string_member (json, "format", hs_format_id (hs_document_format (report->document)));
      hs_json_key (json, "parts");
      hs_json_open (json, '[');
      describe_parts (info, report);
      hs_json_close (json, ']');
      if (hs_document_caveat (report->document) != NULL)
        hs_json_string_member (json, "caveat", hs_document_caveat (report->document));
    }
  if (report->mxf != NULL)
    write_mxf (json, report);
  write_damage (json, file_damage (report), report->damage);
  if (report->error != NULL)
    hs_json_string_member (json, "error", report->error->message);
  hs_json_close (json, '}');
}

static void
describe_as_text (const Info *info, const char *path, Report *report)
{
  g_autofree char *name = hs_text_from_path (path);

  g_string_append_printf (report->out, "%s: %s\n", name,
                          hs_format_title (hs_document_format (report->document)));
  describe_parts (info, report);
}

static void
describe_file_as_text (Report *report)
{
  g_autofree char *name = hs_text_from_path (report->file);
  g_autoptr (GPtrArray) properties = hs_mxf_properties (report->mxf);

  g_string_append_printf (report->out, "%s: %s\n", name, hs_format_title (HS_FORMAT_MXF));
  hs_properties_append_text (properties, "  ", report->out);
  if (report->document != NULL)
    g_string_append_c (report->out, '\n');
}

static void
find_mxf (const Info *info, const HsCliInput *input, Report *report)
{
  const HsMxf *mxf = report->document != NULL ? hs_document_mxf (report->document) : NULL;

  report->file = hs_reel_split (input->path, &report->frame);
  if (report->file == NULL)
    return;

  g_autofree char *before =
      report->frame > 0 ? hs_reel_frame_path (report->file, report->frame - 1) : NULL;
  /* What the file says of itself is most wanted when a frame cannot be read. */
  report->mxf = mxf != NULL ? hs_mxf_ref (mxf) : hs_reel_open (report->file, NULL);
  report->tells_of_file =
      report->mxf != NULL
      && (input == info->first_input || g_strcmp0 (input[-1].path, before) != 0);
}

static void *
describe (const HsCliInput *input, uint32_t worker, size_t *size, void *data)
{
  Info *info = data;
  Report *report = g_new0 (Report, 1);
  g_autoptr (HsDocument) document = report->document = hs_cli_input_open (input, &report->error);

  report->earlier = &info->earlier[worker];
  report->out = g_string_sized_new (USUAL_REPORT_SIZE);
  report->opened = document != NULL;
  find_mxf (info, input, report);
  if (!info->json && report->tells_of_file)
    describe_file_as_text (report);
  if (info->json)
    describe_as_json (info, input->path, report);
  else if (document != NULL)
    describe_as_text (info, input->path, report);
  if (document != NULL && info->stats)
    report->caveat = g_strdup (hs_document_caveat (document));
  report->document = NULL;
  *size = report->out->allocated_len;
  return report;
}

static HsExit
show (const HsCliInput *input, void *prepared, void *data)
{
  Info *info = data;
  g_autofree Report *report = prepared;
  g_autoptr (GString) out = report->out;
  g_autofree char *caveat = report->caveat;
  g_autofree char *damage = report->damage;
  g_autoptr (GError) error = report->error;
  g_autofree char *file = report->file;
  G_GNUC_UNUSED g_autoptr (HsMxf) mxf = report->mxf; /* which holds the next */
  const char *of_file = file_damage (report);
  const char *separator = info->json ? ",\n" : "\n";

  if (out->len > 0 && info->n_written++ > 0)
    hs_cli_write (separator, strlen (separator));
  hs_cli_write (out->str, out->len);
  if (caveat == NULL && damage == NULL && of_file == NULL && error == NULL)
    return HS_EXIT_FINE;

  hs_cli_flush (); /* a message follows what it is about */
  if (of_file != NULL)
    hs_cli_say (file, "%s", of_file);
  if (!report->opened)
    return hs_cli_refuse (error);
  if (caveat != NULL)
    hs_cli_say (input->path, "%s", caveat);
  if (error != NULL)
    return hs_cli_report_decoding (error);
  if (damage != NULL)
    hs_cli_say (input->path, "%s", damage);
  return damage != NULL || of_file != NULL ? HS_EXIT_FOUND : HS_EXIT_FINE;
}

static HsExit
describe_and_show (const HsCliInput *input, void *data)
{
  size_t size;
  return show (input, describe (input, 0, &size, data), data);
}

/* Unless frames are asked for, an MXF is told of once. */
static void
keep_first_frames (GArray *inputs)
{
  HsCliInput *all = (HsCliInput *) inputs->data;
  guint n_kept = 0;

  for (guint i = 0; i < inputs->len; i++)
    {
      const HsCliInput input = all[i];
      uint32_t frame;

      if (hs_frame_path_parse (input.path, &frame) > 0 && frame > 0 && n_kept > 0)
        continue;
      all[i] = all[n_kept];
      all[n_kept++] = input;
    }
  g_array_set_size (inputs, n_kept);
}

HsExit
hs_cli_info (char **words)
{
  Info info = { 0 };
  g_autofree char *frames = NULL;
  const GOptionEntry options[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &info.json,
      N_ ("Write a JSON array, with an object a file") },
    { "stats", 0, 0, G_OPTION_ARG_NONE, &info.stats,
      N_ ("Add each channel’s minimum, maximum, mean, NaNs and infinities") },
    HS_CLI_FRAMES_OPTION (&frames),
    { NULL },
  };
  const HsCliSyntax syntax = { _ ("PATH…"), _ ("Shows every attribute of each frame."), options };
  g_autoptr (GError) error = NULL;
  HsExit status;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  g_autoptr (GArray) inputs = hs_cli_inputs (paths, frames, &error);
  if (inputs == NULL)
    return hs_cli_misuse (words[0], error->message);

  if (frames == NULL)
    keep_first_frames (inputs);
  info.first_input = &g_array_index (inputs, HsCliInput, 0);

  static char buffer[1 << 16];
  setvbuf (stdout, buffer, _IOFBF, sizeof buffer);
  if (info.json)
    hs_cli_print ("[\n");
  /* Pixels are decoded by all the workers, a frame at a time. */
  status = info.stats ? hs_cli_inputs_run (inputs, describe_and_show, &info)
                      : hs_cli_inputs_run_ahead (inputs, &(HsCliStages){ describe, show }, &info);
  for (size_t i = 0; i < G_N_ELEMENTS (info.earlier); i++)
    earlier_clear (&info.earlier[i]);
  if (info.json)
    hs_cli_print ("\n]\n");
  return status;
}
