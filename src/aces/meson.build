core_sources += files(
  'directions.c',
  'draft.c',
  'edit.c',
  'editor.c',
  'padding.c',
  'rules.c',
  'save.c',
  'writer.c',
)
