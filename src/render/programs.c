#include "render/programs.h"

#include "analysis/stops.h"
#include "color/ocio.h"
#include "shader-resources.h"

enum
{
  N_PIECES = 4 /* of a fragment shader, after its #defines */
};

struct HsPrograms
{
  GHashTable *by_variant; /* from the text of a program's #defines */
};

static const char *
view_code (HsView view, HsDisplay display, GError **error)
{
  static GMutex lock;
  static char *cache[HS_N_VIEWS][HS_N_DISPLAYS];
  g_mutex_lock (&lock);

  if (cache[view][display] == NULL)
    cache[view][display] = hs_ocio_make_shader (view, display, error);
  const char *code = cache[view][display];
  g_mutex_unlock (&lock);
  return code;
}

void
hs_programs_prepare (HsView view, HsDisplay display)
{
  /* A failure comes again at the first draw, which reports it. */
  view_code (view, display, NULL);
}

/* Uncompressed resources are part of the program, and end with a zero byte. */
static const char *
resource_text (const char *path)
{
  g_autoptr (GBytes) bytes = g_resource_lookup_data (hs_shaders_get_resource (), path, 0, NULL);
  return g_bytes_get_data (bytes, NULL);
}

static gboolean
attach_shader (GLuint program, GLenum stage, const char *const *pieces, size_t count,
               GError **error)
{
  const GLuint shader = glCreateShader (stage);
  GLint compiled = GL_FALSE;
  char log[1024] = "";

  glShaderSource (shader, (GLsizei) count, pieces, NULL);
  glCompileShader (shader);
  glGetShaderiv (shader, GL_COMPILE_STATUS, &compiled);
  glGetShaderInfoLog (shader, sizeof log, NULL, log);
  glAttachShader (program, shader);
  glDeleteShader (shader);
  return compiled
         || hs_fail (error, HS_ERROR_UNSUPPORTED,
                     _ ("the graphics driver cannot compile a shader: %s"), log);
}

static gboolean
build (GLuint program, const char *defines, const char *const body[N_PIECES], GError **error)
{
  const char *version = epoxy_is_desktop_gl ()
                            ? "#version 330 core\n"
                            : "#version 300 es\nprecision highp float;\nprecision highp int;\n";
  const char *const vertex[] = { version, resource_text ("/shaders/quad.vert") };
  const char *const fragment[] = { version, defines, body[0], body[1], body[2], body[3] };
  GLint linked = GL_FALSE;
  char log[1024] = "";

  if (!attach_shader (program, GL_VERTEX_SHADER, vertex, G_N_ELEMENTS (vertex), error)
      || !attach_shader (program, GL_FRAGMENT_SHADER, fragment, G_N_ELEMENTS (fragment), error))
    return FALSE;
  glLinkProgram (program);
  glGetProgramiv (program, GL_LINK_STATUS, &linked);
  glGetProgramInfoLog (program, sizeof log, NULL, log);
  return linked
         || hs_fail (error, HS_ERROR_UNSUPPORTED,
                     _ ("the graphics driver cannot link a shader: %s"), log);
}

static HsProgram *
program_new (const char *defines, const char *const body[N_PIECES], GError **error)
{
  const GLuint name = glCreateProgram ();
  if (!build (name, defines, body, error))
    {
      glDeleteProgram (name);
      return NULL;
    }

  const HsProgram program = {
    .name = name,
    .corners = glGetUniformLocation (name, "corners"),
    .to_texels = glGetUniformLocation (name, "to_texels"),
    .origin = glGetUniformLocation (name, "origin"),
    .bounds = glGetUniformLocation (name, "bounds"),
    .footprint = glGetUniformLocation (name, "footprint"),
    .pane_corner = glGetUniformLocation (name, "pane_corner"),
  };
  return g_memdup2 (&program, sizeof program);
}

static void
program_free (void *data)
{
  HsProgram *program = data;

  glDeleteProgram (program->name);
  g_free (program);
}

HsPrograms *
hs_programs_new (void)
{
  HsPrograms *self = g_new (HsPrograms, 1);

  self->by_variant = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, program_free);
  return self;
}

void
hs_programs_free (HsPrograms *self)
{
  g_hash_table_unref (self->by_variant);
  g_free (self);
}

