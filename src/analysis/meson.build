core_sources += files(
  'statistics.c',
)
