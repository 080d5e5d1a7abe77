#!/bin/bash
# Each command's results, JSON keys and exit statuses.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

s1=examples/titanic-s1.json

run 0 steq score $s1 --json
json '.atoms == 12 and .stages == 10 and .parameters == 9 and .alpha == 12'
json '(.bdepu + 3995.25314199 | fabs) < 1e-7 and (.cs_bdeu + 3996.69856405 | fabs) < 1e-7'
json '(.bic + 2 * .log_likelihood - 9 * (2201 | log) | fabs) < 1e-8'
run 0 steq score $s1 --explain --json
json '([.explain[].term] | add) - .bdepu | fabs < 1e-8'
json '.explain[] | select(.stage == "child") | [.labels[] | .prior, .count] == [2, 57, 2, 52]'
run 0 steq score $s1 examples/titanic-s3.json --alpha 1,12 --alpha 100 --json
json '[.scores[].alpha] == [1, 12, 100, 1, 12, 100]'
run 0 steq score data/cegpy-repeat.dot
prints "not square-free"

# Whatever `moves` suggests can be passed on.
for model in $s1 examples/figure1.json examples/partial-twin.poly data/awkward.json; do
  run 0 steq moves "$model" --json
  json '(.twins | length) > 0 and (.resizes | length) > 0'
  jq -c '(.twins + .resizes)[] | [.command] + .arguments | @sh' out >suggestions
  holds test "$(wc -l <suggestions)" -ge 2
  while read -r line; do
    eval "set -- $(jq -r . <<<"$line")"
    run 0 steq "$@" "$model" -o moved.json
    run 0 steq equiv "$model" moved.json
  done <suggestions
done

run 0 steq swap $s1 --at Crew --at Passenger -o s2.dot --draw swaps.svg
holds grep -q "#c4281b" swaps.svg
run 0 steq resize s2.dot --at Crew
json '.root.edges[0].to.edges | map(.label) == ["Male, Yes", "Male, No", "Female, Yes", "Female, No"]'
run 0 steq resize examples/figure1.json --at t11 --at t12
json '.root.edges[1].to.edges | length == 5'
run 2 steq resize s2.dot --at Passenger/Child -o never.json
says "stage child also occurs at Passenger/Child/Female"
holds test ! -e never.json
for type in dot svg png pdf; do
  run 0 steq draw $s1 --ceg -o ceg.$type
  holds test -s ceg.$type
done
run 0 dot -Tsvg s2.dot
prints "Passenger (1316)"

run 0 steq explore $s1 --json
json '.members == 58472 and .complete and .equal and (.spread | fabs) < 1e-9 and (.score + 3995.253142 | fabs) < 1e-6'
run 0 steq explore $s1 --limit 100
prints "has 58,472 members"
never_prints "complete|equal"
run 3 steq explore examples/floret9.json --max-memory 3M --json
json '.complete == false and .stopped == "memory" and .count.members == "12818912"'
run 1 steq explore examples/counterexample.json --score cs-bdeu
prints -4.264244
prints -4.094345
prints "--at / --contract a"
run 0 steq explore examples/counterexample.json --prior examples/counterexample-prior.json --json
json '.equal and .score_name == "bde"'
run 0 steq explore examples/partial-twin.json --members members.jsonl --dot class --dot-limit 20
holds test "$(sort -u members.jsonl | wc -l)" = 54
holds test "$(find class -name 'member-*.dot' | wc -l)" = 20
run 0 steq equiv class/member-000020.dot examples/partial-twin.json
run 0 dot -Tsvg class/class.dot
run 0 steq explore $s1 --moves variables
prints "11 members"
prints "where Role=Passenger, Age=Child"
run 0 steq explore data/cegpy-repeat.dot
prints "the complete class of this model"
run 0 steq convert data/cegpy-repeat.dot --split-stages -o split.json
says "free parameters 2 -> 3"

run 0 steq count examples/independent-3x4.json --json
json '.members == "1796916014769024" and .exact'
run 3 steq count examples/christchurch.json --time-limit 1e-9
prints "At least"
never_prints "exact"
run 3 steq sample examples/christchurch.json --time-limit 1e-9
says "--walk"
run 0 steq sample examples/christchurch.json --walk
says "not uniform"
run 0 steq sample examples/independent-3x4.json -n 3 --seed 7 -o drawn
run 0 steq sample examples/independent-3x4.json -n 3 --seed 7
holds cmp -s out drawn
holds test "$(sort -u drawn | wc -l)" = 3

