#pragma once

#include "base/replace.h"
#include "exr/header.h"

typedef struct
{
  const char *path;      /* the file that was opened */
  const HsExrFile *file; /* as it was then */
  HsStamp stamp;
  const GPtrArray *headers; /* of HsAttributes: what to store */
  const char *output;       /* NULL for @path itself */
  HsReplaceMode output_mode;
  gboolean replace_wrong_digest; /* else a metadataDigestMD5 that was already wrong is
                                    HS_ERROR_WRONG_DIGEST */
  gboolean dry_run;              /* make every check and note, and write nothing */
} HsSaveRequest;

/* Writes the file with new headers and every other byte copied. It completes or leaves all as it
 * was. Fails with HS_ERROR_CHANGED_ON_DISK if the file is not as it was opened. Errors do not name
 * @path. @notes (may be NULL) gains what the user should know. May run on any thread. */
gboolean hs_save (const HsSaveRequest *request, GPtrArray *notes, GError **error);
