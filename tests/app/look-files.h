#pragma once

/* Look files whose effect on a grey can be worked out by hand. */

#define CORRECTION(id, slope)                                                                      \
  "<ColorCorrection id=\"" id "\"><SOPNode><Slope>" slope "</Slope><Offset>0 0 0</Offset>"         \
  "<Power>1 1 "                                                                                    \
  "1</Power></SOPNode><SatNode><Saturation>1</Saturation></SatNode></ColorCorrection>\n"

#define COLLECTION(corrections)                                                                    \
  "<ColorCorrectionCollection xmlns=\"urn:ASC:CDL:v1.01\">\n" corrections                          \
  "</ColorCorrectionCollection>\n"

#define TWO_CORRECTIONS                                                                            \
  COLLECTION (CORRECTION ("warm", "1.2 1 0.8") CORRECTION ("cold", "0.8 1 1.2"))

/* Gives the same colour for any input. */
#define FLAT_LUT(color) "LUT_1D_SIZE 2\n" color "\n" color "\n"

#define CONFIG                                                                                     \
  "ocio_profile_version: 2\n"                                                                      \
  "roles: {default: aces, aces_interchange: aces}\n"                                               \
  "displays:\n"                                                                                    \
  "  Monitor:\n"                                                                                   \
  "    - !<View> {name: Twice, colorspace: twice}\n"                                               \
  "    - !<View> {name: Once, colorspace: aces}\n"                                                 \
  "  Projector:\n"                                                                                 \
  "    - !<View> {name: Cinema, colorspace: twice}\n"                                              \
  "    - !<View> {name: Once, colorspace: aces}\n"                                                 \
  "looks:\n"                                                                                       \
  "  - !<Look> {name: night, process_space: aces,\n"                                               \
  "             transform: !<CDLTransform> {slope: [0.5, 0.5, 1]}}\n"                              \
  "colorspaces:\n"                                                                                 \
  "  - !<ColorSpace> {name: aces}\n"                                                               \
  "  - !<ColorSpace> {name: twice, from_scene_reference: !<CDLTransform> {slope: [2, 2, 2]}}\n"

/* Its names are ours in another case. Both views double the values. */
#define NAMESAKE_CONFIG                                                                            \
  "ocio_profile_version: 2\n"                                                                      \
  "roles: {default: aces, aces_interchange: aces}\n"                                               \
  "displays:\n"                                                                                    \
  "  sRGB:\n"                                                                                      \
  "    - !<View> {name: Film, colorspace: twice}\n"                                                \
  "    - !<View> {name: Log, colorspace: twice}\n"                                                 \
  "colorspaces:\n"                                                                                 \
  "  - !<ColorSpace> {name: aces}\n"                                                               \
  "  - !<ColorSpace> {name: twice, from_scene_reference: !<CDLTransform> {slope: [2, 2, 2]}}\n"

/* For oracle_apply_steps(): a slope in ACEScct, and then the default view. */
#define SLOPE_STEPS(slope)                                                                         \
  "!<BuiltinTransform> {style: ACEScct_to_ACES2065-1, direction: inverse}\n"                       \
  "!<CDLTransform> {slope: [" slope "]}\n"                                                         \
  "!<BuiltinTransform> {style: ACEScct_to_ACES2065-1}\n"                                           \
  "!<BuiltinTransform> {style: ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - SDR-VIDEO_1.0}\n"         \
  "!<BuiltinTransform> {style: DISPLAY - CIE-XYZ-D65_to_sRGB}"
