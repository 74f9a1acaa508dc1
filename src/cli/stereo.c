#include "analysis/placed-side.h"
#include "analysis/rig-text.h"
#include "base/json.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/eyes.h"
#include "cli/pairs.h"
#include "clip/mismatch.h"

#include <math.h>

#define HISTOGRAM_BINS 32
#define TITLE_COLUMN 18
#define VALUE_COLUMN 13

typedef struct
{
  gboolean json;
  gboolean matches;
  gboolean two_paths;
  gboolean flip[HS_N_EYES];
  gboolean flop[HS_N_EYES];
  HsCliPartners *partners;
  GHashTable *taken; /* paths that have been measured as another's partner */
  uint32_t n_written;
} Stereo;

/* One pair. Both eyes of a stereo file share one frame. */
typedef struct
{
  HsLoaded *frames[HS_N_EYES];
  HsRig *rig;
  GArray *mismatches;
} Result;

static void
result_clear (Result *self)
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    g_clear_pointer (&self->frames[eye], hs_loaded_unref);
  g_clear_pointer (&self->rig, hs_rig_free);
  g_clear_pointer (&self->mismatches, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Result, result_clear)

static const char *
path_of (const Result *result, HsEye eye)
{
  return hs_document_path (result->frames[eye]->document);
}

static const HsLayer *
find_stereo_layer (const HsDocument *document)
{
  const GPtrArray *layers = hs_document_layers (document);

  for (guint i = 0; i < layers->len; i++)
    if (((const HsLayer *) layers->pdata[i])->stereo)
      return layers->pdata[i];
  return NULL;
}

static gboolean
open_frame (const HsCliInput *input, HsLoaded **frame, GError **error)
{
  HsDocument *document = hs_cli_input_open (input, error);

  *frame = document != NULL ? hs_loaded_new (document, NULL) : NULL;
  return *frame != NULL;
}

static gboolean
open_eyes (Stereo *self, const HsCliPair *pair, Result *result, GError **error)
{
  HsLoaded **frames = result->frames;
  HsEye eye;

  if (self->two_paths && hs_cli_pair_is_lone (pair))
    {
      hs_error_set (error, HS_ERROR_GONE, _ ("the other eye has no frame that goes with it"));
      hs_error_name_file (error, hs_cli_pair_path (pair));
      return FALSE;
    }
  if (!open_frame (&pair->sides[0], &frames[0], error))
    return FALSE;
  if (self->two_paths)
    return open_frame (&pair->sides[1], &frames[1], error);
  if (find_stereo_layer (frames[0]->document) != NULL)
    {
      frames[1] = hs_loaded_ref (frames[0]);
      return TRUE;
    }

  g_autofree char *partner =
      hs_cli_partners_find (self->partners, frames[0]->document, &eye, error);
  if (partner == NULL)
    return FALSE;
  g_hash_table_add (self->taken, g_strdup (partner));

  if (eye == HS_EYE_LEFT)
    return open_frame (&(HsCliInput){ partner }, &frames[HS_EYE_RIGHT], error);
  frames[HS_EYE_RIGHT] = frames[0];
  return open_frame (&(HsCliInput){ partner }, &frames[HS_EYE_LEFT], error);
}

static gboolean
measure (const Stereo *self, Result *result, GError **error)
{
  HsSide sides[HS_N_EYES];
  HsPlaced placed[HS_N_EYES];

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      HsLoaded *frame = result->frames[eye];
      const HsLayer *layer = find_stereo_layer (frame->document);

      if (frame->pictures == NULL)
        hs_loaded_decode (frame, &(HsChoice){ layer != NULL ? layer->title : NULL }, NULL);
      if (frame->pictures == NULL)
        {
          g_propagate_error (error, g_error_copy (frame->error));
          return FALSE;
        }
      sides[eye] = hs_side_new (frame->document, frame->layer, frame->pictures, eye);
      placed[eye] = hs_side_placed (&sides[eye], HS_SPACE_FROM_FILE);
      placed[eye].geometry.flip_x ^= self->flop[eye];
      placed[eye].geometry.flip_y ^= self->flip[eye];
    }
  result->mismatches = hs_mismatches_find (&sides[HS_EYE_LEFT], &sides[HS_EYE_RIGHT], NULL);
  result->rig = hs_rig_measure (placed, NULL, error);
  if (result->rig == NULL)
    hs_error_name_file (error, path_of (result, HS_EYE_LEFT));
  return result->rig != NULL;
}

