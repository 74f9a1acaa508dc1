#pragma once

#include "aces/save.h"
#include "arriraw/arriraw.h"
#include "image/frame.h"
#include "image/layers.h"
#include "mxf/mxf.h"

typedef enum
{
  HS_FORMAT_ACES,
  HS_FORMAT_OPENEXR,
  HS_FORMAT_ARRIRAW,
  HS_FORMAT_MXF, /* one frame of it */
} HsFormat;

/* The headers of one file of any format, as they were when it was opened. Counted and immutable, so
 * threads may share it. It holds no file open. Every error names the file. */
typedef struct HsDocument HsDocument;

/* Tells the format by content. @path may be that of a frame in an MXF, whose own gives frame 0. */
HsDocument *hs_document_open (const char *path, GError **error);
HsDocument *hs_document_ref (const HsDocument *self);
void hs_document_unref (HsDocument *self);

const char *hs_document_path (const HsDocument *self);
HsFormat hs_document_format (const HsDocument *self);

/* Whether both were read from one file, and it did not change in between. */
gboolean hs_document_is_same_state (const HsDocument *a, const HsDocument *b);

/* "aces", "openexr", "arriraw" or "mxf"; and the translated name for people. */
const char *hs_format_id (HsFormat format);
const char *hs_format_title (HsFormat format);

/* NULL for another format. */
const HsArriraw *hs_document_arriraw (const HsDocument *self);

/* The file that holds the frame, or NULL for another format; and which of its frames this is. */
const HsMxf *hs_document_mxf (const HsDocument *self);
uint32_t hs_document_mxf_frame (const HsDocument *self);

/* The frame's bytes, as hs_frame_source_open() gives them, if the file is still as it was. The
 * error does not name the file. */
HsSource *hs_document_reopen (const HsDocument *self, GError **error);

uint32_t hs_document_n_parts (const HsDocument *self);
const HsPart *hs_document_part (const HsDocument *self, uint32_t part);

/* One stored resolution of a part: how often it is halved each way, and the size that gives. */
typedef struct
{
  uint32_t x;
  uint32_t y;
  int64_t width;
  int64_t height;
} HsLevel;

/* A new array of HsLevel, as HsDecodeRequest counts them. Only mipmaps and ripmaps have several. */
GArray *hs_document_levels (const HsDocument *self, uint32_t part);

/* Of HsLayer. The first is the one to show. */
const GPtrArray *hs_document_layers (const HsDocument *self);

/* A new array of HsProperty, in stored order. */
GPtrArray *hs_document_properties (const HsDocument *self, uint32_t part);

/* Why the header and the file's length alone show that pixels are missing, or NULL. */
const char *hs_document_evident_damage (const HsDocument *self);

/* Why frames of the MXF file that holds this one are or may be missing, or NULL. */
const char *hs_document_container_damage (const HsDocument *self);

/* What a viewer must know to trust the picture, or NULL. */
const char *hs_document_caveat (const HsDocument *self);

HsFrame *hs_document_decode (const HsDocument *self, const HsDecodeRequest *request,
                             GCancellable *cancellable, GError **error);

/* Why the file is never written, or NULL. */
const char *hs_document_why_read_only (const HsDocument *self);

/* Whether its permissions or its disk forbade writing when it was opened. */
gboolean hs_document_is_write_protected (const HsDocument *self);

/* A new array of HsAttributes for hs_editor_new(); NULL if the document is read-only. */
GPtrArray *hs_document_copy_headers (const HsDocument *self);

/* hs_save(), with the path, file and stamp of @request filled in. It never writes over ARRIRAW or
 * MXF. */
gboolean hs_document_save (const HsDocument *self, HsSaveRequest request, GPtrArray *notes,
                           GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDocument, hs_document_unref)
