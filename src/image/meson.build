core_sources += files(
  'frame.c',
  'geometry.c',
  'layers.c',
  'mask.c',
  'part.c',
  'picture.c',
  'reduce.c',
  'statistics.c',
)
