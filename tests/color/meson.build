color_oracle_dep = declare_dependency(
  link_with: static_library('color-oracle', 'oracle.cpp', dependencies: support_dep),
)
