#include "jobs/demo-scene.h"

#include "color/curves.h"
#include "jobs/demo-sky.h"

#include <glib.h>

#define UP ((HsVector){ 0, 1, 0 })
#define TO_KEY ((HsVector){ -0.5500f, 0.6000f, -0.5809f })
#define NEAR 1e-3f /* keeps a ray from meeting the surface that it leaves */
#define FAR 1e4f
#define GLASS_INDEX 1.5f

enum
{
  MAX_BOUNCES = 3,
  CHART_COLUMNS = 6,
  CHART_ROWS = 4,
  WEDGE_STEPS = 13
};

typedef enum
{
  MATTE,
  LACQUER,
  METAL,
  GLASS,
  LAMP,
} Material;

typedef struct
{
  HsVector centre;
  HsVector colour;
  float radius;
  Material material;
  float bob; /* how far it rises and falls */
} Ball;

typedef enum
{
  CHART,
  WEDGE,
  N_CARDS
} CardKind;

typedef struct
{
  HsVector centre, right, up, normal;
  float half_width, half_height;
} Card;

static const Ball balls[] = {
  { { 0.42f, 0.52f, 0.75f }, { 0.86f, 0.87f, 0.89f }, 0.52f, METAL },
  { { 1.12f, 0.25f, -0.05f }, { 0.36f, 0.016f, 0.012f }, 0.25f, LACQUER },
  { { -1.36f, 0.15f, -0.82f }, { 0.18f, 0.18f, 0.18f }, 0.15f, MATTE },
  { { 1.14f, 0.17f, -1.20f }, { 0.90f, 0.97f, 0.96f }, 0.17f, GLASS },
  { { -0.90f, 0.10f, -1.45f }, { 0.70f, 0.36f, 0.03f }, 0.10f, LACQUER },
  { { 4.90f, 0.40f, 6.80f }, { 0.03f, 0.38f, 0.46f }, 0.40f, LACQUER },
  { { -2.62f, 0.36f, 1.90f }, { 44, 16, 3.5f }, 0.050f, LAMP, 0.035f },
  { { -0.36f, 0.30f, 2.90f }, { 3, 16, 40 }, 0.045f, LAMP, -0.045f },
};

/* The 24 patches of the classic colour rendition chart, as 8-bit sRGB. */
static const uint8_t chart_patches[CHART_ROWS * CHART_COLUMNS][3] = {
  { 115, 82, 68 },   { 194, 150, 130 }, { 98, 122, 157 }, { 87, 108, 67 },   { 133, 128, 177 },
  { 103, 189, 170 }, { 214, 126, 44 },  { 80, 91, 166 },  { 193, 90, 99 },   { 94, 60, 108 },
  { 157, 188, 64 },  { 224, 163, 46 },  { 56, 61, 150 },  { 70, 148, 73 },   { 175, 54, 60 },
  { 231, 199, 31 },  { 187, 86, 149 },  { 8, 133, 161 },  { 243, 243, 242 }, { 200, 200, 200 },
  { 160, 160, 160 }, { 122, 122, 121 }, { 85, 85, 85 },   { 52, 52, 52 },
};

struct HsDemoScene
{
  Ball balls[G_N_ELEMENTS (balls)];
  Card cards[N_CARDS];
  HsVector patches[G_N_ELEMENTS (chart_patches)];
  float phase;
};

/* A card that stands on the ground at @foot, turned and leaning back by angles in radians. */
static Card
stand_card (HsVector foot, float width, float height, float turn, float lean)
{
  const HsVector right = { cosf (turn), 0, sinf (turn) };
  const HsVector up = UP * cosf (lean) + hs_cross (right, UP) * sinf (lean);

  return (Card){ foot + up * (height / 2), right, up, hs_cross (up, right), width / 2, height / 2 };
}

