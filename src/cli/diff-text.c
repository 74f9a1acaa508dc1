#include "cli/diff-report.h"
#include "cli/output.h"

#include <math.h>

#define SHOWN_DIGITS 6
#define NAME_COLUMN 28

static void
append_padded (GString *text, const char *cell, int32_t width)
{
  hs_cli_append_padded (text, cell, width);
  g_string_append_c (text, ' ');
}

static void
append_attribute (const HsAttributePair *pair, gboolean eyes, const char *indent, GString *text)
{
  g_autofree char *hidden = hs_properties_hidden_difference (pair->sides[0], pair->sides[1]);

  for (size_t side = 0; side < 2; side++)
    {
      g_string_append_printf (text, "%s  ", indent);
      append_padded (text, side == 0 ? pair->leader->name : "", NAME_COLUMN);
      append_padded (text, hs_diff_side_title (eyes, side), eyes ? 6 : 2);
      g_string_append_printf (text, "%s\n",
                              pair->sides[side] != NULL ? pair->sides[side]->text : _ ("(absent)"));
    }
  if (hidden != NULL)
    g_string_append_printf (text, "%s  %*s %s\n", indent, NAME_COLUMN, "", hidden);
}

static void
append_row (GString *text, const char *indent, const char *const *cells)
{
  static const int32_t widths[] = { 16, 10, 13, 16 };

  g_string_append_printf (text, "%s  ", indent);
  for (size_t i = 0; i < G_N_ELEMENTS (widths); i++)
    append_padded (text, cells[i], widths[i]);
  g_string_append_printf (text, "%s\n", cells[G_N_ELEMENTS (widths)]);
}

static void
append_channel (const HsDifference *difference, const HsChannelDifference *channel,
                const char *indent, GString *text)
{
  const gboolean measured = channel->largest > 0 && !difference->spaces_differ;
  const double psnr = hs_difference_psnr (difference, channel);
  const HsNumberText largest = hs_number_significant (channel->largest, SHOWN_DIGITS);
  const HsNumberText decibels =
      isfinite (psnr) ? hs_number_rounded (psnr, 2) : (HsNumberText){ "-" };
  g_autofree char *title = hs_channel_difference_title (channel);
  g_autofree char *count = g_strdup_printf ("%llu", (unsigned long long) channel->n_differing);
  g_autofree char *place = g_strdup_printf ("(%d, %d)", channel->x, channel->y);

  append_row (text, indent,
              (const char *[]){ title, count, measured ? largest.text : "-", measured ? place : "-",
                                decibels.text });
}

static void
append_figures (const HsDifference *difference, gboolean eyes, const char *indent, GString *text)
{
  const HsChannelDifference *largest = hs_difference_largest (difference);
  const double psnr = hs_difference_psnr (difference, NULL);

  if (largest != NULL)
    {
      g_autofree char *title = hs_channel_difference_title (largest);
      g_string_append_printf (
          text, _ ("%s  Largest difference: %s in %s at (%d, %d), where %s is %s and %s is %s\n"),
          indent, hs_number_significant (largest->largest, SHOWN_DIGITS).text, title, largest->x,
          largest->y, hs_diff_side_title (eyes, 0), largest->values[0].text,
          hs_diff_side_title (eyes, 1), largest->values[1].text);
    }
  if (isfinite (psnr))
    g_string_append_printf (text, _ ("%s  PSNR: %s dB, of the stored values against a peak of 1\n"),
                            indent, hs_number_rounded (psnr, 2).text);
  append_row (
      text, indent,
      (const char *[]){ _ ("Channel"), _ ("Differing"), _ ("Largest"), _ ("At"), _ ("PSNR") });
  for (guint i = 0; i < difference->channels->len; i++)
    append_channel (difference, &g_array_index (difference->channels, HsChannelDifference, i),
                    indent, text);
}

