#include "app/timeline.h"

#include "app/plot.h"
#include "app/strip.h"

#define STRIP_HEIGHT 22
#define PLOT_HEIGHT 52
#define BAND_HEIGHT 4
#define LEAST_TICK_SPACING 7

struct _HsTimeline
{
  GtkWidget parent_instance;
  HsSession *session;
  GArray *damaged;     /* by the survey */
  GskRenderNode *plot; /* kept, since it does not change from frame to frame */
  uint32_t plot_part;
  double drag_start;
  int32_t resume_speed;
};

G_DEFINE_FINAL_TYPE (HsTimeline, hs_timeline, GTK_TYPE_WIDGET)

static const GdkRGBA track_color = { 0.25f, 0.25f, 0.25f, 1 };
static const GdkRGBA lane_color = { 0.11f, 0.11f, 0.11f, 1 };
static const GdkRGBA outside_color = { 0.11f, 0.11f, 0.11f, 0.68f };
static const GdkRGBA light_color = { 0.95f, 0.95f, 0.95f, 1 };

static const struct
{
  GdkRGBA color;
  const char *title;
} states[HS_N_FRAME_STATES] = {
  [HS_FRAME_ON_DISK] = { { 0 }, N_ ("on disk") },
  [HS_FRAME_CACHED] = { { 0.36f, 0.68f, 0.44f, 1 }, N_ ("in memory") },
  [HS_FRAME_MISSING] = { { 0.62f, 0.36f, 0.80f, 1 }, N_ ("missing") },
  [HS_FRAME_DAMAGED] = { { 0.95f, 0.30f, 0.26f, 1 }, N_ ("damaged") },
  [HS_FRAME_EDITED] = { { 0.94f, 0.71f, 0.29f, 1 }, N_ ("edited, not saved") },
};

static const HsClip *
clip_of (HsTimeline *self)
{
  return self->session != NULL ? hs_session_listing (self->session)->clip : NULL;
}

static HsRuler
ruler_of (HsTimeline *self)
{
  return hs_ruler_new (clip_of (self), gtk_widget_get_width (GTK_WIDGET (self)));
}

static GByteArray *
make_strip (HsTimeline *self, const HsRuler *ruler)
{
  GByteArray *strip = hs_strip_new (clip_of (self), ruler);
  g_autoptr (GArray) whole = g_array_new (FALSE, FALSE, sizeof (int64_t));
  g_autoptr (GArray) damaged = g_array_copy (whole);
  g_autoptr (GArray) edited = g_array_copy (whole);

  hs_session_list_cached (self->session, whole, damaged);
  hs_session_list_edited (self->session, edited);
  hs_strip_mark (strip, ruler, whole, HS_FRAME_CACHED);
  hs_strip_mark (strip, ruler, damaged, HS_FRAME_DAMAGED);
  hs_strip_mark (strip, ruler, edited, HS_FRAME_EDITED);

  /* The demo's files are made as they are needed. */
  if (self->damaged != NULL && !hs_session_listing (self->session)->demo)
    hs_strip_mark (strip, ruler, self->damaged, HS_FRAME_DAMAGED);
  return strip;
}

static void
fill (GtkSnapshot *snapshot, const GdkRGBA *color, double left, double top, double right,
      double bottom)
{
  if (floor (right) > floor (left))
    gtk_snapshot_append_color (snapshot, color,
                               &GRAPHENE_RECT_INIT ((float) floor (left), (float) top,
                                                    (float) (floor (right) - floor (left)),
                                                    (float) (bottom - top)));
}

static void
draw_states (HsTimeline *self, GtkSnapshot *snapshot, const HsRuler *ruler, double top,
             double bottom)
{
  g_autoptr (GByteArray) strip = make_strip (self, ruler);

  fill (snapshot, &track_color, 0, top, ruler->width, bottom);
  for (guint x = 0, end; x < strip->len; x = end)
    {
      const HsFrameState state = strip->data[x];

      for (end = x + 1; end < strip->len && strip->data[end] == state;)
        end++;
      if (state == HS_FRAME_MISSING)
        {
          /* Hollow, so that it does not differ from damage by its colour alone. */
          fill (snapshot, &states[state].color, x, top, end, bottom);
          fill (snapshot, &lane_color, x + 2, top + 2, (double) end - 2, bottom - 2);
        }
      else if (state != HS_FRAME_ON_DISK)
        fill (snapshot, &states[state].color, x,
              state == HS_FRAME_CACHED ? bottom - BAND_HEIGHT : top, end, bottom);
    }
  for (int64_t i = 1;
       ruler->width >= LEAST_TICK_SPACING * (double) ruler->count && i < ruler->count; i++)
    fill (snapshot, &lane_color, hs_ruler_x (ruler, ruler->first + i), top,
          hs_ruler_x (ruler, ruler->first + i) + 1, top + BAND_HEIGHT);
}

