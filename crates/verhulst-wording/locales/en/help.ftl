### The help of the command line.

## Commands

help-verhulst = Type a population model as it stands on the blackboard, and get its analysis
help-verhulst-examples =
    Examples:
      verhulst analyze logistic-map r=3.3
      verhulst analyze 'dn/dt = r(1 - n/K)n - h' r=1 K=10 h=1.6 n=5
      verhulst simulate hutchinson r=0.3,1.2,1.8
      verhulst sweep logistic-map r=2.5..4 -o orbits.png
      verhulst fit yeast
      verhulst models
      verhulst serve

help-analyze = Every equilibrium, its stability, and what the population does in the long run
help-analyze-examples =
    Examples:
      verhulst analyze rosenzweig-macarthur b=7
      verhulst analyze logistic-map r=4 --period 5
      verhulst analyze 'dx/dt = x - x^3' x=-2..2      a variable's range is the region searched
      verhulst analyze model.pop -o report.html -o phase.pdf
      verhulst analyze ricker r=1 --figure per-capita --beside discrete-logistic r=2.7 K=160
      verhulst analyze lotka-volterra --figure conserved -o bowl.svg

help-simulate = Time series, one run for each listed value
help-simulate-examples =
    Examples:
      verhulst simulate logistic n=0.1,5,12
      verhulst simulate 'N[t+1] = r N' r=1.5 N=1 --until 20 --log
      verhulst simulate lotka-volterra --until 30 --every 0.1 > series.csv
      verhulst simulate lotka-volterra H=0.2,0.5 P=0.3,0.5 --paired --figure phase-plane -o orbits.svg
      verhulst simulate rosenzweig-macarthur c=1,3,9 --curve 'a H/(1 + c H)' -o response.svg
      verhulst simulate logistic-map r=3.9 --after 1,5,10,15 -o panels.svg
      verhulst simulate ricker r=1,2,3 --figure cobweb --hide staircase -o curves.svg

help-sweep = One measure over one or two ranges of parameters, delays or initial values
help-sweep-examples =
    Examples:
      verhulst sweep logistic-map r=2.5..4 -o orbits.png
      verhulst sweep ricker r --measure lyapunov            a name alone takes its range from the model
      verhulst sweep hassell r=1..100 b=1..10 --points 300x200 --measure period
      verhulst sweep allee N=0..3 --measure final
      verhulst sweep hassell r=1..100 b=1..10 --points 3000 --shard 7/100 -o part-7.csv

help-bifurcate = Every branch and every threshold along one range, or curves of thresholds across two
help-bifurcate-examples =
    Examples:
      verhulst bifurcate rosenzweig-macarthur b=3.5..9
      verhulst bifurcate budworm r=0.1..1 K=2..20 -o cusp.pdf
      verhulst bifurcate logistic-map r=3.8..3.86 --period 3
      verhulst bifurcate 'dx/dt = p x - x^3' p=-1..1 x=-2..2    a variable's range is the region searched

help-harvest = The largest sustainable yield along the range of a control, and how safe it is
help-harvest-examples =
    Examples:
      verhulst harvest quota-harvest h=0..4
      verhulst harvest effort-harvest a -o yield.svg
      verhulst harvest 'N[t+1] = (1-u)N exp(1.5(1 - (1-u)N/1000)); yield = u N' u=0..0.95
      verhulst harvest 'dn/dt = r(1 - n/K)n - H; H = an' r=2 K=10 a=0..3 --yield H

help-derive = Closed forms: equilibria, stability, solutions, conserved quantities, scaling and best yield
help-derive-examples =
    Examples:
      verhulst derive logistic-map --steps
      verhulst derive 'dH/dt = r_H H - aHP; dP/dt = -r_P P + bHP'
      verhulst derive von-bertalanffy --reach L_max/2
      verhulst derive 'dn/dt = r(1 - n/K)n - q E n; yield = q E n' --control E
      verhulst derive hassell b=1                       a parameter that is given a value keeps it
      verhulst derive budworm -o scaled.pop -o working.tex

help-data = How a file of counts was read, and how each series grows or cycles
help-data-examples =
    Examples:
      verhulst data pheasants --log
      verhulst data hare-lynx --figure phase-plane -o loop.svg
      verhulst data census.xlsx --sheet 2 --where species=deer --by site

help-fit = Estimates with their intervals, from a file of counts and no starting values
help-fit-examples =
    Examples:
      verhulst fit yeast                                the usual growth models, ranked
      verhulst fit yeast logistic K=665 -o fitted.pop
      verhulst fit hare-lynx lotka-volterra --column H=hare --column P=lynx --error lognormal
      verhulst fit stock.csv schaefer --error lognormal --until 2040 catch=20
      verhulst fit fish.xlsx 'length(age) = L (1 - exp(-k (age - t0)))' --by sex -o growth.csv

help-models = The catalogue, or one model's file
help-models-examples =
    Examples:
      verhulst models
      verhulst models ricker -o mine.pop

help-serve = The explorer in your browser, where every figure follows the sliders
help-serve-examples =
    Examples:
      verhulst serve
      verhulst serve rosenzweig-macarthur b=5
      verhulst serve mine.pop --port 0 --no-open

