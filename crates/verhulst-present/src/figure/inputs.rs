//! The models and runs that one figure draws on.

use super::{
    FigureKind, FigureOptions, Label, PlotAxis,
    label::rich_label,
    scenario::{Scenario, axis_label, column, model_of, parameter_line, start_label},
};
use crate::{
    Answer, Outcome,
    words::{UnitOfTime, equations},
};
use std::borrow::Cow;
use verhulst::{Analysis, Equilibrium, Error, Kind::Map, Model, Run, internal::Portrait};
use verhulst_wording::{message, say};

/// More runs than this cannot be told apart in a legend.
pub(super) const NAMED_RUNS: usize = 12;
/// A map beside another model keeps every step, whatever the other's `--every`.
const STEPS_BESIDE: f64 = 200_000.0;
/// Characters of a model's name in a legend.
const NAME_LENGTH: usize = 44;
const CAPTIONED_STARTS: usize = 6;

/// A run, and the place of its model.
pub(super) struct ModelRun<'a> {
    pub owner: usize,
    pub run: Cow<'a, Run>,
}

pub(super) struct FigureInputs<'a> {
    pub answer: &'a Answer,
    pub request: &'a FigureOptions,
    /// The answer's model, then those beside it.
    pub models: Vec<&'a Model>,
    pub model_runs: Vec<ModelRun<'a>>,
    /// Those of the answer's model, as is `discrete`.
    pub variables: Vec<&'a str>,
    pub discrete: bool,
}

/// Refuses more models beside the first than a legend can tell apart.
pub fn check_beside(count: usize) -> Result<(), Error> {
    if count >= NAMED_RUNS {
        return Err(Error::input(
            message!("figure-too-many-models", limit = NAMED_RUNS),
            message!("figure-too-many-models-help"),
        ));
    }
    Ok(())
}

/// The text of each variable's equation.
fn equation_texts(model: &Model) -> impl Iterator<Item = &str> {
    let own = equations(model).filter(|line| model.variables().contains(&line.name.as_str()));
    own.filter_map(|line| model.text().get(line.span.start..line.body.as_ref()?.span.end))
}

/// Its name in the catalogue, its file's, or else the first equation that not all the models share.
fn name_of(model: &Model, all: &[&Model]) -> String {
    let file = model.name().and_then(|name| std::path::Path::new(name).file_stem()?.to_str());
    let is_shared =
        |text: &str| all.iter().all(|other| equation_texts(other).any(|own| own == text));
    let equation = || equation_texts(model).min_by_key(|text| is_shared(text));
    let Some(name) = file.or_else(equation) else { return say!("legend-unnamed-model") };
    match name.char_indices().nth(NAME_LENGTH) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into(),
    }
}

/// What `other` calls a variable or quantity of `model`. Variables go by their order where the
/// names differ, as a map's N and a flow's n often do.
pub(super) fn counterpart<'a>(model: &Model, name: &str, other: &'a Model) -> Option<&'a str> {
    let own = model.variables();
    let theirs = other.variables();
    let Some(place) = own.iter().position(|variable| *variable == name) else {
        return equations(other).map(|line| line.name.as_str()).find(|known| *known == name);
    };
    let by_name = theirs.iter().find(|variable| **variable == name);
    let by_order =
        theirs.get(place).filter(|&other| theirs.len() == own.len() && !own.contains(other));
    by_name.or(by_order).copied()
}

/// Refuses a model that cannot share this figure's axes with the answer's.
pub(super) fn check_compatible(
    answer: &Answer,
    request: &FigureOptions,
    kind: FigureKind,
) -> Result<(), Error> {
    let model = &answer.model;
    for other in &request.beside {
        let allowed = super::of_model(other)?;
        let variables = model.variables();
        let matched = variables.iter().filter_map(|name| counterpart(model, name, other)).count();
        let reason = match kind {
            FigureKind::Divergence | FigureKind::Conserved => {
                message!("figure-incompatible-single")
            }
            _ if matched == 0 => message!("figure-incompatible-disjoint"),
            FigureKind::Series | FigureKind::Curve | FigureKind::Sensitivity => continue,
            _ if (other.kind() == Map) != (model.kind() == Map) => {
                message!("figure-incompatible-time")
            }
            _ if !allowed.contains(&kind) => message!("figure-incompatible-form"),
            _ if matched < variables.len() => message!("figure-incompatible-variables"),
            _ => continue,
        };
        let model = name_of(other, &[]);
        return Err(Error::input(
            message!("figure-incompatible", figure = kind.name(), model, reason),
            message!("figure-incompatible-help"),
        ));
    }
    Ok(())
}

