#pragma once

#include <glib.h>
#include <stdint.h>

enum
{
  HS_MAX_WORKERS = 32
};

/* @worker is below hs_workers_count(), and no two threads of one run share it: an index for scratch
 * memory. */
typedef void (*HsWorkFunc) (void *data, size_t item, uint32_t worker);

/* One thread a processor, unless HALFSTOP_THREADS or hs_workers_set_count() says otherwise. */
uint32_t hs_workers_count (void);

void hs_workers_set_count (uint32_t count);

/* Gives the calling thread, which must be one's own, a low priority for good. */
void hs_workers_lower_priority (void);

/* While alone, this thread does all the items of its runs itself. */
void hs_workers_set_alone (gboolean alone);

/* Calls @func for items 0 to @count - 1, on this thread and others, and returns when all are done.
 */
void hs_workers_run (size_t count, HsWorkFunc func, void *data);
