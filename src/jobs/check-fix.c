#include "jobs/check-fix.h"

#include "aces/digest.h"
#include "clip/reel.h"
#include "jobs/check-file.h"
#include "jobs/span.h"
#include "meta/parse.h"

#define MAX_NOTES 40

typedef struct
{
  HsFixOptions options;
  GCancellable *cancellable;
  GPtrArray *notes;   /* in the order of their first coming */
  GHashTable *counts; /* of the frames that each is about */
  uint64_t n_omitted;
} Fix;

static void
note_repairs (const HsVerdict *verdict, GPtrArray *notes)
{
  for (guint i = 0; i < verdict->findings->len; i++)
    {
      const HsFinding *finding = verdict->findings->pdata[i];
      if (finding->fixable)
        hs_notes_add (notes, "%s: %s", finding->attribute, _ (finding->rule->fix));
    }
}

static void
add (HsAttributes *header, HsAttribute *attribute, GPtrArray *notes)
{
  hs_notes_add (notes, _ ("%s: Add it"), attribute->name);
  hs_attributes_append (header, attribute);
}

static gboolean
lacks (const HsAttributes *header, const char *name)
{
  return hs_attributes_find (header, name) == NULL;
}

static gboolean
has_wrong_header_digest (const HsVerdict *verdict)
{
  return hs_findings_find (verdict->findings, hs_rule (HS_RULE_METADATA_DIGEST)) != NULL;
}

/* A digest vouches for a frame, so a damaged one gets none. */
static void
make_additions (const Fix *self, const HsVerdict *verdict, HsAttributes *header, GPtrArray *notes)
{
  const HsAttribute *image_digest = verdict->check->image_digest;

  if (!hs_attributes_have_aces_flag (header) || !verdict->check->lines_known)
    hs_notes_add (notes, _ ("Nothing is added to a file that is not an ACES container"));
  else if (image_digest == NULL || hs_verdict_damage (verdict) != NULL
           || has_wrong_header_digest (verdict))
    hs_notes_add (notes, _ ("Nothing is added to a frame that is damaged or has a wrong digest"));
  else
    {
      if (self->options.add_uuid && lacks (header, "uuid"))
        add (header, hs_attribute_parse ("uuid", "string", "new", NULL, TRUE, NULL), notes);
      if (self->options.add_digests && lacks (header, image_digest->name))
        add (header, hs_attribute_ref (image_digest), notes);
      /* Saving calculates it. */
      if (self->options.add_digests && lacks (header, "metadataDigestMD5"))
        add (header, hs_digest_attribute_new ("metadataDigestMD5", NULL), notes);
    }
}

static gboolean
wants_additions (const Fix *self, const HsAttributes *header)
{
  return (self->options.add_uuid && lacks (header, "uuid"))
         || (self->options.add_digests
             && (lacks (header, "imageDigestMD5") || lacks (header, "metadataDigestMD5")));
}

static GPtrArray *
fix_frame (HsBatchFrame *frame, void *data, GError **error)
{
  const Fix *self = data;
  g_autoptr (GPtrArray) headers = hs_document_copy_headers (frame->document);
  const gboolean adding = wants_additions (self, headers->pdata[0]);
  g_autoptr (HsVerdict) verdict =
      hs_verdict_new (frame->path, HS_CHECK_HEADER, self->cancellable, NULL);

  /* The pixels are read only for a frame that may be written. */
  if (verdict != NULL && !adding && (verdict->check == NULL || verdict->check->repaired == NULL))
    {
      if (hs_verdict_damage (verdict) != NULL || has_wrong_header_digest (verdict))
        hs_notes_add (frame->notes,
                      _ ("A frame that is damaged or has a wrong digest is left alone"));
      return g_steal_pointer (&headers);
    }
  g_clear_pointer (&verdict, hs_verdict_free);
  verdict = hs_verdict_new (frame->path, adding ? HS_CHECK_AND_DIGEST : HS_CHECK_ALL,
                            self->cancellable, error);
  if (verdict == NULL)
    return NULL;
  if (verdict->document == NULL || !hs_document_is_same_state (verdict->document, frame->document))
    {
      hs_fail_changed_on_disk (error);
      return NULL;
    }
  if (self->options.repair && verdict->check->repaired != NULL)
    {
      hs_attributes_free (headers->pdata[0]);
      headers->pdata[0] = g_steal_pointer (&verdict->check->repaired);
      note_repairs (verdict, frame->notes);
    }
  if (adding)
    make_additions (self, verdict, headers->pdata[0], frame->notes);
  return g_steal_pointer (&headers);
}

