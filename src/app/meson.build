app_args = ['-DHS_RESOURCES="/io/github/halfstop/Halfstop"']
app_dependencies = [core_dep, render_dep, gtk_dep, adwaita_dep]

app_dep = declare_dependency(
  link_with: static_library('halfstop-app',
    'add-dialog.c',
    'application.c',
    'canvas.c',
    'compositing.c',
    'inspector-actions.c',
    'inspector.c',
    'loader.c',
    'overlay.c',
    'recent.c',
    'scene.c',
    'session.c',
    'settings.c',
    'tree-item.c',
    'tree-row.c',
    'tree.c',
    'view-options.c',
    'viewer.c',
    'widgets.c',
    'window-actions.c',
    'window-open.c',
    'window-save.c',
    'window.c',
    c_args: strict_c_args + app_args,
    dependencies: app_dependencies,
  ),
  dependencies: app_dependencies,
)

halfstop = executable('halfstop', 'main.c', ui_resources,
  c_args: strict_c_args,
  dependencies: app_dep,
  link_depends: compiled_schemas,
  install: true,
)
