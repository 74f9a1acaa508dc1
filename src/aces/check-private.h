#pragma once

#include "aces/check.h"

#define HS_IMAGE_DIGEST_NAME "imageDigestMD5"
#define HS_METADATA_DIGEST_NAME "metadataDigestMD5"

enum
{
  HS_CHECK_DIGEST_SIZE = 16,
  HS_CHECK_UUID_SIZE = 16
};

/* The start of a frame, up to its offset table. */
typedef struct
{
  uint32_t version;
  GByteArray *bytes;
  size_t digest_position; /* of metadataDigestMD5's value; 0 if there is none of the right size */
} HsCheckStart;

/* Parses the start into @start and the check's header. */
gboolean hs_check_read_start (HsCheck *self, const HsCheckRequest *request, HsCheckStart *start,
                              GError **error);

/* What makes a file an ACES container rather than other OpenEXR. Returns whether the pixels are
 * stored as a container's, in whatever order of channels. */
gboolean hs_check_layout (GPtrArray *findings, const HsAttributes *header, uint32_t version);

/* Everything else about the attributes. */
void hs_check_attributes (GPtrArray *findings, const HsAttributes *header, uint32_t version);

/* The offset table, the scan lines, the filler and both digests. */
gboolean hs_check_lines (HsCheck *self, const HsCheckRequest *request, const HsCheckStart *start,
                         GError **error);

/* Sets `repaired`, and marks the findings that it mends. */
void hs_check_plan_repairs (HsCheck *self, uint32_t version);

/* Adds a finding whose value found is the attribute's. */
HsFinding *hs_check_fault (GPtrArray *findings, HsRule rule, const HsAttribute *attribute);

/* Whether a string is meant to hold text, unlike a digest, a UUID or spare room. */
gboolean hs_check_holds_text (const HsAttribute *attribute);

/* The NFC of @size bytes, which may include zeros; NULL unless they are UTF-8. */
GString *hs_check_normal_form (const void *data, size_t size);

static inline gboolean
hs_check_all_zero (const uint8_t *data, size_t size)
{
  return size == 0 || (data[0] == 0 && memcmp (data, data + 1, size - 1) == 0);
}
