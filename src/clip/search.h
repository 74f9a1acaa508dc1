#pragma once

#include "clip/clip.h"

/* The work of an HsWatch, for one thread: the folders that its arguments lead to, and what is new
 * in them. */
typedef struct HsSearch HsSearch;

enum
{
  HS_MAX_SEARCH_DEPTH = 16,
  HS_MAX_SEARCH_FOLDERS = 10000,
};

/* An HsWatchReport that owns its members. */
typedef struct
{
  GPtrArray *clips;
  char *start;
  char *newest;
  GPtrArray *rewritten;
  GError *trouble;
  gboolean searching;
} HsNews;

void hs_news_free (HsNews *self);

/* With @monitored, events arrive as the thread-default main context runs. */
HsSearch *hs_search_new (const GPtrArray *arguments, gboolean monitored);
void hs_search_free (HsSearch *self);

/* Whether events await hs_search_step(). */
gboolean hs_search_has_events (const HsSearch *self);

/* Whether folders are still to be listed by hs_search_step(). */
gboolean hs_search_is_searching (const HsSearch *self);

/* Looks for changes that no event has told of, for a short time. Successive calls take turns. */
void hs_search_poll (HsSearch *self);

/* Has the next steps list everything again, and give news in any case. */
void hs_search_refresh (HsSearch *self);

/* Takes in events and lists new folders, for a short time. NULL if there is no news. */
HsNews *hs_search_step (HsSearch *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsNews, hs_news_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsSearch, hs_search_free)
