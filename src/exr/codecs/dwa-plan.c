/* A rule is a zero-terminated name, a byte of flags and a sample type. It applies to channels of
 * that type whose names end so after their last dot. The flags hold the Primary in bits 4 to 7 and
 * the HsDwaMethod in bits 2 and 3; bit 0 ignores case. The last rule that applies counts, and a
 * channel without any is deflated.
 *
 * Layers with all three primaries are stored first, sorted by name. Other channels follow in the
 * header's order.
 *
 * Since 3.3, OpenEXR instead takes layers in the order of their first channels, and nothing in a
 * file says which was used. The two differ for "Albedo.R" beside "R", for example; we keep the
 * original, and say that it is in doubt. */

#include "exr/codecs/dwa-plan.h"

#include <stdlib.h>

#define MAX_RULE_NAME 128

typedef enum
{
  NOT_PRIMARY,
  RED,
  GREEN,
  BLUE
} Primary;

typedef struct
{
  HsDwaMethod method;
  Primary primary;
} Role;

typedef struct
{
  const HsBlockChannel *channel;
  size_t layer_length;
  Role role;
  gboolean in_triple;
} Member;

/* What versions 0 and 1 imply, in any letter case. */
static const struct
{
  const char *name;
  Role role;
} implied_rules[] = {
  { "r", { HS_DWA_LOSSY, RED } },
  { "red", { HS_DWA_LOSSY, RED } },
  { "g", { HS_DWA_LOSSY, GREEN } },
  { "grn", { HS_DWA_LOSSY, GREEN } },
  { "green", { HS_DWA_LOSSY, GREEN } },
  { "b", { HS_DWA_LOSSY, BLUE } },
  { "blu", { HS_DWA_LOSSY, BLUE } },
  { "blue", { HS_DWA_LOSSY, BLUE } },
  { "y", { HS_DWA_LOSSY } },
  { "by", { HS_DWA_LOSSY } },
  { "ry", { HS_DWA_LOSSY } },
  { "a", { HS_DWA_RUNS } },
};

static gboolean
suits (Role role, HsSampleType type)
{
  return role.method != HS_DWA_LOSSY || type != HS_SAMPLE_UINT;
}

static Role
implied_role (const char *ending, HsSampleType type)
{
  for (size_t i = 0; i < G_N_ELEMENTS (implied_rules); i++)
    if (g_ascii_strcasecmp (ending, implied_rules[i].name) == 0
        && suits (implied_rules[i].role, type))
      return implied_rules[i].role;
  return (Role){ HS_DWA_DEFLATED };
}

static gboolean
find_role (HsReader rules, const char *ending, HsSampleType type, Role *role)
{
  *role = (Role){ HS_DWA_DEFLATED };
  while (hs_reader_remaining (&rules) > 0)
    {
      const char *name = hs_reader_string (&rules, MAX_RULE_NAME);
      const uint8_t flags = hs_reader_u8 (&rules);
      const HsSampleType rule_type = hs_reader_u8 (&rules);
      const Role given = { flags >> 2 & 3, flags >> 4 };

      if (name == NULL || rules.overrun || given.method >= HS_DWA_N_METHODS || given.primary > BLUE
          || rule_type > HS_SAMPLE_FLOAT)
        return FALSE;
      if (rule_type == type
          && (flags & 1 ? g_ascii_strcasecmp (ending, name) : strcmp (ending, name)) == 0)
        *role = given;
    }
  return suits (*role, type);
}

static int
compare_layers (const Member *a, const Member *b)
{
  const int order = memcmp (a->channel->channel->name, b->channel->channel->name,
                            MIN (a->layer_length, b->layer_length));

  return order != 0 ? order : (int) a->layer_length - (int) b->layer_length;
}

static int
compare_positions (const void *first, const void *second)
{
  const Member *a = first, *b = second;

  return (int) (a->channel - b->channel);
}

static int
compare_layers_then_positions (const void *first, const void *second)
{
  const int order = compare_layers (first, second);

  return order != 0 ? order : compare_positions (first, second);
}

static gboolean
is_triple (Member *const primaries[3])
{
  for (size_t i = 0; i < 3; i++)
    if (primaries[i] == NULL
        || primaries[i]->channel->channel->x_sampling != primaries[0]->channel->channel->x_sampling
        || primaries[i]->channel->channel->y_sampling != primaries[0]->channel->channel->y_sampling)
      return FALSE;
  return TRUE;
}

/* @members are sorted by layer. */
static gboolean
add_triples (Member *members, uint32_t n_members, HsDwaGroup *groups, uint32_t *n_groups)
{
  for (uint32_t first = 0, next = 0; first < n_members; first = next)
    {
      Member *primaries[3] = { NULL };

      for (; next < n_members && compare_layers (&members[first], &members[next]) == 0; next++)
        if (members[next].role.primary != NOT_PRIMARY)
          primaries[members[next].role.primary - RED] = &members[next];
      if (!is_triple (primaries))
        continue;
      for (size_t i = 0; i < 3; i++)
        {
          if (primaries[i]->role.method != HS_DWA_LOSSY)
            return FALSE;
          primaries[i]->in_triple = TRUE;
        }
      groups[(*n_groups)++] =
          (HsDwaGroup){ HS_DWA_LOSSY,
                        3,
                        { primaries[0]->channel, primaries[1]->channel, primaries[2]->channel },
                        members[first].channel };
    }
  return TRUE;
}

static void
mark_doubts (HsDwaGroup *triples, uint32_t n_triples)
{
  for (uint32_t i = 0; i < n_triples; i++)
    {
      uint32_t other_place = 0;

      for (uint32_t j = 0; j < n_triples; j++)
        other_place += triples[j].first_of_layer < triples[i].first_of_layer;
      triples[i].in_doubt = other_place != i;
    }
}

uint32_t
hs_dwa_plan (const HsReader *rules, const HsBlock *block, HsDwaGroup *groups)
{
  g_autofree Member *members = g_new (Member, block->n_channels);
  uint32_t n_groups = 0;

  for (uint32_t i = 0; i < block->n_channels; i++)
    {
      const HsChannel *channel = block->channels[i].channel;
      const char *dot = strrchr (channel->name, '.');
      const char *ending = dot != NULL ? dot + 1 : channel->name;

      members[i] =
          (Member){ &block->channels[i], dot != NULL ? (size_t) (dot - channel->name) : 0 };
      if (rules == NULL)
        members[i].role = implied_role (ending, channel->type);
      else if (!find_role (*rules, ending, channel->type, &members[i].role))
        return 0;
    }

  qsort (members, block->n_channels, sizeof *members, compare_layers_then_positions);
  if (!add_triples (members, block->n_channels, groups, &n_groups))
    return 0;
  mark_doubts (groups, n_groups);
  qsort (members, block->n_channels, sizeof *members, compare_positions);
  for (uint32_t i = 0; i < block->n_channels; i++)
    if (!members[i].in_triple)
      groups[n_groups++] = (HsDwaGroup){ members[i].role.method, 1, { members[i].channel } };
  return n_groups;
}
