//! One setting of a model's parameters, and the labels and marks that the figures of runs share.

use super::{Ink, Label, Layer, Mark, Marker, Position};
use crate::words::settings;
use verhulst::{Error, Model, Run, Stability, SweepResult, internal::Portrait};
use verhulst_wording::message;

/// More values than this would crowd the figure out of its page.
const CAPTIONED_VALUES: usize = 30;

/// One setting of the parameters.
pub(super) struct Scenario {
    pub model: Model,
    pub portrait: Portrait,
    /// What sets it apart from the other scenarios.
    pub label: Label,
    /// Its places among the runs.
    pub runs: Vec<usize>,
}

pub(super) fn model_of(model: &Model, run: &Run) -> Result<Model, Error> {
    run.at.iter().try_fold(model.clone(), |model, (name, value)| model.set(name, value))
}

pub(super) fn start_label(name: &str) -> Label {
    Label::name(name) + "(0)"
}

pub(super) fn axis_label(model: &Model, name: &str) -> Label {
    if model.variables().contains(&name) { start_label(name) } else { Label::name(name) }
}

pub(super) fn final_label(name: &str, result: &SweepResult) -> Label {
    Label::name(name) + "(" + Label::number(result.until, 6) + ")"
}

/// The parameters that have one value throughout.
pub(super) fn parameter_line(model: &Model, varied: &[&str]) -> Vec<Label> {
    let values = settings(model, varied);
    let shown = values.iter().take(CAPTIONED_VALUES);
    let more = (values.len() > CAPTIONED_VALUES).then(|| "…".into());
    shown.map(|(name, value)| Label::name(name).equals(*value, 8)).chain(more).collect()
}

pub(super) fn column<'a>(run: &'a Run, name: &str) -> &'a [f64] {
    run.values(name).unwrap_or_default()
}

/// The key by which a message chooses its word for a stability.
pub(super) fn stability_key(stability: Stability) -> &'static str {
    match stability {
        Stability::Stable => "stable",
        Stability::Unstable => "unstable",
        _ => "marginal",
    }
}

pub(super) fn stability_label(stability: Stability) -> Label {
    message!("legend-stability", stability = stability_key(stability)).into()
}

pub(super) fn cycle_label(stability: Stability) -> Label {
    message!("legend-cycle", stability = stability_key(stability)).into()
}

/// Filled where stable, open where unstable, and half filled where marginal.
pub(super) fn symbol(stability: Stability, shape: usize) -> Marker {
    match stability {
        Stability::Stable => Marker::Filled(shape),
        Stability::Unstable => Marker::Open(shape),
        _ => Marker::Half(shape),
    }
}

/// An equilibrium, or a point of a cycle, with its entry in the legend.
#[derive(Clone)]
pub(super) struct EquilibriumMark {
    pub at: Position,
    pub symbol: Marker,
    pub label: Label,
}

/// The marks of several scenarios, less those that another sort of mark would cover or be covered by.
pub(super) fn unambiguous(marks: &[EquilibriumMark]) -> Vec<EquilibriumMark> {
    /// Equilibria that were solved for apart are one if they agree to this relative error.
    const SAME_PLACE: f64 = 1e-6;
    let is_same = |a: f64, b: f64| (a - b).abs() <= SAME_PLACE * a.abs().max(b.abs());
    let clash = |a: &EquilibriumMark, b: &EquilibriumMark| {
        a.symbol != b.symbol && is_same(a.at[0], b.at[0]) && is_same(a.at[1], b.at[1])
    };
    marks.iter().filter(|mark| !marks.iter().any(|other| clash(mark, other))).cloned().collect()
}

/// One layer for each sort of equilibrium.
pub(super) fn equilibrium_layers(marks: impl IntoIterator<Item = EquilibriumMark>) -> Vec<Layer> {
    let mut layers: Vec<Layer> = Vec::new();
    for EquilibriumMark { at, symbol, label } in marks {
        match layers.iter_mut().find(|layer| layer.label == label) {
            Some(Layer { mark: Mark::Symbols(points, _), .. }) => points.push(at),
            _ => layers.push(
                Layer::new("equilibrium", Ink::Text, Mark::Symbols(vec![at], symbol))
                    .labelled(label),
            ),
        }
    }
    layers
}
