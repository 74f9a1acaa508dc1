#include "base/cpu.h"

#if HS_HAVE_AVX2
#include <cpuid.h>
#endif

enum
{
  UNDECIDED = -1
};

static int chosen_level = UNDECIDED;

HsCpuLevel
hs_cpu_supported (void)
{
#if HS_HAVE_AVX2
  unsigned eax, ebx, ecx, edx;
  if (__builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("bmi2")
      && __get_cpuid (1, &eax, &ebx, &ecx, &edx) && (ecx & bit_F16C) != 0)
    return HS_CPU_AVX2;
#endif
  return HS_CPU_C;
}

void
hs_cpu_force (HsCpuLevel level)
{
  g_atomic_int_set (&chosen_level, (int) MIN (level, hs_cpu_supported ()));
}

HsCpuLevel
hs_cpu_level (void)
{
  if (G_UNLIKELY (g_atomic_int_get (&chosen_level) == UNDECIDED))
    hs_cpu_force (g_strcmp0 (g_getenv ("HALFSTOP_CPU"), "c") == 0 ? HS_CPU_C : HS_CPU_AVX2);
  return (HsCpuLevel) g_atomic_int_get (&chosen_level);
}
