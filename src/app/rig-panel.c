#include "app/rig-panel.h"

#include "analysis/rig-text.h"
#include "app/rig-depth.h"
#include "app/settings.h"
#include "app/widgets.h"
#include "clip/mismatch.h"

#include <math.h>

#define TITLE_CHARACTERS 14
#define VALUE_CHARACTERS 10
#define LOW_CONFIDENCE 0.5

struct _HsRigPanel
{
  GtkBox parent_instance;
  GtkLabel *status_label;
  GtkLabel *reason_label;
  GtkLabel *settings_label;
  GtkGrid *rig_grid;
  GtkToggleButton *correct_button;
  GtkLabel *correction_label;
  GtkLabel *shift_label;
  GtkSwitch *matches_switch;
  GtkDrawingArea *histogram;
  GtkGrid *depth_grid;
  GtkAdjustment *near_budget;
  GtkAdjustment *far_budget;

  GtkLabel *values[HS_RIG_LINE_CONFIDENCE];
  GtkLabel *remarks[HS_RIG_LINE_CONFIDENCE];
  HsSession *session;
  HsViewOptions *options;
  HsRigMeter *meter;
  gboolean marking; /* show-matches, as last seen */
};

G_DEFINE_FINAL_TYPE (HsRigPanel, hs_rig_panel, GTK_TYPE_BOX)

static HsDepthBudget
budget_of (const HsRigPanel *self)
{
  return (HsDepthBudget){ gtk_adjustment_get_value (self->near_budget),
                          gtk_adjustment_get_value (self->far_budget) };
}

/* NULL unless there are figures. */
static const HsRig *
measured (const HsRigPanel *self)
{
  const HsRig *rig = self->meter != NULL ? hs_rig_meter_reading (self->meter)->rig : NULL;
  return rig != NULL && rig->outcome == HS_RIG_MEASURED ? rig : NULL;
}

/* Setting a label lays the window out anew, which playback would feel. */
static void
set_text (GtkLabel *label, const char *text)
{
  if (strcmp (gtk_label_get_text (label), text != NULL ? text : "") != 0)
    gtk_label_set_text (label, text != NULL ? text : "");
}

static void
show_status (HsRigPanel *self)
{
  static const char *const states[] = { [HS_METER_OFF] = NULL,
                                        [HS_METER_PLAYING] = N_ ("Pause to measure"),
                                        [HS_METER_NO_PICTURE] = N_ ("Needs a picture in both eyes"),
                                        [HS_METER_MEASURING] = N_ ("Measuring…"),
                                        [HS_METER_DONE] = N_ ("Cannot measure") };
  const HsMeterReading *reading = hs_rig_meter_reading (self->meter);
  const HsRig *rig = measured (self);
  g_auto (HsRigLine) line = hs_rig_line_new (rig, HS_RIG_LINE_CONFIDENCE);
  g_autofree char *confidence =
      rig != NULL ? g_strdup_printf ("%s %s · %s", line.title, line.value, line.remark) : NULL;
  const char *reason = reading->error != NULL ? reading->error->message
                       : reading->rig != NULL ? hs_rig_outcome_reason (reading->rig->outcome)
                                              : NULL;
  g_autofree char *sentence = reason != NULL ? hs_sentence_new (reason) : NULL;

  set_text (self->status_label, rig != NULL                      ? confidence
                                : states[reading->state] != NULL ? _ (states[reading->state])
                                                                 : NULL);
  hs_widget_set_class (self->status_label, "altered",
                       reason != NULL || (rig != NULL && rig->confidence < LOW_CONFIDENCE));
  g_autofree char *advice =
      reading->rig != NULL && reading->rig->outcome >= HS_RIG_FLOPPED
          ? g_strdup_printf (_ ("%s Mirror it back in the menu of stereo modes."), sentence)
          : NULL;
  set_text (self->reason_label, advice != NULL ? advice : sentence);
  gtk_widget_set_visible (GTK_WIDGET (self->reason_label), sentence != NULL);
}

