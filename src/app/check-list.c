#include "app/check-list.h"

#include "app/widgets.h"
#include "clip/paths.h"

#define MAX_ROWS 60 /* each is laid out, whether or not it is in view */

struct _HsCheckList
{
  GtkBox parent_instance;
  GtkLabel *title;
  GtkLabel *caveat;
  GtkScrolledWindow *scroller;
  GtkBox *answers;
  GtkListBox *rows;
  GtkLabel *remark;
};

G_DEFINE_FINAL_TYPE (HsCheckList, hs_check_list, GTK_TYPE_BOX)

typedef enum
{
  MARK_GOOD,
  MARK_BAD,
  MARK_DOUBT,
  MARK_NOTE
} Mark;

/* Where a row leads. */
typedef struct
{
  char *attribute;
  GArray *ranges; /* of HsFrameRange; each click goes to the next */
  guint next;
} Target;

static void
target_free (void *data)
{
  Target *target = data;

  g_free (target->attribute);
  g_clear_pointer (&target->ranges, g_array_unref);
  g_free (target);
}

static GtkWidget *
label_new (const char *text, const char *css_class)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "yalign", 0.0, "wrap", TRUE,
                    "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);

  gtk_widget_add_css_class (label, css_class);
  return label;
}

/* An icon, and beside it a column that is returned in @lines. */
static GtkWidget *
marked_box_new (Mark mark, const char *spoken, GtkBox **lines)
{
  static const struct
  {
    const char *icon;
    const char *css_class;
  } marks[] = {
    [MARK_GOOD] = { "object-select-symbolic", "good" },
    [MARK_BAD] = { "dialog-error-symbolic", "bad" },
    [MARK_DOUBT] = { "dialog-warning-symbolic", "altered" },
    [MARK_NOTE] = { "dialog-information-symbolic", "quiet" },
  };
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *icon =
      g_object_new (GTK_TYPE_IMAGE, "icon-name", marks[mark].icon, "valign", GTK_ALIGN_START, NULL);

  gtk_widget_add_css_class (icon, marks[mark].css_class);
  gtk_accessible_update_property (GTK_ACCESSIBLE (icon), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken, -1);
  *lines = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 1));
  gtk_box_append (GTK_BOX (box), icon);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (*lines));
  return box;
}

static void
add_answer (HsCheckList *self, Mark mark, const char *answer, const char *reason)
{
  GtkBox *lines;

  gtk_box_append (self->answers, marked_box_new (mark, answer, &lines));
  gtk_box_append (lines, label_new (answer, "answer"));
  if (reason != NULL)
    gtk_box_append (lines, label_new (reason, "quiet"));
}

static void
add_color_answer (HsCheckList *self, HsColorAnswer color, const char *reason)
{
  static const Mark marks[] = { [HS_COLOR_ANSWER_UNKNOWN] = MARK_DOUBT,
                                [HS_COLOR_ANSWER_ACES] = MARK_GOOD,
                                [HS_COLOR_ANSWER_OTHER] = MARK_BAD };
  g_autofree char *sentence = hs_sentence_new (reason);

  add_answer (self, marks[color], hs_color_answer_title (color), sentence);
}

static void
add_file_answer (HsCheckList *self, const GPtrArray *file_findings, gboolean with_essence)
{
  if (file_findings == NULL)
    return;
  if (!hs_file_conforms (file_findings))
    add_answer (self, MARK_BAD, hs_file_answer_title (file_findings), NULL);
  else if (with_essence)
    add_answer (self, MARK_GOOD, hs_file_answer_title (file_findings), NULL);
  else
    add_answer (self, MARK_GOOD, _ ("The MXF metadata conforms"),
                _ ("The keys and the index are checked with the clip."));
}

static void
add_value (GtkGrid *grid, int row, const char *name, const char *value, const char *css_class)
{
  GtkWidget *label = label_new (name, "quiet");

  g_object_set (label, "hexpand", FALSE, "wrap", FALSE, NULL);
  gtk_grid_attach (grid, label, 0, row, 1, 1);
  gtk_grid_attach (grid, label_new (value, css_class), 1, row, 1, 1);
}

