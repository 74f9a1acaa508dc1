core_sources += files(
  'arriraw.c',
  'calibration.c',
  'decode.c',
  'develop.c',
  'fields.c',
  'frame-lines.c',
  'header.c',
  'layout.c',
  'log-c.c',
  'look.c',
  'properties.c',
  'recipe.c',
  'refusal.c',
  'unpack.c',
  'values.c',
  'video.c',
  'views.c',
)

# These are compiled twice: see lanes.h.
lanes_sources = files('demosaic.c', 'mixing.c')
core_sources += lanes_sources
if host_machine.cpu_family() == 'x86_64'
  core_twins += static_library('halfstop-lanes-avx2', lanes_sources,
    c_args: strict_c_args + ['-mavx2', '-DHS_LANES_AVX2'],
    include_directories: include_directories('..'),
    dependencies: gio_dep,
  )
endif
