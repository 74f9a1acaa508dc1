#include "base/frame-path.h"
#include "base/text.h"
#include "clip/clip-private.h"

#include <stdatomic.h>

/* Consecutive frames that are spelled alike. A clip without gaps has one or a few. */
typedef struct
{
  int64_t number;
  uint32_t index;
  uint32_t length;
  uint32_t capitals;
  uint16_t digits; /* 0 for a file without a number */
  uint16_t negative;
} Run;

G_STATIC_ASSERT (sizeof (Run) == 24); /* no padding, for memcmp() */

struct HsClip
{
  atomic_uint references; /* not GLib's, whose ordering ThreadSanitizer cannot see */
  char *lead;             /* what comes before a name in a path */
  char *folder;
  char *prefix;
  char *suffix; /* with the extension in lower case */
  char *sort_key;
  char *title;
  char *mxf_path; /* lead and prefix, if the frames are in that file */
  uint32_t variant;
  gboolean split;
  GArray *runs;
};

static const Run *
run_at (const HsClip *self, uint32_t i)
{
  return &g_array_index (self->runs, Run, i);
}

static const Run *
run_of_index (const HsClip *self, uint32_t index)
{
  uint32_t low = 0, high = self->runs->len;

  while (high - low > 1)
    {
      const uint32_t middle = (low + high) / 2;
      *(run_at (self, middle)->index <= index ? &low : &high) = middle;
    }
  return run_at (self, low);
}

static void
append_run (GArray *runs, Run run)
{
  Run *last = runs->len > 0 ? &g_array_index (runs, Run, runs->len - 1) : NULL;

  run.index = last != NULL ? last->index + last->length : 0;
  if (last != NULL && last->number + last->length == run.number && last->digits == run.digits
      && last->negative == run.negative && last->capitals == run.capitals)
    last->length += run.length;
  else
    g_array_append_val (runs, run);
}

/* Leaves the name's suffix, with its extension in lower case, in @suffix. */
static Run
run_of_name (const char *name, const HsNameField *field, GString *suffix)
{
  if (field->digits == 0)
    return (Run){ .number = 1, .length = 1 };
  g_string_assign (suffix, name + hs_name_field_end (field));
  return (
      Run){ field->number, 0, 1, hs_name_fold_case (suffix->str), field->digits, field->negative };
}

static char *
spell (const HsClip *self, const char *lead, uint32_t index)
{
  const Run *run = run_of_index (self, index);

  if (self->mxf_path != NULL)
    {
      g_autofree char *file = g_strconcat (lead, self->prefix, NULL);
      return hs_frame_path_new (file, (uint32_t) run->number + index);
    }
  if (run->digits == 0)
    return g_strconcat (lead, self->prefix, NULL);

  char *path =
      g_strdup_printf ("%s%s%s%0*lld%s", lead, self->prefix, run->negative ? "-" : "", run->digits,
                       llabs (run->number + (index - run->index)), self->suffix);
  hs_name_restore_case (path + strlen (path) - strlen (self->suffix), run->capitals);
  return path;
}

static char *
make_title (const HsClip *self)
{
  if (self->mxf_path != NULL)
    return hs_text_from_path (self->prefix);
  if (hs_clip_length (self) == 1)
    {
      g_autofree char *name = spell (self, "", 0);
      return hs_text_from_path (name);
    }

  const Run *nearest_zero = run_of_index (self, hs_clip_search (self, 0));
  g_autofree char *hashes = g_strnfill (nearest_zero->digits, '#');
  g_autofree char *suffix = g_strdup (self->suffix);
  hs_name_restore_case (suffix, run_at (self, 0)->capitals);
  g_autofree char *pattern = g_strconcat (self->prefix, hashes, suffix, NULL);
  return hs_text_from_path (pattern);
}

/* Takes @runs. */
static HsClip *
assemble (const HsClip *model, GArray *runs)
{
  HsClip *self = g_new0 (HsClip, 1);

  atomic_init (&self->references, 1);
  self->lead = g_strdup (model->lead);
  self->folder = g_path_get_dirname (model->lead);
  self->prefix = g_strdup (model->prefix);
  self->suffix = g_strdup (model->suffix);
  self->mxf_path = g_strdup (model->mxf_path);
  self->variant = model->variant;
  self->split = model->split;
  self->runs = runs;
  self->sort_key =
      g_strconcat (self->prefix, hs_clip_is_numbered (self) && self->mxf_path == NULL ? "0" : "",
                   self->suffix, NULL);
  self->title = make_title (self);
  return self;
}

