#include "jobs/check.h"
#include "clip/paths.h"
#include "clip/reel.h"
#include "mxf/mxf-sets.h"
#include "mxf/rule-table.h"
#include "support/support.h"

#define STRIDE (g_test_thorough () ? 1 : 41)
#define CHANGES(...)                                                                               \
  .changes = (const MxfChange[])                                                                   \
  {                                                                                                \
    __VA_ARGS__, { 0 }                                                                             \
  }
#define ITEM(tag, hex)                                                                             \
  {                                                                                                \
    CHANGES ({ 0x29, tag, hex })                                                                   \
  }
#define FRAME_KEY "060e2b34010201010d01030115011201"
#define CLIP_KEY "060e2b34010201010d01030115011301"
#define FRAME_LABEL "060e2b340401010d0d01030102190100"
#define CLIP_LABEL "060e2b340401010d0d01030102190200"
#define OTHER_LABEL "060e2b34040101070d010301020c0100"
#define RIP_KEY "060e2b34020501010d01020101110100"
#define PACK_KEY "060e2b34020501010d01020101"

/* Overwrites bytes of the built file, @skip past the start of a pattern's @nth occurrence. */
typedef struct
{
  const char *pattern;
  uint32_t nth;
  size_t skip;
  const char *bytes;
} Patch;

typedef struct
{
  const char *expected; /* "rule clause attribute @frames" for each finding */
  MxfSpec spec;
  Patch patch;
  size_t cut; /* from the end */
} Case;

static const BuilderSpec small = { .data_window = { 0, 0, 7, 3 } };
static const BuilderSpec with_alpha = { .data_window = { 0, 0, 7, 3 }, .channels = "A B G R" };
static const BuilderSpec offset_windows = { .data_window = { 5, 7, 12, 10 },
                                            .display_window = &(const HsBox){ -2, 1, 2, 4 },
                                            .pixel_aspect = 1.5f };

/* Frame 1 is of the spec in `data`, and all are filled up to one size. */
static GByteArray *
odd_frame (uint32_t number, const MxfSpec *spec)
{
  GByteArray *frame =
      mxf_builder_frame (number, number == 1 ? &(MxfSpec){ .picture = spec->data } : spec);

  while (frame->len < 2000)
    mxf_put (frame, 0, 1);
  return frame;
}

static GByteArray *
uneven_frame (uint32_t number, const MxfSpec *spec)
{
  GByteArray *frame = mxf_builder_frame (number, spec);

  mxf_put (frame, 0, number == 1 ? 1 : 0);
  return frame;
}

static GByteArray *
stereo_frame (uint32_t number, const MxfSpec *spec)
{
  static const char views[] = "\5\0\0\0right\4\0\0\0left";
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "multiView", "stringVector", views, sizeof views - 1);
  return builder_build (&(BuilderSpec){ small.data_window, .channels = "B G R left.B left.G left.R",
                                        .attributes = attributes });
}

static GByteArray *
doubled_frame (uint32_t number, const MxfSpec *spec)
{
  GByteArray *frame = mxf_builder_frame (number, spec);
  g_autoptr (GByteArray) second = mxf_builder_frame (number, spec);

  mxf_put (frame, 0, 5);
  return g_byte_array_append (frame, second->data, second->len);
}

static GByteArray *
short_frame (uint32_t number, const MxfSpec *spec)
{
  GByteArray *frame = mxf_builder_frame (number, spec);
  return g_byte_array_set_size (frame, frame->len - 10);
}

/* Moves the last ten bytes of frame 0 to the start of frame 1. */
static GByteArray *
straddling_frame (uint32_t number, const MxfSpec *spec)
{
  GByteArray *frame = number == 0 ? short_frame (0, spec) : mxf_builder_frame (number, spec);
  g_autoptr (GByteArray) first = mxf_builder_frame (0, spec);

  return number == 1 ? g_byte_array_prepend (frame, first->data + first->len - 10, 10) : frame;
}

#define ODD(...)                                                                                   \
  .frame = odd_frame, .data = &(const BuilderSpec) { __VA_ARGS__ }

