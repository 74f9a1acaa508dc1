core_sources += files(
  'attribute-pairs.c',
  'clipping.c',
  'difference-scan.c',
  'difference.c',
  'faults.c',
  'linear.c',
  'marks-kernels.c',
  'marks.c',
  'peaking.c',
  'placed-side.c',
  'region.c',
  'rig-eye.c',
  'rig-fit.c',
  'rig-image.c',
  'rig-light.c',
  'rig-refine.c',
  'rig-search.c',
  'rig-text.c',
  'rig.c',
  'scope-chroma.c',
  'scope-paint.c',
  'scope.c',
  'stops.c',
)

# Compiled twice: see arriraw/lanes.h.
if host_machine.cpu_family() == 'x86_64'
  core_twins += static_library('halfstop-marks-avx2', 'marks-kernels.c',
    c_args: strict_c_args + ['-mavx2', '-DHS_LANES_AVX2'],
    include_directories: include_directories('..'),
    dependencies: gio_dep,
  )
endif
