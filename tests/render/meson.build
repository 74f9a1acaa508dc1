stage_dep = declare_dependency(
  link_with: static_library('stage', 'stage.c', dependencies: [support_dep, render_dep]),
  dependencies: [render_dep, planes_dep],
)

test_programs += {
  'render-color': {'sources': files('color.c'), 'dependencies': [stage_dep, color_oracle_dep]},
  'render-false-color': {'sources': files('false-color.c'), 'dependencies': stage_dep},
  'render-look': {'sources': files('look.c'), 'dependencies': [stage_dep, color_oracle_dep]},
  'render-framing': {'sources': files('framing.c'), 'dependencies': render_dep},
  'render-marks': {'sources': files('marks.c'), 'dependencies': stage_dep},
  'render-pixels': {'sources': files('pixels.c'), 'dependencies': stage_dep},
  'render-samples': {'sources': files('samples.c'), 'dependencies': stage_dep},
  'render-stand-in': {'sources': files('stand-in.c'), 'dependencies': [stage_dep, color_oracle_dep]},
  'render-viewport': {'sources': files('viewport.c'), 'dependencies': render_dep},
}

benchmark('draw', executable('bench-draw', 'bench.c', dependencies: [support_dep, stage_dep]), timeout: 300)
