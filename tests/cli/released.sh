#!/bin/bash
# Programs, scripts and files that were made for release 1.0.0 still work. The *.c.txt and steq.h.txt
# in data/release-1.0.0 are verbatim copies from it, and its program wrote the shard there.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

release=data/release-1.0.0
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
  grep -v '^ *\(/\?\*\|#\)' old/steq.h | grep -o 'steq_[a-z_]*(' | sed 's/\(.*\)(/(void (*)(void))\1,/'
  echo '};'
}

# ---- Its example programs, with its header and with today's ----

mkdir old
cp $release/steq.h.txt old/steq.h
for program in load explore custom-score; do
  cp $release/$program.c.txt $program.c
done
uses_every_function >functions.c
holds test "$(grep -c steq_ functions.c)" = 38

for headers in old "$SOURCE_DIR/src"; do
  compile functions "$headers"

  build load "$headers"
  run 0 ./load examples/titanic-s1.json
  prints "12 atoms, log BDepu -3995.253142"
  prints "swap Sex with Age at Passenger"

  build explore "$headers"
  run 0 ./explore examples/floret6.json
  prints "2752 members, with 1 to 5 stages; their scores agree"

  build custom-score "$headers"
  run 0 ./custom-score
  prints "breaks the claim that a move keeps the score"
done

# ---- Its commands: the same status, and at least the same keys with the same types ----

# The recording with each record on one line, and a tab before its keys.
records() {
  awk -v RS= '!/^#/ { sub(/\n/, "\t"); gsub(/\n/, ""); print }' $release/commands.txt
}

replayed=0 compared=0
while IFS=$'\t' read -r -u 3 command keys; do
  read -ra words <<<"$command"
  # That release refused a tree with repeats.
  [ "$command" != "2 moves data/cegpy-repeat.dot" ] || words[0]=0
  run "${words[0]}" steq "${words[@]:1}"
  replayed=$((replayed + 1))
  [ -n "$keys" ] || continue

  jq -nrf $release/keys.jq out >found
  lost=$(tr -s ' ' '\n' <<<"$keys" | grep . | grep -vxFf found)
  verdict $((${#lost} > 0)) "steq ${words[*]:1} no longer gives $lost"
  compared=$((compared + 1))
done 3< <(records)
holds test $replayed = "$(grep -c '^[0-3] ' $release/commands.txt)"
holds test $compared = 38

# ---- Its shards slice a class by other ranks, so they must not be merged with today's ----

steq explore examples/floret6.json --shard 2/2 --json >second.json
run 2 steq merge $release/shard-1-of-2.json second.json
says "not shards of one job"

# ---- The record of a learned model ----

for format in json dot; do
  run 0 steq orders data/version1-learned.$format --json
  json '.orders == [["Weather", "Late", "Missed"]] and [.pairs[].ground] == ["stated", "supported", "supported"]'
done

finish
