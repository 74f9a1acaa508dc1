drag_source = executable('drag-source', 'drag-source.c', dependencies: gtk_dep)

x11_deps = [dependency('x11'), dependency('xtst')]
desktop_dep = declare_dependency(
  link_with: static_library('desktop', 'desktop.c', dependencies: [support_dep, x11_deps]),
  compile_args: [
    '-DHALFSTOP="@0@"'.format(halfstop.full_path()),
    '-DDRAG_SOURCE="@0@"'.format(drag_source.full_path()),
  ],
  dependencies: x11_deps,
)

disk_guard_link_args = []
foreach call : ['open64', 'stat64', 'lstat64', 'opendir', 'pread64', 'access', 'g_file_test']
  disk_guard_link_args += '-Wl,--wrap=' + call
endforeach
disk_guard_dep = declare_dependency(sources: files('disk-guard.c'), link_args: disk_guard_link_args)

test_programs += {
  'app-access': {
    'sources': files('test-access.c', 'screen-reader.c', '../arriraw/ari-builder.c'),
    'dependencies': desktop_dep,
    'depends': halfstop,
  },
  'app-batch': {'sources': files('test-batch.c', '../jobs/batch-clip.c'), 'dependencies': desktop_dep, 'depends': halfstop},
  'app-batch-dialog': {
    'sources': [files('test-batch-dialog.c'), faulty_sources, ui_resources],
    'dependencies': [app_dep, desktop_dep],
  },
  'app-canvas': {
    'sources': files('test-canvas.c'),
    'dependencies': [desktop_dep, stage_dep, color_oracle_dep],
    'depends': halfstop,
  },
  'app-check': {'sources': [files('test-check.c'), faulty_sources], 'dependencies': [app_dep, disk_guard_dep]},
  'app-clip-list': {'sources': [files('test-clip-list.c'), ui_resources], 'dependencies': [app_dep, desktop_dep]},
  'app-columns': {
    'sources': [files('test-columns.c'), ui_resources],
    'dependencies': [app_dep, desktop_dep, declare_dependency(compile_args: '-DSCHEMAS="@0@"'.format(meson.project_build_root() / 'data'))],
    'depends': compiled_schemas,
  },
  'app-crowd': {'sources': files('test-crowd.c'), 'dependencies': app_dep},
  'app-exposure': {'sources': files('test-exposure.c'), 'dependencies': desktop_dep, 'depends': halfstop},
  'app-framing': {'sources': files('test-framing.c'), 'dependencies': desktop_dep, 'depends': halfstop},
  'app-pins': {'sources': files('test-pins.c'), 'dependencies': app_dep},
  'app-pairs': {'sources': files('test-pairs.c', '../arriraw/ari-builder.c'), 'dependencies': [app_dep, disk_guard_dep]},
  'app-marks': {'sources': files('test-marks.c'), 'dependencies': [app_dep, desktop_dep], 'depends': halfstop},
  'app-look': {
    'sources': files('test-look.c'),
    'dependencies': [app_dep, color_oracle_dep, disk_guard_dep, declare_dependency(compile_args: '-DSCHEMAS="@0@"'.format(meson.project_build_root() / 'data'))],
    'depends': compiled_schemas,
  },
  'app-look-window': {'sources': files('test-look-window.c'), 'dependencies': [desktop_dep, color_oracle_dep], 'depends': [halfstop, drag_source]},
  'app-modes': {'sources': files('test-modes.c'), 'dependencies': [app_dep, stage_dep]},
  'app-pair-window': {'sources': files('test-pair-window.c'), 'dependencies': desktop_dep, 'depends': halfstop},
  'app-playback': {'sources': files('test-playback.c'), 'dependencies': [app_dep, disk_guard_dep]},
  'app-raw': {'sources': files('test-raw.c', '../arriraw/ari-builder.c'), 'dependencies': [app_dep, disk_guard_dep]},
  'app-reel': {'sources': files('test-reel.c'), 'dependencies': [app_dep, disk_guard_dep]},
  'app-region': {'sources': files('test-region.c'), 'dependencies': app_dep},
  'app-scopes': {'sources': files('test-scopes.c'), 'dependencies': [app_dep, disk_guard_dep]},
  'app-scopes-window': {'sources': files('test-scopes-window.c'), 'dependencies': desktop_dep, 'depends': halfstop},
  'app-session': {'sources': files('test-session.c'), 'dependencies': app_dep},
  'app-transport': {'sources': files('test-transport.c'), 'dependencies': desktop_dep, 'depends': halfstop},
  'app-window': {
    'sources': files('test-window.c'),
    'dependencies': [desktop_dep, color_oracle_dep],
    'depends': [halfstop, drag_source],
  },
}
test_programs += {'app-rig': {'sources': files('test-rig.c', '../analysis/rig-scene.c'), 'dependencies': [app_dep, disk_guard_dep]}}
test_programs += {
  'app-export': {
    'sources': [files('test-export.c', '../arriraw/ari-builder.c'), ui_resources],
    'dependencies': [app_dep, desktop_dep, disk_guard_dep],
    'depends': halfstop,
  },
}
test_programs += {
  'app-stills': {
    'sources': [files('test-stills.c'), ui_resources],
    'dependencies': [app_dep, desktop_dep, disk_guard_dep, declare_dependency(compile_args: '-DSCHEMAS="@0@"'.format(meson.project_build_root() / 'data'))],
    'depends': [halfstop, compiled_schemas],
  },
}
test_programs += {
  'app-window-state': {
    'sources': [files('test-window-state.c', '../arriraw/ari-builder.c'), ui_resources],
    'dependencies': [app_dep, desktop_dep, declare_dependency(compile_args: '-DSCHEMAS="@0@"'.format(meson.project_build_root() / 'data'))],
    'depends': compiled_schemas,
  },
}
