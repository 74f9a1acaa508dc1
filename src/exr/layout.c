#include "exr/layout.h"

#include "base/limits.h"

static const uint16_t lines_per_chunk[HS_N_COMPRESSIONS] = { 1,  1,  1,  16,  32,  16,
                                                             32, 32, 32, 256, 256, 32 };

static const HsAttribute *
require (const HsExrPart *part, const char *name, HsType type, GError **error)
{
  const HsAttribute *attribute = hs_attributes_find (part->image.attributes, name);

  if (attribute == NULL)
    hs_error_set (error, HS_ERROR_DAMAGED, _ ("the header has no %s attribute"), name);
  else if (attribute->type != type)
    hs_error_set (error, HS_ERROR_DAMAGED, _ ("attribute %s is not a valid %s"), name,
                  hs_type_info (type)->name);
  return attribute != NULL && attribute->type == type ? attribute : NULL;
}

static gboolean
read_data_window (HsExrPart *part, GError **error)
{
  const HsAttribute *attribute = require (part, "dataWindow", HS_TYPE_BOX2I, error);
  HsBox *box = &part->image.data_window;

  if (attribute == NULL)
    return FALSE;
  memcpy (box, attribute->data, sizeof *box);
  if (hs_box_is_empty (*box))
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("the data window, (%d, %d) – (%d, %d), is inside out"), box->x_min,
                    box->y_min, box->x_max, box->y_max);
  if (hs_box_width (*box) > HS_MAX_DIMENSION || hs_box_height (*box) > HS_MAX_DIMENSION)
    return hs_fail (error, HS_ERROR_LIMIT,
                    _ ("the data window, (%d, %d) – (%d, %d), is larger than the limit of %d × %d"),
                    box->x_min, box->y_min, box->x_max, box->y_max, HS_MAX_DIMENSION,
                    HS_MAX_DIMENSION);
  return TRUE;
}

static gboolean
sampling_fits (const HsExrPart *part, const HsChannelEntry *entry)
{
  const HsBox box = part->image.data_window;

  if (entry->x_sampling < 1 || entry->y_sampling < 1
      || (part->tiled && (entry->x_sampling > 1 || entry->y_sampling > 1)))
    return FALSE;
  return box.x_min % entry->x_sampling == 0 && hs_box_width (box) % entry->x_sampling == 0
         && box.y_min % entry->y_sampling == 0 && hs_box_height (box) % entry->y_sampling == 0;
}

static gboolean
read_channels (HsExrPart *part, GError **error)
{
  const HsAttribute *attribute = require (part, "channels", HS_TYPE_CHLIST, error);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  HsPart *image = &part->image;
  HsChannelEntry entry;

  if (attribute == NULL)
    return FALSE;
  for (HsReader reader = hs_attribute_reader (attribute); hs_chlist_next (&reader, &entry);)
    {
      if (image->n_channels == HS_MAX_CHANNELS)
        return hs_fail (error, HS_ERROR_LIMIT, _ ("there are more channels than the limit of %d"),
                        HS_MAX_CHANNELS);
      if (entry.pixel_type < HS_SAMPLE_UINT || entry.pixel_type > HS_SAMPLE_FLOAT)
        return hs_fail (error, HS_ERROR_DAMAGED, _ ("channel %s has the unknown pixel type %d"),
                        entry.name, entry.pixel_type);
      if (!sampling_fits (part, &entry))
        return hs_fail (error, HS_ERROR_DAMAGED,
                        _ ("the sampling of channel %s, %d × %d, does not fit the data window"),
                        entry.name, entry.x_sampling, entry.y_sampling);
      if (!g_hash_table_add (names, (char *) entry.name))
        return hs_fail (error, HS_ERROR_DAMAGED, _ ("there are two channels named %s"), entry.name);
      image->channels = g_renew (HsChannel, image->channels, image->n_channels + 1);
      image->channels[image->n_channels++] =
          (HsChannel){ entry.name, (HsSampleType) entry.pixel_type, entry.x_sampling,
                       entry.y_sampling, (entry.perceptually_linear & 0xff) != 0 };
    }
  return image->n_channels > 0
         || hs_fail (error, HS_ERROR_DAMAGED, _ ("the list of channels is empty"));
}

static gboolean
read_storage_type (HsExrPart *part, uint32_t version, GError **error)
{
  part->tiled = (version & HS_EXR_TILED) != 0;
  if ((version & (HS_EXR_MULTIPART | HS_EXR_DEEP)) == 0)
    return TRUE;
  if (require (part, "type", HS_TYPE_STRING, error) == NULL)
    return FALSE;

  g_autofree char *type = hs_attributes_dup_string (part->image.attributes, "type");
  part->deep = strcmp (type, "deepscanline") == 0 || strcmp (type, "deeptile") == 0;
  part->tiled = strcmp (type, "tiledimage") == 0 || strcmp (type, "deeptile") == 0;
  return part->deep || part->tiled || strcmp (type, "scanlineimage") == 0
         || hs_fail (error, HS_ERROR_UNSUPPORTED, _ ("the storage type “%s” is unknown"),
                     hs_text_shorten (type, 64));
}

