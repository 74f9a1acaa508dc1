#pragma once

#include "support/support.h"

/* An X server of the test's own, programs on it, and a user's hands and eyes. */

void desktop_start (int32_t width, int32_t height);
void desktop_stop (void);

/* For a test that makes widgets itself: keeps GTK from the user's services, and from OpenGL. */
void desktop_isolate (void);

/* Starts a program with the test's home. @environment holds more NAME=VALUE, or is NULL. */
GSubprocess *desktop_launch (const char *const *argv, const char *const *environment);

/* Waits for a window with just this title, and gives it the keyboard. */
void desktop_await_window (const char *title);

gboolean desktop_has_window (const char *title);

/* Waits for a dialog of the window that has the keyboard, and gives the keyboard to it. */
void desktop_await_dialog (void);

/* Presses Escape and waits for the menu or prompt to go: keys that are sent before then go with it.
 */
void desktop_close_popup (void);

/* Runs xdotool with words that spaces separate. */
void desktop_do (const char *format, ...) G_GNUC_PRINTF (1, 2);
void desktop_type (const char *text);

/* Presses a key, by its X name, with none of xdotool's delay. */
void desktop_press (const char *key);

/* Waits for the program to end by itself, and checks that it ended well and did not complain. */
void desktop_await_exit (GSubprocess *program);

typedef struct
{
  int32_t width;
  int32_t height;
  uint32_t *pixels; /* 0xRRGGBB */
} Screenshot;

Screenshot *desktop_look (void);
uint32_t desktop_look_at (int32_t x, int32_t y);
void screenshot_free (Screenshot *self);

static inline uint32_t
screenshot_at (const Screenshot *self, int64_t x, int64_t y)
{
  return self->pixels[y * self->width + x];
}

/* The largest difference between two colours in any channel. */
int32_t color_distance (uint32_t a, uint32_t b);

/* For loops that wait: pauses, and fails with @what once @since is long ago. */
void desktop_keep_waiting (int64_t since, const char *what);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Screenshot, screenshot_free)
