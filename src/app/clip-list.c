#include "app/clip-list.h"

#include "app/clip-row.h"
#include "app/row-stack.h"

#define WIDTH 200
#define KEPT_PREVIEWS 400 /* of 43 kB at most */
#define NO_CLIP UINT32_MAX

struct _HsClipList
{
  GtkBox parent_instance;
  GtkLabel *heading;
  HsRowStack *stack;
  HsPreviews *previews;
  GtkPopover *menu;

  GPtrArray *clips;
  HsClip *current;
  uint32_t selected;
  GPtrArray *also_selected; /* of HsClip */
  GPtrArray *checks;        /* of HsClipCheck, or NULL */
  char *root;               /* the folder that holds them all, if they lie in several; else NULL */
  gboolean searching;
  gboolean held;
};

G_DEFINE_FINAL_TYPE (HsClipList, hs_clip_list, GTK_TYPE_BOX)

static uint32_t
count_clips (const HsClipList *self)
{
  return self->clips != NULL ? self->clips->len : 0;
}

static uint32_t
find_clip (const GPtrArray *clips, const HsClip *clip)
{
  guint position;

  if (clips == NULL || clip == NULL)
    return NO_CLIP;
  if (g_ptr_array_find ((GPtrArray *) clips, clip, &position))
    return position;
  for (position = 0; position < clips->len; position++)
    if (hs_clip_is_same (clips->pdata[position], clip))
      return position;
  return NO_CLIP;
}

static gboolean
ends_folder (char character)
{
  return character == '\0' || character == G_DIR_SEPARATOR;
}

static char *
find_root (const GPtrArray *clips)
{
  const char *first = clips != NULL && clips->len > 0 ? hs_clip_folder (clips->pdata[0]) : NULL;
  size_t length = first != NULL ? strlen (first) : 0;
  gboolean several = FALSE;

  for (guint i = 1; first != NULL && i < clips->len; i++)
    {
      const char *folder = hs_clip_folder (clips->pdata[i]);

      several = several || strcmp (folder, first) != 0;
      while (length > 0
             && (strncmp (folder, first, length) != 0 || !ends_folder (folder[length])
                 || !ends_folder (first[length])))
        length--;
    }
  return several ? g_strndup (first, length) : NULL;
}

/* A clip in the root itself shows the root's name. */
static char *
subfolder_of (const HsClipList *self, const HsClip *clip)
{
  if (self->root == NULL)
    return NULL;

  const char *rest = hs_clip_folder (clip) + strlen (self->root);
  if (rest[0] == '\0')
    return hs_text_from_basename (self->root);
  return hs_text_from_path (self->root[0] != '\0' ? rest + 1 : rest);
}

static gboolean
is_selected (const HsClipList *self, uint32_t position)
{
  return position == self->selected
         || find_clip (self->also_selected, self->clips->pdata[position]) != NO_CLIP;
}

GPtrArray *
hs_clip_list_get_selected (HsClipList *self)
{
  GPtrArray *clips = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);

  for (uint32_t position = 0; position < count_clips (self); position++)
    if (is_selected (self, position))
      g_ptr_array_add (clips, hs_clip_ref (self->clips->pdata[position]));
  return clips;
}

static const HsClipCheck *
find_check (const HsClipList *self, const HsClip *clip)
{
  for (guint i = 0; self->checks != NULL && i < self->checks->len; i++)
    if (hs_clip_check_covers (self->checks->pdata[i], clip))
      return self->checks->pdata[i];
  return NULL;
}

static void
bind_row (void *data, GtkWidget *row, uint32_t position)
{
  HsClipList *self = data;
  const HsClip *clip = self->clips->pdata[position];
  g_autofree char *path = hs_clip_path (clip, 0);
  g_autofree char *subfolder = subfolder_of (self, clip);

  hs_clip_row_show (HS_CLIP_ROW (row), clip, subfolder, hs_previews_find (self->previews, path));
  hs_clip_row_show_check (HS_CLIP_ROW (row), find_check (self, clip));
  hs_clip_row_set_selected (HS_CLIP_ROW (row), is_selected (self, position));
}

