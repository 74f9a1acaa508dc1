#include "cli/run.h"

static GBytes *
contents (const char *name)
{
  g_autofree char *path = support_path (name);
  return support_read (path);
}

static void
assert_unchanged (const char *name, GBytes *before)
{
  g_autoptr (GBytes) now = contents (name);
  g_assert_true (g_bytes_equal (now, before));
}

/* What exrheader prints, less the zero bytes of binary strings. */
static char *
header_of (const char *name)
{
  g_autofree char *path = support_path (name);
  g_autoptr (SupportRun) run =
      support_run ("sh", "-c", "exrheader \"$0\" | tr -d '\\000'", path, NULL);

  return g_steal_pointer (&run->out);
}

static void
test_in_order (void)
{
  const size_t pixels = (size_t) 3 * (8 + 4 * 3 * 2);

  cli_write_frame ("a.exr", 0);
  g_autoptr (GBytes) before = contents ("a.exr");
  g_setenv ("LC_ALL", "C", TRUE);
  cli_expect (0,
              "edit --set focus=1 --remove focus --remove owner --set 'owner=é=ü' "
              "--set=aperture=T5,6 --set framesPerSecond=23.976 a.exr",
              "");
  g_setenv ("LC_ALL", "C.UTF-8", TRUE);

  g_autofree char *header = header_of ("a.exr");
  g_autoptr (GBytes) after = contents ("a.exr");
  g_assert_null (strstr (header, "focus"));
  assert_contains (header, "owner (type string): \"é=ü\"");
  assert_contains (header, "aperture (type float): 5.6");
  assert_contains (header, "24000/1001");
  g_assert_cmpmem (
      (const char *) g_bytes_get_data (after, NULL) + g_bytes_get_size (after) - pixels, pixels,
      (const char *) g_bytes_get_data (before, NULL) + g_bytes_get_size (before) - pixels, pixels);
}

/* ST 2065-4, clause 9: until then the left eye had the right's timecode, user bits and all. */
static void
test_left_timecode (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "timeCode", "timecode",
                         (const uint32_t[]){ 0x01020304, 0xcafe1234 }, 8);
  g_free (builder_write ("s.exr", &(BuilderSpec){ { 0, 0, 3, 2 },
                                                  .channels = "B G R left.B left.G left.R",
                                                  .attributes = attributes }));
  cli_expect (0, "edit --set left.timeCode=01:02:03:05 s.exr", "");

  g_autofree char *header = header_of ("s.exr");
  g_assert_true (g_regex_match_simple (
      "\nleft.timeCode .*\n +time 01:02:03:05\n( .*\n)* +user data 0xcafe1234\n", header, 0, 0));
  g_assert_true (g_regex_match_simple (
      "\ntimeCode .*\n +time 01:02:03:04\n( .*\n)* +user data 0xcafe1234\n", header, 0, 0));
}

static void
test_colons (void)
{
  cli_write_frame ("a.exr", 0);
  cli_expect (0,
              "edit --set Exif:Make=x --set Exif:Flash:int=7 --set acme:int=new --set "
              "acme.more:acme.type=0a0b a.exr",
              "Exif:Make");
  cli_expect (2, "edit --set aperture:flaot=4 a.exr", "“flaot” is not a type");

  g_autofree char *header = header_of ("a.exr");
  assert_contains (header, "Exif:Make (type string): \"x\"");
  assert_contains (header, "Exif:Flash (type int): 7");
  assert_contains (header, "acme:int (type string): \"new\"");
  assert_contains (header, "acme.more (type acme.type)");
}

static void
test_refusals_write_nothing (void)
{
  cli_write_frame ("a.exr", 0);
  g_autoptr (GBytes) before = contents ("a.exr");

  cli_expect (2, "edit --set owner=x --set aperture=wide a.exr", "a.exr: aperture: ");
  cli_expect (2, "edit --set owner=\xff a.exr", "UTF-8");
  cli_expect (2, "edit --remove dataWindow a.exr", "dataWindow");
  cli_expect (2, "edit --set owner a.exr", "NAME=VALUE");
  cli_expect (2, "edit --part 1 --set owner=x a.exr", "no part 1");
  cli_expect (2, "edit --part x --set owner=x a.exr", "--part");
  cli_expect (2, "edit a.exr", "--set");
  assert_unchanged ("a.exr", before);
}

