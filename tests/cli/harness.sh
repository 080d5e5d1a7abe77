# shellcheck shell=bash
# Shared by the command-line tests. Each runs in an empty folder, with `examples` and `data` linked
# in, and with the steq under test first on the PATH.
set -u
: "${SOURCE_DIR:?}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 99
ln -s "$SOURCE_DIR/examples" examples
ln -s "$SOURCE_DIR/tests/data" data
passed=0 failed=0

verdict() {
  if (($1 == 0)); then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    echo "FAILED at line ${BASH_LINENO[-2]}: $2"
    head -c 2000 out err 2>/dev/null
  fi
}

# Passes if the command succeeds.
holds() {
  "$@"
  verdict $? "$*"
}

# run STATUS COMMAND...: the output goes to the files `out` and `err`.
run() {
  local expected=$1 status
  shift
  "$@" >out 2>err
  status=$?
  verdict $((status != expected)) "status $status, not $expected, from: $*"
}

prints() { holds grep -qF -- "$1" out; }
says() { holds grep -qF -- "$1" err; }

never_prints() {
  if grep -qiE -- "$1" out; then verdict 1 "it printed $1"; else verdict 0 ""; fi
}

# The output satisfies a jq condition.
json() {
  jq -e "$1" out >/dev/null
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
  echo "$passed passed, $failed failed"
  exit $((failed > 0 || passed == 0))
}
