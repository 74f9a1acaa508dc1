#include "base/cpu.h"
#include "base/half.h"
#include "base/limits.h"
#include "base/workers.h"
#include "color/curves.h"
#include "color/matrix.h"
#include "image/picture.h"
#include "jobs/convert-private.h"

#include <math.h>
#include <stdatomic.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

#define ROWS_PER_ITEM 32
#define HALF_ONE 0x3c00u
#define N_COLORS 3

/* Stands for infinity in a matrix, where the real one would give NaN. No sum of products with it
 * overflows. */
#define BEYOND_HALF 1e30f

typedef struct
{
  HsPlane from[HS_N_SLOTS]; /* of the full size; an absent one has no data */
  const HsPlane *to[HS_N_SLOTS];
  int32_t x; /* where `from` lies in `to` */
  int32_t y;
  int32_t width;
  int32_t height;
  HsEncoding encoding;
  gboolean mixes;
  float matrix[N_COLORS][N_COLORS];
  atomic_bool overflowed;
  atomic_bool alpha_clamped;
} Job;

static float
linearise (float value, HsEncoding encoding)
{
  /* Academy S-2016-001 ends at the largest half. */
  return encoding == HS_ENCODING_ACESCCT && value > 1.468f ? HS_HALF_MAX
                                                           : hs_encoding_to_light (encoding, value);
}

/* NaN passes through. */
static inline float
limit (float value, float most)
{
  const float below = value > most ? most : value;
  return below < -most ? -most : below;
}

static void
mix (const float matrix[N_COLORS][N_COLORS], float *restrict red, float *restrict green,
     float *restrict blue, int32_t width)
{
  for (int32_t x = 0; x < width; x++)
    {
      const float r = limit (red[x], BEYOND_HALF), g = limit (green[x], BEYOND_HALF),
                  b = limit (blue[x], BEYOND_HALF);
      red[x] = matrix[0][0] * r + matrix[0][1] * g + matrix[0][2] * b;
      green[x] = matrix[1][0] * r + matrix[1][1] * g + matrix[1][2] * b;
      blue[x] = matrix[2][0] * r + matrix[2][1] * g + matrix[2][2] * b;
    }
}

