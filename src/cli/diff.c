#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/diff-report.h"

#include <math.h>

typedef struct
{
  gboolean json;
  gboolean eyes;
  HsDiffOptions options;
  uint32_t n_written;
} Run;

static void
print_report (Run *run, const HsCliDiffReport *report)
{
  g_autoptr (GString) out = g_string_new (NULL);

  if (run->json)
    hs_cli_diff_append_json (report, out);
  else if (report->error == NULL)
    hs_cli_diff_append_text (report, out);
  if (run->json && run->n_written++ > 0)
    hs_cli_print (",\n");
  hs_cli_write (out->str, out->len);
  hs_cli_flush (); /* a message follows what it is about */
}

static HsExit
say_troubles (const Run *run, const HsCliDiffReport *report)
{
  const HsDiff *diff = report->diff;
  gboolean damaged = FALSE;

  for (size_t side = 0; side < (run->eyes ? 1u : 2u); side++)
    damaged |= hs_cli_tell_container_damage (report->documents[side]);
  for (size_t side = 0; side < (run->eyes ? 1u : 2u) && !run->options.skip_pixels; side++)
    if (hs_document_caveat (report->documents[side]) != NULL)
      hs_cli_say (report->pair->sides[side].path, "%s",
                  hs_document_caveat (report->documents[side]));
  for (guint i = 0; i < diff->damage->len; i++)
    hs_cli_say (NULL, "%s", (const char *) diff->damage->pdata[i]);
  if (diff->error != NULL)
    return hs_cli_report_decoding (diff->error);
  return hs_diff_is_none (diff) && !damaged ? HS_EXIT_FINE : HS_EXIT_FOUND;
}

static HsExit
compare_pair (const HsCliPair *pair, void *data)
{
  Run *run = data;
  const gboolean lone = !run->eyes && hs_cli_pair_is_lone (pair);
  g_autoptr (GError) error = NULL;
  g_autoptr (GError) second_error = NULL;
  g_autoptr (HsDocument) first = NULL;
  g_autoptr (HsDocument) second = NULL;
  g_autoptr (HsDiff) diff = NULL;

  if (pair->sides[0].error != NULL || (!lone && pair->sides[1].error == NULL))
    first = hs_cli_input_open (&pair->sides[0], &error);
  if (pair->sides[1].error != NULL || (!lone && !run->eyes && pair->sides[0].error == NULL))
    second = hs_cli_input_open (&pair->sides[1], error == NULL ? &error : &second_error);
  if (!lone && error == NULL)
    diff = hs_diff_new (first, second, &run->options, &error);

  const HsCliDiffReport report = {
    pair, run->eyes, { first, run->eyes ? first : second }, diff, error
  };
  print_report (run, &report);
  if (error == NULL)
    return diff != NULL ? say_troubles (run, &report) : HS_EXIT_FOUND;
  hs_cli_refuse (error);
  return second_error != NULL ? hs_cli_refuse (second_error) : HS_EXIT_REFUSED;
}

static gboolean
parse_tolerance (const char *text, double *tolerance, GError **error)
{
  char *end;

  if (text == NULL)
    return TRUE;
  *tolerance = g_ascii_strtod (text, &end);
  return (end != text && *end == '\0' && isfinite (*tolerance) && *tolerance >= 0)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("--tolerance takes a number of 0 or more, such as 0.001, not “%s”"), text);
}

/* Each may be a list with commas, or else a name that has one. */
static GStrv
split_names (char **lists)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (char **list = lists; list != NULL && *list != NULL; list++)
    {
      g_auto (GStrv) words = g_strsplit (*list, ",", -1);

      g_strv_builder_add (names, *list);
      for (GStrv word = words; *word != NULL; word++)
        g_strv_builder_add (names, g_strstrip (*word));
    }
  return g_strv_builder_end (names);
}

HsExit
hs_cli_diff (char **words)
{
  Run run = { 0 };
  g_auto (HsCliPairing) pairing = { 0 };
  g_auto (GStrv) ignored = NULL;
  g_autofree char *tolerance = NULL;
  const GOptionEntry options[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &run.json,
      N_ ("Write a JSON array, with an object a pair of frames") },
    { "ignore", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &ignored,
      N_ ("Pass over these attributes, as in uuid,capDate or 'com.arri.*'"), N_ ("NAMES") },
    { "tolerance", 0, 0, G_OPTION_ARG_FILENAME, &tolerance,
      N_ ("Take samples that differ by no more than this as equal"), "X" },
    { "no-attributes", 0, 0, G_OPTION_ARG_NONE, &run.options.skip_attributes,
      N_ ("Compare only the pixels") },
    { "no-pixels", 0, 0, G_OPTION_ARG_NONE, &run.options.skip_pixels,
      N_ ("Compare only the attributes") },
    HS_CLI_PAIRING_OPTIONS (&pairing),
    { NULL },
  };
  const HsCliSyntax syntax = {
    _ ("A B | STEREO"),
    _ ("Compares the attributes and pixels of two frames or clips, or of the eyes of one.\nExit "
       "status: 0 the same; 1 different; 2 refused."),
    options
  };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) pairs = NULL;
  HsExit status;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  if (g_strv_length (paths) > 2)
    return hs_cli_misuse (words[0], _ ("name two paths, or one that is stereo; for a clip, name "
                                       "its folder or a pattern such as a.####.exr"));
  if (run.options.skip_attributes && run.options.skip_pixels)
    return hs_cli_misuse (words[0],
                          _ ("--no-attributes with --no-pixels leaves nothing to compare"));
  if (!parse_tolerance (tolerance, &run.options.tolerance, &error)
      || (pairs = hs_cli_pairs (paths[0], paths[1], &pairing, &error)) == NULL)
    return hs_cli_misuse (words[0], error->message);

  g_auto (GStrv) names = split_names (ignored);
  run.options.ignored = (const char *const *) names;
  run.eyes = paths[1] == NULL;
  if (run.json)
    hs_cli_print ("[\n");
  status = hs_cli_pairs_run (pairs, compare_pair, &run);
  if (run.json)
    hs_cli_print ("\n]\n");
  return status;
}
