test_programs += {'clip-paths': {'sources': files('paths.c')}}
test_programs += {'clip-group': {'sources': files('group.c', 'describe.c')}}
test_programs += {'clip-watch': {'sources': files('watch.c', 'describe.c', 'follower.c')}}
test_programs += {
  'clip-survey': {'sources': files('survey.c', '../arriraw/ari-builder.c')},
  'clip-timing': {'sources': files('timing.c', '../arriraw/ari-builder.c')},
}
test_programs += {'clip-cache': {'sources': files('cache.c')}}
test_programs += {'clip-pacer': {'sources': files('pacer.c')}}
test_programs += {'clip-reel': {'sources': files('reel.c', 'describe.c', 'follower.c')}}
