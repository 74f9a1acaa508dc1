#include "app/window-private.h"

HsFrameChoices *
hs_window_frame_choices (HsWindow *self)
{
  g_autoptr (GPtrArray) selected = hs_clip_list_get_selected (self->clip_list);

  hs_session_play (self->session, 0);
  return hs_session_shown (self->session)->path != NULL
             ? hs_frame_choices_new (self->session, selected)
             : NULL;
}
