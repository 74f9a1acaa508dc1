#include "exr/layout.h"
#include "jobs/convert-private.h"

#define MAX_LISTED_CHARACTERS 300
#define DIGEST_BLOCK ((size_t) 1 << 20)

/* The titles of all but @except. */
static char *
list_layers (const GPtrArray *layers, const HsLayer *except)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < layers->len; i++)
    if (layers->pdata[i] != except)
      g_string_append_printf (text, "%s“%s”", text->len > 0 ? ", " : "",
                              ((const HsLayer *) layers->pdata[i])->title);
  return hs_text_shorten (g_string_free (text, FALSE), MAX_LISTED_CHARACTERS);
}

/* "diffuse.RGB (stereo) · beauty" answers to diffuse, to diffuse.RGB and to its part's name. */
static gboolean
answers_to (const HsDocument *document, const HsLayer *layer, const char *name)
{
  g_autofree char *part = hs_attributes_dup_string (
      hs_document_part (document, layer->views[HS_EYE_RIGHT].part)->attributes, "name");
  const char *rest = g_str_has_prefix (layer->title, name) ? layer->title + strlen (name) : "";

  return g_strcmp0 (part, name) == 0 || rest[0] == '.' || g_str_has_prefix (rest, " (")
         || g_str_has_prefix (rest, " ·");
}

const HsLayer *
hs_source_find_layer (const HsDocument *document, const char *name, GError **error)
{
  const GPtrArray *layers = hs_document_layers (document);
  g_autoptr (GPtrArray) found = g_ptr_array_new ();

  for (guint i = 0; i < layers->len; i++)
    {
      HsLayer *layer = layers->pdata[i];
      if (name == NULL || strcmp (layer->title, name) == 0)
        return layer;
      if (answers_to (document, layer, name))
        g_ptr_array_add (found, layer);
    }
  if (found->len == 1)
    return found->pdata[0];

  g_autofree char *titles = list_layers (found->len > 0 ? found : layers, NULL);
  g_autofree char *wanted = hs_text_printable (name != NULL ? name : "");
  if (layers->len == 0)
    hs_error_set (error, HS_ERROR_UNSUPPORTED, _ ("the file has no channels"));
  else
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  found->len > 0 ? _ ("“%s” could be any of the layers %s")
                                 : _ ("there is no layer “%s”, only %s"),
                  wanted, titles);
  return NULL;
}

/* New digests would vouch for pixels that the old one shows to have changed (8.29). */
static gboolean
verify_digest (const HsDocument *document, gboolean *wrong, GError **error)
{
  const HsPart *part = hs_document_part (document, 0);
  const HsAttribute *stored =
      hs_attributes_find_typed (part->attributes, "imageDigestMD5", HS_TYPE_STRING);
  uint8_t digest[16];
  gsize size = sizeof digest;

  if (stored == NULL || stored->size != size || hs_document_format (document) != HS_FORMAT_ACES)
    return TRUE;

  g_autoptr (HsSource) source = hs_source_open (hs_document_path (document), error);
  g_autoptr (HsExrFile) file = source != NULL ? hs_exr_read (source, error) : NULL;
  if (file == NULL)
    return FALSE;
  if (!hs_exr_has_plain_lines (file))
    return hs_fail_changed_on_disk (error);

  g_autoptr (GChecksum) md5 = g_checksum_new (G_CHECKSUM_MD5);
  g_autofree uint8_t *block = g_malloc (DIGEST_BLOCK);
  const uint64_t length =
      hs_exr_plain_line_size (hs_exr_part (file, 0)) * (uint64_t) hs_box_height (part->data_window);
  for (uint64_t done = 0; done < length; done += DIGEST_BLOCK)
    {
      const size_t count = MIN (DIGEST_BLOCK, length - done);
      if (!hs_source_read (source, file->chunks_offset + done, block, count, error))
        return FALSE;
      g_checksum_update (md5, block, (gssize) count);
    }
  g_checksum_get_digest (md5, digest, &size);
  *wrong = memcmp (digest, stored->data, size) != 0;
  return TRUE;
}

static void
note_color (const HsSourceEye *eye, const HsAttributes *attributes, HsSpace space, GPtrArray *notes)
{
  const HsInputColor *color = &eye->color;

  if (color->encoding == HS_ENCODING_DATA)
    hs_notes_add (notes, _ ("“%s” is data, not colour: its numbers are written with no conversion"),
                  eye->layer->title);
  else if (eye->layer->kind == HS_LAYER_GREY)
    hs_notes_add (notes, _ ("the grey channel is written as equal R, G and B"));
  else if (color->assumed)
    hs_notes_add (notes, _ ("the file names no colour space, so Rec. 709 was assumed; if that is "
                            "wrong, choose the input space"));
  else if (space != HS_SPACE_FROM_FILE
           || strcmp (color->name, hs_input_color_new (attributes, HS_SPACE_ACES2065_1).name) != 0)
    hs_notes_add (notes, _ ("the colours were read as %s (%s)"), color->name, color->origin);
  if (color->warning != NULL)
    hs_notes_add (notes, "%s", color->warning);
}

