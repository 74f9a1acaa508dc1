#include "color/oracle.h"

#include <OpenColorIO/OpenColorIO.h>
#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

namespace Ocio = OCIO_NAMESPACE;

void
oracle_apply_builtin (const char *style, gboolean inverse, float rgb[3])
{
  static std::map<std::pair<std::string, bool>, Ocio::ConstCPUProcessorRcPtr> processors;
  auto &processor = processors[{ style, inverse }];

  if (!processor)
    {
      const auto builtin = Ocio::BuiltinTransform::Create ();
      builtin->setStyle (style);
      /* The default optimisation would approximate powers and logarithms. */
      processor = Ocio::Config::CreateRaw ()
                      ->getProcessor (builtin, inverse ? Ocio::TRANSFORM_DIR_INVERSE
                                                       : Ocio::TRANSFORM_DIR_FORWARD)
                      ->getOptimizedCPUProcessor (Ocio::OPTIMIZATION_LOSSLESS);
    }
  processor->applyRGB (rgb);
}

void
oracle_apply (HsView view, HsDisplay display, float rgb[3])
{
  static const char *const srgb = "DISPLAY - CIE-XYZ-D65_to_sRGB";
  static const char *const p3 = "DISPLAY - CIE-XYZ-D65_to_G2.6-P3-D65";
  static const char *const displays[HS_N_DISPLAYS] = { srgb,
                                                       "DISPLAY - CIE-XYZ-D65_to_REC.1886-REC.709",
                                                       p3, p3 };

  if (view == HS_VIEW_LOG)
    oracle_apply_builtin ("ACEScct_to_ACES2065-1", TRUE, rgb);
  if (view == HS_VIEW_ACES_SDR)
    oracle_apply_builtin ("ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - SDR-VIDEO_1.0", FALSE, rgb);
  if (view == HS_VIEW_UN_TONE_MAPPED)
    oracle_apply_builtin ("UTILITY - ACES-AP0_to_CIE-XYZ-D65_BFD", FALSE, rgb);

  const bool for_display = view == HS_VIEW_ACES_SDR || view == HS_VIEW_UN_TONE_MAPPED;
  if (for_display)
    oracle_apply_builtin (displays[display], FALSE, rgb);
  for (int i = 0; i < 3; i++)
    {
      rgb[i] = std::clamp (rgb[i], 0.0F, 1.0F);
      if (for_display && display == HS_DISPLAY_P3)
        {
          /* The same primaries, with the curve of IEC 61966-2-1 for gamma 2.6. */
          const float linear = std::pow (rgb[i], 2.6F);
          rgb[i] = linear <= 0.0031308F ? 12.92F * linear
                                        : 1.055F * std::pow (linear, 1 / 2.4F) - 0.055F;
        }
    }
}

void
oracle_apply_steps (const char *steps, float *rgb, size_t count)
{
  std::istringstream lines (steps);
  std::stringstream text;

  text << "ocio_profile_version: 2." << (Ocio::GetVersionHex () >> 16 & 0xff) << "\n"
       << "roles: {default: scene}\n"
          "colorspaces:\n"
          "  - !<ColorSpace> {name: scene}\n"
          "  - !<ColorSpace>\n"
          "    name: shown\n"
          "    from_scene_reference: !<GroupTransform>\n"
          "      children:\n";
  for (std::string line; std::getline (lines, line);)
    text << "        - " << line << "\n";

  Ocio::PackedImageDesc image (rgb, static_cast<long> (count), 1, 3);
  Ocio::ClearAllCaches ();
  Ocio::Config::CreateFromStream (text)
      ->getProcessor ("scene", "shown")
      ->getOptimizedCPUProcessor (Ocio::OPTIMIZATION_LOSSLESS)
      ->apply (image);
  for (size_t i = 0; i < 3 * count; i++)
    rgb[i] = std::clamp (rgb[i], 0.0F, 1.0F);
}

gboolean
oracle_has_version (int major, int minor, int patch)
{
  return Ocio::GetVersionHex () >= (major << 24 | minor << 16 | patch << 8);
}
