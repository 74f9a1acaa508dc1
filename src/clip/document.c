#include "clip/document.h"

#include "arriraw/refusal.h"
#include "arriraw/views.h"
#include "clip/reel.h"
#include "exr/decode.h"
#include "exr/layout.h"
#include "meta/property.h"

#include <unistd.h>

#define SNIFF_SIZE 12
#define MXF_MAGIC "\x06\x0e\x2b\x34"

struct HsDocument
{
  char *path;
  HsStamp stamp; /* of the whole file */
  uint64_t size; /* of the frame */
  HsReelPlace place;
  gboolean write_protected;
  HsExrFile *exr; /* one of these two is set */
  HsArriraw *arriraw;
  GPtrArray *parts; /* of HsPart, which they own */
  GPtrArray *layers;
};

/* Formats that lie beside frames on a card, so that a refusal can say what the file is. */
static const struct
{
  size_t offset;
  const char *magic;
  size_t size;
  const char *name;
} foreign_formats[] = {
  { 0, MXF_MAGIC, 4, "MXF" },
  { 0, "SDPX", 4, "DPX" },
  { 0, "XPDS", 4, "DPX" },
  { 0, "II*\0", 4, "TIFF/DNG" },
  { 0, "MM\0*", 4, "TIFF/DNG" },
  { 0, "\x89PNG", 4, "PNG" },
  { 0, "\xff\xd8\xff", 3, "JPEG" },
  { 4, "ftyp", 4, "QuickTime/MP4" },
  { 4, "RED2", 4, "R3D" },
  { 8, "WAVE", 4, "WAV" },
  { 0, "\0\x05\x16\x07", 4, "AppleDouble (macOS)" },
};

static gboolean
fail_unknown_format (const HsSource *source, const uint8_t *start, size_t size, GError **error)
{
  g_autofree char *of_arri =
      size >= 4 && memcmp (start, MXF_MAGIC, 4) == 0 ? hs_arri_describe_mxf (source) : NULL;

  if (of_arri != NULL)
    return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT, "%s", of_arri);
  if (size == 0)
    return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT, _ ("the file is empty"));
  for (size_t i = 0; i < G_N_ELEMENTS (foreign_formats); i++)
    {
      HsReader reader = hs_reader_at (start, size, foreign_formats[i].offset);
      const uint8_t *magic = hs_reader_bytes (&reader, foreign_formats[i].size);
      if (magic != NULL && memcmp (magic, foreign_formats[i].magic, foreign_formats[i].size) == 0)
        return hs_fail (
            error, HS_ERROR_UNKNOWN_FORMAT,
            _ ("this is a file of type %s; Halfstop reads ACES, OpenEXR and ARRIRAW (.ari) frames"),
            foreign_formats[i].name);
    }
  return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT,
                  _ ("this is not an ACES, OpenEXR or ARRIRAW frame"));
}

static gboolean
read_start (const HsSource *source, uint8_t start[SNIFF_SIZE], size_t *size, GError **error)
{
  *size = hs_source_available (source, 0, SNIFF_SIZE);
  return hs_source_read (source, 0, start, *size, error);
}

static gboolean
read_headers (HsDocument *self, GError **error)
{
  g_autoptr (HsSource) source = hs_frame_source_open_placed (self->path, &self->place, error);
  uint8_t start[SNIFF_SIZE];
  size_t size;

  if (source == NULL || !read_start (source, start, &size, error))
    return FALSE;
  self->stamp = self->place.mxf != NULL ? self->place.mxf->stamp : source->stamp;
  self->size = source->stamp.size;
  self->write_protected = self->place.mxf == NULL && access (self->path, W_OK) != 0;

  HsReader reader = hs_reader_new (start, size);
  if (hs_reader_u32 (&reader) == HS_EXR_MAGIC)
    {
      self->exr = hs_exr_read (source, error);
      for (uint32_t i = 0; self->exr != NULL && i < self->exr->parts->len; i++)
        g_ptr_array_add (self->parts, (HsPart *) &hs_exr_part (self->exr, i)->image);
      return self->exr != NULL;
    }
  if (self->place.mxf != NULL)
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("the frame does not start as an ACES image does"));
  if (!hs_arriraw_sniff (start, size))
    return fail_unknown_format (source, start, size, error);
  self->arriraw = hs_arriraw_read (source, error);
  if (self->arriraw != NULL)
    g_ptr_array_add (self->parts, (HsPart *) hs_arriraw_part (self->arriraw));
  return self->arriraw != NULL;
}

