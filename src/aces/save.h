#pragma once

#include "base/replace.h"
#include "exr/header.h"

/* What a save would write, for a caller that does the writing. */
typedef struct
{
  GBytes *old_header; /* from the file's first byte to its offset tables */
  GBytes *new_header;
  GBytes *old_tables; /* NULL if moving the new tables back gives them */
  uint64_t n_offsets;
  HsStamp stamp;
} HsSavePlan;

void hs_save_plan_clear (HsSavePlan *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsSavePlan, hs_save_plan_clear)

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
  size_t reserve;                /* the bytes of `free` for a header that changes its size anyway */
  HsSavePlan *plan;              /* if not NULL it is filled in, and nothing is written */
} HsSaveRequest;

/* The start that a save would give the frame in @source, in place of its bytes up to
 * `chunks_offset`. The request needs only `file` and `headers`. */
GBytes *hs_save_build_front (const HsSaveRequest *request, const HsSource *source, GPtrArray *notes,
                             GError **error);

/* Notes that @other_links keep the old contents, if there are any. */
void hs_save_note_links (GPtrArray *notes, uint64_t other_links);

/* Writes the file with new headers and every other byte copied. It completes or leaves all as it
 * was. Fails with HS_ERROR_CHANGED_ON_DISK if the file is not as it was opened. Errors do not name
 * @path. @notes (may be NULL) gains what the user should know. May run on any thread. */
gboolean hs_save (const HsSaveRequest *request, GPtrArray *notes, GError **error);
