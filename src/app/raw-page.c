#include "app/raw-page.h"

#include "app/widgets.h"
#include "arriraw/frame-lines.h"
#include "arriraw/views.h"

#include <math.h>

#define PAGE_NAME "raw"
#define LEAST_KELVIN 2000
#define MOST_KELVIN 11000
#define MOST_TINT 12

/* The cameras' steps. The chooser has "as shot" before them. */
static const uint32_t exposure_indices[] = { 160, 200,  250,  320,  400,  500,  640,
                                             800, 1000, 1280, 1600, 2000, 2560, 3200 };

static const char *const packings[] = {
  [HS_PACKING_RDD_30] = "RDD 30", [HS_PACKING_LSB_FIRST] = N_ ("LSB-first")
};
static const char *const mosaics[] = { [HS_MOSAIC_RGGB] = "RGGB",
                                       [HS_MOSAIC_GRBG] = "GRBG",
                                       [HS_MOSAIC_GBRG] = "GBRG",
                                       [HS_MOSAIC_BGGR] = "BGGR" };

struct _HsRawPage
{
  GtkBox parent_instance;
  GtkWidget *controls;
  GtkDropDown *view_chooser;
  GtkLabel *view_label;
  GtkDropDown *index_chooser;
  GtkAdjustment *kelvin;
  GtkCheckButton *kelvin_as_shot;
  GtkAdjustment *tint;
  GtkCheckButton *tint_as_shot;
  GtkCheckButton *look_button;
  GtkLabel *look_label;
  GtkLabel *lines_label;
  GtkDropDown *packing_chooser;
  GtkDropDown *mosaic_chooser;
  GtkWidget *reset_button;

  HsSession *session;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HsRawPage, hs_raw_page, GTK_TYPE_BOX)

/* The frame on show; or the other clip's, if only that is ARRIRAW. */
static const HsArriraw *
find_raw (HsSession *session)
{
  const HsPair pair = hs_session_pair (session, HS_EYE_LEFT);

  for (HsEye i = 0; i < HS_N_EYES; i++)
    {
      const HsDocument *document = pair.sides[i ^ pair.main].document;
      if (document != NULL && hs_document_arriraw (document) != NULL)
        return hs_document_arriraw (document);
    }
  return NULL;
}

static int32_t
find_layer (HsRawPage *self, HsArriView view)
{
  const HsDocument *document = hs_session_shown (self->session)->document;

  return document != NULL && hs_document_arriraw (document) != NULL
             ? hs_arri_view_find_layer (view, hs_document_layers (document))
             : -1;
}

static void
update_view (HsRawPage *self)
{
  static const char *const meanings[] = {
    [HS_ARRI_VIEW_ACES] = N_ ("Scene-linear ACES2065-1, through the window’s view."),
    [HS_ARRI_VIEW_LOG_C] =
        N_ ("Code values in ALEXA Wide Gamut 3, on the curve of this exposure index."),
    [HS_ARRI_VIEW_VIDEO] =
        N_ (/* xgettext:no-c-format */
            "Code values for a display of gamma 2.4. ARRI’s tone map is not published: an S-curve "
            "that puts 18 % grey at 10 % of white stands in."),
    [HS_ARRI_VIEW_SENSOR] =
        N_ ("White-balanced and demosaiced, before the colour matrix, on the Log C curve."),
    [HS_ARRI_VIEW_MOSAIC] = N_ ("The photosites before white balance, on the Log C curve. Point at "
                                "one for its colour and value."),
  };
  /* The layer `photosites` is the mosaic too. */
  HsArriView view =
      find_layer (self, HS_ARRI_VIEW_MOSAIC) >= 0 ? HS_ARRI_VIEW_MOSAIC : HS_ARRI_VIEW_ACES;
  const uint32_t layer = hs_session_shown (self->session)->layer;

  for (HsArriView other = 0; other < HS_ARRI_N_VIEWS; other++)
    view = find_layer (self, other) == (int32_t) layer ? other : view;
  gtk_drop_down_set_selected (self->view_chooser, view);
  gtk_widget_set_sensitive (GTK_WIDGET (self->view_chooser), find_layer (self, view) >= 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->look_button), find_layer (self, view) >= 0);
  gtk_label_set_text (self->view_label, _ (meanings[view]));
  gtk_check_button_set_active (
      self->look_button, view == HS_ARRI_VIEW_VIDEO && hs_session_development (self->session).look);
}

