#include "jobs/check-reel.h"

#include "clip/reel.h"

#define MAX_FRAMES_TRIED 16 /* for one with a whole header */

void
hs_reel_check_free (HsReelCheck *self)
{
  g_free (self->path);
  g_clear_pointer (&self->mxf, hs_mxf_unref);
  g_ptr_array_unref (self->findings);
  if (self->first.check != NULL)
    hs_check_free ((HsCheck *) self->first.check);
  g_free (self);
}

static HsCheck *
check_image (const HsMxf *mxf, const HsSource *source, HsMxfImage *image, HsCheckDepth depth,
             GCancellable *cancellable, GError **error)
{
  if (!hs_mxf_locate (mxf, source, image->frame, &image->extent, error))
    return NULL;
  return hs_check_frame (&(HsCheckRequest){ source, image->extent.offset, image->extent.size, NULL,
                                            depth, cancellable },
                         error);
}

/* A frame that is passed over here is reported when it is checked. */
static void
find_first (HsReelCheck *self, const HsSource *source)
{
  for (uint32_t frame = 0;
       self->first.check == NULL && frame < MIN (self->mxf->n_frames, MAX_FRAMES_TRIED); frame++)
    {
      self->first.frame = frame;

      g_autoptr (HsCheck) check =
          check_image (self->mxf, source, &self->first, HS_CHECK_HEADER, NULL, NULL);
      if (check != NULL && check->whole_header)
        self->first.check = g_steal_pointer (&check);
    }
}

/* Without its index, the frames after garbled bytes would go unchecked, though they play. */
static gboolean
index_leads_further (const HsMxf *indexed, const HsMxf *walked)
{
  return walked == NULL || (walked->garbled_at > 0 && walked->n_frames < indexed->n_frames);
}

static gboolean
check_file (HsReelCheck *self, const HsMxf *indexed, HsCheckDepth depth, GCancellable *cancellable,
            GError **error)
{
  g_autoptr (HsSource) source = hs_source_reopen (self->path, &indexed->stamp, error);

  if (source == NULL)
    return FALSE;

  g_autoptr (GError) failure = NULL;
  g_autoptr (HsMxf) walked = depth == HS_CHECK_HEADER
                                 ? hs_mxf_ref (indexed)
                                 : hs_mxf_read (source, HS_MXF_IGNORE_INDEX, cancellable, &failure);
  if (walked == NULL && !g_error_matches (failure, HS_ERROR, HS_ERROR_DAMAGED))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }

  const gboolean by_index = index_leads_further (indexed, walked);
  self->mxf = hs_mxf_ref (by_index ? indexed : walked);
  if (by_index && indexed->damage == NULL)
    hs_findings_add (self->findings, hs_mxf_rule (HS_MXF_RULE_DAMAGED), NULL,
                     _ ("garbled bytes at frame %u; the index leads to the frames after them"),
                     walked != NULL ? walked->n_frames : 0);
  find_first (self, source);
  hs_mxf_check_file (self->mxf, self->first.check != NULL ? self->first.check->header : NULL,
                     self->findings);
  return depth == HS_CHECK_HEADER || walked == NULL
         || hs_mxf_check_essence (indexed, walked, source, cancellable, self->findings, error);
}

HsReelCheck *
hs_reel_check_new (const char *path, HsCheckDepth depth, GCancellable *cancellable, GError **error)
{
  g_autoptr (HsMxf) indexed = hs_reel_open (path, error);
  g_autoptr (HsReelCheck) self = g_new (HsReelCheck, 1);

  *self = (HsReelCheck){ g_strdup (path), NULL, hs_findings_new () };
  if (indexed == NULL || !check_file (self, indexed, depth, cancellable, error))
    {
      hs_error_name_file (error, path);
      return NULL;
    }
  hs_findings_sort (self->findings);
  return g_steal_pointer (&self);
}

HsVerdict *
hs_reel_check_frame (const HsReelCheck *self, uint32_t frame, HsCheckDepth depth,
                     GCancellable *cancellable, GError **error)
{
  g_autofree char *path = hs_reel_frame_path (self->path, frame);
  g_autoptr (HsSource) source = hs_source_reopen (self->path, &self->mxf->stamp, error);
  HsMxfImage image = { frame };
  HsCheck *check =
      source != NULL ? check_image (self->mxf, source, &image, depth, cancellable, error) : NULL;

  if (check == NULL)
    {
      hs_error_name_file (error, path);
      return NULL;
    }
  image.check = check;

  g_autoptr (HsVerdict) verdict = hs_verdict_new_for_image (path, check, depth, cancellable, error);
  if (verdict == NULL)
    return NULL;
  if (!hs_mxf_check_image (self->mxf, source, &image,
                           self->first.check != NULL ? &self->first : NULL, verdict->findings,
                           error))
    {
      hs_error_name_file (error, path);
      return NULL;
    }
  hs_findings_sort (verdict->findings);
  return g_steal_pointer (&verdict);
}
