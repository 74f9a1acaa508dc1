#include "render/programs.h"

#include "analysis/stops.h"
#include "render/finishes.h"
#include "render/grade.h"
#include "shader-resources.h"

struct HsPrograms
{
  GQueue finishes;   /* each has its programs */
  GHashTable *mixes; /* from the text of a program's #defines */
};

void
hs_programs_prepare (HsView view, HsDisplay display)
{
  hs_finish_prepare (view, display);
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
build (GLuint program, const char *defines, const char *body, GError **error)
{
  const char *version = epoxy_is_desktop_gl ()
                            ? "#version 330 core\n"
                            : "#version 300 es\nprecision highp float;\nprecision highp int;\n";
  const char *const vertex[] = { version, resource_text ("/shaders/quad.vert") };
  const char *const fragment[] = { version, defines, body };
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
program_new (const char *defines, const char *body, GError **error)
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
  HsPrograms *self = g_new0 (HsPrograms, 1);

  self->mixes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, program_free);
  return self;
}

void
hs_programs_free (HsPrograms *self)
{
  g_queue_clear_full (&self->finishes, hs_finish_free);
  g_hash_table_unref (self->mixes);
  g_free (self);
}

static gboolean
has_look (const HsShading *shading)
{
  return shading->look != NULL && !shading->scene_bits;
}

static char *
describe_variant (const HsShading *shading, uint32_t taps)
{
  return g_strdup_printf ("#define LOOK %d\n"
                          "#define PLANES %u\n"
                          "#define TAPS %u\n"
                          "#define CURVE %d\n"
                          "#define CURVE_ACESCCT %d\n"
                          "#define CURVE_SRGB %d\n"
                          "#define CURVE_POWER %d\n"
                          "#define SCENE_BITS %d\n"
                          "#define BANDS %d\n",
                          has_look (shading), hs_shading_planes (shading), taps, shading->curve,
                          HS_CURVE_ACESCCT, HS_CURVE_SRGB, HS_CURVE_POWER, shading->scene_bits,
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
set_look (GLuint program, const HsShading *shading)
{
  const HsGrade grade = hs_grade_new (shading->look);

  glUniform1i (glGetUniformLocation (program, "compresses"), grade.compresses);
  glUniform1i (glGetUniformLocation (program, "has_cdl"), grade.has_cdl);
  glUniformMatrix3fv (glGetUniformLocation (program, "to_acescg"), 1, GL_TRUE, grade.to_acescg[0]);
  glUniformMatrix3fv (glGetUniformLocation (program, "from_acescg"), 1, GL_TRUE,
                      grade.from_acescg[0]);
  glUniform3fv (glGetUniformLocation (program, "slope"), 1, grade.slope);
  glUniform3fv (glGetUniformLocation (program, "offset"), 1, grade.offset);
  glUniform3fv (glGetUniformLocation (program, "power"), 1, grade.power);
  glUniform1f (glGetUniformLocation (program, "saturation"), grade.saturation);
  glUniform3fv (glGetUniformLocation (program, "to_grey"), 1, shading->to_grey);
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
  if (has_look (shading))
    set_look (program, shading);
  if (shading->false_color)
    glUniform1uiv (glGetUniformLocation (program, "band_colors"), HS_N_BANDS, hs_band_colors);
}

static const HsProgram *
add_program (GHashTable *programs, const char *defines, const char *body, GError **error)
{
  HsProgram *program = program_new (defines, body, error);

  if (program != NULL)
    g_hash_table_insert (programs, g_strdup (defines), program);
  return program;
}

static const HsProgram *
add_picture_program (HsFinish *finish, const char *defines, gboolean with_look, GError **error)
{
  const char *gamut = with_look ? hs_finish_gamut_code (error) : "";
  if (gamut == NULL)
    return NULL;

  g_autofree char *body = g_strconcat (
      resource_text ("/shaders/filter.glsl"), resource_text ("/shaders/guards.glsl"),
      finish->textures->len > 0 ? resource_text ("/shaders/tables.glsl") : "", gamut, finish->code,
      resource_text ("/shaders/look.glsl"), resource_text ("/shaders/picture.frag"), NULL);
  return add_program (finish->programs, defines, body, error);
}

const HsProgram *
hs_programs_use (HsPrograms *self, const HsShading *shading, uint32_t taps, GError **error)
{
  HsFinish *finish = hs_finish_get (&self->finishes, shading->look,
                                    shading->scene_bits ? HS_VIEW_RAW : shading->view,
                                    shading->display, program_free, error);
  if (finish == NULL)
    return NULL;

  g_autofree char *defines = describe_variant (shading, taps);
  const HsProgram *program = g_hash_table_lookup (finish->programs, defines);

  if (program == NULL)
    program = add_picture_program (finish, defines, has_look (shading), error);
  if (program == NULL)
    return NULL;
  glUseProgram (program->name);
  hs_finish_bind (finish, program->name);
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
  const HsProgram *program = g_hash_table_lookup (self->mixes, defines);

  if (program == NULL)
    program = add_program (self->mixes, defines, resource_text ("/shaders/mix.frag"), error);
  if (program == NULL)
    return NULL;

  const GLuint name = program->name;
  const GLint across = mixing->mode == HS_STEREO_CHECKERBOARD;
  const HsMatrix left = hs_mix_matrix (mixing->mode, HS_EYE_LEFT, appearance->display);
  const HsMatrix right = hs_mix_matrix (mixing->mode, HS_EYE_RIGHT, appearance->display);

  glUseProgram (name);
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