static GtkWidget *
values_new (const HsFinding *finding, const HsFolded *folded)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 8, NULL);
  g_autofree char *found =
      folded != NULL && folded->varies
          ? g_strdup_printf (_ ("In frame %jd: %s"), (intmax_t) folded->frame, finding->found)
          : g_strdup (finding->found);

  add_value (grid, 0, _ ("Found"), found, "value");
  add_value (grid, 1, _ ("Wanted"), finding->wanted, "value");
  if (finding->fixable)
    add_value (grid, 2, _ ("Fix"), _ (finding->rule->fix), "good");
  return GTK_WIDGET (grid);
}

/* Takes @target, which may be NULL. @place is where the fault lies, or NULL. */
static void
add_row (HsCheckList *self, const HsFinding *finding, const HsFolded *folded, const char *place,
         Target *target)
{
  static const Mark marks[] = { [HS_SEVERITY_NOTE] = MARK_NOTE,
                                [HS_SEVERITY_WARNING] = MARK_DOUBT,
                                [HS_SEVERITY_ERROR] = MARK_BAD };
  const char *severity = hs_severity_title (finding->rule->severity);
  g_autofree char *citation = hs_finding_citation (finding);
  g_autofree char *source = g_strjoin (" · ", severity, citation, NULL);
  g_autofree char *name =
      finding->attribute != NULL ? hs_text_printable (finding->attribute) : NULL;
  g_autofree char *frames = folded != NULL ? hs_folded_frames_text (folded) : g_strdup (place);
  GtkBox *lines;
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child",
                                 marked_box_new (marks[finding->rule->severity], severity, &lines),
                                 "activatable", target != NULL, NULL);

  if (name != NULL)
    gtk_box_append (lines, label_new (name, "answer"));
  gtk_box_append (lines, label_new (_ (finding->rule->message), name != NULL ? "value" : "answer"));
  if (frames != NULL)
    gtk_box_append (lines, label_new (frames, folded != NULL ? "frames" : "quiet"));
  if (finding->rule != hs_rule (HS_RULE_GAP))
    gtk_box_append (lines, values_new (finding, folded));
  gtk_box_append (lines, label_new (source, "source"));
  if (target != NULL)
    {
      gtk_widget_set_cursor_from_name (row, "pointer");
      gtk_widget_set_tooltip_text (row, folded == NULL ? _ ("Show the attribute")
                                        : folded->ranges->len > 1
                                            ? _ ("Go to the next of these places")
                                            : _ ("Go to the frame"));
      g_object_set_data_full (G_OBJECT (row), "target", target, target_free);
    }
  gtk_list_box_append (self->rows, row);
}

/* Adds an MXF file's own findings from @next on, while they are at least as grave as @severity. */
static void
add_file_rows (HsCheckList *self, const GPtrArray *findings, guint *next, HsSeverity severity)
{
  for (; findings != NULL && *next < findings->len; ++*next)
    {
      const HsFinding *finding = findings->pdata[*next];

      if (finding->rule->severity < severity)
        return;
      add_row (self, finding, NULL, _ ("Whole file"), NULL);
    }
}

static void
on_row_activated (HsCheckList *self, GObject *row)
{
  Target *target = g_object_get_data (row, "target");

  if (target->ranges == NULL)
    g_signal_emit_by_name (self, "attribute-chosen", target->attribute);
  else
    g_signal_emit_by_name (
        self, "frame-chosen",
        g_array_index (target->ranges, HsFrameRange, target->next++ % target->ranges->len).first);
}

static void
set_optional_text (GtkLabel *label, const char *text)
{
  if (g_strcmp0 (gtk_label_get_text (label), text != NULL ? text : "") != 0)
    gtk_label_set_text (label, text);
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL);
}

void
hs_check_list_set_caveat (HsCheckList *self, const char *caveat)
{
  set_optional_text (self->caveat, caveat);
}

void
hs_check_list_show_text (HsCheckList *self, const char *title, const char *remark)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self->answers))) != NULL)
    gtk_box_remove (self->answers, child);
  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self->rows))) != NULL)
    gtk_list_box_remove (self->rows, child);
  set_optional_text (self->title, title);
  set_optional_text (self->remark, remark);
}

