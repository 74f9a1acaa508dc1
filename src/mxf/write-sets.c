#include "mxf/write-private.h"

#include <math.h>

#define PRODUCT_UID "7c1d5a0e.93b44f6a.a8e2c5d7.41f0b936"
#define UMID_START "060a2b34.01010105.01010f20.13000000" /* a UUID follows */
#define MXF_VERSION 0x0103
#define PRIMER_ENTRY_SIZE (2 + HS_UL_SIZE)
#define HALF_COMPONENT 253 /* 8.3.2 */
#define MAX_NAME_CHARACTERS 255

enum
{
  TIMECODE_TRACK = 1,
  PICTURE_TRACK = 2
};

typedef struct
{
  HsUl halves[2];
} Umid;

typedef struct
{
  const HsMxfPlan *plan;
  GByteArray *sets;
  GByteArray *items;         /* of the set that is being made */
  uint16_t tags[HS_N_ITEMS]; /* 0 for an item that is not used */
  uint16_t n_dynamic;
  uint64_t now;
} Writer;

/* Table 13 */
static double
aspect_numerator (const HsMxfPlan *plan)
{
  return round ((double) hs_box_width (plan->display_window) * plan->pixel_aspect);
}

/* Table 12 */
static int64_t
x_offset (const HsMxfPlan *plan)
{
  return (int64_t) plan->display_window.x_min - plan->data_window.x_min;
}

static int64_t
y_offset (const HsMxfPlan *plan)
{
  return (int64_t) plan->display_window.y_min - plan->data_window.y_min;
}

gboolean
hs_mxf_plan_check (const HsMxfPlan *self, GError **error)
{
  if (self->n_frames > HS_MXF_MAX_FRAMES || self->frame_size > UINT32_MAX - HS_KLV_MAX_LEADER)
    return hs_fail (error, HS_ERROR_LIMIT, _ ("an MXF file is limited to %d frames of 4 GiB"),
                    HS_MXF_MAX_FRAMES);
  if (self->rate.d > INT32_MAX || self->timecode.base > UINT16_MAX)
    return hs_fail (error, HS_ERROR_LIMIT, _ ("MXF has no room for the rate %d/%u"), self->rate.n,
                    self->rate.d);
  if (!(aspect_numerator (self) >= 1 && aspect_numerator (self) <= INT32_MAX)
      || MAX (hs_box_width (self->display_window), hs_box_height (self->display_window)) > INT32_MAX
      || MIN (x_offset (self), y_offset (self)) < INT32_MIN
      || MAX (x_offset (self), y_offset (self)) > INT32_MAX)
    return hs_fail (error, HS_ERROR_LIMIT,
                    _ ("MXF has no room for this displayWindow and pixelAspectRatio (ST 2065-5, "
                       "8.2.4 and 8.2.5); edit them"));
  return TRUE;
}

static HsUl
random_uid (void)
{
  g_autofree char *text = g_uuid_string_random ();

  return hs_ul_from_hex (g_strdelimit (text, "-", '.'));
}

static uint64_t
timestamp_now (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  const int fields[] = { g_date_time_get_month (now),  g_date_time_get_day_of_month (now),
                         g_date_time_get_hour (now),   g_date_time_get_minute (now),
                         g_date_time_get_second (now), g_date_time_get_microsecond (now) / 4000 };
  uint64_t stamp = (uint64_t) g_date_time_get_year (now);

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    stamp = stamp << 8 | (uint64_t) fields[i];
  return stamp;
}

/* The caller appends the @size bytes. */
static void
begin_item (Writer *self, HsMxfItemId id, size_t size)
{
  if (self->tags[id] == 0)
    self->tags[id] = hs_mxf_item_info (id)->tag != 0 ? hs_mxf_item_info (id)->tag
                                                     : UINT16_MAX - self->n_dynamic++;
  hs_append_big (self->items, self->tags[id], 2);
  hs_append_big (self->items, size, 2);
}

static void
put_number (Writer *self, HsMxfItemId id, int64_t value)
{
  const size_t size = hs_mxf_type_size (hs_mxf_item_info (id)->type);

  begin_item (self, id, size);
  hs_append_big (self->items, (uint64_t) value, size);
}

static void
put_rational (Writer *self, HsMxfItemId id, HsRational value)
{
  put_number (self, id, (int64_t) value.n << 32 | value.d);
}

static void
put_ul (Writer *self, HsMxfItemId id, HsUl ul)
{
  begin_item (self, id, sizeof ul);
  g_byte_array_append (self->items, ul.bytes, sizeof ul);
}

