#include "mxf/mxf-builder.h"
#include "mxf/mxf.h"
#include "support/support.h"

#include <fcntl.h>
#include <unistd.h>

typedef struct
{
  HsSource *source;
  HsMxf *mxf;
  GError *error;
} Opened;

static void
opened_clear (Opened *self)
{
  g_clear_pointer (&self->source, hs_source_free);
  g_clear_pointer (&self->mxf, hs_mxf_unref);
  g_clear_error (&self->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Opened, opened_clear)

static Opened
open_as (const char *path, HsMxfFinding finding)
{
  Opened self = { .source = hs_source_open (path, NULL) };

  g_assert_nonnull (self.source);
  self.mxf = hs_mxf_read (self.source, finding, NULL, &self.error);
  return self;
}

static Opened
open_whole (const char *path)
{
  const Opened self = open_as (path, HS_MXF_USE_INDEX);

  g_assert_no_error (self.error);
  return self;
}

static GBytes *
read_frame (const Opened *file, uint32_t frame)
{
  g_autoptr (GError) error = NULL;
  HsExtent image;

  hs_mxf_locate (file->mxf, file->source, frame, &image, &error);
  g_assert_no_error (error);

  void *data = g_malloc (image.size);
  g_assert_true (hs_source_read (file->source, image.offset, data, image.size, NULL));
  return g_bytes_new_take (data, image.size);
}

static void
assert_frame (const Opened *file, const MxfSpec *spec, uint32_t frame)
{
  g_autoptr (GByteArray) wanted =
      (spec->frame != NULL ? spec->frame : mxf_builder_frame) (frame, spec);
  g_autoptr (GBytes) found = read_frame (file, frame);

  g_assert_cmpmem (g_bytes_get_data (found, NULL), g_bytes_get_size (found), wanted->data,
                   wanted->len);
}

static void
assert_frames (const Opened *file, const MxfSpec *spec, uint32_t count)
{
  g_assert_cmpuint (file->mxf->n_frames, ==, count);
  for (uint32_t frame = 0; frame < count; frame++)
    assert_frame (file, spec, frame);
}

static void
overwrite (const char *path, uint64_t offset, const void *data, size_t size)
{
  const int fd = open (path, O_WRONLY | O_CLOEXEC);

  g_assert_cmpint (pwrite (fd, data, size, (off_t) offset), ==, (ssize_t) size);
  close (fd);
}

/* Frames of three sizes, whose pixels hold a whole small image, and whose filler a magic number. */
static GByteArray *
deceptive_frame (uint32_t number, const MxfSpec *spec)
{
  const MxfSpec wide = { .picture = &(BuilderSpec){ .data_window = { 0, 0, 255, 1 },
                                                    .filler = (size_t) number % 3 * 9 } };
  g_autoptr (GByteArray) decoy = mxf_builder_frame (number, &(MxfSpec){ 0 });
  GByteArray *image = mxf_builder_frame (number, &wide);
  uint8_t *filler = image->data + image->len - wide.picture->filler;

  memcpy (filler - decoy->len, decoy->data, decoy->len);
  memcpy (filler, decoy->data, MIN (wide.picture->filler, 8));
  return image;
}

static void
test_every_layout (void)
{
  for (uint32_t bits = 0; bits < 3 << 9; bits++)
    {
      const MxfSpec spec = {
        .n_frames = 5,
        .clip_wrapped = (bits & 1) != 0,
        .no_rip = (bits & 2) != 0,
        .run_in = bits & 4 ? 777 : 0,
        .kag = bits & 8 ? 512 : 1,
        .frames_a_partition = bits & 16 ? 2 : 0,
        .footer_metadata = (bits & 32) != 0,
        .other_tracks = (bits & 64) != 0,
        .essence_in_header = (bits & 128) != 0,
        .index_in_footer = (bits & 256) != 0,
        .index = bits >> 9,
        .frame = bits >> 9 == MXF_INDEX_CONSTANT ? NULL : deceptive_frame,
      };
      g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
      g_auto (Opened) file = open_whole (path);

      assert_frames (&file, &spec, 5);
      g_assert_null (file.mxf->damage);
      g_assert_cmpuint (file.mxf->n_indexed, ==, spec.index == MXF_INDEX_NONE ? 0 : 5);
      g_assert_cmpint (file.mxf->wrapping, ==,
                       spec.clip_wrapped ? HS_WRAPPING_CLIP : HS_WRAPPING_FRAME);
      g_assert_cmpint (file.mxf->stated_frames, ==, 5);
      g_assert_cmpint (file.mxf->rate.n, ==, 24);
      g_assert_cmpint (file.mxf->timecode.start, ==, 86400);
      g_assert_cmpint (file.mxf->partitions.has_rip, ==, !spec.no_rip);
      g_assert_cmpuint (file.mxf->descriptor->kind, ==, 0x29);
    }
}

/* So that the builder is not merely of one mind with the reader. */
static void
test_builder_suits_ffprobe (void)
{
  const MxfSpec spec = { .n_frames = 5,
                         .index = MXF_INDEX_VARIABLE,
                         .kag = 512,
                         .frames_a_partition = 2,
                         .run_in = 100,
                         .footer_metadata = TRUE,
                         .other_tracks = TRUE };
  g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
  g_autoptr (SupportRun) run =
      support_run ("ffprobe", "-v", "error", "-f", "mxf", "-show_data_hash", "sha256",
                   "-show_entries", "packet=data_hash:format_tags", "-of", "csv", path, NULL);

  assert_contains (run->out, "01:00:00:00");
  for (uint32_t frame = 0; frame < spec.n_frames; frame++)
    {
      g_autoptr (GByteArray) image = mxf_builder_frame (frame, &spec);
      g_autofree char *hash =
          g_compute_checksum_for_data (G_CHECKSUM_SHA256, image->data, image->len);
      assert_contains (run->out, hash);
    }
}

static void
test_sample (const void *name)
{
  g_autofree char *stem = g_strconcat ("mxf/", name, ".mxf", NULL),
                  *list = g_strconcat ("mxf/", name, ".sha256", NULL);
  g_autofree char *path = support_sample (stem), *hashes_path = support_sample (list), *text = NULL;

  if (path == NULL)
    return;
  g_assert_true (g_file_get_contents (hashes_path, &text, NULL, NULL));

  g_auto (GStrv) hashes = g_strsplit (g_strchomp (text), "\n", -1);
  for (HsMxfFinding finding = HS_MXF_USE_INDEX; finding <= HS_MXF_IGNORE_INDEX; finding++)
    {
      g_auto (Opened) file = open_as (path, finding);
      g_assert_no_error (file.error);
      g_assert_null (file.mxf->damage);
      g_assert_cmpuint (file.mxf->n_frames, ==, g_strv_length (hashes));
      g_assert_cmpuint (file.mxf->n_indexed, ==,
                        finding == HS_MXF_USE_INDEX ? file.mxf->n_frames : 0);
      for (uint32_t frame = 0; frame < file.mxf->n_frames; frame++)
        {
          g_autoptr (GBytes) image = read_frame (&file, frame);
          g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, image);
          assert_contains (hashes[frame], hash);
        }
    }
}

