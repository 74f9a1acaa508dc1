core_sources += files(
  'codec.c',
  'scratch.c',
)
