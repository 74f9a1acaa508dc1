core_sources += files(
  'linear.c',
  'rig-eye.c',
  'rig-fit.c',
  'rig-image.c',
  'rig-light.c',
  'rig-refine.c',
  'rig-search.c',
  'rig-text.c',
  'rig.c',
  'statistics.c',
)
