test_programs += {'jobs-check': {'sources': [files('check.c', '../arriraw/ari-builder.c'), faulty_sources]}}
test_programs += {'jobs-demo': {'sources': files('demo.c', 'writer.c')}}
test_programs += {'jobs-thumbnail': {'sources': files('thumbnail.c', '../arriraw/ari-builder.c')}}
test_programs += {
  'jobs-batch': {
    'sources': files('batch.c', 'batch-clip.c'),
    'dependencies': declare_dependency(
      compile_args: '-DFIXTURE="@0@"'.format(meson.current_source_dir() / 'journal-version-1'),
    ),
  },
}

fault_link_args = []
foreach call : ['pwrite64', 'write', 'copy_file_range', 'fsync', 'rename', 'linkat', 'access', 'fstatvfs64']
  fault_link_args += '-Wl,--wrap=' + call
endforeach
test_programs += {
  'jobs-batch-faults': {
    'sources': files('batch-faults.c', 'batch-clip.c'),
    'dependencies': declare_dependency(link_args: fault_link_args),
  },
}

wrap_link_args = []
foreach call : ['write', 'copy_file_range', 'fsync', 'rename', 'renameat2', 'linkat', 'statvfs64']
  wrap_link_args += '-Wl,--wrap=' + call
endforeach
test_programs += {
  'jobs-wrap-faults': {
    'sources': files('wrap-faults.c'),
    'dependencies': declare_dependency(link_args: wrap_link_args),
  },
}
