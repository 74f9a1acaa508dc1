#include "jobs/convert.h"
#include "cli/arguments.h"
#include "cli/batches.h"
#include "cli/commands.h"
#include "cli/development.h"
#include "cli/drawing.h"
#include "cli/pairs.h"
#include "cli/spans.h"
#include "clip/name.h"
#include "jobs/batch-changes.h"
#include "jobs/still-format.h"

#define PROGRESS_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  HsCliPairing pairing;
  char *eyes[HS_N_EYES];
  char *layer;
  char *space;
  char *rate;
  char *wrapping;
  char *timecode;
  gboolean force;
  HsCliDevelopment development;
  HsCliStills stills;
  GArray *changes;
  HsConvertOptions convert;
} Options;

typedef struct
{
  HsConversion *conversion;
  HsProgress progress;
  gboolean force;
  GError *refusal;
  GAsyncQueue *finished;
} Run;

static void
options_clear (Options *self)
{
  hs_cli_pairing_clear (&self->pairing);
  g_free (self->eyes[HS_EYE_LEFT]);
  g_free (self->eyes[HS_EYE_RIGHT]);
  g_free (self->layer);
  g_free (self->space);
  g_free (self->rate);
  g_free (self->wrapping);
  g_free (self->timecode);
  hs_cli_development_clear (&self->development);
  hs_cli_stills_clear (&self->stills);
  g_array_unref (self->changes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)

static gboolean
parse_space (const char *text, HsSpace *space, GError **error)
{
  g_autoptr (GString) ids = g_string_new (NULL);

  for (*space = 0; *space < HS_N_SPACES; (*space)++)
    {
      if (text == NULL || g_ascii_strcasecmp (text, hs_space_id (*space)) == 0)
        return TRUE;
      g_string_append_printf (ids, "%s%s", ids->len > 0 ? ", " : "", hs_space_id (*space));
    }
  return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--input-space takes one of %s, not “%s”"),
                  ids->str, text);
}

static gboolean
add_set (const char *option, const char *text, void *options, GError **error)
{
  const char *equals = strchr (text, '=');

  if (equals == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--set takes NAME=VALUE or NAME:TYPE=VALUE, not “%s”"), text);

  g_autofree char *name = g_strndup (text, (size_t) (equals - text));
  g_autofree char *untyped = g_strndup (name, strcspn (name, ":"));
  const gboolean counts = hs_attribute_runs_on (untyped);
  hs_changes_add (((Options *) options)->changes, counts ? HS_CHANGE_COUNT : HS_CHANGE_SET,
                  counts ? untyped : name, equals + 1);
  return TRUE;
}

static gboolean
add_remove (const char *option, const char *text, void *options, GError **error)
{
  hs_changes_add (((Options *) options)->changes, HS_CHANGE_REMOVE, text, NULL);
  return TRUE;
}

static gboolean
read_wrap_options (Options *self, GError **error)
{
  HsWrapOptions *wrap = &self->convert.wrap;
  HsTime time;

  if (g_strcmp0 (self->wrapping, "clip") == 0)
    wrap->wrapping = HS_WRAPPING_CLIP;
  else if (self->wrapping != NULL && strcmp (self->wrapping, "frame") != 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--wrapping takes frame or clip, not “%s”"),
                    self->wrapping);
  wrap->timecode = self->timecode;
  return self->timecode == NULL
         || hs_wrap_read_timecode (self->timecode, self->convert.source.rate, &time, error);
}

typedef enum
{
  ACES = 1,
  MXF = 2,
  STILL = 4,
} Kind;

/* An option that would be ignored is more likely a slip in the output's name. */
static gboolean
options_suit (const Options *self, Kind kind, const char *destination, GError **error)
{
  const char *for_stills = hs_cli_stills_given (&self->stills);
  const HsConvertOptions *convert = &self->convert;
  const struct
  {
    const char *name;
    gboolean given;
    uint32_t kinds;
  } options[] = {
    { "wrapping", self->wrapping != NULL, MXF },
    { "timecode", self->timecode != NULL, MXF },
    { "verify", convert->wrap.verify, MXF },
    { "input-space", self->space != NULL, ACES | STILL },
    { "layer", self->layer != NULL, ACES | STILL },
    { "fps", self->rate != NULL, ACES | MXF },
    /* Translators: this follows two hyphens, which make “set” a flag. */
    { _ ("set or --remove"), self->changes->len > 0, ACES | MXF },
    { for_stills, for_stills != NULL, STILL },
    { "standard-type-names", convert->standard_type_names, ACES },
    { "accept-wrong-digest", convert->source.accept_wrong_digest, ACES },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (options); i++)
    if (options[i].given && !(options[i].kinds & kind))
      return hs_fail (error, HS_ERROR_INVALID_VALUE,
                      _ ("--%s does not apply to an output that ends in %s"), options[i].name,
                      hs_name_extension (hs_name_of_path (destination)));
  return TRUE;
}

static gboolean
read_options (Options *self, guint n_paths, GError **error)
{
  const int32_t n_eyes = (self->eyes[HS_EYE_LEFT] != NULL) + (self->eyes[HS_EYE_RIGHT] != NULL);

  self->convert.source.layer = self->layer;
  self->convert.changes = self->changes;
  if (n_eyes == 1 || (n_eyes == 2 && n_paths != 1))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("a pair takes --left, --right and OUT, and no other input"));
  if (n_eyes == 0 && n_paths < 2)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("name an input, and then an output"));
  if (n_eyes == 0 && (self->pairing.line_up != NULL || self->pairing.slip != NULL))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--line-up and --slip need --left and --right"));
  return parse_space (self->space, &self->convert.source.space, error)
         && hs_cli_development_read (&self->development, &self->convert.source.development, error)
         && hs_cli_parse_rate (self->rate, &self->convert.source.rate, error)
         && read_wrap_options (self, error);
}

