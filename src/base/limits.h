#pragma once

enum
{
  HS_MAX_DIMENSION = 16384,
  HS_MAX_CHANNELS = 1024,
  HS_MAX_PARTS = 1024,
  HS_MAX_ACES_HEADER = 1 << 20, /* ST 2065-4, 6.5.1 */
  HS_MAX_EXR_HEADER = 64 << 20,
  HS_MAX_ATTRIBUTES = 1 << 18, /* more than fit an ACES header */
  HS_MAX_NAME = 255,           /* ST 2065-4, 6.5.2 */
  HS_MAX_SHORT_NAME = 31,      /* ST 2065-4, 6.4 */
  HS_MAX_FRAMES = 1000000,
};
