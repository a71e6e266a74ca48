//! Growth, survival, cycles, and who leads.

use super::{describe, open, warns};
use crate::close;
use std::f64::consts::{LN_2, TAU};
use verhulst::data::{Description, Pace, SurvivalMethod, Table, Turn};

fn table(t: impl Iterator<Item = f64>, mut logs: impl FnMut(f64) -> Vec<f64>) -> Description {
    let rows = t.map(|t| {
        logs(t).iter().fold(t.to_string(), |row, log| format!("{row},{}", log.exp())) + "\n"
    });
    describe(open(&format!("t,a,b\n{}", rows.collect::<String>())))
}

fn steps(count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(f64::from)
}

fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
}

/// Expected values are from SciPy's `linregress` and `t.ppf`.
#[test]
fn growth_by_regression_on_logs() {
    let found = describe(Table::open("pheasants"));
    let growth = found.series[0].growth.as_ref().unwrap();
    close(growth.rate, 1.0362025761, 1e-9);
    close(growth.doubling_time.unwrap(), LN_2 / 1.0362025761, 1e-9);
    close(growth.r_squared, 0.989218976543, 1e-9);
    close(growth.ci.unwrap()[0], 0.88603107, 1e-7);
    assert_eq!(growth.pace, Pace::Slowing);
    assert!(found.reading.credit.unwrap().contains("Lack 1954"));

    let long = table(steps(3000), |t| vec![(1.0 + t % 7.0).ln()]);
    let growth = long.series[0].growth.as_ref().unwrap();
    close(growth.ci.unwrap()[1] - growth.rate, 2.6218800745e-05, 1e-7);
}

#[test]
fn the_pace_of_known_curves() {
    let pace = |log: fn(f64) -> f64| {
        table(steps(20), |t| vec![log(t)]).series[0].growth.as_ref().unwrap().pace
    };
    assert_eq!(pace(|t| 0.3 * t), Pace::NoEvidence);
    assert_eq!(pace(|t| -(25.0 - t).ln()), Pace::SpeedingUp);
    assert_eq!(pace(|t| -(1.0 + 50.0 * (-0.5 * t).exp()).ln()), Pace::Slowing);
}

#[test]
fn zeros_and_negatives_are_owned_up_to() {
    let found = describe(open("t,a,b\n0,0,1\n1,8,-2\n2,4,3\n3,2,4\n"));
    let growth = found.series[0].growth.as_ref().unwrap();
    close(growth.half_life.unwrap(), 1.0, 1e-12);
    assert_eq!((growth.n, growth.zeros), (3, 1));
    assert!(found.series[1].growth.is_none() && warns(&found, "negative"));
    assert!(found.warnings.iter().any(|w| w.kind == "zeros" && w.message.contains("cell B2")));
}

#[test]
fn cohorts() {
    let estimate = |found: Description| {
        let series = &found.series[0];
        Some((
            series.survival?,
            series.cohort.as_ref()?.method,
            series.cohort.as_ref()?.mean_lifetime,
        ))
    };
    let (survival, method, lifetime) = estimate(describe(Table::open("robins"))).unwrap();
    close(survival, 1.0 - 129.0 / 208.0, 1e-12);
    close(lifetime, 208.0 / 129.0, 1e-12);
    assert_eq!(method, SurvivalMethod::Lack);

    let (survival, method, _) = estimate(describe(open("age,n\n0,100\n2,81\n4,65.61\n"))).unwrap();
    close(survival, 0.9, 1e-12);
    assert_eq!(method, SurvivalMethod::PooledRatio);

    // The hazard that maximises SciPy's binomial likelihood.
    let (_, method, lifetime) =
        estimate(describe(open("day,n\n0,100\n1,70\n3,40\n7,9\n"))).unwrap();
    close(1.0 / lifetime, 0.330149055, 1e-6);
    assert_eq!(method, SurvivalMethod::ConstantHazard);

    assert!(estimate(describe(open("year,n\n1990,100\n1991,50\n1992,20\n"))).is_none());
    assert!(estimate(describe(open("age,n\n0,100\n1,50\n2,55\n3,10\n"))).is_none());
}

