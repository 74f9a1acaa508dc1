#include "render/renderer.h"

#include "render/programs.h"
#include "render/sampling.h"
#include "render/targets.h"
#include "render/tiles.h"

#include <math.h>

#define SURROUND (HS_RENDERER_SURROUND / 255.0f)

struct HsRenderer
{
  HsPrograms *programs;
  HsTiles *tiles;
  HsTargets targets;
  GLuint vertex_array; /* empty, but a core profile draws nothing without one */
};

/* One pane being drawn. */
typedef struct
{
  HsRenderer *renderer;
  const HsPane *pane;
  HsPoint corner; /* the pane's top left, in OpenGL's window coordinates, where y runs up */
  const HsProgram *program;
} Pass;

static gboolean
same_bytes (const void *a, const void *b, size_t size)
{
  return memcmp (a, b, size) == 0;
}

#define SAME(field) same_bytes (&a->field, &b->field, sizeof a->field)

gboolean
hs_pane_equal (const HsPane *a, const HsPane *b)
{
  return a->picture == b->picture && SAME (color.encoding) && SAME (color.to_aces)
         && SAME (color.luminance) && SAME (color.chroma_weights) && SAME (range) && SAME (balance)
         && SAME (geometry.display_window) && SAME (geometry.data_window) && SAME (area)
         && SAME (transform) && SAME (crop);
}

void
hs_renderer_prepare (HsView view, HsDisplay display)
{
  hs_programs_prepare (view, display);
}

gboolean
hs_renderer_is_emulated (void)
{
  const char *name = (const char *) glGetString (GL_RENDERER);
  return name != NULL && (strstr (name, "llvmpipe") != NULL || strstr (name, "softpipe") != NULL);
}

HsRenderer *
hs_renderer_new (GError **error)
{
  const int version = epoxy_gl_version ();

  if (version < (epoxy_is_desktop_gl () ? 33 : 30))
    {
      hs_error_set (
          error, HS_ERROR_UNSUPPORTED,
          _ ("OpenGL 3.3 or OpenGL ES 3.0 is needed, and the graphics driver offers %d.%d"),
          version / 10, version % 10);
      return NULL;
    }

  HsRenderer *self = g_new0 (HsRenderer, 1);
  self->programs = hs_programs_new ();
  self->tiles = hs_tiles_new ();
  glGenVertexArrays (1, &self->vertex_array);
  return self;
}

void
hs_renderer_free (HsRenderer *self)
{
  if (self == NULL)
    return;
  glDeleteVertexArrays (1, &self->vertex_array);
  hs_targets_clear (&self->targets);
  hs_tiles_free (self->tiles);
  hs_programs_free (self->programs);
  g_free (self);
}

static HsRect
intersect (HsRect a, HsRect b)
{
  return (HsRect){ fmax (a.left, b.left), fmax (a.top, b.top), fmin (a.right, b.right),
                   fmin (a.bottom, b.bottom) };
}

/* Cutting with doubles here leaves OpenGL only small numbers, whatever the zoom and the origin. */
static HsRect
part_in_sight (const Pass *pass, const HsAffine *to_pane, HsRect rect)
{
  const HsAffine from_pane = hs_affine_invert (to_pane);
  const HsPaneArea area = pass->pane->area;

  return intersect (rect, hs_affine_bounds (&from_pane, (HsRect){ 0, 0, area.width, area.height }));
}

static void
draw_quad (const Pass *pass, const HsAffine *to_pane, HsRect rect)
{
  GLfloat corners[4][2];

  for (uint32_t i = 0; i < 4; i++)
    {
      const HsPoint corner = hs_affine_apply (to_pane, hs_rect_corner (rect, i));
      corners[i][0] = (GLfloat) (2 * corner.x / pass->pane->area.width - 1);
      corners[i][1] = (GLfloat) (1 - 2 * corner.y / pass->pane->area.height);
    }
  glUniform2fv (pass->program->corners, 4, &corners[0][0]);
  glDrawArrays (GL_TRIANGLE_STRIP, 0, 4);
}

static gboolean
draw_flat (Pass *pass, const HsShading *shading, const HsAffine *to_pane, HsRect rect,
           GError **error)
{
  const HsRect seen = part_in_sight (pass, to_pane, rect);
  if (hs_rect_is_empty (seen))
    return TRUE;

  pass->program = hs_programs_use (pass->renderer->programs, shading, 1, error);
  if (pass->program != NULL)
    draw_quad (pass, to_pane, seen);
  return pass->program != NULL;
}

