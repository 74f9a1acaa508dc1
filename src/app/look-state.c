#include "app/look-state.h"

#include "base/text.h"

/* A dragged slider is stored once it rests. */
#define STORE_DELAY_MS 400

typedef enum
{
  FROM_USER,
  FROM_PREFERENCES,
  FROM_STORE,
  FROM_RELOAD,
} Origin;

typedef struct
{
  HsLookChange change;
  Origin origin;
  const char *preferred_config;
  HsLookLoad result;
  GPtrArray *notes;
  GError *error;
} Job;

struct _HsLookState
{
  GObject parent_instance;
  HsLookLoad load;
  HsLookChoice wanted; /* with what had to be left out, for a reload to try again */
  GQueue jobs;
  Job *running;
  GThread *thread;
  GString *trouble;
  GSettings *settings;
  guint store_timeout;
};

G_DEFINE_FINAL_TYPE (HsLookState, hs_look_state, G_TYPE_OBJECT)

static void advance (HsLookState *self);

static void
job_free (void *data)
{
  Job *job = data;

  hs_look_load_clear (&job->result);
  g_ptr_array_unref (job->notes);
  g_clear_error (&job->error);
  g_free (job);
}

static void
store (void *data)
{
  HsLookState *self = data;

  self->store_timeout = 0;
  hs_look_choice_store (&self->wanted, self->settings);
}

static void
adopt (HsLookState *self, Job *job)
{
  const gboolean by_user = job->origin == FROM_USER || job->origin == FROM_PREFERENCES;
  const HsLookParts of_config = HS_LOOK_PART_CONFIG_LOOK | HS_LOOK_PART_OUTPUT;

  hs_look_load_clear (&self->load);
  self->load = hs_look_load_copy (&job->result);
  hs_look_choice_take (&self->wanted,
                       job->change.parts | (job->origin == FROM_PREFERENCES ? of_config : 0),
                       by_user ? &self->load.choice : &job->change.values);
  hs_look_choice_take (&self->wanted, HS_LOOK_PART_CDL, &self->load.choice);
  /* No menu could take off a look that the config lacks. */
  if (self->load.config != NULL || self->load.choice.recipe.config_path == NULL)
    hs_look_choice_take (&self->wanted, HS_LOOK_PART_CONFIG_LOOK, &self->load.choice);
  if (job->origin == FROM_PREFERENCES && self->settings != NULL)
    g_settings_set (self->settings, "ocio-config", "^ay", job->preferred_config);
  if (by_user && self->settings != NULL)
    {
      g_clear_handle_id (&self->store_timeout, g_source_remove);
      self->store_timeout = g_timeout_add_once (STORE_DELAY_MS, store, self);
    }
}

static void
finish (HsLookState *self, Job *job)
{
  if (job->error != NULL)
    hs_notes_add (job->notes, "%s%s", job->error->message,
                  g_str_has_suffix (job->error->message, ".") ? "" : ".");
  else
    adopt (self, job);
  for (guint i = 0; i < job->notes->len; i++)
    g_string_append_printf (self->trouble, "%s%s", self->trouble->len > 0 ? " " : "",
                            (const char *) job->notes->pdata[i]);
  if (job->notes->len > 0)
    g_signal_emit_by_name (self, "note", self->trouble->str);
  else if (job->change.saves)
    {
      g_autofree char *name = hs_text_from_basename (self->load.choice.cdl_path);
      g_autofree char *note = g_strdup_printf (_ ("Saved %s."), name);
      g_signal_emit_by_name (self, "note", note);
    }
  else if (job->origin == FROM_PREFERENCES && self->load.config != NULL)
    g_signal_emit_by_name (self, "note", _ ("The config’s views are now in the View menu."));
  if (job->error == NULL && !job->change.saves && job->origin == FROM_USER
      && (job->change.parts & HS_LOOK_PARTS_SWITCHED))
    g_signal_emit_by_name (self, "chosen");
  job_free (job);
}

static gboolean
on_job_done (void *data)
{
  HsLookState *self = data;

  g_thread_join (g_steal_pointer (&self->thread));
  finish (self, g_steal_pointer (&self->running));
  advance (self);
  return G_SOURCE_REMOVE;
}

static void
run (Job *job)
{
  hs_look_load_change (&job->result, &job->change, job->notes, &job->error);
}

static void *
run_in_thread (void *data)
{
  HsLookState *self = data;

  run (self->running);
  g_idle_add_full (G_PRIORITY_DEFAULT, on_job_done, self, NULL);
  return NULL;
}

static void
advance (HsLookState *self)
{
  while (self->running == NULL && self->jobs.length > 0)
    {
      Job *job = g_queue_pop_head (&self->jobs);

      job->result = hs_look_load_copy (&self->load);
      if (job->origin == FROM_RELOAD)
        job->change.values = self->wanted;
      if (hs_look_change_is_quick (&job->change))
        {
          run (job);
          finish (self, job);
          continue;
        }
      self->running = job;
      self->thread = g_thread_new ("look", run_in_thread, self);
    }
  g_signal_emit_by_name (self, "changed");
}

