#include "jobs/check-sequence.h"

#include "aces/rule-table.h"
#include "clip/counting.h"
#include "meta/format.h"
#include "mxf/check.h"

enum
{
  N_EYES = 2,
  UUID_TEXT_SIZE = 37
};

static const struct
{
  const char *name;
  HsRule rule;
} steady[] = {
  { "channels", HS_RULE_CHANGE },        { "chromaticities", HS_RULE_CHANGE },
  { "displayWindow", HS_RULE_CHANGE },   { "pixelAspectRatio", HS_RULE_CHANGE },
  { "framesPerSecond", HS_RULE_CHANGE }, { "timecodeRate", HS_RULE_CHANGE },
  { "dataWindow", HS_RULE_VARIATION },   { "captureRate", HS_RULE_VARIATION },
};

typedef struct
{
  int64_t number;
  char text[UUID_TEXT_SIZE];
} Uuid;

typedef struct
{
  gboolean seen;
  gboolean own; /* not the right eye's, standing in for the left's */
  int32_t value;
} Counter;

struct HsSequenceCheck
{
  HsAttributes *first; /* header */
  int64_t first_number;
  HsRational first_rate;
  GHashTable *uuids; /* the text of a Uuid, which owns it, to that Uuid */
  Counter counters[N_EYES];
  HsCounting counting;
  gboolean untimed; /* the frame before had no timecode */
};

HsSequenceCheck *
hs_sequence_check_new (void)
{
  HsSequenceCheck *self = g_new0 (HsSequenceCheck, 1);

  self->uuids = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  return self;
}

void
hs_sequence_check_free (HsSequenceCheck *self)
{
  g_clear_pointer (&self->first, hs_attributes_free);
  g_hash_table_unref (self->uuids);
  hs_counting_clear (&self->counting);
  g_free (self);
}

static void
check_uuid (HsSequenceCheck *self, int64_t number, const HsAttribute *attribute,
            GPtrArray *findings)
{
  g_autofree char *text =
      attribute != NULL ? hs_uuid_to_text (attribute->data, attribute->size) : NULL;
  const Uuid *earlier = text != NULL ? g_hash_table_lookup (self->uuids, text) : NULL;

  /* Within one frame, clause 9 has said so. */
  if (earlier != NULL && earlier->number != number)
    hs_findings_add (findings, hs_rule (HS_RULE_REPEATED_UUID), attribute->name,
                     _ ("%s, as in frame %jd"), text, (intmax_t) earlier->number);
  if (earlier != NULL || text == NULL)
    return;

  Uuid *uuid = g_new (Uuid, 1);
  uuid->number = number;
  g_strlcpy (uuid->text, text, sizeof uuid->text);
  g_hash_table_insert (self->uuids, uuid->text, uuid);
}

static void
check_counter (Counter *before, const HsAttributes *header, const char *name, GPtrArray *findings)
{
  int32_t value;
  const gboolean own = hs_attributes_get (header, name, HS_TYPE_INT, &value);

  /* Clause 9 leaves out the left eye's value in a frame where it equals the right's. */
  if (!own && !hs_attributes_get (header, "imageCounter", HS_TYPE_INT, &value))
    return;
  if (before->seen && (own || before->own) && value <= before->value)
    hs_finding_want (hs_findings_add (findings, hs_rule (HS_RULE_COUNTER), name, "%d", value),
                     _ ("more than %d"), before->value);
  *before = (Counter){ TRUE, own, value };
}

static void
check_timecode (HsSequenceCheck *self, int64_t number, const HsDocument *document,
                const HsTiming *timing, GPtrArray *findings)
{
  const HsTiming due = hs_counting_due (&self->counting, number);
  const gboolean runs_on = hs_counting_next (&self->counting, number, timing);

  if (due.has_timecode ? !runs_on : self->untimed && timing->has_timecode)
    {
      g_autofree char *found = hs_timing_timecode_text (timing);
      g_autofree char *wanted = hs_timing_timecode_text (&due);
      HsFinding *finding = hs_findings_add (
          findings, hs_rule (HS_RULE_TIMECODE_BREAK),
          hs_document_format (document) == HS_FORMAT_ARRIRAW ? "masterTimecode" : "timeCode", "%s",
          found != NULL ? found : _ ("no valid timecode"));
      hs_finding_want (finding, "%s", wanted != NULL ? wanted : _ ("none, like the frame before"));
    }
  self->untimed = !timing->has_timecode && !timing->bad_timecode;
}

static void
report_change (const HsSequenceCheck *self, HsRule rule, const char *name, const char *found,
               const char *wanted, GPtrArray *findings)
{
  hs_finding_want (hs_findings_add (findings, hs_rule (rule), name, "%s", found),
                   _ ("%s, as in frame %jd"), wanted, (intmax_t) self->first_number);
}

static char *
value_text (const HsAttribute *attribute)
{
  return attribute != NULL ? hs_attribute_to_text (attribute, TRUE) : g_strdup (_ ("nothing"));
}

static gboolean
same_meaning (const HsAttribute *a, const HsAttribute *b)
{
  HsRational first, second;

  if (a == NULL || b == NULL || a->type != HS_TYPE_RATIONAL || b->type != HS_TYPE_RATIONAL)
    return hs_attribute_same_value (a, b);
  memcpy (&first, a->data, sizeof first);
  memcpy (&second, b->data, sizeof second);
  return (int64_t) first.n * second.d == (int64_t) second.n * first.d;
}

static void
check_steady (const HsSequenceCheck *self, const HsDocument *document, const HsAttributes *header,
              HsRational rate, GPtrArray *findings)
{
  for (size_t i = 0; i < G_N_ELEMENTS (steady); i++)
    {
      const HsAttribute *now = hs_attributes_find (header, steady[i].name);
      const HsAttribute *first = hs_attributes_find (self->first, steady[i].name);

      /* In an MXF file, ST 2065-5 has said so. */
      if (same_meaning (now, first)
          || (hs_document_format (document) == HS_FORMAT_MXF
              && hs_mxf_is_constant_attribute (steady[i].name)))
        continue;

      g_autofree char *found = value_text (now);
      g_autofree char *wanted = value_text (first);
      report_change (self, steady[i].rule, steady[i].name, found, wanted, findings);
    }
  if (hs_document_format (document) == HS_FORMAT_ARRIRAW
      && (rate.n != self->first_rate.n || rate.d != self->first_rate.d))
    report_change (self, HS_RULE_CHANGE, "projectFps", hs_rate_text (rate).text,
                   hs_rate_text (self->first_rate).text, findings);
}

void
hs_sequence_check_next (HsSequenceCheck *self, int64_t number, const HsDocument *document,
                        const HsAttributes *header, GPtrArray *findings)
{
  static const char *const uuids[N_EYES] = { "uuid", "left.uuid" };
  static const char *const counters[N_EYES] = { "imageCounter", "left.imageCounter" };
  /* An MXF's track cannot break, but its frames' own timecodes can. */
  const HsTiming timing =
      hs_timing_new (document, hs_document_format (document) != HS_FORMAT_ARRIRAW ? header : NULL);

  if (self->first == NULL)
    {
      self->first = hs_attributes_copy (header);
      self->first_number = number;
      self->first_rate = timing.rate;
    }
  for (size_t eye = 0; eye < N_EYES; eye++)
    {
      check_uuid (self, number, hs_attributes_find_typed (header, uuids[eye], HS_TYPE_STRING),
                  findings);
      check_counter (&self->counters[eye], header, counters[eye], findings);
    }
  check_timecode (self, number, document, &timing, findings);
  check_steady (self, document, header, timing.rate, findings);
}
