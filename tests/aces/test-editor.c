#include "aces/fixture.h"
#include "aces/rules.h"

#define INVALID HS_ERROR_INVALID_VALUE

static Opened *
build_with (const char *name, const char *type, const void *value, size_t size)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, name, type, value, size);
  return opened_build ((BuilderSpec){ .attributes = more });
}

static void
test_undo (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });

  edit (file, "pixelAspectRatio=1");
  g_assert_false (hs_editor_can_undo (file->editor));
  edit (file, "owner=A|focus=2");
  edit (file, "owner=B");
  hs_editor_undo (file->editor);
  assert_value (file, "owner", "A");
  hs_editor_undo (file->editor);
  assert_value (file, "focus", NULL);
  g_assert_false (hs_editor_is_modified (file->editor));
  hs_editor_redo (file->editor);
  g_assert_true (hs_editor_is_modified (file->editor));
  edit (file, "-owner|-focus");
  g_assert_false (hs_editor_can_redo (file->editor));
  g_assert_false (hs_editor_is_modified (file->editor));
  assert_refused (file, "owner=C|focus=near", INVALID, "focus: “near”");
  assert_refused (file, "1>owner=C", INVALID, "no part 1");
}

static void
test_locked (void)
{
  static const char *const locked[] = { "channels",       "compression",
                                        "dataWindow",     "lineOrder",
                                        "tiles",          "type",
                                        "imageDigestMD5", "metadataDigestMD5" };
  /* Table 5 */
  static const char *const required[] = { "acesImageContainerFlag",
                                          "channels",
                                          "chromaticities",
                                          "compression",
                                          "dataWindow",
                                          "displayWindow",
                                          "lineOrder",
                                          "pixelAspectRatio",
                                          "screenWindowCenter",
                                          "screenWindowWidth" };
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });

  for (size_t i = 0; i < G_N_ELEMENTS (locked); i++)
    {
      g_autofree char *words = g_strconcat (locked[i], "=0", NULL);
      assert_refused (file, words, HS_ERROR_LOCKED,
                      hs_editor_why_locked (file->editor, 0, locked[i]));
    }
  for (size_t i = 0; i < G_N_ELEMENTS (required); i++)
    {
      g_autofree char *words = g_strconcat ("-", required[i], NULL);
      assert_refused (file, words, HS_ERROR_LOCKED,
                      hs_rules_why_required (hs_editor_headers (file->editor), 0, required[i]));
    }
  edit (file, "displayWindow=4x2+1+1|pixelAspectRatio=2|-owner");
  assert_value (file, "displayWindow", "1 1 4 2");
  assert_noted (file, "no owner");
}

static void
test_adds_no_violation (void)
{
  static const char *const cases[][2] = {
    { "acesImageContainerFlag=0", "acesImageContainerFlag" },
    { "acesImageContainerFlag:float=1", "must be int" },
    { "imageRotation=45.1", "-45 to 45" },
    { "latitude=91", "-90 to 90" },
    { "originalImageFlag=2", "0 to 1" },
    { "pixelAspectRatio=0", "greater than 0" },
    { "screenWindowWidth=0", "greater than 0" },
    { "captureRate=-24", "greater than 0" },
    { "aperture=inf", "finite" },
    { "focus=nan", "a number" },
    { "convergenceDistance=-inf", "a number" },
    { "owner= ", "8.46" },
    { "owner:int=3", "must be string" },
    { "acme.lensAttributes=", "8.36" },
    { "displayWindow=5 0 4 9", "xMax" },
    { "displayWindow=0 0 1073741823 9", "coordinates" },
    { "chromaticities=0.64 0.33 0.3 0.6 0.15 0.06 0.3127 0.329", "8.17" },
    { "multiView=right, left", "6.5.3" },
    { "keyCode=1 1 1 1 1 4 19", "perfsPerCount" },
    { "acme.edge:keycode=100 1 1 1 1 4 64", "filmMfcCode" },
    { "left.aperture=4", "no left eye" },
    { "left.pixelAspectRatio=1", "no left eye" },
    { "cameraUpDirection=0 0 0", "0 0 0" },
    { "framesPerSecond=24|timecodeRate=25", "8.57" },
    { "framesPerSecond=24|timeCode=00:00:00:24", "00 to 23" },
    { "timecodeRate=25|timeCode=00:00:00;10", "drop-frame" },
  };
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (file, cases[i][0], INVALID, cases[i][1]);
  edit (file, "imageRotation=-45|focus=inf|pixelAspectRatio=1e-6|keyCode=1 1 1 1 0 4 64");
  assert_noted (file, "perfOffset");
}

