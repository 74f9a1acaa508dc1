/* A folder's MXF files. Each is read when it is first asked for, and again only after it has
 * changed. */

#include "clip/clip-private.h"
#include "clip/folder-private.h"
#include "clip/reel.h"

void
hs_reel_entry_free (void *data)
{
  ReelEntry *self = data;

  g_clear_pointer (&self->clip, hs_clip_unref);
  g_clear_error (&self->refusal);
  g_free (self);
}

static void
read_reel (HsFolder *self, Entry *entry, ReelEntry *reel)
{
  g_autofree char *path = g_strconcat (self->path, entry->name, NULL);
  g_autoptr (GError) error = NULL;

  /* The state comes first, so that a write during the read is not missed. */
  hs_folder_note_state (self, entry);

  g_autoptr (HsClip) clip = hs_reel_clip (path, &error);
  g_clear_error (&reel->refusal);
  if (g_error_matches (error, HS_ERROR, HS_ERROR_UNSUPPORTED)
      || g_error_matches (error, HS_ERROR, HS_ERROR_UNKNOWN_FORMAT))
    reel->refusal = g_steal_pointer (&error);
  else if (clip == NULL) /* it stands alone, and the cause shows when it is opened */
    clip = hs_clip_new (self->path, &(HsMember){ .name = entry->name }, 1, FALSE);

  if (clip != NULL && reel->clip != NULL && hs_clip_length (clip) > hs_clip_length (reel->clip))
    hs_folder_note_change (self, entry, HS_CHANGE_LANDED);
  if (clip == NULL || reel->clip == NULL || !hs_clip_equal (clip, reel->clip))
    {
      g_clear_pointer (&reel->clip, hs_clip_unref);
      reel->clip = g_steal_pointer (&clip);
    }
  entry->read = TRUE;
}

HsClip *
hs_folder_reel_of (HsFolder *self, Entry *entry)
{
  ReelEntry *reel = g_hash_table_lookup (self->reels, entry);

  /* While its card is away, a clip stays as it was. */
  if (!entry->read && self->error == NULL)
    read_reel (self, entry, reel);
  return reel->clip;
}

static int
compare_entries (const void *a, const void *b)
{
  return hs_name_compare (((const Entry *) a)->name, ((const Entry *) b)->name);
}

static GList *
reels_in_order (const HsFolder *self)
{
  return g_list_sort (g_hash_table_get_keys (self->reels), compare_entries);
}

gboolean
hs_folder_read_mxf_files (HsFolder *self, int64_t deadline)
{
  g_autoptr (GList) entries = reels_in_order (self);
  gboolean has_read = FALSE;

  for (const GList *link = entries; link != NULL && self->error == NULL; link = link->next)
    {
      if (((const Entry *) link->data)->read)
        continue;
      if (has_read && g_get_monotonic_time () > deadline)
        return FALSE;
      hs_folder_reel_of (self, link->data);
      has_read = TRUE;
    }
  return TRUE;
}

HsClip *
hs_folder_known_clip_of (HsFolder *self, const char *name)
{
  const ReelEntry *reel =
      g_hash_table_lookup (self->reels, g_hash_table_lookup (self->by_name, name));
  return reel != NULL ? reel->clip : hs_folder_clip_of (self, name);
}

GPtrArray *
hs_folder_read_clips (HsFolder *self)
{
  const GPtrArray *sequences = hs_folder_clips (self);
  g_autoptr (GList) entries = reels_in_order (self);
  GPtrArray *clips = g_ptr_array_new ();
  guint next = 0;

  for (const GList *link = entries; link != NULL; link = link->next)
    {
      const ReelEntry *reel = g_hash_table_lookup (self->reels, link->data);

      if (reel->clip == NULL)
        continue;
      while (next < sequences->len && hs_clip_compare (sequences->pdata[next], reel->clip) < 0)
        g_ptr_array_add (clips, sequences->pdata[next++]);
      g_ptr_array_add (clips, reel->clip);
    }
  while (next < sequences->len)
    g_ptr_array_add (clips, sequences->pdata[next++]);
  return clips;
}

GPtrArray *
hs_folder_argument_clips (HsFolder *self)
{
  g_autoptr (GPtrArray) all =
      hs_folder_clips (self)->len == 0 && hs_folder_read_mxf_files (self, INT64_MAX)
          ? hs_folder_read_clips (self)
          : NULL;
  const GPtrArray *chosen = all != NULL ? all : hs_folder_clips (self);
  GPtrArray *clips = hs_clips_new ();

  for (guint i = 0; i < chosen->len; i++)
    g_ptr_array_add (clips, hs_clip_ref (chosen->pdata[i]));
  return clips;
}

gboolean
hs_folder_tell_refusal (const HsFolder *self, GError **error)
{
  g_autoptr (GList) entries = reels_in_order (self);

  for (const GList *link = entries; link != NULL; link = link->next)
    {
      const ReelEntry *reel = g_hash_table_lookup (self->reels, link->data);
      if (reel->refusal == NULL)
        continue;
      hs_error_set (error, HS_ERROR_IO, "%s", reel->refusal->message);
      hs_error_name_file (error, ((const Entry *) link->data)->name);
      return TRUE;
    }
  return FALSE;
}
