#pragma once

#include "clip/clip.h"

/* Finds the clips that files, folders and patterns stand for, and follows them as frames land and
 * go. All reading is on a thread of its own. */
typedef struct HsWatch HsWatch;

/* Lent for the length of the call. */
typedef struct
{
  /* Of HsClip, in the order of the arguments and then of their paths. A clip whose frames are as
   * they were is the same object as in the last report. It may be empty. */
  GPtrArray *clips;

  /* With the first report that has clips: the frame that the first argument asks for. Else NULL. */
  const char *start;

  /* The last frame of the clip that has most recently grown or appeared; NULL if none has since the
   * last report. Frames that were there at the start are not new. */
  const char *newest;

  /* The paths of listed frames that have been written or replaced since the last report. */
  GPtrArray *rewritten;

  /* Why something that was asked for cannot be read, as when its card is pulled, or has no frames;
   * else NULL. The clips of a pulled card stay listed as they were. */
  const GError *trouble;

  gboolean searching; /* subfolders are still being listed */
} HsWatchReport;

typedef void (*HsWatchFunc) (const HsWatchReport *report, void *data);

/* A file stands for its sequence, a pattern for what it matches, and a folder for every clip in it
 * and its subfolders. A file that does not exist is listed alone, so that opening it gives the
 * cause. @func runs in the caller's thread-default main context, whenever there is news. */
HsWatch *hs_watch_new (const GPtrArray *arguments, HsWatchFunc func, void *data);

/* Lists everything again now, and reports even if nothing has changed. */
void hs_watch_refresh (HsWatch *self);

/* Does not wait for the thread. @func is not called again. */
void hs_watch_free (HsWatch *self);
