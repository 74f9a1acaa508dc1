#include "app/application.h"
#include "base/startup.h"

int
main (int argc, char **argv)
{
  hs_startup ();
  gtk_disable_setlocale (); /* it is set, and threads are running by the time GTK would set it again
                             */
  g_set_application_name ("Halfstop");

  g_autoptr (GApplication) application = hs_application_new ();
  return g_application_run (application, argc, argv);
}
