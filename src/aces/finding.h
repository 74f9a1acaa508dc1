#pragma once

#include "base/error.h"

typedef enum
{
  HS_SEVERITY_NOTE,
  HS_SEVERITY_WARNING, /* a "should", or a value that cannot be meant */
  HS_SEVERITY_ERROR,   /* a "shall" */
} HsSeverity;

/* One row of a standard's table of rules. The last three are not yet translated. */
typedef struct
{
  const char *id;       /* public */
  const char *standard; /* NULL if no standard asks for it */
  const char *clause;   /* NULL if it is that of the attribute, or of its type */
  HsSeverity severity;
  const char *message;
  const char *wanted; /* NULL if it depends on the file */
  const char *fix;    /* NULL if there never is one */
} HsRuleInfo;

/* A rule that a file breaks. */
typedef struct
{
  const HsRuleInfo *rule;
  const char *clause;
  char *attribute; /* as stored; NULL if it is about none */
  char *found;     /* these two are printable */
  char *wanted;
  gboolean fixable;
} HsFinding;

/* An array that owns HsFinding. */
GPtrArray *hs_findings_new (void);

/* Adds a finding with the rule's own clause and wanted value. @format gives the value found. */
HsFinding *hs_findings_add (GPtrArray *findings, const HsRuleInfo *rule, const char *attribute,
                            const char *format, ...) G_GNUC_PRINTF (4, 5);
void hs_finding_want (HsFinding *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

HsFinding *hs_finding_copy (const HsFinding *self);
void hs_finding_free (HsFinding *self);

/* "ST 2065-4, 8.14", or NULL. */
char *hs_finding_citation (const HsFinding *self);

/* What findings have in common if they are the same fault, whatever the values. */
char *hs_finding_key (const HsFinding *self);

uint32_t hs_findings_count (const GPtrArray *findings, HsSeverity severity);

/* The first that breaks @rule, or NULL. */
const HsFinding *hs_findings_find (const GPtrArray *findings, const HsRuleInfo *rule);

/* Puts the gravest first, and otherwise keeps the order. */
void hs_findings_sort (GPtrArray *findings);

/* "error", "warning" or "note"; and the translated word. */
const char *hs_severity_id (HsSeverity severity);
const char *hs_severity_title (HsSeverity severity);
