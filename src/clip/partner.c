#include "clip/partner.h"

#include "base/frame-path.h"
#include "clip/lineup.h"
#include "clip/name.h"
#include "clip/paths.h"
#include "clip/search.h"
#include "meta/property.h"

#define COMPONENTS_WITH_EYES 3

static const char *const eye_words[][HS_N_EYES] = {
  { "left", "right" }, { "Left", "Right" }, { "LEFT", "RIGHT" }, { "l", "r" }, { "L", "R" },
};

/* A letter needs separators around it, or A001_R1AB would be a right eye. A word may also meet
 * digits, or a change of case as in camLeftEye. */
static gboolean
stands_apart (const char *path, size_t at, const char *word)
{
  const char before = at > 0 ? path[at - 1] : '/', after = path[at + strlen (word)];

  if (word[1] == '\0')
    return strchr ("/._- ", before) != NULL && strchr ("/._- ", after) != NULL;
  return (!g_ascii_isalpha (before) || (g_ascii_isupper (word[0]) && g_ascii_islower (before)))
         && (!g_ascii_isalpha (after) || (g_ascii_isupper (after) && g_ascii_islower (word[1]))
             || g_ascii_strncasecmp (path + at + strlen (word), "eye", 3) == 0);
}

/* Exchanges each name of @eye from @start to @end. Returns whether there was one. */
static gboolean
swap_within (GString *path, size_t start, size_t end, HsEye eye)
{
  gboolean found = FALSE;

  for (size_t at = end; at-- > start;)
    for (size_t i = 0; i < G_N_ELEMENTS (eye_words); i++)
      {
        const char *word = eye_words[i][eye];
        if (g_str_has_prefix (path->str + at, word) && stands_apart (path->str, at, word))
          {
            g_string_insert (g_string_erase (path, (gssize) at, (gssize) strlen (word)),
                             (gssize) at, eye_words[i][!eye]);
            found = TRUE;
            break;
          }
      }
  return found;
}

/* Each reading takes in one more folder: in left/a_left.exr the folder may or may not differ. */
static GPtrArray *
list_readings (const char *path, HsEye eye, uint32_t *nearest)
{
  GPtrArray *readings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) text = g_string_new (path);
  size_t end = text->len;

  *nearest = COMPONENTS_WITH_EYES;
  for (uint32_t level = 0; level < COMPONENTS_WITH_EYES && end > 0; level++)
    {
      size_t start = end;

      while (start > 0 && text->str[start - 1] != '/')
        start--;
      if (swap_within (text, start, end, eye))
        {
          g_ptr_array_add (readings, g_strdup (text->str));
          *nearest = MIN (*nearest, level);
        }
      end = start > 0 ? start - 1 : 0;
    }
  return readings;
}

GPtrArray *
hs_eye_paths_swapped (const char *path, HsEye *eye)
{
  uint32_t left_level, right_level;
  g_autofree char *file = hs_frame_path_file (path);
  g_autoptr (GPtrArray) as_left = list_readings (file, HS_EYE_LEFT, &left_level);
  g_autoptr (GPtrArray) as_right = list_readings (file, HS_EYE_RIGHT, &right_level);

  /* A name that has both, such as left_right.exr, is neither. */
  if (left_level == right_level)
    return g_ptr_array_new ();
  *eye = left_level < right_level ? HS_EYE_LEFT : HS_EYE_RIGHT;
  return g_ptr_array_ref (*eye == HS_EYE_LEFT ? as_left : as_right);
}

gboolean
hs_document_lone_eye (const HsDocument *document, HsEye *eye)
{
  if (hs_document_format (document) != HS_FORMAT_ARRIRAW)
    {
      g_autofree char *view =
          hs_attributes_dup_string (hs_document_part (document, 0)->attributes, "view");
      if (view == NULL || hs_document_n_parts (document) > 1
          || (g_ascii_strcasecmp (view, "left") != 0 && g_ascii_strcasecmp (view, "right") != 0))
        return FALSE;
      *eye = g_ascii_tolower (view[0]) == 'l' ? HS_EYE_LEFT : HS_EYE_RIGHT;
      return TRUE;
    }

  g_autoptr (GPtrArray) fields = hs_document_properties (document, 0);
  for (guint i = 0; i < fields->len; i++)
    {
      const HsProperty *field = fields->pdata[i];
      if (field->unset || strcmp (field->attribute->name, "imageChannel") != 0)
        continue;

      const double channel = hs_attribute_number (field->attribute, 0);
      if (channel != 1 && channel != 2)
        break;
      *eye = channel == 1 ? HS_EYE_LEFT : HS_EYE_RIGHT;
      return TRUE;
    }
  return FALSE;
}

