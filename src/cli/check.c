#include "jobs/check.h"
#include "cli/arguments.h"
#include "cli/batches.h"
#include "cli/check-report.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "clip/paths.h"
#include "clip/reel.h"
#include "jobs/check-fix.h"

typedef struct
{
  gboolean json;
  gboolean ranged;
  const GArray *inputs;
  guint begin; /* of the inputs that are being run */
  GHashTable *listings;
  HsClipCheck *clip;
  const char *first_path; /* of that clip */
  uint64_t n_written;
  HsExit status;
} Check;

static void
finish_clip (Check *self)
{
  if (self->clip != NULL && !self->json)
    {
      hs_clip_check_finish (self->clip);
      hs_cli_print ("%s", self->n_written++ > 0 ? "\n" : "");
      hs_cli_check_print (self->clip, self->first_path);
    }
  g_clear_pointer (&self->clip, hs_clip_check_free);
}

/* Takes @object. */
static void
print_json (Check *self, char *object)
{
  hs_cli_print ("%s%s", self->n_written++ > 0 ? ",\n" : "", object);
  g_free (object);
}

static const HsCliInput *
input_at (const Check *self, uint64_t index)
{
  return &g_array_index (self->inputs, HsCliInput, self->begin + index);
}

/* Files that follow each other in one sequence are a clip, however they were named. */
static void
add_to_clip (Check *self, const char *path, HsVerdict *verdict)
{
  const gboolean alone = self->inputs->len == 1 && !self->ranged;
  g_autoptr (HsClip) clip =
      alone ? hs_clip_new_for_file (path) : hs_paths_listed_clip (path, self->listings);
  int64_t number = hs_clip_first (clip);

  hs_clip_find_path (clip, path, &number);
  if (self->clip == NULL || self->clip->clip != clip || number <= self->clip->last)
    {
      finish_clip (self);
      self->clip = hs_clip_check_new (clip);
      self->clip->reports_leading_gap = self->ranged;
      self->first_path = path;
    }
  hs_clip_check_add (self->clip, number, verdict);
  if (self->clip->broken || !hs_verdict_conforms (verdict))
    self->status = MAX (self->status, HS_EXIT_FOUND);
}

static HsVerdict *
check_input (uint64_t index, void *data, GError **error)
{
  const HsCliInput *input = input_at (data, index);

  if (input->error == NULL)
    return hs_verdict_new (input->path, HS_CHECK_ALL, NULL, error);
  g_propagate_error (error, g_error_copy (input->error));
  return NULL;
}

static gboolean
is_in_current_clip (const Check *self, const char *path)
{
  return self->clip != NULL && hs_clip_find_path (self->clip->clip, path, NULL);
}

static gboolean
take_verdict (uint64_t index, HsVerdict *verdict, const GError *error, void *data)
{
  Check *self = data;
  const char *path = input_at (self, index)->path;
  g_autoptr (HsVerdict) stand_in = error != NULL ? hs_verdict_new_unreadable (path, error) : NULL;

  if (error == NULL || is_in_current_clip (self, path))
    add_to_clip (self, path, error != NULL ? stand_in : verdict);
  if (self->json)
    print_json (self, hs_cli_check_frame_json (path, error != NULL ? stand_in : verdict, error));

  const gboolean flushed = hs_cli_flush ();
  if (error != NULL)
    self->status = hs_cli_refuse (error);
  hs_cli_progress (self->begin + (uint32_t) index + 1, self->inputs->len);
  return flushed;
}

static void
show_progress (const HsProgress *progress)
{
  hs_cli_progress ((uint32_t) progress->done, (uint32_t) progress->total);
}

static HsClipCheck *
run_reel (const Check *self, const char *file, uint32_t first, uint32_t count, GError **error)
{
  g_autoptr (HsClip) clip = hs_reel_clip (file, error);
  HsProgress progress = { .done = self->begin, .total = self->inputs->len };

  if (clip != NULL)
    return hs_check_reel (&(HsReelRun){ clip, first, first + count - 1, &progress, show_progress },
                          error);
  hs_error_name_file (error, file);
  return NULL;
}

static void
check_reel (Check *self, const char *file, uint32_t first, uint32_t count)
{
  g_autoptr (GError) error = NULL;

  finish_clip (self);
  self->clip = run_reel (self, file, first, count, &error);
  self->first_path = file;
  if (self->clip == NULL)
    {
      g_autoptr (HsVerdict) stand_in = hs_verdict_new_unreadable (file, error);

      if (self->json)
        print_json (self, hs_cli_check_frame_json (file, stand_in, error));
      self->status = hs_cli_refuse (error);
      return;
    }
  if (self->json)
    print_json (self, hs_cli_check_reel_json (file, self->clip));
  if (self->clip->broken || !hs_clip_check_conforms (self->clip))
    self->status = MAX (self->status, HS_EXIT_FOUND);
  finish_clip (self);
}