static void
test_old_violations (void)
{
  g_autoptr (Opened) file =
      build_with ("keyCode", "keycode", (const int32_t[]){ 1, 1, 1, 1, 1, 4, 0 }, 28);
  HsEdit field = { HS_EDIT_SET_FIELD, .name = "keyCode", .field = 3, .text = "77" };

  edit (file, "owner=Me");
  g_assert_false (hs_editor_apply (file->editor, &field, 1, NULL, NULL));
  field.field = 6;
  g_assert_true (hs_editor_apply (file->editor, &field, 1, NULL, NULL));
  assert_value (file, "keyCode", "1 1 1 1 1 4 77");
}

static void
test_rates (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });

  edit (file, "framesPerSecond=24");
  assert_value (file, "timecodeRate", NULL);
  edit (file, "timecodeRate=24");
  edit (file, "framesPerSecond=25/2");
  assert_value (file, "timecodeRate", "13");
  assert_noted (file, "timecodeRate is now 13");
  edit (file, "framesPerSecond=1/10");
  assert_value (file, "timecodeRate", "0");
  edit (file, "timeCode=01:02:03;28|framesPerSecond=29.97");
  assert_refused (file, "framesPerSecond=25", INVALID, "timeCode would no longer be valid");
  edit (file, "framesPerSecond=25|timeCode=01:02:03:24");
}

static void
test_zone (void)
{
  g_autoptr (Opened) aces = opened_build ((BuilderSpec){ 0 });
  g_autoptr (Opened) plain = opened_build ((BuilderSpec){ .plain = TRUE });

  edit (aces, "capDate=2026-03-04T05:06:07");
  assert_value (aces, "utcOffset", NULL);
  edit (aces, "capDate=2026-03-04T05:06:07+05:30");
  assert_value (aces, "capDate", "2026:03:04 05:06:07");
  assert_value (aces, "utcOffset", "19800");
  assert_noted (aces, "UTC+05:30");
  edit (aces, "capDate=2026-03-04 05:06 UTC-8");
  assert_value (aces, "utcOffset", "-28800");
  edit (plain, "capDate=2026-03-04T05:06:07+05:30");
  assert_value (plain, "utcOffset", "-19800");
}

static void
test_directions (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ .channels = STEREO_CHANNELS });

  edit (file, "cameraViewingDirection=0 2 0");
  assert_value (file, "cameraUpDirection", "0 0 1");
  assert_noted (file, "cameraUpDirection is now");
  edit (file, "cameraViewingDirection=0 4 3");
  assert_value (file, "cameraUpDirection", "0 -0.6 0.8");
  assert_refused (file, "cameraUpDirection=0 0 1", INVALID, "0 -0.6 0.8");
  assert_refused (file, "cameraUpDirection=1 1 0|cameraViewingDirection=1 0 0", INVALID,
                  "right angle");
  assert_refused (file, "cameraUpDirection=1 0 0|-cameraViewingDirection", INVALID, "present");

  edit (file, "left.cameraViewingDirection=0 1 0");
  assert_value (file, "left.cameraUpDirection", "0 0 1");
  edit (file, "-left.cameraUpDirection");
  assert_value (file, "left.cameraViewingDirection", NULL);
  edit (file, "left.cameraViewingDirection=1 0 0");
  assert_value (file, "left.cameraUpDirection", NULL);
  edit (file, "-cameraUpDirection");
  assert_noted (file, "cameraViewingDirection is removed too");
  g_assert_false (hs_editor_is_modified (file->editor));

  edit (file, "cameraUpDirection=1 0 0");
  assert_value (file, "cameraViewingDirection", "0 0 1");
}

static void
test_stereo (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ .channels = STEREO_CHANNELS });

  edit (file, "multiView=right, left|aperture=4|left.aperture=8");
  assert_refused (file, "multiView=left, right", INVALID, "8.44");
  assert_refused (file, "-multiView", HS_ERROR_LOCKED, "stereo");
  assert_refused (file, "left.owner=Me", INVALID, "Table 18");
  assert_refused (file, "left.aperture=-1", INVALID, "greater than 0");
  assert_refused (file, "Left.Focus=1", INVALID, "did you mean left.focus?");
  edit (file, "aperture=T8");
  assert_value (file, "left.aperture", NULL);
  assert_noted (file, "clause 9");
  edit (file, "left.aperture=8|left.pixelAspectRatio=2");
  assert_value (file, "left.aperture", NULL);
  edit (file, "-left.pixelAspectRatio");
}

