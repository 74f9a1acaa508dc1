core_sources += files(
  'matrix.c',
  'ocio.cpp',
  'space.c',
  'view.c',
)
