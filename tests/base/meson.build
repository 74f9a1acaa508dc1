json_glib_dep = dependency('json-glib-1.0', include_type: 'system')

test_programs += {
  'base-files': {'sources': files('test-files.c')},
  'base-runtime': {'sources': files('test-runtime.c'), 'dependencies': openexr_dep},
  'base-text': {'sources': files('test-text.c'), 'dependencies': json_glib_dep},
}
