//! Eigenvalues in the complex plane, with the boundary of stability.

use super::{
    Figure, Ink, Label, Layer, Mark, Panel, Stroke,
    inputs::{FigureInputs, NAMED_RUNS},
    label::rich_label,
    scenario::{stability_label, symbol},
};
use verhulst::Error;
use verhulst_wording::message;

/// A layer for each equilibrium, the stable ones first.
fn spectra(inputs: &FigureInputs) -> Result<Vec<Layer>, Error> {
    let mut layers = Vec::new();
    for scenario in inputs.scenarios()? {
        let mut found = inputs.equilibria(&scenario)?;
        found.sort_by_key(|point| point.stability);
        for point in found.iter().take(NAMED_RUNS.saturating_sub(layers.len())) {
            let symbol = symbol(point.stability, layers.len());
            let state = point.state.iter().take(4).map(|(name, x)| Label::name(name).equals(x, 3));
            let state = Label::list([scenario.label.clone()].into_iter().chain(state));
            let stability = stability_label(point.stability);
            let values = point
                .eigenvalues
                .iter()
                .filter(|z| z.re.is_finite())
                .map(|z| [z.re, z.im])
                .collect();
            layers.push(
                Layer::new("eigenvalues", Ink::Series(layers.len()), Mark::Symbols(values, symbol))
                    .labelled(rich_label!("legend-eigenvalues", state, stability)),
            );
        }
    }
    Ok(layers)
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let mut layers = spectra(inputs)?;
    if layers.is_empty() {
        return Err(Error::input(
            message!("figure-no-equilibrium"),
            message!("figure-no-equilibrium-help"),
        ));
    }
    let points = || layers.iter().flat_map(Layer::points);
    let [mut x, mut y] = [
        inputs.request.x(message!("label-real-part").into(), false),
        inputs.request.y(message!("label-imaginary-part").into(), false),
    ];
    let [wide, high] = [0, 1].map(|k| {
        points().fold(f64::from(inputs.discrete), |reach, point| reach.max(point[k].abs()))
    });
    let boundary = if inputs.discrete {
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
    let label = if inputs.discrete {
        message!("legend-stable-inside")
    } else {
        message!("legend-stable-left")
    };
    layers.insert(
        0,
        Layer::line("boundary", Ink::Text, Stroke::Dashed, vec![boundary]).labelled(label),
    );
    let mut panel = Panel { square: inputs.discrete, ..Panel::new(x, y, layers) };
    panel.rule(0.0);
    let summary = message!("caption-eigenvalues");
    Ok(Figure { caption: inputs.caption(|_, _| false), ..Figure::new(summary, vec![panel]) })
}
