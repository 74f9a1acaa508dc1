#include "cli/batches.h"

#include <signal.h>

static volatile sig_atomic_t interrupt;

static void
on_interrupt (int number)
{
  interrupt = number;
}

void
hs_cli_batch_begin (HsProgress *progress)
{
  static const int numbers[] = { SIGINT, SIGTERM, SIGHUP };
  const struct sigaction action = { .sa_handler = on_interrupt,
                                    .sa_flags = (int) (SA_RESTART | SA_RESETHAND) };

  progress->cancellable = g_cancellable_new ();
  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    {
      struct sigaction before;
      /* As under nohup. */
      if (sigaction (numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction (numbers[i], &action, NULL);
    }
}

void
hs_cli_batch_tick (HsProgress *progress)
{
  if (interrupt != 0 || !hs_cli_flush ())
    g_cancellable_cancel (progress->cancellable);
  hs_cli_progress ((uint32_t) progress->done, (uint32_t) progress->total);
}

void
hs_cli_batch_end (HsProgress *progress)
{
  hs_cli_progress (1, 1);
  g_clear_object (&progress->cancellable);
  if (interrupt != 0)
    raise (interrupt);
}

void
hs_cli_say_notes (const char *path, const GPtrArray *notes)
{
  for (guint i = 0; i < notes->len; i++)
    hs_cli_say (path, "%s", (const char *) notes->pdata[i]);
}
