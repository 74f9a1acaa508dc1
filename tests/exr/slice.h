#pragma once

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>

inline size_t
sample_size (const Imf::Channel &channel)
{
  return channel.type == Imf::HALF ? 2 : 4;
}

inline size_t
row_size (const Imf::Channel &channel, const Imath::Box2i &window)
{
  return (window.size ().x + 1) / channel.xSampling * sample_size (channel);
}

/* Describes @data as a channel's samples in @window, with no gaps. */
inline Imf::Slice
dense_slice (const Imf::Channel &channel, const Imath::Box2i &window, void *data)
{
  return Imf::Slice::Make (channel.type, data, window, sample_size (channel),
                           row_size (channel, window), channel.xSampling, channel.ySampling);
}
