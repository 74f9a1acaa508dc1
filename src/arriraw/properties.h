#pragma once

#include "arriraw/header.h"

/* A new array of HsProperty, one for each field that the header defines, in its order; or just for
 * those in @names, if it is not NULL. */
GPtrArray *hs_arri_properties_new (const HsArriHeader *header, const char *const *names);
