#pragma once

#include "clip/document.h"
#include "image/picture.h"

/* One layer, ready to draw. Unless it is stereo, both eyes are the same picture. */
typedef struct
{
  HsPicture *eyes[HS_N_EYES];
  double range[2]; /* of a data layer's finite values */
} HsPictures;

/* Which of a frame's pictures to load. A frame that lacks the layer or the level gives its first.
 */
typedef struct
{
  const char *layer_title;
  uint32_t level;
  HsDevelopment development;
} HsChoice;

uint32_t hs_choice_layer (const HsChoice *self, const HsDocument *document);

/* A frame in memory, or why it is not. Counted, and never changed once it is shared. */
typedef struct
{
  HsDocument *document; /* NULL if the header could not be read */
  uint32_t layer;
  uint32_t level;
  HsDevelopment development;
  HsPictures *pictures; /* NULL with `error` */
  GError *error;
} HsLoaded;

/* Takes both; one of them is NULL. */
HsLoaded *hs_loaded_new (HsDocument *document, GError *error);

/* Fills in the pictures or the error of one that has a document. */
void hs_loaded_decode (HsLoaded *self, const HsChoice *choice, GCancellable *cancellable);

HsLoaded *hs_loaded_ref (const HsLoaded *self);
void hs_loaded_unref (HsLoaded *self);

/* About how much memory it holds. */
size_t hs_loaded_bytes (const HsLoaded *self);

/* Whether the file could not be read, or lacked pixels. */
gboolean hs_loaded_is_damaged (const HsLoaded *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsLoaded, hs_loaded_unref)
