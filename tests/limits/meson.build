oversize_dep = declare_dependency(
  link_with: static_library('oversize', 'large.c', 'oversize.c', '../arriraw/ari-builder.c',
    dependencies: [support_dep, cli_test_dep],
  ),
  dependencies: cli_test_dep,
)

test_programs += {
  'limits-refusals': {'sources': files('refusals.c'), 'dependencies': oversize_dep, 'depends': halfstop_cli},
}

# The test counts for itself: Mesa keeps memory to the end, which LeakSanitizer would report.
leaks_environment = test_environment
leaks_environment.set('ASAN_OPTIONS', 'detect_leaks=0:fast_unwind_on_malloc=1')
test('limits-leaks',
  executable('test-limits-leaks', 'leaks.c', 'holdings.c', ui_resources,
    c_args: [app_args, '-DSCHEMAS="@0@"'.format(meson.project_build_root() / 'data')],
    dependencies: [support_dep, app_dep, desktop_dep, compare_dep, oversize_dep],
  ),
  depends: compiled_schemas,
  env: leaks_environment,
  protocol: 'tap',
  timeout: 600,
)
