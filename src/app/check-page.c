#include "app/check-page.h"

#include "app/check-frame.h"
#include "app/check-list.h"
#include "app/widgets.h"
#include "jobs/check.h"
#include "jobs/span.h"

struct _HsCheckPage
{
  GtkBox parent_instance;
  HsCheckList *frame_list;
  HsCheckList *clip_list;
  HsJobBar *job_bar;
  GtkWidget *buttons;
  GtkWidget *all_button;
  GtkWidget *fix_button;

  HsSession *session;
  HsFrameChecker *checker;
  GPtrArray *results;         /* of HsClipCheck */
  GPtrArray *outdated;        /* the same; they stay on the page, to work through */
  const HsClipCheck *on_show; /* one of those, or NULL */
  GHashTable *rewritten;      /* paths, while clips are being checked */
  atomic_bool playing;
};

G_DEFINE_FINAL_TYPE (HsCheckPage, hs_check_page, GTK_TYPE_BOX)

typedef struct
{
  HsCheckPage *page;
  GArray *spans;
  GPtrArray *results;
} ClipJob;

static HsClipCheck *
find_result (const GPtrArray *results, const HsClip *clip)
{
  for (guint i = 0; clip != NULL && i < results->len; i++)
    if (hs_clip_is_same (((HsClipCheck *) results->pdata[i])->clip, clip))
      return results->pdata[i];
  return NULL;
}

static gboolean
has_fixable (const HsVerdict *verdict)
{
  for (guint i = 0; verdict != NULL && i < verdict->findings->len; i++)
    if (((const HsFinding *) verdict->findings->pdata[i])->fixable)
      return TRUE;
  return FALSE;
}

static void
update_caveats (HsCheckPage *self, gboolean clip_current)
{
  const HsShown *shown = hs_session_shown (self->session);
  const HsVerdict *verdict = hs_frame_checker_verdict (self->checker);
  const char *unsaved = _ ("Unsaved edits are not counted.");
  const gboolean other_state = verdict != NULL && verdict->document != NULL
                               && shown->document != NULL
                               && !hs_document_is_same_state (verdict->document, shown->document);

  hs_check_list_set_caveat (
      self->frame_list,
      other_state ? _ ("This is about the file as it is now; it has changed since it was shown.")
      : verdict != NULL && shown->editor != NULL && !shown->for_export
              && hs_editor_is_modified (shown->editor)
          ? unsaved
          : NULL);
  hs_check_list_set_caveat (self->clip_list, !clip_current
                                                 ? _ ("Frames have changed since this check.")
                                             : hs_session_is_modified (self->session) ? unsaved
                                                                                      : NULL);
  hs_widget_set_class (self->fix_button, "suggested-action",
                       has_fixable (verdict) || (clip_current && self->on_show->n_fixable > 0));
}

static void
show_waiting (HsCheckPage *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const gboolean in_gap = shown->position != shown->number;
  g_autofree char *name = in_gap ? g_strdup_printf (_ ("Frame %jd"), (intmax_t) shown->position)
                          : shown->path != NULL ? hs_text_from_basename (shown->path)
                                                : NULL;

  if (self->playing)
    hs_check_list_show_text (self->frame_list, _ ("Playing"),
                             _ ("Pause to check the frame on show."));
  else
    hs_check_list_show_text (self->frame_list, name,
                             in_gap         ? _ ("This frame is missing.")
                             : name != NULL ? _ ("Checking…")
                                            : NULL);
}

static void
update (HsCheckPage *self)
{
  const HsListing *listing = hs_session_listing (self->session);

  self->playing = hs_session_playback (self->session).speed != 0;
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const HsClipCheck *fresh = find_result (self->results, listing->clip);
  const HsClipCheck *result = fresh != NULL ? fresh : find_result (self->outdated, listing->clip);

  if (result != NULL && result != self->on_show)
    hs_check_list_show_clip (self->clip_list, result);
  self->on_show = result;
  gtk_widget_set_visible (GTK_WIDGET (self->clip_list), result != NULL);
  gtk_widget_set_visible (self->all_button, listing->clips != NULL && listing->clips->len > 1);
  gtk_widget_set_visible (self->fix_button,
                          listing->clip == NULL || hs_clip_mxf_path (listing->clip) == NULL);
  if (hs_frame_checker_verdict (self->checker) == NULL)
    show_waiting (self);
  update_caveats (self, fresh != NULL && hs_clip_check_covers (fresh, listing->clip));
}

static void
on_verdict (void *data)
{
  HsCheckPage *self = data;
  const HsVerdict *verdict = hs_frame_checker_verdict (self->checker);

  if (verdict != NULL)
    {
      g_autofree char *name = hs_text_from_basename (hs_session_shown (self->session)->path);
      hs_check_list_show_frame (self->frame_list, name, verdict);
    }
  update (self);
}

static void
results_changed (HsCheckPage *self)
{
  update (self);
  g_signal_emit_by_name (self, "checked");
}

static gboolean
outdate (HsCheckPage *self, const char *path)
{
  const guint before = self->results->len;

  for (guint i = before; i-- > 0;)
    if (hs_clip_find_path (((HsClipCheck *) self->results->pdata[i])->clip, path, NULL))
      g_ptr_array_add (self->outdated, g_ptr_array_steal_index (self->results, i));
  return self->results->len < before;
}

static void
on_rewritten (HsCheckPage *self, const char *path)
{
  if (hs_job_bar_is_running (self->job_bar))
    g_hash_table_add (self->rewritten, g_strdup (path));
  if (outdate (self, path))
    results_changed (self);
}

