#include "jobs/journal.h"

#include "base/reader.h"
#include "jobs/journal-folder.h"

#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <stdio.h>
#include <unistd.h>

#define MAGIC "HSBATCH\n"
#define MAGIC_SIZE 8
#define VERSION 1
#define START_SIZE 20 /* the magic, the version and the summary's position */
#define BLOCK_START_SIZE 12
#define MAX_DEFLATE_RATIO 1032
#define WRITE_SIZE (256 << 10)

struct HsJournal
{
  HsJournalInfo *info;
  HsSource file;
  int times; /* -1 if it cannot be had */
  uint64_t position;
  uint64_t next_index;
  char *new_folder;
  GByteArray *unwritten;
  struct libdeflate_compressor *compressor;
  struct libdeflate_decompressor *decompressor;
};

void
hs_journal_info_free (HsJournalInfo *self)
{
  g_free (self->id);
  g_free (self->title);
  g_free (self->folder);
  g_free (self->first_path);
  g_free (self);
}

void
hs_journal_record_free (HsJournalRecord *self)
{
  g_free (self->path);
  g_bytes_unref (self->old_header);
  g_bytes_unref (self->new_header);
  g_bytes_unref (self->old_tables);
  g_free (self);
}

static char *
current_path (const HsJournal *self)
{
  return hs_journal_path (self->info->id, hs_journal_state_name (self->info->state));
}

/* Yields FALSE. */
static gboolean
name_journal (const HsJournal *self, GError **error)
{
  g_autofree char *path = current_path (self);

  hs_error_name_file (error, path);
  return FALSE;
}

static gboolean
fail_damaged (GError **error)
{
  return hs_fail (error, HS_ERROR_DAMAGED, _ ("the journal is damaged"));
}

static HsJournal *
journal_new (const char *id, HsJournalState state)
{
  HsJournal *self = g_new0 (HsJournal, 1);

  self->info = g_new0 (HsJournalInfo, 1);
  self->info->id = g_strdup (id);
  self->info->state = state;
  self->file.fd = self->times = -1;
  self->decompressor = libdeflate_alloc_decompressor ();
  return self;
}

void
hs_journal_free (HsJournal *self)
{
  if (self->file.fd >= 0 && self->unwritten != NULL && self->info->state == HS_JOURNAL_PLANNING)
    {
      g_autofree char *path = current_path (self);
      unlink (path);
    }
  if (self->times >= 0)
    close (self->times);
  if (self->file.fd >= 0)
    close (self->file.fd);
  g_clear_pointer (&self->unwritten, g_byte_array_unref);
  g_clear_pointer (&self->compressor, libdeflate_free_compressor);
  g_clear_pointer (&self->decompressor, libdeflate_free_decompressor);
  g_clear_pointer (&self->info, hs_journal_info_free);
  g_free (self->new_folder);
  g_free (self);
}

const HsJournalInfo *
hs_journal_info (const HsJournal *self)
{
  return self->info;
}

HsJournal *
hs_journal_create (const char *title, GError **error)
{
  if (!hs_journal_folder_prepare (error))
    return NULL;

  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autofree char *id = g_date_time_format (now, "%Y%m%d-%H%M%S-%f");
  g_autoptr (HsJournal) self = journal_new (id, HS_JOURNAL_PLANNING);
  g_autofree char *path = current_path (self);

  self->info->time = g_date_time_to_unix (now);
  self->info->title = g_strdup (title != NULL ? title : "");
  self->unwritten = g_byte_array_new ();
  self->compressor = libdeflate_alloc_compressor (1);
  self->position = START_SIZE;
  self->file.fd = open (path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0600);
  if (self->file.fd < 0)
    hs_fail_errno (error, _ ("cannot write the file"));
  else if (hs_journal_lock (self->file.fd, error))
    return g_steal_pointer (&self);
  name_journal (self, error);
  return NULL;
}

static gboolean
write_out (HsJournal *self, GError **error)
{
  if (!hs_write_at (self->file.fd, self->position, self->unwritten->data, self->unwritten->len,
                    error))
    return FALSE;
  self->position += self->unwritten->len;
  g_byte_array_set_size (self->unwritten, 0);
  return TRUE;
}

