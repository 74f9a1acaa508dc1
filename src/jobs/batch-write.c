#include "jobs/batch-write.h"

#include "exr/rewrite.h"
#include "jobs/batch-record.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* Frames are flushed in groups, so that the disk works on one while the next is prepared. */
#define GROUP_FRAMES 64
#define GROUP_COPY_BYTES ((uint64_t) 256 << 20)
#define GROUP_HEADER_BYTES ((uint64_t) 8 << 20)
#define FRAMES_A_FLUSHER 4

/* A frame that is written and locked, but not flushed. */
typedef struct
{
  HsJournalRecord *record;
  HsSource *patched; /* one of these two */
  HsReplacement *replacement;
  int flush_error; /* an errno, for a patched one */
} Pending;

typedef struct
{
  const HsBatchWrite *job;
  Pending group[GROUP_FRAMES];
  uint32_t n_pending;
  uint64_t copy_bytes;
  uint64_t header_bytes;
  gboolean short_of_space;
  gboolean may_be_torn;
} Writer;

static void
pending_clear (Pending *self)
{
  g_clear_pointer (&self->record, hs_journal_record_free);
  g_clear_pointer (&self->patched, hs_source_free);
  g_clear_pointer (&self->replacement, hs_replacement_free);
}

static void
report_failure (const Writer *self, const HsJournalRecord *record, GError *error)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new ();

  hs_error_name_file (&error, record->path);
  self->job->result->counts[HS_BATCH_FAILED]++;
  if (self->job->report != NULL)
    self->job->report (&(HsBatchFrame){ .path = record->path,
                                        .index = record->index,
                                        .notes = notes,
                                        .outcome = HS_BATCH_FAILED,
                                        .error = error },
                       self->job->data);
  g_error_free (error);
}

/* With its old time, an earlier batch can be undone in turn. Only a file's owner may set it. */
static void
restore_time (const Pending *frame)
{
  futimens (frame->patched->fd,
            (const struct timespec[]){ { .tv_nsec = UTIME_OMIT },
                                       hs_file_time_split (frame->record->old_time) });
}

/* After a failed write or flush, nothing is known of what the disk holds. */
static void
fall_back_to_old (Writer *self, const Pending *frame)
{
  const gboolean written =
      hs_record_patch (frame->record, frame->patched->fd, frame->record->old_header, NULL);

  if (written)
    restore_time (frame);
  if (!written || fsync (frame->patched->fd) != 0)
    self->may_be_torn = TRUE;
}

/* Flushes the patched ones of FRAMES_A_FLUSHER frames. Places that are not in use are empty. */
static void *
flush_patches (void *frames)
{
  for (Pending *frame = frames; frame < (Pending *) frames + FRAMES_A_FLUSHER; frame++)
    if (frame->patched != NULL)
      frame->flush_error = fsync (frame->patched->fd) == 0 ? 0 : errno;
  return NULL;
}

/* A disk serves all the flushes that are waiting with one of its own. */
static void
flush_patches_together (Writer *self)
{
  GThread *threads[GROUP_FRAMES / FRAMES_A_FLUSHER] = { NULL };

  for (size_t first = 0; first < self->n_pending; first += FRAMES_A_FLUSHER)
    {
      Pending *frames = &self->group[first];
      GThread **thread = &threads[first / FRAMES_A_FLUSHER];

      if (first + FRAMES_A_FLUSHER < self->n_pending && frames->patched != NULL)
        *thread = g_thread_try_new ("flush", flush_patches, frames, NULL);
      if (*thread == NULL)
        flush_patches (frames);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (threads); i++)
    if (threads[i] != NULL)
      g_thread_join (threads[i]);
}

static gboolean
finish_frame (Writer *self, const Pending *frame, GError **error)
{
  if (frame->replacement != NULL)
    return hs_replacement_rename (frame->replacement, error);
  if (frame->flush_error == 0)
    return TRUE;
  errno = frame->flush_error;
  hs_fail_errno (error, _ ("cannot write the file"));
  fall_back_to_old (self, frame);
  return FALSE;
}

static void
count_written (const Writer *self, const Pending *frame)
{
  struct stat status;

  self->job->result->counts[frame->patched != NULL ? HS_BATCH_PATCHED : HS_BATCH_REWRITTEN]++;
  if (!self->job->undo && stat (frame->record->path, &status) == 0)
    hs_journal_set_new_time (self->job->journal, frame->record->index,
                             hs_file_time (status.st_mtim));
}

