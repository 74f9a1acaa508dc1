#include "clip/survey-table.h"

#include "clip/survey.h"
#include "meta/timecode.h"

#include <math.h>

#define MAX_COLUMNS 16384

/* Cells that are not numbers are quiet NaNs: positive for a digest, negative for these two. */
#define DIGEST UINT64_C (0x7ff8000000000000)
#define ABSENT UINT64_C (0xfff8000000000001)
#define UNKNOWN UINT64_C (0xfff8000000000002)

#define MAX_EXACT_INTEGER 0x1p53

typedef struct
{
  uint32_t part;
  const char *name;
  uint64_t reference; /* the cell of some known row; of them all, while there are no `cells` */
  uint64_t *cells;    /* one for each row, only while it varies */
  uint32_t n_same;    /* with `cells`: the known rows that have the reference, and the others */
  uint32_t n_other;
  gboolean over_budget;
  uint64_t incoming; /* for hs_survey_table_set_row() */
} Column;

struct HsSurveyTable
{
  GPtrArray *columns;
  GHashTable *by_name; /* a set of the columns */
  uint8_t *known;      /* for each row */
  uint32_t n_rows;
  uint32_t n_known;
  size_t n_varying; /* the columns that have cells */
  size_t budget;
};

gboolean
hs_survey_can_plot (const HsAttribute *attribute)
{
  const HsTypeInfo *info = hs_type_info (attribute->type);

  return attribute->type == HS_TYPE_RATIONAL
         || (info->size > 0 && info->choices == NULL && hs_attribute_count (attribute) == 1);
}

static double
number_of (const HsAttribute *attribute)
{
  HsRational ratio;

  if (!hs_survey_can_plot (attribute))
    return NAN;
  if (attribute->type != HS_TYPE_RATIONAL)
    {
      /* Serial numbers that a double cannot tell apart must still differ. */
      const double number = hs_attribute_number (attribute, 0);
      return attribute->type == HS_TYPE_UNSIGNED_LONG && number >= MAX_EXACT_INTEGER ? NAN : number;
    }
  memcpy (&ratio, attribute->data, sizeof ratio);
  return ratio.d != 0 ? (double) ratio.n / ratio.d : NAN;
}

static uint64_t
mix (uint64_t digest, uint64_t word)
{
  digest = (digest ^ word) * UINT64_C (0x9e3779b97f4a7c15);
  return digest ^ digest >> 29;
}

uint64_t
hs_survey_cell (const HsAttribute *attribute)
{
  const double number = number_of (attribute);
  uint64_t cell;

  memcpy (&cell, &number, sizeof cell);
  if (!isnan (number))
    return cell;

  cell =
      mix (attribute->size, attribute->type != HS_TYPE_UNKNOWN ? attribute->type
                                                               : g_str_hash (attribute->type_name));
  for (size_t at = 0; at < attribute->size; at += sizeof (uint64_t))
    {
      uint64_t word = 0;
      memcpy (&word, attribute->data + at, MIN (sizeof word, attribute->size - at));
      cell = mix (cell, word);
    }
  return DIGEST | mix (cell, 0) >> 13;
}

static guint
column_hash (const void *data)
{
  const Column *column = data;
  return g_str_hash (column->name) * 31 + column->part;
}

static gboolean
column_equal (const void *a, const void *b)
{
  const Column *first = a;
  const Column *second = b;
  return first->part == second->part && strcmp (first->name, second->name) == 0;
}

static void
column_free (void *data)
{
  Column *column = data;

  g_free ((char *) column->name);
  g_free (column->cells);
  g_free (column);
}

HsSurveyTable *
hs_survey_table_new (size_t budget)
{
  HsSurveyTable *self = g_new0 (HsSurveyTable, 1);

  self->columns = g_ptr_array_new_with_free_func (column_free);
  self->by_name = g_hash_table_new (column_hash, column_equal);
  self->budget = budget;
  return self;
}

void
hs_survey_table_free (HsSurveyTable *self)
{
  g_hash_table_unref (self->by_name);
  g_ptr_array_unref (self->columns);
  g_free (self->known);
  g_free (self);
}

static Column *
find_column (const HsSurveyTable *self, uint32_t part, const char *name)
{
  return g_hash_table_lookup (self->by_name, &(Column){ part, name });
}

static gboolean
fits (const HsSurveyTable *self, size_t n_varying)
{
  return n_varying * self->n_rows * sizeof (uint64_t) <= self->budget;
}

static void
drop_cells (HsSurveyTable *self, Column *column)
{
  g_clear_pointer (&column->cells, g_free);
  self->n_varying--;
}

