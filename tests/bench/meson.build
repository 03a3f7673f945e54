executable('scaling', 'scaling.c', dependencies: ksync_dep, build_by_default: false)
executable(
  'without',
  'without.c',
  include_directories: private_headers,
  dependencies: ksync_dep,
  build_by_default: false,
)
executable('paxos', '../../examples/c/paxos.c', dependencies: ksync_dep, build_by_default: false)
if get_option('default_library') != 'static'
  shared_module(
    'switched',
    'switched.c',
    include_directories: private_headers,
    dependencies: ksync_dep,
    build_by_default: false,
  )
endif
