### Why a fit could not be made, and the remark in a fitted model's file.

# A fault and its advice on one line, in a list of the fits that failed.
fit-failure = { $fault }; { $help }

## Settings

fit-name-not-observable = the model has no `{ $name }` to observe
fit-name-not-observable-help = a column can stand for { $names }

# $time is NaN or infinite.
fit-time-not-finite = { $time } is no time
fit-time-not-finite-help = give a finite number

## Which column stands for which name

fit-column-ambiguous = `{ $name }` matches more than one column
fit-column-ambiguous-help = choose one with `--column { $name }=COLUMN`
    .python = choose one with `column={"{"}"{ $name }": "COLUMN"{"}"}`
    .page = choose one under “Column for { $name }”

fit-columns-unpaired = it is not clear what the columns stand for in the model
fit-columns-unpaired-help = say so with `--column NAME=COLUMN`; the model has { $names }, and the series are { $columns }
    .python = say so with `column={"{"}"NAME": "COLUMN"{"}"}`; the model has { $names }, and the series are { $columns }
    .page = say so under “Column for …”; the model has { $names }, and the series are { $columns }

# $names are alternatives: `H` or `P`.
fit-column-unmatched = it is not clear which column holds { $names }
# $example is one fit-column-choice, or fit-column-choices.
fit-column-unmatched-help = say so, as in `{ $example }`; the series are { $columns }
    .python = say so, as in `column={"{"}{ $example }{"}"}`; the series are { $columns }
    .page = say so, as with { $example }; the series are { $columns }
fit-no-column-left-help = the table has no column left for it

# How one says that a name of the model is in a column. $quoted is whether a shell needs quotes.
fit-column-choice =
    { $quoted ->
        [true] --column '{ $name }={ $column }'
       *[false] --column { $name }={ $column }
    }
    .python = "{ $name }": "{ $column }"
    .page = { $column } under “Column for { $name }”
fit-column-choices = { $others } { $last }
    .python = { $others }, { $last }
    .page = { $others } and { $last }

## The counts. $place is a place in the file, such as "cell C7".

fit-too-many-observations = a fit is limited to { $limit } observations
fit-too-many-observations-help = keep a part with --where, or fit groups with --by
    .python = keep a part with `where=`, or fit groups with `by=`
    .page = under “How to read”, keep a part with “Where”, or fit groups with “Group by”

fit-log-of-zero = { $place } of `{ $column }` is zero, which has no log
fit-log-of-zero-help = use `--error normal` or `--error poisson`, or leave zeros out with `--missing 0`
    .python = use `error="normal"` or `error="poisson"`, or leave zeros out with `missing="0"`
    .page = set “Scatter” to normal or poisson, or leave zeros out with 0 as the “Missing mark” under “How to read”

fit-log-of-negative = { $place } of `{ $column }` is { $value }, which has no log
fit-log-of-negative-help = use `--error normal`
    .python = use `error="normal"`
    .page = set “Scatter” to normal

fit-not-a-poisson-count = { $place } of `{ $column }` is { $value }, but a Poisson count is a whole number from zero up
fit-not-a-poisson-count-help = use `--error normal` or `--error lognormal`
    .python = use `error="normal"` or `error="lognormal"`
    .page = set “Scatter” to normal or lognormal

fit-all-zero = every count is zero, so there is nothing to fit
fit-all-zero-help = choose another column or group

fit-never-positive = `{ $column }` is never above zero, but `{ $name }` is a population
fit-allow-negative-help = add --allow-negative
    .python = add `allow_negative=True`
    .page = to fit negative values, run the command in a terminal with --allow-negative

fit-too-few-observations =
    { $observations ->
        [one] { $observations } observation cannot estimate { $unknowns } unknowns ({ $names })
       *[other] { $observations } observations cannot estimate { $unknowns } unknowns ({ $names })
    }
# $least is a number of observations.
fit-too-few-observations-help = it takes at least { $least }: add data, or hold some values, as in `{ $name }=1`
    .python = it takes at least { $least }: add data, or hold some values, as in `hold={"{"}"{ $name }": 1{"}"}`
    .page = it takes at least { $least }: add data, or hold some values, as with `{ $name }=1` under “Hold”

fit-no-count-to-start-from = one step ahead starts from a count of a variable, and the data hold none
fit-no-count-to-start-from-help = leave out --one-step, or name such a column with --column
    .python = leave out `one_step=True`, or name such a column with `column=`
    .page = turn off “One step ahead”, or name such a column under “Column for …”

