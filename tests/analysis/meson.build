test_programs += {'analysis-marks': {'sources': files('marks.c', '../arriraw/ari-builder.c', '../image/planes.c')}}
test_programs += {'analysis-region': {'sources': files('region.c', '../image/planes.c')}}
test_programs += {'analysis-rig': {'sources': files('rig.c', 'rig-scene.c', '../image/planes.c')}}
test_programs += {'analysis-scope': {'sources': files('scope.c', '../image/planes.c')}}
