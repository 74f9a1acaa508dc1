#include "meta/types.h"

#include "base/half.h"
#include "base/limits.h"

static const char *const box_fields[] = { "xMin", "yMin", "xMax", "yMax" };
static const char *const vector_fields[] = { "x", "y", "z" };
static const char *const chromaticity_fields[] = { "red.x",  "red.y",  "green.x", "green.y",
                                                   "blue.x", "blue.y", "white.x", "white.y" };
static const char *const keycode_fields[] = { "filmMfcCode",  "filmType",   "prefix",
                                              "count",        "perfOffset", "perfsPerFrame",
                                              "perfsPerCount" };

static const char *const compressions[] = { "none",     "RLE",     "ZIPS", "ZIP",  "PIZ",
                                            "PXR24",    "B44",     "B44A", "DWAA", "DWAB",
                                            "HTJ2K256", "HTJ2K32", NULL };
static const char *const line_orders[] = { "increasing y", "decreasing y", "random y", NULL };
static const char *const envmaps[] = { "latlong", "cube", NULL };
static const char *const deep_states[] = { "messy", "sorted", "non-overlapping", "tidy", NULL };

#define IDENTITY_33 "1 0 0  0 1 0  0 0 1"
#define IDENTITY_44 "1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1"

/* ST 2065-4, clause 7, and OpenEXR 3.4. */
static const HsTypeInfo types[HS_N_TYPES] = {
  [HS_TYPE_UNKNOWN] = { "", .example = "0a 1b 2c" },
  [HS_TYPE_BOX2F] = { "box2f", HS_SCALAR_FLOAT, 16, box_fields, .example = "0 0 1.5 1" },
  [HS_TYPE_BOX2I] = { "box2i", HS_SCALAR_I32, 16, box_fields, .example = "0 0 2047 1079" },
  [HS_TYPE_BYTES] = { "bytes", .example = "0a 1b 2c" },
  [HS_TYPE_CHLIST] = { "chlist" },
  [HS_TYPE_CHROMATICITIES] = { "chromaticities", HS_SCALAR_FLOAT, 32, chromaticity_fields,
                               .example = "0.64 0.33  0.3 0.6  0.15 0.06  0.3127 0.329" },
  [HS_TYPE_COMPRESSION] = { "compression", .size = 1, .choices = compressions, .example = "none" },
  [HS_TYPE_DEEP_IMAGE_STATE] = { "deepImageState", .size = 1, .choices = deep_states,
                                 .example = "tidy" },
  [HS_TYPE_DOUBLE] = { "double", HS_SCALAR_DOUBLE, 8, .example = "2.8" },
  [HS_TYPE_ENVMAP] = { "envmap", .size = 1, .choices = envmaps, .example = "latlong" },
  [HS_TYPE_FLOAT] = { "float", HS_SCALAR_FLOAT, 4, .example = "2.8" },
  [HS_TYPE_FLOAT_VECTOR] = { "floatvector", HS_SCALAR_FLOAT, .example = "1 2.5 4" },
  [HS_TYPE_HALF] = { "half", HS_SCALAR_HALF, 2, .example = "2.5" },
  [HS_TYPE_ID_MANIFEST] = { "idmanifest" },
  [HS_TYPE_INT] = { "int", HS_SCALAR_I32, 4, .example = "42" },
  [HS_TYPE_KEYCODE] = { "keycode", HS_SCALAR_I32, 28, keycode_fields, .other_spelling = "keyCode",
                        .example = "2 19 123456 7890 1 4 64" },
  [HS_TYPE_LINE_ORDER] = { "lineOrder", .size = 1, .choices = line_orders,
                           .example = "increasing y" },
  [HS_TYPE_M33D] = { "m33d", HS_SCALAR_DOUBLE, 72, .columns = 3, .example = IDENTITY_33 },
  [HS_TYPE_M33F] = { "m33f", HS_SCALAR_FLOAT, 36, .columns = 3, .example = IDENTITY_33 },
  [HS_TYPE_M44D] = { "m44d", HS_SCALAR_DOUBLE, 128, .columns = 4, .example = IDENTITY_44 },
  [HS_TYPE_M44F] = { "m44f", HS_SCALAR_FLOAT, 64, .columns = 4, .example = IDENTITY_44 },
  [HS_TYPE_PREVIEW] = { "preview" },
  [HS_TYPE_RATIONAL] = { "rational", .size = 8, .example = "24000/1001" },
  [HS_TYPE_SHORT] = { "short", HS_SCALAR_I16, 2, .example = "42" },
  [HS_TYPE_STRING] = { "string", .example = "" },
  [HS_TYPE_STRING_VECTOR] = { "stringvector", .other_spelling = "stringVector",
                              .example = "right, left" },
  [HS_TYPE_TILEDESC] = { "tiledesc", .size = 9 },
  [HS_TYPE_TIMECODE] = { "timecode", .size = 8, .example = "01:02:03:04" },
  [HS_TYPE_UNSIGNED_CHAR] = { "unsignedChar", HS_SCALAR_U8, 1, .example = "42" },
  [HS_TYPE_UNSIGNED_INT] = { "unsignedInt", HS_SCALAR_U32, 4, .example = "42" },
  [HS_TYPE_UNSIGNED_LONG] = { "unsignedLong", HS_SCALAR_U64, 8, .example = "42" },
  [HS_TYPE_UNSIGNED_SHORT] = { "unsignedShort", HS_SCALAR_U16, 2, .example = "42" },
  [HS_TYPE_V2D] = { "v2d", HS_SCALAR_DOUBLE, 16, vector_fields, .example = "0.5 1" },
  [HS_TYPE_V2F] = { "v2f", HS_SCALAR_FLOAT, 8, vector_fields, .example = "0.5 1" },
  [HS_TYPE_V2I] = { "v2i", HS_SCALAR_I32, 8, vector_fields, .example = "1 2" },
  [HS_TYPE_V3D] = { "v3d", HS_SCALAR_DOUBLE, 24, vector_fields, .example = "0 1.5 2" },
  [HS_TYPE_V3F] = { "v3f", HS_SCALAR_FLOAT, 12, vector_fields, .example = "0 1.5 2" },
  [HS_TYPE_V3I] = { "v3i", HS_SCALAR_I32, 12, vector_fields, .example = "1 2 3" },
};

