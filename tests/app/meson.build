drag_source = executable('drag-source', 'drag-source.c', dependencies: gtk_dep)

desktop_dep = declare_dependency(
  link_with: static_library('desktop', 'desktop.c', dependencies: [support_dep, dependency('x11')]),
  compile_args: [
    '-DHALFSTOP="@0@"'.format(halfstop.full_path()),
    '-DDRAG_SOURCE="@0@"'.format(drag_source.full_path()),
  ],
  dependencies: dependency('x11'),
)

test_programs += {
  'app-canvas': {
    'sources': files('test-canvas.c'),
    'dependencies': [desktop_dep, stage_dep, color_oracle_dep],
    'depends': halfstop,
  },
  'app-clip-list': {'sources': [files('test-clip-list.c'), ui_resources], 'dependencies': [app_dep, desktop_dep]},
  'app-session': {'sources': files('test-session.c'), 'dependencies': app_dep},
  'app-window': {
    'sources': files('test-window.c'),
    'dependencies': [desktop_dep, color_oracle_dep],
    'depends': [halfstop, drag_source],
  },
}
