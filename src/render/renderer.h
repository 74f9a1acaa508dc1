#pragma once

#include "color/look.h"
#include "color/space.h"
#include "image/picture.h"
#include "render/mixing.h"
#include "render/viewport.h"

typedef enum
{
  HS_CHANNELS_COLOR,
  HS_CHANNELS_RED,
  HS_CHANNELS_GREEN,
  HS_CHANNELS_BLUE,
  HS_CHANNELS_ALPHA,
  HS_CHANNELS_LUMINANCE,
} HsChannels;

typedef enum
{
  HS_ALPHA_IGNORE,
  HS_ALPHA_CHECKERBOARD,
  HS_ALPHA_BLACK,
} HsAlphaMode;

/* How stored values become light. */
typedef struct
{
  HsView view;
  HsDisplay display;
  double exposure; /* stops, in scene linear */
  HsChannels channels;
  HsAlphaMode alpha;
  gboolean normalize; /* data layers only: show `range` of a pane as 0 to 1 */
  gboolean moving;    /* playing or dragged: a quicker approximation may stand in */
  HsMixing mixing;
  gboolean false_color; /* where there is light to measure, and sides are not mixed */
  const HsLook *look;   /* or NULL; not counted, so whoever keeps an appearance keeps the look */
} HsAppearance;

typedef struct
{
  const HsPicture *picture; /* without one, the display window is black */
  HsInputColor color;
  double balance[3]; /* stops that are added to linear ACES R, G and B */
  double range[2];
  HsGeometry geometry;
  HsPaneArea area;    /* in the target, from its top left */
  HsAffine transform; /* from pixel space to the area */
  gboolean crop;
} HsPane;

/* What cropping leaves of the data window; may be empty. For a pane with a picture. */
HsBox hs_pane_shown_data (const HsPane *self);

/* Whether the two are drawn alike. */
gboolean hs_pane_equal (const HsPane *a, const HsPane *b);

enum
{
  HS_RENDERER_SURROUND = 32 /* the grey around pictures, of 255 */
};

/* Draws pictures with OpenGL 3.3 or OpenGL ES 3.0. Every call needs its context to be current. */
typedef struct HsRenderer HsRenderer;

/* Does ahead, on any thread and with no context, the slow part of a first draw in this view. */
void hs_renderer_prepare (HsView view, HsDisplay display);

/* Whether the current context's OpenGL is emulated on the processor. */
gboolean hs_renderer_is_emulated (void);

HsRenderer *hs_renderer_new (GError **error);
void hs_renderer_free (HsRenderer *self);

/* Fills the bound framebuffer of @width × @height: neutral grey around, black in the display window
 * where there is no data. Keeps the textures of the pictures drawn, and lets those of others go. */
gboolean hs_renderer_draw (HsRenderer *self, int32_t width, int32_t height, const HsPane *panes,
                           size_t n_panes, const HsAppearance *appearance, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsRenderer, hs_renderer_free)
