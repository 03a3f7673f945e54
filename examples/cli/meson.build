jansson = dependency('jansson', required: parts['program'])
if not jansson.found()
  subdir_done()
endif

# Linked statically where that is built, so the program runs from any prefix.
ksync_program = executable(
  'ksync',
  'answer.c',
  'arguments.c',
  'automaton_command.c',
  'automaton_request.c',
  'chart_commands.c',
  'clashes.c',
  'convert_command.c',
  'errors.c',
  'files.c',
  'input.c',
  'limits.c',
  'main.c',
  'progress.c',
  'query_commands.c',
  'report.c',
  include_directories: public_headers,
  link_with: get_option('default_library') == 'both' ? libksync.get_static_lib() : libksync,
  dependencies: [jansson, threads],
  install: true,
)
