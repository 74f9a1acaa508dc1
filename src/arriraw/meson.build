core_sources += files(
  'arriraw.c',
  'calibration.c',
  'decode.c',
  'demosaic.c',
  'develop.c',
  'fields.c',
  'header.c',
  'layout.c',
  'properties.c',
  'recipe.c',
  'unpack.c',
  'values.c',
)
