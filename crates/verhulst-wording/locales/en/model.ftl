### Faults in what a model's statements mean, and in naming, setting and starting a model.

## Naming a model

model-not-found = `{ $model }` is no catalogue model, file or equation
model-not-found-help = `verhulst models` lists the catalogue; equations go in quotes: 'dn/dt = r*n'
    .python = `verhulst.models()` lists the catalogue; equations go in a string: "dn/dt = r*n"
    .page = the Gallery shows the catalogue; an equation reads like `dn/dt = r*n`

## Equations

model-no-equation = the model has no equation that moves it through time
model-no-equation-help = add one such as `dn/dt = r*n` or `N[t+1] = r*N`. `fit` also takes a curve: `y(x) = a*x^b`
    .page = add one such as `dn/dt = r*n` or `N[t+1] = r*N`. Under “Data” you can also fit a curve: `y(x) = a*x^b`
model-mixed-time = this model mixes discrete and continuous time
model-mixed-time-help = write every equation as `dn/dt = …`, or as `N[t+1] = …`
model-second-equation = `{ $name }` already has an equation
model-second-equation-help = keep one equation for each variable
model-variable-defined-help = for its initial value, write `{ $name }(0) = …`
model-second-start = `{ $name }` already has an initial value
model-second-history = `{ $name }` already has a history
model-second-earlier-value = `{ $name }` already has a value at this time
model-second-definition = `{ $name }` already has a definition
model-second-definition-help = remove or rename one of the two
# $circle: the names that lead back to it, with arrows between them.
model-circular = `{ $name }` is defined through itself: { $circle } → { $name }
model-circular-help = break the circle with a value, or write a map as `{ $name }[t+1] = …`

## Numbers and ranges in the text

model-not-finite = this is not a finite number
model-not-finite-help = look for a division by zero, or the log or root of a negative number
model-number-needed = a number is needed here
model-number-needed-help = write it without names
model-range-empty = this range is empty
model-range-empty-help = write the lower end first
model-range-on-formula = a formula defines `{ $name }`, so it has no range
model-range-on-formula-help = put the range on a parameter
model-range-on-equation = an equation has no range
model-range-on-equation-help = put it on the initial value

## Functions

model-argument-count =
    { $wanted ->
        [one] `{ $name }` takes { $wanted } argument, not { $given }
       *[other] `{ $name }` takes { $wanted } arguments, not { $given }
    }
model-argument-count-help = separate arguments with commas, and write decimals with a point
model-argument-count-of-if-help = write `if(condition, value if true, value if false)`
model-argument-count-of-log-help = `log` is natural; write `log(x)/log(b)` for base b
model-not-a-function = `{ $name }` is not a function
model-not-a-function-help = use one of { $functions }

## Delays

model-delay-or-product = it is unclear whether this is an earlier value of `{ $name }` or a product
model-delay-or-product-help = write `{ $name }[t - …]` for the earlier value, or `{ $name }*(t - …)`
model-future-value = this refers to the future: a value that is not known yet
model-future-value-help = refer to an earlier time, or give the formula a name and use that name twice
model-parameter-at-a-time = `{ $name }` is a parameter, so it has no value at a time
model-parameter-at-a-time-help = write `{ $name }` alone, `{ $name }*t` for a product, or define `{ $name }(t) = …`
model-delay-varies = a delay must be constant
model-delay-varies-help = write `t - T`, where T is a number or a formula of parameters
model-delay-negative = the delay of `{ $name }` is { $delay }, which refers to the future
model-delay-negative-help = a delay must be zero or a positive number
model-delay-fractional = the delay of `{ $name }` is { $delay }, but a map moves in whole steps
model-delay-fractional-help = use a whole number

## Initial values

model-start-without-equation = `{ $name }` has a starting value but no equation
model-start-without-equation-help = add `d{ $name }/dt = …` or `{ $name }[t+1] = …`
model-start-delayed = a starting value cannot look back
model-start-delayed-help = use numbers, parameters and initial values
model-earlier-value-in-flow = only a map has single earlier values
model-earlier-value-in-flow-help = give the whole history: `{ $name }(t<0) = …`
model-start-circular = the initial value of `{ $name }` is defined through itself
model-start-circular-help = give it a number: `{ $name }(0) = 1`
model-start-not-finite = the initial value of `{ $name }` is not a number
# $first: the first of $names.
model-default-start = No initial value was given for { $names }, so { $value } is used. Set one as in { $first }=1.
    .python = No initial value was given for { $names }, so { $value } is used. Set one as in `.set({ $first }=1)`.
    .page = No initial value was given for { $names }, so { $value } is used. Set one in its box, or add a line `{ $first }(0) = 1`.

## The yield of a harvest

model-yield-unknown = the model has no quantity `{ $name }` to harvest
model-yield-unknown-help = name one of { $names }
model-yield-taken = `{ $name }` cannot be the yield, since the equations use another `yield`
model-yield-taken-help = give that one another name

## Limits

model-too-long = the model is over the limit of { $limit } bytes
model-too-long-help = shorten it
model-too-many-variables = the model is over the limit of { $limit } variables
model-too-many-variables-help = merge or remove some
model-too-many-operations = the model is over the limit of { $limit } operations
model-too-many-operations-help = use fewer terms or nested functions
model-expansion-too-long = writing out the model's functions and delays is over the limit of { $limit } steps
model-expansion-too-long-help = name a part that recurs, and use that name
model-too-many-delays = the model is over the limit of { $limit } delayed terms
model-too-many-delays-help = use fewer distinct delays
model-map-delays-too-long = the map's delays are over the limit of { $limit } steps in all
model-map-delays-too-long-help = use longer steps, or a delay differential equation
