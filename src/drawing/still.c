#include "drawing/still.h"

#include "analysis/stops.h"
#include "base/text.h"
#include "drawing/still-burn-in.h"
#include "drawing/still-colour.h"
#include "drawing/still-profile.h"
#include "drawing/still-reduce.h"
#include "render/stand-in.h"

/* The window hatches what is missing. In a still it would pass for black. */
static gboolean
check_side (const HsSide *side, const HsPane *pane, const HsLook *look, GPtrArray *notes,
            GError **error)
{
  const char *damage = side->picture->frame->damage;
  const char *caveat = hs_document_caveat (side->document);

  if (damage != NULL)
    {
      hs_error_set (error, HS_ERROR_DAMAGED, "%s", damage);
      hs_error_name_file (error, hs_document_path (side->document));
      return FALSE;
    }
  if (caveat != NULL)
    hs_notes_add (notes, "%s", caveat);
  if (pane->color.warning != NULL)
    hs_notes_add (notes, "%s", pane->color.warning);
  if (pane->color.assumed && side->picture->kind <= HS_LAYER_LUMINANCE_CHROMA)
    hs_notes_add (notes, _ ("the file names no colour space, so Rec. 709 was assumed; if that is "
                            "wrong, choose the input space"));
  if (!hs_picture_is_light (pane->picture, &pane->color)
      && !hs_look_recipe_is_empty (hs_look_recipe (look)))
    hs_notes_add (notes, _ ("the layer holds data, which shows no look"));
  if (hs_box_is_empty (hs_pane_shown_data (pane)))
    hs_notes_add (notes, _ ("the display window holds none of the pixels, so the still is black"));
  return TRUE;
}

static HsStill *
name_file (const HsPair *pair, GError **error)
{
  const HsDocument *document = pair->sides[pair->main].document;

  if (document != NULL)
    hs_error_name_file (error, hs_document_path (document));
  return NULL;
}

static gboolean
draw (HsStill *self, const HsStillLayout *layout, const HsAppearance *appearance, GError **error)
{
  HsPane panes[HS_N_EYES] = { layout->panes[0], layout->panes[1] };
  g_autoptr (HsPicture) first = NULL;
  g_autoptr (HsPicture) second = NULL;

  return hs_still_reduce (&panes[0], &first, error)
         && (layout->n_panes == 1 || hs_still_reduce (&panes[1], &second, error))
         && hs_stand_in_draw_still (hs_still_pixels (self), self->width, self->height, panes,
                                    layout->n_panes, appearance, error);
}

HsStill *
hs_still_new (const HsStillSubject *subject, const HsStillOptions *options, GPtrArray *notes,
              GError **error)
{
  const HsPair *pair = &subject->pair;
  HsAppearance appearance = options->appearance;
  HsStillLayout layout;

  if (!hs_still_lay_out (&layout, pair, options, error))
    return name_file (pair, error);
  for (size_t i = 0; i < layout.n_panes; i++)
    if (!check_side (&pair->sides[layout.sources[i]], &layout.panes[i], appearance.look, notes,
                     error))
      return NULL;
  appearance.mixing = layout.mixing;

  g_autoptr (HsStill) self = g_new (HsStill, 1);
  *self = (HsStill){
    layout.width, layout.height,
    hs_buffer_new ((size_t) layout.width * (size_t) layout.height * sizeof (uint32_t), error),
    hs_still_suits_display (&layout, &appearance) ? hs_still_profile_new (appearance.display)
                                                  : NULL,
    hs_still_describe (&layout, &appearance)
  };
  if (self->buffer == NULL || !draw (self, &layout, &appearance, error))
    return name_file (pair, error);
  hs_burn_ins_draw (self, &layout, subject, options->burn_ins,
                    hs_still_is_false_color (&layout, &appearance), notes);
  return g_steal_pointer (&self);
}

void
hs_still_free (HsStill *self)
{
  g_clear_pointer (&self->buffer, hs_buffer_free);
  g_clear_pointer (&self->profile, g_bytes_unref);
  g_free (self->description);
  g_free (self);
}
