#include "color/look-private.h"

#include <cmath>

namespace hs
{
namespace
{

/* As in picture.frag: it stands for infinity. In ACEScct it is a little under 4. */
const float HUGE_VALUE = 1e18F;
const double HUGE_IN_LOG = 3.96;

const char *const GAMUT_COMPRESSION = "ACES-LMT - ACES 1.3 Reference Gamut Compression";

bool
is_set (const char *text)
{
  return text != nullptr && text[0] != '\0';
}

bool
has_grade (const HsLookRecipe &recipe)
{
  return recipe.has_cdl && !hs_cdl_is_identity (&recipe.cdl);
}

void
append_cdl (Ocio::GroupTransform &group, const HsCdl &numbers)
{
  const auto cdl = Ocio::CDLTransform::Create ();
  const auto ceiling = Ocio::RangeTransform::Create ();

  cdl->setStyle (Ocio::CDL_NO_CLAMP);
  cdl->setSlope (numbers.slope);
  cdl->setOffset (numbers.offset);
  cdl->setPower (numbers.power);
  cdl->setSat (numbers.saturation);
  ceiling->setMaxInValue (HUGE_IN_LOG);
  ceiling->setMaxOutValue (HUGE_IN_LOG);
  append_lut_space (group, HS_LUT_SPACE_ACESCCT, Ocio::TRANSFORM_DIR_INVERSE);
  group.appendTransform (cdl);
  group.appendTransform (ceiling);
  append_lut_space (group, HS_LUT_SPACE_ACESCCT, Ocio::TRANSFORM_DIR_FORWARD);
}

HsLook *
make_look (const std::shared_ptr<const Stages> &stages, bool compress, const HsCdl *cdl)
{
  auto self = std::make_unique<HsLook> ();
  const auto group = Ocio::GroupTransform::Create ();
  GError *error = nullptr;

  if (cdl != nullptr && !hs_cdl_check (cdl, &error))
    Failure::raise (error);
  self->stages = stages;
  self->recipe = stages->recipe;
  self->recipe.gamut_compress = compress;
  self->recipe.has_cdl = cdl != nullptr;
  self->recipe.cdl = cdl != nullptr ? *cdl : hs_cdl_identity ();
  if (compress)
    append_builtin (*group, GAMUT_COMPRESSION);
  if (has_grade (self->recipe))
    append_cdl (*group, self->recipe.cdl);
  if (group->getNumTransforms () > 0)
    self->grade = make_processor (group)->getOptimizedCPUProcessor (EXACT);
  return self.release ();
}

/* Never freed, since other threads may still use it while the process ends. */
const std::shared_ptr<const Stages> &
no_stages ()
{
  static const auto *const none =
      new std::shared_ptr<const Stages> (std::make_shared<Stages> (HsLookRecipe{}));
  return *none;
}

} // namespace

Stages::Stages (const HsLookRecipe &wanted) : recipe (wanted), serial (0)
{
  static std::atomic<uint64_t> last_serial;
  std::string *text = texts;

  for (const char **field : { &recipe.lut_path, &recipe.config_path, &recipe.config_look,
                              &recipe.config_display, &recipe.config_view, &recipe.aces_output })
    *field = is_set (*field) ? (text++)->assign (*field).c_str () : nullptr;
  if (recipe.config_path == nullptr && (recipe.config_look || recipe.config_view))
    throw Failure (HS_ERROR_INVALID_VALUE, _ ("no OpenColorIO config is chosen"));

  if (recipe.lut_path != nullptr && recipe.lut_space == HS_LUT_SPACE_DISPLAY)
    last = read_lut (recipe.lut_path);
  else if (recipe.lut_path != nullptr)
    {
      const auto group = Ocio::GroupTransform::Create ();

      append_lut_space (*group, recipe.lut_space, Ocio::TRANSFORM_DIR_INVERSE);
      group->appendTransform (read_lut (recipe.lut_path));
      if (recipe.lut_role == HS_LUT_ROLE_LOOK)
        append_lut_space (*group, recipe.lut_space, Ocio::TRANSFORM_DIR_FORWARD);
      (recipe.lut_role == HS_LUT_ROLE_LOOK ? scene : output) = group;
    }
  if (recipe.config_look != nullptr)
    {
      scene = scene ? scene : Ocio::GroupTransform::Create ();
      scene->appendTransform (read_config_look (recipe.config_path, recipe.config_look));
    }
  if (!output && recipe.config_view != nullptr)
    output = read_config_view (recipe.config_path, recipe.config_display, recipe.config_view);
  if (scene || output || last || recipe.aces_output != nullptr)
    {
      serial = ++last_serial;
      /* Whatever is wrong shows now, rather than at the first draw. */
      finish_on_cpu (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, true);
    }
}

Ocio::ConstProcessorRcPtr
Stages::finish (HsView view, HsDisplay display, bool encoded) const
{
  const auto group = Ocio::GroupTransform::Create ();

  if (scene && view != HS_VIEW_RAW)
    group->appendTransform (scene);
  if (view == HS_VIEW_ACES_SDR && output)
    group->appendTransform (output);
  else if (view == HS_VIEW_ACES_SDR && recipe.aces_output != nullptr)
    append_aces_output (*group, recipe.aces_output, display, encoded);
  else
    append_view (*group, view, display, encoded);
  if (last && view < HS_VIEW_LOG)
    group->appendTransform (last);
  return make_processor (group);
}

Ocio::ConstCPUProcessorRcPtr
Stages::finish_on_cpu (HsView view, HsDisplay display, bool encoded) const
{
  const std::lock_guard<std::mutex> guard (lock);
  auto &processor = processors[view][display][encoded];

  if (!processor)
    processor = finish (view, display, encoded)->getOptimizedCPUProcessor (EXACT);
  return processor;
}

Ocio::ConstProcessorRcPtr
make_processor (const Ocio::ConstTransformRcPtr &transform)
{
  /* A config's cache would keep every processor, and cannot tell one table from another. */
  static const auto *const config = [] {
    const auto raw = Ocio::Config::CreateRaw ()->createEditableCopy ();
    raw->setProcessorCacheFlags (Ocio::PROCESSOR_CACHE_OFF);
    return new Ocio::ConstConfigRcPtr (raw);
  }();
  return (*config)->getProcessor (transform);
}

Ocio::ConstProcessorRcPtr
gamut_compression ()
{
  const auto group = Ocio::GroupTransform::Create ();

  append_builtin (*group, GAMUT_COMPRESSION);
  return make_processor (group);
}

void
run (const Ocio::CPUProcessor &processor, float *rgb, size_t count)
{
  /* OpenColorIO allocates a row, and takes each through all its steps. */
  const size_t row = 4096;

  for (size_t done = 0; done < count; done += row)
    {
      Ocio::PackedImageDesc image (rgb + 3 * done, static_cast<long> (MIN (count - done, row)), 1,
                                   3);
      processor.apply (image);
    }
}

const Stages &
stages_of (const HsLook *look)
{
  return *(look != nullptr ? look->stages : no_stages ());
}

} // namespace hs

