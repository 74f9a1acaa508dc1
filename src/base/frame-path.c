#include "base/frame-path.h"

#include <string.h>

#define MARK "/.//"
#define MARK_LENGTH (sizeof MARK - 1)

char *
hs_frame_path_new (const char *file, uint32_t frame)
{
  return g_strdup_printf ("%s" MARK "%u", file, frame);
}

size_t
hs_frame_path_parse (const char *path, uint32_t *frame)
{
  const char *slash = strrchr (path, '/');
  const size_t lead = slash != NULL ? (size_t) (slash + 1 - path) : 0;
  guint64 number;

  if (lead <= MARK_LENGTH || memcmp (path + lead - MARK_LENGTH, MARK, MARK_LENGTH) != 0
      || !g_ascii_string_to_unsigned (path + lead, 10, 0, UINT32_MAX, &number, NULL))
    return 0;
  if (frame != NULL)
    *frame = (uint32_t) number;
  return lead - MARK_LENGTH;
}

char *
hs_frame_path_file (const char *path)
{
  const size_t length = hs_frame_path_parse (path, NULL);
  return length > 0 ? g_strndup (path, length) : g_strdup (path);
}

gboolean
hs_frame_path_stat (const char *path, struct stat *status)
{
  g_autofree char *file = hs_frame_path_file (path);
  return stat (file, status) == 0;
}
