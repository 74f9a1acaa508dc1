#include "jobs/diff.h"

typedef struct
{
  const HsDocument *documents[2];
  gboolean eyes;
  const HsDiffOptions *options;
  HsDiff *diff;
} Job;

const char *
hs_diff_side_title (gboolean eyes, size_t side)
{
  if (eyes)
    return side == HS_EYE_LEFT ? _ ("Left") : _ ("Right");
  return side == 0 ? "A" : "B";
}

/* NULL if the part has no name. */
static GBytes *
name_of (const HsDocument *document, uint32_t part)
{
  const HsAttribute *name =
      hs_attributes_find (hs_document_part (document, part)->attributes, "name");

  return name != NULL ? g_bytes_new_static (name->data, name->size) : NULL;
}

/* For each part of @document, the part of @other that goes with it, or -1. */
static int32_t *
match_parts (const HsDocument *document, const HsDocument *other)
{
  const uint32_t count = hs_document_n_parts (document);
  /* Of queues, since a faulty file may use a name twice. */
  g_autoptr (GHashTable) unmatched = g_hash_table_new_full (
      g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, (GDestroyNotify) g_queue_free);
  int32_t *matches = g_new0 (int32_t, count);
  gboolean share_a_name = FALSE;

  for (uint32_t i = 0; i < hs_document_n_parts (other); i++)
    {
      g_autoptr (GBytes) name = name_of (other, i);

      if (name == NULL)
        continue;
      if (!g_hash_table_contains (unmatched, name))
        g_hash_table_insert (unmatched, g_bytes_ref (name), g_queue_new ());
      g_queue_push_tail (g_hash_table_lookup (unmatched, name), GUINT_TO_POINTER (i));
    }
  for (uint32_t i = 0; i < count; i++)
    {
      g_autoptr (GBytes) name = name_of (document, i);
      GQueue *namesakes = name != NULL ? g_hash_table_lookup (unmatched, name) : NULL;

      share_a_name = share_a_name || namesakes != NULL;
      matches[i] = namesakes != NULL && namesakes->length > 0
                       ? GPOINTER_TO_INT (g_queue_pop_head (namesakes))
                       : -1;
    }
  for (uint32_t i = 0; !share_a_name && i < MIN (count, hs_document_n_parts (other)); i++)
    matches[i] = (int32_t) i;
  return matches;
}

int32_t
hs_diff_find_part (const HsDocument *document, uint32_t part, const HsDocument *other)
{
  g_autofree int32_t *matches = match_parts (document, other);

  return matches[part];
}

static gboolean
is_ignored (const HsDiffOptions *options, const char *name)
{
  for (const char *const *pattern = options->ignored; pattern != NULL && *pattern != NULL;
       pattern++)
    if (strcmp (*pattern, name) == 0
        || (g_utf8_validate (name, -1, NULL) && g_utf8_validate (*pattern, -1, NULL)
            && g_pattern_match_simple (*pattern, name)))
      return TRUE;
  return FALSE;
}

static void
compare_attributes (const Job *job, HsPartDiff *part)
{
  g_autoptr (GPtrArray) first =
      hs_document_properties (job->documents[0], (uint32_t) part->parts[0]);
  g_autoptr (GPtrArray) second =
      job->eyes && part->parts[0] == part->parts[1]
          ? NULL
          : hs_document_properties (job->documents[1], (uint32_t) part->parts[1]);
  GArray *pairs =
      second != NULL ? hs_attribute_pairs_new (first, second) : hs_attribute_pairs_of_eyes (first);

  guint n_kept = 0;

  /* Those that are kept move to the front, in order. */
  for (guint i = 0; i < pairs->len; i++)
    {
      const HsAttributePair pair = g_array_index (pairs, HsAttributePair, i);

      if (!hs_properties_differ (pair.sides[0], pair.sides[1])
          || is_ignored (job->options, pair.leader->attribute->name)
          || (pair.sides[0] != NULL && is_ignored (job->options, pair.sides[0]->attribute->name)))
        continue;
      g_array_index (pairs, HsAttributePair, i) = g_array_index (pairs, HsAttributePair, n_kept);
      g_array_index (pairs, HsAttributePair, n_kept++) = pair;
    }
  g_array_set_size (pairs, n_kept);
  g_array_unref (part->attributes);
  part->attributes = pairs;
}