HsDocument *
hs_document_open (const char *path, GError **error)
{
  g_autoptr (HsDocument) self = g_atomic_rc_box_new0 (HsDocument);

  self->path = g_strdup (path);
  self->parts = g_ptr_array_new ();
  if (!read_headers (self, error))
    {
      hs_error_name_file (error, path);
      return NULL;
    }
  self->layers = hs_layers_find (self->parts);
  if (self->arriraw != NULL)
    hs_arri_views_add_layers (self->layers);
  return g_steal_pointer (&self);
}

HsDocument *
hs_document_ref (const HsDocument *self)
{
  return g_atomic_rc_box_acquire ((HsDocument *) self);
}

static void
document_clear (void *data)
{
  HsDocument *self = data;

  g_clear_pointer (&self->layers, g_ptr_array_unref);
  g_clear_pointer (&self->exr, hs_exr_free);
  g_clear_pointer (&self->arriraw, hs_arriraw_free);
  g_clear_pointer (&self->place.mxf, hs_mxf_unref);
  g_ptr_array_unref (self->parts);
  g_free (self->path);
}

void
hs_document_unref (HsDocument *self)
{
  g_atomic_rc_box_release_full (self, document_clear);
}

const char *
hs_document_path (const HsDocument *self)
{
  return self->path;
}

gboolean
hs_document_is_same_state (const HsDocument *a, const HsDocument *b)
{
  return hs_stamp_equal (&a->stamp, &b->stamp) && a->place.frame == b->place.frame;
}

HsFormat
hs_document_format (const HsDocument *self)
{
  if (self->arriraw != NULL)
    return HS_FORMAT_ARRIRAW;
  if (self->place.mxf != NULL)
    return HS_FORMAT_MXF;
  return hs_exr_is_aces_container (self->exr) ? HS_FORMAT_ACES : HS_FORMAT_OPENEXR;
}

const char *
hs_format_id (HsFormat format)
{
  static const char *const ids[] = { [HS_FORMAT_ACES] = "aces",
                                     [HS_FORMAT_OPENEXR] = "openexr",
                                     [HS_FORMAT_ARRIRAW] = "arriraw",
                                     [HS_FORMAT_MXF] = "mxf" };
  return ids[format];
}

const char *
hs_format_title (HsFormat format)
{
  static const char *const titles[] = { [HS_FORMAT_ACES] = N_ ("ACES container"),
                                        [HS_FORMAT_OPENEXR] = N_ ("OpenEXR"),
                                        [HS_FORMAT_ARRIRAW] = N_ ("ARRIRAW"),
                                        [HS_FORMAT_MXF] = N_ ("ACES in MXF") };
  return _ (titles[format]);
}

const HsArriraw *
hs_document_arriraw (const HsDocument *self)
{
  return self->arriraw;
}

const HsMxf *
hs_document_mxf (const HsDocument *self)
{
  return self->place.mxf;
}

uint32_t
hs_document_mxf_frame (const HsDocument *self)
{
  return self->place.frame;
}

HsSource *
hs_document_reopen (const HsDocument *self, GError **error)
{
  g_autofree char *file = hs_frame_path_file (self->path);
  HsSource *source = hs_source_reopen (file, &self->stamp, error);

  if (source != NULL && self->place.mxf != NULL)
    *source = hs_source_window (source, self->place.image.offset, self->place.image.size);
  return source;
}

uint32_t
hs_document_n_parts (const HsDocument *self)
{
  return self->parts->len;
}

const HsPart *
hs_document_part (const HsDocument *self, uint32_t part)
{
  return self->parts->pdata[part];
}

GArray *
hs_document_levels (const HsDocument *self, uint32_t part)
{
  g_autoptr (GArray) stored =
      self->exr != NULL ? hs_exr_part_levels (hs_exr_part (self->exr, part)) : NULL;
  const HsExrLevel whole = { .data_window = hs_document_part (self, part)->data_window };
  GArray *levels = g_array_new (FALSE, FALSE, sizeof (HsLevel));

  for (guint i = 0; i < (stored != NULL ? stored->len : 1); i++)
    {
      const HsExrLevel *level = stored != NULL ? &g_array_index (stored, HsExrLevel, i) : &whole;
      g_array_append_vals (levels,
                           &(HsLevel){ level->x, level->y, hs_box_width (level->data_window),
                                       hs_box_height (level->data_window) },
                           1);
    }
  return levels;
}

const GPtrArray *
hs_document_layers (const HsDocument *self)
{
  return self->layers;
}

GPtrArray *
hs_document_properties (const HsDocument *self, uint32_t part)
{
  return self->arriraw != NULL
             ? hs_arriraw_properties (self->arriraw)
             : hs_properties_from_attributes (hs_document_part (self, part)->attributes);
}

