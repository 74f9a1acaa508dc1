#pragma once

#include <adwaita.h>
#include <stdint.h>

/* Small chores that several widgets share. */

typedef struct
{
  const char *name;
  gssize offset;
} HsTemplateChild;

#define HS_CHILD(type, member)                                                                     \
  {                                                                                                \
#member, G_STRUCT_OFFSET(type, member)                                                         \
  }
#define HS_BIND_CHILDREN(widget_class, ...)                                                        \
  hs_bind_children (widget_class, (const HsTemplateChild[]){ __VA_ARGS__, { NULL } })

void hs_bind_children (GtkWidgetClass *widget_class, const HsTemplateChild *children);

void hs_widget_set_class (void *widget, const char *css_class, gboolean set);

/* Hides @label while @text is NULL or empty. */
void hs_label_show_text (GtkLabel *label, const char *text);

/* Builds the popover when it is first opened, which keeps it out of the start-up time. */
void hs_menu_button_set_lazy_menu (GtkMenuButton *button, GMenuModel *menu);

/* Leaves a label alone that is already right, since setting it lays the window out anew. */
void hs_menu_button_update_label (GtkMenuButton *button, const char *label);

/* For a menu button or a drop-down, whose tooltip would else cover the rows of its popup. */
void hs_widget_keep_tooltip_off_popup (void *widget);

/* A menu that closes from a submenu keeps the focus, and swallows every key. A control that is
 * hidden leaves it to the divider of the panes, which takes the arrows. This gives it to @refuge,
 * or to nothing while that is hidden. */
void hs_widget_rescue_focus (GtkWindow *window, GtkWidget *refuge);

/* Makes a drop-down for titles of any length and number. */
void hs_chooser_set_up (GtkDropDown *chooser);

/* Shows @titles in it, or hides it if there is no choice to make. */
void hs_chooser_update (GtkDropDown *chooser, const GPtrArray *titles, uint32_t selected);

/* A message with a capital and a full stop. One that starts with an attribute's name keeps its
 * case. */
char *hs_sentence_new (const char *message);

/* The sentence for an error about attribute @name, to stand beside a field that already names it.
 */
char *hs_refusal_new (const GError *error, const char *name);

typedef struct
{
  const char *trigger;   /* as gtk_shortcut_trigger_parse_string() reads it */
  const char *action;    /* a detailed action name */
  gboolean while_typing; /* else a text field keeps the key */
} HsKey;

/* @keys must outlive @widget. */
void hs_widget_add_keys (GtkWidget *widget, const HsKey *keys, size_t count);