static void
test_cut_anywhere (void)
{
  for (uint32_t bits = 0; bits < 8; bits++)
    {
      const MxfSpec spec = { .n_frames = 4,
                             .clip_wrapped = (bits & 1) != 0,
                             .unfinished = (bits & 2) != 0,
                             .frames_a_partition = bits & 4 ? 3 : 0 };
      g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
      g_autofree char *path = mxf_builder_write_placed ("a.mxf", &spec, offsets);
      g_autoptr (GByteArray) image = mxf_builder_frame (0, &spec);

      for (uint64_t size = g_array_index (offsets, uint64_t, 3) + image->len; size > 0; size--)
        {
          uint32_t whole = 0;
          while (whole < 4 && g_array_index (offsets, uint64_t, whole) + image->len <= size)
            whole++;
          g_assert_no_errno (truncate (path, (off_t) size));

          g_auto (Opened) file = open_as (path, HS_MXF_USE_INDEX);
          g_assert_cmpint (file.mxf != NULL, ==, whole > 0);
          if (file.mxf == NULL)
            g_assert_error (file.error, HS_ERROR,
                            (size < 16 ? HS_ERROR_UNKNOWN_FORMAT : HS_ERROR_DAMAGED));
          else
            {
              assert_frames (&file, &spec, whole);
              assert_contains (file.mxf->damage, "cut short or unfinished");
            }
        }
    }
}

