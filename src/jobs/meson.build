core_sources += files(
  'demo.c',
  'demo-camera.c',
  'demo-scene.c',
  'demo-sky.c',
  'thumbnail.c',
)
