core_sources += files(
  'dictionary.c',
  'klv.c',
  'labels.c',
)
