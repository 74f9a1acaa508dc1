#include "drawing/still-reduce.h"

#define ROUNDING 1e-7

/* A tilted picture is interpolated afterwards, which is filter enough for a slight reduction. */
#define LEAST_TILTED_STEP 1.25

static gboolean
is_tilted (const HsAffine *transform)
{
  const double straight = fabs (transform->xx) + fabs (transform->yy);
  const double crossed = fabs (transform->xy) + fabs (transform->yx);

  return fmin (straight, crossed) > ROUNDING * fmax (straight, crossed);
}

/* The still's pixels are @step samples wide, and one has its edge at @origin. */
static HsCells
lay_out_cells (int32_t low, int32_t high, double origin, double step, gboolean tilted)
{
  if (step <= (tilted ? LEAST_TILTED_STEP : 1 + ROUNDING))
    return (HsCells){ low, 1, high - low, low, high };
  if (tilted)
    {
      const double count = fmax (round ((high - low) / step), 1);
      return (HsCells){ low, (high - low) / count, (int32_t) count, low, high };
    }

  /* The pixels whose centres lie on the picture. */
  const double first = ceil ((low - origin) / step - 0.5);
  const double end = ceil ((high - origin) / step - 0.5);
  return (HsCells){ origin + first * step, step, (int32_t) (end - first), low, high };
}

gboolean
hs_still_reduce (HsPane *pane, HsPicture **reduced, GError **error)
{
  const HsAffine to_still = pane->transform;
  const HsBox data = pane->picture->frame->data_window;
  const HsBox shown = hs_pane_shown_data (pane);

  *reduced = NULL;
  if (hs_box_is_empty (shown))
    return TRUE;

  const HsAffine to_pixels = hs_affine_invert (&to_still);
  const gboolean tilted = is_tilted (&to_still);
  const HsCells across =
      lay_out_cells (shown.x_min - data.x_min, shown.x_max - data.x_min + 1,
                     to_pixels.x0 - data.x_min, 1 / hypot (to_still.xx, to_still.yx), tilted);
  const HsCells down =
      lay_out_cells (shown.y_min - data.y_min, shown.y_max - data.y_min + 1,
                     to_pixels.y0 - data.y_min, 1 / hypot (to_still.xy, to_still.yy), tilted);

  if (across.step == 1 && down.step == 1)
    return TRUE;
  if (across.count == 0 || down.count == 0)
    {
      pane->picture = NULL;
      return TRUE;
    }
  *reduced = hs_picture_new_averaged (pane->picture, across, down, error);
  if (*reduced == NULL)
    return FALSE;
  pane->picture = *reduced;
  pane->geometry.data_window = pane->geometry.display_window = (*reduced)->frame->data_window;
  pane->transform = hs_affine_multiply (to_still, (HsAffine){ .xx = across.step,
                                                              .x0 = data.x_min + across.start,
                                                              .yy = down.step,
                                                              .y0 = data.y_min + down.start });
  return TRUE;
}
