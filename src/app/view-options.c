#include "app/view-options.h"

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
  { 0 },
};

typedef struct
{
  const char *name;
  size_t offset;
  const GEnumValue *choices; /* the first is the default; NULL for a switch */
  gboolean on;
} Option;

static const Option options[] = {
  { "view", offsetof (HsViewOptions, view), views },
  { "display", offsetof (HsViewOptions, display), displays },
  { "channels", offsetof (HsViewOptions, channels), channels },
  { "alpha", offsetof (HsViewOptions, alpha), alpha_modes },
  { "stereo", offsetof (HsViewOptions, stereo), stereo_modes },
  { "input-space", offsetof (HsViewOptions, input_space), spaces },
  { "normalize", offsetof (HsViewOptions, normalize) },
  { "crop", offsetof (HsViewOptions, crop) },
  { "outlines", offsetof (HsViewOptions, outlines), .on = TRUE },
  { "use-aspect", offsetof (HsViewOptions, use_aspect), .on = TRUE },
  { "use-rotation", offsetof (HsViewOptions, use_rotation), .on = TRUE },
};

/* Property ids start at 1, in the order of the table. */
enum
{
  PROP_EXPOSURE = G_N_ELEMENTS (options) + 1
};

static const Option *
find_choice (const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS (options); i++)
    if (strcmp (options[i].name, name) == 0 && options[i].choices != NULL)
      return &options[i];
  g_assert_not_reached ();
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_EXPOSURE)
    g_value_set_double (value, HS_VIEW_OPTIONS (object)->exposure);
  else if (options[id - 1].choices != NULL)
    g_value_set_enum (value, G_STRUCT_MEMBER (int, object, options[id - 1].offset));
  else
    g_value_set_boolean (value, G_STRUCT_MEMBER (gboolean, object, options[id - 1].offset));
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id == PROP_EXPOSURE)
    HS_VIEW_OPTIONS (object)->exposure = g_value_get_double (value);
  else
    G_STRUCT_MEMBER (int, object, options[id - 1].offset) =
        options[id - 1].choices != NULL ? g_value_get_enum (value) : g_value_get_boolean (value);
}

static void
hs_view_options_class_init (HsViewOptionsClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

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
                                   g_enum_register_static (type_name, option->choices), 0, flags)
              : g_param_spec_boolean (option->name, NULL, NULL, option->on, flags));
    }
  g_object_class_install_property (
      object_class, PROP_EXPOSURE,
      g_param_spec_double ("exposure", NULL, NULL, -HS_MAX_EXPOSURE, HS_MAX_EXPOSURE, 0, flags));
}

static void
hs_view_options_init (HsViewOptions *self)
{
}

HsViewOptions *
hs_view_options_new (void)
{
  return g_object_new (HS_TYPE_VIEW_OPTIONS, NULL);
}

HsAppearance
hs_view_options_appearance (const HsViewOptions *self)
{
  return (HsAppearance){ .view = self->view,
                         .display = self->display,
                         .exposure = self->exposure,
                         .channels = self->channels,
                         .alpha = self->alpha,
                         .normalize = self->normalize };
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
  const Option *option = find_choice (property);
  return _ (option->choices[G_STRUCT_MEMBER (int, self, option->offset)].value_name);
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
