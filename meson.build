project(
  'libksync',
  'c',
  version: '1.3.0',
  meson_version: '>= 0.62',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release', 'default_library=both'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wvla',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

# An 'auto' part is built when its dependencies are there, unless this is a subproject.
parts = {}
foreach part : ['program', 'python', 'examples', 'tests', 'docs']
  parts += {part: get_option(part).disable_auto_if(meson.is_subproject())}
endforeach

public_headers = include_directories('include')
install_headers('include/libksync.h')

subdir('lib')
subdir('examples/cli')
subdir('examples/c')
subdir('examples/python')
subdir('tests')
subdir('doc')
