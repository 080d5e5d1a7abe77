#!/bin/bash
# Usage errors, limits, failing disks and signals.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

s1=examples/titanic-s1.json

run 0 steq --help
mapfile -t commands < <(sed -n 's/^  \([a-z]\+\) .*/\1/p' out)
holds test ${#commands[@]} -ge 19
for command in "${commands[@]}"; do
  run 0 steq "$command" --help
  prints "  steq $command "
  example=$(tail -n 1 out)
  holds grep -qF "steq $command " <<<"$example"
  [ "$command" = merge ] || run 0 eval "$example"
done
run 2 steq explroe
says "did you mean 'explore'?"
run 2 steq explore $s1 --treads 2
says "did you mean '--threads'?"
for alpha in 0 -1 inf nan 1e999 x ""; do
  run 2 steq score $s1 --alpha "$alpha"
  says "must be a finite number above zero"
done
run 2 steq score absent.json
says "absent.json: cannot read"
run 2 steq convert $s1 -o model.txt
says "must end in .json, .dot or .poly"
run 2 steq learn data/bomb.zip
says "zip bomb"

# shellcheck disable=SC2317
on_terminal() { python3 -c 'import pty, sys; sys.exit(pty.spawn(sys.argv[1:]) != 0)' "$@" </dev/null; }
if on_terminal true 2>/dev/null; then
  run 0 on_terminal env NO_COLOR= TERM=xterm steq --help
  prints $'\033[1m'
  run 0 on_terminal env NO_COLOR=1 TERM=xterm steq --help
  never_prints $'\033'
else
  echo "NO_COLOR is not tested: this machine offers no terminal"
fi

run 0 eval "steq explore $s1 --members - | head -n 1"
holds test ! -s err
json '.format == "steq-tree"'

# The build makes this locale. Without it, steq would never meet a decimal comma.
holds test "$(env LC_ALL=de_DE.UTF-8 locale decimal_point)" = ,
run 0 env LC_ALL=de_DE.UTF-8 steq score $s1 --alpha 12.0
prints -3995.253142

# Reading DOT must not open what it names: opening this pipe would never return.
mkfifo pipe
echo 'digraph { stylesheet=pipe; a [image=pipe, shapefile=pipe, label=<<IMG SRC="pipe"/>>]
  a -> b [label=x]; a -> c [label=y] }' >names.dot
run 0 timeout 60 steq draw names.dot -o names.png

mkdir disk
echo old >disk/kept.json
untouched() { holds test "$(ls -A disk):$(cat disk/kept.json)" = kept.json:old; }
run 2 bash -c "ulimit -f 1; exec steq convert $s1 -o disk/kept.json"
says "disk/kept.json: cannot write"
untouched
run 2 bash -c "ulimit -f 8; exec steq explore $s1 --members disk/kept.json"
untouched
run 2 steq convert $s1 -o disk/kept.json/model.json
says "cannot write"
run 2 eval "steq score $s1 >/dev/full"
says "No space left"

# An open descriptor is written where it stands, under any of its names.
echo first >log
ln -s /dev/fd/3 alias
for name in /dev/fd/3 alias /dev/stderr; do
  run 0 eval "steq sample $s1 -o $name 3>>log 2>>log"
done
holds test "$(head -n 1 log):$(grep -c steq-tree log)" = first:3
run 2 eval "steq sample $s1 -o /dev/fd/3 3<log"
says "/dev/fd/3: cannot write"
holds test "$(head -n 1 log)" = first

# A member's DOT file shows that the search, and so its handler, is running.
steq explore examples/independent-3x4.json --limit 0 --members disk/kept.json --dot started \
  --dot-limit 1 --json >out 2>err &
await test -e started/member-000001.dot
kill -INT $!
wait $!
holds test $? = 3
json '.members > 0 and .complete == false and .stopped == "interrupt" and .equal'
untouched

python3 -c 'print(" + ".join(f"a{i}" for i in range(20001)))' >wide.poly
run 2 steq explore wide.poly
says "the limit for work on its class is 20,000"
run 2 steq draw wide.poly -o wide.png
says "Write a .dot file instead"
run 0 steq report wide.poly -o wide.html
holds grep -q "its class was not counted" wide.html
truncate -s 2G huge.json
run 2 steq score huge.json
says "larger than the limit of 1 GiB"

# Sanitizers cannot start under a cap on address space.
if (ulimit -v 2097152 && steq --version) >/dev/null 2>&1; then
  # shellcheck disable=SC2317
  capped() { (ulimit -v 2097152 && exec "$@"); }
  for i in $(seq 40); do printf '(a%d + b%d)' "$i" "$i"; done >vast.poly
  run 2 capped steq score vast.poly
  says "more than 2,000,000 atoms"
else
  echo "A cap on address space is not tested: this steq cannot start under one"
fi

finish
