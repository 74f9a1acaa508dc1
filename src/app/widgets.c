#include "app/widgets.h"

#include "meta/catalogue.h"

#define CHOOSER_CHARACTERS 24
#define SEARCHABLE_FROM 12

void
hs_bind_children (GtkWidgetClass *widget_class, const HsTemplateChild *children)
{
  for (; children->name != NULL; children++)
    gtk_widget_class_bind_template_child_full (widget_class, children->name, FALSE,
                                               children->offset);
}

void
hs_label_show_text (GtkLabel *label, const char *text)
{
  gtk_label_set_text (label, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL && text[0] != '\0');
}

void
hs_widget_set_class (void *widget, const char *css_class, gboolean set)
{
  if (set)
    gtk_widget_add_css_class (widget, css_class);
  else
    gtk_widget_remove_css_class (widget, css_class);
}

static void
create_popover (GtkMenuButton *button, void *menu)
{
  if (gtk_menu_button_get_menu_model (button) == NULL)
    gtk_menu_button_set_menu_model (button, menu);
}

static gboolean
on_query_tooltip (GtkWidget *widget)
{
  GtkWidget *button = gtk_widget_get_first_child (widget);

  if (GTK_IS_TOGGLE_BUTTON (button) && gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (button)))
    g_signal_stop_emission_by_name (widget, "query-tooltip");
  return FALSE;
}

void
hs_widget_keep_tooltip_off_popup (void *widget)
{
  g_signal_connect (widget, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);
}

void
hs_menu_button_set_lazy_menu (GtkMenuButton *button, GMenuModel *menu)
{
  hs_widget_keep_tooltip_off_popup (button);
  gtk_menu_button_set_create_popup_func (button, create_popover, g_object_ref (menu),
                                         g_object_unref);
}

static gboolean
rescue_focus (void *refuge)
{
  GtkRoot *root = gtk_widget_get_root (refuge);
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;
  GtkNative *native = focus != NULL ? gtk_widget_get_native (focus) : NULL;

  if (GTK_IS_PANED (focus)
      || (GTK_IS_POPOVER (native) && !gtk_widget_get_visible (GTK_WIDGET (native))))
    gtk_root_set_focus (root, gtk_widget_get_mapped (refuge) ? refuge : NULL);
  return G_SOURCE_REMOVE;
}

static void
on_focus_moved (GtkWidget *refuge, GParamSpec *property, GtkWindow *window)
{
  GtkWidget *focus = gtk_window_get_focus (window);

  /* F8 reaches a divider from within one of its signals. */
  if (!GTK_IS_PANED (focus) || g_signal_get_invocation_hint (focus) == NULL)
    g_idle_add_full (G_PRIORITY_HIGH, rescue_focus, g_object_ref (refuge), g_object_unref);
}

void
hs_widget_rescue_focus (GtkWindow *window, GtkWidget *refuge)
{
  g_signal_connect_object (window, "notify::focus-widget", G_CALLBACK (on_focus_moved), refuge,
                           G_CONNECT_SWAPPED);
}

void
hs_menu_button_update_label (GtkMenuButton *button, const char *label)
{
  if (g_strcmp0 (gtk_menu_button_get_label (button), label) != 0)
    gtk_menu_button_set_label (button, label);
}

static void
set_up_title (GtkSignalListItemFactory *factory, GtkListItem *item, void *characters)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                    "width-chars", 4, "max-width-chars", GPOINTER_TO_INT (characters), NULL);

  gtk_list_item_set_child (item, label);
}

static void
bind_title (GtkSignalListItemFactory *factory, GtkListItem *item, void *unused)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

/* The popup is only as wide as its rows insist on. */
static void
insist_on_width (GtkSignalListItemFactory *factory, GtkListItem *item, void *unused)
{
  GtkLabel *label = GTK_LABEL (gtk_list_item_get_child (item));
  const int most = gtk_label_get_max_width_chars (label);
  const gboolean too_long = g_utf8_strlen (gtk_label_get_text (label), -1) > most;

  gtk_label_set_ellipsize (label, too_long ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE);
  gtk_label_set_width_chars (label, too_long ? most : -1);
}

