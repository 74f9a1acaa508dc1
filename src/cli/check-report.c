#include "cli/check-report.h"

#include "base/json.h"
#include "cli/output.h"
#include "clip/paths.h"

/* @folded is NULL for a finding about an MXF file itself. */
typedef void (*FaultFunc) (const HsClipCheck *clip, const HsFinding *finding,
                           const HsFolded *folded, GString *json);

/* The gravest first, and within a severity the file's before the frames'. */
static void
for_each_fault (const HsClipCheck *clip, FaultFunc func, GString *json)
{
  const guint n_own = clip->file_findings != NULL ? clip->file_findings->len : 0;

  for (guint own = 0, i = 0; own < n_own || i < clip->faults->len;)
    {
      const HsFinding *finding = own < n_own ? clip->file_findings->pdata[own] : NULL;
      const HsFolded *folded = i < clip->faults->len ? clip->faults->pdata[i] : NULL;

      if (folded != NULL
          && (finding == NULL || finding->rule->severity < folded->finding->rule->severity))
        {
          func (clip, folded->finding, folded, json);
          i++;
        }
      else if (finding != NULL)
        {
          func (clip, finding, NULL, json);
          own++;
        }
    }
}

static void
print_fault (const HsClipCheck *clip, const HsFinding *finding, const HsFolded *folded,
             GString *unused)
{
  g_autofree char *citation = hs_finding_citation (finding);
  g_autofree char *name =
      finding->attribute != NULL ? hs_text_printable (finding->attribute) : NULL;
  g_autofree char *frames = folded != NULL ? hs_folded_frames_text (folded) : NULL;

  hs_cli_print ("  %s: %s%s%s", hs_severity_title (finding->rule->severity),
                name != NULL ? name : "", name != NULL ? ": " : "", _ (finding->rule->message));
  hs_cli_print (citation != NULL ? " (%s)\n" : "\n", citation);
  if (frames != NULL && (clip->n_frames > 1 || clip->file_findings != NULL))
    hs_cli_print ("    %s\n", frames);
  if (finding->rule == hs_rule (HS_RULE_GAP) && clip->n_frames > 1)
    return;
  if (folded != NULL && folded->varies)
    hs_cli_print (_ ("    Found in frame %jd: %s\n"), (intmax_t) folded->frame, finding->found);
  else
    hs_cli_print (_ ("    Found: %s\n"), finding->found);
  hs_cli_print (_ ("    Wanted: %s\n"), finding->wanted);
  if (finding->fixable)
    hs_cli_print (_ ("    With --fix: %s\n"), _ (finding->rule->fix));
}

static void
print_title (const HsClipCheck *clip, const char *path)
{
  const gboolean reel = clip->file_findings != NULL;
  g_autofree char *name =
      hs_text_from_path (clip->n_frames > 1 && !reel ? hs_clip_folder (clip->clip) : path);

  if (clip->n_frames > 1)
    hs_cli_print (_ ("%s%s%s, frames %jd–%jd\n"), name,
                  reel || name[0] == '\0' || g_str_has_suffix (name, "/") ? "" : "/",
                  reel ? "" : hs_clip_title (clip->clip), (intmax_t) clip->first,
                  (intmax_t) clip->last);
  else if (reel)
    hs_cli_print (_ ("%s, frame %jd\n"), name, (intmax_t) clip->first);
  else
    hs_cli_print ("%s\n", name);
}

void
hs_cli_check_print (const HsClipCheck *clip, const char *path)
{
  g_autofree char *container = hs_clip_check_container_answer (clip);

  print_title (clip, path);
  hs_cli_print ("  %s (%s).\n  %s.\n", hs_color_answer_title (clip->color), clip->color_reason,
                container);
  if (clip->file_findings != NULL)
    hs_cli_print ("  %s.\n", hs_file_answer_title (clip->file_findings));
  if (clip->n_frames > 1)
    hs_cli_print ("  %s.\n", hs_clip_check_run_answer (clip));
  if (clip->advice != NULL)
    hs_cli_print ("  %s\n", clip->advice);
  for_each_fault (clip, print_fault, NULL);
  if (clip->n_omitted > 0)
    hs_cli_print (clip->file_findings != NULL
                      ? _ ("  Findings left out: %ju\n")
                      : _ ("  Findings left out, which --json lists: %ju\n"),
                  (uintmax_t) clip->n_omitted);
}

