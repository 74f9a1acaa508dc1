#include "drawing/sheet.h"

#include "base/workers.h"
#include "drawing/sheet-pages.h"
#include "jobs/check.h"

#define AT_A_TIME 4 /* each holds a whole frame while it is made */

typedef struct
{
  const HsReportRow *row;
  HsThumbnail *thumbnail;
  char *caption;
  GCancellable *cancellable;
} Picture;

static HsThumbnail *
thumbnail_of (const Picture *picture, uint32_t index, GError **error)
{
  g_autofree char *path = hs_clip_path (picture->row->clip, index);
  g_autoptr (HsDocument) document = hs_document_open (path, error);

  return document != NULL
             ? hs_thumbnail_new (document, HS_SHEET_THUMBNAIL_WIDTH, HS_SHEET_THUMBNAIL_HEIGHT,
                                 picture->cancellable, error)
             : NULL;
}

static char *
caption_of (const GError *error, const HsClip *clip, uint32_t index)
{
  g_autofree char *path = hs_clip_path (clip, index);
  g_autofree char *cause = hs_thumbnail_cause (error, path);

  return g_strdup_printf (_ ("No picture: %s"), cause);
}

/* The middle of a take tells more than its first frame, which is often the slate, or black. */
static void
make_picture (void *data, size_t item, uint32_t worker)
{
  Picture *picture = (Picture *) data + item;
  const HsReportRow *row = picture->row;
  uint32_t index = row->first_index + row->n_frames / 2;
  g_autoptr (GError) error = NULL;

  picture->thumbnail = thumbnail_of (picture, index, &error);
  if (picture->thumbnail == NULL && index != row->first_index)
    {
      g_clear_error (&error);
      index = row->first_index;
      picture->thumbnail = thumbnail_of (picture, index, &error);
    }
  if (picture->thumbnail == NULL)
    picture->caption = caption_of (error, row->clip, index);
  else if (hs_clip_is_numbered (row->clip))
    picture->caption = g_strdup_printf (
        picture->thumbnail->damage != NULL ? _ ("Frame %jd, which is damaged") : _ ("Frame %jd"),
        (intmax_t) hs_clip_number (row->clip, index));
  else
    picture->caption = g_strdup (picture->thumbnail->damage != NULL ? _ ("Damaged") : "");
}

static gboolean
draw_clips (HsSheetPages *pages, const GPtrArray *rows, HsProgress *progress, GError **error)
{
  gboolean drawn = TRUE;

  hs_progress_begin (progress, _ ("Making thumbnails"), rows->len);
  for (guint first = 0; drawn && first < rows->len; first += AT_A_TIME)
    {
      const guint count = MIN (rows->len - first, AT_A_TIME);
      Picture pictures[AT_A_TIME];

      for (guint i = 0; i < count; i++)
        pictures[i] = (Picture){ rows->pdata[first + i], .cancellable = progress->cancellable };
      hs_workers_run (count, make_picture, pictures);
      drawn = !g_cancellable_set_error_if_cancelled (progress->cancellable, error);
      for (guint i = 0; i < count; i++)
        {
          drawn = drawn
                  && hs_sheet_pages_draw (pages, pictures[i].thumbnail, pictures[i].caption, error);
          hs_thumbnail_free (pictures[i].thumbnail);
          g_free (pictures[i].caption);
          progress->done++;
        }
    }
  return drawn;
}

static GPtrArray *
check_clips (const GPtrArray *rows, gboolean every_frame, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) spans = hs_spans_new ();

  for (guint i = 0; i < rows->len; i++)
    {
      const HsReportRow *row = rows->pdata[i];
      hs_spans_add (spans, row->clip, hs_report_row_first (row),
                    every_frame ? hs_report_row_last (row) : hs_report_row_first (row));
    }
  return hs_check_spans (spans, progress, NULL, error);
}

static char *
folder_of (const HsReportRow *row)
{
  return g_canonicalize_filename (hs_clip_folder (row->clip), NULL);
}

/* Whether @folder is @root or lies in it. Both are canonical. */
static gboolean
is_within (const char *folder, const char *root)
{
  const size_t length = strlen (root);

  return strncmp (folder, root, length) == 0
         && (folder[length] == '\0' || folder[length] == '/' || strcmp (root, "/") == 0);
}

/* The deepest folder that holds all the clips. */
static char *
find_root (const GPtrArray *rows)
{
  char *root = rows->len > 0 ? folder_of (rows->pdata[0]) : g_strdup ("/");

  for (guint i = 1; i < rows->len; i++)
    {
      g_autofree char *folder = folder_of (rows->pdata[i]);

      while (!is_within (folder, root))
        {
          g_autofree char *deeper = root;
          root = g_path_get_dirname (deeper);
        }
    }
  return root;
}

static char *
summary_new (const GPtrArray *rows, const GArray *spans)
{
  const unsigned long long n_frames = hs_spans_count (spans);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%F %R");
  g_autofree char *clips = g_strdup_printf (ngettext ("%u clip", "%u clips", rows->len), rows->len);
  g_autofree char *frames =
      g_strdup_printf (ngettext ("%llu frame", "%llu frames", n_frames), n_frames);

  return g_strdup_printf (_ ("Contact sheet · %s · %s · made %s"), clips, frames, date);
}

/* The survey of headers has told of frames that are cut short. */
static void
tell_damage (const HsReportOptions *options, const HsReportRow *row, const HsClipCheck *check)
{
  g_autoptr (GError) error = NULL;

  if (!hs_clip_check_is_damaged (check) || row->cause != NULL || row->container_damage != NULL)
    return;
  hs_error_set (&error, HS_ERROR_DAMAGED, _ ("%s: the check finds damage"),
                hs_clip_title (row->clip));
  options->trouble (error, TRUE, options->data);
}

gboolean
hs_sheet_stream (const GArray *spans, const HsReportOptions *options, HsReportSink sink, void *data,
                 GPtrArray *notes, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) columns = hs_columns_parse (hs_sheet_columns (), HS_REPORT_PER_CLIP, error);
  g_autoptr (GPtrArray) rows =
      columns != NULL ? hs_report_clips (spans, columns, options, progress, error) : NULL;
  g_autoptr (GPtrArray) checks =
      rows != NULL ? check_clips (rows, options->check_every_frame, progress, error) : NULL;

  if (checks == NULL)
    return FALSE;

  g_autofree char *root = find_root (rows);
  g_autofree char *title = hs_text_from_basename (root);
  g_autofree char *summary = summary_new (rows, spans);
  g_autoptr (HsSheetPages) pages = hs_sheet_pages_new (title, summary, sink, data);

  for (guint i = 0; i < rows->len; i++)
    {
      const HsReportRow *row = rows->pdata[i];
      g_autofree char *folder = folder_of (row);
      const char *rest = folder + strlen (root);

      tell_damage (options, row, checks->pdata[i]);
      hs_sheet_pages_plan (pages, hs_clip_title (row->clip),
                           hs_sheet_lines_new (row, checks->pdata[i], rest + (rest[0] == '/')));
    }
  return draw_clips (pages, rows, progress, error) && hs_sheet_pages_finish (pages, notes, error);
}
