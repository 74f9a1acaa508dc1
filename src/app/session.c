#include "app/session-private.h"
#include "meta/format.h"
#include "meta/property.h"

G_DEFINE_FINAL_TYPE (HsSession, hs_session, G_TYPE_OBJECT)

typedef enum
{
  PROPERTY_LOOP = 1,
  PROPERTY_KEEP_TIME,
  PROPERTY_JUMP_TO_NEWEST,
  PROPERTY_CACHE_MEGABYTES,
} Property;

static guint signals[HS_N_SIGNALS];

void
hs_session_emit (HsSession *self, HsSessionSignal signal, const char *text)
{
  g_signal_emit (self, signals[signal], 0, text);
}

void
hs_session_note (HsSession *self, const char *text)
{
  hs_session_emit (self, HS_SIGNAL_NOTE, text);
}

void
hs_session_clear_shown (HsSession *self)
{
  HsShown *shown = &self->shown;

  hs_edits_release (self->edits, g_steal_pointer (&self->edited));
  g_clear_pointer (&self->loaded, hs_loaded_unref);
  g_clear_pointer (&self->other_loaded, hs_loaded_unref);
  g_clear_pointer (&shown->document, hs_document_unref);
  g_clear_error (&shown->error);
  g_clear_error (&shown->export_error);
  g_clear_pointer (&self->export_editor, hs_editor_free);
  g_free (shown->path);
  *shown = (HsShown){ .part = shown->part, .busy = shown->busy, .saving = shown->saving };
}

const HsLayer *
hs_session_layer (HsSession *self)
{
  return self->shown.document != NULL
             ? hs_document_layers (self->shown.document)->pdata[self->shown.layer]
             : NULL;
}

static char *
dup_layer_title (HsSession *self)
{
  return self->shown.document != NULL ? g_strdup (hs_session_layer (self)->title) : NULL;
}

/* The inspected part stays as long as the layer does. */
static void
set_document (HsSession *self, const HsDocument *document, const char *old_title)
{
  HsShown *shown = &self->shown;
  G_GNUC_UNUSED g_autoptr (HsDocument) old = shown->document;

  shown->document = hs_document_ref (document);
  hs_session_follow_export (self);
  shown->layer = hs_choice_layer (&(HsChoice){ self->layer_title }, document);
  if (g_strcmp0 (old_title, hs_session_layer (self)->title) != 0
      || shown->part >= hs_document_n_parts (document))
    shown->part = hs_session_layer (self)->views[HS_EYE_LEFT].part;

  if (self->speed != 0)
    return;

  const HsRational rate = hs_session_timing (self).rate;
  if (rate.n > 0)
    self->file_rate = rate;
}

void
hs_session_follow_edited (HsSession *self)
{
  g_autofree char *title = dup_layer_title (self);

  if (self->edited == NULL)
    return;
  if (self->speed == 0)
    self->file_rate = (HsRational){ 0 }; /* an edit may have removed it */
  set_document (self, self->edited->document, title);
  if (strcmp (title, hs_session_layer (self)->title) != 0)
    self->shown.pictures = NULL;
}

/* @loaded may have a header and nothing else yet. */
static void
show (HsSession *self, const HsLoaded *loaded, int64_t number)
{
  g_autofree char *old_title = dup_layer_title (self);
  HsShown *shown = &self->shown;

  hs_session_clear_shown (self);
  self->loaded = hs_loaded_ref (loaded);
  shown->number = number;
  shown->path = hs_clip_path (self->listing.clip, hs_clip_search (self->listing.clip, number));
  shown->error = loaded->error != NULL ? g_error_copy (loaded->error) : NULL;

  /* Edits stay in reach when their file cannot be read. */
  const HsEdited *earlier = hs_edits_find (self->edits, shown->path);
  const HsDocument *document = loaded->document != NULL ? loaded->document
                               : earlier != NULL        ? earlier->document
                                                        : NULL;
  if (document == NULL)
    return;
  self->edited = hs_edits_open (self->edits, document);
  set_document (self, self->edited != NULL ? self->edited->document : document, old_title);
  shown->outdated = !hs_document_is_same_state (shown->document, document);
  shown->level = loaded->level;
  if (!shown->outdated)
    shown->pictures = loaded->pictures;
  else if (shown->error == NULL)
    {
      hs_error_set (&shown->error, HS_ERROR_CHANGED_ON_DISK,
                    _ ("the file has changed since you edited it. Save offers to make your changes "
                       "in the new one"));
      hs_error_name_file (&shown->error, shown->path);
    }
}

/* A file that changes under its edits keeps the picture that they belong to. */
static gboolean
must_keep_picture (HsSession *self, const HsLoaded *loaded, int64_t number)
{
  return self->shown.pictures != NULL && self->shown.number == number && self->edited != NULL
         && (hs_editor_is_modified (self->edited->editor) || self->edited->holds > 1)
         && (loaded->document == NULL
             || !hs_document_is_same_state (loaded->document, self->edited->document));
}

