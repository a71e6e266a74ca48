### The estimates and projections that `fit` makes.

estimates-heading = { $model }, fitted to { $count } observations

## How it was fitted

estimates-errors =
    { $error ->
       *[normal] normal errors
        [lognormal] lognormal errors
        [poisson] Poisson errors
    }
# $errors is estimates-errors.
estimates-method =
    { $one_step ->
        [true] With { $errors }, each count predicted from the one before.
       *[false] With { $errors }.
    }
# $pairs is a list of the next.
estimates-columns = Here { $pairs }.
# A name in the model, and the column that it stands for.
estimates-name-is-column = { $name } is `{ $column }`
estimates-given = Given: { $values }.
estimates-unit = Rates are per { $unit }.

## The table

estimates-column-estimate = estimate
estimates-column-error = std. error
estimates-column-interval = 95% interval
# In place of a value that the data do not limit.
estimates-not-estimable = not estimable
estimates-interval = { $low } to { $high }
estimates-at-least = { $low } or more
estimates-at-most = { $high } or less
# In place of an interval that is open at both ends.
estimates-any-value = any
estimates-start = the value at time { $time }
# The meaning of a quantity that is computed from the estimates.
estimates-derived = derived
estimates-scores =
    { $error ->
       *[normal] Sum of squares { $sum }; AICc { $aicc }.
        [lognormal] Sum of squares of the logs { $sum }; AICc { $aicc }.
        [poisson] Deviance { $sum }; AICc { $aicc }.
    }
# In place of AICc.
estimates-no-score = too few counts

## The projection

estimates-projection-heading = Projection (with its 95% band)
estimates-column-time = time
estimates-projected = { $value } ({ $low } to { $high })
estimates-band = The band is for the uncertainty of the estimates alone. It takes the model to be right, and leaves out the scatter of the counts.

## Many groups, a row for each

estimates-groups-heading = { $model } for each of { $count } groups
estimates-best-of-groups-heading = The best model for each of { $count } groups
estimates-column-best-model = best model
estimates-column-estimates = estimates
estimates-column-warnings = warnings
# $kind is a warning's key in the JSON, such as `residuals`. English shows it as it is.
estimates-warning = { $kind }
estimates-plus-or-minus = ± is one standard error.
estimates-doubted-groups = In { $count } of them the data cannot estimate every unknown.
estimates-all-groups = -o FILE.csv or --json gives all { $count } groups, with intervals and warnings.
    .python = `.to_pandas()` or `.to_dict()` gives all { $count } groups, with intervals and warnings.
    .page = The CSV or JSON under “Save or copy” gives all { $count } groups, with intervals and warnings.

## Fits that failed

estimates-failures-heading = { $count } not fitted
# $subject is the model, and its group if it has one.
estimates-failure = { $subject }: { $cause }
