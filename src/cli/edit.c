#include "base/frame-path.h"
#include "base/limits.h"
#include "base/text.h"
#include "cli/arguments.h"
#include "cli/batches.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "clip/group.h"
#include "jobs/batch-changes.h"
#include "jobs/journal-folder.h"

#include <unistd.h>

typedef struct
{
  GArray *changes;
  uint32_t part;
  size_t reserve;
  const char *output;
  gboolean force;
  gboolean dry_run;
  gboolean keep_going;
  gboolean verbose;
  GHashTable *clips; /* by path, if anything counts up */
  HsExit status;
} Job;

static gboolean
add_with_value (Job *job, HsChangeKind kind, const char *text)
{
  const char *equals = strchr (text, '=');
  g_autofree char *name = equals != NULL ? g_strndup (text, (size_t) (equals - text)) : NULL;

  return name != NULL && hs_changes_add (job->changes, kind, name, equals + 1) != NULL;
}

static gboolean
add_set (const char *option, const char *text, void *job, GError **error)
{
  return add_with_value (job, HS_CHANGE_SET, text)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("--set takes NAME=VALUE or NAME:TYPE=VALUE, not “%s”"), text);
}

static gboolean
add_count (const char *option, const char *text, void *job, GError **error)
{
  return add_with_value (job, HS_CHANGE_COUNT, text)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--count takes NAME=START, not “%s”"), text);
}

static gboolean
add_copy (const char *option, const char *text, void *job, GError **error)
{
  return add_with_value (job, HS_CHANGE_COPY, text)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--copy takes NAME=FILE, not “%s”"), text);
}

static gboolean
add_remove (const char *option, const char *text, void *job, GError **error)
{
  hs_changes_add (((Job *) job)->changes, HS_CHANGE_REMOVE, text, NULL);
  return TRUE;
}

static gboolean
set_reserve (const char *option, const char *text, void *job, GError **error)
{
  guint64 size;

  if (!g_ascii_string_to_unsigned (text, 10, 0, HS_MAX_ACES_HEADER, &size, NULL))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes a number from 0 to %d, not “%s”"),
                    option, HS_MAX_ACES_HEADER, text);
  ((Job *) job)->reserve = size;
  return TRUE;
}

static gboolean
counts_up (const GArray *changes)
{
  for (guint i = 0; i < changes->len; i++)
    if (g_array_index (changes, HsChange, i).kind == HS_CHANGE_COUNT)
      return TRUE;
  return FALSE;
}

/* Sorts the inputs of each folder into clips, however the arguments named them. */
static GHashTable *
find_clips (const GPtrArray *paths)
{
  GHashTable *by_path =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) hs_clip_unref);
  g_autoptr (GHashTable) folders =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_hash_table_unref);
  GHashTableIter iter;
  void *folder, *set;

  for (guint i = 0; i < paths->len; i++)
    {
      const char *path = paths->pdata[i], *name = hs_name_of_path (path);
      g_autofree char *key = g_strndup (path, (size_t) (name - path));

      if (!g_hash_table_contains (folders, key))
        g_hash_table_insert (folders, g_strdup (key), g_hash_table_new (g_str_hash, g_str_equal));
      g_hash_table_add (g_hash_table_lookup (folders, key), (char *) name);
    }
  for (g_hash_table_iter_init (&iter, folders); g_hash_table_iter_next (&iter, &folder, &set);)
    {
      guint count;
      g_autofree const char **names = (const char **) g_hash_table_get_keys_as_array (set, &count);
      g_autofree uint32_t *owners = g_new (uint32_t, count);
      g_autoptr (GPtrArray) clips = hs_group_names (folder, names, count, NULL, owners);

      /* Each name is the end of its path. */
      for (guint i = 0; i < count; i++)
        g_hash_table_insert (by_path, (char *) names[i] - strlen (folder),
                             hs_clip_ref (clips->pdata[owners[i]]));
    }
  return by_path;
}

