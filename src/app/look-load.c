#include "app/look-load.h"

#include "base/replace.h"
#include "base/text.h"

HsLookLoad
hs_look_load_copy (const HsLookLoad *self)
{
  return (HsLookLoad){ self->choice,
                       hs_look_ref (self->look),
                       hs_look_ref (self->output),
                       self->corrections != NULL ? g_array_ref (self->corrections) : NULL,
                       self->config_box != NULL ? g_ptr_array_ref (self->config_box) : NULL,
                       self->config };
}

void
hs_look_load_clear (HsLookLoad *self)
{
  g_clear_pointer (&self->look, hs_look_unref);
  g_clear_pointer (&self->output, hs_look_unref);
  g_clear_pointer (&self->corrections, g_array_unref);
  g_clear_pointer (&self->config_box, g_ptr_array_unref);
  self->config = NULL;
}

gboolean
hs_look_change_is_quick (const HsLookChange *change)
{
  return change->parts == HS_LOOK_PART_CDL;
}

int32_t
hs_look_load_find_display (const HsLookLoad *self, const char *display)
{
  for (int32_t i = 0; self->config != NULL && self->config->displays[i] != NULL; i++)
    if (display == NULL || strcmp (self->config->displays[i], display) == 0)
      return i;
  return -1;
}

static void
drop (HsLookLoad *self, HsLookParts parts)
{
  const HsLookChoice none = hs_look_choice_none ();

  hs_look_choice_take (&self->choice, parts, &none);
}

/* Turns the error into a note, if the change allows. */
static gboolean
forgive (const HsLookChange *change, const char *outcome, GPtrArray *notes, GError **error)
{
  if (!change->lenient)
    return FALSE;
  hs_notes_add (notes, "%s%s %s", (*error)->message,
                g_str_has_suffix ((*error)->message, ".") ? "" : ".", outcome);
  g_clear_error (error);
  return TRUE;
}

/* What cannot be read may be a day's corrections, or a frame behind a link. */
static gboolean
check_replaceable (const char *path, const HsSource *old, GError **error)
{
  if (old == NULL || old->stamp.size == 0)
    return TRUE;

  g_autoptr (GArray) entries = hs_cdl_read_all (path, NULL);
  if (entries != NULL && entries->len > 1)
    return hs_fail (error, HS_ERROR_EXISTS,
                    _ ("it holds other corrections, which would be lost; choose another name"));
  return (entries != NULL && g_array_index (entries, HsCdlEntry, 0).fault == NULL)
         || hs_fail (error, HS_ERROR_EXISTS,
                     _ ("it cannot be read as a CDL, and what it holds would be lost; choose "
                        "another name"));
}

static gboolean
write_cdl (const HsLookChoice *choice, gboolean replaces, GError **error)
{
  g_autofree char *text = hs_cdl_to_text (&choice->recipe.cdl, choice->cdl_id);
  g_autoptr (HsReplacement) file = hs_replacement_begin (
      choice->cdl_path, replaces ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE, error);

  return file != NULL && check_replaceable (choice->cdl_path, hs_replacement_old (file), error)
         && hs_replacement_write (file, text, strlen (text), error)
         && hs_replacement_commit (file, error);
}

/* The list offers the others only once a file is open, so a bad first one must not keep it shut. */
static uint32_t
first_usable (const GArray *entries, const char *path, GPtrArray *notes)
{
  g_autoptr (GError) fault = NULL;

  if (hs_cdl_entry_check (&g_array_index (entries, HsCdlEntry, 0), path, &fault))
    return 0;
  for (uint32_t i = 1; i < entries->len; i++)
    if (g_array_index (entries, HsCdlEntry, i).fault == NULL)
      {
        g_autofree char *id = hs_text_printable (g_array_index (entries, HsCdlEntry, i).id);

        hs_notes_add (notes, _ ("%s. The correction “%s” applies instead."), fault->message, id);
        return i;
      }
  return 0;
}

