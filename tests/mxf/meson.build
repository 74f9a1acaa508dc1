test_programs += {'mxf-read': {'sources': files('read.c')}}
test_programs += {'mxf-check': {'sources': files('check.c')}}
