#include "bench/peer.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfThreading.h>

void
peer_set_threads (uint32_t count)
{
  Imf::setGlobalThreadCount (count > 1 ? static_cast<int> (count) : 0);
}

void
peer_read (const char *path, void *planes)
{
  Imf::InputFile file (path);
  const Imath::Box2i window = file.header ().dataWindow ();
  const size_t samples = static_cast<size_t> (window.size ().x + 1) * (window.size ().y + 1);
  auto *plane = static_cast<uint16_t *> (planes);
  Imf::FrameBuffer buffer;

  for (auto channel = file.header ().channels ().begin ();
       channel != file.header ().channels ().end (); ++channel, plane += samples)
    buffer.insert (channel.name (), Imf::Slice::Make (Imf::HALF, plane, window));
  file.setFrameBuffer (buffer);
  file.readPixels (window.min.y, window.max.y);
}
