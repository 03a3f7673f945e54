if is_variable('ksync_program')
  install_man('ksync.1')
endif

doxygen = find_program('doxygen', required: parts['docs'])
if not doxygen.found()
  subdir_done()
endif

custom_target(
  'reference',
  command: [
    doxygen,
    configure_file(
      input: 'Doxyfile.in',
      output: 'Doxyfile',
      configuration: {
        'version': meson.project_version(),
        'source': meson.project_source_root(),
        'output': meson.current_build_dir(),
      },
    ),
  ],
  depend_files: '../include/libksync.h',
  output: 'html',
  build_by_default: true,
  install: true,
  install_dir: get_option('datadir') / 'doc/libksync',
)
