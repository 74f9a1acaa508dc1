#include "jobs/convert-names.h"

#include "base/text.h"
#include "clip/name.h"
#include "jobs/outputs.h"
#include "jobs/still-format.h"

#define NAME_FIELD "{name}"
#define CLIP_FIELD "{clip}"

static const struct
{
  const char *extension;
  const char *title;
  gboolean holds_clip;
} kinds[HS_N_OUTPUT_KINDS] = {
  [HS_OUTPUT_ACES] = { ".exr", N_ ("ACES frames (ST 2065-4)") },
  [HS_OUTPUT_MXF] = { ".mxf", N_ ("MXF file (ST 2065-5)"), TRUE },
};

/* Kinds that people may expect, so that a refusal can name them. */
static const struct
{
  const char *extension;
  const char *name;
} unwritten[] = {
  { ".dpx", "DPX" },
  { ".ari", "ARRIRAW" },
};

const char *
hs_output_kind_title (HsOutputKind kind)
{
  return _ (kinds[kind].title);
}

const char *
hs_output_kind_extension (HsOutputKind kind)
{
  return kinds[kind].extension;
}

gboolean
hs_output_kind_holds_clip (HsOutputKind kind)
{
  return kinds[kind].holds_clip;
}

gboolean
hs_destination_kind (const char *destination, HsOutputKind *kind, GError **error)
{
  const char *extension = hs_name_extension (hs_name_of_path (destination));
  HsStillFormat still;

  for (*kind = 0; *kind < HS_N_OUTPUT_KINDS; (*kind)++)
    if (g_ascii_strcasecmp (extension, kinds[*kind].extension) == 0)
      return strcmp (extension, kinds[*kind].extension) == 0
             || hs_fail (error, HS_ERROR_INVALID_VALUE,
                         _ ("the extension must be %s, in small letters"), kinds[*kind].extension);
  if (hs_still_format_of_path (destination, &still))
    return hs_fail (error, HS_ERROR_UNSUPPORTED, _ ("%s is written by Export a Still"),
                    hs_still_format_title (still));
  for (size_t i = 0; i < G_N_ELEMENTS (unwritten); i++)
    if (g_ascii_strcasecmp (extension, unwritten[i].extension) == 0)
      return hs_fail (
          error, HS_ERROR_UNSUPPORTED,
          _ ("%s cannot be written: only ACES frames (.exr), MXF (.mxf) and stills can"),
          unwritten[i].name);
  return hs_fail (error, HS_ERROR_INVALID_VALUE,
                  _ ("the name must end in .exr or .mxf, or for a still in .png, .jpg or .tif"));
}

static gboolean
find_pattern (const char *destination, HsPattern *pattern)
{
  const char *name = hs_name_of_path (destination);

  return hs_pattern_find (name, strlen (name), pattern);
}

gboolean
hs_destination_check (const char *destination, uint64_t n_frames, gboolean several_clips,
                      GError **error)
{
  HsPattern pattern;

  if (strstr (destination, NAME_FIELD) != NULL)
    return TRUE;
  if (several_clips && strstr (destination, CLIP_FIELD) == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("there are several clips, so the name needs {clip} or {name}"));
  return n_frames <= 1 || find_pattern (destination, &pattern)
         || hs_fail (
             error, HS_ERROR_INVALID_VALUE,
             _ ("there are several frames, so the name needs #### for their numbers, or {name}"));
}

/* In one pass, so that a source whose own name holds a field is not misread. */
static void
append_filled (GString *path, const char *text, const char *end, const HsClip *clip,
               const char *name)
{
  while (text < end)
    if (g_str_has_prefix (text, NAME_FIELD))
      {
        g_string_append_len (path, name, hs_name_extension (name) - name);
        text += strlen (NAME_FIELD);
      }
    else if (g_str_has_prefix (text, CLIP_FIELD))
      {
        g_autofree char *stem = hs_clip_stem (clip);
        g_string_append (path, stem);
        text += strlen (CLIP_FIELD);
      }
    else
      g_string_append_c (path, *text++);
}

/* A frame of an MXF file is named as if it had been unwrapped. All get as many digits, so that they
 * sort. */
static char *
source_path (const HsClip *clip, uint32_t index)
{
  if (hs_clip_mxf_path (clip) == NULL)
    return hs_clip_path (clip, index);

  g_autofree char *stem = hs_clip_stem (clip);
  const int digits = g_snprintf (NULL, 0, "%04jd", (intmax_t) hs_clip_last (clip));
  return g_strdup_printf ("%s.%0*jd.exr", stem, digits, (intmax_t) hs_clip_number (clip, index));
}

char *
hs_destination_path (const char *destination, const HsClip *clip, uint32_t index)
{
  g_autofree char *source = source_path (clip, index);
  const char *name = hs_name_of_path (source);
  GString *path = g_string_new (NULL);
  HsPattern pattern;

  if (find_pattern (destination, &pattern))
    {
      append_filled (path, destination, pattern.prefix + pattern.prefix_length, clip, name);
      g_string_append_printf (path, "%0*lld", (int) MIN (pattern.padding, NAME_MAX),
                              (long long) hs_clip_number (clip, index));
      destination = pattern.suffix;
    }
  append_filled (path, destination, destination + strlen (destination), clip, name);
  return g_string_free (path, FALSE);
}
