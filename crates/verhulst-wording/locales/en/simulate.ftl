### Faults and warnings of `simulate`.

simulate-undefined = the equation of `{ $variable }` has no value at t = { $t }: look for a division by zero, or the log or root of a negative number
simulate-unfinished = the solver got no further than t = { $t }: the span needs over { $steps } steps, or two switches hold the state at once
