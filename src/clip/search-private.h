#pragma once

#include "clip/folder.h"
#include "clip/monitor.h"
#include "clip/search.h"

/* A folder, seen through one filter. */
typedef struct
{
  char *identity; /* the same however the path is spelled */
  char *real;     /* the path without links, ending in a slash */
  gboolean is_link;
  HsFolder *folder;
  HsMonitor *monitor;
  uint32_t incarnation; /* that the monitor was made for */
  gboolean listed;      /* since the last refresh */
  gboolean known;       /* it has been listed */
  gboolean named;       /* an argument leads straight to it */
  gboolean appeared;    /* after the first search, so that its clips are news */
  uint32_t reached;     /* this and the next are counts of walks */
  uint32_t searched;
} Place;

typedef enum
{
  TARGET_UNKNOWN,
  TARGET_ABSENT,
  TARGET_FILE,
  TARGET_PATTERN,
  TARGET_FOLDER,
} TargetKind;

typedef struct
{
  char *path;
  char *frame_path; /* as given, which may be that of a frame in the file */
  TargetKind kind;
  gboolean is_mxf;
  HsClip *clip;   /* of a file, as last shown */
  gboolean found; /* the file has been in a listing */
} Target;

struct HsSearch
{
  GPtrArray *targets;
  GHashTable *places; /* by filter and path as spelled */
  GPtrArray *order;   /* the places that the last walk reached */
  gboolean monitored;
  uint32_t n_monitors;
  gboolean stirred;
  uint32_t n_walks;
  uint32_t next_polled;
  uint32_t next_swept;
  gboolean searching;
  gboolean searched_once;

  /* What was last told. */
  GPtrArray *clips;
  char *trouble;
  gboolean started;
  gboolean owes_news;
};

/* One pass over the targets, which lists the folders that it has time for. */
typedef struct
{
  HsSearch *search;
  HsNews *news;
  GHashTable *shown;      /* the set of the news's clips */
  GHashTable *identities; /* of the places reached */
  GPtrArray *grown;       /* of HsClip, the latest last */
  int64_t deadline;
  uint32_t n_listed;
  uint32_t n_folders;
  uint64_t n_files;
  Place *place; /* whose changes are being taken */
} Walk;

void hs_target_free (void *data);

/* Fills in the clips and the trouble of the walk's news, and the search's order. */
void hs_walk_targets (Walk *walk);
