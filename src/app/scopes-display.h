#pragma once

#include "analysis/scope.h"
#include "render/baked.h"
#include "render/grade.h"
#include "render/shading.h"

/* Takes stored values to the display as the shader does, for the scopes. */
typedef struct
{
  HsShading shading;
  HsInputColor color;
  HsBaked *baked; /* NULL if it is exact */
  HsGrade grade;
  uint32_t dice;
} HsScopesDisplay;

/* Has @source go through @self. A @budget of pixels other than 0 asks for speed, and may be
 * lowered. For a moving @appearance it bakes the view, if nobody has. */
void hs_scopes_display_init (HsScopesDisplay *self, const HsPane *pane,
                             const HsAppearance *appearance, HsScopeSource *source,
                             uint64_t *budget);
void hs_scopes_display_clear (HsScopesDisplay *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsScopesDisplay, hs_scopes_display_clear)
