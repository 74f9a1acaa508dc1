#include "analysis/difference-scan.h"

#include <math.h>

#define MAX_LISTED_CHARACTERS 200
/* Chromaticities that were rounded to four places still name one space. */
#define MATRIX_TOLERANCE 1e-3

static void
channel_clear (void *data)
{
  HsChannelDifference *channel = data;

  g_free (channel->names[0]);
  g_free (channel->names[1]);
}

void
hs_difference_free (HsDifference *self)
{
  g_array_unref (self->channels);
  g_ptr_array_unref (self->lone_channels[0]);
  g_ptr_array_unref (self->lone_channels[1]);
  g_ptr_array_unref (self->notes);
  g_free (self);
}

void
hs_channel_matches_add_views (GArray *matches, const HsLayerView *first, const HsLayerView *second,
                              gboolean one_kind)
{
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      const HsChannelMatch both = { { first->channels[slot], second->channels[slot] } };
      const HsChannelMatch apart[] = { { { both.names[0], NULL } }, { { NULL, both.names[1] } } };

      if (one_kind)
        g_array_append_val (matches, both);
      else
        g_array_append_vals (matches, apart, G_N_ELEMENTS (apart));
    }
}

static void
add_channel (HsDifference *self, const HsDifferenceSide sides[2], const HsChannelMatch *match)
{
  HsChannelDifference channel = { 0 };
  int32_t planes[2];

  for (size_t side = 0; side < 2; side++)
    planes[side] =
        match->names[side] != NULL ? hs_frame_find (sides[side].frame, match->names[side]) : -1;
  for (size_t side = 0; side < 2; side++)
    if (planes[side] >= 0 && planes[!side] < 0)
      g_ptr_array_add (self->lone_channels[side], g_strdup (match->names[side]));
  if (planes[0] < 0 || planes[1] < 0)
    return;

  for (size_t side = 0; side < 2; side++)
    {
      const HsSampleType type = sides[side].frame->planes[planes[side]].type;
      channel.names[side] = g_strdup (match->names[side]);
      channel.integer |= type == HS_SAMPLE_UINT || type == HS_SAMPLE_UINT16;
    }
  g_array_append_val (self->channels, channel);
}

static gboolean
is_same_space (const HsInputColor *a, const HsInputColor *b)
{
  for (size_t row = 0; row < 3; row++)
    for (size_t column = 0; column < 3; column++)
      if (fabs (a->to_aces[row][column] - b->to_aces[row][column]) > MATRIX_TOLERANCE)
        return FALSE;
  return a->encoding == b->encoding;
}

static HsAxisMap
lay_on (int32_t first_low, int32_t second_low, int32_t second_high, gboolean mirrored)
{
  return mirrored ? (HsAxisMap){ (int64_t) second_high + first_low, -1 }
                  : (HsAxisMap){ (int64_t) second_low - first_low, 1 };
}

/* Narrows the first's span to what the second's covers. FALSE if nothing is left. */
static gboolean
narrow (HsAxisMap axis, int32_t second_low, int32_t second_high, int32_t *low, int32_t *high)
{
  const int64_t start = axis.step > 0 ? second_low - axis.origin : axis.origin - second_high;
  const int64_t end = start + second_high - second_low;

  if (start > *high || end < *low)
    return FALSE;
  *low = (int32_t) MAX (start, *low);
  *high = (int32_t) MIN (end, *high);
  return TRUE;
}

