#pragma once

#include "clip/document.h"
#include "image/picture.h"

/* The slow steps of opening and saving, each on a thread. Their callbacks get a GTask. */

typedef struct
{
  GPtrArray *paths;     /* every frame that the arguments stand for */
  HsDocument *document; /* NULL with `error` */
  GError *error;
} HsOpened;

void hs_opened_free (HsOpened *self);

typedef enum
{
  HS_OPEN_FRAMES,
  HS_OPEN_ARGUMENTS, /* folders and patterns among them are expanded */
  HS_OPEN_DEMO,      /* the frame is rendered first if need be */
} HsOpenMode;

/* The task returns an HsOpened. */
void hs_open_async (GPtrArray *paths, uint32_t index, HsOpenMode mode, void *owner,
                    GCancellable *cancellable, GAsyncReadyCallback callback);

/* One layer, ready to draw. Unless it is stereo, both eyes are the same picture. */
typedef struct
{
  HsPicture *eyes[HS_N_EYES];
  double range[2]; /* of a data layer's finite values */
} HsPictures;

void hs_pictures_free (HsPictures *self);

/* The task returns HsPictures. */
void hs_decode_async (const HsDocument *document, uint32_t layer, uint32_t level, void *owner,
                      GCancellable *cancellable, GAsyncReadyCallback callback);

typedef struct
{
  HsDocument *document; /* the file as it now is */
  GPtrArray *notes;
} HsSaved;

void hs_saved_free (HsSaved *self);

/* The task returns an HsSaved. It cannot be cancelled. */
void hs_save_async (const HsDocument *document, HsSaveRequest request, void *owner,
                    GAsyncReadyCallback callback, void *data);

/* Renders the demo's frames that are not there yet. */
void hs_finish_demo_async (GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsOpened, hs_opened_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsPictures, hs_pictures_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsSaved, hs_saved_free)
