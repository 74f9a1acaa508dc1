planes_dep = declare_dependency(
  link_with: static_library('planes', 'planes.c', dependencies: support_dep),
)

test_programs += {
  'image-layers': {'sources': files('layers.c')},
  'image-picture': {'sources': files('picture.c'), 'dependencies': planes_dep},
  'image-statistics': {'sources': files('statistics.c')},
}
