### Faults in a question's options, models and settings.

## Options

# $keyword is $option with `_` for `-`. The page has variants for the boxes in which a bad value can be typed.
question-bad-value = `--{ $option }` cannot be `{ $value }`
    .python =
        { $option ->
            [yield] `yield_` cannot be `{ $value }`
           *[other] `{ $keyword }` cannot be `{ $value }`
        }
    .page =
        { $option ->
            [after] `{ $value }` is no value for “After times”
            [period] `{ $value }` is no value for “Cycles of period”
            [rows] `{ $value }` is no value for “Rows”
            [where] `{ $value }` is no value for “Where”
           *[other] `{ $value }` is no value for “{ $option }”
        }
question-unknown-option = there is no option `{ $option }`
question-unknown-option-help = `verhulst help` describes each option
    .python = `help(verhulst)` describes each keyword
    .page = in a terminal, `verhulst help` describes each option
question-no-value = the option `{ $option }` needs a value
question-given-twice = the option `{ $option }` is given twice
question-once-help = give it once, with its value
question-unknown-command = there is no question `{ $name }`
question-conflict = `--{ $one }` cannot be used with `--{ $other }`
    .python = `{ $one }` cannot be used with `{ $other }`
    .page = “{ $one }” cannot be used with “{ $other }”
question-conflict-help = leave one of them out
question-other-figure = `--{ $option }` draws the figure `{ $own }`, not `{ $chosen }`
    .python = `{ $option }` draws the figure `{ $own }`, not `{ $chosen }`
    .page = “{ $option }” draws the figure `{ $own }`, not `{ $chosen }`
question-other-figure-help = leave out `--figure`
    .python = leave out `figure`
    .page = choose that figure
question-two-counts = `--points` gives two counts for one range
    .python = `points` gives two counts for one range
    .page = there are two counts of points for one range
question-two-counts-help = write `--points { $count }`, or add a range
    .python = write `points={ $count }`, or add a range
    .page = ask for { $count } points, or add a range

## What an option's value should have been

question-switch-help = it takes no value
    .python = write True or False
question-number-help = write a finite number such as 50, 0.1 or 1e-6
question-count-help = write a whole number such as 3
question-text-help = give it one text
question-choice-help = choose among { $names }
question-separator-help = write one character in quotes, `tab` or `space`
    .python = write one character, as in ";", or "tab" or "space"
question-pair-help = write a name, `=` and a value, without spaces
    .python = give a dict from names to values
question-rows-help = write two row numbers, as in 3..20
    .python = write two row numbers, as in (3, 20)
question-points-help = write a whole number such as 500, or two such as 300x200
    .python = write a whole number such as 500, or two such as (300, 200)
question-shard-help = write two whole numbers, as in 3/8 for the third of eight
    .python = write two whole numbers, as in (3, 8) for the third of eight
question-threads-help = write a whole number from 1 to { $most }
question-limits-help = write two numbers, the lower first, as in 0..10
    .python = write two numbers, the lower first, as in (0, 10)
question-size-help = write a width, a height and a unit, as in 85x60mm, 6x4in or 1200x800px
    .python = write a width, a height and a unit, as in "85x60mm", "6x4in" or "1200x800px"

## Models and counts

question-no-model = the question has no model
question-no-model-help = give a catalogue name or equations
question-no-counts = the question has no counts
question-no-counts-help = give a table or the name of an example
question-stray-word = `data` takes one table, and `{ $word }` is a second word
question-stray-word-help = models and values are for `fit`
question-nothing-beside = `--beside` needs a model before `{ $word }`
    .python = `beside` needs a model before `{ $word }`
    .page = a model to draw beside must come before `{ $word }`
question-nothing-beside-help = write, for example, `--beside logistic K=100`
    .python = write, for example, `beside=Model("logistic").set(K=100)`
    .page = name the model first, as in `logistic K=100`
question-no-threads = cannot start threads: { $cause }
question-indivisible = only `sweep` and `fit` can be done in parts

## Settings

question-half-a-setting = `{ $typed }` is not a whole setting
question-half-a-setting-help = write name=value without spaces, and put equations in quotes
    .page = write name=value without spaces
question-set-twice = `{ $name }` is set twice
question-set-twice-help = keep one; a list is `{ $name }=1,2`
    .python = keep one; a list is `.set({ $name }=[1, 2])`
    .page = keep one
question-no-default-range = `{ $name }` is given no value, and the model gives it no range
    .python = the model gives `{ $name }` no range
question-no-default-range-help = write `{ $name }=1` or `{ $name }=0..4`, without spaces
    .python = write `{"{"}"{ $name }": (0, 4){"}"}`
    .page = give it one in the text, as in `{ $name } = 1 in 0..4`
question-no-range = `{ $command }` needs a range
question-no-range-help = add `NAME=LOW..HIGH` for one of: { $names }
    .python = give `{"{"}name: (low, high){"}"}` for one of: { $names }
    .page = choose one of: { $names }
question-several-controls = `harvest` takes the range of one control
question-several-controls-help = give the others one value
question-list-refused = `{ $name }` is given a list of { $count } values, but `{ $command }` takes one
question-list-refused-help = write decimals with a point and no thousands separator; `simulate` takes lists
    .python = set one value; `simulate` takes lists, and a range is a tuple
question-list-beside = `{ $name }` is given a list, but a model beside has one run
question-list-beside-help = repeat `--beside` for each value
    .python = give `beside` one model for each value
    .page = give it one value
question-list-in-fit = `{ $typed }` is a list, but `fit` takes one value or a range
question-list-in-fit-help = `{ $name }=5` holds it and `{ $name }=1..9` bounds it. Write decimals with a point
    .python = `.set({ $name }=5)` holds it and `.set({ $name }=(1, 9))` bounds it
question-neither-value-nor-model = `{ $typed }` is neither a value nor a model
question-neither-value-nor-model-help = write `K=665` to hold a value, `K=100..900` to bound it, or `y(x) = a*x^b` for a curve
