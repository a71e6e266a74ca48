### How each series of counts grows or cycles. $every is "every 3 years", $span is "3 years", and
### $unit and $units are "year" and "years".

counts-name-in-group = { $name } ({ $group })
counts-heading =
    { $count ->
        [one] { $name }: { $count } count from { $from } to { $to }
       *[other] { $name }: { $count } counts from { $from } to { $to }
    }
counts-heading-of-none = { $name }: 0 counts

## The trend. After the first two, $rate is one of them.

counts-rate = { $rate } per { $unit }
counts-rate-with-interval = { $rate } per { $unit } (95% interval { $low } to { $high })
counts-level = Regression on logs shows no clear rise or fall overall: the rate is { $rate }.
counts-trend-of-a-cycle = Regression on logs gives a rate of { $rate }, but part of a cycle can pass for a trend.
counts-trend = By regression on logs, the rate of growth is { $rate }: a factor of { $factor } each { $unit }.
counts-doubling =
    { $is_an_average ->
        [true] At that average rate it doubles { $every }.
       *[false] It doubles { $every }.
    }
counts-half-life =
    { $is_an_average ->
        [true] At that average rate it has a half-life of { $span }.
       *[false] It has a half-life of { $span }.
    }

## Whether the rate changes

counts-level-but = But { $change }.
counts-line-bends = A straight line explains { $percent }% of the variation in the logs, but { $change }.
counts-line-wanders = A straight line explains { $percent }% of the variation in the logs, and the rate wanders, though not steadily one way.
counts-line-is-straight = A straight line explains { $percent }% of the variation in the logs, and the log plot does not show that the rate changes.
counts-line-is-short = A straight line explains { $percent }% of the variation in the logs, and the log plot alone does not show that the rate changes.
counts-line-is-short-help = With so few counts, `fit` is the sharper test.
    .python = With so few counts, `fit(…)` is the sharper test.
    .page = With so few counts, “Fit” is the sharper test.
counts-early-and-late = The rate is { $early } per { $unit } from { $early_from } to { $early_to }, and { $late } from { $late_from } to { $late_to }.

## Each of these clauses can be $change, above and in ranking.ftl.

counts-rate-falls = the rate falls, so it is not exponential
counts-rate-rises = the rate rises, so it is not exponential
counts-growth-slows = growth is slowing, so it is not exponential
counts-decline-steepens = the decline is steepening, so it is not exponential
counts-growth-speeds-up = growth is speeding up, so it is faster than exponential
counts-decline-eases = the decline is easing, so it is not exponential

## Survival and cycles

counts-survival =
    { $method ->
        [lack] If the counts follow one cohort, survival is { $survival } each { $unit }, by Lack's cohort estimate, and the mean lifetime is { $span }.
        [pooled-ratio] If the counts follow one cohort, survival is { $survival } each { $unit }, by the pooled ratio of survivors, and the mean lifetime is { $span }.
       *[constant-risk] If the counts follow one cohort, survival is { $survival } each { $unit }, by a constant risk of death, and the mean lifetime is { $span }.
    }
counts-survival-by-regression = Regression on logs puts survival at { $survival }.
counts-cycles = It cycles, with a period of about { $period } { $units }.

## Many series, a row for each

counts-heading-of-many = { $count } series (growth per { $unit }, by regression on logs)
counts-column-series = series
# The number of counts.
counts-column-count = n
counts-column-rate = rate
# Half the width of the rate's interval.
counts-column-interval = 95%
counts-column-remarks = remarks
counts-remark-doubles = doubles in { $time }
counts-remark-halves = halves in { $time }
counts-remark-rate-falls = rate falls
counts-remark-rate-rises = rate rises
counts-remark-survival = survival { $survival }
counts-remark-period = period { $period }
counts-all-in-files = --json or -o FILE.csv gives all { $count }.
    .python = `.to_dict()` or `.to_pandas()` gives all { $count }.
    .page = The JSON or CSV under “Save or copy” gives all { $count }.

## Two series. $across and $up name those on the axes of a phase plane.

counts-heading-of-leads = Which leads
counts-leads = { $leader } leads { $follower } by about { $lag } { $units }, as prey leads its predator.
counts-loop-turns =
    { $turn ->
        [clockwise] With { $across } across and { $up } up, the loop turns clockwise.
       *[counterclockwise] With { $across } across and { $up } up, the loop turns counterclockwise.
    }
counts-stretch = from about { $from } to { $to }
counts-turns-backwards = It turns backwards { $stretches }, as if { $leader } ate { $follower }.
counts-single-loop =
    With { $across } across and { $up } up, the counts trace { $is_narrow ->
        [true] one narrow loop
       *[false] one loop
    }, which on balance turns { $turn ->
        [clockwise] clockwise
       *[counterclockwise] counterclockwise
    }: { $leader } leads, as if { $follower } ate { $leader }. One such loop could also arise by chance.
