test_programs += {
  'exr-read': {'sources': files('read.c', 'oracle.cpp'), 'dependencies': openexr_dep},
  'exr-damage': {'sources': files('damage.c')},
}
