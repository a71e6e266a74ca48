### Asking for a figure: what can be asked, and why one cannot be drawn.

## What each figure shows

figure-kind-series = Values against time
figure-kind-cobweb = A map, the diagonal and the run's staircase
figure-kind-phase-line = The rate of change against the population
figure-kind-per-capita = Growth per individual against density
figure-kind-phase-plane = Orbits, nullclines and equilibria
figure-kind-divergence = Two nearby runs and their distance
figure-kind-eigenvalues = Eigenvalues and the boundary of stability
figure-kind-orbit = The orbit diagram of a sweep
figure-kind-lyapunov = The Lyapunov exponent across a sweep
figure-kind-orbit-lyapunov = The orbit diagram above its Lyapunov exponent
figure-kind-period = The period across a sweep
figure-kind-range = The lowest and highest values across a sweep
figure-kind-final = The final state across a sweep
figure-kind-basins = Where each start of a sweep ends up
figure-kind-branches = The branches or curves that bifurcate finds
figure-kind-yield = The yield and the stock that harvest finds
figure-kind-residuals = What a fit leaves unexplained
figure-kind-curve = Named quantities, or the formulas of --curve, against a variable
    .python = Named quantities, or the formulas of `curve=`, against a variable
    .page = Named quantities, or a formula that is typed, against a variable
figure-kind-sensitivity = The state at the times of --after, against the start
    .python = The state at the times of `after=`, against the start
    .page = The state at the times under “After times”, against the start
figure-kind-conserved = A conserved quantity as a surface over the phase plane

## What a figure can do without

figure-part-legend = The key above the frame
figure-part-parameters = The line of values below it
figure-part-staircase = The run in a cobweb, which leaves the map's curve
figure-part-nullclines = The nullclines of a phase plane
figure-part-flow = The arrows of a phase line or plane
figure-part-contours = The contours of a conserved quantity
