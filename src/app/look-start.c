#include "app/look-start.h"

/* A look that is changed in the window is stored, and the next run may start in another folder. */
static const char *
make_absolute (const char *path)
{
  g_autofree char *here = g_get_current_dir ();

  if (path == NULL || g_path_is_absolute (path))
    return path;

  g_autofree char *whole = g_build_filename (here, path, NULL);
  return g_intern_string (whole);
}

static gboolean
read_view (HsViewOptions *options, const HsLookFlags *flags, const char *view_name,
           const char *display_name, HsLookRecipe *recipe, GError **error)
{
  HsView view = options->view;
  HsDisplay display = options->display;

  if (!hs_look_flags_read_view (flags, view_name, display_name, &view, &display, recipe, error))
    return FALSE;
  if (view != options->view)
    g_object_set (options, "view", view, NULL);
  if (display != options->display)
    g_object_set (options, "display", display, NULL);
  return TRUE;
}

gboolean
hs_look_start (HsViewOptions *options, GSettings *settings, const HsLookFlags *flags,
               const char *view, const char *display, GError **error)
{
  const HsLookChoice stored = hs_look_choice_restore (settings);
  HsLookChoice given = hs_look_choice_none ();
  HsLookParts parts = 0;

  /* A flag holds for one run. */
  if (display != NULL)
    g_settings_unbind (options, "display");
  given.recipe.config_path = stored.recipe.config_path;
  if (!hs_look_flags_read (flags, &given.recipe, error)
      || !read_view (options, flags, view, display, &given.recipe, error))
    return FALSE;
  given.recipe.lut_path = make_absolute (flags->lut);
  given.cdl_path = make_absolute (flags->cdl);
  given.cdl_id = flags->cdl_id;

  /* Yesterday's LUT must not lie under today's CDL. */
  if (hs_look_choice_is_graded (&given))
    {
      parts |= HS_LOOK_PARTS_SWITCHED;
      g_settings_unbind (options, "use-look");
      g_object_set (options, "use-look", TRUE, NULL);
    }
  /* An ACES 2.0 output goes with any of our displays, but a config's view only with its own. */
  if (view != NULL || given.recipe.config_view != NULL
      || (display != NULL && stored.recipe.config_view != NULL))
    parts |= HS_LOOK_PART_OUTPUT;
  if (flags->config != NULL || flags->look != NULL || given.recipe.config_view != NULL)
    parts |= HS_LOOK_PART_CONFIG;
  if (parts != 0 && !hs_look_state_begin_with (options->looks, parts, &given, error))
    return FALSE;
  hs_look_state_keep (options->looks, settings);
  if (parts != HS_LOOK_PART_ALL)
    hs_look_state_restore (options->looks, HS_LOOK_PART_ALL & ~parts, &stored);
  return TRUE;
}
