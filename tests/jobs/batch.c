#include "jobs/batch-clip.h"
#include "jobs/batch-record.h"
#include "jobs/journal-folder.h"

#include <fcntl.h>
#include <unistd.h>

#define FIXTURE_ID "20260101-000000-000000"

static HsBatchResult
edit (int32_t count, const char *reel)
{
  g_autoptr (GError) error = NULL;
  HsBatchResult result;

  clip_edit (count, reel, (HsBatchRequest){ 0 }, &result, &error);
  g_assert_no_error (error);
  return result;
}

/* Returns how many were left alone. */
static uint64_t
undo (HsRevertRequest request)
{
  HsBatchResult result;

  g_assert_true (hs_revert (&request, &result, NULL));
  return result.counts[HS_BATCH_FAILED];
}

static void
test_links (void)
{
  g_autofree char *first = clip_path (1), *second = clip_path (2), *held = clip_path (3),
                  *kept = clip_path (9);

  clip_write (1, "A001");
  clip_write (2, "A001");
  g_assert_true (link (second, kept) == 0 && symlink (first, held) == 0);
  g_autoptr (GBytes) before = support_read (kept);
  const HsBatchResult result = edit (3, "B002");
  g_autoptr (GBytes) after = support_read (kept);
  g_assert_true (result.counts[HS_BATCH_PATCHED] == 1 && result.counts[HS_BATCH_REWRITTEN] == 1);
  g_assert_true (clip_holds (1, "B002") && clip_holds (2, "B002") && g_bytes_equal (before, after));
  g_assert_true (g_file_test (held, G_FILE_TEST_IS_SYMLINK));
}

/* More than are flushed together. */
static void
test_long_clip (void)
{
  const int32_t count = 75;

  for (int32_t number = 1; number <= count; number++)
    clip_write (number, number % 30 == 5 ? "A1" : "A001");
  const HsBatchResult result = edit (count, "B002");
  g_assert_cmpuint (result.counts[HS_BATCH_PATCHED], ==, 72);
  for (int32_t number = 1; number <= count; number++)
    g_assert_true (clip_holds (number, "B002"));
  g_assert_cmpuint (undo ((HsRevertRequest){ result.id }), ==, 0);
  for (int32_t number = 1; number <= count; number++)
    g_assert_true (clip_holds (number, number % 30 == 5 ? "A1" : "A001"));
}

static void
test_undo_in_turn (void)
{
  g_autofree char *touched = clip_path (2);

  for (int32_t number = 1; number <= 3; number++)
    clip_write (number, "A001");
  const HsBatchResult first = edit (3, "B002"), second = edit (3, "C3");
  g_assert_cmpuint (undo ((HsRevertRequest){ first.id }), ==, 3);
  g_assert_cmpuint (undo ((HsRevertRequest){ second.id }), ==, 0);
  g_assert_no_errno (utimensat (AT_FDCWD, touched, (const struct timespec[]){ { 5 }, { 5 } }, 0));
  clip_write (3, "D004");
  g_assert_cmpuint (undo ((HsRevertRequest){ first.id }), ==, 2);
  g_assert_true (clip_holds (1, "A001") && clip_holds (2, "B002"));
  g_assert_cmpuint (undo ((HsRevertRequest){ first.id, .ignore_times = TRUE }), ==, 1);
  g_assert_true (clip_holds (2, "A001") && clip_holds (3, "D004"));
}

/* Once the first frame is written: another batch takes the third, and then this one is stopped. */
static void
interfere (HsProgress *progress)
{
  char id[HS_BATCH_ID_SIZE];

  if (progress->done == 1 && clip_newest_batch (id) == HS_JOURNAL_EDITING)
    {
      HsBatchResult other;

      g_assert_false (hs_revert (&(HsRevertRequest){ id }, &other, NULL));
      g_assert_true (clip_edit (2, "C003", (HsBatchRequest){ .keep_going = TRUE }, &other, NULL));
      g_assert_cmpuint (other.counts[HS_BATCH_REFUSED], ==, 1);
    }
  if (progress->done == 3 && clip_newest_batch (id) != HS_JOURNAL_PLANNING)
    g_cancellable_cancel (progress->cancellable);
}

