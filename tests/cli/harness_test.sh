#!/bin/bash
# Each kind of check in harness.sh must fail when it should. This script does not use the harness
# for its own verdicts, since a broken one would pass itself.
# shellcheck disable=SC2016 # The shell under test expands the cases.
set -u
: "${SOURCE_DIR:?}"
passed=0 failed=0

# ends STATUS TEXT SCRIPT: a test script has that status, and prints that text.
ends() {
  local output status
  output=$(bash -c '. "$SOURCE_DIR/tests/cli/harness.sh"; '"$3" 2>&1)
  status=$?
  if [[ $status == "$1" && $output == *"$2"* ]]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    printf 'FAILED: status %s, where %s and "%s" were expected, from: %s\n%s\n' "$status" "$@" "$output"
  fi
}

# Both take an output and a check. A script of no checks fails too, so each starts with one that holds.
script() { printf 'holds true; printf %%s %q >out; : >err; %s; finish' "$1" "$2"; }
accepts() { ends 0 "2 passed, 0 failed" "$(script "$@")"; }
rejects() { ends 1 " passed, 1 failed" "$(script "$@")"; }

accepts '{"a": 1}' 'json ".a == 1"'
accepts '{"a": 1}' 'json "def one: 1; .a == one"'
rejects '{"a": 2}' 'json ".a == 1"'
rejects '' 'json true'
rejects '{} {}' 'json true'
rejects '{} and more' 'json true'
rejects '{"a": 0}' 'json .a'
rejects '{"a": "true"}' 'json .a'
rejects '{}' 'json .a'
rejects '[]' 'json ".[] == 1"'
rejects '[2, 1]' 'json ".[] == 1"'
rejects '{}' 'json "true, error"'
rejects '{}' 'json "no such syntax"'
rejects '{}' 'json ""'

accepts 'one two' 'prints two'
rejects 'one two' 'prints "t.o"'
rejects '' 'prints one'
rejects 'one' 'prints ""'
rejects 'one' 'prints "$(printf "one\ntwo")"'
accepts '' 'echo one >err; says one'
rejects 'one' 'says one'

accepts 'one' 'never_prints two'
rejects 'One' 'never_prints "two|one"'
rejects '' 'never_prints two'
rejects 'one' 'never_prints "("'

accepts '' 'holds true'
rejects '' 'holds false'
rejects '' 'holds'

accepts '' 'run 1 false'
rejects '' 'run 0 false'
rejects '' 'run 1 true'
rejects '' 'run 0'
rejects '' 'run 1 sh -c "echo ==1==ERROR: AddressSanitizer: heap-use-after-free >&2; exit 1"'
rejects '' 'run 1 sh -c "echo a.c:1:1: runtime error: signed integer overflow >&2; exit 1"'

# Without its pauses, the wait is over at once.
accepts '' 'await true; holds true'
rejects '' 'sleep() { :; }; await false'

rejects '' '(holds false)'
rejects '' 'echo | while read -r _; do holds false; done'
rejects '' 'misspelt_check one'
ends 1 "0 passed, 0 failed" 'finish'
ends 1 "before its finish" 'holds true'
ends 1 "before its finish" 'holds false; exit 0'

echo "$passed passed, $failed failed"
exit $((failed > 0))
