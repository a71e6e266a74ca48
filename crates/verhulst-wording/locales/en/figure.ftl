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

## Choosing a figure

figure-of-a-shard = one shard of a sweep makes no figure
figure-of-a-shard-help = join the shards' CSV files and plot those, or leave out `--shard`
    .python = join the shards' tables and plot those, or leave out `shard=`
    .page = draw the whole sweep
figure-unsuitable = the figure `{ $figure }` does not suit this model and command
    .python = the figure `{ $figure }` does not suit this model and result
    .page = the figure `{ $figure }` does not suit this model and view
figure-unknown-name = this figure has no `{ $name }` to show
figure-choices-help = choose among { $choices }
figure-log-axis-at-zero = a log axis cannot reach zero or below
figure-log-axis-at-zero-help = give limits above zero, or leave out --log
    .python = give limits above zero, or leave out `log=True`
    .page = press “Reset zoom”, or turn off “Log axis”

## Several models or settings in one figure

figure-too-many-models = a figure shows at most { $limit } models
figure-too-many-models-help = give fewer to `--beside`
    .python = give fewer to `beside=`
    .page = give fewer under “Another model beside”
figure-too-many-settings = this figure shows at most { $limit } settings of the parameters
figure-too-many-settings-help = list fewer values, or use `sweep`
    .python = list fewer values, or use `model.sweep(…)`
    .page = list fewer values, or open the view “Bifurcations”
figure-map-beside-too-long = a map beside another model runs for { $limit } steps at most
figure-map-beside-too-long-help = use `simulate` with a shorter `--until`
    .python = use `simulate` with a shorter `until=`
    .page = give an earlier time under “Run until”
# $reason is one of the five clauses that follow the help.
figure-incompatible = the figure `{ $figure }` cannot also show `{ $model }`: { $reason }
figure-incompatible-help = choose a model of the same form, or `--figure series`, where a variable in common is enough
    .python = choose a model of the same form, or `figure="series"`, where a variable in common is enough
    .page = choose a model of the same form, or the figure “Time series”, where a variable in common is enough
figure-incompatible-single = it shows one model
figure-incompatible-disjoint = the two have no variable in common
figure-incompatible-time = a map's steps and a differential equation's rates are not measured alike
figure-incompatible-form = it does not suit that model
figure-incompatible-variables = that model lacks some of the variables

## Phase planes, eigenvalues and nearby runs

figure-plane-needs-variables = a phase plane needs two different variables
# $names has commas between the names, as they are typed.
figure-plane-needs-variables-help = write --axes { $names }
    .python = write `axes="{ $names }"`
    .page = choose different ones under “Across” and “Up”
figure-plane-needs-series = a phase plane needs two series
figure-plane-needs-series-help = write --axes { $first },{ $second }
    .python = write `axes=["{ $first }", "{ $second }"]`
    .page = choose another figure
figure-no-equilibrium = there is no isolated equilibrium, so there are no eigenvalues to draw
figure-no-equilibrium-help = choose another figure
figure-nearby-runs-failed = the two runs could not be computed

## The curve of a formula

figure-curve-no-formula = the model names no quantity or function of its variables
figure-curve-no-formula-help = type the formula, as in `--curve '{ $variable }/(1 + { $variable })'`
    .python = type the formula, as in `curve="{ $variable }/(1 + { $variable })"`
    .page = type one under “Formula to draw”, such as `{ $variable }/(1 + { $variable })`
figure-too-many-curves = this figure shows at most { $limit } curves
figure-too-many-curves-help = list fewer values, or give fewer formulas to `--curve`
    .python = list fewer values, or give fewer formulas to `curve=`
    .page = type one formula under “Formula to draw”
figure-curve-variable-missing = a model in this figure has no `{ $variable }`
figure-curve-variable-missing-help = choose a variable that all the models have with `--axes`
    .python = choose a variable that all the models have with `axes=`
    .page = choose a model that has it under “Another model beside”
figure-curve-several-variables = a curve is drawn against one variable
figure-curve-several-variables-help = write `--axes { $variable }`, and each formula after `--curve`
    .python = write `axes="{ $variable }"`, and give the formulas to `curve=`
    .page = type the formula under “Formula to draw”
figure-curve-undefined = `{ $formula }` has no value in this range
figure-curve-undefined-help = look for the log or root of a negative number, or set the range with --xlim
    .python = look for the log or root of a negative number, or set the range with `xlim=`
    .page = look for the log or root of a negative number

## The state after several times, against the start

figure-after-too-many = `--after` takes at most { $limit } times
    .python = `after=` takes at most { $limit } times
    .page = “After times” takes at most { $limit } times
figure-after-not-positive = `--after` takes times above zero
    .python = `after=` takes times above zero
    .page = “After times” takes times above zero
figure-after-not-steps = for a map, `--after` takes whole numbers of steps up to { $limit }
    .python = for a map, `after=` takes whole numbers of steps up to { $limit }
    .page = for a map, “After times” takes whole numbers of steps up to { $limit }
figure-after-help = write, for example, `--after 1,5,10,15`
    .python = write, for example, `after=[1, 5, 10, 15]`
    .page = write, for example, `1, 5, 10, 15`
figure-after-too-late = `--after` takes times up to { $latest } here, { $multiple } times the length of the run
    .python = `after=` takes times up to { $latest } here, { $multiple } times the length of the run
    .page = “After times” takes times up to { $latest } here, { $multiple } times the length of the run
figure-after-too-late-help = choose earlier times, or `simulate` with a longer `--until`
    .python = choose earlier times, or `simulate` with a longer `until=`
    .page = choose earlier times, or give a later time under “Run until”

## The surface of a conserved quantity

figure-surface-several-settings = each setting of the parameters has a surface of its own
figure-surface-several-settings-help = give each parameter one value; the starts may be lists
figure-surface-no-formula = no formula was found that this model conserves
figure-surface-no-formula-help = if you know one, give it with `--curve`
    .python = if you know one, give it with `curve=`
    .page = if you know one, give it with `--curve` in a terminal
figure-surface-several-formulas = a surface has one formula
figure-surface-several-formulas-help = give `--curve` once
    .python = give `curve=` one formula
    .page = give one formula
figure-surface-not-conserved = `{ $formula }` changes along the model's runs
figure-surface-not-conserved-help = check the formula, or leave out `--figure` to draw it against one variable
    .python = check the formula, or leave out `figure=` to draw it against one variable
    .page = check the formula, or draw it against one variable in the figure “Curve of a formula”
figure-surface-undefined = the conserved quantity has no value in this frame
figure-surface-undefined-help = change --xlim and --ylim
    .python = change `xlim=` and `ylim=`
    .page = press “Reset zoom”, or change the initial values
figure-surface-flat = `{ $formula }` is the same everywhere, so it makes no surface
figure-surface-flat-help = use the model's variables in it
