#include "jobs/still-format.h"

#include "clip/name.h"

static const struct
{
  const char *title;
  const char *extensions[2];
} formats[HS_N_STILL_FORMATS] = {
  [HS_STILL_PNG] = { "PNG", { ".png", ".png" } },
  [HS_STILL_JPEG] = { "JPEG", { ".jpg", ".jpeg" } },
  [HS_STILL_TIFF] = { "TIFF", { ".tif", ".tiff" } },
};

const char *
hs_still_format_title (HsStillFormat format)
{
  return formats[format].title;
}

const char *
hs_still_format_extension (HsStillFormat format)
{
  return formats[format].extensions[0];
}

gboolean
hs_still_format_of_path (const char *path, HsStillFormat *format)
{
  const char *extension = hs_name_extension (hs_name_of_path (path));

  for (HsStillFormat i = 0; i < HS_N_STILL_FORMATS; i++)
    if (g_ascii_strcasecmp (extension, formats[i].extensions[0]) == 0
        || g_ascii_strcasecmp (extension, formats[i].extensions[1]) == 0)
      {
        *format = i;
        return TRUE;
      }
  return FALSE;
}
