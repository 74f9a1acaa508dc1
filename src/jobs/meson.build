core_sources += files(
  'check-clip.c',
  'check-file.c',
  'check-sequence.c',
  'check.c',
  'demo-camera.c',
  'demo-scene.c',
  'demo-sky.c',
  'demo.c',
  'span.c',
  'thumbnail.c',
)
