#include "app/region.h"

/* So few pixels can be measured while a frame is drawn, so the numbers are always that frame's. */
#define QUICK_PIXELS 65536

typedef struct
{
  HsPicture *picture; /* held, so that no other can have that address */
  HsInputColor color;
  HsBox box;
} Subject;

typedef struct
{
  HsRegion *region;
  Subject subject;
  HsRegionStatistics statistics;
  GCancellable *refining;
} Side;

struct HsRegion
{
  void (*refined) (void *data);
  void *data;
  gboolean set;
  HsBox box; /* in the pixel space of the scene's frame */
  gboolean dragged;
  HsPoint start; /* of the drag, in its pane */
  HsBox anchor;  /* the pixel there, which stays if the view changes meanwhile */
  Side sides[HS_N_EYES];
};

static void
side_clear (Side *side)
{
  g_cancellable_cancel (side->refining);
  g_clear_object (&side->refining);
  g_clear_pointer (&side->subject.picture, hs_picture_unref);
}

HsRegion *
hs_region_new (void (*refined) (void *data), void *data)
{
  HsRegion *self = g_new (HsRegion, 1);

  *self = (HsRegion){ refined, data, .sides = { { self }, { self } } };
  return self;
}

void
hs_region_free (HsRegion *self)
{
  hs_region_clear (self);
  g_free (self);
}

gboolean
hs_region_is_set (const HsRegion *self)
{
  return self->set;
}

void
hs_region_clear (HsRegion *self)
{
  self->set = self->dragged = FALSE;
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    side_clear (&self->sides[eye]);
}

static HsAffine
frame_to_pane (const HsScene *scene)
{
  return hs_viewport_transform (&scene->viewport, &scene->frame, scene->panes[scene->first].area);
}

static HsBox
room_in (const HsScene *scene)
{
  const HsGeometry *frame = &scene->frame;
  return scene->viewport.crop ? frame->display_window
                              : hs_box_union (frame->display_window, frame->data_window);
}

static int32_t
within (double value, int32_t low, int32_t high)
{
  return (int32_t) fmin (fmax (value, low), high);
}

/* The frame's pixel at, or nearest to, a device pixel of a pane. */
static HsBox
pixel_at (const HsScene *scene, HsPoint point)
{
  const HsAffine to_pane = frame_to_pane (scene), to_frame = hs_affine_invert (&to_pane);
  const HsPoint at =
      hs_affine_apply (&to_frame, (HsPoint){ floor (point.x) + 0.5, floor (point.y) + 0.5 });
  const HsBox room = room_in (scene);
  const int32_t x = within (floor (at.x), room.x_min, room.x_max);
  const int32_t y = within (floor (at.y), room.y_min, room.y_max);

  return (HsBox){ x, y, x, y };
}

void
hs_region_begin (HsRegion *self, const HsScene *scene, HsPoint point)
{
  self->set = self->dragged = scene->n_panes > 0;
  if (!self->set)
    return;
  self->start = hs_scene_in_pane (scene, point);
  self->box = self->anchor = pixel_at (scene, self->start);
}

void
hs_region_drag (HsRegion *self, const HsScene *scene, HsPoint distance)
{
  if (self->dragged && scene->n_panes > 0)
    self->box = hs_box_union (
        self->anchor,
        pixel_at (scene, (HsPoint){ self->start.x + distance.x, self->start.y + distance.y }));
}

void
hs_region_end (HsRegion *self)
{
  self->dragged = FALSE;
}

void
hs_region_place (HsRegion *self, const HsScene *scene, HsPoint point, double size)
{
  self->set = scene->n_panes > 0;
  if (!self->set)
    return;

  const HsBox middle = pixel_at (scene, hs_scene_in_pane (scene, point)), room = room_in (scene);
  const HsAffine to_pane = frame_to_pane (scene);
  const double across = floor (size / 2 / hypot (to_pane.xx, to_pane.yx));
  const double down = floor (size / 2 / hypot (to_pane.xy, to_pane.yy));

  self->box = (HsBox){ within (middle.x_min - across, room.x_min, room.x_max),
                       within (middle.y_min - down, room.y_min, room.y_max),
                       within (middle.x_min + across, room.x_min, room.x_max),
                       within (middle.y_min + down, room.y_min, room.y_max) };
}

/* Whole pixels of the frame, along whichever of its axes is nearer to @distance. */
static HsPoint
steps_for (const HsScene *scene, HsPoint distance)
{
  HsAffine to_pane = frame_to_pane (scene);

  to_pane.x0 = to_pane.y0 = 0;
  const HsAffine to_frame = hs_affine_invert (&to_pane);
  const HsPoint exact = hs_affine_apply (&to_frame, distance);
  const double length = fmax (round (hypot (exact.x, exact.y)), 1);

  return fabs (exact.x) >= fabs (exact.y) ? (HsPoint){ copysign (length, exact.x), 0 }
                                          : (HsPoint){ 0, copysign (length, exact.y) };
}

static void
move_edges (int32_t *low, int32_t *high, double distance, int32_t least, int32_t most)
{
  const int64_t step = (int64_t) (distance < 0 ? fmax (distance, fmin ((double) least - *low, 0))
                                               : fmin (distance, fmax ((double) most - *high, 0)));

  *low = (int32_t) (*low + step);
  *high = (int32_t) (*high + step);
}

