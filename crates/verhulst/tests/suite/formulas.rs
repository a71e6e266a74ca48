//! Eigenvalues, solutions and times from `derive`, against a textbook's formulas.

use super::{
    close,
    closed_forms::{derive, value},
};
use std::f64::consts::{E, LN_2, TAU};
use verhulst::{Linearised, Model};

fn at_equilibrium(text: &str, index: usize) -> Linearised {
    derive(text).equilibria.remove(index).linearised.unwrap()
}

fn eigenvalues(local: &Linearised, values: &[(&str, f64)]) -> Vec<[f64; 2]> {
    let parts =
        |root: &verhulst::EigenvalueFormula| [&root.re, &root.im].map(|part| value(part, values));
    local.eigenvalues.iter().map(parts).collect()
}

#[test]
fn predator_and_prey_have_a_saddle_and_a_center() {
    let text = "dH/dt = r_H H - aHP; dP/dt = -r_P P + bHP";
    let values = [("r_H", 2.0), ("r_P", 4.5), ("a", 0.5), ("b", 3.0)];
    let [saddle, center] = [0, 1].map(|index| at_equilibrium(text, index));
    assert!(saddle.saddle && !center.saddle);
    assert_eq!(eigenvalues(&saddle, &values), [[2.0, 0.0], [-4.5, 0.0]]);
    assert_eq!(eigenvalues(&center, &values), [[0.0, 3.0], [0.0, -3.0]]);
    assert_eq!(value(&center.jacobian[0][1], &values), -0.75);
    assert_eq!(center.trace.as_deref(), Some("0"));
    assert_eq!(center.period.as_deref(), Some("2*pi/sqrt(r_H*r_P)"));
}

/// The damped spring x'' + c x' + k x = 0 has the roots (-c ± √(c² - 4k))/2.
#[test]
fn eigenvalues_hold_on_both_sides_of_the_turn_to_oscillation() {
    let spring = at_equilibrium("x' = v; v' = -k x - c v; x(0) = -1; v(0) = -1", 0);
    let (damped, creeping) = ([("c", 2.0), ("k", 5.0)], [("c", 5.0), ("k", 4.0)]);
    assert_eq!(eigenvalues(&spring, &damped), [[-1.0, 2.0], [-1.0, -2.0]]);
    assert_eq!(eigenvalues(&spring, &creeping), [[-1.0, 0.0], [-4.0, 0.0]]);
    let oscillatory = spring.oscillatory.unwrap();
    assert_eq!([&damped, &creeping].map(|values| value(&oscillatory, values)), [1.0, 0.0]);
    close(value(&spring.period.unwrap(), &damped), TAU / 2.0, 1e-14);
}

#[test]
fn the_approach_turns_from_monotone_to_damped_where_it_should() {
    for (text, threshold) in [
        ("x_{t+1} = rx_t(1 - x_t)", 2.0),
        ("N_{t+1} = N_te^{r(1 - N_t)}", 1.0),
        // Maynard Smith's (1968) delayed logistic.
        ("N_{t+1} = rN_t(1 - N_{t-1})", 1.25),
        ("n' = rn(1 - n(t - 2))", 0.5 / E),
    ] {
        let condition = at_equilibrium(text, 1).oscillatory.unwrap();
        let sides = [0.999, 1.001].map(|side| value(&condition, &[("r", side * threshold)]));
        assert_eq!(sides, [0.0, 1.0], "{text}: {condition}");
    }
    // At r = 2 the delayed logistic's eigenvalues are the sixth roots of unity.
    let period = at_equilibrium("N_{t+1} = rN_t(1 - N_{t-1})", 1).period.unwrap();
    close(value(&period, &[("r", 2.0)]), 6.0, 1e-14);
    // Fibonacci's negative eigenvalue is the smaller, and soon shows no more.
    let two_ages = at_equilibrium("N_{t+1} = sN_t + fN_{t-1}", 0);
    assert_eq!(two_ages.oscillatory.as_deref(), Some("false"));
    assert_eq!(at_equilibrium("competition", 3).oscillatory.as_deref(), Some("false"));
}

#[test]
fn linear_models_give_their_times() {
    let times = |text: &str, name: &str, at: f64| {
        let growth = derive(text).growth.unwrap();
        let all =
            [Some(growth.factor), growth.doubling_time, growth.half_life, growth.mean_lifetime];
        all.map(|formula| formula.map(|formula| value(&formula, &[(name, at)])))
    };
    close(times("geometric", "r", 1.5)[1].unwrap(), 1.709_511, 1e-6);
    close(times("survival", "s", 0.8)[2].unwrap(), 3.106_284, 1e-6);
    close(times("survival", "s", 0.38)[3].unwrap(), 1.0 / 0.62, 1e-14);
    assert_eq!(
        times("n' = -mn", "m", 0.5),
        [Some((-0.5f64).exp()), None, Some(2.0 * LN_2), Some(2.0)]
    );
    assert_eq!(derive("n' = bn - dn").growth.unwrap().mean_lifetime, None);
    // The gap from the final length halves, but nothing dies.
    assert_eq!(times("L' = k(9 - L)", "k", 0.5)[2..], [Some(2.0 * LN_2), None]);
    assert!(derive("logistic").growth.is_none() && derive("x[t+1] = -r x").growth.is_none());
}

