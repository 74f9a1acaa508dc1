#include "color/ocio.h"

#include <OpenColorIO/OpenColorIO.h>
#include <clocale>
#include <stdexcept>

namespace Ocio = OCIO_NAMESPACE;

namespace
{

/* Gives this thread the C locale, so that no number in a shader gets a decimal comma. */
class PlainNumbers
{
public:
  PlainNumbers () = default;
  PlainNumbers (const PlainNumbers &) = delete;
  PlainNumbers &operator= (const PlainNumbers &) = delete;

  ~PlainNumbers ()
  {
    uselocale (previous);
    freelocale (plain);
  }

private:
  locale_t plain = newlocale (LC_ALL_MASK, "C", nullptr);
  locale_t previous = uselocale (plain);
};

void
append_builtin (Ocio::GroupTransform &group, const char *style,
                Ocio::TransformDirection direction = Ocio::TRANSFORM_DIR_FORWARD)
{
  const auto builtin = Ocio::BuiltinTransform::Create ();
  builtin->setStyle (style);
  builtin->setDirection (direction);
  group.appendTransform (builtin);
}

/* From CIE XYZ to the linear light of a display's primaries. */
void
append_primaries (Ocio::GroupTransform &group, HsDisplay display)
{
  static const double xyz_to_rec709[4][4] = {
    { 3.2409699419, -1.5373831776, -0.4986107603, 0 },
    { -0.9692436363, 1.8759675015, 0.0415550574, 0 },
    { 0.0556300797, -0.2039769589, 1.0569715142, 0 },
    { 0, 0, 0, 1 },
  };
  static const double xyz_to_p3[4][4] = {
    { 2.4934969119, -0.9313836179, -0.4027107845, 0 },
    { -0.8294889696, 1.7626640603, 0.0236246858, 0 },
    { 0.0358458302, -0.0761723893, 0.9568845240, 0 },
    { 0, 0, 0, 1 },
  };
  const auto matrix = Ocio::MatrixTransform::Create ();
  matrix->setMatrix (display == HS_DISPLAY_P3 || display == HS_DISPLAY_P3_D65
                         ? &xyz_to_p3[0][0]
                         : &xyz_to_rec709[0][0]);
  group.appendTransform (matrix);
}

/* OpenColorIO 2.1 has no built-in for it. */
void
append_display_p3 (Ocio::GroupTransform &group)
{
  append_primaries (group, HS_DISPLAY_P3);

  const auto curve = Ocio::ExponentWithLinearTransform::Create ();
  curve->setGamma ({ 2.4, 2.4, 2.4, 1 });
  curve->setOffset ({ 0.055, 0.055, 0.055, 0 });
  curve->setDirection (Ocio::TRANSFORM_DIR_INVERSE);
  group.appendTransform (curve);
}

void
append_display (Ocio::GroupTransform &group, HsDisplay display)
{
  if (display == HS_DISPLAY_P3)
    append_display_p3 (group);
  else if (display == HS_DISPLAY_P3_D65)
    append_builtin (group, "DISPLAY - CIE-XYZ-D65_to_G2.6-P3-D65");
  else if (display == HS_DISPLAY_REC1886)
    append_builtin (group, "DISPLAY - CIE-XYZ-D65_to_REC.1886-REC.709");
  else
    append_builtin (group, "DISPLAY - CIE-XYZ-D65_to_sRGB");
}

/* Unless @encoded, it stops short of the last curve. */
Ocio::ConstProcessorRcPtr
make_processor (HsView view, HsDisplay display, bool encoded = true)
{
  const auto group = Ocio::GroupTransform::Create ();

  if (view == HS_VIEW_LOG)
    append_builtin (*group, encoded ? "ACEScct_to_ACES2065-1" : "ACEScg_to_ACES2065-1",
                    Ocio::TRANSFORM_DIR_INVERSE);
  else if (view != HS_VIEW_RAW)
    {
      append_builtin (*group, view == HS_VIEW_ACES_SDR
                                  ? "ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - SDR-VIDEO_1.0"
                                  : "UTILITY - ACES-AP0_to_CIE-XYZ-D65_BFD");
      (encoded ? append_display : append_primaries) (*group, display);
    }
  return Ocio::Config::CreateRaw ()->getProcessor (group);
}

void
report (GError **error, HsView view, const std::exception &exception)
{
  hs_error_set (error, HS_ERROR_UNSUPPORTED, _ ("OpenColorIO cannot make the view “%s”: %s"),
                hs_view_title (view), exception.what ());
}

gboolean
apply (HsView view, HsDisplay display, bool encoded, float *rgb, size_t count, GError **error)
{
  /* OpenColorIO allocates a row, and takes each through all its steps. */
  const size_t row = 4096;

  try
    {
      const auto processor = make_processor (view, display, encoded)
                                 ->getOptimizedCPUProcessor (Ocio::OPTIMIZATION_LOSSLESS);
      for (size_t done = 0; done < count; done += row)
        {
          Ocio::PackedImageDesc image (rgb + 3 * done, static_cast<long> (MIN (count - done, row)),
                                       1, 3);
          processor->apply (image);
        }
      return TRUE;
    }
  catch (const std::exception &exception)
    {
      report (error, view, exception);
      return FALSE;
    }
}

} // namespace

char *
hs_ocio_make_shader (HsView view, HsDisplay display, GError **error)
{
  try
    {
      const PlainNumbers plain_numbers;
      auto shader = Ocio::GpuShaderDesc::CreateShaderDesc ();

      shader->setLanguage (Ocio::GPU_LANGUAGE_GLSL_ES_3_0);
      shader->setFunctionName ("view_transform");
      make_processor (view, display)->getDefaultGPUProcessor ()->extractGpuShaderInfo (shader);
      if (shader->getNumTextures () + shader->getNum3DTextures () + shader->getNumUniforms () == 0)
        return g_strdup (shader->getShaderText ());
      hs_error_set (error, HS_ERROR_UNSUPPORTED,
                    _ ("this version of OpenColorIO needs look-up tables for the view “%s”"),
                    hs_view_title (view));
    }
  catch (const std::exception &exception)
    {
      report (error, view, exception);
    }
  return nullptr;
}

gboolean
hs_ocio_apply (HsView view, HsDisplay display, float *rgb, size_t count, GError **error)
{
  return apply (view, display, true, rgb, count, error);
}

gboolean
hs_ocio_to_light (HsView view, HsDisplay display, float *rgb, size_t count, GError **error)
{
  return apply (view, display, false, rgb, count, error);
}
