#include "arriraw/arriraw.h"

#include "arriraw/decode.h"
#include "arriraw/properties.h"

#define MAX_PIXEL_ASPECT 16.0f

struct HsArriraw
{
  HsArriHeader header;
  HsArriLayout layout;
  HsArriRecipe recipe;
  HsPart part;
  GError *refusal; /* why the pixels cannot be decoded, or NULL */
  char *caveat;
};

/* Cameras write areas that start before the stored photosites, so the corner is signed. */
static HsBox
active_area (const HsArriHeader *header, HsBox stored)
{
  HsReader reader = hs_arri_header_at (header, HS_ARRI_ACTIVE_AREA);
  const int64_t left = hs_reader_i32 (&reader);
  const int64_t top = hs_reader_i32 (&reader);
  const int64_t right = left + hs_reader_i32 (&reader) - 1;
  const int64_t bottom = top + hs_reader_i32 (&reader) - 1;
  const HsBox area = { (int32_t) MAX (left, 0), (int32_t) MAX (top, 0),
                       (int32_t) CLAMP (right, -1, stored.x_max),
                       (int32_t) CLAMP (bottom, -1, stored.y_max) };

  return hs_box_is_empty (area) ? stored : area;
}

static void
describe_part (HsArriraw *self)
{
  static const float aces_chromaticities[] = { 0.7347f, 0.2653f, 0,        1,
                                               0.0001f, -0.077f, 0.32168f, 0.33767f };
  const HsBox stored = { 0, 0, self->layout.width - 1, self->layout.height - 1 };
  const HsBox active = active_area (&self->header, stored);
  const uint32_t flip = hs_arri_header_u32 (&self->header, HS_ARRI_FLIP);
  /* RDD 30 has no value for both; other readers take 3 or 12. */
  const gboolean both = flip == 3 || flip == 12;
  HsReader reader = hs_arri_header_at (&self->header, HS_ARRI_PIXEL_ASPECT);
  const float aspect = hs_reader_f32 (&reader);
  HsAttributes *attributes = hs_attributes_new ();

  hs_attributes_append (attributes,
                        hs_attribute_new_typed ("chromaticities", HS_TYPE_CHROMATICITIES,
                                                aces_chromaticities, sizeof aces_chromaticities));
  hs_attributes_append (
      attributes, hs_attribute_new_typed ("dataWindow", HS_TYPE_BOX2I, &stored, sizeof stored));
  hs_attributes_append (
      attributes, hs_attribute_new_typed ("displayWindow", HS_TYPE_BOX2I, &active, sizeof active));
  hs_attributes_append (
      attributes, hs_attribute_new_float (
                      "pixelAspectRatio",
                      aspect >= 1 / MAX_PIXEL_ASPECT && aspect <= MAX_PIXEL_ASPECT ? aspect : 1));
  self->part = (HsPart){
    .attributes = attributes,
    .data_window = stored,
    .channels = g_memdup2 (hs_arri_channels, sizeof hs_arri_channels),
    .n_channels = HS_ARRI_N_CHANNELS,
    .flip_x = both || flip == 1,
    .flip_y = both || flip == 2,
  };
}

HsArriraw *
hs_arriraw_read (const HsSource *source, GError **error)
{
  g_autoptr (HsArriraw) self = g_new0 (HsArriraw, 1);
  g_autoptr (GPtrArray) caveats = hs_notes_new ();

  if (!hs_arri_header_read (&self->header, source, error))
    return NULL;
  if (hs_arri_layout_init (&self->layout, &self->header, caveats, &self->refusal))
    self->recipe = hs_arri_recipe_from_header (&self->header, caveats);
  describe_part (self);

  if (caveats->len > 0)
    {
      g_ptr_array_add (caveats, NULL);
      self->caveat = g_strjoinv (" ", (char **) caveats->pdata);
    }
  return g_steal_pointer (&self);
}

void
hs_arriraw_free (HsArriraw *self)
{
  if (self == NULL)
    return;
  hs_part_clear (&self->part);
  g_clear_error (&self->refusal);
  g_free (self->caveat);
  g_free (self);
}

const HsPart *
hs_arriraw_part (const HsArriraw *self)
{
  return &self->part;
}

const HsArriHeader *
hs_arriraw_header (const HsArriraw *self)
{
  return &self->header;
}

GPtrArray *
hs_arriraw_properties (const HsArriraw *self)
{
  return hs_arri_properties_new (&self->header, NULL);
}

GPtrArray *
hs_arriraw_some_properties (const HsArriraw *self, const char *const *names)
{
  return hs_arri_properties_new (&self->header, names);
}

const char *
hs_arriraw_evident_damage (const HsArriraw *self, uint64_t file_size)
{
  if (self->refusal != NULL)
    return self->refusal->code == HS_ERROR_DAMAGED ? self->refusal->message : NULL;
  return hs_arri_layout_lines_in (&self->layout, file_size) < self->layout.height
             ? _ ("the file is cut short")
             : NULL;
}

gboolean
hs_arriraw_as_shot (const HsArriraw *self, HsDevelopment *settings)
{
  *settings = (HsDevelopment){ (uint32_t) self->recipe.exposure_index,
                               self->recipe.kelvin,
                               TRUE,
                               self->recipe.tint,
                               self->layout.packing == HS_ARRI_PACKING_RDD ? HS_PACKING_RDD_30
                                                                           : HS_PACKING_LSB_FIRST,
                               hs_arri_layout_mosaic (&self->layout) };
  return self->refusal == NULL;
}

const char *
hs_arriraw_caveat (const HsArriraw *self)
{
  return self->caveat;
}

HsFrame *
hs_arriraw_decode (const HsArriraw *self, const HsSource *source, const HsDecodeRequest *request,
                   GCancellable *cancellable, GError **error)
{
  if (self->refusal != NULL)
    {
      g_propagate_error (error, g_error_copy (self->refusal));
      return NULL;
    }

  const HsDevelopment development =
      request->development != NULL ? *request->development : (HsDevelopment){ 0 };
  const HsArriLayout layout = hs_arri_layout_adjust (&self->layout, &development);
  const HsArriRecipe recipe = hs_arri_recipe_adjust (&self->recipe, &development);
  HsFrame *frame = hs_arri_decode (&layout, &recipe, source, request, cancellable, error);

  if (frame != NULL)
    frame->development = development;
  return frame;
}
