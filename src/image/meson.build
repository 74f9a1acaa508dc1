core_sources += files(
  'average.c',
  'frame.c',
  'geometry.c',
  'layers.c',
  'mask.c',
  'part.c',
  'picture.c',
  'reduce.c',
  'statistics.c',
)
