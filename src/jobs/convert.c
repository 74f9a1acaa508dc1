#include "jobs/convert-job.h"

/* How each kind of output is made. */
static const struct
{
  gboolean (*check) (HsConversion *self, GError **error);
  void (*run) (HsConversion *self);
  HsFootage footage;
} routes[HS_N_OUTPUT_KINDS] = {
  [HS_OUTPUT_ACES] = { hs_unwrap_check, hs_convert_frames_run, HS_FOOTAGE_OPENEXR },
  [HS_OUTPUT_MXF] = { hs_wrap_check, hs_wrap_run, HS_FOOTAGE_MXF },
};

static void
item_clear (void *data)
{
  HsConvertItem *item = data;

  g_free (item->other);
  g_clear_error (&item->error);
}

static HsConversion *
conversion_new (const char *destination, HsOutputKind kind, const HsConvertOptions *options)
{
  HsConversion *self = g_new (HsConversion, 1);
  *self = (HsConversion){ g_strdup (destination),
                          kind,
                          *options,
                          g_array_new (FALSE, FALSE, sizeof (HsConvertItem)),
                          g_hash_table_new_full (NULL, NULL, (GDestroyNotify) hs_clip_unref, NULL),
                          hs_outputs_new (),
                          hs_tally_new (),
                          .result.failures = g_ptr_array_new (),
                          .result.notes = hs_notes_new (),
                          .uuids = g_hash_table_new_full (g_bytes_hash, g_bytes_equal,
                                                          (GDestroyNotify) g_bytes_unref, NULL) };
  g_array_set_clear_func (self->items, item_clear);
  g_mutex_init (&self->lock);
  g_cond_init (&self->memory_freed);
  return self;
}

HsConversion *
hs_conversion_new (const char *destination, const HsConvertOptions *options, GError **error)
{
  HsOutputKind kind;

  return hs_destination_kind (destination, &kind, error)
             ? conversion_new (destination, kind, options)
             : NULL;
}

HsConversion *
hs_conversion_new_made (const char *destination, HsMaker maker)
{
  HsConversion *self = conversion_new (destination, HS_OUTPUT_ACES, &(HsConvertOptions){ 0 });

  self->maker = maker;
  return self;
}

void
hs_conversion_free (HsConversion *self)
{
  if (self->maker.free != NULL)
    self->maker.free (self->maker.data);
  g_clear_pointer (&self->wraps, g_array_unref);
  g_hash_table_unref (self->uuids);
  g_cond_clear (&self->memory_freed);
  g_mutex_clear (&self->lock);
  g_ptr_array_unref (self->result.notes);
  g_ptr_array_unref (self->result.failures);
  g_free (self->result.first_existing);
  hs_tally_free (self->tally);
  hs_outputs_free (self->outputs);
  g_hash_table_unref (self->clips);
  g_array_unref (self->items);
  g_free (self->destination);
  g_free (self);
}

void
hs_conversion_protect (HsConversion *self, const HsClip *clip)
{
  if (!g_hash_table_contains (self->clips, clip))
    g_hash_table_add (self->clips, hs_clip_ref (clip));
}

static void
add (HsConversion *self, HsConvertItem item)
{
  const HsConvertItem *last =
      self->items->len > 0 ? &g_array_index (self->items, HsConvertItem, self->items->len - 1)
                           : NULL;

  item.first = last != NULL && last->clip == item.clip ? last->first
                                                       : hs_clip_number (item.clip, item.index);
  item.changes = self->options.changes;
  hs_conversion_protect (self, item.clip);
  g_array_append_val (self->items, item);
  self->result.n_frames++;
}

void
hs_conversion_add (HsConversion *self, const HsClip *clip, uint32_t index)
{
  add (self, (HsConvertItem){ clip, index });
}

void
hs_conversion_add_pair (HsConversion *self, const HsClip *clip, uint32_t index, HsEye eye,
                        const char *other)
{
  add (self, (HsConvertItem){ clip, index, TRUE, eye, .other = g_strdup (other) });
}