# The printed path, run as a pipeline, ends at the second tree.
tail -n 1 drawn >goal.json
run 0 steq equiv examples/independent-3x4.json goal.json --path
holds grep -q '^ *steq ' out
holds eval "(cat examples/independent-3x4.json $(sed -n 's/^ *steq /| steq /p' out | head -n 12 | tr '\n' ' ')) >partway.json"
run 0 steq equiv partway.json goal.json
run 0 steq equiv $s1 examples/titanic-s3.json --path --draw strip.svg
holds eval "(cat $s1 $(sed -n 's/^ *steq /| steq /p' out | tr '\n' ' ')) >reached.json"
run 0 steq equiv reached.json examples/titanic-s3.json --path --json
json '.equivalent and .path == []'
run 1 steq equiv examples/chain3.json examples/collider3.json --json
json '.equivalent == false and (.reason | contains("asserts that P("))'

run 0 steq orders $s1 --json --draw orders.svg
json '(.orders | length) == 4 and .orders[0] == ["Role", "Sex", "Age", "Survival"]'
json '[.pairs[] | select(.relation == "always") | .second] == ["Survival", "Survival", "Survival"]'
run 0 steq convert $s1 --order Age,Role,Sex,Survival
json '.root.variable == "Age"'
run 1 steq convert $s1 --order Survival,Role,Sex,Age
says "does not give the same model"
run 0 steq convert examples/complete3.json --smallest
json '.root.edges | length == 8'
run 0 steq orders data/cegpy.dot --data data/ward.xlsx --count-column Count --json
json '.orders == [["Risk", "Treatment", "Fall"]]'

run 0 steq verify --trials 300 --json
json '.trials == 300 and .failures == 0 and (.moves | length) == 5 and all(.moves[]; . > 0)'
run 1 steq verify --trials 1
prints "never exercised"
run 0 steq verify examples/independent-3x4.json --trials 200
run 1 steq verify --score cs-bdeu --seed 5 --save found --json
json '.failures == 1 and .counterexample.atoms == 3'
holds test -s found/move.svg
repeat=$(jq -r .counterexample.repeat out)
run 1 eval "$repeat"
run 0 steq score found/before.json found/after.json --alpha 1 --json
json '.scores | (.[0].cs_bdeu - .[1].cs_bdeu | fabs) > 0.01 and (.[0].bdepu - .[1].bdepu | fabs) < 1e-9'

run 0 steq verify --score-command "python3 examples/aic.py" --trials 200
run 0 steq score $s1 --score-command "python3 examples/aic.py" --json
json '(.custom + 2 * .log_likelihood - 18 | fabs) < 1e-8'
run 2 steq explore $s1 --score-command "sh -c 'kill -SEGV \$\$'"
says "crashed"
run 2 steq explore $s1 --score-command "sleep 60" --score-timeout 0.2
says "no answer came"
# One stray number would shift every score to the next model. Other last words do no harm.
printf '%s\n' 'echo 7' 'while read -r _; do sleep 0.05; echo 7; done' >stray.sh
for command in "score $s1" "explore examples/counterexample.json" "verify --trials 2"; do
  # shellcheck disable=SC2086
  run 2 steq $command --score-command "sh stray.sh"
  holds grep -qE "more numbers than|not one finite number" err
  holds test ! -s out
done
run 0 steq score $s1 --score-command "sh -c 'read -r _; echo 7; read -r _; echo done'"
run 2 steq explore $s1 --score-command cat
says "not one finite number"
run 2 steq explore $s1 --score-command "echo 1 >shell-was-used"
holds test ! -e shell-was-used

# Titanic has two values of each variable, so its least BIC is proven, whatever the order of the columns.
best=(steq learn examples/titanic.csv --count-column Count --best-order -o best.json --json)
run 0 "${best[@]}" --score bic
json .optimal
least=$(jq .bic out)
run 0 "${best[@]}" --score bic --order Survival,Age,Sex,Role
json "(.bic - $least | fabs) < 1e-8"
run 0 "${best[@]}"
json '.optimal == false'
says "local optimum"
run 2 "${best[@]}" --saturated
says "cannot be used together"

finish
