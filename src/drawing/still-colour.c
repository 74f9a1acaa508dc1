#include "drawing/still-colour.h"

#include "analysis/stops.h"
#include "render/shading.h"

static gboolean
is_difference (const HsStillLayout *layout)
{
  return layout->mixing.mode == HS_STEREO_DIFFERENCE;
}

/* Neither a LUT nor a config's view tells which display it is for. */
static gboolean
is_for_display (const HsShading *shading)
{
  const HsLookRecipe *recipe = hs_look_recipe (shading->look);

  if (shading->view == HS_VIEW_LOG || shading->view == HS_VIEW_RAW)
    return FALSE;
  return shading->view != HS_VIEW_ACES_SDR
         || (!hs_look_recipe_has_display_lut (recipe) && recipe->config_view == NULL);
}

gboolean
hs_still_suits_display (const HsStillLayout *layout, const HsAppearance *appearance)
{
  for (size_t i = 0; i < layout->n_panes && !is_difference (layout); i++)
    {
      const HsShading shading = hs_shading_new (&layout->panes[i], appearance);
      if (!is_for_display (&shading))
        return FALSE;
    }
  return TRUE;
}

gboolean
hs_still_is_false_color (const HsStillLayout *layout, const HsAppearance *appearance)
{
  return hs_shading_new (&layout->panes[0], appearance).false_color
         || hs_shading_new (&layout->panes[layout->n_panes - 1], appearance).false_color;
}

static void
add_output (GPtrArray *parts, const HsShading *shading)
{
  const HsLookRecipe *recipe = hs_look_recipe (shading->look);
  const gboolean replaced = shading->view == HS_VIEW_ACES_SDR;
  const char *title = hs_view_title (shading->view);
  size_t count;
  const HsAcesOutput *outputs = hs_aces_outputs (&count);

  if (replaced && hs_look_recipe_has_display_lut (recipe))
    return;
  if (replaced && recipe->config_view != NULL)
    {
      hs_notes_add (parts, "%s", recipe->config_view);
      if (recipe->config_display != NULL)
        hs_notes_add (parts, "%s", recipe->config_display);
      return;
    }
  for (size_t i = 0; replaced && i < count; i++)
    if (g_strcmp0 (outputs[i].id, recipe->aces_output) == 0)
      title = outputs[i].title;
  hs_notes_add (parts, "%s", title);
  if (shading->view != HS_VIEW_LOG && shading->view != HS_VIEW_RAW)
    hs_notes_add (parts, "%s", hs_display_title (shading->display));
}

static void
add_look (GPtrArray *parts, const HsShading *shading)
{
  const HsLookRecipe *recipe = hs_look_recipe (shading->look);
  g_autofree char *lut = recipe->lut_path != NULL ? hs_text_from_basename (recipe->lut_path) : NULL;
  const gboolean follows_view = recipe->lut_space == HS_LUT_SPACE_DISPLAY;
  const gboolean replaces_view = hs_look_recipe_has_display_lut (recipe);

  if (recipe->gamut_compress)
    hs_notes_add (parts, _ ("gamut compression"));
  if (recipe->has_cdl)
    hs_notes_add (parts, _ ("CDL"));
  if (lut != NULL && replaces_view && shading->view == HS_VIEW_ACES_SDR)
    hs_notes_add (parts, _ ("display LUT %s"), lut);
  if (lut != NULL && !replaces_view && (!follows_view || shading->view != HS_VIEW_LOG))
    hs_notes_add (parts, _ ("LUT %s"), lut);
  if (recipe->config_look != NULL)
    hs_notes_add (parts, _ ("look %s"), recipe->config_look);
}

char *
hs_still_describe (const HsStillLayout *layout, const HsAppearance *appearance)
{
  static const char *const channels[] = {
    [HS_CHANNELS_RED] = N_ ("red alone"),
    [HS_CHANNELS_GREEN] = N_ ("green alone"),
    [HS_CHANNELS_BLUE] = N_ ("blue alone"),
    [HS_CHANNELS_ALPHA] = N_ ("alpha alone"),
    [HS_CHANNELS_LUMINANCE] = N_ ("luminance alone"),
  };
  const HsShading shading = hs_shading_new (&layout->panes[0], appearance);
  g_autoptr (GPtrArray) parts = hs_notes_new ();

  if (shading.false_color)
    hs_notes_add (parts, _ ("False colour, in stops from 18 %% grey"));
  else if (is_difference (layout))
    hs_notes_add (parts, _ ("Difference × %s"), hs_number_rounded (layout->mixing.gain, 2).text);
  else
    {
      add_output (parts, &shading);
      add_look (parts, &shading);
    }
  for (size_t i = 0; i < layout->n_panes; i++)
    if (layout->panes[i].color.altered)
      {
        hs_notes_add (parts, "%s %s", layout->panes[i].color.name, layout->panes[i].color.origin);
        break;
      }
  if (appearance->exposure != 0 && !shading.false_color
      && appearance->channels != HS_CHANNELS_ALPHA)
    hs_notes_add (parts, _ ("exposure %s"), hs_stops_text (appearance->exposure, 2).text);
  if (appearance->channels != HS_CHANNELS_COLOR)
    hs_notes_add (parts, "%s", _ (channels[appearance->channels]));
  if (appearance->channels != HS_CHANNELS_ALPHA && (shading.black != 0 || shading.white != 1))
    hs_notes_add (parts, _ ("normalised"));
  g_ptr_array_add (parts, NULL);

  g_autofree char *line = g_strjoinv (", ", (char **) parts->pdata);
  return hs_text_printable (line);
}
