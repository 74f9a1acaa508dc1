#include "follower.h"

#include "describe.h"

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

static void
replace_text (char **text, const char *value)
{
  g_free (*text);
  *text = g_strdup (value);
}

static void
on_report (const HsWatchReport *report, void *data)
{
  Follower *self = data;

  g_assert_cmpint (report->start != NULL, ==, self->start == NULL && report->clips->len > 0);
  g_ptr_array_set_size (self->clips, 0);
  for (guint i = 0; i < report->clips->len; i++)
    g_ptr_array_add (self->clips, hs_clip_ref (report->clips->pdata[i]));
  self->listed = describe_clips (report->clips);
  g_ptr_array_add (self->history, self->listed);
  if (report->start != NULL)
    replace_text (&self->start, report->start);
  if (report->newest != NULL)
    replace_text (&self->newest, report->newest);
  replace_text (&self->trouble, report->trouble != NULL ? report->trouble->message : NULL);
  for (guint i = 0; i < report->rewritten->len; i++)
    g_hash_table_add (self->rewritten, g_strdup (report->rewritten->pdata[i]));
  self->searching = report->searching;
}

void
take_a_turn (Follower *self)
{
  if (self->search == NULL)
    {
      if (!g_main_context_iteration (NULL, FALSE))
        g_usleep (1000);
      return;
    }
  g_usleep (1000);
  hs_search_poll (self->search);
  g_autoptr (HsNews) news = hs_search_step (self->search);
  if (news != NULL)
    on_report (&(HsWatchReport){ news->clips, news->start, news->newest, news->rewritten,
                                 news->trouble, news->searching },
               self);
}

void
check_patience (const Follower *self, int64_t since, const char *where)
{
  if (g_get_monotonic_time () - since > PATIENCE)
    g_error ("%s: still “%s”, with trouble “%s”", where, self->listed, self->trouble);
}

Follower *
follow_paths (const void *polled, const GPtrArray *arguments)
{
  Follower *self = g_new0 (Follower, 1);

  self->clips = hs_clips_new ();
  self->rewritten = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->history = g_ptr_array_new_with_free_func (g_free);
  self->searching = TRUE;
  if (polled != NULL)
    self->search = hs_search_new (arguments, FALSE);
  else
    self->watch = hs_watch_new (arguments, on_report, self);
  await (self, !self->searching);
  return self;
}

Follower *
follow (const void *polled, const char *text)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  return follow_paths (polled, &(GPtrArray){ (void **) words, g_strv_length (words) });
}

void
follower_free (Follower *self)
{
  g_clear_pointer (&self->watch, hs_watch_free);
  g_clear_pointer (&self->search, hs_search_free);
  g_ptr_array_unref (self->clips);
  g_ptr_array_unref (self->history);
  g_hash_table_unref (self->rewritten);
  g_free (self->start);
  g_free (self->newest);
  g_free (self->trouble);
  g_free (self);
}
