#include "app/viewer.h"

#include "app/widgets.h"

#include <math.h>

struct _HsViewer
{
  GtkBox parent_instance;
  HsCanvas *canvas;
  GtkMenuButton *view_button;
  GtkRange *exposure_scale;
  GtkButton *exposure_button;
  GtkDropDown *layer_chooser;
  GtkDropDown *level_chooser;
  GtkWidget *normalize_button;
  GtkMenuButton *channels_button;
  GtkMenuButton *stereo_button;
  GtkWidget *notice;
  GtkLabel *notice_label;
  GtkWidget *data_window_button;
  AdwStatusPage *problem;
  GtkSpinner *spinner;
  GtkWidget *stepper;
  GtkLabel *position_label;
  GtkLabel *probe_label;
  GtkMenuButton *space_button;
  GtkMenuButton *zoom_button;

  HsSession *session;
  HsViewOptions *options;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HsViewer, hs_viewer, GTK_TYPE_BOX)

static void
set_button_label (GtkMenuButton *button, const char *label)
{
  if (g_strcmp0 (gtk_menu_button_get_label (button), label) != 0)
    gtk_menu_button_set_label (button, label);
}

static void
update_options (HsViewer *self)
{
  const HsViewOptions *options = self->options;
  const gboolean uses_display =
      options->view == HS_VIEW_ACES_SDR || options->view == HS_VIEW_UN_TONE_MAPPED;
  g_autofree char *view = g_strconcat (hs_view_title (options->view), uses_display ? " · " : NULL,
                                       hs_display_title (options->display), NULL);
  g_autofree char *exposure =
      g_strconcat (options->exposure < 0   ? "−"
                   : options->exposure > 0 ? "+"
                                           : "±",
                   hs_number_rounded (fabs (options->exposure), 2).text, NULL);

  set_button_label (self->view_button, view);
  set_button_label (self->channels_button, hs_view_options_title (options, "channels"));
  set_button_label (self->stereo_button, hs_view_options_title (options, "stereo"));
  gtk_range_set_value (self->exposure_scale, options->exposure);
  gtk_button_set_label (self->exposure_button, exposure);
  hs_widget_set_class (self->exposure_button, "altered", options->exposure != 0);
}

static GPtrArray *
list_levels (HsViewer *self)
{
  g_autoptr (GArray) levels = hs_session_levels (self->session);
  GPtrArray *titles = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < levels->len; i++)
    {
      const HsLevel *level = &g_array_index (levels, HsLevel, i);
      g_autofree char *name = level->x == level->y ? g_strdup_printf ("%u", level->x)
                                                   : g_strdup_printf ("%u, %u", level->x, level->y);
      g_ptr_array_add (titles, g_strdup_printf (_ ("Level %s: %d × %d"), name, (int) level->width,
                                                (int) level->height));
    }
  return titles;
}

static void
update_layers (HsViewer *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const HsLayer *layer = hs_session_layer (self->session);
  g_autoptr (GPtrArray) titles = g_ptr_array_new ();
  g_autoptr (GPtrArray) levels = list_levels (self);

  /* While a frame loads the tool bar stays as it was, so that nothing jumps. */
  if (layer == NULL && shown->error == NULL)
    return;
  for (guint i = 0; layer != NULL && i < hs_document_layers (shown->document)->len; i++)
    g_ptr_array_add (titles,
                     ((const HsLayer *) hs_document_layers (shown->document)->pdata[i])->title);
  self->updating = TRUE;
  hs_chooser_update (self->layer_chooser, titles, shown->layer);
  hs_chooser_update (self->level_chooser, levels, shown->level);
  self->updating = FALSE;
  gtk_widget_set_visible (self->normalize_button, layer != NULL && hs_layer_is_data (layer));
  gtk_widget_set_visible (GTK_WIDGET (self->stereo_button), layer != NULL && layer->stereo);
}

