compare_dep = declare_dependency(
  link_with: static_library('exr-compare', 'compare.c', 'reference.cpp', dependencies: [support_dep, openexr_dep]),
  dependencies: openexr_dep,
)

test_programs += {
  'exr-read': {'sources': files('read.c', 'oracle.cpp'), 'dependencies': compare_dep},
  'exr-damage': {'sources': files('damage.c')},
  'exr-files': {'sources': files('files.c'), 'dependencies': compare_dep},
  'exr-uncompressed': {'sources': files('uncompressed.c'), 'dependencies': compare_dep},
}

subdir('codecs')
