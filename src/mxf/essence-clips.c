#include "mxf/essence.h"

#include "exr/header.h"

/* Clip wrapping: images follow each other in an element, and none states its length (ST 2065-5,
 * 5.2.2). */

enum
{
  FIRST_LOOK = 4096,
  LONGEST_LOOK = 1 << 20,
  MAX_FALSE_STARTS = 1024,  /* in one filler */
  LONGEST_FILLER = 1 << 20, /* ST 2065-4, 6.8 */
};

/* The bytes from the start of the image in @room to its end-of-file filler; 0 if no readable header
 * is there. Fails only if reading does. */
static gboolean
measure_image (const HsSource *source, HsExtent room, uint64_t *size, GError **error)
{
  const HsSource window = hs_source_window (source, room.offset, room.size);
  g_autoptr (GError) failure = NULL;
  g_autoptr (HsExrFile) file = hs_exr_read (&window, &failure);

  *size = file != NULL ? file->least_size : 0;
  if (!g_error_matches (failure, HS_ERROR, HS_ERROR_IO))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

/* Moves @at to the next image before @end, or to @end. Filler may hold any bytes, so a magic number
 * counts only with a header after it. */
static gboolean
seek_image (const HsSource *source, uint64_t *at, uint64_t end, GError **error)
{
  const uint32_t magic = HS_EXR_MAGIC;
  uint32_t false_starts = 0;

  for (size_t look = FIRST_LOOK; *at + sizeof magic <= end && false_starts < MAX_FALSE_STARTS;)
    {
      const size_t size = MIN (look, end - *at);
      g_autofree uint8_t *bytes = g_malloc (size);
      if (!hs_source_read (source, *at, bytes, size, error))
        return FALSE;

      const uint8_t *found = memmem (bytes, size, &magic, sizeof magic);
      if (found == NULL)
        {
          *at += size - (sizeof magic - 1);
          look = MIN (look * 4, LONGEST_LOOK);
          continue;
        }

      uint64_t image_size;
      *at += (uint64_t) (found - bytes);
      if (!measure_image (source, (HsExtent){ *at, end - *at }, &image_size, error))
        return FALSE;
      if (image_size > 0)
        return TRUE;
      ++*at;
      false_starts++;
      look = FIRST_LOOK;
    }
  *at = end;
  return TRUE;
}

static gboolean
is_one_image (const HsEssenceSearch *search, HsExtent place)
{
  uint64_t size;

  if (!measure_image (search->source, place, &size, NULL) || size == 0 || size > place.size)
    return FALSE;

  uint64_t next = place.offset + size;
  return seek_image (search->source, &next, hs_extent_end (place), NULL)
         && next == hs_extent_end (place);
}

typedef struct
{
  uint64_t at;
  uint64_t usual; /* the size of the frame before, which 4.2 asks of this one too; 0 if unknown */
  uint64_t owed;  /* by an image that a partition has split */
  gboolean cut;   /* the end of this clip is missing */
  gboolean stopped;
  gboolean unfinished; /* the file has no footer, and may end in room that was never written */
  uint32_t n_garbled;  /* of the latest frames, one after the other */
} Walk;

/* The search of 7.1, for the image at the start of @room. It gives 0 if there is no whole one. */
static gboolean
find_size (const HsSource *source, HsExtent room, Walk *walk, uint64_t *size, GError **error)
{
  uint64_t least;

  if (!measure_image (source, room, &least, error))
    return FALSE;
  if (least > 0)
    walk->n_garbled = 0;
  if (least > room.size)
    {
      walk->owed = least - room.size;
      *size = walk->cut ? 0 : room.size;
      return TRUE;
    }
  if (least == 0)
    {
      *size = walk->usual <= room.size ? walk->usual : 0;
      walk->n_garbled += *size > 0 ? 1 : 0;
      return TRUE;
    }

  /* Unwritten room can be most of a disk, so it is not searched to its end. */
  const uint64_t reach = walk->unfinished && walk->usual >= least
                             ? MIN (room.size, 2 * walk->usual + LONGEST_FILLER)
                             : room.size;
  uint64_t next = room.offset + least;
  if (!seek_image (source, &next, room.offset + reach, error))
    return FALSE;
  *size = next - room.offset;
  /* What looks like long filler is then a frame whose header is garbled or cut. */
  if (walk->usual >= least
      && (*size % walk->usual == 0 || (*size == reach && (walk->cut || reach < room.size))))
    *size = walk->usual <= *size ? walk->usual : 0;
  else if (walk->cut && *size == room.size)
    *size = least;
  return TRUE;
}

static gboolean
search_clip (HsEssenceSearch *search, HsExtent clip, Walk *walk, GError **error)
{
  const uint64_t end = hs_extent_end (clip), owed = MIN (walk->owed, clip.size);
  uint64_t size;

  walk->at = MAX (walk->at, clip.offset + owed);
  walk->owed -= owed;
  if (owed > 0 && !seek_image (search->source, &walk->at, end, error))
    return FALSE;
  for (; walk->at < end; walk->at += size)
    {
      if (!find_size (search->source, (HsExtent){ walk->at, end - walk->at }, walk, &size, error))
        return FALSE;
      if (size == 0)
        {
          search->garbled_at = walk->cut ? search->garbled_at : walk->at;
          walk->stopped = TRUE;
          return TRUE;
        }
      if (walk->owed == 0)
        walk->usual = size;
      if (!hs_essence_add_place (search, (HsExtent){ walk->at, size }, error))
        return FALSE;
    }
  return TRUE;
}

typedef struct
{
  GArray *runs; /* of HsEssenceRun: the elements' values, whose keys an index does not count */
  uint64_t size;
  uint64_t missing; /* at the end */
} Clips;

static gboolean
take_clip (HsEssenceSearch *search, const HsKlv *klv, uint64_t missing, void *data, GError **error)
{
  Clips *clips = data;
  const HsEssenceRun run = { { klv->value_offset, klv->length - missing }, clips->size };

  if (clips->runs->len >= HS_MXF_MAX_FRAMES)
    return hs_fail (error, HS_ERROR_LIMIT, _ ("there are more frames than the limit of %d"),
                    HS_MXF_MAX_FRAMES);
  if (run.extent.size > 0)
    g_array_append_val (clips->runs, run);
  clips->size += run.extent.size;
  clips->missing = missing;
  return TRUE;
}

gboolean
hs_essence_find_images (HsEssenceSearch *search, GError **error)
{
  const HsMxf *mxf = search->mxf;
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (HsEssenceRun));
  Clips clips = { .runs = runs };

  if (!hs_essence_walk (search, 0, take_clip, &clips, error))
    return FALSE;

  Walk walk = { .at = hs_essence_follow_index (search, runs, is_one_image),
                .unfinished = !hs_partitions_have_footer (&mxf->partitions) };
  if (mxf->places->len > 0)
    walk.usual = hs_essence_place (mxf, mxf->places->len - 1).size;
  else if (mxf->stated_frames > 0
           && (clips.size + clips.missing) % (uint64_t) mxf->stated_frames == 0)
    walk.usual = (clips.size + clips.missing) / (uint64_t) mxf->stated_frames;
  for (guint i = 0; i < runs->len && !walk.stopped; i++)
    {
      walk.cut = clips.missing > 0 && i + 1 == runs->len;
      if (!search_clip (search, g_array_index (runs, HsEssenceRun, i).extent, &walk, error))
        return FALSE;
    }
  /* Garbled frames keep their places for the sake of those that follow, and here none does. */
  if (walk.unfinished && walk.n_garbled > 0)
    {
      const uint32_t count = mxf->places->len - walk.n_garbled;

      search->garbled_at = hs_essence_place (mxf, count).offset;
      g_array_set_size (mxf->places, count);
    }
  return TRUE;
}