static GPtrArray *
change_document (const Job *job, const HsDocument *document, GPtrArray *notes, GError **error)
{
  const char *path = hs_document_path (document);
  const HsClip *clip = job->clips != NULL ? g_hash_table_lookup (job->clips, path) : NULL;
  int64_t number = 0;

  if (clip != NULL && !hs_clip_find_path (clip, path, &number))
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("its name gives no frame number to count by"));
      return NULL;
    }
  return hs_changes_apply (job->changes, document, job->part,
                           clip != NULL ? number - hs_clip_first (clip) : 0, notes, error);
}

static void
print_changes (const HsDocument *document, const GPtrArray *headers)
{
  g_autoptr (GPtrArray) changes = hs_changes_between (document, headers, TRUE);
  g_autofree char *file = hs_text_from_path (hs_document_path (document));

  if (changes->len == 0)
    hs_cli_print (_ ("%s: nothing would change\n"), file);
  for (guint i = 0; i < changes->len; i++)
    {
      const HsAttributeChange *change = changes->pdata[i];
      g_autofree char *place = headers->len > 1
                                   ? g_strdup_printf (_ ("%s: part %u"), file, change->part)
                                   : g_strdup (file);

      hs_cli_print ("%s: %s: %s → %s\n", place, change->name, change->before, change->after);
    }
}

static HsExit
tell_of_frame (const Job *job, const HsDocument *document, const GPtrArray *headers,
               const GPtrArray *notes)
{
  if (job->dry_run)
    print_changes (document, headers);
  hs_cli_flush ();
  hs_cli_say_notes (hs_document_path (document), notes);
  if (hs_document_evident_damage (document) == NULL)
    return HS_EXIT_FINE;
  hs_cli_say (hs_document_path (document), "%s", hs_document_evident_damage (document));
  return HS_EXIT_FOUND;
}

static gboolean
save (const Job *job, const HsDocument *document, const GPtrArray *headers, GPtrArray *notes,
      GError **error)
{
  HsSaveRequest request = { .headers = headers,
                            .output = job->output,
                            .output_mode = job->force ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE,
                            .dry_run = job->dry_run,
                            .reserve = job->reserve };

  if (hs_document_save (document, request, notes, error))
    return TRUE;
  if (!g_error_matches (*error, HS_ERROR, HS_ERROR_WRONG_DIGEST))
    return FALSE;

  hs_cli_say (NULL, _ ("warning: %s"), (*error)->message);
  g_clear_error (error);
  request.replace_wrong_digest = TRUE;
  return hs_document_save (document, request, notes, error);
}

/* Without a journal: a new file is written and renamed. */
static HsExit
edit_alone (const HsCliInput *input, void *data)
{
  const Job *job = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_cli_input_open (input, &error);

  if (document == NULL)
    return hs_cli_refuse (error);
  if (hs_document_why_read_only (document) != NULL)
    {
      hs_cli_say (input->path, "%s", hs_document_why_read_only (document));
      return HS_EXIT_REFUSED;
    }

  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (GPtrArray) headers = change_document (job, document, notes, &error);
  if (headers == NULL)
    {
      hs_error_name_file (&error, input->path);
      return hs_cli_refuse (error);
    }
  if (save (job, document, headers, notes, &error))
    return tell_of_frame (job, document, headers, notes);
  hs_cli_say (NULL,
              g_error_matches (error, HS_ERROR, HS_ERROR_EXISTS) ? _ ("%s; --force replaces it")
                                                                 : "%s",
              error->message);
  return HS_EXIT_REFUSED;
}

static GPtrArray *
edit_frame (HsBatchFrame *frame, void *job, GError **error)
{
  frame->replace_wrong_digest = TRUE;
  return change_document (job, frame->document, frame->notes, error);
}

static void
report_refusal (const HsBatchFrame *frame, void *job)
{
  if (frame->error != NULL)
    ((Job *) job)->status = hs_cli_refuse (frame->error);
}

static void
report_frame (const HsBatchFrame *frame, void *data)
{
  Job *job = data;

  report_refusal (frame, job);
  if (frame->error != NULL)
    return;
  if (frame->digest_error != NULL)
    hs_cli_say (NULL, _ ("warning: %s"), frame->digest_error->message);

  const HsExit status = tell_of_frame (job, frame->document, frame->headers, frame->notes);
  job->status = MAX (job->status, status);
}