void
hs_region_move (HsRegion *self, const HsScene *scene, HsPoint distance)
{
  if (!self->set || scene->n_panes == 0)
    return;

  const HsPoint steps = steps_for (scene, distance);
  const HsBox room = room_in (scene);

  move_edges (&self->box.x_min, &self->box.x_max, steps.x, room.x_min, room.x_max);
  move_edges (&self->box.y_min, &self->box.y_max, steps.y, room.y_min, room.y_max);
}

static void
spread_edges (int32_t *low, int32_t *high, double distance, int32_t least, int32_t most)
{
  const int32_t middle = (int32_t) (*low + ((int64_t) *high - *low) / 2);

  *low = within (*low - distance, MIN (least, middle), middle);
  *high = within (*high + distance, middle, MAX (most, middle));
}

void
hs_region_resize (HsRegion *self, const HsScene *scene, HsPoint growth)
{
  if (!self->set || scene->n_panes == 0)
    return;

  const HsPoint steps = steps_for (scene, growth);
  const double sign = growth.x + growth.y;
  const HsBox room = room_in (scene);

  spread_edges (&self->box.x_min, &self->box.x_max, copysign (steps.x, sign), room.x_min,
                room.x_max);
  spread_edges (&self->box.y_min, &self->box.y_max, copysign (steps.y, sign), room.y_min,
                room.y_max);
}

HsPoint
hs_region_center (const HsRegion *self, const HsScene *scene)
{
  const HsAffine to_pane = frame_to_pane (scene);
  const HsRect rect = hs_rect_from_box (self->box);

  return hs_affine_apply (&to_pane,
                          (HsPoint){ (rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2 });
}

HsBox
hs_region_box (const HsRegion *self, const HsScene *scene, HsEye eye)
{
  const HsAffine to_side =
      hs_affine_multiply (hs_affine_invert (&scene->panes[eye].transform), frame_to_pane (scene));
  const HsRect rect = hs_affine_bounds (&to_side, hs_rect_from_box (self->box));
  /* Half a pixel of shift must not round one edge up and the other down. */
  const double half = 0.5 + 1e-4;
  const int32_t left = within (floor (rect.left + half), INT32_MIN, INT32_MAX);
  const int32_t top = within (floor (rect.top + half), INT32_MIN, INT32_MAX);

  return (HsBox){ left, top, within (floor (rect.right + half) - 1, left, INT32_MAX),
                  within (floor (rect.bottom + half) - 1, top, INT32_MAX) };
}

static gboolean
same_weights (const double a[3], const double b[3])
{
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static gboolean
same_subject (const Subject *a, const Subject *b)
{
  return a->picture == b->picture && hs_box_equal (a->box, b->box)
         && a->color.encoding == b->color.encoding
         && same_weights (a->color.luminance, b->color.luminance)
         && same_weights (a->color.chroma_weights, b->color.chroma_weights);
}

static void
subject_free (void *data)
{
  Subject *subject = data;

  hs_picture_unref (subject->picture);
  g_free (subject);
}

static void
measure_fully (GTask *task, void *source, void *data, GCancellable *cancellable)
{
  const Subject *subject = data;
  const HsRegionStatistics statistics =
      hs_region_measure (subject->picture, &subject->color, subject->box, INT64_MAX, cancellable);

  g_task_return_pointer (task, g_memdup2 (&statistics, sizeof statistics), g_free);
}

static void
on_measured (GObject *source, GAsyncResult *result, void *data)
{
  g_autofree HsRegionStatistics *statistics = g_task_propagate_pointer (G_TASK (result), NULL);
  Side *side = data;

  /* It was cancelled, and the region may be gone. */
  if (statistics == NULL)
    return;
  side->statistics = *statistics;
  g_clear_object (&side->refining);
  side->region->refined (side->region->data);
}

static void
refine (Side *side)
{
  side->refining = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (NULL, side->refining, on_measured, side);
  hs_picture_ref (side->subject.picture);
  g_task_set_task_data (task, g_memdup2 (&side->subject, sizeof side->subject), subject_free);
  g_task_run_in_thread (task, measure_fully);
}

static void
update_side (HsRegion *self, const HsScene *scene, HsEye eye, gboolean playing)
{
  Side *side = &self->sides[eye];
  const HsPane *pane = &scene->panes[eye];
  Subject subject = { (HsPicture *) scene->sides[eye].picture, pane->color,
                      hs_region_box (self, scene, eye) };

  if (pane->crop)
    subject.box = hs_box_intersect (subject.box, pane->geometry.display_window);
  if (!same_subject (&subject, &side->subject))
    {
      side_clear (side);
      side->subject = subject;
      hs_picture_ref (subject.picture);
      side->statistics =
          hs_region_measure (subject.picture, &subject.color, subject.box, QUICK_PIXELS, NULL);
    }
  if (side->statistics.row_step > 1 && side->refining == NULL && !playing && !self->dragged)
    refine (side);
}

void
hs_region_update (HsRegion *self, const HsScene *scene, gboolean playing)
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (self->set && scene->n_panes > 0 && scene->sides[eye].picture != NULL
        && (eye == HS_EYE_LEFT || scene->kind != HS_PAIR_NONE))
      update_side (self, scene, eye, playing);
    else
      side_clear (&self->sides[eye]);
}

const HsRegionStatistics *
hs_region_statistics (const HsRegion *self, HsEye eye)
{
  return self->sides[eye].subject.picture != NULL ? &self->sides[eye].statistics : NULL;
}
