core_sources += files(
  'cdl-read.c',
  'cdl.c',
  'look-files.cpp',
  'look-flags.c',
  'look-text.c',
  'look.cpp',
  'lut-space.cpp',
  'matrix.c',
  'ocio-shader.cpp',
  'ocio.cpp',
  'space.c',
  'view.c',
)
