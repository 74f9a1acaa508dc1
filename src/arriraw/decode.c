#include "arriraw/decode.h"

#include "arriraw/demosaic.h"
#include "arriraw/views.h"
#include "base/cpu.h"
#include "base/workers.h"

/* Each worker takes a band of lines from the file to the planes, so it stays in the cache. */
#define BAND_LINES 64
/* The first code at 98 % of the range above black, from where development too takes a colour for
 * clipped. A camera's corrections can leave a full photosite a little under the last code. */
#define SATURATED_CODE 4075u
#define PHOTOSITES (&hs_arri_channels[HS_ARRI_N_COLOURS])

const HsChannel hs_arri_channels[HS_ARRI_N_CHANNELS] = {
  { "B", HS_SAMPLE_HALF, 1, 1 },
  { "G", HS_SAMPLE_HALF, 1, 1 },
  { "R", HS_SAMPLE_HALF, 1, 1 },
  { "photosites", HS_SAMPLE_UINT16, 1, 1 },
};

typedef struct
{
  uint8_t *bytes;
  uint16_t *codes;
  float *rows;
  GError *error;
} Worker;

typedef struct
{
  const HsArriLayout *layout;
  const HsSource *source;
  GCancellable *cancellable;
  int32_t lines;             /* those that the file has */
  const HsPlane *bgr;        /* NULL unless wanted */
  const HsPlane *mosaic;     /* likewise */
  const HsPlane *photosites; /* likewise */
  HsMask *saturated;
  const HsArriFinisher *finisher;
  uint16_t linear[HS_ARRI_N_CODES];
  Worker workers[HS_MAX_WORKERS];
} Job;

static void
worker_prepare (Worker *self, int32_t width)
{
  /* Lines are not padded, so a band may start and end inside a group. */
  const size_t groups =
      (size_t) width * (BAND_LINES + 2 * HS_ARRI_DEMOSAIC_REACH) / HS_ARRI_GROUP_CODES + 2;

  if (self->bytes != NULL)
    return;
  self->bytes = g_malloc (groups * HS_ARRI_GROUP_BYTES);
  self->codes = g_new (uint16_t, groups * HS_ARRI_GROUP_CODES);
  self->rows = g_new (float, HS_CPU_PICK (hs_arri_demosaic_scratch_size_c,
                                          hs_arri_demosaic_scratch_size_avx2) (width));
}

/* The codes of the lines from @top to before @bottom, or NULL with the worker's error set. */
static const uint16_t *
read_codes (const Job *job, Worker *worker, int32_t top, int32_t bottom)
{
  const size_t start = (size_t) top * (size_t) job->layout->width;
  const size_t end = (size_t) bottom * (size_t) job->layout->width;
  const size_t first = start / HS_ARRI_GROUP_CODES;
  const size_t count = (end + HS_ARRI_GROUP_CODES - 1) / HS_ARRI_GROUP_CODES - first;

  if (!hs_source_read (job->source, job->layout->offset + first * HS_ARRI_GROUP_BYTES,
                       worker->bytes, count * HS_ARRI_GROUP_BYTES, &worker->error))
    return NULL;
  hs_arri_unpack (job->layout->packing, worker->bytes, count, worker->codes);
  return worker->codes + start % HS_ARRI_GROUP_CODES;
}

static void
store_photosites (const Job *job, const HsArriMosaic *mosaic, int32_t y)
{
  const uint16_t *codes = mosaic->codes + (ptrdiff_t) (y - mosaic->first_line) * mosaic->width;
  uint16_t *row = hs_plane_row (job->photosites, y);

  for (int32_t x = 0; x < mosaic->width; x++)
    row[x] = job->linear[codes[x]];
  if (job->mosaic != NULL)
    hs_arri_finish_mosaic (job->finisher, codes, mosaic->width, hs_plane_row (job->mosaic, y));
}

/* Its fixed length lets the compiler use vectors. */
static gboolean
any_saturated (const uint16_t codes[HS_MASK_WORD])
{
  uint16_t carries = 0;

  for (size_t i = 0; i < HS_MASK_WORD; i++)
    carries |= (uint16_t) (codes[i] + (HS_ARRI_N_CODES - SATURATED_CODE));
  return carries >= HS_ARRI_N_CODES;
}

static void
store_saturated (const Job *job, const HsArriMosaic *mosaic, int32_t y)
{
  const uint16_t *codes = mosaic->codes + (ptrdiff_t) (y - mosaic->first_line) * mosaic->width;

  for (int32_t x = 0; x < mosaic->width; x += HS_MASK_WORD)
    {
      const int32_t count = MIN (mosaic->width - x, HS_MASK_WORD);
      uint64_t word = 0;

      if (count == HS_MASK_WORD && !any_saturated (codes + x))
        continue;
      for (int32_t i = 0; i < count; i++)
        word |= (uint64_t) (codes[x + i] >= SATURATED_CODE) << i;
      /* Pages that are never written cost no memory. */
      if (word != 0)
        hs_mask_row (job->saturated, y)[x / HS_MASK_WORD] = word;
    }
}

static void
store_colour (const void *data, int32_t y, float *const rgb[HS_ARRI_N_COLOURS])
{
  const Job *job = data;
  uint16_t *const halves[] = { hs_plane_row (&job->bgr[2], y), hs_plane_row (&job->bgr[1], y),
                               hs_plane_row (&job->bgr[0], y) };

  hs_arri_finish_colours (job->finisher, rgb, job->layout->width, halves);
}

