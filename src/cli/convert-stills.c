#include "cli/arguments.h"
#include "cli/drawing.h"
#include "drawing/still-burn-in.h"
#include "drawing/still-file.h"
#include "drawing/still-job.h"
#include "meta/number.h"
#include "render/framing.h"

#define MAX_EXPOSURE 32

/* The window's names for them. */
static const char *const channels[] = {
  [HS_CHANNELS_COLOR] = "color",
  [HS_CHANNELS_RED] = "red",
  [HS_CHANNELS_GREEN] = "green",
  [HS_CHANNELS_BLUE] = "blue",
  [HS_CHANNELS_ALPHA] = "alpha",
  [HS_CHANNELS_LUMINANCE] = "luminance",
  NULL,
};

static const char *const modes[] = {
  [HS_STEREO_LEFT] = "left",
  [HS_STEREO_RIGHT] = "right",
  [HS_STEREO_SIDE_BY_SIDE] = "side-by-side",
  [HS_STEREO_TOP_BOTTOM] = "top-bottom",
  [HS_STEREO_ANAGLYPH] = "anaglyph",
  [HS_STEREO_ANAGLYPH_GREY] = "anaglyph-grey",
  [HS_STEREO_ANAGLYPH_DUBOIS] = "anaglyph-dubois",
  [HS_STEREO_INTERLACED] = "interlaced",
  [HS_STEREO_CHECKERBOARD] = "checkerboard",
  [HS_STEREO_WIPE] = "wipe",
  [HS_STEREO_BLEND] = "blend",
  [HS_STEREO_DIFFERENCE] = "difference",
  NULL,
};

/* Each of these leaves its result alone if nothing was @typed. */
static gboolean
read_choice (const char *flag, const char *typed, const char *const *ids, uint32_t *choice,
             GError **error)
{
  for (uint32_t i = 0; typed != NULL && ids[i] != NULL; i++)
    if (g_ascii_strcasecmp (typed, ids[i]) == 0)
      {
        *choice = i;
        return TRUE;
      }

  g_autofree char *list = g_strjoinv (", ", (char **) ids);
  return typed == NULL
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes one of %s, not “%s”"), flag, list,
                     typed);
}

static gboolean
read_number (const char *flag, const char *typed, double least, double most, double *number,
             GError **error)
{
  if (typed == NULL)
    return TRUE;

  g_autofree char *valid = g_utf8_make_valid (typed, -1);
  g_autofree char *tidy = hs_number_tidy (valid);
  return (hs_parse_quantity (tidy, HS_UNIT_NONE, 1, number, NULL) && *number >= least
          && *number <= most)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes a number from %s to %s, not “%s”"),
                     flag, hs_number_double (least).text, hs_number_double (most).text, typed);
}

/* As in the window: 1.8x, x2, 4:3. */
static gboolean
read_desqueeze (const char *typed, double *factor, GError **error)
{
  g_autofree char *valid = typed != NULL ? g_utf8_make_valid (typed, -1) : NULL;

  return typed == NULL
         || hs_framing_parse_ratio (valid, HS_MIN_DESQUEEZE, HS_MAX_DESQUEEZE, factor, NULL)
         || read_number ("--desqueeze", typed, HS_MIN_DESQUEEZE, HS_MAX_DESQUEEZE, factor, error);
}

static gboolean
read_quality (const HsCliStillRequest *request, int32_t *quality, GError **error)
{
  HsStillFormat format = HS_STILL_JPEG;
  double number = *quality;

  hs_still_format_of_path (request->destination, &format);
  if (request->typed->quality != NULL && format != HS_STILL_JPEG)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--quality applies only to JPEG"));
  if (!read_number ("--quality", request->typed->quality, 1, 100, &number, error))
    return FALSE;
  *quality = (int32_t) lround (number);
  return TRUE;
}