static void
test_plain (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ .plain = TRUE });

  assert_refused (file, "acesImageContainerFlag=1", HS_ERROR_LOCKED, "plain OpenEXR");
  assert_refused (file, "keyCode=1 1 1 1 120 4 64", INVALID, "perfOffset");
  assert_refused (file, "chromaticities=0 0 0 0 0 0 0.3 0.3", INVALID, "triangle");
  edit (file, "owner=|left.thing:int=1|screenWindowWidth=0|focalLength:double=35|multiView=left, "
              "right|framesPerSecond=24|timeCode=00:00:00;29");
  g_assert_cmpuint (file->notes->len, ==, 0);
  edit (file, "colorInteropID=lin_ap0_scene");
  edit (file, "chromaticities=0.64 0.33 0.3 0.6 0.15 0.06 0.3127 0.329");
  assert_noted (file, "colorInteropID");
  edit (file, "-chromaticities");
}

static void
test_parts (void)
{
  g_autofree char *path = support_sample ("openexr/Beachball/multipart.0001.exr");
  if (path == NULL)
    return;

  g_autoptr (Opened) file = opened_new (path);
  edit (file, "2>pixelAspectRatio=2|2>owner=Me|name=first");
  assert_noted (file, "every part");
  for (uint32_t part = 0; part < file->file->parts->len; part++)
    {
      g_assert_cmpfloat (hs_attribute_number (find (file, part, "pixelAspectRatio"), 0), ==, 2);
      g_assert_true ((find (file, part, "owner") != NULL) == (part == 2));
    }
  assert_refused (file, "1>name=first", INVALID, "no other part");
  assert_refused (file, "1>-name", HS_ERROR_LOCKED, "must have a name");
  edit (file, "1>name=first|name=second");
}

static void
test_types (void)
{
  g_autoptr (Opened) spelled =
      build_with ("keyCode", "keyCode", (const int32_t[]){ 1, 1, 1, 1, 1, 4, 64 }, 28);
  g_autoptr (Opened) file = build_with ("isoSpeed", "int", &(int32_t){ 800 }, 4);

  edit (spelled, "keyCode=2 2 2 2 2 4 64");
  edit (spelled, "keyCode:keycode=3 2 2 2 2 4 64");
  g_assert_cmpstr (find (spelled, 0, "keyCode")->type_name, ==, "keyCode");
  edit (file, "isoSpeed=400");
  g_assert_cmpstr (find (file, 0, "isoSpeed")->type_name, ==, "float");
  assert_noted (file, "wrong type, int");
  edit (file, "take=3");
  assert_noted (file, "as a string");
  assert_noted (file, "vendor prefix");
  edit (file, "acme.take:int=3");
  edit (file, "acme.take=4");
  g_assert_cmpmem (find (file, 0, "acme.take")->data, 4, "\4\0\0\0", 4);
  edit (file, "acme.key:acme.blob=00 ff");
  g_assert_cmpmem (find (file, 0, "acme.key")->data, find (file, 0, "acme.key")->size, "\0\xff", 2);
  assert_refused (file, "acme.gain:Float=28", INVALID, "did you mean float?");
  assert_refused (file, "acme.gain:real=2.8", INVALID, "hex");
}

static void
test_names (void)
{
  g_autoptr (Opened) file = build_with ("Owner", "string", "a\xff", 2);
  g_autofree char *too_long = g_strdup_printf ("%0256d=x", 1);

  edit (file, "Owner=a\\xff");
  g_assert_false (hs_editor_is_modified (file->editor));
  edit (file, "Owner=b");
  assert_refused (file, "timecode=01:00:00:00", INVALID, "did you mean timeCode?");
  assert_refused (file, " =x", INVALID, "1 to 255");
  assert_refused (file, too_long, INVALID, "1 to 255");
  assert_refused (file, "a\nb=x", INVALID, "a\\nb: a name");
  assert_refused (file, "a\xff=x", INVALID, "UTF-8");
  edit (file, too_long + 1);
  edit (file, " acme.cafe\u0301 = Zoe\u0308 ");
  assert_value (file, "acme.caf\u00e9", "Zo\u00eb");
}

/* 6.5.1 */
static void
test_header_limit (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });
  const size_t room = 1048576 - (file->file->header_size - 8) - sizeof "free" - sizeof "string" - 4;
  g_autofree char *fits = g_strdup_printf ("free=%zu", room);
  g_autofree char *too_much = g_strdup_printf ("free=%zu", room + 1);

  assert_refused (file, too_much, HS_ERROR_LIMIT, "1048576");
  edit (file, fits);
  save (file);
  edit (file, "owner=Takes its room from free");
  save (file);
  g_assert_cmpuint (file->file->header_size, ==, 8 + 1048576);
}

