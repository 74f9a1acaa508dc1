test('folders', find_program('planted-faults'),
  args: files('../../build-aux/check-folders', '../../docs/architecture.md'),
  protocol: 'tap',
)
