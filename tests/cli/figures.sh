#!/bin/bash
# dot/ must hold what the program draws today; 'make figures' renews it.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

run 0 sh "$SOURCE_DIR/dot/render.sh" steq examples fresh dot
holds test "$(ls fresh)" = "$(cd "$SOURCE_DIR/dot" && ls -- *.dot)"
for figure in fresh/*; do
  holds test -s "$figure"
  # libcgraph writes subgraphs in the order of their addresses.
  holds diff <(sort "$figure") <(sort "$SOURCE_DIR/dot/${figure#fresh/}")
done

finish
