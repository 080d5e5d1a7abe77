# Bash completion for steq. Commands and options come from its help, so they cannot go stale.

_steq() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  if ((COMP_CWORD == 1)); then
    choices="$("$1" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p') --help --version"
  elif [[ $word == -* ]]; then
    choices="$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -n 's/^  \(-., \)\?\(--[a-z-]\+\).*/\2/p') --help"
  else
    case ${COMP_WORDS[1]}${COMP_WORDS[COMP_CWORD - 1]} in
    *--moves) choices="all swap variables" ;;
    learn--score) choices="bdepu cs-bdeu bic" ;;
    *--score) choices="bdepu bde bd cs-bdeu cs-bdeu-situations cs-bdeu-edges log-likelihood bic" ;;
    *--zeros) choices="structural sampling" ;;
    *--missing) choices="refuse drop category" ;;
    *--edges) choices="counts priors probabilities labels" ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _steq steq
