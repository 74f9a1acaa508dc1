#include "aces/editor.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "meta/format.h"

/* One --set or --remove. */
typedef struct
{
  char *target; /* NAME or NAME:TYPE */
  char *value;  /* NULL to remove */
} Change;

typedef struct
{
  GArray *changes;
  uint32_t part;
  const char *output;
  gboolean force;
  gboolean dry_run;
} Job;

static void
change_clear (void *data)
{
  g_free (((Change *) data)->target);
  g_free (((Change *) data)->value);
}

static gboolean
add_set (const char *option, const char *text, void *data, GError **error)
{
  const char *equals = strchr (text, '=');

  if (equals == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--set takes NAME=VALUE or NAME:TYPE=VALUE, not “%s”"), text);

  const Change change = { g_strndup (text, (size_t) (equals - text)), g_strdup (equals + 1) };
  g_array_append_val (((Job *) data)->changes, change);
  return TRUE;
}

static gboolean
add_remove (const char *option, const char *text, void *data, GError **error)
{
  const Change change = { g_strdup (text) };

  g_array_append_val (((Job *) data)->changes, change);
  return TRUE;
}

/* Names may hold colons (Exif:Make), so what follows the last one is a type only if it looks like
 * one. Cuts @target there if so. */
static gboolean
split_type (char *target, const HsAttributes *header, const char **type, GError **error)
{
  char *colon = strrchr (target, ':');

  if (colon == NULL || hs_attributes_find (header, target) != NULL)
    return TRUE;

  g_autofree char *name = g_strndup (target, (size_t) (colon - target));
  const char *suffix = colon + 1;
  const HsAttribute *present = hs_attributes_find (header, name);
  const gboolean vendor_type =
      strchr (name, '.') != NULL && strchr (suffix, '.') != NULL; /* 6.5.4 */

  if (hs_type_from_name (suffix) != HS_TYPE_UNKNOWN || vendor_type
      || (present != NULL && strcmp (present->type_name, suffix) == 0))
    {
      *colon = '\0';
      *type = suffix;
    }
  else if (present != NULL || hs_catalogue_find (name) != NULL)
    return hs_fail (
        error, HS_ERROR_INVALID_VALUE,
        _ ("%s: “%s” is not a type; if it is part of the name, add a type, as in %s:string"), name,
        suffix, target);
  return TRUE;
}

static gboolean
apply (const Job *job, HsEditor *editor, GPtrArray *notes, GError **error)
{
  const GPtrArray *headers = hs_editor_headers (editor);
  g_autoptr (GStringChunk) names = g_string_chunk_new (256);
  g_autofree HsEdit *edits = g_new0 (HsEdit, job->changes->len);

  if (job->part >= headers->len)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("there is no part %u; the last is part %u"),
                    job->part, headers->len - 1);
  for (guint i = 0; i < job->changes->len; i++)
    {
      const Change *change = &g_array_index (job->changes, Change, i);
      char *name = g_string_chunk_insert (names, change->target);

      edits[i] = (HsEdit){ .kind = change->value != NULL ? HS_EDIT_SET : HS_EDIT_REMOVE,
                           .part = job->part,
                           .name = name,
                           .text = change->value };
      if (change->value != NULL
          && !split_type (name, headers->pdata[job->part], &edits[i].type_name, error))
        return FALSE;
    }
  return hs_editor_apply (editor, edits, job->changes->len, notes, error);
}

static char *
value_text (const HsAttributes *header, const char *name, gboolean with_type)
{
  const HsAttribute *attribute = hs_attributes_find (header, name);

  if (attribute == NULL)
    return g_strdup (_ ("(absent)"));

  g_autofree char *text = hs_attribute_to_text (attribute, hs_attributes_have_aces_flag (header));
  g_autofree char *type = hs_text_printable (attribute->type_name);
  return with_type ? g_strdup_printf ("%s (%s)", text, type) : g_steal_pointer (&text);
}

static void
print_change (const char *place, const HsAttributes *before, const HsAttributes *after,
              const char *name)
{
  const HsAttribute *old = hs_attributes_find (before, name),
                    *new = hs_attributes_find (after, name);

  if (hs_attribute_same_value (old, new))
    return;

  const gboolean with_type =
      old == NULL || (new != NULL &&strcmp (old->type_name, new->type_name) != 0);
  g_autofree char *printable = hs_text_printable (name);
  g_autofree char *from = value_text (before, name, with_type);
  g_autofree char *to = value_text (after, name, with_type);
  hs_cli_print ("%s: %s: %s → %s\n", place, printable, from, to);
}

