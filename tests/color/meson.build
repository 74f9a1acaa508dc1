color_oracle_dep = declare_dependency(
  link_with: static_library('color-oracle', 'looks.c', 'oracle.cpp', dependencies: support_dep),
)

test_programs += {
  'color-look': {'sources': files('look.c'), 'dependencies': color_oracle_dep},
  'color-space': {'sources': files('space.c'), 'dependencies': color_oracle_dep},
}
