#include "describe.h"

static void
append_numbers (GString *text, const HsClip *clip)
{
  for (uint32_t start = 0, end = 1; start < hs_clip_length (clip); end++)
    if (end == hs_clip_length (clip)
        || hs_clip_number (clip, end) != hs_clip_number (clip, end - 1) + 1)
      {
        g_string_append_printf (text, "%c%lld", start == 0 ? ' ' : ',',
                                (long long) hs_clip_number (clip, start));
        if (end - start > 1)
          g_string_append_printf (text, "-%lld", (long long) hs_clip_number (clip, end - 1));
        start = end;
      }
}

char *
describe_clips (const GPtrArray *clips)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < clips->len; i++)
    {
      const HsClip *clip = clips->pdata[i];
      if (i > 0)
        g_string_append (text, " | ");
      if (strcmp (hs_clip_folder (clip), ".") != 0)
        g_string_append_printf (text, "%s/", hs_clip_folder (clip));
      g_string_append (text, hs_clip_title (clip));
      append_numbers (text, clip);
    }
  return g_string_free (text, FALSE);
}
