//! From results to descriptions of figures.

mod bowl;
mod branches;
mod cobweb;
mod counts;
mod curve;
mod description;
mod divergence;
mod eigenvalues;
mod field;
mod graph;
mod inputs;
mod label;
mod line;
mod numbers;
mod one_variable;
mod options;
mod perspective;
mod phase_plane;
mod plane;
mod scenario;
mod sensitivity;
mod series;
mod surface;
mod sweep;
mod thresholds;
pub(crate) mod ticks;
mod two_ranges;

use crate::{Answer, Outcome, words::listed};
use counts::CountPlots;
pub use description::*;
// As `numbers.rs` and `draw/raster.rs` name them.
pub(crate) use description::{Heatmap as Cells, PlotAxis as Axis};
use inputs::FigureInputs;
pub use inputs::check_beside;
pub use label::{Label, LabelPiece, Level};
pub use options::{FigureKind, FigureOptions, Part};
use verhulst::{Error, Model, internal::Portrait};
use verhulst_wording::message;

/// The figures that a model's form allows, the natural one first.
fn of_model(model: &Model) -> Result<Vec<FigureKind>, Error> {
    let portrait = Portrait::new(model)?;
    let count = model.variables().len();
    let steady = !portrait.is_forced();
    let remembers = portrait.delay() > 0.0;
    let simple = count == 1 && steady && !remembers;
    let kinds = [
        (FigureKind::Cobweb, simple && model.kind() == verhulst::Kind::Map),
        (FigureKind::PhaseLine, simple),
        (FigureKind::PhasePlane, count > 1 || remembers),
        (FigureKind::Series, true),
        (FigureKind::PerCapita, count == 1 && steady),
        (FigureKind::Eigenvalues, steady),
        (FigureKind::Divergence, true),
        (FigureKind::Sensitivity, true),
        (FigureKind::Curve, true),
        (FigureKind::Conserved, count == 2 && steady && !remembers),
    ];
    Ok(kinds.into_iter().filter_map(|(kind, suits)| suits.then_some(kind)).collect())
}

/// The model of an answer's first run, with a value for each parameter.
fn first_model(answer: &Answer) -> Result<Model, Error> {
    match &answer.outcome {
        Outcome::Simulation(result) => scenario::model_of(&answer.model, &result.runs[0]),
        _ => Ok(answer.model.clone()),
    }
}

/// The figures that can be asked of a result, the natural one first.
fn possible(answer: &Answer) -> Result<Vec<FigureKind>, Error> {
    Ok(match &answer.outcome {
        Outcome::Sweep(result) => sweep::suitable(&answer.model, result),
        Outcome::Description(result) => CountPlots::of_description(result).suitable(),
        Outcome::Fits(result) => CountPlots::of_fits(result).suitable(),
        Outcome::Diagram(_) => vec![FigureKind::Branches],
        Outcome::Harvest(_) => vec![FigureKind::Yield],
        Outcome::Analysis(_) | Outcome::Derivation { .. } => of_model(&answer.model)?,
        Outcome::Simulation(_) => {
            let mut kinds = of_model(&first_model(answer)?)?;
            kinds.sort_by_key(|&kind| kind != FigureKind::Series);
            kinds
        }
    })
}

/// The figures that have something to show with no further option, the natural one first.
pub fn suitable(answer: &Answer) -> Result<Vec<FigureKind>, Error> {
    let model = first_model(answer)?;
    let mut kinds = possible(answer)?;
    kinds.retain(|kind| match kind {
        FigureKind::Curve => !curve::own_formulas(&model).is_empty(),
        FigureKind::Conserved => !Portrait::conserved(&model).is_empty(),
        _ => true,
    });
    Ok(kinds)
}

impl Answer {
    pub fn figure(&self, request: &FigureOptions) -> Result<Figure, Error> {
        if self.is_a_shard() {
            return Err(Error::input(
                message!("figure-of-a-shard"),
                message!("figure-of-a-shard-help"),
            ));
        }
        restyle(make(self, request)?, request)
    }
}

fn make(answer: &Answer, request: &FigureOptions) -> Result<Figure, Error> {
    let possible = possible(answer)?;
    // The natural figure of several models is the first that they can share.
    let mut shared = possible.iter().copied();
    let natural = shared.find(|&kind| inputs::check_compatible(answer, request, kind).is_ok());
    let kind = request.kind.or(natural).unwrap_or(FigureKind::Series);
    if !possible.contains(&kind) {
        let choices = listed(suitable(answer)?.iter().map(|kind| kind.name()));
        return Err(Error::input(
            message!("figure-unsuitable", figure = kind.name()),
            message!("figure-choices-help", choices),
        ));
    }
    let figure = match &answer.outcome {
        Outcome::Description(result) => {
            return CountPlots::of_description(result).figure(kind, request);
        }
        Outcome::Fits(result) => return CountPlots::of_fits(result).figure(kind, request),
        Outcome::Sweep(result) => sweep::figure(answer, result, kind, request)?,
        Outcome::Diagram(result) if result.range[0].values().len() == 2 => {
            thresholds::figure(result, request)
        }
        Outcome::Diagram(result) => branches::diagram(answer, result, request)?,
        Outcome::Harvest(result) => branches::harvest(&answer.model, result, request)?,
        _ => return of_runs(&FigureInputs::new(answer, request, kind)?, kind),
    };
    let caption = vec![scenario::parameter_line(&answer.model, &answer.varied())];
    Ok(Figure { caption, ..figure })
}

fn of_runs(inputs: &FigureInputs, kind: FigureKind) -> Result<Figure, Error> {
    match kind {
        FigureKind::Cobweb => cobweb::figure(inputs),
        FigureKind::PhaseLine => one_variable::phase_line(inputs),
        FigureKind::PerCapita => one_variable::per_capita(inputs),
        FigureKind::PhasePlane => phase_plane::figure(inputs),
        FigureKind::Divergence => divergence::figure(inputs),
        FigureKind::Eigenvalues => eigenvalues::figure(inputs),
        FigureKind::Curve => curve::figure(inputs),
        FigureKind::Sensitivity => sensitivity::figure(inputs),
        FigureKind::Conserved => bowl::figure(inputs),
        _ => series::figure(inputs),
    }
}

fn restyle(mut figure: Figure, request: &FigureOptions) -> Result<Figure, Error> {
    let typed = |text: &Option<String>| text.as_deref().map(Label::typed);
    figure.title = typed(&request.title).unwrap_or_default();
    if let Some(label) = typed(&request.ylabel) {
        figure.panels[0].y.label = label;
    }
    if !request.shows(Part::Parameters) {
        figure.caption.clear();
    }
    let hidden: Vec<&str> = request.hidden.iter().filter_map(|part| part.role()).collect();
    let mut shared = None;
    for panel in &mut figure.panels {
        panel.x.check()?;
        panel.y.check()?;
        panel.x.range = shared.or(panel.x.range);
        panel.x.label = typed(&request.xlabel).unwrap_or(panel.x.label.clone());
        panel.fit();
        panel.has_legend = request.shows(Part::Legend);
        panel
            .layers
            .retain(|layer| layer.points().next().is_some() && !hidden.contains(&layer.role));
        shared = panel.x.range;
    }
    Ok(figure)
}
