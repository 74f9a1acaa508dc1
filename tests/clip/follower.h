#pragma once

#include "clip/search.h"
#include "clip/watch.h"

/* What the reports have said. They come from a watch, or from a search that gets no events, as on a
 * network mount. */
typedef struct
{
  HsWatch *watch;
  HsSearch *search;
  GPtrArray *clips;
  char *listed;
  char *start;
  char *newest;
  char *trouble;
  GHashTable *rewritten;
  GPtrArray *history; /* each report's clips, described */
  gboolean searching;
} Follower;

/* Returns when the search is over. With @polled, which is any pointer, there are no events. */
Follower *follow_paths (const void *polled, const GPtrArray *arguments);

/* The same, for arguments with spaces between. */
Follower *follow (const void *polled, const char *text);

void follower_free (Follower *self);

void take_a_turn (Follower *self);
void check_patience (const Follower *self, int64_t since, const char *where);

#define await(self, condition)                                                                     \
  for (const int64_t since_ = g_get_monotonic_time (); !(condition); take_a_turn (self))           \
  check_patience (self, since_, G_STRLOC)

#define await_clips(self, expected) await (self, g_strcmp0 ((self)->listed, expected) == 0)
#define await_rewritten(self, path) await (self, g_hash_table_contains ((self)->rewritten, path))

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Follower, follower_free)
