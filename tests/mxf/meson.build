test_programs += {'mxf-read': {'sources': files('read.c')}}
test_programs += {'mxf-check': {'sources': files('check.c')}}
test_programs += {'mxf-labels': {'sources': files('labels.c')}}
test_programs += {'mxf-properties': {'sources': files('properties.c')}}
test_programs += {'mxf-unoptimised': {
  'sources': files('unoptimised.c'),
  'dependencies': declare_dependency(compile_args: ['-O0', '-U_FORTIFY_SOURCE']),
}}
