#pragma once

#include "app/scopes-layout.h"
#include "app/session.h"

#include <cairo.h>

/* Keeps scopes of what is on show, on a thread of low priority: first of a sample of the pixels,
 * and of them all once the picture rests. It skips frames rather than fall behind. */
typedef struct HsScopesMeter HsScopesMeter;

typedef struct
{
  char title[96]; /* names the side and the frame that was measured */
  HsScopesLayout layout;
  HsScope *scopes[HS_N_SCOPE_KINDS];         /* for the plots; NULL without a picture */
  cairo_surface_t *traces[HS_N_SCOPE_KINDS]; /* NULL for a histogram too */
  HsScopeTally tally;
} HsScopesSide;

typedef struct
{
  HsScopeScale scale; /* data has display values, whatever was chosen */
  gboolean data;
  HsScopesSide sides[HS_N_EYES];
  size_t n_sides;
  GError *error;
} HsScopesReading;

/* @on_reading is called on this thread. @session and @options must outlive the meter. */
HsScopesMeter *hs_scopes_meter_new (HsSession *session, HsViewOptions *options,
                                    void (*on_reading) (void *data), void *data);

/* Waits for the thread, which stops at the end of a row. */
void hs_scopes_meter_free (HsScopesMeter *self);

/* The room for the scopes, and the height of a line of labels. Nothing is measured without room. */
void hs_scopes_meter_set_size (HsScopesMeter *self, int32_t width, int32_t height, int32_t line);

/* NULL before the first. It lasts until the next. */
const HsScopesReading *hs_scopes_meter_reading (const HsScopesMeter *self);

/* Whether that reading is of what is on show, and of every pixel. */
gboolean hs_scopes_meter_is_settled (const HsScopesMeter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsScopesMeter, hs_scopes_meter_free)
