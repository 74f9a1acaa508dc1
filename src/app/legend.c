#include "app/legend.h"

#include "base/frame-path.h"
#include "clip/name.h"

#include <math.h>

static void add (GString *text, const char *format, ...) G_GNUC_PRINTF (2, 3);

static void
add (GString *text, const char *format, ...)
{
  va_list arguments;

  if (text->len > 0)
    g_string_append (text, " · ");
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
}

static const char *
title_of (HsPairKind kind, HsEye source, gboolean swapped)
{
  static const char *const titles[][HS_N_EYES] = {
    { N_ ("Left eye"), N_ ("Right eye") },
    { N_ ("Left eye, swapped to the right"), N_ ("Right eye, swapped to the left") },
    { N_ ("A"), N_ ("B") },
    { N_ ("A, swapped"), N_ ("B, swapped") },
  };
  return _ (titles[(kind == HS_PAIR_CLIPS ? 2 : 0) + (swapped ? 1 : 0)][source]);
}

static const char *
part_in (HsStereoMode mode, HsEye eye)
{
  if (mode == HS_STEREO_INTERLACED)
    return eye == HS_EYE_LEFT ? _ ("rows 1, 3, 5…") : _ ("rows 2, 4, 6…");
  if (mode == HS_STEREO_CHECKERBOARD)
    return eye == HS_EYE_LEFT ? _ ("first squares") : _ ("second squares");
  if (mode == HS_STEREO_BLEND)
    return C_ ("an eye’s share of a blend", "half");
  if (hs_mix_kind (mode) == HS_MIX_LIGHT)
    return eye == HS_EYE_LEFT ? _ ("red") : _ ("cyan");
  return NULL;
}

gboolean
hs_legend_side_is_altered (const HsScene *scene, HsEye eye, const HsViewOptions *options)
{
  const HsEye source = scene->sources[eye];
  return scene->kind != HS_PAIR_NONE
         && (source != eye || options->flip[source] || options->flop[source]
             || (eye == HS_EYE_RIGHT && options->corrected));
}

/* With its folder, if the other side's file has the same name. */
static char *
telling_name (const HsScene *scene, const HsSide *side)
{
  const HsDocument *other = scene->sides[scene->sides[0].document == side->document].document;
  const char *path = hs_document_path (side->document);
  g_autofree char *name = hs_text_from_basename (path);
  g_autofree char *file = hs_frame_path_file (path);
  g_autofree char *other_file =
      other != NULL ? hs_frame_path_file (hs_document_path (other)) : NULL;

  if (other == NULL || strcmp (hs_name_of_path (other_file), hs_name_of_path (file)) != 0)
    return g_steal_pointer (&name);

  g_autofree char *folder = g_path_get_dirname (file);
  g_autofree char *folder_name = hs_text_from_basename (folder);
  return g_strconcat (folder_name, "/", name, NULL);
}

char *
hs_legend_side (const HsScene *scene, HsEye eye, const HsViewOptions *options)
{
  const HsSide *side = &scene->sides[eye];
  const HsEye source = scene->sources[eye];
  const char *part = part_in (scene->mixing.mode, eye);

  if (scene->kind == HS_PAIR_NONE)
    return g_strdup ("");

  GString *text = g_string_new (title_of (scene->kind, source, source != eye));
  if (part != NULL)
    add (text, "%s", part);
  if (scene->kind == HS_PAIR_CLIPS && side->layer != NULL && side->layer->stereo)
    add (text, "%s",
         title_of (HS_PAIR_EYES, side->left_of_file ? HS_EYE_LEFT : HS_EYE_RIGHT, FALSE));
  if (options->flop[source])
    add (text, "%s", _ ("flopped"));
  if (options->flip[source])
    add (text, "%s", _ ("flipped"));
  if (eye == HS_EYE_RIGHT && options->corrected)
    add (text, "%s", _ ("corrected"));
  if (side->picture == NULL)
    add (text, "%s", _ ("no picture"));
  else if (!scene->one_file)
    {
      g_autofree char *name = telling_name (scene, side);
      add (text, "%s", name);
    }
  return g_string_free (text, FALSE);
}