static void
put_umid (Writer *self, HsMxfItemId id, Umid umid)
{
  begin_item (self, id, sizeof umid);
  g_byte_array_append (self->items, (const uint8_t *) &umid, sizeof umid);
}

static void
put_batch (Writer *self, HsMxfItemId id, const void *elements, size_t count, size_t size)
{
  begin_item (self, id, 8 + count * size);
  hs_append_big (self->items, count, 4);
  hs_append_big (self->items, size, 4);
  if (count > 0)
    g_byte_array_append (self->items, elements, (guint) (count * size));
}

static void
put_one (Writer *self, HsMxfItemId id, HsUl ul)
{
  put_batch (self, id, &ul, 1, sizeof ul);
}

static void
put_text (Writer *self, HsMxfItemId id, const char *text)
{
  g_autofree char *start =
      g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), MAX_NAME_CHARACTERS));
  glong length = 0;
  g_autofree gunichar2 *units = g_utf8_to_utf16 (start, -1, NULL, &length, NULL);

  begin_item (self, id, (size_t) length * sizeof *units);
  for (glong i = 0; i < length; i++)
    hs_append_big (self->items, units[i], sizeof *units);
}

/* Makes a packet of the items so far, and returns its InstanceUID. */
static HsUl
end_packet (Writer *self, const void *key)
{
  g_autoptr (GByteArray) rest = self->items;
  const HsUl uid = random_uid ();

  /* It goes first, for readers that take a set in one pass. */
  self->items = g_byte_array_new ();
  put_ul (self, HS_ITEM_INSTANCE_UID, uid);
  hs_append_leader (self->sets, key, self->items->len + rest->len, HS_SHORT_LENGTH);
  g_byte_array_append (self->sets, self->items->data, self->items->len);
  g_byte_array_append (self->sets, rest->data, rest->len);
  g_byte_array_set_size (self->items, 0);
  return uid;
}

static HsUl
end_set (Writer *self, HsMxfSetKind kind)
{
  uint8_t key[HS_UL_SIZE] = HS_KEY_SET;

  key[14] = (uint8_t) kind;
  return end_packet (self, key);
}

static void
put_component (Writer *self, HsLabel definition)
{
  put_ul (self, HS_ITEM_DATA_DEFINITION, hs_label_ul (definition));
  put_number (self, HS_ITEM_DURATION, self->plan->n_frames);
}

static HsUl
add_track (Writer *self, uint32_t id, uint32_t number, HsUl component)
{
  put_component (self, id == TIMECODE_TRACK ? HS_LABEL_TIMECODE_TRACK : HS_LABEL_PICTURE_TRACK);
  put_one (self, HS_ITEM_COMPONENTS, component);

  const HsUl sequence = end_set (self, HS_SET_SEQUENCE);
  put_number (self, HS_ITEM_TRACK_ID, id);
  put_number (self, HS_ITEM_TRACK_NUMBER, number);
  put_text (self, HS_ITEM_TRACK_NAME, id == TIMECODE_TRACK ? "Timecode" : "Picture");
  put_rational (self, HS_ITEM_EDIT_RATE, self->plan->rate);
  put_number (self, HS_ITEM_ORIGIN, 0);
  put_ul (self, HS_ITEM_SEQUENCE, sequence);
  return end_set (self, HS_SET_TRACK);
}

static HsUl
add_timecode_track (Writer *self)
{
  put_component (self, HS_LABEL_TIMECODE_TRACK);
  put_number (self, HS_ITEM_START_TIMECODE, self->plan->timecode.start);
  put_number (self, HS_ITEM_TIMECODE_BASE, self->plan->timecode.base);
  put_number (self, HS_ITEM_DROP_FRAME, self->plan->timecode.drop_frame);
  return add_track (self, TIMECODE_TRACK, 0, end_set (self, HS_SET_TIMECODE));
}

/* @source is the package that it plays; NULL for the file package, where the chain ends. */
static HsUl
add_picture_track (Writer *self, const Umid *source)
{
  put_component (self, HS_LABEL_PICTURE_TRACK);
  put_number (self, HS_ITEM_START_POSITION, 0);
  put_umid (self, HS_ITEM_SOURCE_PACKAGE_ID, source != NULL ? *source : (Umid){ 0 });
  put_number (self, HS_ITEM_SOURCE_TRACK_ID, source != NULL ? PICTURE_TRACK : 0);
  return add_track (self, PICTURE_TRACK, source != NULL ? 0 : hs_mxf_plan_track_number (self->plan),
                    end_set (self, HS_SET_SOURCE_CLIP));
}

