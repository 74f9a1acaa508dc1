#include "exr/reference.h"

#include "exr/slice.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfTiledInputPart.h>
#include <ImfTiledOutputPart.h>
#include <cmath>
#include <cstring>
#include <list>
#include <random>
#include <sstream>
#include <vector>

using Samples = std::vector<char>;

static Imf::Slice
make_slice (const Imf::Channel &channel, const Imath::Box2i &window, Samples &samples)
{
  samples.resize (row_size (channel, window) * ((window.size ().y + 1) / channel.ySampling));
  return dense_slice (channel, window, samples.data ());
}

static void
paint (Samples &samples, const Imf::Channel &channel, size_t width, ReferenceContent content,
       std::mt19937 &random)
{
  const size_t count = samples.size () / sample_size (channel);
  const double phase = static_cast<double> (random () % 100);

  for (size_t i = 0; i < count; i++)
    {
      const size_t x = i % width, y = i / width;
      const bool flat = content != REFERENCE_PHOTO || (x < width / 3 && y % 40 < 20);
      const double stops = 4 * std::sin (phase + static_cast<double> (x) / 23)
                           * std::cos (static_cast<double> (y) / 17);
      const auto value = static_cast<float> (
          flat ? 0.25 + phase / 64
               : std::exp2 (stops) * (1 + static_cast<double> (random () % 16) / 1024) - 0.1);
      uint32_t bits = channel.type == Imf::HALF ? half (value).bits ()
                                                : static_cast<uint32_t> (std::fabs (value) * 1000);

      if (channel.type == Imf::FLOAT)
        std::memcpy (&bits, &value, sizeof bits);
      if (content == REFERENCE_RANDOM_BITS || (content == REFERENCE_WIDE && x % 96 < 32))
        bits = random ();
      std::memcpy (&samples[i * sample_size (channel)], &bits, sample_size (channel));
    }
}

static Imf::FrameBuffer
paint_all (const Imf::Header &header, const Imath::Box2i &window, ReferenceContent content,
           std::list<Samples> &planes, std::mt19937 &random)
{
  Imf::FrameBuffer buffer;

  for (auto channel = header.channels ().begin (); channel != header.channels ().end (); ++channel)
    {
      buffer.insert (channel.name (),
                     make_slice (channel.channel (), window, planes.emplace_back ()));
      paint (planes.back (), channel.channel (),
             (window.size ().x + 1) / channel.channel ().xSampling, content, random);
    }
  return buffer;
}

static Imf::Header
make_header (const ReferenceSpec *spec, int part)
{
  const Imath::Box2i window ({ spec->window.x_min, spec->window.y_min },
                             { spec->window.x_max, spec->window.y_max });
  Imf::Header header (window, window, 1, { 0, 0 }, 1,
                      static_cast<Imf::LineOrder> (spec->line_order),
                      static_cast<Imf::Compression> (spec->compression));
  std::istringstream words (spec->channels);

  for (std::string word; words >> word;)
    {
      const size_t colon = std::min (word.find (':'), word.size ());
      const auto has = [&] (char flag) { return word.find (flag, colon) != std::string::npos; };
      const size_t digit = word.find_first_of ("23456789", colon);
      const int sampling = digit != std::string::npos ? word[digit] - '0' : 1;
      header.channels ().insert (word.substr (0, colon),
                                 Imf::Channel (has ('f')   ? Imf::FLOAT
                                               : has ('u') ? Imf::UINT
                                                           : Imf::HALF,
                                               sampling, sampling, has ('p')));
    }
  if (spec->tile_width > 0)
    header.setTileDescription (Imf::TileDescription (
        spec->tile_width, spec->tile_height, static_cast<Imf::LevelMode> (spec->level_mode),
        spec->round_up ? Imf::ROUND_UP : Imf::ROUND_DOWN));
  if (spec->dwa_level > 0)
    header.dwaCompressionLevel () = spec->dwa_level;
  header.setName ("part" + std::to_string (part));
  header.setType (spec->tile_width > 0 ? Imf::TILEDIMAGE : Imf::SCANLINEIMAGE);
  return header;
}

template <class Part>
static std::vector<Imath::V2i>
list_levels (const Part &tiles)
{
  std::vector<Imath::V2i> levels;

  for (int y = 0; y < tiles.numYLevels (); y++)
    for (int x = 0; x < tiles.numXLevels (); x++)
      if (x == y || tiles.levelMode () == Imf::RIPMAP_LEVELS)
        levels.emplace_back (x, y);
  return levels;
}

static void
write_tiles (Imf::TiledOutputPart tiles, const ReferenceSpec *spec, std::mt19937 &random)
{
  for (const Imath::V2i &level : list_levels (tiles))
    {
      const int columns = tiles.numXTiles (level.x), count = columns * tiles.numYTiles (level.y);
      std::list<Samples> planes;

      tiles.setFrameBuffer (paint_all (tiles.header (), tiles.dataWindowForLevel (level.x, level.y),
                                       spec->content, planes, random));
      for (int i = count - 1; i >= 0; i--)
        tiles.writeTile (i % columns, i / columns, level.x, level.y);
    }
}

void
reference_write (const char *path, const ReferenceSpec *spec)
{
  std::mt19937 random (1);
  std::vector<Imf::Header> headers;

  for (int part = 0; part <= spec->more_parts; part++)
    headers.push_back (make_header (spec, part));

  Imf::MultiPartOutputFile file (path, headers.data (), static_cast<int> (headers.size ()));
  for (int part = spec->more_parts; part >= 0; part--)
    if (spec->tile_width > 0)
      write_tiles (Imf::TiledOutputPart (file, part), spec, random);
    else
      {
        Imf::OutputPart lines (file, part);
        std::list<Samples> planes;
        lines.setFrameBuffer (
            paint_all (headers[part], headers[part].dataWindow (), spec->content, planes, random));
        lines.writePixels (headers[part].dataWindow ().size ().y + 1);
      }
}

int
reference_count_levels (const char *path, int part)
{
  Imf::MultiPartInputFile file (path);
  return file.header (part).hasTileDescription ()
             ? static_cast<int> (list_levels (Imf::TiledInputPart (file, part)).size ())
             : 1;
}

GBytes *
reference_read (const char *path, int part, int level, const char *channel)
{
  Imf::MultiPartInputFile file (path);
  const Imf::Header &header = file.header (part);
  Imf::FrameBuffer buffer;
  Samples samples;

  if (header.hasTileDescription ())
    {
      Imf::TiledInputPart tiles (file, part);
      const Imath::V2i at = list_levels (tiles).at (level);
      buffer.insert (channel, make_slice (header.channels ()[channel],
                                          tiles.dataWindowForLevel (at.x, at.y), samples));
      tiles.setFrameBuffer (buffer);
      tiles.readTiles (0, tiles.numXTiles (at.x) - 1, 0, tiles.numYTiles (at.y) - 1, at.x, at.y);
    }
  else
    {
      Imf::InputPart lines (file, part);
      buffer.insert (channel,
                     make_slice (header.channels ()[channel], header.dataWindow (), samples));
      lines.setFrameBuffer (buffer);
      lines.readPixels (header.dataWindow ().min.y, header.dataWindow ().max.y);
    }
  return g_bytes_new (samples.data (), samples.size ());
}
