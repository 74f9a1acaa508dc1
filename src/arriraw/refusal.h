#pragma once

#include "base/source.h"

/* Fails as unsupported, with @what and then what to use instead. */
gboolean hs_arri_refuse (GError **error, const char *what);

/* For an MXF file: if an ARRI camera wrote it, a new message that names its essence and says what
 * to use instead. Otherwise NULL. */
char *hs_arri_describe_mxf (const HsSource *source);
