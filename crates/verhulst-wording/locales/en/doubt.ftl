### What to know before relying on a fit.

## What was assumed

doubt-step-assumed = One step of the map is taken to be { $step } in the time of the data.
doubt-lag-held = { $name } is a whole number of steps, so it is held at { $value }.
doubt-input-held = { $name } is held constant, so its column is not used. With --until, the value is for the projection alone.
    .python = { $name } is held constant, so its column is not used. With `until=`, the value is for the projection alone.
    .page = { $name } is held constant, so its column is not used. With “Project until”, the value is for the projection alone.
# $name is a curve's argument, such as t.
doubt-origin-moved = { $name } is counted from { $origin }, since the curve could not be fitted so far from zero. --origin 0 forbids that.
    .python = { $name } is counted from { $origin }, since the curve could not be fitted so far from zero. `origin=0` forbids that.
    .page = { $name } is counted from { $origin }, since the curve could not be fitted so far from zero. In a terminal, --origin 0 forbids that.

## An estimate and its interval

doubt-at-bound = { $name } is on its bound, { $value }: the data would put it beyond. Its standard error does not apply.
doubt-no-limits = The data cannot estimate { $name }: much smaller and much larger values fit as well.
doubt-no-upper-limit = The data cannot estimate { $name }: it is at least { $low }, but they set no upper limit.
doubt-no-lower-limit = The data cannot estimate { $name }: it is at most { $high }, but they set no lower limit.
doubt-negative = { $name } comes out negative, though the model has it positive. A bound such as { $name }=0..{ $high } prevents that.
    .python = { $name } comes out negative, though the model has it positive. A bound such as `bounds={"{"}"{ $name }": (0, { $high }){"}"}` prevents that.
    .page = { $name } comes out negative, though the model has it positive. A bound such as `{ $name }=0..{ $high }` under “Hold” prevents that.
doubt-rough-interval = The interval of { $name } could not be followed to its end, so it is only a rough one.

## The search

# $values is a list such as "r = 0.5, K = 660".
doubt-rival = A rival fit is about as good, and lies outside the intervals: { $values }.
doubt-found-once = Only one starting guess led to this fit, so a better one may exist. Try another --seed, or give a guess with --start.
    .python = Only one starting guess led to this fit, so a better one may exist. Try another `seed=`, or give a guess with `start=`.
    .page = Only one starting guess led to this fit, so a better one may exist. Write guesses as values in the model's text, or try another --seed in a terminal.
doubt-sensitive = The run is extremely sensitive to its values, as in chaos or just before a blow-up, so a better fit may exist. For chaos, --one-step is sounder.
    .python = The run is extremely sensitive to its values, as in chaos or just before a blow-up, so a better fit may exist. For chaos, `one_step=True` is sounder.
    .page = The run is extremely sensitive to its values, as in chaos or just before a blow-up, so a better fit may exist. For chaos, “One step ahead” is sounder.

## The residuals

doubt-autocorrelated = The counts of { $name } stay above or below the fit for long stretches. The model misses part of their shape, so the intervals are too narrow.
doubt-overdispersed = The counts scatter { $factor } times as much as Poisson counts do, so the intervals are too narrow. Try --error lognormal.
    .python = The counts scatter { $factor } times as much as Poisson counts do, so the intervals are too narrow. Try `error="lognormal"`.
    .page = The counts scatter { $factor } times as much as Poisson counts do, so the intervals are too narrow. Try lognormal under “Scatter”.
doubt-unequal-scales = One series is far larger than another, and with normal errors it decides the fit. Try --error lognormal.
    .python = One series is far larger than another, and with normal errors it decides the fit. Try `error="lognormal"`.
    .page = One series is far larger than another, and with normal errors it decides the fit. Try lognormal under “Scatter”.

## The projection

doubt-projection-cut-short = The projection ends before { $time }: by then the population has collapsed or blown up.
# $name is an input, such as the catch.
doubt-input-kept = The projection keeps { $name } at its last value, { $value }. Give another as in { $name }=0.
    .python = The projection keeps { $name } at its last value, { $value }. Give another as in `hold={"{"}"{ $name }": 0{"}"}`.
    .page = The projection keeps { $name } at its last value, { $value }. Give another under “Hold”, as in `{ $name }=0`.

## The ranking

doubt-different-data = The models were fitted to different observations, so their order means nothing and they have no weights.
doubt-no-aicc = There are too few observations for AICc, so their order means nothing and they have no weights.
# $best and $rival are models. $group names the first group of rows that this concerns, and is given
# if $grouped. $more is the number of other such groups.
doubt-few-counts =
    { $grouped ->
        [true]
            { $more ->
                [0] The number of counts, not the fit, decides the ranking for { $group }.
               *[other] The number of counts, not the fit, decides the ranking for { $group } and { $more } more.
            }
       *[false] The number of counts, not the fit, decides the ranking.
    } { $rival } fits more closely than { $best }, but with only { $counts } counts AICc's penalty for each further unknown outweighs that.
doubt-cycles = `{ $column }` cycles, with a period of about { $period }, which none of the usual growth models can. Name a model with a delay or a second species.
