core_sources += files(
  'document.c',
  'paths.c',
  'survey-table.c',
  'survey.c',
  'timing.c',
)