const char *
hs_document_evident_damage (const HsDocument *self)
{
  return self->arriraw != NULL ? hs_arriraw_evident_damage (self->arriraw, self->size)
                               : hs_exr_evident_damage (self->exr, self->size);
}

const char *
hs_document_container_damage (const HsDocument *self)
{
  return self->place.mxf != NULL ? self->place.mxf->damage : NULL;
}

const char *
hs_document_caveat (const HsDocument *self)
{
  return self->arriraw != NULL ? hs_arriraw_caveat (self->arriraw) : NULL;
}

/* An MXF that is being written changes all the time, while the frames that it has stay. */
static HsSource *
reopen_grown (const HsDocument *self, GError **error)
{
  g_autofree char *file = hs_frame_path_file (self->path);
  g_autoptr (HsSource) source = hs_source_open (file, error);

  if (source == NULL)
    return NULL;

  const HsStamp now = source->stamp;
  *source = hs_source_window (source, self->place.image.offset, self->place.image.size);
  if (hs_stamp_equal (&now, &self->stamp))
    return g_steal_pointer (&source);

  const gboolean grown = now.device == self->stamp.device && now.inode == self->stamp.inode
                         && now.size > self->stamp.size;
  g_autoptr (HsExrFile) exr = grown ? hs_exr_read (source, NULL) : NULL;
  if (exr != NULL
      && hs_attributes_equal (hs_exr_part (exr, 0)->image.attributes,
                              hs_document_part (self, 0)->attributes))
    return g_steal_pointer (&source);
  hs_fail_changed_on_disk (error);
  return NULL;
}

HsFrame *
hs_document_decode (const HsDocument *self, const HsDecodeRequest *request,
                    GCancellable *cancellable, GError **error)
{
  g_autoptr (HsSource) source =
      self->place.mxf != NULL ? reopen_grown (self, error) : hs_document_reopen (self, error);
  g_autoptr (GArray) levels = hs_document_levels (self, request->part);
  HsFrame *frame = NULL;

  if (source != NULL && request->level >= levels->len)
    hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("there is no level %u; the last is level %u"),
                  request->level, levels->len - 1);
  else if (source != NULL)
    frame = self->arriraw != NULL
                ? hs_arriraw_decode (self->arriraw, source, request, cancellable, error)
                : hs_exr_decode (self->exr, source, request, cancellable, error);
  if (frame == NULL)
    hs_error_name_file (error, self->path);
  return frame;
}

const char *
hs_document_why_read_only (const HsDocument *self)
{
  if (self->place.mxf != NULL)
    return _ ("MXF files are not edited in place; export the frames, or a new MXF file, with the "
              "changes");
  return self->arriraw != NULL
             ? _ ("ARRIRAW files are read-only: RDD 30 reserves writing them to ARRI’s partners")
             : NULL;
}

gboolean
hs_document_is_write_protected (const HsDocument *self)
{
  return self->write_protected;
}

GPtrArray *
hs_document_copy_headers (const HsDocument *self)
{
  if (hs_document_why_read_only (self) != NULL)
    return NULL;

  GPtrArray *headers = hs_headers_new ();
  for (uint32_t i = 0; i < self->parts->len; i++)
    g_ptr_array_add (headers, hs_attributes_copy (hs_document_part (self, i)->attributes));
  return headers;
}

static gboolean
is_arriraw (const char *path)
{
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  uint8_t start[SNIFF_SIZE];
  size_t size;

  return source != NULL && read_start (source, start, &size, NULL)
         && hs_arriraw_sniff (start, size);
}

gboolean
hs_document_save (const HsDocument *self, HsSaveRequest request, GPtrArray *notes, GError **error)
{
  request.path = self->path;
  request.file = self->exr;
  request.stamp = self->stamp;

  if (hs_document_why_read_only (self) != NULL)
    hs_error_set (error, HS_ERROR_LOCKED, "%s", hs_document_why_read_only (self));
  else if (request.output != NULL && is_arriraw (request.output))
    {
      hs_error_set (error, HS_ERROR_LOCKED,
                    _ ("this is an ARRIRAW frame, and Halfstop never writes over one"));
      hs_error_name_file (error, request.output);
      return FALSE;
    }
  else if (request.output != NULL && hs_reel_is_mxf (request.output))
    {
      hs_error_set (error, HS_ERROR_LOCKED,
                    _ ("this is an MXF file, and Halfstop never writes a frame over one"));
      hs_error_name_file (error, request.output);
      return FALSE;
    }
  else if (hs_save (&request, notes, error))
    return TRUE;
  hs_error_name_file (error, self->path);
  return FALSE;
}
