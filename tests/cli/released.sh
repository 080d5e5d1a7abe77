#!/bin/bash
# Programs, scripts and files that were made for releases 1.0.0 and 1.3.0 still work. In
# data/release-*, the *.c.txt are verbatim copies from that release, steq.h.txt is its public headers
# in one file, and its program wrote the shard.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

read -ra compiler <<<"${CC:?} ${CFLAGS-}"
read -ra link_flags <<<"${LDFLAGS-}"
read -ra glib_flags <<<"$(pkg-config --cflags glib-2.0)"
read -ra glib_libraries <<<"$(pkg-config --libs glib-2.0)"

# compile NAME HEADER_FOLDER
compile() { run 0 "${compiler[@]}" -I"$2" "${glib_flags[@]}" -c "$1.c" -o "$1.o"; }

# build NAME HEADER_FOLDER: a program, with functions.o and the library under test.
build() {
  compile "$1" "$2"
  run 0 "$BUILD_DIR/libtool" --tag=CC --mode=link "${compiler[@]}" "${link_flags[@]}" -no-install \
    "$1.o" functions.o "$BUILD_DIR/libsteq.la" "${glib_libraries[@]}" -lm -o "$1"
}

# C that compiles and links only if every function of the old header is there.
uses_every_function() {
  echo '#include <steq.h>'
  echo 'void (*volatile functions[])(void) = {'
  grep -v '^ *\(/\?\*\|#\)' old/steq.h | grep -o 'steq_[a-z_]*(' | sort -u | sed 's/\(.*\)(/(void (*)(void))\1,/'
  echo '};'
}

# take_sources RELEASE FUNCTIONS: copies its header and its example programs here.
take_sources() {
  mkdir -p old
  cp "data/release-$1/steq.h.txt" old/steq.h
  for program in "data/release-$1"/*.c.txt; do cp "$program" "$(basename "$program" .txt)"; done
  uses_every_function >functions.c
  holds test "$(grep -c steq_ functions.c)" = "$2"
}

# ---- Their example programs, with their own header and with today's ----

# run_first_programs HEADER_FOLDER: those that both releases have.
run_first_programs() {
  compile functions "$1"

  build load "$1"
  run 0 ./load examples/titanic-s1.json
  prints "12 atoms, log BDepu -3995.253142"
  prints "swap Sex with Age at Passenger"

  build explore "$1"
  run 0 ./explore examples/floret6.json
  prints "2752 members, with 1 to 5 stages; their scores agree"

  build custom-score "$1"
  run 0 ./custom-score
  prints "breaks the claim that a move keeps the score"
}

take_sources 1.0.0 38
for headers in old "$SOURCE_DIR/src"; do run_first_programs "$headers"; done

take_sources 1.3.0 345
for headers in old "$SOURCE_DIR/src"; do
  run_first_programs "$headers"

  build inspect "$headers"
  run 0 ./inspect
  prints "Weather=sun, Late=no: seen 21 times, fitted 0.525"

  build analyse "$headers"
  run 0 ./analyse examples/titanic.csv Count smallest.svg
  prints "Members of the class"

  build discover "$headers"
  run 0 ./discover examples/delays.csv Count
  prints "Late before Missed"

  build meaning "$headers"
  run 0 ./meaning examples/titanic-s1.json Role Survival
  prints "Age _||_ Sex | Role"
done

# ---- Their commands: the same status, and at least the same keys with the same types ----

# A recording with each record on one line, and a tab before its keys.
records() {
  awk -v RS= '!/^#/ { sub(/\n/, "\t"); gsub(/\n/, ""); print }' "$1"
}

# replay RELEASE RECORDS_WITH_KEYS
replay() {
  local recording=data/release-$1/commands.txt replayed=0 compared=0
  while IFS=$'\t' read -r -u 3 command keys; do
    read -ra words <<<"$command"
    # Release 1.0.0 refused a tree with repeats.
    [ "$command" != "2 moves data/cegpy-repeat.dot" ] || words[0]=0
    run "${words[0]}" steq "${words[@]:1}"
    replayed=$((replayed + 1))
    [ -n "$keys" ] || continue

    jq -nrf data/keys.jq out >found
    lost=$(tr -s ' ' '\n' <<<"$keys" | grep . | grep -vxFf found)
    verdict $((${#lost} > 0)) "steq ${words[*]:1} no longer gives $lost"
    compared=$((compared + 1))
  done 3< <(records "$recording")

  holds test $replayed = "$(grep -c '^[0-3] ' "$recording")"
  holds test $compared = "$2"
}

replay 1.0.0 38
replay 1.3.0 36

# ---- Another release's shards slice a class by other ranks, so they must not be merged with today's ----

steq explore examples/floret6.json --shard 2/2 --json >second.json
run 2 steq merge data/release-1.0.0/shard-1-of-2.json second.json
says "not shards of one job"

# ---- The record of a learned model ----

for format in json dot; do
  run 0 steq orders data/version1-learned.$format --json
  json '.orders == [["Weather", "Late", "Missed"]] and [.pairs[].ground] == ["stated", "supported", "supported"]'
done

finish
