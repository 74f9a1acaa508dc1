#pragma once

#include "render/viewport.h"

/* The parts of the canvas that labels, legends and tables have taken while one frame is drawn, so
 * that the next can keep clear of them. It starts as all zeros. */

#define HS_CROWD_SIZE 48

typedef struct
{
  HsRect taken[HS_CROWD_SIZE];
  size_t count;
} HsCrowd;

/* Once the crowd is full, further places stay free. */
void hs_crowd_take (HsCrowd *self, HsRect place);

/* Moves @place as little as it can to lie within @room and @gap away from all that is taken. If
 * nowhere will do, it stays and the result is FALSE. */
gboolean hs_crowd_find_room (const HsCrowd *self, HsRect room, double gap, HsRect *place);
