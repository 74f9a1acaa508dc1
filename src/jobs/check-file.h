#pragma once

#include "aces/check.h"
#include "clip/document.h"

typedef enum
{
  HS_COLOR_ANSWER_UNKNOWN, /* the file does not say, or contradicts itself */
  HS_COLOR_ANSWER_ACES,
  HS_COLOR_ANSWER_OTHER,
} HsColorAnswer;

/* What checking one file of any format came to. */
typedef struct
{
  GPtrArray *findings; /* of HsFinding */
  HsColorAnswer color;
  char *color_reason;       /* printable */
  const char *advice;       /* for a file of another kind: what it is, and what would conform */
  HsDocument *document;     /* opened after the check; NULL if the reader refuses the file */
  HsCheck *check;           /* NULL unless it starts as OpenEXR */
  GPtrArray *file_findings; /* for a frame of an MXF file, those that the file shows at a glance;
                               else NULL */
} HsVerdict;

/* Fails for a file that cannot be read or is no frame at all. Errors name the file. */
HsVerdict *hs_verdict_new (const char *path, HsCheckDepth depth, GCancellable *cancellable,
                           GError **error);

/* For the frame of an MXF file at @path, of which @check has been made. Takes @check. */
HsVerdict *hs_verdict_new_for_image (const char *path, HsCheck *check, HsCheckDepth depth,
                                     GCancellable *cancellable, GError **error);

/* Stands for a frame of a clip for which hs_verdict_new() failed. */
HsVerdict *hs_verdict_new_unreadable (const char *path, const GError *error);

void hs_verdict_free (HsVerdict *self);

static inline gboolean
hs_verdict_conforms (const HsVerdict *self)
{
  return hs_findings_count (self->findings, HS_SEVERITY_ERROR) == 0;
}

/* The same for an MXF file's own findings, which may be NULL. */
static inline gboolean
hs_file_conforms (const GPtrArray *file_findings)
{
  return file_findings == NULL || hs_findings_count (file_findings, HS_SEVERITY_ERROR) == 0;
}

gboolean hs_file_is_damaged (const GPtrArray *file_findings);

/* Whether to break it is to have pixels missing or altered. */
gboolean hs_rule_means_damage (const HsRuleInfo *rule);

/* The first finding of such a rule, or NULL. */
const HsFinding *hs_verdict_damage (const HsVerdict *self);

/* Translated. */
const char *hs_color_answer_title (HsColorAnswer answer);
const char *hs_container_answer_title (gboolean conforms);
const char *hs_frame_answer_title (gboolean conforms); /* within an MXF file */
const char *hs_file_answer_title (const GPtrArray *file_findings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsVerdict, hs_verdict_free)