static gboolean
read_cdl (HsLookLoad *self, GPtrArray *notes, GError **error)
{
  HsLookChoice found = self->choice;
  g_autoptr (GArray) entries = hs_cdl_read_all (found.cdl_path, error);
  const HsCdlEntry *entry = NULL;

  if (entries == NULL)
    return FALSE;
  if (found.cdl_id == NULL && found.cdl_index == 0)
    found.cdl_index = first_usable (entries, found.cdl_path, notes);

  const uint32_t wanted = found.cdl_index;
  for (uint32_t i = 0; i < entries->len; i++)
    {
      const HsCdlEntry *each = &g_array_index (entries, HsCdlEntry, i);
      if ((self->choice.cdl_id == NULL || strcmp (each->id, self->choice.cdl_id) == 0)
          && (entry == NULL || i == wanted))
        {
          entry = each;
          found.cdl_index = i;
        }
    }
  if (entry == NULL)
    {
      g_autofree char *id = hs_text_printable (found.cdl_id);
      hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("it has no correction “%s”"), id);
      hs_error_name_file (error, found.cdl_path);
      return FALSE;
    }
  if (!hs_cdl_entry_check (entry, found.cdl_path, error))
    return FALSE;
  found.cdl_id = entry->id;
  if (!found.cdl_edited)
    found.recipe.cdl = entry->cdl;
  hs_look_choice_take (&self->choice, HS_LOOK_PART_CDL, &found);
  self->corrections = g_steal_pointer (&entries);
  return TRUE;
}

static void
free_config (void *menu)
{
  hs_config_menu_free (menu);
}

static gboolean
read_config (HsLookLoad *self, GError **error)
{
  const char *path = self->choice.recipe.config_path;
  HsConfigMenu *menu = path != NULL ? hs_config_menu_new (path, error) : NULL;

  g_clear_pointer (&self->config_box, g_ptr_array_unref);
  self->config = menu;
  if (menu != NULL)
    {
      self->config_box = g_ptr_array_new_with_free_func (free_config);
      g_ptr_array_add (self->config_box, menu);
    }
  return menu != NULL || path == NULL;
}

static void
note_absence (GPtrArray *notes, const char *name)
{
  g_autofree char *printable = hs_text_printable (name);

  hs_notes_add (notes, _ ("No config in use has “%s”, so it is left out."), printable);
}

/* Names that were chosen from another config. */
static void
drop_strangers (HsLookLoad *self, GPtrArray *notes)
{
  const HsLookRecipe *recipe = &self->choice.recipe;
  const int32_t display = hs_look_load_find_display (self, recipe->config_display);

  if (recipe->config_view != NULL
      && (self->config == NULL || display < 0
          || !g_strv_contains ((const char *const *) self->config->views[display],
                               recipe->config_view)))
    {
      note_absence (notes, recipe->config_view);
      drop (self, HS_LOOK_PART_OUTPUT);
    }
  if (recipe->config_look != NULL
      && (self->config == NULL
          || !g_strv_contains ((const char *const *) self->config->looks, recipe->config_look)))
    {
      note_absence (notes, recipe->config_look);
      drop (self, HS_LOOK_PART_CONFIG_LOOK);
    }
}

/* Also readies it for the usual view, so that a fault shows now and not while drawing. */
static gboolean
make (const HsLookChoice *choice, HsLookParts parts, HsLook **look, GError **error)
{
  HsLookChoice some = hs_look_choice_none ();
  float grey[3] = { 0.18f, 0.18f, 0.18f };

  hs_look_choice_take (&some, parts | HS_LOOK_PART_CONFIG, choice);
  g_clear_pointer (look, hs_look_unref);
  if (hs_look_recipe_is_empty (&some.recipe))
    return TRUE;
  *look = hs_look_new (&some.recipe, error);
  return *look != NULL && hs_look_apply (*look, HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, grey, 1, error);
}

