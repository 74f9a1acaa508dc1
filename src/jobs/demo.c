#include "jobs/demo.h"

#include "aces/writer.h"
#include "jobs/demo-camera.h"
#include "meta/catalogue.h"
#include "meta/parse.h"
#include "meta/timecode.h"

#include <math.h>

#define FOLDER "demo-3" /* counts up when the frames change, so that old ones are not mixed in */

#define FOCUS_PULL 0.25f /* m, to either side of the convergence */

enum
{
  FIRST_FRAME = 1001,
  RATE = 24,
  START_FRAMES = 12, /* of the first timecode, 18:42:07:12 */
  FREE_BYTES = 2048
};

/* The same in every frame. This is a file's content, so it is not translated. */
static const struct
{
  const char *name;
  const char *text;
} slate[] = {
  { "cameraMake", "Halfstop" },
  { "cameraModel", "Ray Tracer One" },
  { "cameraLabel", "A Camera, right eye" },
  { "cameraSerialNumber", "RT1-0042" },
  { "cameraFirmwareVersion", HS_VERSION },
  { "isoSpeed", "800" },
  { "expTime", "1/48" },
  { "recorderMake", "Halfstop" },
  { "recorderModel", "Demo Writer" },
  { "storageMediaSerialNumber", "MAG-0007" },
  { "lensMake", "Halfstop" },
  { "lensModel", "Ideal Prime 35" },
  { "lensSerialNumber", "IP35-0118" },
  { "aperture", "T8" },
  { "captureRate", "24" },
  { "framesPerSecond", "24" },
  { "timecodeRate", "24" },
  { "utcOffset", "-14400" },
  { "latitude", "-20.1338" },
  { "longitude", "-67.4891" },
  { "altitude", "3656" },
  { "left.cameraLabel", "A Camera, left eye" },
  { "left.cameraSerialNumber", "RT1-0041" },
  { "left.lensSerialNumber", "IP35-0117" },
  { "reelName", "A001DEMO" },
  { "creator", "Halfstop" },
  { "owner", "Public domain" },
  { "comments", "Ray-traced demo. The wedge runs from 6 stops under 18 % grey to 6 over." },
  { "originalImageFlag", "1" },
  { "uuid", "new" },
  { "left.uuid", "new" },
};

char *
hs_demo_path (uint32_t index)
{
  g_autofree char *name = g_strdup_printf ("salt-flat.%u.exr", FIRST_FRAME + index);
  return g_build_filename (g_get_user_cache_dir (), "halfstop", FOLDER, name, NULL);
}

/* The set's coordinates have z up (ST 2065-4, 8.10). */
static void
add_vector (HsAttributes *attributes, HsEye eye, const char *name, HsVector vector)
{
  g_autofree char *full_name = g_strconcat (eye == HS_EYE_LEFT ? HS_LEFT_PREFIX : "", name, NULL);
  const float value[] = { vector[0], vector[2], vector[1] };

  hs_attributes_set (attributes,
                     hs_attribute_new_typed (full_name, HS_TYPE_V3F, value, sizeof value));
}

static void
add_rig (HsAttributes *attributes, float phase)
{
  hs_attributes_set (attributes, hs_attribute_new_typed ("displayWindow", HS_TYPE_BOX2I,
                                                         &HS_DEMO_DISPLAY_WINDOW, sizeof (HsBox)));
  hs_attributes_set (
      attributes,
      hs_attribute_new_float ("screenWindowWidth", HS_DEMO_SENSOR_WIDTH / HS_DEMO_FOCAL_LENGTH));
  hs_attributes_set (attributes, hs_attribute_new_float ("focalLength", HS_DEMO_FOCAL_LENGTH));
  hs_attributes_set (
      attributes,
      hs_attribute_new_float (
          "focus", roundf (1000 * (HS_DEMO_CONVERGENCE + FOCUS_PULL * sinf (phase))) / 1000));
  hs_attributes_set (attributes,
                     hs_attribute_new_float ("convergenceDistance", HS_DEMO_CONVERGENCE));
  hs_attributes_set (attributes,
                     hs_attribute_new_float ("interocularDistance", HS_DEMO_INTEROCULAR));
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsDemoCamera camera = hs_demo_camera (phase, eye);
      add_vector (attributes, eye, "cameraPosition", camera.position);
      add_vector (attributes, eye, "cameraViewingDirection", camera.forward);
      add_vector (attributes, eye, "cameraUpDirection", camera.up);
    }
}

static void
add_time (HsAttributes *attributes, uint32_t index)
{
  const HsTime time = { 18, 42, 7 + (START_FRAMES + index) / RATE, (START_FRAMES + index) % RATE };
  g_autofree char *date =
      g_strdup_printf ("2026:03:04 %02u:%02u:%02u", time.hours, time.minutes, time.seconds);
  HsTimecode timecode = { 0 };

  hs_timecode_set_time (&timecode, time);
  hs_attributes_set (attributes, hs_attribute_new_typed ("timeCode", HS_TYPE_TIMECODE, &timecode,
                                                         sizeof timecode));
  hs_attributes_set (attributes, hs_attribute_new_string ("capDate", date));
  hs_attributes_set (attributes,
                     hs_attribute_new_int ("imageCounter", (int32_t) (FIRST_FRAME + index)));
}

static HsAttributes *
describe (uint32_t index, float phase, GError **error)
{
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (slate); i++)
    {
      const char *type = hs_type_info (hs_catalogue_find (slate[i].name)->type)->name;
      HsAttribute *attribute =
          hs_attribute_parse (slate[i].name, type, slate[i].text, NULL, TRUE, error);
      if (attribute == NULL)
        return NULL;
      hs_attributes_set (attributes, attribute);
    }
  add_time (attributes, index);
  add_rig (attributes, phase);
  hs_attributes_set (attributes, hs_attribute_new_string ("halfstop.scene", "12A"));
  hs_attributes_set (attributes, hs_attribute_new_int ("halfstop.take", 3));
  hs_attributes_set (attributes, hs_attribute_new_zeros ("free", FREE_BYTES));
  return g_steal_pointer (&attributes);
}

static gboolean
make (uint32_t index, const char *path, GCancellable *cancellable, GError **error)
{
  const float phase = 2 * (float) G_PI * (float) index / HS_DEMO_FRAMES;
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (HsAttributes) attributes = NULL;
  g_autoptr (HsFrame) frame = NULL;

  if (g_mkdir_with_parents (folder, 0700) != 0)
    return hs_fail_errno (error, _ ("cannot make the demo’s folder"));
  return (attributes = describe (index, phase, error)) != NULL
         && (frame = hs_demo_render (phase, cancellable, error)) != NULL
         && hs_aces_write (path, HS_REPLACE_NEW_FILE, frame, attributes, error);
}

gboolean
hs_demo_make (uint32_t index, GCancellable *cancellable, GError **error)
{
  g_autofree char *path = hs_demo_path (index);
  g_autoptr (GError) cause = NULL;

  /* Another window may get there first. */
  if (g_file_test (path, G_FILE_TEST_EXISTS) || make (index, path, cancellable, &cause)
      || g_error_matches (cause, HS_ERROR, HS_ERROR_EXISTS))
    return TRUE;
  hs_error_name_file (&cause, path);
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

gboolean
hs_demo_make_path (const char *path, GCancellable *cancellable, GError **error)
{
  for (uint32_t index = 0; index < HS_DEMO_FRAMES; index++)
    {
      g_autofree char *frame = hs_demo_path (index);
      if (strcmp (frame, path) == 0)
        return hs_demo_make (index, cancellable, error);
    }
  return TRUE;
}
