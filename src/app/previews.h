#pragma once

#include "clip/timing.h"
#include "jobs/thumbnail.h"

/* The thumbnail's room in a row. It has twice the pixels each way, for dense screens. */
enum
{
  HS_PREVIEW_WIDTH = 72,
  HS_PREVIEW_HEIGHT = 50
};

/* What the clip list shows of a clip's first frame. Counted and immutable. */
typedef struct
{
  HsThumbnail *thumbnail; /* NULL if the pixels cannot be read */
  char *trouble;          /* why not, or why some are missing, without the file's name; or NULL */
  gboolean has_header;    /* else the rest is zero */
  HsFormat format;
  int64_t width; /* of the display window */
  int64_t height;
  double pixel_aspect;
  HsTiming timing;
  gboolean other_kind;      /* than an ACES container, or what could be taken for one */
  gboolean header_conforms; /* to ST 2065-4, and an MXF file around it to ST 2065-5 */
  gboolean file_is_damaged; /* that MXF file */
} HsPreview;

HsPreview *hs_preview_ref (const HsPreview *self);
void hs_preview_unref (HsPreview *self);

/* Makes the previews that are wanted, one at a time on a thread of low priority, and keeps those
 * most recently wanted. One with trouble is made again when its file changes. */
typedef struct HsPreviews HsPreviews;

/* Runs in the main context when a preview has been made. */
typedef void (*HsPreviewsFunc) (void *data);

HsPreviews *hs_previews_new (uint32_t capacity, HsPreviewsFunc changed, void *data);

/* Does not wait for the thread. `changed` is not called again. */
void hs_previews_free (HsPreviews *self);

/* Takes an array of the paths to work on, the most urgent first, or NULL for none. */
void hs_previews_want (HsPreviews *self, GPtrArray *paths);

/* NULL if it has not been made. */
const HsPreview *hs_previews_find (HsPreviews *self, const char *path);

/* Makes it again when it is wanted. The old one serves until then. */
void hs_previews_forget (HsPreviews *self, const char *path);
