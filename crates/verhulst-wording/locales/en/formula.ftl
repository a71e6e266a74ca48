### Words and signs in and around formulas.

# A formula in a sentence. It is typeset, so nothing can be added here.
formula-alone = { $text }
# Wider than a comma between words, since formulas hold spaces.
formula-comma = {",  "}
formula-with-value =
    { $is_exact ->
        [true] { $formula } = { $value }
       *[false] { $formula } ≈ { $value }
    }
formula-plus-or-minus = { $middle } ± { $gap }
formula-either-sign = ±{ $gap }

## In conditions

formula-connective =
    { $keyword ->
       *[and] and
        [or] or
        [not] not
    }
# Before the condition of one row of a formula with two cases.
formula-if = if
formula-otherwise = otherwise

## These stand as names in formulas, so each must be one word without spaces or signs.

formula-trace = trace
formula-determinant = determinant
formula-eigenvalue = eigenvalue
