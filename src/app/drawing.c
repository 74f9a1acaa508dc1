#include "app/drawing.h"

#include "app/screen.h"
#include "color/ocio.h"
#include "render/stand-in.h"

/* This outlasts the gap between the repeats of a key. */
#define SETTLE_MILLISECONDS 120

/* A flicker makes two cycles a second, under the three flashes that WCAG 2.3.1 allows. */
#define BEAT_MILLISECONDS 250

static const cairo_user_data_key_t owned;

typedef struct
{
  HsLook *look; /* NULL if the plain view will do */
  HsView view;
  HsDisplay display;
  gboolean all_views;
  gint number;
  const gint *latest;
  GThread *previous;
} Baking;

/* The other views follow, so that choosing one does not interrupt playing. */
static void *
bake (void *data)
{
  g_autofree Baking *job = data;
  g_autoptr (HsLook) look = job->look;

  g_clear_pointer (&job->previous, g_thread_join);
  /* After a failure OpenGL goes on drawing, and reports a view that cannot be made. */
  if (look != NULL && g_atomic_int_get (job->latest) == job->number)
    hs_stand_in_prepare_look (look, job->view, job->display, NULL);
  for (uint32_t i = 0; job->all_views && i < HS_N_VIEWS; i++)
    hs_stand_in_prepare ((job->view + i) % HS_N_VIEWS, job->display, NULL);
  return NULL;
}

void
hs_drawing_prepare (HsDrawing *self, const HsViewOptions *options)
{
  const HsAppearance wanted = hs_view_options_appearance (options);
  const uint64_t finish = hs_ocio_finish_id (wanted.look, wanted.view);
  const gboolean new_look = finish != 0
                            && (finish != self->asked_finish || wanted.view != self->asked_view
                                || wanted.display != self->asked_display);

  if (!self->emulated || (self->prepared[wanted.display] && !new_look))
    return;

  const Baking job = { new_look ? hs_look_ref (wanted.look) : NULL,
                       wanted.view,
                       wanted.display,
                       !self->prepared[wanted.display],
                       g_atomic_int_add (&self->n_asked, 1) + 1,
                       &self->n_asked,
                       self->baker };

  self->prepared[wanted.display] = TRUE;
  self->asked_finish = finish;
  self->asked_view = wanted.view;
  self->asked_display = wanted.display;
  self->baker = g_thread_new ("baker", bake, g_memdup2 (&job, sizeof job));
}

/* FALSE if the stand-in may not draw, or cannot yet. */
static gboolean
stand_in (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
          const HsAppearance *appearance)
{
  const int32_t scale = gtk_widget_get_scale_factor (widget);
  const int32_t width = gtk_widget_get_width (widget);
  const int32_t height = gtk_widget_get_height (widget);
  const size_t stride = (size_t) width * (size_t) scale * sizeof (uint32_t);
  const size_t size = stride * (size_t) height * (size_t) scale;
  HsBuffer *buffer =
      size > 0 && hs_stand_in_can_draw (appearance) ? hs_buffer_new (size, NULL) : NULL;

  if (buffer == NULL)
    return FALSE;
  hs_stand_in_draw ((void *) buffer->data, width * scale, height * scale,
                    scene->panes + scene->first, scene->n_panes, appearance);

  cairo_surface_t *image = cairo_image_surface_create_for_data (
      buffer->data, CAIRO_FORMAT_RGB24, width * scale, height * scale, (int) stride);
  cairo_t *cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  /* GTK 4.8 would convert a texture to floats and back. And cairo would copy an image that died
   * before the node. */
  cairo_surface_set_user_data (image, &owned, buffer, (cairo_destroy_func_t) hs_buffer_free);
  cairo_surface_set_user_data (cairo_get_target (cr), &owned, image,
                               (cairo_destroy_func_t) cairo_surface_destroy);
  cairo_surface_set_device_scale (image, scale, scale);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_set_operator (cr, CAIRO_OPERATOR_SOURCE);
  cairo_paint (cr);
  cairo_destroy (cr);
  return TRUE;
}

static GtkWidget *
canvas_of (const HsDrawing *self)
{
  return gtk_widget_get_parent (GTK_WIDGET (self->area));
}

static gboolean
is_moving (const HsDrawing *self)
{
  return self->playing || self->in_gesture || self->settling != 0
         || self->mode == HS_STEREO_FLICKER;
}

static HsPane
pane_of (const HsScene *scene, size_t index)
{
  return scene->n_panes > 0 ? scene->panes[index] : (HsPane){ 0 };
}

static void
remember (HsDrawing *self, const HsScene *scene)
{
  for (size_t i = 0; i < HS_N_EYES; i++)
    {
      HsPicture *previous = (HsPicture *) self->drawn[i].picture;

      self->drawn[i] = pane_of (scene, i);
      if (self->drawn[i].picture != NULL)
        hs_picture_ref (self->drawn[i].picture);
      g_clear_pointer (&previous, hs_picture_unref);
    }
}

