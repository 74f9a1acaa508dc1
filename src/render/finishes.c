#include "render/finishes.h"

#include "color/ocio.h"
#include "image/layers.h"

enum
{
  KEPT_LOOKS = 4,
  MOST_TABLES = 16 - HS_N_SLOTS, /* OpenGL promises 16 texture units */
};

typedef struct
{
  GLenum target;
  GLuint name;
  char *sampler;
} Texture;

G_LOCK_DEFINE_STATIC (shaders);

static const HsShader *
plain_shader (HsView view, HsDisplay display, GError **error)
{
  static HsShader *cache[HS_N_VIEWS][HS_N_DISPLAYS];

  G_LOCK (shaders);
  if (cache[view][display] == NULL)
    cache[view][display] = hs_ocio_make_shader (NULL, view, display, error);
  const HsShader *shader = cache[view][display];
  G_UNLOCK (shaders);
  return shader;
}

const char *
hs_finish_gamut_code (GError **error)
{
  static HsShader *cache;

  G_LOCK (shaders);
  if (cache == NULL)
    cache = hs_ocio_make_gamut_shader (error);
  const char *code = cache != NULL ? cache->code : NULL;
  G_UNLOCK (shaders);
  return code;
}

void
hs_finish_prepare (HsView view, HsDisplay display)
{
  /* A failure comes again at the first draw, which reports it. */
  plain_shader (view, display, NULL);
}

static Texture
texture_new (const HsShaderTable *table)
{
  Texture self = { table->depth > 0 ? GL_TEXTURE_3D : GL_TEXTURE_2D, 0, g_strdup (table->sampler) };
  const GLint stored = table->channels == 1 ? GL_R32F : GL_RGB32F;
  const GLenum format = table->channels == 1 ? GL_RED : GL_RGB;

  glGenTextures (1, &self.name);
  glActiveTexture (GL_TEXTURE0 + HS_N_SLOTS);
  glBindTexture (self.target, self.name);
  glTexParameteri (self.target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (self.target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  if (table->depth > 0)
    glTexImage3D (self.target, 0, stored, table->width, table->height, table->depth, 0, format,
                  GL_FLOAT, table->values);
  else
    glTexImage2D (self.target, 0, stored, table->width, table->height, 0, format, GL_FLOAT,
                  table->values);
  return self;
}

static void
texture_clear (void *data)
{
  Texture *self = data;

  glDeleteTextures (1, &self->name);
  g_free (self->sampler);
}

void
hs_finish_free (void *finish)
{
  HsFinish *self = finish;

  g_hash_table_unref (self->programs);
  g_array_unref (self->textures);
  g_free (self->code);
  g_free (self);
}

static HsFinish *
finish_new (const HsLook *look, HsView view, HsDisplay display, GDestroyNotify free_program,
            GError **error)
{
  const uint64_t id = hs_ocio_finish_id (look, view);
  g_autoptr (HsShader) own = id != 0 ? hs_ocio_make_shader (look, view, display, error) : NULL;
  const HsShader *shader = id != 0 ? own : plain_shader (view, display, error);

  if (shader == NULL)
    return NULL;
  if (shader->n_tables > MOST_TABLES)
    {
      hs_error_set (error, HS_ERROR_LIMIT, _ ("a look may have at most %d look-up tables"),
                    MOST_TABLES);
      return NULL;
    }

  HsFinish *self = g_new (HsFinish, 1);
  *self = (HsFinish){ id,
                      view,
                      display,
                      g_strdup (shader->code),
                      g_array_new (FALSE, FALSE, sizeof (Texture)),
                      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_program) };
  g_array_set_clear_func (self->textures, texture_clear);
  for (size_t i = 0; i < shader->n_tables; i++)
    {
      const Texture texture = texture_new (&shader->tables[i]);
      g_array_append_val (self->textures, texture);
    }
  if (shader->n_tables == 0 || glGetError () != GL_OUT_OF_MEMORY)
    return self;
  hs_finish_free (self);
  hs_error_set (error, HS_ERROR_LIMIT, _ ("there is not enough graphics memory for this look"));
  return NULL;
}

static void
drop_oldest_look (GQueue *recent)
{
  GList *oldest = NULL;
  uint32_t count = 0;

  for (GList *link = recent->head; link != NULL; link = link->next)
    if (((const HsFinish *) link->data)->id != 0 && ++count > KEPT_LOOKS)
      oldest = link;
  if (oldest == NULL)
    return;
  hs_finish_free (oldest->data);
  g_queue_delete_link (recent, oldest);
}

HsFinish *
hs_finish_get (GQueue *recent, const HsLook *look, HsView view, HsDisplay display,
               GDestroyNotify free_program, GError **error)
{
  const uint64_t id = hs_ocio_finish_id (look, view);

  for (GList *link = recent->head; link != NULL; link = link->next)
    {
      HsFinish *known = link->data;

      if (known->id == id && known->view == view && known->display == display)
        {
          g_queue_unlink (recent, link);
          g_queue_push_head_link (recent, link);
          return known;
        }
    }

  HsFinish *self = finish_new (look, view, display, free_program, error);
  if (self != NULL)
    g_queue_push_head (recent, self);
  drop_oldest_look (recent);
  return self;
}

void
hs_finish_bind (const HsFinish *self, GLuint program)
{
  for (guint i = 0; i < self->textures->len; i++)
    {
      const Texture *texture = &g_array_index (self->textures, Texture, i);

      glActiveTexture (GL_TEXTURE0 + HS_N_SLOTS + i);
      glBindTexture (texture->target, texture->name);
      glUniform1i (glGetUniformLocation (program, texture->sampler), (GLint) (HS_N_SLOTS + i));
    }
}