static void
finish_group (Writer *self)
{
  g_autoptr (GHashTable) folders = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GError *errors[GROUP_FRAMES] = { NULL };

  flush_patches_together (self);

  for (uint32_t i = 0; i < self->n_pending; i++)
    finish_frame (self, &self->group[i], &errors[i]);
  for (uint32_t i = 0; i < self->n_pending; i++)
    {
      Pending *frame = &self->group[i];
      g_autofree char *folder = g_path_get_dirname (frame->record->path);

      if (errors[i] == NULL && frame->replacement != NULL
          && !g_hash_table_contains (folders, folder) && hs_folder_flush (folder, &errors[i]))
        g_hash_table_add (folders, g_steal_pointer (&folder));
      if (errors[i] == NULL)
        count_written (self, frame);
      else
        report_failure (self, frame->record, errors[i]);
      pending_clear (frame);
    }
  self->n_pending = 0;
  self->copy_bytes = self->header_bytes = 0;
}

/* Fails unless the file is as this run starts from, or as it is to leave it. */
static gboolean
check_frame (const Writer *self, const HsJournalRecord *record, const HsSource *source,
             gboolean *wanted, GError **error)
{
  const HsBatchWrite *job = self->job;
  const int64_t time =
      job->undo ? hs_journal_new_time (job->journal, record->index) : record->old_time;
  HsFound found;

  if (!hs_record_compare (record, source, &found, error))
    return FALSE;
  *wanted = found != (job->undo ? HS_FOUND_OLD : HS_FOUND_NEW);
  if (!*wanted)
    return TRUE;

  const gboolean same = found == (job->undo ? HS_FOUND_NEW : HS_FOUND_OLD);
  if (same
      && (time == 0 || job->ignore_times
          || hs_file_times_agree (time, hs_file_time (source->stamp.modified))))
    return TRUE;
  if (!job->undo)
    return hs_fail_changed_on_disk (error);
  return hs_fail (error, HS_ERROR_CHANGED_ON_DISK, "%s",
                  same
                      ? _ ("its modification time has changed since the batch, so it is left alone")
                      : _ ("it has changed since the batch, so it is left alone"));
}

static gboolean
patch (Writer *self, Pending *frame, GError **error)
{
  const HsJournalRecord *record = frame->record;

  if (!hs_record_patch (record, frame->patched->fd,
                        self->job->undo ? record->old_header : record->new_header, error))
    {
      fall_back_to_old (self, frame);
      return FALSE;
    }
  if (self->job->undo)
    restore_time (frame);
  sync_file_range (frame->patched->fd, 0, (off64_t) g_bytes_get_size (record->old_header),
                   SYNC_FILE_RANGE_WRITE);
  return TRUE;
}

static gboolean
rewrite (Writer *self, Pending *frame, GError **error)
{
  const HsJournalRecord *record = frame->record;
  const HsSource *source = hs_replacement_old (frame->replacement);
  const gboolean undo = self->job->undo;
  GBytes *header = undo ? record->old_header : record->new_header;
  const size_t from = g_bytes_get_size (undo ? record->new_header : record->old_header);
  const size_t to = g_bytes_get_size (header);
  const size_t tables_size = record->n_offsets * sizeof (uint64_t);
  g_autofree uint64_t *tables = g_malloc (tables_size + sizeof (uint64_t));
  struct statvfs volume;

  if (!hs_source_read (source, from, tables, tables_size, error))
    return FALSE;
  hs_exr_offsets_move (tables, record->n_offsets, from + tables_size, to + tables_size);
  if (undo && g_bytes_get_size (record->old_tables) > 0)
    memcpy (tables, g_bytes_get_data (record->old_tables, NULL), tables_size);
  if (!hs_replacement_write (frame->replacement, g_bytes_get_data (header, NULL), to, error)
      || !hs_replacement_write (frame->replacement, tables, tables_size, error)
      || !hs_replacement_copy (frame->replacement, source, from + tables_size, error))
    return FALSE;
  if (undo)
    hs_replacement_set_time (frame->replacement, hs_file_time_split (record->old_time));
  hs_replacement_start_flush (frame->replacement);
  self->copy_bytes += source->stamp.size;
  self->short_of_space = fstatvfs (source->fd, &volume) == 0 && volume.f_blocks > 0
                         && (uint64_t) volume.f_bavail * volume.f_frsize
                                < 4 * MAX (GROUP_COPY_BYTES, source->stamp.size);
  return TRUE;
}

