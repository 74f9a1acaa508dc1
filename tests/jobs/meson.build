test_programs += {'jobs-demo': {'sources': files('demo.c', 'writer.c')}}
