if parts['examples'].disabled()
  subdir_done()
endif

example_programs = []
foreach name : ['automata', 'capacity', 'chart', 'degree', 'exchange', 'paxos', 'program', 'verify']
  example_programs += executable(name, name + '.c', dependencies: ksync_dep)
endforeach
