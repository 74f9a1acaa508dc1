#pragma once

/* GTK 4.8 has a screen reader say "GtkImage" for an icon's button, and nothing for a row. From this
 * call on, a control that appears without a name of its own gets one from what it shows: its text,
 * its tooltip or its placeholder. */
void hs_supply_accessible_names (void);
