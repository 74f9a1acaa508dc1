#include "app/transport.h"

#include "app/prompt.h"
#include "app/timeline.h"
#include "app/widgets.h"
#include "meta/number.h"

#define LEAST_RATE 0.1
#define MOST_RATE 1000.0

/* Figures that change faster cannot be read. */
#define FIGURES_INTERVAL (G_USEC_PER_SEC / 4)

/* Below this share of the rate, the achieved one is marked. */
#define ON_TIME 0.98

struct _HsTransport
{
  GtkBox parent_instance;
  GtkWidget *plot_bar;
  GtkInscription *plot_text;
  HsTimeline *timeline;
  GtkLabel *in_label;
  GtkLabel *out_label;
  GtkButton *reverse_button;
  GtkButton *play_button;
  GtkWidget *go_button;
  GtkInscription *frame_text;
  GtkInscription *timecode_text;
  GtkInscription *achieved_text;
  GtkMenuButton *rate_button;
  GMenuModel *playback_menu;

  HsSession *session;
  guint ticker;
  gboolean hidden;
  int64_t figures_at;
};

G_DEFINE_FINAL_TYPE (HsTransport, hs_transport, GTK_TYPE_BOX)

gboolean
hs_parse_playback_rate (const char *text, HsRational *rate, GError **error)
{
  *rate = (HsRational){ 0 };
  if (strcmp (text, "file") == 0)
    return TRUE;
  return (hs_parse_rational (text, HS_UNIT_RATE, rate, NULL) && rate->d > 0
          && rate->n >= LEAST_RATE * rate->d && rate->n <= MOST_RATE * rate->d)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("“%s” is not a rate from 0.1 to 1000, such as 25, 23.976 or 30000/1001"),
                     text);
}

static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, void *session)
{
  hs_session_tick (session, g_get_monotonic_time ());
  return G_SOURCE_CONTINUE;
}

static void
set_icon (GtkButton *button, const char *icon)
{
  if (g_strcmp0 (gtk_button_get_icon_name (button), icon) != 0)
    gtk_button_set_icon_name (button, icon);
}

static void
update_figures (HsTransport *self, const HsPlayback *playback)
{
  const double rate = (double) playback->rate.n / playback->rate.d;
  g_autoptr (GString) text = g_string_new (NULL);

  if (playback->speed != 0 && g_get_monotonic_time () - self->figures_at < FIGURES_INTERVAL)
    return;
  self->figures_at = playback->speed != 0 ? g_get_monotonic_time () : 0;
  if (ABS (playback->speed) > 1)
    g_string_append_printf (text, "%d× · ", ABS (playback->speed));
  if (playback->speed != 0 && playback->achieved >= 0)
    {
      HsNumberText achieved;
      g_ascii_formatd (achieved.text, sizeof achieved.text, "%.1f", playback->achieved);
      /* Translators: the frames a second that reach the screen. */
      g_string_append_printf (text, _ ("showing %s"), achieved.text);
    }
  if (playback->dropped > 0)
    {
      g_string_append (text, playback->speed != 0 && playback->achieved >= 0 ? " · " : "");
      g_string_append_printf (text, ngettext ("%llu dropped", "%llu dropped", playback->dropped),
                              (unsigned long long) playback->dropped);
    }
  gtk_inscription_set_text (self->achieved_text, text->str);
  hs_widget_set_class (self->achieved_text, "altered",
                       playback->dropped > 0
                           || (playback->achieved >= 0 && playback->achieved < rate * ON_TIME));
}

static void
set_end_label (GtkLabel *label, int64_t number, gboolean marked)
{
  g_autofree char *text = g_strdup_printf ("%" G_GINT64_FORMAT, number);

  gtk_label_set_text (label, text);
  hs_widget_set_class (label, "altered", marked);
}

