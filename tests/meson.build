subdir('bench')

cmocka = dependency('cmocka', required: parts['tests'])
if not cmocka.found()
  subdir_done()
endif

# The tests link the library's objects, so that they can switch reductions off and fail allocations.
test_support = static_library(
  'test-support',
  'oracle/charts.c',
  'oracle/executions.c',
  'oracle/models/faults.c',
  'oracle/models/replay.c',
  'oracle/models/steps.c',
  'oracle/queues.c',
  'support/evidence.c',
  'support/lookalikes.c',
  'support/models.c',
  'support/random.c',
  'support/random_models.c',
  'support/reading.c',
  'support/replay.c',
  'support/actors.c',
  'support/sketch.c',
  'support/small.c',
  'support/subject.c',
  'support/tables.c',
  'support/testing.c',
  objects: libksync.extract_all_objects(recursive: true),
  include_directories: [public_headers, private_headers],
  dependencies: cmocka,
)

models = meson.project_source_root() / 'examples/models'
wrapped_allocator = '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free'

foreach name : [
  'differential',
  'engines',
  'queries',
  'capacity',
  'allocation',
  'automata',
  'charts',
  'conversions',
  'corpus',
  'handlers',
  'host',
  'limits',
  'models',
  'paper',
  'readers',
  'reductions',
  'stories',
  'threads',
  'unfolding',
  'warnings',
  'words',
  'writers',
]
  test(
    name,
    executable(
      'test-' + name,
      'unit' / name + '.c',
      include_directories: [public_headers, private_headers],
      link_with: test_support,
      link_args: name == 'allocation' ? wrapped_allocator : [],
      dependencies: [cmocka, threads],
    ),
    suite: 'unit',
    workdir: models,
    timeout: 1200,
  )
endforeach

python = find_program('python3', required: parts['tests'])
if not python.found()
  subdir_done()
endif

if is_variable('ksync_program') and is_variable('example_programs')
  foreach name : [
    'commands',
    'examples',
    'explanations',
    'following',
    'manual',
    'misleading',
    'networks',
    'outputs',
    'protocols',
    'robustness',
    'sizing',
    'spin',
    'tables',
    'typos',
    'verify',
  ]
    test(
      name,
      python,
      args: ['-B', files('program/test_' + name + '.py')],
      env: {
        'KSYNC': ksync_program.full_path(),
        'KSYNC_EXAMPLES': meson.project_build_root() / 'examples/c',
      },
      depends: [ksync_program, example_programs],
      suite: 'program',
      timeout: 1200,
    )
  endforeach
endif

if get_option('default_library') != 'static' and get_option('b_sanitize') == 'none'
  foreach name : ['actors', 'header', 'model_table', 'models_in_python', 'pages', 'python', 'rewriting', 'slips']
    test(
      name,
      python,
      args: ['-B', files('bindings/test_' + name + '.py')],
      env: {
        'KSYNC_LIBRARY': libksync.full_path(),
        'PYTHONPATH': meson.project_source_root() / 'examples/python',
      },
      depends: libksync,
      suite: 'bindings',
      timeout: 1200,
    )
  endforeach
endif
