#include "arriraw/header.h"

#include "arriraw/arriraw.h"

#define SIGNATURE_SIZE 8
#define ARI_SIGNATURE "ARRI\x12\x34\x56\x78"
#define ARX_SIGNATURE "CDXA\x12\x34\x56\x78"
#define RDD_PROCESSING_VERSION 4

/* The starts are fixed: a length word tells how much is defined, not where the next one is. */
const HsArriSubheader hs_arri_subheaders[HS_ARRI_N_SUBHEADERS] = {
  { 0x000, 16, N_ ("Root") },
  { 0x010, 60, N_ ("Image data") },
  { 0x054, 224, N_ ("Image content") },
  { 0x160, 408, N_ ("Camera device") },
  { 0x370, 116, N_ ("Lens data") },
  { 0x438, 56, N_ ("VFX") },
  { 0x4f0, 448, N_ ("Clip") },
  { 0x718, 180, N_ ("Sound") },
  { 0x7f4, 40, N_ ("Camera information") },
  { 0x848, 4, N_ ("ARRI-reserved") },
  { 0x9d0, 0, N_ ("Noise reduction") },
  { 0xa08, 0, N_ ("Lens converter") },
};

gboolean
hs_arriraw_sniff (const uint8_t *data, size_t size)
{
  return size >= SIGNATURE_SIZE
         && (memcmp (data, ARI_SIGNATURE, SIGNATURE_SIZE) == 0
             || memcmp (data, ARX_SIGNATURE, SIGNATURE_SIZE) == 0);
}

gboolean
hs_arri_header_read (HsArriHeader *self, const HsSource *source, GError **error)
{
  memset (self->bytes, 0xff, sizeof self->bytes);
  self->size = hs_source_available (source, 0, sizeof self->bytes);
  if (!hs_source_read (source, 0, self->bytes, self->size, error))
    return FALSE;
  if (!hs_arriraw_sniff (self->bytes, self->size))
    return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT, _ ("this is not an ARRIRAW frame"));
  return TRUE;
}

gboolean
hs_arri_header_is_hde (const HsArriHeader *self)
{
  return memcmp (self->bytes, ARX_SIGNATURE, SIGNATURE_SIZE) == 0;
}

gboolean
hs_arri_header_is_later (const HsArriHeader *self)
{
  const uint32_t version = hs_arri_header_u32 (self, HS_ARRI_PROCESSING_VERSION);
  return version != HS_ARRI_UNSET && version > RDD_PROCESSING_VERSION;
}

uint32_t
hs_arri_subheader_of (uint32_t offset)
{
  uint32_t index = HS_ARRI_N_SUBHEADERS - 1;
  while (hs_arri_subheaders[index].start > offset)
    index--;
  return index;
}

gboolean
hs_arri_header_covers (const HsArriHeader *self, uint32_t offset, uint32_t size)
{
  const HsArriSubheader *subheader = &hs_arri_subheaders[hs_arri_subheader_of (offset)];
  /* The root has no length word. */
  const uint32_t word =
      subheader->start > 0 ? hs_arri_header_u32 (self, subheader->start) : HS_ARRI_UNSET;
  const uint32_t length = word == HS_ARRI_UNSET ? subheader->defined : MAX (word, 4);

  return offset + size <= self->size && offset + size - subheader->start <= length;
}

gboolean
hs_arri_header_is_unset (const HsArriHeader *self, uint32_t offset, uint32_t size)
{
  HsReader reader = hs_arri_header_at (self, offset);

  for (uint32_t i = 0; i < size; i++)
    if (hs_reader_u8 (&reader) != 0xff)
      return FALSE;
  return TRUE;
}

char *
hs_arri_header_dup_text (const HsArriHeader *self, uint32_t offset, uint32_t size)
{
  HsReader reader = hs_arri_header_at (self, offset);
  char *text = g_strndup ((const char *) hs_reader_bytes (&reader, size), size);

  /* Cameras pad with either byte. */
  text[strcspn (text, "\xff")] = '\0';
  return text;
}