static gboolean
is_layer_of (const HsLayer *layer, const int32_t parts[2])
{
  return layer->stereo && (int32_t) layer->views[0].part == parts[0]
         && (int32_t) layer->views[1].part == parts[1];
}

static GArray *
match_channels (const Job *job, const int32_t parts[2])
{
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (HsChannelMatch));
  const GPtrArray *layers = hs_document_layers (job->documents[0]);

  for (guint i = 0; job->eyes && i < layers->len; i++)
    {
      const HsLayer *layer = layers->pdata[i];
      if (is_layer_of (layer, parts))
        hs_channel_matches_add_views (matches, &layer->views[0], &layer->views[1], TRUE);
    }
  for (size_t side = 0; !job->eyes && side < 2; side++)
    {
      const HsPart *first = hs_document_part (job->documents[0], (uint32_t) parts[0]);
      const HsPart *part = hs_document_part (job->documents[side], (uint32_t) parts[side]);

      for (uint32_t i = 0; i < part->n_channels; i++)
        {
          const HsChannelMatch match = { { part->channels[i].name, part->channels[i].name } };
          if (side == 0 || hs_part_find_channel (first, match.names[0]) == NULL)
            g_array_append_val (matches, match);
        }
    }
  return matches;
}

static gboolean
has_colour (const HsDocument *document, uint32_t part)
{
  const GPtrArray *layers = hs_document_layers (document);

  for (guint i = 0; i < layers->len; i++)
    {
      const HsLayer *layer = layers->pdata[i];
      if (!hs_layer_is_data (layer)
          && (layer->views[0].part == part || layer->views[1].part == part))
        return TRUE;
    }
  return FALSE;
}

static void
add_damage (HsDiff *diff, const HsDocument *document, const char *damage)
{
  g_autofree char *path = hs_text_from_path (hs_document_path (document));
  g_autofree char *message = g_strdup_printf ("%s: %s", path, damage);

  if (!g_ptr_array_find_with_equal_func (diff->damage, message, g_str_equal, NULL))
    g_ptr_array_add (diff->damage, g_steal_pointer (&message));
}

static HsFrame *
decode (const Job *job, size_t side, int32_t part, uint32_t level)
{
  HsDiff *diff = job->diff;
  HsFrame *frame = hs_document_decode (
      job->documents[side], &(HsDecodeRequest){ .part = (uint32_t) part, .level = level }, NULL,
      diff->error == NULL ? &diff->error : NULL);

  if (frame != NULL && frame->damage != NULL)
    add_damage (diff, job->documents[side], frame->damage);
  return frame;
}

static HsDifference *
compare_level (const Job *job, const int32_t parts[2], const GArray *matches, uint32_t level)
{
  g_autoptr (HsFrame) first = decode (job, 0, parts[0], level);
  g_autoptr (HsFrame) second = first == NULL ? NULL
                               : job->eyes && parts[0] == parts[1]
                                   ? hs_frame_ref (first)
                                   : decode (job, 1, parts[1], level);
  HsDifferenceSide sides[2];
  HsInputColor colors[2];

  if (second == NULL)
    return NULL;
  for (size_t side = 0; side < 2; side++)
    {
      const HsPart *part = hs_document_part (job->documents[side], (uint32_t) parts[side]);
      const gboolean colour = has_colour (job->documents[side], (uint32_t) parts[side])
                              && !is_ignored (job->options, "chromaticities");

      colors[side] = hs_input_color_new (part->attributes, HS_SPACE_FROM_FILE);
      sides[side] =
          (HsDifferenceSide){ side == 0 ? first : second,
                              hs_geometry_new (part, part->attributes,
                                               job->eyes && side == HS_EYE_LEFT),
                              colour ? &colors[side] : NULL, hs_diff_side_title (job->eyes, side) };
      if (level > 0)
        hs_geometry_reduce (&sides[side].geometry, sides[side].frame->data_window);
    }
  return hs_difference_new (sides, matches, job->options->tolerance, NULL);
}