static void
test_past_4_gib (void)
{
  for (uint32_t bits = 0; bits < 5; bits++)
    {
      const MxfSpec spec = {
        .n_frames = 600, .hole = 8 << 20, .clip_wrapped = (bits & 1) != 0, .index = bits >> 1
      };
      g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
      g_autofree char *path = mxf_builder_write_placed ("a.mxf", &spec, offsets);
      g_auto (Opened) file = open_whole (path);
      HsExtent image;

      g_assert_cmpuint (file.mxf->n_frames, ==, 600);
      g_assert_true (hs_mxf_locate (file.mxf, file.source, 598, &image, NULL));
      g_assert_cmpuint (image.offset, ==, g_array_index (offsets, uint64_t, 598));
      g_assert_cmpuint (image.offset, >, UINT32_MAX);
    }
}

static void
test_wrong_indexes (void)
{
  static const MxfChange too_small[] = { { 0x10, 0x3f05, "00000100" }, { 0 } },
                         too_short[] = { { 0x10, 0x3f0d, "0000000000000003" }, { 0 } };
  static const MxfChange endless[] = { { 0x10, 0x3f0d, "0000000000000000" }, { 0 } },
                         late[] = { { 0x10, 0x3f0c, "0000000000000002" }, { 0 } };
  static const MxfSpec specs[] = {
    { .frame = deceptive_frame },
    { .changes = too_small },
    { .changes = too_short },
    { .changes = endless },
    { .changes = late },
    { .index = MXF_INDEX_VARIABLE, .index_counts_key = TRUE },
    { .index = MXF_INDEX_VARIABLE, .index_counts_key = TRUE, .frames_a_partition = 2 },
  };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (specs); i++)
    {
      MxfSpec spec = specs[i / 2];
      spec.n_frames = 9;
      spec.clip_wrapped = i % 2 == 1;

      g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
      g_auto (Opened) file = open_whole (path);
      assert_frames (&file, &spec, 9);
    }
}

static void
test_one_wrong_entry (void)
{
  for (int clip = 0; clip < 2; clip++)
    {
      const MxfSpec spec = { .n_frames = 12, .index = MXF_INDEX_VARIABLE, .clip_wrapped = clip };
      g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
      g_auto (Opened) sound = open_whole (path);
      const uint64_t end = hs_extent_end (hs_partitions_at (&sound.mxf->partitions, 2)->index);
      uint8_t byte;

      /* The last byte of the fourth entry. */
      g_assert_true (hs_source_read (sound.source, end - 8ULL * 11 - 1, &byte, 1, NULL));
      overwrite (path, end - 8ULL * 11 - 1, &(uint8_t){ byte ^ 0x10 }, 1);

      g_auto (Opened) file = open_whole (path);
      assert_frames (&file, &spec, 12);
    }
}

static void
test_garbled_frame_keeps_numbers (void)
{
  for (uint32_t bits = 0; bits < 4; bits++)
    {
      const MxfSpec spec = { .n_frames = 6,
                             .clip_wrapped = (bits & 1) != 0,
                             .index = bits & 2 ? MXF_INDEX_NONE : MXF_INDEX_CONSTANT };
      g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
      g_autofree char *path = mxf_builder_write_placed ("a.mxf", &spec, offsets);

      overwrite (path, g_array_index (offsets, uint64_t, 1), "garbled", 7);

      g_auto (Opened) file = open_whole (path);
      g_assert_cmpuint (file.mxf->n_frames, ==, 6);
      for (uint32_t frame = 0; frame < 6; frame++)
        if (frame != 1)
          assert_frame (&file, &spec, frame);
    }
}

static void
test_garbled_key (void)
{
  for (MxfIndex index = MXF_INDEX_CONSTANT; index <= MXF_INDEX_NONE; index++)
    {
      const MxfSpec spec = { .n_frames = 6, .index = index };
      g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
      g_autofree char *path = mxf_builder_write_placed ("a.mxf", &spec, offsets);
      HsExtent image;

      overwrite (path, g_array_index (offsets, uint64_t, 2) - 24, "garbled", 7);

      g_auto (Opened) file = open_whole (path);
      g_assert_false (hs_mxf_locate (file.mxf, file.source, 2, &image, NULL));
      if (index != MXF_INDEX_NONE)
        assert_frame (&file, &spec, 3);
      else
        {
          assert_frames (&file, &spec, 2);
          assert_contains (file.mxf->damage, "garbled");
        }
    }
}

