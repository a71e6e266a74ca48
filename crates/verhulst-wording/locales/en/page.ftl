### The explorer's page. It has no Fluent library, so a message here is one line with arguments, and
### has no variants. Words in `backticks` are set as code in faults, notes and empty views.

## The frame

# The page's language, as a browser names it.
page-language = en
page-gallery = Gallery
page-save-model = Save model
page-copy-link = Copy link
page-dark-theme = Dark theme
page-needs-javascript = The explorer needs JavaScript.
page-close = Close
page-views = Views
page-view-dynamics = Dynamics
page-view-bifurcations = Bifurcations
page-view-harvest = Harvest
page-view-forms = Closed forms
page-view-data = Data
page-not-running = The answers will appear once the model can run.
page-server-gone = the explorer's server does not answer
page-server-gone-help = start `verhulst serve` again

## The gallery

page-choose-model = Choose a model
page-own-model = Write your own
page-own-data = Start from data
page-chapter-steps = Growth in steps
page-chapter-chaos = Crowding, cycles and chaos
page-chapter-continuous = Continuous growth and harvest
page-chapter-delays = Delays
page-chapter-predators = Predators and prey
page-chapter-beyond = Beyond the course
# The comments in the model that “Write your own” opens.
page-own-model-hint = Write the model as it stands on the blackboard.
page-own-model-rate = growth rate when rare
page-own-model-capacity = carrying capacity

## The editor and the sliders

page-model-text = The model's text
page-sliders = Parameters and initial values
page-unnamed-model = Your model
page-figures-outdated = The figures are of the last text that ran.
page-fault-at-line = Line { $line }: { $fault }
page-slider-value = Value of { $name }
page-slider-reset = Reset { $name }
page-slider-reset-hint = Back to the value in the text
page-slider-ends = { $low } to { $high }

## A card and its figure

page-save = Save or copy
page-save-card = Save or copy: { $title }
# Follows the title while the answer is behind the controls.
page-working = working…
page-reset-zoom = Reset zoom
page-plot-keys = The arrow keys read values, finely with Shift. Enter clicks. Space holds a corner of a box, and Space again zooms to it.
# What is under the pointer: an entry of the legend, and the axes' values there.
page-readout = { $label }: { $values }
page-title-series = Time series
page-title-cobweb = Cobweb
page-title-phase-line = Phase line
page-title-phase-plane = Phase plane
page-title-per-capita = Growth per individual
page-title-eigenvalues = Eigenvalues
page-title-divergence = Nearby runs
page-title-sensitivity = Against the start
page-title-curve = Curve of a formula
page-title-conserved = Conserved quantity
page-title-residuals = Residuals

## Dynamics

page-figures = Figures
page-findings = Findings
page-until-time = Run until time
# $unit is the model's unit of time, such as “year” or “step”.
page-until-unit = Run until { $unit }
page-until-automatic = auto
page-log-axis = Log axis
page-allow-negative = Allow negative values
page-cycles-of-period = Cycles of period
page-beside = Another model beside
page-formula = Formula to draw
page-after = After times
page-across = Across
page-up = Up
page-hide = Parts to hide
page-hide-legend = Hide the legend
page-hide-parameters = Hide the parameters
page-hide-staircase = Hide the staircase
page-hint-start = Click to start there. Drag to zoom.
page-hint-orbit = Click to start an orbit there. Drag to zoom.
page-hint-height = Click to start at that height. Drag to zoom.
page-step-through = Step through
page-step-next = Next step
page-step-back = Back
page-step-all = Whole run

## Bifurcations and harvest

page-vary = Vary
page-control = Control
# These stand before the boxes for the ends of a range.
page-range-from = from
page-range-to = to
page-show-variable = Show
page-second-parameter = Second parameter
page-none = none
page-lyapunov = Lyapunov exponent
page-yield = Yield
page-title-orbit = Orbit diagram
page-title-branches = Branches and thresholds
page-title-yield = Sustainable yield
page-title-thresholds = Thresholds across { $first } and { $second }
page-hint-parameter = Click to set { $name }. Drag a box to compute it again at that zoom.
page-hint-parameters = Click to set both parameters.
page-no-parameter = Give the model a parameter to vary, such as `r = 1 in 0..4`.
page-no-yield = Say what is caught with a line such as `yield = a n`, or open `quota-harvest` or `effort-harvest` from the gallery.

## Closed forms

page-show-working = Show the working
page-time-to-reach = Time to reach
page-best-yield-by = Best yield by
page-parameter-in-yield = the parameter in the yield

## Opening a file

page-counts = Counts
page-drop-file = Drop a CSV or Excel file anywhere, or
page-choose-file = Choose a file
page-file = A file of counts
page-cells = Cells from a spreadsheet
page-cells-hint = Paste cells from a spreadsheet
page-examples = Examples
page-file-too-large = The explorer takes files up to { $limit } MiB. Give this one to “verhulst data” in a terminal.
page-fault-with-help = { $fault } ({ $help })
page-file-fault-at-line = { $name }, line { $line }: { $fault }
page-file-fault = { $name }: { $fault }

## Reading a table

# The table's name follows.
page-how-to-read = How to read
page-title-counts = The counts, and how they were read
page-read-automatic = automatic
page-read-sheet = Sheet
page-read-time = Time column
page-read-where = Where COLUMN=VALUE
page-read-by = Group by
page-read-rows = Rows FIRST..LAST
page-read-missing = Missing mark
page-read-encoding = Encoding
page-read-separator = Separator
page-read-separator-tab = tab
page-read-separator-space = space
page-read-decimal = Decimal
page-read-decimal-point = point
page-read-decimal-comma = comma
page-read-dates = Dates
page-read-dates-day-first = day-first
page-read-dates-month-first = month-first
page-read-dates-year-first = year-first
page-read-layout = Layout
page-read-layout-down = down
page-read-layout-across = across
page-read-pool = Pool replicates

## Fitting

# The names of the chosen models follow.
page-compare = Compare
page-usual-models = the usual growth models
page-editor-model-short = editor
page-models-to-compare = Models to compare
page-editor-model = the model in the editor
page-scatter = Scatter
page-scatter-normal = normal
page-scatter-lognormal = lognormal
page-scatter-poisson = poisson
page-column-for = Column for { $name }
page-column-by-name = by name
page-hold = Hold K=665 or bound K=1..900
page-project-until = Project until
page-one-step = One step ahead
page-title-fit = Fit
page-fit = Fit
page-stop-fitting = Stop fitting
# A button for each fitted model follows.
page-to-sliders = To the sliders:
page-model-to-sliders = To the sliders: { $name }

## Saving

page-format-svg = Figure to edit
page-format-png = Figure for slides
page-format-pdf = Figure for print
page-format-csv = Numbers for Excel
page-format-json = Numbers for programs
page-format-html = Report
page-format-tex = LaTeX
page-format-pop = Model
page-source-table = The counts that it reads
page-making-file = Making the file…
page-command = The command that makes it
page-copy-command = Copy the command
page-command-copied = Copied.
page-command-not-copied = Select the command, and copy it.

## Links

page-link-copied-without-table = Link copied. Your file is too large for a link, so send it too.
page-link-copied = Link copied.
page-link-not-copied = Copy the link from the address bar.
page-link-too-new = This link was made by a later version of Verhulst. Update Verhulst to open it.
page-link-unknown-version = This link has no version that the explorer knows, so it was not opened.
page-link-damaged = This link is damaged, perhaps cut short, so it was not opened.
page-link-lacks-table = This link names `{ $name }`, which is too large to travel in it. Drop that file here.
