/* A batch's journal, which is read but never acted on. The input is the file itself, if it starts
 * as one. Otherwise it is the contents of blocks, the summary first, each after its size in 16
 * bits: these get right checksums, so that changes reach the fields. */

#include "fuzz/fuzz.h"
#include "jobs/journal-folder.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <unistd.h>

#define ID "20260101-000000-000000"
#define MAGIC "HSBATCH\n"

enum
{
  START_SIZE = 20,
  LAST_STORED_BLOCK = 1, /* RFC 1951, 3.2.3 */
  STORED_START_SIZE = 5,
};

static void
add_block (GByteArray *file, HsReader *input)
{
  const size_t stated = hs_reader_u16 (input);
  const size_t size = input->overrun ? 0 : MIN (stated, hs_reader_remaining (input));
  const uint8_t *contents = hs_reader_bytes (input, size);

  hs_append_unsigned (file, size + STORED_START_SIZE, 4);
  hs_append_unsigned (file, size, 4);
  hs_append_unsigned (file, libdeflate_crc32 (0, contents, size), 4);
  hs_append_unsigned (file, LAST_STORED_BLOCK, 1);
  hs_append_unsigned (file, size | ~size << 16, 4);
  g_byte_array_append (file, contents, (guint) size);
}

static const char *
assemble (HsReader input)
{
  g_autoptr (GByteArray) summary = g_byte_array_new ();
  g_autoptr (GByteArray) records = g_byte_array_new ();
  g_autoptr (GByteArray) file = g_byte_array_new ();

  add_block (summary, &input);
  while (!input.overrun && input.position < input.size)
    add_block (records, &input);
  g_byte_array_append (file, (const uint8_t *) MAGIC, strlen (MAGIC));
  hs_append_unsigned (file, 1, 4);
  hs_append_unsigned (file, START_SIZE + records->len, 8);
  g_byte_array_append (file, records->data, records->len);
  g_byte_array_append (file, summary->data, summary->len);
  return fuzz_file (file->data, file->len);
}

static void
remove_folder (void)
{
  g_autofree char *journal = hs_journal_path (ID, hs_journal_state_name (HS_JOURNAL_EDITED));
  g_autofree char *times = hs_journal_path (ID, HS_JOURNAL_TIMES);
  g_autofree char *folder = hs_journal_folder ();
  g_autofree char *parent = g_path_get_dirname (folder);

  unlink (journal);
  unlink (times);
  rmdir (folder);
  rmdir (parent);
  rmdir (g_get_user_state_dir ());
}

/* The user's own journals are out of reach. */
static void *
make_folder (void *file)
{
  g_autofree char *state = g_dir_make_tmp ("halfstop-fuzz-XXXXXX", NULL);

  g_assert_true (g_setenv ("XDG_STATE_HOME", state, TRUE));
  g_assert_cmpstr (g_get_user_state_dir (), ==, state);
  g_assert_true (hs_journal_folder_prepare (NULL));

  g_autofree char *path = hs_journal_path (ID, hs_journal_state_name (HS_JOURNAL_EDITED));
  g_assert_no_errno (symlink (file, path));
  g_assert_no_errno (atexit (remove_folder));
  return NULL;
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  static GOnce once = G_ONCE_INIT;
  const char *file = size >= 2 && memcmp (data, MAGIC, 2) == 0
                         ? fuzz_file (data, size)
                         : assemble (hs_reader_new (data, size));
  GError *error = NULL;

  g_once (&once, make_folder, (void *) file);

  g_autoptr (HsJournal) journal = hs_journal_open (ID, &error);
  if (!fuzz_check_outcome (journal != NULL, &error))
    return;

  const HsJournalInfo *info = hs_journal_info (journal);
  const gboolean moved = size % 2 == 0;
  if (moved)
    hs_journal_relocate (journal, "/moved");
  for (uint64_t i = 0; i < info->n_frames; i++)
    {
      g_autoptr (HsJournalRecord) record = hs_journal_next (journal, &error);

      if (!fuzz_check_outcome (record != NULL, &error))
        break;
      g_assert_true (g_str_has_prefix (record->path, moved ? "/moved" : info->folder));
      g_assert_true (g_path_is_absolute (record->path));
    }
}
