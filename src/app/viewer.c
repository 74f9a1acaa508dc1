#include "app/viewer.h"

#include "app/legend.h"
#include "app/look-menu.h"
#include "app/look-words.h"
#include "app/pair-menu.h"
#include "app/widgets.h"

#include <math.h>

struct _HsViewer
{
  GtkBox parent_instance;
  HsCanvas *canvas;
  GtkMenuButton *view_button;
  GMenuModel *aids_menu;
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
  GtkLabel *flag_label;
  HsTransport *transport;
  GtkLabel *probe_label;
  GtkMenuButton *frame_button;
  GtkMenuButton *space_button;
  GtkMenuButton *zoom_button;

  HsSession *session;
  HsViewOptions *options;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HsViewer, hs_viewer, GTK_TYPE_BOX)

static void
update_options (HsViewer *self)
{
  const HsViewOptions *options = self->options;
  g_autofree char *view = hs_look_words_view (options);
  g_autofree char *exposure =
      g_strconcat (options->exposure < 0   ? "−"
                   : options->exposure > 0 ? "+"
                                           : "±",
                   hs_number_rounded (fabs (options->exposure), 2).text, NULL);

  gtk_label_set_text (GTK_LABEL (gtk_menu_button_get_child (self->view_button)), view);
  hs_menu_button_update_label (self->channels_button, hs_view_options_title (options, "channels"));
  gtk_range_set_value (self->exposure_scale, options->exposure);
  gtk_button_set_label (self->exposure_button, exposure);
  hs_widget_set_class (self->exposure_button, "altered", options->exposure != 0);
}

static GPtrArray *
list_levels (HsViewer *self)
{
  g_autoptr (GArray) levels = hs_session_levels (self->session);
  GPtrArray *titles = g_ptr_array_new_with_free_func (g_free);
  gboolean ripmap = FALSE;

  for (guint i = 0; i < levels->len; i++)
    ripmap = ripmap || g_array_index (levels, HsLevel, i).x != g_array_index (levels, HsLevel, i).y;
  for (guint i = 0; i < levels->len; i++)
    {
      const HsLevel *level = &g_array_index (levels, HsLevel, i);
      g_autofree char *name = ripmap ? g_strdup_printf ("%u, %u", level->x, level->y)
                                     : g_strdup_printf ("%u", level->x);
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
  gtk_widget_set_visible (self->normalize_button,
                          layer != NULL && hs_layer_is_data (layer) && !layer->coded);
}

static void
update_pair (HsViewer *self, const HsScene *scene)
{
  const gboolean paired = scene->kind != HS_PAIR_NONE;

  /* While a frame loads the bars stay as they were. */
  if (hs_session_layer (self->session) == NULL && hs_session_shown (self->session)->error == NULL)
    return;
  gtk_label_set_label (
      GTK_LABEL (gtk_menu_button_get_child (self->stereo_button)),
      hs_view_options_title (self->options, hs_view_options_mode_property (scene->kind)));
  hs_widget_set_class (self->stereo_button, "altered", hs_view_options_alter_pair (self->options));
  hs_widget_set_class (self->probe_label, "pair", paired);
  gtk_widget_set_visible (GTK_WIDGET (self->stereo_button), paired);
}

static void
create_pair_menu (GtkMenuButton *button, void *data)
{
  HsViewer *self = data;

  if (gtk_menu_button_get_popover (button) == NULL)
    gtk_menu_button_set_popover (button, hs_pair_menu_new (self->canvas, self->options));
}

static void
add_sentence (GString *text, const char *sentence)
{
  g_autofree char *capitalized = sentence != NULL ? hs_sentence_new (sentence) : NULL;

  if (capitalized != NULL && strstr (text->str, capitalized) == NULL)
    g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", capitalized);
}

static void
add_gap (GString *text, const HsClip *clip, const HsShown *shown)
{
  const uint32_t next = hs_clip_search (clip, shown->position);
  if (shown->position == shown->number || next == 0 || next == hs_clip_length (clip))
    return;

  const long long first = hs_clip_number (clip, next - 1) + 1,
                  last = hs_clip_number (clip, next) - 1;
  if (first == last)
    g_string_append_printf (text, _ ("Frame %lld is missing. Holding frame %lld."), first,
                            (long long) shown->number);
  else
    g_string_append_printf (text, _ ("Frames %lld to %lld are missing. Holding frame %lld."), first,
                            last, (long long) shown->number);
}

/* The side itself says that it is empty, but only while it is on show. */
static void
add_other_gap (GString *text, HsSession *session)
{
  const HsOtherClip *other = hs_session_other (session);

  if (!other->lined_up || hs_session_shown (session)->path == NULL
      || hs_clip_has (other->clip, other->number))
    return;

  g_autofree char *sentence =
      g_strdup_printf (other->kind == HS_PAIR_CLIPS ? _ ("Clip B has no frame %lld.")
                       : other->main == HS_EYE_LEFT ? _ ("The right eye has no frame %lld.")
                                                    : _ ("The left eye has no frame %lld."),
                       (long long) other->number);
  add_sentence (text, sentence);
}

static void
update_notice (HsViewer *self, const HsScene *scene)
{
  const HsListing *listing = hs_session_listing (self->session);
  const HsShown *shown = hs_session_shown (self->session);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) flag = g_string_new (NULL);
  g_autofree char *pair_warning = hs_session_pair_warning (self->session);
  gboolean disjoint = FALSE;

  if (listing->clip != NULL
      && (shown->error == NULL || g_strcmp0 (shown->error->message, listing->trouble) != 0))
    add_sentence (text, listing->trouble);
  if (text->len > 0 && hs_session_is_modified (self->session))
    add_sentence (text, _ ("Your unsaved changes are kept."));
  if (shown->outdated && shown->pictures != NULL)
    add_sentence (
        text,
        _ ("The file has changed on disk. This is the frame as it was when you began to edit it."));

  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    {
      const HsPane *pane = &scene->panes[i];
      const HsDocument *document = scene->sides[i].document;

      if (pane->picture == NULL)
        continue;
      disjoint = disjoint
                 || hs_box_is_empty (
                     hs_box_intersect (pane->geometry.display_window, pane->geometry.data_window));
      /* The other clip's damage is told below, with its file's name. */
      if (document == shown->document)
        {
          add_sentence (text, hs_document_evident_damage (document));
          add_sentence (text, pane->picture->frame->damage);
          add_sentence (text, hs_document_container_damage (document));
        }
      add_sentence (text, hs_document_caveat (document));
      add_sentence (text, pane->color.warning);
    }
  if (disjoint)
    add_sentence (text, _ ("None of the pixels lie inside the display window."));
  add_sentence (text, pair_warning);
  if (listing->clip != NULL)
    add_gap (flag, listing->clip, shown);
  add_other_gap (flag, self->session);

  /* A bar that came and went would make a playing picture jump. */
  if (hs_session_playback (self->session).speed == 0)
    {
      gtk_widget_set_visible (self->notice, text->len > 0);
      gtk_widget_set_visible (self->data_window_button, disjoint && !hs_scene_shows_data (scene));
    }
  else if (!gtk_widget_get_visible (self->notice) && text->len > 0)
    add_sentence (flag, text->str);
  gtk_label_set_text (self->notice_label, text->str);
  gtk_label_set_text (self->flag_label, flag->str);
  gtk_widget_set_visible (GTK_WIDGET (self->flag_label), flag->len > 0);
}

