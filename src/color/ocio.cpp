#include "color/ocio.h"

#include "color/look-private.h"

#include <vector>

using hs::append_builtin;

namespace
{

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

struct AcesOutputs
{
  std::vector<HsAcesOutput> names;
  std::vector<const char *> styles;
};

/* @name is like "SDR-100nit-REC709-D60-in-P3-D65". */
char *
make_title (const char *name)
{
  GString *title = g_string_new (name);

  for (const auto &[from, to] :
       { std::pair{ "nit-", " nit " }, { "DR-", "DR " }, { "-in-", " in " }, { "REC", "Rec. " } })
    g_string_replace (title, from, to, 0);
  return g_string_free (g_string_prepend (title, "ACES 2.0 "), FALSE);
}

/* Those for HDR need a signal that a window cannot send. Before 2.4.2 all were a preview. */
const AcesOutputs &
aces_outputs ()
{
  static const auto *const outputs = [] {
    const std::string prefix = "ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - ";
    const auto registry = Ocio::BuiltinTransformRegistry::Get ();
    auto *found = new AcesOutputs;

    for (size_t i = 0; Ocio::GetVersionHex () >= 0x02040200 && i < registry->getNumBuiltins (); i++)
      {
        const char *style = registry->getBuiltinStyle (i);
        if (!g_str_has_prefix (style, (prefix + "SDR-").c_str ())
            || !g_str_has_suffix (style, "_2.0"))
          continue;

        const std::string name (style + prefix.size (), strlen (style) - prefix.size () - 4);
        found->names.push_back (
            { g_ascii_strdown (("aces2-" + name).c_str (), -1), make_title (name.c_str ()) });
        found->styles.push_back (g_strdup (style));
      }
    return found;
  }();
  return *outputs;
}

} // namespace

void
hs::Failure::raise (GError *error)
{
  g_autoptr (GError) taken = error;
  throw Failure (taken->domain == HS_ERROR ? static_cast<HsError> (taken->code) : HS_ERROR_IO,
                 taken->message);
}

void
hs::report (GError **error, const std::exception &exception, const char *path)
{
  const auto *failure = dynamic_cast<const Failure *> (&exception);
  g_autofree char *text = g_utf8_make_valid (exception.what (), -1);

  hs_error_set (error, failure != nullptr ? failure->code : HS_ERROR_DAMAGED, "%s",
                g_strstrip (g_strdelimit (text, "\n\t", ' ')));
  if (path != nullptr)
    hs_error_name_file (error, path);
}

void
hs::blame (const std::exception &exception, const char *path)
{
  GError *error = nullptr;

  report (&error, exception, path);
  Failure::raise (error);
}

void
hs::append_builtin (Ocio::GroupTransform &group, const char *style,
                    Ocio::TransformDirection direction)
{
  const auto builtin = Ocio::BuiltinTransform::Create ();
  builtin->setStyle (style);
  builtin->setDirection (direction);
  group.appendTransform (builtin);
}

void
hs::append_view (Ocio::GroupTransform &group, HsView view, HsDisplay display, bool encoded)
{
  if (view == HS_VIEW_LOG)
    append_builtin (group, encoded ? "ACEScct_to_ACES2065-1" : "ACEScg_to_ACES2065-1",
                    Ocio::TRANSFORM_DIR_INVERSE);
  else if (view != HS_VIEW_RAW)
    {
      append_builtin (group, view == HS_VIEW_ACES_SDR
                                 ? "ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - SDR-VIDEO_1.0"
                                 : "UTILITY - ACES-AP0_to_CIE-XYZ-D65_BFD");
      (encoded ? append_display : append_primaries) (group, display);
    }
}

void
hs::append_aces_output (Ocio::GroupTransform &group, const char *id, HsDisplay display,
                        bool encoded)
{
  const AcesOutputs &outputs = aces_outputs ();
  GError *error = nullptr;

  for (size_t i = 0; i < outputs.names.size (); i++)
    if (strcmp (id, outputs.names[i].id) == 0)
      {
        append_builtin (group, outputs.styles[i]);
        (encoded ? append_display : append_primaries) (group, display);
        return;
      }
  hs_error_set (&error, HS_ERROR_UNSUPPORTED,
                _ ("OpenColorIO %s has no output transform “%s”; ACES 2.0 needs 2.4.2 or later"),
                Ocio::GetVersion (), id);
  Failure::raise (error);
}

const HsAcesOutput *
hs_aces_outputs (size_t *count)
{
  *count = aces_outputs ().names.size ();
  return aces_outputs ().names.data ();
}

uint64_t
hs_ocio_finish_id (const HsLook *look, HsView view)
{
  if (look == nullptr || view == HS_VIEW_RAW)
    return 0;

  const hs::Stages &stages = *look->stages;
  return stages.scene || (stages.last && view < HS_VIEW_LOG) || view == HS_VIEW_ACES_SDR
             ? stages.serial
             : 0;
}

gboolean
hs_ocio_finish_has_curve (const HsLook *look, HsView view)
{
  return look == nullptr || view >= HS_VIEW_LOG
         || !(look->stages->last || (look->stages->output && view == HS_VIEW_ACES_SDR));
}

gboolean
hs_ocio_finish (const HsLook *look, HsView view, HsDisplay display, gboolean encoded, float *rgb,
                size_t count, GError **error)
try
  {
    hs::run (*hs::stages_of (look).finish_on_cpu (view, display, encoded != FALSE), rgb, count);
    return TRUE;
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception);
    return FALSE;
  }

gboolean
hs_ocio_apply (HsView view, HsDisplay display, float *rgb, size_t count, GError **error)
{
  return hs_ocio_finish (nullptr, view, display, TRUE, rgb, count, error);
}
