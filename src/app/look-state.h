#pragma once

#include "app/look-load.h"

/* The look in force, and the changes that wait for their files. They take effect in order, and one
 * that fails changes nothing.
 *
 * Signals: "changed" after every attempt; "chosen" when the user has changed what the switch takes
 * off; "note", with a sentence for the user. */
#define HS_TYPE_LOOK_STATE (hs_look_state_get_type ())
G_DECLARE_FINAL_TYPE (HsLookState, hs_look_state, HS, LOOK_STATE, GObject)

HsLookState *hs_look_state_new (void);

/* Has the user's changes written to @settings. */
void hs_look_state_keep (HsLookState *self, GSettings *settings);

/* Valid until the next "changed". */
const HsLookLoad *hs_look_state_load (const HsLookState *self);

gboolean hs_look_state_is_busy (const HsLookState *self);

/* The choice in force, with what had to be left out of it. */
const HsLookChoice *hs_look_state_wanted (const HsLookState *self);

/* What went wrong in the last changes, or NULL. */
const char *hs_look_state_trouble (const HsLookState *self);

/* A change by the user: @parts take their values from @values. */
void hs_look_state_change (HsLookState *self, HsLookParts parts, const HsLookChoice *values);

/* A CDL, a LUT or a config, as its name says. */
void hs_look_state_open (HsLookState *self, const char *path);

void hs_look_state_open_cdl (HsLookState *self, const char *path);

/* Also stores it as the preferred one. NULL goes back to $OCIO. */
void hs_look_state_choose_config (HsLookState *self, const char *path);

/* A @path that lacks ".cdl" gets it, and then replaces no file: nobody has agreed to that. */
void hs_look_state_save_cdl (HsLookState *self, const char *path);

/* For what was stored: what cannot be read is left out with a note, and stays stored. */
void hs_look_state_restore (HsLookState *self, HsLookParts parts, const HsLookChoice *values);

/* Reads the files again, in the same way. */
void hs_look_state_reload (HsLookState *self);

/* For flags, before any other change: blocks, and stores nothing. */
gboolean hs_look_state_begin_with (HsLookState *self, HsLookParts parts, const HsLookChoice *values,
                                   GError **error);

/* Waits for the file in hand, and stores what is not yet stored. */
void hs_look_state_stop (HsLookState *self);