help-completions = A script that completes commands, options and catalogue names in your shell
help-completions-examples =
    Examples:
      source <(verhulst completions bash)
      verhulst completions fish > ~/.config/fish/completions/verhulst.fish

## Headings

help-heading-reading = Reading
help-heading-fitting = Fitting
help-heading-figure = Figure
help-heading-output = Output

## Arguments

help-model = A catalogue name, a .pop file, or the equations themselves in quotes
help-settings = Parameters and initial values: r=3.3, a list r=1,2,4, or a range r=2.5..4
help-file = A text table or a workbook, - for standard input, or an example: { $examples }
help-fitted = Models to compare [default: the usual growth models], values to hold (K=665) and bounds (K=100..900)
help-models-name = A catalogue name or a model file
help-serve-model = The model to open: a catalogue name, a .pop file, or equations in quotes [default: the gallery]
help-serve-settings = Where its sliders start: r=3.3

## Options of the questions about a model

help-analyze-period = List every cycle of a map with this period
help-paired = Take the lists together, not in every combination: H=1,2 P=3,4 is two runs
help-simulate-until = When to stop [default: once the population has settled or swung several times]
help-every = The time between rows. It does not affect the accuracy
help-simulate-rtol = The relative error allowed in each step [default: 1e-9]
help-atol = An absolute error to allow besides [default: 0]
help-bifurcate-period = Also follow a map's cycles of this period, wherever they begin
help-yield = The named quantity that is harvested [default: the one called `yield`]
help-steps = Show the working, line by line
help-latex = Write LaTeX on standard output
help-control = The parameter by which the best yield is sought [default: the one in `yield`]
help-reach = Find when the solution from the model's start reaches this level, such as 50 or K/2
help-allow-negative = Let every variable go below zero. By default a run stops there

## Sweeps

help-points = How many values to take, both ends included
help-measure = What to record [default: final for initial values, orbit for one parameter, period for two]
help-transient = How much of each run to leave out of the measure
help-sweep-until = When each run ends, the transient included
help-sweep-rtol = The relative error allowed in each step [default: 1e-8]
help-shard = Do only the Ith of N stretches of the points, counted from 1, and write its rows
help-measure-orbit = The values that a map visits, or the peaks and troughs of a flow
help-measure-lyapunov = The largest Lyapunov exponent
help-measure-period = The period, if the run repeats
help-measure-range = The lowest and highest value of each variable
help-measure-final = The state at the end

## Reading a table

help-time = The column, or the row, that holds the times
help-where = Keep the rows with this value, or within a range such as year=1875..1885. May be repeated
help-by = The columns whose values separate groups
help-pool = Take rows with the same time as replicates, and make no groups unasked
help-sheet = A workbook's sheet, by name or number
help-encoding = A text file's encoding, such as shift_jis or latin1
help-separator = What stands between cells: one character, `tab` or `space`
help-decimal = What stands before a fraction
help-dates = How to read 01/02/03
help-layout = Which way time runs
help-rows = Look at these rows alone, header included
help-missing = A further mark for a missing value, such as -999. May be repeated

## Fitting

help-column = The column that holds a variable, quantity, input or argument. May be repeated
help-error = How the observations scatter [default: normal]
help-one-step = Predict each count from the one before, in place of one run through them all
help-start = A guess to try besides those of the search. May be repeated
help-origin = The time in the data at which t is 0 [default: the first; 0 for a curve]
help-fit-until = Project the fit to this time in the data. An input's value, such as catch=20, holds from the end of the data
help-seed = Seeds the search. A sound fit does not depend on it [default: 0]
help-fit-allow-negative = Let every variable go below zero. By default a trial that does so is rejected
help-error-normal = By the same amount at every size
help-error-lognormal = By the same factor at every size
help-error-poisson = As counts of independent individuals

## Figures

help-figure = Which figure to draw [default: the natural one]
help-axes = The variables to show, as in H,P
help-title = A title. In it and in labels, _{"{"}…{"}"} is a subscript and ^{"{"}…{"}"} a superscript
help-xlabel = The label of the horizontal axis
help-ylabel = The label of the vertical axis
help-xlim = The range of the horizontal axis
help-ylim = The range of the vertical axis
help-log = Put populations on a log axis
help-hide = What to leave out, as in legend,parameters
help-size = Width and height in mm, cm, in, pt or px, as in 85x60mm [default: 140 mm wide]
help-dpi = Dots an inch in a PNG and in density images [default: 300]
help-theme = The colours [default: light]
help-theme-print = Black and grey only

## What a figure can add

help-beside = Draw another model in the same figure. The settings that follow it are its own
help-curve = Draw a formula, named quantity or function against a variable. May be repeated
help-after = Draw the state after each of these times against the start, as in 1,5,10,15

## Output

help-json = Write the result as JSON on standard output
help-output = Write a file: .csv .json .svg .png .pdf or .html. May be repeated
help-threads = How many threads to use [default: one for each core]

## The server

help-port = The port on this computer; 0 takes any free one
help-no-open = Print the address, and open no browser
