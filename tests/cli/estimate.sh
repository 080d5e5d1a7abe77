#!/bin/bash
# `estimate`, on tables whose effects follow from their counts by hand.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

# near KEY VALUE [WITHIN]: of the focus.
near() { json "(.focus.$1 - $2 | fabs) < ${3:-0.002}"; }

# ---- Simpson's paradox. Treatment adds 0.1 among the mild and 0.2 among the severe, who are 40% of
# all; but it is given mostly to the severe, so the treated recover less: 0.60 against 0.72.

cat >ward.csv <<'END'
Severe,Treated,Well,n
no,no,no,10000
no,no,yes,40000
no,yes,no,1000
no,yes,yes,9000
yes,no,no,7000
yes,no,yes,3000
yes,yes,no,15000
yes,yes,yes,15000
END
ward=(ward.csv --count-column n --cause Treated --outcome Well --focus "yes,no,yes" --json)

run 0 steq estimate "${ward[@]}" --before Severe,Treated,Well
near mean 0.14
near unadjusted "(24 / 40 - 43 / 60)" 1e-9
json '.focus.p_positive == 1 and .focus.doubt_order == 0 and .focus.unseen == 0 and .worth_ordering == null'
json '[.effects[] | [.set, .outcome]] == [["no", "no"], ["no", "yes"], ["yes", "no"], ["yes", "yes"]]'
json '(.effects[3].mean - 0.74 | fabs) < 0.001 and (.differences | length) == 2'

# By the delta method: the binomial variance of each cell, and that of the share of the severe.
error='(0.36 * (0.16 / 50000 + 0.09 / 10000) + 0.16 * (0.21 / 10000 + 0.25 / 30000) + 0.01 * 0.24 / 100000 | sqrt)'
near low "(0.14 - 1.96 * $error)" 0.0005
near high "(0.14 + 1.96 * $error)" 0.0005

cp out first.json
run 0 steq estimate "${ward[@]}" --before Severe,Treated,Well --threads 1
holds cmp out first.json
run 0 steq estimate "${ward[@]}" --before Severe,Treated,Well --seed 2
json ".focus.low != $(jq .focus.low first.json)"

run 0 steq estimate "${ward[@]}" --before Treated,Severe,Well
near mean "(24 / 40 - 43 / 60)"
run 0 steq estimate "${ward[@]}" --before Well,Treated
json '.focus | .mean == 0 and .low == 0 and .high == 0 and .p_zero == 1'
run 0 steq estimate "${ward[@]}" --before Severe,Treated,Well --forbid Treated,Well
json '.focus.p_zero == 1'

# Every order draws this table, so the interval must span what they give.
run 0 steq estimate "${ward[@]}" --before Severe+Treated,Well
json '.focus.low < -0.11 and .focus.high > 0.135 and .focus.doubt_order > 0.9 and .worth_ordering == "Severe"'

run 0 steq estimate "${ward[@]}" --adjust Severe
near mean 0.14
run 0 steq estimate "${ward[@]}" --adjust ''
near mean "(24 / 40 - 43 / 60)"
run 0 steq estimate "${ward[@]}" --given Severe=yes --before Treated,Well
near mean 0.2

run 0 steq estimate ward.csv --count-column n --cause Treated --outcome Well --before Severe,Treated,Well
prints "Setting Treated to yes rather than no changes P(Well=yes) by +0.140"
prints "It adjusts for Severe"

# ---- Positivity: a fifth of the units are frail, and never treated. The others gain 0.3.

printf 'Frail,Treated,Well,n\nno,no,no,20000\nno,no,yes,20000\nno,yes,no,8000\nno,yes,yes,32000\nyes,no,no,15000\nyes,no,yes,5000\n' >frail.csv
for zeros in sampling structural; do
  run 0 steq estimate frail.csv --count-column n --cause Treated --outcome Well --focus yes,no,yes \
    --before Frail,Treated,Well --zeros $zeros --json
  near unseen 0.2 1e-9
  near bound_low "(0.8 * 0.3 - 0.2 * 0.25)" 0.01
  near bound_high "(0.8 * 0.3 + 0.2 * 0.75)" 0.01
  json '.summary | contains("Positivity fails for 20.0%")'
done

# The frail are stated never to recover, so nothing is left open about them.
sed 's/^yes,no,yes,.*/yes,no,yes,0/' frail.csv >hopeless.csv
run 0 steq estimate hopeless.csv --count-column n --cause Treated --outcome Well --focus yes,no,yes \
  --adjust Frail --impossible Frail=yes,Well=yes --json
near mean "(0.3 * 80 / 95)"
json '.focus.unseen == 0 and .focus.bound_high == .focus.high'

# ---- A faint first step is still a step: X adds 0.02 to M, which adds 0.8 to Y

awk 'BEGIN { print "Z,X,M,Y,n"
  for (row = 0; row < 16; row++) {
    z = row % 2; x = int(row / 2) % 2; m = int(row / 4) % 2; y = int(row / 8); p = 0.2 + 0.5 * z + 0.02 * x
    printf "%d,%d,%d,%d,%.0f\n", z, x, m, y, 2500 * (x == z ? 0.8 : 0.2) * (m ? p : 1 - p) * (y == m ? 0.9 : 0.1) } }' >faint.csv
run 0 steq estimate faint.csv --count-column n --cause X --outcome Y --focus 1,0,1 --before Z,X,M,Y --forbid X,Y --json
near mean 0.016
json '.focus.p_zero == 0'

# ---- Variables that do not always apply: only the treated have a dose

printf 'Treated,Dose,Cured,n\nyes,low,no,3000\nyes,low,yes,2000\nyes,high,no,1000\nyes,high,yes,4000\nno,,no,7000\nno,,yes,3000\n' >dose.csv
run 0 steq estimate dose.csv --count-column n --cause Dose --outcome Cured --focus high,low,yes --before Dose,Cured --json
near mean 0.4
json '.summary | contains("10,000 units to which Dose applies")'
run 0 steq estimate dose.csv --count-column n --cause Treated --outcome Dose --before Dose,Cured --focus no,high --json
json '.focus.high == 0'

# ---- Bad questions

asked=(ward.csv --count-column n --cause Treated)
run 2 steq estimate "${asked[@]}" --outcome Wel
says "did you mean 'Well'"
run 2 steq estimate "${asked[@]}" --outcome Treated
says "both the cause and the outcome"
run 2 steq estimate "${asked[@]}" --outcome Well --given Severe=maybe
says "no value 'maybe'"
run 2 steq estimate "${asked[@]}" --outcome Well --given Severe=yes --before Treated,Severe
says "Severe must come before Treated"
run 2 steq estimate "${asked[@]}" --outcome Well --adjust Severe --before Treated,Severe
says "stated to come after the cause"
run 2 steq estimate "${asked[@]}" --outcome Well --adjust Well
says "cannot be adjusted for"

finish
