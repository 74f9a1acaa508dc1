core_sources += files(
  'demo-camera.c',
  'demo-scene.c',
  'demo-sky.c',
  'demo.c',
  'span.c',
  'thumbnail.c',
)
