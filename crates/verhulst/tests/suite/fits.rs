//! `fit` against SciPy's least squares on closed forms, and against values planted in exact data.

use super::close;
use verhulst::{Error, ErrorModel, Estimate, Fit, FitResult, Fitted, Model, data::Table};

fn table(header: &str, rows: impl IntoIterator<Item = Vec<f64>>) -> Table {
    let cell = |x: &f64| if x.is_nan() { String::new() } else { format!("{x:e}") };
    let line = |row: Vec<f64>| row.iter().map(cell).collect::<Vec<_>>().join(",") + "\n";
    let text = format!("{header}\n{}", rows.into_iter().map(line).collect::<String>());
    Table::from_bytes("test.csv", text).read().unwrap()
}

fn example(name: &str) -> Table {
    Table::open(name).read().unwrap()
}

fn of<'a>(table: &'a Table, model: &str) -> Fit<'a> {
    table.fit().model(&Model::new(model).unwrap())
}

fn best(fit: Fit) -> Fitted {
    fit.run().unwrap().fits.remove(0)
}

fn estimate(fit: &Fitted, name: &str) -> Estimate {
    *fit.estimates.get(name).or(fit.derived.get(name)).unwrap()
}

#[track_caller]
fn finds(fit: &Fitted, want: &[(&str, f64)], tolerance: f64) {
    want.iter().for_each(|(name, value)| close(estimate(fit, name).value, *value, tolerance));
}

fn warns(fit: &Fitted, kind: &str, name: &str) -> bool {
    fit.warnings
        .iter()
        .any(|warning| warning.kind == kind && warning.name.as_deref().unwrap_or("") == name)
}

fn refusal(fit: Fit) -> String {
    match fit.run() {
        Err(error @ Error::Input(_)) => error.to_string(),
        other => panic!("{other:?}"),
    }
}

fn logistic(r: f64, capacity: f64, start: f64, t: f64) -> f64 {
    capacity / (1.0 + (capacity / start - 1.0) * (-r * t).exp())
}

