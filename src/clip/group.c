#include "clip/group.h"

#include "base/frame-path.h"
#include "clip/clip-private.h"

#define NO_FIELD UINT32_MAX
#define WIDE 3 /* digits; narrower numbers inside words are labels: 2k, cam2 */
#define MAX_CANDIDATES 4
#define COPIES_A_PADDING (1U << 16)

typedef struct
{
  HsClip *clip;
  HsMember *members; /* in one of the grouping's buckets */
  uint32_t count;
} Found;

typedef struct
{
  const char *folder;
  const char *const *names;
  GArray *found;
  GPtrArray *buckets;
} Grouping;

/* Arrays of HsMember, by what their names have in common. */
static GHashTable *
buckets_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);
}

/* Files @member under its name without these fields. */
static void
file_member (GHashTable *buckets, const HsMember *member, const HsNameField *fields,
             uint32_t n_fields, GString *key)
{
  size_t done = 0;

  g_string_truncate (key, 0);
  for (uint32_t i = 0; i < n_fields; i++)
    {
      g_string_append_len (key, member->name + done, (gssize) (fields[i].start - done));
      g_string_append_c (key, '/');
      done = hs_name_field_end (&fields[i]);
    }

  const size_t suffix = key->len;
  g_string_append (key, member->name + done);
  hs_name_fold_case (key->str + suffix);

  GArray *bucket = g_hash_table_lookup (buckets, key->str);
  if (bucket == NULL)
    {
      bucket = g_array_new (FALSE, FALSE, sizeof (HsMember));
      g_hash_table_insert (buckets, g_strdup (key->str), bucket);
    }
  g_array_append_vals (bucket, member, 1);
}

static int
compare_members (const void *a, const void *b)
{
  const HsMember *first = a, *second = b;

  if (first->variant != second->variant)
    return first->variant < second->variant ? -1 : 1;
  if (first->field.number != second->field.number)
    return first->field.number < second->field.number ? -1 : 1;
  return strcmp (second->name, first->name); /* .exr before .EXR, 0 before -0 */
}

/* The sequences that a family makes if field @which is the frame number: arrays of HsMember, in
 * order of number. A family's names differ only in their numbers. */
static GPtrArray *
sequences_by_field (const GArray *family, uint32_t which)
{
  g_autoptr (GHashTable) buckets = buckets_new ();
  g_autoptr (GString) key = g_string_new (NULL);
  GPtrArray *sequences = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  HsNameField fields[HS_MAX_NAME_FIELDS];
  GHashTableIter iter;
  void *bucket;

  for (guint i = 0; i < family->len; i++)
    {
      HsMember member = g_array_index (family, HsMember, i);
      hs_name_fields (member.name, fields);
      member.field = fields[which];
      file_member (buckets, &member, &member.field, 1, key);
    }
  for (g_hash_table_iter_init (&iter, buckets); g_hash_table_iter_next (&iter, NULL, &bucket);)
    {
      g_array_sort (bucket, compare_members);
      g_ptr_array_add (sequences, g_array_ref (bucket));
    }
  return sequences;
}

typedef enum
{
  EVIDENCE_NONE,
  EVIDENCE_VARIES,
  EVIDENCE_COUNTS, /* two files are a step apart */
} Evidence;

static Evidence
weigh (const GArray *family, uint32_t which, uint32_t enough_files)
{
  g_autoptr (GPtrArray) sequences = sequences_by_field (family, which);
  Evidence evidence = EVIDENCE_NONE;

  for (guint i = 0; i < sequences->len; i++)
    {
      const GArray *sequence = sequences->pdata[i];
      const HsMember *members = &g_array_index (sequence, HsMember, 0);

      for (guint j = 1; j < sequence->len; j++)
        if (members[j].field.number == members[j - 1].field.number + 1)
          return EVIDENCE_COUNTS;
      if (sequence->len >= enough_files)
        evidence = EVIDENCE_VARIES;
    }
  return evidence;
}

/* The fields that may be the frame number, the likeliest first. */
typedef struct
{
  uint32_t fields[MAX_CANDIDATES + 1];
  uint32_t count;
  uint32_t anchor; /* the last that stands apart */
} Candidates;

static uint32_t
widest (const GArray *family, uint8_t widths[HS_MAX_NAME_FIELDS],
        HsNameField fields[HS_MAX_NAME_FIELDS])
{
  uint32_t count = 0;

  for (guint i = family->len; i-- > 0;)
    {
      count = hs_name_fields (g_array_index (family, HsMember, i).name, fields);
      for (uint32_t j = 0; j < count; j++)
        widths[j] = MAX (widths[j], fields[j].digits);
    }
  return count;
}