static HsExit
add_frames (HsConversion *conversion, char **paths, const char *frames)
{
  HsExit status = HS_EXIT_FINE;
  g_autoptr (GArray) spans = hs_cli_spans (paths, frames, &status);

  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);
      uint32_t index, end;

      for (hs_span_indices (span, &index, &end); index < end; index++)
        hs_conversion_add (conversion, span->clip, index);
    }
  /* Clips that lie wholly outside the range are inputs too. */
  if (frames != NULL && status == HS_EXIT_FINE)
    {
      g_autoptr (GArray) all = hs_cli_spans (paths, NULL, &status);
      for (guint i = 0; i < all->len; i++)
        hs_conversion_protect (conversion, g_array_index (all, HsSpan, i).clip);
    }
  return status;
}

static void
add_pair (HsConversion *conversion, const GArray *lefts, const HsCliPair *pair, HsExit *status)
{
  const char *left = pair->sides[HS_EYE_LEFT].path;
  int64_t number;

  for (guint i = 0; left != NULL && i < lefts->len; i++)
    {
      const HsClip *clip = g_array_index (lefts, HsSpan, i).clip;
      if (hs_clip_find_path (clip, left, &number))
        {
          hs_conversion_add_pair (conversion, clip, hs_clip_search (clip, number), HS_EYE_LEFT,
                                  pair->sides[HS_EYE_RIGHT].path);
          return;
        }
    }
  hs_cli_say (hs_cli_pair_path (pair),
              left == NULL ? _ ("the other eye has no frame here, so it is not converted")
                           : _ ("the frame has only just appeared, so it is not converted"));
  *status = MAX (*status, HS_EXIT_FOUND);
}

static HsExit
add_pairs (HsConversion *conversion, const Options *options)
{
  char *const *eyes = options->eyes;
  HsExit status = HS_EXIT_FINE;
  g_autoptr (GArray) lefts = hs_cli_spans ((char *[]){ eyes[HS_EYE_LEFT], NULL }, NULL, &status);
  g_autoptr (GArray) rights = hs_cli_spans ((char *[]){ eyes[HS_EYE_RIGHT], NULL }, NULL, &status);
  g_autoptr (GError) error = NULL;

  if (status != HS_EXIT_FINE)
    return status;
  if (g_file_test (eyes[HS_EYE_LEFT], G_FILE_TEST_IS_REGULAR)
      != g_file_test (eyes[HS_EYE_RIGHT], G_FILE_TEST_IS_REGULAR))
    return hs_cli_misuse ("convert",
                          _ ("--left and --right take two files or two clips, not one of each"));

  g_autoptr (GArray) pairs =
      hs_cli_pairs (eyes[HS_EYE_LEFT], eyes[HS_EYE_RIGHT], &options->pairing, &error);
  if (pairs == NULL)
    return hs_cli_misuse ("convert", error->message);
  for (guint i = 0; i < lefts->len + rights->len; i++)
    hs_conversion_protect (conversion,
                           (i < lefts->len ? g_array_index (lefts, HsSpan, i)
                                           : g_array_index (rights, HsSpan, i - lefts->len))
                               .clip);
  for (guint i = 0; i < pairs->len; i++)
    {
      const HsCliPair *pair = &g_array_index (pairs, HsCliPair, i);
      const GError *fault = pair->sides[pair->sides[0].error == NULL].error;

      if (fault != NULL)
        return hs_cli_refuse (fault);
      add_pair (conversion, lefts, pair, &status);
    }
  return status;
}

