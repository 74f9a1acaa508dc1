#pragma once

#include "support/exr-builder.h"

/* Lays out MXF files byte by byte with none of the product's code. A spec of zeros gives a file
 * that meets ST 2065-5: three frame-wrapped frames of 8 x 4 pixels at 24 a second from 01:00:00:00,
 * with a constant index and a RIP. */

typedef enum
{
  MXF_INDEX_CONSTANT,
  MXF_INDEX_VARIABLE,
  MXF_INDEX_NONE,
} MxfIndex;

/* Replaces or adds an item in all sets of one kind (byte 15 of the key; 0x29 is the descriptor, and
 * 0x10 stands for index segments). */
typedef struct
{
  uint8_t set;
  uint16_t tag;
  const char *hex; /* NULL leaves the item out */
} MxfChange;

typedef struct MxfSpec MxfSpec;

struct MxfSpec
{
  uint32_t n_frames;                                           /* 0 for 3 */
  GByteArray *(*frame) (uint32_t number, const MxfSpec *spec); /* NULL for mxf_builder_frame() */
  const BuilderSpec *picture; /* which the descriptor tells of; NULL for 8 x 4 */
  const void *data;           /* for `frame` */
  uint64_t hole;              /* filler after each frame, which takes no room on disk */

  gboolean clip_wrapped;
  MxfIndex index;
  gboolean index_in_footer;
  gboolean index_counts_key; /* of a clip, as some writers wrongly have it */
  gboolean no_rip;
  gboolean
      unfinished; /* an open header, no durations, index, footer or RIP, and a clip of length 0 */
  gboolean
      footer_metadata; /* the header's copy is then open, and has neither duration nor timecode */
  gboolean essence_in_header;
  uint32_t run_in;
  uint32_t kag;                /* above 1, fill aligns each packet that can be */
  uint32_t frames_a_partition; /* 0 for all */
  gboolean other_tracks;       /* a system item before each picture, sound after it, and a
                                  MultipleDescriptor */
  gboolean no_constraints_set;

  int32_t rate[2]; /* 0 for 24/1 */
  gboolean drop_frame;
  int64_t timecode_start; /* in labels; 0 for one hour; -1 for no timecode track */

  const char *element_key;     /* hex; NULL for the right one */
  const char *container_label; /* likewise, in the packs, the Preface and the descriptor */
  const MxfChange *changes;    /* ended by a set of 0 */
};

/* The spec's picture, with the frame's number in the int attribute "imageCounter". */
GByteArray *mxf_builder_frame (uint32_t number, const MxfSpec *spec);

/* Writes it to the test's scratch folder and returns the path. */
char *mxf_builder_write (const char *name, const MxfSpec *spec);

/* The same, and appends the file offset of each image to @offsets (of uint64_t). */
char *mxf_builder_write_placed (const char *name, const MxfSpec *given, GArray *offsets);