static void
show_figures (HsRigPanel *self)
{
  const HsRig *rig = measured (self);
  const double shift = self->options->convergence;
  HsRig shifted = rig != NULL ? *rig : (HsRig){ 0 };

  shifted.near += shift;
  shifted.median += shift;
  shifted.far += shift;
  for (HsRigLineKind kind = 0; kind < HS_RIG_LINE_CONFIDENCE; kind++)
    {
      g_auto (HsRigLine) line = hs_rig_line_new (rig != NULL ? &shifted : NULL, kind);

      set_text (self->values[kind], line.value != NULL ? line.value : "–");
      set_text (self->remarks[kind],
                rig != NULL && line.value == NULL ? _ ("cannot measure") : line.remark);
    }

  const double depths[] = { shifted.near, shifted.median, shifted.far };
  for (size_t i = 0; i < G_N_ELEMENTS (depths); i++)
    {
      const HsDepthVerdict verdict =
          rig != NULL ? hs_depth_judge (budget_of (self), hs_rig_percent (rig, depths[i]))
                      : HS_DEPTH_WITHIN;

      hs_widget_set_class (self->remarks[HS_RIG_LINE_NEAR + i], "too-near",
                           verdict == HS_DEPTH_TOO_NEAR);
      hs_widget_set_class (self->remarks[HS_RIG_LINE_NEAR + i], "too-far",
                           verdict == HS_DEPTH_TOO_FAR);
    }

  g_autofree char *note = g_strdup_printf (_ ("shifted by %s%s px"), shift < 0 ? "−" : "+",
                                           hs_number_rounded (fabs (shift), 2).text);
  set_text (self->shift_label, shift != 0 ? note : NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self->histogram));
}

static void
show_mismatches (HsRigPanel *self)
{
  const HsPair pair = hs_session_pair (self->session, HS_EYE_LEFT);
  const HsArrangement arrangement = hs_view_options_arrangement (self->options);
  const HsSide *left = &pair.sides[hs_arrangement_source (&arrangement, &pair, HS_EYE_LEFT)];
  const HsSide *right = &pair.sides[hs_arrangement_source (&arrangement, &pair, HS_EYE_RIGHT)];
  g_autoptr (GArray) mismatches = NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  uint32_t n_compared = 0;

  if (left->document != NULL && right->document != NULL
      && hs_session_playback (self->session).speed == 0)
    mismatches = hs_mismatches_find (left, right, &n_compared);
  for (guint i = 0; mismatches != NULL && i < mismatches->len; i++)
    {
      const HsMismatch *mismatch = &g_array_index (mismatches, HsMismatch, i);

      g_string_append (text, i > 0 ? "\n" : "");
      g_string_append_printf (text, _ ("%s differs: left %s, right %s"), mismatch->title,
                              mismatch->text[HS_EYE_LEFT], mismatch->text[HS_EYE_RIGHT]);
    }
  hs_widget_set_class (self->settings_label, "altered", text->len > 0);
  hs_widget_set_class (self->settings_label, "dim-label", text->len == 0);
  set_text (self->settings_label, text->len > 0        ? text->str
                                  : mismatches == NULL ? "–"
                                  : n_compared > 0
                                      ? _ ("The camera settings that both eyes record agree.")
                                      : _ ("The eyes record no camera settings to compare."));
}

static void
show_correction (HsRigPanel *self)
{
  const HsRigCorrection *applied = &self->options->correction;
  HsRigCorrection unused;
  g_autofree char *text = g_strdup_printf (_ ("Undoing %s px, %s°, %s %%"),
                                           hs_number_rounded (applied->vertical_offset, 2).text,
                                           hs_number_rounded (applied->rotation, 3).text,
                                           hs_number_rounded (100 * (applied->scale - 1), 2).text);

  gtk_toggle_button_set_active (self->correct_button, self->options->corrected);
  gtk_widget_set_sensitive (GTK_WIDGET (self->correct_button),
                            self->options->corrected
                                || hs_rig_meter_correction (self->meter, &unused));
  set_text (self->correction_label, self->options->corrected ? text : NULL);
}

static void
on_correct_toggled (HsRigPanel *self)
{
  const gboolean active = gtk_toggle_button_get_active (self->correct_button);
  HsRigCorrection correction;

  if (self->meter != NULL && active != self->options->corrected)
    hs_view_options_set_correction (
        self->options,
        active && hs_rig_meter_correction (self->meter, &correction) ? &correction : NULL);
}

