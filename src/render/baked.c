#include "render/baked.h"

#include "base/cpu.h"
#include "base/half.h"
#include "color/ocio.h"
#include "color/space.h"

#include <math.h>

/* Both tables are indexed by the bits of a float. Their entries are thus spaced like a logarithm,
 * yet interpolation between two is linear in light, which keeps matrices exact. */
enum
{
  OCTAVE = 1 << 23,

  /* The cube's axes are ACEScg, so that the output transform's clipping falls on its faces. Above
   * the knee, where a channel is all but white, and below zero, a cell is a whole octave. */
  CELL_BITS = 21,
  CELL = 1 << CELL_BITS,
  FINE_OCTAVES = 13,
  COARSE_OCTAVES = 10,
  NEGATIVE_OCTAVES = 18,
  KNEE = FINE_OCTAVES * OCTAVE,
  SIDE = NEGATIVE_OCTAVES + KNEE / CELL + COARSE_OCTAVES + 1,
  N_NODES = SIDE * SIDE * SIDE,

  /* From where gamma 2.6 leaves black to where ACEScct reaches white. */
  CURVE_BITS = 14,
  CURVE_OCTAVES = 32,
  CURVE_SIZE = CURVE_OCTAVES * (OCTAVE >> CURVE_BITS),

  KEPT_LOOKS = 4, /* a cube is 8 MiB */
};

/* Added to a value so that zero has a place. */
#define CUBE_LIFT 0x1p-8f
#define CURVE_LIFT 0x1p-24f

/* ACEScct leaves zero a little below no light at all. */
#define LOG_LIFT 0x1p-7f

typedef float Node __attribute__ ((vector_size (4 * sizeof (float))));

/* Display values from a LUT or a config count as Rec. 1886's, to have a light to interpolate. */
#define FOREIGN_GAMMA 2.4f

struct HsBaked
{
  uint64_t id;
  HsView view;
  HsDisplay display;
  float floor;        /* of the ACES2065-1 values that make a difference */
  float matrix[3][3]; /* to the cube's axes, or without one to light */
  Node *cube;
  float lift;
  uint8_t curve[CURVE_SIZE];
};

static GQueue recent;
G_LOCK_DEFINE_STATIC (recent);

/* How far @value lies above @base, in units of 1 / OCTAVE of an octave. */
HS_TWINNED int32_t
height_above (float value, float base)
{
  return (int32_t) ((HsFloatBits){ .value = value }.bits - (HsFloatBits){ .value = base }.bits);
}

static float
value_at_height (int32_t height, float base)
{
  return (HsFloatBits){ .bits = (HsFloatBits){ .value = base }.bits + (uint32_t) height }.value;
}

static float
node_value (size_t index)
{
  const int32_t place = ((int32_t) index - NEGATIVE_OCTAVES) * CELL;

  if (place < 0)
    return CUBE_LIFT - value_at_height (-place * (OCTAVE / CELL), CUBE_LIFT);
  return value_at_height (place <= KNEE ? place : KNEE + (place - KNEE) * (OCTAVE / CELL),
                          CUBE_LIFT)
         - CUBE_LIFT;
}

static gboolean
bake_matrix (HsBaked *self, HsView view, HsDisplay display, GError **error)
{
  float columns[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };

  if (!hs_ocio_finish (NULL, view, display, FALSE, (float *) columns, 3, error))
    return FALSE;
  for (size_t i = 0; i < 9; i++)
    self->matrix[i % 3][i / 3] = columns[i / 3][i % 3];
  return TRUE;
}

static gboolean
bake_cube (HsBaked *self, const HsLook *look, GError **error)
{
  const gboolean foreign = !hs_ocio_finish_has_curve (look, self->view);
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsInputColor axes = hs_input_color_new (none, HS_SPACE_ACESCG);
  g_autofree float *colors = g_new (float, 3 * N_NODES);

  for (size_t i = 0; i < N_NODES; i++)
    {
      const double node[] = { node_value (i % SIDE), node_value (i / SIDE % SIDE),
                              node_value (i / SIDE / SIDE) };
      for (size_t c = 0; c < 3; c++)
        colors[3 * i + c] = (float) (axes.to_aces[c][0] * node[0] + axes.to_aces[c][1] * node[1]
                                     + axes.to_aces[c][2] * node[2]);
    }
  /* The log view's light is ACEScg. */
  if (!bake_matrix (self, HS_VIEW_LOG, self->display, error)
      || !hs_ocio_finish (look, self->view, self->display, foreign, colors, N_NODES, error))
    return FALSE;
  /* NaN would spread to a node's neighbours, even with a weight of zero. */
  for (size_t i = 0; i < 3 * N_NODES; i++)
    {
      const float value = isnan (colors[i]) ? 0 : CLAMP (colors[i], -1e9f, 1e9f);
      colors[i] = foreign ? copysignf (powf (fabsf (value), FOREIGN_GAMMA), value) : value;
    }

  /* The ACES 1.0 output transform drops what is negative. */
  self->floor = self->id == 0 ? 0 : -INFINITY;
  self->cube = g_aligned_alloc (N_NODES, sizeof (Node), sizeof (Node));
  for (size_t i = 0; i < N_NODES; i++)
    self->cube[i] = (Node){ colors[3 * i], colors[3 * i + 1], colors[3 * i + 2], 0 };
  return TRUE;
}