static void *
work (void *data)
{
  Run *run = data;

  if (hs_conversion_check (run->conversion, &run->progress, &run->refusal)
      && (run->force || hs_conversion_result (run->conversion)->n_existing == 0))
    hs_conversion_run (run->conversion, &run->progress);
  g_async_queue_push (run->finished, run);
  return NULL;
}

static HsExit
refuse_existing (const HsConvertResult *result)
{
  if (result->n_existing == 1)
    hs_cli_say (result->first_existing,
                _ ("the file exists already, so nothing was written; --force replaces it"));
  else
    hs_cli_say (
        result->first_existing,
        ngettext ("this and %llu more exist already, so nothing was written; --force replaces them",
                  "this and %llu more exist already, so nothing was written; --force replaces them",
                  result->n_existing - 1),
        (unsigned long long) result->n_existing - 1);
  return HS_EXIT_REFUSED;
}

static HsExit
tell (const HsConvertResult *result)
{
  HsExit status = result->source_damaged ? HS_EXIT_FOUND : HS_EXIT_FINE;

  hs_cli_say_notes (NULL, result->notes);
  for (guint i = 0; i < result->failures->len; i++)
    {
      const GError *error = result->failures->pdata[i];
      const HsExit own = hs_cli_report_decoding (error);
      status = MAX (status,
                    g_error_matches (error, HS_ERROR, HS_ERROR_WRONG_DIGEST) ? HS_EXIT_FOUND : own);
    }
  if (result->n_written < result->n_frames && result->n_frames > 1)
    hs_cli_say (NULL,
                ngettext ("%llu of %llu frames was written", "%llu of %llu frames were written",
                          result->n_written),
                (unsigned long long) result->n_written, (unsigned long long) result->n_frames);
  return status;
}

