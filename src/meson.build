# A folder uses only those before it.
core_sources = []
core_twins = []
subdir('base')
subdir('meta')
subdir('image')
subdir('exr')
subdir('arriraw')
subdir('aces')
subdir('mxf')
subdir('clip')
subdir('color')
subdir('analysis')
subdir('jobs')

source_include = include_directories('.')
core_dependencies = [gio_dep, math_dep, ocio_dep, deflate_dep]
core_dep = declare_dependency(
  link_with: static_library('halfstop-core', core_sources,
    c_args: strict_c_args,
    cpp_args: strict_cpp_args,
    link_whole: core_twins,
    dependencies: core_dependencies,
  ),
  include_directories: source_include,
  dependencies: core_dependencies,
)

subdir('render')
subdir('drawing')
subdir('app')
subdir('cli')
