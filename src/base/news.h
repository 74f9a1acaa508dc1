#pragma once

#include <glib.h>

/* A source in the thread-default main context that calls @func once after any thread has called
 * g_source_set_ready_time (source, 0), however often. Without @func it only wakes the
 * context. Destroy and unref it. */
GSource *hs_news_new (void (*func) (void *data), void *data);
