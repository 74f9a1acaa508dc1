#include "aces/writer.h"
#include "base/workers.h"
#include "jobs/batch-changes.h"
#include "jobs/convert-job.h"
#include "jobs/raw-attributes.h"

/* The kinds of output that have a file for each frame. */

#define ROOM_FOR_EDITS 4096

/* The frames in hand stay within this, however many processors there are. One alone may pass it. */
#define MEMORY_BUDGET ((uint64_t) 2 << 30)
#define BYTES_A_PIXEL 24 /* four floats decoded, and four halves */

typedef gboolean (*Writer) (const HsConversion *self, const char *path, HsReplaceMode mode,
                            const HsAcesImage *image, GError **error);

static gboolean
write_aces (const HsConversion *self, const char *path, HsReplaceMode mode,
            const HsAcesImage *image, GError **error)
{
  const HsAcesWriting how = { ROOM_FOR_EDITS, self->options.standard_type_names,
                              self->progress->cancellable };

  return hs_aces_write_with (path, mode, image->frame, image->attributes, &how, error);
}

static const Writer writers[HS_N_OUTPUT_KINDS] = { [HS_OUTPUT_ACES] = write_aces };

/* Waits until there is room for the frame, and returns how much it took. */
static uint64_t
take_memory (HsConversion *self, HsDocument *const documents[HS_N_EYES])
{
  uint64_t bytes = 0;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsBox window = hs_document_part (documents[eye], 0)->data_window;
      bytes += (uint64_t) (hs_box_width (window) * hs_box_height (window)) * BYTES_A_PIXEL;
    }
  g_mutex_lock (&self->lock);
  while (self->memory_in_use > 0 && self->memory_in_use + bytes > MEMORY_BUDGET)
    g_cond_wait (&self->memory_freed, &self->lock);
  self->memory_in_use += bytes;
  g_mutex_unlock (&self->lock);
  return bytes;
}

static void
return_memory (HsConversion *self, uint64_t bytes)
{
  g_mutex_lock (&self->lock);
  self->memory_in_use -= bytes;
  g_cond_broadcast (&self->memory_freed);
  g_mutex_unlock (&self->lock);
}

/* Some writers give every frame of a clip the same one (8.59). */
static void
make_unique (HsConversion *self, HsAttributes *attributes, const char *name, GPtrArray *notes)
{
  const HsAttribute *uuid = hs_attributes_find (attributes, name);

  g_mutex_lock (&self->lock);
  const gboolean repeated =
      uuid != NULL && !g_hash_table_add (self->uuids, g_bytes_new (uuid->data, uuid->size));
  g_mutex_unlock (&self->lock);
  if (repeated)
    {
      hs_attributes_set (attributes, hs_uuid_attribute_new (name));
      hs_notes_add (notes, _ ("%s is replaced, since another frame has the same one"), name);
    }
}

static void
set_counter_aside (HsAttributes *attributes, const char *name, GPtrArray *notes)
{
  const HsAttribute *counter = hs_attributes_find (attributes, name);

  if (counter == NULL)
    return;
  hs_attributes_set (attributes, hs_attribute_renamed (counter, "halfstop.", name));
  hs_attributes_remove (attributes, name);
  hs_notes_add (
      notes, _ ("%s does not rise along the clip (ST 2065-4, 8.30), so it is kept as halfstop.%s"),
      name, name);
}

static gboolean
make_changes (HsConvertItem *item, const HsDocument *document, HsAcesImage *image, GPtrArray *notes)
{
  if (item->changes == NULL || item->changes->len == 0)
    return TRUE;

  g_autoptr (HsAttributes) before = image->attributes;
  image->attributes = hs_changes_apply_to_export (
      item->changes, document, before, hs_clip_number (item->clip, item->index) - item->first,
      notes, &item->error);
  if (image->attributes == NULL)
    hs_error_name_file (&item->error, hs_document_path (document));
  return image->attributes != NULL;
}

/* Yields FALSE. A disk that is full or gone would fail every frame that is left. */
static gboolean
fail_to_write (HsConversion *self, HsConvertItem *item)
{
  if (g_error_matches (item->error, HS_ERROR, HS_ERROR_IO)
      || g_error_matches (item->error, HS_ERROR, HS_ERROR_GONE))
    self->stopped = TRUE;
  hs_error_name_file (&item->error, item->output);
  return FALSE;
}

static int64_t
other_number (const HsConversion *self, const HsConvertItem *item)
{
  int64_t number;
  GHashTableIter clips;
  void *clip;

  g_hash_table_iter_init (&clips, self->clips);
  while (item->other != NULL && g_hash_table_iter_next (&clips, &clip, NULL))
    if (hs_clip_find_path (clip, item->other, &number))
      return number;
  return hs_clip_number (item->clip, item->index);
}

static gboolean
make (HsConversion *self, HsConvertItem *item, const HsDocument *own, const HsDocument *other,
      GPtrArray *notes)
{
  const HsMadeFrame frame = { own,
                              hs_clip_number (item->clip, item->index),
                              item->paired,
                              item->eye,
                              other,
                              other_number (self, item),
                              self->progress->cancellable };
  g_autoptr (GBytes) bytes = self->maker.make (self->maker.data, &frame, notes, &item->error);
  if (bytes == NULL || g_cancellable_set_error_if_cancelled (frame.cancellable, &item->error))
    return FALSE;

  g_autoptr (HsReplacement) file =
      hs_output_make_folder (item->output, &item->error) ? hs_replacement_begin (
          item->output, item->exists ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE, &item->error)
                                                         : NULL;
  return (file != NULL
          && hs_replacement_write (file, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                                   &item->error)
          && hs_replacement_commit (file, &item->error))
         || fail_to_write (self, item);
}

