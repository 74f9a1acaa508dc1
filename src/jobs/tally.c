#include "jobs/tally.h"

#include "base/error.h"

#define MAX_NOTES 200

typedef struct
{
  char *text;
  uint64_t count;
  uint64_t first; /* frame */
  uint64_t latest;
  guint place; /* among the notes of the first frame */
} Note;

struct HsTally
{
  GMutex lock;
  GHashTable *notes;
  gboolean overflowed;
};

static void
note_free (void *data)
{
  g_free (((Note *) data)->text);
  g_free (data);
}

HsTally *
hs_tally_new (void)
{
  HsTally *self = g_new0 (HsTally, 1);

  g_mutex_init (&self->lock);
  self->notes = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, note_free);
  return self;
}

void
hs_tally_free (HsTally *self)
{
  g_hash_table_unref (self->notes);
  g_mutex_clear (&self->lock);
  g_free (self);
}

void
hs_tally_add (HsTally *self, uint64_t index, const GPtrArray *notes)
{
  g_mutex_lock (&self->lock);
  for (guint i = 0; i < notes->len; i++)
    {
      Note *note = g_hash_table_lookup (self->notes, notes->pdata[i]);

      if (note == NULL && g_hash_table_size (self->notes) == MAX_NOTES)
        self->overflowed = TRUE;
      else if (note == NULL)
        {
          note = g_new (Note, 1);
          *note = (Note){ g_strdup (notes->pdata[i]), 1, index, index, i };
          g_hash_table_insert (self->notes, note->text, note);
        }
      else if (note->latest != index)
        {
          note->count++;
          note->latest = index;
          note->place = index < note->first ? i : note->place;
          note->first = MIN (note->first, index);
        }
    }
  g_mutex_unlock (&self->lock);
}

static int
compare_notes (const void *first, const void *second)
{
  const Note *a = first, *b = second;

  return a->first != b->first ? (a->first < b->first ? -1 : 1) : (int) a->place - (int) b->place;
}

GPtrArray *
hs_tally_lines (HsTally *self, uint64_t total)
{
  g_autoptr (GList) notes = g_list_sort (g_hash_table_get_values (self->notes), compare_notes);
  GPtrArray *lines = hs_notes_new ();

  for (const GList *link = notes; link != NULL; link = link->next)
    {
      const Note *note = link->data;
      g_autofree char *text = hs_text_printable (note->text);

      if (note->count >= total)
        hs_notes_add (lines, "%s", text);
      else
        hs_notes_add (lines,
                      ngettext ("%s (%llu of %llu frame)", "%s (%llu of %llu frames)", total), text,
                      (unsigned long long) note->count, (unsigned long long) total);
    }
  if (self->overflowed)
    hs_notes_add (lines, _ ("there are more notes than these %d"), MAX_NOTES);
  return lines;
}