static void
add_sentence (GString *text, const char *sentence)
{
  g_autofree char *capitalized = sentence != NULL ? hs_sentence_new (sentence) : NULL;

  if (capitalized != NULL && strstr (text->str, capitalized) == NULL)
    g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", capitalized);
}

static void
update_notice (HsViewer *self, const HsScene *scene)
{
  g_autoptr (GString) text = g_string_new (NULL);
  gboolean disjoint = FALSE;

  for (size_t i = 0; i < scene->n_panes; i++)
    {
      const HsPane *pane = &scene->panes[i];
      const HsDocument *document = hs_session_shown (self->session)->document;

      disjoint = disjoint
                 || hs_box_is_empty (
                     hs_box_intersect (pane->geometry.display_window, pane->geometry.data_window));
      add_sentence (text, hs_document_evident_damage (document));
      add_sentence (text, pane->picture->frame->damage);
      add_sentence (text, hs_document_caveat (document));
      add_sentence (text, pane->color.warning);
    }
  if (disjoint)
    add_sentence (text, _ ("None of the pixels lie inside the display window."));
  gtk_label_set_text (self->notice_label, text->str);
  gtk_widget_set_visible (self->notice, text->len > 0);
  gtk_widget_set_visible (self->data_window_button, disjoint);
}

static void
update_problem (HsViewer *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const GError *gl_error = hs_canvas_gl_error (self->canvas);
  const gboolean loading =
      shown->paths != NULL && shown->pictures == NULL && shown->error == NULL && gl_error == NULL;

  gtk_widget_set_visible (GTK_WIDGET (self->spinner), loading);
  gtk_spinner_set_spinning (self->spinner, loading);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), shown->error != NULL || gl_error != NULL);
  if (shown->error == NULL && gl_error == NULL)
    return;

  g_autofree char *description =
      shown->error != NULL
          ? g_markup_escape_text (shown->error->message, -1)
          : g_markup_printf_escaped ("%s\n\n%s", gl_error->message,
                                     _ ("Pictures need OpenGL 3.3 or OpenGL ES 3.0. Metadata can "
                                        "still be read and edited."));
  adw_status_page_set_title (self->problem, shown->error == NULL ? _ ("OpenGL Cannot Draw")
                                            : shown->document != NULL
                                                ? _ ("Cannot Show the Picture")
                                                : _ ("Cannot Open the File"));
  adw_status_page_set_description (self->problem, description);
}

static void
update_status (HsViewer *self, const HsScene *scene)
{
  const HsShown *shown = hs_session_shown (self->session);
  const gboolean has_color = scene->n_panes > 0 && !hs_layer_is_data (scene->layer);
  const double zoom = hs_canvas_zoom (self->canvas);
  g_autofree char *probe = hs_canvas_probe (self->canvas);
  g_autofree char *percent = g_strdup_printf (
      "%s %%", hs_number_rounded (zoom * 100, zoom < 0.1 || fabs (zoom - 1) < 0.01 ? 1 : 0).text);
  g_autofree char *position =
      g_strdup_printf ("%u / %u", shown->index + 1, shown->paths != NULL ? shown->paths->len : 0);

  gtk_label_set_text (self->probe_label, probe);
  gtk_label_set_text (self->position_label, position);
  gtk_widget_set_visible (self->stepper, shown->paths != NULL && shown->paths->len > 1);
  set_button_label (self->zoom_button, zoom > 0 ? percent : "–");
  gtk_widget_set_visible (GTK_WIDGET (self->space_button), has_color);
  if (has_color)
    {
      g_autofree char *space =
          g_strdup_printf ("%s, %s", scene->panes[0].color.name, scene->panes[0].color.origin);
      GtkLabel *label = GTK_LABEL (gtk_menu_button_get_child (self->space_button));
      gtk_label_set_text (label, space);
      hs_widget_set_class (label, "altered", self->options->input_space != HS_SPACE_FROM_FILE);
    }
}

