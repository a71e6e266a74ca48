//! Long runs that fool a threshold on a sampled series.

use crate::*;
use std::f64::consts::{LN_2, TAU};
use verhulst::{Attractor, AttractorKind::*};

fn signed(text: &str) -> Attractor {
    model(text, "").allow_negative().analyze().run().unwrap().attractor
}

#[test]
fn rounding_does_not_end_the_tent_map() {
    let tent = analyze("x[t+1] = 2min(x, 1 - x)", "x=0.1234").attractor;
    assert_eq!(tent.kind, Chaos);
    close(tent.lyapunov.unwrap(), LN_2, 1e-9);
    // This start does land on 0, exactly.
    assert_eq!(analyze("logistic-map", "r=4 x=0.5").attractor.points[0].values(), [0.0]);
}

#[test]
fn published_exponents_and_periods() {
    // Sprott, Chaos and Time-Series Analysis (2003).
    close(signed("x[t+1] = 1 - 1.4x^2 + y; y[t+1] = 0.3x").lyapunov.unwrap(), 0.41922, 0.01);
    close(
        signed("x' = 10(y - x); y' = x(28 - z) - y; z' = x y - 8z/3").lyapunov.unwrap(),
        0.9056,
        0.05,
    );
    // Van der Pol's oscillator, mild and stiff.
    close(signed("x' = y; y' = (1 - x^2)y - x").period.unwrap(), 6.663286859323, 1e-9);
    close(signed("x' = y; y' = 1000(1 - x^2)y - x").period.unwrap(), 1614.4011, 1e-6);
}

#[test]
fn a_planted_cycle_has_its_period_and_range() {
    let cycle = signed("q = 0.001(4 - x^2 - y^2); x' = q x - 3y; y' = q y + 3x");
    assert_eq!(cycle.kind, Cycle);
    close(cycle.period.unwrap(), TAU / 3.0, 1e-8);
    close(cycle.max.unwrap().values()[0], 2.0, 1e-6);
}

#[test]
fn a_heteroclinic_cycle_and_slight_damping_are_not_misnamed() {
    let rivals = |beta: f64| {
        format!("A' = A(1-A-0.8B-{beta}C); B' = B(1-B-0.8C-{beta}A); C' = C(1-C-0.8A-{beta}B)")
    };
    assert_eq!(analyze(&rivals(1.3), "A=0.6 B=0.6").attractor.kind, Undecided);
    assert_eq!(analyze(&rivals(1.2), "A=0.6 B=0.6").attractor.kind, NeutralCycle);
    assert_eq!(analyze("logistic-prey", "K=1e9").attractor.kind, Undecided);
}

#[test]
fn slow_approaches_are_equilibria() {
    for (text, settings, want) in [
        ("n' = -n^2", "n=1", 0.0),
        ("logistic-map", "r=3", 2.0 / 3.0),
        ("hutchinson", "r=1.57", 1.0),
        ("n' = 1e4(2n(t-1)/(1 + n(t-1)) - n)", "", 1.0),
    ] {
        close(analyze(text, settings).attractor.points[0].values()[0], want, 1e-12);
    }
}

#[test]
fn an_epidemic_ends_at_its_final_size() {
    let left =
        analyze("S' = -0.5S I; I' = 0.5S I - 0.1I", "S=1 I=0.01").attractor.points[0].values()[0];
    close(left - 0.2 * left.ln(), 1.01, 1e-8);
}

#[test]
fn an_absent_invader_is_no_chaos() {
    let analysis = analyze("x[t+1] = 3.2x(1 - x); y[t+1] = 3y(1 - y)", "x=0.1 y=0");
    assert_eq!(analysis.attractor.period, Some(2.0));
    assert_eq!(analysis.warnings[0].kind, "unstable-attractor");
}

#[test]
fn seasons_switches_tori_and_slow_growth() {
    close(
        analyze("n' = n(1 - n/(10 + 3cos(2pi t/7)))", "n=1").attractor.period.unwrap(),
        7.0,
        1e-6,
    );
    close(
        analyze("n' = n(1 - n) - if(t > 500, 0.5, 0)n", "n=1").attractor.points[0].values()[0],
        0.5,
        1e-7,
    );
    close(
        analyze("n' = n(1 - n/10) - if(n > 5, 3, 0)", "n=9").attractor.points[0].values()[0],
        5.0,
        1e-7,
    );
    assert_eq!(analyze("N[t+1] = 2.1N(1 - N[t-1])", "").attractor.kind, Torus);
    assert_eq!(analyze("N[t+1] = 1/N", "N=2").attractor.kind, NeutralCycle);
    assert_eq!(
        ["n' = 1", "N[t+1] = N + 1", "N[t+1] = 1.001N"]
            .map(|text| analyze(text, "").attractor.kind),
        [Unbounded; 3]
    );
}