static void
decode_band (void *data, size_t band, uint32_t index)
{
  Job *job = data;
  Worker *worker = &job->workers[index];
  const int32_t top = (int32_t) band * BAND_LINES;
  const int32_t bottom = MIN (top + BAND_LINES, job->lines);
  HsArriMosaic mosaic = {
    .first_line = MAX (top - HS_ARRI_DEMOSAIC_REACH, 0),
    .width = job->layout->width,
    .height = job->lines,
    .pattern = job->layout->pattern,
    .values = hs_arri_finisher_values (job->finisher),
  };

  if (worker->error != NULL
      || g_cancellable_set_error_if_cancelled (job->cancellable, &worker->error))
    return;
  worker_prepare (worker, mosaic.width);
  mosaic.codes = read_codes (job, worker, mosaic.first_line,
                             MIN (bottom + HS_ARRI_DEMOSAIC_REACH, job->lines));
  if (mosaic.codes == NULL)
    return;

  for (int32_t y = top; y < bottom; y++)
    store_saturated (job, &mosaic, y);
  for (int32_t y = top; job->photosites != NULL && y < bottom; y++)
    store_photosites (job, &mosaic, y);
  if (job->bgr != NULL)
    HS_CPU_PICK (hs_arri_demosaic_c, hs_arri_demosaic_avx2)
  (&mosaic, top, bottom, worker->rows, store_colour, job);
}

static gboolean
run_bands (Job *job, GError **error)
{
  gboolean ok = TRUE;

  hs_workers_run ((size_t) (job->lines + BAND_LINES - 1) / BAND_LINES, decode_band, job);
  for (Worker *worker = job->workers; worker < job->workers + HS_MAX_WORKERS; worker++)
    {
      if (ok && worker->error != NULL)
        {
          g_propagate_error (error, g_steal_pointer (&worker->error));
          ok = FALSE;
        }
      g_clear_error (&worker->error);
      g_free (worker->bytes);
      g_free (worker->codes);
      g_free (worker->rows);
    }
  return ok;
}

static gboolean
allocate_planes (Job *job, HsFrame *frame, HsArriView view, const HsDecodeRequest *request,
                 GError **error)
{
  const gboolean colour = view < HS_ARRI_VIEW_MOSAIC;
  const gboolean photosites = !colour || hs_request_wants (request, PHOTOSITES->name);
  const uint64_t plane_size =
      (uint64_t) job->layout->width * (uint64_t) job->layout->height * sizeof (uint16_t);

  for (int32_t i = HS_ARRI_BLUE; view < HS_ARRI_N_VIEWS && i >= HS_ARRI_RED; i--)
    if (hs_arri_views[view].channels[i] != NULL)
      hs_frame_add_plane (frame,
                          &(HsChannel){ hs_arri_views[view].channels[i], HS_SAMPLE_HALF, 1, 1 });
  if (photosites)
    hs_frame_add_plane (frame, PHOTOSITES);
  if (!hs_frame_check_allocation (plane_size * frame->n_planes, job->source->stamp.size, 1, error))
    return FALSE;

  frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, error);
  job->bgr = colour ? frame->planes : NULL;
  job->mosaic = view == HS_ARRI_VIEW_MOSAIC ? frame->planes : NULL;
  job->photosites = photosites ? &frame->planes[frame->n_planes - 1] : NULL;
  return frame->buffer != NULL;
}

HsFrame *
hs_arri_decode (const HsArriLayout *layout, const HsArriRecipe *recipe, const HsSource *source,
                const HsDecodeRequest *request, GCancellable *cancellable, GError **error)
{
  g_autoptr (HsFrame) frame = hs_frame_new ((HsBox){ 0, 0, layout->width - 1, layout->height - 1 });
  const HsArriView view = hs_arri_view_wanted (request);
  g_autoptr (HsArriFinisher) finisher =
      hs_arri_finisher_new (view < HS_ARRI_N_VIEWS ? view : HS_ARRI_VIEW_ACES, recipe);
  g_autofree Job *job = g_new0 (Job, 1);

  job->layout = layout;
  job->source = source;
  job->cancellable = cancellable;
  job->lines = hs_arri_layout_lines_in (layout, source->stamp.size);
  if (job->lines == 0)
    {
      hs_error_set (error, HS_ERROR_DAMAGED,
                    _ ("the file is cut short before the end of its first line of pixels"));
      return NULL;
    }
  if (!allocate_planes (job, frame, view, request, error))
    return NULL;

  job->finisher = finisher;
  job->saturated = frame->saturated = hs_mask_new (layout->width, layout->height);
  frame->mosaic = hs_arri_layout_mosaic (layout);
  for (uint32_t code = 0; code < HS_ARRI_N_CODES; code++)
    job->linear[code] = hs_arri_linearise (code);
  if (!run_bands (job, error))
    return NULL;

  if (job->lines < layout->height)
    {
      const uint32_t lost = (uint32_t) (layout->height - job->lines);
      hs_frame_mark_missing (frame,
                             (HsBox){ 0, job->lines, layout->width - 1, layout->height - 1 });
      frame->damage =
          g_strdup_printf (ngettext ("the file is cut short: %u of %d lines is missing",
                                     "the file is cut short: %u of %d lines are missing", lost),
                           lost, layout->height);
    }
  return g_steal_pointer (&frame);
}
