//! `derive` against textbook formulas, and against the numerical analysis on random models.

use super::{close, model};
use verhulst::{Derivation, EquilibriumType, Model, Stability, internal};

pub fn derive(text: &str) -> Derivation {
    Model::new(text).unwrap().derive().run().unwrap()
}

/// A formula's value with numbers in place of its names. A condition is 1 or 0.
pub fn value(formula: &str, values: &[(&str, f64)]) -> f64 {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let pieces = formula.split_inclusive(|c| !is_letter(c)).map(|piece| {
        let word = piece.trim_end_matches(|c| !is_letter(c));
        let known =
            [("true", 1.0), ("false", 0.0)].iter().chain(values).find(|(name, _)| *name == word);
        known.map_or(word.into(), |(_, x)| format!("({x:e})")) + &piece[word.len()..]
    });
    internal::number(&pieces.collect::<String>()).unwrap_or(f64::NAN)
}

/// Each equilibrium as `state | exists | stable`.
fn listed(text: &str) -> Vec<String> {
    let row = |point: &verhulst::ClosedForm| {
        let state: Vec<&str> = point.state.iter().map(|(_, formula)| formula.as_str()).collect();
        format!(
            "{} | {} | {}",
            state.join(", "),
            point.exists,
            point.stable.as_deref().unwrap_or("?")
        )
    };
    derive(text).equilibria.iter().map(row).collect()
}

#[test]
fn conditions_read_as_in_a_textbook() {
    let cases: [(&str, &[&str]); 10] = [
        ("u[t+1] = g*u - g*u^2", &["0 | true | g < 1", "1 - 1/g | g > 1 | g > 1 and g < 3"]),
        ("ricker", &["0 | true | false", "K | true | r < 2"]),
        ("hutchinson", &["0 | true | false", "K | true | r*T < pi/2"]),
        ("gompertz", &["0 | true | false", "K | true | true"]),
        ("N[t+1] = r N (1 - N[t-1])", &["0 | true | r < 1", "1 - 1/r | r > 1 | r > 1 and r < 2"]),
        ("J[t+1] = f A; A[t+1] = s J + p A", &["0, 0 | true | f*s + p < 1"]),
        ("w' = a w^(2/3) - b w", &["0 | true | false", "a^3/b^3 | true | true"]),
        // The slope is zero in both, so only the second derivative tells them apart.
        ("n' = -r n^2", &["0 | true | true"]),
        ("n' = r n^2", &["0 | true | false"]),
        (
            "logistic-prey",
            &[
                "0, 0 | true | false",
                "K, 0 | true | K < r_P/b",
                "r_P/b, r_H*(1 - r_P/(b*K))/a | K > r_P/b | true",
            ],
        ),
    ];
    for (text, want) in cases {
        assert_eq!(listed(text), want, "{text}");
    }
    assert_eq!(derive("nicholson-bailey").equilibria[1].stable.as_deref(), Some("false"));
    let endemic = derive("S' = m - b S I - m S; E' = b S I - (m + a) E; I' = a E - (m + g) I");
    assert_eq!(endemic.equilibria[1].stable.as_deref(), Some("true"));
    let sigmoid = derive("x' = x (1 - x) - x^2 y/(1 + h x^2); y' = b x^2 y/(1 + h x^2) - m y");
    assert_eq!(sigmoid.equilibria[2].state.get("x").unwrap(), "sqrt(m/(b - h*m))");
    let hump = &derive("rosenzweig-macarthur").equilibria[2];
    assert_eq!(hump.short_stable.as_deref(), Some("H > (K - 1/c)/2"));
}

#[test]
fn every_catalogue_model_is_derived_with_nothing_withheld() {
    for name in Model::catalogue() {
        let result = derive(name);
        let kinds: Vec<&str> = result.warnings.iter().map(|warning| warning.kind).collect();
        assert_eq!(kinds, if name == "budworm" { &["no-closed-form"][..] } else { &[] }, "{name}");
        let scaled = Model::parse(&result.scaled.unwrap().equations).unwrap();
        let [before, after] = [Model::new(name).unwrap(), scaled].map(|model| {
            let analysis = model.analyze().run().unwrap();
            analysis.equilibria.iter().map(|point| point.stability).collect::<Vec<_>>()
        });
        assert_eq!(before, after, "{name}");
    }
}

