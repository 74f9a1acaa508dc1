#include "mxf/properties-private.h"

#define MAX_SET_BYTES 65536
#define TRACK_RANKS 1024

/* Byte 15 of the keys of sets that only the tree names, from the SMPTE groups register. */
enum
{
  FILLER = 0x09,
  CDCI_DESCRIPTOR = 0x28,
  TAPE_DESCRIPTOR = 0x2e,
  NETWORK_LOCATOR = 0x32,
  TEXT_LOCATOR,
  EVENT_TRACK = 0x39,
  STATIC_TRACK,
  TAGGED_VALUE = 0x3f,
  DESCRIPTIVE_MARKER = 0x41,
  SOUND_DESCRIPTOR,
  DATA_DESCRIPTOR,
  AES3_DESCRIPTOR = 0x47,
  WAVE_DESCRIPTOR,
  IMPORT_DESCRIPTOR = 0x4a,
  ANC_DESCRIPTOR = 0x5c,
};

typedef struct
{
  uint8_t kind;
  HsMxfSection section;
  const char *name;
  const char *title;
} Kind;

static const Kind kinds[] = {
  { HS_SET_PREFACE, HS_SECTION_PREFACE, "Preface", N_ ("Preface") },
  { HS_SET_IDENTIFICATION, HS_SECTION_IDENTIFICATION, "Identification", N_ ("Identification") },
  { HS_SET_MATERIAL_PACKAGE, HS_SECTION_MATERIAL_PACKAGE, "MaterialPackage",
    N_ ("Material package") },
  { HS_SET_SOURCE_PACKAGE, HS_SECTION_SOURCE_PACKAGE, "SourcePackage", N_ ("Source package") },
  { HS_SET_ACES_PICTURE, HS_SECTION_ACES, "ACESPictureSubDescriptor", N_ ("ACES sub-descriptor") },
  { HS_SET_TARGET_FRAME, HS_SECTION_TARGET, "TargetFrameSubDescriptor", N_ ("Target frame") },
  { HS_SET_CONTENT_STORAGE, HS_SECTION_OTHER, "ContentStorage", N_ ("Content storage") },
  { HS_SET_ESSENCE_CONTAINER_DATA, HS_SECTION_OTHER, "EssenceContainerData",
    N_ ("Essence container data") },
  { HS_SET_CONTAINER_CONSTRAINTS, HS_SECTION_OTHER, "ContainerConstraintsSubDescriptor",
    N_ ("Container constraints") },
  { HS_SET_MULTIPLE_DESCRIPTOR, HS_SECTION_OTHER, "MultipleDescriptor",
    N_ ("Multiple descriptor") },
  { HS_SET_RGBA_DESCRIPTOR, HS_SECTION_OTHER, "RGBADescriptor", N_ ("Other RGBA descriptor") },
  { HS_SET_TRACK, HS_SECTION_OTHER, "Track", N_ ("Track") },
  { HS_SET_SEQUENCE, HS_SECTION_OTHER, "Sequence", N_ ("Sequence") },
  { HS_SET_SOURCE_CLIP, HS_SECTION_OTHER, "SourceClip", N_ ("Source clip") },
  { HS_SET_TIMECODE, HS_SECTION_OTHER, "Timecode", N_ ("Timecode") },
  { FILLER, HS_SECTION_OTHER, "Filler", N_ ("Filler") },
  { CDCI_DESCRIPTOR, HS_SECTION_OTHER, "CDCIDescriptor", N_ ("CDCI descriptor") },
  { TAPE_DESCRIPTOR, HS_SECTION_OTHER, "TapeDescriptor", N_ ("Tape descriptor") },
  { NETWORK_LOCATOR, HS_SECTION_OTHER, "NetworkLocator", N_ ("Network locator") },
  { TEXT_LOCATOR, HS_SECTION_OTHER, "TextLocator", N_ ("Text locator") },
  { EVENT_TRACK, HS_SECTION_OTHER, "EventTrack", N_ ("Event track") },
  { STATIC_TRACK, HS_SECTION_OTHER, "StaticTrack", N_ ("Static track") },
  { TAGGED_VALUE, HS_SECTION_OTHER, "TaggedValue", N_ ("Tagged value") },
  { DESCRIPTIVE_MARKER, HS_SECTION_OTHER, "DescriptiveMarker", N_ ("Descriptive marker") },
  { SOUND_DESCRIPTOR, HS_SECTION_OTHER, "SoundDescriptor", N_ ("Sound descriptor") },
  { DATA_DESCRIPTOR, HS_SECTION_OTHER, "DataDescriptor", N_ ("Data descriptor") },
  { AES3_DESCRIPTOR, HS_SECTION_OTHER, "AES3Descriptor", N_ ("AES3 descriptor") },
  { WAVE_DESCRIPTOR, HS_SECTION_OTHER, "WaveDescriptor", N_ ("Wave descriptor") },
  { IMPORT_DESCRIPTOR, HS_SECTION_OTHER, "ImportDescriptor", N_ ("Import descriptor") },
  { ANC_DESCRIPTOR, HS_SECTION_OTHER, "ANCDescriptor", N_ ("Ancillary data descriptor") },
};
static const Kind unknown_kind = { 0, HS_SECTION_OTHER, "UnknownSet", N_ ("Unknown set") };
static const Kind file_package = { 0, HS_SECTION_FILE_PACKAGE, "FilePackage", N_ ("File package") };
static const Kind rgba_descriptor = { 0, HS_SECTION_DESCRIPTOR, "Descriptor",
                                      N_ ("RGBA descriptor") };
