### Reading XPPAUT's `.ode` files.

## The translation. These stay English in every language: the keys of its comments are read back.

xpp-run-comments =
    # Simulate until: { $until }
    # Simulate every: { $every }
# Stands for the file's name where a fault lies in the translation.
xpp-translated-file = { $file } (as .pop)

## What has no translation

xpp-unsupported-keyword = XPPAUT's `{ $keyword }` cannot be translated
xpp-unsupported-option = XPPAUT's option `{ $name }` cannot be translated
xpp-unsupported-function = XPPAUT's function `{ $name }` cannot be translated
xpp-unsupported-array = XPPAUT's array `[…]` cannot be translated
xpp-unsupported-integral = XPPAUT's Volterra integral `int` cannot be translated
xpp-unsupported-algebraic-condition = XPPAUT's algebraic condition `0=` cannot be translated
xpp-unsupported-delay = XPPAUT's `delay` in a map, of what is no variable, or by a time that changes, cannot be translated
xpp-unsupported-help = Verhulst reads equations, maps, delays, functions, quantities, parameters and initial values
xpp-transient-help = remove it: a simulation starts at 0, and `sweep` takes `--transient { $time }`
    .python = remove it: a simulation starts at 0, and `.sweep(…)` takes `transient={ $time }`
    .page = remove it: a simulation starts at 0

## Lines

xpp-line-too-long = this line is over the limit of { $limit } bytes
xpp-line-too-long-help = name some parts on lines of their own
xpp-comment-continues = this comment ends in a backslash, so XPPAUT would pass over the next line
xpp-comment-continues-help = remove the backslash, or start that line with #
xpp-not-a-definition = this line is no XPPAUT definition
xpp-not-a-definition-help = write `x'=…`, `x(t+1)=…`, `f(x)=…`, `a=…` or `par a=1`
xpp-not-a-name = `{ $name }` is no name
xpp-not-a-name-help = write `{ $keyword } a=1`
xpp-not-a-plain-number = `{ $text }` is no plain number, and XPPAUT would read `{ $name }` as { $value }
xpp-not-a-plain-number-help = write its value as one number
xpp-option-not-positive = `{ $name }={ $value }` is not a positive number
xpp-option-not-positive-help = time runs forwards from 0

## Names

xpp-second-definition = `{ $name }` is already defined
xpp-second-definition-help = XPPAUT ignores case: rename one of the two
xpp-start-without-equation = `{ $name }` has an initial value but no equation
xpp-start-without-equation-help = check its spelling
xpp-no-equation = the file has no equation that moves it through time
xpp-no-equation-help = add one such as `x'=r*x`
xpp-no-value = `{ $name }` has no value
xpp-no-value-help = add `par { $name }=1`. Formulas cannot use an `aux` quantity
xpp-used-above-definition = `{ $name }` is used above its definition, where XPPAUT would take a stale value
xpp-used-above-definition-help = move its line up
# $source: what its formula uses that changes with time.
xpp-derived-would-be-stale = XPPAUT works out `!{ $name }` before the run, so it would not follow `{ $source }`
xpp-derived-would-be-stale-help = remove the `!`, or use parameters only

## Formulas

xpp-formula-unfinished = this formula ends too soon
xpp-formula-unreadable = this formula cannot be read from `{ $text }` on
xpp-formula-unreadable-help = check its brackets, and write every product with `*`
xpp-nesting-too-deep = brackets are nested more than { $limit } deep
xpp-nesting-too-deep-help = name some parts
xpp-operator-before-not = XPPAUT would apply `{ $operator }` before `not`
xpp-operator-before-not-help = put brackets around what comes first
xpp-not-a-function = `{ $name }` is no function
xpp-not-a-function-help = write `{ $name }*(…)` for a product
xpp-argument-count = `{ $name }` takes { $wanted } arguments, not { $given }
xpp-argument-count-help = separate them with commas

## Warnings

xpp-option-spacing = Line { $line } is read as written. XPPAUT needs a space after `@` and none beside `=`.
xpp-keyword-spacing = Line { $line } is read as written. XPPAUT needs a plain space after the keyword.
xpp-boundary-ignored = Line { $line } has a boundary condition, which is not used: runs start from the initial values.
xpp-set-ignored = Line { $line } has a `set`, which is not applied: give its values after the model, as in `a=1`.
    .python = Line { $line } has a `set`, which is not applied: give its values to the model, as in `.set(a=1)`.
    .page = Line { $line } has a `set`, which is not applied: give its values in their boxes.
xpp-only-ignored = Line { $line } has `only`, which is passed over: every column is given.
xpp-delay-option-missing = The delays are used as written. XPPAUT would need `@ delay=…` for that.
xpp-comparison-binds-first = In `{ $name }`, a comparison binds before the arithmetic beside it, as it does in XPPAUT. `verhulst models FILE.ode` shows the brackets.
    .python = In `{ $name }`, a comparison binds before the arithmetic beside it, as it does in XPPAUT. The model's `.text` shows the brackets.
    .page = In `{ $name }`, a comparison binds before the arithmetic beside it, as it does in XPPAUT. The model's text shows the brackets.
