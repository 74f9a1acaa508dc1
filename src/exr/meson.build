core_sources += files(
  'chunks.c',
  'decode.c',
  'header.c',
  'layout.c',
  'lines.c',
  'rewrite.c',
)

subdir('codecs')