/* The reference is the last row's, because frames are mostly rewritten from the first on. */
static void
recount (HsSurveyTable *self, Column *column)
{
  column->n_same = 0;
  column->n_other = 0;
  for (uint32_t row = self->n_rows; row-- > 0;)
    if (column->cells[row] != UNKNOWN)
      {
        if (column->n_same == 0)
          column->reference = column->cells[row];
        column->n_same += column->cells[row] == column->reference;
        column->n_other += column->cells[row] != column->reference;
      }
  if (column->n_other == 0)
    drop_cells (self, column);
}

void
hs_survey_table_rearrange (HsSurveyTable *self, const uint32_t *sources, uint32_t count)
{
  g_autofree uint8_t *was_known = self->known;

  self->known = g_new (uint8_t, count);
  self->n_rows = count;
  self->n_known = 0;
  for (uint32_t row = 0; row < count; row++)
    {
      self->known[row] = sources[row] != HS_SURVEY_NO_ROW && was_known[sources[row]];
      self->n_known += self->known[row];
    }

  for (guint i = self->columns->len; i-- > 0;)
    {
      Column *column = self->columns->pdata[i];
      if (column->cells == NULL)
        continue;

      g_autofree uint64_t *old = column->cells;
      column->cells = g_new (uint64_t, count);
      for (uint32_t row = 0; row < count; row++)
        column->cells[row] = self->known[row] ? old[sources[row]] : UNKNOWN;
      recount (self, column);
      if (column->cells != NULL && !fits (self, self->n_varying))
        {
          drop_cells (self, column);
          column->over_budget = TRUE;
        }
    }
}

static void
start_varying (HsSurveyTable *self, Column *column)
{
  column->over_budget = !fits (self, self->n_varying + 1);
  if (column->over_budget)
    return;
  self->n_varying++;
  column->cells = g_new (uint64_t, self->n_rows);
  for (uint32_t row = 0; row < self->n_rows; row++)
    column->cells[row] = self->known[row] ? column->reference : UNKNOWN;
  column->n_same = self->n_known;
  column->n_other = 0;
}

/* `known` is still as it was before this row. */
static void
set_cell (HsSurveyTable *self, Column *column, uint32_t row, uint64_t cell)
{
  if (column->cells == NULL && !column->over_budget && cell != UNKNOWN && cell != column->reference)
    {
      if (self->n_known == self->known[row])
        column->reference = cell;
      else
        start_varying (self, column);
    }
  if (column->cells == NULL)
    return;

  if (column->cells[row] != UNKNOWN)
    --*(column->cells[row] == column->reference ? &column->n_same : &column->n_other);
  if (cell != UNKNOWN)
    ++*(cell == column->reference ? &column->n_same : &column->n_other);
  column->cells[row] = cell;
  if (column->n_same == 0 || column->n_other == 0)
    recount (self, column);
}

static Column *
add_column (HsSurveyTable *self, const HsSurveyEntry *entry)
{
  Column *column = g_new (Column, 1);

  *column = (Column){ entry->part, g_strdup (entry->name), .reference = ABSENT };
  g_ptr_array_add (self->columns, column);
  g_hash_table_add (self->by_name, column);
  return column;
}

void
hs_survey_table_set_row (HsSurveyTable *self, uint32_t row, const GArray *entries)
{
  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      const HsSurveyEntry *entry = &g_array_index (entries, HsSurveyEntry, i);
      Column *column = find_column (self, entry->part, entry->name);

      if (column == NULL && self->columns->len < MAX_COLUMNS)
        column = add_column (self, entry);
      if (column != NULL)
        column->incoming = entry->cell;
    }
  for (guint i = 0; i < self->columns->len; i++)
    {
      Column *column = self->columns->pdata[i];

      set_cell (self, column, row, entries != NULL ? column->incoming : UNKNOWN);
      column->incoming = ABSENT;
    }
  self->n_known -= self->known[row];
  self->known[row] = entries != NULL;
  self->n_known += self->known[row];
}

gboolean
hs_survey_table_varies (const HsSurveyTable *self, uint32_t part, const char *name)
{
  const Column *column = find_column (self, part, name);
  return column != NULL && (column->cells != NULL || column->over_budget);
}

GArray *
hs_survey_table_series (const HsSurveyTable *self, uint32_t part, const char *name)
{
  const Column *column = find_column (self, part, name);
  GArray *series = g_array_sized_new (FALSE, FALSE, sizeof (double), self->n_rows);

  g_array_set_size (series, self->n_rows);
  for (uint32_t row = 0; row < self->n_rows; row++)
    {
      const uint64_t cell = column == NULL || column->over_budget || !self->known[row] ? UNKNOWN
                            : column->cells != NULL ? column->cells[row]
                                                    : column->reference;
      memcpy (&g_array_index (series, double, row), &cell, sizeof cell);
    }
  return series;
}
