#include "analysis/placed-side.h"
#include "app/disk-guard.h"
#include "app/legend.h"
#include "app/still-options.h"
#include "arriraw/ari-builder.h"
#include "arriraw/views.h"
#include "drawing/still-colour.h"

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

/* Linear 3905, 4099 and 3105: green is 2.19776 in ACES at EI 800. */
static const uint32_t warm_codes[] = { 2000, 2048, 1800 };

static char *
write_frame (const char *name)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 20, 10, ari_flat, warm_codes });
  return support_write (name, file->data, file->len);
}

static HsSession *
open_frame (void)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();

  g_ptr_array_add (arguments, write_frame ("a.0001.ari"));
  hs_session_open (session, arguments);
  AWAIT (hs_session_shown (session)->pictures != NULL);
  return session;
}

static double
green_of (HsSession *session, HsEye eye)
{
  const HsPicture *picture = hs_session_pair (session, HS_EYE_LEFT).sides[eye].picture;

  g_assert_nonnull (picture);
  return hs_plane_value (&picture->levels[0][HS_SLOT_GREEN], 4, 4);
}

static void
assert_eyes_alike (HsSession *session)
{
  g_assert_cmpfloat (green_of (session, HS_EYE_LEFT), ==, green_of (session, HS_EYE_RIGHT));
}

static const char *
origin_of (HsSession *session)
{
  const HsPair pair = hs_session_pair (session, HS_EYE_LEFT);
  return hs_side_placed (&pair.sides[HS_EYE_LEFT], HS_SPACE_FROM_FILE).color.origin;
}

static void
test_both_eyes_follow (void)
{
  g_autofree char *other = write_frame ("b.0001.ari");
  g_autoptr (HsSession) session = open_frame ();

  hs_session_pair_with_path (session, other, HS_PAIR_EYES, HS_EYE_LEFT);
  AWAIT (hs_session_pair (session, HS_EYE_LEFT).sides[HS_EYE_RIGHT].picture != NULL);
  g_assert_cmpstr (origin_of (session), ==, "developed as shot");

  /* Neither eye may be empty, or ahead of the other, at any moment. */
  g_signal_connect (session, "changed", G_CALLBACK (assert_eyes_alike), NULL);
  disk_guard_set (TRUE);
  for (uint32_t index = 200; index <= 3200; index *= 2)
    hs_session_develop (session, (HsDevelopment){ index });
  AWAIT (green_of (session, HS_EYE_LEFT) > 8);
  g_assert_cmpfloat_with_epsilon (green_of (session, HS_EYE_RIGHT), 4 * 2.19776, 0.005);
  g_assert_cmpstr (origin_of (session), ==, "developed with your settings");

  hs_session_develop (session, (HsDevelopment){ 0 });
  AWAIT (green_of (session, HS_EYE_LEFT) < 3);
  g_assert_cmpstr (origin_of (session), ==, "developed as shot");
  disk_guard_set (FALSE);
  g_signal_handlers_disconnect_by_func (session, assert_eyes_alike, NULL);
}

static void
assert_probe (HsSession *session, HsPoint point, const char *expected)
{
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  const HsScene scene = hs_scene_new (session, options, (HsViewport){ .zoom = 1 }, 20, 10);
  g_autofree char *text = hs_scene_probe (&scene, point);

  assert_contains (text, expected);
}

static void
test_probe_names_the_photosite (void)
{
  g_autoptr (HsSession) session = open_frame ();
  const HsShown *shown = hs_session_shown (session);

  hs_session_choose_layer (session, (uint32_t) hs_arri_view_find_layer (
                                        HS_ARRI_VIEW_MOSAIC, hs_document_layers (shown->document)));
  AWAIT (shown->pictures != NULL);
  assert_probe (session, (HsPoint){ 3, 2 }, "red photosite 3905");
  assert_probe (session, (HsPoint){ 3, 3 }, "green photosite 4099");
  assert_probe (session, (HsPoint){ 2, 3 }, "blue photosite 3105");

  hs_session_develop (session, (HsDevelopment){ .mosaic = HS_MOSAIC_GBRG });
  AWAIT (shown->pictures->eyes[HS_EYE_LEFT]->frame->mosaic == HS_MOSAIC_GBRG);
  assert_probe (session, (HsPoint){ 3, 2 }, "blue photosite 3905");
}

static void
assert_told (HsSession *session, const HsViewOptions *options, const char *badge,
             const char *in_still)
{
  const HsScene scene = hs_scene_new (session, options, (HsViewport){ .zoom = 1 }, 20, 10);
  const HsStillJob job = hs_still_job_as_seen (session, options, &scene);
  const HsPair pair = hs_session_pair (session, HS_EYE_LEFT);
  g_autofree char *legend = hs_legend_picture (&scene, options);
  HsStillLayout layout;

  g_assert_cmpstr (legend, ==, badge);
  g_assert_true (hs_still_lay_out (&layout, &pair, &job.still, NULL));

  g_autofree char *description = hs_still_describe (&layout, &job.still.appearance);
  g_assert_cmpstr (description, ==, in_still);
}

static void
test_changes_are_told (void)
{
  g_autoptr (HsSession) session = open_frame ();
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  const HsShown *shown = hs_session_shown (session);

  options->picture_alone = TRUE;
  assert_told (session, options, "", "ACES SDR, sRGB");
  hs_session_develop (session, (HsDevelopment){ 3200 });
  AWAIT (green_of (session, HS_EYE_LEFT) > 8);
  assert_told (session, options, "ACES2065-1, developed with your settings",
               "ACES SDR, sRGB, ACES2065-1 developed with your settings");

  /* Code values are shown as they are. */
  g_object_set (options, "normalize", TRUE, NULL);
  hs_session_develop (session, (HsDevelopment){ 0 });
  hs_session_choose_layer (session, (uint32_t) hs_arri_view_find_layer (
                                        HS_ARRI_VIEW_VIDEO, hs_document_layers (shown->document)));
  AWAIT (shown->pictures != NULL
         && hs_development_is_as_shot (&shown->pictures->eyes[HS_EYE_LEFT]->frame->development));
  assert_told (session, options, "", "Raw");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/raw/both-eyes-follow-the-settings", test_both_eyes_follow);
  g_test_add_func ("/app/raw/probe-names-the-photosite", test_probe_names_the_photosite);
  g_test_add_func ("/app/raw/full-screen-and-stills-tell-of-changes", test_changes_are_told);
  return g_test_run ();
}
