//! Values against time.

use super::{
    Figure, Ink, Label, Layer, Mark, Marker, Panel, Path, Stroke,
    inputs::{FigureInputs, NAMED_RUNS},
    scenario::column,
};
use verhulst::{Error, Kind, Run, StopReason};
use verhulst_wording::message;

/// A map's steps are marked while they can be told apart.
const MARKED_STEPS: usize = 130;
const PANELS: usize = 4;

pub(super) fn against_time(run: &Run, name: &str) -> Path {
    run.t.iter().zip(column(run, name)).map(|(&t, &x)| [t, x]).collect()
}

pub(super) fn curve(path: Path, ink: Ink, label: Label, discrete: bool) -> Vec<Layer> {
    let dots = (discrete && path.len() <= MARKED_STEPS)
        .then(|| Layer::new("step", ink, Mark::Symbols(path.clone(), Marker::Dot)));
    let line =
        Layer::line("run", ink, if discrete { Stroke::Thin } else { Stroke::Plain }, vec![path])
            .labelled(label);
    [line].into_iter().chain(dots).collect()
}

/// The runs of the names that share the panel of this number, and a cross where one collapses.
fn panel_layers(inputs: &FigureInputs, number: usize, group: &[&str]) -> Vec<Layer> {
    let model_runs = &inputs.model_runs;
    let mut layers = Vec::new();
    let mut ends = Vec::new();
    for (r, model_run) in model_runs.iter().enumerate() {
        let model = inputs.models[model_run.owner];
        for (v, name) in group.iter().enumerate() {
            let own =
                if model_run.owner == 0 { Some(*name) } else { inputs.counterpart(name, model) };
            let Some(own) = own else { continue };
            let (ink, label) = match (group.len(), model_runs.len()) {
                (1, 1) => (number, Label::default()),
                (1, ..=NAMED_RUNS) => (r, inputs.run_label(model_run)),
                _ if inputs.models.len() > 1 => (model_run.owner, inputs.title(model_run.owner)),
                (2..=NAMED_RUNS, _) => (v, Label::name(name)),
                _ => (0, Label::default()),
            };
            let path = against_time(&model_run.run, own);
            let collapsed =
                model_run.run.stopped.as_ref().is_some_and(|stop| {
                    stop.reason == StopReason::Negative && stop.variable == own
                });
            ends.extend(path.last().copied().filter(|_| collapsed));
            layers.extend(curve(path, Ink::Series(ink), label, model.kind() == Kind::Map));
        }
    }
    layers.push(
        Layer::new("collapse", Ink::Text, Mark::Symbols(ends, Marker::Cross))
            .labelled(message!("legend-collapse")),
    );
    layers
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let FigureInputs { request, model_runs, .. } = inputs;
    let known: Vec<&str> = model_runs[0].run.columns().map(|(name, _)| name).collect();
    let chosen: Vec<&str> = request.chosen(&known)?.into_iter().map(|i| known[i]).collect();
    let names = if chosen.is_empty() { inputs.variables.clone() } else { chosen };
    let size = |name: &&str| {
        model_runs
            .iter()
            .flat_map(|model_run| inputs.values(model_run, name))
            .fold(0.0, |size: f64, x| size.max(x.abs()))
    };
    let sizes: Vec<f64> = names.iter().map(size).filter(|&size| size > 0.0).collect();
    let unlike =
        !request.log && sizes.iter().any(|small| sizes.iter().any(|large| *large > 10.0 * small));
    let apart = names.len() <= PANELS && (model_runs.len() > 1 || unlike);

    let panel = |(number, group): (usize, &[&str])| {
        let layers = panel_layers(inputs, number, group);
        let label = if group.len() <= PANELS {
            Label::join(group.iter().map(|name| inputs.names(name)), ", ")
        } else {
            message!("label-population").into()
        };
        let mut time = inputs.time_axis();
        time.range = time.range.or(Some((0.0, inputs.span())));
        Panel::new(time, request.y(label, true), layers)
    };
    let panels = names.chunks(if apart { 1 } else { names.len() }).enumerate().map(panel).collect();
    Ok(Figure {
        caption: inputs.caption(|_, _| true),
        ..Figure::new(message!("caption-series"), panels)
    })
}