static void
compare_pixels (const Job *job, HsPartDiff *part)
{
  g_autoptr (GArray) matches = match_channels (job, part->parts);
  g_autoptr (GArray) first = hs_document_levels (job->documents[0], (uint32_t) part->parts[0]);
  g_autoptr (GArray) second = hs_document_levels (job->documents[1], (uint32_t) part->parts[1]);
  const gboolean same_levels =
      first->len == second->len
      && memcmp (first->data, second->data, first->len * sizeof (HsLevel)) == 0;

  for (uint32_t level = 0; level < (same_levels ? first->len : 1); level++)
    {
      HsDifference *difference = compare_level (job, part->parts, matches, level);
      if (difference == NULL)
        return;
      if (!same_levels && difference->n_compared > 0 && first->len + second->len > 2)
        hs_notes_add (difference->notes,
                      _ ("The two have different levels, so only the full size is compared."));
      g_ptr_array_add (part->levels, difference);
    }
}

static void
part_clear (void *data)
{
  HsPartDiff *part = data;

  g_array_unref (part->attributes);
  g_ptr_array_unref (part->levels);
}

static void
add_part (const Job *job, int32_t first, int32_t second)
{
  HsPartDiff part = { { first, second },
                      g_array_new (FALSE, FALSE, sizeof (HsAttributePair)),
                      g_ptr_array_new_with_free_func ((GDestroyNotify) hs_difference_free) };

  if (first >= 0 && second >= 0 && !job->options->skip_attributes)
    compare_attributes (job, &part);
  if (first >= 0 && second >= 0 && !job->options->skip_pixels)
    compare_pixels (job, &part);
  g_array_append_val (job->diff->parts, part);
}

static void
add_eyes (const Job *job)
{
  const GPtrArray *layers = hs_document_layers (job->documents[0]);
  const GArray *parts = job->diff->parts;

  for (guint i = 0; i < layers->len; i++)
    {
      const HsLayer *layer = layers->pdata[i];
      gboolean wanted = layer->stereo;

      for (guint j = 0; wanted && j < parts->len; j++)
        wanted = !is_layer_of (layer, g_array_index (parts, HsPartDiff, j).parts);
      if (wanted)
        add_part (job, (int32_t) layer->views[0].part, (int32_t) layer->views[1].part);
    }
}

static void
add_files (const Job *job)
{
  const HsDocument *first = job->documents[0];
  const HsDocument *second = job->documents[1];
  g_autofree int32_t *in_second = match_parts (first, second);
  g_autofree int32_t *in_first = match_parts (second, first);

  for (uint32_t i = 0; i < hs_document_n_parts (first); i++)
    add_part (job, (int32_t) i, in_second[i]);
  for (uint32_t i = 0; i < hs_document_n_parts (second); i++)
    if (in_first[i] < 0)
      add_part (job, -1, (int32_t) i);
}

HsDiff *
hs_diff_new (const HsDocument *first, const HsDocument *second, const HsDiffOptions *options,
             GError **error)
{
  g_autoptr (HsDiff) self = g_new (HsDiff, 1);
  const Job job = { { first, second != NULL ? second : first }, second == NULL, options, self };

  *self = (HsDiff){ g_array_new (FALSE, FALSE, sizeof (HsPartDiff)), hs_notes_new () };
  g_array_set_clear_func (self->parts, part_clear);
  if (job.eyes)
    add_eyes (&job);
  else
    add_files (&job);

  for (size_t side = 0; side < 2 && self->damage->len == 0 && !options->skip_pixels; side++)
    if (hs_document_evident_damage (job.documents[side]) != NULL)
      add_damage (self, job.documents[side], hs_document_evident_damage (job.documents[side]));
  if (self->parts->len > 0)
    return g_steal_pointer (&self);
  hs_error_set (error, HS_ERROR_UNSUPPORTED,
                _ ("it has no left and right eye; name a second file to compare it with"));
  hs_error_name_file (error, hs_document_path (first));
  return NULL;
}

void
hs_diff_free (HsDiff *self)
{
  g_array_unref (self->parts);
  g_ptr_array_unref (self->damage);
  g_clear_error (&self->error);
  g_free (self);
}

gboolean
hs_part_diff_is_none (const HsPartDiff *self)
{
  for (guint i = 0; i < self->levels->len; i++)
    if (!hs_difference_is_none (self->levels->pdata[i]))
      return FALSE;
  return self->parts[0] >= 0 && self->parts[1] >= 0 && self->attributes->len == 0;
}

gboolean
hs_diff_is_none (const HsDiff *self)
{
  for (guint i = 0; i < self->parts->len; i++)
    if (!hs_part_diff_is_none (&g_array_index (self->parts, HsPartDiff, i)))
      return FALSE;
  return self->damage->len == 0 && self->error == NULL;
}