static void
write_number (GString *json, const char *key, double value)
{
  hs_json_key (json, key);
  if (isnan (value))
    hs_json_string (json, NULL);
  else
    hs_json_number (json, hs_number_rounded (value, 6));
}

static void
open_member (GString *json, const char *key, char bracket)
{
  hs_json_key (json, key);
  hs_json_open (json, bracket);
}

static void
write_depths (GString *json, const char *key, const HsRig *rig, double unit)
{
  open_member (json, key, '{');
  write_number (json, "near", rig->near * unit);
  write_number (json, "median", rig->median * unit);
  write_number (json, "far", rig->far * unit);
  hs_json_close (json, '}');
}

static void
write_figures (GString *json, const HsRig *rig, gboolean errors)
{
  const struct
  {
    const char *key;
    HsRigFigure figure;
  } figures[] = {
    { "vertical_offset", rig->vertical_offset },
    { "rotation", rig->rotation },
    { "scale", rig->scale },
    { "keystone", rig->keystone },
    { "exposure_difference", rig->exposure },
    { "red_difference", rig->red },
    { "blue_difference", rig->blue },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (figures); i++)
    write_number (json, figures[i].key, errors ? figures[i].figure.error : figures[i].figure.value);
}

static void
write_histogram (GString *json, const HsRig *rig)
{
  const double from = floor (rig->near), to = floor (rig->far) + 1;
  uint32_t bins[HISTOGRAM_BINS];

  hs_rig_histogram (rig, from, to, bins, HISTOGRAM_BINS);
  open_member (json, "histogram", '{');
  write_number (json, "from", from);
  write_number (json, "to", to);
  open_member (json, "counts", '[');
  for (size_t i = 0; rig->matches->len > 0 && i < HISTOGRAM_BINS; i++)
    hs_json_integer (json, bins[i]);
  hs_json_close (json, ']');
  hs_json_close (json, '}');
}

