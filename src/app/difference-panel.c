#include "app/difference-panel.h"

#include "app/widgets.h"
#include "jobs/diff.h"

#include <math.h>

#define SHOWN_DIGITS 5

/* All that the figures depend on. It holds its pictures, so that a thread may work on it and no
 * other picture can take their addresses. */
typedef struct
{
  HsPlaced placed[2];
  gboolean eyes;
} Question;

struct _HsDifferencePanel
{
  GtkBox parent_instance;
  GtkWidget *content;
  GtkLabel *status_label;
  GtkLabel *count_label;
  GtkLabel *largest_label;
  GtkLabel *place_label;
  GtkLabel *psnr_label;
  GtkLabel *notes_label;
  GtkWidget *altered_label;

  HsSession *session;
  HsViewOptions *options;
  Question *question;    /* NULL while there is nothing to measure */
  GCancellable *running; /* one at a time, so that stepping does not pile up threads */
  gboolean answered;
};

G_DEFINE_FINAL_TYPE (HsDifferencePanel, hs_difference_panel, GTK_TYPE_BOX)

static Question *
question_copy (const Question *self)
{
  hs_picture_ref (self->placed[0].picture);
  hs_picture_ref (self->placed[1].picture);
  return g_memdup2 (self, sizeof *self);
}

static void
question_free (void *data)
{
  Question *self = data;

  hs_picture_unref ((HsPicture *) self->placed[0].picture);
  hs_picture_unref ((HsPicture *) self->placed[1].picture);
  g_free (self);
}

static gboolean
is_placed_alike (const HsPlaced *a, const HsPlaced *b)
{
  for (size_t row = 0; row < 3; row++)
    for (size_t column = 0; column < 3; column++)
      if (a->color.to_aces[row][column] != b->color.to_aces[row][column])
        return FALSE;
  return a->picture == b->picture && a->color.encoding == b->color.encoding
         && a->color.origin == b->color.origin
         && hs_box_equal (a->geometry.display_window, b->geometry.display_window)
         && a->geometry.pixel_aspect == b->geometry.pixel_aspect
         && a->geometry.rotation == b->geometry.rotation;
}

static gboolean
is_same_question (const Question *a, const Question *b)
{
  return a->eyes == b->eyes && is_placed_alike (&a->placed[0], &b->placed[0])
         && is_placed_alike (&a->placed[1], &b->placed[1]);
}

static void
measure (GTask *task, void *panel, void *data, GCancellable *cancellable)
{
  const Question *question = data;
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (HsChannelMatch));
  HsDifferenceSide sides[2];
  HsLayerView views[2] = { 0 };

  for (size_t side = 0; side < 2; side++)
    {
      const HsPlaced *placed = &question->placed[side];
      const HsPicture *picture = placed->picture;

      sides[side] = (HsDifferenceSide){ picture->frame, placed->geometry,
                                        picture->kind < HS_LAYER_VECTOR ? &placed->color : NULL,
                                        hs_diff_side_title (question->eyes, side) };
      for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
        if (picture->stored[slot] >= 0)
          views[side].channels[slot] = picture->frame->channels[picture->stored[slot]].name;
    }
  hs_channel_matches_add_views (matches, &views[0], &views[1],
                                question->placed[0].picture->kind
                                    == question->placed[1].picture->kind);
  g_task_return_pointer (task, hs_difference_new (sides, matches, 0, cancellable),
                         (GDestroyNotify) hs_difference_free);
}

/* The rows keep their room, so that the page does not jump from frame to frame. */
static void
show_no_figures (HsDifferencePanel *self, const char *status)
{
  gtk_label_set_text (self->status_label, status);
  gtk_label_set_text (self->count_label, "—");
  gtk_label_set_text (self->largest_label, "—");
  gtk_label_set_text (self->place_label, "");
  gtk_label_set_text (self->psnr_label, "—");
  hs_label_show_text (self->notes_label, "");
}

static void
show_largest (HsDifferencePanel *self, const HsChannelDifference *largest)
{
  g_autofree char *title = hs_channel_difference_title (largest);
  g_autofree char *text = g_strdup_printf (
      _ ("%s in %s at (%d, %d)"), hs_number_significant (largest->largest, SHOWN_DIGITS).text,
      title, largest->x, largest->y);
  g_autofree char *place = g_strdup_printf (
      "%s %s · %s %s", hs_diff_side_title (self->question->eyes, 0), largest->values[0].text,
      hs_diff_side_title (self->question->eyes, 1), largest->values[1].text);

  gtk_label_set_text (self->largest_label, text);
  gtk_label_set_text (self->place_label, place);
}

