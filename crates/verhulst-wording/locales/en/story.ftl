### What `bifurcate` finds. $control is the name of the parameter that is varied.

# $ranges is "r from 0 to 4".
story-heading = With { $ranges } (computed, not proved)

## One stretch of the range

# $outcome is one of the clauses in this group, or a fate from the next.
story-stretch =
    { $stretch ->
        [whole] Throughout, { $outcome }.
        [first] Below { $control } = { $to }, { $outcome }.
        [last] Above { $control } = { $from }, { $outcome }.
       *[inner] From { $control } = { $from } to { $to }, { $outcome }.
    }
story-doublings = the period doubles again and again: { $periods }
story-nothing-stable = no stable equilibrium or cycle was found
story-only-simulated =
    { $seen ->
        [cycle] no attracting equilibrium was found. A simulation at { $control } = { $value } settles on a cycle
        [neutral-cycle] no attracting equilibrium was found. A simulation at { $control } = { $value } follows a closed orbit that depends on its start
        [chaos] no attracting equilibrium was found. A simulation at { $control } = { $value } is chaotic
        [torus] no attracting equilibrium was found. A simulation at { $control } = { $value } oscillates without repeating
        [collapse] no attracting equilibrium was found. A simulation at { $control } = { $value } collapses
        [unbounded] no attracting equilibrium was found. A simulation at { $control } = { $value } grows without bound
        [equilibrium] no attracting equilibrium was found. A simulation at { $control } = { $value } comes to rest all the same
       *[undecided] no attracting equilibrium was found. A simulation at { $control } = { $value } neither settles nor repeats
    }
story-also-simulated =
    { $seen ->
        [cycle] from some starts { $fates }, but a simulation at { $control } = { $value } settles on a cycle
        [chaos] from some starts { $fates }, but a simulation at { $control } = { $value } is chaotic
        [torus] from some starts { $fates }, but a simulation at { $control } = { $value } oscillates without repeating
       *[undecided] from some starts { $fates }, but a simulation at { $control } = { $value } neither settles nor repeats
    }
story-two-alike = { $fate }, depending on the start
story-either = either { $fates }, depending on the start
story-many-stable = there are { $count } stable states, and the start decides among them
story-chaos-help = Other values here may give cycles: `sweep` shows which.
    .python = Other values here may give cycles: `model.sweep(…)` shows which.
    .page = Other values here may give cycles: the orbit diagram shows which.

## Fates. The motion `steps` is a map's cycle, whose period is a whole number.

story-between-fates = {", or "}
# For variables that are not populations.
story-state =
    { $motion ->
        [steps] the state cycles with period { $period }
        [cycle] the state cycles
        [two-equilibria] the state settles at a low or a high equilibrium
       *[equilibrium] the state settles at an equilibrium
    }
story-survivors =
    { $count ->
        [1] { $motion ->
            [steps] { $names } cycles with period { $period }
            [cycle] { $names } cycles
            [two-equilibria] { $names } settles at a low or a high equilibrium
           *[equilibrium] { $names } settles at an equilibrium
        }
       *[other] { $motion ->
            [steps] { $names } cycle with period { $period }
            [cycle] { $names } cycle
            [two-equilibria] { $names } coexist at a low or a high equilibrium
           *[equilibrium] { $names } coexist at an equilibrium
        }
    }
# $survivors is story-survivors.
story-some-die-out =
    { $count ->
        [one] { $names } dies out and { $survivors }
       *[other] { $names } die out and { $survivors }
    }
story-all-die-out =
    { $variables ->
        [1] the population dies out
       *[other] every population dies out
    }

## After the stretches

story-cascade = The period-doublings accumulate at { $control } = { $limit }, where chaos begins. Each gap between them is { $ratio } times the next (Feigenbaum's ratio).
story-hysteresis-loop = There is hysteresis: as { $control } rises the state jumps at { $to }, and it jumps back only once { $control } has fallen to { $from }.
story-hysteresis-falling = There is hysteresis: as { $control } falls past { $value }, one stable state is lost and runs jump to another. Going back a little does not bring them back.
story-hysteresis-rising = There is hysteresis: as { $control } rises past { $value }, one stable state is lost and runs jump to another. Going back a little does not bring them back.
story-period-unbounded = The period of a cycle grows without bound as it nears a saddle, and its branch ends near { $control } = { $places }.
story-too-unstable = Some unstable cycles could be computed only as far as { $control } = { $places }.
story-no-equilibrium = No equilibrium was found anywhere in the range.

## Across two ranges

story-stable-count =
    { $count ->
        [0] no stable equilibrium
        [one] { $count } stable equilibrium
       *[other] { $count } stable equilibria
    }
story-stable-count-undecided = undecided
# $stable is one of the two above.
story-share = { $stable } in { $percent }%
story-shares = By share of the area, there is { $shares }.
story-several-stable = Where several are stable, the start and the history decide among them.
story-no-curve = No bifurcation of equilibria was found in it.
story-column-curve = curve
story-column-from = from
# Under "to", for a curve that ends where it began.
story-closed-curve = itself, in a loop

## The table of bifurcations

story-bifurcations =
    { $count ->
        [one] { $count } bifurcation
       *[other] { $count } bifurcations
    }
story-special-points =
    { $count ->
        [one] { $count } special point
       *[other] { $count } special points
    }
story-bifurcation =
    { $kind ->
        [fold] fold
        [transcritical] transcritical
        [pitchfork] pitchfork
        [flip] period-doubling
        [neimark-sacker] Neimark-Sacker
        [hopf] Hopf
        [cycle-fold] fold of cycles
        [cycle-flip] period-doubling
        [cycle-neimark-sacker] torus
        [cycle-branch-point] cycle branch point
        [border-collision] border collision
        [cusp] cusp
        [bogdanov-takens] Bogdanov-Takens
       *[degenerate] degenerate
    }

## What each means

story-fold = two equilibria meet and vanish (saddle-node)
story-fold-of-a-maps-cycles = two cycles of period { $period } meet and vanish
story-transcritical = two equilibria cross and exchange stability
story-transcritical-of-cycles = two cycles cross and exchange stability
story-invasion-threshold =
    { $variables ->
        [1] two equilibria cross and exchange stability: the threshold for a small population to grow
       *[other] two equilibria cross and exchange stability: the threshold for an absent species to invade
    }
story-pitchfork = one branch splits into three
story-first-flip = a cycle of period 2 branches off the equilibrium
story-flip = period { $doubled } branches off period { $period }
story-hopf = oscillations of period { $period } branch off
story-cycle-fold = two limit cycles meet and vanish
story-cycle-flip = a limit cycle's period of { $period } doubles
story-torus = a cycle gains a second frequency
story-cycle-branch-point = another branch of cycles crosses
story-border-collision = stability jumps at a kink in the equations
story-cusp = two folds meet, and hysteresis begins
story-bogdanov-takens = a curve of Hopf points ends on a fold
story-degenerate = stability changes, but by none of the standard bifurcations
story-supercritical = gradual (supercritical)
story-subcritical = abrupt (subcritical)
