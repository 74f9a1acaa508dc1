#include "cli/pairs.h"

#include "clip/folder.h"
#include "clip/lineup.h"
#include "clip/paths.h"
#include "clip/reel.h"

#define MAX_SLIP 1000000000

typedef struct
{
  HsFrameRange range;
  gboolean has_range;
  HsLineupRule rule;
  int64_t slip;
  GArray *pairs;
} Plan;

static const char *const rule_names[] = {
  [HS_LINEUP_AUTOMATIC] = "auto",
  [HS_LINEUP_TIMECODE] = "timecode",
  [HS_LINEUP_NUMBER] = "number",
  [HS_LINEUP_START] = "start",
};

void
hs_cli_pairing_clear (HsCliPairing *self)
{
  g_clear_pointer (&self->frames, g_free);
  g_clear_pointer (&self->line_up, g_free);
  g_clear_pointer (&self->slip, g_free);
}

static void
pair_clear (void *data)
{
  HsCliPair *self = data;

  for (size_t i = 0; i < G_N_ELEMENTS (self->sides); i++)
    {
      g_free (self->sides[i].path);
      g_clear_error (&self->sides[i].error);
    }
}

/* Takes both. */
static void
add (Plan *plan, HsCliInput first, HsCliInput second)
{
  const HsCliPair pair = { { first, second } };
  g_array_append_val (plan->pairs, pair);
}

static HsCliInput
input_copy (const HsCliInput *input)
{
  return (HsCliInput){ g_strdup (input->path),
                       input->error != NULL ? g_error_copy (input->error) : NULL };
}

static gboolean
read_options (Plan *plan, const HsCliPairing *pairing, GError **error)
{
  gint64 slip = 0;

  plan->has_range = pairing->frames != NULL;
  if (plan->has_range && !hs_frame_range_parse (pairing->frames, &plan->range, error))
    return FALSE;
  if (pairing->slip != NULL
      && !g_ascii_string_to_signed (pairing->slip, 10, -MAX_SLIP, MAX_SLIP, &slip, NULL))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--slip takes a whole number of frames, not “%s”"), pairing->slip);
  plan->slip = slip;
  for (size_t i = 0; i < G_N_ELEMENTS (rule_names); i++)
    if (pairing->line_up == NULL || strcmp (pairing->line_up, rule_names[i]) == 0)
      {
        plan->rule = (HsLineupRule) i;
        return TRUE;
      }
  return hs_fail (error, HS_ERROR_INVALID_VALUE,
                  _ ("--line-up takes auto, timecode, number or start, not “%s”"),
                  pairing->line_up);
}

/* The listing of a folder or a pattern; NULL for a file, or for a name that is neither. */
static HsFolder *
list_argument (const char *path)
{
  if (!g_file_test (path, G_FILE_TEST_IS_DIR))
    return g_file_test (path, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK)
               ? NULL
               : hs_folder_list_pattern (path);

  g_autofree char *lead = g_strconcat (path, g_str_has_suffix (path, "/") ? "" : "/", NULL);
  HsFolder *folder = hs_folder_new (lead, (HsFolderFilter){ 0 });
  hs_folder_list (folder);
  return folder;
}

/* The clips of a folder, a pattern or an MXF file; NULL for a frame's file. Sets @fault if the
 * argument stands for no frames. */
static GPtrArray *
find_clips (const char *path, GError **fault)
{
  g_autoptr (HsFolder) folder = list_argument (path);
  GPtrArray *clips = NULL;

  if (folder != NULL)
    {
      clips = hs_folder_argument_clips (folder);
      if (hs_folder_error (folder) != NULL)
        *fault = g_error_copy (hs_folder_error (folder));
      else if (clips->len == 0)
        hs_folder_fail_empty (folder, fault);
    }
  else if (hs_reel_is_mxf (path))
    {
      HsClip *clip = hs_reel_clip (path, fault);
      clips = hs_clips_new ();
      if (clip != NULL)
        g_ptr_array_add (clips, clip);
    }
  else
    {
      G_GNUC_UNUSED g_autoptr (HsDocument) document = hs_document_open (path, fault);
      return NULL;
    }
  if (*fault != NULL)
    hs_error_name_file (fault, path);
  return clips;
}

/* Each frame of @path on side @side, with the file @other, which may be NULL. */
static void
add_against_file (Plan *plan, const char *path, size_t side, const char *other, const char *frames)
{
  g_autoptr (GArray) inputs = hs_cli_inputs ((char *[]){ (char *) path, NULL }, frames, NULL);

  for (guint i = 0; i < inputs->len; i++)
    {
      const HsCliInput frame = input_copy (&g_array_index (inputs, HsCliInput, i));
      const HsCliInput file = { g_strdup (other) };
      add (plan, side == 0 ? frame : file, side == 0 ? file : frame);
    }
}

/* Either clip may be NULL. */
static void
add_frames (Plan *plan, const HsClip *first, const HsClip *second, int64_t offset)
{
  const uint32_t n_first = first != NULL ? hs_clip_length (first) : 0;
  const uint32_t n_second = second != NULL ? hs_clip_length (second) : 0;
  const gboolean numbered = hs_clip_is_numbered (first != NULL ? first : second);

  for (uint32_t i = 0, j = 0; i < n_first || j < n_second;)
    {
      const int64_t a = i < n_first ? hs_clip_number (first, i) : INT64_MAX;
      const int64_t b = j < n_second ? hs_clip_number (second, j) - offset : INT64_MAX;
      const int64_t number = MIN (a, b);

      if (!plan->has_range
          || (numbered && number >= plan->range.first && number <= plan->range.last))
        add (plan, (HsCliInput){ a == number ? hs_clip_path (first, i) : NULL },
             (HsCliInput){ b == number ? hs_clip_path (second, j) : NULL });
      i += a == number;
      j += b == number;
    }
}

