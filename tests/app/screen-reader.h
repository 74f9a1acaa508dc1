#pragma once

#include "support/support.h"

/* What a screen reader is told of a program, through AT-SPI on a bus of the test's own. */

typedef struct Spoken
{
  char *path;
  char *role;
  char *name;
  gboolean focusable;
  gboolean sensitive;
  struct Spoken *parent;
  GPtrArray *children;
} Spoken;

/* Call it before desktop_start(), since it unsets DISPLAY. */
void reader_start (void);
void reader_stop (void);

/* Starts Halfstop, as desktop_launch() does, and waits for it to announce itself. */
GSubprocess *reader_launch (const char *const *argv);

/* The application, or its one dialog, with all that it has shown. */
Spoken *reader_read (void);
Spoken *reader_read_dialog (void);
size_t reader_count_windows (void);
void spoken_free (Spoken *self);

/* Depth first, with @self. Free the array alone. */
GPtrArray *spoken_list (Spoken *self);

/* Does to a control what a click would. */
void reader_press (const Spoken *control);

/* Activates an action of the window, by its detailed name. */
void reader_activate (const char *action);

/* The path of the object that has the focus, or NULL. */
const char *reader_focus (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Spoken, spoken_free)