static void
want_previews (void *data)
{
  HsClipList *self = data;
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  uint32_t first = 0;
  uint32_t end = 0;

  if (!self->held && gtk_widget_get_mapped (GTK_WIDGET (self)))
    hs_row_stack_get_view (self->stack, &first, &end);
  for (uint32_t position = first; position < end; position++)
    g_ptr_array_add (paths, hs_clip_path (self->clips->pdata[position], 0));
  hs_previews_want (self->previews, paths);
}

static void
on_preview (void *data)
{
  HsClipList *self = data;
  hs_row_stack_update (self->stack, count_clips (self), 0);
}

static void
show_heading (HsClipList *self)
{
  const uint32_t count = count_clips (self);
  g_autofree char *text =
      g_strdup_printf (self->searching ? ngettext ("%u clip so far…", "%u clips so far…", count)
                                       : ngettext ("%u clip", "%u clips", count),
                       count);

  gtk_label_set_text (self->heading, count > 0         ? text
                                     : self->searching ? _ ("Looking for clips…")
                                                       : _ ("No clips"));
}

/* How far the rows in view have moved in @clips, by the first that is still there. */
static int64_t
find_shift (HsClipList *self, const GPtrArray *clips)
{
  uint32_t first;
  uint32_t end;

  hs_row_stack_get_view (self->stack, &first, &end);
  for (uint32_t position = first; position < end; position++)
    {
      const uint32_t now = find_clip (clips, self->clips->pdata[position]);
      if (now != NO_CLIP)
        return (int64_t) now - position;
    }
  return 0;
}

void
hs_clip_list_update (HsClipList *self, GPtrArray *clips, const HsClip *current, gboolean searching)
{
  if (clips == self->clips && current == self->current && searching == self->searching)
    return;

  g_autoptr (GPtrArray) old_clips = self->clips;
  g_autoptr (HsClip) old_current = self->current;
  const gboolean was_shown =
      self->selected != NO_CLIP && current != NULL && hs_clip_is_same (current, old_current);
  const int64_t shift = clips != old_clips ? find_shift (self, clips) : 0;

  if (clips != old_clips)
    {
      g_free (self->root);
      self->root = find_root (clips);
    }
  self->clips = clips != NULL ? g_ptr_array_ref (clips) : NULL;
  self->current = current != NULL ? hs_clip_ref (current) : NULL;
  self->selected = find_clip (clips, current);
  self->searching = searching;
  if (!was_shown)
    g_ptr_array_set_size (self->also_selected, 0);

  show_heading (self);
  hs_row_stack_update (self->stack, count_clips (self), shift);
  if (self->selected != NO_CLIP && !was_shown)
    hs_row_stack_reveal (self->stack, self->selected);
}

void
hs_clip_list_forget (HsClipList *self, const char *path)
{
  hs_previews_forget (self->previews, path);
}

void
hs_clip_list_show_checks (HsClipList *self, GPtrArray *results)
{
  g_ptr_array_ref (results);
  g_clear_pointer (&self->checks, g_ptr_array_unref);
  self->checks = results;
  on_preview (self);
}

void
hs_clip_list_hold (HsClipList *self, gboolean held)
{
  if (self->held == held)
    return;
  self->held = held;
  want_previews (self);
}

static void
choose (HsClipList *self, uint32_t position)
{
  if (position != self->selected)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.clip", "u", position);
  else
    hs_row_stack_reveal (self->stack, position);
}

