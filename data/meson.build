datadir = get_option('datadir')
i18n = import('i18n')

compiled_schemas = gnome.compile_schemas(depend_files: app_id + '.gschema.xml')
install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0' / 'schemas')

translated_data = []
foreach kind : [['desktop', 'desktop', 'applications'], ['metainfo.xml', 'xml', 'metainfo'], ['mime.xml', 'xml', 'mime/packages']]
  translated_data += i18n.merge_file(
    input: '@0@.@1@.in'.format(app_id, kind[0]),
    output: '@BASENAME@',
    type: kind[1],
    po_dir: meson.project_source_root() / 'po',
    install: true,
    install_dir: datadir / kind[2],
  )
endforeach

install_data(app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')

configure_file(
  input: app_id + '.thumbnailer.in',
  output: '@BASENAME@',
  configuration: {'program': get_option('prefix') / get_option('libexecdir') / 'halfstop-thumbnailer'},
  install_dir: datadir / 'thumbnailers',
)

manual_folder = datadir / 'doc' / 'halfstop'
install_data('../README.md', '../LICENSE', install_dir: manual_folder)
install_subdir('../docs', install_dir: manual_folder)

fs = import('fs')
foreach page : ['halfstop.1', 'halfstop-cli.1']
  install_man(configure_file(
    input: 'man' / page + '.in',
    output: page,
    configuration: {
      'version': meson.project_version(),
      'manual': get_option('prefix') / manual_folder,
      'look_options': fs.read('man/look-options.mdoc').strip(),
      'environment': fs.read('man/environment.mdoc').strip(),
    },
  ))
endforeach

completions = datadir / 'bash-completion' / 'completions'
install_data('completion.bash', rename: 'halfstop', install_dir: completions)
install_symlink('halfstop-cli', pointing_to: 'halfstop', install_dir: completions)

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: true,
)