static const Kind other_descriptor = { 0, HS_SECTION_DESCRIPTOR, "Descriptor",
                                       N_ ("Picture descriptor") };

/* A set, and where its items go. A track shares its group with its sequence and components. */
typedef struct
{
  const HsMxfSet *set;
  HsMxfGroup group;
  char *prefix; /* of its items' names within the group */
} Place;

typedef struct
{
  const HsMxf *mxf;
  GArray *places;    /* of Place */
  GHashTable *paths; /* by set */
  GHashTable *uses;  /* how often each name was wanted */
  gboolean whole;
} Plan;

static void
place_clear (void *data)
{
  Place *place = data;

  hs_mxf_group_clear (&place->group);
  g_free (place->prefix);
}

static const Kind *
kind_of (const HsMxf *mxf, const HsMxfSet *set)
{
  if (set == mxf->package)
    return &file_package;
  if (set == mxf->descriptor)
    return set->kind == HS_SET_RGBA_DESCRIPTOR ? &rgba_descriptor : &other_descriptor;
  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (kinds[i].kind == set->kind)
      return &kinds[i];
  return &unknown_kind;
}

/* 1 the first time that @name is wanted in @scope, 2 the next. */
static uint32_t
count_use (Plan *plan, const char *scope, const char *name)
{
  char *key = g_strconcat (scope, ".", name, NULL);
  uint32_t *count = g_hash_table_lookup (plan->uses, key);

  if (count == NULL)
    g_hash_table_insert (plan->uses, key, count = g_new0 (uint32_t, 1));
  else
    g_free (key);
  return ++*count;
}

static char *
numbered (const char *name, uint32_t use)
{
  return use > 1 ? g_strdup_printf ("%s#%u", name, use) : g_strdup (name);
}

static gboolean
wants_place (Plan *plan, const HsMxfSet *set)
{
  if (set == NULL || g_hash_table_contains (plan->paths, set))
    return FALSE;
  plan->whole = plan->whole && plan->places->len < HS_MXF_MAX_SHOWN_SETS;
  return plan->whole;
}

/* @member is the set's name within a group that it shares, or NULL. */
static void
add_place (Plan *plan, const HsMxfSet *set, const HsMxfGroup *group, const char *member)
{
  const Place place = { set,
                        { g_strdup (group->path), g_strdup (group->title), group->section,
                          group->rank },
                        member != NULL ? g_strconcat (member, ".", NULL) : g_strdup ("") };

  g_array_append_val (plan->places, place);
  g_hash_table_insert (plan->paths, (HsMxfSet *) set, g_strjoin (".", group->path, member, NULL));
}

static void
place_member (Plan *plan, const HsMxfSet *set, const HsMxfGroup *group)
{
  if (!wants_place (plan, set))
    return;

  const char *name = kind_of (plan->mxf, set)->name;
  g_autofree char *member = numbered (name, count_use (plan, group->path, name));
  add_place (plan, set, group, member);
}

static void
place_track (Plan *plan, const HsMxfSet *track, const HsMxfGroup *package)
{
  const HsMxfMetadata *metadata = plan->mxf->metadata;
  const HsMxfSet *sequence = hs_mxf_metadata_follow (metadata, track, HS_ITEM_SEQUENCE);
  g_autoptr (GPtrArray) components =
      hs_mxf_metadata_follow_all (metadata, sequence, HS_ITEM_COMPONENTS);
  HsUl definition;
  int64_t id = 0;

  hs_mxf_set_integer (track, HS_ITEM_TRACK_ID, &id);

  g_autofree char *digits = g_strdup_printf ("%u", (uint32_t) id);
  g_autofree char *number = numbered (digits, count_use (plan, package->path, digits));
  g_autofree char *holds = hs_mxf_set_ul (sequence, HS_ITEM_DATA_DEFINITION, &definition)
                               ? hs_label_name (&definition)
                               : NULL;
  g_autofree char *title = g_strdup_printf (_ ("%s, track %s"), package->title, number);
  g_auto (HsMxfGroup) group = { g_strdup_printf ("%s.Track%s", package->path, number),
                                holds != NULL ? g_strdup_printf ("%s (%s)", title, holds)
                                              : g_strdup (title),
                                package->section,
                                package->rank + (uint32_t) MIN (id + 1, TRACK_RANKS - 1) };

  add_place (plan, track, &group, NULL);
  place_member (plan, sequence, &group);
  for (guint i = 0; i < components->len; i++)
    place_member (plan, components->pdata[i], &group);
}