static gboolean
read_tiling (HsExrPart *part, GError **error)
{
  const HsAttribute *attribute = require (part, "tiles", HS_TYPE_TILEDESC, error);
  if (attribute == NULL)
    return FALSE;

  HsReader reader = hs_attribute_reader (attribute);
  part->chunk_width = hs_reader_u32 (&reader);
  part->chunk_height = hs_reader_u32 (&reader);
  const uint32_t mode = hs_reader_u8 (&reader);
  if (part->chunk_width == 0 || part->chunk_height == 0 || (mode & 15) > HS_LEVELS_RIPMAP
      || mode >> 4 > 1)
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("the tiles have no size, or an unknown level mode"));
  part->level_mode = (HsLevelMode) (mode & 15);
  part->levels_round_up = mode >> 4 == 1;
  return TRUE;
}

gboolean
hs_exr_part_lay_out (HsExrPart *part, uint32_t version, GError **error)
{
  const HsAttribute *compression;
  uint8_t line_order = 0;

  if (!read_storage_type (part, version, error) || !read_data_window (part, error)
      || !read_channels (part, error)
      || (compression = require (part, "compression", HS_TYPE_COMPRESSION, error)) == NULL
      || (part->tiled && !read_tiling (part, error)))
    return FALSE;

  part->compression = compression->data[0];
  hs_attributes_get (part->image.attributes, "lineOrder", HS_TYPE_LINE_ORDER, &line_order);
  part->decreasing_y = line_order == 1;
  if (!part->tiled)
    {
      if (part->compression >= HS_N_COMPRESSIONS)
        return hs_fail (error, HS_ERROR_UNSUPPORTED, _ ("compression number %u is unknown"),
                        part->compression);
      part->chunk_width = (uint32_t) hs_box_width (part->image.data_window);
      part->chunk_height = lines_per_chunk[part->compression];
    }

  g_autoptr (GArray) levels = hs_exr_part_levels (part);
  const HsExrLevel *last = &g_array_index (levels, HsExrLevel, levels->len - 1);
  int32_t stated_chunks;
  part->n_chunks = last->first_chunk + (uint64_t) last->columns * last->rows;
  if ((version & HS_EXR_MULTIPART)
      && hs_attributes_get (part->image.attributes, "chunkCount", HS_TYPE_INT, &stated_chunks)
      && (uint64_t) stated_chunks != part->n_chunks)
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("chunkCount, %d, does not fit the data window"),
                    stated_chunks);
  return TRUE;
}

gboolean
hs_exr_part_has_plain_lines (const HsExrPart *part)
{
  for (uint32_t i = 0; i < part->image.n_channels; i++)
    {
      const HsChannel *channel = &part->image.channels[i];
      if (channel->type != HS_SAMPLE_HALF || channel->x_sampling != 1 || channel->y_sampling != 1)
        return FALSE;
    }
  return part->compression == HS_COMPRESSION_NONE && !part->tiled && !part->deep;
}

gboolean
hs_exr_has_plain_lines (const HsExrFile *file)
{
  return (file->version & HS_EXR_MULTIPART) == 0
         && hs_exr_part_has_plain_lines (hs_exr_part (file, 0));
}

size_t
hs_exr_plain_line_size (const HsExrPart *part)
{
  return HS_EXR_LINE_HEADER
         + (size_t) hs_box_width (part->image.data_window) * sizeof (uint16_t)
               * part->image.n_channels;
}

static int64_t
level_size (const HsExrPart *part, int64_t size, uint32_t level)
{
  return MAX ((size + (part->levels_round_up ? (1 << level) - 1 : 0)) >> level, 1);
}

static uint32_t
count_levels (const HsExrPart *part, int64_t size)
{
  uint32_t count = 1;
  while (part->level_mode != HS_LEVELS_ONE && level_size (part, size, count - 1) > 1)
    count++;
  return count;
}

GArray *
hs_exr_part_levels (const HsExrPart *part)
{
  const HsBox box = part->image.data_window;
  const gboolean ripmap = part->level_mode == HS_LEVELS_RIPMAP;
  const uint32_t across = count_levels (
      part, ripmap ? hs_box_width (box) : MAX (hs_box_width (box), hs_box_height (box)));
  const uint32_t down = ripmap ? count_levels (part, hs_box_height (box)) : 1;
  GArray *levels = g_array_new (FALSE, FALSE, sizeof (HsExrLevel));
  uint64_t chunks = 0;

  for (uint32_t i = 0; i < across * down; i++)
    {
      HsExrLevel level = { .x = i % across, .y = ripmap ? i / across : i, .first_chunk = chunks };
      const int64_t width = level_size (part, hs_box_width (box), level.x);
      const int64_t height = level_size (part, hs_box_height (box), level.y);

      level.data_window = (HsBox){ box.x_min, box.y_min, (int32_t) (box.x_min + width - 1),
                                   (int32_t) (box.y_min + height - 1) };
      level.columns = (uint32_t) ((width + part->chunk_width - 1) / part->chunk_width);
      level.rows = (uint32_t) ((height + part->chunk_height - 1) / part->chunk_height);
      chunks += (uint64_t) level.columns * level.rows;
      g_array_append_val (levels, level);
    }
  return levels;
}
