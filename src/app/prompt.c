#include "app/prompt.h"

#include "app/widgets.h"

#define WIDTH_CHARACTERS 26

typedef struct
{
  GtkWidget *anchor;
  GtkPopover *popover;
  GtkLabel *refusal;
  HsPromptFunc take;
  void *data;
} Prompt;

static void
on_activate (GtkEditable *entry, const Prompt *prompt)
{
  const char *text = gtk_editable_get_text (entry);
  g_autoptr (GError) error = NULL;

  if (text[0] == '\0' || prompt->take (text, prompt->data, &error) || error == NULL)
    {
      gtk_popover_popdown (prompt->popover);
      return;
    }

  g_autofree char *sentence = hs_sentence_new (error->message);
  gtk_label_set_text (prompt->refusal, sentence);
  gtk_widget_set_visible (GTK_WIDGET (prompt->refusal), TRUE);
}

static gboolean
remove_popover (void *popover)
{
  gtk_widget_unparent (popover);
  return G_SOURCE_REMOVE;
}

static void
on_closed (GtkPopover *popover, const Prompt *prompt)
{
  gtk_widget_activate_action (prompt->anchor, "win.focus-picture", NULL);
  g_idle_add_full (G_PRIORITY_DEFAULT, remove_popover, g_object_ref (popover), g_object_unref);
}

/* A popover grows with its message only under a widget that has a layout manager, which a menu
 * button lacks. And in full screen the control itself is hidden. */
static GtkWidget *
find_anchor (GtkWidget *control)
{
  GtkWidget *anchor = control;

  while ((!gtk_widget_get_mapped (anchor) || gtk_widget_get_layout_manager (anchor) == NULL)
         && gtk_widget_get_parent (anchor) != NULL)
    anchor = gtk_widget_get_parent (anchor);
  return anchor;
}

/* The control, or else the foot of @anchor. */
static GdkRectangle
find_target (GtkWidget *control, GtkWidget *anchor)
{
  graphene_rect_t bounds;

  if (gtk_widget_get_mapped (control) && gtk_widget_compute_bounds (control, anchor, &bounds))
    return (GdkRectangle){ (int) bounds.origin.x, (int) bounds.origin.y, (int) bounds.size.width,
                           (int) bounds.size.height };
  return (GdkRectangle){ gtk_widget_get_width (anchor) / 2, gtk_widget_get_height (anchor) - 1, 1,
                         1 };
}

void
hs_prompt_open (GtkWidget *control, const char *title, const char *hint, HsPromptFunc take,
                void *data)
{
  GtkWidget *anchor = find_anchor (control);
  const GdkRectangle target = find_target (control, anchor);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  GtkWidget *heading = g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", hint, "width-chars",
                                   WIDTH_CHARACTERS, NULL);
  Prompt *prompt = g_new (Prompt, 1);

  *prompt = (Prompt){ anchor,
                      g_object_new (GTK_TYPE_POPOVER, "child", box, "position", GTK_POS_TOP, NULL),
                      g_object_new (GTK_TYPE_LABEL, "visible", FALSE, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "max-width-chars",
                                    WIDTH_CHARACTERS, NULL),
                      take, data };
  g_object_set_data_full (G_OBJECT (prompt->popover), "prompt", prompt, g_free);
  gtk_widget_add_css_class (GTK_WIDGET (prompt->refusal), "error");
  gtk_accessible_update_relation (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_RELATION_LABELLED_BY,
                                  heading, NULL, -1);
  gtk_box_append (box, heading);
  gtk_box_append (box, entry);
  gtk_box_append (box, GTK_WIDGET (prompt->refusal));
  g_signal_connect (entry, "activate", G_CALLBACK (on_activate), prompt);
  g_signal_connect (prompt->popover, "closed", G_CALLBACK (on_closed), prompt);
  g_signal_connect_object (anchor, "destroy", G_CALLBACK (gtk_widget_unparent), prompt->popover,
                           G_CONNECT_SWAPPED);
  gtk_widget_set_parent (GTK_WIDGET (prompt->popover), anchor);
  gtk_popover_set_pointing_to (prompt->popover, &target);
  gtk_popover_popup (prompt->popover);
}
