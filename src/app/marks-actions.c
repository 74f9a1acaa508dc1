#include "app/canvas-private.h"
#include "app/loupe.h"
#include "app/marks-finder.h"
#include "app/widgets.h"
#include "app/window-private.h"

#define VISITING_ZOOM 8.0
#define SENSITIVITY_STEP 0.25

/* A walk from fault to fault of the pictures on show. */
typedef struct
{
  const HsPicture *pictures[HS_N_EYES]; /* only to be compared */
  gboolean begun;
  int64_t position;
} Tour;

typedef struct
{
  int32_t distance;
  HsPicture *pictures[HS_N_EYES];
  HsMarkRecipe recipes[HS_N_EYES];
  HsMarks *marks[HS_N_EYES];
} Search;

typedef struct
{
  HsEye eye;
  const HsFaultStop *stop;
} Visit;

static const HsPicture *
picture_in (const HsScene *scene, HsEye eye)
{
  return eye >= scene->first && eye < scene->first + scene->n_panes ? scene->panes[eye].picture
                                                                    : NULL;
}

/* It starts anew with other pictures. */
static Tour *
follow_tour (HsWindow *self)
{
  const HsScene scene = hs_canvas_scene (hs_viewer_canvas (self->viewer));
  Tour *tour = g_object_get_data (G_OBJECT (self), "fault-tour");

  if (tour->pictures[HS_EYE_LEFT] != picture_in (&scene, HS_EYE_LEFT)
      || tour->pictures[HS_EYE_RIGHT] != picture_in (&scene, HS_EYE_RIGHT))
    *tour = (Tour){ { picture_in (&scene, HS_EYE_LEFT), picture_in (&scene, HS_EYE_RIGHT) } };
  return tour;
}

static void
on_session_changed (HsWindow *self)
{
  if (self->options != NULL && ((Tour *) g_object_get_data (G_OBJECT (self), "fault-tour"))->begun)
    follow_tour (self);
}

static void
search_free (void *data)
{
  Search *search = data;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      g_clear_pointer (&search->pictures[eye], hs_picture_unref);
      g_clear_pointer (&search->marks[eye], hs_marks_free);
    }
  g_free (search);
}

static void
run_search (GTask *task, void *window, void *data, GCancellable *cancellable)
{
  Search *search = data;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (search->pictures[eye] != NULL)
      search->marks[eye] = hs_marks_new (search->pictures[eye], &search->recipes[eye]);
  g_task_return_boolean (task, TRUE);
}

/* The worst kind of both sides comes first. */
static GArray *
list_visits (const Search *search)
{
  GArray *visits = g_array_new (FALSE, FALSE, sizeof (Visit));

  for (HsMarkKind kind = HS_MARK_NAN; kind >= HS_MARK_NEGATIVE; kind--)
    for (HsEye eye = 0; eye < HS_N_EYES; eye++)
      for (guint i = 0; search->marks[eye] != NULL && i < search->marks[eye]->fault_stops->len; i++)
        {
          const Visit visit = { eye,
                                &g_array_index (search->marks[eye]->fault_stops, HsFaultStop, i) };

          if (visit.stop->kind == kind)
            g_array_append_val (visits, visit);
        }
  return visits;
}

/* Brings the pixel to the middle of what is on show of its side. */
static void
show_pixel (HsWindow *self, HsEye eye, int32_t x, int32_t y)
{
  HsCanvas *canvas = hs_viewer_canvas (self->viewer);
  HsScene scene = hs_canvas_scene (canvas);

  if (!hs_box_contains (hs_pane_shown_data (&scene.panes[eye]), x, y))
    g_object_set (self->options, "crop", FALSE, NULL);
  if (scene.mixing.mode == HS_STEREO_WIPE
      && hs_scene_sight (&scene, eye).width < scene.panes[eye].area.width / 4)
    g_object_set (self->options, "wipe", 0.5, NULL);
  hs_canvas_set_zoom (canvas, fmax (hs_canvas_zoom (canvas), VISITING_ZOOM));

  scene = hs_canvas_scene (canvas);
  hs_scene_set_turn (&scene, eye);

  const HsPaneArea sight = hs_scene_sight (&scene, eye);
  const HsAffine transform = hs_scene_to_canvas (&scene, eye);
  const HsPoint at = hs_affine_apply (&transform, (HsPoint){ x + 0.5, y + 0.5 });
  const HsPoint middle = { sight.x + sight.width / 2.0, sight.y + sight.height / 2.0 };
  hs_loupe_rest_on (canvas, middle);
  hs_canvas_pan_by (canvas, (HsPoint){ middle.x - at.x, middle.y - at.y });
}