static void
update_exposure_index (HsRawPage *self, uint32_t chosen, uint32_t as_shot)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);
  uint32_t selected = 0;

  g_ptr_array_add (titles, g_strdup_printf (_ ("As shot (%u)"), as_shot));
  for (uint32_t i = 0; i < G_N_ELEMENTS (exposure_indices); i++)
    {
      g_ptr_array_add (titles, g_strdup_printf ("%u", exposure_indices[i]));
      selected = exposure_indices[i] == chosen ? i + 1 : selected;
    }
  hs_chooser_update (self->index_chooser, titles, selected);
}

static void
update_override (GtkDropDown *chooser, const char *const *names, uint32_t count, uint32_t chosen,
                 uint32_t by_camera)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);

  g_ptr_array_add (titles, g_strdup_printf (_ ("By camera (%s)"), _ (names[by_camera])));
  for (uint32_t i = 1; i < count; i++)
    g_ptr_array_add (titles, g_strdup (_ (names[i])));
  hs_chooser_update (chooser, titles, chosen);
}

/* The range grows to hold a header's value, which must not be shown as another. */
static void
update_number (GtkAdjustment *number, double value, double least, double most)
{
  if (value != gtk_adjustment_get_value (number))
    gtk_adjustment_configure (number, value, fmin (least, value), fmax (most, value),
                              gtk_adjustment_get_step_increment (number),
                              gtk_adjustment_get_page_increment (number), 0);
}

