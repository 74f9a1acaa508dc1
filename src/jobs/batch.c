#include "jobs/batch.h"

#include "base/text.h"
#include "jobs/batch-record.h"
#include "jobs/batch-write.h"
#include "jobs/journal-folder.h"
#include "jobs/revert.h"

#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define SPARE_BYTES ((uint64_t) 1 << 20) /* for the file system's own records */

/* What the rewritten frames on one disk need. */
typedef struct
{
  uint64_t device;
  uint64_t available;
  uint64_t growth;
  uint64_t largest; /* there is a second copy of one frame at a time */
  uint64_t block;
  char *path;
} Volume;

typedef struct
{
  const HsBatchRequest *request;
  HsProgress *progress;
  HsBatchResult *result;
  HsJournal *journal; /* NULL until a frame needs it */
  GArray *volumes;
  GHashTable *seen; /* a hash of each resolved path, to one of its new header */
  uint64_t index;
} Check;

static void
volume_clear (void *volume)
{
  g_free (((Volume *) volume)->path);
}

static void
need_space (Check *self, const HsJournalRecord *record, const HsSource *source, gboolean old_stays)
{
  Volume *volume = NULL;
  struct statvfs status;

  for (guint i = 0; i < self->volumes->len; i++)
    if (g_array_index (self->volumes, Volume, i).device == source->stamp.device)
      volume = &g_array_index (self->volumes, Volume, i);
  if (volume == NULL)
    {
      /* Some network file systems give no sizes. */
      if (fstatvfs (source->fd, &status) != 0 || status.f_blocks == 0 || status.f_frsize == 0)
        return;
      const Volume added = { .device = source->stamp.device,
                             .available = (uint64_t) status.f_bavail * status.f_frsize,
                             .block = status.f_frsize,
                             .path = g_path_get_dirname (record->path) };
      g_array_append_val (self->volumes, added);
      volume = &g_array_index (self->volumes, Volume, self->volumes->len - 1);
    }

  const uint64_t blocks =
      (g_bytes_get_size (record->new_header) + record->body_size + volume->block - 1)
      / volume->block;
  const uint64_t freed =
      old_stays ? 0 : MIN ((source->stamp.size + volume->block - 1) / volume->block, blocks);
  volume->growth += (blocks - freed) * volume->block;
  volume->largest = MAX (volume->largest, freed * volume->block);
}

static gboolean
check_space (const Check *self, GError **error)
{
  for (guint i = 0; i < self->volumes->len; i++)
    {
      const Volume *volume = &g_array_index (self->volumes, Volume, i);
      const uint64_t needed = volume->growth + volume->largest + SPARE_BYTES;

      if (needed <= volume->available)
        continue;

      g_autofree char *wanted = g_format_size (needed);
      g_autofree char *available = g_format_size (volume->available);
      hs_error_set (error, HS_ERROR_IO,
                    _ ("rewriting the frames needs %s of free space, and there is %s"), wanted,
                    available);
      hs_error_name_file (error, volume->path);
      return FALSE;
    }
  return TRUE;
}

static void *
short_hash (const void *data, size_t size)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  void *digest[16 / sizeof (void *)];
  gsize length = sizeof digest;

  g_checksum_update (checksum, data, (gssize) size);
  g_checksum_get_digest (checksum, (uint8_t *) digest, &length);
  return digest[0];
}

/* A held frame is often a symbolic link to the one before. */
static gboolean
check_repeat (Check *self, const char *path, GBytes *header, gboolean *repeated, GError **error)
{
  void *key = short_hash (path, strlen (path));
  void *value = short_hash (g_bytes_get_data (header, NULL), g_bytes_get_size (header));
  void *earlier;

  *repeated = g_hash_table_lookup_extended (self->seen, key, NULL, &earlier);
  if (!*repeated)
    g_hash_table_insert (self->seen, key, value);
  return !*repeated || earlier == value
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("it is the same file as an earlier frame, which is to get other values"));
}

/* Sets the outcome, and gives a record if the frame is to be written. */
static gboolean
check_writing (Check *self, HsBatchFrame *frame, const HsSavePlan *plan, HsJournalRecord **record,
               GError **error)
{
  g_autofree char *path = realpath (frame->path, NULL);
  gboolean repeated;
  struct stat status;
  uint64_t other_links;

  if (path == NULL || stat (path, &status) != 0)
    return hs_fail_errno (error, _ ("cannot open the file"));
  if (!check_repeat (self, path, plan->new_header, &repeated, error))
    return FALSE;
  frame->outcome = HS_BATCH_UNCHANGED;
  if (repeated || g_bytes_equal (plan->old_header, plan->new_header))
    return TRUE;

  /* Nothing is opened for writing yet: closing such a file tells every watcher that it changed. */
  const gboolean in_place =
      status.st_nlink == 1
      && g_bytes_get_size (plan->old_header) == g_bytes_get_size (plan->new_header);
  if (in_place ? !hs_patching_check (path, error)
               : !hs_replacement_check (path, HS_REPLACE_ANY_FILE, &other_links, error))
    return FALSE;

  g_autoptr (HsSource) source = hs_source_open (path, error);
  *record = source != NULL ? hs_record_new (path, plan, source, error) : NULL;
  if (*record == NULL)
    return FALSE;
  frame->outcome = in_place ? HS_BATCH_PATCHED : HS_BATCH_REWRITTEN;
  if (!in_place)
    need_space (self, *record, source, status.st_nlink > 1);
  hs_save_note_links (frame->notes, status.st_nlink - MIN (status.st_nlink, 1));
  return TRUE;
}

