foreach name : ['editor', 'save', 'save-safety']
  test_programs += {'aces-' + name: {'sources': files('test-' + name + '.c', 'fixture.c')}}
endforeach
faulty_sources = files('faulty.c')
test_programs += {
  'aces-check-rules': {
    'sources': [files('test-check-rules.c'), faulty_sources],
    'dependencies': declare_dependency(
      compile_args: '-DCONFORMANCE_PAGE="@0@"'.format(meson.project_source_root() / 'docs/conformance.md'),
    ),
  },
}
