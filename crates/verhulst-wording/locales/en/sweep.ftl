### Faults and warnings of `sweep`. A point is one value of a range, or one pair of values of two.

## Ranges

sweep-range-count = a sweep takes one or two different ranges
sweep-range-count-help = give the others one value
sweep-too-few-points = a range needs at least 2 points
sweep-too-few-points-help = ask for more points
sweep-too-many-points = { $points } points are over the limit of { $limit }
sweep-too-many-points-help = ask for fewer points, or split them among more runs with `--shard`
    .python = ask for fewer points, or split them among more runs with `shard=`
    .page = use a narrower range, or split the points among more runs with `--shard` in a terminal
sweep-too-many-numbers = the result would be over the limit of { $limit } numbers
sweep-too-many-numbers-help = ask for fewer points, or another measure
    .page = in a terminal, ask for fewer points, or another measure

## Shards: the parts of a sweep that separate runs do

sweep-no-such-shard = there is no shard { $index } of { $count }
sweep-no-such-shard-help = shards count from 1, so the four of a sweep are 1/4 to 4/4
    .python = shards count from 1, so the four of a sweep are `shard=(1, 4)` to `shard=(4, 4)`
    .page = shards count from 1, so in a terminal the four of a sweep are 1/4 to 4/4
sweep-too-many-shards = { $points } points cannot make { $count } shards
sweep-too-many-shards-help = ask for fewer shards, or more points

## Runs

sweep-transient-too-long = the transient of { $transient } leaves nothing of a run until { $until }
sweep-transient-too-long-help = `until` includes the transient, so make it the larger
sweep-unfinished = At { $count } points the equations have no value, or the solver ran out of steps.
