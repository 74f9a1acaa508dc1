#include "app/session-private.h"

#define RETRY_MS 5

HsChoice
hs_session_choice (HsSession *self)
{
  return (HsChoice){ self->layer_title, self->level, self->development };
}

HsDevelopment
hs_session_development (HsSession *self)
{
  return self->development;
}

/* A frame that is on its way may land first, or a dragged slider would never show one. */
static gboolean
redevelop (void *data)
{
  HsSession *self = data;

  if (self->patience != 0)
    return G_SOURCE_CONTINUE;
  self->redeveloping = 0;
  hs_session_read_afresh (self);
  hs_session_jump (self, self->wanted);
  return G_SOURCE_REMOVE;
}

void
hs_session_develop (HsSession *self, HsDevelopment development)
{
  if (hs_development_equal (&development, &self->development))
    return;
  self->development = development;
  if (self->redeveloping == 0 && redevelop (self) == G_SOURCE_CONTINUE)
    self->redeveloping = g_timeout_add (RETRY_MS, redevelop, self);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}