static gboolean
choose (HsSourceEye *self, const HsDocument *document, HsEye eye, const HsSourceOptions *options,
        GPtrArray *notes, GError **error)
{
  const GPtrArray *layers = hs_document_layers (document);

  self->document = document;
  if (hs_document_format (document) == HS_FORMAT_ARRIRAW)
    {
      hs_raw_choose (self, options, notes);
      return TRUE;
    }
  self->layer = hs_source_find_layer (document, options->layer, error);
  if (self->layer == NULL)
    return FALSE;
  self->view = &self->layer->views[eye];
  self->left_of_file = self->layer->stereo && eye == HS_EYE_LEFT;

  const HsAttributes *attributes = hs_document_part (document, self->view->part)->attributes;
  g_autoptr (GArray) levels = hs_document_levels (document, self->view->part);
  g_autofree char *others = list_layers (layers, self->layer);
  self->color = hs_input_color_new (attributes, options->space);
  if (hs_layer_is_data (self->layer))
    self->color.encoding = HS_ENCODING_DATA;
  note_color (self, attributes, options->space, notes);
  if (layers->len > 1)
    hs_notes_add (notes, _ ("an ACES container holds one layer, so these are dropped: %s"), others);
  if (levels->len > 1)
    hs_notes_add (notes, _ ("the reduced levels are dropped"));
  return TRUE;
}

/* Decodes the channels of @self, and those of @also if that is not NULL. */
static gboolean
decode (HsSourceEye *self, const HsSourceEye *also, const HsSourceOptions *options,
        GCancellable *cancellable, GError **error)
{
  const char *channels[2 * HS_N_SLOTS + 1] = { NULL };
  size_t count = 0;

  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      if (self->view->channels[slot] != NULL)
        channels[count++] = self->view->channels[slot];
      if (also != NULL && also->view->channels[slot] != NULL)
        channels[count++] = also->view->channels[slot];
    }
  self->decoded =
      self->mapped != NULL
          ? hs_raw_develop (self->document, options->development, cancellable, error)
          : hs_document_decode (self->document, &(HsDecodeRequest){ self->view->part, channels },
                                cancellable, error);
  return self->decoded != NULL;
}

/* Errors name no file. */
static gboolean
check_whole (HsSourceEye *self, gboolean verify, const HsSourceOptions *options, GPtrArray *notes,
             GError **error)
{
  const char *damage = self->decoded->damage != NULL ? self->decoded->damage
                                                     : hs_document_evident_damage (self->document);

  if (damage != NULL)
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("%s; a damaged frame is not converted"), damage);
  if (verify && !verify_digest (self->document, &self->altered, error))
    return FALSE;
  if (self->altered && !options->accept_wrong_digest)
    return hs_fail (error, HS_ERROR_WRONG_DIGEST,
                    _ ("the pixels do not match imageDigestMD5, so they have been damaged or "
                       "altered; the frame is not converted"));
  if (self->altered)
    hs_notes_add (notes, _ ("the pixels did not match imageDigestMD5, and are marked as altered"));
  return TRUE;
}

static void
eye_clear (HsSourceEye *self)
{
  g_clear_pointer (&self->decoded, hs_frame_unref);
  g_clear_pointer (&self->mapped, hs_attributes_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsSourceEye, eye_clear)

static gboolean
blame (const HsSourceEye *eye, GError **error)
{
  hs_error_name_file (error, hs_document_path (eye->document));
  return FALSE;
}

gboolean
hs_aces_image_read (HsAcesImage *self, HsDocument *const documents[HS_N_EYES],
                    const HsSourceOptions *options, GPtrArray *notes, GCancellable *cancellable,
                    GError **error)
{
  const gboolean one_file = documents[HS_EYE_LEFT] == documents[HS_EYE_RIGHT];
  g_auto (HsSourceEye) right = { 0 };
  g_auto (HsSourceEye) left = { 0 };

  if (!choose (&right, documents[HS_EYE_RIGHT], HS_EYE_RIGHT, options, notes, error))
    return blame (&right, error);

  const gboolean stereo = !one_file || right.layer->stereo;
  if (stereo && !choose (&left, documents[HS_EYE_LEFT], HS_EYE_LEFT, options, notes, error))
    return blame (&left, error);
  if (!one_file && (left.layer->stereo || right.layer->stereo))
    hs_notes_add (notes,
                  _ ("a file of the pair has two eyes itself, and the other one is dropped"));

  const gboolean one_part = stereo && one_file && left.view->part == right.view->part;
  if (!decode (&right, one_part ? &left : NULL, options, cancellable, error)
      || (stereo && !one_part && !decode (&left, NULL, options, cancellable, error)))
    return FALSE;
  if (!check_whole (&right, TRUE, options, notes, error))
    return blame (&right, error);
  if (one_part)
    {
      left.decoded = hs_frame_ref (right.decoded);
      left.altered = right.altered;
    }
  if (stereo && !check_whole (&left, !one_file, options, notes, error))
    return blame (&left, error);

  self->frame = hs_convert_pixels (&right, stereo ? &left : NULL, notes, error);
  if (self->frame != NULL)
    self->attributes =
        hs_convert_header (&right, stereo ? &left : NULL, self->frame, options->rate, notes, error);
  return self->attributes != NULL || blame (&right, error);
}

void
hs_aces_image_clear (HsAcesImage *self)
{
  g_clear_pointer (&self->frame, hs_frame_unref);
  g_clear_pointer (&self->attributes, hs_attributes_free);
}
