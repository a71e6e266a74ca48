### How the models that `fit` fitted compare. $first, $others, $simpler, $richer and $better name models.

## By AICc

ranking-heading = { $count } models, ranked by AICc
ranking-column-model = model
ranking-column-unknowns = unknowns
ranking-column-sum =
    { $is_poisson ->
        [true] deviance
       *[false] RSS
    }
ranking-column-aicc = AICc
ranking-column-weight = weight
ranking-column-not-estimable = cannot estimate
ranking-aicc =
    { $is_poisson ->
        [true] AICc weighs the deviance against the number of unknowns, and lower is better.
       *[false] AICc weighs the residual sum of squares (RSS) against the number of unknowns, and lower is better.
    }
ranking-misleads =
    { $is_poisson ->
        [true] Here it misleads: { $first } comes first only because AICc's penalty is so heavy on { $count } counts. Its deviance is { $ratio } times that of { $richer }, and the test below rejects it.
       *[false] Here it misleads: { $first } comes first only because AICc's penalty is so heavy on { $count } counts. Its RSS is { $ratio } times that of { $richer }, and the test below rejects it.
    }
ranking-close = It does not tell { $first } from { $others }.

## Tests of nested models

ranking-tests-heading =
    { $is_an_f_test ->
        [true] Nested models (F test, at the 5% level)
       *[false] Nested models (likelihood ratio, at the 5% level)
    }
ranking-restriction = { $simpler } is { $richer } with { $values }.
ranking-special-case = { $simpler } is a special case of { $richer }.
# $statistic is "F(1, 16) = 12.3", and $p is "p = 0.003".
ranking-test =
    { $is_significant ->
        [true] { $statistic }, { $p }: { $richer } fits significantly better.
       *[false] { $statistic }, { $p }: { $richer } does not fit significantly better.
    }
ranking-too-sure = The counts do not scatter around { $models } as the test assumes, so p is too small there.

## Whether growth is exponential. $change is a clause from counts.ftl, such as counts-growth-slows.

ranking-exponential-heading = Is it exponential?
ranking-counts-cycle = No: the counts cycle.
ranking-both-deny = No: { $better } fits clearly better. The log plot agrees: { $change }.
ranking-fit-denies = Probably not: { $better } fits clearly better, though the log plot alone does not show that the rate changes steadily.
ranking-undecided = Undecided: { $better } fits clearly better, but the log plot does not show that the rate changes steadily. Here the largest counts weigh most.
ranking-undecided-help = If the scatter grows with the counts, --error lognormal is the fairer test.
    .python = If the scatter grows with the counts, `error="lognormal"` is the fairer test.
    .page = If the scatter grows with the counts, “Scatter” set to lognormal is the fairer test.
ranking-plot-denies = No: the log plot shows that { $change }. But none of these models fits clearly better.
ranking-plot-denies-help = Here the largest counts weigh most; --error lognormal weighs all alike, as the log plot does.
    .python = Here the largest counts weigh most; `error="lognormal"` weighs all alike, as the log plot does.
    .page = Here the largest counts weigh most; “Scatter” set to lognormal weighs all alike, as the log plot does.
ranking-neither-denies = It may be: no other model is shown to fit better, and the log plot does not show that the rate changes steadily.