static void
tell_result (const Job *job, const HsBatchResult *result, const GError *error)
{
  const gboolean refused = !job->keep_going && result->counts[HS_BATCH_REFUSED] > 0;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    hs_cli_say (NULL, "%s",
                result->id[0] != '\0' ? _ ("stopped") : _ ("stopped; no frame was changed"));
  else if (error != NULL && !refused)
    hs_cli_say (NULL, "%s", error->message);
  if (result->id[0] == '\0' ? !job->verbose || refused
                            : !job->verbose && error == NULL && !isatty (STDERR_FILENO))
    return;
  hs_cli_say (NULL,
              job->dry_run ? _ ("%u would be patched, %u rewritten; %u already right")
                           : _ ("%u patched, %u rewritten, %u already right"),
              (guint) result->counts[HS_BATCH_PATCHED], (guint) result->counts[HS_BATCH_REWRITTEN],
              (guint) result->counts[HS_BATCH_UNCHANGED]);
  if (result->id[0] != '\0')
    hs_cli_say (NULL, _ ("to undo it: %s revert %s"), HS_CLI_NAME, result->id);
}

/* Returns whether every frame was seen to, or could be. */
static gboolean
run_batch (Job *job, const GPtrArray *paths, gboolean check_only)
{
  g_autofree char *title = hs_changes_describe (job->changes);
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (GError) error = NULL;
  HsProgress progress = { NULL };
  HsBatchResult result;
  const HsBatchRequest request = { .paths = paths,
                                   .edit = edit_frame,
                                   .report = check_only ? report_refusal : report_frame,
                                   .data = job,
                                   .title = title,
                                   .reserve = job->reserve,
                                   .keep_going = job->keep_going,
                                   .preview = job->dry_run || check_only,
                                   .progress = &progress,
                                   .tick = hs_cli_batch_tick };

  hs_cli_batch_begin (&progress);
  if (!hs_batch_run (&request, &result, notes, &error))
    job->status = HS_EXIT_REFUSED;
  hs_cli_say_notes (NULL, notes);
  if (!check_only || error != NULL)
    tell_result (job, &result, error);

  const gboolean refused = !job->keep_going && result.counts[HS_BATCH_REFUSED] > 0;
  if (refused && paths->len > result.counts[HS_BATCH_REFUSED] + result.counts[HS_BATCH_UNREADABLE])
    hs_cli_say (NULL, "%s",
                job->dry_run
                    ? _ ("no frame would be changed; --keep-going edits those that are not refused")
                    : _ ("no frame was changed; --keep-going edits those that are not refused"));
  hs_cli_batch_end (&progress);
  return error == NULL && !refused;
}

/* An MXF file is refused once, not for each of its frames. */
static void
refuse_mxf_files (GArray *inputs)
{
  guint n_kept = 0;

  for (guint i = 0; i < inputs->len; i++)
    {
      HsCliInput *input = &g_array_index (inputs, HsCliInput, i),
                 *kept = &g_array_index (inputs, HsCliInput, n_kept);
      const size_t length = hs_frame_path_parse (input->path, NULL);

      if (length > 0)
        {
          input->path[length] = '\0';
          if (n_kept > 0 && strcmp (kept[-1].path, input->path) == 0)
            continue;
          hs_error_set (&input->error, HS_ERROR_LOCKED,
                        _ ("MXF files are not edited in place; “convert” unwraps the frames, and "
                           "wraps them again once they are edited"));
          hs_error_name_file (&input->error, input->path);
        }

      const HsCliInput displaced = *kept;
      *kept = *input;
      *input = displaced;
      n_kept++;
    }
  g_array_set_size (inputs, n_kept);
}

static void
warn_of_sharing (const GArray *changes)
{
  g_autoptr (GPtrArray) notes = hs_notes_new ();

  hs_changes_warn_of_sharing (changes, notes);
  for (guint i = 0; i < notes->len; i++)
    hs_cli_say (NULL, _ ("warning: %s"), (const char *) notes->pdata[i]);
}

