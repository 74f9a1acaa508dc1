test_environment = environment({
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'GIO_MODULE_DIR': '/nonexistent', # none is needed, and GIO leaks those that it finds
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
})

openexr_dep = dependency('OpenEXR', include_type: 'system')
subdir('support')
subdir('folders')

# Each folder adds 'folder-name': {'sources': files(…)}, and may add 'dependencies' and 'depends'.
test_programs = {}
foreach folder : ['base', 'meta', 'image', 'exr', 'arriraw', 'aces', 'mxf', 'clip', 'color', 'analysis', 'jobs', 'render', 'app', 'cli', 'install',
                  'properties', 'limits']
  subdir(folder)
endforeach

foreach name, program : test_programs
  test(name,
    executable('test-' + name, program['sources'], dependencies: [support_dep, program.get('dependencies', [])]),
    args: program.get('args', []),
    depends: program.get('depends', []),
    env: test_environment,
    protocol: 'tap',
    timeout: 600,
  )
endforeach

subdir('bench')
subdir('fuzz')
