#pragma once

/* What the C++ files of the bridge to OpenColorIO share. Its functions throw. */

#include <OpenColorIO/OpenColorIO.h>
#include <clocale>
#include <stdexcept>
#include <string>

#include "color/look.h"

namespace Ocio = OCIO_NAMESPACE;

namespace hs
{

/* Gives this thread the C locale, so that no number is read or written with a decimal comma. */
class PlainNumbers
{
public:
  PlainNumbers () = default;
  PlainNumbers (const PlainNumbers &) = delete;
  PlainNumbers &operator= (const PlainNumbers &) = delete;

  ~PlainNumbers ()
  {
    uselocale (previous);
    freelocale (plain);
  }

private:
  locale_t plain = newlocale (LC_ALL_MASK, "C", nullptr);
  locale_t previous = uselocale (plain);
};

/* Has a message that is ready for people. */
class Failure : public std::runtime_error
{
public:
  Failure (HsError kind, const std::string &message) : std::runtime_error (message), code (kind) {}

  /* Takes @error. */
  [[noreturn]] static void raise (GError *error);

  HsError code;
};

/* Sets @error from an exception, naming @path unless that is NULL. */
void report (GError **error, const std::exception &exception, const char *path = nullptr);

/* Throws @exception again with @path in front. */
[[noreturn]] void blame (const std::exception &exception, const char *path);

void append_builtin (Ocio::GroupTransform &group, const char *style,
                     Ocio::TransformDirection direction = Ocio::TRANSFORM_DIR_FORWARD);

/* From ACES2065-1 through a view of our own. Unless @encoded, it stops short of the last curve. */
void append_view (Ocio::GroupTransform &group, HsView view, HsDisplay display, bool encoded);

/* The same for one of hs_aces_outputs(). */
void append_aces_output (Ocio::GroupTransform &group, const char *id, HsDisplay display,
                         bool encoded);

/* Forward is from @space to ACES2065-1. */
void append_lut_space (Ocio::GroupTransform &group, HsLutSpace space,
                       Ocio::TransformDirection direction);

/* These hold their tables, and never go back to the files. */
Ocio::GroupTransformRcPtr read_lut (const char *path);
Ocio::GroupTransformRcPtr read_config_look (const char *path, const char *look);
Ocio::GroupTransformRcPtr read_config_view (const char *path, const char *display,
                                            const char *view);

} // namespace hs
