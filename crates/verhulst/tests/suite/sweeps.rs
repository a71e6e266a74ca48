//! Sweeps: the lanes against single runs and closed forms.

use crate::*;
use verhulst::{AttractorKind, Measure, StopReason};

const MEASURES: [Measure; 5] =
    [Measure::Orbit, Measure::Lyapunov, Measure::Period, Measure::Range, Measure::Final];

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for (name, parameter, low, high) in [
        ("ricker", "r", 0.1, 9.0),
        ("rosenzweig-macarthur", "b", 3.0, 9.0),
        ("mackey-glass", "T", 0.0, 20.0),
    ] {
        for measure in MEASURES {
            let sweep = model(name, "")
                .sweep(parameter, low, high)
                .points(150)
                .until(200.0)
                .measure(measure);
            let [one, three] = [1, 3].map(|threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                serde_json::to_string(&pool.install(|| sweep.run().unwrap())).unwrap()
            });
            assert!(one == three, "{name} {measure:?}");
        }
    }
}

#[test]
fn a_point_does_not_depend_on_its_neighbours() {
    // The low ends die out, turn stiff or leave the range of the fast exponential.
    for (text, parameter, low, high, until) in [
        ("logistic-map", "r", 0.0, 3.9, 900.0),
        ("N[t+1] = N exp(3(1 - N)) + exp(c N)", "c", -9000.0, -9.0, 900.0),
        ("rosenzweig-macarthur", "b", 0.0, 9.0, 900.0),
        ("n' = 1 + k n + sin(t)", "k", -300.0, -1.0, 4.0),
        ("mackey-glass", "T", 0.0, 20.0, 300.0),
    ] {
        for measure in MEASURES {
            let [crowded, alone] = [(low, 60), (high - 1e-3, 2)].map(|(low, points)| {
                let sweep = model(text, "").sweep(parameter, low, high).points(points);
                let result = sweep.until(until).measure(measure).run().unwrap();
                serde_json::to_string(&result.points.last()).unwrap()
            });
            assert_eq!(crowded, alone, "{text} {measure:?}");
        }
    }
}

#[test]
fn delays_on_lanes_follow_closed_forms() {
    // e^(-kt) solves this for every k, and each run looks back across many steps of two lengths.
    let decay = "x' = -k(exp(-k) x(t - 1) + exp(-2.7k) x(t - 2.7))/2; x(t<0) = exp(-k t)";
    let sweep = model(decay, "").sweep("k", 0.01, 0.3).points(70).measure(Measure::Final);
    for point in sweep.until(40.0).rtol(1e-11).run().unwrap().points {
        close(point.final_state().unwrap().values()[0], (-40.0 * point.at.values()[0]).exp(), 1e-9);
    }
    // The start is a jump, so the rate jumps at T: x = 1 until then, and 1 + (t - T) until 2T.
    let sweep = model("x' = x(t - T); x(t<0) = 0; x(0) = 1", "").sweep("T", 1.0, 1.9).points(10);
    for point in sweep.measure(Measure::Final).until(2.0).run().unwrap().points {
        close(point.final_state().unwrap().values()[0], 3.0 - point.at.values()[0], 1e-12);
    }
}

#[test]
fn a_range_holds_its_ends_and_every_turn() {
    // x = sin(wt) + t/2 rises throughout for w < 1/2, and y = cos(wt) has its first trough at π/w.
    let waves = model("x' = w y + 0.5; y' = -w(x - t/2); x(0) = 0; y(0) = 1", "").allow_negative();
    let sweep = waves.sweep("w", 0.01, 0.49).points(25).measure(Measure::Range).rtol(1e-11);
    for point in sweep.transient(1.0).until(10.0).run().unwrap().points {
        let (w, (min, max)) = (point.at.values()[0], point.range().unwrap());
        close(min.values()[0], w.sin() + 0.5, 1e-8);
        close(max.values()[0], (10.0 * w).sin() + 5.0, 1e-8);
        close(min.values()[1], (10.0 * w).min(std::f64::consts::PI).cos(), 1e-7);
        close(max.values()[1], w.cos(), 1e-8);
    }
}

#[test]
fn a_map_of_arithmetic_gives_the_bits_of_a_single_run() {
    for (text, low, high) in [
        ("logistic-map", 3.6, 4.0),
        ("x[t+1] = r x/(1 + (x/3)^7) + x[t-2]/(50 + t)", 2.0, 4.0),
        ("x[t+1] = y + 1 - r x^2; y[t+1] = 0.3x; x[0] = -0.1", 1.1, 1.4),
    ] {
        let sweep = model(text, "").allow_negative().sweep("r", low, high).points(9);
        for point in sweep.measure(Measure::Final).until(500.0).run().unwrap().points {
            let single = model(text, &format!("r={}", point.at.values()[0])).allow_negative();
            let single = single.simulate().until(500.0).run().unwrap().runs.remove(0);
            assert_eq!(point.final_state().unwrap().get("x"), Some(last(&single, "x")), "{text}");
        }
    }
}

