#include "arriraw/fields.h"

#include "arriraw/header.h"

/* clang-format off */
#define CHOICES(name, ...) static const HsArriChoice name[] = { __VA_ARGS__, { 0, NULL } }

CHOICES (no_yes, { 0, N_ ("no") }, { 1, N_ ("yes") });
CHOICES (data_spaces, { 1, N_ ("12-bit, near-logarithmic") });
CHOICES (target_spaces, { 0, "Rec. 709" }, { 1, "DCI-P3" }, { 2, N_ ("Log C, wide gamut") },
         { 3, N_ ("Log C, camera RGB") }, { 4, N_ ("Log C, film densities") });
CHOICES (flips, { 0, N_ ("none") }, { 1, N_ ("horizontal") }, { 2, N_ ("vertical") },
         { 3, N_ ("horizontal and vertical") }, { 12, N_ ("horizontal and vertical") });
CHOICES (curve_types, { 0, N_ ("none") }, { 1, "1D LUT" }, { 2, "3D LUT" });
CHOICES (cdl_modes, { 0, N_ ("none") }, { 1, N_ ("saturation in the display matrix") },
         { 2, N_ ("ASC CDL saturation") }, { 3, N_ ("CDL on Log C") });
CHOICES (camera_types, { 1, "ARRIFLEX D-21" }, { 2, "ALEXA" }, { 3, "ALEXA 65" },
         { 4, "ALEXA Mini" }, { 5, "AMIRA" }, { 8, "ALEXA LF" }, { 9, "ALEXA Mini LF" },
         { 10, "ALEXA 35" }, { 11, "ALEXA 265" });
CHOICES (focus_units, { 0, N_ ("imperial") }, { 1, N_ ("metric") });
CHOICES (nd_types, { 0, N_ ("none") }, { 1, "ALEXA Studio ND" });
CHOICES (lag_types, { 0, N_ ("invalid") }, { 1, N_ ("valid") }, { 2, N_ ("unknown") });
CHOICES (roles, { 0, N_ ("independent") }, { 1, N_ ("master") }, { 2, N_ ("slave") });
CHOICES (eyes, { 0, N_ ("single camera") }, { 1, N_ ("left eye") }, { 2, N_ ("right eye") });
CHOICES (frame_line_types, { 0, N_ ("none") }, { 1, N_ ("master") }, { 2, N_ ("auxiliary") });

