#pragma once

#include "jobs/convert-source.h"

/* One eye on its way into an HsAcesImage. A mono image has only a right eye. */
typedef struct
{
  const HsDocument *document;
  const HsLayer *layer;
  const HsLayerView *view;
  gboolean left_of_file; /* the file's `left.` attributes apply */
  HsInputColor color;
  HsAttributes *mapped; /* what a raw frame's header becomes; otherwise NULL */
  HsFrame *decoded;
  gboolean recolored; /* the values are in another space than they were */
  gboolean altered;   /* any value is not as it was stored */
} HsSourceEye;

/* convert-pixels.c. @left may be NULL. It sets `recolored` and `altered`. */
HsFrame *hs_convert_pixels (HsSourceEye *right, HsSourceEye *left, GPtrArray *notes,
                            GError **error);

/* convert-raw.c. The first fills in what follows from `document`. The second gives R, G and B,
 * mirrored as the viewer shows them. */
void hs_raw_choose (HsSourceEye *self, const HsSourceOptions *options, GPtrArray *notes);
HsFrame *hs_raw_develop (const HsDocument *document, HsDevelopment development,
                         GCancellable *cancellable, GError **error);

/* convert-header.c */
HsAttributes *hs_convert_header (const HsSourceEye *right, const HsSourceEye *left,
                                 const HsFrame *frame, HsRational rate, GPtrArray *notes,
                                 GError **error);

/* convert-repair.c. A new attribute with the same meaning that is spelt and typed as ST 2065-4
 * wants, or NULL if there is none. */
HsAttribute *hs_convert_repair (const HsAttribute *attribute, gboolean aces, GPtrArray *notes);

/* Removes the attributes whose names are in the set @names, in one pass however many they are. */
void hs_convert_remove_all (HsAttributes *header, GHashTable *names);

/* Mends or drops what is left that breaks a rule, and adds what is required. */
gboolean hs_convert_settle (HsAttributes *header, const HsFrame *frame, GPtrArray *notes,
                            GError **error);

/* The same for the timecodes alone, after a change of rate. */
void hs_convert_settle_timecodes (HsAttributes *header, GPtrArray *notes);
