#pragma once

#include "clip/document.h"

/* A new array of HsProperty: an ARRIRAW frame's fields, and then what they say of the shot under
 * the names of ST 2065-4. So `timeCode` or `isoSpeed` serves for every clip of a mixed card. */
GPtrArray *hs_raw_shot_properties (const HsDocument *document);
