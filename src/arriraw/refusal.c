#include "arriraw/refusal.h"

#include "arriraw/arriraw.h"

/* The labels and a camera's header are in the header partition. */
#define MXF_SEARCH_SIZE ((size_t) 1 << 20)

#define CONTAINER_LABEL "\x0d\x01\x03\x01\x02\x22"
#define CODING_LABEL "\x04\x01\x02\x01\x02\x01"
#define LABEL_START "\x06\x0e\x2b\x34\x04\x01\x01"

static char *
with_advice (const char *what)
{
  return g_strdup_printf (_ ("%s, which Halfstop cannot decode; export ACES OpenEXR frames from "
                             "ARRI Reference Tool and open those"),
                          what);
}

gboolean
hs_arri_refuse (GError **error, const char *what)
{
  g_autofree char *message = with_advice (what);
  return hs_fail (error, HS_ERROR_UNSUPPORTED, "%s", message);
}

/* Whether a label ends in these eight bytes. The byte before them is a version. */
static gboolean
has_label (const uint8_t *data, size_t size, const char *end)
{
  for (size_t i = 0; i + 16 <= size; i++)
    if (memcmp (data + i, LABEL_START, 7) == 0 && memcmp (data + i + 8, end, 8) == 0)
      return TRUE;
  return FALSE;
}

char *
hs_arri_describe_mxf (const HsSource *source)
{
  static const struct
  {
    const char *label;
    const char *what;
  } essences[] = {
    { CODING_LABEL "\x01\x03", N_ ("this is MXF/ARRIRAW with 13-bit pixels") },
    { CODING_LABEL "\x02\x02",
      N_ ("this is MXF/ARRIRAW with 13-bit pixels in High Density Encoding (HDE)") },
    { CONTAINER_LABEL "\x02\x00", N_ ("this is MXF/ARRIRAW in High Density Encoding (HDE)") },
    { CONTAINER_LABEL "\x01\x00", N_ ("this is MXF/ARRIRAW") },
    { CODING_LABEL "\x01\x01", N_ ("this is MXF/ARRIRAW") },
    { CODING_LABEL "\x01\x02", N_ ("this is MXF/ARRIRAW") },
  };
  const size_t size = hs_source_available (source, 0, MXF_SEARCH_SIZE);
  g_autofree uint8_t *data = g_malloc (size);

  if (!hs_source_read (source, 0, data, size, NULL))
    return NULL;
  for (size_t i = 0; i < G_N_ELEMENTS (essences); i++)
    if (has_label (data, size, essences[i].label))
      return with_advice (_ (essences[i].what));
  /* Cameras embed their header whatever they record. */
  for (size_t i = 0; i < size; i++)
    if (data[i] == 'A' && hs_arriraw_sniff (data + i, size - i))
      return with_advice (_ ("this is an ARRI camera’s MXF/ARRIRAW or ProRes clip"));
  return NULL;
}
