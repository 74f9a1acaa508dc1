#include "app/scopes-layout.h"

#define SMALLEST 12

static HsScopePlot
place_plot (HsScopeKind kind, HsPaneArea frame, int32_t line)
{
  const int32_t gutter = 2 * line + 2;
  HsPaneArea trace = { frame.x + gutter, frame.y + line / 2, frame.width - gutter - 2,
                       frame.height - line - 2 };

  if (kind == HS_SCOPE_VECTORSCOPE)
    {
      /* Odd, so that grey has a cell of its own. */
      const int32_t side = (MAX (MIN (frame.width, frame.height - 4), SMALLEST) - 1) | 1;
      trace = (HsPaneArea){ frame.x + (frame.width - side) / 2, frame.y + 2, side, side };
    }
  else if (kind == HS_SCOPE_HISTOGRAM)
    {
      /* For “100%” on the left, and half of the last label on the right. */
      trace.x += line / 2;
      trace.width -= line / 2 + line;
      trace.height = MIN (trace.height - line + 2, trace.width * 3 / 4);
    }
  else
    trace.height = MIN (trace.height, trace.width * 3 / 2);
  trace.width = MAX (trace.width, SMALLEST);
  trace.height = MAX (trace.height, SMALLEST);
  if (kind == HS_SCOPE_PARADE)
    trace.width -= trace.width % 3;
  /* The middle of the scale has a row of its own too. */
  trace.height = (trace.height - 1) | 1;
  return (HsScopePlot){ kind, frame, trace };
}

static HsPaneArea
part_of (HsPaneArea whole, int32_t column, int32_t columns, int32_t row, int32_t rows)
{
  const int32_t width = whole.width / columns, height = whole.height / rows;
  return (HsPaneArea){ whole.x + column * width, whole.y + row * height, width, height };
}

HsScopesLayout
hs_scopes_layout_new (HsScopeChoice choice, size_t index, size_t n_sides, int32_t width,
                      int32_t height, int32_t line)
{
  const HsPaneArea page = { 0, 0, width, height };
  HsPaneArea side = width > height * 5 / 4
                        ? part_of (page, (int32_t) index, (int32_t) n_sides, 0, 1)
                        : part_of (page, 0, 1, (int32_t) index, (int32_t) n_sides);
  HsScopesLayout self = { { side.x, side.y, side.width - 2, line + 2 }, .n_plots = 1 };

  side.y += self.heading.height;
  side.height -= self.heading.height;
  if (choice != HS_SCOPE_CHOICE_ALL)
    {
      self.plots[0] = place_plot ((HsScopeKind) choice, side, line);
      return self;
    }

  /* Where it is tall, the waveform and the parade get the whole width. */
  const gboolean tall = side.height > side.width;
  self.n_plots = HS_N_SCOPE_KINDS;
  for (int32_t i = 0; i < HS_N_SCOPE_KINDS; i++)
    self.plots[i] = place_plot ((HsScopeKind) i,
                                !tall   ? part_of (side, i % 2, 2, i / 2, 2)
                                : i < 2 ? part_of (side, 0, 1, i, 3)
                                        : part_of (side, i % 2, 2, 2, 3),
                                line);
  return self;
}
