#include "color/look-private.h"

#include "color/ocio.h"

namespace
{

/* All that OpenGL ES 3.0 promises. */
const unsigned WIDEST_TEXTURE = 2048;

void
add_table (HsShader *self, GString *code, HsShaderTable table, const char *sampler,
           const float *values, Ocio::Interpolation interpolation)
{
  const size_t count = static_cast<size_t> (table.width) * static_cast<size_t> (table.height)
                       * static_cast<size_t> (MAX (table.depth, 1) * table.channels);
  const std::string arguments = std::string ("(") + sampler + ",";
  const char *reader = interpolation == Ocio::INTERP_NEAREST ? "nearest_entry" : "linear_entry";

  table.sampler = g_strdup (sampler);
  table.values = static_cast<float *> (g_memdup2 (values, count * sizeof *values));
  self->tables[self->n_tables++] = table;
  g_string_replace (code, ("texture" + arguments).c_str (), (reader + arguments).c_str (), 0);
}

void
add_tables (HsShader *self, GString *code, const Ocio::GpuShaderDesc &shader)
{
  const char *name = nullptr;
  const char *sampler = nullptr;
  const float *values = nullptr;
  Ocio::Interpolation interpolation = Ocio::INTERP_LINEAR;

  self->tables = g_new (HsShaderTable, shader.getNumTextures () + shader.getNum3DTextures ());
  for (unsigned i = 0; i < shader.getNumTextures (); i++)
    {
      auto type = Ocio::GpuShaderDesc::TEXTURE_RGB_CHANNEL;
      unsigned width = 0;
      unsigned height = 0;

#if OCIO_VERSION_HEX >= 0x02030000
      auto dimensions = Ocio::GpuShaderDesc::TEXTURE_2D;
      shader.getTexture (i, name, sampler, width, height, type, dimensions, interpolation);
#else
      shader.getTexture (i, name, sampler, width, height, type, interpolation);
#endif
      shader.getTextureValues (i, values);
      add_table (self, code,
                 { nullptr, static_cast<int32_t> (width), static_cast<int32_t> (height), 0,
                   type == Ocio::GpuShaderDesc::TEXTURE_RED_CHANNEL ? 1 : 3 },
                 sampler, values, interpolation);
    }
  for (unsigned i = 0; i < shader.getNum3DTextures (); i++)
    {
      unsigned edge = 0;

      shader.get3DTexture (i, name, sampler, edge, interpolation);
      shader.get3DTextureValues (i, values);

      const auto side = static_cast<int32_t> (edge);
      add_table (self, code, { nullptr, side, side, side, 3 }, sampler, values, interpolation);
    }
}

HsShader *
make_shader (const Ocio::Processor &processor, const char *name)
{
  auto shader = Ocio::GpuShaderDesc::CreateShaderDesc ();

  shader->setLanguage (Ocio::GPU_LANGUAGE_GLSL_ES_3_0);
  shader->setFunctionName (name);
  shader->setResourcePrefix (name);
  shader->setTextureMaxWidth (WIDEST_TEXTURE);
#if OCIO_VERSION_HEX >= 0x02030000
  shader->setAllowTexture1D (false);
#endif
  processor.getOptimizedGPUProcessor (hs::EXACT)->extractGpuShaderInfo (shader);

  g_autoptr (HsShader) self = g_new0 (HsShader, 1);
  g_autoptr (GString) code = g_string_new (shader->getShaderText ());

  add_tables (self, code, *shader);
  self->code = g_strdup (code->str);
  return static_cast<HsShader *> (g_steal_pointer (&self));
}

} // namespace

HsShader *
hs_ocio_make_shader (const HsLook *look, HsView view, HsDisplay display, GError **error)
try
  {
    const hs::PlainNumbers plain_numbers;
    return make_shader (*hs::stages_of (look).finish (view, display, true), "finish");
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception);
    return nullptr;
  }

HsShader *
hs_ocio_make_gamut_shader (GError **error)
try
  {
    const hs::PlainNumbers plain_numbers;
    return make_shader (*hs::gamut_compression (), "compress_gamut");
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception);
    return nullptr;
  }

void
hs_shader_free (HsShader *self)
{
  if (self == nullptr)
    return;
  for (size_t i = 0; i < self->n_tables; i++)
    {
      g_free (self->tables[i].sampler);
      g_free (self->tables[i].values);
    }
  g_free (self->tables);
  g_free (self->code);
  g_free (self);
}
