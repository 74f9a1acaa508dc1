#include "app/look-words.h"

#include "render/shading.h"

#define NAME_CHARACTERS 48

static void
add (GString *text, const char *title, const char *name)
{
  g_autofree char *printable = hs_text_shorten (hs_text_printable (name), NAME_CHARACTERS);

  g_string_append_printf (text, "%s%s%s%s", text->len > 0 ? " · " : "", title,
                          title[0] != '\0' && name[0] != '\0' ? " " : "", printable);
}

char *
hs_look_words_cdl (const HsLookLoad *load)
{
  const HsLookChoice *choice = &load->choice;
  if (choice->cdl_path == NULL)
    return g_strdup ("");

  g_autofree char *name = hs_text_from_basename (choice->cdl_path);
  g_autofree char *id = choice->cdl_id != NULL ? hs_text_printable (choice->cdl_id)
                                               : g_strdup_printf ("%u", choice->cdl_index + 1);
  const gboolean one_of_many = load->corrections != NULL && load->corrections->len > 1;
  g_autofree char *whole =
      g_strconcat (hs_text_shorten (name, NAME_CHARACTERS), one_of_many ? ", " : NULL,
                   hs_text_shorten (id, NAME_CHARACTERS), NULL);

  return choice->cdl_edited ? g_strdup_printf (_ ("%s (changed)"), whole)
                            : g_steal_pointer (&whole);
}

gboolean
hs_look_words_lut_is_view (const HsViewOptions *options)
{
  const HsLookRecipe *recipe = &hs_look_state_load (options->looks)->choice.recipe;

  return options->use_look && hs_look_recipe_has_display_lut (recipe);
}

/* Whether it added a config's view or an ACES 2.0 output. */
static gboolean
add_output (GString *text, const HsViewOptions *options)
{
  const HsLookRecipe *recipe = &hs_look_state_load (options->looks)->choice.recipe;
  const size_t before = text->len;
  size_t count = 0;

  if (options->view != HS_VIEW_ACES_SDR || hs_look_words_lut_is_view (options))
    return FALSE;
  if (recipe->config_view != NULL)
    {
      add (text, "", recipe->config_view);
      if (recipe->config_display != NULL)
        add (text, "", recipe->config_display);
    }
  else if (recipe->aces_output != NULL)
    for (const HsAcesOutput *output = hs_aces_outputs (&count); count-- > 0; output++)
      if (strcmp (output->id, recipe->aces_output) == 0)
        {
          add (text, output->title, "");
          add (text, hs_display_title (options->display), "");
        }
  return text->len > before;
}

char *
hs_look_words_view (const HsViewOptions *options)
{
  GString *text = g_string_new (NULL);

  if (options->view == HS_VIEW_ACES_SDR && hs_look_words_lut_is_view (options))
    add (text, _ ("Display LUT"), "");
  else if (!add_output (text, options))
    {
      add (text, hs_view_title (options->view), "");
      if (options->view == HS_VIEW_ACES_SDR || options->view == HS_VIEW_UN_TONE_MAPPED)
        add (text, hs_display_title (options->display), "");
    }
  return g_string_free (text, FALSE);
}

static void
add_steps (GString *text, const HsViewOptions *options)
{
  const HsLookLoad *load = hs_look_state_load (options->looks);
  const HsLookRecipe *recipe = &load->choice.recipe;

  if (recipe->gamut_compress)
    add (text, _ ("Gamut compression"), "");
  if (recipe->has_cdl || load->choice.cdl_path != NULL)
    {
      g_autofree char *source = hs_look_words_cdl (load);
      add (text, _ ("CDL"), "");
      g_string_append_printf (text, "%s%s", source[0] != '\0' ? " " : "", source);
    }
  if (recipe->lut_path != NULL)
    {
      g_autofree char *name = hs_text_from_basename (recipe->lut_path);
      const gboolean is_view = hs_look_words_lut_is_view (options);

      if (is_view ? options->view != HS_VIEW_ACES_SDR
                  : recipe->lut_space == HS_LUT_SPACE_DISPLAY && options->view == HS_VIEW_LOG)
        add (text, _ ("No display LUT in this view"), "");
      else
        add (text, is_view ? _ ("Display LUT") : _ ("LUT"), name);
    }
  if (recipe->config_look != NULL)
    add (text, _ ("Look"), recipe->config_look);
}

static gboolean
shows_look (const HsScene *scene, const HsViewOptions *options)
{
  HsAppearance appearance = hs_view_options_appearance (options);

  if (scene->mixing.mode == HS_STEREO_DIFFERENCE)
    return FALSE;
  appearance.mixing = scene->mixing;
  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    if (scene->panes[i].picture != NULL
        && hs_shading_new (&scene->panes[i], &appearance).look != NULL)
      return TRUE;
  return FALSE;
}

char *
hs_look_words_badge (const HsScene *scene, const HsViewOptions *options)
{
  const gboolean graded = hs_look_choice_is_graded (&hs_look_state_load (options->looks)->choice);
  GString *text = g_string_new (NULL);

  if (scene->n_panes == 0)
    return g_string_free (text, FALSE);
  if (graded && !options->use_look)
    add (text, _ ("Look off"), "");
  if (options->look != NULL && (options->view == HS_VIEW_RAW || !shows_look (scene, options)))
    {
      if (graded && options->use_look)
        add (text, _ ("The look does not apply here"), "");
    }
  else
    {
      if (options->use_look)
        add_steps (text, options);
      add_output (text, options);
    }
  if (hs_look_state_is_busy (options->looks))
    add (text, _ ("Reading the look…"), "");
  return g_string_free (text, FALSE);
}
