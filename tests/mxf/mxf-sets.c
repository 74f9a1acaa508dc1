#include "mxf/mxf-sets.h"

#include <math.h>
#include <string.h>

#define UID(n) "a0b1c2d3e4f5461788990a1b2c3d4e" #n
#define UMID(n) "060a2b340101010501010f2013000000" UID (n)
#define ZEROS "00000000000000000000000000000000"
#define DATE "07ea0c150c000000"
#define ONE "0000000100000010"
#define TWO "0000000200000010"
#define PICTURE "060e2b34040101010103020201000000"
#define SOUND "060e2b34040101010103020202000000"
#define TIMECODE "060e2b34040101010103020101000000"
#define WAVE "060e2b34040101010d01030102060100"
#define MULTIPLE "060e2b34040101030d010301027f0100"

void
mxf_put (GByteArray *bytes, uint64_t value, size_t size)
{
  while (size-- > 0)
    g_byte_array_append (bytes, &(uint8_t){ (uint8_t) (value >> 8 * size) }, 1);
}

void
mxf_put_hex (GByteArray *bytes, const char *hex)
{
  for (; g_ascii_isxdigit (hex[0]); hex += 2)
    mxf_put (bytes, (uint8_t) (g_ascii_xdigit_value (hex[0]) * 16 + g_ascii_xdigit_value (hex[1])),
             1);
}

static void
put_item (GByteArray *value, uint64_t tag, const char *hex)
{
  mxf_put (value, tag, 2);
  mxf_put (value, strlen (hex) / 2, 2);
  mxf_put_hex (value, hex);
}

void
mxf_put_set (GByteArray *bytes, const MxfSpec *spec, const char *key, uint8_t kind,
             const char *items)
{
  g_autoptr (GByteArray) value = g_byte_array_new ();
  g_auto (GStrv) list = g_strsplit (items, " ", -1);

  for (char **item = list; *item != NULL; item++)
    {
      const uint64_t tag = g_ascii_strtoull (*item, NULL, 16);
      gboolean changed = FALSE;
      for (const MxfChange *change = spec->changes; change != NULL && change->set != 0; change++)
        changed |= change->set == kind && change->tag == tag;
      if (**item != '\0' && !changed)
        put_item (value, tag, *item + strlen ("3c0a="));
    }
  for (const MxfChange *change = spec->changes; change != NULL && change->set != 0; change++)
    if (change->set == kind && change->hex != NULL)
      put_item (value, change->tag, change->hex);
  mxf_put_hex (bytes, key);
  mxf_put (bytes, 0x83000000 | value->len, 4);
  g_byte_array_append (bytes, value->data, value->len);
}

G_GNUC_PRINTF (4, 5)
static void
put_set (GByteArray *bytes, const MxfSpec *spec, uint8_t kind, const char *format, ...)
{
  g_autofree char *key = g_strdup_printf ("060e2b34025301010d0101010101%02x00", kind);
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *items = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  mxf_put_set (bytes, spec, key, kind, items);
}

static const char *
container_label (const MxfSpec *spec)
{
  if (spec->container_label != NULL)
    return spec->container_label;
  return spec->clip_wrapped ? "060e2b340401010d0d01030102190200"
                            : "060e2b340401010d0d01030102190100";
}

char *
mxf_container_batch (const MxfSpec *spec)
{
  return g_strconcat (spec->other_tracks ? "0000000300000010" WAVE MULTIPLE : ONE,
                      container_label (spec), NULL);
}

typedef struct
{
  GByteArray *bytes;
  const MxfSpec *spec;
  gboolean final;
  GString *references;
} Sets;

/* A track with its sequence and its one component, whose UIDs end in @uid and the next two. */
static void
put_track (const Sets *sets, uint32_t uid, uint32_t id, const char *number, const char *definition,
           uint8_t kind, const char *items)
{
  const MxfSpec *spec = sets->spec;
  const long long duration = sets->final ? spec->n_frames : -1LL;

  g_string_append_printf (sets->references, UID () "%02x", uid);
  put_set (sets->bytes, spec, 0x3b,
           "3c0a=" UID () "%02x 4801=%08x 4804=%s 4803=" UID () "%02x 4b01=%08x%08x 4b02=%016x",
           uid, id, number, uid + 1, spec->rate[0], spec->rate[1], 0);
  put_set (sets->bytes, spec, 0x0f,
           "3c0a=" UID () "%02x 0201=%s 0202=%016llx 1001=" ONE UID () "%02x", uid + 1, definition,
           duration, uid + 2);
  put_set (sets->bytes, spec, kind, "3c0a=" UID () "%02x 0201=%s 0202=%016llx %s", uid + 2,
           definition, duration, items);
}