HsClip *
hs_clip_new (const char *folder, const HsMember *members, uint32_t count, gboolean split)
{
  const HsMember *first = &members[0];
  g_autofree char *prefix =
      g_strndup (first->name, first->field.digits > 0 ? first->field.start : strlen (first->name));
  g_autoptr (GString) suffix = g_string_new (NULL);
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (Run));

  for (uint32_t i = 0; i < count; i++)
    append_run (runs, run_of_name (members[i].name, &members[i].field, suffix));
  return assemble (&(HsClip){ .lead = (char *) folder,
                              .prefix = prefix,
                              .suffix = suffix->str,
                              .variant = first->variant,
                              .split = split },
                   runs);
}

HsClip *
hs_clip_new_for_mxf (const char *file, uint32_t first, uint32_t count)
{
  const char *name = hs_name_of_path (file);
  g_autofree char *lead = g_strndup (file, (size_t) (name - file));
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (Run));

  append_run (runs, (Run){ .number = first, .length = count, .digits = 1 });
  return assemble (
      &(HsClip){
          .lead = lead, .prefix = (char *) name, .suffix = (char *) "", .mxf_path = (char *) file },
      runs);
}

static gboolean
match (const HsClip *self, const char *name, HsNameField *field)
{
  return hs_pattern_match (&(HsPattern){ self->prefix, strlen (self->prefix), 0, self->suffix },
                           name, field);
}

HsClip *
hs_clip_extend (const HsClip *self, const char *name)
{
  HsNameField field;

  if (self->split || self->mxf_path != NULL || !hs_clip_is_numbered (self)
      || !match (self, name, &field) || hs_clip_has (self, field.number)
      || (field.negative && field.number == 0))
    return NULL;

  /* In a-001.exr the hyphen is a separator, so it is no frame of a0001.exr's clip. */
  if (field.negative && !run_at (self, 0)->negative)
    return NULL;

  g_autoptr (GString) suffix = g_string_new (NULL);
  GArray *runs = g_array_sized_new (FALSE, FALSE, sizeof (Run), self->runs->len + 1);
  uint32_t i = 0;
  for (; i < self->runs->len && run_at (self, i)->number < field.number; i++)
    append_run (runs, *run_at (self, i));
  append_run (runs, run_of_name (name, &field, suffix));
  for (; i < self->runs->len; i++)
    append_run (runs, *run_at (self, i));
  return assemble (self, runs);
}

HsClip *
hs_clip_ref (const HsClip *self)
{
  atomic_fetch_add (&((HsClip *) self)->references, 1);
  return (HsClip *) self;
}

void
hs_clip_unref (HsClip *self)
{
  if (atomic_fetch_sub (&self->references, 1) > 1)
    return;
  g_array_unref (self->runs);
  g_free (self->lead);
  g_free (self->folder);
  g_free (self->prefix);
  g_free (self->suffix);
  g_free (self->sort_key);
  g_free (self->title);
  g_free (self->mxf_path);
  g_free (self);
}

static gboolean
have_one_name (const HsClip *a, const HsClip *b)
{
  return strcmp (a->prefix, b->prefix) == 0 && strcmp (a->suffix, b->suffix) == 0
         && hs_clip_is_numbered (a) == hs_clip_is_numbered (b)
         && (a->mxf_path == NULL) == (b->mxf_path == NULL);
}

static gboolean
has_name (const HsClip *self, const char *name, int64_t *number)
{
  HsNameField field = { .number = 1 };

  if ((hs_clip_is_numbered (self) && !match (self, name, &field))
      || !hs_clip_has (self, field.number))
    return FALSE;

  g_autofree char *spelled = spell (self, "", hs_clip_search (self, field.number));
  if (strcmp (spelled, name) != 0)
    return FALSE;
  if (number != NULL)
    *number = field.number;
  return TRUE;
}

