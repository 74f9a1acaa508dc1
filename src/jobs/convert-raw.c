#include "image/geometry.h"
#include "jobs/convert-private.h"
#include "jobs/raw-attributes.h"

static const char *const colours[] = { "R", "G", "B", NULL };

/* The other layers are views for judging the frame. */
static const HsLayer *
scene_linear_layer (const HsDocument *document)
{
  const GPtrArray *layers = hs_document_layers (document);
  guint i = 0;

  while (g_strcmp0 (((const HsLayer *) layers->pdata[i])->views[HS_EYE_RIGHT].channels[HS_SLOT_RED],
                    "R")
         != 0)
    i++;
  return layers->pdata[i];
}

void
hs_raw_choose (HsSourceEye *self, const HsSourceOptions *options, GPtrArray *notes)
{
  self->layer = scene_linear_layer (self->document);
  self->view = &self->layer->views[HS_EYE_RIGHT];
  self->mapped = hs_raw_attributes_new (self->document, &options->development, notes);
  self->color = hs_input_color_new (self->mapped, HS_SPACE_ACES2065_1);
  if (options->space != HS_SPACE_FROM_FILE || options->layer != NULL)
    hs_notes_add (
        notes,
        _ ("ARRIRAW is always developed to ACES2065-1, whatever layer or input space is chosen"));
  if (hs_document_caveat (self->document) != NULL)
    hs_notes_add (notes, "%s", hs_document_caveat (self->document));
}

/* The viewer mirrors about the middle of the display window, which so stays where it is. */
static HsBox
mirrored_window (const HsPart *part)
{
  const HsBox shown = hs_geometry_new (part, part->attributes, FALSE).display_window;
  const HsBox stored = part->data_window;
  const int32_t across = shown.x_min + shown.x_max, down = shown.y_min + shown.y_max;

  return (HsBox){ part->flip_x ? across - stored.x_max : stored.x_min,
                  part->flip_y ? down - stored.y_max : stored.y_min,
                  part->flip_x ? across - stored.x_min : stored.x_max,
                  part->flip_y ? down - stored.y_min : stored.y_max };
}

/* Its planes have no memory yet. */
static HsFrame *
empty_frame (const HsPart *part)
{
  HsFrame *frame = hs_frame_new (mirrored_window (part));

  for (size_t i = 0; colours[i] != NULL; i++)
    hs_frame_add_plane (frame, &(HsChannel){ colours[i], HS_SAMPLE_HALF, 1, 1 });
  return frame;
}

static void
mirror_plane (const HsPlane *from, const HsPlane *to, const HsPart *part)
{
  for (int32_t y = 0; y < to->height; y++)
    {
      const uint16_t *source = hs_plane_row (from, part->flip_y ? to->height - 1 - y : y);
      uint16_t *target = hs_plane_row (to, y);

      for (int32_t x = 0; x < to->width; x++)
        target[x] = source[part->flip_x ? to->width - 1 - x : x];
    }
}

HsFrame *
hs_raw_develop (const HsDocument *document, HsDevelopment development, GCancellable *cancellable,
                GError **error)
{
  const HsPart *part = hs_document_part (document, 0);

  development.look = FALSE;
  g_autoptr (HsFrame) stored = hs_document_decode (
      document, &(HsDecodeRequest){ .channels = colours, .development = &development }, cancellable,
      error);
  if (stored == NULL || stored->damage != NULL || !(part->flip_x || part->flip_y))
    return g_steal_pointer (&stored);

  g_autoptr (HsFrame) frame = empty_frame (part);
  frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, error);
  if (frame->buffer == NULL)
    {
      hs_error_name_file (error, hs_document_path (document));
      return NULL;
    }
  for (size_t i = 0; colours[i] != NULL; i++)
    mirror_plane (&stored->planes[hs_frame_find (stored, colours[i])], &frame->planes[i], part);
  return g_steal_pointer (&frame);
}

HsAttributes *
hs_raw_export_header (const HsDocument *document, const HsDevelopment *development)
{
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (HsFrame) frame = empty_frame (hs_document_part (document, 0));
  HsSourceEye eye = { document };

  hs_raw_choose (&eye, &(HsSourceOptions){ .development = *development }, notes);

  HsAttributes *header = hs_convert_header (&eye, NULL, frame, (HsRational){ 0 }, notes, NULL);
  hs_attributes_free (eye.mapped);
  if (header != NULL)
    hs_attributes_remove (header, "uuid");
  return header;
}