static void
update_spinner (HsViewer *self)
{
  const HsListing *listing = hs_session_listing (self->session);
  const gboolean loading = listing->clip != NULL ? hs_session_playback (self->session).slow
                                                 : listing->opened && listing->trouble == NULL;

  gtk_widget_set_visible (GTK_WIDGET (self->spinner), loading);
  gtk_spinner_set_spinning (self->spinner, loading);
}

static void
show_problem (HsViewer *self, const char *title, const char *cause, const char *advice)
{
  g_autofree char *description = advice != NULL
                                     ? g_markup_printf_escaped ("%s\n\n%s", cause, advice)
                                     : g_markup_escape_text (cause, -1);

  adw_status_page_set_title (self->problem, title);
  adw_status_page_set_description (self->problem, description);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), TRUE);
}

static void
update_problem (HsViewer *self)
{
  const HsListing *listing = hs_session_listing (self->session);
  const HsShown *shown = hs_session_shown (self->session);
  const GError *gl_error = hs_canvas_gl_error (self->canvas);

  update_spinner (self);
  if (shown->error != NULL)
    show_problem (
        self, shown->document != NULL ? _ ("Cannot Show the Picture") : _ ("Cannot Open the File"),
        shown->error->message, NULL);
  else if (listing->clip == NULL && listing->trouble != NULL)
    show_problem (self, _ ("No Frames Yet"), listing->trouble,
                  _ ("Frames will show here as soon as they land."));
  else if (gl_error != NULL)
    show_problem (
        self, _ ("OpenGL Cannot Draw"), gl_error->message,
        _ ("Pictures need OpenGL 3.3 or OpenGL ES 3.0. Metadata can still be read and edited."));
  else
    gtk_widget_set_visible (GTK_WIDGET (self->problem), FALSE);
}