HsDemoScene *
hs_demo_scene_new (float phase)
{
  HsDemoScene *self = g_new0 (HsDemoScene, 1);

  hs_demo_sky_prepare ();
  self->phase = phase;
  for (size_t i = 0; i < G_N_ELEMENTS (balls); i++)
    {
      self->balls[i] = balls[i];
      self->balls[i].centre[1] += balls[i].bob * sinf (phase + (float) i);
    }
  self->cards[CHART] = stand_card ((HsVector){ -0.98f, 0, 0.15f }, 1.28f, 0.88f, 0.12f, 0.22f);
  self->cards[WEDGE] = stand_card ((HsVector){ -0.04f, 0, -1.05f }, 1.34f, 0.14f, 0, 0.35f);
  for (size_t i = 0; i < G_N_ELEMENTS (chart_patches); i++)
    for (int32_t c = 0; c < 3; c++)
      self->patches[i][c] = hs_srgb_to_light ((float) chart_patches[i][c] / 255);
  return self;
}

static float
meet_ball (const Ball *ball, HsVector origin, HsVector direction)
{
  const HsVector to_centre = ball->centre - origin;
  const float along = hs_dot (to_centre, direction);
  const float inside = along * along - hs_dot (to_centre, to_centre) + ball->radius * ball->radius;

  return along > 0 && inside > 0 ? along - sqrtf (inside) : -1;
}

/* The distance to the card's plane. @outside is how far beyond its edge the ray passes. */
static float
meet_card (const Card *card, HsVector origin, HsVector direction, float *outside)
{
  const float distance =
      hs_dot (card->centre - origin, card->normal) / hs_dot (direction, card->normal);
  const HsVector offset = origin + direction * distance - card->centre;
  const float across = fabsf (hs_dot (offset, card->right)) - card->half_width;
  const float down = fabsf (hs_dot (offset, card->up)) - card->half_height;

  *outside = MAX (across, down);
  return distance;
}

/* The share of a distant light of angular @radius that reaches @point. */
static float
visibility (const HsDemoScene *self, HsVector point, HsVector to_light, float radius)
{
  float share = 1;

  for (const Ball *ball = self->balls; ball->material != LAMP; ball++)
    {
      const HsVector to_centre = ball->centre - point;
      const float along = hs_dot (to_centre, to_light), penumbra = along * radius;
      const float miss = hs_dot (to_centre, to_centre) - along * along;
      if (along > 0 && miss < (ball->radius + penumbra) * (ball->radius + penumbra))
        share *= 1
                 - (ball->material == GLASS ? 0.5f : 1)
                       * hs_ease (penumbra, -penumbra, sqrtf (hs_positive (miss)) - ball->radius);
    }
  for (int32_t i = 0; i < N_CARDS; i++)
    {
      float outside;
      const float distance = meet_card (&self->cards[i], point, to_light, &outside);
      if (distance > NEAR && distance < FAR)
        share *= hs_ease (-distance * radius, distance * radius, outside);
    }
  return share;
}

/* The share of the sky that the balls leave open. */
static float
openness (const HsDemoScene *self, HsVector point, HsVector normal)
{
  float share = 1;

  for (const Ball *ball = self->balls; ball->material != LAMP; ball++)
    {
      const HsVector to_centre = ball->centre - point;
      const float facing = hs_dot (to_centre, normal), square = hs_dot (to_centre, to_centre);
      if (facing > 0 && square < 150 * ball->radius * ball->radius)
        share *= hs_positive (1 - facing * ball->radius * ball->radius / (square * sqrtf (square)));
    }
  return share;
}

/* What a white matte surface would send back. */
static HsVector
illumination (const HsDemoScene *self, HsVector point, HsVector normal)
{
  const float key = hs_dot (normal, TO_KEY), sun = hs_dot (normal, HS_DEMO_TO_SUN);
  /* The key lamp lights a pool round the set, and leaves the distance to the dusk. */
  const float pool = hs_decay (hs_positive (hs_dot (point, point) - 3) * 0.09f);
  HsVector light = hs_mix ((HsVector){ 0.07f, 0.06f, 0.07f }, (HsVector){ 0.15f, 0.19f, 0.30f },
                           0.5f + 0.5f * normal[1])
                   * openness (self, point, normal);

  if (key > 0)
    light +=
        (HsVector){ 1.62f, 1.56f, 1.42f } * (key * pool * visibility (self, point, TO_KEY, 0.16f));
  if (sun > 0)
    light +=
        (HsVector){ 4.2f, 1.9f, 0.55f } * (sun * visibility (self, point, HS_DEMO_TO_SUN, 0.03f));
  return light;
}

