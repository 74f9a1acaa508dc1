#include "aces/check-private.h"

#include "aces/digest.h"
#include "base/half.h"
#include "base/limits.h"
#include "exr/layout.h"

#include <stdlib.h>

#define BLOCK                                                                                      \
  ((size_t) 256 << 10)        /* stays in the processor's cache between reading and hashing        \
                               */
#define MAX_FILLER (1u << 20) /* 6.8 */
#define HALF_ONE 0x3c00
#define HALF_MINUS_ZERO 0x8000

typedef struct
{
  uint64_t position;
  int32_t y;
} Line;

/* A fault that many lines or pixels may have: how many do, and the first. */
typedef struct
{
  uint64_t count;
  int64_t x;
  int32_t y;
  int32_t value;
} Tally;

typedef struct
{
  HsCheck *check;
  const HsCheckRequest *request;
  HsBox window;
  size_t height;
  size_t line_size; /* with its y and its size */
  gboolean decreasing;
  uint64_t storage; /* where the offset table ends */
  size_t n_alphas;
  size_t alphas[2]; /* where in a line each eye's starts */
  Line *lines;      /* in stored order */
  Tally wrong_y;
  Tally wrong_size;
  Tally wrong_alpha;
} Scan;

static gboolean
read_at (const Scan *scan, uint64_t position, void *data, size_t size, GError **error)
{
  return !g_cancellable_set_error_if_cancelled (scan->request->cancellable, error)
         && hs_source_read (scan->request->source, scan->request->offset + position, data, size,
                            error);
}

/* FALSE unless the header tells where each line lies and how long it is. */
static gboolean
measure (Scan *scan, uint32_t version)
{
  const HsAttributes *header = scan->check->header;
  const HsAttribute *channels = hs_attributes_find_typed (header, "channels", HS_TYPE_CHLIST);
  uint8_t compression = HS_COMPRESSION_NONE;
  uint8_t order = 0;
  HsChannelEntry entry;

  hs_attributes_get (header, "compression", HS_TYPE_COMPRESSION, &compression);
  hs_attributes_get (header, "lineOrder", HS_TYPE_LINE_ORDER, &order);
  if ((version & (HS_EXR_TILED | HS_EXR_DEEP | HS_EXR_MULTIPART))
      || compression != HS_COMPRESSION_NONE || channels == NULL
      || !hs_attributes_get (header, "dataWindow", HS_TYPE_BOX2I, &scan->window)
      || hs_box_is_empty (scan->window))
    return FALSE;
  scan->decreasing = order == 1;
  scan->height = (size_t) hs_box_height (scan->window);
  scan->line_size = HS_EXR_LINE_HEADER;
  for (HsReader reader = hs_attribute_reader (channels); hs_chlist_next (&reader, &entry);)
    {
      if (entry.pixel_type != HS_SAMPLE_HALF || entry.x_sampling != 1 || entry.y_sampling != 1)
        return FALSE;
      if ((strcmp (entry.name, "A") == 0 || strcmp (entry.name, "left.A") == 0)
          && scan->n_alphas < G_N_ELEMENTS (scan->alphas))
        scan->alphas[scan->n_alphas++] = scan->line_size;
      scan->line_size += (size_t) hs_box_width (scan->window) * sizeof (uint16_t);
    }
  return scan->line_size > HS_EXR_LINE_HEADER;
}

static void
compare_digest (HsCheck *check, HsRule rule, const HsAttribute *calculated)
{
  const HsAttribute *stored =
      hs_attributes_find_typed (check->header, calculated->name, HS_TYPE_STRING);

  if (stored == NULL || stored->size != calculated->size
      || hs_attribute_same_value (stored, calculated))
    return;

  g_autofree char *found = hs_text_hex (calculated->data, calculated->size);
  g_autofree char *wanted = hs_text_hex (stored->data, stored->size);
  hs_finding_want (hs_findings_add (check->findings, hs_rule (rule), stored->name,
                                    _ ("bytes whose digest is %s"), found),
                   "%s", wanted);
}

