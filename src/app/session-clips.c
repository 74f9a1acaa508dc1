#include "app/session-private.h"
#include "clip/name.h"
#include "jobs/demo.h"

#define SETTLING_MS 700

static void
on_settled (void *data)
{
  HsSession *self = data;

  self->settling = 0;
  hs_survey_set_clip (self->survey, self->listing.clip);
  hs_session_aim (self, FALSE);
}

/* Another listing of the clip on show keeps its marks, its cache and its picture. */
static void
take_listing (HsSession *self, const HsClip *clip)
{
  G_GNUC_UNUSED g_autoptr (HsClip) old = self->listing.clip;

  self->listing.clip = clip != NULL ? hs_clip_ref (clip) : NULL;
  hs_cache_set_clip (self->cache, clip, self->listing.demo ? hs_demo_make_path : NULL);
  hs_survey_set_clip (self->survey, self->settling == 0 ? clip : NULL);
}

void
hs_session_set_clip (HsSession *self, const HsClip *clip, int64_t number)
{
  const gboolean same =
      clip != NULL && self->listing.clip != NULL && hs_clip_is_same (clip, self->listing.clip);

  g_autoptr (HsClip) previous =
      self->listing.clip != NULL ? hs_clip_ref (self->listing.clip) : NULL;

  if (clip == NULL || hs_clip_length (clip) < 2)
    hs_session_play (self, 0);
  if (!same)
    {
      hs_session_clear_shown (self);
      self->in.set = self->out.set = FALSE;
      self->file_rate = (HsRational){ 0 };
      self->achieved = -1;
      self->pacer.dropped = 0;
      self->direction = 1;
    }
  take_listing (self, clip);
  if (!same || !self->has_start)
    hs_session_pair_new_clip (self, previous, !self->has_start);
  hs_session_jump (self, number);
  hs_session_emit (self, HS_SIGNAL_LISTED, NULL);
  if (!same)
    hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

static const HsClip *
find_path (const HsSession *self, const char *path, int64_t *number)
{
  for (guint i = 0; self->listing.clips != NULL && i < self->listing.clips->len; i++)
    if (hs_clip_find_path (self->listing.clips->pdata[i], path, number))
      return self->listing.clips->pdata[i];
  return NULL;
}

/* A named file that is gone is listed beside the clip that it left, and both could be that clip. */
static const HsClip *
find_same (const HsSession *self, const HsClip *clip)
{
  const HsClip *found = NULL;

  for (guint i = 0; i < self->listing.clips->len; i++)
    {
      const HsClip *listed = self->listing.clips->pdata[i];
      if (!hs_clip_is_same (listed, clip))
        continue;
      if (hs_clip_has (listed, hs_clip_first (clip)) && hs_clip_has (listed, hs_clip_last (clip)))
        return listed;
      if (found == NULL || hs_clip_length (listed) > hs_clip_length (found))
        found = listed;
    }
  return found;
}

static void
start (HsSession *self, const HsClip *clip, int64_t number)
{
  const HsMark frame = self->start_frame;

  self->start_frame.set = FALSE;
  hs_session_set_clip (self, clip, frame.set ? frame.number : number);
  self->has_start = TRUE;
  if (frame.set && frame.number != self->wanted)
    {
      g_autofree char *note = g_strdup_printf (
          _ ("There is no frame %lld: the clip runs from %lld to %lld."), (long long) frame.number,
          (long long) hs_clip_first (clip), (long long) hs_clip_last (clip));
      hs_session_note (self, note);
    }
  if (self->start_playing)
    hs_session_play (self, 1);
  self->start_playing = FALSE;
}

void
hs_session_forget_path (HsSession *self, const char *path)
{
  int64_t number;

  if (self->listing.clip != NULL && g_strcmp0 (hs_clip_mxf_path (self->listing.clip), path) == 0)
    {
      hs_cache_forget_all (self->cache);
      hs_survey_set_clip (self->survey, NULL);
      hs_survey_set_clip (self->survey, self->settling == 0 ? self->listing.clip : NULL);
    }
  else if (self->listing.clip != NULL && hs_clip_find_path (self->listing.clip, path, &number))
    {
      hs_cache_forget (self->cache, number);
      hs_survey_forget (self->survey, number);
    }
  hs_session_emit (self, HS_SIGNAL_REWRITTEN, path);
}

/* A growing clip may come to be read another way, so it is also known by its file. */
static void
follow_clip (HsSession *self)
{
  const HsClip *same = find_same (self, self->listing.clip);
  int64_t number;

  if (same == self->listing.clip)
    return;
  if (same != NULL)
    {
      take_listing (self, same);
      if (hs_clip_length (same) < 2)
        hs_session_play (self, 0);
      if (self->speed == 0 || self->wanted < hs_clip_first (same)
          || self->wanted > hs_clip_last (same))
        hs_session_jump (self, self->wanted);
    }
  else if (self->shown.path != NULL && (same = find_path (self, self->shown.path, &number)) != NULL)
    hs_session_set_clip (self, same, number);
  else if (self->listing.trouble == NULL && !self->listing.searching)
    self->listing.trouble = g_strdup_printf (_ ("The frames of %s are no longer in their folder"),
                                             hs_clip_title (self->listing.clip));
}

/* Never away from what the user is in the middle of. */
static void
jump_to_newest (HsSession *self, const char *path)
{
  int64_t number;
  const HsClip *clip = find_path (self, path, &number);

  if (clip != NULL && self->speed == 0 && self->typed_into == NULL && !self->shown.busy
      && !hs_session_is_modified (self))
    hs_session_set_clip (self, clip, number);
}

static void
on_report (const HsWatchReport *report, void *data)
{
  HsSession *self = data;
  HsListing *listing = &self->listing;
  g_autofree char *old_trouble = listing->trouble;
  const HsClip *clip;
  int64_t number;

  g_clear_pointer (&listing->clips, g_ptr_array_unref);
  listing->clips = g_ptr_array_ref (report->clips);
  listing->searching = report->searching;
  listing->trouble = report->trouble != NULL ? g_strdup (report->trouble->message) : NULL;
  if (listing->trouble != NULL && old_trouble == NULL)
    hs_session_play (self, 0);
  if (listing->trouble == NULL && old_trouble != NULL)
    self->asked_for_news = FALSE;

  if (!self->has_start && report->start != NULL
      && (clip = find_path (self, report->start, &number)) != NULL)
    start (self, clip, number);
  else if (self->has_start)
    follow_clip (self);
  for (guint i = 0; report->rewritten != NULL && i < report->rewritten->len; i++)
    hs_session_forget_path (self, report->rewritten->pdata[i]);
  if (self->jump_to_newest && report->newest != NULL)
    jump_to_newest (self, report->newest);
  if (self->other.clip != NULL && self->other_watch == NULL)
    hs_session_follow_other (self, report);
  hs_session_seek_partner (self);
  hs_session_emit (self, HS_SIGNAL_LISTED, NULL);
}

/* Once: a clip of frames that may not be read must not have its folder listed for each. */
void
hs_session_suspect_card (HsSession *self)
{
  if (self->watch != NULL && !self->asked_for_news)
    hs_watch_refresh (self->watch);
  self->asked_for_news = TRUE;
}

static void
begin (HsSession *self, gboolean demo)
{
  HsListing *listing = &self->listing;

  g_clear_pointer (&self->watch, hs_watch_free);
  hs_session_drop_other (self);
  g_clear_pointer (&self->arguments, g_ptr_array_unref);
  g_clear_pointer (&listing->clips, g_ptr_array_unref);
  g_clear_pointer (&listing->trouble, g_free);
  g_clear_handle_id (&self->settling, g_source_remove);
  self->settling = g_timeout_add_once (SETTLING_MS, on_settled, self);
  self->has_start = self->asked_for_news = FALSE;
  listing->opened = TRUE;
  listing->demo = demo;
  listing->searching = !demo;
  hs_session_set_clip (self, NULL, 0);
}

static gboolean
looks_like_frame (const char *path)
{
  const char *name = hs_name_of_path (path);

  return hs_name_is_frame (name) && strpbrk (name, "#%") == NULL;
}

void
hs_session_open (HsSession *self, const GPtrArray *arguments)
{
  begin (self, FALSE);
  self->arguments = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < arguments->len; i++)
    g_ptr_array_add (self->arguments, g_strdup (arguments->pdata[i]));

  /* The frame is read while its folder is listed. */
  if (looks_like_frame (arguments->pdata[0]) && !self->start_frame.set)
    {
      g_autoptr (HsClip) lone = hs_clip_new_for_file (arguments->pdata[0]);
      hs_session_set_clip (self, lone, hs_clip_first (lone));
    }
  self->watch = hs_watch_new (self->arguments, on_report, self);
}

