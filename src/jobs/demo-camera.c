#include "jobs/demo-camera.h"

#include "base/half.h"
#include "base/workers.h"
#include "jobs/demo-scene.h"

enum
{
  OVERSCAN_X = 32,
  OVERSCAN_Y = 18,
  WIDTH = 960 + 2 * OVERSCAN_X,
  HEIGHT = 540 + 2 * OVERSCAN_Y,
  BAND_ROWS = 24,
  BANDS = HEIGHT / BAND_ROWS,
  EDGE_SAMPLES = 8
};
G_STATIC_ASSERT (HEIGHT % BAND_ROWS == 0);

typedef struct
{
  HsDemoScene *scene;
  HsDemoCamera cameras[HS_N_EYES];
  HsFrame *frame;
  GCancellable *cancellable;
} Shot;

HsDemoCamera
hs_demo_camera (float phase, HsEye eye)
{
  const HsVector up = { 0, 1, 0 }, target = { 0, 0.47f, 0 };
  const HsVector back =
      hs_normalise ((HsVector){ 0.05f * sinf (phase), 0.40f + 0.012f * cosf (phase), -4 });
  const HsVector baseline = hs_normalise (hs_cross (back, up)) * HS_DEMO_INTEROCULAR;
  HsDemoCamera camera;

  camera.position =
      target + back * HS_DEMO_CONVERGENCE + baseline * (eye == HS_EYE_LEFT ? -0.5f : 0.5f);
  camera.forward = hs_normalise (target - camera.position);
  camera.right = hs_normalise (hs_cross (up, camera.forward));
  camera.up = hs_cross (camera.forward, camera.right);
  return camera;
}

/* @x and @y are in pixels from the top left corner of the data window. */
static HsVector
sample (const Shot *shot, HsEye eye, float x, float y)
{
  const HsDemoCamera *camera = &shot->cameras[eye];
  const float pitch =
      HS_DEMO_SENSOR_WIDTH / HS_DEMO_FOCAL_LENGTH / (float) hs_box_width (HS_DEMO_DISPLAY_WINDOW);
  const HsVector direction = camera->forward + camera->right * ((x - WIDTH / 2.0f) * pitch)
                             + camera->up * ((HEIGHT / 2.0f - y) * pitch);

  return hs_demo_scene_trace (shot->scene, camera->position, hs_normalise (direction));
}

static gboolean
differ (HsVector a, HsVector b)
{
  const HsVector difference = a - b, sum = a + b;
  return hs_dot (difference, difference) > 0.008f * hs_dot (sum, sum) + 0.00005f || a[3] != b[3];
}

/* Rays through the corners serve four pixels each; only a pixel on an edge gets its own. */
static HsVector
resolve (const Shot *shot, HsEye eye, int32_t x, int32_t y, const HsVector *above,
         const HsVector *below)
{
  /* No two share a row, a column or a diagonal. */
  static const uint8_t rows[EDGE_SAMPLES] = { 4, 2, 0, 6, 1, 7, 5, 3 };
  HsVector sum = { 0 };
  float total = 0;

  if (!differ (above[0], below[1]) && !differ (above[1], below[0]))
    return (above[0] + above[1] + below[0] + below[1]) / 4;
  for (int32_t i = 0; i < EDGE_SAMPLES; i++)
    {
      const HsVector colour = sample (shot, eye, (float) x + ((float) i + 0.5f) / EDGE_SAMPLES,
                                      (float) y + ((float) rows[i] + 0.5f) / EDGE_SAMPLES);
      /* With equal weights, the edge of a highlight would still be jagged once it is tone-mapped.
       */
      const float weight = 1 / (1 + colour[1]);
      sum += colour * weight;
      total += weight;
    }
  return sum / total;
}

static void
store (const HsPlane *planes, int32_t x, int32_t y, HsVector colour)
{
  /* Rec. 709 to ACES2065-1, with Bradford adaptation from D65. */
  static const HsVector to_aces[] = { { 0.4396330f, 0.3829887f, 0.1773783f },
                                      { 0.0897764f, 0.8134394f, 0.0967841f },
                                      { 0.0175412f, 0.1115466f, 0.8709122f } };

  for (int32_t slot = 0; slot < HS_N_SLOTS; slot++)
    ((uint16_t *) hs_plane_row (&planes[slot], y))[x] =
        hs_half_from_float (slot == HS_SLOT_ALPHA ? colour[slot] : hs_dot (to_aces[slot], colour));
}

static void
render_band (void *data, size_t item, uint32_t worker)
{
  const Shot *shot = data;
  const HsEye eye = (HsEye) (item % HS_N_EYES);
  /* From the bottom, which takes longest. */
  const int32_t top = (BANDS - 1 - (int32_t) (item / HS_N_EYES)) * BAND_ROWS;
  HsVector corners[2][WIDTH + 1];

  for (int32_t y = top; y <= top + BAND_ROWS && !g_cancellable_is_cancelled (shot->cancellable);
       y++)
    {
      for (int32_t x = 0; x <= WIDTH; x++)
        corners[y % 2][x] = sample (shot, eye, (float) x, (float) y);
      for (int32_t x = 0; y > top && x < WIDTH; x++)
        store (shot->frame->planes + eye * HS_N_SLOTS, x, y - 1,
               resolve (shot, eye, x, y - 1, &corners[(y - 1) % 2][x], &corners[y % 2][x]));
    }
}

HsFrame *
hs_demo_render (float phase, GCancellable *cancellable, GError **error)
{
  /* ST 2065-4, clause 9: the bare names are the right eye's. */
  static const char *const names[HS_N_EYES][HS_N_SLOTS] = {
    [HS_EYE_LEFT] = { "left.R", "left.G", "left.B", "left.A" },
    [HS_EYE_RIGHT] = { "R", "G", "B", "A" },
  };
  g_autoptr (HsFrame) frame = hs_frame_new (
      (HsBox){ -OVERSCAN_X, -OVERSCAN_Y, WIDTH - OVERSCAN_X - 1, HEIGHT - OVERSCAN_Y - 1 });
  g_autofree HsDemoScene *scene = hs_demo_scene_new (phase);
  Shot shot = { .scene = scene, .frame = frame, .cancellable = cancellable };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      shot.cameras[eye] = hs_demo_camera (phase, eye);
      for (int32_t slot = 0; slot < HS_N_SLOTS; slot++)
        hs_frame_add_plane (frame, &(HsChannel){ names[eye][slot], HS_SAMPLE_HALF, 1, 1 });
    }
  frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, error);
  if (frame->buffer == NULL)
    return NULL;
  hs_workers_run ((size_t) BANDS * HS_N_EYES, render_band, &shot);
  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL
                                                                   : g_steal_pointer (&frame);
}
