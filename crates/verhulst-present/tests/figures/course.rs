//! Several models, formulas, small multiples and surfaces, against their closed forms.

use super::{analysis, drawn, layers, of_kind, refusal, simulation};
use verhulst::Model;
use verhulst_present::{
    draw::Style,
    figure::{self, Figure, FigureKind, FigureOptions, Layer, Mark, Part},
};

fn lies_on(layer: &Layer, f: impl Fn(f64) -> f64, tolerance: f64) -> bool {
    layer.points().count() > 5 && layer.points().all(|[x, y]| (y - f(x)).abs() <= tolerance)
}

fn labels(figure: &Figure, role: &str) -> Vec<String> {
    layers(figure, role).iter().map(|layer| layer.label.to_string()).collect()
}

fn beside(kind: FigureKind, text: &str) -> FigureOptions {
    FigureOptions { beside: vec![Model::new(text).unwrap()], ..of_kind(kind) }
}

fn curves(formulas: &[&str]) -> FigureOptions {
    FigureOptions {
        curves: formulas.iter().map(|&text| text.into()).collect(),
        ..of_kind(FigureKind::Curve)
    }
}

#[test]
fn each_model_of_a_figure_keeps_its_own_values() {
    let request =
        beside(FigureKind::PerCapita, "y[t+1] = r y (1 - y/K); r = 2.5; K = 160; y[0] = 9");
    let figure = analysis("ricker").figure(&request).unwrap();
    let [ricker, logistic] = layers(&figure, "growth")[..] else { panic!() };
    assert!(lies_on(ricker, |n| (1.8 * (1.0 - n / 100.0)).exp(), 1e-12));
    assert!(lies_on(logistic, |n| 2.5 * (1.0 - n / 160.0), 1e-12));
    assert_eq!(labels(&figure, "growth"), ["ricker", "y[t+1] = r y (1 - y/K)"]);
    // 96 = K (1 - 1/r)
    let resting: Vec<f64> = layers(&figure, "equilibrium")
        .iter()
        .flat_map(|own| own.points())
        .map(|[n, _]| n)
        .collect();
    assert!((resting[0] - 100.0).abs() < 1e-9 && (resting[1] - 96.0).abs() < 1e-9);
}

#[test]
fn a_flow_shares_a_series_with_a_map_but_no_other_figure() {
    let map = simulation("N[t+1] = 2N; N[0] = 1", &[], 10.0);
    let flow = "dn/dt = -n/4; n(0) = 8";
    let figure = map.figure(&beside(FigureKind::Series, flow)).unwrap();
    let [steps, decay] = layers(&figure, "run")[..] else { panic!() };
    assert!(lies_on(steps, f64::exp2, 0.0) && lies_on(decay, |t| 8.0 * (-t / 4.0).exp(), 1e-7));
    assert!(refusal(&map, &beside(FigureKind::PerCapita, flow)).contains("not measured alike"));
    assert!(
        refusal(&map, &beside(FigureKind::Series, "lotka-volterra"))
            .contains("no variable in common")
    );
}

#[test]
fn variables_of_another_model_go_by_name_before_order() {
    let swapped = "P' = -P; H' = 0 H; H(0) = 3; P(0) = 2";
    let figure =
        analysis("lotka-volterra").figure(&beside(FigureKind::PhasePlane, swapped)).unwrap();
    let orbit = layers(&figure, "orbit")[1];
    assert!(orbit.points().all(|[prey, predators]| prey == 3.0 && predators <= 2.0));
}

#[test]
fn a_typed_formula_is_drawn_for_each_listed_value() {
    let answer = simulation("rosenzweig-macarthur", &[("c", &[1.0, 9.0])], 1.0);
    let figure = answer.figure(&curves(&["aH/(1 + cH)"])).unwrap();
    assert_eq!(labels(&figure, "curve"), ["c = 1", "c = 9"]);
    for (layer, c) in layers(&figure, "curve").into_iter().zip([1.0, 9.0]) {
        assert!(lies_on(layer, |prey| 5.0 * prey / (1.0 + c * prey), 1e-12));
    }
    assert!(refusal(&answer, &curves(&["H + q"])).contains("column 5: `q` has no value"));
    assert!(refusal(&answer, &curves(&["H; z' = 1"])).contains("more than one formula"));
}

#[test]
fn a_model_s_own_functions_are_drawn_and_what_is_held_is_said() {
    let answer = analysis(
        "u' = u(1 - u) - eaten; v' = eaten - v/3; f(z) = z^2/(1 + z^2); eaten = f(u) v; u(0) = 1; v(0) = 4",
    );
    let figure = drawn(&answer, FigureKind::Curve);
    let [function, eaten] = layers(&figure, "curve")[..] else { panic!() };
    assert_eq!(labels(&figure, "curve"), ["f(u)", "eaten at v = 4"]);
    assert!(lies_on(function, |u| u * u / (1.0 + u * u), 1e-12));
    assert!(lies_on(eaten, |u| 4.0 * u * u / (1.0 + u * u), 1e-12));
    let against_v = FigureOptions { axes: vec!["v".into()], ..curves(&["eaten"]) };
    assert!(lies_on(layers(&answer.figure(&against_v).unwrap(), "curve")[0], |v| v / 2.0, 1e-12));
}

