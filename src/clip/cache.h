#pragma once

#include "clip/loaded.h"
#include "clip/plan.h"

/* The frames of one clip around the playhead, read ahead by threads of its own. A frame whose file
 * changes, or that was incomplete, is read again. None of these calls waits on a disk. */
typedef struct HsCache HsCache;

enum
{
  HS_CACHE_MAX_FRAMES = 2000
};

/* Runs in the caller's thread-default main context after frames have come or gone. */
typedef void (*HsCacheFunc) (void *data);

/* Runs on a cache thread before a file is opened. */
typedef gboolean (*HsPrepareFunc) (const char *path, GCancellable *cancellable, GError **error);

HsCache *hs_cache_new (HsCacheFunc changed, void *data);

/* Does not wait for the threads. `changed` is not called again. */
void hs_cache_free (HsCache *self);

/* A quarter of the machine's memory. */
size_t hs_cache_default_limit (void);

/* Two frames are held however small the limit. */
void hs_cache_set_limit (HsCache *self, size_t bytes);

/* Another listing of the same sequence keeps the frames. After another sequence, nothing is read
 * until the cache is aimed. @clip and @prepare may be NULL. */
void hs_cache_set_clip (HsCache *self, const HsClip *clip, HsPrepareFunc prepare);

/* Forgets every frame. */
void hs_cache_set_choice (HsCache *self, HsChoice choice);

/* A @seek cancels the reading of frames that are not among the first wanted. */
void hs_cache_aim (HsCache *self, HsAim aim, gboolean seek);

/* A new reference, or NULL. */
HsLoaded *hs_cache_get (HsCache *self, int64_t number);

/* The same for the header of a frame whose pixels are still being read. */
HsDocument *hs_cache_get_header (HsCache *self, int64_t number);

void hs_cache_forget (HsCache *self, int64_t number);
void hs_cache_forget_all (HsCache *self);

/* Appends int64_t numbers, in no order. */
void hs_cache_list (HsCache *self, GArray *whole, GArray *damaged);

/* Whether all that is wanted and fits has been read. */
gboolean hs_cache_is_idle (HsCache *self);