static void
put_package (Writer *self, Umid umid, const Umid *source)
{
  const HsUl timecode = add_timecode_track (self);
  const HsUl tracks[] = { timecode, add_picture_track (self, source) };

  put_umid (self, HS_ITEM_PACKAGE_UID, umid);
  put_text (self, HS_ITEM_PACKAGE_NAME, self->plan->name);
  put_number (self, HS_ITEM_PACKAGE_CREATED, (int64_t) self->now);
  put_number (self, HS_ITEM_PACKAGE_MODIFIED, (int64_t) self->now);
  put_batch (self, HS_ITEM_TRACKS, tracks, G_N_ELEMENTS (tracks), sizeof (HsUl));
}

/* Tables 10 to 16 */
static HsUl
add_descriptor (Writer *self)
{
  static const uint8_t line_map[] = { 0, 0, 0, 1, 0, 0, 0, 0 }; /* ignored, but ST 377-1 wants it */
  const HsMxfPlan *plan = self->plan;
  const char *channels = plan->alpha ? "ABGR" : "BGR";
  HsUl layout = { { 0 } };

  for (size_t i = 0; channels[i] != '\0'; i++)
    {
      layout.bytes[2 * i] = (uint8_t) channels[i];
      layout.bytes[2 * i + 1] = HALF_COMPONENT;
    }
  put_one (self, HS_ITEM_SUB_DESCRIPTORS, end_set (self, HS_SET_CONTAINER_CONSTRAINTS));
  put_number (self, HS_ITEM_LINKED_TRACK_ID, PICTURE_TRACK);
  put_rational (self, HS_ITEM_SAMPLE_RATE, plan->rate);
  put_number (self, HS_ITEM_CONTAINER_DURATION, plan->n_frames);
  put_ul (self, HS_ITEM_ESSENCE_CONTAINER, hs_mxf_plan_container (plan));
  put_number (self, HS_ITEM_FRAME_LAYOUT, 0);
  put_number (self, HS_ITEM_STORED_WIDTH, hs_box_width (plan->data_window));
  put_number (self, HS_ITEM_STORED_HEIGHT, hs_box_height (plan->data_window));
  put_number (self, HS_ITEM_DISPLAY_WIDTH, hs_box_width (plan->display_window));
  put_number (self, HS_ITEM_DISPLAY_HEIGHT, hs_box_height (plan->display_window));
  put_number (self, HS_ITEM_DISPLAY_X_OFFSET, x_offset (plan));
  put_number (self, HS_ITEM_DISPLAY_Y_OFFSET, y_offset (plan));
  put_rational (self, HS_ITEM_ASPECT_RATIO,
                (HsRational){ (int32_t) aspect_numerator (plan),
                              (uint32_t) hs_box_height (plan->display_window) });
  put_batch (self, HS_ITEM_VIDEO_LINE_MAP, line_map, 2, sizeof (int32_t));
  put_ul (self, HS_ITEM_TRANSFER, hs_label_ul (HS_LABEL_LINEAR));
  put_ul (self, HS_ITEM_PRIMARIES, hs_label_ul (HS_LABEL_ACES_PRIMARIES));
  put_ul (self, HS_ITEM_PICTURE_CODING,
          hs_label_ul (plan->alpha ? HS_LABEL_ACES_RGBA : HS_LABEL_ACES_RGB));
  put_number (self, HS_ITEM_SCANNING_DIRECTION, 0);
  put_ul (self, HS_ITEM_PIXEL_LAYOUT, layout);
  return end_set (self, HS_SET_RGBA_DESCRIPTOR);
}

static HsUl
add_storage (Writer *self)
{
  const Umid material = { { hs_ul_from_hex (UMID_START), random_uid () } };
  const Umid file = { { hs_ul_from_hex (UMID_START), random_uid () } };
  const HsUl descriptor = add_descriptor (self);
  HsUl packages[2];

  put_package (self, material, &file);
  packages[0] = end_set (self, HS_SET_MATERIAL_PACKAGE);
  put_package (self, file, NULL);
  put_ul (self, HS_ITEM_DESCRIPTOR, descriptor);
  packages[1] = end_set (self, HS_SET_SOURCE_PACKAGE);

  put_umid (self, HS_ITEM_LINKED_PACKAGE_UID, file);
  put_number (self, HS_ITEM_INDEX_SID, HS_WRITTEN_INDEX_SID);
  put_number (self, HS_ITEM_BODY_SID, HS_WRITTEN_BODY_SID);
  put_one (self, HS_ITEM_ESSENCE_CONTAINER_DATA, end_set (self, HS_SET_ESSENCE_CONTAINER_DATA));
  put_batch (self, HS_ITEM_PACKAGES, packages, G_N_ELEMENTS (packages), sizeof (HsUl));
  return end_set (self, HS_SET_CONTENT_STORAGE);
}

