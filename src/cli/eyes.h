#pragma once

#include "clip/document.h"

/* Finds the other eye of frames that hold only one. It remembers the last clip's partner. */
typedef struct HsCliPartners HsCliPartners;

HsCliPartners *hs_cli_partners_new (void);
void hs_cli_partners_free (HsCliPartners *self);

/* The path of the frame that goes with @document, whose own eye is put in @eye. Errors name the
 * file. */
char *hs_cli_partners_find (HsCliPartners *self, const HsDocument *document, HsEye *eye,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsCliPartners, hs_cli_partners_free)