static void
pay_visit (HsWindow *self, const Search *search, const GArray *visits, guint index)
{
  const Visit *visit = &g_array_index (visits, Visit, index);
  const HsBox window = search->pictures[visit->eye]->frame->data_window;
  const int32_t x = window.x_min + visit->stop->x, y = window.y_min + visit->stop->y;
  g_autofree char *note = g_strdup_printf (
      visit->stop->kind == HS_MARK_NAN        ? _ ("Fault %u of %u: NaN at x %d, y %d")
      : visit->stop->kind == HS_MARK_INFINITE ? _ ("Fault %u of %u: infinite at x %d, y %d")
                                              : _ ("Fault %u of %u: negative at x %d, y %d"),
      index + 1, visits->len, x, y);

  show_pixel (self, visit->eye, x, y);
  hs_session_note (self->session, note);
}

static void
on_searched (GObject *window, GAsyncResult *result, void *unused)
{
  HsWindow *self = HS_WINDOW (window);
  const Search *search = g_task_get_task_data (G_TASK (result));

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  Tour *tour = follow_tour (self);
  g_autoptr (GArray) visits = list_visits (search);
  const int64_t count = visits->len;

  if (tour->pictures[HS_EYE_LEFT] != search->pictures[HS_EYE_LEFT]
      || tour->pictures[HS_EYE_RIGHT] != search->pictures[HS_EYE_RIGHT])
    return;
  if (count == 0)
    {
      hs_session_note (self->session, _ ("This frame has no faulty pixels"));
      return;
    }
  if (!tour->begun)
    tour->position = search->distance > 0 ? -1 : 0;
  tour->begun = TRUE;
  tour->position = ((tour->position + search->distance) % count + count) % count;
  pay_visit (self, search, visits, (guint) tour->position);
}

static void
step_fault (GSimpleAction *action, GVariant *distance, void *window)
{
  HsWindow *self = window;

  hs_session_play (self->session, 0);
  g_object_set (self->options, "faults", TRUE, NULL);

  const HsScene scene = hs_canvas_scene (hs_viewer_canvas (self->viewer));
  if (picture_in (&scene, HS_EYE_LEFT) == NULL && picture_in (&scene, HS_EYE_RIGHT) == NULL)
    return;

  g_autoptr (GTask) task = g_task_new (self, NULL, on_searched, NULL);
  Search *search = g_new0 (Search, 1);

  search->distance = g_variant_get_int32 (distance);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (picture_in (&scene, eye) != NULL)
      {
        search->pictures[eye] = hs_picture_ref (picture_in (&scene, eye));
        search->recipes[eye] = hs_marks_recipe (&scene, eye, self->options);
        search->recipes[eye].clipping = search->recipes[eye].peaking = FALSE;
      }
  g_task_set_task_data (task, search, search_free);
  g_task_run_in_thread (task, run_search);
}

/* Past the highest comes the lowest. */
static void
next_sensitivity (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsViewOptions *options = HS_WINDOW (window)->options;
  const double next =
      (round (options->peaking_sensitivity / SENSITIVITY_STEP) + 1) * SENSITIVITY_STEP;

  g_object_set (options, "peaking-sensitivity", next > 1 ? 0.0 : next, "peaking", TRUE, NULL);
}

static const GActionEntry actions[] = {
  { "step-fault", step_fault, "i" },
  { "next-peaking-sensitivity", next_sensitivity },
};

static const HsKey keys[] = {
  { "<Shift>u", "win.step-fault(1)" },
  { "<Alt>u", "win.step-fault(-1)" },
  { "<Alt>z", "win.next-peaking-sensitivity" },
};

void
hs_window_set_up_marks (HsWindow *self)
{
  g_object_set_data_full (G_OBJECT (self), "fault-tour", g_new0 (Tour, 1), g_free);
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_window_add_property_action (self, "peaking-sensitivity", self->options, "peaking-sensitivity");
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  g_signal_connect_object (self->session, "changed", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
}
