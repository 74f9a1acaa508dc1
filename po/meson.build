# POTFILES lists src/ and ui/. These are the texts that the desktop shows.
desktop_texts = []
foreach kind : ['desktop', 'metainfo.xml', 'mime.xml']
  desktop_texts += 'data/@0@.@1@.in'.format(app_id, kind)
endforeach

translations = import('i18n').gettext('halfstop', preset: 'glib', args: desktop_texts)[0]
