#include "app/still-options.h"

#include "drawing/still-file.h"

/* The window counts it across the canvas, and a still across the picture. */
static double
wipe_of (const HsScene *scene)
{
  if (scene->n_panes == 0)
    return 0.5;

  const HsAffine to_canvas =
      hs_viewport_transform (&scene->viewport, &scene->frame, scene->panes[HS_EYE_LEFT].area);
  const HsRect shown =
      hs_affine_bounds (&to_canvas, hs_rect_from_box (scene->frame.display_window));
  return (scene->mixing.split - shown.left) / (shown.right - shown.left);
}

HsStillJob
hs_still_job_as_seen (HsSession *session, const HsViewOptions *options, const HsScene *scene)
{
  const HsLayer *layer = hs_session_layer (session);
  HsStillJob job = {
    { hs_view_options_appearance (options),
      options->input_space,
      { .use_aspect = options->use_aspect,
        .use_rotation = options->use_rotation,
        .desqueeze = options->desqueeze },
      hs_view_options_arrangement (options),
      wipe_of (scene) },
    hs_session_other (session)->kind,
    options->compare,
    { layer != NULL ? layer->title : NULL, hs_session_shown (session)->level,
      hs_session_development (session) },
    .any_layer = TRUE,
    .quality = HS_STILL_USUAL_QUALITY,
  };

  job.still.appearance.mixing = (HsMixing){ options->stereo, .gain = options->difference_gain };
  return job;
}