#[test]
fn periods_on_even_uneven_and_long_series() {
    let mut random = fastrand::Rng::with_seed(1);
    let uneven: Vec<f64> = (0..60).map(|_| 70.0 * random.f64()).collect();
    for (t, period) in [
        (steps(50).collect(), 9.6),
        (uneven, 9.0),
        (steps(30_000).collect(), 7.3),
        (steps(30_000).collect(), 5000.0),
    ] {
        let drift = 1.0 / t.len() as f64;
        let found = table(t.into_iter(), |t| {
            vec![(TAU * t / period).sin() + drift * t + 0.2 * normal(&mut random)]
        });
        close(found.series[0].period.unwrap(), period, 0.02);
    }
    close(table(steps(20), |t| vec![t % 2.0]).series[0].period.unwrap(), 2.0, 1e-9);
}

#[test]
fn trends_and_red_noise_have_no_period() {
    let shapes: [fn(f64) -> f64; 4] = [
        |t| 0.1 * t,
        |t| -(1.0 + 99.0 * (-0.4 * t).exp()).ln(),
        |t| f64::from(t > 17.0),
        |t| (-(t - 20.0).powi(2) / 9.0).exp(),
    ];
    for shape in shapes {
        assert_eq!(table(steps(40), |t| vec![shape(t)]).series[0].period, None);
    }
    let (mut periods, mut pairs) = (0, 0);
    for seed in 0..500 {
        let (mut random, mut red, mut walk) = (fastrand::Rng::with_seed(seed), 0.0, 0.0);
        let found = table(steps(50), |_| {
            (red, walk) = (0.7 * red + 0.3 * normal(&mut random), walk + 0.3 * normal(&mut random));
            vec![red, walk]
        });
        periods += found.series.iter().filter(|series| series.period.is_some()).count();
        pairs += found.pairs.len();
    }
    assert!(periods <= 20 && pairs <= 10, "{periods} periods of 1000, {pairs} pairs of 500");
}

#[test]
fn the_leader_and_the_turn_of_the_loop() {
    let wave = |t: f64| (TAU * t / 10.0).sin();
    let pair = &table(steps(60), |t| vec![wave(t - 1.7), wave(t)]).pairs[0];
    assert_eq!((&*pair.leader, &*pair.follower, pair.turn), ("b", "a", Turn::Clockwise));
    close(pair.lag, 1.7, 0.02);
    assert!(pair.backwards.is_empty());
    assert!(table(steps(60), |t| vec![wave(t), 2.0 * wave(t)]).pairs.is_empty());
    assert!(table(steps(60), |t| vec![wave(t), -wave(t)]).pairs.is_empty());
    assert_eq!(table(steps(11), |t| vec![wave(t), wave(t - 2.5)]).pairs[0].leader, "a");

    let lag = |t: f64| if (40.0..60.0).contains(&t) { -2.0 } else { 2.0 };
    let pair = &table(steps(120), |t| vec![wave(t), wave(t - lag(t))]).pairs[0];
    let [[from, to]] = pair.backwards[..] else { panic!("{pair:?}") };
    assert!((35.0..=42.0).contains(&from) && (58.0..=65.0).contains(&to), "{pair:?}");
}

#[test]
fn hares_lead_lynx_in_a_ten_year_cycle() {
    let json = serde_json::to_value(describe(Table::open("hare-lynx"))).unwrap();
    assert_eq!(
        (&json["pairs"][0]["leader"], &json["pairs"][0]["turn"]),
        (&"hare".into(), &"counterclockwise".into())
    );
    close(json["series"][1]["period"].as_f64().unwrap(), 10.0, 0.05);
    assert_eq!(json["series"][1]["values"][20], 8.6);
}

/// The period is the peak of SciPy's `lombscargle` on the logs.
#[test]
fn people_outgrow_the_exponential_and_blowflies_cycle() {
    let world = describe(Table::open("world-population"));
    assert_eq!(world.series[0].growth.as_ref().unwrap().pace, Pace::SpeedingUp);
    close(describe(Table::open("blowflies")).series[0].period.unwrap(), 37.89, 0.005);
}
