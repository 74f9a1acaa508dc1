#include "base/json.h"
#include "cli/diff-report.h"
#include "meta/value-json.h"

#include <math.h>

static const char *const side_keys[] = { "a", "b" };

static void
write_flag (GString *json, const char *key, gboolean value)
{
  hs_json_key (json, key);
  hs_json_boolean (json, value);
}

static void
write_strings (GString *json, const char *key, const GPtrArray *strings)
{
  hs_json_key (json, key);
  hs_json_open (json, '[');
  for (guint i = 0; i < strings->len; i++)
    hs_json_string (json, strings->pdata[i]);
  hs_json_close (json, ']');
}

static void
write_value (GString *json, const HsProperty *property)
{
  if (property == NULL)
    {
      hs_json_string (json, NULL);
      return;
    }
  hs_json_open (json, '{');
  hs_property_write_json (property, json);
  hs_json_close (json, '}');
}

static void
write_attributes (GString *json, const GArray *pairs)
{
  hs_json_key (json, "attributes");
  hs_json_open (json, '[');
  for (guint i = 0; i < pairs->len; i++)
    {
      const HsAttributePair *pair = &g_array_index (pairs, HsAttributePair, i);

      hs_json_open (json, '{');
      hs_json_string_member (json, "name", pair->leader->attribute->name);
      for (size_t side = 0; side < 2; side++)
        {
          hs_json_key (json, side_keys[side]);
          write_value (json, pair->sides[side]);
        }
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
}

/* Of @channel, or with NULL of them all. */
static void
write_figures (GString *json, const HsDifference *difference, const HsChannelDifference *channel)
{
  const HsChannelDifference *largest =
      channel != NULL ? channel : hs_difference_largest (difference);
  const gboolean measured = difference->n_compared > 0 && !difference->spaces_differ;

  hs_json_integer_member (
      json, "differing",
      (int64_t) (channel != NULL ? channel->n_differing : difference->n_differing));
  hs_json_integer_member (
      json, "not_finite",
      (int64_t) (channel != NULL ? channel->n_not_finite : difference->n_not_finite));
  hs_json_measure_member (json, "max_difference",
                          !measured         ? NAN
                          : largest != NULL ? largest->largest
                                            : 0);
  if (measured && largest != NULL && largest->largest > 0)
    {
      hs_json_key (json, "max_at");
      hs_json_open (json, '{');
      hs_json_string_member (json, "channel", largest->names[0]);
      hs_json_integer_member (json, "x", largest->x);
      hs_json_integer_member (json, "y", largest->y);
      for (size_t side = 0; side < 2; side++)
        {
          hs_json_key (json, side_keys[side]);
          hs_json_number (json, largest->values[side]);
        }
      hs_json_close (json, '}');
    }
  hs_json_measure_member (json, "rms", hs_difference_rms (difference, channel));
  hs_json_measure_member (json, "psnr", hs_difference_psnr (difference, channel));
}

static void
write_pixels (GString *json, const HsDifference *difference)
{
  hs_json_open (json, '{');
  write_flag (json, "same", hs_difference_is_none (difference));
  hs_json_integer_member (json, "compared", (int64_t) difference->n_compared);
  write_figures (json, difference, NULL);
  hs_json_integer_member (json, "only_a", (int64_t) difference->n_lone[0]);
  hs_json_integer_member (json, "only_b", (int64_t) difference->n_lone[1]);
  hs_json_integer_member (json, "missing", (int64_t) difference->n_missing);
  write_flag (json, "sizes_differ", difference->sizes_differ);
  write_flag (json, "color_spaces_differ", difference->spaces_differ);
  write_strings (json, "channels_only_a", difference->lone_channels[0]);
  write_strings (json, "channels_only_b", difference->lone_channels[1]);
  write_strings (json, "notes", difference->notes);
  hs_json_key (json, "channels");
  hs_json_open (json, '[');
  for (guint i = 0; i < difference->channels->len; i++)
    {
      const HsChannelDifference *channel =
          &g_array_index (difference->channels, HsChannelDifference, i);

      hs_json_open (json, '{');
      hs_json_string_member (json, "name", channel->names[0]);
      hs_json_string_member (json, "name_b", channel->names[1]);
      write_figures (json, difference, channel);
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
  hs_json_close (json, '}');
}

static void
write_part (GString *json, const HsPartDiff *part)
{
  hs_json_open (json, '{');
  for (size_t side = 0; side < 2; side++)
    hs_json_measure_member (json, side_keys[side],
                            part->parts[side] >= 0 ? (double) part->parts[side] : NAN);
  write_flag (json, "same", hs_part_diff_is_none (part));
  write_attributes (json, part->attributes);
  if (part->levels->len > 0)
    {
      hs_json_key (json, "pixels");
      write_pixels (json, part->levels->pdata[0]);
    }
  if (part->levels->len > 1)
    {
      hs_json_key (json, "smaller_levels");
      hs_json_open (json, '[');
      for (guint i = 1; i < part->levels->len; i++)
        write_pixels (json, part->levels->pdata[i]);
      hs_json_close (json, ']');
    }
  hs_json_close (json, '}');
}

void
hs_cli_diff_append_json (const HsCliDiffReport *self, GString *json)
{
  const HsDiff *diff = self->diff;
  const GError *error = diff != NULL ? diff->error : self->error;

  hs_json_open (json, '{');
  hs_json_path_member (json, "path", hs_cli_pair_path (self->pair));
  hs_json_path_member (json, "a", self->pair->sides[0].path);
  hs_json_path_member (json, "b", self->pair->sides[!self->eyes].path);
  hs_json_frame_member (json, "frame", hs_cli_pair_path (self->pair));
  hs_json_frame_member (json, "a_frame", self->pair->sides[0].path);
  hs_json_frame_member (json, "b_frame", self->pair->sides[!self->eyes].path);
  write_flag (json, "eyes", self->eyes);
  write_flag (json, "same", diff != NULL && hs_diff_is_none (diff));
  if (diff != NULL)
    {
      hs_json_key (json, "parts");
      hs_json_open (json, '[');
      for (guint i = 0; i < diff->parts->len; i++)
        write_part (json, &g_array_index (diff->parts, HsPartDiff, i));
      hs_json_close (json, ']');
    }
  if (diff != NULL && diff->damage->len > 0)
    write_strings (json, "damage", diff->damage);
  if (error != NULL)
    hs_json_string_member (json, "error", error->message);
  hs_json_close (json, '}');
}