#[test]
fn a_cubic_is_given_as_its_equation() {
    let result = derive("N' = r N (1 - N/K) - N^2/(1 + N^2)");
    assert_eq!(result.implicit[0].equations, ["r*N^3 - r*K*N^2 + (r + K)*N - r*K = 0"]);
    let line = derive("S' = -b S I; I' = b S I - g I; R' = g I");
    assert!(line.implicit.len() == 1 && line.implicit[0].continuum);
    assert_eq!(line.conserved, ["S + I + R"]);
}

#[test]
fn the_logistic_map_has_its_cycle_of_period_2() {
    let cycle = derive("logistic-map").two_cycle.unwrap();
    close(value(&cycle.points[0], &[("r", 3.3)]), 0.4794, 1e-4);
    close(value(&cycle.points[1], &[("r", 3.3)]), 0.8236, 1e-4);
    assert_eq!([cycle.exists, cycle.stable], ["r > 3", "r > 3 and r < 1 + sqrt(6)"]);
}

#[test]
fn solutions_are_found_however_the_equation_is_written() {
    let values = [("a", 1.3), ("b", 0.4), ("m", 2.5), ("y_0", 0.7), ("t", 3.0)];
    let cases = [
        ("y' = a y - b y^2", "a/(b + (a/y_0 - b)*exp(-a*t))"),
        ("y' = y (a - b y^m)", "(b/a + (y_0^(-m) - b/a)*exp(-a*m*t))^(-1/m)"),
        ("y' = a - b y", "a/b + (y_0 - a/b)*exp(-b*t)"),
        ("y' = a y - b y log(y)", "exp(a/b + (log(y_0) - a/b)*exp(-b*t))"),
        ("y[t+1] = a y + b", "a^t*y_0 + b*(a^t - 1)/(a - 1)"),
        ("y[t+1] = 1/(1/(a y) + b)", "1/(a^(-t)/y_0 + b*(1 - a^(-t))/(1 - 1/a))"),
    ];
    for (text, want) in cases {
        let found = derive(text).solution.unwrap_or_else(|| panic!("{text}"));
        close(value(found.get("y").unwrap(), &values), value(want, &values), 1e-12);
    }
    assert!(derive("ricker").solution.is_none());
}

#[test]
fn the_critical_delay_is_hayes_s() {
    // With p = 0.2, m = 10 and g = 0.1, the delayed slope is -0.4: T = acos(-1/4)/√0.15.
    let stable = derive("mackey-glass").equilibria[1].stable.clone().unwrap();
    let at = |delay: f64| {
        value(&stable, &[("p", 0.2), ("m", 10.0), ("g", 0.1), ("a", 1.0), ("T", delay)])
    };
    assert_eq!([at(4.708), at(4.709)], [1.0, 0.0]);
}

#[test]
fn the_best_yield_follows_the_control_that_is_named() {
    let fishery = Model::new("n' = r n (1 - n/K) - q E n; yield = q E n").unwrap();
    let unnamed = fishery.derive().run().unwrap();
    assert!(unnamed.best_yield.is_none() && unnamed.warnings[0].kind == "control");
    let best = fishery.derive().harvested_by("E").run().unwrap().best_yield.unwrap();
    assert_eq!([&best.amount, best.at.get("E").unwrap()], ["r*K/4", "r/(2*q)"]);
}

#[test]
fn a_given_value_stays_a_number_and_a_slip_is_named() {
    let result = model("hassell", "b=1").derive().run().unwrap();
    assert_eq!(result.equilibria[1].state.get("N").unwrap(), "(r - 1)/a");
    let slip = derive("H' = r*H - aHP; P' = b*H*P - m*P");
    assert!(slip.warnings[0].message.contains("a H P"), "{:?}", slip.warnings);
}

#[test]
fn what_is_too_hard_is_named() {
    let web: Vec<String> = (0..6)
        .map(|i| {
            format!(
                "x{i}' = x{i} (r{i} - {})",
                (0..6).map(|j| format!("a{i}{j} x{j}/(1 + x{i})")).collect::<Vec<_>>().join(" - ")
            )
        })
        .collect();
    for text in [&web.join("; "), "n' = r n - min(h, n)"] {
        let result = derive(text);
        assert!(result.warnings.iter().any(|warning| warning.kind == "not-found"), "{text}");
        assert!(result.scaled.is_some(), "{text}");
    }
}

