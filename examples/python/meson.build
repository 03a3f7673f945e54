interpreter = import('python').find_installation(required: parts['python'])
if not interpreter.found() or get_option('default_library') == 'static'
  subdir_done()
endif

# Lets the module find the library under a prefix that the loader does not search.
library_path = configure_file(
  input: 'library-path.txt.in',
  output: 'library-path.txt',
  configuration: {
    'path': get_option('prefix') / get_option('libdir') / (
      host_machine.system() == 'darwin' ? 'libksync.1.dylib' : 'libksync.so.1'
    ),
  },
)

interpreter.install_sources(
  'ksync/__init__.py',
  'ksync/_library.py',
  'ksync/_native.py',
  'ksync/actors.py',
  'ksync/audit.py',
  'ksync/automata.py',
  'ksync/behaviour.py',
  'ksync/callbacks.py',
  'ksync/capacities.py',
  'ksync/cast.py',
  'ksync/chance.py',
  'ksync/charts.py',
  'ksync/checking.py',
  'ksync/classes.py',
  'ksync/contents.py',
  'ksync/flow.py',
  'ksync/guards.py',
  'ksync/holders.py',
  'ksync/identity.py',
  'ksync/ledger.py',
  'ksync/limits.py',
  'ksync/models.py',
  'ksync/monitors.py',
  'ksync/networks.py',
  'ksync/orders.py',
  'ksync/places.py',
  'ksync/predicates.py',
  'ksync/programs.py',
  'ksync/py.typed',
  'ksync/queries.py',
  'ksync/reading.py',
  'ksync/results.py',
  'ksync/rewriting.py',
  'ksync/running.py',
  'ksync/spelling.py',
  'ksync/stage.py',
  'ksync/surroundings.py',
  'ksync/systems.py',
  'ksync/turns.py',
  'ksync/values.py',
  'ksync/views.py',
  'ksync/worlds.py',
  library_path,
  subdir: 'ksync',
  pure: true,
)
