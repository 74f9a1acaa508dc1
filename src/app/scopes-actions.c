#include "app/scopes-page.h"
#include "app/widgets.h"
#include "app/window-private.h"

#define PAGE_NAME "scopes"

static gboolean
is_chosen (HsWindow *self)
{
  return g_strcmp0 (gtk_stack_get_visible_child_name (self->side_pages), PAGE_NAME) == 0;
}

static gboolean
is_in_sight (HsWindow *self)
{
  return is_chosen (self) && gtk_widget_get_visible (self->side);
}

static void
on_page_changed (HsWindow *self)
{
  AdwBin *holder = ADW_BIN (gtk_stack_get_child_by_name (self->side_pages, PAGE_NAME));
  GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self), "scopes");

  if (gtk_widget_in_destruction (GTK_WIDGET (self)) || self->settings == NULL)
    return;
  if (!is_chosen (self))
    {
      self->page_before_scopes =
          g_intern_string (gtk_stack_get_visible_child_name (self->side_pages));
      self->scopes_opened_side = FALSE;
    }
  else if (adw_bin_get_child (holder) == NULL)
    adw_bin_set_child (holder, hs_scopes_page_new (self->session, self->options));
  g_simple_action_set_state (G_SIMPLE_ACTION (action), g_variant_new_boolean (is_in_sight (self)));
  if (!self->options->picture_alone
      && g_settings_get_boolean (self->settings, "show-scopes") != is_chosen (self))
    g_settings_set_boolean (self->settings, "show-scopes", is_chosen (self));
}

/* Hiding them puts the inspector back as it was. */
static void
set_shown (GSimpleAction *action, GVariant *shown, void *window)
{
  HsWindow *self = window;

  if (g_variant_get_boolean (shown) == is_in_sight (self))
    return;
  if (g_variant_get_boolean (shown))
    {
      const gboolean was_hidden = !gtk_widget_get_visible (self->side);

      hs_window_show_page (self, PAGE_NAME);
      self->scopes_opened_side = was_hidden;
      return;
    }

  GtkWidget *before = gtk_stack_get_child_by_name (self->side_pages, self->page_before_scopes);
  if (self->scopes_opened_side)
    gtk_widget_set_visible (self->side, FALSE);
  gtk_stack_set_visible_child (
      self->side_pages, gtk_widget_get_visible (before) ? before : GTK_WIDGET (self->inspector));
  g_action_group_activate_action (window, "focus-picture", NULL);
}

static void
next_scope (GSimpleAction *action, GVariant *unused, void *window)
{
  HsWindow *self = window;

  if (is_in_sight (self))
    g_object_set (self->options, "scope", (self->options->scope + 1) % HS_N_SCOPE_CHOICES, NULL);
  else
    g_action_group_activate_action (window, "scopes", NULL);
}

void
hs_window_set_up_scopes (HsWindow *self)
{
  static const GActionEntry actions[] = { { "scopes", NULL, NULL, "false", set_shown },
                                          { "next-scope", next_scope } };
  static const HsKey keys[] = { { "h", "win.scopes" },
                                { "<Shift>h", "win.next-scope" },
                                { "<Alt>5", "win.page::" PAGE_NAME, TRUE } };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  self->page_before_scopes = "attributes";
  g_signal_connect_object (self->side_pages, "notify::visible-child", G_CALLBACK (on_page_changed),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->side, "notify::visible", G_CALLBACK (on_page_changed), self,
                           G_CONNECT_SWAPPED);
  if (g_settings_get_boolean (self->settings, "show-scopes"))
    gtk_stack_set_visible_child_name (self->side_pages, PAGE_NAME);
}