static Candidates
find_candidates (const GArray *family)
{
  const char *name = g_array_index (family, HsMember, 0).name;
  HsNameField fields[HS_MAX_NAME_FIELDS];
  uint8_t widths[HS_MAX_NAME_FIELDS] = { 0 };
  const uint32_t n_fields = widest (family, widths, fields);
  Candidates found = { .anchor = NO_FIELD };
  uint32_t after_anchor = 0;

  for (uint32_t i = 0; i < n_fields; i++)
    if (hs_name_field_stands_apart (name, &fields[i]))
      found.anchor = i, after_anchor = i + 1;

  const gboolean anchored = found.anchor != NO_FIELD;
  const gboolean dotted = anchored && fields[found.anchor].start > 0
                          && name[fields[found.anchor].start - 1] == '.'
                          && name[hs_name_field_end (&fields[found.anchor])] == '.';
  const uint32_t least = anchored ? CLAMP (widths[found.anchor], WIDE, WIDE + 1U) : WIDE;

  if (dotted)
    found.fields[found.count++] = found.anchor;
  for (uint32_t i = n_fields; i-- > after_anchor && found.count < MAX_CANDIDATES;)
    if (widths[i] >= least && !hs_name_field_is_version (name, &fields[i]))
      found.fields[found.count++] = i;
  if (anchored && !dotted)
    found.fields[found.count++] = found.anchor;
  for (uint32_t i = n_fields; !anchored && i-- > 0 && found.count < MAX_CANDIDATES;)
    if (widths[i] < WIDE && !hs_name_field_is_version (name, &fields[i])
        && !g_ascii_isalpha (name[hs_name_field_end (&fields[i])]))
      found.fields[found.count++] = i;
  return found;
}

static uint32_t
choose_field (const GArray *family)
{
  const Candidates candidates = find_candidates (family);
  const gboolean anchored = candidates.anchor != NO_FIELD;
  Evidence best = EVIDENCE_NONE;

  if (candidates.count == 0)
    return NO_FIELD;

  uint32_t choice = anchored ? candidates.anchor : candidates.fields[0];
  for (uint32_t i = 0; candidates.count > 1 && i < candidates.count && best != EVIDENCE_COUNTS; i++)
    {
      /* Two files are too few to overrule a number that stands apart: rec709 and rec2020. */
      const uint32_t field = candidates.fields[i];
      const Evidence evidence =
          weigh (family, field, anchored && field != candidates.anchor ? 3 : 2);
      if (evidence > best)
        best = evidence, choice = field;
    }
  return choice;
}

static gboolean
has_leading_zero (const HsMember *member)
{
  return member->field.digits > 1
         && member->name[member->field.start + member->field.negative] == '0';
}

/* A number without a leading zero takes the widest of the paddings in @used that it fills. */
static uint32_t
padding_of (const HsMember *member, const uint8_t used[UINT8_MAX + 2])
{
  uint32_t padding = (uint32_t) member->field.digits + member->field.negative;

  if (has_leading_zero (member))
    return used[padding] ? padding : member->field.digits;
  while (padding > 0 && !used[padding])
    padding--;
  return padding;
}

/* Gives the members variants, in none of which a number comes twice. */
static void
assign_variants (HsMember *members, uint32_t count)
{
  uint8_t used[UINT8_MAX + 2] = { 0 };

  for (uint32_t i = 0; i < count; i++)
    if (has_leading_zero (&members[i]) && !members[i].field.negative)
      used[members[i].field.digits] = TRUE;
  for (uint32_t i = 0; i < count; i++)
    {
      members[i].variant = padding_of (&members[i], used) * COPIES_A_PADDING;
      for (uint32_t j = i; j-- > 0 && members[j].field.number == members[i].field.number;)
        if (members[j].variant / COPIES_A_PADDING == members[i].variant / COPIES_A_PADDING)
          {
            members[i].variant = members[j].variant + 1;
            break;
          }
    }
}

static void
add_clip (Grouping *self, HsMember *members, uint32_t count, gboolean split)
{
  const Found found = { hs_clip_new (self->folder, members, count, split), members, count };
  g_array_append_val (self->found, found);
}

