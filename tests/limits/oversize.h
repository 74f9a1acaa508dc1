#pragma once

#include "limits/large.h"

typedef struct Limit Limit;

/* One of the limits in docs/architecture.md. */
struct Limit
{
  const char *name;
  const char *refusal; /* part of the message */

  /* Writes an input that is just at the limit, or with an @excess of 1 just past it. */
  char *(*write) (const Limit *self, uint32_t excess);
  LargeSpec most;
  LargeSpec step;
  gboolean only_pixels; /* are refused: the header can still be read */
  gboolean slow;        /* to write: for the benchmark and `-m slow` */
};

/* Ended by a NULL name. */
extern const Limit limits[];

/* Runs halfstop-cli with 2 GiB of memory at most. "$1" in @arguments stands for @path. */
SupportRun *run_capped (const char *arguments, const char *path);

/* The same, for a run that must refuse @path by its name and that of @limit. */
void assert_refused (const Limit *limit, const char *arguments, const char *path);
