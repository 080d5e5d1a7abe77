#!/bin/bash
# Classes that are too large to list, and what stops the work on them.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

s1=examples/titanic-s1.json

# Counted, so the other members are uniform draws.
run 3 steq explore examples/independent-3x4.json --json
says "the class has"
says "too many to list"
json '.complete == false and .equal and .stopped == "limit" and .count.members == "1796916014769024"'
json '.members > 0 and .members == .checked.listed and .checked.distance > 0 and .checked.uniform > 0 and .checked.walks == 0'

# Two independent stages of 16 labels: only one can be deferred, so it takes walks.
python3 -c 'print("*".join("(" + " + ".join(f"{s}{i}" for i in range(16)) + ")" for s in "ab"))' >tangle.poly
run 3 steq count tangle.poly --max-memory 20M --json
json '(.exact | not) and (.at_most | length) > (.members | length)'
run 0 steq count examples/floret8.json --json
json '.exact and (has("at_most") | not)'
run 3 steq explore tangle.poly --max-memory 20M
prints "has at least"
prints "and at most"
prints "listed breadth first, up to"
prints "at the ends of random walks"
never_prints "complete|exact"
run 3 steq count tangle.poly --max-memory 20M --json
json '.exact == false and .stopped == "memory"'
says "more memory than --max-memory allows"

# A score that differs is found whichever way the members come.
run 1 steq explore examples/independent-3x4.json --score cs-bdeu --max-memory 1
prints MISMATCH

# Those who ask for a number of members get just those.
run 0 steq explore examples/independent-3x4.json --limit 20 --json
json '.members == 20 and .checked.uniform == 0'

run 3 steq explore $s1 --max-memory 32
says "did you mean 32M?"
prints "Stopped at the memory limit"
never_prints complete
run 0 steq explore $s1 --max-memory 32M
holds test ! -s err

python3 - >saturated.json <<'END'
import json
def situation(level):
    return {"variable": f"X{level}", "edges": [
        {"label": label, **({"to": situation(level + 1)} if level < 13 else {})} for label in "ab"]}
print(json.dumps({"format": "steq-tree", "version": 1, "root": situation(0)}))
END
run 3 steq count saturated.json --moves variables --time-limit 0.1 --json
json '.exact == false and (.members | test("^[1-9][0-9]*$")) and .stopped == "time"'

# Lists of nodes ask for every edge between them.
echo "digraph { $(seq -s , -f a%g 1500) -> $(seq -s , -f b%g 1500) }" >lists.dot
run 2 steq score lists.dot
says "more than 2,100,000 edges"

# The first Ctrl-C ends a count that would otherwise run for an hour.
python3 -c 'print(" + ".join(f"a{i}" for i in range(20000)))' >wide.poly
# shellcheck disable=SC2317
catches_interrupts() { (($(awk '/^SigCgt/ { print "0x" $2 }' "/proc/$1/status") & 2)); }
interrupt() {
  (trap - INT && exec "$@" --time-limit 3600 --json >out 2>err) &
  await grep -q steq "/proc/$!/comm"
  await catches_interrupts $!
  kill -INT $!
  wait $!
  holds test $? = 3
  json '.stopped == "interrupt"'
}
if [ -d /proc/self ]; then
  interrupt steq explore wide.poly --shard 1/2
  interrupt steq explore saturated.json --moves variables
  interrupt steq count wide.poly
fi

# Sanitizers cannot start under a cap on address space.
if (ulimit -v 200000 && steq --version) >/dev/null 2>&1; then
  run 3 bash -c "ulimit -v 200000; exec steq count saturated.json --moves variables --time-limit 3600"
  says "would take more memory"
else
  echo "A cap on address space is not tested: this steq cannot start under one"
fi

finish
