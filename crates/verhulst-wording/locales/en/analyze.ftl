### Faults and warnings of `analyze`.

## Equilibria. $state reads like `n = 2, p = 0.5`.

analyze-time-dependent = The equations change with time, so equilibria were not sought.
analyze-continuum = There is a whole line or surface of equilibria, through { $state }. Its points are not listed.
analyze-degenerate = Near { $state }, the search cannot tell one equilibrium from several or none. That happens exactly at a bifurcation, or at a switch in the equations.
analyze-equilibria-incomplete = The search for equilibria reached its limit of work, so there may be more. A range for each variable, such as n=0..100, makes it smaller.
    .python = The search for equilibria reached its limit of work, so there may be more. A range for each variable, such as `.set(n=(0, 100))`, makes it smaller.
    .page = The search for equilibria reached its limit of work, so there may be more. In a terminal, a range for each variable, such as n=0..100, makes it smaller.
analyze-eigenvalues-incomplete = The search for eigenvalues of the delay equations reached its limit of work, so some equilibria may lack eigenvalues.
analyze-stability-undecided = The stability of { $state } is undecided: the equations have no single slope there, or too many eigenvalues to tell apart.

## Cycles of a given period

analyze-period-needs-a-map = cycles of a given period are listed only for maps that do not change with time
analyze-period-needs-a-map-help = leave the period out; the long-run cycle is found without it
    .python = leave `period=` out; the long-run cycle is found without it
    .page = leave “Cycles of period” empty; the long-run cycle is found without it
analyze-period-outside-limits = a period of { $period } is outside the limits
analyze-period-outside-limits-help = use a period from 1 to { $limit }
analyze-cycles-incomplete = The list of cycles is not proved to be complete: there are too many, or some are not isolated.

## The long run

analyze-unstable-attractor = The run ends on an unstable state, because it starts exactly on a path to it or lacks a species that could invade. The least disturbance can lead elsewhere.
analyze-rounding = The computed run lands on an unstable state, which rounding alone can cause. The answer is for a run whose 13th digit is changed at random at each step.

## A formula to draw

analyze-formula-without-state = `{ $formula }` is no function of the present state
analyze-formula-without-state-help = use one of the model's variables in it
