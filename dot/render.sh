#!/bin/sh
# Draws the paper's figures, and the moves: render.sh STEQ EXAMPLES FOLDER EXTENSION
set -eu
steq=$1 examples=$2 out=$3 type=$4
mkdir -p "$out"

"$steq" swap "$examples/figure1.json" --at / --draw "$out/figure1-swap.$type" >/dev/null
"$steq" resize "$examples/figure1.json" --at t11 --draw "$out/figure2-resize.$type" >/dev/null

"$steq" draw "$examples/counterexample.json" --edges priors --score cs-bdeu --alpha 12 \
  -o "$out/counterexample.$type"
"$steq" draw "$examples/counterexample.json" --edges priors --score cs-bdeu-edges --alpha 12 \
  -o "$out/counterexample-edges.$type"
"$steq" resize "$examples/counterexample.json" --at / |
  "$steq" draw - --edges priors --score cs-bdeu --alpha 12 -o "$out/counterexample-resized.$type"

# S2 and S3 are made from S1 by the moves, not read from their files.
s2=$("$steq" swap "$examples/titanic-s1.json" --at Crew --at Passenger \
  --draw "$out/titanic-s1-to-s2.$type")
s3=$(printf '%s' "$s2" | "$steq" resize - --at Crew --draw "$out/titanic-s2-to-s3.$type")
"$steq" draw "$examples/titanic-s1.json" -o "$out/titanic-s1.$type"
printf '%s' "$s2" | "$steq" draw - -o "$out/titanic-s2.$type"
printf '%s' "$s3" | "$steq" draw - -o "$out/titanic-s3.$type"

sh "$(dirname "$0")/moves.sh" "$steq" "$examples" "$out" "$type"
