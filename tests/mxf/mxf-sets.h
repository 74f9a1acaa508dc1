#pragma once

#include "mxf/mxf-builder.h"

/* The builder's bytes and header metadata. */

void mxf_put (GByteArray *bytes, uint64_t value, size_t size);
void mxf_put_hex (GByteArray *bytes, const char *hex);

/* Appends a local set of the spec's making: @items are "tag=hex" with spaces between. */
void mxf_put_set (GByteArray *bytes, const MxfSpec *spec, const char *key, uint8_t kind,
                  const char *items);

/* A batch of the essence container labels, in hex. */
char *mxf_container_batch (const MxfSpec *spec);

/* The primer and the sets. @spec has its defaults filled in. */
GByteArray *mxf_metadata (const MxfSpec *spec, gboolean final);

#define MXF_OP1A "060e2b34040101010d01020101010100"
