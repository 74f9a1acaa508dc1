#include "app/accessible-names.h"

#include <glib/gi18n.h>
#include <gtk/gtk.h>

static GQuark seen_quark;

/* GTK has only its calls for tests to tell what a widget's name is made of. */
static gboolean
has_name (void *widget)
{
  return gtk_test_accessible_has_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL);
}

static gboolean
is_named (void *widget, const char *name)
{
  g_autofree char *difference =
      gtk_test_accessible_check_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name);
  return difference == NULL;
}

static void
set_name (void *widget, const char *name)
{
  if (name != NULL)
    gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

/* Takes @labels. Their texts are read when the name is asked for, so it stays right. */
static void
set_labels (void *widget, GList *labels)
{
  GtkAccessibleRelation relation = GTK_ACCESSIBLE_RELATION_LABELLED_BY;
  g_auto (GValue) value = G_VALUE_INIT;

  if (labels == NULL)
    return;
  gtk_accessible_relation_init_value (relation, &value);
  g_value_set_pointer (&value, labels);
  gtk_accessible_update_relation_value (widget, 1, &relation, &value);
}

static GList *
find_labels (GtkWidget *widget)
{
  GList *labels = NULL;

  if (GTK_IS_LABEL (widget))
    return g_list_append (NULL, widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_visible (child))
      labels = g_list_concat (labels, find_labels (child));
  return labels;
}

static void
follow (void *widget, const char *signal, void (*update) (GtkWidget *))
{
  g_signal_connect (widget, signal, G_CALLBACK (update), NULL);
  update (widget);
}

static void
name_by_tooltip (GtkWidget *widget)
{
  set_name (widget, gtk_widget_get_tooltip_text (widget));
}

/* A button's name would else have the underscore of its mnemonic. */
static void
name_by_text (GtkWidget *button)
{
  g_autoptr (GList) labels = find_labels (button);

  if (labels != NULL && has_name (button) && is_named (button, gtk_label_get_label (labels->data)))
    set_name (button, gtk_label_get_text (labels->data));
}

/* The focus goes to a button within these two, which is told both the value and the purpose. */
static void
name_inside_menu_button (GtkWidget *menu_button)
{
  GtkWidget *button = gtk_widget_get_first_child (menu_button);

  set_labels (button, g_list_append (find_labels (button), menu_button));
}

static void
name_inside_chooser (GtkWidget *chooser)
{
  GtkWidget *button = gtk_widget_get_first_child (chooser);
  GObject *item = gtk_drop_down_get_selected_item (GTK_DROP_DOWN (chooser));

  set_name (button, GTK_IS_STRING_OBJECT (item)
                        ? gtk_string_object_get_string (GTK_STRING_OBJECT (item))
                        : "");
  set_labels (button, has_name (chooser) ? g_list_append (NULL, chooser)
                                         : gtk_widget_list_mnemonic_labels (chooser));
}

static void
name_control (GtkWidget *widget)
{
  g_autoptr (GList) labels = gtk_widget_list_mnemonic_labels (widget);
  g_autofree char *placeholder = NULL;

  if (labels != NULL || has_name (widget))
    return;
  if (GTK_IS_ENTRY (widget) || GTK_IS_SEARCH_ENTRY (widget))
    g_object_get (widget, "placeholder-text", &placeholder, NULL);
  if (placeholder == NULL)
    follow (widget, "notify::tooltip-text", name_by_tooltip);
  else if (!gtk_test_accessible_has_relation (GTK_ACCESSIBLE (widget),
                                              GTK_ACCESSIBLE_RELATION_LABELLED_BY))
    set_name (widget, placeholder);
}

static void
supply_name (GtkWidget *widget)
{
  const gboolean is_button = GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget);

  if (is_button || GTK_IS_MENU_BUTTON (widget) || GTK_IS_DROP_DOWN (widget)
      || GTK_IS_EDITABLE (widget) || GTK_IS_SCALE (widget) || GTK_IS_SWITCH (widget))
    name_control (widget);
  /* That of GTK's shortcuts window has not even a tooltip. */
  if (GTK_IS_BUTTON (widget) && !has_name (widget)
      && g_strcmp0 (gtk_button_get_icon_name (GTK_BUTTON (widget)), "edit-find-symbolic") == 0)
    set_name (widget, _ ("Search"));
  if (is_button && !has_name (widget))
    set_labels (widget, find_labels (widget));
  if (is_button)
    follow (widget, "notify::label", name_by_text);
  else if (GTK_IS_MENU_BUTTON (widget))
    follow (widget, "notify::label", name_inside_menu_button);
  else if (GTK_IS_DROP_DOWN (widget))
    follow (widget, "notify::selected-item", name_inside_chooser);
  else if (gtk_accessible_get_accessible_role (GTK_ACCESSIBLE (widget))
               == GTK_ACCESSIBLE_ROLE_LIST_ITEM
           && !has_name (widget))
    set_labels (widget, find_labels (widget));
}

static gboolean
on_mapped (GSignalInvocationHint *hint, guint n_values, const GValue *values, void *unused)
{
  GObject *widget = g_value_get_object (values);

  if (g_object_get_qdata (widget, seen_quark) == NULL)
    {
      g_object_set_qdata (widget, seen_quark, widget);
      supply_name (GTK_WIDGET (widget));
    }
  return TRUE;
}

void
hs_supply_accessible_names (void)
{
  GTypeClass *widget_class = g_type_class_ref (GTK_TYPE_WIDGET);

  seen_quark = g_quark_from_static_string ("hs-name-supplied");
  g_signal_add_emission_hook (g_signal_lookup ("map", GTK_TYPE_WIDGET), 0, on_mapped, NULL, NULL);
  g_type_class_unref (widget_class);
}
