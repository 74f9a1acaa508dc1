#include "app/batch-run.h"

#include "app/widgets.h"
#include "base/text.h"

#define MAX_MESSAGES 20
#define MAX_OF_ONE_CAUSE 3
#define RESERVED_BYTES 4096

HsBatchRun *
hs_batch_run_new (GArray *spans, GArray *changes)
{
  HsBatchRun *self = g_new (HsBatchRun, 1);

  *self = (HsBatchRun){ .spans = g_array_ref (spans),
                        .changes = g_array_ref (changes),
                        .troubles = hs_notes_new (),
                        .notes = hs_notes_new () };
  return self;
}

static void
sample_clear (HsBatchSample *self)
{
  g_clear_pointer (&self->file, g_free);
  g_clear_pointer (&self->changes, g_ptr_array_unref);
}

void
hs_batch_run_free (HsBatchRun *self)
{
  g_array_unref (self->spans);
  g_array_unref (self->changes);
  g_clear_error (&self->error);
  sample_clear (&self->first);
  sample_clear (&self->last);
  g_ptr_array_unref (self->troubles);
  g_ptr_array_unref (self->notes);
  g_free (self);
}

char *
hs_batch_why_ended (const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return g_strdup (
        _ ("It was stopped. The other frames are as they were; run it again to finish."));
  return error != NULL ? hs_sentence_new (error->message) : NULL;
}

void
hs_batch_keep_message (GPtrArray *messages, const char *message)
{
  const char *cause = strstr (message, ": ");
  guint n_alike = 0;

  for (guint i = 0; cause != NULL && i < messages->len; i++)
    n_alike += g_str_has_suffix (messages->pdata[i], cause) ? 1 : 0;
  if (messages->len < MAX_MESSAGES && n_alike < MAX_OF_ONE_CAUSE
      && !g_ptr_array_find_with_equal_func (messages, message, g_str_equal, NULL))
    g_ptr_array_add (messages, g_strdup (message));
}

char *
hs_batch_join_messages (const GPtrArray *messages, uint64_t total)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < messages->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", (const char *) messages->pdata[i]);
  if (total > messages->len)
    g_string_append_printf (g_string_append_c (text, '\n'),
                            ngettext ("… and %u more", "… and %u more", total - messages->len),
                            (guint) (total - messages->len));
  return g_string_free (text, FALSE);
}

static GPtrArray *
edit_frame (HsBatchFrame *frame, void *data, GError **error)
{
  const HsBatchRun *self = data;

  if (frame->index > 0)
    hs_changes_warn_of_sharing (self->changes, frame->notes);
  frame->replace_wrong_digest = self->replace_wrong_digests;
  return hs_changes_apply (self->changes, frame->document, self->part, frame->position,
                           frame->notes, error);
}

static void
report_frame (const HsBatchFrame *frame, void *data)
{
  HsBatchRun *self = data;
  HsBatchSample *sample = self->first.changes == NULL ? &self->first : &self->last;

  if (g_strcmp0 (frame->path, self->watched) == 0)
    self->took_watched = frame->error == NULL;
  self->met_wrong_digest |= frame->digest_error != NULL
                            || g_error_matches (frame->error, HS_ERROR, HS_ERROR_WRONG_DIGEST);
  if (frame->error != NULL)
    {
      g_autofree char *folder = g_path_get_dirname (frame->path);
      g_autofree char *lead = hs_text_from_path (folder);
      const char *message = frame->error->message;

      /* The folder would crowd out the cause. */
      hs_batch_keep_message (self->troubles,
                             g_str_has_prefix (message, lead) && message[strlen (lead)] == '/'
                                 ? message + strlen (lead) + 1
                                 : message);
      return;
    }
  for (guint i = 0; i < frame->notes->len; i++)
    hs_batch_keep_message (self->notes, frame->notes->pdata[i]);
  if (!self->preview || frame->outcome == HS_BATCH_UNCHANGED)
    return;
  sample_clear (sample);
  *sample = (HsBatchSample){ hs_text_from_basename (frame->path),
                             hs_changes_between (frame->document, frame->headers, FALSE) };
}

void
hs_batch_run_work (HsBatchRun *self, HsProgress *progress)
{

  if (!hs_changes_read_sources (self->changes, self->part, &self->error))
    return;

  g_autofree char *title = hs_changes_describe (self->changes);
  const HsBatchRequest request = { .spans = self->spans,
                                   .edit = edit_frame,
                                   .report = report_frame,
                                   .data = self,
                                   .title = title,
                                   .reserve = self->reserve ? RESERVED_BYTES : 0,
                                   .keep_going = self->keep_going,
                                   .preview = self->preview,
                                   .progress = progress };
  hs_batch_run (&request, &self->result, self->notes, &self->error);
}

uint64_t
hs_batch_run_n_troubles (const HsBatchRun *self)
{
  return self->result.counts[HS_BATCH_UNREADABLE] + self->result.counts[HS_BATCH_REFUSED]
         + self->result.counts[HS_BATCH_FAILED];
}

char *
hs_batch_run_summary (const HsBatchRun *self)
{
  const uint64_t *counts = self->result.counts;
  const guint patched = (guint) counts[HS_BATCH_PATCHED];
  const guint rewritten = (guint) counts[HS_BATCH_REWRITTEN];
  const guint right = (guint) counts[HS_BATCH_UNCHANGED];
  const guint refused = (guint) (counts[HS_BATCH_UNREADABLE] + counts[HS_BATCH_REFUSED]);
  const guint failed = (guint) counts[HS_BATCH_FAILED];
  g_autoptr (GPtrArray) terms = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  if (patched > 0)
    hs_notes_add (terms,
                  self->preview ? ngettext ("%u to patch in place", "%u to patch in place", patched)
                                : ngettext ("%u patched in place", "%u patched in place", patched),
                  patched);
  if (rewritten > 0)
    hs_notes_add (terms,
                  self->preview ? ngettext ("%u to rewrite", "%u to rewrite", rewritten)
                                : ngettext ("%u rewritten", "%u rewritten", rewritten),
                  rewritten);
  if (right > 0)
    hs_notes_add (terms, ngettext ("%u already right", "%u already right", right), right);
  if (refused > 0)
    hs_notes_add (terms, ngettext ("%u refused", "%u refused", refused), refused);
  if (failed > 0)
    hs_notes_add (terms, ngettext ("%u not written", "%u not written", failed), failed);
  if (terms->len == 0)
    return g_strdup ("");

  g_autofree char *list = g_strjoinv (" · ", (char **) terms->pdata);
  /* Translators: %s is a list such as “40 to patch in place · 2 refused”. */
  return g_strdup_printf (_ ("Frames: %s"), list);
}
