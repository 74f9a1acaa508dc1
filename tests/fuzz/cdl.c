/* A .cdl, .cc or .ccc file in any encoding. What is read must survive being written. */

#include "color/cdl.h"

#include "fuzz/fuzz.h"

void
fuzz_one (const uint8_t *data, size_t size)
{
  GError *error = NULL;
  g_autoptr (GArray) entries = hs_cdl_read_all (fuzz_file (data, size), &error);

  if (!fuzz_check_outcome (entries != NULL, &error))
    return;
  for (guint i = 0; i < entries->len; i++)
    {
      const HsCdlEntry *entry = &g_array_index (entries, HsCdlEntry, i);
      g_autofree char *text = hs_cdl_to_text (&entry->cdl, entry->id);
      HsCdl again;

      g_assert_true (g_utf8_validate (entry->id, -1, NULL));
      g_assert_true (hs_cdl_check (&entry->cdl, NULL));
      g_assert_true (
          entry->fault == NULL
          || (g_utf8_validate (entry->fault, -1, NULL) && hs_cdl_is_identity (&entry->cdl)));
      hs_cdl_read (fuzz_file ((const uint8_t *) text, strlen (text)), NULL, &again, &error);
      g_assert_no_error (error);
      g_assert_true (hs_cdl_equal (&entry->cdl, &again));
    }
}