static const Case sound[] = {
  { "" },
  { "", { .clip_wrapped = TRUE } },
  { "", { .n_frames = 1 } },
  { "", { .n_frames = 1, .clip_wrapped = TRUE } },
  { "", { .picture = &with_alpha, .rate = { 24000, 1001 } } },
  { "", { .picture = &offset_windows } },
  { "", { .picture = &offset_windows, CHANGES ({ 0x29, 0x320e, "0000000200000001" }) } },
  { "", { .n_frames = 7, .frames_a_partition = 2, .index = MXF_INDEX_VARIABLE, .kag = 512 } },
  { "", { .n_frames = 7, .frames_a_partition = 2, .clip_wrapped = TRUE } },
  { "", { .other_tracks = TRUE } },
  { "", { .other_tracks = TRUE, .clip_wrapped = TRUE } },
  { "", { .footer_metadata = TRUE, .index_in_footer = TRUE, .essence_in_header = TRUE } },
  { "", { .hole = 100, .clip_wrapped = TRUE, .timecode_start = -1 } },
  { "",
    { CHANGES ({ 0x29, 0x3205, "00000008" }, { 0x29, 0x3204, "00000004" },
               { 0x29, 0x3206, "00000000" }, { 0x29, 0x3207, "00000000" }) } },
  /* Table 10 says to ignore these. */
  { "",
    { CHANGES ({ 0x29, 0x3215, "09" }, { 0x29, 0x3218, "ff" }, { 0x29, 0x320d, NULL },
               { 0x29, 0x321a, OTHER_LABEL }) } },
  { "", ITEM (0x3001, "0000003000000002") },
  { "", ITEM (0x3210, "060e2b340401010e0401010101060000") },
};

