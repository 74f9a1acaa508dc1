#include "aces/save.h"

#include "aces/digest.h"
#include "aces/padding.h"
#include "exr/rewrite.h"

#define METADATA_DIGEST "metadataDigestMD5" /* 8.43 */
#define HEADER_CHECKSUM "headerChecksum"    /* the Academy library's; without the offset table */
#define UNDEFINED_DIGEST "headerDigestMD5"  /* named by 6.5.4, defined nowhere */

/* Gives @name the sum of @md5 (NULL for zeros) wherever it is. Returns whether it is anywhere. */
static gboolean
set_digest (GPtrArray *headers, const char *name, GChecksum *md5)
{
  gboolean found = FALSE;

  for (guint i = 0; i < headers->len; i++)
    if (hs_attributes_find (headers->pdata[i], name) != NULL)
      {
        hs_attributes_set (headers->pdata[i], hs_digest_attribute_new (name, md5));
        found = TRUE;
      }
  return found;
}

static void
recalculate_digest (const HsExrFront *front, uint32_t version, GPtrArray *headers, const char *name)
{
  size_t header_size;

  if (!set_digest (headers, name, NULL))
    return;

  g_autoptr (GBytes) bytes = hs_exr_front_build (front, version, headers, &header_size);
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  const size_t size = strcmp (name, HEADER_CHECKSUM) == 0 ? header_size : g_bytes_get_size (bytes);
  g_checksum_update (checksum, g_bytes_get_data (bytes, NULL), (gssize) size);
  set_digest (headers, name, checksum);
}

static gboolean
stored_digest_is_wrong (const HsExrFront *front, const char *name)
{
  g_autoptr (GPtrArray) headers = hs_headers_copy (front->headers);

  set_digest (headers, METADATA_DIGEST, NULL);
  recalculate_digest (front, front->version, headers, name);
  for (guint i = 0; i < headers->len; i++)
    if (!hs_attribute_same_value (hs_attributes_find (headers->pdata[i], name),
                                  hs_attributes_find (front->headers->pdata[i], name)))
      return TRUE;
  return FALSE;
}

static gboolean
check_stored_digests (const HsSaveRequest *request, const HsExrFront *front, GPtrArray *notes,
                      GError **error)
{
  static const char *const names[] = { METADATA_DIGEST, HEADER_CHECKSUM };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      if (!stored_digest_is_wrong (front, names[i]))
        continue;
      if (strcmp (names[i], METADATA_DIGEST) == 0 && !request->replace_wrong_digest)
        return hs_fail (error, HS_ERROR_WRONG_DIGEST,
                        _ ("%s was already wrong, so the header has been altered or damaged since "
                           "it was calculated; saving would hide that"),
                        names[i]);
      hs_notes_add (notes, _ ("%s was already wrong, and is replaced"), names[i]);
    }
  return TRUE;
}

static size_t
stored_size (const GPtrArray *headers)
{
  size_t size = 0;

  for (guint i = 0; i < headers->len; i++)
    size += hs_attributes_stored_size (headers->pdata[i]);
  return size;
}

/* The request's headers with what follows from any change to them (6.5.4). */
static GPtrArray *
finish_headers (const HsSaveRequest *request, const HsExrFront *front, uint32_t version,
                GPtrArray *notes)
{
  GPtrArray *headers = hs_headers_copy (request->headers);

  if (set_digest (headers, UNDEFINED_DIGEST, NULL))
    hs_notes_add (notes, _ ("%s is removed: ST 2065-4 does not say how to recalculate it"),
                  UNDEFINED_DIGEST);
  set_digest (headers, METADATA_DIGEST, NULL);
  set_digest (headers, HEADER_CHECKSUM, NULL);
  for (guint i = 0; i < headers->len; i++)
    {
      hs_attributes_remove (headers->pdata[i], UNDEFINED_DIGEST);
      hs_padding_absorb (headers->pdata[i], front->headers->pdata[i]);
    }
  if (request->reserve > 0 && stored_size (headers) != stored_size (front->headers))
    for (guint i = 0; i < headers->len; i++)
      hs_padding_reserve (headers->pdata[i], front->headers->pdata[i], request->reserve);
  recalculate_digest (front, version, headers, HEADER_CHECKSUM);
  recalculate_digest (front, version, headers, METADATA_DIGEST);
  return headers;
}

static GBytes *
build_front (const HsSaveRequest *request, const HsExrFront *front, GPtrArray *notes,
             GError **error)
{
  size_t header_size;

  if (hs_headers_equal (request->headers, front->headers))
    return hs_exr_front_build (front, front->version, front->headers, &header_size);
  if (!check_stored_digests (request, front, notes, error))
    return NULL;

  const uint32_t version = hs_exr_front_version (front, request->headers);
  g_autoptr (GPtrArray) headers = finish_headers (request, front, version, notes);
  g_autoptr (GBytes) bytes = hs_exr_front_build (front, version, headers, &header_size);
  if (version > front->version)
    hs_notes_add (notes, _ ("a name is longer than 31 bytes, so programs built on OpenEXR 1.6 or "
                            "older cannot read the file"));
  return hs_exr_front_verify (front, bytes, header_size, error) ? g_steal_pointer (&bytes) : NULL;
}

