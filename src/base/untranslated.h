#pragma once

#include <glib.h>
#include <locale.h>

/* While one is held, this thread's messages stay in English. It is for words that are shown to
 * people in one place and are a file's values in another. Declare it with g_auto(). */
typedef struct
{
  locale_t plain;
  locale_t previous;
} HsUntranslated;

static inline HsUntranslated
hs_untranslated_begin (void)
{
  const locale_t plain = newlocale (LC_ALL_MASK, "C", (locale_t) 0);

  return (HsUntranslated){ plain, uselocale (plain) };
}

static inline void
hs_untranslated_end (HsUntranslated *self)
{
  uselocale (self->previous);
  if (self->plain != (locale_t) 0)
    freelocale (self->plain);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsUntranslated, hs_untranslated_end)
