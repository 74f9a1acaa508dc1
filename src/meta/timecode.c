#include "meta/timecode.h"

#include <pthread.h>
#include <stdlib.h>

#define DROP_FRAME (1u << 6)
#define TIME_DIGITS 0x3f7f7f3fu
#define MAX_STORED_FRAME 39u /* the tens have two bits (Table 13) */

static uint32_t
from_bcd (uint32_t byte)
{
  return (byte >> 4 & 15) * 10 + (byte & 15);
}

static uint32_t
to_bcd (uint32_t value)
{
  return value / 10 << 4 | value % 10;
}

HsTime
hs_timecode_time (HsTimecode timecode)
{
  const uint32_t digits = timecode.time_and_flags & TIME_DIGITS;
  return (HsTime){ from_bcd (digits >> 24), from_bcd (digits >> 16), from_bcd (digits >> 8),
                   from_bcd (digits), (timecode.time_and_flags & DROP_FRAME) != 0 };
}

void
hs_timecode_set_time (HsTimecode *timecode, HsTime time)
{
  timecode->time_and_flags = (timecode->time_and_flags & ~(TIME_DIGITS | DROP_FRAME))
                             | to_bcd (time.hours) << 24 | to_bcd (time.minutes) << 16
                             | to_bcd (time.seconds) << 8 | to_bcd (time.frames)
                             | (time.drop_frame ? DROP_FRAME : 0);
}

char *
hs_timecode_to_text (HsTimecode timecode)
{
  const uint32_t digits = timecode.time_and_flags & TIME_DIGITS;
  return g_strdup_printf ("%02X:%02X:%02X%c%02X", digits >> 24, digits >> 16 & 255,
                          digits >> 8 & 255, timecode.time_and_flags & DROP_FRAME ? ';' : ':',
                          digits & 255);
}

gboolean
hs_timecode_is_decimal (HsTimecode timecode)
{
  const uint32_t digits = timecode.time_and_flags & TIME_DIGITS;

  for (uint32_t shift = 0; shift < 32; shift += 8)
    if ((digits >> shift & 15) > 9)
      return FALSE;
  return TRUE;
}

gboolean
hs_timecode_field_mark (HsTimecode timecode, int64_t rate)
{
  return (timecode.time_and_flags >> (rate == 25 ? 31 : 15) & 1) != 0;
}

/* The labels that drop-frame leaves out of nine minutes in ten. */
static int64_t
labels_skipped (gboolean drop_frame, int64_t rate)
{
  return drop_frame ? 2 * MAX (rate / 30, 1) : 0;
}

gboolean
hs_time_check_label (HsTime time, int64_t rate, GError **error)
{
  const int64_t skipped = labels_skipped (time.drop_frame, rate);

  if (time.hours > 23 || time.minutes > 59 || time.seconds > 59)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("hours run to 23, and minutes and seconds to 59"));
  if (rate > 0 && time.frames >= rate)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("there is no frame %u at %d fps; frames run from 00 to %02d"), time.frames,
                    (int) rate, (int) rate - 1);
  if (time.drop_frame && rate % 30 != 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("drop-frame timecode exists at 29.97 and 59.94 fps, not at %d; use colons "
                       "throughout, or change the rate"),
                    (int) rate);
  if (time.minutes % 10 != 0 && time.seconds == 0 && time.frames < skipped)
    return hs_fail (
        error, HS_ERROR_INVALID_VALUE,
        _ ("drop-frame timecode skips frames 00 to %02d of this minute; it starts at %02d"),
        (int) skipped - 1, (int) skipped);
  return TRUE;
}

gboolean
hs_time_check (HsTime time, int64_t rate, GError **error)
{
  if (!hs_time_check_label (time, rate, error))
    return FALSE;
  if (time.frames > MAX_STORED_FRAME)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("a timecode has no room for frame %u; frames run from 00 to 39"),
                    time.frames);
  return TRUE;
}

static GRegex *time_pattern;

static void
compile_time_pattern (void)
{
  /* Eight digits alone, as on a keypad, or four numbers. A point before the frames alone is left
   * out: it means drop-frame to some and hundredths of a second to others. */
  time_pattern =
      g_regex_new ("^(?|([0-9]{2})([0-9]{2})([0-9]{2})([0-9]{2})"
                   "|([0-9]{1,2}) *[:;] *([0-9]{1,2}) *[:;] *([0-9]{1,2}) *[:;] *([0-9]{1,3})"
                   "|([0-9]{1,2})\\.([0-9]{2})\\.([0-9]{2})\\.([0-9]{2}))$",
                   0, 0, NULL);
}

gboolean
hs_time_read (const char *text, HsTime *time, GError **error)
{
  static pthread_once_t compiled = PTHREAD_ONCE_INIT;
  g_autoptr (GMatchInfo) match = NULL;
  uint32_t numbers[4];

  pthread_once (&compiled, compile_time_pattern);
  if (!g_regex_match (time_pattern, text, 0, &match))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("“%s” is not a timecode; type 01:02:03:04, or 01:02:03;04 for drop-frame"),
                    text);
  for (int32_t i = 0; i < 4; i++)
    {
      g_autofree char *digits = g_match_info_fetch (match, i + 1);
      numbers[i] = (uint32_t) strtoul (digits, NULL, 10);
    }
  *time = (HsTime){ numbers[0], numbers[1], numbers[2], numbers[3], strchr (text, ';') != NULL };
  return TRUE;
}

gboolean
hs_time_parse (const char *text, HsTime *time, GError **error)
{
  return hs_time_read (text, time, error) && hs_time_check (*time, 0, error);
}

int64_t
hs_time_to_count (HsTime time, int64_t rate)
{
  const int64_t minutes = (int64_t) time.hours * 60 + time.minutes;

  return (minutes * 60 + time.seconds) * rate + time.frames
         - labels_skipped (time.drop_frame, rate) * (minutes - minutes / 10);
}

HsTime
hs_time_from_count (int64_t count, int64_t rate, gboolean drop_frame)
{
  const int64_t skipped = labels_skipped (drop_frame, rate);
  const int64_t short_minute = 60 * rate - skipped;
  const int64_t ten_minutes = 10 * short_minute + skipped;
  const int64_t short_minutes =
      count / ten_minutes * 9 + MAX (count % ten_minutes - skipped, 0) / short_minute;
  const int64_t label = count + skipped * short_minutes;
  const uint32_t seconds = (uint32_t) (label / rate);

  return (HsTime){ seconds / 3600, seconds / 60 % 60, seconds % 60, (uint32_t) (label % rate),
                   drop_frame };
}

int64_t
hs_rate_rounded (HsRational rate)
{
  return rate.n > 0 && rate.d > 0 ? (2 * (int64_t) rate.n + rate.d) / (2 * (int64_t) rate.d) : 0;
}