static const Case faulty[] = {
  { "monoscopic 4.1 channels @0-2; type-spelling 7.15 multiView @0-2", { .frame = stereo_frame } },
  { "container-constraints 4.1 SubDescriptors", { .no_constraints_set = TRUE } },
  { "byte-count 4.2 @1-1", { .frame = uneven_frame, .index = MXF_INDEX_VARIABLE } },
  { "byte-count 4.2 @1-1",
    { .frame = uneven_frame, .index = MXF_INDEX_VARIABLE, .clip_wrapped = TRUE } },
  { "homogeneous 4.2 channels @1-1", { ODD ({ 0, 0, 7, 3 }, .channels = "A B G R") } },
  { "homogeneous 4.2 dataWindow @1-1", { ODD ({ 1, 0, 8, 3 }, &small.data_window) } },
  { "homogeneous 4.2 displayWindow @1-1", { ODD ({ 0, 0, 7, 3 }, &offset_windows.data_window) } },
  { "homogeneous 4.2 pixelAspectRatio @1-1", { ODD ({ 0, 0, 7, 3 }, .pixel_aspect = 2) } },
  { "element-key 5.1", .patch = { FRAME_KEY, 1, 0, CLIP_KEY } },
  { "element-key 5.1", .patch = { FRAME_KEY, 2, 14, "08" } },
  { "element-key 5.1",
    { .element_key = "060e2b34010201010d01030115010801", CHANGES ({ 0x3b, 0x4804, "15010801" }) } },
  { "cut-short 6.7.1 @0-2; whole-image 5.2.1 @0-2", { .frame = short_frame } },
  { "whole-image 5.2.1 @1-1; magic 6.3 @1-1", .patch = { "762f3101", 1, 0, "00" } },
  { "single-image 5.2.1 @0-2; filler-zero 6.8 @0-2", { .frame = doubled_frame } },
  { "pack-label 6.1 EssenceContainers", .patch = { PACK_KEY "04", 0, 20 + 88, OTHER_LABEL } },
  { "preface-label 6.1 EssenceContainers", { CHANGES ({ 0x2f, 0x3b0a, "0000000000000010" }) } },
  { "descriptor-label 6.1 EssenceContainer", ITEM (0x3004, OTHER_LABEL) },
  { "descriptor-label 6.1 EssenceContainer", ITEM (0x3004, NULL) },
  { "wrapping 6.1 EssenceContainers", { .container_label = CLIP_LABEL } },
  { "wrapping 6.1 EssenceContainer",
    { .clip_wrapped = TRUE, CHANGES ({ 0x29, 0x3004, FRAME_LABEL }) } },
  { "coding-label 6.2 PictureEssenceCoding", ITEM (0x3201, NULL) },
  { "coding-label 6.2 PictureEssenceCoding", ITEM (0x3201, "060e2b340401010d0401020203040000") },
  { "coding-alpha 6.2 PictureEssenceCoding", ITEM (0x3201, "060e2b340401010d0401020203040200") },
  { "coding-alpha 6.2 PictureEssenceCoding",
    { .picture = &with_alpha, CHANGES ({ 0x29, 0x3201, "060e2b340401010d0401020203040100" }) } },
  { "split-image 7.2; no-index; cut-short 6.7.1 @0-0; whole-image 5.2.2 @0-0; byte-count 4.2 @1-2",
    { .frame = straddling_frame,
      .clip_wrapped = TRUE,
      .frames_a_partition = 1,
      .index = MXF_INDEX_NONE } },
  { "descriptor 8.1 Descriptor", .patch = { "060e2b34025301010d01010101012900", 0, 14, "28" } },
  { "forbidden-item 8.2.1 StoredF2Offset", ITEM (0x3216, "00000000") },
  { "forbidden-item 8.2.1 DisplayF2Offset", ITEM (0x3217, "00000000") },
  { "forbidden-item 8.2.1 AlphaTransparency", ITEM (0x320f, "00") },
  { "forbidden-item 8.2.1 ImageAlignmentOffset", ITEM (0x3211, "00000000") },
  { "forbidden-item 8.2.1 ImageStartOffset", ITEM (0x3213, "00000000") },
  { "forbidden-item 8.2.1 ImageEndOffset", ITEM (0x3214, "00000000") },
  { "forbidden-item 8.2.1 FieldDominance", ITEM (0x3212, "01") },
  { "forbidden-item 8.3.1 ComponentMaxRef", ITEM (0x3406, "000003ff") },
  { "forbidden-item 8.3.1 ComponentMinRef", ITEM (0x3407, "00000000") },
  { "forbidden-item 8.3.1 AlphaMaxRef", ITEM (0x3408, "000003ff") },
  { "forbidden-item 8.3.1 AlphaMinRef", ITEM (0x3409, "00000000") },
  { "forbidden-item 8.3.1 Palette", ITEM (0x3403, "") },
  { "forbidden-item 8.3.1 PaletteLayout", ITEM (0x3404, "52084708420800000000000000000000") },
  { "frame-layout 8.2.1 FrameLayout", ITEM (0x320c, "01") },
  { "sampled-area 8.2.1 SampledWidth", ITEM (0x3205, "00000004") },
  { "sampled-area 8.2.1 SampledHeight", ITEM (0x3204, "00000008") },
  { "sampled-area 8.2.1 SampledXOffset", ITEM (0x3206, "ffffffff") },
  { "sampled-area 8.2.1 SampledYOffset", ITEM (0x3207, "00000001") },
  { "sample-rate 8.2.2 SampleRate", ITEM (0x3001, "00005dc0000003e9") },
  { "sample-rate 8.2.2 SampleRate", ITEM (0x3001, "0000000000000000") },
  { "stored-size 8.2.3 StoredWidth", ITEM (0x3203, "00000009") },
  { "stored-size 8.2.3 StoredHeight", ITEM (0x3202, "0004") },
  { "display-area 8.2.4 DisplayWidth", ITEM (0x3209, "00000007") },
  { "display-area 8.2.4 DisplayHeight", ITEM (0x3208, NULL) },
  { "display-area 8.2.4 DisplayXOffset",
    { .picture = &offset_windows, CHANGES ({ 0x29, 0x320a, "00000007" }) } },
  { "display-area 8.2.4 DisplayYOffset", ITEM (0x320b, NULL) },
  /* 5 × 1.5 is a tie, which goes to 8. */
  { "aspect-ratio 8.2.5 AspectRatio",
    { .picture = &offset_windows, CHANGES ({ 0x29, 0x320e, "0000000700000004" }) } },
  { "aspect-ratio 8.2.5 AspectRatio", ITEM (0x320e, "0000000000000000") },
  { "transfer 8.2.6 TransferCharacteristic", ITEM (0x3210, "060e2b34040101010401010101020000") },
  { "transfer 8.2.6 TransferCharacteristic", ITEM (0x3210, NULL) },
  { "primaries 8.2.7 ColorPrimaries", ITEM (0x3219, "060e2b34040101060401010103030000") },
  { "primaries 8.2.7 ColorPrimaries", ITEM (0x3219, NULL) },
  { "scanning-direction 8.3.1 ScanningDirection", ITEM (0x3405, "02") },
  { "scanning-direction 8.3.1 ScanningDirection", ITEM (0x3405, NULL) },
  { "pixel-layout 8.3.2 PixelLayout", ITEM (0x3401, "52fd47fd42fd00000000000000000000") },
  { "pixel-layout 8.3.2 PixelLayout", ITEM (0x3401, "41fd42fd47fd52fd0000000000000000") },
  { "pixel-layout 8.3.2 PixelLayout", ITEM (0x3401, NULL) },
  { "file-damaged", { .unfinished = TRUE } },
  { "file-damaged", { .unfinished = TRUE, .clip_wrapped = TRUE } },
  { "file-damaged", .cut = 600 },
  { "file-damaged", { .clip_wrapped = TRUE }, .cut = 600 },
  { "index", { CHANGES ({ 0x10, 0x3f05, "00000200" }) } },
  { "index", { .clip_wrapped = TRUE, CHANGES ({ 0x10, 0x3f05, "00000200" }) } },
  { "index", { CHANGES ({ 0x10, 0x3f0d, "0000000000000004" }) } },
  /* One entry in the middle, which the reader finds its way around. */
  { "index", { .n_frames = 9, .index = MXF_INDEX_VARIABLE }, { "0000800000000000", 3, 10, "77" } },
  { "index",
    { .n_frames = 9, .index = MXF_INDEX_VARIABLE, .clip_wrapped = TRUE },
    { "0000800000000000", 3, 10, "77" } },
  { "index-short", { CHANGES ({ 0x10, 0x3f0d, "0000000000000002" }) } },
  { "index-start",
    { .clip_wrapped = TRUE, .index = MXF_INDEX_VARIABLE, .index_counts_key = TRUE } },
  { "index-rate IndexEditRate", { CHANGES ({ 0x10, 0x3f0b, "0000000000000000" }) } },
  { "duration ContainerDuration", ITEM (0x3002, "0000000000000002") },
  { "duration Duration", { CHANGES ({ 0x0f, 0x0202, "0000000000000002" }) } },
  { "track-number TrackNumber", { CHANGES ({ 0x3b, 0x4804, "15011202" }) } },
  { "extra-label EssenceContainers",
    { CHANGES (
        { 0x2f, 0x3b0a, "0000000200000010" FRAME_LABEL "060e2b34040101030d010301027f0100" }) } },
  { "open-metadata", .patch = { PACK_KEY "02", 0, 14, "03" } },
  { "pack-offset PreviousPartition", .patch = { PACK_KEY "04", 0, 20 + 16 + 4, "01" } },
  { "pack-offset FooterPartition", .patch = { PACK_KEY "02", 0, 20 + 24 + 4, "01" } },
  { "rip", .patch = { RIP_KEY, 0, 20 + 12 + 8, "01" } },
  { "no-rip", { .no_rip = TRUE } },
  { "no-index", { .index = MXF_INDEX_NONE } },
  { "no-index", { .index = MXF_INDEX_NONE, .clip_wrapped = TRUE } },
  { "run-in", { .run_in = 1000 } },
};

