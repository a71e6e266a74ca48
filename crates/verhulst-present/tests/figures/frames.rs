//! A figure holds and marks what it is about.

use super::{analysis, answer, drawn, layers, simulation};
use verhulst::{Control, Model, data::Table};
use verhulst_present::{
    Answer, Outcome,
    figure::{Figure, FigureKind, Layer, Mark, Position, Stroke},
};

fn points(figure: &Figure, role: &str) -> Vec<Position> {
    layers(figure, role).into_iter().flat_map(Layer::points).collect()
}

fn has(points: &[Position], [x, y]: Position) -> bool {
    points.iter().any(|point| (point[0] - x).hypot(point[1] - y) < 1e-7)
}

#[test]
fn a_cobweb_holds_the_whole_hump() {
    let width = |text: &str| drawn(&analysis(text), FigureKind::Cobweb).panels[0].x.ends().1;
    for r in [0.9, 1.1, 3.9] {
        assert!((width(&format!("n[t+1] = {r} n (1 - n/700); n[0] = 3")) - 700.0).abs() < 1e-6);
    }
    // This hump peaks at 50 and never comes down to zero.
    assert!((100.0..200.0).contains(&width("n[t+1] = 0.9 n exp(-n/50); n[0] = 1")));
}

#[test]
fn a_plane_holds_a_nullcline_that_no_orbit_nears() {
    let text = "u' = u(1 - u) - u v; v' = v(u - 3); u(0) = 0.5; v(0) = 0.5";
    let figure = drawn(&analysis(text), FigureKind::PhasePlane);
    let panel = &figure.panels[0];
    assert!((3.0..4.0).contains(&panel.x.ends().1) && panel.y.ends().1 > 1.0);
    assert!(
        layers(&figure, "nullcline")[1].points().any(|[u, v]| (u - 3.0).abs() < 1e-9 && v > 0.5)
    );
}

#[test]
fn a_cobweb_marks_its_cycle_and_its_collapse() {
    let cycle = points(&drawn(&analysis("logistic-map"), FigureKind::Cobweb), "cycle");
    let [low, high] = [-1.0, 1.0].map(|sign| (4.3 + sign * (0.3f64 * 4.3).sqrt()) / 6.6);
    assert!([[low, low], [low, high], [high, high], [high, low]].iter().all(|&at| has(&cycle, at)));
    // 0.5 goes to 1.05, and that to -0.2205.
    let figure = drawn(&analysis("x[t+1] = 4.2x(1 - x); x[0] = 0.5"), FigureKind::Cobweb);
    assert!(has(&points(&figure, "collapse"), [1.05, -0.2205]));
    assert!(figure.panels[0].y.ends().0 < -0.2205 && layers(&figure, "cycle").is_empty());
}

#[test]
fn a_harvest_s_equilibria_are_on_the_line_of_arrows() {
    let marks = points(&drawn(&analysis("quota-harvest"), FigureKind::PhaseLine), "equilibrium");
    assert!([[2.0, 0.0], [8.0, 0.0], [2.0, 1.6], [8.0, 1.6]].iter().all(|&at| has(&marks, at)));
}

#[test]
fn overlaid_orbits_are_bold_and_go_round_once() {
    let circles = "x' = -y; y' = x; y(0) = -0.001";
    let figure = drawn(&simulation(circles, &[("x", &[-1.0, -2.0])], 40.0), FigureKind::PhasePlane);
    let orbits = layers(&figure, "orbit");
    assert_ne!(orbits[0].ink, orbits[1].ink);
    for (orbit, radius) in orbits.into_iter().zip([1.0, 2.0]) {
        let Mark::Line { paths, stroke: Stroke::Bold, .. } = &orbit.mark else { panic!() };
        let steps = paths[0].windows(2).map(|w| (w[1][0] - w[0][0]).hypot(w[1][1] - w[0][1]));
        let turns = steps.sum::<f64>() / (std::f64::consts::TAU * radius);
        assert!((0.998..1.02).contains(&turns), "{turns}");
    }
}

#[test]
fn chaos_is_dots_between_the_images_of_the_peak() {
    let model = Model::new("logistic-map").unwrap();
    let diagram = model.bifurcate("r", 0.0, 4.0).run().unwrap();
    let figure = drawn(&answer(model, Outcome::Diagram(diagram.into())), FigureKind::Branches);
    let [layer] = layers(&figure, "simulated")[..] else { panic!() };
    assert!(matches!(layer.mark, Mark::Density(_)) && layer.points().count() > 10_000);
    let within = |[r, x]: Position| {
        let top = r / 4.0;
        r > 3.56 && (r * top * (1.0 - top) - 1e-9..=top + 1e-9).contains(&x)
    };
    assert!(layer.points().all(within));
}

#[test]
fn a_loop_has_its_years() {
    let table = Table::example("hare-lynx").unwrap().read().unwrap();
    let answer = Answer::of_description(table.describe(), &Control::new()).unwrap();
    let figure = drawn(&answer, FigureKind::PhasePlane);
    let Mark::Notes(notes) = &layers(&figure, "time")[0].mark else { panic!() };
    let at = |year: &str| notes.iter().find(|note| note.label.to_string() == year).unwrap().at;
    assert_eq!([at("1900"), at("1904"), at("1920")], [[30.0, 4.0], [36.3, 59.4], [24.7, 8.6]]);
}

#[test]
fn a_terminal_s_legend_sets_its_letters_apart() {
    let answer = analysis("quota-harvest");
    let text = answer.for_terminal(Some(&drawn(&answer, FigureKind::PhaseLine)), 80);
    assert!(text.contains("[a]") && text.contains("[b]"), "{text}");
}

#[test]
fn neither_an_escape_nor_far_equilibria_squeeze_a_plane() {
    let right = |text: &str| drawn(&analysis(text), FigureKind::PhasePlane).panels[0].x.ends().1;
    // The equilibrium has 20.4 hosts, and the run goes on to millions of millions.
    assert!((21.0..400.0).contains(&right("nicholson-bailey")));
    // There is one at each multiple of pi.
    assert!((3.2..10.0).contains(&right("x' = y; y' = -sin(x); x(0) = -2; y(0) = -0.1")));
}

#[test]
fn a_formula_s_label_raises_only_whole_exponents() {
    use verhulst_present::figure::{Label, Level};
    let raised = |text: &str| -> String {
        let pieces = Label::formula(text).0.into_iter();
        pieces.filter(|piece| piece.level == Level::Above).map(|piece| piece.text).collect()
    };
    assert_eq!(raised("x^2/2 + (1 + y)^b"), "2b");
    assert_eq!(raised("x^2.5 + x^(a + 1) + x^f(y) + x^-1"), "");
}
