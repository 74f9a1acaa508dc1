#include "app/scopes-page.h"

#include "app/scopes-plot.h"
#include "app/widgets.h"

struct _HsScopesPage
{
  GtkBox parent_instance;
  GtkDropDown *scope_chooser;
  GtkDropDown *scale_chooser;
  GtkWidget *area;
  GtkInscription *note;

  HsSession *session;
  HsViewOptions *options;
  HsScopesMeter *meter; /* while it is mapped */
};

G_DEFINE_FINAL_TYPE (HsScopesPage, hs_scopes_page, GTK_TYPE_BOX)

/* Both names, if two sides' differ. */
static char *
name_spaces (const HsScopesPage *self, const HsPair *pair)
{
  HsInputColor colors[HS_N_EYES] = { 0 };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (pair->sides[eye].picture != NULL)
      colors[eye] = hs_side_placed (&pair->sides[eye], self->options->input_space).color;
  if (colors[0].name[0] == '\0' || colors[1].name[0] == '\0'
      || strcmp (colors[0].name, colors[1].name) == 0)
    return g_strdup (colors[colors[0].name[0] == '\0'].name);
  return g_strdup_printf (_ ("%s and %s"), colors[0].name, colors[1].name);
}

static char *
explain (const HsScopesPage *self, const HsScopesReading *reading)
{
  const HsPair pair = hs_session_pair (self->session, hs_view_options_eye (self->options));
  const HsMixKind mix = hs_mix_kind (hs_view_options_mode (self->options, pair.kind));
  g_autofree char *spaces = name_spaces (self, &pair);
  g_autofree char *what = NULL;

  if (reading->error != NULL)
    return hs_sentence_new (reading->error->message);
  if (spaces[0] == '\0')
    return g_strdup ("");
  if (reading->data)
    what = g_strdup (_ ("Data has no stops. These are display values, in per cent."));
  else if (reading->scale == HS_SCOPE_STOPS)
    what = g_strdup_printf (
        _ ("Stops from 18 %% grey in %s, before the viewer’s exposure and the look."), spaces);
  else
    what = g_strdup (_ ("Per cent of the display’s signal, after exposure, look and view."));
  return g_strconcat (what, mix > HS_MIX_SPLIT ? " " : NULL, _ ("The sides are not mixed."), NULL);
}

static void
on_reading (void *data)
{
  HsScopesPage *self = data;
  const HsScopesReading *reading = hs_scopes_meter_reading (self->meter);
  g_autofree char *note = explain (self, reading);

  gtk_widget_queue_draw (self->area);
  gtk_inscription_set_text (self->note, note);
  if (!hs_scopes_meter_is_settled (self->meter) || reading->error != NULL)
    return;

  g_autoptr (GString) spoken = g_string_new (NULL);
  for (size_t i = 0; i < reading->n_sides; i++)
    {
      g_autofree char *shares = hs_scopes_describe (&reading->sides[i], reading->scale);
      g_string_append_printf (spoken, "%s %s\n", reading->sides[i].title, shares);
    }
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  g_strstrip (spoken->str), -1);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
  const HsScopesPage *self = data;
  const HsScopesReading *reading =
      self->meter != NULL ? hs_scopes_meter_reading (self->meter) : NULL;
  g_autoptr (PangoLayout) text = gtk_widget_create_pango_layout (self->area, NULL);

  if (reading != NULL)
    hs_scopes_draw (cr, text, reading);
}

static void
on_resized (HsScopesPage *self, int width, int height)
{
  g_autoptr (PangoLayout) text = gtk_widget_create_pango_layout (self->area, "0");
  int line;

  pango_layout_get_pixel_size (text, NULL, &line);
  if (self->meter != NULL)
    hs_scopes_meter_set_size (self->meter, width, height, line);
}

static void
map (GtkWidget *widget)
{
  HsScopesPage *self = HS_SCOPES_PAGE (widget);

  GTK_WIDGET_CLASS (hs_scopes_page_parent_class)->map (widget);
  self->meter = hs_scopes_meter_new (self->session, self->options, on_reading, self);
  on_resized (self, gtk_widget_get_width (self->area), gtk_widget_get_height (self->area));
  gtk_widget_queue_draw (self->area);
}

static void
unmap (GtkWidget *widget)
{
  g_clear_pointer (&HS_SCOPES_PAGE (widget)->meter, hs_scopes_meter_free);
  GTK_WIDGET_CLASS (hs_scopes_page_parent_class)->unmap (widget);
}

/* The values of both options count from 0. */
static void
bind_chooser (GtkDropDown *chooser, HsViewOptions *options, const char *property)
{
  const GEnumClass *choices =
      G_PARAM_SPEC_ENUM (g_object_class_find_property (G_OBJECT_GET_CLASS (options), property))
          ->enum_class;
  g_autoptr (GPtrArray) titles = g_ptr_array_new ();

  for (guint i = 0; i < choices->n_values; i++)
    g_ptr_array_add (titles, _ (choices->values[i].value_name));
  hs_chooser_set_up (chooser);
  hs_chooser_update (chooser, titles, 0);
  g_object_bind_property (options, property, chooser, "selected",
                          G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
}

GtkWidget *
hs_scopes_page_new (HsSession *session, HsViewOptions *options)
{
  HsScopesPage *self = g_object_new (HS_TYPE_SCOPES_PAGE, NULL);

  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  bind_chooser (self->scope_chooser, options, "scope");
  bind_chooser (self->scale_chooser, options, "scope-scale");
  return GTK_WIDGET (self);
}

static void
dispose (GObject *object)
{
  HsScopesPage *self = HS_SCOPES_PAGE (object);

  g_clear_pointer (&self->meter, hs_scopes_meter_free);
  g_clear_object (&self->session);
  g_clear_object (&self->options);
  G_OBJECT_CLASS (hs_scopes_page_parent_class)->dispose (object);
}

static void
hs_scopes_page_class_init (HsScopesPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  widget_class->map = map;
  widget_class->unmap = unmap;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/scopes-page.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsScopesPage, scope_chooser),
                    HS_CHILD (HsScopesPage, scale_chooser), HS_CHILD (HsScopesPage, area),
                    HS_CHILD (HsScopesPage, note));
  gtk_widget_class_bind_template_callback (widget_class, on_resized);
}

static void
hs_scopes_page_init (HsScopesPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->area), draw, self, NULL);
}
