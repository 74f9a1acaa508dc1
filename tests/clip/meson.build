test_programs += {'clip-paths': {'sources': files('paths.c')}}
