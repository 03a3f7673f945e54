sources = files(
  'support/budget.c',
  'support/crew.c',
  'support/error.c',
  'support/graph.c',
  'support/host.c',
  'support/intern.c',
  'support/options.c',
  'support/slots.c',
  'support/table.c',
  'support/text.c',
  'support/utf8.c',
  'support/vector.c',
  'support/version.c',
  'model/builder.c',
  'model/draft.c',
  'model/system.c',
  'model/target.c',
  'chart/degree.c',
  'chart/equality.c',
  'chart/exchange.c',
  'chart/factors.c',
  'chart/label.c',
  'chart/msc.c',
  'chart/order.c',
  'search/config.c',
  'search/explore.c',
  'search/fault.c',
  'search/goal.c',
  'search/group.c',
  'search/ignoring.c',
  'search/liveness.c',
  'search/measure.c',
  'search/nodes.c',
  'search/outlook.c',
  'search/partition.c',
  'search/pivots.c',
  'search/primes.c',
  'search/query.c',
  'search/query_degree.c',
  'search/query_reach.c',
  'search/query_safety.c',
  'search/query_word.c',
  'search/result.c',
  'search/rounds.c',
  'search/runs.c',
  'search/simplify.c',
  'search/singles.c',
  'search/stubborn.c',
  'search/witness.c',
  'search/worker.c',
  'format/decode.c',
  'format/fsa_reader.c',
  'format/item_reader.c',
  'format/item_writer.c',
  'format/read.c',
  'format/scanner.c',
  'format/scm_channels.c',
  'format/scm_reader.c',
  'format/types_reader.c',
)

private_headers = include_directories('.')
threads = dependency('threads')

# xxHash is used as a header only. Without it the tables fall back on a built-in hash.
library_arguments = cc.has_header('xxhash.h') ? ['-DKS_HAVE_XXHASH'] : []

version_script = meson.current_source_dir() / 'libksync.map'
libksync = library(
  'ksync',
  sources,
  c_args: library_arguments,
  include_directories: [public_headers, private_headers],
  dependencies: threads,
  gnu_symbol_visibility: 'hidden',
  link_args: cc.get_supported_link_arguments('-Wl,--version-script=' + version_script),
  link_depends: version_script,
  version: meson.project_version(),
  install: true,
)

ksync_dep = declare_dependency(
  link_with: libksync,
  include_directories: public_headers,
  dependencies: threads,
)
meson.override_dependency('ksync', ksync_dep)

import('pkgconfig').generate(
  libksync,
  name: 'ksync',
  description: 'Synchronizability and safety of processes with mailboxes',
)
