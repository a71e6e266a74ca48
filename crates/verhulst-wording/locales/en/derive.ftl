### Faults and warnings of `derive`, which finds closed forms.

derive-too-large = closed forms are limited to { $variables } variables and { $parameters } parameters
derive-too-large-help = give some parameters values, or use `analyze`
    .python = give some parameters values with `.set(…)`, or use `model.analyze()`
    .page = write numbers in place of some parameters in the equations, or open “Dynamics”

## The best yield. The control is the parameter that the harvester chooses, such as the effort.

derive-control-without-yield = a control needs a yield, and the model has none
derive-control-without-yield-help = add a line such as `yield = a*n`
derive-control-not-a-symbol = `{ $name }` cannot be the control
derive-control-not-a-symbol-help = name a parameter, and give it no value
    .python = give `control=` a parameter that was not `set`
    .page = choose another parameter under “Best yield by”
derive-control-ambiguous = `yield` holds several parameters. Name the control to get the best yield.
    .python = `yield` holds several parameters. Name one as `control=` to get the best yield.
    .page = `yield` holds several parameters. Choose one under “Best yield by” to get the best yield.

## The time at which the solution reaches a level, such as `K/2`.

derive-level-needs-one-variable = the time to reach a level is found only for a model of one variable
derive-level-needs-one-variable-help = `simulate` shows it in numbers
    .python = `model.simulate()` shows it in numbers
    .page = “Dynamics” shows it in numbers
derive-level-unreadable = `{ $text }` is no level that can be read
# $names lists the parameters and the initial value.
derive-level-unreadable-help = write a number, or a formula of { $names }

## Equilibria.

derive-forced = The equations change with time, so equilibria were not sought.
derive-beyond-the-algebra = The algebra has no rules for switches, `min`, `max` or waves, nor for very long equations, so no equilibrium was sought. `analyze` finds them as numbers.
    .python = The algebra has no rules for switches, `min`, `max` or waves, nor for very long equations, so no equilibrium was sought. `model.analyze()` finds them as numbers.
    .page = The algebra has no rules for switches, `min`, `max` or waves, nor for very long equations, so no equilibrium was sought. “Dynamics” finds them as numbers.
derive-continuum = There is a whole line or surface of equilibria.
derive-implicit = Some equilibria have no closed form that the algebra could find. Their equation is given.
derive-solution-not-unique = The start is an equilibrium with an infinite slope. Both staying there and leaving it solve the equation, so no solution from it is given.

## What was not found.

derive-missing-equilibria = The algebra could not find the equilibria.
derive-missing-some-equilibria = The algebra could not find every equilibrium: `analyze` finds more.
    .python = The algebra could not find every equilibrium: `model.analyze()` finds more.
    .page = The algebra could not find every equilibrium: “Dynamics” shows more.
# $number is the equilibrium's place in the list.
derive-missing-stability = The algebra could not find when equilibrium { $number } is stable.
# A scaled form is the model without dimensions.
derive-missing-scaled-form = The algebra could not find a scaled form.
derive-missing-jacobian = The algebra could not find the Jacobian.
derive-missing-nullclines = The algebra could not find the nullclines.
derive-missing-conserved = The algebra could not find conserved quantities.
derive-missing-solution = The algebra could not find the solution in time.
derive-missing-growth = The algebra could not find the rate of growth.
derive-missing-two-cycle = The algebra could not find the cycle of period 2.
derive-missing-best-yield = The algebra could not find the best yield.
derive-missing-time-to-reach = The algebra could not find when that level is reached. `simulate` shows it in numbers.
    .python = The algebra could not find when that level is reached. `model.simulate()` shows it in numbers.
    .page = The algebra could not find when that level is reached. “Dynamics” shows it in numbers.

## What was found, but failed its check against the model at random values.

derive-withheld-equilibrium = A formula for an equilibrium could not be confirmed numerically, so it is withheld.
derive-withheld-stability = A formula for stability could not be confirmed numerically, so it is withheld.
derive-withheld-eigenvalues = A formula for the eigenvalues could not be confirmed numerically, so it is withheld.
derive-withheld-scaled-form = A formula for the scaled model could not be confirmed numerically, so it is withheld.
derive-withheld-jacobian = A formula for the Jacobian could not be confirmed numerically, so it is withheld.
derive-withheld-nullcline = A formula for a nullcline could not be confirmed numerically, so it is withheld.
derive-withheld-conserved = A formula for a conserved quantity could not be confirmed numerically, so it is withheld.
derive-withheld-solution = A formula for the solution in time could not be confirmed numerically, so it is withheld.
derive-withheld-growth = A formula for the rate of growth could not be confirmed numerically, so it is withheld.
derive-withheld-two-cycle = A formula for the cycle of period 2 could not be confirmed numerically, so it is withheld.
derive-withheld-time-to-reach = A formula for the time to reach a level could not be confirmed numerically, so it is withheld.

## A formula that is typed in the model's names, to be drawn.

derive-several-formulas = `{ $formula }` is more than one formula
derive-several-formulas-help = write one right side, such as `a*H/(1 + c*H)`
