core_sources += files(
  'b44.c',
  'bytes.c',
  'codec.c',
  'pxr24.c',
  'rle.c',
  'huffman-table.c',
  'huffman.c',
  'piz-palette.c',
  'piz.c',
  'scratch.c',
  'wavelet.c',
  'zip.c',
)