gboolean
hs_look_recipe_is_empty (const HsLookRecipe *self)
{
  return !self->gamut_compress && !hs::has_grade (*self) && !hs::is_set (self->lut_path)
         && !hs::is_set (self->config_look) && !hs::is_set (self->config_view)
         && !hs::is_set (self->aces_output);
}

gboolean
hs_look_recipe_has_display_lut (const HsLookRecipe *self)
{
  return hs::is_set (self->lut_path) && self->lut_role == HS_LUT_ROLE_DISPLAY
         && self->lut_space != HS_LUT_SPACE_DISPLAY;
}

HsLook *
hs_look_new (const HsLookRecipe *recipe, GError **error)
try
  {
    const hs::PlainNumbers plain_numbers;
    return hs::make_look (std::make_shared<hs::Stages> (*recipe), recipe->gamut_compress,
                          recipe->has_cdl ? &recipe->cdl : nullptr);
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception);
    return nullptr;
  }

HsLook *
hs_look_new_with_cdl (const HsLook *base, const HsCdl *cdl, GError **error)
try
  {
    return hs::make_look (base != nullptr ? base->stages : hs::no_stages (),
                          hs_look_recipe (base)->gamut_compress, cdl);
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception);
    return nullptr;
  }

HsLook *
hs_look_ref (const HsLook *self)
{
  if (self != nullptr)
    self->references++;
  return const_cast<HsLook *> (self);
}

void
hs_look_unref (HsLook *self)
{
  if (self != nullptr && --self->references == 0)
    delete self;
}

const HsLookRecipe *
hs_look_recipe (const HsLook *self)
{
  static const HsLookRecipe none = {};
  return self != nullptr ? &self->recipe : &none;
}

gboolean
hs_look_has_output (const HsLook *self)
{
  return self != nullptr && (self->stages->output || self->recipe.aces_output != nullptr);
}

gboolean
hs_look_apply (const HsLook *self, HsView view, HsDisplay display, float *rgb, size_t count,
               GError **error)
try
  {
    for (size_t i = 0; i < 3 * count; i++)
      rgb[i] = std::isnan (rgb[i]) ? 0 : CLAMP (rgb[i], -hs::HUGE_VALUE, hs::HUGE_VALUE);
    if (self != nullptr && self->grade && view != HS_VIEW_RAW)
      hs::run (*self->grade, rgb, count);
    hs::run (*hs::stages_of (self).finish_on_cpu (view, display, true), rgb, count);
    return TRUE;
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception);
    return FALSE;
  }
