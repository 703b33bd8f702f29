# shellcheck shell=bash
# Bash completion for meetpass and meetpass-server. It reads their --help, so it is never outdated.

_meetpass_commands() { sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p' <<<"$1"; }

_meetpass() {
  local command=("${COMP_WORDS[0]}") current=${COMP_WORDS[COMP_CWORD]} help word words
  help=$("${command[@]}" --help 2>/dev/null) || return
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    _meetpass_commands "$help" | grep -qxF -- "$word" || continue
    command+=("$word")
    help=$("${command[@]}" --help 2>/dev/null) || return
  done

  case ${COMP_WORDS[COMP_CWORD - 1]},$current in
    --objective,*) words="total-delay final-delay delayed-trains delayed-movements" ;;
    *,-*) words=$(sed -n 's/^  \(-[a-z],\)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help") ;;
    *) words=$(_meetpass_commands "$help") ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# Where nothing fits, file names are offered.
complete -o default -F _meetpass meetpass meetpass-server