fn normal(rng: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

#[test]
fn yeast_has_scipy_s_estimates_and_profile_intervals() {
    let fit = best(of(&example("yeast"), "dn/dt = r n (1 - n/K); msy = r K/4"));
    finds(&fit, &[("r", 0.546994727), ("K", 663.021991), ("n", 9.13551718)], 1e-6);
    close(estimate(&fit, "K").se, 1.70272870, 1e-5);
    close(fit.aicc, 108.953612, 1e-7);
    for (name, ends) in [
        ("r", [0.535188022, 0.559140896]),
        ("K", [659.417533, 666.668285]),
        ("msy", [88.9431393, 92.4428131]),
    ] {
        estimate(&fit, name).ci.iter().zip(ends).for_each(|(&got, want)| close(got, want, 2e-6));
    }
}

#[test]
fn poisson_counts_have_their_likelihood_interval() {
    let fit = best(of(&example("pheasants"), "exponential").error(ErrorModel::Poisson));
    finds(&fit, &[("r", 0.87059765), ("n", 18.283186)], 1e-6);
    estimate(&fit, "r")
        .ci
        .iter()
        .zip([0.83211344, 0.90997031])
        .for_each(|(&got, want)| close(got, want, 1e-5));
    close(fit.aicc, 96.1196816, 1e-7);
    assert!(warns(&fit, "overdispersed", ""));
}

#[test]
fn the_usual_models_are_ranked_with_weights() {
    let FitResult { fits, .. } = example("yeast").fit().run().unwrap();
    assert_eq!([&fits[0].name, &fits[1].name], ["logistic", "theta-logistic"]);
    close(fits.iter().map(|fit| fit.weight).sum(), 1.0, 1e-12);
    close(fits[1].weight / fits[0].weight, (0.5 * (fits[0].aicc - fits[1].aicc)).exp(), 1e-12);
}

#[test]
fn hare_and_lynx_need_no_start_in_any_units_or_calendar() {
    let [hare, lynx] = &example("hare-lynx").describe().series[..] else { panic!() };
    for (seed, (year, origin, pelts)) in
        [(1.0, 1900.0, 1.0), (365.25, 0.0, 1e9), (1e-3, -7.0, 1e-9)].into_iter().enumerate()
    {
        let rows = (0..21).map(|k| {
            vec![origin + year * k as f64, pelts * hare.values[k], pelts * lynx.values[k]]
        });
        let counts = table("time,u,v", rows);
        let fit = best(
            of(&counts, "u' = a u - b u v; v' = c u v - d v")
                .error(ErrorModel::Lognormal)
                .seed(seed as u64),
        );
        close(fit.rss, 2.01866116, 1e-7);
        finds(
            &fit,
            &[("a", 0.540159 / year), ("c", 0.02369464 / year / pelts), ("v", 5.844506 * pelts)],
            1e-4,
        );
    }
}

#[test]
fn early_growth_cannot_fix_the_capacity() {
    let mut rng = fastrand::Rng::with_seed(3);
    let counts = table(
        "t,n",
        (0..9).map(f64::from).map(|t| vec![t, 10.0 * (0.3 * t + 0.03 * normal(&mut rng)).exp()]),
    );
    let fit = best(of(&counts, "logistic").error(ErrorModel::Lognormal));
    assert!(warns(&fit, "unidentified", "K") && !warns(&fit, "unidentified", "r"));
    assert!(estimate(&fit, "K").ci[0] > 200.0 && estimate(&fit, "K").ci[1] == f64::INFINITY);

    let fit = best(of(&counts, "n' = a b n; rate = a b").error(ErrorModel::Lognormal));
    assert!(warns(&fit, "unidentified", "a") && estimate(&fit, "b").se == f64::INFINITY);
    // The product is the slope of the regression on logs, here with Student's t on 6 degrees of freedom.
    let (rate, line) =
        (estimate(&fit, "rate"), counts.describe().series[0].growth.clone().unwrap());
    close(rate.value, line.rate, 1e-6);
    close(
        rate.ci[1] - rate.value,
        (line.ci.unwrap()[1] - line.rate) * 2.446912 / 2.364624 * (7f64 / 6.0).sqrt(),
        1e-3,
    );
}

#[test]
fn values_are_held_and_bounded_but_a_range_in_the_text_is_no_limit() {
    let yeast = example("yeast");
    finds(&best(of(&yeast, "logistic").hold("K", 665.0)), &[("r", 0.543265901)], 1e-6);
    let fit = best(of(&yeast, "logistic").bound("K", 665.0, 900.0));
    assert!(warns(&fit, "at-bound", "K") && estimate(&fit, "K").ci[0] == 665.0);
    finds(&fit, &[("r", 0.543265901)], 1e-6);
    let falling = table("t,n", (0..8).map(f64::from).map(|t| vec![t, 50.0 * (-0.4 * t).exp()]));
    let fit = best(of(&falling, "n' = r n; r = 1 in 0..4"));
    finds(&fit, &[("r", -0.4)], 1e-7);
    assert!(warns(&fit, "negative", "r"));
}

/// B[t+1] = B + 0.4 B (1 - B/1000) - catch, seen as 0.002 B.
fn fishery() -> (Table, f64) {
    let mut stock = 1000.0;
    let rows: Vec<Vec<f64>> = (0..25)
        .map(|k| {
            let catch = 40.0 + 80.0 * (f64::from(k) / 8.0).sin().powi(2);
            let row =
                vec![1990.0 + f64::from(k), catch, if k < 3 { f64::NAN } else { 0.002 * stock }];
            stock += 0.4 * stock * (1.0 - stock / 1000.0) - catch;
            row
        })
        .collect();
    (table("Year,Catch,CPUE", rows), stock)
}

#[test]
fn an_input_drives_the_fit_and_its_projection() {
    let (counts, stock) = fishery();
    let want = [("r", 0.4), ("K", 1000.0), ("q", 0.002)];
    let shifted =
        "input catch; B[t] = B[t-1] + r B[t-1] (1 - B[t-1]/K) - catch[t-1]; B[0] = K; cpue = q B";
    finds(&best(of(&counts, shifted)), &want, 1e-7);

    let fit = best(of(&counts, "schaefer").hold("catch", 20.0).until(2016.0));
    finds(&fit, &[&want[..], &[("msy", 100.0)]].concat(), 1e-7);
    assert_eq!(fit.projection[0].t, [2015.0, 2016.0]);
    close(fit.projection[0].value[0], stock, 1e-6);
    close(fit.projection[0].value[1], stock + 0.4 * stock * (1.0 - stock / 1000.0) - 20.0, 1e-6);

    // The model file needs nothing more: B = 500 + √(250000 - 20 × 2500).
    let rest = Model::parse(fit.model().text()).unwrap().analyze().run().unwrap();
    close(rest.equilibria[1].state.values()[0], 500.0 + 200_000f64.sqrt(), 1e-6);
}

#[test]
fn a_flow_holds_its_input_until_the_next_row() {
    let (mut level, mut rows) = (2.0, Vec::new());
    let times = [0.0, 0.5, 2.0, 2.25, 4.0, 7.0, 7.5, 9.0];
    for (k, t) in times.into_iter().enumerate() {
        let supply = (k % 3) as f64;
        rows.push(vec![t, supply, level]);
        let rest = 1.5 * supply / 0.7;
        level = rest + (level - rest) * (-0.7 * (times.get(k + 1).unwrap_or(&t) - t)).exp();
    }
    let fit = best(of(&table("t,food,x", rows), "input food; x' = a food - m x"));
    finds(&fit, &[("a", 1.5), ("m", 0.7), ("x", 2.0)], 1e-7);
}

#[test]
fn a_delay_is_estimated_with_the_rest() {
    // x' = -b x(t - T) with a constant past is a sum of powers, by the method of steps.
    let (b, delay) = (0.9f64, 1.3);
    let exact = |t: f64| {
        let term = |k: i32| {
            (-b * (t - f64::from(k - 1) * delay).max(0.0)).powi(k)
                / (1..=k).map(f64::from).product::<f64>()
        };
        4.0 * (0..12).map(term).sum::<f64>()
    };
    let counts = table("t,x", (0..30).map(|k| 0.35 * f64::from(k)).map(|t| vec![t, exact(t)]));
    let model = Model::new("x' = -b x(t - T)").unwrap().allow_negative();
    finds(&best(counts.fit().model(&model)), &[("b", b), ("T", delay), ("x", 4.0)], 1e-6);
    finds(&best(counts.fit().model(&model).one_step()), &[("b", b), ("T", delay)], 1e-2);
}

#[test]
fn an_unobserved_variable_is_found_through_the_observed_one() {
    let young = |t: f64| 50.0 * 0.8 / (0.8 - 0.2) * ((-0.2 * t).exp() - (-0.8 * t).exp());
    let counts = table("day,larvae", (0..15).map(f64::from).map(|t| vec![t, young(t)]));
    let model = "eggs' = -h eggs; larvae' = h eggs - m larvae; dead' = m larvae; larvae(0) = 0";
    let fit = best(of(&counts, model).hold("larvae", 0.0).bound("h", 0.5, 5.0));
    finds(&fit, &[("h", 0.8), ("m", 0.2), ("eggs", 50.0)], 1e-6);
    assert!(fit.estimates.get("dead").is_none());
}

#[test]
fn a_switch_in_time_is_estimated() {
    let exact = |t: f64| 3.0 * (0.5 * t.min(4.3) - 0.2 * (t - 4.3).max(0.0)).exp();
    let counts = table("t,n", (0..12).map(f64::from).map(|t| vec![t, exact(t)]));
    let fit = best(of(&counts, "n' = if(t < s, a, -m) n"));
    finds(&fit, &[("s", 4.3), ("a", 0.5), ("m", 0.2)], 1e-5);
}

#[test]
fn chaos_is_fitted_one_step_ahead_with_a_lag_and_a_gap() {
    let mut series = vec![30f64, 80.0];
    (2..40).for_each(|k| {
        series.push(series[k - 1] * (2.8 - 0.02 * series[k - 1] - 0.003 * series[k - 2]).exp())
    });
    let rows = (0..40).map(|k| vec![k as f64, if k == 17 { f64::NAN } else { series[k] }]);
    let fit = best(of(&table("t,N", rows), "N[t+1] = N exp(r - a N - b N[t-1])").one_step());
    finds(&fit, &[("r", 2.8), ("a", 0.02), ("b", 0.003)], 1e-7);
    assert_eq!(fit.n, 37);
    let orbit = std::iter::successors(Some(0.2), |x| Some(3.9 * x * (1.0 - x)));
    let counts = table("t,x", orbit.zip(0..30).map(|(x, t)| vec![t.into(), x]));
    let fit = best(of(&counts, "logistic-map"));
    assert!(warns(&fit, "sensitive", "") || fit.rss < 1e-12, "{:?}", fit.warnings);
}

#[test]
fn of_aliases_the_slowest_is_taken() {
    let counts = table("x,y", (0..20).map(f64::from).map(|x| vec![x, 5.0 + 2.0 * (0.7 * x).sin()]));
    for guess in [0.6, 0.7 + std::f64::consts::TAU] {
        finds(
            &best(of(&counts, "y(x) = m + a sin(w x)").start("w", guess)),
            &[("w", 0.7), ("a", 2.0)],
            1e-7,
        );
    }
}

#[test]
fn a_curve_finds_its_place_in_the_calendar() {
    let counts = table(
        "year,area",
        (1950..1990).map(f64::from).map(|t| vec![t, 80.0 / (1.0 + (-0.3 * (t - 1971.5)).exp())]),
    );
    finds(
        &best(of(&counts, "N(t) = K/(1 + exp(-r (t - t0)))")),
        &[("K", 80.0), ("r", 0.3), ("t0", 1971.5)],
        1e-7,
    );
    let rows = (0..12)
        .map(|k| [f64::from(k), f64::from(k * 7 % 5 + 1)])
        .map(|[s, e]| vec![s, e, 2.0 * s.powf(0.7) / e]);
    finds(
        &best(of(&table("stock,effort,y", rows), "y(stock, effort) = a stock^b/effort")),
        &[("a", 2.0), ("b", 0.7)],
        1e-7,
    );
}

#[test]
fn a_curve_that_cannot_reach_the_calendar_counts_from_its_first_row() {
    let fit = best(of(&example("pheasants"), "N(t) = a exp(r t)").error(ErrorModel::Lognormal));
    finds(&fit, &[("r", 1.0362025761)], 1e-7);
    assert!(fit.origin == 1937.0 && warns(&fit, "origin", ""));
}

#[test]
fn stiff_equations_and_negative_values_are_fitted() {
    // y follows x within a millionth of a time unit, so x is logistic.
    let counts = table("t,x", (0..12).map(f64::from).map(|t| vec![t, logistic(0.8, 50.0, 2.0, t)]));
    let fit = best(of(&counts, "x' = r x (1 - y/K); y' = 1e6 (x - y); y(0) = x"));
    finds(&fit, &[("r", 0.8), ("K", 50.0), ("x", 2.0)], 1e-4);
    let debt = table("t,n", (0..6).map(f64::from).map(|t| vec![t, -3.0 * (0.5 * t).exp()]));
    let fit = best(debt.fit().model(&Model::new("exponential").unwrap().allow_negative()));
    finds(&fit, &[("r", 0.5), ("n", -3.0)], 1e-7);
}

#[test]
fn a_wrong_shape_is_said_to_leave_a_pattern() {
    assert!(warns(&best(of(&example("yeast"), "gompertz")), "residuals", "n"));
    assert!(!warns(&best(of(&example("yeast"), "logistic")), "residuals", "n"));
}

#[test]
fn a_rival_optimum_is_named() {
    // Two peaks of nearly one height, and a model with one.
    let peak = |x: f64, at: f64| (-(x - at).powi(2)).exp();
    let counts = table(
        "x,y",
        (0..41).map(|k| 0.5 * f64::from(k)).map(|x| vec![x, peak(x, 5.0) + 0.99 * peak(x, 15.0)]),
    );
    let fit = best(of(&counts, "y(x) = a exp(-(x - m)^2)"));
    finds(&fit, &[("m", 5.0)], 1e-5);
    assert!(warns(&fit, "rival", "m"), "{:?}", fit.warnings);
}

#[test]
fn one_group_s_failure_does_not_stop_the_rest() {
    let row =
        |site: &str, r: f64, t: i32| format!("{site},{t},{}\n", 5.0 * (r * f64::from(t)).exp());
    let rows = (0..6)
        .flat_map(|t| [row("east", 0.2, t), row("west", -0.1, t)])
        .chain([row("north", 0.0, 0)]);
    let text = format!("site,year,n\n{}", rows.collect::<String>());
    let counts = Table::from_bytes("sites.csv", text).by("site").read().unwrap();
    let result = of(&counts, "exponential").run().unwrap();
    result.fits.iter().zip([0.2, -0.1]).for_each(|(fit, r)| finds(fit, &[("r", r)], 1e-7));
    assert_eq!(
        (result.fits.len(), result.failures[0].group.get("site").unwrap().as_str()),
        (2, "north")
    );

    // The same rows as two species of one model.
    let fit = best(of(&counts, "east' = a east; west' = b west"));
    finds(&fit, &[("a", 0.2), ("b", -0.1)], 1e-7);
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_repair() {
    let zero = table("t,n", [[0.0, 0.0], [1.0, 2.5], [2.0, 4.0], [3.0, 9.0]].map(Vec::from));
    let holed = table(
        "year,catch,cpue",
        (0..9).map(f64::from).map(|t| vec![t, if t == 4.0 { f64::NAN } else { 1.0 }, 9.0 - t]),
    );
    let (pelts, uneven) =
        (example("hare-lynx"), table("t,N", [0.0, 1.0, 2.3, 3.0, 4.7].map(|t| vec![t, 1.0 + t])));
    let [nothing, debt] = [0.0, -3.0].map(|n| table("t,n", (0..6).map(|t| vec![t.into(), n])));
    let cases = [
        (of(&zero, "logistic").error(ErrorModel::Lognormal), "cell B2"),
        (of(&zero, "logistic").error(ErrorModel::Poisson), "cell B3"),
        (of(&zero, "theta-logistic"), "4 observations cannot estimate 4 unknowns"),
        (of(&zero, "logistic").until(2.0), "not after the last observation"),
        (of(&zero, "logistic").hold("k", 2.0), "did you mean `K`"),
        (of(&nothing, "logistic"), "every count is zero"),
        (of(&debt, "exponential"), "--allow-negative"),
        (of(&zero, "schaefer"), "--column catch="),
        (of(&holed, "schaefer"), "no value at the time 4"),
        (of(&pelts, "lotka-volterra"), "--column H=hare --column P=lynx"),
        (of(&uneven, "geometric"), "whole steps"),
    ];
    for (fit, says) in cases {
        let message = refusal(fit);
        assert!(message.contains(says), "{message}");
    }
}

/// Each count of misses is binomial, with a standard deviation of 1.1% of the 400 runs.
#[test]
fn intervals_and_bands_cover_the_truth_95_times_in_100() {
    const RUNS: u32 = 400;
    let model = Model::new("N[t+1] = R N/(1 + (R - 1) N/K); peak = K log(R)/4").unwrap();
    let truth = [("R", 0.6f64.exp()), ("K", 500.0), ("N", 12.0), ("peak", 75.0)];
    let mut covered = [0; 5];
    for seed in 0..RUNS {
        let mut rng = fastrand::Rng::with_seed(seed.into());
        let rows = (0..14)
            .map(f64::from)
            .map(|t| vec![t, logistic(0.6, 500.0, 12.0, t) * (0.12 * normal(&mut rng)).exp()]);
        let fit =
            best(table("t,N", rows).fit().model(&model).error(ErrorModel::Lognormal).until(16.0));
        let ends = truth.iter().map(|(name, value)| (estimate(&fit, name).ci, *value));
        let band = (
            [fit.projection[0].low[2], fit.projection[0].high[2]],
            logistic(0.6, 500.0, 12.0, 16.0),
        );
        for (count, ([low, high], value)) in covered.iter_mut().zip(ends.chain([band])) {
            *count += u32::from((low..=high).contains(&value));
        }
    }
    println!("covered of {RUNS}: {covered:?}");
    assert!(covered.iter().all(|count| (368..=392).contains(count)), "{covered:?}");
}

/// On a grid of r and K, with q solved for, NumPy finds yields up to 776 within the 95% region.
#[test]
fn an_interval_holds_every_good_trial_that_the_others_found() {
    let catches = [250.0, 380.0, 520.0, 640.0, 720.0, 780.0, 820.0, 800.0];
    let index = [10.0, 10.0, 8.5, 8.6, 8.3, 7.1, 7.2, 5.0];
    let decline = table("year,catch,cpue", (0..8).map(|k| vec![k as f64, catches[k], index[k]]));
    let fit = best(of(&decline, "schaefer").error(ErrorModel::Lognormal));
    close(estimate(&fit, "msy").ci[1], 776.0, 0.1);
    assert!(warns(&fit, "interval", "msy"));

    let unnamed =
        table("year,landings,index", (0..8).map(|k| vec![k as f64, catches[k], index[k]]));
    assert!(refusal(of(&unnamed, "schaefer")).contains("the model has B, cpue, catch"));
}

#[test]
fn a_failed_fit_gives_its_fault_and_its_advice_on_one_line() {
    let yeast = example("yeast");
    let result = of(&yeast, "logistic").model(&Model::new("schaefer").unwrap()).run().unwrap();
    let [failure] = &result.failures[..] else { panic!("{:?}", result.failures) };
    assert!(failure.message.contains("; ") && !failure.message.contains('\n'), "{failure:?}");
    assert_eq!(failure.wording.code(), "fit-failure");
    assert_eq!(failure.wording.english(), failure.message);
}