void
hs_session_open_demo (HsSession *self)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (uint32_t i = 0; i < HS_DEMO_FRAMES; i++)
    g_ptr_array_add (paths, hs_demo_path (i));

  HsClip *clip = hs_clip_new_for_frames (paths);
  begin (self, TRUE);
  self->listing.clips = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);
  g_ptr_array_add (self->listing.clips, clip);
  start (self, clip, hs_clip_first (clip));
}

void
hs_session_choose_clip (HsSession *self, const HsClip *clip)
{
  const HsClip *listed = self->listing.clips != NULL ? find_same (self, clip) : NULL;

  if (listed != NULL && listed != self->listing.clip)
    hs_session_set_clip (self, listed, hs_clip_first (listed));
}

void
hs_session_show_path (HsSession *self, const char *path)
{
  int64_t number;
  const HsClip *clip = find_path (self, path, &number);
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  if (clip != NULL)
    {
      hs_session_set_clip (self, clip, number);
      return;
    }
  if (self->listing.clip != NULL && hs_clip_find_path (self->listing.clip, path, &number))
    {
      hs_session_jump (self, number);
      return;
    }
  g_ptr_array_add (arguments, g_strdup (path));
  for (guint i = 0; self->arguments != NULL && i < self->arguments->len; i++)
    g_ptr_array_add (arguments, g_strdup (self->arguments->pdata[i]));
  hs_session_open (self, arguments);
}

void
hs_session_reload (HsSession *self)
{
  hs_session_read_afresh (self);
  if (self->other_watch != NULL)
    hs_watch_refresh (self->other_watch);
  hs_survey_set_clip (self->survey, NULL);
  hs_survey_set_clip (self->survey, self->listing.clip);
  if (self->watch != NULL)
    hs_watch_refresh (self->watch);
}

void
hs_session_set_start (HsSession *self, const int64_t *frame, gboolean play)
{
  self->start_frame = (HsMark){ frame != NULL, frame != NULL ? *frame : 0 };
  self->start_playing = play;
}
