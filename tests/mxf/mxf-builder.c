#include "mxf/mxf-sets.h"
#include "support/support.h"

#include <stdio.h>

enum
{
  ENTRIES_A_SEGMENT = 5000,
  LEADER = 24, /* of an element: its key, and a length of eight bytes */
  FOOTER_FIELD = 20 + 24,
};

static const BuilderSpec small_picture = { .data_window = { 0, 0, 7, 3 } };

typedef struct
{
  const MxfSpec *spec;
  FILE *file;
  GArray *packs; /* of pairs of uint64_t: BodySID and stored offset */
  GArray *units; /* of uint64_t: stream offsets */
  GArray *offsets;
  uint64_t stream;
} Writer;

GByteArray *
mxf_builder_frame (uint32_t number, const MxfSpec *spec)
{
  BuilderSpec picture = spec->picture != NULL ? *spec->picture : small_picture;
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  if (picture.attributes != NULL)
    g_byte_array_append (attributes, picture.attributes->data, picture.attributes->len);
  builder_add_attribute (attributes, "imageCounter", "int", &number, sizeof number);
  picture.attributes = attributes;
  return builder_build (&picture);
}

static uint64_t
position (const Writer *self)
{
  return (uint64_t) ftello (self->file) - self->spec->run_in;
}

static void
write_and_free (const Writer *self, GByteArray *bytes)
{
  if (bytes->len > 0)
    g_assert_cmpuint (fwrite (bytes->data, 1, bytes->len, self->file), ==, bytes->len);
  g_byte_array_unref (bytes);
}

static void
patch (const Writer *self, uint64_t at, uint64_t value, size_t size)
{
  const off_t here = ftello (self->file);
  GByteArray *bytes = g_byte_array_new ();

  mxf_put (bytes, value, size);
  g_assert_no_errno (fseeko (self->file, (off_t) (at + self->spec->run_in), SEEK_SET));
  write_and_free (self, bytes);
  g_assert_no_errno (fseeko (self->file, here, SEEK_SET));
}

/* @bytes start on the grid. */
static void
add_fill (const Writer *self, GByteArray *bytes, uint64_t besides)
{
  const uint32_t kag = self->spec->kag;

  if (kag <= 1 || bytes->len + besides == 0)
    return;

  const uint64_t length = (kag - (bytes->len + besides + 20) % kag) % kag;
  mxf_put_hex (bytes, "060e2b34010101010301021001000000");
  mxf_put (bytes, 0x83000000 | length, 4);
  for (uint64_t i = 0; i < length; i++)
    mxf_put (bytes, 0, 1);
}

/* Takes @metadata and @index, which may be NULL. */
static void
write_partition (Writer *self, uint8_t kind, uint8_t status, GByteArray *metadata,
                 GByteArray *index, gboolean essence)
{
  g_autofree char *containers = mxf_container_batch (self->spec);
  const uint64_t entry[] = { essence ? 1 : 0, position (self) };
  GByteArray *pack = g_byte_array_new ();

  metadata = metadata != NULL ? metadata : g_byte_array_new ();
  index = index != NULL ? index : g_byte_array_new ();
  add_fill (self, metadata, 0);
  add_fill (self, index, 0);
  mxf_put_hex (pack, "060e2b34020501010d01020101");
  mxf_put (pack, (uint64_t) kind << 16 | (uint64_t) status << 8, 3);
  mxf_put (pack, 0x83000000 | (80 + strlen (containers) / 2), 4);
  mxf_put (pack, 0x00010003, 4);
  mxf_put (pack, MAX (self->spec->kag, 1), 4);
  mxf_put (pack, entry[1], 8);
  mxf_put (pack,
           self->packs->len > 0 ? g_array_index (self->packs, uint64_t, self->packs->len - 1) : 0,
           8);
  mxf_put (pack, kind == 4 ? entry[1] : 0, 8);
  mxf_put (pack, metadata->len, 8);
  mxf_put (pack, index->len, 8);
  mxf_put (pack, index->len > 0 ? 129 : 0, 4);
  mxf_put (pack, essence ? self->stream : 0, 8);
  mxf_put (pack, entry[0], 4);
  mxf_put_hex (pack, MXF_OP1A);
  mxf_put_hex (pack, containers);
  add_fill (self, pack, 0);
  g_array_append_vals (self->packs, entry, 2);
  write_and_free (self, pack);
  write_and_free (self, metadata);
  write_and_free (self, index);
}

static void
write_leader (const Writer *self, uint64_t length)
{
  const MxfSpec *spec = self->spec;
  GByteArray *bytes = g_byte_array_new ();

  mxf_put_hex (bytes, spec->element_key != NULL ? spec->element_key
                      : spec->clip_wrapped      ? "060e2b34010201010d01030115011301"
                                                : "060e2b34010201010d01030115011201");
  mxf_put (bytes, 0x87ULL << 56 | length, 8);
  write_and_free (self, bytes);
}

static void
write_hex (const Writer *self, const char *hex)
{
  GByteArray *bytes = g_byte_array_new ();

  mxf_put_hex (bytes, hex);
  write_and_free (self, bytes);
}

/* The sound starts like an image. */
#define SOUND_ELEMENT                                                                              \
  "060e2b34010201010d01030116010101"                                                               \
  "08"                                                                                             \
  "762f310102000000"

