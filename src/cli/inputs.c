#include "cli/inputs.h"

#include "base/frame-path.h"
#include "base/workers.h"
#include "clip/paths.h"

#include <stdatomic.h>

#define BATCH_FILES 256
#define BATCH_BYTES ((size_t) 16 << 20)
#define BATCH_TIME (100 * G_TIME_SPAN_MILLISECOND) /* so that output flows from a slow disk too */

static void
input_clear (void *data)
{
  HsCliInput *self = data;

  g_free (self->path);
  g_clear_error (&self->error);
}

static GArray *
inputs_new (void)
{
  GArray *inputs = g_array_new (FALSE, FALSE, sizeof (HsCliInput));

  g_array_set_clear_func (inputs, input_clear);
  return inputs;
}

static void
add (GArray *inputs, const char *path, GError *error)
{
  const HsCliInput input = { g_strdup (path), error };
  g_array_append_val (inputs, input);
}

GArray *
hs_cli_inputs (char **paths, const char *frames, GError **error)
{
  g_autoptr (GArray) inputs = inputs_new ();
  g_autoptr (GArray) out_of_range = inputs_new ();
  g_autoptr (GHashTable) listings = hs_paths_listings_new ();
  HsFrameRange range;

  if (frames != NULL && !hs_frame_range_parse (frames, &range, error))
    return NULL;
  for (char **path = paths; *path != NULL; path++)
    {
      GError *cause = NULL;
      g_autoptr (GPtrArray) files =
          hs_paths_expand_range (*path, frames != NULL ? &range : NULL, listings, &cause);

      if (files == NULL)
        add (g_error_matches (cause, HS_ERROR, HS_ERROR_INVALID_VALUE) ? out_of_range : inputs,
             *path, cause);
      for (guint i = 0; files != NULL && i < files->len; i++)
        add (inputs, files->pdata[i], NULL);
    }
  /* A shell's a.*.exr names every frame, so being out of range is a fault only if all are. */
  return inputs->len > 0 ? g_steal_pointer (&inputs) : g_steal_pointer (&out_of_range);
}

HsDocument *
hs_cli_input_open (const HsCliInput *self, GError **error)
{
  if (self->error == NULL)
    return hs_document_open (self->path, error);
  g_propagate_error (error, g_error_copy (self->error));
  return NULL;
}

gboolean
hs_cli_tell_container_damage (const HsDocument *document)
{
  static GHashTable *told;

  if (hs_document_container_damage (document) == NULL)
    return FALSE;
  if (told == NULL)
    told = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  g_autofree char *file = hs_frame_path_file (hs_document_path (document));
  if (g_hash_table_add (told, g_strdup (file)))
    hs_cli_say (file, "%s", hs_document_container_damage (document));
  return TRUE;
}

HsExit
hs_cli_inputs_run (const GArray *inputs, HsCliInputFunc func, void *data)
{
  HsExit worst = HS_EXIT_FINE;

  for (guint i = 0; i < inputs->len && hs_cli_flush (); i++)
    {
      hs_cli_progress (i, inputs->len);
      const HsExit status = func (&g_array_index (inputs, HsCliInput, i), data);
      worst = MAX (worst, status);
    }
  hs_cli_progress (inputs->len, inputs->len);
  return worst;
}

typedef struct
{
  const GArray *inputs;
  const HsCliStages *stages;
  void *data;
  guint first;
  guint count;
  int64_t deadline;
  atomic_uint n_taken; /* may pass the count */
  atomic_size_t size;
  void *results[BATCH_FILES];
} Batch;

static void
prepare_some (void *data, size_t item, uint32_t worker)
{
  Batch *batch = data;

  while (batch->n_taken == 0
         || (batch->size < BATCH_BYTES && g_get_monotonic_time () < batch->deadline))
    {
      const guint i = batch->n_taken++;
      size_t size = 0;

      if (i >= batch->count)
        return;
      batch->results[i] = batch->stages->prepare (
          &g_array_index (batch->inputs, HsCliInput, batch->first + i), worker, &size, batch->data);
      batch->size += size;
    }
}

HsExit
hs_cli_inputs_run_ahead (const GArray *inputs, const HsCliStages *stages, void *data)
{
  HsExit worst = HS_EXIT_FINE;

  for (guint done = 0; done < inputs->len && hs_cli_flush ();)
    {
      Batch batch = { inputs,
                      stages,
                      data,
                      done,
                      MIN (inputs->len - done, BATCH_FILES),
                      g_get_monotonic_time () + BATCH_TIME };

      hs_cli_progress (done, inputs->len);
      hs_workers_run (MIN (batch.count, hs_workers_count ()), prepare_some, &batch);
      for (guint i = 0; i < MIN (batch.n_taken, batch.count); i++, done++)
        {
          const HsExit status =
              stages->finish (&g_array_index (inputs, HsCliInput, done), batch.results[i], data);
          worst = MAX (worst, status);
        }
    }
  hs_cli_progress (inputs->len, inputs->len);
  return worst;
}
