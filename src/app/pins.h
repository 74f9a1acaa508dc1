#pragma once

#include "app/canvas.h"

enum
{
  HS_MAX_PINS = 16
};

/* The attributes that are pinned over the picture, with their values in the frame on show. Its
 * property "names" lists them. It is as large as the canvas, so that no value causes a layout. */
#define HS_TYPE_PINS (hs_pins_get_type ())
G_DECLARE_FINAL_TYPE (HsPins, hs_pins, HS, PINS, GtkWidget)

HsPins *hs_pins_new (HsCanvas *canvas);

/* Pins @name, which is printable, or unpins it. Returns a sentence that says what came of it. */
char *hs_pins_toggle (HsPins *self, const char *name);

gboolean hs_pins_is_empty (HsPins *self);
