/* The program that file managers run, as data/ describes it to them. */

#include "base/replace.h"
#include "base/startup.h"
#include "cli/output.h"
#include "jobs/thumbnail.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

#define MAX_SIZE 4096
#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"

static GBytes *
encode (const HsThumbnail *thumbnail, GError **error)
{
  g_autoptr (GdkPixbuf) picture =
      gdk_pixbuf_new_from_bytes (thumbnail->pixels, GDK_COLORSPACE_RGB, FALSE, 8, thumbnail->width,
                                 thumbnail->height, thumbnail->width * 3);
  char *data = NULL;
  size_t size = 0;

  return gdk_pixbuf_save_to_buffer (picture, &data, &size, "png", error, NULL)
             ? g_bytes_new_take (data, size)
             : NULL;
}

/* File managers may make the output first, or name an old thumbnail. Anything else is a mistake. */
static gboolean
check_replaceable (const HsSource *old, GError **error)
{
  char start[sizeof PNG_SIGNATURE - 1];

  return old == NULL || old->stamp.size == 0
         || (hs_source_read (old, 0, start, sizeof start, NULL)
             && memcmp (start, PNG_SIGNATURE, sizeof start) == 0)
         || hs_fail (error, HS_ERROR_EXISTS, _ ("it exists, and is not a PNG file"));
}

static gboolean
write_png (const HsThumbnail *thumbnail, const char *path, GError **error)
{
  g_autoptr (GBytes) png = encode (thumbnail, error);
  g_autoptr (HsReplacement) file =
      png != NULL ? hs_replacement_begin (path, HS_REPLACE_ANY_FILE, error) : NULL;

  if (file != NULL && check_replaceable (hs_replacement_old (file), error)
      && hs_replacement_write (file, g_bytes_get_data (png, NULL), g_bytes_get_size (png), error)
      && hs_replacement_rename (file, error))
    return TRUE;
  hs_error_name_file (error, path);
  return FALSE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  gint64 size = 0;

  hs_startup ();
  if (argc != 4 || !g_ascii_string_to_signed (argv[3], 10, 1, MAX_SIZE, &size, NULL))
    {
      hs_cli_say (NULL, _ ("the thumbnailer takes a frame, a PNG file and a size from 1 to %d"),
                  MAX_SIZE);
      return HS_EXIT_REFUSED;
    }

  g_autoptr (HsDocument) document = hs_document_open (argv[1], &error);
  g_autoptr (HsThumbnail) thumbnail =
      document != NULL ? hs_thumbnail_new (document, (int32_t) size, (int32_t) size, NULL, &error)
                       : NULL;

  /* Missing pixels would pass for black. */
  if (thumbnail != NULL && thumbnail->damage != NULL)
    {
      hs_cli_say (argv[1], "%s", thumbnail->damage);
      return HS_EXIT_FOUND;
    }
  if (thumbnail == NULL || !write_png (thumbnail, argv[2], &error))
    return (int) hs_cli_refuse (error);
  return HS_EXIT_FINE;
}
