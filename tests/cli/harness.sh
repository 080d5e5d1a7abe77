# shellcheck shell=bash
# Shared by the command-line tests. Each runs in an empty folder, with `examples` and `data` linked
# in, and with the steq under test first on the PATH.
set -u
: "${SOURCE_DIR:?}"
scratch=$(mktemp -d)
finished=false
trap 'rm -rf "$scratch"; $finished || { echo "FAILED: the script ended before its finish" && exit 1; }' EXIT
cd "$scratch" || exit 99
ln -s "$SOURCE_DIR/examples" examples
ln -s "$SOURCE_DIR/tests/data" data
passed=0

# Failures are counted in a file, because a variable would lose those in subshells and pipelines.
failures=$scratch/.failures
: >"$failures"

verdict() {
  if (($1 == 0)); then
    passed=$((passed + 1))
  else
    echo >>"$failures"
    echo "FAILED at line ${BASH_LINENO[-2]}: $2"
    head -c 2000 out err 2>/dev/null
  fi
}

# Bash calls this for a name that it does not know, so a misspelt check cannot go unnoticed.
# shellcheck disable=SC2317
command_not_found_handle() {
  verdict 1 "there is no command $1" >&2
  return 127
}

# Passes if the command succeeds.
holds() {
  (($# > 0)) && "$@"
  verdict $? "$*"
}

# run STATUS COMMAND...: the output goes to the files `out` and `err`.
run() {
  local expected=$1 status
  shift
  "$@" >out 2>err
  status=$?

  # A sanitizer exits with 1, as steq does when its answer is no.
  if grep -qE 'ERROR: [A-Za-z]+Sanitizer|: runtime error: ' err; then
    verdict 1 "a sanitizer's report from: $*"
  else
    verdict $(($# == 0 || status != expected)) "status $status, not $expected, from: $*"
  fi
}

# has_text FILE TEXT: grep finds an empty text anywhere, and is content with any one of several lines.
has_text() {
  [[ -n $2 && $2 != *$'\n'* ]] && grep -qF -- "$2" "$1"
  verdict $? "$1 must hold this text, of one line: $2"
}

prints() { has_text out "$1"; }
says() { has_text err "$1"; }

# There is output, and the pattern is not in it. Only status 1 says so, as a bad pattern gives 2.
never_prints() {
  [ -s out ] && { grep -qiE -- "$1" out; [ $? = 1 ]; }
  verdict $? "there must be output, without $1"
}

# The output is one JSON document, for which a jq condition gives one result, true. `jq -e` would
# accept no document at all, any number or text, and a false result before the last one.
# In jq a missing key is null, which is below every number and passes `not`; so write `== false`.
json() {
  [ "$(jq --slurp "length == 1 and [.[0] | ($1)] == [true]" out)" = true ]
  verdict $? "$1"
}

# Waits for up to a minute until the command succeeds.
await() {
  for _ in $(seq 1200); do
    "$@" 2>/dev/null && return
    sleep 0.05
  done
  verdict 1 "it never came true: $*"
}

finish() {
  local failed
  failed=$(($(wc -l <"$failures")))
  finished=true
  echo "$passed passed, $failed failed"
  exit $((failed > 0 || passed == 0))
}
