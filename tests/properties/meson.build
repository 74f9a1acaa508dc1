random_dep = declare_dependency(link_with: static_library('random', 'random.c', dependencies: support_dep))

# The suite always tries the same cases. Run by itself, a program draws a new seed.
seed = ['--seed', 'R02S00002065000000040000206500000005']
test_programs += {
  'properties-edits': {'sources': files('edits.c'), 'dependencies': random_dep, 'args': seed},
  'properties-values': {'sources': files('values.c'), 'dependencies': random_dep, 'args': seed},
  'properties-wrapping': {
    'sources': files('wrapping.c', '../cli/run.c'),
    'dependencies': [random_dep, cli_test_dep],
    'depends': halfstop_cli,
    'args': seed,
  },
  'properties-writing': {'sources': files('writing.c'), 'dependencies': [random_dep, compare_dep], 'args': seed},
}
