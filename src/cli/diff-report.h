#pragma once

#include "cli/pairs.h"
#include "jobs/diff.h"

/* What `diff` found out about one pair. */
typedef struct
{
  const HsCliPair *pair;
  gboolean eyes;
  const HsDocument *documents[2]; /* with `diff`; both are the one file for eyes */
  const HsDiff *diff;             /* NULL with `error`, or if a side has no frame */
  const GError *error;
} HsCliDiffReport;

/* For a report that has a diff or lacks a side. */
void hs_cli_diff_append_text (const HsCliDiffReport *self, GString *text);

/* The forms are public: see docs/command-line.md. */
void hs_cli_diff_append_json (const HsCliDiffReport *self, GString *json);
