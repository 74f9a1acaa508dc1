#include "drawing/still-job.h"

#include "drawing/still-file.h"
#include "jobs/outputs.h"

typedef struct
{
  HsStillJob job;
  HsStillFormat format;
  HsLook *look;
  GStrv burn_ins;
  char *layer;
} Maker;

static void
maker_free (void *data)
{
  Maker *self = data;

  hs_look_unref (self->look);
  g_strfreev (self->burn_ins);
  g_free (self->layer);
  g_free (self);
}

static HsLoaded *
load (const Maker *self, const HsDocument *document, GCancellable *cancellable, GError **error)
{
  const HsLayer *layer =
      hs_source_find_layer (document, self->job.any_layer ? NULL : self->layer, error);
  HsChoice choice = self->job.choice;

  if (layer == NULL)
    {
      hs_error_name_file (error, hs_document_path (document));
      return NULL;
    }

  g_autoptr (HsLoaded) loaded = hs_loaded_new (hs_document_ref (document), NULL);
  choice.layer_title = self->job.any_layer ? self->layer : layer->title;
  hs_loaded_decode (loaded, &choice, cancellable);
  if (loaded->error == NULL)
    return g_steal_pointer (&loaded);
  g_propagate_error (error, g_error_copy (loaded->error));
  return NULL;
}

static HsSide
side_of (const HsLoaded *loaded, HsEye eye)
{
  return loaded != NULL ? hs_side_new (loaded->document, loaded->layer, loaded->pictures, eye)
                        : (HsSide){ 0 };
}

/* As hs_session_pair() makes it. */
static HsPair
pair_of (const Maker *self, const HsMadeFrame *frame, const HsLoaded *own, const HsLoaded *other)
{
  HsPair pair = { HS_PAIR_NONE, { side_of (own, HS_EYE_LEFT), side_of (own, HS_EYE_RIGHT) }, TRUE };
  const HsEye shown =
      self->job.still.appearance.mixing.mode == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT;

  if (!frame->paired)
    {
      pair.kind = pair.sides[HS_EYE_LEFT].layer->stereo ? HS_PAIR_EYES : HS_PAIR_NONE;
      return pair;
    }
  pair = (HsPair){ self->job.kind, .main = frame->eye };
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    pair.sides[eye] =
        side_of (eye == frame->eye ? own : other, pair.kind == HS_PAIR_EYES ? eye : shown);
  return pair;
}

static HsStill *
draw (const Maker *self, const HsMadeFrame *frame, GPtrArray *notes, GError **error)
{
  g_autoptr (HsLoaded) own = load (self, frame->document, frame->cancellable, error);
  g_autoptr (HsLoaded) other = own != NULL && frame->other != NULL
                                   ? load (self, frame->other, frame->cancellable, error)
                                   : NULL;
  if (own == NULL || (frame->other != NULL && other == NULL))
    return NULL;

  HsStillSubject subject = { pair_of (self, frame, own, other),
                             { frame->other_number, frame->other_number } };
  HsStillOptions options = self->job.still;
  subject.numbers[frame->eye] = frame->number;
  if (subject.pair.kind == HS_PAIR_CLIPS)
    options.appearance.mixing.mode = self->job.compare;
  else if (subject.pair.kind == HS_PAIR_NONE && !self->job.any_layer
           && options.appearance.mixing.mode != HS_STEREO_LEFT)
    hs_notes_add (notes, _ ("the layer is not stereo, so the still has its one picture"));
  return hs_still_new (&subject, &options, notes, error);
}

static GBytes *
make (void *data, const HsMadeFrame *frame, GPtrArray *notes, GError **error)
{
  const Maker *self = data;
  g_autoptr (HsStill) still = draw (self, frame, notes, error);
  if (still == NULL)
    return NULL;

  GBytes *file = hs_still_encode (still, self->format, self->job.quality, error);
  if (file == NULL)
    hs_error_name_file (error, hs_document_path (frame->document));
  return file;
}

HsConversion *
hs_still_conversion_new (const char *destination, const HsStillJob *job, GError **error)
{
  HsStillFormat format;

  if (!hs_still_format_of_path (destination, &format))
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("the name must end in .png, .jpg or .tif"));
      return NULL;
    }

  Maker *self = g_new (Maker, 1);
  *self = (Maker){ *job, format, hs_look_ref (job->still.appearance.look),
                   g_strdupv ((char **) job->still.burn_ins), g_strdup (job->choice.layer_title) };
  self->job.still.burn_ins = (const char *const *) self->burn_ins;
  return hs_conversion_new_made (destination, (HsMaker){ make, self, maker_free });
}
