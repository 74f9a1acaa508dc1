#pragma once

#include "aces/draft.h"
#include "aces/editor.h"

/* Works out the name, type and value that @edit means, and puts them in @draft. */
gboolean hs_edit_make (const HsEdit *edit, const GPtrArray *original, HsDraft *draft,
                       GError **error);
