#include "app/look-page.h"

#include "app/look-sliders.h"
#include "app/look-words.h"
#include "app/widgets.h"

struct _HsLookPage
{
  GtkBox parent_instance;
  GtkLabel *cdl_label;
  GtkDropDown *id_chooser;
  HsLookSliders *sliders;
  GtkLabel *lut_label;
  GtkDropDown *space_chooser;
  GtkDropDown *role_chooser;
  GtkLabel *trouble_label;

  HsLookState *looks;
  GArray *listed; /* the corrections in the chooser */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HsLookPage, hs_look_page, GTK_TYPE_BOX)

static void
show_file (GtkLabel *label, const char *name, const char *path)
{
  g_autofree char *place = path != NULL ? hs_text_from_path (path) : NULL;

  if (strcmp (gtk_label_get_text (label), name) != 0)
    gtk_label_set_text (label, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (label), place);
}

static void
update_ids (HsLookPage *self, const HsLookLoad *load)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);

  if (load->corrections == self->listed)
    {
      if (self->listed != NULL && self->listed->len > 1)
        gtk_drop_down_set_selected (self->id_chooser, load->choice.cdl_index);
      return;
    }
  g_clear_pointer (&self->listed, g_array_unref);
  self->listed = load->corrections != NULL ? g_array_ref (load->corrections) : NULL;
  for (guint i = 0; self->listed != NULL && i < self->listed->len; i++)
    {
      const char *id = g_array_index (self->listed, HsCdlEntry, i).id;
      g_ptr_array_add (titles, id[0] != '\0' ? hs_text_printable (id)
                                             : g_strdup_printf (_ ("Correction %u"), i + 1));
    }
  hs_chooser_update (self->id_chooser, titles, load->choice.cdl_index);
}

static void
update (HsLookPage *self)
{
  const HsLookLoad *load = hs_look_state_load (self->looks);
  const HsLookRecipe *recipe = &load->choice.recipe;
  const char *trouble = hs_look_state_trouble (self->looks);
  g_autofree char *cdl = hs_look_words_cdl (load);
  g_autofree char *lut =
      recipe->lut_path != NULL ? hs_text_from_basename (recipe->lut_path) : g_strdup (_ ("None"));

  /* The controls stay where the user has put them until the outcome is known. */
  if (hs_look_state_is_busy (self->looks) && !self->updating)
    return;
  self->updating = TRUE;
  show_file (self->cdl_label, cdl, load->choice.cdl_path);
  show_file (self->lut_label, lut, recipe->lut_path);
  update_ids (self, load);
  hs_look_sliders_set_cdl (self->sliders, &recipe->cdl);
  gtk_drop_down_set_selected (self->space_chooser, recipe->lut_space);
  gtk_drop_down_set_selected (self->role_chooser, recipe->lut_role);
  gtk_widget_set_sensitive (GTK_WIDGET (self->role_chooser),
                            recipe->lut_space != HS_LUT_SPACE_DISPLAY);
  hs_label_show_text (self->trouble_label, trouble);
  self->updating = FALSE;
}

static void
on_graded (HsLookPage *self)
{
  HsLookChoice values = hs_look_state_load (self->looks)->choice;

  values.recipe.cdl = *hs_look_sliders_cdl (self->sliders);
  values.cdl_edited =
      self->listed == NULL || values.cdl_index >= self->listed->len
      || !hs_cdl_equal (&values.recipe.cdl,
                        &g_array_index (self->listed, HsCdlEntry, values.cdl_index).cdl);
  hs_look_state_change (self->looks, HS_LOOK_PART_CDL, &values);
}

static void
on_refused (HsLookPage *self, const char *sentence)
{
  g_signal_emit_by_name (self->looks, "note", sentence);
}

static void
on_chosen (HsLookPage *self, GParamSpec *property, GtkDropDown *chooser)
{
  const guint selected = gtk_drop_down_get_selected (chooser);

  if (self->updating || self->looks == NULL || selected == GTK_INVALID_LIST_POSITION)
    return;

  HsLookChoice values = hs_look_state_load (self->looks)->choice;
  if (chooser == self->space_chooser)
    {
      values.recipe.lut_space = selected;
      hs_look_state_change (self->looks, HS_LOOK_PART_LUT_SPACE, &values);
    }
  else if (chooser == self->role_chooser)
    {
      values.recipe.lut_role = selected;
      hs_look_state_change (self->looks, HS_LOOK_PART_LUT_ROLE, &values);
    }
  else if (self->listed != NULL && selected < self->listed->len)
    {
      const HsCdlEntry *entry = &g_array_index (self->listed, HsCdlEntry, selected);
      values.recipe.cdl = entry->cdl;
      values.cdl_id = entry->id;
      values.cdl_index = selected;
      values.cdl_edited = FALSE;
      hs_look_state_change (self->looks, HS_LOOK_PART_CDL, &values);
    }
}

GtkWidget *
hs_look_page_new (HsLookState *looks)
{
  HsLookPage *self = g_object_new (HS_TYPE_LOOK_PAGE, NULL);

  self->looks = g_object_ref (looks);
  g_signal_connect_object (looks, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  self->updating = TRUE;
  update (self);
  return GTK_WIDGET (self);
}

static void
finalize (GObject *object)
{
  HsLookPage *self = HS_LOOK_PAGE (object);

  g_clear_object (&self->looks);
  g_clear_pointer (&self->listed, g_array_unref);
  G_OBJECT_CLASS (hs_look_page_parent_class)->finalize (object);
}

static void
hs_look_page_class_init (HsLookPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  g_type_ensure (HS_TYPE_LOOK_SLIDERS);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/look-page.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsLookPage, cdl_label),
                    HS_CHILD (HsLookPage, id_chooser), HS_CHILD (HsLookPage, sliders),
                    HS_CHILD (HsLookPage, lut_label), HS_CHILD (HsLookPage, space_chooser),
                    HS_CHILD (HsLookPage, role_chooser), HS_CHILD (HsLookPage, trouble_label));
  gtk_widget_class_bind_template_callback (widget_class, on_graded);
  gtk_widget_class_bind_template_callback (widget_class, on_refused);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
}

static void
hs_look_page_init (HsLookPage *self)
{
  g_autoptr (GPtrArray) spaces = g_ptr_array_new ();
  g_autoptr (GPtrArray) roles = g_ptr_array_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  hs_chooser_set_up (self->id_chooser);
  hs_chooser_set_up (self->space_chooser);
  hs_chooser_set_up (self->role_chooser);
  for (HsLutSpace space = 0; space < HS_N_LUT_SPACES; space++)
    g_ptr_array_add (spaces, (char *) hs_lut_space_title (space));
  for (HsLutRole role = 0; role < HS_N_LUT_ROLES; role++)
    g_ptr_array_add (roles, (char *) hs_lut_role_title (role));
  hs_chooser_update (self->space_chooser, spaces, 0);
  hs_chooser_update (self->role_chooser, roles, 0);
}