/* @view has a matrix, which leaves grey as it is, and so its curve is what it makes of greys. */
static gboolean
bake_curve (HsBaked *self, HsView view, HsDisplay display, GError **error)
{
  g_autofree float *greys = g_new (float, 3 * CURVE_SIZE);

  self->lift = view == HS_VIEW_LOG ? LOG_LIFT : CURVE_LIFT;
  for (int32_t i = 0; i < 3 * CURVE_SIZE; i++)
    greys[i] = value_at_height ((i / 3 * 2 + 1) << (CURVE_BITS - 1), CURVE_LIFT) - self->lift;
  if (!hs_ocio_apply (view, display, greys, CURVE_SIZE, error))
    return FALSE;
  for (size_t i = 0; i < CURVE_SIZE; i++)
    self->curve[i] = (uint8_t) lrintf (255 * hs_least (hs_most (greys[3 * i + 1], 0), 1));
  return TRUE;
}

static void
baked_clear (void *data)
{
  g_aligned_free (((HsBaked *) data)->cube);
}

void
hs_baked_unref (HsBaked *self)
{
  g_atomic_rc_box_release_full (self, baked_clear);
}

static HsBaked *
bake (const HsLook *look, HsView view, HsDisplay display, GError **error)
{
  g_autoptr (HsBaked) self = g_atomic_rc_box_new0 (HsBaked);

  self->id = hs_ocio_finish_id (look, view);
  self->view = view;
  self->display = display;
  if (!bake_curve (self, view == HS_VIEW_ACES_SDR ? HS_VIEW_UN_TONE_MAPPED : view,
                   hs_ocio_finish_has_curve (look, view) ? display : HS_DISPLAY_REC1886, error)
      || !(view == HS_VIEW_ACES_SDR || self->id != 0 ? bake_cube (self, look, error)
                                                     : bake_matrix (self, view, display, error)))
    return NULL;
  return g_steal_pointer (&self);
}

static void
keep (HsBaked *self)
{
  GList *oldest = NULL;
  uint32_t n_looks = 0;

  G_LOCK (recent);
  g_queue_push_head (&recent, g_atomic_rc_box_acquire (self));
  for (GList *link = recent.head; link != NULL; link = link->next)
    if (((const HsBaked *) link->data)->id != 0 && ++n_looks > KEPT_LOOKS)
      oldest = link;
  if (oldest != NULL)
    {
      hs_baked_unref (oldest->data);
      g_queue_delete_link (&recent, oldest);
    }
  G_UNLOCK (recent);
}

HsBaked *
hs_baked_find (const HsLook *look, HsView view, HsDisplay display)
{
  const uint64_t id = hs_ocio_finish_id (look, view);
  HsBaked *found = NULL;

  G_LOCK (recent);
  for (GList *link = recent.head; link != NULL && found == NULL; link = link->next)
    {
      HsBaked *known = link->data;

      if (known->id == id && known->view == view && known->display == display)
        {
          found = g_atomic_rc_box_acquire (known);
          g_queue_unlink (&recent, link);
          g_queue_push_head_link (&recent, link);
        }
    }
  G_UNLOCK (recent);
  return found;
}

HsBaked *
hs_baked_get (const HsLook *look, HsView view, HsDisplay display, GError **error)
{
  static GMutex baking;
  HsBaked *self = hs_baked_find (look, view, display);

  if (self != NULL)
    return self;
  g_mutex_lock (&baking);
  self = hs_baked_find (look, view, display);
  if (self == NULL)
    {
      self = bake (look, view, display, error);
      if (self != NULL)
        keep (self);
    }
  g_mutex_unlock (&baking);
  return self;
}

