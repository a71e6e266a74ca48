### What `analyze` says of growth and of the long run. $every is "every 3 years", $span and $period
### are "3 years", and $start and $state are "N = 2 and P = 1".

## Exponential growth

longrun-growth-heading = Growth (exact)
longrun-growth-of-a-map = The population is multiplied by { $factor } each { $unit }, which matches a continuous rate of log({ $factor }) = { $rate }.
longrun-growth-of-a-flow = At a rate of { $rate } per { $unit }, the population is multiplied by exp({ $rate }) = { $factor } each { $unit }.
longrun-doubling = It doubles { $every }.
longrun-half-life = Its half-life is { $span }.
longrun-lifetime = If there are no births, the mean lifetime is { $span }.

## Where a run ends up

longrun-heading = In the long run (estimated, starting from { $start })
longrun-settles = The run settles at { $state }.
longrun-all-die-out =
    { $variables ->
        [1] The population dies out.
       *[other] Every population dies out.
    }
longrun-some-die-out =
    { $count ->
        [one] { $names } dies out, and the run settles at { $state }.
       *[other] { $names } die out, and the run settles at { $state }.
    }
longrun-population-halves = Near the end, it halves { $every }.
longrun-distance-halves = Near the end, the distance to that state halves { $every }.
longrun-cycle = The run settles on a cycle with a period of { $period }: { $points }.
longrun-limit-cycle = The run settles on a limit cycle with a period of { $period }.
longrun-neutral-cycle = The run repeats every { $period }, on a closed orbit that depends on its start. This is not a limit cycle: a disturbance moves it to another orbit for good.
longrun-torus = The run is quasi-periodic: it oscillates regularly, but never quite repeats.
longrun-chaos = The run is chaotic, with a Lyapunov exponent of { $exponent } per { $unit }: a small difference between two runs doubles { $every }.
longrun-exponential = The population grows without bound.
longrun-unbounded = The run grows without bound.
# The reason for the stop follows.
longrun-undecided-after-a-stop = Undecided.
longrun-undecided = Undecided: within the work allowed, the run neither settled, nor repeated, nor showed clear chaos. It may be close to a bifurcation, or drifting.

## How far it swings

# $ranges is a list of the three clauses below.
longrun-ranges =
    { $is_settled ->
       *[true] { $ranges }.
        [false] Lately, { $ranges }.
    }
longrun-absent = { $name } is absent
longrun-constant = { $name } stays at { $value }
longrun-range = { $name } ranges from { $low } to { $high }
