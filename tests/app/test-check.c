#include "aces/faulty.h"
#include "app/check-badge.h"
#include "app/check-frame.h"
#include "app/disk-guard.h"
#include "mxf/rule-table.h"

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

typedef struct
{
  HsSession *session;
  HsFrameChecker *checker;
} Fixture;

/* A frame's finding tells its number. */
static void
write_frame (int32_t number, float rotation)
{
  g_autofree char *name = g_strdup_printf ("a.%d.exr", number);
  g_autoptr (GByteArray) file = faulty_build (
      (BuilderSpec){ 0 }, (const Extra[MAX_EXTRAS]){ FLOAT ("imageRotation", rotation) });

  g_free (support_write (name, file->data, file->len));
}

static void
assert_own_verdict (void *data)
{
  const Fixture *self = data;
  const HsVerdict *verdict =
      self->checker != NULL ? hs_frame_checker_verdict (self->checker) : NULL;

  if (verdict == NULL)
    return;
  g_assert_cmpstr (hs_document_path (verdict->document), ==,
                   hs_session_shown (self->session)->path);
  g_assert_cmpint (hs_session_playback (self->session).speed, ==, 0);
}

static gboolean
has_found (const Fixture *self, const char *value)
{
  const HsVerdict *verdict = hs_frame_checker_verdict (self->checker);
  return verdict != NULL
         && g_str_has_prefix (((const HsFinding *) verdict->findings->pdata[0])->found, value);
}

static void
test_follows_frame (void)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  Fixture self = { hs_session_new () };

  for (int32_t number = 1; number <= 9; number++)
    if (number != 5)
      write_frame (number, (float) (100 + number));
  self.checker = hs_frame_checker_new (self.session, assert_own_verdict, &self);
  g_signal_connect_swapped (self.session, "changed", G_CALLBACK (assert_own_verdict), &self);
  g_ptr_array_add (arguments, support_path ("a.#.exr"));
  disk_guard_set (TRUE);
  hs_session_open (self.session, arguments);
  AWAIT (hs_session_shown (self.session)->pictures != NULL);
  g_assert_null (hs_frame_checker_verdict (self.checker));

  hs_frame_checker_set_active (self.checker, TRUE);
  AWAIT (has_found (&self, "101"));
  for (int64_t number = 2; number <= 9; number++)
    {
      hs_session_seek (self.session, number);
      AWAIT (hs_session_shown (self.session)->position == number);
    }
  AWAIT (has_found (&self, "109"));

  hs_session_play (self.session, 1);
  g_assert_null (hs_frame_checker_verdict (self.checker));
  hs_session_play (self.session, 0);
  hs_session_seek (self.session, 5);
  AWAIT (hs_session_shown (self.session)->position == 5);
  g_assert_null (hs_frame_checker_verdict (self.checker));

  hs_session_seek (self.session, 2);
  AWAIT (has_found (&self, "102"));
  disk_guard_set (FALSE);
  write_frame (2, 77);
  AWAIT (has_found (&self, "77"));

  hs_frame_checker_free (g_steal_pointer (&self.checker));
  g_object_unref (self.session);
}

static void
test_badges (void)
{
  const HsPreview sound = { .has_header = TRUE, .header_conforms = TRUE };

  g_assert_null (hs_check_badge (NULL, NULL).text);
  g_assert_cmpstr (hs_check_badge (&sound, NULL).text, ==, "Header OK");
  g_assert_cmpstr (hs_check_badge (&(HsPreview){ .has_header = TRUE }, NULL).text, ==, "Faults");
  g_assert_cmpstr (hs_check_badge (&sound, &(HsClipCheck){ .n_frames = 2, .n_conforming = 2 }).text,
                   ==, "Conforms");
  g_assert_cmpstr (hs_check_badge (&sound, &(HsClipCheck){ .n_frames = 2, .n_conforming = 1 }).text,
                   ==, "Faults");
  g_assert_cmpstr (
      hs_check_badge (&sound, &(HsClipCheck){ .n_frames = 2, .n_conforming = 2, .broken = TRUE })
          .text,
      ==, "Breaks");
}

static void
test_badges_of_mxf (void)
{
  g_autoptr (GPtrArray) findings = hs_findings_new ();
  const HsClipCheck result = { .file_findings = findings, .n_frames = 2, .n_conforming = 2 };
  const HsPreview cut = { .has_header = TRUE, .format = HS_FORMAT_MXF, .file_is_damaged = TRUE };

  g_assert_cmpstr (hs_check_badge (&cut, NULL).text, ==, "Damaged");
  hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_INDEX_RATE), NULL, "0/0");
  g_assert_cmpstr (hs_check_badge (NULL, &result).text, ==, "Conforms");
  hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_SCANNING), NULL, "1");
  g_assert_cmpstr (hs_check_badge (NULL, &result).text, ==, "Faults");
  hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_DAMAGED), NULL, "cut");
  g_assert_cmpstr (hs_check_badge (NULL, &result).text, ==, "Damaged");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/check/has-a-verdict-only-on-the-frame-on-show", test_follows_frame);
  g_test_add_func ("/app/check/badges-claim-only-what-was-checked", test_badges);
  g_test_add_func ("/app/check/badges-count-an-mxf-file-itself", test_badges_of_mxf);
  return g_test_run ();
}
