#include "app/check-fix.h"
#include "app/widgets.h"
#include "app/window-private.h"

/* Shows the page, on which a job that is running shows too. */
static gboolean
may_start (HsWindow *self)
{
  hs_window_show_page (self, "check");
  return hs_session_listing (self->session)->clip != NULL
         && !hs_job_bar_is_running (hs_check_page_job_bar (self->check_page));
}

static void
check (HsWindow *self, const GPtrArray *clips)
{
  if (!may_start (self) || clips == NULL)
    return;
  hs_session_play (self->session, 0);
  hs_check_page_check_clips (self->check_page, clips);
}

static void
check_clip (GSimpleAction *action, GVariant *unused, void *window)
{
  HsWindow *self = window;
  g_autoptr (GPtrArray) selected = hs_clip_list_get_selected (self->clip_list);

  check (self, selected);
}

static void
check_all (GSimpleAction *action, GVariant *unused, void *window)
{
  HsWindow *self = window;
  check (self, hs_session_listing (self->session)->clips);
}

static void
begin_fix (HsWindow *self)
{
  HsFrameChoices *frame_choices = hs_window_frame_choices (self);

  if (frame_choices != NULL)
    hs_fix_dialog_open (GTK_WINDOW (self), self->check_page, frame_choices);
}

static void
fix (GSimpleAction *action, GVariant *unused, void *window)
{
  if (may_start (window))
    hs_window_leave (window, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = begin_fix });
}

static void
on_attribute_chosen (HsWindow *self, const char *name)
{
  hs_window_show_page (self, "attributes");
  hs_session_choose_part (self->session, 0);
  hs_inspector_reveal (self->inspector, name);
}

static void
on_checked (HsWindow *self)
{
  hs_clip_list_show_checks (self->clip_list, hs_check_page_results (self->check_page));
}

void
hs_window_set_up_checking (HsWindow *self)
{
  static const GActionEntry actions[] = { { "check-clip", check_clip },
                                          { "check-all", check_all },
                                          { "fix", fix } };
  static const HsKey keys[] = { { "<Alt>3", "win.page::check", TRUE } };

  hs_check_page_bind (self->check_page, self->session);
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  g_signal_connect_object (self->check_page, "attribute-chosen", G_CALLBACK (on_attribute_chosen),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->check_page, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
}