static void
on_canvas_changed (HsViewer *self)
{
  const HsScene scene = hs_canvas_scene (self->canvas);

  update_notice (self, &scene);
  update_problem (self);
  update_status (self, &scene);
}

static gboolean
on_exposure_dragged (HsViewer *self, GtkScrollType scroll, double value)
{
  GtkAdjustment *range = gtk_range_get_adjustment (self->exposure_scale);

  g_object_set (
      self->options, "exposure",
      round (CLAMP (value, gtk_adjustment_get_lower (range), gtk_adjustment_get_upper (range)) * 4)
          / 4,
      NULL);
  return TRUE;
}

static void
on_chosen (HsViewer *self, GParamSpec *property, GtkDropDown *chooser)
{
  if (!self->updating && self->session != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self),
                                chooser == self->layer_chooser ? "win.layer" : "win.level", "u",
                                gtk_drop_down_get_selected (chooser));
}

/* Each property's values become a section, under its heading. */
static void
set_menu (GtkMenuButton *button, const char *first, const char *first_title, const char *second,
          const char *second_title)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenuModel) first_section = hs_view_options_menu (first);
  g_autoptr (GMenuModel) second_section = second != NULL ? hs_view_options_menu (second) : NULL;

  g_menu_append_section (menu, first_title, first_section);
  if (second != NULL)
    g_menu_append_section (menu, second_title, second_section);
  hs_menu_button_set_lazy_menu (button, G_MENU_MODEL (menu));
}

void
hs_viewer_bind (HsViewer *self, HsSession *session, HsViewOptions *options)
{
  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  hs_canvas_bind (self->canvas, session, options);
  set_menu (self->view_button, "view", _ ("View"), "display", _ ("Display"));
  set_menu (self->channels_button, "channels", NULL, "alpha", NULL);
  set_menu (self->stereo_button, "stereo", NULL, NULL, NULL);
  set_menu (self->space_button, "input-space", _ ("Read the Pixels As"), NULL, NULL);
  g_signal_connect_object (self->canvas, "changed", G_CALLBACK (on_canvas_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (update_layers), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (options, "notify", G_CALLBACK (update_options), self, G_CONNECT_SWAPPED);
  update_options (self);
}

HsCanvas *
hs_viewer_canvas (HsViewer *self)
{
  return self->canvas;
}

static void
dispose (GObject *object)
{
  HsViewer *self = HS_VIEWER (object);

  G_OBJECT_CLASS (hs_viewer_parent_class)->dispose (object);
  g_clear_object (&self->session);
  g_clear_object (&self->options);
}

static void
hs_viewer_class_init (HsViewerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  g_type_ensure (HS_TYPE_CANVAS);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/viewer.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsViewer, canvas), HS_CHILD (HsViewer, view_button),
                    HS_CHILD (HsViewer, exposure_scale), HS_CHILD (HsViewer, exposure_button),
                    HS_CHILD (HsViewer, layer_chooser), HS_CHILD (HsViewer, level_chooser),
                    HS_CHILD (HsViewer, normalize_button), HS_CHILD (HsViewer, channels_button),
                    HS_CHILD (HsViewer, stereo_button), HS_CHILD (HsViewer, notice),
                    HS_CHILD (HsViewer, notice_label), HS_CHILD (HsViewer, data_window_button),
                    HS_CHILD (HsViewer, problem), HS_CHILD (HsViewer, spinner),
                    HS_CHILD (HsViewer, stepper), HS_CHILD (HsViewer, position_label),
                    HS_CHILD (HsViewer, probe_label), HS_CHILD (HsViewer, space_button),
                    HS_CHILD (HsViewer, zoom_button));
  gtk_widget_class_bind_template_callback (widget_class, on_exposure_dragged);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
}

static void
hs_viewer_init (HsViewer *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_chooser_set_up (self->layer_chooser);
  hs_chooser_set_up (self->level_chooser);
}