/* 8.43 */
static void
check_metadata_digest (const Scan *scan, const HsCheckStart *start, const uint64_t *table)
{
  g_autoptr (GChecksum) md5 = g_checksum_new (G_CHECKSUM_MD5);

  memset (start->bytes->data + start->digest_position, 0, HS_CHECK_DIGEST_SIZE);
  g_checksum_update (md5, start->bytes->data, start->bytes->len);
  g_checksum_update (md5, (const uint8_t *) table, (gssize) (scan->height * sizeof *table));

  g_autoptr (HsAttribute) digest = hs_digest_attribute_new (HS_METADATA_DIGEST_NAME, md5);
  compare_digest (scan->check, HS_RULE_METADATA_DIGEST, digest);
}

static size_t
row_of (const Scan *scan, const Line *line)
{
  return (size_t) ((int64_t) line->y - scan->window.y_min);
}

/* Sets @truthful if every entry leads to a whole line with the right y. */
static gboolean
follow_table (const Scan *scan, const uint64_t *table, gboolean *truthful, GError **error)
{
  *truthful = FALSE;
  for (size_t row = 0; row < scan->height; row++)
    {
      int32_t leader[2];

      if (table[row] < scan->storage || table[row] > scan->request->length
          || scan->line_size > scan->request->length - table[row])
        return TRUE;
      if (!read_at (scan, table[row], leader, sizeof leader, error))
        return FALSE;
      if (leader[0] != scan->window.y_min + (int64_t) row
          || (size_t) leader[1] != scan->line_size - HS_EXR_LINE_HEADER)
        return TRUE;
    }
  *truthful = TRUE;
  return TRUE;
}

static int
compare_positions (const void *a, const void *b)
{
  const Line *first = a;
  const Line *second = b;
  return (first->position > second->position) - (first->position < second->position);
}

/* The lines are where the table says, and that is not where they belong. */
static void
adopt_table (Scan *scan, const uint64_t *table)
{
  GPtrArray *findings = scan->check->findings;

  for (size_t row = 0; row < scan->height; row++)
    scan->lines[row] = (Line){ table[row], (int32_t) (scan->window.y_min + (int64_t) row) };
  qsort (scan->lines, scan->height, sizeof (Line), compare_positions);
  for (size_t i = 1; i < scan->height; i++)
    if ((scan->lines[i].y < scan->lines[i - 1].y) != scan->decreasing)
      {
        hs_finding_want (hs_findings_add (findings, hs_rule (HS_RULE_LINE_ORDER), "lineOrder",
                                          _ ("line %d after line %d"), scan->lines[i].y,
                                          scan->lines[i - 1].y),
                         "%s", hs_type_choice (HS_TYPE_LINE_ORDER, (uint32_t) scan->decreasing));
        break;
      }
  for (size_t i = 0; i < scan->height; i++)
    if (scan->lines[i].position != scan->storage + i * scan->line_size)
      {
        const intmax_t gap =
            (intmax_t) (scan->lines[i].position - scan->storage - i * scan->line_size);
        hs_findings_add (
            findings, hs_rule (HS_RULE_PADDING), NULL,
            ngettext ("%jd byte before line %d", "%jd bytes before line %d", (gulong) ABS (gap)),
            gap, scan->lines[i].y);
        break;
      }
}

/* 6.6 and 6.7.2 */
static gboolean
place_lines (Scan *scan, const uint64_t *table, GError **error)
{
  const Line *first_wrong = NULL;
  size_t n_wrong = 0;
  gboolean truthful = FALSE;

  for (size_t i = 0; i < scan->height; i++)
    {
      Line *line = &scan->lines[i];

      *line = (Line){ scan->storage + i * scan->line_size,
                      (int32_t) (scan->decreasing ? scan->window.y_max - (int64_t) i
                                                  : scan->window.y_min + (int64_t) i) };
      if (table[row_of (scan, line)] != line->position && n_wrong++ == 0)
        first_wrong = line;
    }
  if (first_wrong == NULL)
    return TRUE;
  if (!follow_table (scan, table, &truthful, error))
    return FALSE;
  if (truthful)
    adopt_table (scan, table);
  else
    hs_finding_want (hs_findings_add (scan->check->findings, hs_rule (HS_RULE_OFFSET), NULL,
                                      _ ("%ju for line %d (wrong: %zu of %zu)"),
                                      (uintmax_t) table[row_of (scan, first_wrong)], first_wrong->y,
                                      n_wrong, scan->height),
                     "%ju", (uintmax_t) first_wrong->position);
  return TRUE;
}

