test_programs += {'analysis-statistics': {'sources': files('statistics.c')}}
test_programs += {'analysis-rig': {'sources': files('rig.c', 'rig-scene.c', '../image/planes.c')}}
