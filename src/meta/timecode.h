#pragma once

#include "base/error.h"

/* Laid out like the timecode type (ST 2065-4, 7.16). */
typedef struct
{
  uint32_t time_and_flags;
  uint32_t user_data;
} HsTimecode;

typedef struct
{
  uint32_t hours;
  uint32_t minutes;
  uint32_t seconds;
  uint32_t frames;
  gboolean drop_frame;
} HsTime;

/* Laid out like the rational type (7.12). */
typedef struct
{
  int32_t n;
  uint32_t d;
} HsRational;

#define HS_TIMECODE_COLOR_FRAME (1u << 7)

HsTime hs_timecode_time (HsTimecode timecode);

/* Keeps the user bits and every flag but drop-frame. */
void hs_timecode_set_time (HsTimecode *timecode, HsTime time);

/* "01:02:03:04", or "01:02:03;04" for drop-frame. Digits that are not decimal show as hex. */
char *hs_timecode_to_text (HsTimecode timecode);

/* Whether every digit of the time is 0 to 9. */
gboolean hs_timecode_is_decimal (HsTimecode timecode);

/* The field/phase flag, which has another bit at 25 labels a second (Table 13). */
gboolean hs_timecode_field_mark (HsTimecode timecode, int64_t rate);

/* Reads the four numbers, whatever their range. */
gboolean hs_time_read (const char *text, HsTime *time, GError **error);

/* hs_time_read() and hs_time_check() at an unknown rate. */
gboolean hs_time_parse (const char *text, HsTime *time, GError **error);

/* Whether @time exists at @rate labels a second. A @rate of 0 is unknown. */
gboolean hs_time_check_label (HsTime time, int64_t rate, GError **error);

/* The same, and whether the timecode type has room for it. */
gboolean hs_time_check (HsTime time, int64_t rate, GError **error);

/* Between a label and the count of those since midnight, at @rate labels a second. */
int64_t hs_time_to_count (HsTime time, int64_t rate);
HsTime hs_time_from_count (int64_t count, int64_t rate, gboolean drop_frame);

/* The nearest whole number, halves going up (8.57); 0 if @rate is not positive. */
int64_t hs_rate_rounded (HsRational rate);
