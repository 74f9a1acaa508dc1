#include "app/pair-menu.h"

#include "app/legend.h"
#include "app/widgets.h"

#include <math.h>

struct _HsPairMenu
{
  GtkPopover parent_instance;
  GtkGrid *stereo_modes;
  GtkGrid *compare_modes;
  GtkWidget *eye_title;
  GtkWidget *eye_buttons;
  GtkCheckButton *swap_button;
  GtkLabel *left_title;
  GtkLabel *right_title;
  GtkLabel *convergence_title;
  GtkAdjustment *convergence;
  GtkLabel *share_label;
  GtkWidget *gain_title;
  GtkRange *gain_scale;
  GtkLabel *gain_label;
  GtkWidget *correction_box;
  GtkLabel *correction_label;

  HsCanvas *canvas;
  HsViewOptions *options;
};

G_DEFINE_FINAL_TYPE (HsPairMenu, hs_pair_menu, GTK_TYPE_POPOVER)

/* In two columns, down the first and then the second. */
static void
add_modes (GtkGrid *grid, const char *property)
{
  g_autoptr (GMenuModel) menu = hs_view_options_menu (property);
  const int count = g_menu_model_get_n_items (menu);
  const int rows = (count + 1) / 2;

  for (int i = 0; i < count; i++)
    {
      g_autofree char *label = NULL, *action = NULL;
      g_autoptr (GVariant) target = g_menu_model_get_item_attribute_value (menu, i, "target", NULL);

      g_menu_model_get_item_attribute (menu, i, "label", "s", &label);
      g_menu_model_get_item_attribute (menu, i, "action", "s", &action);

      GtkWidget *button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", label, "has-frame", FALSE,
                                        "action-name", action, "action-target", target, NULL);
      gtk_widget_set_halign (gtk_button_get_child (GTK_BUTTON (button)), GTK_ALIGN_START);
      gtk_grid_attach (grid, button, i / rows, i % rows, 1, 1);
    }
}

static void
update_correction (HsPairMenu *self)
{
  const HsRigCorrection *correction = &self->options->correction;

  gtk_widget_set_visible (self->correction_box, self->options->corrected);
  if (!self->options->corrected)
    return;

  g_autofree char *text =
      g_strdup_printf (_ ("Corrected for %s px, %s°, %s %%, %s stops"),
                       hs_number_rounded (correction->vertical_offset, 2).text,
                       hs_number_rounded (correction->rotation, 2).text,
                       hs_number_rounded (100 * (correction->scale - 1), 2).text,
                       hs_number_rounded (log2 (correction->gain[1]), 2).text);
  gtk_label_set_text (self->correction_label, text);
}

static gboolean
is_stereo (const HsSide *side)
{
  return side->layer != NULL && side->layer->stereo;
}

static void
fill_in (HsPairMenu *self)
{
  const HsViewOptions *options = self->options;
  const HsScene scene = hs_canvas_scene (self->canvas);
  const gboolean clips = scene.kind == HS_PAIR_CLIPS;
  const gboolean has_eyes =
      clips && (is_stereo (&scene.sides[HS_EYE_LEFT]) || is_stereo (&scene.sides[HS_EYE_RIGHT]));
  g_autofree char *share = hs_legend_convergence_share (&scene, options);
  g_autofree char *gain =
      g_strconcat ("× ", hs_number_rounded (options->difference_gain, 1).text, NULL);

  gtk_widget_set_visible (GTK_WIDGET (self->stereo_modes), !clips);
  gtk_widget_set_visible (GTK_WIDGET (self->compare_modes), clips);
  gtk_widget_set_visible (self->eye_title, has_eyes);
  gtk_widget_set_visible (self->eye_buttons, has_eyes);
  gtk_check_button_set_label (self->swap_button, clips ? _ ("Swap A and B") : _ ("Swap the Eyes"));
  gtk_label_set_text (self->left_title, clips ? _ ("Mirror A") : _ ("Mirror left"));
  gtk_label_set_text (self->right_title, clips ? _ ("Mirror B") : _ ("Mirror right"));
  gtk_label_set_text (self->convergence_title, clips ? _ ("Shift, px") : _ ("Convergence, px"));
  gtk_label_set_text (self->share_label, share);
  gtk_range_set_value (self->gain_scale, log2 (options->difference_gain));
  gtk_label_set_text (self->gain_label, gain);
  hs_widget_set_class (self->swap_button, "altered", options->swap_eyes);
  hs_widget_set_class (self->left_title, "altered",
                       options->flip[HS_EYE_LEFT] || options->flop[HS_EYE_LEFT]);
  hs_widget_set_class (self->right_title, "altered",
                       options->flip[HS_EYE_RIGHT] || options->flop[HS_EYE_RIGHT]);
  hs_widget_set_class (self->convergence_title, "altered", options->convergence != 0);
  hs_widget_set_class (self->gain_title, "altered", options->difference_gain != 1);
  update_correction (self);
}

static void
update (HsPairMenu *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self)))
    fill_in (self);
}

static gboolean
on_gain_dragged (HsPairMenu *self, GtkScrollType scroll, double stops)
{
  g_object_set (self->options, "difference-gain",
                CLAMP (exp2 (round (stops)), 1, HS_MAX_DIFFERENCE_GAIN), NULL);
  return TRUE;
}

GtkWidget *
hs_pair_menu_new (HsCanvas *canvas, HsViewOptions *options)
{
  HsPairMenu *self = g_object_new (HS_TYPE_PAIR_MENU, NULL);

  self->canvas = canvas;
  self->options = options;
  gtk_adjustment_configure (self->convergence, 0, -HS_MAX_CONVERGENCE, HS_MAX_CONVERGENCE, 1, 10,
                            0);
  gtk_range_set_range (self->gain_scale, 0, log2 (HS_MAX_DIFFERENCE_GAIN));
  gtk_range_set_increments (self->gain_scale, 1, 1);
  g_object_bind_property (options, "convergence", self->convergence, "value",
                          G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
  g_signal_connect_object (canvas, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

/* It is filled in first, so that it opens at its final size. */
static void
show (GtkWidget *widget)
{
  fill_in (HS_PAIR_MENU (widget));
  GTK_WIDGET_CLASS (hs_pair_menu_parent_class)->show (widget);
}

static void
hs_pair_menu_class_init (HsPairMenuClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->show = show;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/pair-menu.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsPairMenu, stereo_modes),
                    HS_CHILD (HsPairMenu, compare_modes), HS_CHILD (HsPairMenu, eye_title),
                    HS_CHILD (HsPairMenu, eye_buttons), HS_CHILD (HsPairMenu, swap_button),
                    HS_CHILD (HsPairMenu, left_title), HS_CHILD (HsPairMenu, right_title),
                    HS_CHILD (HsPairMenu, convergence_title), HS_CHILD (HsPairMenu, convergence),
                    HS_CHILD (HsPairMenu, share_label), HS_CHILD (HsPairMenu, gain_title),
                    HS_CHILD (HsPairMenu, gain_scale), HS_CHILD (HsPairMenu, gain_label),
                    HS_CHILD (HsPairMenu, correction_box), HS_CHILD (HsPairMenu, correction_label));
  gtk_widget_class_bind_template_callback (widget_class, on_gain_dragged);
}

static void
hs_pair_menu_init (HsPairMenu *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  add_modes (self->stereo_modes, "stereo");
  add_modes (self->compare_modes, "compare");
}