/* Returns whether a finite value had to be clamped. */
static gboolean
narrow_c (const float *values, uint16_t *halves, int32_t count)
{
  gboolean overflowed = FALSE;

  for (int32_t x = 0; x < count; x++)
    {
      const gboolean over = fabsf (values[x]) > HS_HALF_MAX && !isinf (values[x]);
      halves[x] = hs_half_from_float (over ? copysignf (HS_HALF_MAX, values[x]) : values[x]);
      overflowed |= over;
    }
  return overflowed;
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static gboolean
narrow_avx2 (const float *values, uint16_t *halves, int32_t count)
{
  gboolean overflowed = FALSE;
  int32_t x = 0;

  for (; x + 8 <= count; x += 8)
    {
      const __m256 eight = _mm256_loadu_ps (values + x);
      const __m256 size = _mm256_andnot_ps (_mm256_set1_ps (-0.0f), eight);

      if (_mm256_movemask_ps (_mm256_cmp_ps (size, _mm256_set1_ps (HS_HALF_MAX), _CMP_GT_OQ)) != 0)
        overflowed |= narrow_c (values + x, halves + x, 8);
      else
        _mm_storeu_si128 ((__m128i *) (halves + x),
                          _mm256_cvtps_ph (eight, _MM_FROUND_TO_NEAREST_INT));
    }
  return narrow_c (values + x, halves + x, count - x) || overflowed;
}
#endif

static uint16_t *
target_row (const Job *job, HsSlot slot, int32_t y)
{
  return (uint16_t *) hs_plane_row (job->to[slot], job->y + y) + job->x;
}

static void
read_row (const Job *job, HsSlot slot, int32_t y, float *values)
{
  if (job->from[slot].data != NULL)
    hs_plane_read_row (&job->from[slot], y, values);
  else
    memset (values, 0, (size_t) job->width * sizeof *values);
}

static gboolean
copies (const Job *job, HsSlot slot)
{
  return job->from[slot].data != NULL && job->from[slot].type == HS_SAMPLE_HALF
         && (slot == HS_SLOT_ALPHA || (!job->mixes && job->encoding == HS_ENCODING_LINEAR));
}

static void
convert_colors (Job *job, int32_t y, float *const rows[N_COLORS])
{
  for (HsSlot slot = 0; slot < N_COLORS; slot++)
    if (copies (job, slot))
      memcpy (target_row (job, slot, y), hs_plane_row (&job->from[slot], y),
              (size_t) job->width * sizeof (uint16_t));
    else
      {
        read_row (job, slot, y, rows[slot]);
        for (int32_t x = 0; job->encoding != HS_ENCODING_LINEAR && x < job->width; x++)
          rows[slot][x] = linearise (rows[slot][x], job->encoding);
      }
  if (job->mixes)
    mix (job->matrix, rows[0], rows[1], rows[2], job->width);
  for (HsSlot slot = 0; slot < N_COLORS; slot++)
    if (!copies (job, slot)
        && HS_CPU_PICK (narrow_c, narrow_avx2) (rows[slot], target_row (job, slot, y), job->width))
      job->overflowed = TRUE;
}

/* 4.3 */
static void
convert_alpha (Job *job, int32_t y, float *row)
{
  uint16_t *alpha = target_row (job, HS_SLOT_ALPHA, y);
  gboolean clamped = FALSE;

  if (job->from[HS_SLOT_ALPHA].data == NULL)
    {
      for (int32_t x = 0; x < job->width; x++)
        alpha[x] = HALF_ONE;
      return;
    }
  read_row (job, HS_SLOT_ALPHA, y, row);
  for (int32_t x = 0; x < job->width; x++)
    if (!(row[x] >= 0 && row[x] <= 1))
      {
        row[x] = row[x] > 1 ? 1 : 0;
        clamped = TRUE;
      }
  HS_CPU_PICK (narrow_c, narrow_avx2) (row, alpha, job->width);
  if (clamped)
    job->alpha_clamped = TRUE;
}

static void
convert_rows (void *data, size_t item, uint32_t worker)
{
  Job *job = data;
  const size_t width = (size_t) job->width;
  g_autofree float *scratch = g_new (float, N_COLORS *width);
  const int32_t first = (int32_t) item * ROWS_PER_ITEM;

  for (int32_t y = first; y < MIN (first + ROWS_PER_ITEM, job->height); y++)
    {
      convert_colors (job, y, (float *const[]){ scratch, scratch + width, scratch + 2 * width });
      if (job->to[HS_SLOT_ALPHA] != NULL)
        convert_alpha (job, y, scratch);
    }
}

static gboolean
is_identity (const HsMatrix *matrix)
{
  for (size_t row = 0; row < N_COLORS; row++)
    for (size_t column = 0; column < N_COLORS; column++)
      if (fabs (matrix->m[row][column] - (row == column)) > 1e-9)
        return FALSE;
  return TRUE;
}

/* White stays white, so grey needs no matrix. */
static void
set_color (Job *job, HsSourceEye *eye)
{
  const gboolean is_data = eye->color.encoding == HS_ENCODING_DATA;
  const double *weights = eye->color.chroma_weights;
  HsMatrix matrix = hs_matrix_diagonal (1, 1, 1);

  if (!is_data && eye->layer->kind != HS_LAYER_GREY)
    memcpy (matrix.m, eye->color.to_aces, sizeof matrix.m);
  job->encoding = is_data ? HS_ENCODING_LINEAR : eye->color.encoding;
  eye->recolored = !is_identity (&matrix) || job->encoding != HS_ENCODING_LINEAR;
  if (eye->layer->kind == HS_LAYER_LUMINANCE_CHROMA)
    {
      /* The planes are Y, R − Y and B − Y, and the weights add up to 1. */
      const double per_green = fabs (weights[1]) > 1e-6 ? -1 / weights[1] : 0;
      matrix = hs_matrix_multiply (
          matrix, (HsMatrix){ { { 1, 1, 0 },
                                { 1, weights[0] * per_green, weights[2] * per_green },
                                { 1, 0, 1 } } });
    }
  job->mixes = !is_identity (&matrix);
  for (size_t row = 0; row < N_COLORS; row++)
    for (size_t column = 0; column < N_COLORS; column++)
      job->matrix[row][column] = (float) matrix.m[row][column];
}

/* Sets @picture if it has to make planes that the file does not hold. */
static gboolean
find_planes (Job *job, const HsSourceEye *eye, HsPicture **picture, GError **error)
{
  const HsLayerKind kind = eye->layer->kind;
  gboolean as_stored = kind != HS_LAYER_LUMINANCE_CHROMA;

  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (eye->view->channels[slot] != NULL)
      {
        job->from[slot] =
            eye->decoded->planes[hs_frame_find (eye->decoded, eye->view->channels[slot])];
        as_stored &= job->from[slot].width == job->width && job->from[slot].height == job->height;
      }
  if (!as_stored)
    {
      *picture = hs_picture_new (eye->decoded, kind, eye->view, error);
      if (*picture == NULL)
        return FALSE;
      memcpy (job->from, (*picture)->levels[0], sizeof job->from);
    }
  if (kind == HS_LAYER_GREY || kind == HS_LAYER_SCALAR)
    job->from[HS_SLOT_GREEN] = job->from[HS_SLOT_BLUE] = job->from[HS_SLOT_RED];
  return TRUE;
}

static void
note_changes (const Job *job, HsSourceEye *eye, GPtrArray *notes)
{
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      const char *channel = eye->view->channels[slot];

      if (channel != NULL
          && eye->decoded->planes[hs_frame_find (eye->decoded, channel)].type != HS_SAMPLE_HALF)
        hs_notes_add (notes, _ ("32-bit samples are rounded to half"));
      if (slot != HS_SLOT_ALPHA && job->from[slot].data == NULL)
        hs_notes_add (notes,
                      _ ("the layer has only two channels of three, and the third counts as 0"));
      eye->altered |= channel != NULL ? !copies (job, slot) : slot != HS_SLOT_ALPHA;
    }
  if (job->overflowed)
    hs_notes_add (notes, _ ("values too large for a half are clamped to ±65504"));
  if (job->alpha_clamped)
    hs_notes_add (notes, _ ("alpha is clamped to the range 0 to 1 (ST 2065-4, 4.3)"));
  eye->altered |= job->alpha_clamped;
}

