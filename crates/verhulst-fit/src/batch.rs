//! Every model against every group.

use crate::{
    Fit, comparison, fitting,
    result::{Failure, FitResult, Fitted},
    setup::{self, FitOptions},
    summary, uncertainty,
};
use rayon::prelude::*;
use std::{borrow::Cow, ops::Range};
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Error, Result, Warning},
    state::{Format, Named},
};
use verhulst_data::{period, table::Group, warn_of_time};
use verhulst_model::definition::Kind;
use verhulst_wording::message;

/// What is tried when no model is named.
const USUAL: [&str; 6] =
    ["exponential", "logistic", "gompertz", "theta-logistic", "von-bertalanffy", "hyperbolic"];

/// More groups than this are not taken for the species of one model.
const MOST_SPECIES: usize = 12;

/// The jobs go group by group.
pub(crate) struct Batch<'a> {
    request: &'a Fit<'a>,
    models: Vec<Model>,
    options: FitOptions,
    groups: Cow<'a, [Group]>,
}

#[derive(Default)]
pub(crate) struct Attempts {
    pub fits: Vec<Fitted>,
    pub failures: Vec<Failure>,
    pub first_error: Option<Error>,
}

impl<'a> Batch<'a> {
    pub fn new(request: &'a Fit<'a>) -> Result<Self> {
        let Fit { table, models: named, options: asked } = request;
        let models: Vec<Model> = match &named[..] {
            [] => USUAL.iter().map(|name| Model::new(name)).collect::<Result<_>>()?,
            named => named.iter().map(|model| asked.reading_of(model)).collect::<Result<_>>()?,
        };
        asked.check(&models)?;
        let mut options = asked.clone();
        // The usual models have one variable each, under different names.
        if let ([], [(_, column)]) = (&named[..], &asked.columns[..]) {
            let link = |model: &Model| (model.variables()[0].into(), column.clone());
            options.columns = models.iter().map(link).collect();
        }
        let groups = table
            .side_by_side(MOST_SPECIES)
            .filter(|group| setup::names_several(group, &models[0], asked))
            .map_or(Cow::from(&table.groups), |group| vec![group].into());
        Ok(Self { request, models, options, groups })
    }

    pub fn len(&self) -> usize {
        self.groups.len() * self.models.len()
    }

    fn job(&self, index: usize) -> (&Group, &Model) {
        (&self.groups[index / self.models.len()], &self.models[index % self.models.len()])
    }

    pub fn attempt(&self, jobs: Range<usize>) -> Result<Attempts> {
        let Self { request: Fit { table, .. }, options, .. } = self;
        // One step ahead, every model must predict the same counts, or their scores would not compare.
        let memory = self.models.iter().map(setup::steps_back).max().unwrap_or(0);
        options.control.begin(jobs.len());
        let attempt = |index: usize| {
            let (group, model) = self.job(index);
            let fitted = fitting::fit(model, group, table.reading(), options, memory);
            options.control.advance(1);
            fitted
        };
        let outcomes: Vec<Result<Fitted>> = jobs.clone().into_par_iter().map(attempt).collect();
        options.control.check()?;

        let mut done = Attempts::default();
        for (outcome, (group, model)) in outcomes.into_iter().zip(jobs.map(|k| self.job(k))) {
            match outcome {
                Ok(fitted) => done.fits.push(fitted),
                Err(error) => {
                    let key = Named(group.key.clone());
                    done.failures.push(Failure::of_error(summary::name_of(model), key, &error));
                    done.first_error.get_or_insert(error);
                }
            }
        }
        Ok(done)
    }

    pub fn result(&self, mut fits: Vec<Fitted>, failures: Vec<Failure>) -> FitResult {
        let Self { request: Fit { table, .. }, options, .. } = self;
        let mut warnings = table.warnings().to_vec();
        if self.models.iter().any(|model| model.kind() != Kind::Curve) {
            warn_of_time(table.reading(), &mut warnings);
        }
        // A misread model matters whether or not it wins.
        for warning in fits.iter().flat_map(|fit| &fit.warnings).filter(|w| w.is_about_notation()) {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        let groups = fits.chunk_by_mut(|a, b| a.group == b.group);
        warnings.extend(groups.filter_map(comparison::rank).last());
        warnings.extend(comparison::few_counts(&fits, options.error));
        if self.request.models.is_empty() {
            let mut groups = fits.chunk_by(|a, b| a.group == b.group);
            warnings.extend(groups.find_map(|ranked| cycling(&ranked[0])));
        }
        FitResult {
            format: Format,
            tests: comparison::nested_tests(&fits, options),
            fits,
            failures,
            error: options.error,
            one_step: options.one_step,
            reading: table.reading().clone(),
            warnings,
        }
    }
}

/// The usual models only rise or fall, which a ranking of them would not reveal.
fn cycling(best: &Fitted) -> Option<Warning> {
    let series = best.series.first().filter(|_| best.warns("residuals"))?;
    let period = period(&series.t, &series.observed)?;
    let period = uncertainty::rounded(period);
    Some(Warning::new("cycles", message!("doubt-cycles", column = series.column, period)))
}
