#include "image/layers.h"

#include "base/error.h"

/* The channels of one part that share a layer name and a view. */
typedef struct
{
  uint32_t part;
  char *layer;
  char *view;          /* "" for none */
  GPtrArray *channels; /* those that no picture has taken yet */
} Group;

/* A layer of one view, before left and right are paired. */
typedef struct
{
  HsLayer layer;
  char *view;
} Candidate;

static void
group_free (void *data)
{
  Group *group = data;
  g_free (group->layer);
  g_free (group->view);
  g_ptr_array_unref (group->channels);
  g_free (group);
}

static void
candidate_clear (void *data)
{
  Candidate *candidate = data;
  g_free (candidate->layer.title);
  g_free (candidate->view);
}

static void
layer_free (void *data)
{
  HsLayer *layer = data;
  g_free (layer->title);
  g_free (layer);
}

static const char *
last_word (const char *channel)
{
  const char *dot = strrchr (channel, '.');
  return dot != NULL ? dot + 1 : channel;
}

static GPtrArray *
list_views (const HsPart *part)
{
  const HsAttribute *list =
      hs_attributes_find_typed (part->attributes, "multiView", HS_TYPE_STRING_VECTOR);
  GPtrArray *views = g_ptr_array_new_with_free_func (g_free);
  const uint8_t *name;
  size_t size;

  if (list != NULL)
    for (HsReader reader = hs_attribute_reader (list);
         views->len < part->n_channels + 1
         && (name = hs_string_vector_next (&reader, &size)) != NULL;)
      g_ptr_array_add (views, g_strndup ((const char *) name, size));

  /* In an ACES container the names of the channels decide, whatever multiView says (4.2). */
  if (hs_part_find_channel (part, "left.G") != NULL && hs_part_find_channel (part, "G") != NULL
      && (views->len == 0 || hs_attributes_have_aces_flag (part->attributes)))
    {
      g_ptr_array_set_size (views, 0);
      g_ptr_array_add (views, g_strdup ("right"));
      g_ptr_array_add (views, g_strdup ("left"));
    }
  return views;
}

static void
group_channels (const HsPart *part, uint32_t index, GPtrArray *groups)
{
  g_autoptr (GPtrArray) views = list_views (part);
  g_autoptr (GHashTable) by_prefix = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *part_view = hs_attributes_dup_string (part->attributes, "view");

  for (uint32_t i = 0; i < part->n_channels; i++)
    {
      const char *name = part->channels[i].name;
      const char *word = last_word (name);
      g_autofree char *prefix = g_strndup (name, word > name ? (size_t) (word - name - 1) : 0);
      Group *group = g_hash_table_lookup (by_prefix, prefix);

      if (group == NULL)
        {
          /* With multiView a name is layer.view.channel, and a bare name is the first view's. */
          const char *view = last_word (prefix);
          const gboolean names_view =
              g_ptr_array_find_with_equal_func (views, view, g_str_equal, NULL)
              || g_strcmp0 (view, part_view) == 0;
          const char *default_view = part_view != NULL                     ? part_view
                                     : prefix[0] == '\0' && views->len > 0 ? views->pdata[0]
                                                                           : "";

          group = g_new (Group, 1);
          group->part = index;
          group->layer = names_view
                             ? g_strndup (prefix, view > prefix ? (size_t) (view - prefix - 1) : 0)
                             : g_strdup (prefix);
          group->view = g_strdup (names_view ? view : default_view);
          group->channels = g_ptr_array_new ();
          g_ptr_array_add (groups, group);
          g_hash_table_insert (by_prefix, g_steal_pointer (&prefix), group);
        }
      g_ptr_array_add (group->channels, (char *) name);
    }
}

static const char *
find_channel (const Group *group, const char *word, const char *long_word)
{
  for (guint i = 0; i < group->channels->len; i++)
    {
      const char *own = last_word (group->channels->pdata[i]);
      if (g_ascii_strcasecmp (own, word) == 0
          || (long_word != NULL && g_ascii_strcasecmp (own, long_word) == 0))
        return group->channels->pdata[i];
    }
  return NULL;
}

static void
add_candidate (GArray *candidates, Group *group, HsLayerKind kind, HsLayerView view)
{
  g_autoptr (GString) words = g_string_new (NULL);

  view.part = group->part;
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (view.channels[slot] != NULL)
      {
        const char *word = last_word (view.channels[slot]);
        g_string_append_printf (
            words, "%s%s",
            words->len > 0 && (strlen (word) > 1 || strchr (words->str, ' ')) ? " " : "", word);
        g_ptr_array_remove (group->channels, (char *) view.channels[slot]);
      }

  const Candidate candidate = {
    { g_strconcat (group->layer, group->layer[0] != '\0' ? "." : "", words->str, NULL),
      kind,
      FALSE,
      { view, view } },
    g_strdup (group->view),
  };
  g_array_append_val (candidates, candidate);
}