const HsTypeInfo *
hs_type_info (HsType type)
{
  return &types[type];
}

HsType
hs_type_from_name (const char *name)
{
  for (HsType type = HS_TYPE_UNKNOWN + 1; type < HS_N_TYPES; type++)
    if ((name[0] == types[type].name[0] && strcmp (name, types[type].name) == 0)
        || (types[type].other_spelling != NULL && strcmp (name, types[type].other_spelling) == 0))
      return type;
  return HS_TYPE_UNKNOWN;
}

const char *
hs_type_choice (HsType type, uint32_t value)
{
  const char *const *choice = types[type].choices;

  for (; *choice != NULL && value > 0; value--)
    choice++;
  return *choice;
}

gboolean
hs_chlist_next (HsReader *reader, HsChannelEntry *entry)
{
  entry->name = hs_reader_string (reader, HS_MAX_NAME);
  if (entry->name == NULL)
    reader->overrun = TRUE;
  if (entry->name == NULL || entry->name[0] == '\0')
    return FALSE;
  entry->pixel_type = hs_reader_i32 (reader);
  entry->perceptually_linear = hs_reader_u32 (reader);
  entry->x_sampling = hs_reader_i32 (reader);
  entry->y_sampling = hs_reader_i32 (reader);
  return !reader->overrun;
}

const uint8_t *
hs_string_vector_next (HsReader *reader, size_t *size)
{
  if (hs_reader_remaining (reader) == 0)
    return NULL;
  *size = hs_reader_u32 (reader);
  return hs_reader_bytes (reader, *size);
}

gboolean
hs_type_accepts (HsType type, const uint8_t *data, size_t size)
{
  HsReader reader = hs_reader_new (data, size);
  HsChannelEntry channel;
  size_t length;

  switch (type)
    {
    case HS_TYPE_FLOAT_VECTOR:
      return size % sizeof (float) == 0;
    case HS_TYPE_CHLIST:
      while (hs_chlist_next (&reader, &channel))
        ;
      return !reader.overrun && hs_reader_remaining (&reader) == 0;
    case HS_TYPE_STRING_VECTOR:
      while (hs_string_vector_next (&reader, &length) != NULL)
        ;
      return !reader.overrun;
    case HS_TYPE_BYTES:
      return hs_reader_bytes (&reader, hs_reader_u32 (&reader)) != NULL;
    case HS_TYPE_PREVIEW:
      {
        const uint64_t width = hs_reader_u32 (&reader);
        const uint64_t height = hs_reader_u32 (&reader);
        return !reader.overrun && size % 4 == 0
               && width * height == hs_reader_remaining (&reader) / 4;
      }
    default:
      return types[type].size == 0 || types[type].size == size;
    }
}

size_t
hs_scalar_size (HsScalar scalar)
{
  static const uint8_t sizes[] = {
    [HS_SCALAR_NONE] = 1,  [HS_SCALAR_U8] = 1,     [HS_SCALAR_I16] = 2, [HS_SCALAR_U16] = 2,
    [HS_SCALAR_I32] = 4,   [HS_SCALAR_U32] = 4,    [HS_SCALAR_U64] = 8, [HS_SCALAR_HALF] = 2,
    [HS_SCALAR_FLOAT] = 4, [HS_SCALAR_DOUBLE] = 8,
  };
  return sizes[scalar];
}

double
hs_scalar_read (HsScalar scalar, HsReader *reader)
{
  switch (scalar)
    {
    case HS_SCALAR_I16:
      return (int16_t) hs_reader_u16 (reader);
    case HS_SCALAR_I32:
      return hs_reader_i32 (reader);
    case HS_SCALAR_HALF:
      return hs_half_to_float (hs_reader_u16 (reader));
    case HS_SCALAR_FLOAT:
      return hs_reader_f32 (reader);
    case HS_SCALAR_DOUBLE:
      return hs_reader_f64 (reader);
    default:
      return (double) hs_reader_unsigned (reader, hs_scalar_size (scalar));
    }
}

HsNumberText
hs_scalar_read_text (HsScalar scalar, HsReader *reader)
{
  HsNumberText number;

  switch (scalar)
    {
    case HS_SCALAR_HALF:
      return hs_number_half (hs_reader_u16 (reader));
    case HS_SCALAR_FLOAT:
      return hs_number_float (hs_reader_f32 (reader));
    case HS_SCALAR_U64:
      g_snprintf (number.text, sizeof number.text, "%" G_GUINT64_FORMAT, hs_reader_u64 (reader));
      return number;
    default:
      return hs_number_double (hs_scalar_read (scalar, reader));
    }
}