void
hs_conversion_change_clip (HsConversion *self, const HsClip *clip, const GArray *changes)
{
  for (guint i = 0; i < self->items->len; i++)
    {
      HsConvertItem *item = &g_array_index (self->items, HsConvertItem, i);
      if (!hs_clip_is_same (item->clip, clip))
        continue;
      item->changes = changes;
      item->first = 0;
    }
}

guint
hs_conversion_clip_end (const HsConversion *self, guint first)
{
  guint end = first + 1;

  while (end < self->items->len
         && hs_conversion_item (self, end)->clip == hs_conversion_item (self, first)->clip)
    end++;
  return end;
}

static gboolean
check_names (const HsConversion *self, GError **error)
{
  guint longest = 0;

  for (guint first = 0, end; first < self->items->len; first = end)
    {
      end = hs_conversion_clip_end (self, first);
      longest = MAX (longest, end - first);
    }
  if (hs_destination_check (self->destination, hs_output_kind_holds_clip (self->kind) ? 1 : longest,
                            longest < self->items->len, error))
    return TRUE;
  hs_error_name_file (error, self->destination);
  return FALSE;
}

static gboolean
check_outputs (HsConversion *self, GError **error)
{
  HsProgress *progress = self->progress;
  GHashTableIter clips;
  void *clip;

  hs_progress_begin (progress, _ ("Checking the names"), self->items->len);
  for (guint i = 0; i < self->items->len; progress->done = i)
    {
      HsConvertItem *item = hs_conversion_item (self, i);
      g_autofree char *path = hs_destination_path (self->destination, item->clip, item->index);

      item->output = hs_outputs_add (self->outputs, path, &item->exists, error);
      if (item->output == NULL
          || g_cancellable_set_error_if_cancelled (progress->cancellable, error))
        return FALSE;
      if (item->exists && self->result.n_existing++ == 0)
        self->result.first_existing = g_steal_pointer (&path);
      i = hs_output_kind_holds_clip (self->kind) ? hs_conversion_clip_end (self, i) : i + 1;
    }
  for (g_hash_table_iter_init (&clips, self->clips); g_hash_table_iter_next (&clips, &clip, NULL);)
    if (!hs_outputs_spare (self->outputs, clip, progress->cancellable, error))
      return FALSE;
  return TRUE;
}

/* A link or a wrong name must not let one format take the place of another. */
static gboolean
check_footage (const HsConversion *self, GError **error)
{
  const HsFootage own = self->maker.make != NULL ? HS_FOOTAGE_NONE : routes[self->kind].footage;

  for (guint i = 0; i < self->items->len; i++)
    {
      const char *output = hs_conversion_item (self, i)->output;

      if (g_cancellable_set_error_if_cancelled (self->progress->cancellable, error)
          || (output != NULL && !hs_output_check_footage (output, own, error)))
        return FALSE;
    }
  return TRUE;
}

gboolean
hs_conversion_check (HsConversion *self, HsProgress *progress, GError **error)
{
  self->progress = progress;
  return check_names (self, error) && check_outputs (self, error) && check_footage (self, error)
         && (self->maker.make != NULL || routes[self->kind].check (self, error));
}

void
hs_conversion_run (HsConversion *self, HsProgress *progress)
{
  HsConvertResult *result = &self->result;

  self->progress = progress;
  routes[self->kind].run (self);
  result->n_skipped = result->n_frames - result->n_written;
  for (guint i = 0; i < self->items->len; i++)
    if (hs_conversion_item (self, i)->error != NULL)
      {
        g_ptr_array_add (result->failures, hs_conversion_item (self, i)->error);
        result->n_skipped -= hs_conversion_item (self, i)->salvaged ? 0 : 1;
      }

  g_autoptr (GPtrArray) lines = hs_tally_lines (self->tally, result->n_written);
  hs_notes_take (result->notes, lines);
}

const HsConvertResult *
hs_conversion_result (const HsConversion *self)
{
  return &self->result;
}
