#include "cli/convert-aids.h"

#include <json-glib/json-glib.h>

#define SPEC ((BuilderSpec){ { 0, 0, 3, 3 } })

static void
assert_report (int status, const char *arguments, const char *expected)
{
  g_autofree char *command = g_strconcat ("report ", arguments, NULL);
  g_autoptr (SupportRun) run = cli_run (status, command);

  g_assert_cmpstr (run->out, ==, expected);
}

/* @timecode is in its stored form, which reads as the time in hex. */
static void
write_frame (const char *stem, int32_t number, int32_t rate, uint32_t timecode, GByteArray *more)
{
  g_autofree char *name = g_strdup_printf ("%s.%04d.exr", stem, number);

  more = with (more, "framesPerSecond", "rational", (int32_t[]){ rate, rate > 1000 ? 1001 : 1 }, 8);
  write_with (name, SPEC, with (more, "timeCode", "timecode", (uint32_t[]){ timecode, 0 }, 8));
}

static void
write_take (void)
{
  static const uint32_t timecodes[] = { 0x01000022, 0x01000023, 0x01000100 };
  static const float focus[] = { 3, 2.5f, 4 };

  for (int32_t i = 0; i < 3; i++)
    {
      GByteArray *more =
          with (with_text (NULL, "reelName", "A001"), "focus", "float", &focus[i], 4);
      with_text (more, "comments", i < 2 ? "wide" : "tight");
      if (i == 1)
        with (more, "isoSpeed", "float", &(float){ 800 }, 4);
      write_frame ("take", 1001 + i, 24000, timecodes[i], more);
    }
}

static void
test_frames_and_clips (void)
{
  write_take ();
  assert_report (0, "--columns clip,frame,timecode,fps,focus_m,ei .",
                 "clip,frame,timecode,fps,focus_m,ei\r\ntake,1001,01:00:00:22,23.976,3,\r\ntake,"
                 "1002,01:00:00:23,23.976,2.5,800\r\ntake,1003,01:00:01:00,23.976,4,\r\n");
  assert_report (
      0,
      "--per clip --columns frames,first_timecode,last_timecode,reel,focus_m,ei,comments,problem "
      "take.*.exr",
      "frames,first_timecode,last_timecode,reel,focus_m,ei,comments,problem\r\n3,01:00:00:22,01:00:"
      "01:00,A001,varies: 2.5 to 4,\"varies: none, then 800\",\"varies: wide, then tight\",\r\n");
  assert_report (
      0, "--per clip --format json --frames 1002-1003 --columns reel,focus_m,lens 'take.####.exr'",
      "[\n{\"path\":\"take.1002.exr\",\"reel\":\"A001\",\"focus_m\":{\"varies\":true,\"first\":2.5,"
      "\"last\":4,\"min\":2.5,\"max\":4},\"lens\":null}\n]\n");
  cli_expect (0, "report --columns default,focal_lenght .",
              "“focal_lenght” is not one of the columns");
}

/* More frames than are read at a time. */
static void
test_order (void)
{
  g_autoptr (GString) expected = g_string_new ("imageCounter\r\n");

  for (int32_t i = 0; i < 150; i++)
    {
      write_frame ("a", i, 24, 0, with (NULL, "imageCounter", "int", &(int32_t){ -i }, 4));
      g_string_append_printf (expected, "%d\r\n", -i);
    }
  assert_report (0, "--columns imageCounter .", expected->str);
  assert_report (0, "--per clip --columns imageCounter .", "imageCounter\r\nvaries: -149 to 0\r\n");
}

