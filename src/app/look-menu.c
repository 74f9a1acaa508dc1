#include "app/look-menu.h"

#include "app/look-words.h"
#include "base/text.h"

#define CONFIG_PREFIX "ocio:"
#define LABEL_CHARACTERS 64

typedef struct
{
  HsLookState *looks;
  GMenu *top;
  int32_t n_fixed; /* items at the top that are always there */
  GMenu *displays;
  GMenu *config_views;
  GMenu *config_looks;
  int32_t n_own_displays;
  GPtrArray *config_box; /* what the menus were made from */
  int32_t display;
} Menus;

static void
append_choice (GMenu *menu, const char *title, const char *action, const char *prefix,
               const char *name)
{
  g_autofree char *printable = hs_text_shorten (hs_text_printable (title), LABEL_CHARACTERS);
  g_autoptr (GString) label = g_string_new (printable);
  g_autofree char *target = g_strconcat (prefix, name, NULL);

  if (!g_utf8_validate (target, -1, NULL))
    return;
  /* One underscore would mark a mnemonic. */
  g_string_replace (label, "_", "__", 0);

  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, action, "s", target);
  g_menu_append_item (menu, item);
}

static void
append_names (GMenu *menu, char **names, const char *action, const char *prefix)
{
  for (; *names != NULL; names++)
    append_choice (menu, *names, action, prefix, *names);
}

static void
cut (GMenu *menu, int32_t length)
{
  while (g_menu_model_get_n_items (G_MENU_MODEL (menu)) > length)
    g_menu_remove (menu, length);
}

static void
follow_config (Menus *self, const HsLookLoad *load)
{
  g_clear_pointer (&self->config_box, g_ptr_array_unref);
  cut (self->top, self->n_fixed);
  cut (self->displays, self->n_own_displays);
  g_menu_remove_all (self->config_looks);
  if (load->config == NULL)
    return;

  g_autoptr (GMenu) displays = g_menu_new ();
  self->config_box = g_ptr_array_ref (load->config_box);
  append_names (displays, load->config->displays, "win.display", CONFIG_PREFIX);
  g_menu_append_section (self->displays, _ ("Of the Config"), G_MENU_MODEL (displays));
  g_menu_append_submenu (self->top, _ ("Config’s Views"), G_MENU_MODEL (self->config_views));
  if (load->config->looks[0] == NULL)
    return;
  append_choice (self->config_looks, _ ("None"), "win.ocio-look", "", "");
  append_names (self->config_looks, load->config->looks, "win.ocio-look", "");
  g_menu_append_submenu (self->top, _ ("Config’s Looks"), G_MENU_MODEL (self->config_looks));
}

static void
update_menus (Menus *self)
{
  const HsLookLoad *load = hs_look_state_load (self->looks);
  const int32_t display = hs_look_load_find_display (load, load->choice.recipe.config_display);

  if (load->config_box == self->config_box && display == self->display)
    return;
  self->display = display;
  g_menu_remove_all (self->config_views);
  if (display >= 0)
    append_names (self->config_views, load->config->views[display], "win.view", CONFIG_PREFIX);
  if (load->config_box != self->config_box)
    follow_config (self, load);
}

static void
free_menus (void *data, GObject *owner)
{
  Menus *self = data;

  g_signal_handlers_disconnect_by_data (self->looks, self);
  g_object_unref (self->looks);
  g_object_unref (self->top);
  g_object_unref (self->displays);
  g_object_unref (self->config_views);
  g_object_unref (self->config_looks);
  g_clear_pointer (&self->config_box, g_ptr_array_unref);
  g_free (self);
}

GMenuModel *
hs_look_menu_new (HsViewOptions *options, GObject *owner)
{
  Menus *self = g_new (Menus, 1);
  g_autoptr (GMenu) aces = g_menu_new ();
  size_t count = 0;

  *self = (Menus){ .looks = g_object_ref (options->looks),
                   .top = G_MENU (hs_view_options_menu ("view")),
                   .displays = G_MENU (hs_view_options_menu ("display")),
                   .config_views = g_menu_new (),
                   .config_looks = g_menu_new (),
                   .n_own_displays = HS_N_DISPLAYS };

  const HsAcesOutput *outputs = hs_aces_outputs (&count);
  for (size_t i = 0; i < count; i++)
    append_choice (aces, outputs[i].title, "win.view", "", outputs[i].id);
  if (count > 0)
    g_menu_append_submenu (self->top, _ ("ACES 2.0"), G_MENU_MODEL (aces));
  g_menu_append_submenu (self->top, _ ("Display"), G_MENU_MODEL (self->displays));
  self->n_fixed = g_menu_model_get_n_items (G_MENU_MODEL (self->top));
  update_menus (self);
  g_signal_connect_swapped (self->looks, "changed", G_CALLBACK (update_menus), self);
  g_object_weak_ref (owner, free_menus, self);
  return G_MENU_MODEL (g_object_ref (self->top));
}

