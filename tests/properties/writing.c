#include "aces/writer.h"
#include "clip/document.h"
#include "exr/reference.h"
#include "properties/random.h"

static HsFrame *
random_frame (void)
{
  static const char *const channel_sets[] = { "B G R", "A B G R", "B G R left.B left.G left.R",
                                              "A B G R left.A left.B left.G left.R" };
  g_auto (GStrv) names =
      g_strsplit (channel_sets[random_below (G_N_ELEMENTS (channel_sets))], " ", -1);
  HsFrame *frame = hs_frame_new (random_container ().data_window);

  for (GStrv name = names; *name != NULL; name++)
    hs_frame_add_plane (frame, &(HsChannel){ *name, HS_SAMPLE_HALF, 1, 1 });
  frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, NULL);
  for (const HsPlane *plane = frame->planes; plane < frame->planes + frame->n_planes; plane++)
    for (int32_t y = 0; y < plane->height; y++)
      for (int32_t x = 0; x < plane->width; x++)
        ((uint16_t *) hs_plane_row (plane, y))[x] = (uint16_t) g_test_rand_int ();
  return frame;
}

static HsAttributes *
random_header (void)
{
  HsAttributes *header = hs_attributes_new ();

  for (uint32_t left = random_below (12); left > 0; left--)
    {
      g_autofree char *tail = g_strnfill (g_test_rand_bit () ? 0 : random_below (240), 'n');
      g_autofree char *name = g_strdup_printf ("acme.%u%s", left, tail);

      hs_attributes_append (header, random_attribute (name, random_type ()));
    }
  return header;
}

/* By our reader, and by the OpenEXR library. */
static void
assert_same_pixels (const HsFrame *written, const HsDocument *document)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsFrame) read = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, &error);

  g_assert_no_error (error);
  g_assert_null (read->damage);
  g_assert_cmpuint (read->n_planes, ==, written->n_planes);
  g_assert_cmpmem (&read->data_window, sizeof (HsBox), &written->data_window, sizeof (HsBox));
  for (uint32_t i = 0; i < written->n_planes; i++)
    {
      const char *name = written->channels[i].name;
      const HsPlane *plane = &written->planes[i];
      const size_t size = (size_t) plane->width * sizeof (uint16_t);
      g_autoptr (GBytes) theirs = reference_read (hs_document_path (document), 0, 0, name);
      const uint8_t *their_rows = g_bytes_get_data (theirs, NULL);

      g_assert_cmpuint (g_bytes_get_size (theirs), ==, size * (size_t) plane->height);
      for (int32_t y = 0; y < plane->height; y++)
        {
          g_assert_cmpmem (hs_plane_row (&read->planes[hs_frame_find (read, name)], y), size,
                           hs_plane_row (plane, y), size);
          g_assert_cmpmem (their_rows + size * (size_t) y, size, hs_plane_row (plane, y), size);
        }
    }
}

static void
test_write (void)
{
  g_autofree char *path = support_path ("frame.exr");

  for (uint32_t left = random_rounds (60); left > 0; left--)
    {
      g_autoptr (HsFrame) frame = random_frame ();
      g_autoptr (HsAttributes) header = random_header ();
      const HsAcesWriting how = { .room = g_test_rand_bit () ? random_below (5000) : 0 };
      g_autoptr (GError) error = NULL;

      hs_aces_write_with (path, HS_REPLACE_ANY_FILE, frame, header, &how, &error);
      g_assert_no_error (error);

      g_autoptr (HsDocument) document = hs_document_open (path, &error);
      g_assert_no_error (error);
      g_assert_cmpint (hs_document_format (document), ==, HS_FORMAT_ACES);
      assert_same_pixels (frame, document);
      for (size_t i = 0; i < hs_attributes_length (header); i++)
        {
          const HsAttribute *given = hs_attributes_at (header, i);
          g_assert_true (hs_attribute_same_value (
              given, hs_attributes_find (hs_document_part (document, 0)->attributes, given->name)));
        }
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/properties/write-then-read/keeps-every-bit", test_write);
  return g_test_run ();
}
