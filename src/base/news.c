#include "base/news.h"

typedef struct
{
  GSource source;
  void (*func) (void *data);
  void *data;
} News;

static gboolean
dispatch (GSource *source, GSourceFunc unused, void *unused_data)
{
  const News *self = (News *) source;

  g_source_set_ready_time (source, -1);
  if (self->func != NULL)
    self->func (self->data);
  return G_SOURCE_CONTINUE;
}

GSource *
hs_news_new (void (*func) (void *data), void *data)
{
  static GSourceFuncs funcs = { .dispatch = dispatch };
  News *self = (News *) g_source_new (&funcs, sizeof *self);

  self->func = func;
  self->data = data;
  g_source_attach (&self->source, g_main_context_get_thread_default ());
  return &self->source;
}