static void
update_status (HsViewer *self, const HsScene *scene)
{
  g_autofree char *space = hs_legend_space (scene);
  const double zoom = hs_canvas_zoom (self->canvas);
  g_autofree char *probe = hs_canvas_probe (self->canvas);
  g_autofree char *percent = g_strdup_printf (
      "%s %%", hs_number_rounded (zoom * 100, zoom < 0.1 || fabs (zoom - 1) < 0.01 ? 1 : 0).text);
  gtk_label_set_text (self->probe_label, probe);
  hs_menu_button_update_label (self->zoom_button, percent);
  /* It keeps its room, so that the bar stays as high while a frame loads. */
  gtk_widget_set_child_visible (GTK_WIDGET (self->zoom_button), zoom > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->space_button), space != NULL);
  if (space != NULL)
    {
      GtkLabel *label = GTK_LABEL (gtk_menu_button_get_child (self->space_button));
      gtk_label_set_text (label, space);
      hs_widget_set_class (label, "altered", hs_legend_space_is_altered (scene));
    }
}

static void
on_canvas_changed (HsViewer *self)
{
  const HsScene scene = hs_canvas_scene (self->canvas);

  update_pair (self, &scene);
  update_notice (self, &scene);
  update_problem (self);
  update_status (self, &scene);
}

static void
update_playing (HsViewer *self)
{
  hs_canvas_set_playing (self->canvas, hs_session_playback (self->session).speed != 0);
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

static void
set_view_menu (HsViewer *self)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenuModel) views = hs_look_menu_new (self->options, G_OBJECT (self));

  g_menu_append_section (menu, _ ("View"), views);
  /* Sections within a section would get no separators. */
  for (int i = 0; i < g_menu_model_get_n_items (self->aids_menu); i++)
    {
      g_autoptr (GMenuItem) section = g_menu_item_new_from_model (self->aids_menu, i);
      g_menu_append_item (menu, section);
    }
  hs_menu_button_set_lazy_menu (self->view_button, G_MENU_MODEL (menu));
}

void
hs_viewer_bind (HsViewer *self, HsSession *session, HsViewOptions *options)
{
  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  g_signal_connect_object (session, "changed", G_CALLBACK (update_playing), self,
                           G_CONNECT_SWAPPED);
  hs_canvas_bind (self->canvas, session, options);
  hs_transport_bind (self->transport, session);
  g_signal_connect_object (session, "listed", G_CALLBACK (on_canvas_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "paired", G_CALLBACK (on_canvas_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "moved", G_CALLBACK (update_spinner), self, G_CONNECT_SWAPPED);
  set_view_menu (self);
  set_menu (self->channels_button, "channels", NULL, "alpha", NULL);
  gtk_menu_button_set_create_popup_func (self->stereo_button, create_pair_menu, self, NULL);
  set_menu (self->space_button, "input-space", _ ("Read the Pixels As"), NULL, NULL);
  g_signal_connect_object (self->canvas, "changed", G_CALLBACK (on_canvas_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (update_layers), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (options, "notify", G_CALLBACK (update_options), self, G_CONNECT_SWAPPED);
  update_options (self);
}

HsTransport *
hs_viewer_transport (HsViewer *self)
{
  return self->transport;
}

GtkWidget *
hs_viewer_frame_button (HsViewer *self)
{
  return GTK_WIDGET (self->frame_button);
}

void
hs_viewer_show_bars (HsViewer *self, gboolean shown)
{
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->frame_button)), shown);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->zoom_button)), shown);
  hs_transport_set_hidden (self->transport, !shown);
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
  g_type_ensure (HS_TYPE_TRANSPORT);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/viewer.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsViewer, canvas), HS_CHILD (HsViewer, view_button),
                    HS_CHILD (HsViewer, exposure_scale), HS_CHILD (HsViewer, exposure_button),
                    HS_CHILD (HsViewer, layer_chooser), HS_CHILD (HsViewer, level_chooser),
                    HS_CHILD (HsViewer, normalize_button), HS_CHILD (HsViewer, channels_button),
                    HS_CHILD (HsViewer, stereo_button), HS_CHILD (HsViewer, notice),
                    HS_CHILD (HsViewer, notice_label), HS_CHILD (HsViewer, data_window_button),
                    HS_CHILD (HsViewer, problem), HS_CHILD (HsViewer, spinner),
                    HS_CHILD (HsViewer, flag_label), HS_CHILD (HsViewer, transport),
                    HS_CHILD (HsViewer, probe_label), HS_CHILD (HsViewer, space_button),
                    HS_CHILD (HsViewer, frame_button), HS_CHILD (HsViewer, zoom_button),
                    HS_CHILD (HsViewer, aids_menu));
  gtk_widget_class_bind_template_callback (widget_class, on_exposure_dragged);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
}

static void
hs_viewer_init (HsViewer *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_chooser_set_up (self->layer_chooser);
  hs_chooser_set_up (self->level_chooser);
  hs_widget_keep_tooltip_off_popup (self->stereo_button);
  hs_widget_keep_tooltip_off_popup (self->frame_button);
  hs_widget_keep_tooltip_off_popup (self->zoom_button);
}
