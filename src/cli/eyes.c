#include "cli/eyes.h"

#include "clip/lineup.h"
#include "clip/partner.h"
#include "clip/paths.h"
#include "clip/reel.h"

struct HsCliPartners
{
  HsClip *own;
  HsClip *other; /* NULL if it has none */
  HsEye eye;
  int64_t offset;
};

HsCliPartners *
hs_cli_partners_new (void)
{
  return g_new0 (HsCliPartners, 1);
}

static void
forget (HsCliPartners *self)
{
  g_clear_pointer (&self->own, hs_clip_unref);
  g_clear_pointer (&self->other, hs_clip_unref);
}

void
hs_cli_partners_free (HsCliPartners *self)
{
  forget (self);
  g_free (self);
}

static HsClip *
clip_around (const char *path)
{
  g_autofree char *file = hs_frame_path_file (path);
  g_autoptr (GHashTable) listings = hs_paths_listings_new ();
  HsClip *reel = hs_reel_is_mxf (file) ? hs_reel_clip (file, NULL) : NULL;

  return reel != NULL ? reel : hs_paths_listed_clip (path, listings);
}

static void
search (HsCliPartners *self, const HsDocument *document)
{
  forget (self);
  self->own = clip_around (hs_document_path (document));

  g_autofree char *found = hs_partner_find (self->own, document, NULL, &self->eye, NULL);
  if (found == NULL)
    return;
  self->other = clip_around (found);

  const HsTimedClip own = hs_timed_clip_read (self->own), other = hs_timed_clip_read (self->other);
  /* The left eye leads, so that either eye's name gives the same pairs. */
  self->offset = self->eye == HS_EYE_LEFT
                     ? hs_lineup_new (&own, &other, HS_LINEUP_AUTOMATIC).offset
                     : -hs_lineup_new (&other, &own, HS_LINEUP_AUTOMATIC).offset;
}

char *
hs_cli_partners_find (HsCliPartners *self, const HsDocument *document, HsEye *eye, GError **error)
{
  const char *path = hs_document_path (document);
  int64_t number = 0;

  if (self->own == NULL || !hs_clip_find_path (self->own, path, &number))
    {
      search (self, document);
      number = hs_clip_first (self->own);
      hs_clip_find_path (self->own, path, &number);
    }
  if (self->other != NULL && hs_clip_has (self->other, number + self->offset))
    {
      *eye = self->eye;
      return hs_clip_path (self->other, hs_clip_search (self->other, number + self->offset));
    }
  if (self->other == NULL)
    hs_error_set (error, HS_ERROR_UNSUPPORTED,
                  _ ("it is not stereo, and no other eye was found; name both, as LEFT RIGHT"));
  else
    hs_error_set (error, HS_ERROR_GONE, _ ("the other eye, %s, has no frame that goes with it"),
                  hs_clip_title (self->other));
  hs_error_name_file (error, path);
  return NULL;
}
