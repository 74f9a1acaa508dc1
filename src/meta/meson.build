core_sources += files(
  'attribute.c',
  'catalogue.c',
  'format.c',
  'number.c',
  'parse.c',
  'property.c',
  'timecode.c',
  'types.c',
  'value-json.c',
)