impl<'a> FigureInputs<'a> {
    pub fn new(
        answer: &'a Answer,
        request: &'a FigureOptions,
        kind: FigureKind,
    ) -> Result<Self, Error> {
        check_compatible(answer, request, kind)?;
        let simulate = |model: &Model| model.simulate().control(&answer.control).partial();
        let runs: Vec<Cow<Run>> = match &answer.outcome {
            Outcome::Simulation(result) => result.runs.iter().map(Cow::Borrowed).collect(),
            _ => simulate(&answer.model).run()?.runs.into_iter().map(Cow::Owned).collect(),
        };
        let mut inputs = Self {
            answer,
            request,
            models: [&answer.model].into_iter().chain(&request.beside).collect(),
            model_runs: runs.into_iter().map(|run| ModelRun { owner: 0, run }).collect(),
            variables: answer.model.variables(),
            discrete: answer.model.kind() == Map,
        };
        if request.end_is_open {
            inputs.extend_to_longest_span()?;
        }
        let span = inputs.span();
        for (owner, other) in (1..).zip(&request.beside) {
            let until = if other.kind() == Map { span.floor() } else { span };
            if other.kind() == Map && until > STEPS_BESIDE {
                return Err(Error::input(
                    message!("figure-map-beside-too-long", limit = STEPS_BESIDE.to_string()),
                    message!("figure-map-beside-too-long-help"),
                ));
            }
            let runs = simulate(other).until(until).run()?.runs;
            inputs
                .model_runs
                .extend(runs.into_iter().map(|run| ModelRun { owner, run: Cow::Owned(run) }));
        }
        Ok(inputs)
    }

    /// Runs the answer's model on for as long as any model beside it needs.
    fn extend_to_longest_span(&mut self) -> Result<(), Error> {
        let control = &self.answer.control;
        let mut until = self.span();
        for other in &self.request.beside {
            let runs = other.simulate().control(control).partial().run()?.runs;
            until = runs.iter().filter_map(|run| run.t.last().copied()).fold(until, f64::max);
        }
        let until = if self.discrete { until.ceil() } else { until };
        if until <= self.span() || (self.discrete && until > STEPS_BESIDE) {
            return Ok(());
        }
        for model_run in &mut self.model_runs {
            let model = model_of(&self.answer.model, &model_run.run)?;
            let mut run =
                model.simulate().until(until).control(control).partial().run()?.runs.remove(0);
            run.at = model_run.run.at.clone();
            model_run.run = Cow::Owned(run);
        }
        Ok(())
    }