static void
print_changes (const char *path, const HsEditor *editor)
{
  const GPtrArray *headers = hs_editor_headers (editor);
  g_autofree char *file = hs_text_from_path (path);

  if (!hs_editor_is_modified (editor))
    hs_cli_print (_ ("%s: nothing would change\n"), file);
  for (guint part = 0; part < headers->len; part++)
    {
      const HsAttributes *before = hs_editor_original_headers (editor)->pdata[part];
      const HsAttributes *after = headers->pdata[part];
      g_autofree char *place =
          headers->len > 1 ? g_strdup_printf (_ ("%s: part %u"), file, part) : g_strdup (file);

      for (size_t i = 0; i < hs_attributes_length (before); i++)
        print_change (place, before, after, hs_attributes_at (before, i)->name);
      for (size_t i = 0; i < hs_attributes_length (after); i++)
        if (hs_attributes_find (before, hs_attributes_at (after, i)->name) == NULL)
          print_change (place, before, after, hs_attributes_at (after, i)->name);
    }
}

static gboolean
save (const Job *job, const HsDocument *document, const HsEditor *editor, GPtrArray *notes,
      GError **error)
{
  HsSaveRequest request = { .headers = hs_editor_headers (editor),
                            .output = job->output,
                            .output_mode = job->force ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE,
                            .dry_run = job->dry_run };

  if (hs_document_save (document, request, notes, error))
    return TRUE;
  if (!g_error_matches (*error, HS_ERROR, HS_ERROR_WRONG_DIGEST))
    return FALSE;

  hs_cli_say (NULL, _ ("warning: %s"), (*error)->message);
  g_clear_error (error);
  request.replace_wrong_digest = TRUE;
  return hs_document_save (document, request, notes, error);
}

static HsExit
edit (const HsCliInput *input, void *data)
{
  const Job *job = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_cli_input_open (input, &error);

  if (document == NULL)
    return hs_cli_refuse (error);
  if (hs_document_why_read_only (document) != NULL)
    {
      hs_cli_say (input->path, "%s", hs_document_why_read_only (document));
      return HS_EXIT_REFUSED;
    }

  g_autoptr (GPtrArray) headers = hs_document_copy_headers (document);
  g_autoptr (HsEditor) editor = hs_editor_new (headers);
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  if (!apply (job, editor, notes, &error))
    {
      hs_error_name_file (&error, input->path);
      return hs_cli_refuse (error);
    }
  if (!save (job, document, editor, notes, &error))
    {
      hs_cli_say (NULL,
                  g_error_matches (error, HS_ERROR, HS_ERROR_EXISTS) ? _ ("%s; --force replaces it")
                                                                     : "%s",
                  error->message);
      return HS_EXIT_REFUSED;
    }

  if (job->dry_run)
    print_changes (input->path, editor);
  hs_cli_flush ();
  for (guint i = 0; i < notes->len; i++)
    hs_cli_say (input->path, "%s", (const char *) notes->pdata[i]);
  if (hs_document_evident_damage (document) == NULL)
    return HS_EXIT_FINE;
  hs_cli_say (input->path, "%s", hs_document_evident_damage (document));
  return HS_EXIT_FOUND;
}

HsExit
hs_cli_edit (char **words)
{
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (Change));
  g_autofree char *part = NULL;
  g_autofree char *output = NULL;
  g_autofree char *frames = NULL;
  Job job = { changes };
  const GOptionEntry options[] = {
    { "set", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_set,
      N_ ("Set or add an attribute"), N_ ("NAME[:TYPE]=VALUE") },
    { "remove", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, add_remove,
      N_ ("Remove an attribute"), N_ ("NAME") },
    { "part", 0, 0, G_OPTION_ARG_FILENAME, &part, N_ ("The part to edit, counted from 0"), "N" },
    { "output", 0, 0, G_OPTION_ARG_FILENAME, &output,
      N_ ("Write a new file and leave the input as it is"), N_ ("PATH") },
    { "force", 0, 0, G_OPTION_ARG_NONE, &job.force, N_ ("Let --output replace a file") },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &job.dry_run,
      N_ ("Say what would change, and write nothing") },
    HS_CLI_FRAMES_OPTION (&frames),
    { NULL },
  };
  const HsCliSyntax syntax = { _ ("PATH…"),
                               _ ("Changes attributes, in the order given. A file gets all the "
                                  "changes or none,\nand its pixels are copied as they are."),
                               options, &job };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) inputs = NULL;
  HsExit status;

  g_array_set_clear_func (changes, change_clear);
  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  if (changes->len == 0 && output == NULL)
    return hs_cli_misuse (words[0], _ ("say what to change, with --set or --remove"));
  if (!hs_cli_parse_index ("--part", part, &job.part, &error)
      || (inputs = hs_cli_inputs (paths, frames, &error)) == NULL)
    return hs_cli_misuse (words[0], error->message);
  if (output != NULL && (inputs->len > 1 || output[0] == '\0'))
    return hs_cli_misuse (words[0], _ ("--output takes the name of a file, and one input"));
  job.output = output;
  return hs_cli_inputs_run (inputs, edit, &job);
}
