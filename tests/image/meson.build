planes_dep = declare_dependency(
  link_with: static_library('planes', 'planes.c', dependencies: support_dep),
)
