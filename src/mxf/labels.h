#pragma once

#include "mxf/klv.h"

/* The labels that the code acts on. */
typedef enum
{
  HS_LABEL_OP1A, /* one internal track that can be streamed; byte 15 qualifies it */
  HS_LABEL_ACES_FRAME_WRAPPED,
  HS_LABEL_ACES_CLIP_WRAPPED,
  HS_LABEL_MULTIPLE_MAPPINGS,
  HS_LABEL_ACES_RGB,
  HS_LABEL_ACES_RGBA,
  HS_LABEL_LINEAR,
  HS_LABEL_ACES_PRIMARIES,
  HS_LABEL_PICTURE_TRACK,
  HS_LABEL_TIMECODE_TRACK,
  HS_N_LABELS,
} HsLabel;

HsUl hs_label_ul (HsLabel label);
gboolean hs_label_is (const HsUl *ul, HsLabel label);

/* A new name for people, for these and many other labels; NULL for an unknown one. */
char *hs_label_name (const HsUl *ul);

/* What a picture coding or essence container label stands for, such as "JPEG 2000". NULL if it is
 * unknown, or stands for ACES or for several mappings. */
const char *hs_label_foreign_essence (const HsUl *ul);
