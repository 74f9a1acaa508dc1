#include "app/view-options.h"

#include <math.h>

G_DEFINE_FINAL_TYPE (HsViewOptions, hs_view_options, G_TYPE_OBJECT)

/* The name of an enumeration's value is its title, and the nick is its id. */
static GEnumValue views[HS_N_VIEWS + 1];
static GEnumValue displays[HS_N_DISPLAYS + 1];
static GEnumValue spaces[HS_N_SPACES + 1];

static const GEnumValue channels[] = {
  { HS_CHANNELS_COLOR, N_ ("Colour"), "color" },
  { HS_CHANNELS_RED, N_ ("Red"), "red" },
  { HS_CHANNELS_GREEN, N_ ("Green"), "green" },
  { HS_CHANNELS_BLUE, N_ ("Blue"), "blue" },
  { HS_CHANNELS_ALPHA, N_ ("Alpha"), "alpha" },
  { HS_CHANNELS_LUMINANCE, N_ ("Luminance"), "luminance" },
  { 0 },
};

static const GEnumValue alpha_modes[] = {
  { HS_ALPHA_IGNORE, N_ ("Ignore Alpha"), "ignore" },
  { HS_ALPHA_CHECKERBOARD, N_ ("Over a Checkerboard"), "checkerboard" },
  { HS_ALPHA_BLACK, N_ ("Over Black"), "black" },
  { 0 },
};

static const GEnumValue stereo_modes[] = {
  { HS_STEREO_LEFT, N_ ("Left Eye"), "left" },
  { HS_STEREO_RIGHT, N_ ("Right Eye"), "right" },
  { HS_STEREO_SIDE_BY_SIDE, N_ ("Side by Side"), "side-by-side" },
  { HS_STEREO_TOP_BOTTOM, N_ ("Top and Bottom"), "top-bottom" },
  { HS_STEREO_ANAGLYPH, N_ ("Anaglyph"), "anaglyph" },
  { HS_STEREO_ANAGLYPH_GREY, N_ ("Grey Anaglyph"), "anaglyph-grey" },
  { HS_STEREO_ANAGLYPH_DUBOIS, N_ ("Dubois Anaglyph"), "anaglyph-dubois" },
  { HS_STEREO_INTERLACED, N_ ("Interlaced"), "interlaced" },
  { HS_STEREO_CHECKERBOARD, N_ ("Checkerboard"), "checkerboard" },
  { HS_STEREO_WIPE, N_ ("Wipe"), "wipe" },
  { HS_STEREO_BLEND, N_ ("Blend"), "blend" },
  { HS_STEREO_DIFFERENCE, N_ ("Difference"), "difference" },
  { HS_STEREO_FLICKER, N_ ("Flicker"), "flicker" },
  { 0 },
};

static const GEnumValue compare_modes[] = {
  { HS_STEREO_WIPE, N_ ("Wipe"), "wipe" },
  { HS_STEREO_DIFFERENCE, N_ ("Difference"), "difference" },
  { HS_STEREO_BLEND, N_ ("Blend"), "blend" },
  { HS_STEREO_FLICKER, N_ ("Flicker"), "flicker" },
  { HS_STEREO_SIDE_BY_SIDE, N_ ("Side by Side"), "side-by-side" },
  { HS_STEREO_LEFT, N_ ("A Alone"), "a" },
  { HS_STEREO_RIGHT, N_ ("B Alone"), "b" },
  { 0 },
};

static const GEnumValue scopes[] = {
  { HS_SCOPE_WAVEFORM, N_ ("Waveform"), "waveform" },
  { HS_SCOPE_PARADE, N_ ("RGB Parade"), "parade" },
  { HS_SCOPE_HISTOGRAM, N_ ("Histogram"), "histogram" },
  { HS_SCOPE_VECTORSCOPE, N_ ("Vectorscope"), "vectorscope" },
  { HS_SCOPE_CHOICE_ALL, N_ ("All Four"), "all" },
  { 0 },
};

static const GEnumValue scope_scales[] = {
  { HS_SCOPE_STOPS, N_ ("Scene Stops"), "stops" },
  { HS_SCOPE_DISPLAY, N_ ("Display Values"), "display" },
  { 0 },
};

typedef struct
{
  const char *name;
  size_t offset;
  const GEnumValue *choices; /* the first is the default; NULL for a switch */
  gboolean on;
  gboolean rearranges; /* a change voids the correction */
} Option;

