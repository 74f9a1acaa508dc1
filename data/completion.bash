# Bash completion for halfstop and halfstop-cli. Commands and options are read from --help, so they
# are always those of the program that will run.
# shellcheck shell=bash

_halfstop_offer() {
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$cur")
}

# Completes the value of the option in $prev, for the command $1, which is empty for the window.
_halfstop_value() {
  local eyes="left right side-by-side top-bottom anaglyph anaglyph-grey anaglyph-dubois interlaced
    checkerboard wipe blend difference"

  case $1$prev in
    --stereo) _halfstop_offer "$eyes flicker" ;;
    convert--stereo) _halfstop_offer "$eyes" ;;
    convert--channel) _halfstop_offer "red green blue alpha luminance" ;;
    *--compare) _halfstop_offer "wipe difference blend flicker side-by-side" ;;
    *--view) _halfstop_offer "aces-sdr un-tone-mapped log raw" ;;
    *--display) _halfstop_offer "srgb rec1886 p3 p3-d65" ;;
    *--lut-role) _halfstop_offer "look display" ;;
    *--lut-space)
      _halfstop_offer "acescct acescc acescg aces2065-1 logc3 logc4 slog3 slog3-cine log3g10 vlog
        clog2 clog3 display"
      ;;
    *--input-space) _halfstop_offer "aces2065-1 acescg acescct rec709 rec2020 p3-d65" ;;
    *--wrapping | *--per) _halfstop_offer "frame clip" ;;
    *--packing) _halfstop_offer "rdd30 lsb-first" ;;
    *--mosaic) _halfstop_offer "rggb grbg gbrg bggr" ;;
    *--line-up) _halfstop_offer "timecode number start" ;;
    *--format) _halfstop_offer "csv ale json pdf" ;;
    *--cdl) _filedir '@(cdl|cc|ccc)' ;;
    *--folder) _filedir -d ;;
    *--lut | *--ocio-config | *--left | *--right | *--output) _filedir ;;
  esac
}

_halfstop() {
  local cur prev words cword split
  _init_completion -s || return

  local program=$1 command='' help options
  __expand_tilde_by_ref program
  if [[ $program == *halfstop-cli ]] && ((cword > 1)); then
    command=${words[1]}
  fi
  help=$(LC_ALL=C "$program" ${command:+"$command"} --help 2>/dev/null)
  options=$(sed -nE 's/^  (-., )?(--[a-z0-9-]+=?).*/\2/p' <<<"$help")

  if [[ $split == true || $'\n'$options$'\n' == *$'\n'$prev=$'\n'* ]]; then
    _halfstop_value "$command"
  elif [[ $cur == -* ]]; then
    _halfstop_offer "${options//=/}"
  elif [[ $program == *halfstop-cli ]] && ((cword == 1)); then
    _halfstop_offer "$(sed -nE '/^Commands:/,/^$/s/^  ([a-z-]+) .*/\1/p' <<<"$help")"
  elif [[ $command == revert ]]; then
    _halfstop_offer "$("$program" revert --list 2>/dev/null | cut -sf1)"
  else
    _filedir
  fi
}

complete -F _halfstop halfstop halfstop-cli