static gboolean
add_clips (Plan *plan, const HsClip *first, const HsClip *second, GError **error)
{
  if (!hs_clip_is_numbered (first) && !hs_clip_is_numbered (second))
    {
      add_frames (plan, first, second, 0);
      return TRUE;
    }

  const HsTimedClip timed[] = { hs_timed_clip_read (first), hs_timed_clip_read (second) };
  const HsLineup lineup = hs_lineup_new (&timed[0], &timed[1], plan->rule);
  const int64_t offset = lineup.offset + plan->slip;

  if (plan->rule == HS_LINEUP_TIMECODE && lineup.rule != HS_LINEUP_TIMECODE)
    return hs_fail (
        error, HS_ERROR_INVALID_VALUE,
        _ ("%s and %s do not both have timecode at one rate, so they cannot line up by it"),
        hs_clip_title (first), hs_clip_title (second));
  if (plan->rule == HS_LINEUP_AUTOMATIC && lineup.offset != 0)
    hs_cli_say (NULL,
                lineup.rule == HS_LINEUP_TIMECODE
                    ? _ ("lined up by timecode: frame %lld of %s goes with frame %lld of %s")
                    : _ ("lined up by their starts: frame %lld of %s goes with frame %lld of %s"),
                (long long) hs_clip_first (first), hs_clip_title (first),
                (long long) hs_clip_first (first) + offset, hs_clip_title (second));
  add_frames (plan, first, second, offset);
  return TRUE;
}

static gboolean
add_folders (Plan *plan, const GPtrArray *firsts, const GPtrArray *seconds, GError **error)
{
  g_autoptr (GHashTable) by_title = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  gboolean in_order = firsts->len == seconds->len;

  for (guint i = 0; i < seconds->len; i++)
    g_hash_table_insert (by_title, (char *) hs_clip_title (seconds->pdata[i]), seconds->pdata[i]);
  for (guint i = 0; i < firsts->len; i++)
    in_order &= !g_hash_table_contains (by_title, hs_clip_title (firsts->pdata[i]));

  for (guint i = 0; i < firsts->len; i++)
    {
      HsClip *other = in_order ? seconds->pdata[i]
                               : g_hash_table_lookup (by_title, hs_clip_title (firsts->pdata[i]));

      if (other == NULL || !g_hash_table_add (taken, other))
        add_frames (plan, firsts->pdata[i], NULL, 0);
      else if (!add_clips (plan, firsts->pdata[i], other, error))
        return FALSE;
    }
  for (guint i = 0; i < seconds->len; i++)
    if (!g_hash_table_contains (taken, seconds->pdata[i]))
      add_frames (plan, NULL, seconds->pdata[i], 0);
  return TRUE;
}

GArray *
hs_cli_pairs (const char *first, const char *second, const HsCliPairing *pairing, GError **error)
{
  g_autoptr (GArray) pairs = g_array_new (FALSE, FALSE, sizeof (HsCliPair));
  Plan plan = { .pairs = pairs };

  g_array_set_clear_func (pairs, pair_clear);
  if (!read_options (&plan, pairing, error))
    return NULL;

  /* Said once, rather than for each frame of the other side. */
  g_autoptr (GError) first_fault = NULL;
  g_autoptr (GError) second_fault = NULL;
  g_autoptr (GPtrArray) firsts = second != NULL ? find_clips (first, &first_fault) : NULL;
  g_autoptr (GPtrArray) seconds = second != NULL ? find_clips (second, &second_fault) : NULL;

  if (first_fault != NULL || second_fault != NULL)
    add (&plan, (HsCliInput){ g_strdup (first), g_steal_pointer (&first_fault) },
         (HsCliInput){ g_strdup (second), g_steal_pointer (&second_fault) });
  else if (firsts != NULL && seconds != NULL)
    {
      if (!add_folders (&plan, firsts, seconds, error))
        return NULL;
    }
  else if (plan.rule != HS_LINEUP_AUTOMATIC || plan.slip != 0)
    {
      hs_error_set (
          error, HS_ERROR_INVALID_VALUE,
          _ ("--line-up and --slip need two clips: name folders or patterns, or MXF files"));
      return NULL;
    }
  else if (seconds != NULL)
    add_against_file (&plan, second, 1, first, pairing->frames);
  else
    add_against_file (&plan, first, 0, second, pairing->frames);

  if (pairs->len == 0)
    {
      GError *cause = NULL;
      hs_error_set (&cause, HS_ERROR_INVALID_VALUE, _ ("there is no frame in the range %s"),
                    pairing->frames);
      hs_error_name_file (&cause, first);
      add (&plan, (HsCliInput){ g_strdup (first), cause }, (HsCliInput){ g_strdup (second) });
    }
  return g_steal_pointer (&pairs);
}

const char *
hs_cli_pair_path (const HsCliPair *self)
{
  return self->sides[self->sides[0].path == NULL].path;
}

gboolean
hs_cli_pair_is_lone (const HsCliPair *self)
{
  return self->sides[0].path == NULL || self->sides[1].path == NULL;
}

HsExit
hs_cli_pairs_run (const GArray *pairs, HsCliPairFunc func, void *data)
{
  HsExit worst = HS_EXIT_FINE;

  for (guint i = 0; i < pairs->len && hs_cli_flush (); i++)
    {
      hs_cli_progress (i, pairs->len);
      const HsExit status = func (&g_array_index (pairs, HsCliPair, i), data);
      worst = MAX (worst, status);
    }
  hs_cli_progress (pairs->len, pairs->len);
  return worst;
}