## Time. The origin is the time in the data at which the model's time is 0.

fit-origin-too-late = the origin { $origin } is after the first observation, at { $first }
fit-origin-too-late-help = give an earlier --origin, or leave out the earlier rows
    .python = give an earlier `origin=`, or leave out the earlier rows
    .page = leave out the earlier rows

fit-time-between-steps = a map moves in whole steps, but the time { $time } lies between two
fit-time-between-steps-help = fit a differential equation, or number the steps in a column and name it with --time
    .python = fit a differential equation, or number the steps in a column and name it with `time=`
    .page = fit a differential equation, or number the steps in a column and name it as the “Time column” under “How to read”

fit-too-many-steps = this takes { $steps } steps of the map, and a fit is limited to { $limit }
fit-too-many-steps-help = measure time in longer units, or fit a differential equation

## Unknowns

fit-lag-not-estimable = `{ $name }` is a whole number of steps, which cannot be estimated
fit-lag-not-estimable-help = hold it, as in `{ $name }=2`, and compare the fits for several values
    .python = hold it, as in `hold={"{"}"{ $name }": 2{"}"}`, and compare the fits for several values
    .page = hold it, as with `{ $name }=2` under “Hold”, and compare the fits for several values

fit-too-many-unknowns = a fit is limited to { $limit } unknowns, and this has { $count }
fit-too-many-unknowns-help = hold some, as in `K=100`
    .python = hold some, as in `hold={"{"}"K": 100{"}"}`
    .page = hold some, as with `K=100` under “Hold”

fit-population-bounded-below-zero = `{ $name }` is a population, but its bounds are below zero

## Inputs: what the model reads from the data, such as each year's catch

fit-input-without-column = the data have no column for the input `{ $name }`
fit-input-without-column-help = name its column with `--column { $name }=COLUMN`, or give a constant: `{ $name }=0`
    .python = name its column with `column={"{"}"{ $name }": "COLUMN"{"}"}`, or give a constant: `hold={"{"}"{ $name }": 0{"}"}`
    .page = choose its column under “Column for { $name }”, or give a constant under “Hold”: `{ $name }=0`

fit-input-delay-not-estimable = the delay of the input `{ $name }` cannot be estimated
fit-input-delay-not-estimable-help = hold it at one value

fit-input-empty = the column `{ $column }` holds no value
fit-input-empty-help = fill it in, or give the input a constant

fit-input-missing-at-time = the input `{ $name }` has no value at the time { $time }
# $place is a place in the file, such as "cell C7".
fit-input-missing-in-place = the input `{ $name }` has no value in { $place }
fit-input-missing-help = fill it in, with 0 if there was none

## Projections

fit-until-too-early = --until { $until } is not after the last observation, at { $last }
    .python = `until={ $until }` is not after the last observation, at { $last }
    .page = “Project until” is { $until }, which is not after the last observation, at { $last }
fit-until-too-early-help = give a later time, counted as in the data

fit-surface-not-projectable = a curve of several arguments cannot be projected along one
fit-surface-not-projectable-help = leave out --until
    .python = leave out `until=`
    .page = leave “Project until” empty

## The search

fit-nothing-runs = no values were found at which { $model } runs through all the data: every trial went below zero, blew up or had no value. Give a guess with --start, or add --allow-negative
    .python = no values were found at which { $model } runs through all the data: every trial went below zero, blew up or had no value. Give a guess with `start=`, or add `allow_negative=True`
    .page = no values were found at which { $model } runs through all the data: every trial went below zero, blew up or had no value. Write guesses as values in the model's text, or run the command in a terminal with --allow-negative
fit-no-curve-runs = no values were found at which { $model } runs through all the data: every trial went below zero, blew up or had no value. Give a guess with --start, or add --allow-negative, or count time from the first row with --origin
    .python = no values were found at which { $model } runs through all the data: every trial went below zero, blew up or had no value. Give a guess with `start=`, or add `allow_negative=True`, or count time from the first row with `origin=`
    .page = no values were found at which { $model } runs through all the data: every trial went below zero, blew up or had no value. Write guesses as values in the model's text, or run the command in a terminal with --allow-negative or --origin

## The last line of a fitted model's file. It is always written in English. $source names the table.

fit-remark = Fitted to { $source }. Time 0 is { $origin }.
fit-remark-on-group = Fitted to { $source } ({ $group }). Time 0 is { $origin }.
