### Faults in the values, lists and ranges that a model's names are given outside its text.

## The name

setting-unknown-name = the model has no `{ $name }`
setting-unknown-name-help = its names are { $names }
setting-of-a-formula = a formula defines `{ $name }`, so it cannot be set
setting-of-a-formula-help = set the parameters in that formula

## Values. $setting is all of `r=1,x`, and $text a part of it.

setting-not-a-number = `{ $text }` is not a number
setting-not-a-number-help = write a finite number such as 0.5, 1e-3 or pi/2
setting-part-not-a-number = in `{ $setting }`, `{ $text }` is not a number
setting-part-not-a-number-help = write `{ $name }=0.5`, `{ $name }=1,2,4` or `{ $name }=2.5..4`
    .python = give finite numbers, as in `{ $name }=0.5`, `{ $name }=[1, 2, 4]` or `{ $name }=(2.5, 4)`
    .page = write a finite number such as 0.5
setting-thousands-separator = in `{ $setting }`, the commas would make a list of values
setting-thousands-separator-help = write `{ $name }={ $number }`
setting-not-finite = `{ $name }` must be a finite number, not { $value }
setting-not-finite-help = write `{ $name }=1`, for example
    .python = give it a number such as 1
    .page = write 1 in its box, for example

## Ranges

setting-range-empty = the range of `{ $name }` is empty or endless
setting-range-empty-help = write two numbers, the lower first: `{ $name }=0..4`
    .python = give two numbers, the lower first: `{"{"}"{ $name }": (0, 4){"}"}`
    .page = give two numbers, the lower first
setting-range-of-a-parameter = `{ $name }` is a parameter, and here it needs one value
setting-range-of-a-parameter-help = write `{ $name }={ $value }`, or use `sweep` for a range
    .python = write `.set({ $name }={ $value })`, or use `.sweep(…)` for a range
    .page = give it one value, or vary it under “Bifurcations”
