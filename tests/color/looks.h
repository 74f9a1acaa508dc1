#pragma once

#include "color/look.h"

/* A look, and the same in OpenColorIO's own words, for oracle_apply_steps(). */
typedef struct
{
  const char *name;
  HsLook *look;
  HsView view;
  HsDisplay display;
  char *steps;
} LookCase;

extern const HsCdl looks_cdl;

/* A LookCase of every kind that this OpenColorIO can make. Their files go in the scratch folder. */
GArray *looks_make_cases (void);

/* The text of a .cube with contrast, a tint and crosstalk. */
char *looks_make_cube (int32_t side);

/* Has the look "warm", and the views "Film" and "Log" on "Monitor", and "Log" on "Wall". */
char *looks_write_config (void);