static gboolean
make_looks (HsLookLoad *self, const HsLookChange *change, GPtrArray *notes, GError **error)
{
  static const HsLookParts fallible[] = {
    HS_LOOK_PART_LUT,
    HS_LOOK_PART_CONFIG_LOOK,
    HS_LOOK_PART_OUTPUT,
  };

  if (!make (&self->choice, HS_LOOK_PART_ALL, &self->look, error))
    {
      if (!change->lenient)
        return FALSE;
      g_clear_error (error);
      for (size_t i = 0; i < G_N_ELEMENTS (fallible); i++)
        if (!make (&self->choice, fallible[i] | HS_LOOK_PART_LUT_SPACE | HS_LOOK_PART_LUT_ROLE,
                   &self->look, error)
            && forgive (change, _ ("The picture is shown without it."), notes, error))
          drop (self, fallible[i]);
      if (!make (&self->choice, HS_LOOK_PART_ALL, &self->look, error))
        return FALSE;
    }
  return !(change->parts & (HS_LOOK_PART_OUTPUT | HS_LOOK_PART_CONFIG))
         || make (&self->choice, HS_LOOK_PART_OUTPUT, &self->output, error);
}

static gboolean
regrade (HsLookLoad *self, GError **error)
{
  const HsLookRecipe *recipe = &self->choice.recipe;
  g_autoptr (HsLook) base = g_steal_pointer (&self->look);

  if (hs_look_recipe_is_empty (recipe))
    return TRUE;
  self->look = hs_look_new_with_cdl (base, recipe->has_cdl ? &recipe->cdl : NULL, error);
  return self->look != NULL;
}

static gboolean
apply (HsLookLoad *self, const HsLookChange *change, GPtrArray *notes, GError **error)
{
  const char *cdl_path = self->choice.cdl_path;

  hs_look_choice_take (&self->choice, change->parts, &change->values);
  if (self->choice.cdl_path != cdl_path || (change->parts & HS_LOOK_PART_CDL_FILE))
    g_clear_pointer (&self->corrections, g_array_unref);
  if (change->saves && !write_cdl (&self->choice, change->replaces, error))
    {
      hs_error_name_file (error, self->choice.cdl_path);
      return FALSE;
    }
  /* The id is taken as it was written. */
  if (change->saves)
    self->choice.cdl_id = NULL;
  if ((change->parts & HS_LOOK_PART_CDL_FILE) && self->choice.cdl_path != NULL
      && !read_cdl (self, notes, error)
      && !forgive (change, _ ("The CDL keeps the numbers that it had."), notes, error))
    return FALSE;
  if (self->corrections != NULL && self->choice.cdl_index < self->corrections->len
      && !hs_cdl_entry_check (
          &g_array_index (self->corrections, HsCdlEntry, self->choice.cdl_index),
          self->choice.cdl_path, error))
    return FALSE;
  if (change->parts & HS_LOOK_PART_CONFIG)
    {
      if (!read_config (self, error)
          && !forgive (change, _ ("This config is not used."), notes, error))
        return FALSE;
      /* A name that comes with the config, and must be there, fails below. */
      if (change->lenient || change->parts == HS_LOOK_PART_CONFIG)
        drop_strangers (self, notes);
    }
  return change->parts & ~(HsLookParts) (HS_LOOK_PART_CDL | HS_LOOK_PART_CDL_FILE)
             ? make_looks (self, change, notes, error)
             : regrade (self, error);
}

gboolean
hs_look_load_change (HsLookLoad *self, const HsLookChange *change, GPtrArray *notes, GError **error)
{
  g_auto (HsLookLoad) next = hs_look_load_copy (self);
  GError *cause = NULL;

  if (!apply (&next, change, notes, &cause))
    {
      g_propagate_error (error, cause);
      return FALSE;
    }
  hs_look_load_clear (self);
  *self = hs_look_load_copy (&next);
  return TRUE;
}
