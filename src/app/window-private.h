#pragma once

#include "app/check-page.h"
#include "app/clip-list.h"
#include "app/compare-page.h"
#include "app/frame-choices.h"
#include "app/inspector.h"
#include "app/pins.h"
#include "app/viewer.h"
#include "app/window.h"

typedef enum
{
  HS_LEAVE_NOWHERE,
  HS_LEAVE_CLOSE,
  HS_LEAVE_OPEN,
  HS_LEAVE_DEMO,
  HS_LEAVE_CLIP,
  HS_LEAVE_RELOAD,
  HS_LEAVE_FOR_JOB, /* which works on the files as they are stored */
} HsLeaveKind;

/* Where the user wants to go from the clip on show. */
typedef struct
{
  HsLeaveKind kind;
  GPtrArray *arguments; /* to open */
  HsClip *clip;
  void (*begin_job) (HsWindow *window);
} HsLeave;

struct _HsWindow
{
  AdwApplicationWindow parent_instance;
  GtkWidget *header_bar;
  AdwWindowTitle *title;
  GtkMenuButton *recent_button;
  GtkMenuButton *main_button;
  GMenuModel *main_menu;
  GtkWidget *edit_buttons;
  GtkWidget *save_button;
  GtkLabel *note_label;
  GtkStack *pages;
  GtkPaned *paned;
  GtkWidget *clips_button;
  HsClipList *clip_list;
  HsViewer *viewer;
  HsPins *pins;
  GtkWidget *side;
  GtkStack *side_pages;
  HsInspector *inspector;
  HsComparePage *compare_page;
  HsCheckPage *check_page;

  HsSession *session;
  HsViewOptions *options;
  GSettings *settings;
  guint note_timeout;
  GtkFileChooserNative *chooser;
  const char *page_before_scopes; /* interned */
  gboolean scopes_opened_side;
  gboolean had_several_clips;
  gboolean had_found_eye;
  const char *had_page; /* these four before full screen; interned */
  gboolean had_inspector;
  gboolean had_clip_list;
  gboolean had_outlines;
  gboolean remembered; /* what was last opened is in the recent files */

  HsLeave leave;      /* waits for a question or a save */
  HsSaveRequest save; /* in hand, with what the user has agreed to */
  char *save_path;    /* its file */
  char *save_output;  /* its output */
  uint32_t n_saved;   /* files, by this Save */
  guint logout_inhibitor;
};

/* Opens the side pane at one of its pages. */
void hs_window_show_page (HsWindow *self, const char *name);

/* window-state.c */

/* Call it once every page has been added. */
void hs_window_keep_state (HsWindow *self);

/* window-jobs.c */

/* Pauses. NULL if no frame is on show. */
HsFrameChoices *hs_window_frame_choices (HsWindow *self);

/* window-export.c */
void hs_window_set_up_exporting (HsWindow *self);

/* window-framing.c */
void hs_window_set_up_framing (HsWindow *self);

/* window-fullscreen.c */
void hs_window_set_up_fullscreen (HsWindow *self);

/* still-actions.c */
void hs_window_set_up_stills (HsWindow *self);

/* window-check.c */
void hs_window_set_up_checking (HsWindow *self);

/* scopes-actions.c */
void hs_window_set_up_scopes (HsWindow *self);

/* window-region.c */
void hs_window_set_up_region (HsWindow *self);

/* batch-actions.c */

/* Also mends what an interrupted batch left. */
void hs_window_set_up_batches (HsWindow *self);

/* marks-actions.c */
void hs_window_set_up_marks (HsWindow *self);
/* look-actions.c */
void hs_window_set_up_looks (HsWindow *self);

/* FALSE if @path is not named as a CDL, a LUT or a config. */
gboolean hs_window_open_look (HsWindow *self, const char *path);

/* window-pair.c */
void hs_window_set_up_pairing (HsWindow *self);

/* window-actions.c */
void hs_window_add_actions (HsWindow *self);
void hs_window_update_actions (HsWindow *self);

void hs_window_enable_action (HsWindow *self, const char *name, gboolean enabled);
void hs_window_add_property_action (HsWindow *self, const char *name, void *object,
                                    const char *property);

/* window-playback.c */
void hs_window_set_up_playback (HsWindow *self);

/* window-open.c */
void hs_window_choose_folder (HsWindow *self);
void hs_window_set_up_opening (HsWindow *self);
void hs_window_choose_files (HsWindow *self);
void hs_window_open_files (HsWindow *self, GListModel *files);
void hs_window_remember_file (HsWindow *self);

/* Makes the file chooser, in the folder of the frame on show. */
GtkFileChooser *hs_window_make_chooser (HsWindow *self, const char *title,
                                        GtkFileChooserAction action, GCallback on_response);

/* window-save.c */
void hs_window_save (HsWindow *self);

/* Whether Save stands for Export, as it does for the attributes of ARRIRAW. */
gboolean hs_window_save_exports (HsWindow *self);
void hs_window_save_as (HsWindow *self);

/* Goes there once unsaved edits have been saved or given up. Takes what @leave holds. */
void hs_window_leave (HsWindow *self, HsLeave leave);
void hs_window_stay (HsWindow *self);
