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
  if (hs_clip_check_is_damaged (result))
    return (HsCheckBadge){ _ ("Damaged"), "bad",
                           _ ("Checked: the MXF file is cut short, unfinished or garbled") };
  if (result->file_findings != NULL && !hs_clip_check_conforms (result))
    return (HsCheckBadge){ _ ("Faults"), "bad",
                           _ ("Checked: the MXF file does not conform to ST 2065-5") };
  if (result->advice == NULL && result->n_conforming < result->n_frames)
    return (HsCheckBadge){ _ ("Faults"), "bad",
                           _ ("Checked: not all frames conform to ST 2065-4") };
  if (result->broken)
    return (HsCheckBadge){ _ ("Breaks"), "altered",
                           _ ("Checked: the clip has a gap, a break or a change") };
  if (result->advice != NULL)
    return (HsCheckBadge){ kind_of (preview), "quiet",
                           _ ("Checked: the clip is whole, but not of ACES containers") };
  return (HsCheckBadge){
    _ ("Conforms"), "good",
    result->file_findings != NULL
        ? _ ("Checked: the MXF file conforms to ST 2065-5, and every frame to ST 2065-4")
        : _ ("Checked: every frame conforms to ST 2065-4")
  };
}

HsCheckBadge
hs_check_badge (const HsPreview *preview, const HsClipCheck *result)
{
  if (result != NULL)
    return from_result (preview, result);
  if (preview == NULL || !preview->has_header)
    return (HsCheckBadge){ NULL };
  if (preview->file_is_damaged)
    return (HsCheckBadge){ _ ("Damaged"), "bad",
                           _ ("The MXF file is cut short, unfinished or garbled") };
  if (preview->format == HS_FORMAT_MXF)
    return preview->header_conforms
               ? (HsCheckBadge){ _ ("Header OK"), "quiet",
                                 _ ("The MXF file’s metadata and its first frame’s header conform; "
                                    "the rest is not checked") }
               : (HsCheckBadge){
                   _ ("Faults"), "bad",
                   _ ("The MXF file or its first frame does not conform to ST 2065-5")
                 };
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