static HsExit
edit_all (Job *job, const GArray *inputs)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_sized_new (inputs->len);
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < inputs->len; i++)
    if (g_array_index (inputs, HsCliInput, i).error == NULL)
      g_ptr_array_add (paths, g_array_index (inputs, HsCliInput, i).path);

  g_autoptr (GHashTable) clips = counts_up (job->changes) ? find_clips (paths) : NULL;
  job->clips = clips;
  if (paths->len > 1)
    warn_of_sharing (job->changes);
  if (job->output != NULL)
    return hs_cli_inputs_run (inputs, edit_alone, job);
  if (!job->dry_run && !hs_journal_folder_prepare (&error))
    {
      hs_cli_say (NULL, _ ("warning: %s; every frame is rewritten, and this cannot be undone"),
                  error->message);
      return job->keep_going || run_batch (job, paths, TRUE)
                 ? hs_cli_inputs_run (inputs, edit_alone, job)
                 : HS_EXIT_REFUSED;
    }
  for (guint i = 0; i < inputs->len; i++)
    if (g_array_index (inputs, HsCliInput, i).error != NULL)
      job->status = hs_cli_refuse (g_array_index (inputs, HsCliInput, i).error);
  run_batch (job, paths, FALSE);
  return job->status;
}

HsExit
hs_cli_edit (char **words)
{
  g_autoptr (GArray) changes = hs_changes_new ();
  g_autofree char *part = NULL;
  g_autofree char *output = NULL;
  g_autofree char *frames = NULL;
  Job job = { changes };
  const GOptionEntry options[] = {
    { "set", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_set,
      N_ ("Set or add an attribute"), N_ ("NAME[:TYPE]=VALUE") },
    { "remove", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_remove,
      N_ ("Remove an attribute"), N_ ("NAME") },
    { "count", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_count,
      N_ ("Count timeCode or an int up through each clip"), N_ ("NAME=START") },
    { "copy", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_copy,
      N_ ("Copy an attribute from another frame"), N_ ("NAME=FILE") },
    { "part", 0, 0, G_OPTION_ARG_FILENAME, &part, N_ ("The part to edit, counted from 0"), "N" },
    { "reserve", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, set_reserve,
      N_ ("Leave room for later edits in a header that changes size"), N_ ("BYTES") },
    { "keep-going", 0, 0, G_OPTION_ARG_NONE, &job.keep_going,
      N_ ("Edit the other frames when some are refused") },
    { "output", 0, 0, G_OPTION_ARG_FILENAME, &output,
      N_ ("Write a new file and leave the input as it is"), N_ ("PATH") },
    { "force", 0, 0, G_OPTION_ARG_NONE, &job.force, N_ ("Let --output replace a file") },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &job.dry_run,
      N_ ("Say what would change, and write nothing") },
    { "verbose", 0, 0, G_OPTION_ARG_NONE, &job.verbose,
      N_ ("Count the frames, and say how to undo the edit") },
    HS_CLI_FRAMES_OPTION (&frames),
    { NULL },
  };
  const HsCliSyntax syntax = {
    _ ("PATH…"),
    _ ("Changes attributes, in the order given, and never pixels. Every frame is checked\nbefore "
       "the first is changed, and “revert” undoes the edit."),
    options, &job
  };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) inputs = NULL;
  HsExit status;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  if (changes->len == 0 && output == NULL)
    return hs_cli_misuse (words[0],
                          _ ("say what to change, with --set, --remove, --count or --copy"));
  if (!hs_cli_parse_index ("--part", part, &job.part, &error)
      || (inputs = hs_cli_inputs (paths, frames, &error)) == NULL)
    return hs_cli_misuse (words[0], error->message);
  refuse_mxf_files (inputs);
  if (output != NULL && (inputs->len > 1 || output[0] == '\0'))
    return hs_cli_misuse (words[0], _ ("--output takes the name of a file, and one input"));
  job.output = output;
  return hs_changes_read_sources (changes, job.part, &error) ? edit_all (&job, inputs)
                                                             : hs_cli_refuse (error);
}
