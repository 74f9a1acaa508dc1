bench_dep = declare_dependency(
  link_with: static_library('bench', 'timing.c', 'peer.cpp', dependencies: [support_dep, openexr_dep]),
  dependencies: [support_dep, openexr_dep],
)

benchmark('load',
  executable('bench-load', 'bench-load.c', dependencies: bench_dep),
  protocol: 'tap',
  timeout: 300,
)

benchmark('batch',
  executable('bench-batch', 'bench-batch.c', dependencies: [bench_dep, cli_test_dep]),
  depends: halfstop_cli,
  protocol: 'tap',
  timeout: 900,
)

benchmark('codecs',
  executable('bench-codecs', 'bench-codecs.c', dependencies: bench_dep),
  protocol: 'tap',
  timeout: 900,
)

benchmark('check',
  executable('bench-check', 'bench-check.c', faulty_sources, dependencies: [bench_dep, cli_test_dep]),
  depends: halfstop_cli,
  protocol: 'tap',
  timeout: 600,
)

benchmark('find',
  executable('bench-find', 'bench-find.c', dependencies: bench_dep),
  protocol: 'tap',
  timeout: 300,
)

benchmark('info',
  executable('bench-info', 'bench-info.c', dependencies: [bench_dep, cli_test_dep]),
  depends: halfstop_cli,
  protocol: 'tap',
  timeout: 600,
)

bare_window = executable('bare-window', 'bare-window.c', dependencies: [gtk_dep, epoxy_dep])
benchmark('first-picture',
  executable('bench-first-picture', 'bench-first-picture.c',
    c_args: '-DBARE_WINDOW="@0@"'.format(bare_window.full_path()),
    dependencies: [bench_dep, desktop_dep],
  ),
  depends: [halfstop, bare_window],
  protocol: 'tap',
  timeout: 600,
)

benchmark('playback',
  executable('bench-playback', 'bench-playback.c', '../arriraw/ari-builder.c', dependencies: [bench_dep, desktop_dep]),
  depends: halfstop,
  protocol: 'tap',
  timeout: 900,
)

benchmark('rig',
  executable('bench-rig', 'bench-rig.c', '../analysis/rig-warp.c', dependencies: bench_dep),
  protocol: 'tap',
  timeout: 300,
)

benchmark('convert',
  executable('bench-convert', 'bench-convert.c', dependencies: [bench_dep, cli_test_dep]),
  depends: halfstop_cli,
  protocol: 'tap',
  timeout: 600,
)

benchmark('mxf-read',
  executable('bench-mxf-read', 'bench-mxf-read.c', dependencies: bench_dep),
  protocol: 'tap',
  timeout: 600,
)

benchmark('mxf-write',
  executable('bench-mxf-write', 'bench-mxf-write.c', dependencies: [bench_dep, cli_test_dep]),
  depends: halfstop_cli,
  protocol: 'tap',
  timeout: 900,
)

benchmark('scale',
  executable('bench-scale', 'bench-scale.c', dependencies: [bench_dep, desktop_dep, oversize_dep]),
  args: ['-m', 'slow'],
  depends: [halfstop, halfstop_cli],
  protocol: 'tap',
  timeout: 1800,
)