#define FIELD(offset, size, name, kind, ...) \
  { offset, size, name, HS_ARRI_KIND_##kind, .meaning = __VA_ARGS__ }
#define LATER HS_ARRI_FIELD_LATER
#define SIGNED HS_ARRI_FIELD_SIGNED
#define ZERO_UNKNOWN HS_ARRI_FIELD_ZERO_UNKNOWN

#define LENGTH(offset, name) \
  FIELD (offset, 4, name "SubheaderLength", INTEGER, \
         N_ ("How many bytes of this subheader are defined."))

/* 6.1.4.2 */
#define TIMECODE(offset, name, meaning) \
  FIELD (offset, 4, name, TIMECODE, meaning), \
  FIELD (offset + 4, 4, name "FrameCount", INTEGER, \
         N_ ("The timecode as a count of frames."), .record = offset), \
  FIELD (offset + 8, 4, name "Timebase", THOUSANDTHS, \
         N_ ("The rate at which the timecode counts."), .unit = " fps", .record = offset), \
  FIELD (offset + 12, 4, name "DropFrame", CHOICE, \
         N_ ("Whether the timecode is drop-frame."), .choices = no_yes, .record = offset)

/* 6.1.5.2 */
#define ENCODERS(offset, name) \
  FIELD (offset, 2, name "LdsEncoder", INTEGER, \
         N_ ("Uncalibrated reading of the lens’s own encoder.")), \
  FIELD (offset + 2, 2, name "MotorEncoder", INTEGER, \
         N_ ("Uncalibrated reading of the lens motor’s encoder."))

/* 6.1.5.3 */
#define LIMITS(offset, source, meaning) \
  FIELD (offset, 4, "focus" source "Limits", RANGE, meaning), \
  FIELD (offset + 4, 4, "zoom" source "Limits", RANGE, meaning), \
  FIELD (offset + 8, 4, "iris" source "Limits", RANGE, meaning)

#define LAG(offset, name, meaning) \
  FIELD (offset, 2, name "LagType", CHOICE, N_ ("Whether the lag that follows can be used."), \
         .choices = lag_types, .flags = HS_ARRI_FIELD_LAG), \
  FIELD (offset + 2, 2, name "Lag", INTEGER, meaning, .flags = HS_ARRI_FIELD_LAG)

#define POSITION(offset, name) \
  FIELD (offset, 4, name, THOUSANDTHS, \
         N_ ("The camera’s position, on axes that the crew chooses."), .unit = " m", .flags = SIGNED)

#define FRAME_LINE(offset, name) \
  FIELD (offset, 4, name "Type", CHOICE, N_ ("The role of a frame line."), \
         .choices = frame_line_types, .record = offset, .flags = LATER), \
  FIELD (offset + 4, 32, name "Name", TEXT, N_ ("The name of a frame line."), \
         .record = offset, .flags = LATER), \
  FIELD (offset + 36, 8, name "Area", AREA, N_ ("The rectangle that a frame line marks."), \
         .record = offset, .flags = LATER)

const HsArriField hs_arri_fields[] = {
  FIELD (0x000, 4, "magicNumber", TEXT,
         N_ ("Marks the format: ARRI, or CDXA for High Density Encoding.")),
  FIELD (0x004, 4, "byteOrder", HEX_NUMBER, N_ ("Reads 0x78563412 in a little-endian header.")),
  FIELD (0x008, 4, "headerSize", INTEGER, N_ ("The length of the header in bytes.")),
  FIELD (HS_ARRI_VERSION, 4, "headerVersion", INTEGER, N_ ("The version of the header’s layout.")),

  LENGTH (0x010, "imageData"),
  FIELD (HS_ARRI_WIDTH, 4, "width", INTEGER, N_ ("Stored photosites in a row.")),
  FIELD (HS_ARRI_HEIGHT, 4, "height", INTEGER, N_ ("Stored rows of photosites.")),
  FIELD (0x01c, 4, "imageDataVersion", INTEGER,
         N_ ("The version of this subheader. Later cameras put a data type here, 66 over SDI.")),
  FIELD (HS_ARRI_DATA_SPACE, 4, "dataSpace", CHOICE, N_ ("How photosite values are encoded."),
         .choices = data_spaces),
  FIELD (HS_ARRI_ACTIVE_AREA, 16, "activeImageArea", AREA,
         N_ ("The photosites that make the picture: the display window.")),
  FIELD (0x034, 16, "fullImageArea", AREA,
         N_ ("The active area and the margin around it in which dead pixels are corrected.")),
  FIELD (HS_ARRI_DATA_OFFSET, 4, "imageDataOffset", INTEGER,
         N_ ("Where the photosites start in the file, in bytes.")),
  FIELD (HS_ARRI_DATA_SIZE, 4, "imageDataSize", INTEGER,
         N_ ("The length of the photosite data in bytes.")),

  LENGTH (0x054, "imageContent"),
  FIELD (HS_ARRI_PROCESSING_VERSION, 4, "colorProcessingVersion", INTEGER,
         N_ ("The colour processing that the frame is meant for. RDD 30 describes version 4.")),
  FIELD (HS_ARRI_CCT, 4, "whiteBalance", INTEGER, N_ ("The colour temperature set on the camera."),
         .unit = " K"),
  FIELD (0x060, 4, "tint", FLOATS,
         N_ ("The green/magenta correction set on the camera. One step is about a 1/8 green filter.")),
  FIELD (HS_ARRI_GAINS, 12, "whiteBalanceFactors", FLOATS,
         N_ ("The gains for red, green and blue photosites.")),
  FIELD (HS_ARRI_GAINS_BAKED, 4, "whiteBalanceApplied", CHOICE,
         N_ ("Whether the stored photosites already have those gains."), .choices = no_yes),
  FIELD (HS_ARRI_EXPOSURE_INDEX, 4, "exposureIndex", INTEGER,
         N_ ("The sensitivity (ISO, ASA) set on the camera."), .prefix = "EI "),
  FIELD (0x078, 4, "blackLevel", INTEGER, N_ ("The code for black. Obsolete.")),
  FIELD (0x07c, 4, "whiteLevel", INTEGER, N_ ("The code for white. Obsolete.")),
  FIELD (HS_ARRI_MATRIX, 48, "colorMatrix", FLOATS,
         N_ ("From white-balanced sensor RGB to wide gamut: three rows, each ending in an offset.")),
  FIELD (0x0b0, 4, "desaturationGain", FLOATS,
         N_ ("The gain of the matrix’s desaturation range. Obsolete.")),
  FIELD (0x0b4, 4, "desaturationOffset", FLOATS,
         N_ ("The offset of the matrix’s desaturation range. Obsolete.")),
  FIELD (0x0b8, 4, "highlightDesaturation", INTEGER,
         N_ ("A switch for desaturating highlights. Obsolete.")),
  FIELD (0x0bc, 4, "targetColorSpace", CHOICE,
         N_ ("The colour space that the frame is to be converted to by default."),
         .choices = target_spaces),
  FIELD (0x0c0, 4, "sharpness", INTEGER,
         N_ ("The sharpening asked for, from 0 to 300; 100 is normal.")),
  FIELD (HS_ARRI_PIXEL_ASPECT, 4, "pixelAspectRatio", FLOATS,
         N_ ("The horizontal stretch that undoes an anamorphic lens’s squeeze.")),
  FIELD (HS_ARRI_FLIP, 4, "flip", CHOICE, N_ ("How the picture is mirrored for viewing."),
         .choices = flips),
  FIELD (0x0cc, 32, "lookName", TEXT,
         N_ ("The look file. “None” switches off the look’s saturation, CDL and printer lights.")),
  FIELD (0x0ec, 4, "lookCurveType", CHOICE, N_ ("The kind of table that the look has."),
         .choices = curve_types),
  FIELD (0x0f0, 4, "lookCurveOffset", INTEGER,
         N_ ("Where the look’s table starts in the file, in bytes.")),
  FIELD (0x0f4, 4, "lookCurveSize", INTEGER, N_ ("The length of the look’s table in bytes.")),
  FIELD (0x0f8, 4, "lookCurveCrc", HEX_NUMBER, N_ ("A checksum of the look’s table. Obsolete.")),
  FIELD (0x0fc, 4, "saturation", FLOATS, N_ ("The look’s saturation, from 0 to 2; 1 is normal.")),
  FIELD (0x100, 12, "cdlSlope", FLOATS, N_ ("The look’s ASC CDL slope for red, green and blue.")),
  FIELD (0x10c, 12, "cdlOffset", FLOATS, N_ ("The look’s ASC CDL offset for red, green and blue.")),
  FIELD (0x118, 12, "cdlPower", FLOATS, N_ ("The look’s ASC CDL power for red, green and blue.")),
  FIELD (0x124, 12, "printerLights", FLOATS,
         N_ ("The look’s offsets to red, green and blue in Log C.")),
  FIELD (0x130, 4, "cdlMode", CHOICE, N_ ("How the look’s CDL and saturation are applied."),
         .choices = cdl_modes),
  FIELD (0x134, 4, "imageDataChecksum", HEX_NUMBER,
         N_ ("A checksum of the image. Its method is unpublished, so it is not checked."),
         .flags = LATER),
  FIELD (HS_ARRI_FILTER_PATTERN, 4, "colorFilterPattern", TEXT,
         N_ ("Taken to be the colours of the first 2 × 2 photosites."), .flags = LATER),

  LENGTH (0x160, "cameraDevice"),
  FIELD (HS_ARRI_CAMERA_TYPE_ID, 4, "cameraTypeId", CHOICE, N_ ("The camera’s family, by number."),
         .choices = camera_types),
  FIELD (0x168, 4, "cameraRevision", INTEGER, N_ ("The revision of the camera’s hardware.")),
  FIELD (0x16c, 4, "firmwareVersion", INTEGER, N_ ("The build number of the camera’s firmware.")),
  FIELD (0x170, 4, "cameraSerialNumber", INTEGER, N_ ("The camera’s serial number.")),
  FIELD (0x174, 4, "cameraId", CAMERA_ID,
         N_ ("The camera’s code in reel and clip names, made from its serial number.")),
  FIELD (0x178, 1, "cameraIndex", TEXT, N_ ("The letter that the crew gave the camera.")),
  FIELD (0x17c, 4, "creationDate", DATE, N_ ("The day of capture, by the camera’s clock.")),
  FIELD (0x180, 4, "creationTime", TIME, N_ ("The time of capture, by the camera’s clock.")),
  FIELD (0x184, 4, "timeZoneOffset", TIME_OFFSET,
         N_ ("Taken to be the clock’s time zone. RDD 30 has an obsolete user date here."),
         .flags = LATER),
  FIELD (0x188, 4, "daylightSavingOffset", TIME_OFFSET,
         N_ ("Taken to be the clock’s summer time. RDD 30 has an obsolete user time here."),
         .flags = LATER),
  FIELD (0x18c, 4, "exposureTime", EXPOSURE_TIME, N_ ("How long the frame was exposed."),
         .flags = ZERO_UNKNOWN),
  FIELD (0x190, 4, "shutterAngle", THOUSANDTHS, N_ ("The exposure as a part of the frame’s 360°."),
         .unit = "°"),
  FIELD (0x194, 4, "speedRampDuration", INTEGER, N_ ("The frames in a speed ramp. Obsolete.")),
  FIELD (0x198, 4, "speedRampStart", INTEGER, N_ ("Marks a speed ramp’s first frame. Obsolete.")),
  FIELD (0x19c, 4, "speedRampEnd", INTEGER, N_ ("Marks a speed ramp’s last frame. Obsolete.")),
  FIELD (0x1a0, 4, "sensorFps", THOUSANDTHS, N_ ("The frame rate of capture."), .unit = " fps"),
  FIELD (0x1a4, 4, "projectFps", THOUSANDTHS, N_ ("The frame rate for playback."), .unit = " fps"),
  TIMECODE (0x1a8, "masterTimecode", N_ ("The frame’s timecode.")),
  TIMECODE (0x1b8, "ltcTimecode", N_ ("Free-running linear timecode from outside.")),
  TIMECODE (0x1c8, "vitcTimecode", N_ ("Vertical interval timecode from outside.")),
  TIMECODE (0x1d8, "timeOfDayTimecode", N_ ("Free-running timecode from the camera’s clock.")),
  TIMECODE (0x1e8, "userTimecode", N_ ("Free-running timecode that the crew set.")),
  TIMECODE (0x1f8, "edgeTimecode", N_ ("Timecode from the magazine’s frame counter.")),
  TIMECODE (0x208, "clipTimecode", N_ ("Timecode from the take’s frame counter.")),
  TIMECODE (0x218, "regenTimecode", N_ ("Regenerated timecode that runs while recording.")),
  FIELD (0x268, 8, "magazineSerialNumber", INTEGER, N_ ("The recording medium’s serial number.")),
  FIELD (0x270, 12, "digitalKeycode", HEX_BYTES, N_ ("A digital keycode. Obsolete.")),
  FIELD (0x27c, 32, "umid", HEX_BYTES, N_ ("The material’s identifier (SMPTE ST 330).")),
  FIELD (HS_ARRI_CAMERA_TYPE, 8, "cameraType", TEXT, N_ ("The camera’s family, by name.")),
  FIELD (HS_ARRI_RECORDER_TYPE, 32, "recorderType", TEXT, N_ ("The kind of recorder or medium.")),
  FIELD (0x2c4, 4, "mirrorShutterFlag", INTEGER,
         N_ ("By RDD 30, 0 if a mirror shutter was running. Cameras without one also write 0."),
         .mask = 1),
  FIELD (0x2c4, 4, "duplicateFrame", CHOICE, N_ ("Whether Variframe made this frame as a repeat."),
         .choices = no_yes, .mask = 2),
  FIELD (0x2c8, 4, "exposurePhase", FLOATS,
         N_ ("The exposure’s middle against the timecode’s, as a share of a frame."), .unit = " %"),
  FIELD (0x2cc, 4, "subsecondFrameCount", INTEGER,
         N_ ("The frame’s place in its second, from 0, for rates that timecode cannot count.")),
  FIELD (0x2d0, 16, "clipUuid", UUID,
         N_ ("The clip’s identifier, with its bytes in stored order.")),
  FIELD (0x2e0, 24, "supName", TEXT, N_ ("The name of the camera’s software update packet.")),
  FIELD (0x2f8, 20, "cameraModel", TEXT, N_ ("The camera’s full name."), .flags = LATER),

  LENGTH (0x370, "lensData"),
  FIELD (HS_ARRI_FOCUS_UNIT, 4, "focusUnit", CHOICE,
         N_ ("Whether focus is stored in thousandths of an inch or in millimetres."),
         .choices = focus_units),
  FIELD (0x378, 4, "focusDistance", FOCUS, N_ ("The distance at which the lens is focused."),
         .flags = ZERO_UNKNOWN),
  FIELD (0x37c, 4, "focalLength", THOUSANDTHS, N_ ("The lens’s focal length."),
         .unit = " mm", .flags = ZERO_UNKNOWN),
  FIELD (0x380, 4, "lensSerialNumber", INTEGER, N_ ("The lens’s serial number.")),
  FIELD (0x384, 4, "tStop", T_STOP, N_ ("The aperture, or iris, as on the lens’s ring."),
         .flags = ZERO_UNKNOWN),
  FIELD (HS_ARRI_ND_TYPE, 2, "ndFilterType", CHOICE,
         N_ ("The camera’s own neutral density filter."), .choices = nd_types),
  FIELD (0x38a, 2, "ndFilterDensity", DENSITY,
         N_ ("That filter’s optical density; 0.3 is one stop.")),
  FIELD (0x38c, 4, "uvFilter", CHOICE, N_ ("Whether an ultraviolet filter was used."),
         .choices = no_yes),
  FIELD (0x390, 4, "irFilter", CHOICE, N_ ("Whether an infrared filter was used."),
         .choices = no_yes),
  FIELD (0x394, 4, "irBlackFilter", CHOICE, N_ ("Whether an infrared black filter was used."),
         .choices = no_yes),
  FIELD (0x398, 32, "lensModel", TEXT, N_ ("The lens’s name.")),
  ENCODERS (0x3b8, "focus"),
  ENCODERS (0x3bc, "zoom"),
  ENCODERS (0x3c0, "iris"),
  LIMITS (0x3c4, "Lds", N_ ("The calibrated range of the lens’s own encoder.")),
  LIMITS (0x3d0, "Motor", N_ ("The calibrated range of the lens motor’s encoder.")),
  LAG (HS_ARRI_LAGS, "lds", N_ ("By how many frames calibrated lens data trails the picture.")),
  LAG (0x3e0, "encoder", N_ ("By how many frames encoder readings trail the picture.")),
  FIELD (0x3e4, 4, "effectiveFocalLength", THOUSANDTHS,
         N_ ("The focal length at the present focus."),
         .unit = " mm", .flags = LATER | ZERO_UNKNOWN),
  FIELD (0x3e8, 4, "entrancePupilOffset", THOUSANDTHS,
         N_ ("The position of the lens’s entrance pupil."),
         .unit = " mm", .flags = LATER | SIGNED | ZERO_UNKNOWN),

  LENGTH (0x438, "vfx"),
  FIELD (0x43c, 8, "latitude", LATITUDE, N_ ("The camera’s latitude, by GPS.")),
  FIELD (0x444, 8, "longitude", LONGITUDE, N_ ("The camera’s longitude, by GPS.")),
  POSITION (0x44c, "cameraX"),
  POSITION (0x450, "cameraY"),
  POSITION (0x454, "cameraZ"),
  FIELD (0x458, 4, "cameraPan", TENTHS, N_ ("The pan from a direction that the crew chooses."),
         .unit = "°", .flags = SIGNED),
  FIELD (HS_ARRI_TILT, 4, "cameraTilt", LEVEL, N_ ("The tilt from level; up is positive."),
         .unit = "°"),
  FIELD (HS_ARRI_ROLL, 4, "cameraRoll", LEVEL,
         N_ ("The roll from level; clockwise from behind the camera is positive."), .unit = "°"),
  FIELD (0x464, 4, "multiCameraRole", CHOICE, N_ ("The camera’s role among synchronised cameras."),
         .choices = roles),
  FIELD (0x468, 4, "imageChannel", CHOICE,
         N_ ("The eye that the camera recorded in a stereo rig."), .choices = eyes),
  FIELD (0x46c, 4, "partnerCameraId", CAMERA_ID, N_ ("The code of the rig’s other camera.")),

  LENGTH (0x4f0, "clip"),
  FIELD (0x4f4, 4, "circleTake", CHOICE, N_ ("Whether the take was circled."), .choices = no_yes),
  FIELD (0x4f8, 8, "reelName", TEXT, N_ ("The reel that the frame was recorded on.")),
  FIELD (0x500, 16, "scene", TEXT, N_ ("The scene, as on the slate.")),
  FIELD (0x510, 8, "take", TEXT, N_ ("The take, as on the slate.")),
  FIELD (0x518, 32, "director", TEXT, N_ ("The production’s director.")),
  FIELD (0x538, 32, "cinematographer", TEXT, N_ ("The director of photography.")),
  FIELD (0x558, 32, "production", TEXT, N_ ("The production’s title.")),
  FIELD (0x578, 32, "company", TEXT, N_ ("The production company.")),
  FIELD (0x598, 256, "notes", TEXT,
         N_ ("Free text. Cameras put the location and the operator here.")),
  FIELD (0x698, 24, "clipName", TEXT, N_ ("The name that the camera gave the clip.")),
  FIELD (0x6b0, 11, "longReelName", TEXT, N_ ("The reel’s name in the longer scheme."),
         .flags = LATER),
  FIELD (0x6bb, 34, "longClipName", TEXT, N_ ("The clip’s name in the longer scheme."),
         .flags = LATER),

  LENGTH (0x718, "sound"),
  TIMECODE (0x71c, "soundTimecode", N_ ("Timecode from the sound recorder.")),
  FIELD (0x72c, 32, "soundFileName", TEXT, N_ ("The sound recorder’s file.")),
  FIELD (0x74c, 32, "soundRoll", TEXT, N_ ("The sound recorder’s roll.")),
  FIELD (0x76c, 32, "soundScene", TEXT, N_ ("The sound recorder’s name for the scene.")),
  FIELD (0x78c, 32, "soundTake", TEXT, N_ ("The sound recorder’s name for the take.")),
  FIELD (0x7ac, 32, "soundInfo", TEXT, N_ ("Free text about the sound.")),

  LENGTH (0x7f4, "cameraInformation"),
  FIELD (0x7f8, 36, "componentInformation", HEX_BYTES,
         N_ ("The state of the camera’s hardware, in a form that is not published.")),

  LENGTH (0x848, "reserved"),
  FIELD (0x850, 32, "frameLineFile1", TEXT, N_ ("The first frame line file."), .flags = LATER),
  FIELD (0x870, 32, "frameLineFile2", TEXT, N_ ("The second frame line file."), .flags = LATER),
  FRAME_LINE (0x890, "frameLine1"),
  FRAME_LINE (0x8c0, "frameLine2"),
  FRAME_LINE (0x8f0, "frameLine3"),
  FRAME_LINE (0x920, "frameLine4"),
  FRAME_LINE (0x950, "frameLine5"),
  FRAME_LINE (0x980, "frameLine6"),

  FIELD (0x9d8, 4, "noiseReductionMode", INTEGER,
         N_ ("The noise reduction set on the camera; 0 is taken to mean off."), .flags = LATER),
  FIELD (0x9dc, 4, "noiseReductionStrength", FLOATS, N_ ("The strength of that noise reduction."),
         .flags = LATER),
  FIELD (0x9e0, 4, "noiseReductionApplied", CHOICE, N_ ("Whether the camera has applied it."),
         .choices = no_yes, .flags = LATER),

  FIELD (0xa0c, 64, "lensConverter", TEXT, N_ ("The name of an extender or other lens converter."),
         .flags = LATER),
};
/* clang-format on */

const size_t hs_arri_n_fields = G_N_ELEMENTS (hs_arri_fields);
