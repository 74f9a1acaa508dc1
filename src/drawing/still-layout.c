#include "drawing/still-layout.h"

#include "base/text.h"
#include "meta/number.h"

static gboolean
parse_side (const char *text, int32_t *side)
{
  guint64 number = 0;
  const gboolean valid =
      text == NULL || text[0] == '\0'
      || g_ascii_string_to_unsigned (text, 10, 1, HS_STILL_MAX_SIDE, &number, NULL);

  *side = (int32_t) number;
  return valid;
}

static gboolean
parse_size (char *text, HsStillSize *size)
{
  if (g_ascii_strcasecmp (text, "full") == 0)
    return TRUE;
  if (g_str_has_suffix (text, "%"))
    {
      char *end;

      size->scale = g_ascii_strtod (g_strdelimit (text, ",", '.'), &end) / 100;
      return strcmp (g_strchug (end), "%") == 0 && size->scale > 0 && isfinite (size->scale);
    }

  g_auto (GStrv) sides = g_regex_split_simple ("\\s*[xX×]\\s*", text, 0, 0);
  return sides[0] != NULL && g_strv_length (sides) <= 2 && parse_side (sides[0], &size->width)
         && parse_side (sides[1], &size->height) && size->width + size->height > 0;
}

gboolean
hs_still_size_parse (const char *text, HsStillSize *size, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *tidy = hs_number_tidy (valid);
  g_autofree char *typed = hs_text_printable (text);

  *size = (HsStillSize){ 0 };
  return parse_size (tidy, size)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("a size is full, 50%%, a width such as 1920, x1080 or 1920x1080, with "
                        "sides up to %d; not “%s”"),
                     HS_STILL_MAX_SIDE, typed);
}

/* From the pixel space of @frame to that of a still at full size, whose corner is at 0, 0. */
static HsAffine
upright (const HsViewport *viewport, const HsGeometry *frame, HsPoint *size)
{
  HsAffine result = hs_viewport_transform (viewport, frame, (HsPaneArea){ 0 });
  const HsRect bounds = hs_affine_bounds (&result, hs_rect_from_box (frame->display_window));

  result.x0 -= bounds.left;
  result.y0 -= bounds.top;
  *size = (HsPoint){ bounds.right - bounds.left, bounds.bottom - bounds.top };
  return result;
}

/* @count panes of the @full size each way become one of the size in @area. */
static gboolean
measure (HsStillSize size, HsPoint full, HsPoint count, HsPaneArea *area, GError **error)
{
  const double across = size.width > 0 ? fmax (floor (size.width / count.x), 1) / full.x : INFINITY;
  const double down = size.height > 0 ? fmax (floor (size.height / count.y), 1) / full.y : INFINITY;
  const double scale = size.scale > 0                 ? size.scale
                       : size.width + size.height > 0 ? fmin (across, down)
                                                      : 1;
  const double width = fmax (round (full.x * scale), 1), height = fmax (round (full.y * scale), 1);

  if (!(width * count.x <= HS_STILL_MAX_SIDE && height * count.y <= HS_STILL_MAX_SIDE
        && width * count.x * height * count.y <= (double) HS_STILL_MAX_PIXELS))
    return hs_fail (error, HS_ERROR_LIMIT,
                    _ ("the still would be %s × %s, past the limit of %d a side and %d million "
                       "pixels; choose a smaller size"),
                    hs_number_significant (width * count.x, 10).text,
                    hs_number_significant (height * count.y, 10).text, HS_STILL_MAX_SIDE,
                    (int) (HS_STILL_MAX_PIXELS / 1000000));
  *area = (HsPaneArea){ 0, 0, (int32_t) width, (int32_t) height };
  return TRUE;
}

/* A flicker is shown at its first turn. */
static HsStereoMode
mode_of (const HsPair *pair, const HsStillOptions *options)
{
  const HsStereoMode mode = options->appearance.mixing.mode;
  return pair->kind == HS_PAIR_NONE || mode == HS_STEREO_FLICKER ? HS_STEREO_LEFT : mode;
}

static gboolean
choose_sources (HsStillLayout *self, const HsPair *pair, const HsStillOptions *options, HsEye first,
                GError **error)
{
  for (size_t i = 0; i < self->n_panes; i++)
    {
      self->sources[i] = hs_arrangement_source (&options->arrangement, pair, (HsEye) (first + i));
      if (pair->sides[self->sources[i]].picture == NULL)
        return hs_fail (error, HS_ERROR_DAMAGED,
                        pair->kind == HS_PAIR_NONE
                            ? _ ("there is no picture")
                            : _ ("one side has no picture here, so there is no still"));
    }
  return TRUE;
}

gboolean
hs_still_lay_out (HsStillLayout *self, const HsPair *pair, const HsStillOptions *options,
                  GError **error)
{
  const HsStereoMode mode = mode_of (pair, options);
  const HsEye first = mode == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT;
  const HsPoint count = { mode == HS_STEREO_SIDE_BY_SIDE ? 2 : 1,
                          mode == HS_STEREO_TOP_BOTTOM ? 2 : 1 };
  const HsViewport viewport = { .zoom = 1,
                                .crop = TRUE,
                                .use_aspect = options->viewport.use_aspect,
                                .use_rotation = options->viewport.use_rotation,
                                .desqueeze = options->viewport.desqueeze };

  *self = (HsStillLayout){ .n_panes = mode == HS_STEREO_LEFT || mode == HS_STEREO_RIGHT ? 1 : 2 };
  if (!choose_sources (self, pair, options, first, error))
    return FALSE;

  /* One side alone keeps its own shape. Two share that of the main one. */
  const HsEye framing = self->n_panes == 1 ? self->sources[0]
                        : pair->one_file   ? HS_EYE_LEFT
                                           : pair->main;
  const HsGeometry frame = hs_side_placed (&pair->sides[framing], HS_SPACE_FROM_FILE).geometry;
  HsPoint full;
  const HsAffine to_full = upright (&viewport, &frame, &full);
  HsPaneArea area;
  if (!measure (options->size, full, count, &area, error))
    return FALSE;

  /* Each way has its own scale, so that rounding the size leaves no dark edge. */
  const HsAffine framed = hs_affine_multiply (
      (HsAffine){ .xx = area.width / full.x, .yy = area.height / full.y }, to_full);
  self->width = area.width * (int32_t) count.x;
  self->height = area.height * (int32_t) count.y;
  self->mixing = (HsMixing){ mode, (int32_t) lround (CLAMP (options->wipe, 0, 1) * area.width),
                             .gain = options->appearance.mixing.gain };

  HsPlaced placed[HS_N_EYES];
  HsPane panes[HS_N_EYES];
  hs_arrangement_place (&options->arrangement, pair, options->space, placed);
  hs_arrangement_fill_panes (&options->arrangement, pair, placed, &frame, &viewport, framed, panes);
  for (size_t i = 0; i < self->n_panes; i++)
    {
      self->panes[i] = panes[first + i];
      self->panes[i].area =
          i == 0 ? area
                 : (HsPaneArea){ self->width - area.width, self->height - area.height, area.width,
                                 area.height };
    }
  return TRUE;
}
