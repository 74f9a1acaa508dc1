#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* The timeline with the controls and figures of playback. It also drives the session's clock. */
#define HS_TYPE_TRANSPORT (hs_transport_get_type ())
G_DECLARE_FINAL_TYPE (HsTransport, hs_transport, HS, TRANSPORT, GtkBox)

void hs_transport_bind (HsTransport *self, HsSession *session);

/* Unless it is hidden, it shows for a clip of several frames. */
void hs_transport_set_hidden (HsTransport *self, gboolean hidden);

/* These open a field to type into. */
void hs_transport_ask_frame (HsTransport *self);
void hs_transport_ask_rate (HsTransport *self);

/* Reads a typed rate; "file" gives 0. */
gboolean hs_parse_playback_rate (const char *text, HsRational *rate, GError **error);
