#include "app/still-copy.h"

#include "app/widgets.h"
#include "drawing/still-file.h"

#define LATEST "halfstop-latest-still"

/* All that the thread needs, since the session may move on. */
typedef struct
{
  HsStillSubject subject;
  HsStillOptions options;
  double ranges[HS_N_EYES][2];
  GStrv burn_ins;
  char *message;
} Copy;

static void
hold_side (HsSide *side, double range[2])
{
  if (side->picture == NULL)
    {
      *side = (HsSide){ 0 };
      return;
    }
  hs_document_ref (side->document);
  hs_picture_ref (side->picture);
  side->attributes = hs_attributes_copy (side->attributes);
  side->range = memcpy (range, side->range, 2 * sizeof *range);
}

static void
copy_free (void *data)
{
  Copy *self = data;

  for (const HsSide *side = self->subject.pair.sides; side < self->subject.pair.sides + HS_N_EYES;
       side++)
    if (side->picture != NULL)
      {
        hs_attributes_free ((HsAttributes *) side->attributes);
        hs_picture_unref ((HsPicture *) side->picture);
        hs_document_unref ((HsDocument *) side->document);
      }
  hs_look_unref ((HsLook *) self->options.appearance.look);
  g_strfreev (self->burn_ins);
  g_free (self->message);
  g_free (self);
}

static Copy *
copy_new (HsSession *session, const HsStillJob *job)
{
  const HsOtherClip *other = hs_session_other (session);
  const HsEye eye =
      job->still.appearance.mixing.mode == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT;
  Copy *self = g_new (Copy, 1);

  *self = (Copy){ { hs_session_pair (session, eye) },
                  job->still,
                  .burn_ins = g_strdupv ((char **) job->still.burn_ins) };
  self->options.burn_ins = (const char *const *) self->burn_ins;
  if (self->subject.pair.kind == HS_PAIR_CLIPS)
    self->options.appearance.mixing.mode = job->compare;
  hs_look_ref (self->options.appearance.look);
  for (HsEye side = 0; side < HS_N_EYES; side++)
    {
      hold_side (&self->subject.pair.sides[side], self->ranges[side]);
      self->subject.numbers[side] = other->kind == HS_PAIR_NONE || side == other->main
                                        ? hs_session_shown (session)->number
                                        : other->number;
    }
  return self;
}

static void
draw (GTask *task, void *clipboard, void *data, GCancellable *cancellable)
{
  Copy *self = data;
  GError *error = NULL;
  g_autoptr (HsStill) still = hs_still_new (&self->subject, &self->options, NULL, &error);
  GBytes *file = still != NULL ? hs_still_encode (still, HS_STILL_PNG, 0, &error) : NULL;

  if (file == NULL)
    {
      g_task_return_error (task, error);
      return;
    }
  self->message =
      g_strdup_printf (_ ("Copied the picture at %d × %d"), still->width, still->height);
  g_task_return_pointer (task, file, (GDestroyNotify) g_bytes_unref);
}

static void
on_drawn (GObject *clipboard, GAsyncResult *result, void *data)
{
  g_autoptr (HsSession) session = data;
  const Copy *self = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) file = g_task_propagate_pointer (G_TASK (result), &error);

  if (g_application_get_default () != NULL)
    g_application_release (g_application_get_default ());
  if (g_object_get_data (clipboard, LATEST) != result)
    return;
  if (file == NULL)
    {
      g_autofree char *message = g_strdup_printf (_ ("Nothing was copied: %s"), error->message);
      hs_session_note (session, message);
      return;
    }

  g_autoptr (GdkContentProvider) content = gdk_content_provider_new_for_bytes ("image/png", file);
  hs_session_note (session, gdk_clipboard_set_content (GDK_CLIPBOARD (clipboard), content)
                                ? self->message
                                : _ ("The clipboard refused the picture"));
}

void
hs_still_copy (GdkClipboard *clipboard, HsSession *session, const HsStillJob *job)
{
  g_autoptr (GTask) task = g_task_new (clipboard, NULL, on_drawn, g_object_ref (session));

  /* OpenColorIO must not be at work when the process ends. */
  if (g_application_get_default () != NULL)
    g_application_hold (g_application_get_default ());
  g_object_set_data (G_OBJECT (clipboard), LATEST, task);
  g_task_set_task_data (task, copy_new (session, job), copy_free);
  g_task_run_in_thread (task, draw);
}
