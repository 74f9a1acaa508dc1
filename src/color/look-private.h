#pragma once

#include "color/ocio-private.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace hs
{

/* No approximate powers. An inverted cube would take a search for each pixel, and a config's
 * adjustable values stay as it sets them. */
constexpr auto EXACT = static_cast<Ocio::OptimizationFlags> (
    Ocio::OPTIMIZATION_LOSSLESS | Ocio::OPTIMIZATION_LUT_INV_FAST
    | Ocio::OPTIMIZATION_NO_DYNAMIC_PROPERTIES);

/* All of a look but its CDL, which looks that differ only in that share. */
class Stages
{
public:
  explicit Stages (const HsLookRecipe &wanted);
  Stages (const Stages &) = delete;
  Stages &operator= (const Stages &) = delete;
  ~Stages () = default;

  /* What follows the CDL. Unless @encoded, a view of our own stops short of its last curve. */
  Ocio::ConstProcessorRcPtr finish (HsView view, HsDisplay display, bool encoded) const;
  Ocio::ConstCPUProcessorRcPtr finish_on_cpu (HsView view, HsDisplay display, bool encoded) const;

  HsLookRecipe recipe;
  uint64_t serial;                  /* 0 if nothing follows the CDL but a view of our own */
  Ocio::GroupTransformRcPtr scene;  /* from ACES2065-1 to the same; each may be null */
  Ocio::GroupTransformRcPtr output; /* in place of the view */
  Ocio::GroupTransformRcPtr last;   /* on display values */

private:
  std::string texts[6];
  mutable std::mutex lock;
  mutable Ocio::ConstCPUProcessorRcPtr processors[HS_N_VIEWS][HS_N_DISPLAYS][2];
};

Ocio::ConstProcessorRcPtr make_processor (const Ocio::ConstTransformRcPtr &transform);
Ocio::ConstProcessorRcPtr gamut_compression ();
void run (const Ocio::CPUProcessor &processor, float *rgb, size_t count);

/* Those of no look if @look is NULL. */
const Stages &stages_of (const HsLook *look);

} // namespace hs

struct HsLook
{
  std::shared_ptr<const hs::Stages> stages;
  HsLookRecipe recipe = {};
  Ocio::ConstCPUProcessorRcPtr grade; /* gamut compression and CDL, or null */
  mutable std::atomic<int> references = { 1 };
};