#[test]
fn each_panel_is_the_state_after_its_time() {
    let answer = analysis("x[t+1] = 4x(1 - x); x[0] = 0.1");
    let figure = drawn(&answer, FigureKind::Sensitivity);
    assert_eq!((figure.columns(), figure.panels.len()), (2, 4));
    for (panel, steps) in figure.panels.iter().zip([1, 5, 10, 15]) {
        assert_eq!(panel.y.label.to_string(), format!("x_{steps}"));
        // Ulam and von Neumann's solution.
        let exact = |x: f64| (2f64.powi(steps) * x.sqrt().asin()).sin().powi(2);
        assert!(lies_on(&panel.layers[0], exact, 1e-6));
    }
    let after =
        |times: &[f64]| FigureOptions { after: times.into(), ..of_kind(FigureKind::Sensitivity) };
    let flow = analysis("n' = n(1 - n); n(0) = 0.1").figure(&after(&[0.5])).unwrap();
    assert!(lies_on(&flow.panels[0].layers[0], |n| n / (n + (1.0 - n) * (-0.5f64).exp()), 1e-6));
    assert!(refusal(&analysis("logistic"), &after(&[1e9])).contains("length of the run"));
    for times in [&[1.5][..], &[0.0], &[1e9], &[1.0; 9]] {
        assert!(refusal(&answer, &after(times)).contains("`--after` takes"));
    }
}

#[test]
fn hidden_parts_leave_the_page() {
    let answer = simulation("ricker", &[("r", &[1.0, 2.0, 3.0])], 10.0);
    let hiding = |parts: &[Part]| {
        answer
            .figure(&FigureOptions { hidden: parts.into(), ..of_kind(FigureKind::Cobweb) })
            .unwrap()
    };
    let bare = hiding(&[Part::Staircase]);
    assert!(layers(&bare, "staircase").is_empty() && layers(&bare, "cycle").is_empty());
    for (layer, r) in layers(&bare, "map").into_iter().zip([1.0, 2.0, 3.0]) {
        assert!(lies_on(layer, |n| n * (r * (1.0 - n / 100.0)).exp(), 1e-10));
    }
    // K is stable for one r and unstable for another, so no one mark is true of it.
    assert!(
        layers(&bare, "equilibrium").iter().flat_map(|own| own.points()).all(|[n, _]| n == 0.0)
    );
    let says = |parts: &[Part]| {
        let svg = Style::default().draw(&hiding(parts)).svg;
        [" = 3<", " = 100"].map(|words| svg.contains(words))
    };
    assert_eq!(says(&[]), [true, true]);
    assert_eq!(says(&[Part::Legend]), [false, true]);
    assert_eq!(says(&[Part::Parameters]), [true, false]);
}

#[test]
fn the_bowl_holds_the_conserved_quantity() {
    let figure = drawn(&analysis("lotka-volterra"), FigureKind::Conserved);
    let surface = &figure.panels[0].plan.as_ref().unwrap()[0];
    let Mark::Cells(cells) = &surface.mark else { panic!() };
    for ([prey, predators], value) in surface.points().zip(&cells.values) {
        let exact = prey - 1.2 * prey.ln() + predators - predators.ln();
        assert!(exact == *value || (exact - value).abs() < 1e-12);
    }
    // At one height, the orbit on the surface is its shadow on the floor moved straight up.
    let extent = |role: &str, k: usize| {
        let values = || layers(&figure, role).into_iter().flat_map(Layer::points).map(|at| at[k]);
        [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
    };
    let moved = |k: usize| [0, 1].map(|end| extent("orbit", k)[end] - extent("shadow", k)[end]);
    assert_eq!(moved(0), [0.0, 0.0]);
    assert!(moved(1)[0] > 0.3 && (moved(1)[0] - moved(1)[1]).abs() < 1e-4);
}

#[test]
fn only_what_is_conserved_gets_a_bowl() {
    let damped = analysis("logistic-prey");
    assert!(!figure::suitable(&damped).unwrap().contains(&FigureKind::Conserved));
    assert!(refusal(&damped, &of_kind(FigureKind::Conserved)).contains("no formula"));
    let pendulum = analysis("x' = y; y' = -sin(x); x(0) = -2; y(0) = -0.1");
    let typed = |text: &str| FigureOptions { kind: Some(FigureKind::Conserved), ..curves(&[text]) };
    assert!(pendulum.figure(&typed("y^2/2 - cos(x)")).is_ok());
    assert!(refusal(&pendulum, &typed("0 x")).contains("the same everywhere"));
    assert!(refusal(&pendulum, &typed("y^2/2.01 - cos(x)")).contains("changes along"));
}

#[test]
fn divergence_takes_two_listed_starts() {
    let answer = simulation("x[t+1] = 2x", &[("x", &[1.0, 1.001])], 4.0);
    let figure = drawn(&answer, FigureKind::Divergence);
    let distances = figure.panels[1].layers[0].points();
    assert!(
        distances.zip(0..).all(|([_, log], t)| (log - (0.001 * 2f64.powi(t)).ln()).abs() < 1e-9)
    );
}
