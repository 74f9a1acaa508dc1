/* The first inputs of the targets for values, names, journals and CDL files. */

#include "color/cdl.h"
#include "fuzz/seeds.h"
#include "jobs/journal-folder.h"
#include "meta/catalogue.h"
#include "meta/parse.h"

static void
add_value (const char *name, HsType type, const char *text)
{
  const HsTypeInfo *info = hs_type_info (type);
  g_autoptr (HsAttribute) value =
      text != NULL ? hs_attribute_parse (name, info->name, text, NULL, TRUE, NULL) : NULL;
  GByteArray *seed = g_byte_array_new ();

  hs_append_string (seed, name);
  hs_append_string (seed, info->name);
  hs_append_string (seed, text != NULL ? text : "");
  if (value != NULL)
    g_byte_array_append (seed, value->data, (guint) value->size);
  for (uint32_t i = 0; value == NULL && i < (info->size > 0 ? info->size : 8); i++)
    hs_append_unsigned (seed, 0, 1);
  seed_add_array ("values", seed);
}

static void
make_values (void)
{
  static const char *const spellings[][2] = {
    { "displayWindow", "1920x1080+64-36" },
    { "captureRate", "23.976 fps (24000/1001)" },
    { "multiView", "[\"left\", \"right\"]" },
    { "focus", "５′６″" },
    { "altitude", "1,234.5 m" },
    { "aperture", "T2,8" },
    { "expTime", "1/48 s" },
    { "focus", "5'6\"" },
    { "focus", "inf" },
    { "focalLength", "3.5cm" },
    { "utcOffset", "UTC−01:30" },
    { "captureRate", "23.976" },
    { "timeCode", "01:02:03;04" },
    { "latitude", "48°8'14\" N" },
    { "capDate", "2024-02-29T12:00:00+01:00" },
  };
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (HsType type = HS_TYPE_UNKNOWN + 1; type < HS_N_TYPES; type++)
    add_value ("a", type, hs_type_info (type)->example);
  for (size_t i = 0; i < count; i++)
    add_value (known[i].name, known[i].type, hs_known_example (&known[i], known[i].type));
  for (size_t i = 0; i < G_N_ELEMENTS (spellings); i++)
    add_value (spellings[i][0], hs_catalogue_find (spellings[i][0])->type, spellings[i][1]);
}

static void
make_names (void)
{
  static const char *const folders[] = {
    "1001-1024\na.####.exr\na.1001.exr\na.1002.exr\na.1004.EXR\nb.exr",
    "-5--1\na.%03d.exr\na.-002.exr\na.-01.exr\na.000.exr\na.001.exr\na.1000.exr",
    "7\n#.ari\n9.ari\n10.ari\n010.ari\n.11.ari\nc.mxf",
    "a.mxf/.//12\ns_v%d.1.sxr\ns_v1.1.sxr\ns_v1.2.sxr\ns_v2.1.sxr\ns_v2.2.sxr",
    "0-2305843009213693952\nA#C\nA001C002_1_L.exr\nA001C002_2_L.exr\nA001C003_1_R.exr",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (folders); i++)
    seed_add ("names", folders[i], strlen (folders[i]));
}

/* Both of the forms that journal.c takes. */
static void
make_journals (void)
{
  g_autoptr (GBytes) header = g_bytes_new_static ("a header", 8);
  const HsJournalRecord record = {
    0, (char *) "/card/a.1.exr", 64, 1, 2, 3, header, header, header
  };
  g_autoptr (HsJournal) journal = hs_journal_create ("owner", NULL);
  GByteArray *blocks = g_byte_array_new ();

  g_assert_true (hs_journal_append (journal, &record, NULL) && hs_journal_seal (journal, NULL));
  seed_add_file ("journal", hs_journal_path (hs_journal_info (journal)->id,
                                             hs_journal_state_name (HS_JOURNAL_EDITING)));

  static const char summary[] = "the time\2\0\0\0\0\0\0\0owner\0/card\0/card/a.1.exr";
  static const char frame[] =
      "/card/a.1.exr\0its size\1\0\0\0\0\0\0\0its timesum.\3\0\0\0old\3\0\0\0new\0\0\0";
  for (int i = 0; i < 3; i++)
    {
      const guint size = i == 0 ? sizeof summary : sizeof frame;

      hs_append_unsigned (blocks, size, 2);
      g_byte_array_append (blocks, (const uint8_t *) (i == 0 ? summary : frame), size);
    }
  seed_add_array ("journal", blocks);
}

static void
make_cdl (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16", "UTF-16BE", "UTF-32", "ISO-8859-1" };
  const HsCdl cdl = { { 1.1, 1, 0.9 }, { -0.01, 0, 1e-5 }, { 1, 1.2, 1 }, 0.8 };
  g_autofree char *written = hs_cdl_to_text (&cdl, "Süd & <1>");
  const char *const texts[] = {
    written,
    "<c><ASC_CDL id='a'><ASC_SOP><Slope>1, 1, 2</Slope><Offset>0 0 0</Offset>\r\n"
    "<Power><![CDATA[1 1 1]]></Power></ASC_SOP></ASC_CDL><!-- and -->\r"
    "<x:ColorCorrection id='a'><ASC_SAT><Saturation>&#49;</Saturation></ASC_SAT>"
    "</x:ColorCorrection></c>\x1a",
    "TITLE \"a\"\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 1\nDOMAIN_MIN 0 0 0\n0,5 0 1\n",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    for (size_t j = 0; j < G_N_ELEMENTS (encodings); j++)
      {
        gsize size;
        g_autofree char *text = g_convert (texts[i], -1, encodings[j], "UTF-8", NULL, &size, NULL);

        seed_add ("cdl", text, size);
      }
}

void
seeds_make_texts (void)
{
  make_values ();
  make_names ();
  make_journals ();
  make_cdl ();
}