static void
place_set (Plan *plan, const HsMxfSet *set)
{
  if (!wants_place (plan, set))
    return;

  const Kind *kind = kind_of (plan->mxf, set);
  const uint32_t use = count_use (plan, "", kind->name);
  g_auto (HsMxfGroup) group = { numbered (kind->name, use), numbered (_ (kind->title), use),
                                kind->section, use * TRACK_RANKS };
  g_autoptr (GPtrArray) tracks =
      hs_mxf_metadata_follow_all (plan->mxf->metadata, set, HS_ITEM_TRACKS);

  add_place (plan, set, &group, NULL);
  for (guint i = 0; i < tracks->len; i++)
    if (wants_place (plan, tracks->pdata[i]))
      place_track (plan, tracks->pdata[i], &group);
}

/* Tracks and their parts come by way of their packages, wherever they are stored; and what tells
 * most comes first, in case not all has room. */
static void
place_sets (Plan *plan)
{
  const GPtrArray *sets = plan->mxf->metadata->sets;

  place_set (plan, plan->mxf->descriptor);
  place_set (plan, plan->mxf->preface);
  place_set (plan, plan->mxf->package);
  for (guint i = 0; i < sets->len && plan->whole; i++)
    if (kind_of (plan->mxf, sets->pdata[i])->section != HS_SECTION_OTHER)
      place_set (plan, sets->pdata[i]);
  for (guint i = 0; i < sets->len && plan->whole; i++)
    place_set (plan, sets->pdata[i]);
}

/* A tag from the primer differs from file to file, so there the label is the name. */
static char *
item_name (const HsMxfItem *item)
{
  g_autofree char *ul = item->ul != NULL ? hs_text_hex (item->ul->bytes, HS_UL_SIZE) : NULL;

  if (item->id != HS_ITEM_UNKNOWN)
    return g_strdup (hs_mxf_item_info (item->id)->name);
  return item->tag >= HS_FIRST_DYNAMIC_TAG && ul != NULL ? g_steal_pointer (&ul)
                                                         : g_strdup_printf ("%04x", item->tag);
}

static char *
describe_item (const HsMxfItem *item)
{
  g_autofree char *ul = item->ul != NULL ? hs_ul_to_text (item->ul) : NULL;

  return g_strdup_printf (item->id != HS_ITEM_UNKNOWN
                              ? _ ("Header metadata, tag %04x\n%s")
                              : _ ("An item that Halfstop does not know, tag %04x\n%s"),
                          item->tag, ul != NULL ? ul : _ ("The primer gives it no label."));
}

static void
add_row (Plan *plan, GPtrArray *rows, const Place *place, const char *name, HsMxfValue value,
         const char *description)
{
  g_autofree char *wanted = g_strconcat (place->prefix, name, NULL);
  g_autofree char *unique = numbered (wanted, count_use (plan, place->group.path, wanted));

  hs_mxf_rows_add (rows, &place->group, unique, value, description);
}

/* The references to a package and its parts are shown by name, which leaves their UIDs nothing to
 * tell. */
static gboolean
is_wiring (const Place *place, const HsMxfItem *item)
{
  const HsMxfSection section = place->group.section;
  return item->id == HS_ITEM_INSTANCE_UID && section >= HS_SECTION_MATERIAL_PACKAGE
         && section <= HS_SECTION_SOURCE_PACKAGE;
}

static void
add_set (Plan *plan, GPtrArray *rows, const Place *place)
{
  const HsMxfSet *set = place->set;
  HsReader value = set->value;
  const size_t size = MIN (hs_reader_remaining (&value), MAX_SET_BYTES);
  const gboolean cut = size < hs_reader_remaining (&value);

  if (kind_of (plan->mxf, set) == &unknown_kind)
    add_row (plan, rows, place, "Key", hs_mxf_value_label (&set->key),
             _ ("The key of a packet that Halfstop does not know"));
  if (set->items->len == 0 && size > 0)
    add_row (plan, rows, place, cut ? "FirstBytes" : "Bytes",
             hs_mxf_value_bytes (hs_reader_bytes (&value, size), size),
             _ ("The value of a packet that is not made of items"));
  for (guint i = 0; i < set->items->len; i++)
    {
      const HsMxfItem *item = &g_array_index (set->items, HsMxfItem, i);

      if (rows->len >= HS_MXF_MAX_SHOWN_ROWS)
        {
          plan->whole = FALSE;
          return;
        }
      if (is_wiring (place, item))
        continue;

      g_autofree char *name = item_name (item);
      g_autofree char *description = describe_item (item);
      add_row (plan, rows, place, name,
               hs_mxf_value_of_item (plan->mxf->metadata, plan->paths, set, item), description);
    }
}

gboolean
hs_mxf_rows_add_sets (GPtrArray *rows, const HsMxf *mxf)
{
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (Place));
  g_autoptr (GHashTable) paths = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) uses = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  Plan plan = { mxf, places, paths, uses, TRUE };

  g_array_set_clear_func (places, place_clear);
  place_sets (&plan);
  g_hash_table_remove_all (uses); /* items are counted apart from sets */
  for (guint i = 0; i < places->len; i++)
    add_set (&plan, rows, &g_array_index (places, Place, i));
  return plan.whole;
}
