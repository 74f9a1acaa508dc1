core_sources += files(
  'b44.c',
  'bytes.c',
  'codec.c',
  'pxr24.c',
  'rle.c',
  'scratch.c',
  'zip.c',
)
