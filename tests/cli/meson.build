cli_test_dep = declare_dependency(
  compile_args: '-DCLI="@0@"'.format(halfstop_cli.full_path()),
  dependencies: dependency('json-glib-1.0', include_type: 'system'),
)
foreach command : ['info', 'info-mxf', 'edit', 'revert', 'dump', 'mxf-clip']
  test_programs += {
    'cli-' + command: {
      'sources': files(command + '.c', 'run.c'),
      'dependencies': cli_test_dep,
      'depends': halfstop_cli,
    },
  }
endforeach
test_programs += {
  'cli-diff': {
    'sources': files('diff.c', 'run.c', '../arriraw/ari-builder.c'),
    'dependencies': [cli_test_dep, compare_dep],
    'depends': halfstop_cli,
  },
  'cli-stereo': {
    'sources': files('stereo.c', 'run.c', '../analysis/rig-scene.c', '../analysis/rig-warp.c', '../arriraw/ari-builder.c'),
    'dependencies': cli_test_dep,
    'depends': halfstop_cli,
  },
}
test_programs += {
  'cli-sheet': {
    'sources': files('sheet.c', 'convert-aids.c', 'run.c'),
    'dependencies': [cli_test_dep, drawing_dep],
    'depends': halfstop_cli,
  },
}
foreach name : ['convert', 'convert-mxf', 'convert-pixels', 'convert-raw', 'report']
  test_programs += {
    'cli-' + name: {
      'sources': [files(name + '.c', 'convert-aids.c', 'run.c', '../arriraw/ari-builder.c'), faulty_sources],
      'dependencies': [cli_test_dep, color_oracle_dep],
      'depends': halfstop_cli,
    },
  }
endforeach
test_programs += {
  'cli-check': {
    'sources': [files('check.c', 'run.c'), faulty_sources],
    'dependencies': cli_test_dep,
    'depends': halfstop_cli,
  },
}
test_programs += {
  'cli-check-mxf': {
    'sources': files('check-mxf.c', 'run.c'),
    'dependencies': cli_test_dep,
    'depends': halfstop_cli,
  },
}
test_programs += {
  'cli-stills': {
    'sources': files('stills.c', 'run.c'),
    'dependencies': [cli_test_dep, color_oracle_dep, pixbuf_dep],
    'depends': halfstop_cli,
  },
}
test_programs += {
  'cli-locale': {
    'sources': files('locale.c', 'convert-aids.c', 'run.c', '../arriraw/ari-builder.c'),
    'dependencies': cli_test_dep,
    'depends': [halfstop_cli, translations],
  },
}
