### Faults and warnings of `harvest`. `yield` and `t` are words of the model language.

harvest-yield-unnamed = the model does not say what is harvested
harvest-yield-unnamed-help = add a line such as `yield = a n`, or name a quantity of the model with `--yield`
    .python = add a line such as `yield = a n`, or name a quantity of the model with `yield_=`
    .page = add a line such as `yield = a n`, or choose a named quantity of the model under “Yield”
harvest-yield-time-dependent = `yield` changes with time, so no value of it is sustained
harvest-yield-time-dependent-help = write it without `t`
# $control is the parameter that sets how hard the stock is harvested.
harvest-no-yield = no equilibrium gives a yield with `{ $control }` in this range
harvest-no-yield-help = let the range begin at a lighter harvest
harvest-best-at-bound = The yield is highest at an end of the range. A wider range may hold more.