static void
add_block (HsJournal *self, const GByteArray *contents)
{
  const size_t room = libdeflate_deflate_compress_bound (self->compressor, contents->len);
  g_autofree uint8_t *packed = g_malloc (room);
  const size_t size =
      libdeflate_deflate_compress (self->compressor, contents->data, contents->len, packed, room);

  hs_append_unsigned (self->unwritten, size, 4);
  hs_append_unsigned (self->unwritten, contents->len, 4);
  hs_append_unsigned (self->unwritten, libdeflate_crc32 (0, contents->data, contents->len), 4);
  g_byte_array_append (self->unwritten, packed, (guint) size);
}

static void
append_sized (GByteArray *block, GBytes *bytes)
{
  const size_t size = bytes != NULL ? g_bytes_get_size (bytes) : 0;

  hs_append_unsigned (block, size, 4);
  if (size > 0)
    g_byte_array_append (block, g_bytes_get_data (bytes, NULL), (guint) size);
}

static gboolean
is_inside (const char *path, const char *folder)
{
  return g_str_has_prefix (path, folder)
         && (strcmp (folder, "/") == 0 || path[strlen (folder)] == '/');
}

gboolean
hs_journal_append (HsJournal *self, const HsJournalRecord *record, GError **error)
{
  g_autoptr (GByteArray) block = g_byte_array_new ();
  HsJournalInfo *info = self->info;

  g_return_val_if_fail (record->path[0] == '/', FALSE);
  if (info->n_frames++ == 0)
    {
      info->first_path = g_strdup (record->path);
      info->folder = g_path_get_dirname (record->path);
    }
  while (!is_inside (record->path, info->folder))
    {
      g_autofree char *inner = info->folder;
      info->folder = g_path_get_dirname (inner);
    }
  hs_append_string (block, record->path);
  hs_append_unsigned (block, record->body_size, 8);
  hs_append_unsigned (block, record->n_offsets, 8);
  hs_append_unsigned (block, (uint64_t) record->old_time, 8);
  hs_append_unsigned (block, record->sample, 4);
  append_sized (block, record->old_header);
  append_sized (block, record->new_header);
  append_sized (block, record->old_tables);
  add_block (self, block);
  return self->unwritten->len < WRITE_SIZE || write_out (self, error) || name_journal (self, error);
}

static void
open_times (HsJournal *self)
{
  g_autofree char *path = hs_journal_path (self->info->id, HS_JOURNAL_TIMES);
  self->times = open (path, O_CREAT | O_RDWR | O_CLOEXEC, 0600);
}

gboolean
hs_journal_seal (HsJournal *self, GError **error)
{
  g_autoptr (GByteArray) start = g_byte_array_new ();
  g_autoptr (GByteArray) summary = g_byte_array_new ();

  g_byte_array_append (start, (const uint8_t *) MAGIC, MAGIC_SIZE);
  hs_append_unsigned (start, VERSION, 4);
  hs_append_unsigned (start, self->position + self->unwritten->len, 8);
  hs_append_unsigned (summary, (uint64_t) self->info->time, 8);
  hs_append_unsigned (summary, self->info->n_frames, 8);
  hs_append_string (summary, self->info->title);
  hs_append_string (summary, self->info->folder);
  hs_append_string (summary, self->info->first_path);
  add_block (self, summary);
  if (!write_out (self, error) || !hs_write_at (self->file.fd, 0, start->data, start->len, error)
      || (fsync (self->file.fd) != 0 && !hs_fail_errno (error, _ ("cannot write the file"))))
    return name_journal (self, error);
  self->file.stamp.size = self->position;
  hs_journal_rewind (self);
  if (!hs_journal_set_state (self, HS_JOURNAL_EDITING, error))
    return FALSE;
  open_times (self);
  return TRUE;
}

gboolean
hs_journal_set_state (HsJournal *self, HsJournalState state, GError **error)
{
  g_autofree char *from = current_path (self);
  g_autofree char *to = hs_journal_path (self->info->id, hs_journal_state_name (state));
  g_autofree char *folder = hs_journal_folder ();

  if (rename (from, to) != 0)
    {
      hs_fail_errno (error, _ ("cannot write in the file’s folder"));
      return name_journal (self, error);
    }
  self->info->state = state;
  return hs_folder_flush (folder, error) || name_journal (self, error);
}

