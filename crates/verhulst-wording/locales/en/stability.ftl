### The lines that `derive` sets below each equilibrium. All arguments but keys are formulas.

## The verdict

stability-verdict =
    { $verdict ->
        [always] always stable
        [wherever-it-exists] stable wherever it exists
        [never] never stable
        [saddle] a saddle: never stable
        [center] a center: closed orbits surround it, so it is neutrally stable
       *[conditional] stable if { $condition }
    }
stability-long-condition = stable only under a long condition, which --json gives
    .python = stable only under a long condition, which `.to_dict()` gives
    .page = stable only under a long condition, which the JSON under “Save or copy” gives
stability-not-found = its stability was not found

## The linear approximation

stability-slope = slope { $slope }
stability-matrix = community matrix
stability-invariants = trace { $trace },  determinant { $determinant }
stability-eigenvalues = eigenvalues { $values }

## Oscillation. $stable says when the equilibrium is stable. The working shows these clauses too,
## with a capital and a full stop.

stability-oscillates =
    { $stable ->
        [never] runs near it oscillate
        [always] the approach is a damped oscillation
       *[sometimes] where it is stable, the approach is a damped oscillation
    }
# $when is one of the two that follow. $is_scalar if the model has one variable.
stability-oscillates-when =
    { $stable ->
        [never] runs near it oscillate { $when }
        [always] { $is_scalar ->
            [true] the approach is a damped oscillation { $when }, and otherwise monotone
           *[false] the approach is a damped oscillation { $when }
        }
       *[sometimes] { $is_scalar ->
            [true] where it is stable, the approach is a damped oscillation { $when }, and otherwise monotone
           *[false] where it is stable, the approach is a damped oscillation { $when }
        }
    }
stability-when = if { $condition }
stability-when-complex =
    { $discrete ->
        [true] where an eigenvalue that lasts is negative or not real
       *[false] where an eigenvalue is not real
    }
# $oscillation is stability-oscillates if $always, and otherwise stability-oscillates-when.
stability-period =
    { $always ->
        [true] { $oscillation }, with the period { $period }
       *[false] { $oscillation }; an oscillation has the period { $period }
    }