static void
split_group (Group *group, GArray *candidates)
{
  const char *alpha = find_channel (group, "a", "alpha");
  const HsLayerView rgb = { 0,
                            { find_channel (group, "r", "red"), find_channel (group, "g", "green"),
                              find_channel (group, "b", "blue"), alpha } };
  const HsLayerView xyz = { 0,
                            { find_channel (group, "x", NULL), find_channel (group, "y", NULL),
                              find_channel (group, "z", NULL) } };
  const HsLayerView uvw = { 0,
                            { find_channel (group, "u", NULL), find_channel (group, "v", NULL),
                              find_channel (group, "w", NULL) } };
  const HsLayerView yc = { 0,
                           { xyz.channels[1], find_channel (group, "ry", NULL),
                             find_channel (group, "by", NULL), alpha } };

  if ((rgb.channels[0] != NULL) + (rgb.channels[1] != NULL) + (rgb.channels[2] != NULL) >= 2)
    add_candidate (candidates, group, HS_LAYER_RGB, rgb);
  else if (yc.channels[0] != NULL && yc.channels[1] != NULL && yc.channels[2] != NULL)
    add_candidate (candidates, group, HS_LAYER_LUMINANCE_CHROMA, yc);
  else if (yc.channels[0] != NULL && xyz.channels[0] == NULL)
    add_candidate (candidates, group, HS_LAYER_GREY,
                   (HsLayerView){ 0, { yc.channels[0], NULL, NULL, alpha } });

  if (xyz.channels[0] != NULL && find_channel (group, "y", NULL) != NULL)
    add_candidate (candidates, group, HS_LAYER_VECTOR, xyz);
  if (uvw.channels[0] != NULL && uvw.channels[1] != NULL)
    add_candidate (candidates, group, HS_LAYER_VECTOR, uvw);
  while (group->channels->len > 0)
    add_candidate (candidates, group, HS_LAYER_SCALAR,
                   (HsLayerView){ 0, { group->channels->pdata[0] } });
}

/* Colour before data, and among colour layers the unnamed one first. */
static int32_t
rank (const HsLayer *layer)
{
  if (hs_layer_is_data (layer))
    return 2;
  return strchr (layer->title, '.') != NULL ? 1 : 0;
}

static int
compare_ranks (const void *a, const void *b)
{
  return rank (&((const Candidate *) a)->layer) - rank (&((const Candidate *) b)->layer);
}

static char *
full_title (const HsLayer *layer, const char *view, const GPtrArray *parts)
{
  const HsPart *part = parts->pdata[layer->views[HS_EYE_LEFT].part];
  g_autofree char *part_name =
      parts->len > 1 ? hs_attributes_dup_string (part->attributes, "name") : NULL;
  g_autoptr (GString) title = g_string_new (layer->title);

  if (layer->stereo)
    g_string_append_printf (title, " (%s)", _ ("stereo"));
  else if (view[0] != '\0')
    g_string_append_printf (title, " (%s)", view);
  /* Renderers often name a part after its one layer. */
  if (part_name != NULL
      && !(g_str_has_prefix (layer->title, part_name) && layer->title[strlen (part_name)] == '.'))
    g_string_append_printf (title, " · %s", part_name);
  return hs_text_printable (title->str);
}

/* Makes one stereo layer of each left and right view with the same title, and empties the second.
 */
static void
pair_eyes (GArray *candidates)
{
  g_autoptr (GHashTable) unpaired = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < candidates->len; i++)
    {
      Candidate *candidate = &g_array_index (candidates, Candidate, i);
      const HsEye eye =
          g_ascii_strcasecmp (candidate->view, "left") == 0 ? HS_EYE_LEFT : HS_EYE_RIGHT;
      if (eye != HS_EYE_LEFT && g_ascii_strcasecmp (candidate->view, "right") != 0)
        continue;

      Candidate *other = g_hash_table_lookup (unpaired, candidate->layer.title);
      if (other == NULL)
        g_hash_table_insert (unpaired, candidate->layer.title, candidate);
      else if (g_ascii_strcasecmp (other->view, candidate->view) != 0)
        {
          g_hash_table_remove (unpaired, candidate->layer.title);
          other->layer.stereo = TRUE;
          other->layer.views[eye] = candidate->layer.views[eye];
          g_clear_pointer (&candidate->layer.title, g_free);
        }
    }
}

GPtrArray *
hs_layers_find (const GPtrArray *parts)
{
  g_autoptr (GPtrArray) groups = g_ptr_array_new_with_free_func (group_free);
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  GPtrArray *layers = g_ptr_array_new_with_free_func (layer_free);

  g_array_set_clear_func (candidates, candidate_clear);
  for (guint i = 0; i < parts->len; i++)
    group_channels (parts->pdata[i], i, groups);
  for (guint i = 0; i < groups->len; i++)
    split_group (groups->pdata[i], candidates);
  g_array_sort (candidates, compare_ranks);
  pair_eyes (candidates);

  for (guint i = 0; i < candidates->len; i++)
    {
      const Candidate *candidate = &g_array_index (candidates, Candidate, i);
      if (candidate->layer.title == NULL)
        continue;
      HsLayer *layer = g_memdup2 (&candidate->layer, sizeof *layer);
      layer->title = full_title (&candidate->layer, candidate->view, parts);
      g_ptr_array_add (layers, layer);
    }
  return layers;
}
