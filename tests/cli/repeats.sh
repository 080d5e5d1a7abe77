#!/bin/bash
# Trees in which a path meets a stage twice, and priors stated on edges.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"
six=examples/six-atoms.poly tosses=examples/three-tosses.json

# ---- The smallest class that needs an exchange ----

run 0 steq moves $six --json
json '.twins == [] and .resizes == [] and .exchanges[0].vertices == ["a0/b0/a1", "a1/a0/b0"]'
run 0 steq exchange $six --at a1/a0/b0 --with a0/b0/a1 -o other.poly --draw x.svg
holds grep -qF 'a0*(b0*(a0 + a1[2]) + b1) + a1*(a0*(b0[1] + b1) + a1)' other.poly
holds test "$(grep -c '&lt;[AB]&gt;' x.svg)" = 4
run 0 steq equiv $six other.poly --path --json
json '.path | length == 1 and .[0].command == "exchange"'
run 2 steq exchange $six --at a0/b0 --with a1/a0
says "takes the edge 'a1' of stage u1 0 times, and the path to a1/a0 takes it 1 time"
run 2 steq exchange $six --at a0 --with a0
says "both paths lead to one vertex"

for class in all swap; do
  run 0 steq explore $six --moves $class --json --dot graph
  json '.members == 2 and .complete and .equal and .completeness == "proved" and .pieces == "1"'
done
holds grep -q 'move=exchange' graph/class.dot
run 0 steq count $six
prints "it is in one piece"
run 0 steq count examples/commute.json --json
json '.completeness == "proved"'

echo 'a*(a + b[1]) + b*(a[1] + b)' >twice.poly
run 2 steq score twice.poly
says "the atom 'a*b' is repeated"
echo 'a*(a + b[7]) + b*(a + b)' >seven.poly
run 2 steq score seven.poly
says "run from 1 to 2"
echo 'a[2]*(a + b) + b' >inner.poly
run 2 steq score inner.poly
says "belongs to the last symbol of a path"

# ---- Classes that moves leave in pieces ----

twelve=$SOURCE_DIR/tests/data/twelve-atoms
for class in all swap; do
  run 0 steq count "$twelve-1.poly" --moves $class --json
  json '.members == "4" and .exact and .pieces == "2"'
  run 0 steq explore "$twelve-2.poly" --moves $class --json
  json '.members == 4 and .complete and .equal and .pieces == "2"'
done
run 0 steq explore examples/ten-atoms-1.poly
prints "2 members: the complete class"
prints "in 2 pieces"
run 0 steq sample "$twelve-1.poly" -n 100
holds test "$(sort -u out | wc -l)" = 4
for shard in 1 2; do steq explore "$twelve-1.poly" --shard $shard/2 --json >half$shard.json; done
run 0 steq merge half?.json --json
json '.members == 4 and .complete and .pieces == "2"'
run 0 steq verify examples/ten-atoms-1.poly --json
json '.checks["members have the same score in a class that moves leave in pieces"] > 0'
run 0 steq report "$twelve-1.poly" -o pieces.html
holds grep -q '<strong>2</strong> pieces' pieces.html

run 0 steq equiv "$twelve-1.poly" "$twelve-2.poly" --path --json
json '.equivalent and .path == null and .connected == false'
run 0 steq equiv examples/ten-atoms-{1,2}.poly --path
prints "No chain of swaps, resizes and exchanges exists"
run 3 steq equiv "$twelve-1.poly" "$twelve-2.poly" --path --max-memory 100B --json
json '.equivalent and .path == null and .connected == null'

# Without the time to count, the list is only what moves reach.
run 3 steq explore "$twelve-1.poly" --time-limit 1e-9 --json
json '.members == 2 and (.complete | not) and (.count.exact | not) and .completeness == "checked"'

# ---- Three tosses of one coin: 3! x 3! members, of which 3 x 2 x 2 keep the tosses whole ----

run 0 steq orders $tosses --json
json '.count == "6"'
run 0 steq exchange $tosses --at H/T/H --with T/H/H
# shellcheck disable=SC2016 # The variable is jq's.
json '.root.edges[0].to.edges[1].to | .variable as $asked | all(.edges[]; .label == .atom[$asked])'
run 0 steq convert $tosses --order Third,First,Second -o third.json
run 0 steq equiv $tosses third.json
run 0 steq count $tosses --moves variables --json
json '.members == "12" and .exact'
run 0 steq sample $tosses -n 600
holds test "$(sort -u out | wc -l)" = 36
run 0 steq verify $tosses --trials 200 --json
json '.failures == 0 and .moves.exchange > 0'
run 0 steq report $tosses -o report.html
holds grep -q 'exchanges connect it' report.html
run 0 steq convert $tosses --split-stages -o split.json
run 1 steq equiv $tosses split.json
for shard in 1 2 3; do steq explore $tosses --shard $shard/3 --json >shard$shard.json; done
run 0 steq merge shard?.json --json
json '.members == 36 and .complete and .completeness == "proved"'

