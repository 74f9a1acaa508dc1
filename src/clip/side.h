#pragma once

#include "clip/loaded.h"

/* One of two things that are compared: an eye of a stereo file, or a frame. It borrows. */
typedef struct
{
  const HsDocument *document; /* NULL if this side has no frame here; all else is then zero */
  const HsLayer *layer;
  uint32_t part;
  const HsAttributes *attributes; /* the part's, with any edits */
  gboolean left_of_file;          /* `left.` attributes apply (ST 2065-4, clause 9) */
  const HsPicture *picture;       /* NULL while it loads, or if it cannot be decoded */
  const double *range;            /* with the picture: see HsPictures */
} HsSide;

typedef enum
{
  HS_PAIR_NONE,  /* both sides are the one frame */
  HS_PAIR_EYES,  /* left and right */
  HS_PAIR_CLIPS, /* A and B, in the places of left and right */
} HsPairKind;

typedef struct
{
  HsPairKind kind;
  HsSide sides[HS_N_EYES];
  gboolean one_file; /* both sides come from one document */
  HsEye main;        /* the side whose attributes are edited; the bare names of an ACES file */
} HsPair;

/* @pictures may be NULL. @eye matters only for a stereo layer. */
HsSide hs_side_new (const HsDocument *document, uint32_t layer, const HsPictures *pictures,
                    HsEye eye);

/* A side's short name, to start a line of values: "Left", "Right", "A:", "B:". */
const char *hs_side_name (HsPairKind kind, HsEye source);
