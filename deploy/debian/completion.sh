# shellcheck shell=bash
# Bash completion for patina and patinad. It asks the programs, so it knows whatever they do.

_patina_keys() {
  patinad --check 2>/dev/null |
    awk '/^\[/ { section = substr($0, 2, length - 2) "." } /^[a-z]/ { print section $1 "=" }'
}

_patina_commands() { awk '/^Subcommands:/, /^$/ { if (/^  [a-z]/) print $1 }' <<<"$1"; }

_patina_options() { awk '/^  -/ { gsub(",", " ", $1); print $1 }' <<<"$1"; }

# What an option takes, as the help shows it: FILE, table|json, or nothing.
_patina_placeholder() {
  awk -v option="$2" '/^  -/ && index("," $1 ",", "," option ",") {
    if (substr($0, length($1) + 4, 1) != " ") print $2 }' <<<"$1"
}

_patina() {
  local current=$2 previous=$3 path=("${1/#\~/$HOME}") help word takes choices
  help=$("${path[@]}" --help 2>/dev/null) || return
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    _patina_commands "$help" | grep -qxF -e "$word" || continue
    path+=("$word")
    help=$("${path[@]}" --help)
  done

  takes=$(_patina_placeholder "$help" "$previous")
  if [[ $takes == KEY=VALUE ]]; then
    choices=$(_patina_keys)
    compopt -o nospace 2>/dev/null
  elif [[ $takes == [a-z]*\|* ]]; then
    choices=${takes//|/ }
  elif [[ -z $takes && $current == -* ]]; then
    choices=$(_patina_options "$help")
  elif [[ -z $takes ]]; then
    choices=$(_patina_commands "$help")
  fi
  # Where nothing matches, bash offers files.
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _patina patina patinad
