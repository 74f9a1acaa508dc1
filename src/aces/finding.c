#include "aces/finding.h"

#include "base/text.h"

#define MAX_VALUE_CHARACTERS 160

G_GNUC_PRINTF (1, 0)
static char *
format_value (const char *format, va_list arguments)
{
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  return hs_text_shorten (hs_text_printable (text), MAX_VALUE_CHARACTERS);
}

GPtrArray *
hs_findings_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) hs_finding_free);
}

HsFinding *
hs_findings_add (GPtrArray *findings, const HsRuleInfo *rule, const char *attribute,
                 const char *format, ...)
{
  HsFinding *self = g_new (HsFinding, 1);
  va_list arguments;

  va_start (arguments, format);
  *self = (HsFinding){ rule, rule->clause, g_strdup (attribute), format_value (format, arguments),
                       g_strdup (rule->wanted != NULL ? _ (rule->wanted) : "") };
  va_end (arguments);
  g_ptr_array_add (findings, self);
  return self;
}

void
hs_finding_want (HsFinding *self, const char *format, ...)
{
  va_list arguments;

  g_free (self->wanted);
  va_start (arguments, format);
  self->wanted = format_value (format, arguments);
  va_end (arguments);
}

HsFinding *
hs_finding_copy (const HsFinding *self)
{
  HsFinding *copy = g_memdup2 (self, sizeof *self);

  copy->attribute = g_strdup (self->attribute);
  copy->found = g_strdup (self->found);
  copy->wanted = g_strdup (self->wanted);
  return copy;
}

void
hs_finding_free (HsFinding *self)
{
  g_free (self->attribute);
  g_free (self->found);
  g_free (self->wanted);
  g_free (self);
}

char *
hs_finding_citation (const HsFinding *self)
{
  return self->rule->standard != NULL ? g_strjoin (", ", self->rule->standard, self->clause, NULL)
                                      : NULL;
}

char *
hs_finding_key (const HsFinding *self)
{
  return g_strjoin (" ", self->rule->id, self->attribute, NULL);
}

uint32_t
hs_findings_count (const GPtrArray *findings, HsSeverity severity)
{
  uint32_t count = 0;

  for (guint i = 0; i < findings->len; i++)
    count += ((const HsFinding *) findings->pdata[i])->rule->severity == severity;
  return count;
}

const HsFinding *
hs_findings_find (const GPtrArray *findings, const HsRuleInfo *rule)
{
  for (guint i = 0; i < findings->len; i++)
    if (((const HsFinding *) findings->pdata[i])->rule == rule)
      return findings->pdata[i];
  return NULL;
}

static int
compare_severity (const void *a, const void *b)
{
  return (int) (*(const HsFinding *const *) b)->rule->severity
         - (int) (*(const HsFinding *const *) a)->rule->severity;
}

void
hs_findings_sort (GPtrArray *findings)
{
  g_ptr_array_sort (findings, compare_severity);
}

static const char *const severities[] = { [HS_SEVERITY_NOTE] = N_ ("note"),
                                          [HS_SEVERITY_WARNING] = N_ ("warning"),
                                          [HS_SEVERITY_ERROR] = N_ ("error") };

const char *
hs_severity_id (HsSeverity severity)
{
  return severities[severity];
}

const char *
hs_severity_title (HsSeverity severity)
{
  return _ (severities[severity]);
}
