#pragma once

#include "render/renderer.h"

typedef enum
{
  HS_STEREO_LEFT,
  HS_STEREO_RIGHT,
  HS_STEREO_SIDE_BY_SIDE,
  HS_N_STEREO_MODES,
} HsStereoMode;

#define HS_MAX_EXPOSURE 32.0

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
  HsStereoMode stereo;
  HsSpace input_space;
  double exposure;
  gboolean normalize;
  gboolean crop;
  gboolean outlines;
  gboolean use_aspect;
  gboolean use_rotation;
};

HsViewOptions *hs_view_options_new (void);

HsAppearance hs_view_options_appearance (const HsViewOptions *self);

/* Sets a property that is a choice from its id. An error lists the ids. */
gboolean hs_view_options_choose (HsViewOptions *self, const char *property, const char *id,
                                 GError **error);

/* The translated title of the current value of such a property. */
const char *hs_view_options_title (const HsViewOptions *self, const char *property);

/* A new menu of its values, for the action "win.@property". */
GMenuModel *hs_view_options_menu (const char *property);

/* Adds an action for each property but the exposure. */
void hs_view_options_add_actions (HsViewOptions *self, GActionMap *map);