static const Option options[] = {
  { "view", offsetof (HsViewOptions, view), views },
  { "display", offsetof (HsViewOptions, display), displays },
  { "channels", offsetof (HsViewOptions, channels), channels },
  { "alpha", offsetof (HsViewOptions, alpha), alpha_modes },
  { "stereo", offsetof (HsViewOptions, stereo), stereo_modes },
  { "compare", offsetof (HsViewOptions, compare), compare_modes },
  { "input-space", offsetof (HsViewOptions, input_space), spaces },
  { "scope", offsetof (HsViewOptions, scope), scopes },
  { "scope-scale", offsetof (HsViewOptions, scope_scale), scope_scales },
  { "normalize", offsetof (HsViewOptions, normalize) },
  { "crop", offsetof (HsViewOptions, crop) },
  { "outlines", offsetof (HsViewOptions, outlines), .on = TRUE },
  { "frame-lines", offsetof (HsViewOptions, frame_lines) },
  { "use-aspect", offsetof (HsViewOptions, use_aspect), .on = TRUE },
  { "use-rotation", offsetof (HsViewOptions, use_rotation), .on = TRUE },
  { "show-matches", offsetof (HsViewOptions, show_matches) },
  { "false-color", offsetof (HsViewOptions, false_color) },
  { "clipping", offsetof (HsViewOptions, clipping) },
  { "faults", offsetof (HsViewOptions, faults) },
  { "peaking", offsetof (HsViewOptions, peaking) },
  { "loupe", offsetof (HsViewOptions, loupe) },
  { "guides", offsetof (HsViewOptions, guides) },
  { "guide-mask", offsetof (HsViewOptions, guide_mask) },
  { "safe-areas", offsetof (HsViewOptions, safe_areas) },
  { "center-mark", offsetof (HsViewOptions, center_mark) },
  { "thirds", offsetof (HsViewOptions, thirds) },
  { "use-look", offsetof (HsViewOptions, use_look), .on = TRUE },
  { "swap-eyes", offsetof (HsViewOptions, swap_eyes), .rearranges = TRUE },
  { "flip-left", offsetof (HsViewOptions, flip[HS_EYE_LEFT]), .rearranges = TRUE },
  { "flip-right", offsetof (HsViewOptions, flip[HS_EYE_RIGHT]), .rearranges = TRUE },
  { "flop-left", offsetof (HsViewOptions, flop[HS_EYE_LEFT]), .rearranges = TRUE },
  { "flop-right", offsetof (HsViewOptions, flop[HS_EYE_RIGHT]), .rearranges = TRUE },
};

static const struct
{
  const char *name;
  size_t offset;
  double least, most, usual;
} numbers[] = {
  { "exposure", offsetof (HsViewOptions, exposure), -HS_MAX_EXPOSURE, HS_MAX_EXPOSURE, 0 },
  { "convergence", offsetof (HsViewOptions, convergence), -HS_MAX_CONVERGENCE, HS_MAX_CONVERGENCE,
    0 },
  { "difference-gain", offsetof (HsViewOptions, difference_gain), 1, HS_MAX_DIFFERENCE_GAIN, 1 },
  { "wipe", offsetof (HsViewOptions, wipe), 0, 1, 0.5 },
  { "peaking-sensitivity", offsetof (HsViewOptions, peaking_sensitivity), 0, 1, 0.5 },
  { "guide-ratio", offsetof (HsViewOptions, guide_ratio), 0.1, 10, 2.39 },
  { "desqueeze", offsetof (HsViewOptions, desqueeze), 0, 10, 0 },
};

/* Property ids start at 1, in the order of the tables. */
enum
{
  PROP_FIRST_NUMBER = G_N_ELEMENTS (options) + 1,
  PROP_CORRECTED = PROP_FIRST_NUMBER + G_N_ELEMENTS (numbers),
  PROP_LOOK,
};

static const Option *
find_choice (const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS (options); i++)
    if (strcmp (options[i].name, name) == 0 && options[i].choices != NULL)
      return &options[i];
  g_assert_not_reached ();
}

static const GEnumValue *
current_choice (const HsViewOptions *self, const Option *option)
{
  const GEnumValue *choice = option->choices;

  while (choice->value != G_STRUCT_MEMBER (int, self, option->offset))
    choice++;
  return choice;
}

static void
update_look (HsViewOptions *self)
{
  const HsLookLoad *load = hs_look_state_load (self->looks);

  hs_look_unref (self->look);
  self->look = hs_look_ref (self->use_look ? load->look : load->output);
  g_object_notify (G_OBJECT (self), "look");
}