static void
tally (Tally *self, int64_t x, int32_t y, int32_t value)
{
  if (self->count++ == 0)
    *self = (Tally){ 1, x, y, value };
}

/* 4.3. Halves from 0 to 1 are in the order of their bits. */
static void
check_alpha (Scan *scan, const uint16_t *alpha, int32_t y)
{
  const int64_t width = hs_box_width (scan->window);

  for (int64_t x = 0; x < width; x++)
    if (G_UNLIKELY (alpha[x] > HALF_ONE) && alpha[x] != HALF_MINUS_ZERO)
      tally (&scan->wrong_alpha, scan->window.x_min + x, y, alpha[x]);
}

/* 6.7.1 */
static void
check_line (Scan *scan, const uint8_t *bytes, int32_t y)
{
  HsReader reader = hs_reader_new (bytes, scan->line_size);
  const int32_t stored_y = hs_reader_i32 (&reader);
  const int32_t size = hs_reader_i32 (&reader);

  if (stored_y != y)
    tally (&scan->wrong_y, 0, y, stored_y);
  if ((size_t) size != hs_reader_remaining (&reader))
    tally (&scan->wrong_size, 0, y, size);
  for (size_t i = 0; i < scan->n_alphas; i++)
    check_alpha (scan, (const uint16_t *) (const void *) (bytes + scan->alphas[i]), y);
}

static void
report_lines (const Scan *scan, HsRule rule, const Tally *wrong, int64_t wanted)
{
  if (wrong->count > 0)
    hs_finding_want (hs_findings_add (scan->check->findings, hs_rule (rule), NULL,
                                      _ ("%d in line %d (wrong: %ju of %zu)"), wrong->value,
                                      wrong->y, (uintmax_t) wrong->count, scan->height),
                     "%jd", (intmax_t) wanted);
}

static gboolean
read_lines (Scan *scan, size_t count, GChecksum *md5, GError **error)
{
  const size_t per_block = MAX (BLOCK / scan->line_size, 1);
  g_autofree uint8_t *block =
      count > 0 ? g_malloc (MIN (per_block, count) * scan->line_size) : NULL;

  for (size_t first = 0, run; first < count; first += run)
    {
      const Line *lines = scan->lines + first;

      for (run = 1; run < MIN (per_block, count - first)
                    && lines[run].position == lines[0].position + run * scan->line_size;)
        run++;
      if (!read_at (scan, lines[0].position, block, run * scan->line_size, error))
        return FALSE;
      if (md5 != NULL)
        g_checksum_update (md5, block, (gssize) (run * scan->line_size));
      for (size_t i = 0; i < run; i++)
        check_line (scan, block + i * scan->line_size, lines[i].y);
    }
  return TRUE;
}

/* @count is of the lines that the file holds whole. */
static gboolean
check_pixels (Scan *scan, size_t count, GError **error)
{
  HsCheck *check = scan->check;
  const gboolean wants_digest =
      count == scan->height && scan->request->depth != HS_CHECK_LINES
      && (scan->request->depth == HS_CHECK_AND_DIGEST
          || hs_attributes_find (check->header, HS_IMAGE_DIGEST_NAME) != NULL);
  g_autoptr (GChecksum) md5 = wants_digest ? g_checksum_new (G_CHECKSUM_MD5) : NULL;
  const Tally *alpha = &scan->wrong_alpha;

  if (!read_lines (scan, count, md5, error))
    return FALSE;
  report_lines (scan, HS_RULE_LINE_Y, &scan->wrong_y, scan->wrong_y.y);
  report_lines (scan, HS_RULE_LINE_SIZE, &scan->wrong_size,
                (int64_t) scan->line_size - HS_EXR_LINE_HEADER);
  if (alpha->count > 0)
    hs_findings_add (check->findings, hs_rule (HS_RULE_ALPHA), NULL,
                     _ ("%s at x %jd, y %d (values out of range: %ju)"),
                     hs_number_half ((uint16_t) alpha->value).text, (intmax_t) alpha->x, alpha->y,
                     (uintmax_t) alpha->count);
  if (md5 == NULL)
    return TRUE;

  g_autoptr (HsAttribute) digest = hs_digest_attribute_new (HS_IMAGE_DIGEST_NAME, md5);
  compare_digest (check, HS_RULE_IMAGE_DIGEST, digest);
  if (scan->wrong_y.count + scan->wrong_size.count == 0
      && hs_findings_find (check->findings, hs_rule (HS_RULE_PADDING)) == NULL)
    check->image_digest = g_steal_pointer (&digest);
  return TRUE;
}

