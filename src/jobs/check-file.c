#include "jobs/check-file.h"

#include "clip/name.h"
#include "clip/reel.h"
#include "color/space.h"
#include "jobs/check-reel.h"

static HsVerdict *
verdict_new (void)
{
  HsVerdict *self = g_new0 (HsVerdict, 1);

  self->findings = hs_findings_new ();
  return self;
}

void
hs_verdict_free (HsVerdict *self)
{
  g_ptr_array_unref (self->findings);
  g_clear_pointer (&self->file_findings, g_ptr_array_unref);
  g_free (self->color_reason);
  g_clear_pointer (&self->document, hs_document_unref);
  g_clear_pointer (&self->check, hs_check_free);
  g_free (self);
}

static void
add_damage (HsVerdict *self, const char *path, const char *cause)
{
  g_autofree char *name = hs_text_from_path (path);
  g_autofree char *lead = g_strconcat (name, ": ", NULL);

  hs_findings_add (self->findings, hs_rule (HS_RULE_DAMAGED), NULL, "%s",
                   g_str_has_prefix (cause, lead) ? cause + strlen (lead) : cause);
}

HsVerdict *
hs_verdict_new_unreadable (const char *path, const GError *error)
{
  HsVerdict *self = verdict_new ();

  add_damage (self, path, error->message);
  self->color_reason = g_strdup (_ ("the header cannot be read"));
  return self;
}

static void
answer_color (HsVerdict *self, const HsAttributes *header)
{
  const HsInputColor color = hs_input_color_new (header, HS_SPACE_FROM_FILE);
  const HsInputColor aces = hs_input_color_new (header, HS_SPACE_ACES2065_1);
  const gboolean is_aces = color.encoding == aces.encoding && strcmp (color.name, aces.name) == 0;
  const gboolean stated =
      hs_attributes_find_typed (header, "chromaticities", HS_TYPE_CHROMATICITIES) != NULL
      || color.by_interop_id;

  if (!stated)
    self->color_reason = g_strdup (self->check->whole_header ? _ ("the file has no chromaticities")
                                                             : _ ("the header cannot be read"));
  else if (is_aces && color.warning != NULL)
    self->color_reason = g_strdup (color.warning);
  else
    {
      self->color = is_aces ? HS_COLOR_ANSWER_ACES : HS_COLOR_ANSWER_OTHER;
      self->color_reason = g_strdup_printf ("%s, %s", color.name, color.origin);
    }
}

/* Pixels that the check of the standard could not follow are decoded instead. */
static gboolean
look_for_damage (HsVerdict *self, HsCheckDepth depth, GCancellable *cancellable, GError **error)
{
  const HsDocument *document = self->document;
  const char *path = hs_document_path (document);

  if (hs_document_evident_damage (document) != NULL)
    add_damage (self, path, hs_document_evident_damage (document));
  for (uint32_t part = 0;
       depth != HS_CHECK_HEADER && self->check != NULL && part < hs_document_n_parts (document)
       && hs_verdict_damage (self) == NULL;
       part++)
    {
      g_autoptr (GError) cause = NULL;
      g_autoptr (HsFrame) frame =
          hs_document_decode (document, &(HsDecodeRequest){ part }, cancellable, &cause);

      if (frame != NULL && frame->damage != NULL)
        add_damage (self, path, frame->damage);
      else if (g_error_matches (cause, HS_ERROR, HS_ERROR_DAMAGED))
        add_damage (self, path, cause->message);
      else if (frame == NULL && !g_error_matches (cause, HS_ERROR, HS_ERROR_UNSUPPORTED))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }
    }
  return TRUE;
}

static void
judge_arriraw (HsVerdict *self)
{
  g_clear_pointer (&self->check, hs_check_free);
  hs_findings_add (self->findings, hs_rule (HS_RULE_MAGIC), NULL, "ARRIRAW");
  self->color = HS_COLOR_ANSWER_OTHER;
  self->color_reason = g_strdup (_ ("the sensor’s raw values, not yet developed"));
  self->advice =
      _ ("This is a camera’s ARRIRAW frame. Developing it to ACES would give a container.");
}

static void
take_findings (HsVerdict *self)
{
  g_ptr_array_extend (self->findings, self->check->findings,
                      (GCopyFunc) (void (*) (void)) hs_finding_copy, NULL);
  answer_color (self, self->check->header);
  if (self->check->plain_openexr)
    self->advice = _ ("This is OpenEXR of another layout. Converting it would give a container: "
                      "one part of uncompressed half lines in ACES.");
}

static HsCheck *
check_file (const char *path, HsCheckDepth depth, GCancellable *cancellable, GError **error)
{
  g_autoptr (HsSource) source = hs_source_open (path, error);
  HsCheck *check =
      source != NULL ? hs_check_frame (
          &(HsCheckRequest){ source, 0, source->stamp.size, path, depth, cancellable }, error)
                     : NULL;

  if (check == NULL)
    hs_error_name_file (error, path);
  return check;
}

