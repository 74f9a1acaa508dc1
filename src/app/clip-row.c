#include "app/clip-row.h"

#include "app/widgets.h"

struct _HsClipRow
{
  GtkBox parent_instance;
  GtkLabel *title;
  GtkLabel *subfolder;
  GtkWidget *frame;
  GtkPicture *picture;
  GtkImage *icon;
  GtkLabel *missing;
  GtkLabel *badge_label;
  GtkLabel *range;
  GtkLabel *size;
  GtkLabel *rate;
  GtkLabel *timecode;
  GtkLabel *cause;

  HsClip *clip;
  HsPreview *preview;
  HsCheckBadge badge;
};

G_DEFINE_FINAL_TYPE (HsClipRow, hs_clip_row, GTK_TYPE_BOX)

static uint64_t
count_missing (const HsClip *clip)
{
  return (uint64_t) (hs_clip_last (clip) - hs_clip_first (clip)) + 1 - hs_clip_length (clip);
}

/* One # for the number, which leaves the room to the name. */
static char *
short_title (const HsClip *clip)
{
  GString *title = g_string_new (hs_clip_title (clip));
  const char *last = hs_clip_length (clip) > 1 ? strrchr (title->str, '#') : NULL;

  for (gssize at = last != NULL ? last - title->str : 0; at > 0 && title->str[at - 1] == '#'; at--)
    g_string_erase (title, at, 1);
  return g_string_free (title, FALSE);
}

static char *
range_text (const HsClip *clip)
{
  if (hs_clip_length (clip) == 1)
    return g_strdup (_ ("1 frame"));
  return g_strdup_printf ("%" G_GINT64_FORMAT "%s%" G_GINT64_FORMAT, hs_clip_first (clip),
                          hs_clip_first (clip) < 0 ? " … " : "–", hs_clip_last (clip));
}

static char *
missing_text (const HsClip *clip)
{
  const uint64_t count = count_missing (clip);
  g_autofree char *number = g_strdup_printf ("%" G_GUINT64_FORMAT, count);

  return g_strdup_printf (ngettext ("%s missing", "%s missing", count), number);
}

static char *
size_text (const HsPreview *preview)
{
  return g_strdup_printf ("%" G_GINT64_FORMAT " × %" G_GINT64_FORMAT, preview->width,
                          preview->height);
}

/* Takes @text, which may be NULL. */
static void
set_text (GtkLabel *label, char *text)
{
  gtk_label_set_text (label, text != NULL ? text : "");
  g_free (text);
}

static void
show_thumbnail (HsClipRow *self, const HsThumbnail *thumbnail)
{
  g_autoptr (GdkTexture) texture =
      thumbnail == NULL
          ? NULL
          : gdk_memory_texture_new (thumbnail->width, thumbnail->height, GDK_MEMORY_R8G8B8,
                                    thumbnail->pixels, (size_t) thumbnail->width * 3);

  gtk_picture_set_paintable (self->picture, GDK_PAINTABLE (texture));
}

static void
show_preview (HsClipRow *self)
{
  static const HsPreview none = { 0 };
  const HsPreview *preview = self->preview != NULL ? self->preview : &none;
  const gboolean unreadable = preview->trouble != NULL && preview->thumbnail == NULL;

  show_thumbnail (self, preview->thumbnail);
  gtk_widget_set_visible (GTK_WIDGET (self->icon), preview->trouble != NULL);
  hs_widget_set_class (self->frame, "unreadable", unreadable);
  set_text (self->cause, unreadable ? hs_sentence_new (preview->trouble) : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->cause), unreadable);
  set_text (self->size, preview->has_header && !unreadable ? size_text (preview) : NULL);
  set_text (self->rate, preview->timing.rate.n > 0 && !unreadable ? g_strdup_printf (
                            _ ("%s fps"), hs_rate_text (preview->timing.rate).text)
                                                                  : NULL);
  set_text (self->timecode, unreadable ? NULL : hs_timing_timecode_text (&preview->timing));
}

void
hs_clip_row_show (HsClipRow *self, const HsClip *clip, const char *subfolder,
                  const HsPreview *preview)
{
  if (preview == NULL && self->clip != NULL && hs_clip_is_same (clip, self->clip))
    preview = self->preview;
  if (preview != self->preview)
    {
      g_clear_pointer (&self->preview, hs_preview_unref);
      self->preview = preview != NULL ? hs_preview_ref (preview) : NULL;
      show_preview (self);
    }
  if (clip != self->clip)
    {
      g_clear_pointer (&self->clip, hs_clip_unref);
      self->clip = hs_clip_ref (clip);
      set_text (self->title, short_title (clip));
      set_text (self->range, range_text (clip));
      set_text (self->missing, missing_text (clip));
      gtk_widget_set_visible (GTK_WIDGET (self->missing), count_missing (clip) > 0);
      gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      hs_clip_title (clip), -1);
    }
  if (subfolder != NULL && strcmp (subfolder, gtk_label_get_text (self->subfolder)) != 0)
    gtk_label_set_text (self->subfolder, subfolder);
  gtk_widget_set_visible (GTK_WIDGET (self->subfolder), subfolder != NULL);
}

