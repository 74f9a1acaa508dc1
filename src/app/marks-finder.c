#include "app/marks-finder.h"

#include "base/workers.h"

#define FRAMES_AHEAD 4
#define PATIENCE (25 * G_TIME_SPAN_MILLISECOND) /* well within a frame at 24 a second */

/* Counted. It holds its picture, so that no other can have that address. */
typedef struct
{
  HsPicture *picture;
  HsMarkRecipe recipe;
  HsMarks *marks; /* NULL until they are found */
  gboolean shown;
} Order;

struct HsMarksFinder
{
  void (*found) (void *data);
  void *data;
  GThread *thread;

  GMutex lock; /* for what follows, and the orders' `marks` and `shown` */
  GCond changed;
  GPtrArray *orders; /* the most urgent first */
  gboolean missed;   /* the last scene went without some */
  gboolean ending;
  guint announcement;
};

static void
order_clear (void *data)
{
  Order *order = data;

  hs_picture_unref (order->picture);
  g_clear_pointer (&order->marks, hs_marks_free);
}

static void
order_unref (void *order)
{
  g_atomic_rc_box_release_full (order, order_clear);
}

static Order *
first_open (const HsMarksFinder *self)
{
  for (guint i = 0; i < self->orders->len; i++)
    if (((Order *) self->orders->pdata[i])->marks == NULL)
      return self->orders->pdata[i];
  return NULL;
}

static void
announce (void *data)
{
  HsMarksFinder *self = data;

  g_mutex_lock (&self->lock);
  self->announcement = 0;
  g_mutex_unlock (&self->lock);
  self->found (self->data);
}

static void
fulfil (HsMarksFinder *self, Order *order)
{
  /* Only what is waited for takes processors from the frames that are being read. */
  hs_workers_set_alone (!order->shown);
  g_atomic_rc_box_acquire (order);
  g_mutex_unlock (&self->lock);

  HsMarks *marks = hs_marks_new (order->picture, &order->recipe);

  g_mutex_lock (&self->lock);
  order->marks = marks;
  if (order->shown && self->missed && self->announcement == 0)
    self->announcement = g_idle_add_once (announce, self);
  order_unref (order);
  g_cond_broadcast (&self->changed);
}

static void *
work (void *data)
{
  HsMarksFinder *self = data;

  g_mutex_lock (&self->lock);
  while (!self->ending)
    {
      Order *order = first_open (self);

      if (order != NULL)
        fulfil (self, order);
      else
        g_cond_wait (&self->changed, &self->lock);
    }
  g_mutex_unlock (&self->lock);
  return NULL;
}

HsMarksFinder *
hs_marks_finder_new (void (*found) (void *data), void *data)
{
  HsMarksFinder *self = g_new0 (HsMarksFinder, 1);

  self->found = found;
  self->data = data;
  self->orders = g_ptr_array_new_with_free_func (order_unref);
  g_mutex_init (&self->lock);
  g_cond_init (&self->changed);
  return self;
}

void
hs_marks_finder_free (HsMarksFinder *self)
{
  g_mutex_lock (&self->lock);
  self->ending = TRUE;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
  g_clear_pointer (&self->thread, g_thread_join);
  g_clear_handle_id (&self->announcement, g_source_remove);
  g_ptr_array_unref (self->orders);
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->changed);
  g_free (self);
}

HsMarkRecipe
hs_marks_recipe (const HsScene *scene, HsEye eye, const HsViewOptions *options)
{
  const gboolean is_picture = scene->mixing.mode != HS_STEREO_DIFFERENCE;

  return (HsMarkRecipe){ .clipping = options->clipping && is_picture,
                         .peaking = options->peaking && is_picture,
                         .faults = options->faults,
                         .sensitivity = options->peaking_sensitivity,
                         .encoding = scene->panes[eye].color.encoding,
                         .coded = scene->sides[eye].layer->coded };
}

static Order *
find_order (const GPtrArray *orders, const HsPicture *picture, const HsMarkRecipe *recipe)
{
  for (guint i = 0; i < orders->len; i++)
    {
      Order *order = orders->pdata[i];

      if (order->picture == picture && hs_mark_recipe_equal (&order->recipe, recipe))
        return order;
    }
  return NULL;
}

/* Takes it over from @earlier if it is there. */
static Order *
place_order (HsMarksFinder *self, const GPtrArray *earlier, const HsPicture *picture,
             const HsMarkRecipe *recipe)
{
  Order *order = find_order (self->orders, picture, recipe);

  if (order != NULL)
    return order;
  order = find_order (earlier, picture, recipe);
  if (order != NULL)
    g_atomic_rc_box_acquire (order);
  else
    {
      order = g_atomic_rc_box_new (Order);
      *order = (Order){ hs_picture_ref (picture), *recipe };
    }
  g_ptr_array_add (self->orders, order);
  return order;
}

static void
place_orders (HsMarksFinder *self, HsSession *session, const HsViewOptions *options,
              const HsScene *scene, Order *shown[HS_N_EYES])
{
  g_autoptr (GPtrArray) earlier = g_steal_pointer (&self->orders);

  self->orders = g_ptr_array_new_with_free_func (order_unref);
  for (uint32_t ahead = 0; ahead <= FRAMES_AHEAD; ahead++)
    for (HsEye eye = scene->first; eye < scene->first + scene->n_panes; eye++)
      {
        const HsPicture *picture = scene->panes[eye].picture;
        const HsMarkRecipe recipe =
            picture != NULL ? hs_marks_recipe (scene, eye, options) : (HsMarkRecipe){ 0 };

        if (!recipe.clipping && !recipe.peaking && !recipe.faults)
          continue;

        g_autoptr (HsPicture) later =
            ahead > 0 ? hs_session_picture_ahead (session, picture, ahead) : NULL;
        if (ahead == 0)
          shown[eye] = place_order (self, earlier, picture, &recipe);
        else if (later != NULL)
          place_order (self, earlier, later, &recipe);
      }
}

void
hs_marks_finder_supply (HsMarksFinder *self, HsSession *session, const HsViewOptions *options,
                        HsScene *scene)
{
  const int64_t until = g_get_monotonic_time () + PATIENCE;
  Order *shown[HS_N_EYES] = { 0 };
  gboolean patient = FALSE;

  g_mutex_lock (&self->lock);
  place_orders (self, session, options, scene, shown);
  if (self->thread == NULL && self->orders->len > 0)
    self->thread = g_thread_new ("marks", work, self);
  g_cond_broadcast (&self->changed);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (shown[eye] != NULL)
      {
        patient = patient || !shown[eye]->shown;
        shown[eye]->shown = TRUE;
      }
  self->missed = FALSE;
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    while (patient && shown[eye] != NULL && shown[eye]->marks == NULL)
      patient = g_cond_wait_until (&self->changed, &self->lock, until);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      scene->marks[eye] = shown[eye] != NULL ? shown[eye]->marks : NULL;
      self->missed = self->missed || (shown[eye] != NULL && shown[eye]->marks == NULL);
    }
  g_mutex_unlock (&self->lock);
}
