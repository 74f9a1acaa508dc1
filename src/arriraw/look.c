#include "arriraw/look.h"

#include "base/text.h"

enum
{
  NAME = 0x0cc,
  NAME_SIZE = 32,
  CURVE_TYPE = 0x0ec,
  SATURATION = 0x0fc,
  SLOPE = 0x100,
  OFFSET = 0x10c,
  POWER = 0x118,
  PRINTER_LIGHTS = 0x124,
  MODE = 0x130,
};

enum
{
  CURVE_1D = 1,
  CURVE_3D = 2,
};

/* Far beyond any grade: it only tells numbers from damage. */
#define MAX_TERM 1000.0

const HsArriLook hs_arri_no_look = { .slope = { 1, 1, 1 }, .power = { 1, 1, 1 }, .saturation = 1 };

static gboolean
is_named_none (const HsArriHeader *header)
{
  g_autofree char *name = hs_arri_header_dup_text (header, NAME, NAME_SIZE);
  return strcmp (name, "None") == 0;
}

/* Leaves unset values as they are. FALSE if one is neither unset nor within its range. */
static gboolean
read_terms (const HsArriHeader *header, uint32_t offset, double *terms, uint32_t count,
            double least, double most)
{
  gboolean allowed = TRUE;

  for (uint32_t i = 0; i < count; i++, offset += sizeof (float))
    {
      HsReader reader = hs_arri_header_at (header, offset);
      const double term = hs_reader_f32 (&reader);

      if (term >= least && term <= most)
        terms[i] = term;
      else if (!hs_arri_header_is_unset (header, offset, sizeof (float)))
        allowed = FALSE;
    }
  return allowed;
}

/* FALSE if something had to be left out. */
static gboolean
read_look (const HsArriHeader *header, HsArriLook *look)
{
  const uint32_t mode =
      hs_arri_header_covers (header, MODE, 4) ? hs_arri_header_u32 (header, MODE) : HS_ARRI_UNSET;
  gboolean whole = TRUE;

  *look = hs_arri_no_look;
  if (is_named_none (header) || mode == HS_ARRI_LOOK_OFF || mode == HS_ARRI_UNSET)
    return TRUE;
  if (mode > HS_ARRI_LOOK_ON_LOG_C)
    return FALSE;
  look->mode = (HsArriLookMode) mode;
  whole &= read_terms (header, PRINTER_LIGHTS, look->printer_lights, 3, -MAX_TERM, MAX_TERM);
  whole &= read_terms (header, SLOPE, look->slope, 3, 0, MAX_TERM);
  whole &= read_terms (header, OFFSET, look->offset, 3, -MAX_TERM, MAX_TERM);
  whole &= read_terms (header, POWER, look->power, 3, 1 / MAX_TERM, MAX_TERM);
  whole &= read_terms (header, SATURATION, &look->saturation, 1, 0,
                       mode == HS_ARRI_LOOK_MATRIX_SATURATION ? 2 : MAX_TERM);
  return whole;
}

HsArriLook
hs_arri_look_from_header (const HsArriHeader *header)
{
  HsArriLook look;

  read_look (header, &look);
  return look;
}

char *
hs_arri_look_describe (const HsArriHeader *header)
{
  static const char *const modes[] = {
    N_ ("It applies no printer lights, saturation or CDL."),
    N_ ("Its printer lights apply to Log C, its saturation to the display matrix, and its CDL to "
        "the display’s values."),
    N_ ("Its printer lights apply to Log C, and its CDL and ASC saturation to the display’s "
        "values."),
    N_ ("Its printer lights, CDL and saturation apply to Log C."),
  };
  g_autofree char *stored = hs_arri_header_dup_text (header, NAME, NAME_SIZE);
  g_autofree char *name = hs_text_printable (stored);
  const uint32_t curve = hs_arri_header_u32 (header, CURVE_TYPE);
  HsArriLook look;
  const gboolean whole = read_look (header, &look);

  if (is_named_none (header))
    return g_strdup (_ ("The look is “None”, so its values in the header count for nothing."));

  GString *text = g_string_new (NULL);
  if (name[0] != '\0')
    g_string_append_printf (text, _ ("The look is “%s”."), name);
  else
    g_string_append (text, _ ("The look has no name."));
  g_string_append_printf (text, " %s", _ (modes[look.mode]));
  if (!whole)
    g_string_append_printf (text, " %s", _ ("Values that RDD 30 does not allow are left out."));
  if (curve == CURVE_1D || curve == CURVE_3D)
    g_string_append_printf (text, " %s",
                            curve == CURVE_1D
                                ? _ ("Its own tone curve is left out: the format is not published.")
                                : _ ("Its 3D LUT is left out: the format is not published."));
  return g_string_free (text, FALSE);
}
