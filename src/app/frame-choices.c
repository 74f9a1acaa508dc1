#include "app/frame-choices.h"

struct HsFrameChoices
{
  GtkStringList *titles;
  GPtrArray *spans; /* of GArray */
  guint likeliest;
};

static void
add (HsFrameChoices *self, GArray *spans, const char *title, gboolean likely)
{
  const uint64_t count = hs_spans_count (spans);
  g_autofree char *text = g_strdup_printf (ngettext ("%s (%llu frame)", "%s (%llu frames)", count),
                                           title, (unsigned long long) count);

  gtk_string_list_append (self->titles, self->spans->len == 0 ? title : text);
  self->likeliest = likely ? self->spans->len : self->likeliest;
  g_ptr_array_add (self->spans, spans);
}

static GArray *
one_span (const HsClip *clip, int64_t first, int64_t last)
{
  GArray *spans = hs_spans_new ();

  hs_spans_add (spans, clip, first, last);
  return spans;
}

static GArray *
whole_clips (const GPtrArray *clips)
{
  GArray *spans = hs_spans_new ();

  for (guint i = 0; i < clips->len; i++)
    hs_spans_add (spans, clips->pdata[i], G_MININT64, G_MAXINT64);
  return spans;
}

HsFrameChoices *
hs_frame_choices_new (HsSession *session, const GPtrArray *selected)
{
  const HsListing *listing = hs_session_listing (session);
  const HsClip *clip = listing->clip;
  const HsPlayback playback = hs_session_playback (session);
  const int64_t number = hs_session_shown (session)->number;
  const gboolean marked =
      playback.in != hs_clip_first (clip) || playback.out != hs_clip_last (clip);
  g_autofree char *range = g_strdup_printf (_ ("In to out, %lld to %lld"), (long long) playback.in,
                                            (long long) playback.out);
  g_autofree char *several = g_strdup_printf (
      ngettext ("The %u selected clip", "The %u selected clips", selected->len), selected->len);
  HsFrameChoices *self = g_new (HsFrameChoices, 1);

  *self = (HsFrameChoices){ gtk_string_list_new (NULL),
                            g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref) };
  add (self, one_span (clip, number, number), _ ("This frame"), TRUE);
  if (marked)
    add (self, one_span (clip, playback.in, playback.out), range, TRUE);
  if (hs_clip_length (clip) > 1)
    add (self, one_span (clip, G_MININT64, G_MAXINT64), _ ("This clip"), !marked);
  if (selected->len > 1)
    add (self, whole_clips (selected), several, TRUE);
  if (listing->clips != NULL && listing->clips->len > MAX (selected->len, 1))
    add (self, whole_clips (listing->clips), _ ("All clips"), FALSE);
  return self;
}

void
hs_frame_choices_free (HsFrameChoices *self)
{
  g_object_unref (self->titles);
  g_ptr_array_unref (self->spans);
  g_free (self);
}

void
hs_frame_choices_prefer_clips (HsFrameChoices *self)
{
  if (((const GArray *) self->spans->pdata[self->likeliest])->len == 1)
    self->likeliest = self->spans->len - 1;
}

void
hs_frame_choices_prefer_frame (HsFrameChoices *self)
{
  self->likeliest = 0;
}

void
hs_frame_choices_fill_chooser (const HsFrameChoices *self, GtkDropDown *chooser)
{
  gtk_drop_down_set_model (chooser, G_LIST_MODEL (self->titles));
  gtk_drop_down_set_selected (chooser, self->likeliest);
}

GArray *
hs_frame_choices_chosen (const HsFrameChoices *self, GtkDropDown *chooser)
{
  return self->spans->pdata[MIN (gtk_drop_down_get_selected (chooser), self->spans->len - 1)];
}