/* @sequence is in order of number. */
static void
add_sequence (Grouping *self, GArray *sequence)
{
  HsMember *members = &g_array_index (sequence, HsMember, 0);
  gboolean clash = FALSE;

  g_ptr_array_add (self->buckets, g_array_ref (sequence));
  for (guint i = 1; i < sequence->len; i++)
    clash |= members[i].field.number == members[i - 1].field.number;
  assign_variants (members, sequence->len);
  if (clash)
    g_array_sort (sequence, compare_members);
  for (guint start = 0, end = 1; start < sequence->len; end++)
    if (end == sequence->len || (clash && members[end].variant != members[start].variant))
      {
        add_clip (self, members + start, end - start, clash);
        start = end;
      }
}

static void
add_family (void *key, void *value, void *data)
{
  Grouping *self = data;
  GArray *family = value;
  const uint32_t field = choose_field (family);

  if (field == NO_FIELD)
    {
      g_ptr_array_add (self->buckets, g_array_ref (family));
      for (guint i = 0; i < family->len; i++)
        add_clip (self, &g_array_index (family, HsMember, i), 1, FALSE);
      return;
    }

  g_autoptr (GPtrArray) sequences = sequences_by_field (family, field);
  for (guint i = 0; i < sequences->len; i++)
    add_sequence (self, sequences->pdata[i]);
}

static void
group_by_rules (Grouping *self, uint32_t count)
{
  g_autoptr (GHashTable) families = buckets_new ();
  g_autoptr (GString) key = g_string_new (NULL);
  HsNameField fields[HS_MAX_NAME_FIELDS];

  for (uint32_t i = 0; i < count; i++)
    file_member (families, &(HsMember){ .name = self->names[i], .index = i }, fields,
                 hs_name_fields (self->names[i], fields), key);
  g_hash_table_foreach (families, add_family, self);
}

static void
group_by_pattern (Grouping *self, uint32_t count, const HsPattern *pattern)
{
  g_autoptr (GArray) sequence = g_array_sized_new (FALSE, FALSE, sizeof (HsMember), count);

  for (uint32_t i = 0; i < count; i++)
    {
      HsMember member = { .name = self->names[i], .index = i };
      if (hs_pattern_match (pattern, member.name, &member.field))
        g_array_append_val (sequence, member);
    }
  g_array_sort (sequence, compare_members);
  if (sequence->len > 0)
    add_sequence (self, sequence);
}

static int
compare_found (const void *a, const void *b)
{
  return hs_clip_compare (((const Found *) a)->clip, ((const Found *) b)->clip);
}

GPtrArray *
hs_group_names (const char *folder, const char *const *names, uint32_t count,
                const HsPattern *pattern, uint32_t *owners)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (Found));
  g_autoptr (GPtrArray) buckets = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  Grouping grouping = { folder, names, found, buckets };
  GPtrArray *clips = hs_clips_new ();

  if (pattern != NULL)
    group_by_pattern (&grouping, count, pattern);
  else
    group_by_rules (&grouping, count);
  g_array_sort (found, compare_found);
  for (guint i = 0; i < found->len; i++)
    {
      const Found *one = &g_array_index (found, Found, i);
      g_ptr_array_add (clips, one->clip);
      for (uint32_t j = 0; owners != NULL && j < one->count; j++)
        owners[one->members[j].index] = i;
    }
  return clips;
}

static HsClip *
clip_of_first_path (const char *const *paths, uint32_t count)
{
  uint32_t first;

  if (hs_frame_path_parse (paths[0], &first) > 0)
    {
      g_autofree char *file = hs_frame_path_file (paths[0]);
      return hs_clip_new_for_mxf (file, first, count);
    }

  g_autofree char *folder = g_strndup (paths[0], (size_t) (hs_name_of_path (paths[0]) - paths[0]));
  g_autofree const char **names = g_new (const char *, count);
  g_autofree uint32_t *owners = g_new0 (uint32_t, count);

  for (uint32_t i = 0; i < count; i++)
    names[i] = hs_name_of_path (paths[i]);

  g_autoptr (GPtrArray) clips = hs_group_names (folder, names, count, NULL, owners);
  return hs_clip_ref (clips->pdata[owners[0]]);
}

HsClip *
hs_clip_new_for_file (const char *path)
{
  return clip_of_first_path (&path, 1);
}

HsClip *
hs_clip_new_for_frames (const GPtrArray *paths)
{
  g_return_val_if_fail (paths->len > 0, NULL);
  return clip_of_first_path ((const char *const *) paths->pdata, paths->len);
}
