#pragma once

#include "exr/reference.h"

/* Checks every channel of every part and level against the OpenEXR library, bit for bit or, for
 * half and float, to within @ulps of a half. It decodes with plain C and with the vector kernels,
 * which must agree exactly, and all channels at once and each alone. */
void compare_file (const char *path, uint32_t ulps);

/* The same, for a file that the library writes to @spec. */
void compare_written (const ReferenceSpec *spec, uint32_t ulps);

/* The same, for awkward sizes, mixed and subsampled channels, tiles, parts and line orders. */
void compare_awkward_files (int compression, uint32_t ulps);

/* Changes bytes among the chunks of some files at random, and checks that decoding survives and
 * leaves the chunks that were not touched as they were. */
void compare_damaged_files (int compression);