static HsExit
run_and_tell (HsConversion *conversion, HsOutputKind kind, gboolean force)
{
  g_autoptr (GAsyncQueue) finished = g_async_queue_new ();
  const HsConvertResult *result = hs_conversion_result (conversion);
  Run run = { conversion, .force = force, .finished = finished };
  HsExit status = HS_EXIT_REFUSED;

  hs_cli_batch_begin (&run.progress);

  GThread *thread = g_thread_new ("convert", work, &run);
  while (g_async_queue_timeout_pop (finished, PROGRESS_INTERVAL) == NULL)
    hs_cli_batch_tick (&run.progress);
  g_thread_join (thread);
  hs_cli_progress (1, 1);

  if (g_error_matches (run.refusal, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    hs_cli_say (NULL, _ ("nothing was written"));
  else if (run.refusal != NULL)
    hs_cli_refuse (run.refusal);
  else
    status = result->n_existing > 0 && !force ? refuse_existing (result) : tell (result);
  /* One bad frame is the loss of a whole file. */
  if (hs_output_kind_holds_clip (kind) && result->n_written < result->n_frames)
    status = HS_EXIT_REFUSED;
  g_clear_error (&run.refusal);
  hs_cli_batch_end (&run.progress);
  return status;
}

/* Sets @conversion, or says why not. */
static HsExit
begin (char **words, const Options *options, const char *output, HsOutputKind *kind,
       HsConversion **conversion)
{
  const gboolean to_folder =
      g_str_has_suffix (output, "/") || g_file_test (output, G_FILE_TEST_IS_DIR);
  g_autofree char *destination =
      to_folder ? g_build_filename (output, "{name}.exr", NULL) : g_strdup (output);
  g_autoptr (GError) error = NULL;
  HsStillFormat format;
  const gboolean still = hs_still_format_of_path (destination, &format);

  if (!still && !hs_destination_kind (destination, kind, &error))
    {
      hs_cli_say (output,
                  error->code == HS_ERROR_INVALID_VALUE ? _ ("%s; for a new folder, end it in /")
                                                        : "%s",
                  error->message);
      return HS_EXIT_REFUSED;
    }
  if (!options_suit (options,
                     still                    ? STILL
                     : *kind == HS_OUTPUT_MXF ? MXF
                                              : ACES,
                     destination, &error))
    return hs_cli_misuse ("convert", error->message);
  if (still)
    return hs_cli_stills_begin (words,
                                &(HsCliStillRequest){ &options->stills, &options->convert.source,
                                                      options->eyes[HS_EYE_LEFT] != NULL,
                                                      destination },
                                conversion);
  *conversion = hs_conversion_new (destination, &options->convert, &error);
  return error != NULL ? hs_cli_misuse ("convert", error->message) : HS_EXIT_FINE;
}

static HsExit
convert (char **words, const Options *options, char **inputs, const char *output)
{
  g_autoptr (HsConversion) conversion = NULL;
  HsOutputKind kind = HS_OUTPUT_ACES;

  if (begin (words, options, output, &kind, &conversion) != HS_EXIT_FINE)
    return HS_EXIT_REFUSED;

  const HsExit found = options->eyes[HS_EYE_LEFT] != NULL
                           ? add_pairs (conversion, options)
                           : add_frames (conversion, inputs, options->pairing.frames);
  if (found == HS_EXIT_REFUSED)
    return found;
  const HsExit status = run_and_tell (conversion, kind, options->force);
  return MAX (found, status);
}

HsExit
hs_cli_convert (char **words)
{
  g_auto (Options) options = { .changes = hs_changes_new () };
  const GOptionEntry entries[] = {
    { "input-space", 0, 0, G_OPTION_ARG_FILENAME, &options.space,
      N_ ("Read the colours as aces2065-1, acescg, acescct, rec709, rec2020 or p3-d65"),
      N_ ("SPACE") },
    { "layer", 0, 0, G_OPTION_ARG_FILENAME, &options.layer,
      N_ ("The layer or part to convert, instead of the first"), N_ ("NAME") },
    { "fps", 0, 0, G_OPTION_ARG_FILENAME, &options.rate,
      N_ ("Set framesPerSecond, or the rate of an MXF output"), N_ ("RATE") },
    { "wrapping", 0, 0, G_OPTION_ARG_FILENAME, &options.wrapping,
      N_ ("Wrap an MXF output by frame (the default) or by clip"), "frame|clip" },
    { "timecode", 0, 0, G_OPTION_ARG_FILENAME, &options.timecode,
      N_ ("Start an MXF output here, instead of at its first frame’s timecode"), "HH:MM:SS:FF" },
    { "verify", 0, 0, G_OPTION_ARG_NONE, &options.convert.wrap.verify,
      N_ ("Verify each imageDigestMD5 while wrapping, which is slower") },
    { "set", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_set,
      N_ ("Set or add an attribute; timeCode, imageCounter and capDate run on from it"),
      N_ ("NAME[:TYPE]=VALUE") },
    { "remove", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_remove,
      N_ ("Leave an attribute out"), N_ ("NAME") },
    HS_CLI_DEVELOPMENT_OPTIONS (&options.development),
    { "left", 0, 0, G_OPTION_ARG_FILENAME, &options.eyes[HS_EYE_LEFT],
      N_ ("The left eye of a pair, which names the outputs"), N_ ("PATH") },
    { "right", 0, 0, G_OPTION_ARG_FILENAME, &options.eyes[HS_EYE_RIGHT], N_ ("The right eye"),
      N_ ("PATH") },
    HS_CLI_PAIRING_OPTIONS (&options.pairing),
    { "standard-type-names", 0, 0, G_OPTION_ARG_NONE, &options.convert.standard_type_names,
      N_ ("Write stringVector as ST 2065-4 spells it, which hides the views from OpenEXR") },
    { "accept-wrong-digest", 0, 0, G_OPTION_ARG_NONE, &options.convert.source.accept_wrong_digest,
      N_ ("Convert frames that do not match their imageDigestMD5") },
    HS_CLI_STILL_OPTIONS (&options.stills),
    { "force", 0, 0, G_OPTION_ARG_NONE, &options.force,
      N_ ("Replace outputs that exist; an input is never replaced") },
    { NULL },
  };
  const HsCliSyntax syntax = {
    _ ("IN… OUT"),
    _ ("Converts OpenEXR and ARRIRAW frames to ACES containers (ST 2065-4),\n"
       "wraps those in an MXF file (ST 2065-5), and unwraps one byte for byte.\n"
       "It also makes stills, as the window shows them.\n"
       "OUT is an .exr, .mxf, .png, .jpg or .tif file, a folder/,\n"
       "or a pattern such as out/{clip}.####.exr or out/{name}.jpg."),
    entries, &options
  };
  g_autoptr (GError) error = NULL;
  HsExit status;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  if (!read_options (&options, g_strv_length (paths), &error))
    return hs_cli_misuse (words[0], error->message);

  char **last = &paths[g_strv_length (paths) - 1];
  g_autofree char *output = g_steal_pointer (last);
  return convert (words, &options, paths, output);
}