static gboolean
plan_save (const Check *self, HsBatchFrame *frame, const GPtrArray *headers, HsSavePlan *plan,
           GError **error)
{
  HsSaveRequest save = { .headers = headers, .reserve = self->request->reserve, .plan = plan };

  if (hs_document_save (frame->document, save, frame->notes, error))
    return TRUE;
  if (!frame->replace_wrong_digest || !g_error_matches (*error, HS_ERROR, HS_ERROR_WRONG_DIGEST))
    return FALSE;
  frame->digest_error = g_steal_pointer (error);
  save.replace_wrong_digest = TRUE;
  return hs_document_save (frame->document, save, frame->notes, error);
}

/* Errors name the file. */
static gboolean
check_edit (Check *self, HsBatchFrame *frame, GPtrArray **headers, HsJournalRecord **record,
            GError **error)
{
  g_auto (HsSavePlan) plan = { NULL };

  if (hs_document_why_read_only (frame->document) != NULL)
    hs_error_set (error, HS_ERROR_LOCKED, "%s", hs_document_why_read_only (frame->document));
  else if ((*headers = self->request->edit (frame, self->request->data, error)) != NULL)
    {
      if (!plan_save (self, frame, *headers, &plan, error))
        return FALSE;
      if (check_writing (self, frame, &plan, record, error))
        return TRUE;
    }
  hs_error_name_file (error, frame->path);
  return FALSE;
}

/* Fails only for what stops the whole batch. */
static gboolean
check_frame (Check *self, const char *path, int64_t position, GError **error)
{
  const HsBatchRequest *request = self->request;

  if (g_cancellable_set_error_if_cancelled (self->progress->cancellable, error))
    return FALSE;

  g_autoptr (GError) cause = NULL;
  g_autoptr (HsDocument) document = hs_document_open (path, &cause);
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (GPtrArray) headers = NULL;
  g_autoptr (HsJournalRecord) record = NULL;
  HsBatchFrame frame = {
    .path = path, .index = self->index++, .position = position, .document = document, .notes = notes
  };

  if (document == NULL || !check_edit (self, &frame, &headers, &record, &cause))
    frame.outcome = document == NULL || hs_document_why_read_only (document) != NULL
                        ? HS_BATCH_UNREADABLE
                        : HS_BATCH_REFUSED;
  frame.headers = headers;
  frame.error = cause;
  self->result->counts[frame.outcome]++;
  self->progress->done++;
  if (request->report != NULL)
    request->report (&frame, request->data);
  g_clear_error (&frame.digest_error);
  if (request->tick != NULL)
    request->tick (self->progress);
  if (record == NULL || request->preview)
    return TRUE;
  if (self->journal == NULL)
    self->journal = hs_journal_create (request->title, error);
  return self->journal != NULL && hs_journal_append (self->journal, record, error);
}

static gboolean
check_span (Check *self, const HsSpan *span, GError **error)
{
  uint32_t begin, end;

  hs_span_indices (span, &begin, &end);
  for (uint32_t i = begin; i < end; i++)
    {
      g_autofree char *path = hs_clip_path (span->clip, i);
      if (!check_frame (self, path,
                        hs_clip_number (span->clip, i) - hs_clip_number (span->clip, begin), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
check_all (Check *self, GError **error)
{
  const HsBatchRequest *request = self->request;
  const uint64_t *refused = &self->result->counts[HS_BATCH_REFUSED];
  const guint count = request->spans != NULL ? request->spans->len : request->paths->len;

  hs_progress_begin (self->progress, _ ("Checking frames"),
                     request->spans != NULL ? hs_spans_count (request->spans) : count);
  for (guint i = 0; i < count; i++)
    if (request->spans != NULL
            ? !check_span (self, &g_array_index (request->spans, HsSpan, i), error)
            : !check_frame (self, request->paths->pdata[i], i, error))
      return FALSE;
  if (*refused > 0 && !request->keep_going && !request->preview)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    ngettext ("%u frame was refused, so none was changed",
                              "%u frames were refused, so none was changed", *refused),
                    (guint) *refused);
  return check_space (self, error)
         && !g_cancellable_set_error_if_cancelled (self->progress->cancellable, error);
}

gboolean
hs_batch_run (const HsBatchRequest *request, HsBatchResult *result, GPtrArray *notes,
              GError **error)
{
  HsProgress unwatched = { NULL };
  g_autoptr (GArray) volumes = g_array_new (FALSE, FALSE, sizeof (Volume));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  Check check = { request, request->progress != NULL ? request->progress : &unwatched,
                  result,  NULL,
                  volumes, seen };

  *result = (HsBatchResult){ 0 };
  g_array_set_clear_func (volumes, volume_clear);
  if (!request->preview)
    hs_recover_all (notes);

  const gboolean checked = check_all (&check, error);
  g_autoptr (HsJournal) journal = check.journal;
  if (request->preview)
    return checked;
  result->counts[HS_BATCH_PATCHED] = result->counts[HS_BATCH_REWRITTEN] = 0;
  if (!checked || journal == NULL)
    return checked;
  if (!hs_journal_seal (journal, error))
    return FALSE;
  g_strlcpy (result->id, hs_journal_info (journal)->id, sizeof result->id);

  const HsBatchWrite job = { .journal = journal,
                             .keep_going = request->keep_going,
                             .report = request->report,
                             .data = request->data,
                             .progress = check.progress,
                             .tick = request->tick,
                             .result = result };
  const gboolean ended = hs_batch_write (&job, error);
  hs_journal_folder_prune ();
  return ended;
}
