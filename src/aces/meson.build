core_sources += files(
  'digest.c',
  'directions.c',
  'draft.c',
  'edit.c',
  'editor.c',
  'padding.c',
  'rules.c',
  'save.c',
  'writer.c',
)
