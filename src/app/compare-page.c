#include "app/compare-page.h"

#include "app/difference-panel.h"
#include "app/rig-panel.h"
#include "app/widgets.h"

/* The places in the role chooser. */
typedef enum
{
  ROLE_COMPARED,
  ROLE_RIGHT_EYE,
  ROLE_LEFT_EYE,
} Role;

struct _HsComparePage
{
  GtkBox parent_instance;
  GtkDropDown *clip_chooser;
  GtkWidget *details;
  GtkDropDown *role_chooser;
  GtkDropDown *rule_chooser;
  GtkSpinButton *slip_button;
  GtkLabel *status_label;
  HsDifferencePanel *difference_panel;
  HsRigPanel *rig_panel;

  HsSession *session;
  GPtrArray *choices; /* of HsClip: the chooser's places after the first */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HsComparePage, hs_compare_page, GTK_TYPE_BOX)

static char *
describe_lineup (HsComparePage *self)
{
  static const char *const rules[] = { [HS_LINEUP_TIMECODE] = N_ ("Lined up by timecode."),
                                       [HS_LINEUP_NUMBER] = N_ ("Lined up by frame number."),
                                       [HS_LINEUP_START] = N_ ("Lined up by their first frames.") };
  const HsOtherClip *other = hs_session_other (self->session);
  const HsShown *shown = hs_session_shown (self->session);

  if (other->kind == HS_PAIR_NONE)
    return g_strdup (hs_session_pair (self->session, HS_EYE_LEFT).kind == HS_PAIR_NONE ? _ (
                         "Choose a clip to compare this one with, or the clip of its other eye.")
                                                                                       : "");

  if (!other->lined_up || shown->path == NULL)
    return g_strdup ("");

  GString *text =
      g_string_new (other->rule == HS_LINEUP_TIMECODE && other->lineup.rule != other->rule
                        ? _ ("The clips have no timecode at one rate.")
                        : NULL);
  g_string_append_printf (text, "%s%s ", text->len > 0 ? " " : "", _ (rules[other->lineup.rule]));
  if (hs_session_playback (self->session).speed == 0)
    g_string_append_printf (text,
                            hs_clip_has (other->clip, other->number)
                                ? _ ("Frame %lld stands beside the other’s %lld.")
                                : _ ("Frame %lld has no partner: the other clip lacks %lld."),
                            (long long) shown->number, (long long) other->number);
  return g_string_free (text, FALSE);
}

static void
update_status (HsComparePage *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  g_autofree char *text = describe_lineup (self);
  hs_label_show_text (self->status_label, text);
}

static void
add_choice (HsComparePage *self, GPtrArray *titles, const HsClip *clip)
{
  const HsClip *own = hs_session_listing (self->session)->clip;
  g_autofree char *folder = hs_text_from_basename (hs_clip_folder (clip));

  g_ptr_array_add (self->choices, hs_clip_ref (clip));
  g_ptr_array_add (titles, own != NULL && strcmp (hs_clip_folder (own), hs_clip_folder (clip)) == 0
                               ? g_strdup (hs_clip_title (clip))
                               : g_strdup_printf ("%s/%s", folder, hs_clip_title (clip)));
}

static void
update_clips (HsComparePage *self)
{
  const HsListing *listing = hs_session_listing (self->session);
  const HsClip *other = hs_session_other (self->session)->clip;
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);
  uint32_t selected = 0;

  g_ptr_array_set_size (self->choices, 0);
  g_ptr_array_add (titles, g_strdup (_ ("No other clip")));
  for (guint i = 0; listing->clips != NULL && i < listing->clips->len; i++)
    {
      add_choice (self, titles, listing->clips->pdata[i]);
      selected =
          other != NULL && hs_clip_is_same (other, listing->clips->pdata[i]) ? i + 1 : selected;
    }
  if (other != NULL && selected == 0)
    {
      add_choice (self, titles, other);
      selected = self->choices->len;
    }
  hs_chooser_update (self->clip_chooser, titles, selected);
}

static void
update (HsComparePage *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const HsOtherClip *other = hs_session_other (self->session);
  self->updating = TRUE;
  update_clips (self);
  gtk_widget_set_visible (self->details, other->kind != HS_PAIR_NONE);
  gtk_drop_down_set_selected (self->role_chooser, other->kind != HS_PAIR_EYES  ? ROLE_COMPARED
                                                  : other->main == HS_EYE_LEFT ? ROLE_RIGHT_EYE
                                                                               : ROLE_LEFT_EYE);
  gtk_drop_down_set_selected (self->rule_chooser, other->rule);
  gtk_spin_button_set_value (self->slip_button, other->slip);
  self->updating = FALSE;
  update_status (self);
}

static gboolean
is_user (const HsComparePage *self)
{
  return !self->updating && self->session != NULL;
}

static void
on_clip_chosen (HsComparePage *self)
{
  const guint place = gtk_drop_down_get_selected (self->clip_chooser);

  if (!is_user (self) || place > self->choices->len)
    return;

  const HsOtherClip *other = hs_session_other (self->session);
  if (place == 0)
    hs_session_unpair (self->session);
  else
    hs_session_pair_with_clip (self->session, self->choices->pdata[place - 1],
                               other->kind != HS_PAIR_NONE ? other->kind : HS_PAIR_CLIPS,
                               other->main);
}

static void
on_role_chosen (HsComparePage *self)
{
  const Role role = gtk_drop_down_get_selected (self->role_chooser);

  if (is_user (self))
    hs_session_set_pair_kind (self->session, role == ROLE_COMPARED ? HS_PAIR_CLIPS : HS_PAIR_EYES,
                              role == ROLE_LEFT_EYE ? HS_EYE_RIGHT : HS_EYE_LEFT);
}

static void
on_rule_chosen (HsComparePage *self)
{
  if (is_user (self))
    hs_session_set_lineup (self->session, gtk_drop_down_get_selected (self->rule_chooser));
}

static void
on_slipped (HsComparePage *self)
{
  if (is_user (self))
    hs_session_set_slip (self->session, gtk_spin_button_get_value_as_int (self->slip_button));
}

void
hs_compare_page_bind (HsComparePage *self, HsSession *session, HsViewOptions *options)
{
  self->session = g_object_ref (session);
  hs_difference_panel_bind (self->difference_panel, session, options);
  hs_rig_panel_bind (self->rig_panel, session, options);
  g_signal_connect_object (session, "listed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "paired", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (update_status), self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
}

static void
dispose (GObject *object)
{
  HsComparePage *self = HS_COMPARE_PAGE (object);

  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_compare_page_parent_class)->dispose (object);
  g_clear_pointer (&self->choices, g_ptr_array_unref);
}

static void
hs_compare_page_class_init (HsComparePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  g_type_ensure (HS_TYPE_DIFFERENCE_PANEL);
  g_type_ensure (HS_TYPE_RIG_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/compare-page.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsComparePage, difference_panel));
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsComparePage, rig_panel));
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsComparePage, clip_chooser),
                    HS_CHILD (HsComparePage, details), HS_CHILD (HsComparePage, role_chooser),
                    HS_CHILD (HsComparePage, rule_chooser), HS_CHILD (HsComparePage, slip_button),
                    HS_CHILD (HsComparePage, status_label));
  gtk_widget_class_bind_template_callback (widget_class, on_clip_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_role_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_rule_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_slipped);
}

static void
hs_compare_page_init (HsComparePage *self)
{
  self->choices = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_chooser_set_up (self->clip_chooser);
}
