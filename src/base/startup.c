#include "base/startup.h"

#include <libintl.h>
#include <locale.h>
#include <signal.h>

void
hs_startup (void)
{
  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, HS_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* A limit on file size is then an error from write(), like a full disk. */
  signal (SIGXFSZ, SIG_IGN);
}
