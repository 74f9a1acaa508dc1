#include "app/preferences.h"

#include "app/look-chooser.h"
#include "app/widgets.h"
#include "clip/cache.h"

#define MEGABYTE 1000000

struct _HsPreferences
{
  AdwPreferencesWindow parent_instance;
  AdwActionRow *config_row;
  GtkWidget *clear_button;
  GtkLabel *trouble_label;
  GtkSwitch *automatic_switch;
  GtkSpinButton *megabytes_button;

  HsSession *session;
  HsLookState *looks;
  GtkFileChooserNative *chooser;
  gboolean tried; /* a config was chosen here, so trouble is this window's to tell */
};

G_DEFINE_FINAL_TYPE (HsPreferences, hs_preferences, ADW_TYPE_PREFERENCES_WINDOW)

static void
update_config (HsPreferences *self)
{
  const HsLookLoad *load = hs_look_state_load (self->looks);
  const char *path = load->choice.recipe.config_path;
  const char *trouble = self->tried ? hs_look_state_trouble (self->looks) : NULL;
  const gboolean inherited = path == hs_look_choice_usual_config (NULL);
  g_autofree char *name = path != NULL ? hs_text_from_path (path) : NULL;
  g_autofree char *subtitle =
      path == NULL           ? g_markup_escape_text (_ ("None, and $OCIO is not set"), -1)
      : load->config == NULL ? g_markup_printf_escaped (_ ("%s, which cannot be used"), name)
      : inherited            ? g_markup_printf_escaped (_ ("%s, from $OCIO"), name)
                             : g_markup_escape_text (name, -1);

  adw_action_row_set_subtitle (self->config_row, subtitle);
  gtk_widget_set_visible (self->clear_button, !inherited);
  hs_label_show_text (self->trouble_label, trouble);
}

static void
choose_config (HsPreferences *self, const char *path)
{
  self->tried = TRUE;
  hs_look_state_choose_config (self->looks, path);
}

static void
on_config_chosen (HsPreferences *self, int response, GtkFileChooser *chooser)
{
  g_autofree char *path = hs_look_chooser_path (chooser, response);

  if (path != NULL)
    choose_config (self, path);
}

static void
on_choose (HsPreferences *self)
{
  g_clear_object (&self->chooser);
  self->chooser = hs_look_chooser_new (GTK_WINDOW (self), _ ("Choose an OpenColorIO Config"),
                                       GTK_FILE_CHOOSER_ACTION_OPEN, HS_LOOK_FILE_CONFIG,
                                       hs_look_state_load (self->looks)->choice.recipe.config_path,
                                       G_CALLBACK (on_config_chosen));
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

static void
on_clear (HsPreferences *self)
{
  choose_config (self, NULL);
}

static void
on_memory_changed (HsPreferences *self)
{
  if (self->session != NULL)
    g_object_set (self->session, "cache-megabytes",
                  gtk_switch_get_active (self->automatic_switch)
                      ? 0
                      : (guint) gtk_spin_button_get_value_as_int (self->megabytes_button),
                  NULL);
}

GtkWindow *
hs_preferences_new (GtkWindow *parent, HsSession *session, HsLookState *looks)
{
  HsPreferences *self = g_object_new (HS_TYPE_PREFERENCES, "transient-for", parent, NULL);
  const size_t automatic = hs_cache_default_limit () / MEGABYTE;
  guint megabytes = 0;

  g_object_get (session, "cache-megabytes", &megabytes, NULL);
  gtk_switch_set_active (self->automatic_switch, megabytes == 0);
  gtk_spin_button_set_value (self->megabytes_button,
                             (double) (megabytes > 0 ? megabytes : automatic));
  self->session = g_object_ref (session);
  self->looks = g_object_ref (looks);
  g_signal_connect_object (looks, "changed", G_CALLBACK (update_config), self, G_CONNECT_SWAPPED);
  update_config (self);
  return GTK_WINDOW (self);
}

/* A number that is still being typed counts. */
static gboolean
close_request (GtkWindow *window)
{
  gtk_spin_button_update (HS_PREFERENCES (window)->megabytes_button);
  return GTK_WINDOW_CLASS (hs_preferences_parent_class)->close_request (window);
}

static void
dispose (GObject *object)
{
  HsPreferences *self = HS_PREFERENCES (object);

  g_clear_object (&self->chooser);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_preferences_parent_class)->dispose (object);
  g_clear_object (&self->looks);
}

static void
hs_preferences_class_init (HsPreferencesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  GTK_WINDOW_CLASS (klass)->close_request = close_request;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/preferences.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsPreferences, config_row),
                    HS_CHILD (HsPreferences, clear_button), HS_CHILD (HsPreferences, trouble_label),
                    HS_CHILD (HsPreferences, automatic_switch),
                    HS_CHILD (HsPreferences, megabytes_button));
  gtk_widget_class_bind_template_callback (widget_class, on_choose);
  gtk_widget_class_bind_template_callback (widget_class, on_clear);
  gtk_widget_class_bind_template_callback (widget_class, on_memory_changed);
}

static void
hs_preferences_init (HsPreferences *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