/* Locks the file, for patching if that is allowed. */
static const HsSource *
claim (const Writer *self, Pending *frame, GError **error)
{
  const HsJournalRecord *record = frame->record;
  struct stat status;

  if (hs_record_fits (record))
    {
      frame->patched = hs_source_open_for_patching (record->path, error);
      if (frame->patched == NULL
          || (fstat (frame->patched->fd, &status) == 0 && status.st_nlink == 1))
        return frame->patched;
      g_clear_pointer (&frame->patched, hs_source_free);
    }

  g_autofree char *name =
      hs_record_temporary_name (record, hs_journal_info (self->job->journal)->id);
  frame->replacement = hs_replacement_begin_named (record->path, name, error);
  return frame->replacement != NULL ? hs_replacement_old (frame->replacement) : NULL;
}

static gboolean
start_frame (Writer *self, Pending *frame, gboolean *wanted, GError **error)
{
  /* A frame that needs no undoing need not be writable. */
  if (self->job->undo)
    {
      g_autoptr (HsSource) seen = hs_source_open (frame->record->path, error);
      if (seen == NULL || !check_frame (self, frame->record, seen, wanted, error))
        return FALSE;
      if (!*wanted)
        return TRUE;
    }

  const HsSource *source = claim (self, frame, error);
  if (source == NULL || !check_frame (self, frame->record, source, wanted, error))
    return FALSE;
  return !*wanted
         || (frame->patched != NULL ? patch (self, frame, error) : rewrite (self, frame, error));
}

/* Two hard links of one file share its lock. */
static gboolean
is_locked_by_group (const Writer *self, const char *path)
{
  struct stat status;

  if (self->copy_bytes == 0 || stat (path, &status) != 0)
    return FALSE;
  for (uint32_t i = 0; i < self->n_pending; i++)
    {
      const HsReplacement *other = self->group[i].replacement;
      const HsStamp *stamp = other != NULL ? &hs_replacement_old (other)->stamp : NULL;
      if (stamp != NULL && stamp->device == status.st_dev && stamp->inode == status.st_ino)
        return TRUE;
    }
  return FALSE;
}

/* Takes @record. */
static void
add_frame (Writer *self, HsJournalRecord *record)
{
  Pending frame = { record };
  GError *error = NULL;
  gboolean wanted = FALSE;

  if (is_locked_by_group (self, record->path))
    finish_group (self);
  if (!start_frame (self, &frame, &wanted, &error))
    report_failure (self, record, error);
  else if (!wanted)
    self->job->result->counts[HS_BATCH_UNCHANGED]++;
  else
    {
      self->header_bytes +=
          g_bytes_get_size (record->old_header) + g_bytes_get_size (record->new_header);
      self->group[self->n_pending++] = frame;
      frame = (Pending){ NULL };
    }
  pending_clear (&frame);
  if (self->n_pending == GROUP_FRAMES || self->copy_bytes >= GROUP_COPY_BYTES
      || self->header_bytes >= GROUP_HEADER_BYTES || self->short_of_space)
    finish_group (self);
}

static gboolean
write_frames (Writer *self, GError **error)
{
  const HsBatchWrite *job = self->job;
  const uint64_t count = hs_journal_info (job->journal)->n_frames;
  const uint64_t *failed = &job->result->counts[HS_BATCH_FAILED];
  gboolean going = TRUE;

  hs_progress_begin (job->progress, job->undo ? _ ("Restoring frames") : _ ("Writing frames"),
                     count);
  for (uint64_t i = 0; going && i < count && (job->keep_going || *failed == 0); i++)
    {
      HsJournalRecord *record =
          g_cancellable_set_error_if_cancelled (job->progress->cancellable, error)
              ? NULL
              : hs_journal_next (job->journal, error);

      going = record != NULL;
      if (going)
        add_frame (self, record);
      job->progress->done++;
      if (job->tick != NULL)
        job->tick (job->progress);
    }
  finish_group (self);
  return going
         && (job->keep_going || *failed == 0
             || hs_fail (error, HS_ERROR_IO,
                         _ ("the batch stopped at a frame that could not be written")));
}

gboolean
hs_batch_write (const HsBatchWrite *job, GError **error)
{
  Writer self = { .job = job, .may_be_torn = job->stays_unfinished };
  const gboolean ended = write_frames (&self, error);
  const gboolean whole = ended && job->result->counts[HS_BATCH_FAILED] == 0;
  const HsJournalState if_whole = job->undo ? HS_JOURNAL_UNDONE : HS_JOURNAL_EDITED;
  const HsJournalState if_not = job->undo ? HS_JOURNAL_PARTLY_UNDONE : HS_JOURNAL_STOPPED;

  /* If this fails, the next recovery finds the frames whole and tries again. */
  if (!self.may_be_torn)
    hs_journal_set_state (job->journal, whole ? if_whole : if_not, NULL);
  return ended;
}
