#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/inputs.h"

#include <unistd.h>

#define MAX_LISTED_CHARACTERS 200

static gboolean
check_channel (const HsDocument *document, uint32_t index, const char *channel)
{
  const char *path = hs_document_path (document);

  if (index >= hs_document_n_parts (document))
    {
      hs_cli_say (path, _ ("there is no part %u; the last is part %u"), index,
                  hs_document_n_parts (document) - 1);
      return FALSE;
    }

  const HsPart *part = hs_document_part (document, index);
  if (hs_part_find_channel (part, channel) != NULL)
    return TRUE;

  g_autoptr (GString) names = g_string_new (NULL);
  for (uint32_t i = 0; i < part->n_channels; i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", part->channels[i].name);
  g_autofree char *list = hs_text_shorten (hs_text_printable (names->str), MAX_LISTED_CHARACTERS);
  hs_cli_say (path, _ ("there is no channel “%s”, only %s"), channel, list);
  return FALSE;
}

static HsExit
dump (const HsCliInput *input, uint32_t part, uint32_t level, const char *channel)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_cli_input_open (input, &error);

  if (document == NULL)
    return hs_cli_refuse (error);
  if (!check_channel (document, part, channel))
    return HS_EXIT_REFUSED;

  const HsDecodeRequest request = { part, (const char *const[]){ channel, NULL }, level };
  g_autoptr (HsFrame) frame = hs_document_decode (document, &request, NULL, &error);
  if (frame == NULL)
    return hs_cli_report_decoding (error);

  const HsPlane *plane = &frame->planes[hs_frame_find (frame, channel)];
  for (int32_t y = 0; y < plane->height; y++)
    hs_cli_write (hs_plane_row (plane, y), (size_t) plane->width * hs_sample_size (plane->type));

  const char *damage =
      frame->damage != NULL ? frame->damage : hs_document_evident_damage (document);
  if (hs_document_caveat (document) != NULL)
    hs_cli_say (input->path, "%s", hs_document_caveat (document));
  const gboolean container_damaged = hs_cli_tell_container_damage (document);
  if (damage == NULL)
    return container_damaged ? HS_EXIT_FOUND : HS_EXIT_FINE;
  hs_cli_say (input->path, frame->missing->len > 0 ? _ ("%s; zeros stand in their place") : "%s",
              damage);
  return HS_EXIT_FOUND;
}

HsExit
hs_cli_dump (char **words)
{
  g_autofree char *channel = NULL;
  g_autofree char *part_text = NULL;
  g_autofree char *level_text = NULL;
  g_autofree char *frame = NULL;
  const GOptionEntry options[] = {
    { "channel", 0, 0, G_OPTION_ARG_FILENAME, &channel,
      N_ ("The channel, such as R, left.G or photosites"), N_ ("NAME") },
    { "part", 0, 0, G_OPTION_ARG_FILENAME, &part_text,
      N_ ("The part that holds it, counted from 0"), "N" },
    { "level", 0, 0, G_OPTION_ARG_FILENAME, &level_text,
      N_ ("The level of a mipmap or ripmap, counted from 0"), "N" },
    { "frame", 0, 0, G_OPTION_ARG_FILENAME, &frame,
      N_ ("The frame: by the number in its name, or from 0 in an MXF file"), "N" },
    { NULL },
  };
  const HsCliSyntax syntax = {
    _ ("--channel NAME PATH"),
    _ ("Writes one channel’s samples as stored: little-endian, in rows from the top."), options
  };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) inputs = NULL;
  HsExit status;
  uint32_t part;
  uint32_t level;

  g_auto (GStrv) paths = hs_cli_parse (&syntax, words, &status);
  if (paths == NULL)
    return status;
  if (channel == NULL)
    return hs_cli_misuse (words[0], _ ("name a channel with --channel"));
  if (!hs_cli_parse_index ("--part", part_text, &part, &error)
      || !hs_cli_parse_index ("--level", level_text, &level, &error)
      || (inputs = hs_cli_inputs (paths, frame, &error)) == NULL)
    return hs_cli_misuse (words[0], error->message);
  if (inputs->len > 1)
    return hs_cli_misuse (
        words[0],
        frame == NULL
            ? _ ("dump takes one frame: name one file, or choose with --frame")
            : _ ("dump takes one frame, and --frame does not single one out: name one file"));
  if (isatty (STDOUT_FILENO))
    return hs_cli_misuse (
        words[0], _ ("samples are binary: send them to a file or a pipe, not to a terminal"));
  return dump (&g_array_index (inputs, HsCliInput, 0), part, level, channel);
}
