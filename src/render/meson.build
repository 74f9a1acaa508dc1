render_dep = declare_dependency(
  link_with: static_library('halfstop-render',
    'baked.c',
    'programs.c',
    'renderer.c',
    'resample.c',
    'sampling.c',
    'shading.c',
    'stand-in.c',
    'tiles.c',
    'viewport.c',
    shader_resources,
    # GCC vectorises no loop that chooses between floats, unless it may ignore their exception flags.
    c_args: strict_c_args + '-fno-trapping-math',
    include_directories: shader_include,
    dependencies: [core_dep, epoxy_dep],
  ),
  dependencies: [core_dep, epoxy_dep],
)