/* Whoever changes the look wants to see it. */
static void
on_look_chosen (HsViewOptions *self)
{
  if (!self->use_look)
    g_object_set (self, "use-look", TRUE, NULL);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_CORRECTED)
    g_value_set_boolean (value, HS_VIEW_OPTIONS (object)->corrected);
  else if (id == PROP_LOOK)
    g_value_set_pointer (value, HS_VIEW_OPTIONS (object)->look);
  else if (id >= PROP_FIRST_NUMBER)
    g_value_set_double (value,
                        G_STRUCT_MEMBER (double, object, numbers[id - PROP_FIRST_NUMBER].offset));
  else if (options[id - 1].choices != NULL)
    g_value_set_enum (value, G_STRUCT_MEMBER (int, object, options[id - 1].offset));
  else
    g_value_set_boolean (value, G_STRUCT_MEMBER (gboolean, object, options[id - 1].offset));
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id >= PROP_FIRST_NUMBER)
    {
      G_STRUCT_MEMBER (double, object, numbers[id - PROP_FIRST_NUMBER].offset) =
          g_value_get_double (value);
      return;
    }

  const Option *option = &options[id - 1];
  int *field = G_STRUCT_MEMBER_P (object, option->offset);
  const int before = *field;

  *field = option->choices != NULL ? g_value_get_enum (value) : g_value_get_boolean (value);
  if (option->rearranges && *field != before)
    hs_view_options_set_correction (HS_VIEW_OPTIONS (object), NULL);
  if (option->offset == offsetof (HsViewOptions, use_look) && *field != before)
    update_look (HS_VIEW_OPTIONS (object));
}

static void
finalize (GObject *object)
{
  HsViewOptions *self = HS_VIEW_OPTIONS (object);

  g_object_unref (self->looks);
  hs_look_unref (self->look);
  G_OBJECT_CLASS (hs_view_options_parent_class)->finalize (object);
}

