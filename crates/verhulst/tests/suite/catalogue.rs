//! The results of a first course, from the catalogue's models.

use crate::*;
use std::f64::consts::{FRAC_PI_2, LN_2, TAU};
use verhulst::{AttractorKind as Fate, EquilibriumType as Type, Stability::*};

#[test]
fn every_model_is_documented_and_decided_at_its_defaults() {
    assert_eq!(Model::catalogue().count(), 30);
    for name in Model::catalogue() {
        let model = Model::new(name).unwrap();
        assert!(model.text().contains("# Reference: "), "{name}");
        for parameter in model.parameters() {
            let (low, high) = parameter.range.unwrap();
            assert!(
                parameter.description.is_some() && (low..=high).contains(&parameter.value.unwrap()),
                "{name}"
            );
        }
        let analysis = model.analyze().run().unwrap();
        assert!(
            analysis.complete && analysis.warnings.is_empty(),
            "{name}: {:?}",
            analysis.warnings
        );
        assert_ne!(analysis.attractor.kind, Fate::Undecided, "{name}");
        assert!(model.simulate().run().unwrap().runs[0].t.len() > 10, "{name}");
    }
}

#[test]
fn linear_growth_and_decay() {
    let growth = |name, settings| analyze(name, settings).growth.unwrap();
    close(last(&run("geometric", "r=1.5 N=3", 20.0), "N"), 3.0 * 1.5f64.powi(20), 1e-14);
    close(growth("geometric", "r=1.5").doubling_time.unwrap(), 1.71, 1e-3);
    close(growth("geometric", "r=1.5").rate, 1.5f64.ln(), 1e-15);
    close(growth("survival", "s=0.8").half_life.unwrap(), 3.11, 2e-3);
    close(growth("survival", "s=0.38").mean_lifetime.unwrap(), 1.0 / 0.62, 1e-14);
    close(growth("dove", "s_a=0.86 s_b=0.6 b=4").factor, 2.06, 1e-14);
    close(growth("dove", "s_a=0.86 s_b=0.6 b=6").factor, 2.66, 1e-14);
    // The collared dove rose from 4 to 18,855 in ten years, between those two factors.
    assert!(
        (last(&run("dove", "b=4", 10.0), "N")..last(&run("dove", "b=6", 10.0), "N"))
            .contains(&18_855.0)
    );
    close(growth("exponential", "r=0.84").doubling_time.unwrap(), LN_2 / 0.84, 1e-15);
    close(growth("exponential", "r=-0.2").half_life.unwrap(), LN_2 / 0.2, 1e-15);
    close(growth("exponential", "r=0.84").factor, 0.84f64.exp(), 1e-15);
    assert!(analyze("logistic", "").growth.is_none());
}

#[test]
fn the_logistic_map_from_extinction_to_chaos() {
    let at = |r: f64| analyze("logistic-map", &format!("r={r} x=0.1"));
    assert_eq!(at(0.9).attractor.points[0].values(), [0.0]);
    for (r, overshoots) in [(1.5, false), (2.9, true), (2.9999, true)] {
        close(at(r).attractor.points[0].values()[0], (r - 1.0) / r, 1e-12);
        close(at(r).attractor.lyapunov.unwrap(), (2.0f64 - r).abs().ln(), 1e-9);
        assert_eq!(at(r).equilibria[1].oscillatory, overshoots);
    }
    for (point, sign) in at(3.3).attractor.points.iter().zip([-1.0, 1.0]) {
        close(point.values()[0], (4.3 + sign * (4.3f64 * 0.3).sqrt()) / 6.6, 1e-12);
    }
    for (r, period) in [
        (3.0001, 2.0),
        (3.449, 2.0),
        (3.45, 4.0),
        (3.55, 8.0),
        (3.566, 16.0),
        (3.5695, 32.0),
        (3.83, 3.0),
    ] {
        assert_eq!(at(r).attractor.period, Some(period), "{r}");
    }
    assert_eq!(
        [3.58, 3.9, 4.1].map(|r| at(r).attractor.kind),
        [Fate::Chaos, Fate::Chaos, Fate::Collapse]
    );
    close(at(4.0).attractor.lyapunov.unwrap(), LN_2, 1e-3);
}

