#include "color/ocio-private.h"

#include "color/cube-text.h"
#include "color/look-text.h"

#include <glib/gstdio.h>
#include <sstream>
#include <unistd.h>

namespace hs
{
namespace
{

std::string
read_text (const char *path, HsCubeHeader *cube = nullptr)
{
  GError *error = nullptr;
  g_autoptr (GString) text = hs_look_text_read (path, &error);

  if (text == nullptr)
    Failure::raise (error);
  if (cube != nullptr)
    *cube = hs_cube_take_header (text);
  return { text->str, text->len };
}

/* OpenColorIO reads only from files, and remembers them by path: so it gets a tidied copy. */
class Copy
{
public:
  explicit Copy (const char *original)
  {
    const std::string text = read_text (original, &cube);
    g_autofree char *name = g_path_get_basename (original);
    const char *dot = strrchr (name, '.');
    g_autofree char *extension = g_ascii_strdown (dot != nullptr ? dot : "", -1);
    g_autofree char *pattern = g_strconcat (
        "halfstop-XXXXXX", g_strcanon (extension, "." G_CSET_a_2_z G_CSET_DIGITS, '_'), nullptr);
    g_autofree char *made = nullptr;
    GError *error = nullptr;
    const int file = g_file_open_tmp (pattern, &made, &error);

    if (file < 0)
      Failure::raise (error);
    close (file);
    if (!g_file_set_contents_full (made, text.data (), static_cast<gssize> (text.size ()),
                                   G_FILE_SET_CONTENTS_NONE, 0600, &error))
      {
        g_unlink (made);
        Failure::raise (error);
      }
    path = made;
    shown = name;
    binary = text.find ('\0') != std::string::npos;
  }

  Copy (const Copy &) = delete;
  Copy &operator= (const Copy &) = delete;

  ~Copy ()
  {
    g_unlink (path.c_str ());
    Ocio::ClearAllCaches ();
  }

  /* OpenColorIO tries every format, and complains once for each that has the file's extension. Of
   * the two kinds of .cube, Resolve's is the second. */
  [[noreturn]] void explain (const std::exception &exception) const
  {
    g_autoptr (GString) text = g_string_new (exception.what ());

    g_string_replace (text, path.c_str (), shown.c_str (), 0);

    g_auto (GStrv) complaints = g_regex_split_simple (
        "\\s*'[^'\\n]+' failed with:\\s*(?:Error parsing [^(]* file \\(.*?\\)\\.\\s+)?", text->str,
        G_REGEX_RAW, G_REGEX_MATCH_DEFAULT);
    const guint count = g_strv_length (complaints);

    if (count > 1 && !binary)
      throw Failure (HS_ERROR_DAMAGED, complaints[cube.from_resolve ? count - 1 : 1]);
    if (strstr (text->str, "All formats have been tried") != nullptr)
      throw Failure (HS_ERROR_UNKNOWN_FORMAT, _ ("it is not a LUT that OpenColorIO reads"));
    throw Failure (HS_ERROR_DAMAGED, text->str);
  }

  std::string path;
  HsCubeHeader cube = {};

private:
  std::string shown;
  bool binary = false;
};

std::string
folder_of (const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, nullptr);
  g_autofree char *folder = g_path_get_dirname (absolute);
  return folder;
}

Ocio::ConstConfigRcPtr
read_config (const char *path)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  /* Its LUTs may have changed too. */
  Ocio::ClearAllCaches ();
  if (g_str_has_prefix (path, "ocio://") || g_str_has_suffix (lower, ".ocioz"))
    return Ocio::Config::CreateFromFile (path);

  std::istringstream text (read_text (path));
  const auto config = Ocio::Config::CreateFromStream (text)->createEditableCopy ();
  config->setWorkingDir (folder_of (path).c_str ());
  return config;
}

/* The config's name for ACES2065-1. Configs of version 1 have no role for it. */
const char *
find_aces (const Ocio::Config &config)
{
  for (const char *name :
       { "aces_interchange", "ACES2065-1", "ACES - ACES2065-1", "lin_ap0", "Linear ACES", "aces" })
    if (config.getColorSpace (name))
      return name;
  throw Failure (HS_ERROR_UNSUPPORTED,
                 _ ("the config does not say which of its colour spaces is ACES2065-1: give it "
                    "the role “aces_interchange”"));
}

Ocio::GroupTransformRcPtr
resolve (const Ocio::Config &config, const Ocio::ConstTransformRcPtr &transform)
{
  return config.getProcessor (transform)->createGroupTransform ();
}

