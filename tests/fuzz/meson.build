# build-aux/fuzz builds and runs these. Other builds only declare them, for clang-tidy.

fuzz_targets = {}
foreach name : ['exr', 'arriraw', 'mxf', 'values', 'names', 'journal', 'cdl']
  fuzz_targets += {name: {'source': name + '.c'}}
endforeach
foreach name, compression : {'rle': 'RLE', 'zip': 'ZIP', 'piz': 'PIZ', 'pxr24': 'PXR24', 'b44': 'B44', 'dwa': 'DWAA'}
  fuzz_targets += {name: {
    'source': 'codec.c',
    'c_args': '-DFUZZ_COMPRESSION=HS_COMPRESSION_' + compression,
    'link_args': '-Wl,--wrap=libdeflate_zlib_decompress',
  }}
endforeach

fuzz_library = static_library('fuzz', 'fuzz.c',
  include_directories: '..',
  dependencies: core_dep,
  build_by_default: false,
)
fuzz_programs = [
  executable('fuzz-seeds', 'seeds.c', 'seeds-chunks.c', 'seeds-texts.c', '../arriraw/ari-builder.c',
    dependencies: [support_dep, compare_dep],
    build_by_default: false,
  ),
]
foreach name, target : fuzz_targets
  fuzz_programs += executable('fuzz-' + name, target['source'],
    c_args: target.get('c_args', []),
    link_args: ['-fsanitize=fuzzer', target.get('link_args', [])],
    link_whole: fuzz_library,
    include_directories: '..',
    dependencies: core_dep,
    build_by_default: false,
  )
endforeach
alias_target('fuzzers', fuzz_programs)