/* Where the frame starts. If the index leads to no image, the search of 7.1 is made from the frame
 * before; where that finds none either, the frame is garbled and the index stands. */
static gboolean
find_start (const HsMxf *mxf, const HsSource *source, uint32_t frame, uint64_t *start,
            GError **error)
{
  const HsExtent place = hs_essence_place (mxf, frame);
  const HsExtent before = hs_essence_place (mxf, frame - MIN (frame, 1));
  uint32_t magic = 0;
  uint64_t least;

  *start = place.offset;
  if (frame == 0 || frame >= mxf->n_indexed || hs_extent_end (before) != place.offset)
    return TRUE;
  if (!hs_source_read (source, place.offset, &magic, MIN (sizeof magic, place.size), error))
    return FALSE;
  if (magic == HS_EXR_MAGIC)
    return TRUE;
  if (!measure_image (source, (HsExtent){ before.offset, before.size + place.size }, &least, error))
    return FALSE;

  uint64_t next = before.offset + least;
  if (least > 0 && !seek_image (source, &next, hs_extent_end (place), error))
    return FALSE;
  if (least > 0 && next < hs_extent_end (place))
    *start = next;
  return TRUE;
}

gboolean
hs_essence_locate_image (const HsMxf *mxf, const HsSource *source, uint32_t frame, HsExtent *image,
                         GError **error)
{
  uint64_t end = hs_extent_end (hs_essence_place (mxf, frame));
  const gboolean followed =
      frame + 1 < mxf->n_frames && hs_essence_place (mxf, frame + 1).offset == end;

  if (!find_start (mxf, source, frame, &image->offset, error)
      || (followed && !find_start (mxf, source, frame + 1, &end, error)))
    return FALSE;
  image->size = end - MIN (end, image->offset);
  return TRUE;
}
