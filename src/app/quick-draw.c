#include "app/quick-draw.h"

#include "render/stand-in.h"

static const cairo_user_data_key_t owned;

static void
bake (GTask *task, void *source, void *data, GCancellable *cancellable)
{
  const HsAppearance *appearance = data;

  /* After a failure OpenGL goes on drawing, and reports a view that cannot be made. */
  g_task_return_boolean (task, hs_stand_in_prepare (appearance->view, appearance->display, NULL));
}

void
hs_quick_draw_prepare (const HsAppearance *appearance)
{
  static gboolean asked[HS_N_VIEWS][HS_N_DISPLAYS];

  if (asked[appearance->view][appearance->display])
    return;
  asked[appearance->view][appearance->display] = TRUE;

  g_autoptr (GTask) task = g_task_new (NULL, NULL, NULL, NULL);
  g_task_set_task_data (task, g_memdup2 (appearance, sizeof *appearance), g_free);
  g_task_run_in_thread (task, bake);
}

gboolean
hs_quick_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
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
  hs_stand_in_draw ((void *) buffer->data, width * scale, height * scale, scene->panes,
                    scene->n_panes, appearance);

  cairo_surface_t *image = cairo_image_surface_create_for_data (buffer->data, CAIRO_FORMAT_RGB24, width * scale, height * scale, (int) stride);
  cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  /* GTK 4.8 would convert a texture to floats and back. And cairo would copy an image that died
   * before the node. */
  cairo_surface_set_user_data (image, &owned, buffer, (cairo_destroy_func_t) hs_buffer_free);
  cairo_surface_set_user_data (cairo_get_target (cr), &owned, image, (cairo_destroy_func_t) cairo_surface_destroy);
  cairo_surface_set_device_scale (image, scale, scale);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_set_operator (cr, CAIRO_OPERATOR_SOURCE);
  cairo_paint (cr);
  cairo_destroy (cr);
  return TRUE;
}