static void
test_undo_after_save (void)
{
  g_autoptr (Opened) file = build_with ("metadataDigestMD5", "string", "0123456789abcdef", 16);

  edit (file, "free=100");
  g_assert_true (try_save (file, (HsSaveRequest){ .replace_wrong_digest = TRUE }, NULL));
  opened_reload (file);
  edit (file, "owner=Me");
  g_assert_true (try_save (file, (HsSaveRequest){ 0 }, NULL));

  g_autoptr (Opened) saved = opened_new (file->path);
  hs_editor_mark_saved (file->editor, hs_editor_headers (saved->editor));
  g_assert_false (hs_editor_is_modified (file->editor));
  hs_editor_undo (file->editor);
  assert_value (file, "owner", NULL);
  g_assert_true (hs_editor_is_modified (file->editor));
  edit (file, "owner=Me");
  g_assert_false (hs_editor_is_modified (file->editor));

  edit (file, "owner=Typed while saving");
  hs_editor_mark_saved (file->editor, hs_editor_headers (saved->editor));
  g_assert_true (hs_editor_is_modified (file->editor));
}

static void
test_replay (void)
{
  g_autoptr (Opened) mine = build_with ("creator", "string", "X", 1);
  g_autoptr (Opened) theirs = opened_new (mine->path);

  edit (mine, "owner=Me|-creator|timeCode=00:00:00:24");
  edit (theirs, "owner=Them|focus=2");
  save (theirs);
  g_assert_true (hs_editor_replay (theirs->editor, mine->editor, theirs->notes, NULL));
  assert_value (theirs, "owner", "Me");
  assert_value (theirs, "focus", "2");
  assert_value (theirs, "creator", NULL);
  assert_noted (theirs, "owner had also changed");

  hs_editor_undo (theirs->editor);
  edit (theirs, "framesPerSecond=24");
  g_assert_false (hs_editor_replay (theirs->editor, mine->editor, NULL, NULL));
  assert_value (theirs, "owner", "Them");
}

static void
test_restores_removed (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  builder_add_attribute (attributes, "acme.take", "int", &(int32_t){ 3 }, 4);
  builder_add_attribute (attributes, "timeCode", "timecode",
                         (const uint32_t[]){ 0x01020304, 0x12345678 }, 8);
  builder_add_attribute (attributes, "reelName", "string", "A001", 4);
  builder_add_attribute (attributes, "owner", "string", "Acme", 4);
  g_autoptr (Opened) opened = opened_build ((BuilderSpec){ .attributes = attributes });

  edit (opened, "-acme.take|-timeCode|-reelName");
  edit (opened, "reelName=A001");
  g_assert_true (hs_editor_apply (opened->editor, &(HsEdit){ HS_EDIT_RESTORE, .name = "timeCode" },
                                  1, NULL, NULL));
  g_assert_true (hs_editor_apply (opened->editor, &(HsEdit){ HS_EDIT_RESTORE, .name = "acme.take" },
                                  1, NULL, NULL));
  g_assert_false (hs_editor_is_modified (opened->editor));
}

static void
test_refuses_escapes (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  builder_add_attribute (attributes, "recorderMake", "string", "Cod\xe9x Digital", 13);
  g_autoptr (Opened) opened = opened_build ((BuilderSpec){ .attributes = attributes });

  assert_refused (opened, "recorderMake=Cod\\xe9x Digital Ltd", HS_ERROR_INVALID_VALUE, "not text");
  edit (opened, "recorderMake=Codéx Digital");
  assert_value (opened, "recorderMake", "Codéx Digital");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/aces/editor/undoes-whole-steps", test_undo);
  g_test_add_func ("/aces/editor/guards-locked-and-required", test_locked);
  g_test_add_func ("/aces/editor/adds-no-violation", test_adds_no_violation);
  g_test_add_func ("/aces/editor/old-violations-block-only-themselves", test_old_violations);
  g_test_add_func ("/aces/editor/timecode-rate-follows", test_rates);
  g_test_add_func ("/aces/editor/zone-sets-utc-offset", test_zone);
  g_test_add_func ("/aces/editor/directions-go-together", test_directions);
  g_test_add_func ("/aces/editor/left-values-must-differ", test_stereo);
  g_test_add_func ("/aces/editor/plain-files-follow-openexr", test_plain);
  g_test_add_func ("/aces/editor/parts-agree", test_parts);
  g_test_add_func ("/aces/editor/chooses-types", test_types);
  g_test_add_func ("/aces/editor/checks-names", test_names);
  g_test_add_func ("/aces/editor/keeps-header-within-limit", test_header_limit);
  g_test_add_func ("/aces/editor/undoes-past-a-save", test_undo_after_save);
  g_test_add_func ("/aces/editor/replays-onto-newer-file", test_replay);
  g_test_add_func ("/aces/editor/restores-removed-attributes-in-place", test_restores_removed);
  g_test_add_func ("/aces/editor/never-stores-escapes-for-bytes", test_refuses_escapes);
  return g_test_run ();
}
