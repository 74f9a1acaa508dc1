#include "cli/stills.h"

const char *
hs_cli_stills_given (const HsCliStills *self)
{
  HsCliStills typed = *self;
  const GOptionEntry entries[] = { HS_CLI_STILL_OPTIONS (&typed) };

  for (const GOptionEntry *entry = entries; entry < entries + G_N_ELEMENTS (entries); entry++)
    if (entry->arg == G_OPTION_ARG_NONE       ? *(const gboolean *) entry->arg_data
        : entry->arg == G_OPTION_ARG_FILENAME ? *(char **) entry->arg_data != NULL
                                              : *(char ***) entry->arg_data != NULL)
      return entry->long_name;
  return NULL;
}

void
hs_cli_stills_clear (HsCliStills *self)
{
  g_free (self->view);
  g_free (self->display);
  g_free (self->exposure);
  g_free (self->channel);
  g_free (self->stereo);
  g_free (self->size);
  g_free (self->desqueeze);
  g_free (self->quality);
  g_strfreev (self->burn_ins);
  hs_look_flags_clear (&self->look);
}
