tsan_link_args = []
foreach call : ['mutex_lock', 'mutex_unlock', 'cond_wait', 'cond_wait_until', 'atomic_rc_box_release_full',
                'thread_pool_new', 'thread_pool_push', 'once_init_enter', 'once_init_leave']
  tsan_link_args += '-Wl,--wrap=g_' + call
endforeach
tsan_library = static_library('tsan-bridge', 'tsan.c', dependencies: gio_dep)
tsan_dep = []
if get_option('b_sanitize') == 'thread'
  tsan_dep = declare_dependency(link_whole: tsan_library, link_args: tsan_link_args)
  test_environment.set('TSAN_OPTIONS', 'halt_on_error=1:suppressions=' + meson.current_source_dir() / 'tsan.supp')
endif

support_dep = declare_dependency(
  link_with: static_library('support', 'support.c', 'exr-builder.c', '../mxf/mxf-builder.c', '../mxf/mxf-sets.c',
    c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    include_directories: '..',
    dependencies: core_dep,
  ),
  include_directories: '..',
  dependencies: [core_dep, tsan_dep],
)