/* The two eyes need not have the same frame numbers. */
static char *
find_named (const char *path)
{
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return g_strdup (path);
  if (hs_name_is_mxf (hs_name_of_path (path)))
    return NULL; /* a number in its name is another reel's */

  g_autoptr (HsClip) wanted = hs_clip_new_for_file (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GPtrArray) frames =
      g_file_test (folder, G_FILE_TEST_IS_DIR) ? hs_paths_expand (folder, NULL) : NULL;
  for (guint i = 0; frames != NULL && i < frames->len; i++)
    {
      /* Spelt as @path is, which may have no folder. */
      g_autofree char *frame = g_strdup_printf ("%.*s%s", (int) (hs_name_of_path (path) - path),
                                                path, hs_name_of_path (frames->pdata[i]));
      g_autoptr (HsClip) clip = hs_clip_new_for_file (frame);
      if (hs_clip_is_same (clip, wanted))
        return g_steal_pointer (&frame);
    }
  return NULL;
}

/* The other camera of a rig names its clips in its own way, but ran at the same time. */
static char *
find_by_timecode (const HsTimedClip *own, HsEye eye, const GPtrArray *clips,
                  GCancellable *cancellable)
{
  for (guint i = 0; clips != NULL && i < clips->len && !g_cancellable_is_cancelled (cancellable);
       i++)
    {
      const HsClip *clip = clips->pdata[i];
      g_autofree char *path = hs_clip_path (clip, 0);
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);
      HsEye other_eye;

      if (document == NULL || !hs_document_lone_eye (document, &other_eye) || other_eye == eye)
        continue;

      const HsTimedClip other = { clip, hs_clip_first (clip), hs_timing_new (document, NULL) };
      if (hs_lineup_new (own, &other, HS_LINEUP_AUTOMATIC).rule == HS_LINEUP_TIMECODE)
        return g_steal_pointer (&path);
    }
  return NULL;
}

static GPtrArray *
list_neighbours (const HsClip *clip, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  GPtrArray *clips = NULL;

  g_ptr_array_add (arguments,
                   g_build_filename (hs_clip_folder (clip)[0] != '\0' ? hs_clip_folder (clip) : ".",
                                     "..", NULL));

  g_autoptr (HsSearch) search = hs_search_new (arguments, FALSE);
  do
    {
      g_autoptr (HsNews) news = hs_search_step (search);
      if (news != NULL)
        {
          g_clear_pointer (&clips, g_ptr_array_unref);
          clips = g_ptr_array_ref (news->clips);
        }
    }
  while (hs_search_is_searching (search) && !g_cancellable_is_cancelled (cancellable));
  return clips;
}

char *
hs_partner_find (const HsClip *clip, const HsDocument *document, const GPtrArray *listed,
                 HsEye *eye, GCancellable *cancellable)
{
  if (((const HsLayer *) hs_document_layers (document)->pdata[0])->stereo)
    return NULL;

  g_autoptr (GPtrArray) readings = hs_eye_paths_swapped (hs_document_path (document), eye);
  const gboolean says_eye = hs_document_lone_eye (document, eye); /* which outranks the name */
  char *found = NULL;

  for (guint i = readings->len; found == NULL && i-- > 0;)
    found = find_named (readings->pdata[i]);
  if (found != NULL || !says_eye)
    return found;

  const HsTimedClip own = hs_timed_clip_read (clip);
  found = find_by_timecode (&own, *eye, listed, cancellable);
  if (found != NULL || !own.timing.has_timecode)
    return found;

  g_autoptr (GPtrArray) neighbours = list_neighbours (clip, cancellable);
  return find_by_timecode (&own, *eye, neighbours, cancellable);
}
