#pragma once

#include "analysis/scope.h"
#include "app/look-state.h"
#include "render/arrangement.h"

#define HS_MAX_EXPOSURE 32.0
#define HS_MAX_CONVERGENCE 16384.0
#define HS_MAX_DIFFERENCE_GAIN 4096.0

/* One HsScopeKind, or all of them. */
typedef enum
{
  HS_SCOPE_CHOICE_ALL = HS_N_SCOPE_KINDS,
  HS_N_SCOPE_CHOICES,
} HsScopeChoice;

#define HS_TYPE_VIEW_OPTIONS (hs_view_options_get_type ())
G_DECLARE_FINAL_TYPE (HsViewOptions, hs_view_options, HS, VIEW_OPTIONS, GObject)

/* How the user has chosen to look at frames. Read the fields freely; write them as properties,
 * whose names are also those of the window's actions. */
struct _HsViewOptions
{
  GObject parent_instance;
  HsView view;
  HsDisplay display;
  HsChannels channels;
  HsAlphaMode alpha;
  HsStereoMode stereo;  /* for two eyes */
  HsStereoMode compare; /* for two clips */
  HsSpace input_space;
  double exposure;
  gboolean normalize;
  gboolean crop;
  gboolean outlines;
  gboolean frame_lines; /* those of an ARRIRAW header */
  gboolean use_aspect;
  gboolean use_rotation;
  gboolean show_matches; /* of the rig's measurement; also notified when they change */

  gboolean false_color;
  gboolean clipping;
  gboolean faults; /* NaN, infinite and negative pixels */
  gboolean peaking;
  double peaking_sensitivity; /* 0 to 1 */
  gboolean loupe;
  HsScopeChoice scope;
  HsScopeScale scope_scale;
  gboolean guides;
  double guide_ratio;
  gboolean guide_mask; /* rather than lines */
  gboolean safe_areas;
  gboolean center_mark;
  gboolean thirds;
  double desqueeze;       /* in place of the file's pixel aspect ratio; 0 for that */
  gboolean picture_alone; /* in full screen; not a property */

  HsLookState *looks;
  gboolean use_look;
  HsLook *look; /* read-only: the one in force, or NULL. Notified whenever `looks` changes. */

  gboolean swap_eyes;
  gboolean flip[HS_N_EYES]; /* "flip-left", "flip-right": upside down. By side, before any swap. */
  gboolean flop[HS_N_EYES]; /* "flop-left", "flop-right": left to right */
  double convergence;       /* pixels that are added to all parallax */
  double difference_gain;
  double wipe;        /* the share of the canvas's width that shows the left eye */
  gboolean corrected; /* read-only; notified whenever the correction is set or cleared */
  HsRigCorrection correction;
  HsStereoMode before_wipe[2]; /* for eyes, and for clips */
};

HsViewOptions *hs_view_options_new (void);

/* Reads those that outlast a run from @settings, and writes their changes there. */
void hs_view_options_keep (HsViewOptions *self, GSettings *settings);

HsAppearance hs_view_options_appearance (const HsViewOptions *self);
HsArrangement hs_view_options_arrangement (const HsViewOptions *self);

/* The mode in force for such a pair. */
HsStereoMode hs_view_options_mode (const HsViewOptions *self, HsPairKind kind);

/* The eye for hs_session_pair(): the right if "stereo" says so, else the left. */
HsEye hs_view_options_eye (const HsViewOptions *self);

/* Goes on to the next mode for such a pair. */
void hs_view_options_next_mode (HsViewOptions *self, HsPairKind kind);

/* Goes to the wipe, or from it back to the mode before. */
void hs_view_options_toggle_wipe (HsViewOptions *self, HsPairKind kind);

/* The property that holds the mode for such a pair. */
const char *hs_view_options_mode_property (HsPairKind kind);

/* Has the view undo @correction on the right eye; NULL clears it. So does swapping or mirroring,
 * since it was measured for one arrangement. */
void hs_view_options_set_correction (HsViewOptions *self, const HsRigCorrection *correction);

/* Whether the sides are swapped, mirrored, shifted or corrected. */
gboolean hs_view_options_alter_pair (const HsViewOptions *self);

/* Undoes those, and resets the wipe and the gain of the difference. */
void hs_view_options_reset_pair (HsViewOptions *self);

/* Sets a property that is a choice from its id. An error lists the ids. */
gboolean hs_view_options_choose (HsViewOptions *self, const char *property, const char *id,
                                 GError **error);

/* The translated title of the current value of such a property. */
const char *hs_view_options_title (const HsViewOptions *self, const char *property);

/* A new menu of its values, for the action "win.@property". */
GMenuModel *hs_view_options_menu (const char *property);

/* Adds an action for each property that is a choice or a switch. */
void hs_view_options_add_actions (HsViewOptions *self, GActionMap *map);
