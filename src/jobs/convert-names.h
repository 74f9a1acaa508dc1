#pragma once

#include "clip/clip.h"

/* What a conversion writes, and under which names. None of this touches a disk.
 *
 * A destination is a path in which {name} stands for a source file's name without its extension,
 * {clip} for its clip's name, and #### or %04d in the last part for its frame number. A frame of
 * a.mxf has the name a.0012. */

typedef enum
{
  HS_OUTPUT_ACES,
  HS_OUTPUT_MXF,
  HS_N_OUTPUT_KINDS
} HsOutputKind;

const char *hs_output_kind_title (HsOutputKind kind);
const char *hs_output_kind_extension (HsOutputKind kind);

/* Whether one file takes all the frames of a clip, and is named after the first. */
gboolean hs_output_kind_holds_clip (HsOutputKind kind);

/* Goes by the extension. */
gboolean hs_destination_kind (const char *destination, HsOutputKind *kind, GError **error);

/* Fails unless @destination can tell so many frames and clips apart. */
gboolean hs_destination_check (const char *destination, uint64_t n_frames, gboolean several_clips,
                               GError **error);

char *hs_destination_path (const char *destination, const HsClip *clip, uint32_t index);