static void
apply (GByteArray *file, const Patch *patch)
{
  g_autoptr (GByteArray) pattern = g_byte_array_new ();
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  size_t next = 0;

  mxf_put_hex (pattern, patch->pattern);
  mxf_put_hex (bytes, patch->bytes);
  for (uint32_t i = 0; i <= patch->nth; i++)
    {
      const uint8_t *found =
          memmem (file->data + next, file->len - next, pattern->data, pattern->len);

      g_assert_nonnull (found);
      next = (size_t) (found - file->data) + 1;
    }
  memcpy (file->data + next - 1 + patch->skip, bytes->data, bytes->len);
}

static char *
write_case (const Case *self, size_t number)
{
  g_autofree char *name = g_strdup_printf ("%zu.mxf", number);
  g_autofree char *path = mxf_builder_write (name, &self->spec);
  g_autoptr (GByteArray) file = g_bytes_unref_to_array (support_read (path));

  if (self->patch.pattern != NULL)
    apply (file, &self->patch);
  return support_write (name, file->data, file->len - self->cut);
}

static HsClipCheck *
check (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsClip) clip = hs_reel_clip (path, &error);

  g_assert_no_error (error);

  HsClipCheck *result =
      hs_check_reel (&(HsReelRun){ clip, INT64_MIN, INT64_MAX, &(HsProgress){ NULL } }, &error);
  g_assert_no_error (error);
  g_assert_true (hs_clip_check_covers (result, clip));
  return result;
}