static void
drop_result (HsCheckPage *self, const HsClip *clip)
{
  g_ptr_array_remove (self->results, find_result (self->results, clip));
  g_ptr_array_remove (self->outdated, find_result (self->outdated, clip));
  self->on_show = NULL;
}

void
hs_check_page_forget (HsCheckPage *self, const HsClip *clip)
{
  drop_result (self, clip);
  results_changed (self);
}

/* Nothing is heard of a clip that is no longer listed, so its result could not be trusted again. */
static void
drop_unlisted (GPtrArray *results, const GPtrArray *clips)
{
  for (guint i = results->len; i-- > 0;)
    if (clips == NULL
        || !g_ptr_array_find_with_equal_func ((GPtrArray *) clips,
                                              ((HsClipCheck *) results->pdata[i])->clip,
                                              (GEqualFunc) hs_clip_is_same, NULL))
      g_ptr_array_remove_index (results, i);
}

static void
on_listed (HsCheckPage *self)
{
  const guint before = self->results->len + self->outdated->len;

  drop_unlisted (self->results, hs_session_listing (self->session)->clips);
  drop_unlisted (self->outdated, hs_session_listing (self->session)->clips);
  if (self->results->len + self->outdated->len < before)
    self->on_show = NULL;
  results_changed (self);
}

static void
run_clip_job (void *data, HsProgress *progress)
{
  ClipJob *job = data;
  job->results = hs_check_spans (job->spans, progress, &job->page->playing, NULL);
}

static void
on_clips_checked (void *data, gboolean cancelled)
{
  g_autofree ClipJob *job = data;
  g_autoptr (HsCheckPage) self = job->page;
  g_autoptr (GPtrArray) results = job->results;
  GHashTableIter paths;
  void *path;

  g_array_unref (job->spans);
  if (results == NULL || gtk_widget_get_root (GTK_WIDGET (self)) == NULL)
    return;
  while (results->len > 0)
    {
      HsClipCheck *result = g_ptr_array_steal_index_fast (results, 0);

      drop_result (self, result->clip);
      g_ptr_array_add (self->results, result);
    }
  for (g_hash_table_iter_init (&paths, self->rewritten);
       g_hash_table_iter_next (&paths, &path, NULL);)
    outdate (self, path);
  on_listed (self);
}

void
hs_check_page_check_clips (HsCheckPage *self, const GPtrArray *clips)
{
  ClipJob *job = g_new (ClipJob, 1);

  *job = (ClipJob){ g_object_ref (self), hs_spans_new () };
  for (guint i = 0; i < clips->len; i++)
    hs_spans_add (job->spans, clips->pdata[i], G_MININT64, G_MAXINT64);
  g_hash_table_remove_all (self->rewritten);
  hs_job_bar_run (self->job_bar, run_clip_job, on_clips_checked, job);
}

GPtrArray *
hs_check_page_results (HsCheckPage *self)
{
  return self->results;
}

HsJobBar *
hs_check_page_job_bar (HsCheckPage *self)
{
  return self->job_bar;
}

static void
on_attribute_chosen (HsCheckPage *self, const char *name)
{
  g_signal_emit_by_name (self, "attribute-chosen", name);
}

static void
on_frame_chosen (HsCheckPage *self, int64_t number)
{
  hs_session_play (self->session, 0);
  hs_session_seek (self->session, number);
}

static void
on_mapping (HsCheckPage *self)
{
  if (self->checker == NULL)
    return;
  hs_frame_checker_set_active (self->checker, gtk_widget_get_mapped (GTK_WIDGET (self)));
  update (self);
}

void
hs_check_page_bind (HsCheckPage *self, HsSession *session)
{
  self->session = g_object_ref (session);
  self->checker = hs_frame_checker_new (session, on_verdict, self);
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "listed", G_CALLBACK (on_listed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "rewritten", G_CALLBACK (on_rewritten), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (on_mapping), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (on_mapping), NULL);
  g_signal_connect_swapped (self->frame_list, "attribute-chosen", G_CALLBACK (on_attribute_chosen),
                            self);
  g_signal_connect_swapped (self->clip_list, "frame-chosen", G_CALLBACK (on_frame_chosen), self);
  g_object_bind_property (self->job_bar, "visible", self->buttons, "visible",
                          G_BINDING_INVERT_BOOLEAN);
}

static void
dispose (GObject *object)
{
  HsCheckPage *self = HS_CHECK_PAGE (object);

  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_pointer (&self->checker, hs_frame_checker_free);
  g_clear_object (&self->session);
  g_clear_pointer (&self->results, g_ptr_array_unref);
  g_clear_pointer (&self->outdated, g_ptr_array_unref);
  g_clear_pointer (&self->rewritten, g_hash_table_unref);
  G_OBJECT_CLASS (hs_check_page_parent_class)->dispose (object);
}

static void
hs_check_page_class_init (HsCheckPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  g_signal_new ("attribute-chosen", HS_TYPE_CHECK_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_STRING);
  g_signal_new ("checked", HS_TYPE_CHECK_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_type_ensure (HS_TYPE_CHECK_LIST);
  g_type_ensure (HS_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/check-page.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsCheckPage, frame_list),
                    HS_CHILD (HsCheckPage, clip_list), HS_CHILD (HsCheckPage, job_bar),
                    HS_CHILD (HsCheckPage, buttons), HS_CHILD (HsCheckPage, all_button),
                    HS_CHILD (HsCheckPage, fix_button));
}

static void
hs_check_page_init (HsCheckPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->results = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_check_free);
  self->outdated = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_check_free);
  self->rewritten = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}