GBytes *
hs_save_build_front (const HsSaveRequest *request, const HsSource *source, GPtrArray *notes,
                     GError **error)
{
  g_autoptr (HsExrFront) front = hs_exr_front_read (request->file, source, error);

  return front != NULL ? build_front (request, front, notes, error) : NULL;
}

static gboolean
writes_over_input (const HsSaveRequest *request)
{
  struct stat status;

  return request->output == NULL
         || (request->output_mode == HS_REPLACE_ANY_FILE && stat (request->output, &status) == 0
             && status.st_dev == request->stamp.device && status.st_ino == request->stamp.inode);
}

static gboolean
write_file (const HsSaveRequest *request, GBytes *front, uint64_t *other_links, GError **error)
{
  const char *target = request->output != NULL ? request->output : request->path;
  const HsReplaceMode mode = request->output != NULL ? request->output_mode : HS_REPLACE_ANY_FILE;

  if (request->dry_run)
    return hs_replacement_check (target, mode, other_links, error);

  g_autoptr (HsReplacement) replacement = hs_replacement_begin (target, mode, error);
  if (replacement == NULL)
    return FALSE;
  *other_links = hs_replacement_other_links (replacement);

  /* Opened anew: the replacement notices only changes after its own beginning. */
  g_autoptr (HsSource) source = hs_source_reopen (request->path, &request->stamp, error);
  return source != NULL
         && hs_replacement_write (replacement, g_bytes_get_data (front, NULL),
                                  g_bytes_get_size (front), error)
         && hs_replacement_copy (replacement, source, request->file->chunks_offset, error)
         && hs_replacement_commit (replacement, error);
}

void
hs_save_note_links (GPtrArray *notes, uint64_t other_links)
{

  if (other_links > 0)
    hs_notes_add (notes,
                  ngettext ("%u other hard link keeps the old contents",
                            "%u other hard links keep the old contents", other_links),
                  (guint) other_links);
}

static void
note_output (const HsSaveRequest *request, uint64_t other_links, GPtrArray *notes)
{
  g_autofree char *lower = request->output != NULL ? g_ascii_strdown (request->output, -1) : NULL;

  hs_save_note_links (notes, other_links);
  if (lower != NULL && !g_str_has_suffix (lower, ".exr"))
    hs_notes_add (notes, _ ("the name does not end in .exr, which ST 2065-4, 6.1 and other "
                            "programs expect"));
}

void
hs_save_plan_clear (HsSavePlan *self)
{
  g_clear_pointer (&self->old_header, g_bytes_unref);
  g_clear_pointer (&self->new_header, g_bytes_unref);
  g_clear_pointer (&self->old_tables, g_bytes_unref);
}

static void
fill_plan (const HsSaveRequest *request, const HsExrFront *front, GBytes *bytes)
{
  const size_t size = g_bytes_get_size (bytes);
  const size_t tables_size = front->n_offsets * sizeof (uint64_t);
  GByteArray *old = g_byte_array_new ();

  hs_exr_append_headers (old, front->version, front->headers);
  *request->plan =
      (HsSavePlan){ .old_header = g_byte_array_free_to_bytes (old),
                    .new_header = g_bytes_new_from_bytes (bytes, 0, size - tables_size),
                    .n_offsets = front->n_offsets,
                    .stamp = request->stamp };
  if (size == front->chunks_offset || tables_size == 0)
    return;

  /* A bad entry that points into the old header can look like a good one after the move. */
  g_autofree uint64_t *back = g_memdup2 (front->offsets, tables_size);
  hs_exr_offsets_move (back, front->n_offsets, front->chunks_offset, size);
  hs_exr_offsets_move (back, front->n_offsets, size, front->chunks_offset);
  if (memcmp (back, front->offsets, tables_size) != 0)
    request->plan->old_tables = g_bytes_new (front->offsets, tables_size);
}

gboolean
hs_save (const HsSaveRequest *request, GPtrArray *notes, GError **error)
{
  g_autoptr (GPtrArray) pending = hs_notes_new ();
  uint64_t other_links = 0;

  if (request->headers->len != request->file->parts->len)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("parts cannot be added or removed"));

  g_autoptr (HsSource) source = hs_source_reopen (request->path, &request->stamp, error);
  g_autoptr (HsExrFront) front =
      source != NULL ? hs_exr_front_read (request->file, source, error) : NULL;
  if (front == NULL)
    return FALSE;
  if (request->plan == NULL && writes_over_input (request)
      && hs_headers_equal (request->headers, front->headers))
    return TRUE;

  g_autoptr (GBytes) bytes = build_front (request, front, pending, error);
  if (bytes == NULL)
    return FALSE;
  if (request->plan != NULL)
    fill_plan (request, front, bytes);
  else if (!write_file (request, bytes, &other_links, error))
    {
      if (!writes_over_input (request))
        hs_error_name_file (error, request->output);
      return FALSE;
    }
  note_output (request, other_links, pending);
  hs_notes_take (notes, pending);
  return TRUE;
}
