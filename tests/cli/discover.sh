#!/bin/bash
# `discover` and `learn --sparse`. The model behind delays.csv is in examples/README.md.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

delays=(examples/delays.csv --count-column Count)
claimed='[.claims[] | .first + "<" + .second] | sort'
verdict_of() { json "[.pairs[] | select(.first == \"$1\" and .second == \"$2\") | .verdict] == [\"$3\"]"; }

# ---- A known model

run 0 steq discover "${delays[@]}" --json -o best.json
json "($claimed)"' == ["Late<Missed", "Strike<Late", "Strike<Missed", "Weather<Late", "Weather<Missed"]'
json '.exhaustive and (.pairs | length) == 10 and (.parents.Late | sort) == ["Strike", "Weather"] and .parents.Missed == ["Late"]'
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
run 0 steq discover "${delays[@]}" --before Missed,Weather
says "Missed is stated to come before Weather, but the data alone support the reverse"
run 2 steq discover "${delays[@]}" --before Weather,Late --before Late,Missed,Weather
says "circle"
run 2 steq discover "${delays[@]}" --before Weather,Lat
says "did you mean 'Late'"
run 2 steq discover "${delays[@]}" --before Weather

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
json 'all(.parents[]; length < 2) and all(.pairs[]; .verdict == "tied" or .verdict == "same_model")'

# ---- Six coins: a score alone finds stages in noise

awk 'BEGIN { print "A,B,C,D,E,F"; x = 1
  for (i = 0; i < 6000; i++) { x = x * 16807 % 2147483647; printf "%d%s", (x > 1073741823), (i % 6 == 5 ? "\n" : ",") } }' >coins.csv
run 0 steq learn coins.csv -o plain.json --json
says "F has 32 situations"
json '.parameters > 9'
for order in "" --best-order; do
  run 0 steq learn coins.csv --sparse $order -o sparse.json --json
  json '.parameters <= 7 and .optimal == false'
done
run 0 steq discover coins.csv --json
json '.claims == []'
run 0 steq learn "${delays[@]}" --order Strike,Weather,Umbrella,Late,Missed --sparse --zeros sampling -o sparse.json
run 0 steq orders sparse.json --json
json '.orders[0] == ["Strike", "Weather", "Umbrella", "Late", "Missed"]'
json 'any(.pairs[]; .first == "Strike" and .second == "Weather" and .relation == "either")'
run 2 steq learn coins.csv --sparse --score bic

{ seq -s, -f 'V%g' 23 && seq -s, 23; } >wide.csv
run 2 steq discover wide.csv
says "the limit for trying every order is 22"

finish
