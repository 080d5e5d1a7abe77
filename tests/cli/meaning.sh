#!/bin/bash
# Effects, independences and the report, as commands.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

s1=examples/titanic-s1.json
near='def near(x): (. - x | fabs) < 1e-9;'
crew='.effects[] | select(.set == "Crew" and .outcome == "Yes")'

# Of the crew, 192 of 862 men and 20 of 23 women survived. On board were 1,731 men, 470 women and
# 109 children, none of them in the crew.
role_first='212 / 885'
sex_first='1731 / 2201 * 192 / 862 + 470 / 2201 * 20 / 23'
age_first="2092 / 2201 * $role_first"

run 0 steq effect $s1 --cause Role --outcome Survival --json --low low.json --high high.json --draw ends.svg
json "$near $crew | (.drawn | near($role_first)) and (.high | near($sex_first)) and (.low | near($age_first))"
json "$near $crew | (.order_high | near($sex_first)) and 0 < .posterior_low and .posterior_low < .drawn and .drawn < .posterior_high"
json '.settled == "nothing" and .exact and .focus.low.order[0] == "Sex"'
holds grep -q 'High end' ends.svg
cp out first.json
run 0 steq effect $s1 --cause Role --outcome Survival --json
holds cmp out first.json

run 0 steq equiv $s1 low.json
run 0 steq effect low.json --cause Role --outcome Survival --json
json "$near $crew | .drawn | near($sex_first)"
run 0 steq effect high.json --cause Role --outcome Survival --json
json "$near $crew | (.drawn | near($age_first)) and (.unknown | near(109 / 2201))"

run 0 steq effect $s1 --cause Role --outcome Survival --before Sex,Role --json
json "$near $crew | (.low | near($sex_first)) and (.high | near($sex_first))"
json '.settled == "effect" and .drawn_is_member == false'
json "$crew | 0 < .posterior_low and .posterior_low < .low and .high < .posterior_high"
run 0 steq effect $s1 --cause Role --outcome Survival --before Age,Role --json
json '.settled == "gaps"'
run 0 steq effect $s1 --cause Role --outcome Survival --given Sex=Female --json
json "$near $crew | .low | near(20 / 23)"
run 0 steq effect $s1 --cause Sex --outcome Survival
prints "settles the sign"
prints "--before Sex,Role"

run 3 steq effect $s1 --cause Sex --outcome Survival --time-limit 1e-9
prints "inner"
never_prints '^The class settles'
run 1 steq effect $s1 --cause Role --outcome Sex --before Survival,Role
says "no member keeps the variables whole and agrees"
run 2 steq effect $s1 --cause Rol --outcome Survival
says "there is no variable 'Rol'"
run 2 steq effect $s1 --cause Role --outcome Role
says "both the cause and the outcome"
run 2 steq effect $s1 --cause Role --outcome Sex --before Sex,Age,Sex
says "go round in a circle"
run 2 steq effect examples/partial-twin.poly --cause A --outcome B
says "not named by variables"

run 0 steq orders $s1 --before Sex,Role --json
json '.orders == [["Sex", "Role", "Age", "Survival"]]'
run 1 steq orders $s1 --before Survival,Role

# The two statements by which the paper describes S1.
run 0 steq independences $s1 --json
json '.statements == ["Age _||_ Sex | Role", "Survival _||_ Sex | Role, Age=Child"] and .equations == []'
json '[.edges[] | select(.from == "Sex")] == [{from: "Sex", to: "Survival", kinds: ["context"]}]'
mapfile -t assumptions < <(jq -r '.statements[] | "--assume", .' out)
run 0 steq learn examples/titanic.csv --count-column Count "${assumptions[@]}" -o again.json
run 0 steq equiv $s1 again.json
run 0 steq independences examples/commute.json
prints "applies in every context (Arrival)"
run 0 steq draw $s1 --graph -o graph.dot
holds test "$(grep -c -- '->' graph.dot)" = 5
holds test "$(grep -c 'label=context' graph.dot)" = 1

run 0 steq discover examples/delays.csv --count-column Count --columns Weather,Late,Missed \
  --before Weather,Late --report found.html
holds grep -q '<td>Late<td>Missed<td>supported, given what was stated' found.html
holds grep -q '<p>Stated, and not tested: Weather before Late' found.html
run 2 steq discover examples/delays.csv --count-column Count --report found.txt
says "must end in .html"
run 2 steq report $s1 --before Sex,Rank -o none.html
says "there is no variable 'Rank'"
holds test ! -e none.html

finish
