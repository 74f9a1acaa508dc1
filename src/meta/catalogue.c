#include "meta/catalogue.h"

#include "base/error.h"

#define REQUIRED (HS_KNOWN_REQUIRED | HS_KNOWN_ACES_REQUIRED)
#define ACES_REQUIRED HS_KNOWN_ACES_REQUIRED
#define LOCKED HS_KNOWN_LOCKED
#define PER_EYE HS_KNOWN_PER_EYE
#define POSITIVE HS_KNOWN_POSITIVE
#define INFINITE HS_KNOWN_MAY_BE_INFINITE
#define SHARED HS_KNOWN_SHARED
#define ACES_ONLY HS_KNOWN_ACES_ONLY

static const HsKnownAttribute catalogue[] = {
  /* ST 2065-4, clause 8 */
  { "acesImageContainerFlag", HS_TYPE_INT, HS_GROUP_INTEGRITY, "8.2",
    N_ ("Declares that the file meets ST 2065-4."), ACES_REQUIRED | ACES_ONLY, .range = { 1, 1 },
    .example = "1" },
  { "altitude", HS_TYPE_FLOAT, HS_GROUP_PLACE, "8.3",
    N_ ("Height of the location above mean sea level."), PER_EYE, HS_UNIT_METRES,
    .example = "520 m" },
  { "aperture", HS_TYPE_FLOAT, HS_GROUP_LENS, "8.4",
    N_ ("The lens’s T-stop, or its f-number where that is all that is known."), PER_EYE | POSITIVE,
    HS_UNIT_STOP, .example = "T2.8" },
  { "cameraFirmwareVersion", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.5",
    N_ ("The firmware that the camera ran."), PER_EYE },
  { "cameraIdentifier", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.6",
    N_ ("Tells this camera from every other, of any make."), PER_EYE | ACES_ONLY },
  { "cameraLabel", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.7", N_ ("The camera’s role on the shoot."),
    PER_EYE, .example = "B Camera" },
  { "cameraMake", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.8", N_ ("Who made the camera."), PER_EYE },
  { "cameraModel", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.9", N_ ("The camera’s model."), PER_EYE },
  { "cameraPosition", HS_TYPE_V3F, HS_GROUP_PLACE, "8.10",
    N_ ("Where the sensor or entrance pupil was on the set, with z up."), PER_EYE | ACES_ONLY,
    HS_UNIT_METRES },
  { "cameraSerialNumber", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.11",
    N_ ("The camera’s serial number."), PER_EYE },
  { "cameraUpDirection", HS_TYPE_V3F, HS_GROUP_PLACE, "8.12",
    N_ ("Which way was up for the camera, at a right angle to its viewing direction."),
    PER_EYE | ACES_ONLY, .example = "0 0 1", .partner = "cameraViewingDirection" },
  { "cameraViewingDirection", HS_TYPE_V3F, HS_GROUP_PLACE, "8.13",
    N_ ("Which way the lens pointed, with z up."), PER_EYE | ACES_ONLY, .example = "1 0 0",
    .partner = "cameraUpDirection" },
  { "capDate", HS_TYPE_STRING, HS_GROUP_TIME, "8.14",
    N_ ("When the frame was shot or made, in local time."), 0, HS_UNIT_DATE,
    .example = "2026-03-04 05:06:07" },
  { "captureRate", HS_TYPE_RATIONAL, HS_GROUP_TIME, "8.15",
    N_ ("The rate at which the camera ran."), POSITIVE, HS_UNIT_RATE, .example = "23.976" },
  { "channels", HS_TYPE_CHLIST, HS_GROUP_IMAGE, "8.16", N_ ("The channels that each pixel holds."),
    REQUIRED | LOCKED },
  { "chromaticities", HS_TYPE_CHROMATICITIES, HS_GROUP_IMAGE, "8.17",
    N_ ("The CIE x, y of the primaries and of white."), ACES_REQUIRED | SHARED },
  { "comments", HS_TYPE_STRING, HS_GROUP_PRODUCTION, "8.18", N_ ("Notes for people to read."),
    PER_EYE },
  { "compression", HS_TYPE_COMPRESSION, HS_GROUP_IMAGE, "8.19",
    N_ ("How the pixels are compressed. An ACES container has none."), REQUIRED | LOCKED },
  { "convergenceDistance", HS_TYPE_FLOAT, HS_GROUP_STEREO, "8.20",
    N_ ("How far ahead the two lens axes cross; infinite for a parallel rig."),
    INFINITE | ACES_ONLY, HS_UNIT_METRES, .example = "3.5 m" },
  { "creator", HS_TYPE_STRING, HS_GROUP_PRODUCTION, "8.21", N_ ("Who made the image."), ACES_ONLY },
  { "dataWindow", HS_TYPE_BOX2I, HS_GROUP_IMAGE, "8.22",
    N_ ("The rectangle for which the file holds pixels."), REQUIRED | LOCKED },
  { "displayWindow", HS_TYPE_BOX2I, HS_GROUP_IMAGE, "8.23",
    N_ ("The rectangle that is meant to be seen."), REQUIRED | PER_EYE | SHARED },
  { "expTime", HS_TYPE_FLOAT, HS_GROUP_CAMERA, "8.24", N_ ("How long the frame was exposed."),
    PER_EYE | POSITIVE, HS_UNIT_SECONDS, .example = "1/48" },
  { "focalLength", HS_TYPE_FLOAT, HS_GROUP_LENS, "8.25", N_ ("The focal length of the lens."),
    PER_EYE | POSITIVE | ACES_ONLY, HS_UNIT_MILLIMETRES, .example = "35 mm" },
  { "focus", HS_TYPE_FLOAT, HS_GROUP_LENS, "8.26",
    N_ ("The focus distance, measured from the sensor plane."), PER_EYE | POSITIVE | INFINITE,
    HS_UNIT_METRES, .example = "2.5 m" },
  { "framesPerSecond", HS_TYPE_RATIONAL, HS_GROUP_TIME, "8.27",
    N_ ("The rate at which the clip is meant to play."), POSITIVE, HS_UNIT_RATE,
    .example = "23.976" },
  { "free", HS_TYPE_STRING, HS_GROUP_INTEGRITY, "8.28",
    N_ ("Spare room, so that the header can change without moving the pixels."), ACES_ONLY,
    HS_UNIT_PADDING, .example = "4096" },
  { "imageDigestMD5", HS_TYPE_STRING, HS_GROUP_INTEGRITY, "8.29",
    N_ ("The MD5 digest of the scan lines."), LOCKED | ACES_ONLY, HS_UNIT_DIGEST },
  { "imageCounter", HS_TYPE_INT, HS_GROUP_TIME, "8.30",
    N_ ("A number that rises from frame to frame."), PER_EYE },
  { "imageRotation", HS_TYPE_FLOAT, HS_GROUP_IMAGE, "8.31",
    N_ ("A clockwise turn about the centre of the display window."), ACES_ONLY, HS_UNIT_DEGREES,
    .range = { -45, 45 }, .example = "1.5" },
  { "interocularDistance", HS_TYPE_FLOAT, HS_GROUP_STEREO, "8.32",
    N_ ("The distance between the two entrance pupils; negative if the eyes are reversed."),
    ACES_ONLY, HS_UNIT_METRES, .example = "65 mm" },
  { "isoSpeed", HS_TYPE_FLOAT, HS_GROUP_CAMERA, "8.33",
    N_ ("The exposure index at which the camera was rated."), PER_EYE | POSITIVE,
    HS_UNIT_EXPOSURE_INDEX, .example = "800" },
  { "keyCode", HS_TYPE_KEYCODE, HS_GROUP_TIME, "8.34",
    N_ ("The edge code of the film frame that was scanned."), PER_EYE },
  { "latitude", HS_TYPE_FLOAT, HS_GROUP_PLACE, "8.35",
    N_ ("The location’s latitude; north is positive."), PER_EYE, HS_UNIT_LATITUDE,
    .range = { -90, 90 }, .example = "48.15 N" },
  { "lensAttributes", HS_TYPE_STRING, HS_GROUP_LENS, "8.36",
    N_ ("Lens data that no other attribute holds."), PER_EYE | ACES_ONLY },
  { "lensFirmwareVersion", HS_TYPE_STRING, HS_GROUP_LENS, "8.37",
    N_ ("The firmware that the lens ran.") },
  { "lensMake", HS_TYPE_STRING, HS_GROUP_LENS, "8.38", N_ ("Who made the lens."), PER_EYE },
  { "lensModel", HS_TYPE_STRING, HS_GROUP_LENS, "8.39", N_ ("The lens’s model."), PER_EYE },
  { "lensSerialNumber", HS_TYPE_STRING, HS_GROUP_LENS, "8.40", N_ ("The lens’s serial number."),
    PER_EYE },
  { "lineOrder", HS_TYPE_LINE_ORDER, HS_GROUP_IMAGE, "8.41",
    N_ ("The order in which lines are stored. It does not turn the picture over."),
    REQUIRED | LOCKED },
  { "longitude", HS_TYPE_FLOAT, HS_GROUP_PLACE, "8.42",
    N_ ("The location’s longitude; east is positive."), PER_EYE, HS_UNIT_LONGITUDE,
    .range = { -180, 180 }, .example = "11.58 E" },
  { "metadataDigestMD5", HS_TYPE_STRING, HS_GROUP_INTEGRITY, "8.43",
    N_ ("The MD5 digest of the header and the line offsets. Saving recalculates it."),
    LOCKED | ACES_ONLY, HS_UNIT_DIGEST },
  { "multiView", HS_TYPE_STRING_VECTOR, HS_GROUP_STEREO, "8.44",
    N_ ("The views in the file. Channels without a view in their name belong to the first.") },
  { "originalImageFlag", HS_TYPE_INT, HS_GROUP_INTEGRITY, "8.45",
    N_ ("1 if the pixels are an unaltered original, 0 if they have been changed."),
    PER_EYE | ACES_ONLY, .range = { 0, 1 }, .example = "1" },
  { "owner", HS_TYPE_STRING, HS_GROUP_PRODUCTION, "8.46", N_ ("Who owns the image.") },
  { "pixelAspectRatio", HS_TYPE_FLOAT, HS_GROUP_IMAGE, "8.47",
    N_ ("A pixel’s width over its height when it is shown as intended."),
    REQUIRED | PER_EYE | POSITIVE | SHARED, .range = { 1e-6, 1e6 }, .example = "2" },
  { "recorderFirmwareVersion", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.48",
    N_ ("The firmware that the recorder ran."), PER_EYE | ACES_ONLY },
  { "recorderMake", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.49", N_ ("Who made the recorder."),
    PER_EYE | ACES_ONLY },
  { "recorderModel", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.50", N_ ("The recorder’s model."),
    PER_EYE | ACES_ONLY },
  { "recorderSerialNumber", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.51",
    N_ ("The recorder’s serial number."), PER_EYE | ACES_ONLY },
  { "reelName", HS_TYPE_STRING, HS_GROUP_PRODUCTION, "8.52",
    N_ ("The reel or clip that an edit list knows these frames by."), PER_EYE,
    .example = "A001R1AB" },
  { "screenWindowCenter", HS_TYPE_V2F, HS_GROUP_IMAGE, "8.53",
    N_ ("The centre of the camera’s view on the plane z = 1."), REQUIRED | PER_EYE,
    .example = "0 0" },
  { "screenWindowWidth", HS_TYPE_FLOAT, HS_GROUP_IMAGE, "8.54",
    N_ ("The width of the camera’s view on the plane z = 1."), REQUIRED | PER_EYE | POSITIVE,
    .example = "1" },
  { "storageMediaSerialNumber", HS_TYPE_STRING, HS_GROUP_CAMERA, "8.55",
    N_ ("The serial number of the card or magazine."), PER_EYE | ACES_ONLY },
  { "timeCode", HS_TYPE_TIMECODE, HS_GROUP_TIME, "8.56",
    N_ ("The frame’s timecode. A semicolon before the frames means drop-frame."),
    PER_EYE | SHARED },
  { "timecodeRate", HS_TYPE_INT, HS_GROUP_TIME, "8.57",
    N_ ("The playback rate, rounded to a whole number. It follows framesPerSecond."),
    POSITIVE | ACES_ONLY, HS_UNIT_RATE, .example = "24" },
  { "utcOffset", HS_TYPE_FLOAT, HS_GROUP_TIME, "8.58",
    N_ ("Seconds to add to UTC to get local time."), 0, HS_UNIT_UTC_OFFSET,
    .range = { -86400, 86400 }, .example = "UTC+01:00" },
  { "uuid", HS_TYPE_STRING, HS_GROUP_INTEGRITY, "8.59", N_ ("Tells this image from every other."),
    PER_EYE | ACES_ONLY, HS_UNIT_UUID, .example = "new" },

  /* Named by 6.5.4 without a definition, or written by the Academy's library */
  { "headerDigestMD5", HS_TYPE_STRING, HS_GROUP_INTEGRITY, "6.5.4",
    N_ ("A digest that the standard names but does not define. Saving removes it."),
    LOCKED | ACES_ONLY, HS_UNIT_DIGEST },
  { "headerChecksum", HS_TYPE_STRING, HS_GROUP_INTEGRITY, NULL,
    N_ ("The Academy library’s MD5 digest of the header. Saving recalculates it."),
    LOCKED | ACES_ONLY, HS_UNIT_DIGEST },
  { "imageChecksum", HS_TYPE_STRING, HS_GROUP_INTEGRITY, NULL,
    N_ ("The Academy library’s MD5 digest of the pixels."), LOCKED | ACES_ONLY, HS_UNIT_DIGEST },

  /* OpenEXR's structure */
  { "chunkCount", HS_TYPE_INT, HS_GROUP_IMAGE, NULL,
    N_ ("How many blocks of lines or tiles the part has."), LOCKED },
  { "maxSamplesPerPixel", HS_TYPE_INT, HS_GROUP_IMAGE, NULL,
    N_ ("The most samples in any deep pixel; -1 if unknown."), LOCKED },
  { "name", HS_TYPE_STRING, HS_GROUP_IMAGE, NULL, N_ ("The name of this part of the file.") },
  { "tiles", HS_TYPE_TILEDESC, HS_GROUP_IMAGE, NULL,
    N_ ("The size of the tiles, and which reduced levels are stored."), LOCKED },
  { "type", HS_TYPE_STRING, HS_GROUP_IMAGE, NULL,
    N_ ("Whether the part holds scan lines or tiles, flat or deep."), LOCKED },
  { "version", HS_TYPE_INT, HS_GROUP_IMAGE, NULL, N_ ("The version of the deep data layout."),
    LOCKED },
  { "view", HS_TYPE_STRING, HS_GROUP_STEREO, NULL, N_ ("The view that this part holds."),
    .example = "left" },

  /* OpenEXR's standard attributes */
  { "adoptedNeutral", HS_TYPE_V2F, HS_GROUP_IMAGE, NULL,
    N_ ("The CIE x, y of the colour that should look neutral."), .example = "0.32168 0.33767" },
  { "ascFramingDecisionList", HS_TYPE_STRING, HS_GROUP_PRODUCTION, NULL,
    N_ ("An ASC Framing Decision List, as JSON.") },
  { "cameraCCTSetting", HS_TYPE_FLOAT, HS_GROUP_CAMERA, NULL,
    N_ ("The colour temperature that the camera was set to."), POSITIVE, HS_UNIT_KELVIN,
    .example = "5600 K" },
  { "cameraColorBalance", HS_TYPE_V2F, HS_GROUP_CAMERA, NULL,
    N_ ("The CIE x, y of the white that the camera was balanced for."), .example = "0.33 0.34" },
  { "cameraTintSetting", HS_TYPE_FLOAT, HS_GROUP_CAMERA, NULL,
    N_ ("The camera’s green or magenta setting, in its maker’s units.") },
  { "cameraUuid", HS_TYPE_STRING, HS_GROUP_CAMERA, NULL,
    N_ ("Tells this camera from every other, of any make.") },
  { "colorInteropID", HS_TYPE_STRING, HS_GROUP_IMAGE, NULL,
    N_ ("The name of the RGB colour space."), .example = "lin_ap0_scene" },
  { "deepImageState", HS_TYPE_DEEP_IMAGE_STATE, HS_GROUP_IMAGE, NULL,
    N_ ("Whether deep samples are sorted, and whether they overlap.") },
  { "dwaCompressionLevel", HS_TYPE_FLOAT, HS_GROUP_IMAGE, NULL,
    N_ ("How hard DWA compressed the pixels."), .example = "45" },
  { "effectiveFocalLength", HS_TYPE_FLOAT, HS_GROUP_LENS, NULL,
    N_ ("The focal length at this focus distance, as of a thick lens."), POSITIVE,
    HS_UNIT_MILLIMETRES, .example = "35 mm" },
  { "entrancePupilOffset", HS_TYPE_FLOAT, HS_GROUP_LENS, NULL,
    N_ ("How far the entrance pupil lies in front of the sensor."), 0, HS_UNIT_MILLIMETRES,
    .example = "120 mm" },
  { "envmap", HS_TYPE_ENVMAP, HS_GROUP_IMAGE, NULL,
    N_ ("Marks an environment map, and gives its projection.") },
  { "idManifest", HS_TYPE_ID_MANIFEST, HS_GROUP_IMAGE, NULL,
    N_ ("What the numbers in ID channels stand for.") },
  { "lookModTransform", HS_TYPE_STRING, HS_GROUP_IMAGE, NULL,
    N_ ("The name of a CTL look. OpenEXR has deprecated it.") },
  { "nominalFocalLength", HS_TYPE_FLOAT, HS_GROUP_LENS, NULL,
    N_ ("The focal length marked on the lens."), POSITIVE, HS_UNIT_MILLIMETRES,
    .example = "35 mm" },
  { "originalDataWindow", HS_TYPE_BOX2I, HS_GROUP_IMAGE, NULL,
    N_ ("The data window before the image was cropped.") },
  { "pinholeFocalLength", HS_TYPE_FLOAT, HS_GROUP_LENS, NULL,
    N_ ("The focal length of a pinhole camera with the same view."), POSITIVE, HS_UNIT_MILLIMETRES,
    .example = "35 mm" },
  { "preview", HS_TYPE_PREVIEW, HS_GROUP_IMAGE, NULL, N_ ("A thumbnail.") },
  { "renderingTransform", HS_TYPE_STRING, HS_GROUP_IMAGE, NULL,
    N_ ("The name of a CTL rendering transform. OpenEXR has deprecated it.") },
  { "sensorAcquisitionRectangle", HS_TYPE_BOX2I, HS_GROUP_CAMERA, NULL,
    N_ ("The photosites that were read for this image.") },
  { "sensorCenterOffset", HS_TYPE_V2F, HS_GROUP_CAMERA, NULL,
    N_ ("How far the sensor’s centre lies from the lens mount’s axis."), 0, HS_UNIT_MICRONS },
  { "sensorOverallDimensions", HS_TYPE_V2F, HS_GROUP_CAMERA, NULL,
    N_ ("The width and height of the sensor."), POSITIVE, HS_UNIT_MILLIMETRES, .example = "36 24" },
  { "sensorPhotositePitch", HS_TYPE_FLOAT, HS_GROUP_CAMERA, NULL,
    N_ ("The distance from one photosite to the next."), POSITIVE, HS_UNIT_MICRONS,
    .example = "8.25" },
  { "shutterAngle", HS_TYPE_FLOAT, HS_GROUP_CAMERA, NULL,
    N_ ("The share of a frame’s time for which it was exposed, out of 360°."), POSITIVE,
    HS_UNIT_DEGREES, .range = { 0, 360 }, .example = "172.8" },
  { "tStop", HS_TYPE_FLOAT, HS_GROUP_LENS, NULL, N_ ("The lens’s T-stop."), POSITIVE, HS_UNIT_STOP,
    .example = "T2.8" },
  { "whiteLuminance", HS_TYPE_FLOAT, HS_GROUP_IMAGE, NULL,
    N_ ("The luminance of the RGB value 1, 1, 1."), POSITIVE, HS_UNIT_NITS, .example = "100" },
  { "worldToCamera", HS_TYPE_M44F, HS_GROUP_PLACE, NULL,
    N_ ("The matrix from world space to the camera’s.") },
  { "worldToNDC", HS_TYPE_M44F, HS_GROUP_PLACE, NULL,
    N_ ("The matrix from world space to normalised device coordinates.") },
  { "wrapmodes", HS_TYPE_STRING, HS_GROUP_IMAGE, NULL,
    N_ ("How a texture continues past its edges."), .example = "clamp,periodic" },
  { "xDensity", HS_TYPE_FLOAT, HS_GROUP_IMAGE, NULL, N_ ("Pixels to the inch, across."), POSITIVE,
    .example = "72" },
};

const HsKnownAttribute *
hs_catalogue_all (size_t *count)
{
  *count = G_N_ELEMENTS (catalogue);
  return catalogue;
}

static void *
build_index (void *unused)
{
  GHashTable *index = g_hash_table_new (g_str_hash, g_str_equal);
  for (size_t i = 0; i < G_N_ELEMENTS (catalogue); i++)
    g_hash_table_insert (index, (void *) catalogue[i].name, (void *) &catalogue[i]);
  return index;
}

const char *
hs_name_without_left (const char *name)
{
  return g_str_has_prefix (name, HS_LEFT_PREFIX) ? name + strlen (HS_LEFT_PREFIX) : NULL;
}

const HsKnownAttribute *
hs_catalogue_find (const char *name)
{
  static GOnce once = G_ONCE_INIT;
  GHashTable *index = g_once (&once, build_index, NULL);
  const char *right = hs_name_without_left (name);

  if (g_str_has_suffix (name, ".lensAttributes"))
    return g_hash_table_lookup (index, "lensAttributes");
  const HsKnownAttribute *known = g_hash_table_lookup (index, right != NULL ? right : name);
  return known != NULL && (right == NULL || (known->flags & PER_EYE)) ? known : NULL;
}

char *
hs_catalogue_left_name (const char *name)
{
  g_autofree char *left = g_strconcat (HS_LEFT_PREFIX, name, NULL);

  return hs_name_without_left (name) == NULL && hs_catalogue_find (left) != NULL
             ? g_steal_pointer (&left)
             : NULL;
}

const char *
hs_catalogue_respell (const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS (catalogue); i++)
    if (g_ascii_strcasecmp (name, catalogue[i].name) == 0 && strcmp (name, catalogue[i].name) != 0)
      return catalogue[i].name;
  return NULL;
}

const char *
hs_known_description (const HsKnownAttribute *known, gboolean aces)
{
  if (known->unit == HS_UNIT_UTC_OFFSET && !aces)
    return _ ("Seconds to add to local time to get UTC. In an ACES container the sign is the other "
              "way round.");
  return _ (known->description);
}

const char *
hs_known_example (const HsKnownAttribute *known, HsType type)
{
  return known != NULL && known->type == type && known->example != NULL
             ? known->example
             : hs_type_info (type)->example;
}

const char *
hs_group_title (HsGroup group)
{
  static const char *const titles[] = {
    [HS_GROUP_IMAGE] = N_ ("Image"),
    [HS_GROUP_CAMERA] = N_ ("Camera"),
    [HS_GROUP_LENS] = N_ ("Lens"),
    [HS_GROUP_TIME] = N_ ("Time"),
    [HS_GROUP_PLACE] = N_ ("Place"),
    [HS_GROUP_STEREO] = N_ ("Stereo"),
    [HS_GROUP_PRODUCTION] = N_ ("Production"),
    [HS_GROUP_INTEGRITY] = N_ ("Integrity"),
    [HS_GROUP_OTHER] = N_ ("Other"),
    [HS_GROUP_VENDOR] = N_ ("Vendor"),
  };
  return _ (titles[group]);
}
