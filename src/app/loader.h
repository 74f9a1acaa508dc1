#pragma once

#include "clip/document.h"

/* The slow steps of saving, each on a thread. Their callbacks get a GTask. */

/* The task returns an HsDocument. */
void hs_open_async (const char *path, void *owner, GAsyncReadyCallback callback, void *data);

typedef struct
{
  HsDocument *document; /* the file as it now is */
  GPtrArray *notes;
} HsSaved;

void hs_saved_free (HsSaved *self);

/* The task returns an HsSaved. It cannot be cancelled. It fails with HS_ERROR_GONE if the file that
 * the pixels would come from is not there. */
void hs_save_async (const HsDocument *document, HsSaveRequest request, void *owner,
                    GAsyncReadyCallback callback, void *data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsSaved, hs_saved_free)