HsVerdict *
hs_verdict_new_for_image (const char *path, HsCheck *check, HsCheckDepth depth,
                          GCancellable *cancellable, GError **error)
{
  g_autoptr (HsVerdict) self = verdict_new ();

  self->check = check;
  self->document = hs_document_open (path, NULL);
  take_findings (self);
  for (guint i = 0; i < self->findings->len; i++)
    ((HsFinding *) self->findings->pdata[i])->fixable = FALSE; /* an MXF file is never written */
  if (self->document != NULL && !check->lines_known
      && !look_for_damage (self, depth, cancellable, error))
    return NULL;
  return g_steal_pointer (&self);
}

static HsVerdict *
judge_in_reel (const char *file, uint32_t frame, HsCheckDepth depth, GCancellable *cancellable,
               GError **error)
{
  g_autoptr (HsReelCheck) reel = hs_reel_check_new (file, HS_CHECK_HEADER, cancellable, error);
  HsVerdict *self =
      reel != NULL ? hs_reel_check_frame (reel, frame, depth, cancellable, error) : NULL;

  if (self != NULL)
    self->file_findings = g_ptr_array_ref (reel->findings);
  return self;
}

HsVerdict *
hs_verdict_new (const char *path, HsCheckDepth depth, GCancellable *cancellable, GError **error)
{
  uint32_t frame;
  g_autofree char *reel = hs_reel_split (path, &frame);

  if (reel != NULL)
    return judge_in_reel (reel, frame, depth, cancellable, error);

  g_autoptr (HsVerdict) self = verdict_new ();
  g_autoptr (GError) refusal = NULL;

  if ((self->check = check_file (path, depth, cancellable, error)) == NULL)
    return NULL;
  self->document = hs_document_open (path, &refusal);
  if (self->document != NULL && hs_document_format (self->document) == HS_FORMAT_MXF)
    return judge_in_reel (path, 0, depth, cancellable, error);

  const gboolean openexr =
      hs_findings_find (self->check->findings, hs_rule (HS_RULE_MAGIC)) == NULL;
  const char *name = hs_name_of_path (path);
  const gboolean unknown =
      g_error_matches (refusal, HS_ERROR, HS_ERROR_UNKNOWN_FORMAT) && hs_name_is_frame (name);
  const gboolean damaged =
      g_error_matches (refusal, HS_ERROR, HS_ERROR_DAMAGED)
      || (unknown && g_ascii_strcasecmp (hs_name_extension (name), ".ari") == 0);
  const gboolean lines_unread = !self->check->lines_known;

  if (openexr || (unknown && !damaged))
    take_findings (self);
  else if (refusal == NULL)
    judge_arriraw (self);
  else if (damaged)
    return hs_verdict_new_unreadable (path, refusal);
  else
    {
      g_propagate_error (error, g_steal_pointer (&refusal));
      return NULL;
    }

  if (refusal != NULL && damaged && self->advice != NULL)
    add_damage (self, path, refusal->message);
  if (self->document != NULL && lines_unread && !look_for_damage (self, depth, cancellable, error))
    return NULL;
  return g_steal_pointer (&self);
}

gboolean
hs_rule_means_damage (const HsRuleInfo *rule)
{
  static const HsRule rules[] = { HS_RULE_DAMAGED,   HS_RULE_HEADER_END,  HS_RULE_TABLE_END,
                                  HS_RULE_CUT_SHORT, HS_RULE_OFFSET,      HS_RULE_LINE_Y,
                                  HS_RULE_LINE_SIZE, HS_RULE_IMAGE_DIGEST };
  for (size_t i = 0; i < G_N_ELEMENTS (rules); i++)
    if (rule == hs_rule (rules[i]))
      return TRUE;
  return rule == hs_mxf_rule (HS_MXF_RULE_WHOLE_IMAGE);
}

gboolean
hs_file_is_damaged (const GPtrArray *file_findings)
{
  return file_findings != NULL
         && hs_findings_find (file_findings, hs_mxf_rule (HS_MXF_RULE_DAMAGED)) != NULL;
}

const HsFinding *
hs_verdict_damage (const HsVerdict *self)
{
  for (guint i = 0; i < self->findings->len; i++)
    if (hs_rule_means_damage (((const HsFinding *) self->findings->pdata[i])->rule))
      return self->findings->pdata[i];
  return NULL;
}

const char *
hs_container_answer_title (gboolean conforms)
{
  return conforms ? _ ("The container conforms") : _ ("The container does not conform");
}

const char *
hs_frame_answer_title (gboolean conforms)
{
  return conforms ? _ ("The frame conforms") : _ ("The frame does not conform");
}

const char *
hs_file_answer_title (const GPtrArray *file_findings)
{
  return hs_file_is_damaged (file_findings) ? _ ("The MXF file is damaged")
         : hs_file_conforms (file_findings) ? _ ("The MXF wrapping conforms")
                                            : _ ("The MXF wrapping does not conform");
}

const char *
hs_color_answer_title (HsColorAnswer answer)
{
  static const char *const titles[] = { [HS_COLOR_ANSWER_UNKNOWN] = N_ ("The colour is not known"),
                                        [HS_COLOR_ANSWER_ACES] = N_ ("The colour is ACES"),
                                        [HS_COLOR_ANSWER_OTHER] = N_ ("The colour is not ACES") };
  return _ (titles[answer]);
}