# Release 1.3 made shards of what moves reach.
for shard in 1 2 3; do jq '.completeness = "checked"' shard$shard.json >old$shard.json; done
run 3 steq merge old?.json --json
json '.members == 36 and (.complete | not) and .completeness == "checked"'
says "only the members that moves reach"

# Replays a path by the commands that it names.
echo '(a + b + c)*(a + b + c)*(p + q) + d*(p + q)' >wide.poly
steq sample wide.poly --walk 2>/dev/null >goal.json
steq convert wide.poly -o reached.json
run 0 steq equiv reached.json goal.json --path --json
json '.path | length > 0'
while read -r step; do
  mapfile -t words < <(jq -r '.command, .arguments[]' <<<"$step")
  holds steq "${words[@]}" reached.json -o reached.json
done < <(jq -c '.path[]' out)
run 0 steq equiv reached.json goal.json --path --json
json '.path == []'

# ---- Past the budget ----

echo '(a + b + c)*(a + b + c)*(p + q + r)*(x + y + z)' >large.poly
run 3 steq count large.poly --max-memory 1M --json
json '.exact == false and .stopped == "memory" and (.members | length) > 10'
run 3 steq equiv wide.poly goal.json --path --time-limit 1e-9 --json
json '.equivalent and has("path") and .path == null'

run 0 steq verify --trials 400 --json
json '.moves.exchange > 40'
run 0 steq verify --trials 400 --square-free --json
json '.moves.exchange == 0 and .failures == 0'

# ---- Priors on edges ----

weighted() {
  jq -n --argjson w "$1" '{format: "steq-tree", version: 1, root: {variable: "A", edges: [
    {label: "a", prior: $w[0], to: {variable: "B", stage: "s", edges: [
      {label: "x", prior: $w[1], count: 1}, {label: "y", prior: $w[2], count: 0}]}},
    {label: "b", prior: $w[3], to: {variable: "B", stage: "s", edges: [
      {label: "x", prior: $w[4], count: 0}, {label: "y", prior: $w[5], count: 1}]}}]}}'
}
weighted '[3, 1, 2, 7, 3, 4]' >sound.json
weighted '[3, 1, 1, 7, 5, 4]' >leaky.json

# By the urn: (3/10)(7/11) for A, and for B (4/10)(6/11), or (6/11)(5/12).
run 0 steq score sound.json --score bd --json
json '(.bd - (21 / 110 * 24 / 110 | log) | fabs) < 1e-12 and .prior.conserves_mass'
run 0 steq score leaky.json --score bd --json
json '(.bd - (21 / 110 * 30 / 132 | log) | fabs) < 1e-12'
json '.prior.leaks == [{at: "a", enters: 3, leaves: 2}, {at: "b", enters: 7, leaves: 9}]'
run 0 steq score leaky.json --score bd
prints "at a, 3 enters and 2 leaves: 1 vanishes"
prints "does not say what weights another member's edges should have"

run 0 steq explore sound.json --score bd --members members.json --dot weights
prints "2. x 4 (a 1; b 3); y 6 (a 2; b 4)"
holds test "$(jq -c '[.root.edges[].prior]' members.json | tr -d '\n')" = '[3,7][4,6]'
holds grep -qF 'x (4)' weights/member-000002.dot
run 0 steq score weights/member-000002.dot --score bd --json
json '(.bd - (21 / 110 * 24 / 110 | log) | fabs) < 1e-12'
run 0 steq verify sound.json --score bd --trials 20

for command in explore verify; do
  run 2 steq $command leaky.json --score bd
  says "has log BD -3.137562, but its prior does not conserve mass (at a, 3 enters and 2 leaves"
done
run 0 steq swap leaky.json --at /
says "cannot follow a move and are left out"
never_prints prior
run 0 steq convert leaky.json -o leaky.dot
run 0 steq score leaky.dot --score bd --json
json '.prior.leaks | length == 2'

# A prior from another file: by outcome if it conserves mass, and otherwise by path.
jq 'del(.. | .prior?)' sound.json >plain.json
steq swap plain.json --at / -o swapped.json
run 0 steq score swapped.json --score bd --prior sound.json --json
json '(.bd - (21 / 110 * 24 / 110 | log) | fabs) < 1e-12'
run 0 steq score plain.json --score bd --prior leaky.json --json
json '(.bd - (21 / 110 * 30 / 132 | log) | fabs) < 1e-12'
run 2 steq score swapped.json --score bd --prior leaky.json
says "its priors do not fit swapped.json"
run 2 steq score plain.json --score bd
says 'needs a "prior" on each edge'

run 0 steq convert examples/titanic-s1.json --priors cs-bdeu --alpha 12 -o even.json
run 0 steq score even.json --score bd --alpha 12 --json
json '(.bd - .cs_bdeu | fabs) < 1e-9'

for bad in 0 -1 '"2"' null 1e300; do
  weighted "[3, 1, 2, 7, $bad, 4]" >bad.json
  run 2 steq score bad.json
  says "at b/x: a prior must be a number above zero"
done
jq 'del(.root.edges[1].prior)' sound.json >bad.json
run 2 steq score bad.json
says "at b: the edge has no prior, though others have one"

finish
