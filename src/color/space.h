#pragma once

#include "meta/attribute.h"

/* What a file's RGB values mean. */
typedef enum
{
  HS_SPACE_FROM_FILE,
  HS_SPACE_ACES2065_1,
  HS_SPACE_ACESCG,
  HS_SPACE_ACESCCT,
  HS_SPACE_REC709,
  HS_SPACE_REC2020,
  HS_SPACE_P3_D65,
  HS_N_SPACES,
} HsSpace;

typedef enum
{
  HS_ENCODING_LINEAR,
  HS_ENCODING_ACESCCT,
  HS_ENCODING_SRGB,
  HS_ENCODING_GAMMA_18,
  HS_ENCODING_GAMMA_22,
  HS_ENCODING_GAMMA_24,
  HS_ENCODING_DATA, /* not colour: shown as it is */
} HsEncoding;

/* The way from stored values to ACES2065-1: undo the encoding, then the matrix. */
typedef struct
{
  HsEncoding encoding;
  double to_aces[3][3];
  double luminance[3];      /* the weights of linear R, G and B in CIE Y */
  double chroma_weights[3]; /* the same by the file's own account, which its RY and BY rely on */
  char name[64];            /* printable: "ACES2065-1", "Rec. 709", "Custom primaries" */
  const char
      *origin; /* translated and static: "from chromaticities", "assumed: …", "chosen by you" */
  const char *warning; /* translated and static, or NULL: attributes disagree, or cannot be used */
  gboolean assumed;    /* the file names no colour space, and Rec. 709 is only OpenEXR's default */
  gboolean altered;    /* the user has chosen the space, or how a raw frame is developed */
  gboolean by_interop_id; /* colorInteropID gave the space */
} HsInputColor;

/* From chromaticities, else colorInteropID, else ACES for a file with the container flag, else
 * Rec. 709; unless @space overrides them. */
HsInputColor hs_input_color_new (const HsAttributes *attributes, HsSpace space);

/* "file", "aces2065-1", "acescg", "acescct", "rec709", "rec2020", "p3-d65"; and the name for
 * people. */
const char *hs_space_id (HsSpace space);
const char *hs_space_title (HsSpace space);
