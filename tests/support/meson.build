support_dep = declare_dependency(
  link_with: static_library('support', 'support.c', 'exr-builder.c',
    c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    include_directories: '..',
    dependencies: core_dep,
  ),
  include_directories: '..',
  dependencies: core_dep,
)
