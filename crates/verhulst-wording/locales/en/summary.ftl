### What `simulate`, `sweep` and `harvest` find. $every is "every 3 years", $span is "3 years", and
### $settings, $state, $place and $control are "r = 2 and K = 100".

## A simulation

summary-simulation-heading = Over { $span }
summary-column-run = run
summary-column-start = start
summary-column-end = end
summary-column-lowest = lowest
summary-column-highest = highest
summary-about-a-run = With { $settings }: { $sentence }
summary-exponential =
    { $grows ->
       *[true] { $name } is multiplied by { $factor } each { $unit }, so it doubles { $every }.
        [false] { $name } is multiplied by { $factor } each { $unit }, so it halves { $every }.
    }
summary-end-of-run = After { $span }, { $state }.

## A sweep

# $ranges is "r from 0 to 4".
summary-sweep-heading =
    { $measure ->
        [values] The values visited for { $ranges } (estimated)
        [peaks] Peaks and troughs for { $ranges } (estimated)
        [lyapunov] The Lyapunov exponent for { $ranges } (estimated)
        [period] The period for { $ranges } (estimated)
        [range] The lowest and highest values for { $ranges } (estimated)
       *[final] The final state for { $ranges } (estimated)
    }
summary-sweep-runs = { $count } runs of { $span }.
# $length is a number, in the unit of time that the sentence before names.
summary-sweep-transient = The first { $length } of each are left out, to let it settle.
summary-sweep-how-to-read = In the diagram, a single value is an equilibrium, a few are a cycle, and a band is a run that does not repeat, as in chaos.
summary-exponent-nowhere-positive = The exponent is nowhere clearly positive, so there is no sign of chaos.
summary-exponent-positive = The exponent is clearly positive at { $percent }% of the points: there nearby runs diverge, as in chaos.
summary-exponent-largest = The largest is { $value }, at { $place }.
summary-column-from = { $name } from
summary-column-behaviour = behaviour
summary-narrower-stretches = { $count } narrower stretches are not listed.
# $class is one of the labels below.
summary-share = { $class } { $percent }%
summary-shares = Of the points: { $shares }.

## What one point of a sweep does, in tables and legends

summary-class-collapse = collapse
summary-class-unbounded = unbounded
summary-class-not-computed = not computed
summary-class-equilibrium = equilibrium
summary-class-period = period { $period }
summary-class-cycle = cycle
summary-class-chaos = chaos
summary-class-undecided = undecided

## A harvest. $stock names the harvested variables.

summary-harvest-heading = The best harvest with { $range } (computed, not proved)
# This is $best in the two that follow.
summary-yield = { $amount } per { $unit }, at { $control }, with { $state }
summary-harvest-best = The largest sustainable yield is { $best }.
summary-harvest-best-stable = The best yield that is not unstable is { $best }.
summary-harvest-on-a-cliff = That state is on a cliff: a fold, where the stable and the unstable equilibrium meet. After the least fall in { $stock } the catch exceeds the growth, and the stock collapses.
summary-harvest-always-recovers = That state is stable: { $stock } recovered from every fall tried, even to a millionth of its size.
summary-harvest-margin = That state is stable: { $stock } can fall by { $percent }% and still recover, but no further.
summary-harvest-unstable = That state is unstable: the stock does not stay there, so the catch will oscillate or fail.
summary-harvest-marginal = That state is on the edge of stability.
summary-harvest-share-is-safer = A fixed share of the stock, { $share } per { $unit }, gives the same yield without the cliff, because that catch shrinks when the stock does.
summary-harvest-quota-is-riskier = The catch shrinks when the stock does. A fixed quota of the same size would not, and the least fall would then collapse the stock.
summary-harvest-crashes = Beyond { $control } this equilibrium is gone, and the stock crashes without warning.
summary-harvest-dwindles = With harder harvesting the stock dwindles, and reaches zero at { $control }.
summary-harvest-lasts = The harvested equilibrium lasts to the end of the range.