static void
test_any_garbled_key (void)
{
  for (MxfIndex index = MXF_INDEX_CONSTANT; index < MXF_INDEX_NONE; index++)
    for (uint32_t garbled = 0; garbled < 5; garbled++)
      {
        const MxfSpec spec = { .n_frames = 6, .index = index };
        g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
        g_autofree char *path = mxf_builder_write_placed ("a.mxf", &spec, offsets);
        HsExtent image;

        overwrite (path, g_array_index (offsets, uint64_t, garbled) - 24, "garbled", 7);

        g_auto (Opened) file = open_whole (path);
        g_assert_cmpuint (file.mxf->n_frames, ==, 6);
        g_assert_false (hs_mxf_locate (file.mxf, file.source, garbled, &image, NULL));
        for (uint32_t frame = 0; frame < 6; frame++)
          if (frame != garbled)
            assert_frame (&file, &spec, frame);
      }
}

static void
test_overstated_length (void)
{
  static const MxfChange long_sequence[] = { { 0x0f, 0x0202, "00000000001e8480" },
                                             { 0x29, 0x3002, "00000000001e8480" },
                                             { 0 } };
  const MxfSpec spec = { .index = MXF_INDEX_NONE, .changes = long_sequence };
  g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
  g_auto (Opened) file = open_whole (path);

  g_assert_cmpint (file.mxf->stated_frames, ==, 2000000);
  assert_frames (&file, &spec, 3);

  /* With room for that many, it is refused before they are counted. */
  g_assert_cmpint (truncate (path, (off_t) 1 << 32), ==, 0);

  g_auto (Opened) large = open_as (path, HS_MXF_USE_INDEX);
  g_assert_error (large.error, HS_ERROR, HS_ERROR_LIMIT);
}

static void
test_garbled_pack (void)
{
  g_autofree char *path = mxf_builder_write ("a.mxf", &(MxfSpec){ 0 });
  g_auto (Opened) whole = open_whole (path);

  overwrite (path, hs_partitions_at (&whole.mxf->partitions, 1)->offset, "garbled", 7);

  g_auto (Opened) file = open_as (path, HS_MXF_USE_INDEX);
  assert_contains (file.error->message, "garbled from byte");
}

/* As a copy leaves it that reserved its room and was interrupted. */
static void
test_unwritten_room (void)
{
  for (uint32_t bits = 0; bits < 8; bits++)
    {
      const MxfSpec spec = { .n_frames = 9,
                             .hole = bits & 4 ? 1 << 19 : 0,
                             .clip_wrapped = (bits & 1) != 0,
                             .unfinished = (bits & 2) != 0 };
      g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
      g_autofree char *path = mxf_builder_write_placed ("a.mxf", &spec, offsets);
      const uint64_t *starts = &g_array_index (offsets, uint64_t, 0);
      const uint64_t unit = starts[1] - starts[0], leader = spec.clip_wrapped ? 0 : 24;

      g_assert_cmpint (truncate (path, (off_t) (starts[3] - leader)), ==, 0);
      g_assert_cmpint (truncate (path, (off_t) (starts[8] + 2 * unit)), ==, 0);

      g_auto (Opened) file = open_whole (path);
      HsExtent image;
      g_assert_cmpuint (file.mxf->n_frames, ==, 3);
      g_assert_true (hs_mxf_locate (file.mxf, file.source, 2, &image, NULL));
      g_assert_cmpuint (image.offset, ==, starts[2]);
      g_assert_cmpuint (image.size, ==, unit - leader);
      g_assert_nonnull (file.mxf->damage);
    }
}

static void
test_wrong_rip (void)
{
  const MxfSpec spec = { .frames_a_partition = 1 };
  g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
  g_autoptr (GBytes) bytes = support_read (path);

  overwrite (path, g_bytes_get_size (bytes) - 4 - 3UL * 12 - 2, "\x00\x01", 2);

  g_auto (Opened) file = open_whole (path);
  g_assert_true (file.mxf->partitions.rip_is_wrong);
  assert_frames (&file, &spec, 3);
}

static void
test_wrong_keys_and_labels_open (void)
{
  const MxfSpec spec = { .element_key = "060e2b34010201010d01030115010801",
                         .container_label = "060e2b34040101070d010301020c0100" };
  g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
  g_auto (Opened) file = open_whole (path);

  assert_frames (&file, &spec, 3);
}