/* @x and @y are the stack's. */
static void
show_menu (HsClipList *self, uint32_t position, double x, double y)
{
  static const char *const roles[][2] = { { "compare", N_ ("Compare With This Clip") },
                                          { "left", N_ ("Use as the Left Eye") },
                                          { "right", N_ ("Use as the Right Eye") } };
  g_autoptr (GMenu) menu = g_menu_new ();
  graphene_point_t point;

  if (!gtk_widget_compute_point (GTK_WIDGET (self->stack), GTK_WIDGET (self),
                                 &GRAPHENE_POINT_INIT ((float) x, (float) y), &point))
    return;
  for (size_t i = 0; i < G_N_ELEMENTS (roles); i++)
    {
      g_autofree char *action =
          g_strdup_printf ("win.pair((uint32 %u, '%s'))", position, roles[i][0]);
      g_menu_append (menu, _ (roles[i][1]), action);
    }
  g_menu_append (menu, _ ("Stop Comparing"), "win.unpair");
  if (self->menu == NULL)
    {
      self->menu =
          g_object_new (GTK_TYPE_POPOVER_MENU, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
      gtk_widget_set_parent (GTK_WIDGET (self->menu), GTK_WIDGET (self));

      g_signal_connect_object (self->menu, "closed", G_CALLBACK (gtk_widget_grab_focus),
                               self->stack, G_CONNECT_SWAPPED);
      /* A row's tooltip would cover the menu. */
      g_object_bind_property (self->menu, "visible", self->stack, "can-target",
                              G_BINDING_INVERT_BOOLEAN);
    }
  gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (self->menu), G_MENU_MODEL (menu));
  gtk_popover_set_pointing_to (self->menu, &(GdkRectangle){ (int) point.x, (int) point.y, 1, 1 });
  gtk_popover_popup (self->menu);
}

static void
on_menu_click (HsClipList *self, int presses, double x, double y)
{
  uint32_t position;

  if (hs_row_stack_row_at (self->stack, y, &position))
    show_menu (self, position, x, y);
}

/* Ctrl adds or takes away one clip; Shift takes all from the current one to it. */
static void
extend_selection (HsClipList *self, uint32_t position, GdkModifierType keys)
{
  const uint32_t place = find_clip (self->also_selected, self->clips->pdata[position]);
  const uint32_t from =
      keys & GDK_SHIFT_MASK && self->selected != NO_CLIP ? self->selected : position;

  if (!(keys & GDK_CONTROL_MASK))
    g_ptr_array_set_size (self->also_selected, 0);
  if (keys == GDK_CONTROL_MASK && place != NO_CLIP)
    g_ptr_array_remove_index (self->also_selected, place);
  else if (keys != 0)
    for (uint32_t i = MIN (from, position); i <= MAX (from, position); i++)
      g_ptr_array_add (self->also_selected, hs_clip_ref (self->clips->pdata[i]));
  hs_row_stack_update (self->stack, count_clips (self), 0);
}

static void
on_click (HsClipList *self, int presses, double x, double y, GtkEventController *click)
{
  const GdkModifierType keys =
      gtk_event_controller_get_current_event_state (click) & (GDK_CONTROL_MASK | GDK_SHIFT_MASK);
  uint32_t position;

  gtk_widget_grab_focus (GTK_WIDGET (self->stack));
  if (!hs_row_stack_row_at (self->stack, y, &position))
    return;
  extend_selection (self, position, keys);
  if (keys == 0)
    choose (self, position);
}

/* The clip that Shift has reached, or else the current one. */
static uint32_t
far_end (const HsClipList *self)
{
  const GPtrArray *others = self->also_selected;

  if (others->len == 0)
    return self->selected;

  const uint32_t first = find_clip (self->clips, others->pdata[0]);
  const uint32_t end =
      first != self->selected ? first : find_clip (self->clips, others->pdata[others->len - 1]);
  return end != NO_CLIP ? end : self->selected;
}

