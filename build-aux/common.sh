# Shared by the scripts that build Halfstop. They set $root, the top of the source tree, first.
# shellcheck shell=sh disable=SC2034,SC2154

build_packages="build-essential meson ninja-build pkgconf gettext libgtk-4-dev libadwaita-1-dev
  libepoxy-dev libopencolorio-dev libdeflate-dev libgl1-mesa-dri libegl1 libgles2
  libcairo2-dev libpango1.0-dev libgdk-pixbuf-2.0-dev adwaita-icon-theme librsvg2-common shared-mime-info"
test_packages="xvfb xdotool dbus-daemon libx11-dev libxtst-dev locales fonts-dejavu-core libjson-glib-dev libopenexr-dev
  openexr openimageio-tools dcraw libraw-bin ffmpeg mediainfo poppler-utils
  appstream bash-completion desktop-file-utils mandoc weston"
fuzz_packages="clang libclang-rt-dev"
lint_packages="clang-format clang-tidy shellcheck"

is_debian() {
  command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

list_needs() {
  cat >&2 <<END
This is not a Debian system, so nothing is installed for you. Halfstop needs:
  a C and a C++ compiler, Meson 1.0, Ninja, pkg-config, gettext, an OpenGL driver, and the
  development files of GTK 4.8, libadwaita 1.2, libepoxy, OpenColorIO 2.1 and libdeflate.
Its tests also need:
  Xvfb, xdotool, dbus-daemon, Mesa, glibc's locale sources, the tools of OpenEXR, OpenImageIO and LibRaw,
  dcraw, FFmpeg, MediaInfo, Poppler, Weston, mandoc, appstreamcli, desktop-file-utils, bash-completion,
  and the development files of Xlib, XTest, json-glib and OpenEXR.
END
}

# Installs those of the Debian packages in "$*" that are missing.
install_missing() {
  if ! is_debian; then
    list_needs
    return
  fi
  missing=
  # shellcheck disable=SC2048
  for package in $*; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing="$missing $package"
  done
  [ -n "$missing" ] || return 0

  echo "Installing:$missing" >&2
  as_root=
  if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install$missing" >&2
      exit 2
    fi
    as_root=sudo
  fi
  # One unreachable repository fails the update, though the packages may be in another.
  $as_root apt-get update -qq || true
  # shellcheck disable=SC2086
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
}

# Sets up build/$1, with the Meson options that follow.
configure() {
  folder="$root/build/$1"
  shift
  if [ -f "$folder/build.ninja" ]; then
    meson configure "$folder" "$@" >/dev/null
  else
    meson setup "$folder" "$root" "$@" >&2
  fi
}

# The same, and builds it.
build() {
  configure "$@"
  ninja -C "$folder" >&2
}
