#pragma once

#include "clip/clip.h"
#include "clip/name.h"

/* From this many frames on, more files do not change which number in a name is the frame's. */
#define HS_SETTLED_LENGTH 16

/* A file on its way into a clip. */
typedef struct
{
  const char *name;
  HsNameField field; /* no digits if it has no number */
  uint32_t index;    /* among the names being grouped */
  uint32_t variant;  /* tells apart the clips of a name that spells one number in several ways */
} HsMember;

/* @folder is "" or ends in a slash. The members have one name and rising numbers. @split says that
 * other clips have that name too. */
HsClip *hs_clip_new (const char *folder, const HsMember *members, uint32_t count, gboolean split);

/* A new clip with this file as well. NULL if the file does not plainly belong in it. */
HsClip *hs_clip_extend (const HsClip *self, const char *name);

/* Whether both have the same files under the same numbers. */
gboolean hs_clip_equal (const HsClip *a, const HsClip *b);

/* The order of the clips of one folder, which does not change as they grow. */
int hs_clip_compare (const HsClip *a, const HsClip *b);