static gboolean
on_key (HsClipList *self, guint key, guint code, GdkModifierType state)
{
  const GdkModifierType modifiers = state & gtk_accelerator_get_default_mod_mask ();
  const gboolean shift = modifiers == GDK_SHIFT_MASK;
  const gboolean up = key == GDK_KEY_Up || key == GDK_KEY_KP_Up;
  const gboolean down = key == GDK_KEY_Down || key == GDK_KEY_KP_Down;
  const int64_t last = (int64_t) count_clips (self) - 1;
  const uint32_t from = shift || key == GDK_KEY_Menu ? far_end (self) : self->selected;

  if (last < 0 || (modifiers != 0 && !shift))
    return FALSE;
  if (from != NO_CLIP && key == (shift ? GDK_KEY_F10 : GDK_KEY_Menu))
    {
      show_menu (self, from, WIDTH / 2.0, hs_row_stack_middle_of (self->stack, from));
      return TRUE;
    }
  if (!up && !down)
    return FALSE;

  const int64_t wanted = from == NO_CLIP ? 0 : (int64_t) from + (up ? -1 : 1);
  const uint32_t next = (uint32_t) CLAMP (wanted, 0, last);
  extend_selection (self, next, modifiers);
  if (shift)
    hs_row_stack_reveal (self->stack, next);
  else
    choose (self, next);
  return TRUE;
}

/* A scrolled window would take Home, End and the page keys for itself. */
static void
disarm_keys (GtkWidget *scroller)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (scroller);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);
      if (GTK_IS_SHORTCUT_CONTROLLER (controller))
        gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
    }
}

static void
hs_clip_list_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hs_clip_list_parent_class)->map (widget);
  want_previews (widget);
}

static void
hs_clip_list_unmap (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hs_clip_list_parent_class)->unmap (widget);
  want_previews (widget);
}

static void
hs_clip_list_dispose (GObject *object)
{
  HsClipList *self = HS_CLIP_LIST (object);

  if (self->menu != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->menu)));
  G_OBJECT_CLASS (hs_clip_list_parent_class)->dispose (object);
}

static void
hs_clip_list_finalize (GObject *object)
{
  HsClipList *self = HS_CLIP_LIST (object);

  hs_previews_free (self->previews);
  g_clear_pointer (&self->clips, g_ptr_array_unref);
  g_clear_pointer (&self->current, hs_clip_unref);
  g_free (self->root);
  g_ptr_array_unref (self->also_selected);
  g_clear_pointer (&self->checks, g_ptr_array_unref);
  G_OBJECT_CLASS (hs_clip_list_parent_class)->finalize (object);
}

static void
hs_clip_list_class_init (HsClipListClass *list_class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (list_class);

  G_OBJECT_CLASS (list_class)->finalize = hs_clip_list_finalize;
  G_OBJECT_CLASS (list_class)->dispose = hs_clip_list_dispose;
  widget_class->map = hs_clip_list_map;
  widget_class->unmap = hs_clip_list_unmap;
  gtk_widget_class_set_css_name (widget_class, "cliplist");
}

static void
hs_clip_list_init (HsClipList *self)
{
  GtkWidget *scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, "vexpand", TRUE, "focusable", FALSE, NULL);
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  self->selected = NO_CLIP;
  self->also_selected = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);
  self->previews = hs_previews_new (KEPT_PREVIEWS, on_preview, self);
  self->heading =
      g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  self->stack =
      hs_row_stack_new (&(HsRowSource){ HS_TYPE_CLIP_ROW, bind_row, want_previews, self });

  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "width-request", WIDTH, "hexpand",
                FALSE, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->heading));
  gtk_box_append (GTK_BOX (self), scroller);
  gtk_scrolled_window_set_child (GTK_SCROLLED_WINDOW (scroller), GTK_WIDGET (self->stack));
  disarm_keys (scroller);

  gtk_widget_set_focusable (GTK_WIDGET (self->stack), TRUE);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->stack), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Clips"), -1);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (on_click), self);
  gtk_widget_add_controller (GTK_WIDGET (self->stack), keys);
  gtk_widget_add_controller (GTK_WIDGET (self->stack), GTK_EVENT_CONTROLLER (click));

  GtkEventController *menu_click =
      g_object_new (GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL);
  g_signal_connect_swapped (menu_click, "pressed", G_CALLBACK (on_menu_click), self);
  gtk_widget_add_controller (GTK_WIDGET (self->stack), menu_click);
  show_heading (self);
}