/* From full range to video range, or back. What lies beyond black and white is kept. */
Ocio::TransformRcPtr
video_range (Ocio::TransformDirection direction)
{
  const auto range = Ocio::MatrixTransform::Create ();
  const double black = 64.0 / 1023, gain = (940.0 - 64) / 1023;
  const double matrix[16] = { gain, 0, 0, 0, 0, gain, 0, 0, 0, 0, gain, 0, 0, 0, 0, 1 };
  const double offset[4] = { black, black, black, 0 };

  range->setMatrix (matrix);
  range->setOffset (offset);
  range->setDirection (direction);
  return range;
}

template <typename Name>
GStrv
list_names (int count, Name name)
{
  GStrv names = g_new0 (char *, static_cast<size_t> (count) + 1);

  for (int i = 0; i < count; i++)
    names[i] = g_utf8_make_valid (name (i), -1);
  return names;
}

} // namespace

Ocio::GroupTransformRcPtr
read_lut (const char *path)
try
  {
    const Copy copy (path);
    const auto config = Ocio::Config::CreateRaw ()->createEditableCopy ();
    const auto file = Ocio::FileTransform::Create ();
    const auto steps = Ocio::GroupTransform::Create ();

    /* A .ctf may refer to its neighbours. */
    config->setWorkingDir (folder_of (path).c_str ());
    config->setSearchPath (".");
    file->setSrc (copy.path.c_str ());
    file->setInterpolation (Ocio::INTERP_BEST);
    if (copy.cube.video_in)
      steps->appendTransform (video_range (Ocio::TRANSFORM_DIR_FORWARD));
    steps->appendTransform (file);
    if (copy.cube.video_out)
      steps->appendTransform (video_range (Ocio::TRANSFORM_DIR_INVERSE));
    try
      {
        return resolve (*config, steps);
      }
    catch (const std::exception &exception)
      {
        copy.explain (exception);
      }
  }
catch (const std::exception &exception)
  {
    blame (exception, path);
  }

Ocio::GroupTransformRcPtr
read_config_look (const char *path, const char *look)
try
  {
    const auto config = read_config (path)->createEditableCopy ();
    const auto transform = Ocio::LookTransform::Create ();

    /* OpenColorIO takes signs, commas, colons and bars in a name for operators. */
    if (const auto named = config->getLook (look))
      {
        const auto alias = named->createEditableCopy ();

        look = "halfstop_chosen_look";
        alias->setName (look);
        config->addLook (alias);
      }
    transform->setSrc (find_aces (*config));
    transform->setDst (find_aces (*config));
    transform->setLooks (look);
    return resolve (*config, transform);
  }
catch (const std::exception &exception)
  {
    blame (exception, path);
  }

Ocio::GroupTransformRcPtr
read_config_view (const char *path, const char *display, const char *view)
try
  {
    const auto config = read_config (path);
    const auto transform = Ocio::DisplayViewTransform::Create ();

    transform->setSrc (find_aces (*config));
    transform->setDisplay (display != nullptr ? display : config->getDefaultDisplay ());
    transform->setView (view);

    const char *space = config->getDisplayViewColorSpaceName (transform->getDisplay (), view);
    if (space == nullptr || space[0] == '\0')
      {
        GError *error = nullptr;

        hs_error_set (&error, HS_ERROR_INVALID_VALUE, _ ("it has no view “%s” on a display “%s”"),
                      view, transform->getDisplay ());
        Failure::raise (error);
      }
    return resolve (*config, transform);
  }
catch (const std::exception &exception)
  {
    blame (exception, path);
  }

} // namespace hs

HsConfigMenu *
hs_config_menu_new (const char *path, GError **error)
try
  {
    const hs::PlainNumbers plain_numbers;
    const auto config = hs::read_config (path);

    hs::find_aces (*config);

    HsConfigMenu *self = g_new0 (HsConfigMenu, 1);
    self->displays =
        hs::list_names (config->getNumDisplays (), [&] (int i) { return config->getDisplay (i); });
    self->looks = hs::list_names (config->getNumLooks (),
                                  [&] (int i) { return config->getLookNameByIndex (i); });
    self->views = g_new0 (GStrv, g_strv_length (self->displays) + 1);
    for (size_t d = 0; self->displays[d] != nullptr; d++)
      self->views[d] = hs::list_names (config->getNumViews (self->displays[d]), [&] (int i) {
        return config->getView (self->displays[d], i);
      });
    return self;
  }
catch (const std::exception &exception)
  {
    hs::report (error, exception, path);
    return nullptr;
  }

void
hs_config_menu_free (HsConfigMenu *self)
{
  if (self == nullptr)
    return;
  for (size_t d = 0; self->displays[d] != nullptr; d++)
    g_strfreev (self->views[d]);
  g_free (self->views);
  g_strfreev (self->displays);
  g_strfreev (self->looks);
  g_free (self);
}