void
hs_drawing_clear (HsDrawing *self)
{
  g_clear_handle_id (&self->settling, g_source_remove);
  g_clear_handle_id (&self->beat, g_source_remove);
  /* OpenColorIO must not be at work when the process ends. */
  g_atomic_int_inc (&self->n_asked);
  g_clear_pointer (&self->baker, g_thread_join);
  remember (self, &(HsScene){ 0 });
  self->stood_in = FALSE;
}

void
hs_drawing_queue (HsDrawing *self)
{
  gtk_gl_area_queue_render (self->area);
  /* The area passes nothing on while the stand-in has left its last request unanswered. */
  gtk_widget_queue_draw (canvas_of (self));
}

/* After a cause of movement has ended: if it was the last, the exact picture returns. */
static void
come_to_rest (HsDrawing *self)
{
  g_clear_handle_id (&self->settling, g_source_remove);
  if (self->stood_in && !is_moving (self))
    hs_drawing_queue (self);
}

static void
set_cause (HsDrawing *self, gboolean *cause, gboolean moving)
{
  const gboolean ended = *cause && !moving;

  *cause = moving;
  if (ended)
    come_to_rest (self);
}

void
hs_drawing_set_playing (HsDrawing *self, gboolean playing)
{
  set_cause (self, &self->playing, playing);
}

void
hs_drawing_set_in_gesture (HsDrawing *self, gboolean in_gesture)
{
  set_cause (self, &self->in_gesture, in_gesture);
}

static void
on_settled (void *data)
{
  HsDrawing *self = data;

  self->settling = 0;
  come_to_rest (self);
}

void
hs_drawing_unsettle (HsDrawing *self)
{
  g_clear_handle_id (&self->settling, g_source_remove);
  if (self->emulated)
    self->settling = g_timeout_add_once (SETTLE_MILLISECONDS, on_settled, self);
}

HsAppearance
hs_drawing_appearance (const HsDrawing *self, const HsScene *scene, const HsViewOptions *options)
{
  HsAppearance appearance = hs_view_options_appearance (options);

  appearance.moving = is_moving (self);
  appearance.mixing = scene->mixing;
  appearance.mixing.screen_x = (int32_t) self->screen_origin.x;
  appearance.mixing.screen_y = (int32_t) self->screen_origin.y;
  return appearance;
}

gboolean
hs_drawing_shows (const HsDrawing *self, const HsScene *scene)
{
  if (scene->n_panes > 0 && scene->mixing.mode != self->mode)
    return FALSE;
  for (size_t i = 0; i < HS_N_EYES; i++)
    {
      const HsPane pane = pane_of (scene, i);
      /* Without a picture, nothing tells one frame's labels from another's. */
      if (!hs_pane_equal (&self->drawn[i], &pane) || (scene->n_panes > 0 && pane.picture == NULL))
        return FALSE;
    }
  return TRUE;
}

/* Whether the canvas has moved on the screen, and that matters. */
static gboolean
follow_screen (HsDrawing *self)
{
  const HsPoint before = self->screen_origin;

  if (hs_mix_kind (self->mode) == HS_MIX_WEAVE)
    self->screen_origin = hs_screen_origin (canvas_of (self));
  return self->screen_origin.x != before.x || self->screen_origin.y != before.y;
}

/* GTK tells nobody when a window moves. */
static gboolean
on_beat (void *data)
{
  HsDrawing *self = data;

  self->turn = self->turn == HS_EYE_LEFT ? HS_EYE_RIGHT : HS_EYE_LEFT;
  if (follow_screen (self) || self->mode == HS_STEREO_FLICKER)
    hs_drawing_queue (self);
  return G_SOURCE_CONTINUE;
}

static void
follow_mode (HsDrawing *self, HsStereoMode mode)
{
  self->mode = mode;
  if (mode != HS_STEREO_FLICKER && hs_mix_kind (mode) != HS_MIX_WEAVE)
    g_clear_handle_id (&self->beat, g_source_remove);
  else if (self->beat == 0)
    self->beat = g_timeout_add (BEAT_MILLISECONDS, on_beat, self);
  if (follow_screen (self))
    gtk_gl_area_queue_render (self->area);
}

void
hs_drawing_snapshot (HsDrawing *self, GtkSnapshot *snapshot, const HsScene *scene,
                     const HsViewOptions *options)
{
  follow_mode (self, scene->n_panes > 0 ? scene->mixing.mode : HS_STEREO_LEFT);
  remember (self, scene);

  const HsAppearance appearance = hs_drawing_appearance (self, scene, options);
  self->stood_in = self->emulated && stand_in (canvas_of (self), snapshot, scene, &appearance);
  if (!self->stood_in)
    gtk_widget_snapshot_child (canvas_of (self), GTK_WIDGET (self->area), snapshot);
}
