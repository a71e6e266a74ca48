//! Formulas, named quantities and functions against one variable.

use super::{
    Figure, Ink, Label, Layer, Panel, PlotAxis, Stroke,
    graph::{SAMPLES, graph, heights},
    inputs::{FigureInputs, NAMED_RUNS},
    label::rich_label,
    line::{NEAR, PopulationLine},
    scenario::Scenario,
};
use crate::words::equations;
use verhulst::{
    Error, Model,
    internal::{Head, Portrait, spelling},
};
use verhulst_wording::message;

/// A function's name alone stands for its call. Its arguments are the variables of their names; a
/// single argument of another name is the variable `along`.
fn called(model: &Model, text: &str, along: &str) -> String {
    let name = spelling(text.trim());
    let head = equations(model).find(|line| line.name == name).map(|line| &line.head);
    match head {
        Some(Head::Function(arguments)) => match &arguments[..] {
            [only] if !model.variables().contains(&only.as_str()) => format!("{name}({along})"),
            _ => format!("{name}({})", arguments.join(", ")),
        },
        _ => text.into(),
    }
}

/// The model's named quantities and functions that depend on a variable.
pub(super) fn own_formulas(model: &Model) -> Vec<String> {
    let Some(&along) = model.variables().first() else { return Vec::new() };
    let named =
        equations(model).filter(|line| matches!(line.head, Head::Value | Head::Function(_)));
    let varies = |name: &String| {
        Portrait::with_formula(model, &called(model, name, along))
            .is_ok_and(|own| !own.quantity_variables().is_empty())
    };
    // Each is read afresh, so a long model's later lines are left to `--curve`.
    named.take(NAMED_RUNS).map(|line| line.name.clone()).filter(varies).collect()
}

/// One formula in one scenario.
struct FormulaCurve {
    portrait: Portrait,
    text: String,
    /// The state, of which the entry at `place` moves.
    state: Vec<f64>,
    place: usize,
}

impl FormulaCurve {
    fn new(
        inputs: &FigureInputs,
        scenario: &Scenario,
        formula: &str,
        variable: &str,
    ) -> Result<Self, Error> {
        let own = inputs.counterpart(variable, &scenario.model);
        let place = scenario.model.variables().into_iter().position(|name| Some(name) == own);
        let (own, place) = own.zip(place).ok_or_else(|| {
            Error::input(
                message!("figure-curve-variable-missing", variable),
                message!("figure-curve-variable-missing-help"),
            )
        })?;
        let text = called(&scenario.model, formula, own);
        let portrait = Portrait::with_formula(&scenario.model, &text)?;
        Ok(Self { portrait, text, state: scenario.portrait.start(), place })
    }

    fn at(&mut self, x: f64) -> f64 {
        self.state[self.place] = x;
        self.portrait.quantity(&self.state).unwrap_or(f64::NAN)
    }

    /// The values at which all else that it depends on is held.
    fn held(&self, model: &Model) -> Vec<Label> {
        let others = self.portrait.quantity_variables().into_iter().filter(|&i| i != self.place);
        let time = self.portrait.quantity_is_forced().then(|| Label::name("t").equals(0.0, 1));
        others
            .map(|i| Label::name(model.variables()[i]).equals(self.state[i], 8))
            .chain(time)
            .collect()
    }
}

/// The variable of `--axes`, or else the first that the first formula depends on.
fn horizontal<'a>(
    inputs: &FigureInputs<'a>,
    model: &Model,
    formula: &str,
) -> Result<&'a str, Error> {
    let place = match inputs.request.chosen(&inputs.variables)?[..] {
        [] => {
            let portrait =
                Portrait::with_formula(model, &called(model, formula, inputs.variables[0]))?;
            portrait.quantity_variables().first().copied().unwrap_or(0)
        }
        [only] => only,
        _ => {
            return Err(Error::input(
                message!("figure-curve-several-variables"),
                message!("figure-curve-several-variables-help", variable = inputs.variables[0]),
            ));
        }
    };
    Ok(inputs.variables[place])
}

/// Those that were asked for, or else the model's own.
fn formulas(inputs: &FigureInputs, model: &Model, settings: usize) -> Result<Vec<String>, Error> {
    let request = inputs.request;
    let formulas =
        if request.curves.is_empty() { own_formulas(model) } else { request.curves.clone() };
    if formulas.is_empty() {
        return Err(Error::input(
            message!("figure-curve-no-formula"),
            message!("figure-curve-no-formula-help", variable = inputs.variables[0]),
        ));
    }
    if formulas.len() * settings > NAMED_RUNS {
        return Err(Error::input(
            message!("figure-too-many-curves", limit = NAMED_RUNS),
            message!("figure-too-many-curves-help"),
        ));
    }
    Ok(formulas)
}

/// Fits the axis to the sorted heights. A hump is what such a curve is about, however far it falls
/// afterwards.
fn frame_heights(y: &mut PlotAxis, heights: Vec<f64>, layers: &[Layer], left: f64) {
    let top = heights.last().copied().unwrap_or(0.0);
    let has_a_hump = |layer: &Layer| layer.points().any(|[x, y]| y == top && x > left);
    let is_dwarfed = top > 0.0 && heights[0] < -3.0 * top && layers.iter().any(has_a_hump);
    let rises = layers.iter().all(|layer| layer.points().next().is_some_and(|[_, y]| y >= -top));
    let floor = if is_dwarfed && rises { -top } else { f64::NEG_INFINITY };
    y.fit(heights.into_iter().map(|height| height.max(floor)), 0.04);
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let request = inputs.request;
    let mut line = PopulationLine::new(inputs, Label::default())?;
    let first = line.scenarios[0].0.model.clone();
    let formulas = formulas(inputs, &first, line.scenarios.len())?;
    let variable = horizontal(inputs, &first, &formulas[0])?;
    line.x.label = inputs.names(variable);
    line.frame(variable, NEAR, |_, _| 0.0)?;

    let xs = line.x.samples(SAMPLES);
    let mut layers = Vec::new();
    let mut name = Label::default();
    for formula in &formulas {
        for (scenario, _) in &line.scenarios {
            let mut curve = FormulaCurve::new(inputs, scenario, formula, variable)?;
            name = Label::formula(&curve.text);
            let own = (formulas.len() > 1).then(|| name.clone());
            let label = Label::list(own.into_iter().chain([scenario.label.clone()]));
            let held = Label::list(curve.held(&scenario.model));
            let label = match (label.is_empty(), held.is_empty()) {
                (_, true) => label,
                (true, false) => rich_label!("legend-held", held),
                (false, false) => rich_label!("legend-curve-held", curve = label, held),
            };
            let paths = graph(&xs, |x| curve.at(x));
            let ink = Ink::Series(layers.len());
            layers.push(Layer::line("curve", ink, Stroke::Plain, paths).labelled(label));
        }
    }
    let heights = heights(&layers);
    if heights.is_empty() {
        return Err(Error::input(
            message!("figure-curve-undefined", formula = formulas[0]),
            message!("figure-curve-undefined-help"),
        ));
    }
    let mut y =
        request.y(if formulas.len() == 1 { name } else { message!("label-value").into() }, true);
    frame_heights(&mut y, heights, &layers, xs[0]);
    let crosses_zero = (0.1..0.9).contains(&y.share(0.0));
    let mut panel = Panel::new(line.x, y, layers);
    if crosses_zero {
        panel.rule(0.0);
    }
    let summary = message!("caption-curve");
    Ok(Figure { caption: inputs.caption(|_, _| false), ..Figure::new(summary, vec![panel]) })
}
