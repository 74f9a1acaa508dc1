core_sources += files(
  'clip.c',
  'document.c',
  'folder.c',
  'group.c',
  'monitor.c',
  'name.c',
  'paths.c',
  'search.c',
  'survey-table.c',
  'survey.c',
  'timing.c',
  'watch.c',
)
