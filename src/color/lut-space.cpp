#include "color/ocio-private.h"

namespace
{

const struct
{
  const char *id;
  const char *title;
  const char *builtin;
} spaces[HS_N_LUT_SPACES] = {
  { "acescct", N_ ("ACEScct"), "ACEScct_to_ACES2065-1" },
  { "acescc", N_ ("ACEScc"), "ACEScc_to_ACES2065-1" },
  { "aces2065-1", N_ ("ACES2065-1"), nullptr },
  { "acescg", N_ ("ACEScg"), "ACEScg_to_ACES2065-1" },
  { "logc3", N_ ("ARRI LogC3 (EI 800)"), "ARRI_ALEXA-LOGC-EI800-AWG_to_ACES2065-1" },
  { "logc4", N_ ("ARRI LogC4"), nullptr },
  { "slog3", N_ ("S-Log3 S-Gamut3"), "SONY_SLOG3-SGAMUT3_to_ACES2065-1" },
  { "slog3-cine", N_ ("S-Log3 S-Gamut3.Cine"), "SONY_SLOG3-SGAMUT3.CINE_to_ACES2065-1" },
  { "log3g10", N_ ("RED Log3G10"), "RED_LOG3G10-RWG_to_ACES2065-1" },
  { "vlog", N_ ("V-Log V-Gamut"), "PANASONIC_VLOG-VGAMUT_to_ACES2065-1" },
  { "clog2", N_ ("Canon Log 2 Cinema Gamut"), "CANON_CLOG2-CGAMUT_to_ACES2065-1" },
  { "clog3", N_ ("Canon Log 3 Cinema Gamut"), "CANON_CLOG3-CGAMUT_to_ACES2065-1" },
  { "display", N_ ("Display Values"), nullptr },
};

/* OpenColorIO 2.1 has no built-in for it. The figures are those of ARRI's LogC4 specification. */
Ocio::GroupTransformRcPtr
logc4_to_aces ()
{
  static const double to_aces[4][4] = {
    { 0.750957362824734, 0.144422786709757, 0.104619850465509, 0 },
    { 0.000821837079380, 1.007397584885003, -0.008219421964384, 0 },
    { -0.000499952143533, -0.000854177231436, 1.001354129374970, 0 },
    { 0, 0, 0, 1 },
  };
  const double a = (262144 - 16) / 117.45;
  const double b = (1023 - 95) / 1023.0;
  const double offset = 95 / 1023.0 - 6 * b / 14;
  const double toe = -0.0180569961199113;
  const auto curve = Ocio::LogCameraTransform::Create ({ toe, toe, toe });
  const auto matrix = Ocio::MatrixTransform::Create ();
  auto group = Ocio::GroupTransform::Create ();

  curve->setBase (2);
  curve->setLinSideSlopeValue ({ a, a, a });
  curve->setLinSideOffsetValue ({ 64, 64, 64 });
  curve->setLogSideSlopeValue ({ b / 14, b / 14, b / 14 });
  curve->setLogSideOffsetValue ({ offset, offset, offset });
  curve->setDirection (Ocio::TRANSFORM_DIR_INVERSE);
  matrix->setMatrix (&to_aces[0][0]);
  group->appendTransform (curve);
  group->appendTransform (matrix);
  return group;
}

} // namespace

void
hs::append_lut_space (Ocio::GroupTransform &group, HsLutSpace space,
                      Ocio::TransformDirection direction)
{
  if (spaces[space].builtin != nullptr)
    append_builtin (group, spaces[space].builtin, direction);
  else if (space == HS_LUT_SPACE_LOGC4)
    {
      const auto logc4 = logc4_to_aces ();
      logc4->setDirection (direction);
      group.appendTransform (logc4);
    }
}

const char *
hs_lut_space_id (HsLutSpace space)
{
  return spaces[space].id;
}

const char *
hs_lut_space_title (HsLutSpace space)
{
  return _ (spaces[space].title);
}

const char *
hs_lut_role_id (HsLutRole role)
{
  return role == HS_LUT_ROLE_LOOK ? "look" : "display";
}

const char *
hs_lut_role_title (HsLutRole role)
{
  return role == HS_LUT_ROLE_LOOK ? _ ("Look") : _ ("Display");
}