/* Reads the block at the position, and moves past it. */
static GBytes *
read_block (HsJournal *self, GError **error)
{
  uint8_t start[BLOCK_START_SIZE] = { 0 };
  const size_t found = hs_source_available (&self->file, self->position, sizeof start);

  if (!hs_source_read (&self->file, self->position, start, found, error))
    return NULL;

  HsReader reader = hs_reader_new (start, found);
  const uint64_t packed_size = hs_reader_u32 (&reader);
  const uint64_t size = hs_reader_u32 (&reader);
  const uint32_t checksum = hs_reader_u32 (&reader);
  const uint64_t at = self->position + sizeof start;
  if (reader.overrun || size == 0 || size > packed_size * MAX_DEFLATE_RATIO
      || hs_source_available (&self->file, at, packed_size) < packed_size)
    {
      fail_damaged (error);
      return NULL;
    }

  g_autofree uint8_t *packed = g_malloc (packed_size);
  g_autofree uint8_t *contents = g_malloc (size);
  if (!hs_source_read (&self->file, at, packed, packed_size, error))
    return NULL;
  if (libdeflate_deflate_decompress (self->decompressor, packed, packed_size, contents, size, NULL)
          != LIBDEFLATE_SUCCESS
      || libdeflate_crc32 (0, contents, size) != checksum)
    {
      fail_damaged (error);
      return NULL;
    }
  self->position = at + packed_size;
  return g_bytes_new_take (g_steal_pointer (&contents), size);
}

static HsReader
block_reader (GBytes *block)
{
  return hs_reader_new (g_bytes_get_data (block, NULL), g_bytes_get_size (block));
}

static char *
read_text (HsReader *reader)
{
  return g_strdup (hs_reader_string (reader, reader->size));
}

static gboolean
read_summary (HsJournal *self, GError **error)
{
  uint8_t start[START_SIZE];
  HsReader reader = hs_reader_at (start, sizeof start, MAGIC_SIZE);
  struct stat status;

  if (fstat (self->file.fd, &status) != 0)
    return hs_fail_errno (error, _ ("cannot read the file"));
  self->file.stamp = hs_stamp_from_stat (&status);
  if (status.st_size < START_SIZE)
    return fail_damaged (error);
  if (!hs_source_read (&self->file, 0, start, sizeof start, error))
    return FALSE;
  if (memcmp (start, MAGIC, MAGIC_SIZE) != 0)
    return fail_damaged (error);
  if (hs_reader_u32 (&reader) != VERSION)
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("a later version of Halfstop wrote this journal"));
  self->position = hs_reader_u64 (&reader);

  g_autoptr (GBytes) block = read_block (self, error);
  if (block == NULL)
    return FALSE;
  reader = block_reader (block);
  self->info->time = (int64_t) hs_reader_u64 (&reader);
  self->info->n_frames = hs_reader_u64 (&reader);
  self->info->title = read_text (&reader);
  self->info->folder = read_text (&reader);
  self->info->first_path = read_text (&reader);
  hs_journal_rewind (self);
  return !reader.overrun || fail_damaged (error);
}

/* Fails with HS_ERROR_GONE if it is not in this state. */
static HsJournal *
open_in_state (const char *id, HsJournalState state, gboolean lock, GError **error)
{
  g_autoptr (HsJournal) self = journal_new (id, state);
  g_autofree char *path = current_path (self);

  self->file.fd = open (path, (lock ? O_RDWR : O_RDONLY) | O_CLOEXEC | O_NONBLOCK);
  if (self->file.fd >= 0 && lock && !hs_journal_lock (self->file.fd, error))
    return NULL;
  /* Its last holder may have renamed it between the opening and the lock. */
  if (self->file.fd >= 0 && access (path, F_OK) == 0)
    {
      if (read_summary (self, error))
        return g_steal_pointer (&self);
    }
  else if (errno == ENOENT)
    hs_error_set (error, HS_ERROR_GONE, _ ("there is no such batch"));
  else
    hs_fail_errno (error, _ ("cannot open the file"));
  name_journal (self, error);
  return NULL;
}

