#include "cli/arguments.h"

#include "base/limits.h"

HsExit
hs_cli_misuse (const char *command, const char *message)
{
  g_autofree char *help = g_strjoin (" ", HS_CLI_NAME, command, NULL);

  hs_cli_say (NULL, _ ("%s (see “%s --help”)"), message, help);
  return HS_EXIT_REFUSED;
}

GStrv
hs_cli_parse (const HsCliSyntax *syntax, char **words, HsExit *status)
{
  g_autofree char *usage = g_strconcat (HS_CLI_NAME " ", words[0], NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (syntax->synopsis);
  GOptionGroup *group = g_option_group_new (words[0], "", "", syntax->data, NULL);
  g_auto (GStrv) remaining = g_strdupv (words);
  g_auto (GStrv) paths = NULL;
  g_autoptr (GError) error = NULL;
  gboolean help = FALSE;
  /* GLib's own --help would convert to the locale's encoding, and exit without checking the write.
   */
  const GOptionEntry common[] = {
    { "help", 'h', 0, G_OPTION_ARG_NONE, &help, N_ ("Show this help") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &paths },
    { NULL },
  };

  g_set_prgname (usage);
  g_option_group_set_translation_domain (group, GETTEXT_PACKAGE);
  g_option_group_add_entries (group, syntax->options);
  g_option_group_add_entries (group, common);
  g_option_context_set_main_group (context, group);
  g_option_context_set_summary (context, syntax->summary);
  g_option_context_set_help_enabled (context, FALSE);

  *status = HS_EXIT_FINE;
  if (!g_option_context_parse_strv (context, &remaining, &error))
    *status = hs_cli_misuse (words[0], error->message);
  else if (help)
    {
      g_autofree char *text = g_option_context_get_help (context, TRUE, NULL);
      hs_cli_print ("%s", text);
    }
  else if (paths == NULL && syntax->paths_optional)
    return g_new0 (char *, 1);
  else if (paths == NULL)
    *status = hs_cli_misuse (words[0], _ ("name a file, a folder or a pattern"));
  else
    return g_steal_pointer (&paths);
  return NULL;
}

gboolean
hs_cli_parse_index (const char *option, const char *text, uint32_t *index, GError **error)
{
  guint64 number = 0;

  if (text != NULL && !g_ascii_string_to_unsigned (text, 10, 0, HS_MAX_PARTS - 1, &number, NULL))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes a number from 0 to %d, not “%s”"),
                    option, HS_MAX_PARTS - 1, text);
  *index = (uint32_t) number;
  return TRUE;
}
