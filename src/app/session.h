#pragma once

#include "app/edits.h"
#include "app/export-edits.h"
#include "clip/lineup.h"
#include "clip/side.h"
#include "clip/survey.h"
#include "clip/timing.h"

#define HS_TYPE_SESSION (hs_session_get_type ())
G_DECLARE_FINAL_TYPE (HsSession, hs_session, HS, SESSION, GObject)

/* The clips that a window has open, the frame on show, playback, and the edits. It never waits on a
 * disk, and drops edits only when it is told to.
 *
 * Signals: "changed" (what is on show), "moved" (the playhead or the cache), "listed" (the clips),
 * "paired" (the other clip), "surveyed", "rewritten" (with a path) and "note" (with text that the
 * user should see). Properties: "loop", "keep-time", "jump-to-newest" and "cache-megabytes". */

typedef struct
{
  gboolean opened;
  gboolean demo;
  GPtrArray *clips; /* of HsClip; NULL until they are found */
  gboolean searching;
  char *trouble; /* why something that was opened cannot be read, or NULL */
  HsClip *clip;  /* NULL until one is found */
} HsListing;

/* What is on show. Number, header and pictures always belong to the same file. */
typedef struct
{
  char *path;           /* NULL before a clip's first frame is in */
  int64_t number;       /* of that file */
  int64_t position;     /* the same, but in a gap the missing frame's */
  HsDocument *document; /* NULL only with `error` */
  HsEditor *editor;     /* NULL if the document is read-only */
  uint32_t layer;
  uint32_t level;             /* of a mipmap or ripmap */
  uint32_t part;              /* the one whose attributes are inspected */
  const HsPictures *pictures; /* NULL while they load, or with `error` */
  GError *error;
  gboolean outdated; /* the file has changed under its unsaved edits */
  gboolean busy;     /* saving or merging: edits must wait */
  gboolean saving;
  gboolean for_export;  /* `editor` has the attributes that an export of this raw frame would get */
  GError *export_error; /* why the clip's changes to those do not fit this frame */
} HsShown;

typedef enum
{
  HS_RATE_ASSUMED,
  HS_RATE_FROM_FILE,
  HS_RATE_CHOSEN,
} HsRateOrigin;

typedef struct
{
  int64_t wanted; /* the playhead; the picture may be on its way */
  gboolean slow;  /* it has been on its way for a while */
  int64_t in;
  int64_t out;
  int32_t speed; /* 0 while paused; negative backwards */
  HsRational rate;
  HsRateOrigin rate_origin;
  double achieved; /* pictures a second in the last run, or -1 */
  uint64_t dropped;
} HsPlayback;

/* A second clip, which is shown with the first and never edited. */
typedef struct
{
  HsPairKind kind; /* HS_PAIR_NONE without one */
  HsEye main;      /* the side of the first */
  gboolean found;  /* it came with the first clip, rather than by choice */
  HsClip *clip;    /* NULL until it is listed */
  char *trouble;
  HsLineupRule rule; /* as chosen */
  gboolean lined_up;
  HsLineup lineup;
  int32_t slip;
  int64_t number; /* that goes with the frame on show, whether or not the clip has it */
} HsOtherClip;

HsSession *hs_session_new (void);
const HsListing *hs_session_listing (HsSession *self);
const HsShown *hs_session_shown (HsSession *self);
HsPlayback hs_session_playback (HsSession *self);
HsSurvey *hs_session_survey (HsSession *self);

void hs_session_note (HsSession *self, const char *text);

/* Ends all reading. */
void hs_session_stop (HsSession *self);

/* Clips: session-clips.c */

/* @arguments are files, folders and patterns. */
void hs_session_open (HsSession *self, const GPtrArray *arguments);
void hs_session_open_demo (HsSession *self);
void hs_session_choose_clip (HsSession *self, const HsClip *clip);

/* Shows the file, and adds its clip to the list if need be. */
void hs_session_show_path (HsSession *self, const char *path);

/* Lists the folders and reads the frames again. */
void hs_session_reload (HsSession *self);

/* What to do once the clip that is being opened is listed. @frame may be NULL. */
void hs_session_set_start (HsSession *self, const int64_t *frame, gboolean play);

/* The frame on show: session.c */

/* NULL without a document. */
const HsLayer *hs_session_layer (HsSession *self);

/* A new array of the layer's HsLevel; empty without a document. */
GArray *hs_session_levels (HsSession *self);

/* The attributes of @part, with the edits. */
const HsAttributes *hs_session_attributes (HsSession *self, uint32_t part);

/* An attribute of the inspected part as the tree words it, or NULL. */
char *hs_session_value_text (HsSession *self, const char *name);

/* Of the playhead. In a gap it is counted on from the frame that is held. */
HsTiming hs_session_timing (HsSession *self);

void hs_session_choose_layer (HsSession *self, uint32_t layer);
void hs_session_choose_level (HsSession *self, uint32_t level);
void hs_session_choose_part (HsSession *self, uint32_t part);

/* The attribute that is plotted along the timeline, or NULL. */
const char *hs_session_plotted (HsSession *self);
void hs_session_plot (HsSession *self, const char *name);

