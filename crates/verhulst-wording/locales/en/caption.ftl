### What each figure is, for those who cannot see it, and the lines under a figure.

## Under a figure

# Starts the line of one model among several. More values follow, after commas.
caption-of-model = { $model }: { $values }
caption-first-series = the first { $count } series

## Runs and equilibria

caption-series = The populations against time
caption-cobweb = The map, the diagonal and the run's staircase
caption-map = The map and the diagonal
caption-phase-line = The rate of change against the population, with the direction of flow
caption-per-capita = Growth per individual against density
caption-phase-plane = The phase plane, with the orbit and the equilibria
caption-conserved = The conserved quantity as a surface, on which each orbit keeps its height
caption-divergence = Two runs that start close together, and the log of their distance
caption-eigenvalues = The eigenvalues of each equilibrium, and the boundary of stability
caption-curve = Formulas of the model against one of its variables
caption-sensitivity = The state after each of several times, against the start

## Sweeps, branches and yields

caption-orbit = The orbit diagram
caption-orbit-lyapunov = The orbit diagram above its Lyapunov exponent
caption-lyapunov = The Lyapunov exponent along the range
caption-period = The period along the range
caption-range = The lowest and highest values along the range
caption-final = The final state along the range
caption-basins = Where each run ends up
caption-period-map = The period across two ranges
caption-lyapunov-map = The Lyapunov exponent across two ranges
caption-range-map = The swing across two ranges
caption-final-map = The final state across two ranges
caption-thresholds = Curves of thresholds, and the number of stable equilibria between them
caption-branches = The branches along the range, solid where stable
caption-yield = The yield and the stock against the control

## Counts and fits

caption-counts = The counts against time
caption-counts-log = The counts on a log axis, where exponential growth is a straight line
caption-fit = The observations, with the fit and its 95% band
caption-fit-log = The observations and the fit, on a log axis
caption-residuals = The residuals, which should scatter evenly around zero
caption-observed-growth = Growth per individual against density, from each pair of counts
caption-observed-loop = One series against the other, with the direction of travel

## The explorer's first sight of a phase plane, while a slider moves

caption-draft = The orbit so far
caption-draft-pending = The equilibria and the attractor will follow