char *
hs_legend_space (const HsScene *scene)
{
  const HsInputColor *colors[HS_N_EYES];
  size_t count = 0;

  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    if (scene->sides[i].picture != NULL
        && (!hs_layer_is_data (scene->sides[i].layer) || scene->sides[i].layer->coded))
      colors[count++] = &scene->panes[i].color;
  if (count == 0)
    return NULL;
  if (count == 2
      && (strcmp (colors[0]->name, colors[1]->name) != 0
          || strcmp (colors[0]->origin, colors[1]->origin) != 0))
    return g_strdup_printf ("%s, %s\n%s, %s", colors[0]->name, colors[0]->origin, colors[1]->name,
                            colors[1]->origin);
  return g_strdup_printf ("%s, %s", colors[0]->name, colors[0]->origin);
}

gboolean
hs_legend_space_is_altered (const HsScene *scene)
{
  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    if (scene->sides[i].picture != NULL && scene->panes[i].color.altered)
      return TRUE;
  return FALSE;
}

/* What the bars would have said. */
static void
add_hidden_changes (GString *text, const HsScene *scene, const HsViewOptions *options)
{
  g_autofree char *space = hs_legend_space (scene);

  if (space != NULL && options->view != HS_VIEW_ACES_SDR)
    add (text, "%s", hs_view_title (options->view));
  if (space != NULL && hs_legend_space_is_altered (scene))
    add (text, "%s", space);
}

char *
hs_legend_picture (const HsScene *scene, const HsViewOptions *options)
{
  GString *text = g_string_new (NULL);
  const double *range = NULL;
  size_t n_opaque = 0;

  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    if (scene->sides[i].picture != NULL)
      {
        n_opaque += scene->sides[i].picture->stored[HS_SLOT_ALPHA] < 0;
        range = hs_layer_is_data (scene->sides[i].layer) && !scene->sides[i].layer->coded
                    ? scene->panes[i].range
                    : range;
      }
  if (scene->mixing.mode == HS_STEREO_DIFFERENCE)
    add (text,
         options->view == HS_VIEW_RAW ? _ ("Difference of stored values × %s")
                                      : _ ("Difference of linear values × %s"),
         hs_number_rounded (scene->mixing.gain, 1).text);
  if (options->picture_alone)
    add_hidden_changes (text, scene, options);
  if (scene->level > 0)
    add (text, "%s", _ ("Reduced level"));
  if (options->channels == HS_CHANNELS_ALPHA && n_opaque > 0)
    add (text, "%s",
         n_opaque == scene->n_panes ? _ ("This layer has no alpha")
                                    : _ ("Alpha, which one side lacks"));
  else if (options->channels != HS_CHANNELS_COLOR)
    add (text, "%s", hs_view_options_title (options, "channels"));
  if (range != NULL && options->normalize)
    add (text, _ ("Normalised from %s to %s"), hs_number_significant (range[0], 6).text,
         hs_number_significant (range[1], 6).text);
  else if (range != NULL && range[1] > 1 && range[1] > range[0])
    add (text, _ ("Values reach %s: Normalise (N) shows them all"),
         hs_number_significant (range[1], 6).text);
  return g_string_free (text, FALSE);
}

char *
hs_legend_absence (const HsScene *scene, HsEye eye)
{
  if (scene->sides[eye].picture != NULL)
    return g_strdup ("");
  return g_strdup_printf (scene->mixing.mode == HS_STEREO_DIFFERENCE
                              ? _ ("%s has no picture here, so there is no difference to show")
                              : _ ("%s has no picture here"),
                          title_of (scene->kind, scene->sources[eye], FALSE));
}

static const char *
sign_of (double value)
{
  return value < 0 ? "−" : value > 0 ? "+" : "";
}

char *
hs_legend_convergence_share (const HsScene *scene, const HsViewOptions *options)
{
  const double width = (double) hs_box_width (scene->frame.display_window);

  if (scene->n_panes == 0)
    return g_strdup ("");
  return g_strdup_printf (_ ("%s%s %% of width"), sign_of (options->convergence),
                          hs_number_rounded (100 * fabs (options->convergence) / width, 2).text);
}

char *
hs_legend_convergence (const HsScene *scene, const HsViewOptions *options)
{
  if (scene->kind == HS_PAIR_NONE || options->convergence == 0)
    return g_strdup ("");

  g_autofree char *share = hs_legend_convergence_share (scene, options);
  return g_strdup_printf (scene->kind == HS_PAIR_EYES ? _ ("Convergence %s%s px, %s")
                                                      : _ ("Shift %s%s px, %s"),
                          sign_of (options->convergence),
                          hs_number_rounded (fabs (options->convergence), 2).text, share);
}
