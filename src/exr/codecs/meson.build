core_sources += files(
  'bytes.c',
  'codec.c',
  'scratch.c',
)