static void
hs_view_options_class_init (HsViewOptionsClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->finalize = finalize;
  object_class->get_property = get_property;
  object_class->set_property = set_property;

  for (HsView i = 0; i < HS_N_VIEWS; i++)
    views[i] = (GEnumValue){ (int) i, hs_view_title (i), hs_view_id (i) };
  for (HsDisplay i = 0; i < HS_N_DISPLAYS; i++)
    displays[i] = (GEnumValue){ (int) i, hs_display_title (i), hs_display_id (i) };
  for (HsSpace i = 0; i < HS_N_SPACES; i++)
    spaces[i] = (GEnumValue){ (int) i, hs_space_title (i), hs_space_id (i) };

  for (guint i = 0; i < G_N_ELEMENTS (options); i++)
    {
      const Option *option = &options[i];
      g_autofree char *type_name = g_strconcat ("HsOption-", option->name, NULL);
      g_object_class_install_property (
          object_class, i + 1,
          option->choices != NULL
              ? g_param_spec_enum (option->name, NULL, NULL,
                                   g_enum_register_static (type_name, option->choices),
                                   option->choices[0].value, flags)
              : g_param_spec_boolean (option->name, NULL, NULL, option->on, flags));
    }
  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++)
    g_object_class_install_property (object_class, PROP_FIRST_NUMBER + i,
                                     g_param_spec_double (numbers[i].name, NULL, NULL,
                                                          numbers[i].least, numbers[i].most,
                                                          numbers[i].usual, flags));
  g_object_class_install_property (
      object_class, PROP_LOOK,
      g_param_spec_pointer ("look", NULL, NULL, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  g_object_class_install_property (
      object_class, PROP_CORRECTED,
      g_param_spec_boolean ("corrected", NULL, NULL, FALSE,
                            G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
hs_view_options_init (HsViewOptions *self)
{
  self->looks = hs_look_state_new ();
  g_signal_connect_object (self->looks, "changed", G_CALLBACK (update_look), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->looks, "chosen", G_CALLBACK (on_look_chosen), self,
                           G_CONNECT_SWAPPED);
}

HsViewOptions *
hs_view_options_new (void)
{
  return g_object_new (HS_TYPE_VIEW_OPTIONS, NULL);
}

void
hs_view_options_keep (HsViewOptions *self, GSettings *settings)
{
  g_autoptr (GSettingsSchema) schema = NULL;
  guint count;
  g_autofree GParamSpec **properties =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (self), &count);

  g_object_get (settings, "settings-schema", &schema, NULL);
  for (guint i = 0; i < count; i++)
    if (g_settings_schema_has_key (schema, properties[i]->name))
      g_settings_bind (settings, properties[i]->name, self, properties[i]->name,
                       G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES);
}

HsAppearance
hs_view_options_appearance (const HsViewOptions *self)
{
  return (HsAppearance){ .view = self->view,
                         .display = self->display,
                         .look = self->look,
                         .exposure = self->exposure,
                         .channels = self->channels,
                         .alpha = self->alpha,
                         .false_color = self->false_color,
                         .normalize = self->normalize };
}

HsArrangement
hs_view_options_arrangement (const HsViewOptions *self)
{
  return (HsArrangement){ self->swap_eyes,
                          { self->flip[HS_EYE_LEFT], self->flip[HS_EYE_RIGHT] },
                          { self->flop[HS_EYE_LEFT], self->flop[HS_EYE_RIGHT] },
                          self->convergence,
                          self->corrected,
                          self->correction };
}

HsStereoMode
hs_view_options_mode (const HsViewOptions *self, HsPairKind kind)
{
  return kind == HS_PAIR_EYES    ? self->stereo
         : kind == HS_PAIR_CLIPS ? self->compare
                                 : HS_STEREO_LEFT;
}

HsEye
hs_view_options_eye (const HsViewOptions *self)
{
  return self->stereo == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT;
}

const char *
hs_view_options_mode_property (HsPairKind kind)
{
  return kind == HS_PAIR_CLIPS ? "compare" : "stereo";
}

void
hs_view_options_next_mode (HsViewOptions *self, HsPairKind kind)
{
  const Option *option = find_choice (hs_view_options_mode_property (kind));
  const GEnumValue *next = current_choice (self, option) + 1;

  g_object_set (self, option->name, (next->value_nick != NULL ? next : option->choices)->value,
                NULL);
}

void
hs_view_options_toggle_wipe (HsViewOptions *self, HsPairKind kind)
{
  const HsStereoMode mode = hs_view_options_mode (self, kind);
  HsStereoMode *before = &self->before_wipe[kind == HS_PAIR_CLIPS];

  if (mode != HS_STEREO_WIPE)
    *before = mode;
  g_object_set (self, hs_view_options_mode_property (kind),
                mode != HS_STEREO_WIPE ? HS_STEREO_WIPE : *before, NULL);
}

static gboolean
is_ratio (double value)
{
  return isfinite (value) && value > 0;
}

void
hs_view_options_set_correction (HsViewOptions *self, const HsRigCorrection *correction)
{
  g_return_if_fail (correction == NULL
                    || (isfinite (correction->vertical_offset) && isfinite (correction->rotation)
                        && is_ratio (correction->scale) && is_ratio (correction->gain[0])
                        && is_ratio (correction->gain[1]) && is_ratio (correction->gain[2])));

  if (correction == NULL && !self->corrected)
    return;
  self->corrected = correction != NULL;
  self->correction = correction != NULL ? *correction : (HsRigCorrection){ 0 };
  g_object_notify (G_OBJECT (self), "corrected");
}

gboolean
hs_view_options_alter_pair (const HsViewOptions *self)
{
  return self->swap_eyes || self->flip[HS_EYE_LEFT] || self->flip[HS_EYE_RIGHT]
         || self->flop[HS_EYE_LEFT] || self->flop[HS_EYE_RIGHT] || self->convergence != 0
         || self->corrected;
}

void
hs_view_options_reset_pair (HsViewOptions *self)
{
  hs_view_options_set_correction (self, NULL);
  g_object_set (self, "swap-eyes", FALSE, "flip-left", FALSE, "flip-right", FALSE, "flop-left",
                FALSE, "flop-right", FALSE, "convergence", 0.0, "difference-gain", 1.0, "wipe", 0.5,
                NULL);
}

gboolean
hs_view_options_choose (HsViewOptions *self, const char *property, const char *id, GError **error)
{
  g_autoptr (GString) ids = g_string_new (NULL);

  for (const GEnumValue *choice = find_choice (property)->choices; choice->value_nick != NULL;
       choice++)
    {
      if (g_ascii_strcasecmp (choice->value_nick, id) == 0)
        {
          g_object_set (self, property, choice->value, NULL);
          return TRUE;
        }
      g_string_append_printf (ids, "%s%s", ids->len > 0 ? ", " : "", choice->value_nick);
    }
  return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not one of %s"), id, ids->str);
}

const char *
hs_view_options_title (const HsViewOptions *self, const char *property)
{
  return _ (current_choice (self, find_choice (property))->value_name);
}

GMenuModel *
hs_view_options_menu (const char *property)
{
  GMenu *menu = g_menu_new ();

  for (const GEnumValue *choice = find_choice (property)->choices; choice->value_nick != NULL;
       choice++)
    {
      g_autofree char *action = g_strdup_printf ("win.%s::%s", property, choice->value_nick);
      g_menu_append (menu, _ (choice->value_name), action);
    }
  return G_MENU_MODEL (menu);
}

void
hs_view_options_add_actions (HsViewOptions *self, GActionMap *map)
{
  for (size_t i = 0; i < G_N_ELEMENTS (options); i++)
    {
      g_autoptr (GPropertyAction) action =
          g_property_action_new (options[i].name, self, options[i].name);
      g_action_map_add_action (map, G_ACTION (action));
    }
}