static void
show (HsRigPanel *self)
{
  if (self->meter == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  show_status (self);
  show_figures (self);
  show_mismatches (self);
  show_correction (self);
}

static void
on_reading_changed (HsRigPanel *self)
{
  if (self->meter == NULL)
    return;
  hs_depth_show_matches (self->options, self->marking ? hs_rig_meter_reading (self->meter) : NULL,
                         budget_of (self));
  show (self);
}

static void
on_mapping_changed (HsRigPanel *self)
{
  if (self->meter != NULL)
    hs_rig_meter_set_wanted (self->meter,
                             self->marking || gtk_widget_get_mapped (GTK_WIDGET (self)));
  on_reading_changed (self);
}

static void
on_option_changed (HsRigPanel *self)
{
  if (self->marking == self->options->show_matches)
    {
      show (self);
      return;
    }
  self->marking = self->options->show_matches;
  on_mapping_changed (self);
}

static void
on_session_changed (HsRigPanel *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self),
                          hs_session_pair (self->session, HS_EYE_LEFT).kind == HS_PAIR_EYES);
  if (hs_session_playback (self->session).speed == 0)
    show (self);
}

static void
draw_histogram (GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
  const HsRigPanel *self = data;

  hs_depth_draw_histogram (GTK_WIDGET (area), cr, measured (self),
                           self->options != NULL ? self->options->convergence : 0,
                           budget_of (self));
}

void
hs_rig_panel_bind (HsRigPanel *self, HsSession *session, HsViewOptions *options)
{
  g_autoptr (GSettings) settings = hs_settings_new ();

  g_settings_bind (settings, "budget-near", self->near_budget, "value", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "budget-far", self->far_budget, "value", G_SETTINGS_BIND_DEFAULT);
  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  /* It connects first, so its reading is never older than what the panel hears of. */
  self->meter = hs_rig_meter_new (session, options);
  g_object_bind_property (options, "show-matches", self->matches_switch, "active",
                          G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
  g_signal_connect_swapped (self->meter, "changed", G_CALLBACK (on_reading_changed), self);
  g_signal_connect_object (options, "notify", G_CALLBACK (on_option_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "paired", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (on_mapping_changed), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (on_mapping_changed), NULL);
  on_session_changed (self);
  on_option_changed (self);
}

static void
dispose (GObject *object)
{
  HsRigPanel *self = HS_RIG_PANEL (object);

  g_clear_object (&self->meter);
  if (self->options != NULL)
    {
      g_signal_handlers_disconnect_by_data (self->options, self);
      g_signal_handlers_disconnect_by_data (self->session, self);
      hs_depth_show_matches (self->options, NULL, (HsDepthBudget){ 0 });
    }
  g_clear_object (&self->options);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_rig_panel_parent_class)->dispose (object);
}

static void
hs_rig_panel_class_init (HsRigPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/rig-panel.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsRigPanel, status_label),
                    HS_CHILD (HsRigPanel, reason_label), HS_CHILD (HsRigPanel, settings_label),
                    HS_CHILD (HsRigPanel, rig_grid), HS_CHILD (HsRigPanel, correct_button),
                    HS_CHILD (HsRigPanel, correction_label), HS_CHILD (HsRigPanel, shift_label),
                    HS_CHILD (HsRigPanel, matches_switch), HS_CHILD (HsRigPanel, histogram),
                    HS_CHILD (HsRigPanel, depth_grid), HS_CHILD (HsRigPanel, near_budget),
                    HS_CHILD (HsRigPanel, far_budget));
  gtk_widget_class_bind_template_callback (widget_class, on_correct_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_reading_changed);
}

static void
add_row (HsRigPanel *self, HsRigLineKind kind)
{
  const gboolean is_depth = kind >= HS_RIG_LINE_NEAR;
  GtkWidget *cells[] = {
    g_object_new (GTK_TYPE_LABEL, "label", hs_rig_line_new (NULL, kind).title, "xalign", 0.0,
                  "width-chars", TITLE_CHARACTERS, NULL),
    g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", VALUE_CHARACTERS, NULL),
    g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END,
                  NULL),
  };

  gtk_widget_add_css_class (cells[0], "name");
  gtk_widget_add_css_class (cells[2], "name");
  self->values[kind] = GTK_LABEL (cells[1]);
  self->remarks[kind] = GTK_LABEL (cells[2]);
  for (int i = 0; i < (int) G_N_ELEMENTS (cells); i++)
    gtk_grid_attach (is_depth ? self->depth_grid : self->rig_grid, cells[i], i,
                     (int) kind - (is_depth ? HS_RIG_LINE_NEAR : 0), 1, 1);
}

static void
hs_rig_panel_init (HsRigPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (HsRigLineKind kind = 0; kind < HS_RIG_LINE_CONFIDENCE; kind++)
    add_row (self, kind);
  gtk_drawing_area_set_draw_func (self->histogram, draw_histogram, self, NULL);
}
