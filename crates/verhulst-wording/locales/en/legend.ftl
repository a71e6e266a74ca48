### The entries of a figure's legend. Each is short, and starts in lower case.

## Equilibria and cycles

legend-stability =
    { $stability ->
        [stable] stable
        [unstable] unstable
       *[marginal] marginal
    }
legend-equilibrium =
    { $stability ->
        [stable] stable equilibrium
        [unstable] unstable equilibrium
       *[marginal] marginal equilibrium
    }
legend-cycle =
    { $stability ->
        [stable] stable cycle
        [unstable] unstable cycle
       *[marginal] marginal cycle
    }
legend-node =
    { $stability ->
        [stable] stable node
        [unstable] unstable node
       *[marginal] marginal node
    }
legend-focus =
    { $stability ->
        [stable] stable focus
        [unstable] unstable focus
       *[marginal] marginal focus
    }
legend-best-yield =
    { $stability ->
        [stable] best yield (stable)
        [unstable] best yield (unstable)
       *[marginal] best yield (marginal)
    }
legend-saddle = saddle
legend-center = center
legend-limit-cycle = limit cycle
legend-cycle-of-period = stable cycle of period { $period }
# $state is an equilibrium, such as N = 1, P = 2. $stability is legend-stability.
legend-eigenvalues = { $state }: { $stability }
# On which side of the boundary the eigenvalues of a stable equilibrium lie.
legend-stable-inside = stable inside
legend-stable-left = stable to the left

## Runs

legend-run = run
legend-orbit = orbit
legend-start = start
legend-collapse = collapse
legend-collapse-below-zero = collapse below zero
legend-unnamed-model = model
# The second of two models of one name has the $number 2.
legend-numbered-model = { $name } ({ $number })
legend-fitted-slope = fitted slope { $slope } per { $unit }

## Curves

legend-growth = growth
legend-harvest = harvest
legend-conserved = conserved quantity
legend-contour = contour
# $held gives the other variables' values, such as P = 2.
legend-held = at { $held }
legend-curve-held = { $curve } at { $held }

## Along a range

# A bifurcation's name, and what happens there unless the name says so.
legend-bifurcation =
    { $kind ->
        [transcritical] { $name } (stability swaps)
        [fold] { $name } (two branches meet)
        [pitchfork] { $name } (a branch splits)
        [oscillation] { $name } (onset of oscillation)
        [cusp] { $name } (two folds meet)
       *[other] { $name }
    }
legend-long-run-values = values of a long run
legend-long-run-extremes = peaks and troughs of a long run
legend-highest = highest
legend-lowest = lowest
# Runs that end in none of the common states.
legend-elsewhere = elsewhere
legend-other-basins = others
legend-other-periods = other periods

## Counts and fits

legend-observed = observed
legend-first-count = first
legend-fit = fit
legend-band = 95% band
legend-trend = regression on logs