#[test]
fn nearby_starts_part_only_in_chaos() {
    let gaps = |r: f64| {
        let runs = model("logistic-map", &format!("r={r}"))
            .simulate()
            .each("x", &[0.1, 0.1000001])
            .until(60.0)
            .run()
            .unwrap()
            .runs;
        runs[0]
            .values("x")
            .unwrap()
            .iter()
            .zip(runs[1].values("x").unwrap())
            .map(|(a, b)| (a - b).abs())
            .collect::<Vec<f64>>()
    };
    assert!((20..45).contains(&gaps(3.9).iter().position(|&gap| gap > 0.1).unwrap()));
    close((gaps(2.8)[60] / gaps(2.8)[40]).ln() / 20.0, 0.8f64.ln(), 1e-3);
}

#[test]
fn density_dependence_in_discrete_time() {
    close(
        last(&run("discrete-logistic", "r=3.3 K=500 N=50", 30.0), "N"),
        500.0 * last(&run("logistic-map", "r=3.3 x=0.1", 30.0), "x"),
        1e-11,
    );
    assert_eq!(run("discrete-logistic", "K=500 N=501", 5.0).stopped.unwrap().t, 1.0);
    let top = |name, settings: String| analyze(name, &settings).equilibria.pop().unwrap();
    for (shift, stability) in [(-1e-6, Stable), (1e-6, Unstable)] {
        assert_eq!(top("ricker", format!("r={}", 2.0 + shift)).stability, stability);
        assert_eq!(
            top("ricker", format!("r={}", 2.0 + 1e4 * shift)).globally_stable,
            Some(shift < 0.0)
        );
        assert_eq!(top("hassell", format!("b=4 r={}", 16.0 + shift)).stability, stability);
        assert_eq!(
            top("maynard-smith-slatkin", format!("r=3 b={}", 3.0 + shift)).stability,
            stability
        );
    }
    assert!(run("ricker", "r=3.9", 500.0).values("N").unwrap().iter().all(|&n| n > 0.0));
    let (allee, root) = (analyze("allee", "a=3 b=1"), 5f64.sqrt());
    rests_at(&allee, &[&[0.0], &[(3.0 - root) / 2.0], &[(3.0 + root) / 2.0]]);
    assert_eq!(
        allee.equilibria.iter().map(|point| point.stability).collect::<Vec<_>>(),
        [Stable, Unstable, Stable]
    );
    assert_eq!(analyze("allee", "a=3 b=1 N=0.38").attractor.points[0].values(), [0.0]);
    rests_at(&analyze("allee", "a=1.9 b=1"), &[&[0.0]]);
    close(
        last(&run("beverton-holt", "r=2 K=100 N=5", 6.0), "N"),
        100.0 / (1.0 + 19.0 / 64.0),
        1e-14,
    );
    assert_eq!(analyze("nicholson-bailey", "").attractor.kind, Fate::Unbounded);
}

#[test]
fn one_population_in_continuous_time() {
    let logistic =
        |r: f64, capacity: f64| capacity / (1.0 + (capacity / 0.1 - 1.0) * (-r * 4.0).exp());
    close(last(&run("logistic", "r=1 K=10", 4.0), "n"), logistic(1.0, 10.0), 1e-8);
    assert_eq!(analyze("logistic", "").equilibria[1].globally_stable, Some(true));
    for a in [-0.3, 0.4] {
        close(
            last(&run("migration", &format!("a={a}"), 4.0), "n"),
            logistic(1.0 + a, 10.0 * (1.0 + a)),
            1e-8,
        );
    }
    close(last(&run("von-bertalanffy", "k=0.1 L_max=50", LN_2 / 0.1), "L"), 25.0, 1e-8);
    close(last(&run("gompertz", "", 4.0), "n"), 10.0 * 0.01f64.powf((-2.0f64).exp()), 1e-8);
    close(
        last(&run("theta-logistic", "", 4.0), "n"),
        10.0 / (1.0 + 9999.0 * (-8.0f64).exp()).sqrt(),
        1e-8,
    );
    close(analyze("hyperbolic", "r=0.005 n=2").attractor.stopped.unwrap().t, 100.0, 1e-8);
    let root = 11f64.sqrt();
    rests_at(&analyze("budworm", "r=0.5 K=10"), &[&[0.0], &[4.0 - root], &[2.0], &[4.0 + root]]);
    // Hysteresis: the same parameters hold a refuge or an outbreak.
    close(analyze("budworm", "N=1.9").attractor.points[0].values()[0], 4.0 - root, 1e-12);
    close(analyze("budworm", "N=2.1").attractor.points[0].values()[0], 4.0 + root, 1e-12);
}