static void
test_timecode (void)
{
  /* The picture starts ten frames into the file package. */
  static const MxfChange trimmed[] = { { 0x11, 0x1201, "000000000000000a" }, { 0 } };
  static const struct
  {
    MxfSpec spec;
    HsMxfTimecode wanted;
  } cases[] = {
    { { .rate = { 30000, 1001 }, .drop_frame = TRUE, .timecode_start = 107892 },
      { 107892, 30, TRUE } },
    { { .rate = { 60, 1 } }, { 216000, 60, FALSE } },
    { { .timecode_start = -1 }, { 0, 0, FALSE } },
    { { .changes = trimmed }, { 86390, 24, FALSE } },
    { { .changes = trimmed, .timecode_start = 4 }, { 24 * 86400 - 6, 24, FALSE } },
    { { .changes = trimmed, .timecode_start = 4, .rate = { 30000, 1001 }, .drop_frame = TRUE },
      { 24 * 107892 - 6, 30, TRUE } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = mxf_builder_write ("a.mxf", &cases[i].spec);
      g_auto (Opened) file = open_whole (path);
      g_assert_cmpint (file.mxf->timecode.start, ==, cases[i].wanted.start);
      g_assert_cmpint (file.mxf->timecode.base, ==, cases[i].wanted.base);
      g_assert_cmpint (file.mxf->timecode.drop_frame, ==, cases[i].wanted.drop_frame);
    }
}

static void
test_any_byte_altered (void)
{
  for (int clip = 0; clip < 2; clip++)
    {
      const MxfSpec spec = {
        .n_frames = 4, .clip_wrapped = clip, .index = MXF_INDEX_VARIABLE, .frames_a_partition = 2
      };
      g_autofree char *path = mxf_builder_write ("a.mxf", &spec);
      g_autoptr (GBytes) bytes = support_read (path);
      const uint8_t *data = g_bytes_get_data (bytes, NULL);

      for (size_t at = 0; at < g_bytes_get_size (bytes); at++)
        {
          overwrite (path, at, &(uint8_t){ (uint8_t) ~data[at] }, 1);

          g_auto (Opened) file = open_as (path, HS_MXF_USE_INDEX);
          HsExtent image;
          g_assert_cmpint (file.mxf == NULL, ==, file.error != NULL);
          for (uint32_t frame = 0; file.mxf != NULL && frame < file.mxf->n_frames; frame++)
            if (hs_mxf_locate (file.mxf, file.source, frame, &image, NULL))
              g_assert_cmpuint (hs_extent_end (image), <=, g_bytes_get_size (bytes));
          if (file.mxf != NULL && file.mxf->n_frames != 4)
            g_assert_nonnull (file.mxf->damage);
          overwrite (path, at, data + at, 1);
        }
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/mxf/read/every-layout", test_every_layout);
  g_test_add_func ("/mxf/read/builder-suits-ffprobe", test_builder_suits_ffprobe);
  g_test_add_data_func ("/mxf/read/samples/rgb24", "rgb24", test_sample);
  g_test_add_data_func ("/mxf/read/samples/rgba2398", "rgba2398", test_sample);
  g_test_add_data_func ("/mxf/read/samples/parts2398", "parts2398", test_sample);
  g_test_add_func ("/mxf/read/cut-anywhere-gives-whole-frames", test_cut_anywhere);
  g_test_add_func ("/mxf/read/past-4-gib", test_past_4_gib);
  g_test_add_func ("/mxf/read/wrong-indexes-are-not-followed", test_wrong_indexes);
  g_test_add_func ("/mxf/read/one-wrong-entry", test_one_wrong_entry);
  g_test_add_func ("/mxf/read/garbled-frame-keeps-numbers", test_garbled_frame_keeps_numbers);
  g_test_add_func ("/mxf/read/garbled-key", test_garbled_key);
  g_test_add_func ("/mxf/read/garbled-key-costs-one-frame", test_any_garbled_key);
  g_test_add_func ("/mxf/read/garbled-pack", test_garbled_pack);
  g_test_add_func ("/mxf/read/overstated-length", test_overstated_length);
  g_test_add_func ("/mxf/read/unwritten-room-holds-no-frames", test_unwritten_room);
  g_test_add_func ("/mxf/read/wrong-rip", test_wrong_rip);
  g_test_add_func ("/mxf/read/wrong-keys-and-labels-open", test_wrong_keys_and_labels_open);
  g_test_add_func ("/mxf/read/timecode", test_timecode);
  g_test_add_func ("/mxf/read/any-byte-altered", test_any_byte_altered);
  return g_test_run ();
}
