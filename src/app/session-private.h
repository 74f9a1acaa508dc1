#pragma once

#include "app/session.h"
#include "clip/cache.h"
#include "clip/pacer.h"
#include "clip/watch.h"

typedef enum
{
  HS_SIGNAL_CHANGED,
  HS_SIGNAL_MOVED,
  HS_SIGNAL_LISTED,
  HS_SIGNAL_PAIRED,
  HS_SIGNAL_SURVEYED,
  HS_SIGNAL_REWRITTEN,
  HS_SIGNAL_NOTE,
  HS_N_SIGNALS,
} HsSessionSignal;

typedef struct
{
  gboolean set;
  int64_t number;
} HsMark;

struct _HsSession
{
  GObject parent_instance;
  gboolean loop;
  gboolean keep_time;
  gboolean jump_to_newest;
  guint cache_megabytes;

  HsListing listing;
  GPtrArray *arguments;
  HsWatch *watch;
  gboolean has_start;      /* the watch has said where to begin */
  gboolean asked_for_news; /* after a read that failed */
  HsMark start_frame;
  gboolean start_playing;

  HsCache *cache;
  HsSurvey *survey;
  guint settling; /* reading ahead waits, so that the first picture has the machine to itself */
  char *plotted;

  HsShown shown;
  HsLoaded *loaded;  /* which `shown.pictures` belong to */
  HsEdited *edited;  /* which `shown.editor` belongs to */
  char *layer_title; /* what the user last chose, to find again in other files */
  uint32_t level;
  HsDevelopment development;
  guint redeveloping; /* the caches have yet to be told of `development` */

  int64_t wanted;
  int64_t sought; /* `wanted`, or an earlier seek that is given a moment to finish */
  int32_t direction;
  guint patience;
  gboolean slow;
  HsMark in;
  HsMark out;
  int32_t speed;
  HsPacer pacer;
  int64_t preroll_until; /* 0 once the clock runs */
  double achieved;
  HsRational file_rate;
  HsRational chosen_rate;

  HsOtherClip other;
  HsWatch *other_watch; /* NULL for a clip of the listing */
  HsCache *other_cache;
  HsLoaded *other_loaded; /* on show */
  GCancellable *pairing;
  gboolean sought_partner;

  HsEdits *edits;
  HsEdited *typed_into;
  uint32_t typed_part;
  gboolean inspects_export;
  HsEdited *in_hand; /* being saved or merged */
  HsSaveDone save_done;

  GPtrArray *export_edits;
  HsEditor *export_editor; /* of the frame on show */
  HsMark typed_at;
};

/* session.c */
void hs_session_emit (HsSession *self, HsSessionSignal signal, const char *text);
void hs_session_clear_shown (HsSession *self);

/* Puts the picture for @position on show, if it is in the cache. */
gboolean hs_session_present (HsSession *self, int64_t position);

/* Shows the header, if nothing is on show and that is all there is yet. */
void hs_session_present_header (HsSession *self, int64_t position);

/* Takes up a new document or editor of the frame on show. */
void hs_session_follow_edited (HsSession *self);

void hs_session_share_memory (HsSession *self);

/* Has both caches forget their frames, and read the layer and level that are chosen. */
void hs_session_read_afresh (HsSession *self);

/* session-raw.c */
HsChoice hs_session_choice (HsSession *self);

/* session-pair.c */
void hs_session_drop_other (HsSession *self);
void hs_session_follow_other (HsSession *self, const HsWatchReport *report);
void hs_session_pair_new_clip (HsSession *self, const HsClip *previous, gboolean is_first);
void hs_session_seek_partner (HsSession *self);
void hs_session_aim_other (HsSession *self, HsAim aim, gboolean seek);
int64_t hs_session_other_number (HsSession *self, int64_t number);

/* FALSE while the other clip's frame is on its way. @loaded is NULL if there is none. */
gboolean hs_session_get_other (HsSession *self, int64_t position, HsLoaded **loaded);

/* session-export.c. The first sets `shown.editor`; none emits a signal. */
void hs_session_follow_export (HsSession *self);
gboolean hs_session_edit_export (HsSession *self, HsEdit edit, GPtrArray *notes, GError **error);
gboolean hs_session_can_step_export (HsSession *self, int32_t steps);
void hs_session_step_export (HsSession *self, int32_t steps);

/* session-clips.c */
void hs_session_set_clip (HsSession *self, const HsClip *clip, int64_t number);
void hs_session_forget_path (HsSession *self, const char *path);
void hs_session_suspect_card (HsSession *self);

/* session-play.c */
int64_t hs_session_source_of (HsSession *self, int64_t position);
void hs_session_aim (HsSession *self, gboolean seek);
void hs_session_on_cache_changed (void *data);

/* Goes there at once, without counting it as the user's move. */
void hs_session_jump (HsSession *self, int64_t number);
