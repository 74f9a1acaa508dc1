#include "mxf/essence.h"

#include "exr/header.h"

/* Counting that many would take long. The stated length alone could be garbled, or that of a file
 * that is cut short, so the file's size must agree. */
static gboolean
is_evidently_too_long (const HsEssenceSearch *search, HsExtent first)
{
  return search->mxf->stated_frames > HS_MXF_MAX_FRAMES && first.size > 0
         && search->source->stamp.size / first.size > HS_MXF_MAX_FRAMES;
}

gboolean
hs_essence_add_place (HsEssenceSearch *search, HsExtent place, GError **error)
{
  const guint count = search->mxf->places->len;

  if (count >= HS_MXF_MAX_FRAMES || (count == 0 && is_evidently_too_long (search, place)))
    return hs_fail (error, HS_ERROR_LIMIT, _ ("there are more frames than the limit of %d"),
                    HS_MXF_MAX_FRAMES);
  g_array_append_val (search->mxf->places, place);
  return !g_cancellable_set_error_if_cancelled (search->cancellable, error);
}

gboolean
hs_essence_is_picture (const HsMxf *mxf, const HsKlv *klv)
{
  /* Passing over a frame for a fault in its key would misnumber all that follow. */
  return hs_ul_same (&klv->key, &mxf->element_key)
         || (mxf->one_picture_track && (hs_klv_is_aces_element (klv) || hs_klv_holds_image (klv)));
}

gboolean
hs_essence_walk (HsEssenceSearch *search, uint64_t from, HsElementFunc func, void *data,
                 GError **error)
{
  uint64_t missing = 0;

  for (guint i = 0; i < search->runs->len; i++)
    {
      const HsExtent run = g_array_index (search->runs, HsEssenceRun, i).extent;
      const uint64_t end = hs_extent_end (run);
      HsKlv klv;

      /* The rest of a packet that a partition pack has split. */
      uint64_t at = MAX (from, run.offset + MIN (missing, run.size));
      for (missing -= MIN (missing, run.size); at < end; at = hs_klv_end (&klv))
        {
          const HsKlvStatus status = hs_klv_read (search->source, at, &klv, error);
          if (status == HS_KLV_FAILED)
            return FALSE;
          if (status != HS_KLV_FOUND || klv.value_offset > end)
            {
              search->cut = status == HS_KLV_END;
              search->garbled_at = search->cut ? 0 : at;
              return TRUE;
            }
          if (hs_klv_is_unmeasured (&klv))
            klv.length = end - klv.value_offset + 1;
          missing = hs_klv_end (&klv) - MIN (end, hs_klv_end (&klv));
          search->cut = missing > 0 && i + 1 == search->runs->len;
          if (hs_essence_is_picture (search->mxf, &klv)
              && !func (search, &klv, missing, data, error))
            return FALSE;
        }
    }
  return TRUE;
}

/* Whether each run takes up the stream where the one before, less any fill, leaves it. */
static gboolean
runs_follow_on (const GArray *runs)
{
  for (guint i = 1; i < runs->len; i++)
    {
      const HsEssenceRun *before = &g_array_index (runs, HsEssenceRun, i - 1);
      const uint64_t offset = g_array_index (runs, HsEssenceRun, i).stream_offset;
      if (offset <= before->stream_offset || offset - before->stream_offset > before->extent.size)
        return FALSE;
    }
  return runs->len > 0 && g_array_index (runs, HsEssenceRun, 0).stream_offset == 0;
}

static void
place_units (const GArray *offsets, const GArray *runs, GArray *places)
{
  const HsEssenceRun *run = &g_array_index (runs, HsEssenceRun, 0), *last = run + runs->len - 1;
  const uint64_t *offset = &g_array_index (offsets, uint64_t, 0);

  g_array_set_size (places, offsets->len);
  for (guint i = 0; i < offsets->len; i++)
    {
      /* Some writers count a clip's key and length, and so start above 0. */
      const uint64_t start = offset[i] - offset[0];
      while (run < last && run[1].stream_offset <= start)
        run++;

      const uint64_t within = start - run->stream_offset, rest = run->extent.size - within;
      g_array_index (places, HsExtent, i) =
          (HsExtent){ run->extent.offset + within,
                      i + 1 < offsets->len ? MIN (offset[i + 1] - offset[i], rest) : rest };
    }
}

uint64_t
hs_essence_follow_index (HsEssenceSearch *search, const GArray *runs, HsPlaceTest test)
{
  HsMxf *mxf = search->mxf;

  if (!search->use_index || !runs_follow_on (runs))
    return 0;

  const HsEssenceRun *last = &g_array_index (runs, HsEssenceRun, runs->len - 1);
  g_autoptr (GArray) offsets = hs_index_offsets (
      mxf->index, mxf->body_sid, last->stream_offset + last->extent.size, HS_MXF_MAX_FRAMES + 1);
  if (offsets->len < 2)
    return 0;
  place_units (offsets, runs, mxf->places);

  /* An index that has drifted is wrong at its end. One garbled frame does not discredit it. */
  const uint32_t count = offsets->len - 1;
  const uint64_t resume = hs_essence_place (mxf, count).offset;
  const gboolean trusted = (test (search, hs_essence_place (mxf, count - 1))
                            || test (search, hs_essence_place (mxf, count)))
                           && (test (search, hs_essence_place (mxf, 0))
                               || test (search, hs_essence_place (mxf, (count + 1) / 2)));
  mxf->n_indexed = trusted ? offsets->len : 0;
  g_array_set_size (mxf->places, trusted ? count : 0);
  return trusted ? resume : 0;
}
