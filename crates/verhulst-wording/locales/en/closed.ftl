### The closed forms that `derive` finds. All arguments but counts and keys are formulas, or lists of them.

## Headings

closed-heading-equilibria = Equilibria
closed-heading-two-cycle = Cycle of period 2
closed-heading-best-yield = Best yield
closed-heading-growth = Growth
closed-heading-solution = Solution
closed-heading-conserved = Conserved
closed-heading-nullclines = Nullclines
closed-heading-slope =
    { $discrete ->
        [true] Slope of the map
       *[false] Slope of the rate of change
    }
closed-heading-jacobian = Jacobian at any state
closed-heading-scaled =
    { $count ->
        [0] Scaled, with no parameter left
        [one] Scaled, with { $count } parameter left
       *[other] Scaled, with { $count } parameters left
    }

## Assumptions

closed-positive = Taken as positive: { $names }
closed-signed = Of either sign: { $names }
closed-general-functions = Not defined, so taken as any smooth function: { $names }

## The numbered list of equilibria

closed-equilibrium = { $number }. { $state }
closed-wherever = { $number }. Wherever { $equations }
closed-every-state = { $number }. Every state.
# The equations follow, a line each.
closed-continuum = { $number }. A whole line or surface, where
# The equations follow, a line each.
closed-unsolved = { $number }. No closed form was found for those where
closed-equilibria-unknown = Not known.
closed-no-equilibrium = There is none.
closed-exists-if = exists if { $condition }
closed-exists-where-real = exists where these are real and not negative

## Growth

closed-gap = These are for the gap between { $name } and { $equilibrium }.
closed-factor =
    { $discrete ->
        [true] factor { $factor } in each step; rate { $rate }
       *[false] factor { $factor } in each unit of time; rate { $rate }
    }
closed-doubling = doubling time { $time }
closed-half-life = half-life { $time }
closed-lifetime = mean lifetime { $time } where nothing is born
# $finding is one of the three above.
closed-under-a-condition = if { $condition }, { $finding }

## The solution. $when is "t = …". If $is_any_level, the level is a symbol.

closed-from-the-start = from the model's start, { $solution }
closed-never-reaches = { $name } never reaches { $level }
closed-map-reaches =
    { $is_any_level ->
        [true] it reaches a level { $level } at the first step from { $when } on
       *[false] it reaches { $level } at the first step from { $when } on
    }
closed-flow-reaches =
    { $is_any_level ->
        [true] it reaches a level { $level } at { $when }
       *[false] it reaches { $level } at { $when }
    }
# $reaches is one of the two above.
closed-reaches-if = { $reaches }, if { $condition }
closed-reaches-if-real = { $reaches }, if that time is real and positive

## Nullclines

closed-nullcline = { $name } is at rest on { $curves }
# Joins the $curves above, one after another.
closed-nullcline-curves = { $others } and on { $last }
closed-no-nullcline = { $name } is never at rest

## Lines below a formula

# Below the best yield.
closed-yield-at = at { $place }
# Below the scaled equations, this and then the next.
closed-scaled-names = where { $equations }
closed-scaled-time = and { $t } stands for { $time }