/* Sets the maps of @scan. FALSE if the pictures do not fit on each other. */
static gboolean
place (HsDifference *self, const HsDifferenceSide sides[2], HsDifferenceScan *scan)
{
  const HsGeometry *first = &sides[0].geometry;
  const HsGeometry *second = &sides[1].geometry;
  const HsBox a = first->display_window;
  const HsBox b = second->display_window;

  if (hs_box_width (a) == hs_box_width (b) && hs_box_height (a) == hs_box_height (b))
    {
      scan->x = lay_on (a.x_min, b.x_min, b.x_max, first->flip_x != second->flip_x);
      scan->y = lay_on (a.y_min, b.y_min, b.y_max, first->flip_y != second->flip_y);
      if (a.x_min != b.x_min || a.y_min != b.y_min)
        hs_notes_add (
            self->notes,
            _ ("The display windows start at (%d, %d) and (%d, %d), and are laid on each other."),
            a.x_min, a.y_min, b.x_min, b.y_min);
      return TRUE;
    }

  /* One picture with two crops. */
  scan->x = scan->y = (HsAxisMap){ 0, 1 };
  self->sizes_differ = !hs_box_equal (sides[0].frame->data_window, sides[1].frame->data_window)
                       || first->flip_x != second->flip_x || first->flip_y != second->flip_y;
  hs_notes_add (
      self->notes,
      self->sizes_differ ? _ (
          "The pictures differ in size, %lld × %lld and %lld × %lld, so no pixels are compared.")
                         : _ ("The display windows differ in size, %lld × %lld and %lld × %lld. "
                              "The data windows are equal, and are compared instead."),
      (long long) hs_box_width (a), (long long) hs_box_height (a), (long long) hs_box_width (b),
      (long long) hs_box_height (b));
  return !self->sizes_differ;
}

static uint64_t
count_pixels (HsBox box)
{
  return (uint64_t) (hs_box_width (box) * hs_box_height (box));
}