/* Where a value lies along an axis, in units of 1 / CELL of a cell. */
HS_TWINNED int32_t
place_on_axis (float value)
{
  const int32_t height = height_above (fabsf (value) + CUBE_LIFT, CUBE_LIFT);
  const int32_t coarse = KNEE + ((height - KNEE) >> (23 - CELL_BITS));
  const int32_t negative = -(height >> (23 - CELL_BITS));
  const int32_t place = NEGATIVE_OCTAVES * CELL + (value < 0 ? negative : MIN (height, coarse));

  return MIN (MAX (place, 0), (SIDE - 1) * CELL - 1);
}

/* Tetrahedral interpolation: from a cell's first corner to its last, along the axes in the order of
 * how far the colour has come on each. */
HS_TWINNED void
look_up_cube (const Node *cube, const HsSpan *span, Node light[restrict HS_SPAN])
{
  enum
  {
    RED = 1,
    GREEN = SIDE,
    BLUE = SIDE * SIDE,
    DIAGONAL = RED + GREEN + BLUE
  };
  int32_t corners[3][HS_SPAN];
  float weights[4][HS_SPAN];

  for (size_t i = 0; i < HS_SPAN; i++)
    {
      const int32_t places[] = { place_on_axis (span->values[0][i]),
                                 place_on_axis (span->values[1][i]),
                                 place_on_axis (span->values[2][i]) };
      const int32_t red = places[0] & (CELL - 1);
      const int32_t green = places[1] & (CELL - 1);
      const int32_t blue = places[2] & (CELL - 1);
      const int32_t most = MAX (MAX (red, green), blue);
      const int32_t least = MIN (MIN (red, green), blue);
      const int32_t middle = red + green + blue - most - least;
      const int32_t first = (places[0] >> CELL_BITS) * RED + (places[1] >> CELL_BITS) * GREEN
                            + (places[2] >> CELL_BITS) * BLUE;

      corners[0][i] = first;
      corners[1][i] = first + (red == most ? RED : green == most ? GREEN : BLUE);
      corners[2][i] = first + DIAGONAL - (blue == least ? BLUE : green == least ? GREEN : RED);
      weights[0][i] = (float) (CELL - most) / CELL;
      weights[1][i] = (float) (most - middle) / CELL;
      weights[2][i] = (float) (middle - least) / CELL;
      weights[3][i] = (float) least / CELL;
    }
  for (size_t i = 0; i < HS_SPAN; i++)
    light[i] =
        (weights[0][i] * cube[corners[0][i]] + weights[1][i] * cube[corners[1][i]])
        + (weights[2][i] * cube[corners[2][i]] + weights[3][i] * cube[corners[0][i] + DIAGONAL]);
}

/* @light has four values for each pixel; the steps say how they are laid out. */
HS_TWINNED void
encode (const HsBaked *self, const float *light, size_t pixel_step, size_t channel_step,
        uint32_t *restrict pixels)
{
  const float lift = self->lift;
  uint32_t entries[4 * HS_SPAN];

  for (size_t i = 0; i < G_N_ELEMENTS (entries); i++)
    {
      const int32_t entry =
          height_above (hs_most (light[i] + lift, CURVE_LIFT), CURVE_LIFT) >> CURVE_BITS;
      entries[i] = (uint32_t) MIN (entry, CURVE_SIZE - 1);
    }
  for (size_t i = 0; i < HS_SPAN; i++)
    {
      const uint32_t *entry = entries + i * pixel_step;
      pixels[i] = 0xff000000u | (uint32_t) self->curve[entry[0]] << 16
                  | (uint32_t) self->curve[entry[channel_step]] << 8
                  | self->curve[entry[2 * channel_step]];
    }
}

HS_TWINNED void
apply (const HsBaked *self, HsSpan *span, uint32_t *pixels)
{
  const float floor = self->floor;
  Node light[HS_SPAN];

  if (self->cube == NULL)
    {
      hs_span_multiply (span, self->matrix, -1);
      encode (self, (const float *) span->values, 1, HS_SPAN, pixels);
      return;
    }

  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      span->values[c][i] = hs_most (span->values[c][i], floor);
  hs_span_multiply (span, self->matrix, -INFINITY);
  look_up_cube (self->cube, span, light);
  encode (self, (const float *) light, 4, 1, pixels);
}

static void
apply_c (const HsBaked *self, HsSpan *span, uint32_t *pixels)
{
  apply (self, span, pixels);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
apply_avx2 (const HsBaked *self, HsSpan *span, uint32_t *pixels)
{
  apply (self, span, pixels);
}
#endif

void
hs_baked_apply (const HsBaked *self, HsSpan *scene, uint32_t pixels[HS_SPAN])
{
  (HS_CPU_PICK (apply_c, apply_avx2)) (self, scene, pixels);
}
