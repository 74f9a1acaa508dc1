core_sources += files(
  'buffer.c',
  'cpu.c',
  'error.c',
  'frame-path.c',
  'json.c',
  'news.c',
  'replace.c',
  'source.c',
  'startup.c',
  'text.c',
  'workers.c',
)
