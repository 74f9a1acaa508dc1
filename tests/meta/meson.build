test_programs += {
  'meta-parse': {'sources': files('test-parse.c')},
  'meta-values': {'sources': files('test-values.c'), 'dependencies': json_glib_dep},
}