static void
write_unit (Writer *self, uint32_t number)
{
  const MxfSpec *spec = self->spec;
  GByteArray *image = spec->frame (number, spec);
  const uint64_t start = position (self);

  g_array_append_val (self->units, self->stream);
  if (spec->other_tracks && !spec->clip_wrapped)
    write_hex (self, "060e2b34020501010d01030104010100"
                     "02"
                     "5c04");
  if (!spec->clip_wrapped)
    write_leader (self, image->len + spec->hole);
  if (self->offsets != NULL)
    g_array_append_vals (self->offsets, &(uint64_t){ position (self) + spec->run_in }, 1);
  write_and_free (self, image);
  if (spec->hole > 0)
    {
      g_assert_no_errno (fseeko (self->file, (off_t) spec->hole - 1, SEEK_CUR));
      write_hex (self, "00");
    }
  if (!spec->clip_wrapped)
    {
      GByteArray *fill = g_byte_array_new ();
      if (spec->other_tracks)
        write_hex (self, SOUND_ELEMENT);
      add_fill (self, fill, position (self) - start);
      write_and_free (self, fill);
    }
  self->stream += position (self) - start;
}

static void
write_essence (Writer *self, uint32_t first, uint32_t end)
{
  const MxfSpec *spec = self->spec;
  const uint64_t start = position (self);

  if (spec->clip_wrapped)
    {
      write_leader (self, 0);
      self->stream += spec->index_counts_key ? LEADER : 0;
    }
  for (uint32_t number = first; number < end; number++)
    write_unit (self, number);
  if (!spec->clip_wrapped || (spec->unfinished && end == spec->n_frames))
    return;
  patch (self, start + LEADER - 7, position (self) - start - LEADER, 7);
  if (spec->other_tracks)
    write_hex (self, SOUND_ELEMENT);
}

static GByteArray *
make_index (const Writer *self)
{
  const MxfSpec *spec = self->spec;
  const uint64_t *units = &g_array_index (self->units, uint64_t, 0);
  const gboolean constant = spec->index == MXF_INDEX_CONSTANT;
  const uint64_t first_size = (spec->n_frames > 1 ? units[1] : self->stream) - units[0];
  GByteArray *bytes = g_byte_array_new ();

  for (uint32_t start = 0, count; spec->index != MXF_INDEX_NONE && start < spec->n_frames;
       start += count)
    {
      g_autoptr (GString) items = g_string_new (NULL);
      count = constant ? spec->n_frames : MIN (spec->n_frames - start, ENTRIES_A_SEGMENT);
      g_string_printf (items,
                       "3c0a=b0b1c2d3e4f5461788990a1b%08x 3f0b=%08x%08x 3f0c=%016x 3f0d=%016x "
                       "3f05=%08x 3f06=00000081 3f07=00000001 3f08=00",
                       start, spec->rate[0], spec->rate[1], start, count,
                       constant ? (uint32_t) first_size : 0);
      if (!constant)
        g_string_append_printf (items, " 3f0a=%08x0000000b", count);
      for (uint32_t i = 0; !constant && i < count; i++)
        g_string_append_printf (items, "000080%016llx", (unsigned long long) units[start + i]);
      mxf_put_set (bytes, spec, "060e2b34025301010d01020101100100", 0x10, items->str);
    }
  return bytes;
}

static void
write_end (Writer *self)
{
  const MxfSpec *spec = self->spec;

  if (spec->index != MXF_INDEX_NONE && !spec->index_in_footer)
    write_partition (self, 3, 4, NULL, make_index (self), FALSE);

  const uint64_t footer = position (self);
  write_partition (self, 4, 4, spec->footer_metadata ? mxf_metadata (spec, TRUE) : NULL,
                   spec->index_in_footer ? make_index (self) : NULL, FALSE);
  if (!spec->footer_metadata)
    patch (self, FOOTER_FIELD, footer, 8);
  if (spec->no_rip)
    return;

  GByteArray *rip = g_byte_array_new ();
  mxf_put_hex (rip, "060e2b34020501010d01020101110100");
  mxf_put (rip, 0x83000000 | (self->packs->len * 6 + 4), 4);
  for (guint i = 0; i < self->packs->len; i++)
    mxf_put (rip, g_array_index (self->packs, uint64_t, i), i % 2 == 0 ? 4 : 8);
  mxf_put (rip, rip->len + 4, 4);
  write_and_free (self, rip);
}

char *
mxf_builder_write_placed (const char *name, const MxfSpec *given, GArray *offsets)
{
  g_autoptr (GArray) packs = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autoptr (GArray) units = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  char *path = support_path (name);
  MxfSpec spec = *given;
  Writer self = { &spec, fopen (path, "wbe"), packs, units, offsets, 0 };

  g_assert_nonnull (self.file);
  spec.n_frames = spec.n_frames > 0 ? spec.n_frames : 3;
  spec.frame = spec.frame != NULL ? spec.frame : mxf_builder_frame;
  spec.picture = spec.picture != NULL ? spec.picture : &small_picture;
  spec.rate[0] = spec.rate[0] > 0 ? spec.rate[0] : 24;
  spec.rate[1] = MAX (spec.rate[1], 1);
  for (uint32_t i = 0; i < spec.run_in; i++)
    write_hex (&self, "06");

  const gboolean final = !spec.unfinished && !spec.footer_metadata;
  const uint32_t step = spec.frames_a_partition > 0 ? spec.frames_a_partition : spec.n_frames;
  write_partition (&self, 2, final ? 4 : 1, mxf_metadata (&spec, final), NULL,
                   spec.essence_in_header);
  for (uint32_t first = 0; first < spec.n_frames; first += step)
    {
      if (first > 0 || !spec.essence_in_header)
        write_partition (&self, 3, 4, NULL, NULL, TRUE);
      write_essence (&self, first, MIN (first + step, spec.n_frames));
    }
  if (!spec.unfinished)
    write_end (&self);
  g_assert_no_errno (fclose (self.file));
  return path;
}

char *
mxf_builder_write (const char *name, const MxfSpec *spec)
{
  return mxf_builder_write_placed (name, spec, NULL);
}