static void
submit (HsLookState *self, Job wanted)
{
  Job *job = g_memdup2 (&wanted, sizeof wanted);

  job->notes = hs_notes_new ();
  job->change.values = hs_look_choice_none ();
  hs_look_choice_take (&job->change.values, wanted.change.parts, &wanted.change.values);
  g_queue_push_tail (&self->jobs, job);
  if (self->running != NULL)
    return;
  g_string_truncate (self->trouble, 0);
  advance (self);
}

void
hs_look_state_change (HsLookState *self, HsLookParts parts, const HsLookChoice *values)
{
  submit (self, (Job){ { parts, *values } });
}

void
hs_look_state_open_cdl (HsLookState *self, const char *path)
{
  HsLookChoice values = hs_look_choice_none ();

  values.cdl_path = path;
  hs_look_state_change (self, HS_LOOK_PART_CDL_FILE, &values);
}

void
hs_look_state_choose_config (HsLookState *self, const char *path)
{
  const HsLookChoice values = { .recipe.config_path =
                                    path != NULL ? path : hs_look_choice_usual_config (NULL) };

  submit (self, (Job){ { HS_LOOK_PART_CONFIG, values, .lenient = path == NULL },
                       FROM_PREFERENCES,
                       g_intern_string (path != NULL ? path : "") });
}

void
hs_look_state_open (HsLookState *self, const char *path)
{
  const HsLookFileKind kind = hs_look_file_kind (path);

  if (kind == HS_LOOK_FILE_CDL)
    hs_look_state_open_cdl (self, path);
  else if (kind == HS_LOOK_FILE_CONFIG)
    hs_look_state_choose_config (self, path);
  else
    hs_look_state_change (self, HS_LOOK_PART_LUT, &(HsLookChoice){ .recipe.lut_path = path });
}

void
hs_look_state_save_cdl (HsLookState *self, const char *path)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);
  const gboolean named = g_str_has_suffix (lower, ".cdl");
  g_autofree char *whole = g_strconcat (path, named ? NULL : ".cdl", NULL);
  const HsLookChoice values = { self->load.choice.recipe, whole, self->load.choice.cdl_id };

  submit (self, (Job){ { HS_LOOK_PART_CDL_FILE, values, .saves = TRUE, .replaces = named } });
}

void
hs_look_state_restore (HsLookState *self, HsLookParts parts, const HsLookChoice *values)
{
  submit (self, (Job){ { parts, *values, .lenient = TRUE }, FROM_STORE });
}

void
hs_look_state_reload (HsLookState *self)
{
  submit (self, (Job){ { HS_LOOK_PART_ALL, .lenient = TRUE }, FROM_RELOAD });
}

gboolean
hs_look_state_begin_with (HsLookState *self, HsLookParts parts, const HsLookChoice *values,
                          GError **error)
{
  g_return_val_if_fail (self->running == NULL, FALSE);

  if (!hs_look_load_change (&self->load, &(HsLookChange){ parts, *values }, NULL, error))
    return FALSE;
  self->wanted = self->load.choice;
  g_signal_emit_by_name (self, "changed");
  return TRUE;
}

void
hs_look_state_keep (HsLookState *self, GSettings *settings)
{
  g_set_object (&self->settings, settings);
}

const HsLookLoad *
hs_look_state_load (const HsLookState *self)
{
  return &self->load;
}

gboolean
hs_look_state_is_busy (const HsLookState *self)
{
  return self->running != NULL;
}

const HsLookChoice *
hs_look_state_wanted (const HsLookState *self)
{
  return &self->wanted;
}

const char *
hs_look_state_trouble (const HsLookState *self)
{
  return self->trouble->len > 0 ? self->trouble->str : NULL;
}

void
hs_look_state_stop (HsLookState *self)
{
  g_queue_clear_full (&self->jobs, job_free);
  if (self->thread != NULL)
    {
      g_thread_join (g_steal_pointer (&self->thread));
      g_source_remove_by_funcs_user_data (&g_idle_funcs, self);
      if (self->running->error == NULL)
        adopt (self, self->running);
      g_clear_pointer (&self->running, job_free);
    }
  if (self->store_timeout != 0)
    {
      g_source_remove (self->store_timeout);
      store (self);
      g_settings_sync ();
    }
}

static void
finalize (GObject *object)
{
  HsLookState *self = HS_LOOK_STATE (object);

  hs_look_state_stop (self);
  hs_look_load_clear (&self->load);
  g_string_free (self->trouble, TRUE);
  g_clear_object (&self->settings);
  G_OBJECT_CLASS (hs_look_state_parent_class)->finalize (object);
}

static void
hs_look_state_class_init (HsLookStateClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  g_signal_new ("changed", HS_TYPE_LOOK_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("chosen", HS_TYPE_LOOK_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("note", HS_TYPE_LOOK_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
}

static void
hs_look_state_init (HsLookState *self)
{
  self->wanted = self->load.choice = hs_look_choice_none ();
  self->trouble = g_string_new (NULL);
}

HsLookState *
hs_look_state_new (void)
{
  return g_object_new (HS_TYPE_LOOK_STATE, NULL);
}
