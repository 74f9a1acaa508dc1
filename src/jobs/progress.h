#pragma once

#include <gio/gio.h>
#include <stdatomic.h>
#include <stdint.h>

/* How far a job has come. Its threads write it, and another may read it at any time. */
typedef struct
{
  GCancellable *cancellable;    /* may be NULL */
  _Atomic (const char *) stage; /* translated and static, or NULL */
  _Atomic uint64_t done;
  _Atomic uint64_t total;
} HsProgress;

static inline void
hs_progress_begin (HsProgress *self, const char *stage, uint64_t total)
{
  self->done = 0;
  self->total = total;
  self->stage = stage;
}