#[test]
fn analyze_puts_formulas_beside_its_numbers() {
    let analysis = super::analyze("lotka-volterra", "");
    let center = &analysis.equilibria[1];
    assert_eq!(center.kind, Some(EquilibriumType::Center));
    assert_eq!(center.formula.as_ref().unwrap().get("H").unwrap(), "r_P/b");
    assert_eq!(analysis.conserved, ["b*H - r_P*log(H) + a*P - r_H*log(P)"]);
    assert!(super::analyze("logistic-prey", "").conserved.is_empty());
}

/// One to three species, as a map or a flow, from the terms that ecologists use.
fn random_model(rng: &mut fastrand::Rng) -> String {
    let (names, discrete) = (&["x", "y", "z"][..rng.usize(1..=3)], rng.usize(..4) == 0);
    let mut count = 0;
    let equation = |x: &&str| {
        let terms = (0..rng.usize(2..=3)).map(|k| {
            let other = names[rng.usize(..names.len())];
            let shape = match rng.usize(..if k == 0 { 3 } else { 8 }) {
                0 | 1 => x.to_string(),
                2 => [other, "1"][rng.usize(..2)].into(),
                3 | 4 => format!("{x}*{other}"),
                5 => format!("{x}^2"),
                6 => format!("{x}*{other}/(1 + {other})"),
                _ => format!("{x}/(2 + {other})"),
            };
            count += 1;
            format!("{} p{count}*{shape}", if k == 0 || rng.usize(..4) == 0 { '+' } else { '-' })
        });
        format!(
            "{x}{} = {}",
            if discrete { "[t+1]" } else { "'" },
            terms.collect::<Vec<_>>().join(" ")
        )
    };
    names.iter().map(equation).collect::<Vec<_>>().join("; ")
}

/// The interval search and its eigenvalues share nothing with the algebra, and these values are
/// not among those that the algebra checks itself at.
#[test]
fn no_wrong_formula_comes_out_of_random_models() {
    let (mut points, mut verdicts) = (0, 0);
    for seed in 0..std::env::var("VERHULST_SEEDS").map_or(60, |count| count.parse().unwrap()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = random_model(&mut rng);
        let (model, result) = (Model::new(&text).unwrap(), derive(&text));
        let admits =
            !result.implicit.is_empty() || result.warnings.iter().any(|w| w.kind != "unknown-name");
        for _ in 0..4 {
            let values: Vec<(&str, f64)> = result
                .symbols
                .iter()
                .map(|(name, _)| (name, (3.0 * rng.f64() - 1.5).exp()))
                .collect();
            let set =
                values.iter().fold(model.clone(), |model, (name, x)| model.set(name, *x).unwrap());
            let found = internal::Portrait::new(&set)
                .unwrap()
                .equilibria(&set, &verhulst::Control::new())
                .unwrap();
            let present: Vec<_> = result
                .equilibria
                .iter()
                .filter(|point| value(&point.exists, &values) == 1.0)
                .collect();
            assert!(admits || present.len() == found.len(), "seed {seed}: {text} at {values:?}");
            for point in present {
                let state: Vec<f64> =
                    point.state.iter().map(|(_, formula)| value(formula, &values)).collect();
                let same = |other: &&verhulst::Equilibrium| {
                    other
                        .state
                        .values()
                        .iter()
                        .zip(&state)
                        .all(|(a, b)| (a - b).abs() <= 1e-7 * b.abs())
                };
                let Some(twin) = found.iter().find(same) else {
                    assert!(
                        result.implicit.iter().any(|rest| rest.continuum),
                        "seed {seed}: {text} has no {state:?} at {values:?}"
                    );
                    continue;
                };
                points += 1;
                if let Some(stable) =
                    point.stable.as_ref().filter(|_| twin.stability != Stability::Marginal)
                {
                    verdicts += 1;
                    assert_eq!(
                        value(stable, &values) == 1.0,
                        twin.stability == Stability::Stable,
                        "seed {seed}: {text} at {values:?}"
                    );
                }
            }
        }
    }
    assert!(points > 250 && verdicts > 230, "only {points} points and {verdicts} verdicts");
}