static gboolean
has_an_end_of (const HsClip *self, const HsClip *other)
{
  g_autofree char *first = spell (other, "", 0);
  g_autofree char *last = spell (other, "", hs_clip_length (other) - 1);

  return has_name (self, first, NULL) || has_name (self, last, NULL);
}

static gboolean
is_of_mxf (const HsClip *self, const char *file)
{
  g_autofree char *first = hs_clip_path (self, 0);

  /* Before it could be read, it stood alone. */
  return self->mxf_path != NULL ? strcmp (self->mxf_path, file) == 0
                                : hs_clip_length (self) == 1 && strcmp (first, file) == 0;
}

gboolean
hs_clip_is_same (const HsClip *a, const HsClip *b)
{
  if (a == b)
    return TRUE;
  if (strcmp (a->lead, b->lead) != 0)
    return FALSE;

  if (a->mxf_path != NULL || b->mxf_path != NULL)
    return a->mxf_path != NULL ? is_of_mxf (b, a->mxf_path) : is_of_mxf (a, b->mxf_path);

  /* A second file may show that another number in the name is the frame's. */
  if (!have_one_name (a, b))
    return (hs_clip_length (a) == 1 && has_an_end_of (b, a))
           || (hs_clip_length (b) == 1 && has_an_end_of (a, b));

  if (has_an_end_of (a, b) || has_an_end_of (b, a))
    return TRUE;
  if (hs_clip_has (a, hs_clip_first (b)) || hs_clip_has (b, hs_clip_first (a)))
    return FALSE; /* one number, spelled in two ways */
  return (!a->split && !b->split) || a->variant == b->variant;
}

gboolean
hs_clip_equal (const HsClip *a, const HsClip *b)
{
  return strcmp (a->lead, b->lead) == 0 && have_one_name (a, b) && a->runs->len == b->runs->len
         && memcmp (a->runs->data, b->runs->data, a->runs->len * sizeof (Run)) == 0;
}

int
hs_clip_compare (const HsClip *a, const HsClip *b)
{
  const int order = hs_name_compare (a->sort_key, b->sort_key);
  return order != 0 ? order : (a->variant > b->variant) - (a->variant < b->variant);
}

const char *
hs_clip_folder (const HsClip *self)
{
  return self->folder;
}

const char *
hs_clip_mxf_path (const HsClip *self)
{
  return self->mxf_path;
}

const char *
hs_clip_title (const HsClip *self)
{
  return self->title;
}

gboolean
hs_clip_is_numbered (const HsClip *self)
{
  return run_at (self, 0)->digits > 0;
}

uint32_t
hs_clip_length (const HsClip *self)
{
  const Run *last = run_at (self, self->runs->len - 1);
  return last->index + last->length;
}

char *
hs_clip_path (const HsClip *self, uint32_t index)
{
  g_return_val_if_fail (index < hs_clip_length (self), NULL);
  return spell (self, self->lead, index);
}

int64_t
hs_clip_number (const HsClip *self, uint32_t index)
{
  const Run *run = run_of_index (self, index);
  return run->number + (index - run->index);
}

uint32_t
hs_clip_search (const HsClip *self, int64_t number)
{
  uint32_t low = 0, high = self->runs->len;

  while (low < high)
    {
      const uint32_t middle = (low + high) / 2;
      if (run_at (self, middle)->number + run_at (self, middle)->length <= number)
        low = middle + 1;
      else
        high = middle;
    }
  if (low == self->runs->len)
    return hs_clip_length (self);

  const Run *run = run_at (self, low);
  return run->index + (number > run->number ? (uint32_t) (number - run->number) : 0);
}

gboolean
hs_clip_find_path (const HsClip *self, const char *path, int64_t *number)
{
  if (self->mxf_path == NULL)
    return g_str_has_prefix (path, self->lead)
           && has_name (self, path + strlen (self->lead), number);

  g_autofree char *file = hs_frame_path_file (path);
  uint32_t frame = (uint32_t) hs_clip_first (self);
  hs_frame_path_parse (path, &frame);
  if (strcmp (file, self->mxf_path) != 0 || !hs_clip_has (self, frame))
    return FALSE;
  if (number != NULL)
    *number = frame;
  return TRUE;
}