static void
describe_finding (GString *text, const HsFinding *finding)
{
  g_string_append_printf (text, "%s%s", text->len > 0 ? "; " : "", finding->rule->id);
  if (finding->clause != NULL)
    g_string_append_printf (text, " %s", finding->clause);
  if (finding->attribute != NULL)
    g_string_append_printf (text, " %s", finding->attribute);
  g_assert_cmpstr (finding->found, !=, "");
  g_assert_cmpstr (finding->wanted, !=, "");
  g_assert_cmpstr (finding->found, !=, finding->wanted);
  g_assert_false (finding->fixable);
}

static char *
describe (const HsClipCheck *result)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < result->file_findings->len; i++)
    describe_finding (text, result->file_findings->pdata[i]);
  for (guint i = 0; i < result->faults->len; i++)
    {
      const HsFolded *folded = result->faults->pdata[i];

      describe_finding (text, folded->finding);
      for (guint j = 0; j < folded->ranges->len; j++)
        {
          const HsFrameRange range = g_array_index (folded->ranges, HsFrameRange, j);
          g_string_append_printf (text, " @%jd-%jd", (intmax_t) range.first, (intmax_t) range.last);
        }
    }
  return g_string_free (text, FALSE);
}

static void
run_cases (const Case *cases, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      g_autofree char *path = write_case (&cases[i], i);
      g_autoptr (HsClipCheck) result = check (path);
      g_autofree char *found = describe (result);

      g_assert_cmpint (hs_clip_check_is_damaged (result), ==,
                       strstr (found, "whole-image") != NULL || strstr (found, "damaged") != NULL);
      if (strcmp (found, cases[i].expected) != 0)
        {
          g_test_message ("case %zu gives “%s”, not “%s”", i, found, cases[i].expected);
          g_test_fail ();
        }
    }
}

static void
test_sound (void)
{
  run_cases (sound, G_N_ELEMENTS (sound));
}

static void
test_faulty (void)
{
  run_cases (faulty, G_N_ELEMENTS (faulty));
}

static void
test_every_rule_has_a_case (void)
{
  g_autoptr (GString) all = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (faulty); i++)
    g_string_append_printf (all, " %s ", faulty[i].expected);
  for (HsMxfRule rule = 0; rule < HS_N_MXF_RULES; rule++)
    {
      g_autofree char *word = g_strdup_printf (" %s ", hs_mxf_rule (rule)->id);
      assert_contains (all->str, word);
    }
}

#define OF_ASDCPLIB(more)                                                                          \
  "forbidden-item 8.2.1 AlphaTransparency; " more                                                  \
  "scanning-direction 8.3.1 ScanningDirection; extra-label EssenceContainers; index-rate "         \
  "IndexEditRate"