void
hs_clip_row_show_check (HsClipRow *self, const HsClipCheck *result)
{
  const HsCheckBadge badge = hs_check_badge (self->preview, result);
  const gboolean same = badge.text == self->badge.text;

  self->badge = badge;
  if (same)
    return;
  gtk_label_set_text (self->badge_label, badge.text);
  gtk_widget_set_css_classes (GTK_WIDGET (self->badge_label),
                              (const char *[]){ "verdict", badge.css_class, NULL });
  gtk_widget_set_visible (GTK_WIDGET (self->badge_label), badge.text != NULL);
}

void
hs_clip_row_set_selected (HsClipRow *self, gboolean selected)
{
  if (selected == ((gtk_widget_get_state_flags (GTK_WIDGET (self)) & GTK_STATE_FLAG_SELECTED) != 0))
    return;
  if (selected)
    gtk_widget_set_state_flags (GTK_WIDGET (self), GTK_STATE_FLAG_SELECTED, FALSE);
  else
    gtk_widget_unset_state_flags (GTK_WIDGET (self), GTK_STATE_FLAG_SELECTED);
  gtk_accessible_update_state (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_STATE_SELECTED, selected, -1);
}

static void
describe_header (const HsPreview *preview, const HsClip *clip, GString *text)
{
  const HsTiming *timing = &preview->timing;
  const int64_t span = hs_clip_last (clip) - hs_clip_first (clip);
  g_autofree char *size = size_text (preview);
  g_autofree char *start = hs_timing_timecode_text (timing);

  g_string_append_printf (text, "\n%s, %s", hs_format_title (preview->format), size);
  if (preview->pixel_aspect != 1)
    g_string_append_printf (g_string_append (text, ", "), _ ("pixel aspect %s"),
                            hs_number_significant (preview->pixel_aspect, 4).text);
  g_string_append_c (text, '\n');
  if (timing->rate.n > 0)
    g_string_append_printf (
        text, _ ("%s s at %s fps"),
        hs_number_rounded ((double) (span + 1) * timing->rate.d / timing->rate.n, 2).text,
        hs_rate_text (timing->rate).text);
  else
    g_string_append (text, _ ("No frame rate"));
  g_string_append_c (text, '\n');
  if (start != NULL)
    g_string_append_printf (text, _ ("Starts at %s"), start);
  else
    g_string_append (text, timing->bad_timecode ? _ ("The stored timecode is not valid")
                                                : _ ("No timecode"));
}

static gboolean
query_tooltip (GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  HsClipRow *self = HS_CLIP_ROW (widget);

  if (self->clip == NULL)
    return FALSE;

  const uint32_t length = hs_clip_length (self->clip);
  g_autofree char *folder = hs_text_from_path (hs_clip_folder (self->clip));
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, "%s\n%s\n", hs_clip_title (self->clip), folder);
  g_string_append_printf (text, ngettext ("%u frame", "%u frames", length), length);
  if (length > 1)
    g_string_append_printf (text, ", %s", gtk_label_get_text (self->range));
  if (count_missing (self->clip) > 0)
    g_string_append_printf (text, ", %s", gtk_label_get_text (self->missing));
  if (self->preview != NULL && self->preview->has_header)
    describe_header (self->preview, self->clip, text);
  if (self->preview != NULL && self->preview->trouble != NULL)
    {
      g_string_append_c (text, '\n');
      g_string_append_printf (text,
                              hs_clip_mxf_path (self->clip) != NULL ? "%s" : _ ("First frame: %s"),
                              self->preview->trouble);
    }
  if (self->badge.text != NULL)
    g_string_append_printf (text, "\n%s", self->badge.explanation);
  gtk_tooltip_set_text (tooltip, text->str);
  return TRUE;
}

static void
hs_clip_row_finalize (GObject *object)
{
  HsClipRow *self = HS_CLIP_ROW (object);

  g_clear_pointer (&self->clip, hs_clip_unref);
  g_clear_pointer (&self->preview, hs_preview_unref);
  G_OBJECT_CLASS (hs_clip_row_parent_class)->finalize (object);
}

static void
hs_clip_row_class_init (HsClipRowClass *row_class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (row_class);

  G_OBJECT_CLASS (row_class)->finalize = hs_clip_row_finalize;
  widget_class->query_tooltip = query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "cliprow");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LIST_ITEM);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/clip-row.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsClipRow, title), HS_CHILD (HsClipRow, subfolder),
                    HS_CHILD (HsClipRow, frame), HS_CHILD (HsClipRow, picture),
                    HS_CHILD (HsClipRow, icon), HS_CHILD (HsClipRow, missing),
                    HS_CHILD (HsClipRow, range), HS_CHILD (HsClipRow, size),
                    HS_CHILD (HsClipRow, rate), HS_CHILD (HsClipRow, timecode),
                    HS_CHILD (HsClipRow, cause), HS_CHILD (HsClipRow, badge_label));
}

static void
hs_clip_row_init (HsClipRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_set_size_request (self->frame, HS_PREVIEW_WIDTH, HS_PREVIEW_HEIGHT);
}
