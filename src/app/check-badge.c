#include "app/check-badge.h"

static const char *
kind_of (const HsPreview *preview)
{
  return preview != NULL && preview->format == HS_FORMAT_ARRIRAW ? "ARRIRAW" : "OpenEXR";
}

static HsCheckBadge
from_result (const HsPreview *preview, const HsClipCheck *result)
{
  if (result->n_damaged > 0)
    return (HsCheckBadge){ _ ("Damaged"), "bad", _ ("Checked: some frames are damaged") };
  if (result->advice == NULL && result->n_conforming < result->n_frames)
    return (HsCheckBadge){ _ ("Faults"), "bad",
                           _ ("Checked: not all frames conform to ST 2065-4") };
  if (result->broken)
    return (HsCheckBadge){ _ ("Breaks"), "altered",
                           _ ("Checked: the clip has a gap, a break or a change") };
  if (result->advice != NULL)
    return (HsCheckBadge){ kind_of (preview), "quiet",
                           _ ("Checked: the clip is whole, but not of ACES containers") };
  return (HsCheckBadge){ _ ("Conforms"), "good", _ ("Checked: every frame conforms to ST 2065-4") };
}

HsCheckBadge
hs_check_badge (const HsPreview *preview, const HsClipCheck *result)
{
  if (result != NULL)
    return from_result (preview, result);
  if (preview == NULL || !preview->has_header)
    return (HsCheckBadge){ NULL };
  if (preview->other_kind)
    return (HsCheckBadge){ kind_of (preview), "quiet",
                           _ ("The first frame is not an ACES container") };
  if (!preview->header_conforms)
    return (HsCheckBadge){ _ ("Faults"), "bad",
                           _ ("The first frame does not conform to ST 2065-4") };
  return (HsCheckBadge){
    _ ("Header OK"), "quiet",
    _ ("The first frame’s header conforms to ST 2065-4; the rest is not checked")
  };
}
