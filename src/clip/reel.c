#include "clip/reel.h"

#include "arriraw/arriraw.h"
#include "arriraw/refusal.h"
#include "exr/header.h"

#include <pthread.h>

#define MAX_REMEMBERED 8
#define MAX_REMEMBERED_BYTES ((size_t) 128 << 20)
#define MIN_REMEMBERED 2 /* both sides of a pair, however large */

/* Not GLib's lock, whose ordering ThreadSanitizer cannot see. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t reading_ended = PTHREAD_COND_INITIALIZER;
static HsMxf *remembered[MAX_REMEMBERED + 1]; /* the latest used first; ends with NULL */

typedef struct Reading
{
  const HsStamp *stamp;
  struct Reading *next;
} Reading;

static Reading *readings;

char *
hs_reel_split (const char *path, uint32_t *frame)
{
  const size_t length = hs_frame_path_parse (path, frame);
  return length > 0 ? g_strndup (path, length) : NULL;
}

char *
hs_reel_frame_path (const char *file, uint32_t frame)
{
  return hs_frame_path_new (file, frame);
}

gboolean
hs_reel_sniff (const HsSource *source)
{
  uint8_t start[12];

  if (source->stamp.size < sizeof start || !hs_source_read (source, 0, start, sizeof start, NULL))
    return FALSE;

  /* This spares frames the search for a run-in, which their pixels might even satisfy. */
  HsReader reader = hs_reader_new (start, sizeof start);
  return hs_reader_u32 (&reader) != HS_EXR_MAGIC && !hs_arriraw_sniff (start, sizeof start)
         && hs_mxf_sniff (source);
}

gboolean
hs_reel_is_mxf (const char *file)
{
  g_autoptr (HsSource) source = hs_source_open (file, NULL);
  return source != NULL && hs_reel_sniff (source);
}

static gboolean
is_same_file (const HsStamp *a, const HsStamp *b)
{
  return a->device == b->device && a->inode == b->inode;
}

/* Puts @mxf first, in place of any other state of its file. */
static void
remember (HsMxf *mxf)
{
  HsMxf *kept[G_N_ELEMENTS (remembered)] = { hs_mxf_ref (mxf) };
  size_t count = 1, bytes = hs_mxf_bytes (mxf);

  for (HsMxf **old = remembered; *old != NULL; old++)
    if (count < MAX_REMEMBERED && !is_same_file (&(*old)->stamp, &mxf->stamp)
        && ((bytes += hs_mxf_bytes (*old)) <= MAX_REMEMBERED_BYTES || count < MIN_REMEMBERED))
      kept[count++] = *old;
    else
      hs_mxf_unref (*old);
  memcpy (remembered, kept, sizeof kept);
}

static HsMxf *
recall (const HsStamp *stamp)
{
  for (size_t i = 0; remembered[i] != NULL; i++)
    if (hs_stamp_equal (&remembered[i]->stamp, stamp))
      {
        HsMxf *found = remembered[i];
        for (; i > 0; i--)
          remembered[i] = remembered[i - 1];
        remembered[0] = found;
        return hs_mxf_ref (found);
      }
  return NULL;
}

static Reading **
find_reading (const HsStamp *stamp)
{
  Reading **link = &readings;

  while (*link != NULL && !is_same_file ((*link)->stamp, stamp))
    link = &(*link)->next;
  return link;
}

static HsMxf *
read_or_refuse (const HsSource *source, GError **error)
{
  g_autoptr (GError) cause = NULL;
  HsMxf *mxf = hs_mxf_read (source, HS_MXF_USE_INDEX, NULL, &cause);
  g_autofree char *of_arri = mxf == NULL ? hs_arri_describe_mxf (source) : NULL;

  if (of_arri != NULL)
    hs_error_set (error, HS_ERROR_UNKNOWN_FORMAT, "%s", of_arri);
  else if (mxf == NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return mxf;
}

HsMxf *
hs_reel_read (const HsSource *source, GError **error)
{
  Reading reading = { &source->stamp };
  HsMxf *mxf;

  /* The cache's threads all start on one file at once, and one reading serves them. */
  pthread_mutex_lock (&lock);
  while ((mxf = recall (&source->stamp)) == NULL && *find_reading (&source->stamp) != NULL)
    pthread_cond_wait (&reading_ended, &lock);
  if (mxf == NULL)
    {
      *find_reading (&source->stamp) = &reading;
      pthread_mutex_unlock (&lock);
      mxf = read_or_refuse (source, error);
      pthread_mutex_lock (&lock);
      *find_reading (&source->stamp) = reading.next;
      if (mxf != NULL)
        remember (mxf);
      pthread_cond_broadcast (&reading_ended);
    }
  pthread_mutex_unlock (&lock);
  return mxf;
}

HsMxf *
hs_reel_open (const char *file, GError **error)
{
  g_autoptr (HsSource) source = hs_source_open (file, error);
  return source != NULL ? hs_reel_read (source, error) : NULL;
}

HsClip *
hs_reel_clip (const char *file, GError **error)
{
  g_autoptr (HsMxf) mxf = hs_reel_open (file, error);
  return mxf != NULL ? hs_clip_new_for_mxf (file, 0, mxf->n_frames) : NULL;
}

HsSource *
hs_frame_source_open_placed (const char *path, HsReelPlace *place, GError **error)
{
  *place = (HsReelPlace){ 0 };

  g_autofree char *file = hs_reel_split (path, &place->frame);
  g_autoptr (HsSource) source = hs_source_open (file != NULL ? file : path, error);
  if (source == NULL || (file == NULL && !hs_reel_sniff (source)))
    return g_steal_pointer (&source);

  g_autoptr (HsMxf) mxf = hs_reel_read (source, error);
  if (mxf != NULL && place->frame >= mxf->n_frames)
    hs_error_set (error, HS_ERROR_IO, _ ("the file now ends with frame %u"), mxf->n_frames - 1);
  else if (mxf != NULL && hs_mxf_locate (mxf, source, place->frame, &place->image, error))
    {
      *source = hs_source_window (source, place->image.offset, place->image.size);
      place->mxf = g_steal_pointer (&mxf);
      return g_steal_pointer (&source);
    }
  return NULL;
}

HsSource *
hs_frame_source_open (const char *path, GError **error)
{
  HsReelPlace place;
  HsSource *source = hs_frame_source_open_placed (path, &place, error);

  g_clear_pointer (&place.mxf, hs_mxf_unref);
  return source;
}
