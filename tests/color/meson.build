color_oracle_dep = declare_dependency(
  link_with: static_library('color-oracle', 'oracle.cpp', dependencies: support_dep),
)

test_programs += {'color-space': {'sources': files('space.c'), 'dependencies': color_oracle_dep}}
