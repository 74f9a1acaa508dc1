test_programs += {
  'arriraw-header': {'sources': files('test-header.c', 'ari-builder.c')},
  'arriraw-pixels': {'sources': files('test-pixels.c', 'ari-builder.c')},
  'arriraw-colour': {'sources': files('test-colour.c', 'ari-builder.c')},
  'arriraw-views': {'sources': files('test-views.c', 'ari-builder.c')},
}

benchmark('arriraw',
  executable('bench-arriraw', 'bench-develop.c', 'ari-builder.c', dependencies: support_dep),
  protocol: 'tap',
  timeout: 300,
)

benchmark('demosaic',
  executable('bench-demosaic', 'bench-demosaic.c', 'ari-builder.c', dependencies: support_dep),
  protocol: 'tap',
  timeout: 300,
)
