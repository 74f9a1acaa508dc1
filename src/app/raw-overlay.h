#pragma once

#include "app/painter.h"
#include "clip/document.h"

/* Draws the frame lines of an ARRIRAW header over its pane. Other formats have none. */
void hs_raw_draw_frame_lines (const HsPainter *painter, const HsPane *pane,
                              const HsDocument *document);