#[test]
fn levels_are_reached_when_they_should_be_or_never() {
    let values = [("k", 0.1), ("r", 2.0), ("K", 10.0), ("L_max", 50.0)];
    for (text, level, want) in [
        ("dL/dt = k(L_max - L); L(0) = 0", "L_max/2", Some(10.0 * LN_2)),
        ("n' = rn(1 - n/K); n(0) = K/10", "K/2", Some(9f64.ln() / 2.0)),
        ("n' = rn(1 - n/K); n(0) = 2K", "1.5K", Some(1.5f64.ln() / 2.0)),
        ("n' = rn", "3n_0", Some(3f64.ln() / 2.0)),
        ("n' = rn^2; n(0) = 1", "4", Some(0.375)),
        ("N[t+1] = rN; N[0] = 1", "1024", Some(10.0)),
        ("N[t+1] = rN/(1 + (r - 1)N/K); N[0] = K/9", "K/2", Some(3.0)),
        ("dL/dt = k(L_max - L); L(0) = 0", "2L_max", None),
        ("n' = rn(1 - n/K); n(0) = K/10", "K", None),
        ("n' = rn(1 - n/K); n(0) = K/10", "K/20", None),
        // It blows up before it could come back from below.
        ("n' = rn^2; n(0) = 1", "-1", None),
    ] {
        let found = Model::parse(text).unwrap().derive().reach(level).run().unwrap().time_to_reach;
        match (found.unwrap_or_else(|| panic!("{text} to {level}")).time, want) {
            (Some(time), Some(want)) => close(value(&time, &values), want, 1e-12),
            (time, want) => {
                assert!(time.is_none() && want.is_none(), "{text} to {level}: {time:?}")
            }
        }
    }
    // This one gets there in two steps, by way of -2.
    let swinging =
        Model::parse("x[t+1] = -2x; x[0] = -1").unwrap().derive().reach("-4").run().unwrap();
    assert!(swinging.time_to_reach.is_none());
    assert!(Model::new("logistic").unwrap().derive().reach("q/2").run().is_err());
}

#[test]
fn the_models_own_start_is_put_in() {
    let from_start = |text: &str| {
        derive(text).solution_from_start.map(|named| named.iter().next().unwrap().1.clone())
    };
    assert_eq!(from_start("L' = k(M - L); L(0) = 0").as_deref(), Some("M*(1 - exp(-k*t))"));
    assert_eq!(from_start("n' = rn(1 - n/K); n(0) = K/2").as_deref(), Some("K/(1 + exp(-r*t))"));
    assert_eq!(from_start("n' = rn(1 - n/K); n(0) = 0").as_deref(), Some("0"));
    assert_eq!(from_start("n' = rn"), None);
    // Both 0 and (a/b)³(1 - exp(-bt/3))³ solve this one.
    assert_eq!(from_start("w' = aw^(2/3) - bw; w(0) = 0"), None);
    let chemostat = derive("S' = D(S_0 - S) - aSX; X' = aSX - DX");
    assert_eq!(chemostat.equilibria[0].state.get("S").unwrap(), "S_0");
}

#[test]
fn the_logistic_is_solved_by_partial_fractions() {
    let steps = derive("logistic").steps;
    let split = steps.iter().find(|step| step.action == "partial-fractions").unwrap();
    assert_eq!(split.formulas, ["K/(n*(K - n)) = 1/n + 1/(K - n)"]);
}

#[test]
fn a_general_function_gets_the_textbooks_linearisation() {
    for (text, want) in [
        ("dn/dt = f(n)", "f'(n) < 0"),
        ("N_{t+1} = f(N_t)", "abs(f'(N)) < 1"),
        ("dn/dt = ng(n)", "g'(n) < 0"),
        ("dn/dt = f(n) - hn", "h > f'(n)"),
        ("dn/dt = f(n/K)", "f'(n/K) < 0"),
        ("S' = D(S_in - S) - mu(S)X; X' = mu(S)X - DX", "mu'(S) > 0"),
    ] {
        let result = derive(text);
        assert_eq!(result.implicit[0].stable.as_deref(), Some(want), "{text}");
        assert!(result.warnings.iter().all(|warning| warning.kind == "product"), "{text}");
    }
    assert_eq!(derive("dn/dt = ng(n)").equilibria[0].stable.as_deref(), Some("g(0) < 0"));
}

#[test]
fn formulas_are_in_lowest_terms() {
    // May and Leonard (1975).
    let three = derive("x' = x(1-x-a y-b z); y' = y(1-b x-y-a z); z' = z(1-a x-b y-z)");
    assert_eq!(three.equilibria[7].state.get("y").unwrap(), "1/(1 + a + b)");
    let humped = derive("x[t+1] = a x/(1 + b x^2)");
    assert_eq!(humped.equilibria[1].state.get("x").unwrap(), "sqrt((a - 1)/b)");
    // A cubic whose roots are a, 2b and a + b, multiplied out.
    let cubic = derive("x' = 2a b (a + b) - (a^2 + 5a b + 2b^2) x + (2a + 3b) x^2 - x^3");
    let mut roots: Vec<f64> = cubic
        .equilibria
        .iter()
        .map(|point| value(point.state.get("x").unwrap(), &[("a", 1.0), ("b", 10.0)]))
        .collect();
    roots.sort_by(f64::total_cmp);
    assert_eq!(roots, [1.0, 11.0, 20.0]);
}