/* @planes are the eye's own in @frame, in the order of the slots. */
static gboolean
convert_eye (HsSourceEye *eye, const HsFrame *frame, const HsPlane *planes, uint32_t count,
             GPtrArray *notes, GError **error)
{
  const HsBox own = eye->decoded->data_window;
  Job job = { .x = own.x_min - frame->data_window.x_min,
              .y = own.y_min - frame->data_window.y_min,
              .width = (int32_t) hs_box_width (own),
              .height = (int32_t) hs_box_height (own) };
  g_autoptr (HsPicture) picture = NULL;

  if (!find_planes (&job, eye, &picture, error))
    return FALSE;
  for (uint32_t slot = 0; slot < count; slot++)
    {
      job.to[slot] = &planes[slot];
      if (!hs_box_equal (own, frame->data_window))
        memset (planes[slot].data, 0, (size_t) (planes[slot].stride * planes[slot].height));
    }
  set_color (&job, eye);
  hs_workers_run (((size_t) job.height + ROWS_PER_ITEM - 1) / ROWS_PER_ITEM, convert_rows, &job);
  note_changes (&job, eye, notes);
  return TRUE;
}

HsFrame *
hs_convert_pixels (HsSourceEye *right, HsSourceEye *left, GPtrArray *notes, GError **error)
{
  static const char *const names[][HS_N_SLOTS] = { { "R", "G", "B", "A" },
                                                   { "left.R", "left.G", "left.B", "left.A" } };
  const HsSourceEye *other = left != NULL ? left : right;
  const HsBox window = hs_box_union (right->decoded->data_window, other->decoded->data_window);
  const int32_t n_alphas = (right->view->channels[HS_SLOT_ALPHA] != NULL)
                           + (other->view->channels[HS_SLOT_ALPHA] != NULL);
  const uint32_t count = n_alphas > 0 ? HS_N_SLOTS : N_COLORS;

  if (MAX (hs_box_width (window), hs_box_height (window)) > HS_MAX_DIMENSION)
    {
      hs_error_set (error, HS_ERROR_LIMIT,
                    _ ("the data windows of the two eyes together span more than %d pixels"),
                    HS_MAX_DIMENSION);
      return NULL;
    }
  if (!hs_box_equal (right->decoded->data_window, other->decoded->data_window))
    hs_notes_add (notes, _ ("the eyes have different data windows: both get one that holds the "
                            "two, filled with zeros"));
  if (n_alphas == 1)
    hs_notes_add (notes, _ ("only one eye has alpha, so the other is made opaque"));

  g_autoptr (HsFrame) frame = hs_frame_new (window);
  for (uint32_t i = 0; i < (left != NULL ? 2 * count : count); i++)
    hs_frame_add_plane (frame, &(HsChannel){ names[i / count][i % count], HS_SAMPLE_HALF, 1, 1 });
  frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, error);
  if (frame->buffer == NULL || !convert_eye (right, frame, frame->planes, count, notes, error)
      || (left != NULL && !convert_eye (left, frame, frame->planes + count, count, notes, error)))
    return NULL;
  return g_steal_pointer (&frame);
}