/* As their bytes show. The pixels of Photon's file are not square. */
static void
test_samples (void)
{
  static const char *const samples[][2] = {
    { "mxf/rgb24.mxf", OF_ASDCPLIB ("") },
    { "mxf/rgba2398.mxf", OF_ASDCPLIB ("") },
    { "mxf/parts2398.mxf", OF_ASDCPLIB ("") },
    { "mxf/photon-reel1.mxf", OF_ASDCPLIB ("aspect-ratio 8.2.5 AspectRatio; ") },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (samples); i++)
    {
      g_autofree char *path = support_sample (samples[i][0]);
      if (path == NULL)
        return;

      g_autoptr (HsClipCheck) result = check (path);
      const HsFinding *aspect =
          hs_findings_find (result->file_findings, hs_mxf_rule (HS_MXF_RULE_ASPECT));
      g_autofree char *found = describe (result);

      g_assert_cmpstr (found, ==, samples[i][1]);
      g_assert_true (aspect == NULL || strcmp (aspect->wanted, "5076/2160") == 0);
      g_assert_false (hs_clip_check_is_damaged (result));
    }
}

static void
test_one_frame (void)
{
  g_autofree char *file =
      mxf_builder_write ("a.mxf", &(MxfSpec){ ODD ({ 0, 0, 7, 3 }, .pixel_aspect = 2),
                                              CHANGES ({ 0x29, 0x3405, NULL }) });

  for (uint32_t frame = 0; frame < 3; frame++)
    {
      g_autofree char *path = hs_reel_frame_path (file, frame);
      g_autoptr (HsVerdict) verdict =
          hs_verdict_new (frame == 0 ? file : path, HS_CHECK_HEADER, NULL, NULL);

      g_assert_cmpuint (verdict->findings->len, ==, frame == 1 ? 1 : 0);
      g_assert_cmpuint (verdict->file_findings->len, ==, 1);
      g_assert_false (hs_file_conforms (verdict->file_findings));
    }
}

/* Whatever byte is wrong, the file is refused or checked; and no cut goes unseen. */
static void
test_garbled (void)
{
  for (int clip_wrapped = 0; clip_wrapped < 2; clip_wrapped++)
    {
      g_autofree char *model = mxf_builder_write (
          "a.mxf",
          &(MxfSpec){ .clip_wrapped = clip_wrapped, .index = MXF_INDEX_VARIABLE, .no_rip = TRUE });
      g_autoptr (GByteArray) file = g_bytes_unref_to_array (support_read (model));

      for (guint i = 0; i < 2 * file->len; i += STRIDE)
        {
          const gboolean cut = i >= file->len;
          const guint at = cut ? i - file->len : i;
          g_autofree char *name = g_strdup_printf ("%d-%u.mxf", clip_wrapped, i);

          file->data[at] ^= cut ? 0 : 0xff;

          g_autofree char *path = support_write (name, file->data, cut ? at : file->len);
          g_autoptr (HsClip) clip = hs_reel_clip (path, NULL);
          g_autoptr (HsClipCheck) result =
              clip != NULL
                  ? hs_check_reel (&(HsReelRun){ clip, 0, INT64_MAX, &(HsProgress){ NULL } }, NULL)
                  : NULL;

          file->data[at] ^= cut ? 0 : 0xff;
          g_assert_true (!cut || result == NULL || hs_file_is_damaged (result->file_findings));
        }
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/mxf/check/finds-nothing-in-sound-files", test_sound);
  g_test_add_func ("/mxf/check/finds-each-fault-and-no-other", test_faulty);
  g_test_add_func ("/mxf/check/every-rule-has-a-case", test_every_rule_has_a_case);
  g_test_add_func ("/mxf/check/finds-the-known-faults-of-real-files", test_samples);
  g_test_add_func ("/mxf/check/a-frame-comes-with-its-file", test_one_frame);
  g_test_add_func ("/mxf/check/copes-with-any-garbled-byte-and-sees-any-cut", test_garbled);
  return g_test_run ();
}