static void
append_pixels (const HsDifference *difference, uint32_t level, gboolean eyes, const char *indent,
               GString *text)
{
  g_autofree char *title =
      level > 0 ? g_strdup_printf (_ ("Pixels of level %u"), level) : g_strdup (_ ("Pixels"));

  g_string_append_printf (text, "%s%s: ", indent, title);
  if (difference->n_compared == 0)
    g_string_append (text, _ ("none can be compared\n"));
  else if (difference->n_differing == 0)
    g_string_append_printf (text, _ ("none of %llu differs\n"),
                            (unsigned long long) difference->n_compared);
  else
    g_string_append_printf (text, _ ("%llu of %llu differ (%s %%)\n"),
                            (unsigned long long) difference->n_differing,
                            (unsigned long long) difference->n_compared,
                            hs_percent_text (difference->n_differing, difference->n_compared).text);
  for (guint i = 0; i < difference->notes->len; i++)
    g_string_append_printf (text, "%s  %s\n", indent, (const char *) difference->notes->pdata[i]);
  if (difference->n_differing > 0)
    append_figures (difference, eyes, indent, text);
}

static void
append_part_title (const HsCliDiffReport *self, const HsPartDiff *part, GString *text)
{
  g_string_append (text, "  ");
  for (size_t side = 0; side < 2; side++)
    if (part->parts[side] >= 0)
      {
        g_autofree char *name = hs_attributes_dup_string (
            hs_document_part (self->documents[side], (uint32_t) part->parts[side])->attributes,
            "name");
        g_autofree char *printable = hs_text_printable (name != NULL ? name : "");

        g_string_append (text, side > 0 && part->parts[0] >= 0 ? "; " : "");
        g_string_append_printf (
            text, part->parts[!side] >= 0 ? _ ("%s: part %d") : _ ("Only %s has part %d"),
            hs_diff_side_title (self->eyes, side), part->parts[side]);
        if (name != NULL)
          g_string_append_printf (text, " (%s)", printable);
      }
  g_string_append_c (text, '\n');
}

static void
append_part (const HsCliDiffReport *self, const HsPartDiff *part, GString *text)
{
  const gboolean titled =
      hs_document_n_parts (self->documents[0]) > 1 || hs_document_n_parts (self->documents[1]) > 1;
  const char *indent = titled ? "    " : "  ";

  if (titled)
    append_part_title (self, part, text);
  if (part->attributes->len > 0)
    g_string_append_printf (text, _ ("%sAttributes that differ: %u\n"), indent,
                            part->attributes->len);
  for (guint i = 0; i < part->attributes->len; i++)
    append_attribute (&g_array_index (part->attributes, HsAttributePair, i), self->eyes, indent,
                      text);
  for (uint32_t level = 0; level < part->levels->len; level++)
    if (level == 0 || !hs_difference_is_none (part->levels->pdata[level]))
      append_pixels (part->levels->pdata[level], level, self->eyes, indent, text);
}

static const char *
verdict (const HsDiff *diff)
{
  for (guint i = 0; i < diff->parts->len; i++)
    if (!hs_part_diff_is_none (&g_array_index (diff->parts, HsPartDiff, i)))
      return _ ("different");
  return hs_diff_is_none (diff) ? _ ("the same") : _ ("not wholly compared");
}

void
hs_cli_diff_append_text (const HsCliDiffReport *self, GString *text)
{
  const HsCliInput *sides = self->pair->sides;
  g_autofree char *path = hs_text_from_path (hs_cli_pair_path (self->pair));

  if (self->diff == NULL)
    {
      g_string_append_printf (text, _ ("%s: %s has no frame to go with it\n"), path,
                              hs_diff_side_title (FALSE, sides[0].path != NULL));
      return;
    }

  g_autofree char *other = self->eyes ? NULL : hs_text_from_path (sides[1].path);
  if (self->eyes)
    g_string_append_printf (text, _ ("%s, left and right: %s\n"), path, verdict (self->diff));
  else
    g_string_append_printf (text, _ ("%s and %s: %s\n"), path, other, verdict (self->diff));
  for (guint i = 0; i < self->diff->parts->len; i++)
    if (!hs_part_diff_is_none (&g_array_index (self->diff->parts, HsPartDiff, i)))
      append_part (self, &g_array_index (self->diff->parts, HsPartDiff, i), text);
}
