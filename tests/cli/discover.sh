#!/bin/bash
# `discover` and `learn --sparse`. The model behind delays.csv is in examples/README.md.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

delays=(examples/delays.csv --count-column Count)
claimed='[.claims[] | .first + "<" + .second] | sort'
verdict_of() { json "[.pairs[] | select(.first == \"$1\" and .second == \"$2\") | .verdict] == [\"$3\"]"; }

# ---- A known model

run 0 steq discover "${delays[@]}" --json -o best.json
json "($claimed)"' | any(. == "Late<Missed") and . - ["Late<Missed", "Strike<Late", "Strike<Missed", "Weather<Late", "Weather<Missed"] == []'
json '.exhaustive and (.pairs | length) == 10 and (.parents.Late | sort) == ["Strike", "Weather"] and .parents.Missed == ["Late"]'
json '.stages_fit > 0 and (.links | length) == 10 and all(.links[]; .probability >= 0 and .probability <= 1)'
json '([.links[] | select(.probability > 0.5) | [.first, .second] | sort | join("-")] | sort) == ["Late-Missed", "Late-Strike", "Late-Weather", "Umbrella-Weather"]'
json '[.sensitivity[].alpha] == [8, 2, 32] and .orders[0] == .order'
orders=$(jq -c '.orders | sort' out)
run 0 steq orders best.json --json
json "(.orders | sort) == $orders"
run 0 steq discover "${delays[@]}" -o -
json '.format == "steq-tree"'
says "The data support"
run 0 steq discover "${delays[@]}" --alpha 5,50 --columns Late,Missed --json
json '[.sensitivity[].alpha] == [5, 50] and .claims == [] and .pairs[0].relation == "either"'

# ---- What the user knows

run 0 steq discover "${delays[@]}" --columns Weather,Late,Missed --before Weather,Late --json
verdict_of Weather Late stated
json '[.claims[] | select(.first == "Late")] | length == 1 and .[0].rests_on_before'
run 0 steq discover "${delays[@]}" --before Weather+Strike,Umbrella,Late --json
verdict_of Strike Late stated
run 0 steq discover "${delays[@]}" --before Missed,Late
says "Missed is stated to come before Late, but the data alone support the reverse"
run 2 steq discover "${delays[@]}" --before Weather,Late --before Late,Missed,Weather
says "circle"
run 2 steq discover "${delays[@]}" --before Weather,Lat
says "did you mean 'Late'"
run 2 steq discover "${delays[@]}" --before Weather
says "--before"

link_of() { echo "(.links[] | select([.first, .second] | sort == [\"$1\", \"$2\"]) | .probability)"; }
run 0 steq discover "${delays[@]}" --forbid Late,Missed --forbid Missed,Late --json
json "$(link_of Late Missed) == 0 and .parents.Missed != [\"Late\"]"
run 0 steq discover "${delays[@]}" --require Umbrella,Missed --json
json "$(link_of Missed Umbrella) > 0.999 and any(.parents.Missed[]; . == \"Umbrella\")"
verdict_of Umbrella Missed stated
run 0 steq discover "${delays[@]}" --columns Weather,Late,Missed --forbid Late,Weather --json
json '.orders == [["Weather", "Late", "Missed"]]'
run 0 steq discover "${delays[@]}" --columns Weather,Late,Missed --require Weather,Late --report required.html
holds grep -q 'drawn in <strong>1</strong>' required.html
run 2 steq discover "${delays[@]}" --require Late,Missed --forbid Late,Missed
says "forbid"

# ---- Smooth effects: each of A and B shifts the log odds of C

awk 'BEGIN { print "C,A,B,n"
  for (a = 0; a < 3; a++) for (b = 0; b < 3; b++) {
    units = 400 * (a + 2) * (b + 3); p = 1 / (1 + exp(1 - 0.6 * a - 0.5 * b))
    printf "y,a%d,b%d,%d\nn,a%d,b%d,%d\n", a, b, units * p, a, b, units * (1 - p) } }' >smooth.csv