static void
count_note (Fix *self, const char *note)
{
  void *kept, *count = NULL;

  if (!g_hash_table_lookup_extended (self->counts, note, &kept, &count))
    {
      if (self->notes->len == MAX_NOTES)
        {
          self->n_omitted++;
          return;
        }
      kept = g_strdup (note);
      g_ptr_array_add (self->notes, kept);
    }
  g_hash_table_insert (self->counts, kept, GUINT_TO_POINTER (GPOINTER_TO_UINT (count) + 1));
}

/* A file that is no OpenEXR frame has nothing to fix, and the check says what it is. */
static void
report_frame (const HsBatchFrame *frame, void *data)
{
  Fix *self = data;

  if (frame->error == NULL)
    for (guint i = 0; i < frame->notes->len; i++)
      count_note (self, frame->notes->pdata[i]);
  else if (frame->outcome != HS_BATCH_UNREADABLE && !g_cancellable_is_cancelled (self->cancellable))
    count_note (self, frame->error->message);
}

static void
note_reel (const char *file, GPtrArray *notes)
{
  g_autofree char *name = hs_text_from_path (file);
  hs_notes_add (notes, _ ("%s: an MXF file is never changed; unwrap its frames to fix them"), name);
}

static GPtrArray *
paths_without_reels (const GPtrArray *paths, GPtrArray *notes)
{
  GPtrArray *kept = g_ptr_array_new ();
  g_autofree char *noted = NULL;

  for (guint i = 0; i < paths->len; i++)
    {
      uint32_t frame;
      char *file = hs_reel_split (paths->pdata[i], &frame);

      if (file == NULL)
        g_ptr_array_add (kept, paths->pdata[i]);
      else if (g_strcmp0 (file, noted) != 0)
        note_reel (file, notes);
      g_free (noted);
      noted = file;
    }
  return kept;
}

static GArray *
spans_without_reels (const GArray *spans, GPtrArray *notes)
{
  GArray *kept = hs_spans_new ();

  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);

      if (hs_clip_mxf_path (span->clip) != NULL)
        note_reel (hs_clip_mxf_path (span->clip), notes);
      else
        hs_spans_add (kept, span->clip, span->first, span->last);
    }
  return kept;
}

gboolean
hs_fix_run (HsFixOptions options, HsBatchRequest request, HsBatchResult *result, GPtrArray *notes,
            GError **error)
{
  g_autoptr (GPtrArray) own_notes = hs_notes_new ();
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);
  Fix fix = { options, request.progress != NULL ? request.progress->cancellable : NULL, own_notes,
              counts };

  g_autoptr (GPtrArray) paths =
      request.paths != NULL ? paths_without_reels (request.paths, notes) : NULL;
  g_autoptr (GArray) spans =
      request.spans != NULL ? spans_without_reels (request.spans, notes) : NULL;

  request.paths = paths;
  request.spans = spans;
  request.edit = fix_frame;
  request.report = report_frame;
  request.data = &fix;
  request.title = _ ("Fix for ST 2065-4");
  request.keep_going = TRUE;

  const gboolean ended = hs_batch_run (&request, result, notes, error);
  for (guint i = 0; ended && i < own_notes->len; i++)
    {
      g_autofree char *note = hs_text_printable (own_notes->pdata[i]);
      const guint count = GPOINTER_TO_UINT (g_hash_table_lookup (counts, own_notes->pdata[i]));

      hs_notes_add (notes, ngettext ("%s (%u frame)", "%s (%u frames)", count), note, count);
    }
  if (ended && fix.n_omitted > 0)
    hs_notes_add (notes, _ ("Further notes that are left out: %ju"), (uintmax_t) fix.n_omitted);
  return ended;
}
