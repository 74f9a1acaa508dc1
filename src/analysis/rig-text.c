#include "analysis/rig-text.h"

#include <math.h>

static const struct
{
  const char *title;
  int32_t decimals;
  const char *unit;
  const char *less;
  const char *more;
} lines[HS_RIG_N_LINES] = {
  [HS_RIG_LINE_VERTICAL_OFFSET] = { N_ ("Vertical offset"), 2, N_ (" px"), N_ ("right is higher"),
                                    N_ ("right is lower") },
  [HS_RIG_LINE_ROTATION] = { N_ ("Rotation"), 3, "°", N_ ("right is anticlockwise"),
                             N_ ("right is clockwise") },
  [HS_RIG_LINE_SCALE] = { N_ ("Scale"), 2, " %", N_ ("right is smaller"), N_ ("right is larger") },
  [HS_RIG_LINE_KEYSTONE] = { N_ ("Keystone"), 1, N_ (" px"), N_ ("as from toe-out"),
                             N_ ("as from toe-in") },
  [HS_RIG_LINE_EXPOSURE] = { N_ ("Exposure"), 2, N_ (" stop"), N_ ("right is darker"),
                             N_ ("right is brighter") },
  [HS_RIG_LINE_RED] = { N_ ("Red to green"), 2, N_ (" stop"), N_ ("right is less red"),
                        N_ ("right is redder") },
  [HS_RIG_LINE_BLUE] = { N_ ("Blue to green"), 2, N_ (" stop"), N_ ("right is less blue"),
                         N_ ("right is bluer") },
  [HS_RIG_LINE_NEAR] = { N_ ("Near parallax"), 1, N_ (" px") },
  [HS_RIG_LINE_MEDIAN] = { N_ ("Median parallax"), 1, N_ (" px") },
  [HS_RIG_LINE_FAR] = { N_ ("Far parallax"), 1, N_ (" px") },
  [HS_RIG_LINE_RANGE] = { N_ ("Depth range"), 1, N_ (" px") },
  [HS_RIG_LINE_CONFIDENCE] = { N_ ("Confidence"), 0, " %" },
};

static HsRigFigure
figure_of (const HsRig *rig, HsRigLineKind kind)
{
  const HsRigFigure figures[HS_RIG_N_LINES] = {
    [HS_RIG_LINE_VERTICAL_OFFSET] = rig->vertical_offset,
    [HS_RIG_LINE_ROTATION] = rig->rotation,
    [HS_RIG_LINE_SCALE] = { 100 * (rig->scale.value - 1), 100 * rig->scale.error },
    [HS_RIG_LINE_KEYSTONE] = rig->keystone,
    [HS_RIG_LINE_EXPOSURE] = rig->exposure,
    [HS_RIG_LINE_RED] = rig->red,
    [HS_RIG_LINE_BLUE] = rig->blue,
    [HS_RIG_LINE_NEAR] = { rig->near },
    [HS_RIG_LINE_MEDIAN] = { rig->median },
    [HS_RIG_LINE_FAR] = { rig->far },
    [HS_RIG_LINE_RANGE] = { rig->far - rig->near },
    [HS_RIG_LINE_CONFIDENCE] = { rig->outcome == HS_RIG_MEASURED ? 100 * rig->confidence : NAN },
  };
  return figures[kind];
}

static gboolean
shows_as_zero (double value, int32_t decimals)
{
  return round (value * pow (10, decimals)) == 0;
}

static char *
number_text (double value, int32_t decimals, gboolean plus, const char *unit)
{
  const char format[] = { '%', '.', (char) ('0' + decimals), 'f', '\0' };
  const char *sign = shows_as_zero (value, decimals) ? "" : value < 0 ? "−" : plus ? "+" : "";
  HsNumberText digits;

  return g_strconcat (sign, g_ascii_formatd (digits.text, sizeof digits.text, format, fabs (value)),
                      unit, NULL);
}

HsRigLine
hs_rig_line_new (const HsRig *rig, HsRigLineKind kind)
{
  HsRigLine self = { _ (lines[kind].title) };
  const HsRigFigure figure = rig != NULL ? figure_of (rig, kind) : (HsRigFigure){ NAN };
  const gboolean plus = kind < HS_RIG_LINE_RANGE;

  if (rig == NULL || isnan (figure.value))
    return self;
  self.value = number_text (figure.value, lines[kind].decimals, plus, _ (lines[kind].unit));
  if (kind == HS_RIG_LINE_CONFIDENCE)
    self.remark =
        g_strdup_printf (ngettext ("%u match", "%u matches", rig->matches->len), rig->matches->len);
  else if (kind >= HS_RIG_LINE_NEAR)
    {
      g_autofree char *percent = number_text (hs_rig_percent (rig, figure.value), 2, plus, "");
      self.remark = g_strdup_printf (_ ("%s %% of width"), percent);
    }
  /* A direction is named only where it is beyond doubt. */
  else if (fabs (figure.value) > 3 * figure.error
           && !shows_as_zero (figure.value, lines[kind].decimals))
    self.remark = g_strdup (_ (figure.value < 0 ? lines[kind].less : lines[kind].more));
  return self;
}

void
hs_rig_line_clear (HsRigLine *self)
{
  g_clear_pointer (&self->value, g_free);
  g_clear_pointer (&self->remark, g_free);
}
