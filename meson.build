project('halfstop', 'c', 'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu17', 'cpp_std=c++17', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'io.github.halfstop.Halfstop'
cc = meson.get_compiler('c')
gnome = import('gnome')

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
epoxy_dep = dependency('epoxy', include_type: 'system')
ocio_dep = dependency('OpenColorIO', version: '>= 2.1', include_type: 'system')
deflate_dep = dependency('libdeflate', include_type: 'system')
pangocairo_dep = dependency('pangocairo', include_type: 'system')
pixbuf_dep = dependency('gdk-pixbuf-2.0', include_type: 'system')
math_dep = cc.find_library('m')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="halfstop"',
  '-DHS_APP_ID="@0@"'.format(app_id),
  '-DHS_VERSION="@0@"'.format(meson.project_version()),
  '-DHS_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  # Newer libraries then build without deprecation warnings, and their newer calls are caught.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  # Callbacks have fixed signatures, and tables leave out fields that are zero.
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
  # A kernel's plain and vector twins must round alike.
  '-ffp-contract=off',
  language: ['c', 'cpp'],
)

strict_cpp_args = ['-Wconversion', '-Wshadow', '-Wformat=2', '-Wundef', '-Wvla', '-Wwrite-strings']
strict_c_args = strict_cpp_args + ['-Wstrict-prototypes', '-Wmissing-prototypes', '-Wold-style-definition']

subdir('shaders')
subdir('ui')
subdir('data')
subdir('src')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
