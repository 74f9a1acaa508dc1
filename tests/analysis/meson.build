test_programs += {'analysis-statistics': {'sources': files('statistics.c')}}
