//! Eigenvalues in the complex plane, with the boundary of stability.

use super::{
    Figure, Ink, Label, Layer, Mark, Panel, Stroke,
    case::symbol,
    stage::{NAMED_RUNS, Stage},
};
use verhulst::Error;

pub(super) fn figure(stage: &Stage) -> Result<Figure, Error> {
    let mut layers = Vec::new();
    for case in stage.cases()? {
        let mut found = stage.equilibria(&case)?;
        found.sort_by_key(|point| point.stability);
        for point in found.iter().take(NAMED_RUNS.saturating_sub(layers.len())) {
            let (symbol, words) = symbol(point.stability, layers.len());
            let state = point.state.iter().take(4).map(|(name, x)| Label::name(name).equals(x, 3));
            let label = Label::list([case.label.clone()].into_iter().chain(state));
            let values = point
                .eigenvalues
                .iter()
                .filter(|z| z.re.is_finite())
                .map(|z| [z.re, z.im])
                .collect();
            layers.push(
                Layer::new("eigenvalues", Ink::Series(layers.len()), Mark::Symbols(values, symbol))
                    .labelled(label + ": " + words),
            );
        }
    }
    if layers.is_empty() {
        return Err(Error::input(
            "there is no isolated equilibrium, so there are no eigenvalues to draw",
            "choose another figure",
        ));
    }
    let points = || layers.iter().flat_map(Layer::points);
    let [mut x, mut y] = [
        stage.request.x("Real part".into(), false),
        stage.request.y("Imaginary part".into(), false),
    ];
    let [wide, high] = [0, 1].map(|k| {
        points().fold(f64::from(stage.discrete), |reach, point| reach.max(point[k].abs()))
    });
    let boundary = if stage.discrete {
        // Equal ranges on a square keep the circle round.
        let (left, right) =
            points().fold((-1.0f64, 1.0f64), |(left, right), [x, _]| (left.min(x), right.max(x)));
        let half = high.max(0.5 * (right - left));
        x.fit([-half, half].into_iter().map(|x| x + 0.5 * (left + right)), 0.08);
        y.fit([-half, half].into_iter(), 0.08);
        (0..=180).map(|k| (f64::from(k) * std::f64::consts::TAU / 180.0).sin_cos().into()).collect()
    } else {
        let least = 0.2 * if wide > 0.0 { wide } else { high.max(f64::from(high == 0.0)) };
        x.fit(points().map(|[x, _]| x).chain([-least, least]), 0.08);
        y.fit([-1.0, 1.0].into_iter().map(|sign| sign * high.max(least)), 0.1);
        vec![[0.0, y.ends().0], [0.0, y.ends().1]]
    };
    let label = if stage.discrete { "stable inside" } else { "stable to the left" };
    layers.insert(
        0,
        Layer::line("boundary", Ink::Text, Stroke::Dashed, vec![boundary]).labelled(label),
    );
    let mut panel = Panel { square: stage.discrete, ..Panel::new(x, y, layers) };
    panel.rule(0.0);
    let summary = "The eigenvalues of each equilibrium, and the boundary of stability";
    Ok(Figure { caption: stage.caption(|_, _| false), ..Figure::new(summary, vec![panel]) })
}
