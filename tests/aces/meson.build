foreach name : ['editor', 'save', 'save-safety']
  test_programs += {'aces-' + name: {'sources': files('test-' + name + '.c', 'fixture.c')}}
endforeach
