core_sources += files(
  'dictionary.c',
  'essence-clips.c',
  'essence-frames.c',
  'essence.c',
  'index.c',
  'klv.c',
  'labels.c',
  'metadata.c',
  'mxf.c',
  'partition.c',
  'structure.c',
)
