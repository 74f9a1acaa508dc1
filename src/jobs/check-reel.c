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

static gboolean
check_file (HsReelCheck *self, const HsMxf *indexed, HsCheckDepth depth, GCancellable *cancellable,
            GError **error)
{
  g_autoptr (HsSource) source = hs_source_reopen (self->path, &indexed->stamp, error);

  if (source == NULL)
    return FALSE;
  self->mxf = depth == HS_CHECK_HEADER
                  ? hs_mxf_ref (indexed)
                  : hs_mxf_read (source, HS_MXF_IGNORE_INDEX, cancellable, error);
  if (self->mxf == NULL)
    return FALSE;
  find_first (self, source);
  hs_mxf_check_file (self->mxf, self->first.check != NULL ? self->first.check->header : NULL,
                     self->findings);
  return depth == HS_CHECK_HEADER
         || hs_mxf_check_essence (indexed, self->mxf, source, cancellable, self->findings, error);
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
