### Faults in how a model is written. $text is the part at fault, as it was typed.

## Characters, numbers and names

syntax-unknown-character = `{ $text }` has no meaning in a model
syntax-stray-text-help = remove it, or start a comment with #
syntax-percent-help = write a percentage as a fraction (0.05), a remainder as mod(a, b), or # for a comment
syntax-bar-help = write `or`, or abs(x) for an absolute value
syntax-underscore-help = a name starts with a letter
# $words: a piece of a model, to stand in place of the fault.
syntax-write-help = write `{ $words }`
syntax-number-too-large = this number is too large
syntax-number-too-large-help = the limit is about 1e308; use larger units
syntax-numbers-side-by-side = two numbers stand side by side
syntax-numbers-side-by-side-help = write one number without separators, or put `*` between them
syntax-comma-in-number = a number cannot hold a comma
# For 1,500, $decimal is 1.500 and $thousands is 1500.
syntax-comma-in-number-help = write `{ $decimal }` for a decimal, or `{ $thousands }` for thousands
syntax-name-too-long = a name is over the limit of { $limit } characters
syntax-name-too-long-help = shorten it
syntax-name-reserved = `{ $name }` is reserved
syntax-name-reserved-help = use another name

## Brackets

syntax-bracket-unclosed = this bracket is never closed
syntax-bracket-unclosed-help = add `{ $close }` where it should end
syntax-bracket-mismatched = this bracket does not match `{ $open }`
syntax-bracket-unopened = this bracket was never opened
syntax-bracket-unopened-help = remove it, or add the one that opens
syntax-bracket-missing = a bracket is missing after this
syntax-bracket-missing-help = write each part in braces: \frac{"{a}{b}"}
syntax-function-without-brackets = the function `{ $function }` needs brackets
syntax-function-without-brackets-help = write `{ $function }(…)`
syntax-nesting-too-deep = nesting is deeper than the limit of { $limit }
syntax-nesting-too-deep-help = give the inner part a name on a line of its own

## The left side

syntax-not-an-equation = this is not an equation
syntax-not-an-equation-help = write `dn/dt = …`, `N[t+1] = …`, `r = 1`, `n(0) = 1` or `f(x) = …`
syntax-continuation-help = to continue a line, end the line above with the operator
syntax-left-side-unreadable = cannot read the left side of this equation
syntax-left-side-unreadable-help = time is `t`; write `dn/dt = …`, `N[t+1] = …`, `r = 1`, `n(0) = 1` or `f(x) = …`
syntax-second-derivative-help = write a second derivative as two equations: `x' = v; v' = …`
syntax-late-start-help = time starts at 0: write `n(0) = …`
syntax-input-unnamed = an input needs a name
syntax-input-unnamed-help = write `input catch`
syntax-inputs-too-long = with a line for each input, the model is over the limit of { $limit } bytes
syntax-inputs-too-long-help = shorten what follows the names
syntax-too-many-arguments = a function is over the limit of { $limit } arguments
syntax-too-many-arguments-help = leave out those that are parameters or variables

## The right side

syntax-ambiguous-divisor = it is unclear whether `{ $text }` is part of the divisor
syntax-ambiguous-exponent = it is unclear whether `{ $text }` is part of the exponent
# The formula with the factor inside the divisor or the exponent, and with it outside.
syntax-ambiguous-help = write `{ $inside }` or `{ $outside }`
syntax-value-missing-before = a value is missing before `{ $text }`
syntax-value-missing-after = a value is missing after `{ $text }`
syntax-value-missing-help = add a number, a name or a bracket
syntax-not-one-value = expected one value
syntax-not-one-value-help = write a number
syntax-range-with-one-end = a range needs two ends
syntax-range-with-one-end-help = write `in 0..4`
syntax-unexpected = `{ $text }` is not expected here
syntax-unexpected-list-help = only a function takes a list: check its name, or define it as `f(x, y) = …`
syntax-unexpected-equals-help = compare with `==`
syntax-unexpected-statement-help = separate statements with `;` or a line break
syntax-unexpected-range-help = give a value and then its range: `r = 1 in 0..4`
syntax-unexpected-prime-help = a derivative can only stand left of the `=`
