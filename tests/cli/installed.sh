#!/bin/bash
# Checks an installation under PREFIX, using nothing but what was installed.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

export PATH=$PREFIX/bin:$PATH PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
installed=$PREFIX/share/steq/examples

holds test "$(command -v steq)" = "$PREFIX/bin/steq"
run 0 steq explore "$installed/titanic-s1.json" --alpha 12
prints "58,472 members"
prints -3995.253142
run 0 steq report "$installed/counterexample.json" -o report.html
holds grep -q "class Gallery" report.html

# The program finds the library by itself, but those built here must be told.
export LD_LIBRARY_PATH=$PREFIX/lib
read -ra flags <<<"$(pkg-config --cflags --libs steq) -lm"
for program in load inspect explore analyse discover meaning custom-score; do
  run 0 cc -Wall -Wextra -Werror "$installed/$program.c" "${flags[@]}" -o $program
done
run 0 ./load "$installed/titanic-s1.json"
prints "swap Sex with Age at Passenger"
run 0 ./explore "$installed/floret6.json"
prints "2752 members, with 1 to 5 stages; their scores agree"
run 0 ./inspect
prints "P(Late = yes) = 0.25"
prints "Weather=sun, Late=no: seen 21 times, fitted 0.525"
run 0 ./analyse "$installed/titanic.csv" Count smallest.svg
prints "Members of the class"
holds grep -q "</svg>" smallest.svg
run 0 ./discover "$installed/delays.csv" Count
prints "Late before Missed"
run 0 ./meaning "$installed/titanic-s1.json" Role Survival
prints "Age _||_ Sex | Role"
prints "the effect of Role on Survival"
run 0 ./custom-score
prints "breaks the claim that a move keeps the score"
run 0 c++ -Wall -Wextra -Werror -x c++ "$installed/explore.c" -x none "${flags[@]}" -o explore++
run 0 ./explore++ "$installed/floret6.json"

exported() { nm -D --defined-only "$PREFIX/lib/libsteq.so.1" | awk '{ print $3 }' | sort; }
declared() { grep -hv '^ *\(/\?\*\|#\)' "$PREFIX"/include/steq/*.h | grep -o 'steq_[a-z_]*(' | tr -d '(' | sort -u; }
holds grep -qx steq_tree_load <(exported)
holds diff <(exported) <(declared)

holds grep -q 'max\\-memory' "$PREFIX/share/man/man1/steq.1"
complete_words() {
  # shellcheck source=src/cli/completion.bash
  . "$PREFIX/share/bash-completion/completions/steq"
  COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
  _steq steq
  echo "${COMPREPLY[*]}"
}
holds test "$(complete_words steq exp)" = explore
holds test "$(complete_words steq explore --thr)" = --threads
holds test "$(complete_words steq count --moves v)" = variables

finish
