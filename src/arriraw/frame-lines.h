#pragma once

#include "arriraw/header.h"
#include "meta/attribute.h"

enum
{
  HS_ARRI_MAX_FRAME_LINES = 6
};

typedef struct
{
  HsBox area; /* in stored photosites */
  gboolean is_master;
  char name[33]; /* as stored: not yet printable */
} HsArriFrameLine;

/* Returns how many the header has. */
size_t hs_arri_frame_lines_read (const HsArriHeader *header,
                                 HsArriFrameLine lines[HS_ARRI_MAX_FRAME_LINES]);
