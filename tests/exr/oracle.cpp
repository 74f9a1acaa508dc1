#include "exr/oracle.h"

#include "exr/slice.h"

#include <ImfChannelListAttribute.h>
#include <ImfCompressionAttribute.h>
#include <ImfDoubleAttribute.h>
#include <ImfFloatVectorAttribute.h>
#include <ImfFrameBuffer.h>
#include <ImfLineOrderAttribute.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfPreviewImageAttribute.h>
#include <ImfStandardAttributes.h>
#include <ImfTileDescriptionAttribute.h>
#include <vector>

using namespace Imath;

static const Box2i window ({ -4, -2 }, { 5, 5 });

static void
write (const char *path, const std::vector<Imf::Header> &headers)
{
  Imf::MultiPartOutputFile file (path, headers.data (), static_cast<int> (headers.size ()));
  std::vector<uint32_t> noise (1024);
  uint32_t *next = noise.data ();

  for (size_t i = 0; i < noise.size (); i++)
    noise[i] = static_cast<uint32_t> (i + 1) * 2654435761u & 0xbfffbfffu; /* never a NaN */
  for (int part = 0; part < file.parts (); part++)
    {
      Imf::OutputPart output (file, part);
      Imf::FrameBuffer buffer;
      for (auto it = headers[part].channels ().begin (); it != headers[part].channels ().end ();
           ++it, next += 7)
        buffer.insert (it.name (), dense_slice (it.channel (), window, next));
      output.setFrameBuffer (buffer);
      output.writePixels (window.size ().y + 1);
    }
}

static Imf::Header
new_header ()
{
  Imf::Header header (window, window);
  header.compression () = Imf::NO_COMPRESSION;
  header.setType (Imf::SCANLINEIMAGE);
  return header;
}

template <typename T>
static void
add (Imf::Header &header, const T &value)
{
  const Imf::TypedAttribute<T> attribute (value);
  header.insert (std::string ("a.") + attribute.typeName (), attribute);
}

void
oracle_write_every_type (const char *path)
{
  Imf::Header header = new_header ();

  header.channels ().insert ("Y", Imf::Channel (Imf::HALF));
  add (header, Box2f ({ 1, 2 }, { 3, 4 }));
  add (header, Box2i ({ 1, 2 }, { 3, 4 }));
  add (header, header.channels ());
  add (header, Imf::Chromaticities ({ 1, 2 }, { 3, 4 }, { 5, 6 }, { 7, 8 }));
  add (header, Imf::PIZ_COMPRESSION);
  add (header, Imf::DIS_TIDY);
  add (header, 1.0);
  add (header, Imf::ENVMAP_CUBE);
  add (header, 1.0f);
  add (header, std::vector<float>{ 1, 2, 3, 4, 5 });
  add (header, 1);
  add (header, Imf::KeyCode (1, 2, 3, 4, 5, 6, 64));
  add (header, Imf::DECREASING_Y);
  add (header, M33d (1, 2, 3, 4, 5, 6, 7, 8, 9));
  add (header, M33f (1, 2, 3, 4, 5, 6, 7, 8, 9));
  add (header, M44d (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16));
  add (header, M44f (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16));
  add (header, Imf::PreviewImage (3, 2));
  add (header, Imf::Rational (24000, 1001));
  add (header, std::string ("text"));
  add (header, Imf::StringVector{ "one", "", "three" });
  add (header, Imf::TileDescription (16, 8));
  add (header, Imf::TimeCode (1, 2, 3, 4, true));
  add (header, V2d (1, 2));
  add (header, V2f (1, 2));
  add (header, V2i (1, 2));
  add (header, V3d (1, 2, 3));
  add (header, V3f (1, 2, 3));
  add (header, V3i (1, 2, 3));
  write (path, { header });
}

void
oracle_write_mixed (const char *path, int n_parts, gboolean only_subsampled)
{
  std::vector<Imf::Header> headers (n_parts, new_header ());

  for (int i = 0; i < n_parts; i++)
    {
      headers[i].setName (std::to_string (i));
      headers[i].lineOrder () = i % 2 == 0 ? Imf::INCREASING_Y : Imf::DECREASING_Y;
      headers[i].channels ().insert ("RY", Imf::Channel (Imf::HALF, 2, 2));
      if (only_subsampled)
        continue;
      headers[i].channels ().insert ("Y", Imf::Channel (Imf::HALF));
      headers[i].channels ().insert ("Z", Imf::Channel (Imf::FLOAT));
      headers[i].channels ().insert ("id", Imf::Channel (Imf::UINT));
    }
  write (path, headers);
}
