#pragma once

#include <gtk/gtk.h>
#include <stdint.h>

/* What this process holds, as the kernel, the allocator and OpenGL tell it. */
typedef struct
{
  int64_t descriptors;
  int64_t watches; /* of inotify */
  int64_t textures;
  int64_t other_gl_objects; /* programs, shaders and framebuffers */
  int64_t bytes;            /* on the heap */
} Holdings;

/* @window has a realised GtkGLArea. */
Holdings holdings_count (GtkWidget *window);
