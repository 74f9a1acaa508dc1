#include "exr/rewrite.h"

#include "exr/chunks.h"
#include "meta/catalogue.h"

#include <sys/mman.h>
#include <unistd.h>

/* No file is this long, so an offset from here up is not a position. One that is merely past the
 * end belongs to a cut file, and must move to stay past the end. */
#define MAX_OFFSET ((uint64_t) 1 << 48)

void
hs_exr_front_free (HsExrFront *self)
{
  g_ptr_array_unref (self->headers);
  g_free (self->offsets);
  g_free (self);
}

HsExrFront *
hs_exr_front_read (const HsExrFile *file, const HsSource *source, GError **error)
{
  g_autoptr (HsExrFront) self = g_new0 (HsExrFront, 1);
  g_autoptr (GByteArray) expected = g_byte_array_new ();

  self->version = file->version;
  self->headers = hs_headers_new ();
  self->chunks_offset = file->chunks_offset;
  self->n_offsets = (file->chunks_offset - file->header_size) / sizeof (uint64_t);
  for (uint32_t i = 0; i < file->parts->len; i++)
    g_ptr_array_add (self->headers, hs_attributes_copy (hs_exr_part (file, i)->image.attributes));

  /* A stamp misses a change that keeps the size and the time, and cards keep time coarsely. */
  hs_exr_append_headers (expected, self->version, self->headers);
  g_autofree uint8_t *found = g_malloc (expected->len);
  if (!hs_source_read (source, 0, found, expected->len, error))
    return NULL;
  if (memcmp (found, expected->data, expected->len) != 0)
    {
      hs_fail_changed_on_disk (error);
      return NULL;
    }
  self->offsets = hs_exr_read_tables (file, source, error);
  return self->offsets != NULL ? g_steal_pointer (&self) : NULL;
}

uint32_t
hs_exr_front_version (const HsExrFront *self, const GPtrArray *headers)
{
  if (hs_exr_has_long_names (headers))
    return self->version | HS_EXR_LONG_NAMES;
  /* Some writers set the flag in every file. */
  return hs_exr_has_long_names (self->headers) ? self->version & ~(uint32_t) HS_EXR_LONG_NAMES
                                               : self->version;
}

static uint64_t
move_offset (uint64_t offset, uint64_t from, uint64_t to)
{
  return offset >= from && offset < MAX_OFFSET ? offset - from + to : offset;
}

void
hs_exr_offsets_move (uint64_t *offsets, size_t count, uint64_t from, uint64_t to)
{
  for (size_t i = 0; i < count; i++)
    offsets[i] = move_offset (offsets[i], from, to);
}

GBytes *
hs_exr_front_build (const HsExrFront *self, uint32_t version, const GPtrArray *headers,
                    size_t *header_size)
{
  g_autoptr (GByteArray) start = g_byte_array_new ();

  hs_exr_append_headers (start, version, headers);
  *header_size = start->len;

  const size_t size = start->len + self->n_offsets * sizeof (uint64_t);
  uint8_t *bytes = memcpy (g_malloc (size), start->data, start->len);
  for (size_t i = 0; i < self->n_offsets; i++)
    {
      const uint64_t offset = move_offset (self->offsets[i], self->chunks_offset, size);
      memcpy (bytes + start->len + i * sizeof offset, &offset, sizeof offset);
    }
  return g_bytes_new_take (bytes, size);
}

static HsExrFile *
read_from_memory (const void *data, size_t size, GError **error)
{
  g_autoptr (HsSource) source = g_new0 (HsSource, 1);

  source->fd = memfd_create ("header", MFD_CLOEXEC);
  source->stamp.size = size;
  for (size_t done = 0; done < size;)
    {
      const ssize_t count =
          source->fd >= 0 ? write (source->fd, (const uint8_t *) data + done, size - done) : -1;
      if (count < 0)
        {
          hs_fail_errno (error, _ ("cannot write the file"));
          return NULL;
        }
      done += (size_t) count;
    }
  return hs_exr_read (source, error);
}

static gboolean
check_same_layout (const HsAttributes *old, const HsAttributes *new, GError **error)
{
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (size_t i = 0; i < count; i++)
    if ((known[i].flags & HS_KNOWN_LOCKED) && known[i].unit != HS_UNIT_DIGEST
        && !hs_attribute_same_value (hs_attributes_find (old, known[i].name),
                                     hs_attributes_find (new, known[i].name)))
      return hs_fail (error, HS_ERROR_LOCKED, _ ("%s would no longer describe the stored pixels"),
                      known[i].name);
  return TRUE;
}

gboolean
hs_exr_front_verify (const HsExrFront *self, GBytes *bytes, size_t header_size, GError **error)
{
  g_autoptr (HsExrFile) file =
      read_from_memory (g_bytes_get_data (bytes, NULL), header_size, error);

  if (file == NULL)
    return FALSE;
  if (file->header_size != header_size || file->parts->len != self->headers->len)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("the new header would not read back"));
  for (uint32_t i = 0; i < file->parts->len; i++)
    {
      const HsAttributes *header = hs_exr_part (file, i)->image.attributes;
      if (!check_same_layout (self->headers->pdata[i], header, error))
        return FALSE;
      /* Headers alone do not show that a file with one part is of the multipart kind. */
      if ((self->version & HS_EXR_MULTIPART) && hs_attributes_find (header, "name") == NULL
          && hs_attributes_find (self->headers->pdata[i], "name") != NULL)
        return hs_fail (error, HS_ERROR_LOCKED, _ ("each part of this file must keep a name"));
    }
  return TRUE;
}