/* How many inputs go on from the first as frames of the MXF @file, or with NULL, as files. */
static uint32_t
count_alike (const Check *self, const char *file, uint32_t first)
{
  uint32_t count = 1, frame;

  for (; self->begin + count < self->inputs->len; count++)
    {
      g_autofree char *other = hs_reel_split (input_at (self, count)->path, &frame);
      if (g_strcmp0 (file, other) != 0 || (file != NULL && frame != first + count))
        break;
    }
  return count;
}

static void
check_inputs (Check *self)
{
  while (self->begin < self->inputs->len && hs_cli_flush ())
    {
      uint32_t first = 0;
      g_autofree char *file = hs_reel_split (input_at (self, 0)->path, &first);
      const uint32_t count = count_alike (self, file, first);

      if (file != NULL)
        check_reel (self, file, first, count);
      else
        hs_check_run (&(HsCheckRun){ count, check_input, take_verdict, self });
      self->begin += count;
    }
  finish_clip (self);
}

static HsExit
fix (const GArray *inputs, HsFixOptions options, gboolean dry_run)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new ();
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (GError) error = NULL;
  HsProgress progress = { NULL };
  HsBatchResult result;

  for (guint i = 0; i < inputs->len; i++)
    if (g_array_index (inputs, HsCliInput, i).error == NULL)
      g_ptr_array_add (paths, g_array_index (inputs, HsCliInput, i).path);
  hs_cli_batch_begin (&progress);
  hs_fix_run (
      options,
      (HsBatchRequest){
          .paths = paths, .preview = dry_run, .progress = &progress, .tick = hs_cli_batch_tick },
      &result, notes, &error);
  hs_cli_say_notes (NULL, notes);
  if (error != NULL)
    hs_cli_refuse (error);

  const uint64_t changed = hs_batch_result_changed (&result);
  if (result.id[0] != '\0')
    hs_cli_say (NULL,
                ngettext ("%ju frame changed; “%s revert %s” undoes that",
                          "%ju frames changed; “%s revert %s” undoes that", changed),
                (uintmax_t) changed, HS_CLI_NAME, result.id);
  else if (dry_run)
    hs_cli_say (NULL,
                ngettext ("%ju frame would be changed", "%ju frames would be changed", changed),
                (uintmax_t) changed);
  else
    hs_cli_say (NULL, _ ("no frame was changed"));
  hs_cli_batch_end (&progress);
  return error != NULL || result.counts[HS_BATCH_REFUSED] + result.counts[HS_BATCH_FAILED] > 0
             ? HS_EXIT_REFUSED
             : HS_EXIT_FINE;
}

HsExit
hs_cli_check (char **words)
{
  Check check = { 0 };
  HsFixOptions fixes = { FALSE };
  gboolean dry_run = FALSE;
  g_autofree char *frames = NULL;
  const GOptionEntry options[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &check.json,
      N_ ("Write a JSON array, with an object a file") },
    { "fix", 0, 0, G_OPTION_ARG_NONE, &fixes.repair,
      N_ ("First make the repairs that need only the header and no guess") },
    { "add-digests", 0, 0, G_OPTION_ARG_NONE, &fixes.add_digests,
      N_ ("First add imageDigestMD5 and metadataDigestMD5 where they are missing") },
    { "add-uuid", 0, 0, G_OPTION_ARG_NONE, &fixes.add_uuid,
      N_ ("First add a uuid where it is missing") },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &dry_run,
      N_ ("Say what those would change, and write nothing") },
    HS_CLI_FRAMES_OPTION (&frames),
    { NULL },
  };
  const HsCliSyntax syntax = {
    _ ("PATH…"),
    _ ("Says whether the colour is ACES, whether each frame conforms to "
       "ST 2065-4 and an MXF file to ST 2065-5, and whether a clip is whole."),
    options
  };
  g_autoptr (GHashTable) listings = hs_paths_listings_new ();
  g_autoptr (GError) error = NULL;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &check.status);
  if (paths == NULL)
    return check.status;
  g_autoptr (GArray) inputs = hs_cli_inputs (paths, frames, &error);
  if (inputs == NULL)
    return hs_cli_misuse (words[0], error->message);

  if (fixes.repair || fixes.add_digests || fixes.add_uuid)
    check.status = fix (inputs, fixes, dry_run);
  check.inputs = inputs;
  check.listings = listings;
  check.ranged = frames != NULL;
  if (check.json)
    hs_cli_print ("[\n");
  check_inputs (&check);
  if (check.json)
    hs_cli_print ("\n]\n");
  return check.status;
}