static void
update (HsRawPage *self)
{
  const HsArriraw *raw = find_raw (self->session);
  const HsDevelopment chosen = hs_session_development (self->session);
  HsArriFrameLine lines[HS_ARRI_MAX_FRAME_LINES];
  HsDevelopment shot;

  if (raw == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  gtk_widget_set_sensitive (self->controls, hs_arriraw_as_shot (raw, &shot));
  if (!gtk_widget_get_sensitive (self->controls))
    return;

  g_autofree char *look = hs_arri_look_describe (hs_arriraw_header (raw));
  self->updating = TRUE;
  update_view (self);
  update_exposure_index (self, chosen.exposure_index, shot.exposure_index);
  update_number (self->kelvin, chosen.kelvin > 0 ? chosen.kelvin : shot.kelvin, LEAST_KELVIN,
                 MOST_KELVIN);
  gtk_check_button_set_active (self->kelvin_as_shot, chosen.kelvin == 0);
  update_number (self->tint, chosen.has_tint ? chosen.tint : shot.tint, -MOST_TINT, MOST_TINT);
  gtk_check_button_set_active (self->tint_as_shot, !chosen.has_tint);
  gtk_label_set_text (self->look_label, look);
  gtk_widget_set_visible (GTK_WIDGET (self->lines_label),
                          hs_arri_frame_lines_read (hs_arriraw_header (raw), lines) == 0);
  update_override (self->packing_chooser, packings, G_N_ELEMENTS (packings), chosen.packing,
                   shot.packing);
  update_override (self->mosaic_chooser, mosaics, G_N_ELEMENTS (mosaics), chosen.mosaic,
                   shot.mosaic);
  gtk_widget_set_sensitive (self->reset_button, !hs_development_is_as_shot (&chosen));
  self->updating = FALSE;
}

static gboolean
is_user (const HsRawPage *self)
{
  return !self->updating && self->session != NULL;
}

static void
show_view (HsRawPage *self, HsArriView view)
{
  if (view < HS_ARRI_N_VIEWS && find_layer (self, view) >= 0)
    hs_session_choose_layer (self->session, (uint32_t) find_layer (self, view));
}

static void
on_view_chosen (HsRawPage *self)
{
  if (is_user (self))
    show_view (self, gtk_drop_down_get_selected (self->view_chooser));
}

static void
on_chosen (HsRawPage *self)
{
  if (!is_user (self))
    return;

  const guint place = gtk_drop_down_get_selected (self->index_chooser);
  HsDevelopment chosen = hs_session_development (self->session);

  chosen.exposure_index =
      place > 0 && place <= G_N_ELEMENTS (exposure_indices) ? exposure_indices[place - 1] : 0;
  chosen.packing = gtk_drop_down_get_selected (self->packing_chooser);
  chosen.mosaic = gtk_drop_down_get_selected (self->mosaic_chooser);
  hs_session_develop (self->session, chosen);
}

/* @control is the number, or its "as shot". */
static void
on_balance_changed (HsRawPage *self, void *control)
{
  if (!is_user (self))
    return;

  const gboolean as_shot = GTK_IS_CHECK_BUTTON (control) && gtk_check_button_get_active (control);
  HsDevelopment chosen = hs_session_development (self->session);

  if (control == self->kelvin || control == self->kelvin_as_shot)
    chosen.kelvin = as_shot ? 0 : (uint32_t) lround (gtk_adjustment_get_value (self->kelvin));
  else
    {
      chosen.has_tint = !as_shot;
      chosen.tint = as_shot ? 0 : (float) gtk_adjustment_get_value (self->tint);
    }
  hs_session_develop (self->session, chosen);
}

/* A drag goes in whole steps, as the camera's wheel does. */
static gboolean
on_dragged (GtkRange *scale, GtkScrollType scroll, double value)
{
  const double step = gtk_adjustment_get_step_increment (gtk_range_get_adjustment (scale));

  gtk_range_set_value (scale, round (value / step) * step);
  return TRUE;
}

/* The look ends in the display's values, so only that view can show it. */
static void
on_look_toggled (HsRawPage *self)
{
  if (!is_user (self))
    return;

  HsDevelopment chosen = hs_session_development (self->session);

  chosen.look = gtk_check_button_get_active (self->look_button);
  show_view (self, HS_ARRI_VIEW_VIDEO);
  hs_session_develop (self->session, chosen);
}

static void
on_reset (HsRawPage *self)
{
  hs_session_develop (self->session,
                      (HsDevelopment){ .look = hs_session_development (self->session).look });
}

static void
add_page (AdwBin *holder, HsSession *session)
{
  HsRawPage *self = g_object_new (HS_TYPE_RAW_PAGE, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
  adw_bin_set_child (holder, GTK_WIDGET (self));
}

static void
update_offer (GtkStack *pages, HsSession *session)
{
  AdwBin *holder = ADW_BIN (gtk_stack_get_child_by_name (pages, PAGE_NAME));
  const gboolean wanted = find_raw (session) != NULL;

  /* While a frame loads, or cannot be read, the pages stay as they were. */
  if (hs_session_shown (session)->document == NULL)
    return;
  if (wanted && adw_bin_get_child (holder) == NULL)
    add_page (holder, session);
  gtk_widget_set_visible (GTK_WIDGET (holder), wanted);
  /* The tab follows the page, not its child. */
  if (gtk_stack_page_get_visible (gtk_stack_get_page (pages, GTK_WIDGET (holder))) != wanted)
    gtk_stack_page_set_visible (gtk_stack_get_page (pages, GTK_WIDGET (holder)), wanted);
}

void
hs_raw_page_offer (GtkStack *pages, HsSession *session)
{
  g_signal_connect_object (session, "changed", G_CALLBACK (update_offer), pages, G_CONNECT_SWAPPED);
}

static void
dispose (GObject *object)
{
  g_clear_object (&HS_RAW_PAGE (object)->session);
  G_OBJECT_CLASS (hs_raw_page_parent_class)->dispose (object);
}

static void
hs_raw_page_class_init (HsRawPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/raw-page.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsRawPage, controls),
                    HS_CHILD (HsRawPage, view_chooser), HS_CHILD (HsRawPage, view_label),
                    HS_CHILD (HsRawPage, index_chooser), HS_CHILD (HsRawPage, kelvin),
                    HS_CHILD (HsRawPage, kelvin_as_shot), HS_CHILD (HsRawPage, tint),
                    HS_CHILD (HsRawPage, tint_as_shot), HS_CHILD (HsRawPage, look_button),
                    HS_CHILD (HsRawPage, look_label), HS_CHILD (HsRawPage, lines_label),
                    HS_CHILD (HsRawPage, packing_chooser), HS_CHILD (HsRawPage, mosaic_chooser),
                    HS_CHILD (HsRawPage, reset_button));
  gtk_widget_class_bind_template_callback (widget_class, on_view_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_balance_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_dragged);
  gtk_widget_class_bind_template_callback (widget_class, on_look_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_reset);
}

static void
hs_raw_page_init (HsRawPage *self)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  hs_chooser_set_up (self->view_chooser);
  hs_chooser_set_up (self->index_chooser);
  hs_chooser_set_up (self->packing_chooser);
  hs_chooser_set_up (self->mosaic_chooser);
  for (HsArriView view = 0; view < HS_ARRI_N_VIEWS; view++)
    g_ptr_array_add (titles, _ (hs_arri_views[view].title));
  hs_chooser_update (self->view_chooser, titles, 0);
}