    /// What another model calls a variable or quantity of the answer's.
    pub fn counterpart<'m>(&self, name: &str, other: &'m Model) -> Option<&'m str> {
        counterpart(&self.answer.model, name, other)
    }

    /// A run's values of what the answer's model calls `name`. They are none if its model lacks that.
    pub fn values<'t>(&self, model_run: &'t ModelRun, name: &str) -> &'t [f64] {
        match model_run.owner {
            0 => column(&model_run.run, name),
            owner => self
                .counterpart(name, self.models[owner])
                .map_or(&[], |own| column(&model_run.run, own)),
        }
    }

    /// A variable under each name that the models give it.
    pub fn names(&self, name: &str) -> Label {
        let mut names = vec![name];
        for own in self.models[1..].iter().filter_map(|other| self.counterpart(name, other)) {
            if !names.contains(&own) {
                names.push(own);
            }
        }
        Label::list(names.into_iter().map(Label::name))
    }

    /// Nothing for a model that is alone. Namesakes are numbered.
    pub fn title(&self, owner: usize) -> Label {
        if self.models.len() == 1 {
            return Label::default();
        }
        let names: Vec<String> =
            self.models.iter().map(|model| name_of(model, &self.models)).collect();
        let namesakes =
            |names: &[String], name| names.iter().filter(|&other| other == name).count();
        let name = &names[owner];
        match namesakes(&names, name) {
            1 => name.as_str().into(),
            _ => {
                message!("legend-numbered-model", name, number = namesakes(&names[..=owner], name))
                    .into()
            }
        }
    }

    fn label(&self, model_run: &ModelRun, is_shown: impl Fn(&str) -> bool) -> Label {
        let model = self.models[model_run.owner];
        let values = model_run.run.at.iter().filter(|(name, _)| is_shown(name));
        let values = values.map(|(name, value)| axis_label(model, name).equals(value, 8));
        Label::list([self.title(model_run.owner)].into_iter().chain(values))
    }

    /// What sets a run apart from the others.
    pub fn run_label(&self, model_run: &ModelRun) -> Label {
        self.label(model_run, |_| true)
    }

    pub fn scenarios(&self) -> Result<Vec<Scenario>, Error> {
        let mut scenarios: Vec<Scenario> = Vec::new();
        for (index, model_run) in self.model_runs.iter().enumerate() {
            let label = self.label(model_run, |name| !self.variables.contains(&name));
            if let Some(scenario) = scenarios.iter_mut().find(|scenario| scenario.label == label) {
                scenario.runs.push(index);
            } else if scenarios.len() == NAMED_RUNS {
                return Err(Error::input(
                    message!("figure-too-many-settings", limit = NAMED_RUNS),
                    message!("figure-too-many-settings-help"),
                ));
            } else {
                let model = model_of(self.models[model_run.owner], &model_run.run)?;
                let portrait = Portrait::new(&model)?;
                scenarios.push(Scenario { portrait, model, label, runs: vec![index] });
            }
        }
        Ok(scenarios)
    }

    /// The answer, if it is the analysis of this scenario.
    pub fn analysed(&self, scenario: &Scenario) -> Option<&'a Analysis> {
        match &self.answer.outcome {
            Outcome::Analysis(result) if scenario.runs == [0] => Some(result),
            _ => None,
        }
    }

    pub fn equilibria(&self, scenario: &Scenario) -> Result<Vec<Equilibrium>, Error> {
        match self.analysed(scenario) {
            Some(result) => Ok(result.equilibria.clone()),
            None => scenario.portrait.equilibria(&scenario.model, &self.answer.control),
        }
    }

    pub fn analysis(&self, scenario: &Scenario) -> Result<Analysis, Error> {
        match self.analysed(scenario) {
            Some(result) => Ok(result.clone()),
            None => scenario.model.analyze().numbers_only().control(&self.answer.control).run(),
        }
    }

    /// A further run, finely sampled. It is empty where it cannot be computed: the figure does without it.
    pub fn trace(
        &self,
        model: &Model,
        until: f64,
        samples: f64,
        rtol: f64,
    ) -> Result<Option<Run>, Error> {
        let every = if self.discrete { 1.0 } else { until / samples };
        let request = model.simulate().until(until).every(every).rtol(rtol);
        match request.control(&self.answer.control).partial().run() {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            other => Ok(other.ok().and_then(|mut result| result.runs.pop())),
        }
    }

    /// The span of the runs, which is never zero.
    pub fn span(&self) -> f64 {
        let ends = self.model_runs.iter().filter_map(|model_run| model_run.run.t.last().copied());
        let end = ends.fold(0.0, f64::max);
        if end > 0.0 { end } else { 1.0 }
    }

    pub fn time_axis(&self) -> PlotAxis {
        let clock = UnitOfTime::of(&self.answer.model);
        let shared = self.models.iter().all(|model| UnitOfTime::of(model).named == clock.named);
        let symbol = Label::name("t");
        let label = if shared && clock.named.is_some() {
            rich_label!("label-time-symbol-in-units", symbol, units = Label::plain(clock.units()))
        } else {
            rich_label!("label-time-symbol", symbol)
        };
        PlotAxis { whole: self.discrete, ..self.request.x(label, false) }
    }

    /// The initial value that all runs of a model share, if they do.
    fn shared_start(&self, owner: usize, name: &str) -> Option<f64> {
        let runs = || {
            self.model_runs.iter().filter(|model_run| model_run.owner == owner).map(|own| &own.run)
        };
        let first = runs().next().filter(|run| run.at.get(name).is_none())?;
        let start = column(first, name).first()?;
        runs().all(|run| column(run, name).first() == Some(start)).then_some(*start)
    }

    /// A line for each model, with its parameters and the initial values of those of its variables
    /// that `has_start` picks.
    pub fn caption(&self, has_start: impl Fn(&Model, &str) -> bool) -> Vec<Vec<Label>> {
        let line = |(owner, model): (usize, &&Model)| {
            let varied = if owner == 0 { self.answer.varied() } else { Vec::new() };
            let start = |name| Some(start_label(name).equals(self.shared_start(owner, name)?, 8));
            let variables = model.variables().into_iter().filter(|name| has_start(model, name));
            let mut line = parameter_line(model, &varied);
            line.extend(variables.filter_map(start).take(CAPTIONED_STARTS));
            if let Some(first) = line.first_mut().filter(|_| self.models.len() > 1) {
                *first = rich_label!(
                    "caption-of-model",
                    model = self.title(owner),
                    values = first.clone()
                );
            }
            line
        };
        self.models.iter().enumerate().map(line).collect()
    }
}
