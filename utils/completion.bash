# Completes biplanc's command line in bash. Names come from biplanc itself.
# shellcheck shell=bash

_biplanc() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices
  if ((COMP_CWORD == 1)); then
    choices="$("$1" --help | sed -n 's/^  biplanc \([a-z]*\) .*/\1/p') --help --version"
  elif [[ $before == --board ]]; then
    choices=$("$1" boards | sed '1d; s/ .*//')
  elif [[ $before == --edition ]]; then
    choices='2021 2026'
  elif [[ $before == --int-bits ]]; then
    choices='16 32 64'
  elif [[ $word == -* ]]; then
    choices=$("$1" "${COMP_WORDS[1]}" --help 2> /dev/null |
      sed -n 's/^  \(-[A-Za-z0-9=-]*\)\( .*\)\?$/\1/p')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# Where nothing fits, bash offers files.
complete -o default -F _biplanc biplanc
