#!/bin/sh
# Fuzzes each reader from the project's own examples: run.sh SOURCE_DIR SECONDS [TARGET...]
set -eu
source=$(cd "$1" && pwd)
seconds=$2
shift 2
[ $# -gt 0 ] || set -- json dot poly table statement

mkdir -p fuzz
cd fuzz
[ -f Makefile ] || "$source/configure" -q --disable-shared --enable-static CC=clang \
  --enable-sanitizers=fuzzer-no-link,address,undefined CFLAGS="-O1 -g"
make -s -j"$(nproc)" V=0 all >/dev/null
make -s tests/fuzz/driver >/dev/null

export G_SLICE=always-malloc G_DEBUG=fatal-warnings
export LSAN_OPTIONS="suppressions=$source/tests/leaks.txt:print_suppressions=0"
for target; do
  mkdir -p "corpus/$target" findings
  case $target in
  json) cp "$source"/examples/*.json "$source"/tests/data/*.json corpus/json ;;
  table) cp "$source"/examples/*.csv "$source"/tests/data/*.xlsx "$source"/tests/data/messy/*.[ct]sv \
    "$source"/tests/data/messy/*.xlsx "$source"/tests/data/messy/*.txt "$source"/tests/data/messy/*.gz corpus/table ;;
  statement) split -l 1 "$source/tests/data/statements.txt" corpus/statement/ ;;
  *)
    cp "$source"/tests/data/*."$target" "corpus/$target"
    [ "$target" != dot ] || cp "$source"/tests/data/messy/*.dot corpus/dot
    for model in counterexample partial-twin titanic-s3; do
      ./steq convert "$source/examples/$model.json" -o "corpus/$target/$model.$target"
    done
    ;;
  esac
  STEQ_FUZZ_TARGET=$target tests/fuzz/driver -max_total_time="$seconds" -max_len=4096 -timeout=60 \
    -rss_limit_mb=4096 -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="findings/$target-" \
    "corpus/$target"
done
