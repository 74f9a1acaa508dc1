#include "jobs/batch-clip.h"

#include "jobs/batch-changes.h"
#include "support/exr-builder.h"

char *
clip_path (int32_t number)
{
  g_autofree char *name = g_strdup_printf ("a.%d.exr", number);
  return support_path (name);
}

GBytes *
clip_frame (int32_t number, const char *reel)
{
  static const uint8_t between[1500] = { 1 };
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, "reelName", "string", reel, strlen (reel));
  builder_add_attribute (more, "com.example.data", "com.example.type", between, sizeof between);
  builder_add_attribute (more, "imageCounter", "int", &number, sizeof number);
  builder_add_attribute (more, "storageMediaSerialNumber", "string", reel, strlen (reel));
  return g_byte_array_free_to_bytes (
      builder_build (&(BuilderSpec){ { 0, 0, 7, 3 }, .attributes = more }));
}

void
clip_write (int32_t number, const char *reel)
{
  g_autoptr (GBytes) bytes = clip_frame (number, reel);
  g_autofree char *path = clip_path (number);

  g_assert_true (g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL),
                                           (gssize) g_bytes_get_size (bytes),
                                           G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

gboolean
clip_holds (int32_t number, const char *reel)
{
  g_autofree char *path = clip_path (number);
  g_autoptr (GBytes) found = support_read (path);
  g_autoptr (GBytes) wanted = clip_frame (number, reel);

  return g_bytes_equal (found, wanted);
}

static GPtrArray *
edit_frame (HsBatchFrame *frame, void *changes, GError **error)
{
  return hs_changes_apply (changes, frame->document, 0, frame->position, frame->notes, error);
}

gboolean
clip_edit (int32_t count, const char *reel, HsBatchRequest request, HsBatchResult *result,
           GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) changes = hs_changes_new ();

  for (int32_t number = 1; number <= count; number++)
    g_ptr_array_add (paths, clip_path (number));
  hs_changes_add (changes, HS_CHANGE_SET, "reelName", reel);
  hs_changes_add (changes, HS_CHANGE_SET, "storageMediaSerialNumber", reel);
  request.paths = paths;
  request.edit = edit_frame;
  request.data = changes;
  request.title = reel;
  return hs_batch_run (&request, result, NULL, error);
}

HsJournalState
clip_newest_batch (char id[HS_BATCH_ID_SIZE])
{
  g_autoptr (GPtrArray) batches = hs_revert_list (NULL);
  const HsJournalInfo *newest = batches->len > 0 ? batches->pdata[0] : NULL;

  g_strlcpy (id, newest != NULL ? newest->id : "", HS_BATCH_ID_SIZE);
  return newest != NULL ? newest->state : HS_JOURNAL_PLANNING;
}
