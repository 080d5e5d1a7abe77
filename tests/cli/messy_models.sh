#!/bin/bash
# Networks, and models from cegpy and stagedtrees, as they come.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"
ln -s data/messy/* .

# scores CONDITION MODEL [OPTION...]
scores() {
  run 0 steq score "${@:2}" --json
  json "$1"
}

# ---- Networks: a chain of three has five parameters, and a collider six

network_has() {
  run 0 steq learn ward.csv --dag "$2" -o network.json --json
  json ".parameters == $1"
}
network_has 5 dir-back.dot
network_has 5 dagitty.txt
network_has 6 'dag { bb="0,0,1,1" Risk [pos="-1,2]"] ; Ward->Risk<-"Fall" }'
echo 'digraph { Ward -> Risk; Fall -> Risk [dir=none] }' >none.dot
for network in none.dot 'dag { Ward -> Risk -- Fall }' 'dag { Ward <-> Risk }'; do
  run 2 steq learn ward.csv --dag "$network"
  says "has no one direction"
done
run 0 steq learn accents.csv --dag accents-dag.txt

# ---- Which column is which variable

run 0 steq orders columns.dot --data columns.csv
says "taken to be 'Smoke', 'Dust', 'Cough'"
scores '(.cs_bdeu + 1069.301842 | fabs) < 1e-6' columns.dot --data columns.csv --alpha 2
run 1 steq equiv columns.dot columns-other.dot --data columns.csv
run 0 steq equiv columns.dot columns-other.dot
says "matched by position"
head -300 columns.csv >fewer.csv
tail -200 columns.csv >>fewer.csv
run 2 steq score columns.dot --data fewer.csv
says "--columns"
scores '.observations == 499' columns.dot --data fewer.csv --columns Smoke,Dust,Cough

printf 'A,B,n\nno,no,30\nno,yes,10\nyes,no,10\nyes,yes,50\n' >symmetric.csv
run 2 steq score grey.dot --data symmetric.csv --count-column n
says "do not tell them apart"

# The right column has a stray value, and another fits the labels without one.
printf '%s\n' 'digraph { s0 -> s1 [label="hi\n3"]; s0 -> s2 [label="lo\n2"] }' >after.dot
printf 'Before,After\nhi,hi\nlo,hi\nlo,hi\nlo,lo\nlo,lo\nlo,unk\n' >after.csv
run 2 steq score after.dot --data after.csv
says "taken to be 'After'"

run 1 steq equiv two-ab.dot two-ba.dot
says "--data"
run 0 steq equiv two-ab.dot two-ba.dot --data two.csv

# ---- Colours, numbers and labels

scores '.parameters == 3' grey.dot
scores '.stages == 2' hand-color.dot
for model in posterior.dot probability.dot; do
  run 2 steq score $model
  says "are not counts"
  scores '.observations == 100' $model --data two.csv
done
scores '.observations == 6' float.dot --data float.csv
says "'0' is taken for '0.0'"
scores '.observations == 8' space.dot --data space.csv
run 2 steq score misslabel-cc.dot --data misslabel.csv
says "--missing-value"
scores '.observations == 8' misslabel-cc.dot --data misslabel.csv --missing-value unk --missing drop
run 2 steq score lastna.dot
says "some rows end early"
scores '.observations == 8' lastna.dot --data lastna.csv --missing drop
run 2 steq score hyper.dot
says "pairs their edges by position"
run 0 steq orders r-unobserved.json
says "join_unobserved = FALSE"

# ---- Trees without one order, or with variables that never meet

run 0 steq count no-order.json --moves variables --json
json '[.reversals[] | [([.first, .second] | sort | add), .context]] == [["BC", "A=a0"], ["CD", "A=a1"]]'
run 0 steq count no-order.json --moves variables
prints "B and C can be reversed"
run 0 steq orders never-together.json
prints "B and C: they never share a path"
never_prints "either can"

finish
