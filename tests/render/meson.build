stage_dep = declare_dependency(
  link_with: static_library('stage', 'stage.c', dependencies: [support_dep, render_dep]),
  dependencies: [render_dep, planes_dep],
)

test_programs += {
  'render-color': {'sources': files('color.c'), 'dependencies': [stage_dep, color_oracle_dep]},
}