static gboolean
read_picture (const HsCliStillRequest *request, HsStillJob *job, GError **error)
{
  const HsCliStills *typed = request->typed;
  HsStillOptions *still = &job->still;
  uint32_t channel = HS_CHANNELS_COLOR;
  uint32_t mode = request->paired ? HS_STEREO_SIDE_BY_SIDE : HS_STEREO_LEFT;
  const gboolean valid =
      read_choice ("--channel", typed->channel, channels, &channel, error)
      && read_choice ("--stereo", typed->stereo, modes, &mode, error)
      && read_number ("--exposure", typed->exposure, -MAX_EXPOSURE, MAX_EXPOSURE,
                      &still->appearance.exposure, error)
      && read_desqueeze (typed->desqueeze, &still->viewport.desqueeze, error)
      && (typed->size == NULL || hs_still_size_parse (typed->size, &still->size, error))
      && read_quality (request, &job->quality, error);

  still->appearance.channels = (HsChannels) channel;
  still->appearance.mixing = (HsMixing){ (HsStereoMode) mode, .gain = 1 };
  still->appearance.normalize = typed->normalize;
  still->appearance.false_color = typed->false_color;
  if (valid && typed->false_color && hs_mix_kind ((HsStereoMode) mode) >= HS_MIX_LIGHT)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--false-color has no meaning where the eyes are mixed, as in %s"),
                    modes[mode]);
  return valid;
}

/* Why the still would lack a part of the look that was asked for, or NULL. */
static const char *
find_idle_flag (const HsCliStills *typed, const HsLookRecipe *recipe,
                const HsAppearance *appearance)
{
  const gboolean follows_view =
      recipe->lut_path != NULL && recipe->lut_space == HS_LUT_SPACE_DISPLAY;

  if (hs_look_recipe_has_display_lut (recipe) && (typed->view != NULL || typed->display != NULL))
    return _ ("a LUT in the role of the display takes the place of --view and --display");
  if (hs_look_recipe_is_empty (recipe))
    return NULL;
  if (appearance->view == HS_VIEW_RAW)
    return _ ("the raw view shows no look");
  if (appearance->channels == HS_CHANNELS_ALPHA)
    return _ ("alpha shows no look");
  if (appearance->false_color)
    return _ ("false colour shows no look");
  if (appearance->mixing.mode == HS_STEREO_DIFFERENCE)
    return _ ("the difference of two sides shows no look");
  if (appearance->view == HS_VIEW_LOG && follows_view)
    return _ ("the log view makes no display values for the LUT");
  return NULL;
}

static gboolean
read_look (const HsCliStills *typed, HsAppearance *appearance, HsLook **look, GError **error)
{
  HsLookRecipe recipe = { 0 };

  if (!hs_look_flags_read (&typed->look, &recipe, error)
      || !hs_look_flags_read_view (&typed->look, typed->view, typed->display, &appearance->view,
                                   &appearance->display, &recipe, error))
    return FALSE;

  const char *idle = find_idle_flag (typed, &recipe, appearance);
  if (idle != NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, "%s", idle);
  if (typed->look.config != NULL && recipe.config_look == NULL && recipe.config_view == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--ocio-config needs --look, or a --view or --display of the config"));
  appearance->look = *look = hs_look_new (&recipe, error);
  return *look != NULL;
}

HsExit
hs_cli_stills_begin (char **words, const HsCliStillRequest *request, HsConversion **conversion)
{
  const HsSourceOptions *source = request->source;
  g_autofree char *list =
      request->typed->burn_ins != NULL ? g_strjoinv (",", request->typed->burn_ins) : g_strdup ("");
  g_auto (GStrv) burn_ins = hs_burn_ins_parse (list);
  HsStillJob job = {
    { .space = source->space,
      .viewport = { .use_aspect = TRUE, .use_rotation = TRUE },
      .wipe = 0.5,
      .burn_ins = (const char *const *) burn_ins },
    HS_PAIR_EYES,
    .choice = { source->layer, .development = source->development },
    .quality = HS_STILL_USUAL_QUALITY,
  };
  g_autoptr (HsLook) look = NULL;
  g_autoptr (GError) error = NULL;

  if (!read_picture (request, &job, &error))
    return hs_cli_misuse (words[0], error->message);
  if (read_look (request->typed, &job.still.appearance, &look, &error))
    *conversion = hs_still_conversion_new (request->destination, &job, &error);
  return error != NULL ? hs_cli_refuse (error) : HS_EXIT_FINE;
}
