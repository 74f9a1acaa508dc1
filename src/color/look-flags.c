#include "color/look-flags.h"

#include "base/text.h"

/* Whether @typed is @id. It adds @id to @known. */
static gboolean
offer (GString *known, const char *id, const char *typed)
{
  g_string_append_printf (known, "%s%s", known->len > 0 ? ", " : "", id);
  return strcmp (id, typed) == 0;
}

static gboolean
refuse (const char *flag, const GString *known, const char *typed, GError **error)
{
  g_autofree char *list = hs_text_printable (known->str);
  g_autofree char *text = hs_text_printable (typed);

  return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes one of %s, not “%s”"), flag, list,
                  text);
}

static gboolean
read_space (const char *typed, HsLutSpace *space, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);
  g_autofree char *small = g_ascii_strdown (typed, -1);

  for (HsLutSpace i = 0; i < HS_N_LUT_SPACES; i++)
    if (offer (known, hs_lut_space_id (i), small))
      {
        *space = i;
        return TRUE;
      }
  return refuse ("--lut-space", known, typed, error);
}

static gboolean
read_role (const char *typed, HsLutRole *role, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);
  g_autofree char *small = g_ascii_strdown (typed, -1);

  for (HsLutRole i = 0; i < HS_N_LUT_ROLES; i++)
    if (offer (known, hs_lut_role_id (i), small))
      {
        *role = i;
        return TRUE;
      }
  return refuse ("--lut-role", known, typed, error);
}

static gboolean
is_set (const char *text)
{
  return text != NULL && text[0] != '\0';
}

gboolean
hs_look_flags_read (const HsLookFlags *self, HsLookRecipe *recipe, GError **error)
{
  /* An unset shell variable must not pass for a look. */
  if (g_strcmp0 (self->cdl, "") == 0 || g_strcmp0 (self->lut, "") == 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--cdl and --lut each take a file"));
  recipe->gamut_compress |= self->gamut_compress;
  recipe->has_cdl |= self->cdl != NULL;
  recipe->lut_path = self->lut != NULL ? self->lut : recipe->lut_path;
  recipe->config_look = self->look != NULL ? self->look : recipe->config_look;
  if (self->config != NULL || !is_set (recipe->config_path))
    recipe->config_path = self->config != NULL ? self->config : g_getenv ("OCIO");

  if (self->cdl_id != NULL && self->cdl == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--cdl-id needs --cdl"));
  if ((self->lut_space != NULL || self->lut_role != NULL) && !is_set (recipe->lut_path))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--lut-space and --lut-role need --lut"));
  if (self->look != NULL && !is_set (recipe->config_path))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--look needs --ocio-config or $OCIO"));
  return (self->lut_space == NULL || read_space (self->lut_space, &recipe->lut_space, error))
         && (self->lut_role == NULL || read_role (self->lut_role, &recipe->lut_role, error))
         && (self->cdl == NULL || hs_cdl_read (self->cdl, self->cdl_id, &recipe->cdl, error));
}

static gboolean
find_view (const char *typed, HsView *view, HsLookRecipe *recipe, GString *known)
{
  size_t count;
  const HsAcesOutput *outputs = hs_aces_outputs (&count);

  recipe->aces_output = recipe->config_view = recipe->config_display = NULL;
  for (*view = 0; *view < HS_N_VIEWS; (*view)++)
    if (offer (known, hs_view_id (*view), typed))
      return TRUE;
  *view = HS_VIEW_ACES_SDR;
  for (size_t i = 0; i < count && recipe->aces_output == NULL; i++)
    if (offer (known, outputs[i].id, typed))
      recipe->aces_output = outputs[i].id;
  return recipe->aces_output != NULL;
}

static gboolean
find_display (const char *typed, HsDisplay *display, GString *known)
{
  for (HsDisplay i = 0; i < HS_N_DISPLAYS; i++)
    if (offer (known, hs_display_id (i), typed))
      {
        *display = i;
        return TRUE;
      }
  return FALSE;
}

/* The place of @typed among @names, or -1. NULL stands for the first. */
static int32_t
find_name (char **names, const char *typed, GString *known)
{
  for (int32_t i = 0; names[i] != NULL; i++)
    if (typed == NULL || offer (known, names[i], typed))
      return i;
  return -1;
}

/* A refusal lists the config's names after those in @views and @displays. */
static gboolean
read_config_view (const char *view, const char *display, HsLookRecipe *recipe, GString *views,
                  GString *displays, GError **error)
{
  g_autoptr (HsConfigMenu) menu = hs_config_menu_new (recipe->config_path, error);
  if (menu == NULL)
    return FALSE;

  const int32_t place = find_name (menu->displays, display, displays);
  if (place < 0)
    return refuse ("--display", displays, display != NULL ? display : "", error);

  const int32_t found = find_name (menu->views[place], view, views);
  if (found < 0)
    return refuse ("--view", views, view != NULL ? view : "", error);
  recipe->aces_output = NULL;
  recipe->config_display = g_intern_string (menu->displays[place]);
  recipe->config_view = g_intern_string (menu->views[place][found]);
  return TRUE;
}

gboolean
hs_look_flags_read_view (const HsLookFlags *self, const char *view_name, const char *display_name,
                         HsView *view, HsDisplay *display, HsLookRecipe *recipe, GError **error)
{
  g_autoptr (GString) views = g_string_new (NULL);
  g_autoptr (GString) displays = g_string_new (NULL);
  g_autofree char *small_view = view_name != NULL ? g_ascii_strdown (view_name, -1) : NULL;
  g_autofree char *small_display = display_name != NULL ? g_ascii_strdown (display_name, -1) : NULL;
  HsDisplay found = *display;
  const gboolean own_view = view_name == NULL || find_view (small_view, view, recipe, views);
  const gboolean own_display =
      display_name == NULL || find_display (small_display, &found, displays);
  const gboolean own = own_view && own_display;
  const gboolean exact =
      g_strcmp0 (view_name, small_view) == 0 && g_strcmp0 (display_name, small_display) == 0;

  /* A config that is merely around must not change what --display sRGB means. */
  if (is_set (recipe->config_path) && (!own || (!exact && self->config != NULL)))
    {
      /* A config's view goes only with one of its displays, which may have one of our names. */
      if (own_view)
        g_string_truncate (views, 0);
      if (own_display)
        g_string_truncate (displays, 0);
      if (read_config_view (view_name, display_name, recipe, views, displays, own ? NULL : error))
        {
          *view = HS_VIEW_ACES_SDR;
          return TRUE;
        }
    }
  else if (!own)
    return own_view ? refuse ("--display", displays, display_name, error)
                    : refuse ("--view", views, view_name, error);
  *display = found;
  return own;
}
