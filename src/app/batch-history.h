#pragma once

#include "app/session.h"

#include <adwaita.h>

#define HS_TYPE_BATCH_HISTORY (hs_batch_history_get_type ())
G_DECLARE_FINAL_TYPE (HsBatchHistory, hs_batch_history, HS, BATCH_HISTORY, AdwWindow)

/* Lists past batches, and undoes them. */
GtkWindow *hs_batch_history_new (GtkWindow *parent, HsSession *session);