gboolean
hs_session_present (HsSession *self, int64_t position)
{
  const int64_t number = hs_session_source_of (self, position);
  g_autoptr (HsLoaded) loaded = hs_cache_get (self->cache, number);

  g_autoptr (HsLoaded) other = NULL;

  if (loaded == NULL || !hs_session_get_other (self, position, &other))
    return FALSE;
  if (self->other.lined_up)
    self->other.number = hs_session_other_number (self, number);

  const gboolean keep = loaded != self->loaded && must_keep_picture (self, loaded, number);
  const gboolean outdated = keep && loaded->document != NULL && !self->shown.busy;
  if ((loaded == self->loaded || (keep && outdated == self->shown.outdated))
      && position == self->shown.position && other == self->other_loaded)
    return TRUE;
  if (keep)
    self->shown.outdated = outdated;
  else if (loaded != self->loaded)
    show (self, loaded, number);
  self->shown.position = position;
  g_clear_pointer (&self->other_loaded, hs_loaded_unref);
  self->other_loaded = g_steal_pointer (&other);
  hs_session_seek_partner (self);
  if (g_error_matches (loaded->error, HS_ERROR, HS_ERROR_IO))
    hs_session_suspect_card (self);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
  return TRUE;
}

void
hs_session_present_header (HsSession *self, int64_t position)
{
  const int64_t number = hs_session_source_of (self, position);
  HsDocument *header = self->shown.path == NULL ? hs_cache_get_header (self->cache, number) : NULL;

  if (header == NULL)
    return;

  g_autoptr (HsLoaded) loaded = hs_loaded_new (header, NULL);
  show (self, loaded, number);
  self->shown.position = position;
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

void
hs_session_read_afresh (HsSession *self)
{
  hs_cache_set_choice (self->cache, hs_session_choice (self));
  if (self->other_cache != NULL)
    hs_cache_set_choice (self->other_cache, hs_session_choice (self));
}

void
hs_session_share_memory (HsSession *self)
{
  const size_t all = self->cache_megabytes > 0 ? (size_t) self->cache_megabytes * 1000000
                                               : hs_cache_default_limit ();

  hs_cache_set_limit (self->cache, self->other_cache != NULL ? all / 2 : all);
  if (self->other_cache != NULL)
    hs_cache_set_limit (self->other_cache, all / 2);
}

static void
replace_pictures (HsSession *self)
{
  g_clear_pointer (&self->other_loaded, hs_loaded_unref);
  self->shown.pictures = NULL;
  g_clear_error (&self->shown.error);
  hs_session_read_afresh (self);
  hs_session_jump (self, self->wanted);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

void
hs_session_choose_level (HsSession *self, uint32_t level)
{
  if (self->shown.document == NULL || level == self->shown.level)
    return;
  self->shown.level = self->level = level;
  replace_pictures (self);
}

GArray *
hs_session_levels (HsSession *self)
{
  return self->shown.document != NULL ? hs_document_levels (
             self->shown.document, hs_session_layer (self)->views[HS_EYE_LEFT].part)
                                      : g_array_new (FALSE, FALSE, sizeof (HsLevel));
}

void
hs_session_choose_layer (HsSession *self, uint32_t layer)
{
  HsShown *shown = &self->shown;

  if (shown->document == NULL || layer == shown->layer
      || layer >= hs_document_layers (shown->document)->len)
    return;
  shown->layer = layer;
  shown->part = hs_session_layer (self)->views[HS_EYE_LEFT].part;
  g_free (self->layer_title);
  self->layer_title = dup_layer_title (self);
  replace_pictures (self);
}

void
hs_session_choose_part (HsSession *self, uint32_t part)
{
  if (self->shown.document == NULL || part == self->shown.part
      || part >= hs_document_n_parts (self->shown.document))
    return;
  self->shown.part = part;
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

const HsListing *
hs_session_listing (HsSession *self)
{
  return &self->listing;
}

const HsShown *
hs_session_shown (HsSession *self)
{
  return &self->shown;
}

HsSurvey *
hs_session_survey (HsSession *self)
{
  return self->survey;
}

const HsAttributes *
hs_session_attributes (HsSession *self, uint32_t part)
{
  return self->shown.editor != NULL ? hs_editor_headers (self->shown.editor)->pdata[part]
                                    : hs_document_part (self->shown.document, part)->attributes;
}

char *
hs_session_value_text (HsSession *self, const char *name)
{
  const HsShown *shown = &self->shown;

  if (self->edited != NULL)
    {
      const HsAttributes *attributes = hs_session_attributes (self, shown->part);
      const HsAttribute *attribute = hs_attributes_find (attributes, name);
      return attribute != NULL
                 ? hs_attribute_to_text (attribute, hs_attributes_have_aces_flag (attributes))
                 : NULL;
    }

  g_autoptr (GPtrArray) properties = shown->document != NULL
                                         ? hs_document_properties (shown->document, shown->part)
                                         : hs_properties_new ();
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      if (strcmp (property->attribute->name, name) == 0)
        return g_strdup (property->text);
    }
  return NULL;
}

HsTiming
hs_session_timing (HsSession *self)
{
  const HsShown *shown = &self->shown;

  if (shown->document == NULL)
    return (HsTiming){ 0 };

  const HsTiming timing = hs_timing_new (
      shown->document, self->edited != NULL ? hs_session_attributes (self, 0) : NULL);
  return shown->position != shown->number
             ? hs_timing_advance (timing, shown->position - shown->number)
             : timing;
}

const char *
hs_session_plotted (HsSession *self)
{
  return self->plotted;
}

void
hs_session_plot (HsSession *self, const char *name)
{
  G_GNUC_UNUSED g_autofree char *old = self->plotted;

  self->plotted = g_strdup (name);
  hs_session_emit (self, HS_SIGNAL_SURVEYED, NULL);
}

void
hs_session_list_cached (HsSession *self, GArray *whole, GArray *damaged)
{
  hs_cache_list (self->cache, whole, damaged);
}

static void
on_surveyed (void *data)
{
  hs_session_emit (data, HS_SIGNAL_SURVEYED, NULL);
}

void
hs_session_stop (HsSession *self)
{
  self->speed = 0;
  hs_session_drop_other (self);
  g_clear_pointer (&self->watch, hs_watch_free);
  g_clear_handle_id (&self->patience, g_source_remove);
  g_clear_handle_id (&self->settling, g_source_remove);
  g_clear_handle_id (&self->redeveloping, g_source_remove);
  hs_cache_set_clip (self->cache, NULL, NULL);
  hs_survey_set_clip (self->survey, NULL);
}

static gboolean *
flag_of (HsSession *self, guint id)
{
  return id == PROPERTY_LOOP        ? &self->loop
         : id == PROPERTY_KEEP_TIME ? &self->keep_time
                                    : &self->jump_to_newest;
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *property)
{
  if (id == PROPERTY_CACHE_MEGABYTES)
    g_value_set_uint (value, HS_SESSION (object)->cache_megabytes);
  else
    g_value_set_boolean (value, *flag_of (HS_SESSION (object), id));
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *property)
{
  HsSession *self = HS_SESSION (object);

  if (id == PROPERTY_CACHE_MEGABYTES)
    {
      self->cache_megabytes = g_value_get_uint (value);
      hs_session_share_memory (self);
    }
  else
    *flag_of (self, id) = g_value_get_boolean (value);
  hs_session_aim (self, FALSE);
}

static void
finalize (GObject *object)
{
  HsSession *self = HS_SESSION (object);

  hs_session_stop (self);
  hs_session_clear_shown (self);
  hs_cache_free (self->cache);
  hs_survey_free (self->survey);
  hs_edits_free (self->edits);
  g_ptr_array_unref (self->export_edits);
  g_clear_pointer (&self->arguments, g_ptr_array_unref);
  g_clear_pointer (&self->listing.clips, g_ptr_array_unref);
  g_clear_pointer (&self->listing.clip, hs_clip_unref);
  g_free (self->listing.trouble);
  g_free (self->layer_title);
  g_free (self->plotted);
  G_OBJECT_CLASS (hs_session_parent_class)->finalize (object);
}

static void
hs_session_class_init (HsSessionClass *klass)
{
  static const char *const names[HS_N_SIGNALS] = { "changed",  "moved",     "listed", "paired",
                                                   "surveyed", "rewritten", "note" };
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->finalize = finalize;
  object_class->get_property = get_property;
  object_class->set_property = set_property;
  g_object_class_install_property (object_class, PROPERTY_LOOP,
                                   g_param_spec_boolean ("loop", NULL, NULL, TRUE, flags));
  g_object_class_install_property (object_class, PROPERTY_KEEP_TIME,
                                   g_param_spec_boolean ("keep-time", NULL, NULL, TRUE, flags));
  g_object_class_install_property (
      object_class, PROPERTY_JUMP_TO_NEWEST,
      g_param_spec_boolean ("jump-to-newest", NULL, NULL, FALSE, flags));
  g_object_class_install_property (
      object_class, PROPERTY_CACHE_MEGABYTES,
      g_param_spec_uint ("cache-megabytes", NULL, NULL, 0, G_MAXUINT, 0, flags));
  for (HsSessionSignal signal = 0; signal < HS_N_SIGNALS; signal++)
    signals[signal] =
        g_signal_new (names[signal], HS_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                      G_TYPE_NONE, signal >= HS_SIGNAL_REWRITTEN ? 1 : 0, G_TYPE_STRING);
}

static void
hs_session_init (HsSession *self)
{
  self->cache = hs_cache_new (hs_session_on_cache_changed, self);
  self->survey = hs_survey_new (on_surveyed, self);
  self->edits = hs_edits_new ();
  self->export_edits = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_export_edits_free);
  self->direction = 1;
  self->achieved = -1;
}

HsSession *
hs_session_new (void)
{
  return g_object_new (HS_TYPE_SESSION, NULL);
}
