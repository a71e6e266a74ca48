### The labels of axes and colour bars. A name or a formula in one is set in italics, wherever it stands.

## Time

label-time = Time
label-time-in-units = Time ({ $units })
# $symbol is t.
label-time-symbol = Time { $symbol }
label-time-symbol-in-units = Time { $symbol } ({ $units })
label-period = Period ({ $units })

## Models

label-population = Population
label-value = Value
# What the slider of a variable's start sets.
label-initial-value = initial value
label-growth-and-harvest = Growth and harvest
label-growth-factor = Growth factor { $formula }
label-per-capita-growth = Growth per individual { $formula }
label-real-part = Real part
label-imaginary-part = Imaginary part
label-log-distance = ln distance
label-lyapunov = Lyapunov exponent
label-extremes = Extremes of { $name }
label-swing = Highest less lowest { $name }
label-yield = Yield
label-stock = Stock { $name }

## Counts and fits

label-count = Count
label-density = Density
label-observed-growth = Growth per individual per { $unit }
label-residual = Residual, { $series }
label-log-residual = Log residual, { $series }
label-deviance-residual = Deviance residual, { $series }