static void
write_matches (GString *json, const HsRig *rig)
{
  open_member (json, "matches", '[');
  for (guint i = 0; i < rig->matches->len; i++)
    {
      const HsRigMatch *match = &g_array_index (rig->matches, HsRigMatch, i);

      hs_json_open (json, '{');
      write_number (json, "left_x", match->x[HS_EYE_LEFT]);
      write_number (json, "left_y", match->y[HS_EYE_LEFT]);
      write_number (json, "right_x", match->x[HS_EYE_RIGHT]);
      write_number (json, "right_y", match->y[HS_EYE_RIGHT]);
      write_number (json, "parallax", match->parallax);
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
}

static void
write_result (const Stereo *self, const Result *result, GString *json)
{
  const HsRig *rig = result->rig;

  hs_json_path_member (json, "left", path_of (result, HS_EYE_LEFT));
  hs_json_path_member (json, "right", path_of (result, HS_EYE_RIGHT));
  hs_json_frame_member (json, "left_frame", path_of (result, HS_EYE_LEFT));
  hs_json_frame_member (json, "right_frame", path_of (result, HS_EYE_RIGHT));
  hs_json_string_member (json, "outcome", hs_rig_outcome_id (rig->outcome));
  write_figures (json, rig, FALSE);
  open_member (json, "standard_errors", '{');
  write_figures (json, rig, TRUE);
  hs_json_close (json, '}');
  write_depths (json, "parallax", rig, 1);
  write_depths (json, "parallax_percent", rig, hs_rig_percent (rig, 1));
  write_histogram (json, rig);
  write_number (json, "confidence", rig->confidence);
  hs_json_integer_member (json, "match_count", rig->matches->len);
  if (self->matches)
    write_matches (json, rig);

  open_member (json, "mismatches", '[');
  for (guint i = 0; i < result->mismatches->len; i++)
    {
      const HsMismatch *mismatch = &g_array_index (result->mismatches, HsMismatch, i);

      hs_json_open (json, '{');
      hs_json_string_member (json, "name", mismatch->name);
      hs_json_string_member (json, "left", mismatch->text[HS_EYE_LEFT]);
      hs_json_string_member (json, "right", mismatch->text[HS_EYE_RIGHT]);
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
}

static void
describe_as_json (const Stereo *self, const char *path, const Result *result, const GError *error,
                  GString *json)
{
  hs_json_open (json, '{');
  hs_json_path_member (json, "path", path);
  hs_json_frame_member (json, "frame", path);
  if (result->rig != NULL)
    write_result (self, result, json);
  else if (error != NULL)
    hs_json_string_member (json, "error", error->message);
  hs_json_close (json, '}');
}

static void
append_column (GString *text, const char *words, int width)
{
  hs_cli_append_padded (g_string_append (text, "  "), words, width);
}

static void
append_line (GString *text, const char *title, const char *value, const char *remark)
{
  append_column (text, title, TITLE_COLUMN);
  append_column (text, value, remark != NULL ? VALUE_COLUMN : 0);
  if (remark != NULL)
    append_column (text, remark, 0);
  g_string_append_c (text, '\n');
}

static void
describe_as_text (const Result *result, GString *text)
{
  g_autofree char *left = hs_text_from_path (path_of (result, HS_EYE_LEFT));
  g_autofree char *right = hs_text_from_path (path_of (result, HS_EYE_RIGHT));
  const HsRig *rig = result->rig;

  if (result->frames[HS_EYE_LEFT] == result->frames[HS_EYE_RIGHT])
    g_string_append (text, left);
  else
    g_string_append_printf (text, _ ("%s (left) and %s (right)"), left, right);
  if (rig->outcome != HS_RIG_MEASURED)
    g_string_append_printf (text, _ (": cannot measure: %s"), hs_rig_outcome_reason (rig->outcome));
  if (rig->outcome >= HS_RIG_FLOPPED)
    g_string_append (text, _ ("; see the --flip and --flop options"));
  g_string_append_c (text, '\n');

  for (HsRigLineKind kind = 0; rig->outcome == HS_RIG_MEASURED && kind < HS_RIG_N_LINES; kind++)
    {
      g_auto (HsRigLine) line = hs_rig_line_new (rig, kind);
      append_line (text, line.title, line.value != NULL ? line.value : _ ("cannot measure"),
                   line.remark);
    }
  for (guint i = 0; i < result->mismatches->len; i++)
    {
      const HsMismatch *mismatch = &g_array_index (result->mismatches, HsMismatch, i);
      g_autofree char *values =
          g_strdup_printf (_ ("mismatch: left %s, right %s"), mismatch->text[HS_EYE_LEFT],
                           mismatch->text[HS_EYE_RIGHT]);

      append_line (text, mismatch->title, values, NULL);
    }
}

/* Says what a reader must know to trust the figures, and returns whether that is damage. */
static gboolean
warn (const Result *result)
{
  gboolean damaged = FALSE;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsLoaded *loaded = result->frames[eye];
      const HsFrame *frame = loaded->pictures->eyes[eye]->frame;
      const char *caveat = hs_document_caveat (loaded->document);

      if (eye == HS_EYE_RIGHT
          && frame == result->frames[HS_EYE_LEFT]->pictures->eyes[HS_EYE_LEFT]->frame)
        break;
      if (caveat != NULL)
        hs_cli_say (path_of (result, eye), "%s", caveat);
      if (frame->damage != NULL)
        hs_cli_say (path_of (result, eye), "%s", frame->damage);
      damaged |= frame->damage != NULL;
      damaged |= hs_cli_tell_container_damage (loaded->document);
    }
  return damaged;
}

static HsExit
report (const HsCliPair *pair, void *data)
{
  Stereo *self = data;
  const char *path = hs_cli_pair_path (pair), *separator = self->json ? ",\n" : "\n";
  g_auto (Result) result = { 0 };
  g_autoptr (GString) out = g_string_new (NULL);
  g_autoptr (GError) error = NULL;

  /* A folder that holds both eyes has each pair twice. */
  if (g_hash_table_contains (self->taken, path))
    return HS_EXIT_FINE;

  const gboolean opened = open_eyes (self, pair, &result, &error);
  const gboolean measured = opened && measure (self, &result, &error);
  if (self->json)
    describe_as_json (self, path, &result, error, out);
  else if (measured)
    describe_as_text (&result, out);
  if (out->len > 0)
    hs_cli_print ("%s%s", self->n_written++ > 0 ? separator : "", out->str);
  hs_cli_flush (); /* a message follows what it is about */

  if (!measured)
    return opened ? hs_cli_report_decoding (error) : hs_cli_refuse (error);
  return warn (&result) || result.mismatches->len > 0 || result.rig->outcome != HS_RIG_MEASURED
             ? HS_EXIT_FOUND
             : HS_EXIT_FINE;
}

HsExit
hs_cli_stereo (char **words)
{
  g_autoptr (HsCliPartners) partners = hs_cli_partners_new ();
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Stereo self = { .partners = partners, .taken = taken };
  g_auto (HsCliPairing) pairing = { 0 };
  const GOptionEntry options[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &self.json,
      N_ ("Write a JSON array, with an object a pair") },
    { "matches", 0, 0, G_OPTION_ARG_NONE, &self.matches, N_ ("Add every match to the JSON") },
    { "flip-left", 0, 0, G_OPTION_ARG_NONE, &self.flip[HS_EYE_LEFT],
      N_ ("Mirror the left eye top to bottom") },
    { "flip-right", 0, 0, G_OPTION_ARG_NONE, &self.flip[HS_EYE_RIGHT],
      N_ ("Mirror the right eye top to bottom") },
    { "flop-left", 0, 0, G_OPTION_ARG_NONE, &self.flop[HS_EYE_LEFT],
      N_ ("Mirror the left eye left to right") },
    { "flop-right", 0, 0, G_OPTION_ARG_NONE, &self.flop[HS_EYE_RIGHT],
      N_ ("Mirror the right eye left to right") },
    HS_CLI_PAIRING_OPTIONS (&pairing),
    { NULL },
  };
  const HsCliSyntax syntax = { _ ("PATH | LEFT RIGHT"),
                               _ ("Measures how the right eye differs from the left: alignment, "
                                  "depth, light and camera settings."),
                               options };
  g_autoptr (GError) error = NULL;
  HsExit status;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  if (g_strv_length (paths) > HS_N_EYES)
    return hs_cli_misuse (words[0], _ ("name one PATH, or LEFT and RIGHT; for a clip, give its "
                                       "folder or a pattern such as a.####.exr"));
  if (self.matches && !self.json)
    return hs_cli_misuse (words[0], _ ("--matches needs --json"));

  g_autoptr (GArray) pairs = hs_cli_pairs (paths[0], paths[1], &pairing, &error);
  if (pairs == NULL)
    return hs_cli_misuse (words[0], error->message);

  self.two_paths = paths[1] != NULL;
  if (self.json)
    hs_cli_print ("[\n");
  status = hs_cli_pairs_run (pairs, report, &self);
  if (self.json)
    hs_cli_print ("\n]\n");
  return status;
}