/* Schlick's approximation. */
static float
fresnel (float head_on, float cosine)
{
  const float grazing = 1 - fabsf (cosine);
  return head_on + (1 - head_on) * grazing * grazing * grazing * grazing * grazing;
}

static HsVector
reflect (HsVector direction, HsVector normal)
{
  return direction - normal * (2 * hs_dot (direction, normal));
}

static HsVector
refract (HsVector direction, HsVector normal, float ratio)
{
  const float cosine = -hs_dot (direction, normal);
  return direction * ratio
         + normal
               * (ratio * cosine - sqrtf (hs_positive (1 - ratio * ratio * (1 - cosine * cosine))));
}

static HsVector trace (const HsDemoScene *self, HsVector origin, HsVector direction,
                       int32_t bounces);

static HsVector
shade_ball (const HsDemoScene *self, const Ball *ball, HsVector point, HsVector direction,
            int32_t bounces)
{
  const HsVector normal = hs_normalise (point - ball->centre);
  const float cosine = hs_dot (direction, normal);

  if (ball->material == LAMP)
    return ball->colour * (0.03f + cosine * cosine * cosine * cosine);
  if (ball->material == MATTE)
    return ball->colour * illumination (self, point, normal);

  const HsVector mirrored = trace (self, point, reflect (direction, normal), bounces + 1);
  if (ball->material == METAL)
    return mirrored * hs_mix (ball->colour, (HsVector){ 1, 1, 1 }, fresnel (0, cosine));
  if (ball->material == LACQUER)
    return hs_mix (ball->colour * illumination (self, point, normal), mirrored,
                   fresnel (0.05f, cosine));

  const HsVector within = refract (direction, normal, 1 / GLASS_INDEX);
  const HsVector exit = point - within * (2 * ball->radius * hs_dot (within, normal));
  const HsVector beyond =
      hs_normalise (refract (within, hs_normalise (ball->centre - exit), GLASS_INDEX));
  return hs_mix (ball->colour * trace (self, exit, beyond, bounces + 1), mirrored,
                 fresnel (0.05f, cosine));
}

/* The index of the patch at @point in a grid with a margin, or -1 on the frame between them. */
static int32_t
find_patch (const Card *card, HsVector point, int32_t columns, int32_t rows, float gap)
{
  const float pitch = 2 * (card->half_width - card->half_height) / (float) (columns - rows);
  const float x = hs_dot (point - card->centre, card->right) / pitch + (float) columns / 2;
  const float y = (float) rows / 2 - hs_dot (point - card->centre, card->up) / pitch;
  const int32_t column = (int32_t) x, row = (int32_t) y;

  if (column >= columns || row >= rows || fabsf (x - (float) column - 0.5f) > 0.5f - gap
      || fabsf (y - (float) row - 0.5f) > 0.5f - gap)
    return -1;
  return row * columns + column;
}

static HsVector
shade_card (const HsDemoScene *self, CardKind kind, HsVector point, HsVector direction)
{
  const Card *card = &self->cards[kind];
  const gboolean front = hs_dot (direction, card->normal) < 0;
  const int32_t patch = !front          ? -1
                        : kind == CHART ? find_patch (card, point, CHART_COLUMNS, CHART_ROWS, 0.07f)
                                        : find_patch (card, point, WEDGE_STEPS, 1, 0.05f);
  const int32_t stops = patch - WEDGE_STEPS / 2;

  /* The wedge shines by itself, so that the probe finds 18 % grey and whole stops either side. */
  if (kind == WEDGE && patch >= 0)
    return (HsVector){ 1, 1, 1 } * ldexpf (0.18f, stops);
  return (patch >= 0 ? self->patches[patch] : (HsVector){ 0.016f, 0.016f, 0.017f })
         * illumination (self, point, front ? card->normal : -card->normal);
}