#[test]
fn the_best_quota_is_a_cliff_and_the_best_effort_is_not() {
    let quota = analyze("quota-harvest", "h=2.5 n=4.99");
    rests_at(&quota, &[&[5.0]]);
    assert_eq!((quota.equilibria[0].stability, quota.attractor.kind), (Marginal, Fate::Collapse));
    assert_eq!(analyze("effort-harvest", "a=0.5").equilibria[1].globally_stable, Some(true));
    close(last(&run("effort-harvest", "a=0.5 n=1", 100.0), "yield"), 2.5, 1e-8);
    close(last(&run("schaefer", "r=0.4 K=100 catch=0", 3.0), "msy"), 10.0, 1e-15);
}

#[test]
fn delays_bring_cycles_and_only_some_bring_chaos() {
    let at = |r: f64| analyze("hutchinson", &format!("r={r} T=1"));
    assert_eq!(
        [0.3, 1.2].map(|r| (at(r).equilibria[1].oscillatory, at(r).attractor.kind)),
        [(false, Fate::Equilibrium), (true, Fate::Equilibrium)]
    );
    assert_eq!(
        [-1e-7, 0.0, 1e-7].map(|shift| at(FRAC_PI_2 + shift).equilibria[1].stability),
        [Stable, Marginal, Unstable]
    );
    assert_eq!([1.8, 2.1, 3.33 * 0.72, 5.0].map(|r| at(r).attractor.kind), [Fate::Cycle; 4]);
    // Just past the threshold the period is 4T.
    close(at(1.575).attractor.period.unwrap(), 4.0, 2e-3);
    assert_eq!(analyze("mackey-glass", "T=6").attractor.kind, Fate::Cycle);
    assert_eq!(analyze("mackey-glass", "T=20").attractor.kind, Fate::Chaos);
    rests_at(&analyze("nicholson-blowflies", ""), &[&[0.0], &[680.0 * (3.28f64 / 0.161).ln()]]);
}

#[test]
fn lotka_volterra_has_a_saddle_a_center_and_no_limit_cycle() {
    let analysis = analyze("lotka-volterra", "H=1.2001 P=1");
    rests_at(&analysis, &[&[0.0, 0.0], &[1.2, 1.0]]);
    assert_eq!(
        analysis.equilibria.iter().map(|point| point.kind.unwrap()).collect::<Vec<_>>(),
        [Type::Saddle, Type::Center]
    );
    assert_eq!(analysis.equilibria[1].jacobian.as_ref().unwrap()[0][1], -1.2);
    assert_eq!(analysis.attractor.kind, Fate::NeutralCycle);
    close(analysis.attractor.period.unwrap(), TAU / 1.2f64.sqrt(), 1e-6);
    let orbit = run("lotka-volterra", "H=0.2 P=0.3", 100.0);
    let conserved = |prey: f64, predators: f64| prey - 1.2 * prey.ln() + predators - predators.ln();
    close(conserved(last(&orbit, "H"), last(&orbit, "P")), conserved(0.2, 0.3), 1e-7);
}

#[test]
fn limits_on_prey_damp_cycles_and_saturation_brings_them_back() {
    assert_eq!(analyze("logistic-prey", "K=1.1").attractor.points[0].values(), [1.1, 0.0]);
    close(analyze("logistic-prey", "K=5").attractor.points[0].values()[1], 0.76, 1e-12);
    // The predator's nullcline passes the prey's hump, H = 1/3, at b = 6.
    assert_eq!(
        [5.99, 6.01].map(|b| analyze("rosenzweig-macarthur", &format!("b={b}")).attractor.kind),
        [Fate::Equilibrium, Fate::Cycle]
    );
    let hump = analyze("rosenzweig-macarthur", "b=6").equilibria.remove(1);
    assert_eq!((hump.stability, hump.kind), (Marginal, None));
    rests_at(
        &analyze("competition", ""),
        &[&[0.0, 0.0], &[0.0, 80.0], &[52.0 / 0.7, 30.0 / 0.7], &[100.0, 0.0]],
    );
}

#[test]
fn the_food_chain_is_chaotic_within_the_stated_error() {
    let attractor = analyze("hastings-powell", "").attractor;
    assert_eq!(attractor.kind, Fate::Chaos);
    // From a separate program: classical Runge-Kutta with a tangent vector, step 0.05, to t = 1e6.
    let (exponent, error) = (attractor.lyapunov.unwrap(), attractor.lyapunov_se.unwrap());
    assert!(error < 0.0015 && (exponent - 0.00687).abs() < 3.0 * error, "{exponent} ± {error}");
}
