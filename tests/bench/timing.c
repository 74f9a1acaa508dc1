#include "bench/timing.h"

#include <sys/resource.h>

#include <stdlib.h>

static int
compare (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
timing_median (double *values, size_t count)
{
  qsort (values, count, sizeof *values, compare);
  return values[count / 2];
}

void
timing_race (Contender *contenders, size_t count, size_t rounds)
{
  g_autofree double *times = g_new (double, count *rounds);

  for (size_t i = 0; i < count; i++)
    contenders[i].run (contenders[i].data);
  for (size_t round = 0; round < rounds; round++)
    for (size_t i = 0; i < count; i++)
      {
        const int64_t start = g_get_monotonic_time ();
        contenders[i].run (contenders[i].data);
        times[i * rounds + round] = (double) (g_get_monotonic_time () - start) / 1000;
      }
  for (size_t i = 0; i < count; i++)
    contenders[i].milliseconds = timing_median (times + i * rounds, rounds);
}

double
timing_children_seconds (void)
{
  struct rusage usage;

  getrusage (RUSAGE_CHILDREN, &usage);
  return (double) (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec)
         + (double) (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}