static HsUl
add_identification (Writer *self)
{
  put_ul (self, HS_ITEM_THIS_GENERATION_UID, random_uid ());
  put_text (self, HS_ITEM_COMPANY_NAME, "Halfstop");
  put_text (self, HS_ITEM_PRODUCT_NAME, "Halfstop");
  put_text (self, HS_ITEM_VERSION_STRING, HS_VERSION);
  put_ul (self, HS_ITEM_PRODUCT_UID, hs_ul_from_hex (PRODUCT_UID));
  put_number (self, HS_ITEM_MODIFICATION_DATE, (int64_t) self->now);
  return end_set (self, HS_SET_IDENTIFICATION);
}

static void
add_preface (Writer *self, HsUl identification, HsUl storage)
{
  put_number (self, HS_ITEM_LAST_MODIFIED, (int64_t) self->now);
  put_number (self, HS_ITEM_VERSION, MXF_VERSION);
  put_number (self, HS_ITEM_OBJECT_MODEL_VERSION, 1);
  put_one (self, HS_ITEM_IDENTIFICATIONS, identification);
  put_ul (self, HS_ITEM_CONTENT_STORAGE, storage);
  put_ul (self, HS_ITEM_OPERATIONAL_PATTERN, hs_label_ul (HS_LABEL_OP1A));
  put_one (self, HS_ITEM_ESSENCE_CONTAINERS, hs_mxf_plan_container (self->plan));
  put_batch (self, HS_ITEM_DM_SCHEMES, NULL, 0, sizeof (HsUl));
  end_set (self, HS_SET_PREFACE);
}

static void
append_primer (GByteArray *bytes, const Writer *self)
{
  g_autoptr (GByteArray) entries = g_byte_array_new ();

  for (HsMxfItemId id = 0; id < HS_N_ITEMS; id++)
    if (self->tags[id] != 0)
      {
        const HsUl ul = hs_mxf_item_ul (id);
        hs_append_big (entries, self->tags[id], 2);
        g_byte_array_append (entries, ul.bytes, HS_UL_SIZE);
      }
  hs_append_leader (bytes, HS_KEY_PRIMER, 8 + entries->len, HS_SHORT_LENGTH);
  hs_append_big (bytes, entries->len / PRIMER_ENTRY_SIZE, 4);
  hs_append_big (bytes, PRIMER_ENTRY_SIZE, 4);
  g_byte_array_append (bytes, entries->data, entries->len);
}

GByteArray *
hs_mxf_metadata_bytes (const HsMxfPlan *plan)
{
  g_autoptr (GByteArray) sets = g_byte_array_new ();
  g_autoptr (GByteArray) preface = g_byte_array_new ();
  Writer self = { plan, sets, g_byte_array_new (), .now = timestamp_now () };
  const HsUl identification = add_identification (&self);
  const HsUl storage = add_storage (&self);
  GByteArray *bytes = g_byte_array_new ();

  /* The Preface is made last, and stored first. */
  self.sets = preface;
  add_preface (&self, identification, storage);
  append_primer (bytes, &self);
  g_byte_array_append (bytes, preface->data, preface->len);
  g_byte_array_append (bytes, sets->data, sets->len);
  g_byte_array_unref (self.items);
  return bytes;
}

GByteArray *
hs_mxf_index_bytes (const HsMxfPlan *plan, uint32_t unit_size)
{
  static const uint8_t only_element[6] = { 0 };
  Writer self = { plan, g_byte_array_new (), g_byte_array_new () };

  put_rational (&self, HS_ITEM_INDEX_EDIT_RATE, plan->rate);
  put_number (&self, HS_ITEM_INDEX_START, 0);
  put_number (&self, HS_ITEM_INDEX_DURATION, plan->n_frames);
  put_number (&self, HS_ITEM_EDIT_UNIT_BYTE_COUNT, unit_size);
  put_number (&self, HS_ITEM_INDEX_SID, HS_WRITTEN_INDEX_SID);
  put_number (&self, HS_ITEM_BODY_SID, HS_WRITTEN_BODY_SID);
  put_number (&self, HS_ITEM_SLICE_COUNT, 0);
  put_number (&self, HS_ITEM_POS_TABLE_COUNT, 0);
  put_batch (&self, HS_ITEM_DELTA_ENTRIES, only_element, 1, sizeof only_element);
  end_packet (&self, HS_KEY_INDEX);
  g_byte_array_unref (self.items);
  return self.sets;
}
