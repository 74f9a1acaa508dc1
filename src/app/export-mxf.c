#include "app/export-mxf.h"

#include "clip/timing.h"
#include "meta/number.h"

static char *
rate_placeholder (const HsDocument *document)
{
  const HsRational rate =
      document != NULL ? hs_timing_new (document, NULL).rate : (HsRational){ 0 };

  return rate.n > 0 ? g_strdup_printf (_ ("From the clip: here %s"), hs_rate_text (rate).text)
                    : g_strdup (_ ("Needed, such as 24 or 23.976"));
}

void
hs_wrap_rows_add (HsWrapRows *self, HsOutputDialog *dialog, const HsDocument *document,
                  gboolean paired)
{
  const char *const wrappings[] = { [HS_WRAPPING_FRAME] = _ ("By frame, which most programs read"),
                                    [HS_WRAPPING_CLIP] = _ ("By clip"),
                                    NULL };
  const HsFormat format = document != NULL ? hs_document_format (document) : HS_FORMAT_ACES;
  g_autofree char *rate = rate_placeholder (document);

  self->statement = hs_output_dialog_add_statement (
      dialog, _ ("Pixels"),
      format == HS_FORMAT_OPENEXR || format == HS_FORMAT_ARRIRAW
          ? _ ("Only ACES frames can be wrapped: export this clip as those first")
      : paired ? _ ("Wrapped as they are stored, without the other eye")
               : _ ("Wrapped as they are stored"));
  self->wrapping_chooser =
      hs_output_dialog_add_choice (dialog, _ ("_Wrapping"), wrappings, HS_WRAPPING_FRAME);
  self->rate_entry = hs_output_dialog_add_entry (dialog, _ ("_Rate"), rate);
  self->timecode_entry = hs_output_dialog_add_entry (dialog, _ ("Start _timecode"),
                                                     _ ("The first frame’s, or 00:00:00:00"));
  self->verify_check =
      g_object_new (GTK_TYPE_CHECK_BUTTON, "label", _ ("_Verify each frame’s digest (slower)"),
                    "use-underline", TRUE, NULL);
  hs_output_dialog_add_row (dialog, NULL, GTK_WIDGET (self->verify_check));
}

void
hs_wrap_rows_show (const HsWrapRows *self, HsOutputDialog *dialog, gboolean shown)
{
  void *const rows[] = { self->statement, self->wrapping_chooser, self->rate_entry,
                         self->timecode_entry, self->verify_check };

  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    hs_output_dialog_show_row (dialog, rows[i], shown);
}

gboolean
hs_wrap_rows_read (HsWrapRows *self, HsConvertOptions *options, GError **error)
{
  g_autofree char *typed_rate = hs_number_tidy (gtk_editable_get_text (self->rate_entry));
  HsRational *rate = &options->source.rate;
  HsTime time;

  g_free (self->timecode);
  self->timecode = hs_text_normalise (gtk_editable_get_text (self->timecode_entry));
  options->wrap = (HsWrapOptions){ (HsWrapping) gtk_drop_down_get_selected (self->wrapping_chooser),
                                   self->timecode[0] != '\0' ? self->timecode : NULL,
                                   gtk_check_button_get_active (self->verify_check) };
  if (typed_rate[0] != '\0'
      && (!hs_parse_rational (typed_rate, HS_UNIT_RATE, rate, NULL) || rate->n <= 0
          || rate->d == 0))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("type a rate such as 24, 23.976 or 30000/1001"));
  return options->wrap.timecode == NULL
         || hs_wrap_read_timecode (self->timecode, *rate, &time, error);
}

void
hs_wrap_rows_clear (HsWrapRows *self)
{
  g_clear_pointer (&self->timecode, g_free);
}
