#pragma once

#include "base/text.h"

/* Writes compact JSON onto a GString, putting in the commas. Every control character is escaped and
 * every number is valid JSON, neither of which json-glib's generator ensures. */

/* @bracket is '{' or '[' to open, '}' or ']' to close. */
void hs_json_open (GString *json, char bracket);
void hs_json_close (GString *json, char bracket);
void hs_json_key (GString *json, const char *key);

/* NULL becomes null. Text that is not UTF-8 is written in its printable form. */
void hs_json_string (GString *json, const char *text);

/* JSON has no words for them, so NaN and infinities become the strings "nan", "inf" and "-inf". */
void hs_json_number (GString *json, HsNumberText number);
void hs_json_integer (GString *json, int64_t value);
void hs_json_boolean (GString *json, gboolean value);

void hs_json_string_member (GString *json, const char *key, const char *text);
void hs_json_integer_member (GString *json, const char *key, int64_t value);

/* NaN, for what could not be measured, becomes null. */
void hs_json_measure_member (GString *json, const char *key, double value);

/* A path that is not UTF-8 also gets its exact bytes, under @key with "_hex". A frame of an MXF
 * gets its file's path. */
void hs_json_path_member (GString *json, const char *key, const char *path);

/* The number, if @path is that of a frame of an MXF; otherwise nothing. */
void hs_json_frame_member (GString *json, const char *key, const char *path);
