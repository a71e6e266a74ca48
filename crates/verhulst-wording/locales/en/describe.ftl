### Warnings about the series of a table. $series is a series' name, and $place is where a value is,
### such as "cell B3".

describe-no-time = `{ $series }` has values with no time, first in { $place }, which were left out.
describe-negative = `{ $series }` is negative in { $place }, so it has no growth rate.
describe-zeros = `{ $series }` is zero in { $zeros } of { $total } counts, first in { $place }. Zero has no log, so the growth rate rests on the other counts alone, and may be biased.
describe-replicates = `{ $series }` has more than one value at time { $t }. They were taken as replicates; --by or --where separates them.
    .python = `{ $series }` has more than one value at time { $t }. They were taken as replicates; `by=` or `where=` separates them.
    .page = `{ $series }` has more than one value at time { $t }. They were taken as replicates; “Group by” or “Where” under “How to read” separates them.
describe-correlated-residuals = `{ $series }` stays above or below its regression line for long stretches, so the 95% interval of its growth rate is too narrow.
# $warning is one of the messages above.
describe-also-others =
    { $count ->
        [1] { $warning } The same holds for one other series.
       *[other] { $warning } The same holds for { $count } other series.
    }
describe-too-many-to-pair = Leads and lags are sought only among { $limit } series or fewer. Pick some with --where.
    .python = Leads and lags are sought only among { $limit } series or fewer. Pick some with `where=`.
    .page = Leads and lags are sought only among { $limit } series or fewer. Pick some with “Where” under “How to read”.
