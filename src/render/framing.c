#include "render/framing.h"

#include "base/text.h"
#include "meta/number.h"

static HsRect
shrink (HsRect frame, double across, double down)
{
  const double side = (frame.right - frame.left) * (1 - across) / 2;
  const double bar = (frame.bottom - frame.top) * (1 - down) / 2;

  return (HsRect){ frame.left + side, frame.top + bar, frame.right - side, frame.bottom - bar };
}

HsRect
hs_framing_guide (const HsGeometry *geometry, const HsViewport *viewport, double ratio)
{
  const HsViewport desqueezed = { .use_aspect = TRUE, .desqueeze = viewport->desqueeze };
  const HsBox window = geometry->display_window;
  const double own = (double) hs_box_width (window) * hs_viewport_aspect (&desqueezed, geometry)
                     / (double) hs_box_height (window);
  const gboolean on_its_side =
      viewport->use_rotation && fabs (remainder (geometry->rotation, 180)) > 45;
  const double wanted = on_its_side ? 1 / ratio : ratio;

  return shrink (hs_rect_from_box (window), fmin (wanted / own, 1), fmin (own / wanted, 1));
}

HsRect
hs_framing_share (HsRect frame, double share)
{
  return shrink (frame, share, share);
}

static double
read_term (const GMatchInfo *match, int group)
{
  g_autofree char *term = g_match_info_fetch (match, group);

  return term != NULL && term[0] != '\0' ? g_ascii_strtod (g_strdelimit (term, ",", '.'), NULL) : 1;
}

#define TERM "([0-9]+[.,]?[0-9]*|[.,][0-9]+)"

gboolean
hs_framing_parse_ratio (const char *text, double least, double most, double *ratio, GError **error)
{
  g_autofree char *tidy = hs_number_tidy (text);
  g_autoptr (GRegex) form =
      g_regex_new ("^(?:[x×] *)?" TERM " *(?:[:/x×∶] *" TERM "|[x×])?$", G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (form, tidy, 0, &match))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("give a number such as 1.85, or two such as 16:9"));

  const double value = read_term (match, 1) / read_term (match, 2);
  if (!(value >= least && value <= most))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("it must come to between %s and %s"),
                    hs_number_rounded (least, 2).text, hs_number_rounded (most, 2).text);
  *ratio = value;
  return TRUE;
}

char *
hs_framing_ratio_text (double ratio)
{
  static const int whole[][2] = { { 1, 1 }, { 4, 3 }, { 3, 2 },  { 14, 9 }, { 16, 9 },
                                  { 3, 4 }, { 2, 3 }, { 9, 16 }, { 4, 5 } };
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  for (size_t i = 0; i < G_N_ELEMENTS (whole); i++)
    if (fabs (ratio * whole[i][1] - whole[i][0]) < 1e-6)
      return g_strdup_printf ("%d:%d", whole[i][0], whole[i][1]);
  g_ascii_formatd (digits, sizeof digits, fabs (remainder (ratio, 0.01)) < 0.0005 ? "%.2f" : "%.3f",
                   ratio);
  return g_strconcat (digits, ":1", NULL);
}
