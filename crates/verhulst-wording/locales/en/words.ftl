### What all findings share.

## Punctuation and lists

words-between-sentences = {" "}
words-between-clauses = {"; "}
words-sentence = { $clause }.
# The last item of a list that is cut short: "a, b, c and 12 more".
words-rest-of-list = { $count } more
# In place of a number.
words-undefined = undefined
# $name may be a list of names.
words-range = { $name } from { $low } to { $high }

## Tables

words-column-name = name
words-column-kind = kind
words-column-meaning = meaning
words-column-to = to
# A cell after its column's header, where a table is too wide and each row becomes a paragraph.
words-labelled-cell = { $header }: { $cell }
# Below a table that is cut short.
words-all-in-json = --json gives all { $count }.
    .python = `.to_dict()` gives all { $count }.
    .page = The JSON under “Save or copy” gives all { $count }.

## Time

words-unit =
    { $unit ->
        [year] year
        [month] month
        [week] week
        [day] day
        [hour] hour
        [minute] minute
        [second] second
        [generation] generation
        [step] step
       *[other] time unit
    }
words-units =
    { $unit ->
        [year] years
        [month] months
        [week] weeks
        [day] days
        [hour] hours
        [minute] minutes
        [second] seconds
        [generation] generations
        [step] steps
       *[other] time units
    }
# $unit and $units are the singular and plural of the unit of time, which may be a user's own word.
# In other messages, $span is this message.
words-span =
    { $is_one ->
        [true] { $length } { $unit }
       *[false] { $length } { $units }
    }
# In other messages, $every is this message.
words-every =
    { $is_one ->
        [true] every { $unit }
       *[false] every { $length } { $units }
    }

## The model

words-kind-of-model =
    { $kind ->
        [map] a map
        [flow] { $variables ->
            [one] a differential equation
           *[other] differential equations
        }
        [delay] { $variables ->
            [one] a delay equation
           *[other] delay equations
        }
       *[curve] a curve
    }
words-unnamed-model = Your model
# $kind is words-kind-of-model, and $variables are their names.
words-model-heading = { $name }: { $kind } in { $variables }
words-more-equations = and { $count } more
words-fitted-models =
    { $count ->
        [one] Model
       *[other] Models
    }
words-before-equations = { $name }:{" "}

## A run that ends early

words-stop-negative = The population collapses: the equations take { $name } below zero after { $span }.
# “Harvest” shows this too, and has no such box.
words-stop-negative-help = If { $name } may be negative, add --allow-negative.
    .python = If { $name } may be negative, give `allow_negative=True`.
    .page = If { $name } may be negative, tick “Allow negative values” under “Dynamics”.
words-stop-unbounded = { $name } grows without bound: it becomes infinite, or too large to compute, after { $span }.
words-stop-undefined = The equation of { $name } has no value after { $span }. Look for a division by zero, or the log or root of a negative number.
words-stop-solver = The solver could not follow the run beyond { $span }.

## The list of built-in models

words-catalogue-heading = The catalogue
words-catalogue-column-purpose = what it is for
words-catalogue-help = `verhulst models NAME` prints one as a file; `verhulst analyze NAME` analyses it.
    .python = `Model("NAME").text` gives one as a file; `Model("NAME").analyze()` analyses it.
    .page = “Gallery” opens any of them.
