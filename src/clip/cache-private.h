#pragma once

#include "base/source.h"
#include "clip/cache.h"

enum
{
  HS_CACHE_LEAST_FRAMES = 2
};

typedef struct
{
  int64_t number;
  char *path;
  HsLoaded *loaded;      /* NULL while it is first read */
  GCancellable *reading; /* set while a thread reads it */
  HsDocument *header;    /* while it is first read */
  gboolean outdated;
  HsStamp stamp; /* from before it was read; zero if the file was not there */
  uint32_t retries;
  int64_t checked_at;
  size_t bytes;  /* an estimate while it is read */
  uint64_t plan; /* the last that wanted it */
} HsCacheEntry;

struct HsCache
{
  GMutex lock;
  GCond wake;
  GSource *news; /* NULL once freed */
  GHashTable *entries;
  GPtrArray *dropped; /* of HsLoaded, to be freed by a thread and outside the lock */
  HsClip *clip;
  HsPrepareFunc prepare;
  char *layer_title;
  uint32_t level;
  HsDevelopment development;
  HsAim aim;
  gboolean aimed;
  size_t limit;
  size_t bytes;
  size_t frame_bytes; /* of the last picture read; 0 before the first */
  uint64_t plan;
  int64_t next_check;
  uint32_t n_busy;
  gboolean has_work;
};

#define HS_CACHE_LOCKED(self)                                                                      \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&(self)->lock)

/* These need the lock. */
HsCacheEntry *hs_cache_find (const HsCache *self, int64_t number);
void hs_cache_announce (HsCache *self);
void hs_cache_wake (HsCache *self);
void hs_cache_drop (HsCache *self, HsCacheEntry *entry);
size_t hs_cache_capacity (const HsCache *self);

/* Marks the entries that are wanted, as far as they fit. Returns the place in @plan of the first
 * that must be read, or -1. */
int32_t hs_cache_mark_wanted (HsCache *self, const GArray *plan);

GPtrArray *hs_cache_dropped_new (void);
void hs_cache_unref (HsCache *self);

/* A thread's whole life. It takes a reference to the cache. */
void *hs_cache_work (void *data);