static void
test_two_at_once (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  HsBatchResult result;

  for (int32_t number = 1; number <= 4; number++)
    clip_write (number, "A001");
  clip_edit (4, "B002",
             (HsBatchRequest){
                 .keep_going = TRUE, .progress = &(HsProgress){ cancellable }, .tick = interfere },
             &result, &error);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpuint (result.counts[HS_BATCH_FAILED], ==, 1);
  g_assert_true (clip_holds (1, "B002") && clip_holds (2, "C003") && clip_holds (3, "B002")
                 && clip_holds (4, "A001"));
}

static void
install_journal (const char *id, const char *state, const void *data, size_t size)
{
  g_autofree char *path = hs_journal_path (id, state);

  g_assert_true (hs_journal_folder_prepare (NULL));
  g_assert_true (
      g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static void
test_pruning (void)
{
  for (int32_t i = 0; i < 15; i++)
    {
      g_autofree char *id = g_strdup_printf ("20200101-000000-%06d", i);
      const char *state = i == 0 ? "editing" : i == 1 ? "undoing" : "edited";
      g_autofree char *path = hs_journal_path (id, state);

      install_journal (id, state, "x", 1);
      g_assert_no_errno (utimensat (AT_FDCWD, path, (const struct timespec[]){ { 5 }, { 5 } }, 0));
    }
  hs_journal_folder_prune ();

  g_autoptr (GPtrArray) left = hs_journal_folder_scan ();
  g_assert_cmpuint (left->len, ==, 12);
  g_assert_cmpstr (((HsJournalInfo *) left->pdata[9])->id, ==, "20200101-000000-000005");
  g_assert_cmpint (((HsJournalInfo *) left->pdata[11])->state, ==, HS_JOURNAL_EDITING);
}

static void
test_card_times (void)
{
  const int64_t second = 1000000000, then = 1700000001 * second + 123456789;

  g_assert_true (hs_file_times_agree (then, 1700000000 * second));
  g_assert_true (hs_file_times_agree (then, (1700000000 - 3600) * second));
  g_assert_false (hs_file_times_agree (then, 1700000060 * second));
  g_assert_false (hs_file_times_agree (then, then + 1000));
}

/* The fixture is the journal of edit (2, "B002") on reels A001 and A1. It is never made again. */
static void
test_version_1 (void)
{
  g_autoptr (GByteArray) journal = g_bytes_unref_to_array (support_read (FIXTURE));
  g_autofree char *folder = support_path (".");
  const HsRevertRequest request = { FIXTURE_ID, folder };
  HsBatchResult result;

  clip_write (1, "B002");
  clip_write (2, "B002");
  journal->data[40] ^= 1;
  install_journal (FIXTURE_ID, "edited", journal->data, journal->len);
  g_assert_false (hs_revert (&request, &result, NULL));
  g_assert_true (clip_holds (1, "B002") && hs_revert_forget (FIXTURE_ID, NULL));
  journal->data[40] ^= 1;
  install_journal (FIXTURE_ID, "edited", journal->data, journal->len);
  g_assert_cmpuint (undo (request), ==, 0);
  g_assert_true (clip_holds (1, "A001") && clip_holds (2, "A1"));
}

/* The checksums are right, since only the folder is changed, and before they are taken. */
static void
test_relative_folder (void)
{
  g_autoptr (GBytes) header = g_bytes_new_static ("header", 6);
  const HsJournalRecord record = { .path = (char *) "/card/a.exr",
                                   .old_header = header,
                                   .new_header = header };
  g_autoptr (HsJournal) journal = hs_journal_create (NULL, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_true (hs_journal_append (journal, &record, NULL));
  hs_journal_info (journal)->folder[0] = '\0';
  g_assert_true (hs_journal_seal (journal, NULL));
  g_assert_null (hs_journal_next (journal, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_DAMAGED);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/jobs/batch/never-patches-a-hard-link", test_links);
  g_test_add_func ("/jobs/batch/edits-and-undoes-a-long-clip", test_long_clip);
  g_test_add_func ("/jobs/batch/two-at-once-lose-no-edit", test_two_at_once);
  g_test_add_func ("/jobs/revert/goes-back-in-turn-and-spares-changed-frames", test_undo_in_turn);
  g_test_add_func ("/jobs/revert/allows-for-the-clocks-of-cards", test_card_times);
  g_test_add_func ("/jobs/journal/pruning-spares-the-unfinished", test_pruning);
  g_test_add_func ("/jobs/journal/reads-version-1", test_version_1);
  g_test_add_func ("/jobs/journal/refuses-a-folder-that-is-not-absolute", test_relative_folder);
  return g_test_run ();
}
