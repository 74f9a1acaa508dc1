#pragma once

/* What both programs do first: the locale, translations, and signals that would end a save. */
void hs_startup (void);