/* 6.8 */
static gboolean
check_filler (const Scan *scan, uint64_t start, GError **error)
{
  const uint64_t size = scan->request->length - start;

  if (size > MAX_FILLER)
    hs_findings_add (scan->check->findings, hs_rule (HS_RULE_FILLER_SIZE), NULL,
                     ngettext ("%zu byte", "%zu bytes", size), (size_t) size);
  if (size == 0 || size > MAX_FILLER || scan->request->depth == HS_CHECK_HEADER)
    return TRUE;

  g_autofree uint8_t *filler = g_malloc (size);
  if (!read_at (scan, start, filler, size, error))
    return FALSE;
  if (!hs_check_all_zero (filler, size))
    hs_findings_add (scan->check->findings, hs_rule (HS_RULE_FILLER_ZERO), NULL,
                     ngettext ("another value in %zu byte", "other values among %zu bytes", size),
                     (size_t) size);
  return TRUE;
}

static void
report_end (const Scan *scan, HsRule rule, uint64_t count)
{
  hs_finding_want (
      hs_findings_add (scan->check->findings, hs_rule (rule), NULL,
                       ngettext ("%ju line", "%ju lines", (gulong) count), (uintmax_t) count),
      ngettext ("%ju line", "%ju lines", (gulong) scan->height), (uintmax_t) scan->height);
}

static gboolean
check_storage (Scan *scan, const HsCheckStart *start, size_t whole_lines, GError **error)
{
  g_autofree uint64_t *table = g_new (uint64_t, scan->height);
  g_autofree Line *lines = scan->lines = g_new0 (Line, scan->height);

  if (!read_at (scan, start->bytes->len, table, scan->height * sizeof *table, error)
      || !place_lines (scan, table, error))
    return FALSE;
  if (start->digest_position > 0)
    check_metadata_digest (scan, start, table);
  return (scan->request->depth == HS_CHECK_HEADER || check_pixels (scan, whole_lines, error))
         && (whole_lines < scan->height
             || check_filler (scan, lines[scan->height - 1].position + scan->line_size, error));
}

gboolean
hs_check_lines (HsCheck *self, const HsCheckRequest *request, const HsCheckStart *start,
                GError **error)
{
  Scan scan = { self, request };

  self->lines_known = measure (&scan, start->version);
  if (!self->lines_known)
    return TRUE;
  scan.storage = start->bytes->len + scan.height * sizeof (uint64_t);
  if (scan.storage > request->length)
    {
      report_end (&scan, HS_RULE_TABLE_END,
                  (request->length - start->bytes->len) / sizeof (uint64_t));
      return TRUE;
    }

  const size_t whole_lines = MIN ((request->length - scan.storage) / scan.line_size, scan.height);
  if (whole_lines < scan.height)
    report_end (&scan, HS_RULE_CUT_SHORT, whole_lines);
  if (MAX (hs_box_width (scan.window), hs_box_height (scan.window)) <= HS_MAX_DIMENSION
      && scan.line_size - HS_EXR_LINE_HEADER
             <= (size_t) hs_box_width (scan.window) * sizeof (uint16_t) * HS_MAX_CHANNELS)
    return check_storage (&scan, start, whole_lines, error);
  return whole_lines < scan.height
         || hs_fail (error, HS_ERROR_LIMIT,
                     _ ("the image is larger than the limit of %d × %d pixels and %d channels"),
                     HS_MAX_DIMENSION, HS_MAX_DIMENSION, HS_MAX_CHANNELS);
}
