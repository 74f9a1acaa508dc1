# Usage: complete.bash SCRIPT FOLDER PROGRAM TYPED
# Prints what SCRIPT offers in FOLDER for Tab after "PROGRAM TYPED".
# shellcheck shell=bash disable=SC1090,SC1091
. /usr/share/bash-completion/bash_completion
. "$1"
cd "$2" || exit

# The real one works only at a prompt.
compopt() { :; }

COMP_LINE="$3 $4"
COMP_POINT=${#COMP_LINE}
# Readline makes a word of each equals sign.
read -ra COMP_WORDS <<<"${4//=/ = }"
COMP_WORDS=("$3" "${COMP_WORDS[@]}")
[[ $COMP_LINE != *' ' ]] || COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))

read -r _ _ function _ < <(complete -p "${3##*/}")
"$function" "$3"
for word in "${COMPREPLY[@]}"; do
  echo "$word"
done