static void
draw_plot (HsTimeline *self, GtkSnapshot *snapshot, const HsRuler *ruler)
{
  const uint32_t part = hs_session_shown (self->session)->part;

  if (part != self->plot_part)
    g_clear_pointer (&self->plot, gsk_render_node_unref);
  self->plot_part = part;
  if (self->plot == NULL)
    {
      g_autoptr (GArray) values = hs_survey_series (hs_session_survey (self->session), part,
                                                    hs_session_plotted (self->session));
      self->plot =
          gsk_cairo_node_new (&GRAPHENE_RECT_INIT (0, 0, (float) ruler->width, PLOT_HEIGHT));

      cairo_t *cr = gsk_cairo_node_get_draw_context (self->plot);
      hs_plot_draw (GTK_WIDGET (self), cr, clip_of (self), values, ruler, PLOT_HEIGHT);
      cairo_destroy (cr);
    }
  fill (snapshot, &lane_color, 0, 0, ruler->width, PLOT_HEIGHT);
  gtk_snapshot_append_node (snapshot, self->plot);
}

static void
snapshot_timeline (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HsTimeline *self = HS_TIMELINE (widget);

  if (clip_of (self) == NULL)
    return;

  const HsRuler ruler = ruler_of (self);
  const HsPlayback playback = hs_session_playback (self->session);
  const double height = gtk_widget_get_height (widget);
  const double top = height - STRIP_HEIGHT + 3, bottom = height - 3;
  const double in = hs_ruler_x (&ruler, playback.in), out = hs_ruler_x (&ruler, playback.out + 1);
  const double head = CLAMP (hs_ruler_centre (&ruler, playback.wanted), 1, ruler.width - 1);

  if (hs_session_plotted (self->session) != NULL)
    draw_plot (self, snapshot, &ruler);
  draw_states (self, snapshot, &ruler, top, bottom);
  fill (snapshot, &outside_color, 0, top, in, bottom);
  fill (snapshot, &outside_color, out, top, ruler.width, bottom);
  if (playback.out - playback.in + 1 < ruler.count)
    fill (snapshot, &light_color, in, top - 2, MAX (out, in + 1), top);
  fill (snapshot, &light_color, head - 1, 0, head + 1, height);
}

static void
measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
         int *minimum_baseline, int *natural_baseline)
{
  HsSession *session = HS_TIMELINE (widget)->session;
  const gboolean plotting = session != NULL && hs_session_plotted (session) != NULL;

  *minimum = *natural =
      STRIP_HEIGHT + (orientation == GTK_ORIENTATION_VERTICAL && plotting ? PLOT_HEIGHT : 0);
}

static void
size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  g_clear_pointer (&HS_TIMELINE (widget)->plot, gsk_render_node_unref);
}

static void
on_surveyed (HsTimeline *self)
{
  g_clear_pointer (&self->damaged, g_array_unref);
  self->damaged = hs_survey_damaged (hs_session_survey (self->session));
  g_clear_pointer (&self->plot, gsk_render_node_unref);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
on_drag_update (HsTimeline *self, double dx)
{
  if (clip_of (self) == NULL)
    return;

  const HsRuler ruler = ruler_of (self);
  const int64_t number = hs_ruler_number (&ruler, self->drag_start + dx);
  if (number != hs_session_playback (self->session).wanted)
    hs_session_seek (self->session, number);
}

/* Playback waits while the playhead is held. */
static void
on_drag_begin (HsTimeline *self, double x)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-picture", NULL);
  self->drag_start = x;
  self->resume_speed = hs_session_playback (self->session).speed;
  hs_session_play (self->session, 0);
  on_drag_update (self, 0);
}

static void
on_drag_end (HsTimeline *self)
{
  if (self->resume_speed != 0)
    hs_session_play (self->session, self->resume_speed);
}

static gboolean
query_tooltip (GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  HsTimeline *self = HS_TIMELINE (widget);

  if (clip_of (self) == NULL)
    return FALSE;

  /* A ruler of this frame alone tells its state apart from its neighbours'. */
  const HsRuler ruler = ruler_of (self);
  const HsRuler one = { hs_ruler_number (&ruler, x), 1, 1 };
  g_autoptr (GByteArray) strip = make_strip (self, &one);
  g_autofree char *text = g_strdup_printf (_ ("Frame %lld: %s"), (long long) one.first,
                                           _ (states[strip->data[0]].title));
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

void
hs_timeline_bind (HsTimeline *self, HsSession *session)
{
  self->session = g_object_ref (session);
  g_signal_connect_object (session, "moved", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "listed", G_CALLBACK (on_surveyed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "surveyed", G_CALLBACK (on_surveyed), self, G_CONNECT_SWAPPED);
}

static void
dispose (GObject *object)
{
  HsTimeline *self = HS_TIMELINE (object);

  g_clear_object (&self->session);
  g_clear_pointer (&self->damaged, g_array_unref);
  g_clear_pointer (&self->plot, gsk_render_node_unref);
  G_OBJECT_CLASS (hs_timeline_parent_class)->dispose (object);
}

static void
hs_timeline_class_init (HsTimelineClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  widget_class->snapshot = snapshot_timeline;
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  widget_class->query_tooltip = query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "timeline");
}

static void
hs_timeline_init (HsTimeline *self)
{
  GtkGesture *drag = gtk_gesture_drag_new ();

  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
}