/* Tells the shader where a fragment lies, counted from the texel @origin. */
static void
set_mapping (const Pass *pass, const HsSampling *sampling, int32_t origin_x, int32_t origin_y)
{
  const HsAffine from_pane = hs_affine_invert (&sampling->to_pane);
  const HsPoint zero = hs_affine_apply (&from_pane, (HsPoint){ -pass->corner.x, pass->corner.y });
  const GLfloat columns[] = { (GLfloat) from_pane.xx,        (GLfloat) from_pane.yx,
                              (GLfloat) -from_pane.xy,       (GLfloat) -from_pane.yy,
                              (GLfloat) (zero.x - origin_x), (GLfloat) (zero.y - origin_y) };

  glUniformMatrix3x2fv (pass->program->to_texels, 1, GL_FALSE, columns);
  glUniform2f (pass->program->footprint, (GLfloat) sampling->footprint.x,
               (GLfloat) sampling->footprint.y);
  glUniform2f (pass->program->pane_corner, (GLfloat) pass->corner.x, (GLfloat) pass->corner.y);
}

/* Returns the texels that the textures hold. */
static HsBox
bind_planes (const Pass *pass, const HsShading *shading, HsTileKey key)
{
  HsBox held = { 0 };

  for (HsSlot unit = 0; unit < HS_N_SLOTS; unit++)
    if (shading->slots[unit] >= 0)
      {
        key.slot = (HsSlot) shading->slots[unit];
        glActiveTexture (GL_TEXTURE0 + unit);
        held = hs_tiles_bind (pass->renderer->tiles, key);
      }
  return held;
}

static gboolean
draw_tiles (Pass *pass, const HsShading *shading, const HsSampling *sampling, GError **error)
{
  const HsRect seen = part_in_sight (pass, &sampling->to_pane, sampling->shown);
  if (hs_rect_is_empty (seen))
    return TRUE;

  pass->program = hs_programs_use (pass->renderer->programs, shading, sampling->taps, error);
  if (pass->program == NULL)
    return FALSE;

  const HsBox texels = hs_rect_touched (seen);
  set_mapping (pass, sampling, texels.x_min, texels.y_min);
  for (int32_t row = texels.y_min / HS_TILE_SIZE; row <= texels.y_max / HS_TILE_SIZE; row++)
    for (int32_t column = texels.x_min / HS_TILE_SIZE; column <= texels.x_max / HS_TILE_SIZE;
         column++)
      {
        const HsTileKey key = { pass->pane->picture, sampling->level, .column = column,
                                .row = row };
        const HsRect own = { column * HS_TILE_SIZE, row * HS_TILE_SIZE, (column + 1) * HS_TILE_SIZE,
                             (row + 1) * HS_TILE_SIZE };
        const HsBox held = bind_planes (pass, shading, key);
        const HsBox readable = hs_box_intersect (held, hs_rect_touched (sampling->shown));

        glUniform2i (pass->program->origin, texels.x_min - held.x_min, texels.y_min - held.y_min);
        glUniform4i (pass->program->bounds, readable.x_min - held.x_min,
                     readable.y_min - held.y_min, readable.x_max - held.x_min,
                     readable.y_max - held.y_min);
        draw_quad (pass, &sampling->to_pane, intersect (own, seen));
      }
  return TRUE;
}

static gboolean
data_fills_display (const HsPane *pane)
{
  const HsBox display = pane->geometry.display_window;
  return pane->picture != NULL
         && hs_box_equal (hs_box_intersect (display, pane->picture->frame->data_window), display);
}

static Pass
begin_pass (HsRenderer *self, const HsPane *pane, int32_t height)
{
  glViewport (pane->area.x, height - pane->area.y - pane->area.height, pane->area.width,
              pane->area.height);
  return (Pass){ self, pane, { pane->area.x, height - pane->area.y } };
}

static gboolean
draw_picture (Pass *pass, const HsAppearance *appearance, GError **error)
{
  if (pass->pane->picture == NULL)
    return TRUE;

  const HsSampling sampling = hs_sampling_new (pass->pane);
  HsShading shading = hs_shading_new (pass->pane, appearance);

  shading.scene_bits = pass->renderer->targets.floats;
  if (hs_shading_planes (&shading) == 0)
    return draw_flat (pass, &shading, &sampling.to_pane, sampling.shown, error);
  return draw_tiles (pass, &shading, &sampling, error);
}

static gboolean
draw_pane (HsRenderer *self, const HsPane *pane, int32_t height, const HsAppearance *appearance,
           GError **error)
{
  if (pane->area.width <= 0 || pane->area.height <= 0)
    return TRUE;

  const HsShading black = hs_shading_new_flat (0);
  Pass pass = begin_pass (self, pane, height);
  return (data_fills_display (pane)
          || draw_flat (&pass, &black, &pane->transform,
                        hs_rect_from_box (pane->geometry.display_window), error))
         && draw_picture (&pass, appearance, error);
}