#[test]
fn lanes_agree_with_single_runs() {
    for (text, parameter, low, high, until) in [
        ("logistic-map", "r", 0.5, 4.4, 25.0),
        ("N[t+1] = N exp(r(1 - N[t-2]) + 0.1sin(t))", "r", 0.1, 0.7, 40.0),
        ("N[t+1] = N exp(if(t < 1, -d, 100))", "d", 500.0, 1000.0, 10.0),
        ("rosenzweig-macarthur", "b", 0.0, 9.0, 60.0),
        ("quota-harvest", "h", 0.0, 4.0, 30.0),
        ("hutchinson", "T", 0.0, 1.5, 20.0),
        ("n' = 1 - k n + sin(t)", "k", 1.0, 1e6, 10.0),
        ("n' = exp(-((t - c)/0.05)^2)", "c", 10.0, 90.0, 100.0),
        ("n' = n(1 - n/10) - if(n > 5, h, 0)", "h", 0.0, 4.0, 20.0),
        ("schaefer", "K", 100.0, 400.0, 30.0),
    ] {
        let result = model(text, "")
            .sweep(parameter, low, high)
            .points(70)
            .measure(Measure::Final)
            .until(until)
            .rtol(1e-10)
            .run()
            .unwrap();
        for point in &result.points {
            let single = run(text, &format!("{parameter}={}", point.at.values()[0]), until);
            assert_eq!(
                point.stopped().map(|stop| stop.reason),
                single.stopped.as_ref().map(|stop| stop.reason),
                "{text}"
            );
            point
                .final_state()
                .into_iter()
                .flat_map(|state| state.iter())
                .for_each(|(name, x)| close(x, last(&single, name), 2e-6));
        }
    }
}

#[test]
fn exponents_at_rest_are_the_leading_eigenvalue() {
    let exponents = |text: &str, name, low, high, until: f64| {
        let result = model(text, "")
            .sweep(name, low, high)
            .points(9)
            .measure(Measure::Lyapunov)
            .until(until)
            .run()
            .unwrap();
        result
            .points
            .iter()
            .map(|point| (point.at.values()[0], point.lyapunov().unwrap()))
            .collect::<Vec<_>>()
    };
    for (r, exponent) in exponents("logistic-map", "r", 0.2, 2.9, 4000.0) {
        close(exponent, if r < 1.0 { r } else { (2.0 - r).abs() }.ln(), 1e-9);
    }
    assert_eq!(exponents("logistic-map", "r", 2.0, 2.8, 4000.0)[0].1, f64::NEG_INFINITY);
    exponents("logistic", "r", 0.5, 3.0, 400.0)
        .into_iter()
        .for_each(|(r, exponent)| close(exponent, -r, 1e-6));
    for (r, exponent) in exponents("hutchinson", "r", 0.1, 0.3, 2000.0) {
        close(exponent, -r * (-exponent).exp(), 0.01);
    }
}

#[test]
fn a_switch_stretches_a_displacement_by_the_ratio_of_the_speeds() {
    let sweep =
        model("x' = if(x < 1, 1, k)", "").sweep("k", 0.5, 3.0).points(2).measure(Measure::Lyapunov);
    for point in sweep.transient(0.0).until(2.0).run().unwrap().points {
        close(point.lyapunov().unwrap(), point.at.values()[0].ln() / 2.0, 1e-7);
    }
}

#[test]
fn periods_and_their_absence() {
    let result = model("logistic-map", "")
        .sweep("r", 2.8, 4.2)
        .points(15)
        .measure(Measure::Period)
        .run()
        .unwrap();
    let periods: Vec<f64> =
        result.points.iter().map(|point| point.period().unwrap_or(0.0)).collect();
    assert_eq!(periods[..12], [1.0, 1.0, 0.0, 2.0, 2.0, 2.0, 2.0, 4.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(
        [2, 9].map(|k| result.points[k].kind().unwrap()),
        [AttractorKind::Undecided, AttractorKind::Chaos]
    );
    assert_eq!(result.points[14].stopped().unwrap().reason, StopReason::Negative);

    let circle = model("q = p - x^2 - y^2; x' = q x - 2y; y' = q y + 2x", "")
        .allow_negative()
        .sweep("p", -1.0, 4.0)
        .points(3);
    let [periods, ranges, orbits] = [Measure::Period, Measure::Range, Measure::Orbit]
        .map(|measure| circle.clone().measure(measure).run().unwrap().points);
    assert_eq!(periods[0].period(), Some(0.0));
    close(periods[2].period().unwrap(), std::f64::consts::PI, 1e-6);
    close(ranges[2].range().unwrap().1.get("x").unwrap(), 2.0, 1e-6);
    assert_eq!(
        orbits[2].orbit("y").unwrap().iter().map(|y| (y * 1e5).round()).collect::<Vec<_>>(),
        [-2e5, 2e5]
    );
}

#[test]
fn a_cycle_with_many_peaks_is_not_taken_for_rest() {
    // The equilibrium is unstable for every delay above acos(-1/4)/√0.15 = 4.71.
    let sweep = model("mackey-glass", "").sweep("T", 13.0, 17.0).points(500).rtol(1e-6);
    let result = sweep.measure(Measure::Period).until(10_000.0).run().unwrap();
    assert!(result.points.iter().all(|point| point.kind() != Some(AttractorKind::Equilibrium)));
}

#[test]
fn two_ranges_starts_and_lags() {
    let grid = model("N[t+1] = r N", "")
        .sweep("r", 1.0, 2.0)
        .across("N", -1.0, 1.0)
        .grid(2, 3)
        .measure(Measure::Final)
        .until(3.0)
        .run()
        .unwrap();
    assert_eq!(
        grid.points
            .iter()
            .map(|point| point.final_state().unwrap().values()[0])
            .collect::<Vec<_>>(),
        [-1.0, 0.0, 1.0, -8.0, 0.0, 8.0]
    );
    // Levin and May (1976): stable for r < 2 cos(πT/(2T + 1)), which is 2, 1, 0.618 and 0.445.
    let lags = model("N[t+1] = N exp(0.5(1 - N[t-T]))", "")
        .sweep("T", 0.0, 3.0)
        .measure(Measure::Period)
        .run()
        .unwrap();
    assert_eq!(
        lags.points.iter().map(|point| point.period() == Some(1.0)).collect::<Vec<_>>(),
        [true, true, true, false]
    );
}