static void
on_moved (HsTransport *self)
{
  const HsClip *clip = hs_session_listing (self->session)->clip;
  const HsPlayback playback = hs_session_playback (self->session);

  if ((playback.speed != 0) != (self->ticker != 0))
    {
      /* A widget that has never been shown gets no ticks, and full screen hides this one. */
      GtkWidget *parent = gtk_widget_get_parent (GTK_WIDGET (self));

      if (self->ticker != 0)
        gtk_widget_remove_tick_callback (parent, self->ticker);
      self->ticker = playback.speed != 0 ? gtk_widget_add_tick_callback (
                         parent, on_tick, g_object_ref (self->session), g_object_unref)
                                         : 0;
    }
  if (clip == NULL)
    return;

  g_autofree char *rate = g_strdup_printf (
      playback.rate_origin == HS_RATE_ASSUMED ? _ ("%s fps, assumed") : _ ("%s fps"),
      hs_rate_text (playback.rate).text);
  hs_menu_button_update_label (self->rate_button, rate);
  hs_widget_set_class (self->rate_button, "altered", playback.rate_origin == HS_RATE_CHOSEN);
  set_icon (self->play_button,
            playback.speed > 0 ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
  set_icon (self->reverse_button,
            playback.speed < 0 ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
  set_end_label (self->in_label, playback.in, playback.in != hs_clip_first (clip));
  set_end_label (self->out_label, playback.out, playback.out != hs_clip_last (clip));
  update_figures (self, &playback);
}

static void
update_plot_bar (HsTransport *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const char *name = hs_session_plotted (self->session);

  gtk_widget_set_visible (self->plot_bar, name != NULL);
  if (name == NULL)
    return;

  g_autofree char *printable = hs_text_printable (name);
  g_autofree char *value =
      shown->position == shown->number ? hs_session_value_text (self->session, name) : NULL;
  g_autoptr (GString) text = g_string_new (printable);
  const HsClip *clip = hs_session_listing (self->session)->clip;
  const uint32_t progress = hs_survey_progress (hs_session_survey (self->session));

  g_string_append_printf (text, "  %s", value != NULL ? value : "–");
  if (clip != NULL && progress < hs_clip_length (clip))
    {
      g_string_append (text, " · ");
      g_string_append_printf (
          text, ngettext ("%u of %u frame read", "%u of %u frames read", hs_clip_length (clip)),
          progress, hs_clip_length (clip));
    }
  gtk_inscription_set_text (self->plot_text, text->str);
}

/* These follow the picture, not the playhead, so that they never name a frame that is not on show.
 */
static void
on_changed (HsTransport *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const HsTiming timing = hs_session_timing (self->session);
  g_autofree char *frame =
      shown->path != NULL ? g_strdup_printf ("%" G_GINT64_FORMAT, shown->position) : NULL;
  g_autofree char *timecode = hs_timing_timecode_text (&timing);

  gtk_inscription_set_text (self->frame_text, frame);
  gtk_inscription_set_text (self->timecode_text, timecode != NULL ? timecode : "--:--:--:--");
  hs_widget_set_class (self->frame_text, "missing", shown->position != shown->number);
  hs_widget_set_class (self->timecode_text, "dim-label",
                       timecode == NULL || shown->position != shown->number);
  update_plot_bar (self);
}

static void
on_listed (HsTransport *self)
{
  const HsClip *clip = hs_session_listing (self->session)->clip;

  if (clip != NULL)
    {
      g_autofree char *first = g_strdup_printf ("%" G_GINT64_FORMAT, hs_clip_first (clip));
      g_autofree char *last = g_strdup_printf ("%" G_GINT64_FORMAT, hs_clip_last (clip));
      gtk_inscription_set_min_chars (self->frame_text,
                                     (guint) MAX (MAX (strlen (first), strlen (last)), 4));
      gtk_widget_set_visible (GTK_WIDGET (self), !self->hidden && hs_clip_length (clip) > 1);
    }
  on_moved (self);
}

void
hs_transport_set_hidden (HsTransport *self, gboolean hidden)
{
  const HsClip *clip = hs_session_listing (self->session)->clip;

  self->hidden = hidden;
  gtk_widget_set_visible (GTK_WIDGET (self), !hidden && clip != NULL && hs_clip_length (clip) > 1);
}

static gboolean
go_to (const char *text, void *session, GError **error)
{
  return hs_session_go_to_text (session, text, error);
}

void
hs_transport_ask_frame (HsTransport *self)
{
  hs_prompt_open (self->go_button, _ ("Go to"), _ ("A frame, a timecode, or +10"), go_to,
                  self->session);
}

static gboolean
set_rate (const char *text, void *transport, GError **error)
{
  HsRational rate;

  return hs_parse_playback_rate (text, &rate, error)
         && gtk_widget_activate_action (transport, "win.rate", "s", text);
}

void
hs_transport_ask_rate (HsTransport *self)
{
  hs_prompt_open (GTK_WIDGET (self->go_button), _ ("Frames a second"),
                  _ ("Such as 25, 23.976 or 30000/1001"), set_rate, self);
}

void
hs_transport_bind (HsTransport *self, HsSession *session)
{
  self->session = g_object_ref (session);
  hs_timeline_bind (self->timeline, session);
  g_signal_connect_object (session, "moved", G_CALLBACK (on_moved), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_moved), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "listed", G_CALLBACK (on_listed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "surveyed", G_CALLBACK (update_plot_bar), self,
                           G_CONNECT_SWAPPED);
}

static void
dispose (GObject *object)
{
  G_OBJECT_CLASS (hs_transport_parent_class)->dispose (object);
  g_clear_object (&HS_TRANSPORT (object)->session);
}

static void
hs_transport_class_init (HsTransportClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  g_type_ensure (HS_TYPE_TIMELINE);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/transport.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsTransport, plot_bar),
                    HS_CHILD (HsTransport, plot_text), HS_CHILD (HsTransport, timeline),
                    HS_CHILD (HsTransport, in_label), HS_CHILD (HsTransport, out_label),
                    HS_CHILD (HsTransport, reverse_button), HS_CHILD (HsTransport, play_button),
                    HS_CHILD (HsTransport, go_button), HS_CHILD (HsTransport, frame_text),
                    HS_CHILD (HsTransport, timecode_text), HS_CHILD (HsTransport, achieved_text),
                    HS_CHILD (HsTransport, rate_button), HS_CHILD (HsTransport, playback_menu));
}

static void
hs_transport_init (HsTransport *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_menu_button_set_lazy_menu (self->rate_button, self->playback_menu);
}
