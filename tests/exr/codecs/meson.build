# Each is a program of its own name.
codec_tests = [
  'b44',
  'bytes',
  'dwa',
  'dwa-kernels',
  'huffman',
  'piz',
  'zip',
]

foreach name : codec_tests
  test_programs += {'exr-' + name: {'sources': files(name + '.c'), 'dependencies': compare_dep}}
endforeach
