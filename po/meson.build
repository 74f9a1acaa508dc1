translations = import('i18n').gettext('halfstop', preset: 'glib')[0]
