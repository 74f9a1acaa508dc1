test_programs += {'jobs-check': {'sources': [files('check.c', '../arriraw/ari-builder.c'), faulty_sources]}}
test_programs += {'jobs-demo': {'sources': files('demo.c', 'writer.c')}}
test_programs += {'jobs-thumbnail': {'sources': files('thumbnail.c', '../arriraw/ari-builder.c')}}
