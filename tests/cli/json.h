#pragma once

#include "cli/run.h"

#include <json-glib/json-glib.h>

static inline JsonNode *
run_json (int status, const char *arguments)
{
  g_autoptr (SupportRun) run = cli_run (status, arguments);
  g_autoptr (GError) error = NULL;
  JsonNode *root = json_from_string (run->out, &error);

  g_assert_no_error (error);
  return root;
}

/* @expected is a JSON array of all that @path matches. */
static inline void
assert_json (JsonNode *root, const char *path, const char *expected)
{
  g_autoptr (JsonNode) matches = json_path_query (path, root, NULL);
  g_autofree char *text = json_to_string (matches, FALSE);

  g_assert_cmpstr (text, ==, expected);
}
