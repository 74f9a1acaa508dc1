#pragma once

#include "clip/document.h"

/* What an ARRIRAW frame's header becomes in an ACES container: the attributes of ST 2065-4, clause
 * 8, then those of ARRI's converter, then our own. An unset field gives none. @notes gains what is
 * left out. */
HsAttributes *hs_raw_attributes_new (const HsDocument *document, const HsDevelopment *development,
                                     GPtrArray *notes);
