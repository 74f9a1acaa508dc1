#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct
{
  void (*run) (void *data);
  void *data;
  double milliseconds; /* the median */
} Contender;

/* Runs the contenders in turn, so that a busy machine slows all alike. The first round only warms
 * up. */
void timing_race (Contender *contenders, size_t count, size_t rounds);

/* Sorts @values. */
double timing_median (double *values, size_t count);

/* The processor time of all children that have ended. */
double timing_children_seconds (void);
