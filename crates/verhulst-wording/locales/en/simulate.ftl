### Faults and warnings of `simulate`. `sweep` shares those about times and tolerances.

## Times. $option is `until`, `every` or `transient`, of which the page has only the first.

simulate-time-not-positive = `{ $option }` cannot be { $value }
    .page =
        { $option ->
            [until] “Run until” cannot be { $value }
           *[other] `{ $option }` cannot be { $value }
        }
simulate-time-not-positive-help = use a positive number
simulate-time-not-whole = `{ $option }` is { $value }, but a map moves in whole steps
    .page =
        { $option ->
            [until] “Run until” is { $value }, but a map moves in whole steps
           *[other] `{ $option }` is { $value }, but a map moves in whole steps
        }
simulate-time-not-whole-help = use a whole number
simulate-too-many-steps = `{ $option }` is { $value }, over the limit of { $limit } steps
    .page =
        { $option ->
            [until] “Run until” is { $value }, over the limit of { $limit } steps
           *[other] `{ $option }` is { $value }, over the limit of { $limit } steps
        }
simulate-too-many-steps-help = use a shorter span
simulate-too-many-rows = this would make { $rows } rows, over the limit of { $limit }
simulate-too-many-rows-help = use a shorter span (until) or a longer output step (every)
    .python = use a shorter span (`until=`) or a longer output step (`every=`)
    .page = give “Run until” a shorter span

## Tolerances

simulate-bad-rtol = `rtol` cannot be { $value }
simulate-bad-rtol-help = use a value from { $least } to { $most }
simulate-bad-atol = `atol` cannot be { $value }
simulate-bad-atol-help = use zero or a positive number

## Lists of values

# $first and $other name two parameters or variables, each of which was given a list.
simulate-unequal-lists = paired lists must be equally long, but `{ $first }` has { $count } values and `{ $other }` has { $other_count }
simulate-unequal-lists-help = give each list one value for each run
simulate-too-many-runs = the lists make { $count } runs; the limit is 1 to { $limit }
simulate-too-many-runs-help = use `sweep` for many values
    .python = use `model.sweep(…)` for many values
    .page = use the Bifurcations view for many values

## Runs

simulate-undefined = the equation of `{ $variable }` has no value at t = { $t }: look for a division by zero, or the log or root of a negative number
simulate-unfinished = the solver got no further than t = { $t }: the span needs over { $steps } steps, or two switches hold the state at once
# $name is a variable or a named quantity.
simulate-missing-values = { $name } has no value at some times, which are left empty.