static HsVector
shade_ground (const HsDemoScene *self, HsVector point, HsVector direction, float distance,
              int32_t bounces)
{
  /* Detail fades before it becomes smaller than a pixel. */
  const float detail = hs_decay (distance * 0.07f);
  const float grain = hs_demo_noise (point[0] * 0.45f, point[2] * 0.45f) - 0.5f;
  const float swell = 9 * hs_demo_noise (point[0] * 0.07f, point[2] * 0.11f) + point[2] * 2.2f;
  const float ripple = sinf (swell * 5 + self->phase) * 0.0035f * detail;
  const HsVector normal = hs_normalise ((HsVector){ ripple * 0.4f, 1, ripple });
  const HsVector bed = (HsVector){ 0.115f, 0.120f, 0.138f } * (1 + grain * detail * 0.5f)
                       * illumination (self, point, UP);
  HsVector onward = reflect (direction, normal);

  onward[1] = fabsf (onward[1]);
  return hs_mix (bed, trace (self, point, onward, bounces + 1),
                 0.85f * fresnel (0.10f, direction[1]));
}

/* The glow in the air round the lamps, as far as @distance. */
static HsVector
halos (const HsDemoScene *self, HsVector origin, HsVector direction, float distance)
{
  HsVector glow = { 0 };

  for (const Ball *lamp = self->balls + G_N_ELEMENTS (balls) - 1; lamp->material == LAMP; lamp--)
    {
      const HsVector to_centre = lamp->centre - origin;
      const float along = hs_dot (to_centre, direction);
      const float miss = hs_positive (hs_dot (to_centre, to_centre) - along * along);
      if (along > 0 && along < distance + 2 * lamp->radius)
        glow += lamp->colour * (0.022f / (0.3f + miss / (lamp->radius * lamp->radius)));
    }
  return glow;
}

static HsVector
trace (const HsDemoScene *self, HsVector origin, HsVector direction, int32_t bounces)
{
  if (bounces > MAX_BOUNCES)
    return hs_demo_haze (direction) * 0.3f;

  float nearest = direction[1] < 0 ? MIN (hs_positive (origin[1]) / -direction[1], FAR) : FAR;
  const Ball *ball = NULL;
  CardKind card = N_CARDS;
  HsVector colour;

  for (size_t i = 0; i < G_N_ELEMENTS (balls); i++)
    {
      const float distance = meet_ball (&self->balls[i], origin, direction);
      if (distance > 0 && distance < nearest)
        nearest = distance, ball = &self->balls[i];
    }
  for (CardKind i = 0; i < N_CARDS; i++)
    {
      float outside;
      const float distance = meet_card (&self->cards[i], origin, direction, &outside);
      if (distance > NEAR && distance < nearest && outside < 0)
        nearest = distance, card = i;
    }

  const HsVector point = origin + direction * nearest;
  if (card != N_CARDS)
    colour = shade_card (self, card, point, direction);
  else if (ball != NULL)
    colour = shade_ball (self, ball, point, direction, bounces);
  else if (nearest < FAR)
    colour = shade_ground (self, point, direction, nearest, bounces);
  else /* The key lamp is behind the camera, and shows in what is shiny. */
    colour = hs_demo_sky (direction)
             + (HsVector){ 42, 41, 39 } * hs_ease (0.984f, 0.996f, hs_dot (direction, TO_KEY));

  if (nearest < FAR)
    colour[3] = 1;
  return colour + halos (self, origin, direction, nearest);
}

HsVector
hs_demo_scene_trace (const HsDemoScene *self, HsVector origin, HsVector direction)
{
  return trace (self, origin, direction, 0);
}