run 0 steq discover smooth.csv --count-column n --json
json '.stages_fit < 0 and .claims == [] and ([.leanings[] | .first + "<" + .second] | sort) == ["A<C", "B<C"]'
run 0 steq discover smooth.csv --count-column n
prints "The data support no order"
prints "A may come before C"
prints "state the order that you know"
run 0 steq discover smooth.csv --count-column n --before C,A
holds test "$(grep -c 'support the reverse' err)" = 0

# ---- Pictures have a head only where the direction is claimed or stated

heads() { gvpr 'E [aget($, "dir") != "none" && aget($, "arrowhead") != "odot"] { print(tail.label, "<", head.label) }' out | sort | xargs; }
run 0 steq discover smooth.csv --count-column n --graph -
prints leaning
holds test "$(heads)" = ""
run 0 steq discover smooth.csv --count-column n --before A,C --graph -
holds test "$(heads)" = "A<C"
run 0 steq discover "${delays[@]}" --graph -
holds test "$(heads)" = "Late<Missed"
printf 'A,B,n\nx,p,30\nx,q,20\ny,p,20\ny,q,30\n' >faint.csv
run 0 steq discover faint.csv --count-column n --graph -
holds grep -qE 'label=0\.[2-8][0-9],' out
prints "style=dashed"
run 2 steq discover "${delays[@]}" --graph links.txt
says "must end in"

# ---- Two variables can be drawn either way, so the columns decide

for columns in Late,Missed Missed,Late; do
  run 0 steq discover "${delays[@]}" --columns $columns --json
  json ".order == (\"$columns\" | split(\",\"))"
done

# ---- Nothing comes before the factors of an experiment

printf 'Y,A,B,n\ny,a,a,90\nn,a,a,10\ny,a,b,20\nn,a,b,80\ny,b,a,20\nn,b,a,80\ny,b,b,20\nn,b,b,80\n' >design.csv
run 0 steq discover design.csv --count-column n --json
says "A, B occur in all their combinations equally often"

# ---- The best model does not follow leanings into a stage for each row, which predicts nothing

awk 'BEGIN { print "Y,A,B,C,D,E"
  for (i = 0; i < 1024; i++) { row = ""; sum = 0
    for (j = 0; j < 5; j++) { v = int(i / 4 ^ j) % 4; row = row "," v; sum += (j + 2) * v }
    print (sum > 34 ? "high" : "low") row } }' >grid.csv
run 0 steq discover grid.csv --json
says "the best model goes against"
json '.parameters < 100 and (.leanings | length) == 5 and all(.leanings[]; .second == "Y")'

# ---- Variables that never apply together have no order and no link

printf 'Vehicle,Fuel,Gears,n\ncar,petrol,,90\ncar,diesel,,30\nbike,,few,20\nbike,,many,70\n' >apart.csv
run 0 steq discover apart.csv --count-column n --json
json "$(link_of Fuel Gears)"' == 0 and [.pairs[] | select(.first != "Vehicle") | .relation] == ["apart"]'

# ---- More stages than the sum keeps open: B follows A and C, in 40 ways

awk 'BEGIN { print "A,C,B,n"
  for (a = 0; a < 20; a++) for (c = 0; c < 2; c++) for (b = 0; b < 40; b++)
    printf "a%d,c%d,b%d,%d\n", a, c, b, b == 2 * a + c ? 500 : 2 }' >stages.csv
run 0 steq learn stages.csv --count-column n --sparse --zeros sampling -o stages.json --json
json '.parameters == 19 + 1 + 40 * 39'

# ---- Zeros: of 16 combinations, the four of children in the crew are impossible