static void
show_figures (HsDifferencePanel *self, const HsDifference *difference)
{
  const HsChannelDifference *largest = hs_difference_largest (difference);
  const double psnr = hs_difference_psnr (difference, NULL);
  g_autoptr (GString) channels = g_string_new (NULL);
  g_autoptr (GString) notes = g_string_new (NULL);

  for (guint i = 0; i < difference->channels->len; i++)
    {
      g_autofree char *title = hs_channel_difference_title (
          &g_array_index (difference->channels, HsChannelDifference, i));
      g_string_append_printf (channels, "%s%s", i > 0 ? ", " : "", title);
    }
  for (guint i = 0; i < difference->notes->len; i++)
    g_string_append_printf (notes, "%s%s", i > 0 ? "\n" : "",
                            (const char *) difference->notes->pdata[i]);

  g_autofree char *status = g_strdup_printf (_ ("Stored values of %s"), channels->str);
  show_no_figures (self, difference->n_compared > 0 ? status : _ ("Nothing can be compared"));
  hs_label_show_text (self->notes_label, notes->str);
  if (difference->n_compared == 0)
    return;

  g_autofree char *count =
      difference->n_differing == 0
          ? g_strdup_printf (_ ("None of %llu"), (unsigned long long) difference->n_compared)
          : g_strdup_printf (
              _ ("%llu of %llu (%s %%)"), (unsigned long long) difference->n_differing,
              (unsigned long long) difference->n_compared,
              hs_percent_text (difference->n_differing, difference->n_compared).text);
  g_autofree char *decibels = g_strdup_printf (
      _ ("%s dB against a peak of 1"), isinf (psnr) ? "∞" : hs_number_rounded (psnr, 2).text);
  gtk_label_set_text (self->count_label, count);
  if (largest != NULL)
    show_largest (self, largest);
  else if (difference->n_differing == 0 && !difference->spaces_differ)
    gtk_label_set_text (self->largest_label, "0");
  if (!isnan (psnr))
    gtk_label_set_text (self->psnr_label, decibels);
}

static void on_measured (GObject *source, GAsyncResult *result, void *unused);

static void
start_if_due (HsDifferencePanel *self)
{
  if (self->question == NULL || self->answered || self->running != NULL)
    return;
  self->running = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (self, self->running, on_measured, NULL);
  g_task_set_task_data (task, question_copy (self->question), question_free);
  g_task_run_in_thread (task, measure);
}

static void
on_measured (GObject *source, GAsyncResult *result, void *unused)
{
  HsDifferencePanel *self = HS_DIFFERENCE_PANEL (source);
  /* NULL if the question has changed since, which cancels the task. */
  g_autoptr (HsDifference) difference = g_task_propagate_pointer (G_TASK (result), NULL);

  g_clear_object (&self->running);
  self->answered = difference != NULL;
  if (difference != NULL)
    show_figures (self, difference);
  start_if_due (self);
}

static void
forget (HsDifferencePanel *self)
{
  g_cancellable_cancel (self->running);
  g_clear_pointer (&self->question, question_free);
  self->answered = FALSE;
}

static const char *
why_no_figures (HsDifferencePanel *self, const HsPair *pair)
{
  if (hs_session_playback (self->session).speed != 0)
    return _ ("Pause to measure");
  if (pair->sides[0].document == NULL || pair->sides[1].document == NULL)
    return _ ("One side has no frame here");
  return pair->sides[0].picture == NULL || pair->sides[1].picture == NULL
             ? _ ("One side has no picture")
             : NULL;
}

static void
update (HsDifferencePanel *self)
{
  if (self->session == NULL)
    return;

  const HsPair pair = hs_session_pair (self->session, hs_view_options_eye (self->options));
  const char *why = why_no_figures (self, &pair);
  const gboolean wanted = pair.kind != HS_PAIR_NONE && gtk_widget_get_mapped (GTK_WIDGET (self));

  gtk_widget_set_visible (self->content, pair.kind != HS_PAIR_NONE);
  gtk_widget_set_visible (self->altered_label, hs_view_options_alter_pair (self->options));
  if (!wanted || why != NULL)
    {
      if (self->question != NULL
          || (wanted && strcmp (gtk_label_get_text (self->status_label), why) != 0))
        show_no_figures (self, wanted ? why : "");
      forget (self);
      return;
    }

  const HsSpace space = self->options->input_space;
  const Question question = { { hs_side_placed (&pair.sides[0], space),
                                hs_side_placed (&pair.sides[1], space) },
                              pair.kind == HS_PAIR_EYES };
  if (self->question != NULL && is_same_question (self->question, &question))
    return;
  forget (self);
  self->question = question_copy (&question);
  show_no_figures (self, _ ("Measuring…"));
  start_if_due (self);
}

void
hs_difference_panel_bind (HsDifferencePanel *self, HsSession *session, HsViewOptions *options)
{
  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "moved", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (options, "notify", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (update), NULL);
  update (self);
}

static void
dispose (GObject *object)
{
  HsDifferencePanel *self = HS_DIFFERENCE_PANEL (object);

  forget (self);
  g_clear_object (&self->session);
  g_clear_object (&self->options);
  G_OBJECT_CLASS (hs_difference_panel_parent_class)->dispose (object);
}

static void
hs_difference_panel_class_init (HsDifferencePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/difference-panel.ui");
  HS_BIND_CHILDREN (
      widget_class, HS_CHILD (HsDifferencePanel, content),
      HS_CHILD (HsDifferencePanel, status_label), HS_CHILD (HsDifferencePanel, count_label),
      HS_CHILD (HsDifferencePanel, largest_label), HS_CHILD (HsDifferencePanel, place_label),
      HS_CHILD (HsDifferencePanel, psnr_label), HS_CHILD (HsDifferencePanel, notes_label),
      HS_CHILD (HsDifferencePanel, altered_label));
}

static void
hs_difference_panel_init (HsDifferencePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
