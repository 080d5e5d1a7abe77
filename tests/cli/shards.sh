#!/bin/bash
# Shards under GNU parallel: one is killed, the run resumes, and the merge checks it all.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_DIR/tests/cli/harness.sh"

model=examples/titanic-s1.json
export PARALLEL_HOME=$scratch/parallel

# This steq logs each shard, and the first time holds shard 3 until it is killed.
mkdir bin
cat >bin/steq <<END
#!/bin/sh
echo "\$4" >>"$scratch/started"
if [ "\$4" = 3/5 ] && [ ! -e "$scratch/victim" ]; then
  echo \$\$ >"$scratch/victim"
  exec "$(command -v steq)" explore examples/independent-3x4.json --shard 3/5 --json
fi
exec "$(command -v steq)" "\$@"
END
chmod +x bin/steq

PATH=$scratch/bin:$PATH sh examples/shards.sh $model 5 results -j 2 >out 2>err &
await test -s victim
kill -KILL "$(cat victim)"
wait $!
holds test $? = 3
says "shard 3 is missing"
never_prints complete

: >started
run 0 env PATH="$scratch/bin:$PATH" sh examples/shards.sh $model 5 results -j 2
prints "58,472 members in 5 shards: the complete class"
holds test "$(grep -x './5' started)" = 3/5

# The same folder must not answer for another model, or another number of shards.
run 2 sh examples/shards.sh examples/floret6.json 5 results
says "holds the results of another model"
holds test ! -s out
run 2 sh examples/shards.sh $model 4 results
says "holds the results of another model, number of shards"

run 2 steq merge results/*.json results/2.json
says "are both shard 2"
steq explore $model --shard 2/5 --alpha 1 --json >other.json
run 2 steq merge results/1.json other.json
says "not shards of one job"
steq explore $model --shard 2/5 --limit 10 --json >short.json
run 3 steq merge results/[1345].json short.json
says "shard 2 did not list its share"
jq '.score += 1 | .shard.lowest += 1 | .shard.highest += 1' results/2.json >drifted.json
run 1 steq merge results/[1345].json drifted.json
prints MISMATCH
run 0 steq merge data/version1-shard.json --json
json '.members == 2752 and .complete and .equal'

finish
