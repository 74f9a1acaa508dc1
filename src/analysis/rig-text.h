#pragma once

#include "analysis/rig.h"

/* One figure of a measurement, worded for people. */
typedef struct
{
  const char *title; /* translated */
  char *value;       /* "+1.25 px"; NULL if it cannot be measured */
  char *remark;      /* "right eye lower", or NULL */
} HsRigLine;

typedef enum
{
  HS_RIG_LINE_VERTICAL_OFFSET,
  HS_RIG_LINE_ROTATION,
  HS_RIG_LINE_SCALE,
  HS_RIG_LINE_KEYSTONE,
  HS_RIG_LINE_EXPOSURE,
  HS_RIG_LINE_RED,
  HS_RIG_LINE_BLUE,
  HS_RIG_LINE_NEAR,
  HS_RIG_LINE_MEDIAN,
  HS_RIG_LINE_FAR,
  HS_RIG_LINE_RANGE,
  HS_RIG_LINE_CONFIDENCE,
  HS_RIG_N_LINES,
} HsRigLineKind;

/* With a NULL @rig, the title alone. */
HsRigLine hs_rig_line_new (const HsRig *rig, HsRigLineKind kind);
void hs_rig_line_clear (HsRigLine *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsRigLine, hs_rig_line_clear)
