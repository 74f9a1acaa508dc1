#include "limits/oversize.h"

#include "arriraw/ari-builder.h"
#include "mxf/mxf-builder.h"

#include <glib/gstdio.h>
#include <unistd.h>

enum
{
  MILLION = 1000000,
  LINKS_A_FILE = 50000, /* ext4 allows 65,000 */
  PREAMBLE = 8,         /* the magic number and the version field */
  REQUIRED_ATTRIBUTES = 9,
};

/* AddressSanitizer reserves terabytes of addresses, so it keeps the cap itself. */
#ifdef __SANITIZE_ADDRESS__
#define CAP "export ASAN_OPTIONS=hard_rss_limit_mb=2048:max_allocation_size_mb=2048"
#else
#define CAP "ulimit -v 2097152"
#endif

static char *
write_exr (const Limit *self, uint32_t excess)
{
  LargeSpec spec = self->most;

  if (excess > 0)
    {
      spec.width += self->step.width;
      spec.height += self->step.height;
      spec.more_channels += self->step.more_channels;
      spec.more_attributes += self->step.more_attributes;
      spec.more_parts += self->step.more_parts;
      spec.header_size += self->step.header_size;
    }
  return large_write ("frame.exr", spec);
}

/* Photosites are packed eight at a time. */
static char *
write_arriraw (const Limit *self, uint32_t excess)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16384 + 8 * (int32_t) excess, 8 });
  return support_write ("frame.ari", file->data, file->len);
}

static GByteArray *
repeat_frame (uint32_t number, const MxfSpec *spec)
{
  return g_byte_array_ref ((GByteArray *) spec->data);
}

static char *
write_reel (MxfSpec spec, uint32_t excess)
{
  const BuilderSpec picture = { { 0, 0, 0, 0 } };
  g_autoptr (GByteArray) frame = builder_build (&picture);

  spec.n_frames = MILLION + excess;
  spec.picture = &picture;
  spec.frame = repeat_frame;
  spec.data = frame;
  return mxf_builder_write ("reel.mxf", &spec);
}

static char *
write_frame_wrapped (const Limit *self, uint32_t excess)
{
  return write_reel ((MxfSpec){ 0 }, excess);
}

static char *
write_clip_wrapped (const Limit *self, uint32_t excess)
{
  return write_reel ((MxfSpec){ .clip_wrapped = TRUE }, excess);
}

static char *
write_unindexed (const Limit *self, uint32_t excess)
{
  return write_reel ((MxfSpec){ .clip_wrapped = TRUE, .index = MXF_INDEX_NONE }, excess);
}

static char *
write_folder (const Limit *self, uint32_t excess)
{
  char *folder = support_path ("card");
  g_autofree char *original = NULL;

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  for (uint32_t i = 0; i < MILLION + excess; i++)
    {
      g_autofree char *name = g_strdup_printf ("card/a.%07u.exr", i);
      g_autofree char *path = support_path (name);

      if (i % LINKS_A_FILE == 0)
        {
          g_free (original);
          original = large_write (name, (LargeSpec){ 1, 1 });
        }
      else
        g_assert_true (link (original, path) == 0 || errno == EEXIST);
    }
  return folder;
}

const Limit limits[] = {
  { "width", "limit of 16384 × 16384", write_exr, { 16384, 1 }, { .width = 1 } },
  { "height", "limit of 16384 × 16384", write_exr, { 1, 16384 }, { .height = 1 } },
  { "photosites", "limit is 16384 × 16384", write_arriraw, .only_pixels = TRUE },
  { "channels",
    "more channels than the limit of 1024",
    write_exr,
    { .more_channels = 1021 },
    { .more_channels = 1 } },
  { "parts",
    "more parts than the limit of 1024",
    write_exr,
    { 1, 1, .more_parts = 1023 },
    { .more_parts = 1 } },
  { "attributes",
    "more attributes than the limit of 262144",
    write_exr,
    { .more_attributes = 262144 - REQUIRED_ATTRIBUTES },
    { .more_attributes = 1 } },
  { "aces-header",
    "header is larger than the 1048576 bytes",
    write_exr,
    { .header_size = 1 << 20, .aces = TRUE },
    { .header_size = 1 } },
  { "openexr-header",
    "header is larger than the limit of 64 MiB",
    write_exr,
    { .header_size = (64 << 20) - PREAMBLE },
    { .header_size = 1 } },
  { "frames-in-mxf", "more frames than the limit of 1000000", write_frame_wrapped },
  { "frames-in-clip-wrapped-mxf", "more frames than the limit of 1000000", write_clip_wrapped,
    .slow = TRUE },
  { "frames-in-unindexed-mxf", "more frames than the limit of 1000000", write_unindexed,
    .slow = TRUE },
  { "frames-in-folder", "more frames than the limit of 1000000", write_folder, .slow = TRUE },
  { NULL },
};

SupportRun *
run_capped (const char *arguments, const char *path)
{
  g_autofree char *folder = support_path (".");
  g_autofree char *script =
      g_strconcat (CAP " && export XDG_STATE_HOME=\"$3\" && cd \"$2\" && \"$0\" ", arguments, NULL);

  return support_run ("sh", "-c", script, CLI, path, folder, g_get_user_state_dir (), NULL);
}

void
assert_refused (const Limit *limit, const char *arguments, const char *path)
{
  g_autoptr (SupportRun) run = run_capped (arguments, path);
  g_autofree char *name = g_path_get_basename (path);

  if (run->status != 2)
    g_error ("“%s” gave %d, not 2: %s%s", arguments, run->status, run->out, run->err);
  assert_contains (run->err, limit->refusal);
  assert_contains (run->err, name);
}
