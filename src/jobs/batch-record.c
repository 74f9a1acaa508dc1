#include "jobs/batch-record.h"

#include <libdeflate.h>

#define SAMPLE_SIZE 4096
#define SECOND INT64_C (1000000000)

/* FAT keeps times to 2 s and exFAT to 10 ms, in a zone that can differ at the next mount. */
#define CARD_TICK (SECOND / 100)
#define CARD_SLACK (2 * SECOND)
#define ZONE_STEP (900 * SECOND)
#define MAX_ZONE_SHIFT (104 * ZONE_STEP)

int64_t
hs_file_time (struct timespec time)
{
  const int64_t limit = INT64_MAX / SECOND - 1;
  return CLAMP (time.tv_sec, -limit, limit) * SECOND + time.tv_nsec;
}

struct timespec
hs_file_time_split (int64_t time)
{
  const int64_t rest = time % SECOND;
  return (struct timespec){ time / SECOND - (rest < 0), rest < 0 ? rest + SECOND : rest };
}

gboolean
hs_file_times_agree (int64_t then, int64_t now)
{
  const uint64_t apart = (uint64_t) MAX (then, now) - (uint64_t) MIN (then, now);

  return apart == 0
         || (now % CARD_TICK == 0 && apart <= MAX_ZONE_SHIFT
             && (apart + CARD_SLACK) % ZONE_STEP <= 2 * CARD_SLACK);
}

/* From the middle of the chunks, which is found from the end whatever the header's size. */
static gboolean
take_sample (const HsJournalRecord *self, const HsSource *source, uint32_t *sample, GError **error)
{
  const uint64_t back = (self->body_size - self->n_offsets * sizeof (uint64_t)) / 2;
  const size_t size = MIN (back, SAMPLE_SIZE);
  uint8_t bytes[SAMPLE_SIZE];

  if (!hs_source_read (source, source->stamp.size - back, bytes, size, error))
    return FALSE;
  *sample = libdeflate_crc32 (0, bytes, size);
  return TRUE;
}

HsJournalRecord *
hs_record_new (const char *path, const HsSavePlan *plan, const HsSource *source, GError **error)
{
  g_autoptr (HsJournalRecord) self = g_new (HsJournalRecord, 1);

  *self = (HsJournalRecord){ .path = g_strdup (path),
                             .body_size = plan->stamp.size - g_bytes_get_size (plan->old_header),
                             .n_offsets = plan->n_offsets,
                             .old_time = hs_file_time (plan->stamp.modified),
                             .old_header = g_bytes_ref (plan->old_header),
                             .new_header = g_bytes_ref (plan->new_header),
                             .old_tables = plan->old_tables != NULL ? g_bytes_ref (plan->old_tables)
                                                                    : g_bytes_new (NULL, 0) };
  if (!hs_stamp_equal (&source->stamp, &plan->stamp))
    {
      hs_fail_changed_on_disk (error);
      return NULL;
    }
  return take_sample (self, source, &self->sample, error) ? g_steal_pointer (&self) : NULL;
}

gboolean
hs_record_fits (const HsJournalRecord *self)
{
  return g_bytes_get_size (self->old_header) == g_bytes_get_size (self->new_header);
}

/* Sectors reach a disk in any order, and a card that loses power can spoil the one it is writing.
 */
static gboolean
is_torn (const HsJournalRecord *self, const HsSource *source, const uint8_t *header)
{
  const uint8_t *before = g_bytes_get_data (self->old_header, NULL);
  const uint8_t *after = g_bytes_get_data (self->new_header, NULL);
  const size_t size = g_bytes_get_size (self->old_header);
  gboolean mixed = TRUE;

  for (size_t i = 0; mixed && i < size; i++)
    mixed = header[i] == before[i] || header[i] == after[i];
  if (mixed)
    return TRUE;

  g_autoptr (HsExrFile) file = hs_exr_read (source, NULL);
  return file == NULL || file->header_size != size;
}

gboolean
hs_record_compare (const HsJournalRecord *self, const HsSource *source, HsFound *found,
                   GError **error)
{
  uint32_t sample;

  *found = HS_FOUND_OTHER;
  if (source->stamp.size <= self->body_size)
    return TRUE;
  if (!take_sample (self, source, &sample, error))
    return FALSE;
  if (sample != self->sample)
    return TRUE;

  const uint64_t size = source->stamp.size - self->body_size;
  *found = HS_FOUND_EDITED;
  if (size != g_bytes_get_size (self->old_header) && size != g_bytes_get_size (self->new_header))
    return TRUE;

  uint8_t *bytes = g_malloc (size);
  g_autoptr (GBytes) header = g_bytes_new_take (bytes, size);
  if (!hs_source_read (source, 0, bytes, size, error))
    return FALSE;
  if (g_bytes_equal (header, self->old_header))
    *found = HS_FOUND_OLD;
  else if (g_bytes_equal (header, self->new_header))
    *found = HS_FOUND_NEW;
  else if (hs_record_fits (self) && is_torn (self, source, bytes))
    *found = HS_FOUND_TORN;
  return TRUE;
}

gboolean
hs_record_patch (const HsJournalRecord *self, int fd, GBytes *header, GError **error)
{
  const uint8_t *before = g_bytes_get_data (self->old_header, NULL);
  const uint8_t *after = g_bytes_get_data (self->new_header, NULL);
  size_t first = 0, end = g_bytes_get_size (header);

  while (first < end && before[first] == after[first])
    first++;
  while (end > first && before[end - 1] == after[end - 1])
    end--;
  return hs_write_at (fd, first, (const uint8_t *) g_bytes_get_data (header, NULL) + first,
                      end - first, error);
}

char *
hs_record_temporary_name (const HsJournalRecord *self, const char *id)
{
  return g_strdup_printf (".halfstop-%s-%" G_GUINT64_FORMAT ".tmp", id, self->index);
}
