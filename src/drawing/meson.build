# The jobs that draw. They stand apart because cairo and Pango slow a program's start.
drawing_sources = files(
  'sheet-entry.c',
  'sheet-pages.c',
  'sheet.c',
  'still-burn-in.c',
  'still-colour.c',
  'still-file.c',
  'still-job.c',
  'still-layout.c',
  'still-profile.c',
  'still-reduce.c',
  'still.c',
)

drawing_dependencies = [core_dep, render_dep, pangocairo_dep, pixbuf_dep]
drawing_dep = declare_dependency(
  link_with: static_library('halfstop-drawing', drawing_sources,
    c_args: strict_c_args,
    dependencies: drawing_dependencies,
  ),
  dependencies: drawing_dependencies,
)