static gboolean
draw_split (HsRenderer *self, int32_t width, int32_t height, const HsPane *panes,
            const HsAppearance *appearance, GError **error)
{
  const int32_t edges[] = { 0, CLAMP (appearance->mixing.split, 0, width), width };
  gboolean drawn = TRUE;

  glEnable (GL_SCISSOR_TEST);
  for (HsEye eye = 0; drawn && eye < HS_N_EYES; eye++)
    if (edges[eye] < edges[eye + 1])
      {
        glScissor (edges[eye], 0, edges[eye + 1] - edges[eye], height);
        drawn = draw_pane (self, &panes[eye], height, appearance, error);
      }
  glDisable (GL_SCISSOR_TEST);
  return drawn;
}

static void
cover_box (const Pass *pass, HsBox box)
{
  const HsRect seen = part_in_sight (pass, &pass->pane->transform, hs_rect_from_box (box));

  if (!hs_rect_is_empty (seen))
    draw_quad (pass, &pass->pane->transform, seen);
}

/* Each side goes into a texture, and their mix then covers whatever either would have. */
static gboolean
draw_mixed (HsRenderer *self, int32_t width, int32_t height, const HsPane *panes,
            const HsAppearance *appearance, GError **error)
{
  GLint framebuffer;
  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);

  gboolean drawn = hs_targets_prepare (&self->targets, width, height,
                                       appearance->mixing.mode == HS_STEREO_DIFFERENCE, error);
  for (HsEye eye = 0; drawn && eye < HS_N_EYES; eye++)
    {
      Pass pass = begin_pass (self, &panes[eye], height);

      hs_targets_begin (&self->targets, eye);
      drawn = draw_picture (&pass, appearance, error);
    }
  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, (GLuint) framebuffer);

  const HsProgram *program =
      drawn ? hs_programs_use_mix (self->programs, appearance, height, error) : NULL;
  if (program == NULL)
    return FALSE;
  hs_targets_bind (&self->targets);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      Pass pass = begin_pass (self, &panes[eye], height);

      pass.program = program;
      if (!data_fills_display (pass.pane))
        cover_box (&pass, pass.pane->geometry.display_window);
      if (pass.pane->picture != NULL)
        cover_box (&pass, hs_pane_shown_data (pass.pane));
    }
  return TRUE;
}

static void
begin_drawing (const HsRenderer *self)
{
  static const GLenum unwanted[] = { GL_BLEND,  GL_CULL_FACE,    GL_DEPTH_TEST,
                                     GL_DITHER, GL_SCISSOR_TEST, GL_STENCIL_TEST };

  for (size_t i = 0; i < G_N_ELEMENTS (unwanted); i++)
    glDisable (unwanted[i]);
  glBindVertexArray (self->vertex_array);
  glClearColor (SURROUND, SURROUND, SURROUND, 1);
  glClear (GL_COLOR_BUFFER_BIT);

  /* Alpha is opaque already. Mesa's software driver compiles a shader twice if it writes all four.
   */
  glColorMask (GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
}

static void
end_drawing (int32_t width, int32_t height)
{
  for (GLenum unit = HS_N_SLOTS; unit-- > 0;)
    {
      glActiveTexture (GL_TEXTURE0 + unit);
      glBindTexture (GL_TEXTURE_2D, 0);
    }
  glColorMask (GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glUseProgram (0);
  glBindVertexArray (0);
  glViewport (0, 0, width, height);
}

gboolean
hs_renderer_draw (HsRenderer *self, int32_t width, int32_t height, const HsPane *panes,
                  size_t n_panes, const HsAppearance *appearance, GError **error)
{
  const HsMixKind kind = n_panes == HS_N_EYES && width > 0 && height > 0
                             ? hs_mix_kind (appearance->mixing.mode)
                             : HS_MIX_APART;
  gboolean drawn = TRUE;

  begin_drawing (self);
  hs_tiles_begin (self->tiles, panes, n_panes);
  if (kind <= HS_MIX_SPLIT)
    hs_targets_clear (&self->targets);
  if (kind == HS_MIX_APART)
    for (size_t i = 0; drawn && i < n_panes; i++)
      drawn = draw_pane (self, &panes[i], height, appearance, error);
  else
    drawn = (kind == HS_MIX_SPLIT ? draw_split : draw_mixed) (self, width, height, panes,
                                                              appearance, error);
  end_drawing (width, height);

  if (drawn && glGetError () == GL_OUT_OF_MEMORY)
    {
      /* Some textures are now empty: keep none, so that the next draw fills them again. */
      hs_tiles_begin (self->tiles, NULL, 0);
      drawn = hs_fail (error, HS_ERROR_LIMIT,
                       _ ("there is not enough graphics memory for this picture"));
    }
  hs_tiles_end (self->tiles);
  return drawn;
}
