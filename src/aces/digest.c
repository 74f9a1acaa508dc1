#include "aces/digest.h"

#define MD5_SIZE 16

HsAttribute *
hs_digest_attribute_new (const char *name, GChecksum *md5)
{
  uint8_t digest[MD5_SIZE] = { 0 };
  gsize size = sizeof digest;

  if (md5 != NULL)
    g_checksum_get_digest (md5, digest, &size);
  return hs_attribute_new_typed (name, HS_TYPE_STRING, digest, size);
}
