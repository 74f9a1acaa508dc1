#include "analysis/rig-scene.h"
#include "app/disk-guard.h"
#include "app/rig-meter.h"
#include "app/scene.h"
#include "support/exr-builder.h"
#include "support/support.h"

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

#define N_FRAMES 3

typedef struct
{
  HsSession *session;
  HsViewOptions *options;
  HsRigMeter *meter;
  const HsMeterReading *reading;
} Fixture;

static RigScene right_eye = { .rotation = 1.2, .zoom = 0.02, .stops = { 1, 1, 1 } };

static float
pixel (const char *channel, int32_t x, int32_t y)
{
  return rig_scene_value (g_str_has_prefix (channel, "left.") ? &(RigScene){ 0 } : &right_eye,
                          x - 159.5, y - 99.5, 0);
}

/* A frame's vertical offset is its number. */
static void
assert_of_frame_on_show (Fixture *f)
{
  if (f->reading->rig != NULL && !f->options->swap_eyes)
    g_assert_cmpfloat_with_epsilon (f->reading->rig->vertical_offset.value,
                                    (double) hs_session_shown (f->session)->number, 0.1);
}

static void
set_up (Fixture *f, const void *unused)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  builder_add_attribute (attributes, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17);
  for (int32_t number = 1; number <= N_FRAMES; number++)
    {
      g_autofree char *name = g_strdup_printf ("a.%04d.exr", number);

      right_eye.vertical_offset = number;
      g_free (builder_write (name, &(BuilderSpec){ { 0, 0, 319, 199 },
                                                   .channels = "B G R left.B left.G left.R",
                                                   .pixel = pixel,
                                                   .attributes = attributes }));
    }
  g_ptr_array_add (arguments, support_path ("a.####.exr"));
  f->session = hs_session_new ();
  f->options = hs_view_options_new ();
  f->meter = hs_rig_meter_new (f->session, f->options);
  f->reading = hs_rig_meter_reading (f->meter);
  g_signal_connect_swapped (f->session, "changed", G_CALLBACK (assert_of_frame_on_show), f);
  g_signal_connect_swapped (f->meter, "changed", G_CALLBACK (assert_of_frame_on_show), f);
  disk_guard_set (TRUE);
  hs_session_open (f->session, arguments);
  AWAIT (hs_session_shown (f->session)->pictures != NULL);
  g_assert_cmpint (f->reading->state, ==, HS_METER_OFF);
  hs_rig_meter_set_wanted (f->meter, TRUE);
  AWAIT (f->reading->rig != NULL);
}

static void
tear_down (Fixture *f, const void *unused)
{
  g_signal_handlers_disconnect_by_data (f->session, f);
  g_object_unref (f->meter);
  g_object_unref (f->options);
  g_object_unref (f->session);
  disk_guard_set (FALSE);
}

static void
test_follows_steps (Fixture *f, const void *unused)
{
  for (int64_t number = 2; number <= N_FRAMES; number++)
    {
      hs_session_step (f->session, 1);
      AWAIT (hs_session_shown (f->session)->number == number && f->reading->rig != NULL);
      assert_of_frame_on_show (f);
    }

  g_object_set (f->options, "exposure", 1.0, NULL);
  g_assert_nonnull (f->reading->rig);
  g_object_set (f->options, "swap-eyes", TRUE, NULL);
  g_assert_null (f->reading->rig);
  AWAIT (f->reading->rig != NULL);
  g_assert_cmpfloat_with_epsilon (f->reading->rig->rotation.value, -right_eye.rotation, 0.05);
}

static void
test_rests_while_playing (Fixture *f, const void *unused)
{
  hs_session_play (f->session, 1);
  g_assert_cmpint (f->reading->state, ==, HS_METER_PLAYING);
  g_assert_null (f->reading->rig);
  hs_session_play (f->session, 0);
  AWAIT (f->reading->rig != NULL);
  hs_rig_meter_set_wanted (f->meter, FALSE);
  g_assert_null (f->reading->eyes[HS_EYE_LEFT].picture);
}

static void
test_correction_lines_up (Fixture *f, const void *unused)
{
  HsRigCorrection correction;

  g_assert_true (hs_rig_meter_correction (f->meter, &correction));
  g_object_set (f->options, "stereo", HS_STEREO_BLEND, NULL);
  hs_view_options_set_correction (f->options, &correction);

  const HsScene scene = hs_scene_new (f->session, f->options, (HsViewport){ .zoom = 1 }, 400, 300);
  const HsAffine left = hs_scene_to_canvas (&scene, HS_EYE_LEFT),
                 right = hs_scene_to_canvas (&scene, HS_EYE_RIGHT);
  const GArray *matches = f->reading->rig->matches;

  g_assert_cmpuint (matches->len, >, 100);
  g_assert_cmpfloat_with_epsilon (scene.panes[HS_EYE_RIGHT].balance[1], -1, 0.02);
  for (guint i = 0; i < matches->len; i++)
    {
      const HsRigMatch *match = &g_array_index (matches, HsRigMatch, i);
      const HsPoint a =
          hs_affine_apply (&left, (HsPoint){ match->x[HS_EYE_LEFT], match->y[HS_EYE_LEFT] });
      const HsPoint b =
          hs_affine_apply (&right, (HsPoint){ match->x[HS_EYE_RIGHT], match->y[HS_EYE_RIGHT] });

      g_assert_cmpfloat (hypot (a.x - b.x, a.y - b.y), <, 0.5);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add ("/app/rig/follows-steps", Fixture, NULL, set_up, test_follows_steps, tear_down);
  g_test_add ("/app/rig/rests-while-playing", Fixture, NULL, set_up, test_rests_while_playing,
              tear_down);
  g_test_add ("/app/rig/correction-lines-up", Fixture, NULL, set_up, test_correction_lines_up,
              tear_down);
  return g_test_run ();
}
