### The equilibria and cycles that `analyze` finds.

## Headings. $region is the ranges that were searched: "N and P from 0 to 10¹²".

equilibria-proved =
    { $count ->
        [0] No equilibrium (proved, with { $region })
        [one] { $count } equilibrium (proved: there is no other with { $region })
       *[other] { $count } equilibria (proved: there is no other with { $region })
    }
equilibria-found =
    { $count ->
        [one] { $count } equilibrium found with { $region } (not proved to be all)
       *[other] { $count } equilibria found with { $region } (not proved to be all)
    }
equilibria-continuum =
    { $count ->
        [0] A whole line or surface of equilibria (no isolated one was found)
        [one] { $count } isolated equilibrium, and a whole line or surface of them
       *[other] { $count } isolated equilibria, and a whole line or surface of them
    }
equilibria-no-cycle =
    { $complete ->
        [true] No cycle of that period (proved, in the region)
       *[false] No cycle of that period was found (not proved)
    }
equilibria-cycles =
    { $complete ->
        [true] { $count ->
            [one] { $count } cycle of period { $period } (proved: there is no other in the region)
           *[other] { $count } cycles of period { $period } (proved: there is no other in the region)
        }
       *[false] { $count ->
            [one] { $count } cycle of period { $period } (not proved to be all)
           *[other] { $count } cycles of period { $period } (not proved to be all)
        }
    }

## The tables

equilibria-column-stability = stability
equilibria-column-slope = slope
equilibria-column-eigenvalue = eigenvalue
equilibria-column-eigenvalues = eigenvalues
equilibria-column-leading = leading eigenvalue
equilibria-column-multiplier = multiplier
equilibria-column-points = points
equilibria-stability =
    { $stability ->
        [stable] stable
        [marginal] marginal
       *[unstable] unstable
    }
# $stability is equilibria-stability.
equilibria-type =
    { $kind ->
        [node] { $stability } node
        [focus] { $stability } focus
        [saddle] { $stability } saddle
        [center] center
       *[other] { $stability }
    }

## Below the tables

equilibria-rule-of-a-scalar-map = An equilibrium is stable if the slope of the map there lies between -1 and 1.
equilibria-rule-of-a-map = An equilibrium is stable if every eigenvalue of its Jacobian matrix has a modulus below 1.
equilibria-rule-of-a-delay = A delay gives an equilibrium infinitely many eigenvalues. It is stable if the leading one, with the largest real part, has that part negative.
equilibria-rule-of-a-scalar-flow = An equilibrium is stable if its eigenvalue, the slope of the rate of change, is negative.
equilibria-rule-of-a-flow = An equilibrium is stable if every eigenvalue of its Jacobian (community) matrix has a negative real part.
equilibria-rule-of-cycles = One lap multiplies a small disturbance by the multiplier, so a cycle is stable if its modulus is below 1.
# $place is its values in numbers, and $equations the same in formulas.
equilibria-closed-forms = The equilibrium at { $place } has { $equations }.
equilibria-conserved =
    { $has_a_center ->
        [true] The orbits around the center are closed, because they conserve { $quantity }.
       *[false] Every run conserves { $quantity }.
    }
equilibria-all-in-full = --json or -o FILE.csv gives all { $count } in full.
    .python = `.to_dict()` or `.to_pandas()` gives all { $count } in full.
    .page = The JSON or CSV under “Save or copy” gives all { $count } in full.

## An equilibrium's meaning, first: which species are present

equilibria-extinction = extinction
equilibria-all-absent = all absent
equilibria-coexistence = coexistence
equilibria-some-present = { $count } of { $total } present
equilibria-alone = { $names } alone

## Second: what runs near it do

equilibria-center = neutrally stable, with closed orbits around it
equilibria-reached-from-positive-starts = reached from every positive start
equilibria-globally-stable =
    { $oscillatory ->
        [true] globally stable: reached from every positive start, by damped oscillation
       *[false] globally stable: reached from every positive start
    }
equilibria-approached =
    { $oscillatory ->
        [true] approached by damped oscillation
       *[false] approached without oscillation
    }
equilibria-borderline = borderline: the linear approximation does not decide
equilibria-slow-extinction = extinction; slowly approached
equilibria-slow-growth = a small population grows, slowly at first
equilibria-slowly-attracts = slowly approached from both sides
equilibria-attracts-from-above = approached from above, but a run just below it falls away
equilibria-attracts-from-below = approached from below, but a run just above it rises away
equilibria-slowly-repels = runs move slowly away on both sides
equilibria-small-population-grows = a small population grows
# $is_empty if no species is present.
equilibria-invasion =
    { $is_empty ->
        [true] { $names } can grow from small numbers
       *[false] { $names } can invade
    }
equilibria-oscillations-grow = oscillations around it grow
equilibria-threshold = a threshold: runs move away on both sides
equilibria-repels = nearby runs move away

## Third: how sure that is

equilibria-not-proved = estimated, not proved