static void
put_package (const Sets *sets, gboolean material)
{
  const MxfSpec *spec = sets->spec;
  const uint32_t uid = material ? 0x20 : 0x40;
  const int base = (int) lround ((double) spec->rate[0] / spec->rate[1]);
  const long long start = spec->timecode_start != 0 ? spec->timecode_start : 3600LL * base;
  g_autofree char *timecode =
      g_strdup_printf ("1501=%016llx 1502=%04x 1503=%02x", start, base, spec->drop_frame);
  const char *number = spec->clip_wrapped ? "15011301" : "15011201";
  const char *no_source = "1201=0000000000000000 1101=" ZEROS ZEROS " 1102=00000000";

  g_string_truncate (sets->references, 0);
  if (start >= 0 && (sets->final || spec->unfinished))
    put_track (sets, uid + 1, 1, "00000000", TIMECODE, 0x14, timecode);
  if (spec->other_tracks)
    put_track (sets, uid + 4, 3, material ? "00000000" : "16010101", SOUND, 0x11,
               material ? "1201=0000000000000000 1101=" UMID (02) " 1102=00000003" : no_source);
  put_track (sets, uid + 7, 2, material ? "00000000" : number, PICTURE, 0x11,
             material ? "1201=0000000000000000 1101=" UMID (02) " 1102=00000002" : no_source);
  put_set (sets->bytes, spec, material ? 0x36 : 0x37,
           "3c0a=" UID () "%02x 4401=%s 4405=" DATE " 4404=" DATE " 4403=%08zx00000010%s %s", uid,
           material ? UMID (01) : UMID (02), sets->references->len / 32, sets->references->str,
           material             ? ""
           : spec->other_tracks ? "4701=" UID (62)
                                : "4701=" UID (60));
}

static void
put_descriptors (const Sets *sets)
{
  const MxfSpec *spec = sets->spec;
  const HsBox data = spec->picture->data_window;
  const HsBox display =
      spec->picture->display_window != NULL ? *spec->picture->display_window : data;
  const int width = display.x_max - display.x_min + 1, height = display.y_max - display.y_min + 1;
  const double aspect = spec->picture->pixel_aspect > 0 ? spec->picture->pixel_aspect : 1;
  const gboolean alpha = spec->picture->channels != NULL && spec->picture->channels[0] == 'A';
  g_autofree char *duration =
      sets->final ? g_strdup_printf ("3002=%016x", spec->n_frames) : g_strdup ("");

  if (spec->other_tracks)
    {
      put_set (sets->bytes, spec, 0x44,
               "3c0a=" UID (62) " 3001=%08x%08x 3004=" MULTIPLE " 3f01=" TWO UID (63) UID (60),
               spec->rate[0], spec->rate[1]);
      put_set (
          sets->bytes, spec, 0x48,
          "3c0a=" UID (
              63) " 3006=00000003 3001=0000bb8000000001 3004=" WAVE
                  " 3d03=0000bb8000000001 3d07=00000001 3d01=00000010 3d0a=0002 3d09=00017700");
    }
  put_set (sets->bytes, spec, 0x29,
           "3c0a=" UID (
               60) " 3006=00000002 3001=%08x%08x %s 3004=%s 320c=00 3203=%08x 3202=%08x 3209=%08x "
                   "3208=%08x 320a=%08x 320b=%08x 320e=%08lx%08x "
                   "320d=00000002000000040000000100000000 3210=060e2b34040101060401010101060000 "
                   "3219=060e2b340401010d0401010103070000 3201=060e2b340401010d0401020203040%d00 "
                   "3401=%s0000000000000000 3405=00 %s",
           spec->rate[0], spec->rate[1], duration, container_label (spec),
           data.x_max - data.x_min + 1, data.y_max - data.y_min + 1, width, height,
           display.x_min - data.x_min, display.y_min - data.y_min, lround (width * aspect), height,
           alpha ? 2 : 1, alpha ? "41fd42fd47fd52fd" : "42fd47fd52fd0000",
           spec->no_constraints_set ? "" : "ffff=" ONE UID (61));
  if (!spec->no_constraints_set)
    put_set (sets->bytes, spec, 0x67, "3c0a=" UID (61));
}

GByteArray *
mxf_metadata (const MxfSpec *spec, gboolean final)
{
  g_autoptr (GString) references = g_string_new (NULL);
  g_autofree char *containers = mxf_container_batch (spec);
  const Sets sets = { g_byte_array_new (), spec, final, references };

  mxf_put_hex (sets.bytes, "060e2b34020501010d01020101050100"
                           "2c"
                           "0000000200000012"
                           "3c0a060e2b34010101010101150200000000"
                           "ffff060e2b34010101090601010406100000");
  put_set (sets.bytes, spec, 0x2f,
           "3c0a=" UID (10) " 3b02=" DATE " 3b05=0103 3b06=" ONE UID (11) " 3b03=" UID (
               12) " 3b09=" MXF_OP1A " 3b0a=%s 3b0b=0000000000000010",
           containers);
  put_set (
      sets.bytes, spec, 0x30,
      "3c0a=" UID (11) " 3c09=" UID (03) " 3c01=0054006500730074 3c02=004200750069006c006400650072 "
                                         "3c04=0031 3c05=" UID (04) " 3c06=" DATE);
  put_set (sets.bytes, spec, 0x18,
           "3c0a=" UID (12) " 1901=" TWO UID (20) UID (40) " 1902=" ONE UID (13));
  put_set (sets.bytes, spec, 0x23, "3c0a=" UID (13) " 2701=" UMID (02) " 3f07=00000001 3f06=%08x",
           spec->index == MXF_INDEX_NONE ? 0 : 129);
  put_package (&sets, TRUE);
  put_package (&sets, FALSE);
  put_descriptors (&sets);
  return sets.bytes;
}
