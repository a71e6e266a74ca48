### The steps of a derivation, as a teacher says them at the board. Each sentence is true alone.
### All arguments but keys and the number of a case are formulas, or lists of them.

working-heading = Working
working-so = So { $result }.

## Finding equilibria

# The equations follow, a line each.
working-balance = At an equilibrium nothing changes:
working-case = Case { $number }
working-choose = Take the factor { $factor }.
working-solve = Solve: { $solution }.
working-quadratic = By the quadratic formula, { $solution }.
working-eliminate = Eliminate the highest power: { $equation }.
working-nothing-else = Nothing else is required.
working-any-state = Take any state at which { $equations }.
working-unsolved = That leaves { $equations }, which the algebra takes no further.
working-exists = It is real, and no population is negative, if { $condition }.
working-two-cycle = Apply the map twice, and divide out the equilibria. That leaves { $equation }. Round this cycle a disturbance is multiplied by { $multiplier }, so it dies out where that lies between −1 and 1.

## A disturbance along one direction

# This is $change in the three that follow. $several if there are other directions.
working-disturbance =
    { $discrete ->
        [true] { $several ->
            [true] One kind of disturbance is multiplied at each step by { $value }
           *[false] A small disturbance is multiplied at each step by { $value }
        }
       *[false] { $several ->
            [true] One kind of disturbance changes at the rate { $value }
           *[false] A small disturbance changes at the rate { $value }
        }
    }
working-marginal = { $change }, which alone decides nothing.
working-disturbance-of-a-map =
    { $fate ->
        [dies-out] { $change }. That is between −1 and 1, so it dies out.
        [grows] { $change }. That is not between −1 and 1, so it grows.
        [conditional] { $change }. It dies out where that is between −1 and 1, which is where { $condition }.
       *[unknown] { $change }. It dies out where that is between −1 and 1.
    }
working-disturbance-of-a-flow =
    { $fate ->
        [dies-out] { $change }. That is negative, so it dies out.
        [grows] { $change }. That is positive, so it grows.
        [conditional] { $change }. It dies out where that is negative, which is where { $condition }.
       *[unknown] { $change }. It dies out where that is negative.
    }
working-second-derivative = The second derivative there is { $value }. Where it is negative a rise dies out, and where it is positive a fall does.
working-log-growth = Near zero, growth per individual is { $coefficient } times the log of the population, and that log is very negative.
working-lowest-power = Near zero the lowest power decides. A small population dies out only where its coefficient, { $coefficient }, is negative.
working-delay = A small disturbance changes at { $present } times its present size plus { $delayed } times its delayed size. It can die out only where their sum is negative. Where the second outweighs the first, it also takes a delay too short to sustain a swing.

## Several variables

# The matrix follows.
working-jacobian = The community matrix (Jacobian) there is
working-characteristic = Its characteristic equation is { $equation }.
working-eigenvalues = The quadratic formula gives the eigenvalues { $values }.
working-trace = Disturbances die out where the trace is negative and the determinant positive. Here the trace is { $trace } and the determinant { $determinant }.
working-jury = Disturbances die out where |trace| < 1 + determinant < 2, which is Jury's test. Here the trace is { $trace } and the determinant { $determinant }.
# The cubic is λ³ + a λ² + b λ + c.
working-routh-hurwitz = The characteristic cubic has the coefficients { $a }, then { $b }, then { $c }. By Routh and Hurwitz, disturbances die out where the first and the last are positive, and the first times the second exceeds the last.
working-jury-cubic = The characteristic cubic has the coefficients { $a }, then { $b }, then { $c }. Jury's test says when its roots lie within the unit circle.
working-center = With a trace of zero and a positive determinant the eigenvalues are imaginary, and decide nothing. But a quantity is conserved, so closed orbits surround this equilibrium: it is a center.

## The verdict

working-verdict =
    { $verdict ->
        [always] So the equilibrium is always stable.
        [wherever-it-exists] So the equilibrium is stable wherever it exists.
        [never] So the equilibrium is never stable.
        [saddle] So the equilibrium is a saddle: never stable.
        [center] So the equilibrium is a center: closed orbits surround it, so it is neutrally stable.
       *[conditional] So the equilibrium is stable if { $condition }.
    }
working-long-condition = So the equilibrium is stable only under a long condition, which --json gives.
    .python = So the equilibrium is stable only under a long condition, which `.to_dict()` gives.
    .page = So the equilibrium is stable only under a long condition, which the JSON under “Save or copy” gives.

## Solving in time

working-separate-variables = To solve the equation, separate the variables: { $equation }.
working-partial-fractions = Split into partial fractions: { $equation }.
working-integrate = Integrate from the start to time t: { $equation }.
working-exponentiate = Take the exponential of each side: { $equation }.
working-multiply = Each step multiplies { $quantity } by { $by }, so after t steps { $result }.
working-add = Each step raises { $quantity } by { $by }, so after t steps { $result }.
working-start = Put in { $start } to get { $solution }.
working-reach = Set { $level } and solve for the time: { $time }.

## Growth

working-factor =
    { $discrete ->
        [true] In t steps { $quantity } is multiplied by { $growth }. The factor of one step is { $factor }, and the matching rate is its log, { $rate }.
       *[false] In a time t, { $quantity } is multiplied by { $growth }. The factor of one unit of time is { $factor }, the exponential of the rate { $rate }.
    }
working-doubling = Where it grows, it has doubled when { $equation }. Take logs: { $time }.
working-halving = Where it declines, it has halved when { $equation }. Take logs: { $time }.
working-lifetime =
    { $discrete ->
        [true] If deaths alone make it decline, the share alive after t steps is { $share }. Summing that geometric series from t = 0 gives the mean lifetime, { $lifetime }.
       *[false] If deaths alone make it decline, the share alive at time t is { $share }. Integrating that from t = 0 gives the mean lifetime, { $lifetime }.
    }

## Conserved quantities, yields and scales

working-total = In { $quantity } the changes cancel, so it is conserved.
working-first-integral = Divide one equation by the other. The variables separate, and integrating each side shows that { $quantity } is conserved.
working-peak = At its peak, the yield stands still as the equilibrium moves with the control: { $equation }.
working-yield-curve = At the harvested equilibrium { $state }, so { $curve }.
working-yield-slope = The slope of that yield against { $control } is { $slope }, which is zero at { $peak }.
working-best = So the best is { $best }.
working-scale = Terms that are added share their units. Choosing the units that this leaves free gives { $equations }.
