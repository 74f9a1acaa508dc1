core_sources += files(
  'document.c',
  'paths.c',
)