static void
note_lone (HsDifference *self, size_t side, const char *title)
{
  const GPtrArray *names = self->lone_channels[side];
  g_autoptr (GString) list = g_string_new (NULL);

  if (self->n_lone[side] > 0)
    hs_notes_add (self->notes,
                  _ ("Pixels that only %s has, outside the other’s data window: %llu."), title,
                  (unsigned long long) self->n_lone[side]);
  for (guint i = 0; i < names->len; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", (const char *) names->pdata[i]);
  if (names->len > 0)
    {
      g_autofree char *text =
          hs_text_shorten (hs_text_printable (list->str), MAX_LISTED_CHARACTERS);
      hs_notes_add (self->notes, _ ("Channels that only %s has: %s."), title, text);
    }
}

static void
note_findings (HsDifference *self, const HsDifferenceSide sides[2])
{
  if (sides[0].color != NULL && sides[1].color != NULL && self->spaces_differ
      && self->n_compared > 0)
    hs_notes_add (self->notes,
                  _ ("The colour spaces differ: %s is %s (%s) and %s is %s (%s). Their values are "
                     "not on one scale, so they are only counted."),
                  sides[0].title, sides[0].color->name, sides[0].color->origin, sides[1].title,
                  sides[1].color->name, sides[1].color->origin);
  if (self->n_compared > 0
      && (sides[0].geometry.pixel_aspect != sides[1].geometry.pixel_aspect
          || sides[0].geometry.rotation != sides[1].geometry.rotation))
    hs_notes_add (
        self->notes,
        _ ("The pixel aspect ratios or rotations differ. Pixels are compared without them."));
  if (self->n_compared > 0
      && (sides[0].geometry.flip_x != sides[1].geometry.flip_x
          || sides[0].geometry.flip_y != sides[1].geometry.flip_y))
    hs_notes_add (
        self->notes,
        _ ("The files ask to be mirrored differently, and are compared as they are shown."));
  note_lone (self, 0, sides[0].title);
  note_lone (self, 1, sides[1].title);
  if (self->n_missing > 0)
    hs_notes_add (self->notes,
                  _ ("Pixels that a damaged file lacks, which are not compared: %llu."),
                  (unsigned long long) self->n_missing);
  if (self->n_not_finite > 0)
    hs_notes_add (
        self->notes,
        _ ("Pixels that differ by a NaN or an infinity, which is counted but not measured: %llu."),
        (unsigned long long) self->n_not_finite);
}

HsDifference *
hs_difference_new (const HsDifferenceSide sides[2], const GArray *matches, double tolerance,
                   GCancellable *cancellable)
{
  g_autoptr (HsDifference) self = g_new (HsDifference, 1);
  const HsBox second = sides[1].frame->data_window;
  HsDifferenceScan scan = { { sides[0].frame, sides[1].frame },
                            .area = sides[0].frame->data_window,
                            .tolerance = tolerance };

  *self = (HsDifference){ g_array_new (FALSE, FALSE, sizeof (HsChannelDifference)),
                          { g_ptr_array_new_with_free_func (g_free),
                            g_ptr_array_new_with_free_func (g_free) },
                          .spaces_differ = sides[0].color != NULL && sides[1].color != NULL
                                           && !is_same_space (sides[0].color, sides[1].color),
                          .notes = hs_notes_new () };
  g_array_set_clear_func (self->channels, channel_clear);
  for (guint i = 0; i < matches->len; i++)
    add_channel (self, sides, &g_array_index (matches, HsChannelMatch, i));

  if (place (self, sides, &scan))
    {
      const gboolean overlap =
          narrow (scan.x, second.x_min, second.x_max, &scan.area.x_min, &scan.area.x_max)
          && narrow (scan.y, second.y_min, second.y_max, &scan.area.y_min, &scan.area.y_max);

      for (size_t side = 0; side < 2; side++)
        self->n_lone[side] = count_pixels (sides[side].frame->data_window)
                             - (overlap ? count_pixels (scan.area) : 0);
      if (overlap && self->channels->len > 0 && !hs_difference_scan (&scan, self, cancellable))
        return NULL;
    }
  if (self->n_compared == 0)
    g_array_set_size (self->channels, 0);
  note_findings (self, sides);
  return g_steal_pointer (&self);
}

gboolean
hs_difference_is_none (const HsDifference *self)
{
  return !self->sizes_differ && self->n_differing == 0 && self->n_missing == 0
         && self->n_lone[0] == 0 && self->n_lone[1] == 0 && self->lone_channels[0]->len == 0
         && self->lone_channels[1]->len == 0;
}

const HsChannelDifference *
hs_difference_largest (const HsDifference *self)
{
  const HsChannelDifference *best = NULL;

  for (guint i = 0; i < self->channels->len && !self->spaces_differ; i++)
    {
      const HsChannelDifference *channel = &g_array_index (self->channels, HsChannelDifference, i);

      if (channel->largest > 0
          && (best == NULL
              || (channel->integer == best->integer ? channel->largest > best->largest
                                                    : best->integer)))
        best = channel;
    }
  return best;
}

double
hs_difference_rms (const HsDifference *self, const HsChannelDifference *channel)
{
  uint64_t count = 0;
  double sum = 0;

  for (guint i = 0; i < self->channels->len; i++)
    {
      const HsChannelDifference *each = &g_array_index (self->channels, HsChannelDifference, i);

      if (channel != NULL ? each == channel : !each->integer)
        {
          count += self->n_compared - each->n_not_finite;
          sum += each->sum_of_squares;
        }
    }
  return count > 0 && !self->spaces_differ ? sqrt (sum / (double) count) : NAN;
}

double
hs_difference_psnr (const HsDifference *self, const HsChannelDifference *channel)
{
  const double rms = hs_difference_rms (self, channel);
  const uint64_t n_differing = channel != NULL ? channel->n_differing : self->n_differing;

  /* An infinite ratio would say that they are the same. */
  if ((channel != NULL && channel->integer) || (rms == 0 && n_differing > 0))
    return NAN;
  return rms == 0 ? INFINITY : 20 * log10 (1 / rms);
}

static char *
without_view (const char *name)
{
  g_auto (GStrv) words = g_strsplit (name, ".", -1);
  g_autoptr (GString) rest = g_string_new (NULL);

  for (GStrv word = words; *word != NULL; word++)
    if (word[1] == NULL
        || (g_ascii_strcasecmp (*word, "left") != 0 && g_ascii_strcasecmp (*word, "right") != 0))
      g_string_append_printf (rest, "%s%s", *word, word[1] != NULL ? "." : "");
  return hs_text_printable (rest->str);
}

char *
hs_channel_difference_title (const HsChannelDifference *self)
{
  if (strcmp (self->names[0], self->names[1]) == 0)
    return hs_text_printable (self->names[0]);

  g_autofree char *first = without_view (self->names[0]);
  g_autofree char *second = without_view (self->names[1]);
  return strcmp (first, second) == 0 ? g_steal_pointer (&first)
                                     : g_strdup_printf ("%s / %s", first, second);
}

HsNumberText
hs_percent_text (uint64_t count, uint64_t total)
{
  const double percent = total > 0 ? 100.0 * (double) count / (double) total : 0;

  if (count > 0 && percent < 0.01)
    return (HsNumberText){ "< 0.01" };
  return count < total && percent > 99.99 ? (HsNumberText){ "> 99.99" }
                                          : hs_number_rounded (percent, 2);
}
