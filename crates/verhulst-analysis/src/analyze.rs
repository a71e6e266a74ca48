//! The whole analysis of a model at one setting.

use crate::{
    Model,
    attractor::{self, Attractor},
    cycles::{self, Cycle},
    derive,
    equilibria::{self, Classifier, Equilibrium},
    global,
    roots::Roots,
    tolerance::SAME_POINT,
};
use serde::Serialize;
use std::f64::consts::LN_2;
use verhulst_base::{
    control::Control,
    error::{Error, Result, Warning},
    state::{self, Format, State},
};
use verhulst_model::system::System;
use verhulst_wording::message;

/// The options of [`Model::analyze`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the analysis"]
pub struct Analyze {
    model: Model,
    period: Option<usize>,
    formulas: bool,
    control: Control,
}

/// Every equilibrium, its stability, and what the population does in the long run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    format: Format,
    /// In order of their states.
    pub equilibria: Vec<Equilibrium>,
    /// True only if the rest of the region is proved to hold no equilibrium.
    pub complete: bool,
    /// The lowest and the highest corner of the region searched.
    pub region: [State; 2],
    /// The initial values.
    pub start: State,
    /// Where the run from `start` ends up.
    pub attractor: Attractor,
    /// The cycles of the period asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles: Option<Vec<Cycle>>,
    /// True only if `cycles` is proved to hold all in the region.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles_complete: Option<bool>,
    /// For a linear model of one variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth: Option<Growth>,
    /// Formulas that never change along a run, where little algebra finds any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conserved: Vec<String>,
    /// What to know before relying on the rest.
    pub warnings: Vec<Warning>,
}

/// Geometric or exponential growth, in the model's unit of time.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The log of `factor`.
    #[serde(serialize_with = "state::number")]
    pub rate: f64,
    /// What the population is multiplied by in one unit of time.
    #[serde(serialize_with = "state::number")]
    pub factor: f64,
    /// If it grows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubling_time: Option<f64>,
    /// If it shrinks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub half_life: Option<f64>,
    /// If it shrinks, reading the loss as deaths with no births.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_lifetime: Option<f64>,
}

impl Model {
    /// Finds every equilibrium, its stability, and what the population does in the long run.
    pub fn analyze(&self) -> Analyze {
        Analyze { model: self.clone(), period: None, formulas: true, control: Control::new() }
    }
}

impl Analyze {
    /// Also lists every cycle of a map with this least period.
    pub fn period(self, period: usize) -> Self {
        Self { period: Some(period), ..self }
    }

    /// Spares the algebra for the equilibria, which a figure does not show.
    #[doc(hidden)]
    pub fn numbers_only(self) -> Self {
        Self { formulas: false, ..self }
    }

    /// Lets another thread cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Does the work, within a fixed budget. What that leaves open is reported as undecided.
    pub fn run(&self) -> Result<Analysis> {
        self.answer().map_err(Error::in_english)
    }

    /// As `run`, with a failure that is yet to be worded.
    #[doc(hidden)]
    pub fn answer(&self) -> Result<Analysis> {
        let system = System::new(&self.model)?;
        let control = &self.control;
        let forced = system.is_forced();
        cycles::check_period(&system, self.period)?;
        let region = equilibria::region(&self.model, &system);
        let mut warnings = system.warnings.clone();
        let roots = if forced {
            warnings.push(Warning::new("time-dependent", message!("analyze-time-dependent")));
            Roots::default()
        } else {
            equilibria::search(&system, &region, equilibria::WORK, control)?
        };
        let mut classifier = Classifier::new(&system);
        let mut equilibria = classifier.equilibria(&roots, &mut warnings);
        if system.size == 1 && system.delays.is_empty() && !equilibria.is_empty() {
            mark_globally_stable(&system, &mut equilibria, control)?;
        }
        let conserved = derive::annotate(&self.model, &mut equilibria, self.formulas);
        let found = self.period.map(|period| cycles::search(&system, &region, period, control));
        let (cycles, cycles_complete) = found.transpose()?.unzip();
        if cycles_complete == Some(false) {
            warnings.push(Warning::new("cycles-incomplete", message!("analyze-cycles-incomplete")));
        }
        let start: Vec<f64> =
            system.starts.iter().map(|&id| system.graph.value(id).unwrap_or(f64::NAN)).collect();
        let corner = |pick: fn(&verhulst_eval::Interval) -> f64| {
            State::new(&system.names, &region.iter().map(pick).collect::<Vec<_>>())
        };
        Ok(Analysis {
            format: Format,
            attractor: attractor::find(
                &system,
                &roots,
                &mut classifier,
                &mut warnings,
                1.0,
                control,
            )?,
            equilibria,
            complete: roots.is_complete() && !forced,
            region: [corner(|side| side.low), corner(|side| side.high)],
            start: State::new(&system.names, &start),
            cycles,
            cycles_complete,
            growth: growth(&system),
            conserved,
            warnings,
        })
    }
}

/// For one variable without delay.
fn mark_globally_stable(
    system: &System,
    equilibria: &mut [Equilibrium],
    control: &Control,
) -> Result<()> {
    let positive = equilibria.iter().filter(|point| point.state.values()[0] > 0.0).count();
    let target = if positive > 1 { None } else { global::attractor(system, control)? };
    for equilibrium in equilibria {
        let x = equilibrium.state.values()[0];
        equilibrium.globally_stable = Some(target.is_some_and(|t| (t - x).abs() <= SAME_POINT * t));
    }
    Ok(())
}

fn growth(system: &System) -> Option<Growth> {
    let mut system = system.clone();
    let [Some(per_capita)] = system.per_capita()[..] else { return None };
    let value = system.graph.value(per_capita).filter(|&value| !system.discrete || value >= 0.0)?;
    let (rate, factor) = if system.discrete { (value.ln(), value) } else { (value, value.exp()) };
    Some(Growth {
        rate,
        factor,
        doubling_time: (rate > 0.0).then(|| LN_2 / rate),
        half_life: (rate < 0.0).then(|| -LN_2 / rate),
        mean_lifetime: (rate < 0.0)
            .then(|| 1.0 / if system.discrete { 1.0 - factor } else { -rate }),
    })
}
