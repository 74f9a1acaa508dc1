#pragma once

#include "aces/rule-table.h"
#include "base/source.h"
#include "meta/attribute.h"

/* Holds one frame against ST 2065-4. It has a parser of its own, which reports where the lenient
 * reader gives up or makes do. */

typedef enum
{
  HS_CHECK_HEADER, /* with the offset table and the length, but no pixel */
  HS_CHECK_LINES,  /* all but imageDigestMD5, which takes most of the time */
  HS_CHECK_ALL,
  HS_CHECK_AND_DIGEST, /* also takes the digest of scan lines that have none */
} HsCheckDepth;

typedef struct
{
  const HsSource *source;
  uint64_t offset; /* of the frame's first byte, from which its own offsets count */
  uint64_t length;
  const char *name; /* of the file; NULL for a frame inside another */
  HsCheckDepth depth;
  GCancellable *cancellable;
} HsCheckRequest;

typedef struct
{
  GPtrArray *findings;  /* of HsFinding, the gravest first */
  HsAttributes *header; /* of the first part, as far as it could be read */
  gboolean whole_header;
  gboolean plain_openexr;    /* it has neither flag nor layout, so only the layout was judged */
  gboolean lines_known;      /* the scan lines are of a kind that is checked here */
  HsAttributes *repaired;    /* the header without the fixable findings; NULL if there are none */
  HsAttribute *image_digest; /* as calculated; NULL unless it was, over whole and sound lines */
} HsCheck;

/* Fails only if reading does, if it is cancelled, or past a limit. Errors do not name the file. */
HsCheck *hs_check_frame (const HsCheckRequest *request, GError **error);
void hs_check_free (HsCheck *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsCheck, hs_check_free)
