test_programs += {'mxf-read': {'sources': files('read.c')}}
