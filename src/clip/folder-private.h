#pragma once

#include "base/source.h"
#include "clip/folder.h"

#define NO_CLIP UINT32_MAX
#define LATEST_FILES 32

typedef enum
{
  KIND_GONE, /* remembered, so that a frame that is deleted and written again counts as rewritten */
  KIND_FILE,
  KIND_FOLDER,
  KIND_REEL, /* an MXF file, by its name or because it was found to be one */
} Kind;

typedef struct
{
  uint64_t inode;   /* as the listing gave it, or 0 */
  uint64_t state;   /* a hash of its stamp, or 0 */
  uint32_t listing; /* the last that had it */
  uint32_t clip;
  uint8_t kind;
  uint8_t change;
  uint8_t kept;
  uint8_t is_mxf; /* whatever its name */
  uint8_t read;   /* as a reel, since it last changed */
  char name[];
} Entry;

typedef struct
{
  HsClip *clip; /* NULL until it is read, and for another essence */
  GError *refusal;
} ReelEntry;

struct HsFolder
{
  char *path;
  char *like;
  char *pattern_text;
  HsPattern pattern;

  GPtrArray *entries;
  GHashTable *by_name;
  uint32_t n_files;
  GPtrArray *clips;
  GHashTable *reels;    /* ReelEntry by Entry */
  GPtrArray *ungrouped; /* of Entry: files that have come since the clips were made */
  gboolean regroup;
  GPtrArray *subfolders; /* NULL if out of date */
  GPtrArray *changed;    /* of Entry */
  Entry *latest[LATEST_FILES];
  uint32_t n_latest;
  uint32_t next_polled;

  GError *error;
  int cause;
  gboolean tried;
  uint32_t incarnation;
  uint32_t n_listings;
  HsStamp stamp;
  int64_t first_listed; /* by the calendar */
  int64_t stamped;      /* this and the next by the monotonic clock */
  int64_t listed;
  int64_t cost;
  gboolean told;    /* by events, since the last listing */
  gboolean doubted; /* a listed file could not be looked at */
};

void hs_folder_note_change (HsFolder *self, Entry *entry, HsChange change);
void hs_folder_note_state (const HsFolder *self, Entry *entry);

void hs_reel_entry_free (void *data);
HsClip *hs_folder_reel_of (HsFolder *self, Entry *entry);

/* Sets @error to why the first MXF file of another essence is no clip, if there is one. */
gboolean hs_folder_tell_refusal (const HsFolder *self, GError **error);
