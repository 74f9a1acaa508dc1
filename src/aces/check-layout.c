#include "aces/check-private.h"

#include "aces/rules.h"
#include "exr/header.h"
#include "meta/format.h"

/* 4.2 */
static const char *const channel_sets[] = { "B, G, R", "A, B, G, R",
                                            "B, G, R, left.B, left.G, left.R",
                                            "A, B, G, R, left.A, left.B, left.G, left.R", NULL };

static void
check_version (GPtrArray *findings, uint32_t version)
{
  if ((version & ~(uint32_t) (HS_EXR_LONG_NAMES | HS_EXR_TILED | HS_EXR_DEEP | HS_EXR_MULTIPART))
      != HS_EXR_VERSION)
    hs_findings_add (findings, hs_rule (HS_RULE_VERSION), NULL, "%u", version);
  if (version & (HS_EXR_MULTIPART | HS_EXR_DEEP))
    hs_findings_add (findings, hs_rule (HS_RULE_ONE_IMAGE), NULL,
                     version & HS_EXR_DEEP ? _ ("deep pixels (version field %u)")
                                           : _ ("a multi-part file (version field %u)"),
                     version);
  if (version & HS_EXR_TILED)
    hs_findings_add (findings, hs_rule (HS_RULE_TILES), NULL, _ ("tiles (version field %u)"),
                     version);
}

static void
check_required (GPtrArray *findings, const HsAttributes *header)
{
  size_t count;
  const HsKnownAttribute *all = hs_catalogue_all (&count);

  for (const HsKnownAttribute *known = all; known < all + count; known++)
    if ((known->flags & HS_KNOWN_ACES_REQUIRED) && hs_attributes_find (header, known->name) == NULL)
      {
        HsFinding *finding =
            hs_findings_add (findings, hs_rule (HS_RULE_REQUIRED), known->name, _ ("nothing"));
        if (known->type == HS_TYPE_CHROMATICITIES)
          hs_finding_want (finding, "%s", _ (hs_rule (HS_RULE_CHROMATICITIES)->wanted));
        else if (strcmp (known->name, HS_ACES_FLAG) == 0)
          hs_finding_want (finding, "1");
        else
          hs_finding_want (finding, _ ("a value of type %s"), hs_type_info (known->type)->name);
      }
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static char *
join (const GPtrArray *names)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < names->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? ", " : "", (const char *) names->pdata[i]);
  return g_string_free (text, FALSE);
}

/* Returns whether they are one of the sets. */
static gboolean
check_channel_names (GPtrArray *findings, GPtrArray *names)
{
  g_autofree char *stored = join (names);
  gboolean ambiguous = FALSE;

  for (guint i = 0; i < names->len; i++)
    ambiguous = ambiguous || strchr (names->pdata[i], ',') != NULL;
  g_ptr_array_sort (names, compare_names);

  g_autofree char *sorted = join (names);
  const gboolean allowed = !ambiguous && g_strv_contains (channel_sets, sorted);
  if (!allowed)
    hs_findings_add (findings, hs_rule (HS_RULE_CHANNEL_SET), "channels", "%s",
                     names->len > 0 ? stored : _ ("none"));
  else if (strcmp (stored, sorted) != 0)
    hs_finding_want (
        hs_findings_add (findings, hs_rule (HS_RULE_CHANNEL_ORDER), "channels", "%s", stored), "%s",
        sorted);
  return allowed;
}

/* Each fault is reported for the first channel that has it. */
static gboolean
check_channels (GPtrArray *findings, const HsAttribute *channels)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  const HsFinding *type = NULL;
  const HsFinding *sampling = NULL;
  const HsFinding *linear = NULL;
  HsChannelEntry entry;

  for (HsReader reader = hs_attribute_reader (channels); hs_chlist_next (&reader, &entry);)
    {
      g_ptr_array_add (names, (char *) entry.name);
      if (type == NULL && entry.pixel_type != HS_SAMPLE_HALF)
        type = hs_findings_add (findings, hs_rule (HS_RULE_CHANNEL_TYPE), "channels",
                                _ ("%s in %s"), hs_pixel_type_name (entry.pixel_type), entry.name);
      if (sampling == NULL && (entry.x_sampling != 1 || entry.y_sampling != 1))
        sampling =
            hs_findings_add (findings, hs_rule (HS_RULE_CHANNEL_SAMPLING), "channels",
                             _ ("%d × %d in %s"), entry.x_sampling, entry.y_sampling, entry.name);
      if (linear == NULL && entry.perceptually_linear != 0)
        linear = hs_findings_add (findings, hs_rule (HS_RULE_CHANNEL_LINEAR), "channels",
                                  _ ("%u in %s"), entry.perceptually_linear, entry.name);
    }
  return check_channel_names (findings, names) && type == NULL && sampling == NULL;
}

static void
check_primaries (GPtrArray *findings, const HsAttributes *header)
{
  const HsAttribute *primaries =
      hs_attributes_find_typed (header, "chromaticities", HS_TYPE_CHROMATICITIES);

  if (primaries != NULL && !hs_rules_are_aces_primaries (primaries))
    hs_check_fault (findings, HS_RULE_CHROMATICITIES, primaries);
}

gboolean
hs_check_layout (GPtrArray *findings, const HsAttributes *header, uint32_t version)
{
  const HsAttribute *compression =
      hs_attributes_find_typed (header, "compression", HS_TYPE_COMPRESSION);
  const HsAttribute *channels = hs_attributes_find_typed (header, "channels", HS_TYPE_CHLIST);
  const gboolean compressed = compression != NULL && compression->data[0] != HS_COMPRESSION_NONE;

  check_version (findings, version);
  if (compressed)
    hs_check_fault (findings, HS_RULE_COMPRESSION, compression);

  const gboolean channels_fit = channels == NULL || check_channels (findings, channels);
  check_primaries (findings, header);
  check_required (findings, header);
  return channels_fit && !compressed
         && (version & (HS_EXR_TILED | HS_EXR_DEEP | HS_EXR_MULTIPART)) == 0;
}
