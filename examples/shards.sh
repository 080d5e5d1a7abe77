#!/bin/sh
# Lists and scores a class in shards under GNU parallel, and merges the results.
#
#   shards.sh MODEL SHARDS FOLDER [options for parallel]
#
# If a shard dies, run the same command again: the job log says which shards are left.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 MODEL SHARDS FOLDER [options for parallel]" >&2 && exit 2; }
model=$1 shards=$2 folder=$3
shift 3
mkdir -p "$folder"

# Status 1 is a finished shard whose scores differ. A result gets its name only once it is whole.
# shellcheck disable=SC2016
job='steq explore "$model" --shard {}/"$shards" --json >"$folder/{}.part"
[ $? -le 1 ] && mv "$folder/{}.part" "$folder/{}.json"'
export model shards folder
seq "$shards" | parallel --joblog "$folder/jobs.log" --resume-failed "$@" "$job" ||
  echo "$0: some shards did not finish; run this again to resume" >&2
steq merge "$folder"/*.json
