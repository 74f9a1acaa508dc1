#pragma once

#include "analysis/scope.h"
#include "app/view-options.h"

/* Where the scopes lie on their page, in the widget's pixels. */

typedef struct
{
  HsScopeKind kind;
  HsPaneArea frame; /* with the labels of its scales */
  HsPaneArea trace; /* one pixel for each cell of the scope */
} HsScopePlot;

typedef struct
{
  HsPaneArea heading;
  HsScopePlot plots[HS_N_SCOPE_KINDS];
  size_t n_plots;
} HsScopesLayout;

/* For side @index of @n_sides. @line is the height of a line of labels. */
HsScopesLayout hs_scopes_layout_new (HsScopeChoice choice, size_t index, size_t n_sides,
                                     int32_t width, int32_t height, int32_t line);