static GtkListItemFactory *
title_factory_new (int32_t characters)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_title), GINT_TO_POINTER (characters));
  g_signal_connect (factory, "bind", G_CALLBACK (bind_title), NULL);
  return factory;
}

void
hs_chooser_set_up (GtkDropDown *chooser)
{
  g_autoptr (GtkListItemFactory) short_titles = title_factory_new (CHOOSER_CHARACTERS);
  g_autoptr (GtkListItemFactory) long_titles = title_factory_new (3 * CHOOSER_CHARACTERS);
  g_autoptr (GtkExpression) text =
      gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string");

  g_signal_connect (long_titles, "bind", G_CALLBACK (insist_on_width), NULL);
  hs_widget_keep_tooltip_off_popup (chooser);
  gtk_drop_down_set_expression (chooser, text);
  gtk_drop_down_set_factory (chooser, short_titles);
  gtk_drop_down_set_list_factory (chooser, long_titles);
}

static gboolean
has_titles (GListModel *model, const GPtrArray *titles)
{
  if (model == NULL || g_list_model_get_n_items (model) != titles->len)
    return FALSE;
  for (guint i = 0; i < titles->len; i++)
    if (strcmp (gtk_string_list_get_string (GTK_STRING_LIST (model), i), titles->pdata[i]) != 0)
      return FALSE;
  return TRUE;
}

void
hs_chooser_update (GtkDropDown *chooser, const GPtrArray *titles, uint32_t selected)
{
  gtk_widget_set_visible (GTK_WIDGET (chooser), titles->len > 1);
  if (titles->len <= 1)
    return;
  if (!has_titles (gtk_drop_down_get_model (chooser), titles))
    {
      g_autoptr (GtkStringList) list = gtk_string_list_new (NULL);
      for (guint i = 0; i < titles->len; i++)
        gtk_string_list_append (list, titles->pdata[i]);
      gtk_drop_down_set_model (chooser, G_LIST_MODEL (list));
      gtk_drop_down_set_enable_search (chooser, titles->len >= SEARCHABLE_FROM);
    }
  gtk_drop_down_set_selected (chooser, selected);
}

static gboolean
starts_with_name (const char *message)
{
  g_autofree char *word = g_strndup (message, strcspn (message, " :,"));
  g_autofree char *lower = g_ascii_strdown (word, -1);

  return hs_catalogue_find (word) != NULL || strcmp (word, lower) != 0
         || strpbrk (word, "./") != NULL || message[strlen (word)] == ':';
}

char *
hs_sentence_new (const char *message)
{
  GString *text = g_string_new (message);

  if (text->len > 0 && !starts_with_name (message))
    g_string_insert_unichar (g_string_erase (text, 0, g_utf8_next_char (message) - message), 0,
                             g_unichar_totitle (g_utf8_get_char (message)));
  if (text->len > 0 && strchr (".?!", text->str[text->len - 1]) == NULL)
    g_string_append_c (text, '.');
  return g_string_free (text, FALSE);
}

char *
hs_refusal_new (const GError *error, const char *name)
{
  g_autofree char *prefix = g_strconcat (name, ": ", NULL);
  return hs_sentence_new (error->message
                          + (g_str_has_prefix (error->message, prefix) ? strlen (prefix) : 0));
}

static gboolean
on_key (GtkWidget *widget, GVariant *arguments, void *data)
{
  const HsKey *key = data;
  GtkRoot *root = gtk_widget_get_root (widget);
  GtkWidget *focus = gtk_root_get_focus (root);
  const gboolean in_popover = focus != NULL && gtk_widget_get_mapped (focus)
                              && gtk_widget_get_native (focus) != GTK_NATIVE (root);
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;

  if (in_popover || (GTK_IS_EDITABLE (focus) && !key->while_typing)
      || !g_action_parse_detailed_name (key->action, &name, &target, NULL))
    return FALSE;
  return gtk_widget_activate_action_variant (widget, name, target);
}

void
hs_widget_add_keys (GtkWidget *widget, const HsKey *keys, size_t count)
{
  GtkEventController *controller = gtk_shortcut_controller_new ();

  for (size_t i = 0; i < count; i++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (controller),
        gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys[i].trigger),
                          gtk_callback_action_new (on_key, (HsKey *) &keys[i], NULL)));
  gtk_widget_add_controller (widget, controller);
}