static gboolean
convert (HsConversion *self, HsConvertItem *item, HsDocument *const documents[HS_N_EYES],
         GPtrArray *notes)
{
  g_auto (HsAcesImage) image = { 0 };

  if (!hs_aces_image_read (&image, documents, &self->options.source, notes,
                           self->progress->cancellable, &item->error))
    return FALSE;
  if (item->bad_counter)
    {
      set_counter_aside (image.attributes, "imageCounter", notes);
      set_counter_aside (image.attributes, "left.imageCounter", notes);
    }
  if (!make_changes (item, documents[item->eye], &image, notes))
    {
      /* A value that the first frame refuses is a slip that the rest would only repeat. */
      if (item == (HsConvertItem *) self->items->data)
        self->stopped = TRUE;
      return FALSE;
    }
  make_unique (self, image.attributes, "uuid", notes);
  make_unique (self, image.attributes, "left.uuid", notes);
  if (hs_output_make_folder (item->output, &item->error)
      && writers[self->kind](self, item->output,
                             item->exists ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE, &image,
                             &item->error))
    return TRUE;
  return fail_to_write (self, item);
}

static gboolean
open_and_convert (HsConversion *self, HsConvertItem *item, GPtrArray *notes)
{
  g_autofree char *path = hs_clip_path (item->clip, item->index);

  if (item->paired && item->other == NULL && self->maker.make == NULL)
    {
      hs_error_set (&item->error, HS_ERROR_DAMAGED,
                    _ ("the other eye has no frame here, so it is not converted"));
      hs_error_name_file (&item->error, path);
      return FALSE;
    }

  g_autoptr (HsDocument) own = hs_document_open (path, &item->error);
  g_autoptr (HsDocument) other =
      own != NULL && item->other != NULL ? hs_document_open (item->other, &item->error) : NULL;
  if (item->error != NULL)
    return FALSE;

  HsDocument *documents[HS_N_EYES] = { own, own };
  if (other != NULL)
    documents[item->eye == HS_EYE_LEFT ? HS_EYE_RIGHT : HS_EYE_LEFT] = other;

  const uint64_t bytes = take_memory (self, documents);
  const gboolean written = self->maker.make != NULL ? make (self, item, own, other, notes)
                                                    : convert (self, item, documents, notes);
  return_memory (self, bytes);
  return written;
}

static void
run_item (void *data, size_t index, uint32_t worker)
{
  HsConversion *self = data;
  HsConvertItem *item = &g_array_index (self->items, HsConvertItem, index);

  if (self->stopped || g_cancellable_is_cancelled (self->progress->cancellable))
    return;

  g_autoptr (GPtrArray) notes = hs_notes_new ();
  if (self->maker.make == NULL && hs_item_is_unwrapped (item)
          ? hs_unwrap_frame (self, item, notes)
          : open_and_convert (self, item, notes))
    {
      hs_tally_add (self->tally, index, notes);
      g_mutex_lock (&self->lock);
      self->result.n_written++;
      g_mutex_unlock (&self->lock);
    }
  else if (g_error_matches (item->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_clear_error (&item->error);
  self->progress->done++;
}

/* Whether the file's counters are above @latest, which it then updates. */
static gboolean
counters_rise (const char *path, int64_t latest[HS_N_EYES])
{
  static const char *const names[HS_N_EYES] = { "left.imageCounter", "imageCounter" };
  g_autoptr (HsDocument) document = path != NULL ? hs_document_open (path, NULL) : NULL;
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (HsAttributes) mapped =
      document != NULL && hs_document_format (document) == HS_FORMAT_ARRIRAW
          ? hs_raw_attributes_new (document, &(HsDevelopment){ 0 }, notes)
          : NULL;
  gboolean rise = TRUE;
  int32_t counter;

  for (HsEye eye = 0; document != NULL && eye < HS_N_EYES; eye++)
    if (hs_attributes_get (mapped != NULL ? mapped : hs_document_part (document, 0)->attributes,
                           names[eye], HS_TYPE_INT, &counter))
      {
        rise &= counter > latest[eye];
        latest[eye] = counter;
      }
  return rise;
}

/* Only the clip as a whole tells, so its headers are read beforehand. */
static void
find_bad_counters (HsConversion *self)
{
  HsConvertItem *items = (HsConvertItem *) self->items->data;

  hs_progress_begin (self->progress, _ ("Reading headers"), self->items->len);
  for (guint first = 0, end = 0; first < self->items->len; first = end)
    {
      int64_t own[] = { G_MININT64, G_MININT64 }, other[] = { G_MININT64, G_MININT64 };
      gboolean rise = TRUE;

      for (; end < self->items->len && items[end].clip == items[first].clip;
           end++, self->progress->done++)
        {
          g_autofree char *path = hs_clip_path (items[end].clip, items[end].index);
          if (g_cancellable_is_cancelled (self->progress->cancellable))
            return;
          if (!hs_item_is_unwrapped (&items[end]))
            rise = rise && counters_rise (path, own) && counters_rise (items[end].other, other);
        }
      for (guint i = first; i < end; i++)
        items[i].bad_counter = !rise;
    }
}

void
hs_convert_frames_run (HsConversion *self)
{
  if (self->maker.make == NULL)
    find_bad_counters (self);
  hs_progress_begin (self->progress, _ ("Converting"), self->items->len);
  hs_workers_run (self->items->len, run_item, self);
}
