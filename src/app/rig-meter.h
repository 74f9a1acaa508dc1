#pragma once

#include "analysis/rig.h"
#include "app/session.h"
#include "app/view-options.h"

/* Keeps a measurement of the two eyes on show, made on another thread. Signal: "changed". */
#define HS_TYPE_RIG_METER (hs_rig_meter_get_type ())
G_DECLARE_FINAL_TYPE (HsRigMeter, hs_rig_meter, HS, RIG_METER, GObject)

typedef enum
{
  HS_METER_OFF, /* not wanted, or there are no eyes */
  HS_METER_PLAYING,
  HS_METER_NO_PICTURE, /* an eye is loading, or has none */
  HS_METER_MEASURING,
  HS_METER_DONE,
} HsMeterState;

/* Unless it is done, there is neither `rig` nor `error`. */
typedef struct
{
  HsMeterState state;
  HsPlaced eyes[HS_N_EYES]; /* as arranged; zero unless it is measuring or done */
  HsRig *rig;
  GError *error;
} HsMeterReading;

HsRigMeter *hs_rig_meter_new (HsSession *session, HsViewOptions *options);

/* It starts unwanted, and then does nothing and holds no picture. */
void hs_rig_meter_set_wanted (HsRigMeter *self, gboolean wanted);

/* Always of the frame on show. Valid until the next "changed". */
const HsMeterReading *hs_rig_meter_reading (HsRigMeter *self);

/* What undoes the figures that could be measured. FALSE if there is none. */
gboolean hs_rig_meter_correction (HsRigMeter *self, HsRigCorrection *correction);
