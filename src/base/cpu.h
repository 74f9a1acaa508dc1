#pragma once

#include <glib.h>

#if defined(__x86_64__)
#define HS_HAVE_AVX2 1
#define HS_TARGET_AVX2 __attribute__ ((target ("avx2,f16c,bmi,bmi2")))
#else
#define HS_HAVE_AVX2 0
#endif

typedef enum
{
  HS_CPU_C,
  HS_CPU_AVX2, /* with F16C and BMI2 */
} HsCpuLevel;

/* The best level that this processor runs. */
HsCpuLevel hs_cpu_supported (void);

/* The level that kernels use: the supported one, unless HALFSTOP_CPU=c or hs_cpu_force() lowers it.
 */
HsCpuLevel hs_cpu_level (void);

void hs_cpu_force (HsCpuLevel level);

/* Picks between the twins of a kernel. */
#if HS_HAVE_AVX2
#define HS_CPU_PICK(plain, avx2) (hs_cpu_level () >= HS_CPU_AVX2 ? (avx2) : (plain))
#else
#define HS_CPU_PICK(plain, avx2) (plain)
#endif
