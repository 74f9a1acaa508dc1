#include "jobs/footage.h"

#include "arriraw/arriraw.h"
#include "clip/name.h"
#include "clip/reel.h"
#include "exr/header.h"

static HsFootage
by_content (const char *path)
{
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  uint8_t start[8];

  if (source == NULL || !hs_source_read (source, 0, start, sizeof start, NULL))
    return HS_FOOTAGE_NONE;

  HsReader reader = hs_reader_new (start, sizeof start);
  if (hs_reader_u32 (&reader) == HS_EXR_MAGIC)
    return HS_FOOTAGE_OPENEXR;
  if (hs_arriraw_sniff (start, sizeof start))
    return HS_FOOTAGE_ARRIRAW;
  /* DPX in either byte order, QuickTime or MP4, and R3D. */
  if (memcmp (start, "SDPX", 4) == 0 || memcmp (start, "XPDS", 4) == 0
      || memcmp (start + 4, "ftyp", 4) == 0 || memcmp (start + 4, "RED2", 4) == 0)
    return HS_FOOTAGE_FOREIGN;
  return hs_reel_sniff (source) ? HS_FOOTAGE_MXF : HS_FOOTAGE_NONE;
}

static HsFootage
by_name (const char *path)
{
  static const struct
  {
    const char *extension;
    HsFootage footage;
  } known[] = {
    { ".exr", HS_FOOTAGE_OPENEXR }, { ".sxr", HS_FOOTAGE_OPENEXR },  { ".ari", HS_FOOTAGE_ARRIRAW },
    { ".arx", HS_FOOTAGE_ARRIRAW }, { ".mxf", HS_FOOTAGE_MXF },      { ".dpx", HS_FOOTAGE_FOREIGN },
    { ".dng", HS_FOOTAGE_FOREIGN }, { ".mov", HS_FOOTAGE_FOREIGN },  { ".mp4", HS_FOOTAGE_FOREIGN },
    { ".r3d", HS_FOOTAGE_FOREIGN }, { ".braw", HS_FOOTAGE_FOREIGN },
  };
  const char *extension = hs_name_extension (hs_name_of_path (path));

  for (size_t i = 0; i < G_N_ELEMENTS (known); i++)
    if (g_ascii_strcasecmp (extension, known[i].extension) == 0)
      return known[i].footage;
  return HS_FOOTAGE_NONE;
}

HsFootage
hs_footage_at (const char *path)
{
  const HsFootage content = by_content (path);

  return content != HS_FOOTAGE_NONE ? content : by_name (path);
}