/* Append int64_t frame numbers, in no order. */
void hs_session_list_cached (HsSession *self, GArray *whole, GArray *damaged);
void hs_session_list_edited (HsSession *self, GArray *numbers);

/* Raw frames: session-raw.c */

/* It holds for both clips. The picture on show stays until the new one is ready. */
void hs_session_develop (HsSession *self, HsDevelopment development);
HsDevelopment hs_session_development (HsSession *self);

/* Pairs: session-pair.c */

/* What is on show, as two sides. Where two clips of stereo files are compared, each gives @eye.
 * It borrows from the session until the next "changed". */
HsPair hs_session_pair (HsSession *self, HsEye eye);

const HsOtherClip *hs_session_other (HsSession *self);

/* Whether it is a single frame that stands against every frame. */
gboolean hs_session_other_stands_still (HsSession *self);

/* The layer on show if it is stereo, else the first that is, as in a file whose default view is its
 * centre; or -1. */
int32_t hs_session_stereo_layer (HsSession *self);

/* @path is a file, a folder or a pattern; @clip is one of the listing. */
void hs_session_pair_with_path (HsSession *self, const char *path, HsPairKind kind, HsEye main);
void hs_session_pair_with_clip (HsSession *self, const HsClip *clip, HsPairKind kind, HsEye main);
void hs_session_unpair (HsSession *self);
void hs_session_set_pair_kind (HsSession *self, HsPairKind kind, HsEye main);
void hs_session_set_lineup (HsSession *self, HsLineupRule rule);
void hs_session_set_slip (HsSession *self, int32_t slip);

/* What is wrong with the other clip's frame, or NULL. */
char *hs_session_pair_warning (HsSession *self);

/* Playback: session-play.c */

/* Playback goes on from there. */
void hs_session_seek (HsSession *self, int64_t number);

/* Pauses first. */
void hs_session_step (HsSession *self, int64_t distance);

/* Goes to a typed frame number, "+10" or timecode. */
gboolean hs_session_go_to_text (HsSession *self, const char *text, GError **error);

/* 0 pauses. */
void hs_session_play (HsSession *self, int32_t speed);

/* While playing, a new reference to what will take the place of @picture, which is on show, in
 * @frames frames' time. NULL if that is not in memory. */
HsPicture *hs_session_picture_ahead (HsSession *self, const HsPicture *picture, uint32_t frames);

/* Call it at each screen refresh while playing, with the monotonic time. */
void hs_session_tick (HsSession *self, int64_t now);

/* A rate of 0 goes back to the file's. */
void hs_session_set_rate (HsSession *self, HsRational rate);

/* At the playhead. A second time there clears the mark. */
void hs_session_mark_in (HsSession *self);
void hs_session_mark_out (HsSession *self);
void hs_session_clear_marks (HsSession *self);

/* The attributes for the export of ARRIRAW: session-export.c */

/* Whether they are inspected and edited, in place of the camera's fields. */
void hs_session_inspect_export (HsSession *self, gboolean inspect);

/* Of HsExportEdits. They outlast a change of clip. */
const GPtrArray *hs_session_export_edits (HsSession *self);

/* A clip whose changes no export holds yet, or NULL. */
const HsClip *hs_session_unexported_clip (HsSession *self);

/* @changes are what hs_export_edits_changes() gave. */
void hs_session_mark_exported (HsSession *self, GArray *changes);
void hs_session_discard_export_edits (HsSession *self);

/* Edits: session-edit.c */

/* A new array of the borrowed paths that have unsaved edits. The frame on show comes first. */
GPtrArray *hs_session_list_modified (HsSession *self);
gboolean hs_session_is_modified (HsSession *self);

/* Whether the frame on show has unsaved edits that a batch could take over, and no other has any.
 */
gboolean hs_session_edits_are_all_on_show (HsSession *self);

/* Until typing ends, edits go to the part and frame that are on show now, wherever the playhead
 * goes. */
void hs_session_begin_typing (HsSession *self);
void hs_session_end_typing (HsSession *self);

/* The attributes that an edit would go to. */
const HsAttributes *hs_session_edited_attributes (HsSession *self);

/* The file that is being typed into if it is not on show; else NULL. */
const char *hs_session_typing_elsewhere (HsSession *self);

gboolean hs_session_edit (HsSession *self, HsEdit edit, GError **error);
gboolean hs_session_can_undo (HsSession *self);
gboolean hs_session_can_redo (HsSession *self);
void hs_session_undo (HsSession *self);
void hs_session_redo (HsSession *self);

/* Gives up the unsaved edits of one file, or of all if @path is NULL. */
void hs_session_discard (HsSession *self, const char *path);

/* Reads the file again, and makes the unsaved edits in what it now holds. If either fails, it says
 * so and all stays as it was. */
void hs_session_merge (HsSession *self, const char *path);

/* @error is NULL if the file was saved. */
typedef void (*HsSaveDone) (const GError *error, void *data);

/* Saves the edited headers of @path as @request says. An output becomes the file on show. FALSE if
 * it cannot start now. */
gboolean hs_session_save (HsSession *self, const char *path, HsSaveRequest request, HsSaveDone done,
                          void *data);