static void
test_cells_stay_text (void)
{
  static const char *const cases[][3] = {
    { "=1+1", "'=1+1", "'=1+1" },
    { "+A1", "'+A1", "'+A1" },
    { "@SUM(A1)", "'@SUM(A1)", "'@SUM(A1)" },
    { "-2+3", "'-2+3", "'-2+3" },
    { "-2.5", "-2.5", "-2.5" },
    { " =A1", "' =A1", "' =A1" },
    { "＝A1", "'＝A1", "'＝A1" },
    { "a;=A1", "\"a;'=A1\"", "a;'=A1" },
    { "\"=A1\"", "\"'\"\"=A1\"\"\"", "'\"=A1\"" },
    { "\"open", "\"\"\"open\"", "'\"open" },
    { "\t=a\r\nb", "\\t=a\\r\\nb", "\\t=a\\r\\nb" },
    { "Zoë, 5\xff", "\"Zoë, 5\\xff\"", "Zoë, 5\\xff" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *csv = g_strconcat ("comments\r\n", cases[i][1], "\r\n", NULL);
      g_autofree char *ale = g_strconcat ("\t24\t", cases[i][2], "\r\n", NULL);

      write_frame ("a", 1, 24, 0, with_text (NULL, "comments", cases[i][0]));
      assert_report (0, "--columns comments .", csv);
      g_autoptr (SupportRun) run = cli_run (0, "report --format ale --columns comments .");
      g_assert_true (g_str_has_suffix (run->out, ale));

      g_autoptr (SupportRun) json = cli_run (0, "report --format json --columns comments .");
      g_autoptr (JsonNode) root = json_from_string (json->out, NULL);
      const char *value = json_object_get_string_member (
          json_array_get_object_element (json_node_get_array (root), 0), "comments");
      g_assert_cmpstr (value, ==,
                       g_utf8_validate (cases[i][0], -1, NULL) ? cases[i][0] : cases[i][2]);
    }
  write_frame ("=name", 1, 24, 0, NULL);
  assert_report (0, "--bom --columns clip,=title =name.0001.exr",
                 "\xef\xbb\xbf"
                 "clip,'=title\r\n'=name,\r\n");
}

static void
test_ale (void)
{
  write_take ();
  assert_report (
      0, "--format ale --columns clip,take,frames,name .",
      "Heading\r\nFIELD_DELIM\tTABS\r\nVIDEO_FORMAT\tCUSTOM\r\nFPS\t23.976\r\n\r\n"
      "Column\r\nName\tTracks\tStart\tEnd\tTape\tFPS\tTake\tframes\tattribute_name\r\n\r\n"
      "Data\r\ntake\tV\t01:00:00:22\t01:00:01:01\tA001\t23.976\t\t3\t\r\n");

  write_frame ("drop", 1, 30000, 0x00005929 | 0x40, NULL);
  write_frame ("midnight", 1, 25, 0x23595924, NULL);
  write_frame ("fast", 1, 50, 0x01000024, NULL);
  write_frame ("fast", 2, 50, 0x81000024, NULL);
  write_with ("none.0048.exr", SPEC, NULL);

  g_autoptr (SupportRun) run = cli_run (0, "report --format ale .");
  assert_contains (run->out, "drop\tV\t00:00:59;29\t00:01:00;02\tdrop\t29.97\t");
  assert_contains (run->out, "midnight\tV\t23:59:59:24\t00:00:00:00\t");
  assert_contains (run->out, "fast\tV\t01:00:00:48\t01:00:01:00\tfast\t50\t");
  assert_contains (run->out, "none\tV\t00:00:02:00\t00:00:02:01\tnone\t24\t");
  assert_contains (run->err, "there is no timecode");
  assert_contains (run->err, "a file for each rate");
  cli_expect (2, "report --format ale --columns \"$(seq -s, 60)\" .", "at most 64 columns");
}

static void
test_problems (void)
{
  write_frame ("a", 1, 24, 0x01, NULL);
  write_frame ("a", 3, 24, 0x03, NULL);
  write_frame ("a", 4, 24, 0x10, NULL);
  run_shell ("truncate -s -4 a.0003.exr");
  assert_report (
      1, "--per clip --columns missing,problem .",
      "missing,problem\r\n1,\"1 missing, 1 cut short, 1 timecode break, at frame 4\"\r\n");
  run_shell ("echo junk >a.0000.exr");
  assert_report (2, "--per clip --columns frames,first_timecode,fps .",
                 "frames,first_timecode,fps\r\n4,00:00:00:00,24\r\n");

  g_autoptr (SupportRun) run = cli_run (2, "report --columns frame,problem .");
  g_assert_cmpuint (count_in (run->out, "\r\n"), ==, 5);
  assert_contains (run->out, "not an ACES");
  assert_report (2, "--format json absent.exr", "[]\n");
  cli_expect (2, "report --format xml .", "--format takes");
  cli_expect (2, "report a.0001.exr >/dev/full", "cannot write to standard output");
}

/* The values are as exrheader shows them, and as the ARRIRAW sample was made. */
static void
test_formats (void)
{
  if (!cli_copy_sample ("arriraw/carrots.ari", "a.ari")
      || !cli_copy_sample ("aces/alexa-metadata.exr", "b.exr")
      || !cli_copy_sample ("openexr/Tiles/GoldenGate.exr", "c.exr"))
    return;
  assert_report (
      0,
      "--columns "
      "format,timecode,reel,ei,white_balance_k,shutter_angle,focal_length_mm,focus_m,date,color_"
      "space,cameraTypeId .",
      "format,timecode,reel,ei,white_balance_k,shutter_angle,focal_length_mm,focus_m,date,color_"
      "space,cameraTypeId\r\n"
      "arriraw,10:23:45:17,B007R58L,800,5600,172.8,32.5,2.931,2014-08-16 13:47:59,camera "
      "raw,ALEXA\r\n"
      "aces,01:18:19:06,A004R23J,800,5500,172.8,100,3.969,2000-01-01 01:00:17,ACES2065-1,\r\n"
      "openexr,,,50,,,,inf,2004-01-04 18:10:00,Rec. 709 (assumed),\r\n");
}

static void
test_output (void)
{
  write_take ();
  cli_expect (0, "report --output logs/day.ale .", "");
  cli_expect (2, "report --output logs/day.ale .", "--force replaces it");
  run_shell ("\"$0\" report --force --output logs/day.ale .; \"$0\" report --format ale . | cmp - "
             "logs/day.ale; ln -s take.1001.exr link.csv; cp take.1001.exr other.csv");
  cli_expect (2, "report --force --output link.csv .", "never written over");
  cli_expect (2, "report --force --output other.csv .", "never takes the place");
  cli_expect (2, "report --output take.1004.exr .", "never takes the place");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/report/gives-frames-and-shows-what-varies", test_frames_and_clips);
  g_test_add_func ("/cli/report/keeps-the-order-of-frames", test_order);
  g_test_add_func ("/cli/report/keeps-cells-text", test_cells_stay_text);
  g_test_add_func ("/cli/report/lays-out-ale-with-an-exclusive-end", test_ale);
  g_test_add_func ("/cli/report/names-problems", test_problems);
  g_test_add_func ("/cli/report/has-one-set-of-columns-for-all-formats", test_formats);
  g_test_add_func ("/cli/report/writes-a-file-but-never-over-a-frame", test_output);
  return g_test_run ();
}