static const HsLookRecipe *
recipe_of (const HsViewOptions *options)
{
  return &hs_look_state_load (options->looks)->choice.recipe;
}

static void
set_output (HsViewOptions *options, HsLookRecipe output)
{
  const HsLookRecipe *wanted = &hs_look_state_wanted (options->looks)->recipe;

  g_object_set (options, "view", HS_VIEW_ACES_SDR, NULL);
  if (hs_look_words_lut_is_view (options))
    g_signal_emit_by_name (options->looks, "note",
                           _ ("The display LUT takes the place of this while the look is on."));
  if (hs_look_state_is_busy (options->looks) || output.aces_output != NULL
      || output.config_view != NULL || wanted->aces_output != NULL || wanted->config_view != NULL)
    hs_look_state_change (options->looks, HS_LOOK_PART_OUTPUT, &(HsLookChoice){ output });
}

/* Where the display lacks the view, its default stands in. */
static void
set_config_output (HsViewOptions *options, const char *display, const char *view)
{
  const HsLookLoad *load = hs_look_state_load (options->looks);
  const int32_t place = hs_look_load_find_display (load, display);
  if (place < 0)
    return;

  const char *const *views = (const char *const *) load->config->views[place];
  set_output (options, (HsLookRecipe){ .config_display = load->config->displays[place],
                                       .config_view = view != NULL && g_strv_contains (views, view)
                                                          ? view
                                                          : views[0] });
}

static void
choose_view (HsViewOptions *options, GVariant *target)
{
  const char *id = g_variant_get_string (target, NULL);

  if (g_str_has_prefix (id, CONFIG_PREFIX))
    set_config_output (options, recipe_of (options)->config_display, id + strlen (CONFIG_PREFIX));
  else if (!hs_view_options_choose (options, "view", id, NULL))
    set_output (options, (HsLookRecipe){ .aces_output = id });
  else if (options->view == HS_VIEW_ACES_SDR)
    set_output (options, (HsLookRecipe){ 0 });
}

static void
choose_display (HsViewOptions *options, GVariant *target)
{
  const char *id = g_variant_get_string (target, NULL);

  if (g_str_has_prefix (id, CONFIG_PREFIX))
    set_config_output (options, id + strlen (CONFIG_PREFIX), recipe_of (options)->config_view);
  else if (hs_view_options_choose (options, "display", id, NULL)
           && options->view == HS_VIEW_ACES_SDR && recipe_of (options)->aces_output == NULL)
    set_output (options, (HsLookRecipe){ 0 });
}

static void
choose_look (HsViewOptions *options, GVariant *name)
{
  hs_look_state_change (options->looks, HS_LOOK_PART_CONFIG_LOOK,
                        &(HsLookChoice){ .recipe.config_look = g_variant_get_string (name, NULL) });
}

static void
set_state (GActionMap *map, const char *action, const char *prefix, const char *name)
{
  g_autofree char *state = g_strconcat (prefix, name, NULL);

  g_simple_action_set_state (G_SIMPLE_ACTION (g_action_map_lookup_action (map, action)),
                             g_variant_new_take_string (g_utf8_make_valid (state, -1)));
}

static void
update_states (GActionMap *map, GParamSpec *property, HsViewOptions *options)
{
  const HsLookRecipe *recipe = recipe_of (options);
  const gboolean replaceable = options->view == HS_VIEW_ACES_SDR;

  if (g_action_map_lookup_action (map, "ocio-look") == NULL)
    return;
  set_state (map, "ocio-look", "", recipe->config_look);
  if (replaceable && recipe->config_view != NULL)
    {
      set_state (map, "view", CONFIG_PREFIX, recipe->config_view);
      set_state (map, "display", CONFIG_PREFIX, recipe->config_display);
    }
  else if (replaceable && recipe->aces_output != NULL)
    {
      set_state (map, "view", "", recipe->aces_output);
      set_state (map, "display", "", hs_display_id (options->display));
    }
  else
    {
      set_state (map, "view", "", hs_view_id (options->view));
      set_state (map, "display", "", hs_display_id (options->display));
    }
}

void
hs_look_menu_add_actions (HsViewOptions *options, GActionMap *map)
{
  static const struct
  {
    const char *name;
    void (*choose) (HsViewOptions *options, GVariant *target);
  } choices[] = { { "view", choose_view },
                  { "display", choose_display },
                  { "ocio-look", choose_look } };

  for (size_t i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      g_autoptr (GSimpleAction) action = g_simple_action_new_stateful (
          choices[i].name, G_VARIANT_TYPE_STRING, g_variant_new_string (""));
      g_signal_connect_object (action, "change-state", G_CALLBACK (choices[i].choose), options,
                               G_CONNECT_SWAPPED);
      g_action_map_add_action (map, G_ACTION (action));
    }
  g_signal_connect_object (options, "notify", G_CALLBACK (update_states), map, G_CONNECT_SWAPPED);
  update_states (map, NULL, options);
}
