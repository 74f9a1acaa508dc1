#include "bench/peer.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfThreading.h>

void
peer_set_threads (uint32_t count)
{
  Imf::setGlobalThreadCount (count > 1 ? static_cast<int> (count) : 0);
}

static Imf::FrameBuffer
describe_planes (const Imf::Header &header, void *planes)
{
  const Imath::Box2i &window = header.dataWindow ();
  const size_t samples = static_cast<size_t> (window.size ().x + 1) * (window.size ().y + 1);
  auto *plane = static_cast<uint16_t *> (planes);
  Imf::FrameBuffer buffer;

  for (auto channel = header.channels ().begin (); channel != header.channels ().end ();
       ++channel, plane += samples)
    buffer.insert (channel.name (), Imf::Slice::Make (Imf::HALF, plane, window));
  return buffer;
}

void
peer_read (const char *path, void *planes)
{
  Imf::InputFile file (path);

  file.setFrameBuffer (describe_planes (file.header (), planes));
  file.readPixels (file.header ().dataWindow ().min.y, file.header ().dataWindow ().max.y);
}

void
peer_write (const char *path, int compression, int width, int height, void *planes)
{
  Imf::Header header (width, height);

  header.compression () = static_cast<Imf::Compression> (compression);
  for (const char *name : { "B", "G", "R" })
    header.channels ().insert (name, Imf::Channel (Imf::HALF));

  Imf::OutputFile file (path, header);
  file.setFrameBuffer (describe_planes (header, planes));
  file.writePixels (height);
}
