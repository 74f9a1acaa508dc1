#pragma once

#include "exr/header.h"

/* The start of a file up to its first chunk. The chunks do not depend on where they lie, so new
 * headers need only a new front. */
typedef struct
{
  uint32_t version;
  GPtrArray *headers; /* of HsAttributes */
  uint64_t *offsets;  /* all tables, as the file holds them */
  size_t n_offsets;
  uint64_t chunks_offset; /* in the file that it was read from */
} HsExrFront;

/* Fails with HS_ERROR_CHANGED_ON_DISK unless @source still has the headers of @file, and with
 * HS_ERROR_DAMAGED if it ends inside an offset table. */
HsExrFront *hs_exr_front_read (const HsExrFile *file, const HsSource *source, GError **error);
void hs_exr_front_free (HsExrFront *self);

/* The version field for @headers: only HS_EXR_LONG_NAMES can differ from the file's. */
uint32_t hs_exr_front_version (const HsExrFront *self, const GPtrArray *headers);

/* The bytes of a front with @version and @headers, its offsets moved by the change in size. The
 * tables start at @header_size. */
GBytes *hs_exr_front_build (const HsExrFront *self, uint32_t version, const GPtrArray *headers,
                            size_t *header_size);

/* Moves the entries of offset tables that ended at @from, for tables that end at @to. */
void hs_exr_offsets_move (uint64_t *offsets, size_t count, uint64_t from, uint64_t to);

/* Reads @bytes back as any file would be read, and checks that they describe the same chunks. */
gboolean hs_exr_front_verify (const HsExrFront *self, GBytes *bytes, size_t header_size,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsExrFront, hs_exr_front_free)
