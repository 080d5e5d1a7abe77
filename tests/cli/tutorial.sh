#!/bin/bash
# Runs the commands that the tutorial shows, and compares what they print.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

command=
while IFS= read -r line; do
  case $line in
  '$ '*)
    command=${line#'$ '}
    while [[ $command == *\\ ]] && IFS= read -r line; do command=${command%\\}$line; done
    run "$([[ $command == *"# status 1" ]] && echo 1 || echo 0)" eval "$command"
    cat err >>out
    ;;
  '```'*) command= ;;
  *) [[ -z $command || -z $line || $line == ... ]] || prints "$line" ;;
  esac
done <"$SOURCE_DIR/docs/tutorial.md"
holds test "$passed" -gt 20

finish
