### Faults and warnings of `bifurcate`. `harvest` shares those about ranges and branches.

## Ranges

bifurcate-range-of-variable = `{ $name }` is a variable, and equilibria do not depend on where a run starts
bifurcate-range-of-variable-help = give a range to a parameter; `sweep` takes ranges of initial values
    .python = give a range to a parameter; `model.sweep(…)` takes ranges of initial values
    .page = vary a parameter; in a terminal, `sweep` takes ranges of initial values
bifurcate-range-count = this takes one or two different ranges of parameters
bifurcate-range-count-help = give the others one value
bifurcate-period-across-two = across two ranges, only equilibria are followed
bifurcate-period-across-two-help = leave the period out, or give one range
    .python = leave `period=` out, or give one range
    .page = set “Second parameter” to none

## Models without branches

bifurcate-no-branches-time-dependent = there are no branches to follow, because the equations change with time
bifurcate-no-branches-whole-lag = there are no branches to follow, because a map's lag only takes whole values
bifurcate-no-branches-help = use `sweep`
    .python = use `model.sweep(…)`
    .page = see the orbit diagram in the Bifurcations view

## What was left unfinished. $name is the parameter that is varied.

bifurcate-branches-incomplete = Branches may be missing: at some values the equilibria are too many to search, or form a whole line. A range for each variable, such as n=0..100, makes the search smaller.
    .python = Branches may be missing: at some values the equilibria are too many to search, or form a whole line. A range for each variable, such as `.set(n=(0, 100))`, makes the search smaller.
    .page = Branches may be missing: at some values the equilibria are too many to search, or form a whole line. In a terminal, a range for each variable, such as n=0..100, makes the search smaller.
bifurcate-cycles-incomplete = Some branches of period { $period } may be missing: there are too many, or some are not isolated.
bifurcate-cycles-not-followed = The cycles that begin at { $name } = { $value } could not be followed.
bifurcate-branch-stalled =
    { $branch ->
        [cycles] A branch of cycles stops at { $name } = { $value }: no further point could be found.
       *[equilibria] A branch of equilibria stops at { $name } = { $value }: no further point could be found.
    }
bifurcate-branch-out-of-work =
    { $branch ->
        [cycles] A branch of cycles stops at { $name } = { $value }: the search reached its limit of work.
       *[equilibria] A branch of equilibria stops at { $name } = { $value }: the search reached its limit of work.
    }
# $place reads like `r = 2, K = 10`.
bifurcate-curve-unfinished = A curve could not be followed beyond { $place }.