static void
test_dry_run (void)
{
  cli_write_frame ("a.exr", 0);
  g_autoptr (GBytes) before = contents ("a.exr");
  g_autoptr (SupportRun) run =
      cli_run (0, "edit --dry-run --set aperture=4 --remove acme:int --set imageCounter=7 a.exr");

  g_assert_cmpstr (run->out, ==,
                   "a.exr: aperture: 2.8 → 4\na.exr: acme:int: old → (absent)\na.exr: "
                   "imageCounter: (absent) → 7 (int)\n");
  assert_unchanged ("a.exr", before);
}

static void
test_output (void)
{
  cli_write_frame ("a.exr", 0);
  g_autoptr (GBytes) before = contents ("a.exr");

  cli_expect (0, "edit --set owner=first --output b.exr a.exr", "");
  g_autoptr (GBytes) first = contents ("b.exr");
  cli_expect (2, "edit --set owner=second --output b.exr a.exr", "--force");
  cli_expect (2, "edit --set owner=second --output a.exr a.exr", "--force");
  cli_expect (2, "edit --set owner=second --output b.exr --force .", "one input");
  assert_unchanged ("b.exr", first);
  cli_expect (0, "edit --set owner=second --output b.exr --force a.exr", "");
  assert_unchanged ("a.exr", before);

  g_autofree char *header = header_of ("b.exr");
  assert_contains (header, "\"second\"");
}

static void
test_sequence (void)
{
  g_free (support_write ("a.1.exr", "text", 4));
  cli_write_frame ("a.2.exr", 0);
  cli_write_frame ("a.3.exr", 0);
  g_autoptr (GBytes) before = contents ("a.3.exr");

  cli_expect (2, "edit --set owner=batch --frames 1-2 a.%d.exr", "a.1.exr");
  g_autofree char *header = header_of ("a.2.exr");
  assert_contains (header, "\"batch\"");
  assert_unchanged ("a.3.exr", before);
}

static void
test_wrong_digest (void)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, "metadataDigestMD5", "string", "0123456789abcdef", 16);
  g_free (builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 3, 3 }, .attributes = more }));
  cli_expect (0, "edit --set owner=x a.exr", "warning: a.exr: metadataDigestMD5 was already wrong");
  cli_expect (0, "edit --set owner=y a.exr", "");
}

static void
test_part (void)
{
  if (!cli_copy_sample ("openexr/Beachball/multipart.0001.exr", "a.exr"))
    return;
  cli_expect (0, "edit --part 2 --set owner=third a.exr", "");

  g_autofree char *header = header_of ("a.exr");
  const char *owner = strstr (header, "\"third\"");
  g_assert_true (owner > strstr (header, "part 2") && owner < strstr (header, "part 3"));
}

static void
test_arriraw (void)
{
  if (!cli_copy_sample ("arriraw/carrots.ari", "a.ari"))
    return;

  g_autoptr (GBytes) before = contents ("a.ari");
  cli_write_frame ("a.exr", 0);
  cli_expect (2, "edit --set owner=x a.ari", "RDD 30");
  cli_expect (2, "edit --set owner=x --force --output a.ari a.exr", "ARRIRAW");
  assert_unchanged ("a.ari", before);
}

/* ST 2065-4, 8.59 */
static void
test_shared_uuid (void)
{
  cli_write_frame ("a.1.exr", 0);
  cli_write_frame ("a.2.exr", 0);
  cli_expect (0, "edit --set uuid=0fef0886-f5f8-4b9f-8bba-7c9e6f24c954 a.1.exr", "");
  cli_expect (0, "edit --set uuid=0fef0886-f5f8-4b9f-8bba-7c9e6f24c954 a.#.exr", "share a uuid");
  cli_expect (0, "edit --set uuid=new a.#.exr", "");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/edit/applies-changes-in-order", test_in_order);
  g_test_add_func ("/cli/edit/left-timecode-keeps-the-user-bits", test_left_timecode);
  g_test_add_func ("/cli/edit/names-may-hold-colons", test_colons);
  g_test_add_func ("/cli/edit/refusals-write-nothing", test_refusals_write_nothing);
  g_test_add_func ("/cli/edit/dry-run-says-what-would-change", test_dry_run);
  g_test_add_func ("/cli/edit/output-replaces-only-with-force", test_output);
  g_test_add_func ("/cli/edit/range-of-a-sequence", test_sequence);
  g_test_add_func ("/cli/edit/warns-of-a-wrong-digest", test_wrong_digest);
  g_test_add_func ("/cli/edit/warns-of-a-shared-uuid", test_shared_uuid);
  g_test_add_func ("/cli/edit/one-part", test_part);
  g_test_add_func ("/cli/edit/never-writes-arriraw", test_arriraw);
  return g_test_run ();
}