static void
remark_on_rest (HsCheckList *self, uint64_t count)
{
  g_autofree char *text =
      g_strdup_printf (_ ("Findings not shown: %ju. halfstop-cli check lists them."),
                       (uintmax_t) (count - MIN (count, MAX_ROWS)));

  set_optional_text (self->remark, count > MAX_ROWS ? text : NULL);
}

void
hs_check_list_show_frame (HsCheckList *self, const char *title, const HsVerdict *verdict)
{
  const gboolean conforms = hs_verdict_conforms (verdict);
  const HsDocument *document = verdict->document;
  guint next_of_file = 0;

  hs_check_list_show_text (self, title, NULL);
  add_color_answer (self, verdict->color, verdict->color_reason);
  add_answer (self, conforms ? MARK_GOOD : MARK_BAD,
              verdict->file_findings == NULL ? hs_container_answer_title (conforms)
                                             : hs_frame_answer_title (conforms),
              verdict->advice != NULL ? verdict->advice
              : !conforms             ? NULL
              : hs_attributes_find (verdict->check->header, "imageDigestMD5") != NULL
                  ? _ ("The pixels match their digest.")
                  : _ ("There is no digest to hold the pixels against."));
  add_file_answer (self, verdict->file_findings, FALSE);
  for (guint i = 0; i < MIN (verdict->findings->len, MAX_ROWS); i++)
    {
      const HsFinding *finding = verdict->findings->pdata[i];
      const gboolean present =
          document != NULL && finding->attribute != NULL
          && hs_attributes_find (hs_document_part (document, 0)->attributes, finding->attribute)
                 != NULL;

      add_file_rows (self, verdict->file_findings, &next_of_file, finding->rule->severity);
      add_row (self, finding, NULL, NULL,
               present ? g_memdup2 (&(Target){ g_strdup (finding->attribute) }, sizeof (Target))
                       : NULL);
    }
  add_file_rows (self, verdict->file_findings, &next_of_file, HS_SEVERITY_NOTE);
  remark_on_rest (self, verdict->findings->len);
}

void
hs_check_list_show_clip (HsCheckList *self, const HsClipCheck *clip)
{
  g_autofree char *container = hs_clip_check_container_answer (clip);

  g_autofree char *title = g_strdup_printf (_ ("Whole clip: %s"), hs_clip_title (clip->clip));
  guint next_of_file = 0;

  hs_check_list_show_text (self, title, NULL);
  add_color_answer (self, clip->color, clip->color_reason);
  add_answer (self, clip->n_conforming == clip->n_frames ? MARK_GOOD : MARK_BAD, container,
              clip->advice);
  add_file_answer (self, clip->file_findings, TRUE);
  if (clip->n_frames > 1)
    add_answer (self,
                hs_clip_check_is_damaged (clip) ? MARK_BAD
                : clip->broken                  ? MARK_DOUBT
                                                : MARK_GOOD,
                hs_clip_check_run_answer (clip), NULL);
  for (guint i = 0; i < MIN (clip->faults->len, MAX_ROWS); i++)
    {
      const HsFolded *folded = clip->faults->pdata[i];
      add_file_rows (self, clip->file_findings, &next_of_file, folded->finding->rule->severity);
      add_row (self, folded->finding, folded, NULL,
               g_memdup2 (&(Target){ .ranges = g_array_ref (folded->ranges) }, sizeof (Target)));
    }
  add_file_rows (self, clip->file_findings, &next_of_file, HS_SEVERITY_NOTE);
  remark_on_rest (self, clip->faults->len + clip->n_omitted);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static void
hs_check_list_class_init (HsCheckListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_signal_new ("attribute-chosen", HS_TYPE_CHECK_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_STRING);
  g_signal_new ("frame-chosen", HS_TYPE_CHECK_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_INT64);
  gtk_widget_class_set_css_name (widget_class, "checklist");
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/check-list.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsCheckList, title), HS_CHILD (HsCheckList, caveat),
                    HS_CHILD (HsCheckList, scroller), HS_CHILD (HsCheckList, answers),
                    HS_CHILD (HsCheckList, rows), HS_CHILD (HsCheckList, remark));
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
hs_check_list_init (HsCheckList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
