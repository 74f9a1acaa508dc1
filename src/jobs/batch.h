#pragma once

#include "clip/document.h"
#include "jobs/progress.h"
#include "jobs/span.h"

/* Changes the headers of many frames. Every frame is checked, and its old header is in a journal on
 * disk, before the first is changed; see docs/batch.md. jobs/revert.h undoes a batch. */

typedef enum
{
  HS_BATCH_UNCHANGED, /* it is as wanted already */
  HS_BATCH_PATCHED,
  HS_BATCH_REWRITTEN,
  HS_BATCH_UNREADABLE, /* no frame that could be edited; it does not stop the rest */
  HS_BATCH_REFUSED,    /* it cannot take the change, or cannot be written */
  HS_BATCH_FAILED,     /* it passed the check, and then was not written */
  HS_BATCH_N_OUTCOMES,
} HsBatchOutcome;

typedef struct
{
  const char *path;
  uint64_t index;   /* among all the frames of the batch */
  int64_t position; /* its number less that of its span's first file; for paths, the index */
  const HsDocument *document;    /* NULL if it could not be opened, and once writing has begun */
  GPtrArray *notes;              /* for the user; `edit` may add to them */
  gboolean replace_wrong_digest; /* `edit` may set it; see HsSaveRequest */

  /* Only for `report`: */
  const GPtrArray *headers; /* what `edit` gave, or NULL */
  HsBatchOutcome outcome;
  const GError *error;  /* names the file; NULL for the first three outcomes */
  GError *digest_error; /* that `replace_wrong_digest` overruled, or NULL */
} HsBatchFrame;

/* Returns the frame's new headers: hs_document_copy_headers(), changed or not. `free` and the
 * digests then follow as in hs_save(). NULL refuses the frame, with an error that does not name it.
 */
typedef GPtrArray *(*HsBatchEditFunc) (HsBatchFrame *frame, void *data, GError **error);

typedef void (*HsBatchReportFunc) (const HsBatchFrame *frame, void *data);

/* Runs on the caller's thread whenever the progress has moved. */
typedef void (*HsBatchTickFunc) (HsProgress *progress);

/* The callbacks run on the caller's thread, once for each frame and in order, before any is
 * written. `report` runs again for a frame that then fails. */
typedef struct
{
  const GArray *spans;    /* of HsSpan; or NULL, and */
  const GPtrArray *paths; /* of strings */
  HsBatchEditFunc edit;
  HsBatchReportFunc report; /* may be NULL */
  void *data;
  const char *title;    /* what it does, for the list of batches */
  size_t reserve;       /* the bytes of `free` for a frame whose header changes its size */
  gboolean keep_going;  /* else a refusal stops it before the first write, and a failure at once */
  gboolean preview;     /* check, report and count, and write nothing */
  HsProgress *progress; /* may be NULL */
  HsBatchTickFunc tick; /* may be NULL */
} HsBatchRequest;

enum
{
  HS_BATCH_ID_SIZE = 32
};

typedef struct
{
  uint64_t counts[HS_BATCH_N_OUTCOMES]; /* of what was done; in a preview, of what would be */
  char id[HS_BATCH_ID_SIZE];            /* for undoing it; empty if writing never began */
} HsBatchResult;

static inline uint64_t
hs_batch_result_changed (const HsBatchResult *self)
{
  return self->counts[HS_BATCH_PATCHED] + self->counts[HS_BATCH_REWRITTEN];
}

/* FALSE if it stopped early: for a refusal (HS_ERROR_INVALID_VALUE; never in a preview), a failure,
 * lack of space, or G_IO_ERROR_CANCELLED. @result is filled in either way. Unless it is a preview,
 * it first mends what interrupted batches left, and tells of that in @notes, which may be NULL. */
gboolean hs_batch_run (const HsBatchRequest *request, HsBatchResult *result, GPtrArray *notes,
                       GError **error);