HsJournal *
hs_journal_open (const char *id, GError **error)
{
  for (HsJournalState state = HS_JOURNAL_EDITING;
       hs_journal_id_is_valid (id) && state < HS_JOURNAL_N_STATES; state++)
    {
      g_autoptr (GError) cause = NULL;
      HsJournal *self = open_in_state (id, state, TRUE, &cause);

      if (self != NULL)
        open_times (self);
      else if (g_error_matches (cause, HS_ERROR, HS_ERROR_GONE))
        continue;
      else
        g_propagate_error (error, g_steal_pointer (&cause));
      return self;
    }
  hs_error_set (error, HS_ERROR_GONE, _ ("there is no batch “%s”"), id);
  return NULL;
}

HsJournalInfo *
hs_journal_peek (const char *id, HsJournalState state, GError **error)
{
  g_autoptr (HsJournal) self = open_in_state (id, state, FALSE, error);
  return self != NULL ? g_steal_pointer (&self->info) : NULL;
}

void
hs_journal_relocate (HsJournal *self, const char *folder)
{
  g_free (self->new_folder);
  self->new_folder = g_strdup (folder);
}

void
hs_journal_rewind (HsJournal *self)
{
  self->position = START_SIZE;
  self->next_index = 0;
}

static GBytes *
read_sized (HsReader *reader, GBytes *block)
{
  const size_t size = hs_reader_u32 (reader);
  const size_t at = reader->position;

  return hs_reader_bytes (reader, size) != NULL ? g_bytes_new_from_bytes (block, at, size)
                                                : g_bytes_new (NULL, 0);
}

static gboolean
is_sound (const HsJournal *self, const HsJournalRecord *record)
{
  const size_t tables = g_bytes_get_size (record->old_tables);

  /* A relative path would name another file from each working folder. */
  return self->info->folder[0] == '/' && is_inside (record->path, self->info->folder)
         && g_bytes_get_size (record->old_header) > 0 && g_bytes_get_size (record->new_header) > 0
         && record->body_size < INT64_MAX
         && record->n_offsets <= record->body_size / sizeof (uint64_t)
         && (tables == 0 || tables == record->n_offsets * sizeof (uint64_t));
}

HsJournalRecord *
hs_journal_next (HsJournal *self, GError **error)
{
  g_autoptr (GBytes) block = read_block (self, error);

  if (block == NULL)
    {
      name_journal (self, error);
      return NULL;
    }

  g_autoptr (HsJournalRecord) record = g_new0 (HsJournalRecord, 1);
  HsReader reader = block_reader (block);
  record->index = self->next_index++;
  record->path = read_text (&reader);
  record->body_size = hs_reader_u64 (&reader);
  record->n_offsets = hs_reader_u64 (&reader);
  record->old_time = (int64_t) hs_reader_u64 (&reader);
  record->sample = hs_reader_u32 (&reader);
  record->old_header = read_sized (&reader, block);
  record->new_header = read_sized (&reader, block);
  record->old_tables = read_sized (&reader, block);
  if (reader.overrun || !is_sound (self, record))
    {
      fail_damaged (error);
      name_journal (self, error);
      return NULL;
    }
  if (self->new_folder != NULL)
    {
      g_autofree char *old = record->path;
      record->path = g_build_filename (self->new_folder, old + strlen (self->info->folder), NULL);
    }
  return g_steal_pointer (&record);
}

int64_t
hs_journal_new_time (const HsJournal *self, uint64_t index)
{
  int64_t slot[2];
  const ssize_t size = pread (self->times, slot, sizeof slot, (off_t) (index * sizeof slot));

  return size == sizeof slot && slot[1] == ~slot[0] ? slot[0] : 0;
}

void
hs_journal_set_new_time (HsJournal *self, uint64_t index, int64_t time)
{
  const int64_t slot[] = { time, ~time }; /* so that a torn one is not believed */

  /* A frame without its time is still known by its contents. */
  hs_write_at (self->times, index * sizeof slot, slot, sizeof slot, NULL);
}
