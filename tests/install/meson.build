staging_dep = declare_dependency(
  sources: files('staging.c'),
  compile_args: [
    '-DBUILD="@0@"'.format(meson.project_build_root()),
    '-DSOURCE="@0@"'.format(meson.project_source_root()),
    '-DPREFIX="@0@"'.format(get_option('prefix')),
    '-DDATADIR="@0@"'.format(datadir),
  ],
  dependencies: pixbuf_dep,
)

test_programs += {
  'install-desktop': {
    'sources': files('test-desktop.c', '../arriraw/ari-builder.c'),
    'dependencies': staging_dep,
    'depends': [halfstop, halfstop_cli, halfstop_thumbnailer, translated_data, translations],
  },
  'install-help': {
    'sources': files('test-help.c', '../arriraw/ari-builder.c'),
    'dependencies': [staging_dep, cli_test_dep, desktop_dep],
    'depends': [halfstop, halfstop_cli],
  },
  'install-wayland': {
    'sources': files('test-wayland.c'),
    'dependencies': [staging_dep, desktop_dep],
    'depends': halfstop,
  },
}
