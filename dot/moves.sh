#!/bin/sh
# Draws the moves of docs/concepts.md and docs/repeats.md: moves.sh STEQ EXAMPLES FOLDER EXTENSION
set -eu
steq=$1 model=$2/commute.json out=$3 type=$4

expanded=$("$steq" resize "$model" --at / --group bus --group train --draw "$out/move-expand.$type")
swapped=$(printf '%s' "$expanded" |
  "$steq" swap - --at '{bus | train}' --draw "$out/move-whole-swap.$type")
printf '%s' "$swapped" | "$steq" resize - --at / --draw "$out/move-contract.$type" >/dev/null
"$steq" swap "$model" --at / --draw "$out/move-partial-swap.$type" >/dev/null
"$steq" exchange "$2/six-atoms.poly" --at a0/b0/a1 --with a1/a0/b0 \
  --draw "$out/move-exchange.$type" >/dev/null
"$steq" equiv "$2/ten-atoms-1.poly" "$2/ten-atoms-2.poly" --draw "$out/no-moves.$type" >/dev/null