titanic=(examples/titanic.csv --count-column Count)
atoms_are() {
  run 0 steq score saved.json --json
  json ".atoms == $1 and .observations == $2"
}
run 0 steq discover "${titanic[@]}" -o saved.json
atoms_are 16 2201
run 0 steq discover "${titanic[@]}" --zeros structural -o saved.json
atoms_are 12 2201
run 0 steq discover "${titanic[@]}" --impossible Role=Crew,Age=Child -o saved.json
atoms_are 12 2201
run 2 steq discover "${titanic[@]}" --impossible Role=Crew,Age=Adult
says "stated to be impossible"
run 2 steq discover "${titanic[@]}" --impossible Role=Cook
says "no value 'Cook'"

# ---- Blanks, in a column that stands before the one that explains them

printf 'Dose,Treated,Cured,n\nlow,yes,no,30\nlow,yes,yes,20\nhigh,yes,no,10\nhigh,yes,yes,40\n,no,no,70\n,no,yes,30\n' >dose.csv
run 0 steq discover dose.csv --count-column n --json -o saved.json
says "Dose is blank just where Treated=no"
verdict_of Treated Dose structural
atoms_are 6 200
run 2 steq discover dose.csv --count-column n --before Dose,Treated
says "no order is possible"

echo 'low,yes,,5' >>dose.csv
run 2 steq discover dose.csv --count-column n
says "dose.csv:8: Cured is missing in 5 observations"
run 0 steq discover dose.csv --count-column n --missing drop -o saved.json
atoms_are 6 200
run 0 steq discover dose.csv --count-column n --missing category -o saved.json
atoms_are 9 205

# Two columns tell where Brand is blank, and the stated order leaves one of them.
printf 'Smoker,Type,Brand,n\nno,none,,100\nyes,cig,a,50\nyes,cig,b,20\nyes,pipe,a,10\nyes,pipe,b,40\n' >brand.csv
run 0 steq discover brand.csv --count-column n --before Brand,Smoker --json
verdict_of Type Brand structural

printf 'A,B,n\nx,p,100\nx,q,30\ny,p,30\ny,q,100\nz,,1\n' >stray.csv
run 0 steq discover stray.csv --count-column n --missing drop --json
json '.observations == 260'

# ---- A copied column is no second parent, and no amount of data tells it from the original

printf 'A,B,C,n\nx,x,p,450\nx,x,q,50\ny,y,p,50\ny,y,q,450\n' >copy.csv
run 0 steq discover copy.csv --count-column n --json
says "B is a copy of A"
json '(.parents | length) == 3 and (.pairs | length) == 3 and all(.parents[]; length < 2) and all(.pairs[]; .verdict == "tied" or .verdict == "same_model")'

printf 'Town,Region,n\na,north,100\nb,north,70\nc,south,90\n' >towns.csv
run 0 steq discover towns.csv --count-column n
says "Region is a grouping of Town"

# ---- Six coins: a score alone finds stages in noise

awk 'BEGIN { print "A,B,C,D,E,F"; x = 1
  for (i = 0; i < 6000; i++) { x = x * 16807 % 2147483647; printf "%d%s", (x > 1073741823), (i % 6 == 5 ? "\n" : ",") } }' >coins.csv
run 0 steq learn coins.csv -o plain.json --json
says "F has 32 situations"
json '.parameters > 9'
for order in "" --best-order; do
  run 0 steq learn coins.csv --sparse $order -o sparse.json --json
  json '.parameters >= 6 and .parameters <= 7 and .optimal == false'
done
run 0 steq discover coins.csv --json
json '.claims == []'
run 0 steq learn "${delays[@]}" --order Strike,Weather,Umbrella,Late,Missed --sparse --zeros sampling -o sparse.json
run 0 steq orders sparse.json --json
json '.orders[0] == ["Strike", "Weather", "Umbrella", "Late", "Missed"]'
json 'any(.pairs[]; .first == "Strike" and .second == "Weather" and .relation == "either")'
run 2 steq learn coins.csv --sparse --score bic
says "bdepu"

{ seq -s, -f 'V%g' 23 && seq -s, 23; } >wide.csv
run 2 steq discover wide.csv
says "the limit for trying every order is 22"

finish