static char *
describe_variant (const HsShading *shading, uint32_t taps)
{
  return g_strdup_printf ("/* %s on %s */\n"
                          "#define PLANES %u\n"
                          "#define TAPS %u\n"
                          "#define CURVE %d\n"
                          "#define CURVE_ACESCCT %d\n"
                          "#define CURVE_SRGB %d\n"
                          "#define CURVE_POWER %d\n"
                          "#define SCENE_BITS %d\n"
                          "#define BANDS %d\n",
                          hs_view_id (shading->view), hs_display_id (shading->display),
                          hs_shading_planes (shading), taps, shading->curve, HS_CURVE_ACESCCT,
                          HS_CURVE_SRGB, HS_CURVE_POWER, shading->scene_bits,
                          shading->false_color ? HS_N_BANDS : 0);
}

static void
set_matrix (GLuint program, const char *uniform, const HsMatrix *matrix)
{
  GLfloat columns[9];

  for (size_t i = 0; i < G_N_ELEMENTS (columns); i++)
    columns[i] = (GLfloat) matrix->m[i % 3][i / 3];
  glUniformMatrix3fv (glGetUniformLocation (program, uniform), 1, GL_FALSE, columns);
}

static void
set_shading (GLuint program, const HsShading *shading)
{
  GLfloat range[3];

  hs_shading_range (shading, range);
  glUniform1iv (glGetUniformLocation (program, "planes"), HS_N_SLOTS,
                (const GLint[]){ 0, 1, 2, 3 });
  glUniform3fv (glGetUniformLocation (program, "range"), 1, range);
  glUniform1f (glGetUniformLocation (program, "gamma"), (GLfloat) shading->gamma);
  set_matrix (program, "to_rgb", &shading->to_rgb);
  set_matrix (program, "to_scene", &shading->to_scene);
  if (shading->false_color)
    glUniform1uiv (glGetUniformLocation (program, "band_colors"), HS_N_BANDS, hs_band_colors);
}

static const HsProgram *
use (HsPrograms *self, const char *defines, const char *const body[N_PIECES], GError **error)
{
  HsProgram *program = g_hash_table_lookup (self->by_variant, defines);

  if (program == NULL)
    {
      program = program_new (defines, body, error);
      if (program == NULL)
        return NULL;
      g_hash_table_insert (self->by_variant, g_strdup (defines), program);
    }
  glUseProgram (program->name);
  return program;
}

const HsProgram *
hs_programs_use (HsPrograms *self, const HsShading *shading, uint32_t taps, GError **error)
{
  g_autofree char *defines = describe_variant (shading, taps);
  const char *view = shading->scene_bits ? "" : view_code (shading->view, shading->display, error);
  const char *const body[N_PIECES] = { resource_text ("/shaders/filter.glsl"),
                                       resource_text ("/shaders/guards.glsl"), view,
                                       resource_text ("/shaders/picture.frag") };
  const HsProgram *program = view != NULL ? use (self, defines, body, error) : NULL;

  if (program != NULL)
    set_shading (program->name, shading);
  return program;
}

const HsProgram *
hs_programs_use_mix (HsPrograms *self, const HsAppearance *appearance, int32_t height,
                     GError **error)
{
  const HsMixing *mixing = &appearance->mixing;
  g_autofree char *defines =
      g_strdup_printf ("#define KIND %d\n#define KIND_WEAVE %d\n#define KIND_DIFFERENCE %d\n",
                       hs_mix_kind (mixing->mode), HS_MIX_WEAVE, HS_MIX_DIFFERENCE);
  const HsProgram *program =
      use (self, defines, (const char *const[]){ resource_text ("/shaders/mix.frag"), "", "", "" },
           error);
  if (program == NULL)
    return NULL;

  const GLuint name = program->name;
  const GLint across = mixing->mode == HS_STEREO_CHECKERBOARD;
  const HsMatrix left = hs_mix_matrix (mixing->mode, HS_EYE_LEFT, appearance->display);
  const HsMatrix right = hs_mix_matrix (mixing->mode, HS_EYE_RIGHT, appearance->display);

  glUniform1iv (glGetUniformLocation (name, "sides"), HS_N_EYES, (const GLint[]){ 0, 1 });
  /* OpenGL counts rows from the bottom. */
  glUniform3i (glGetUniformLocation (name, "weave"), across, 1,
               across * mixing->screen_x + mixing->screen_y + height - 1);
  glUniform1f (glGetUniformLocation (name, "gain"), (GLfloat) mixing->gain);
  glUniform1f (glGetUniformLocation (name, "gamma"), (GLfloat) hs_mix_gamma (appearance->display));
  set_matrix (name, "from_left", &left);
  set_matrix (name, "from_right", &right);
  return program;
}