static void
add_members (GString *json, const HsFinding *finding)
{
  hs_json_string_member (json, "severity", hs_severity_id (finding->rule->severity));
  hs_json_string_member (json, "standard", finding->rule->standard);
  hs_json_string_member (json, "clause", finding->clause);
  hs_json_string_member (json, "rule", finding->rule->id);
  hs_json_string_member (json, "attribute", finding->attribute);
  hs_json_string_member (json, "message", _ (finding->rule->message));
  hs_json_string_member (json, "found", finding->found);
  hs_json_string_member (json, "wanted", finding->wanted);
  hs_json_string_member (json, "fix", finding->fixable ? _ (finding->rule->fix) : NULL);
}

static void
add_answers (GString *json, const char *format, HsColorAnswer color, gboolean conforms,
             const char *advice)
{
  static const char *const colors[] = { [HS_COLOR_ANSWER_UNKNOWN] = "unknown",
                                        [HS_COLOR_ANSWER_ACES] = "aces",
                                        [HS_COLOR_ANSWER_OTHER] = "other" };

  hs_json_string_member (json, "format", format);
  hs_json_string_member (json, "color", colors[color]);
  hs_json_key (json, "conforms");
  hs_json_boolean (json, conforms);
  hs_json_string_member (json, "advice", advice);
}

char *
hs_cli_check_frame_json (const char *path, const HsVerdict *verdict, const GError *error)
{
  GString *json = g_string_new (NULL);

  hs_json_open (json, '{');
  hs_json_path_member (json, "path", path);
  if (error != NULL)
    hs_json_string_member (json, "error", error->message);
  add_answers (json,
               verdict->document != NULL ? hs_format_id (hs_document_format (verdict->document))
                                         : NULL,
               verdict->color, hs_verdict_conforms (verdict), verdict->advice);
  hs_json_key (json, "findings");
  hs_json_open (json, '[');
  for (guint i = 0; i < verdict->findings->len; i++)
    {
      hs_json_open (json, '{');
      add_members (json, verdict->findings->pdata[i]);
      hs_json_close (json, '}');
    }
  hs_json_close (json, ']');
  hs_json_close (json, '}');
  return g_string_free (json, FALSE);
}

static void
add_range (GString *json, HsFrameRange range)
{
  hs_json_open (json, '[');
  hs_json_integer (json, range.first);
  hs_json_integer (json, range.last);
  hs_json_close (json, ']');
}

static void
add_fault (const HsClipCheck *clip, const HsFinding *finding, const HsFolded *folded, GString *json)
{
  hs_json_open (json, '{');
  add_members (json, finding);
  if (folded == NULL)
    {
      hs_json_string_member (json, "frame", NULL);
      hs_json_string_member (json, "frames", NULL);
    }
  else
    {
      hs_json_integer_member (json, "frame", folded->frame);
      hs_json_key (json, "frames");
      hs_json_open (json, '[');
      for (guint i = 0; i < folded->ranges->len; i++)
        add_range (json, g_array_index (folded->ranges, HsFrameRange, i));
      hs_json_close (json, ']');
    }
  hs_json_close (json, '}');
}

char *
hs_cli_check_reel_json (const char *path, const HsClipCheck *clip)
{
  GString *json = g_string_new (NULL);

  hs_json_open (json, '{');
  hs_json_path_member (json, "path", path);
  add_answers (json, hs_format_id (HS_FORMAT_MXF), clip->color, hs_clip_check_conforms (clip),
               clip->advice);
  hs_json_key (json, "checked");
  add_range (json, (HsFrameRange){ clip->first, clip->last });
  hs_json_integer_member (json, "omitted", (int64_t) clip->n_omitted);
  hs_json_key (json, "findings");
  hs_json_open (json, '[');
  for_each_fault (clip, add_fault, json);
  hs_json_close (json, ']');
  hs_json_close (json, '}');
  return g_string_free (json, FALSE);
}
