//! A result together with the model that gave it, and its words, JSON and CSV.

use crate::{
    Tree,
    table::{TableColumn, TableWriter},
    words::{self, Section},
};
use serde::{Serialize, Serializer};
use std::io::{self, Write};
use verhulst::{
    Analysis, Control, Derivation, Diagram, Error, FitResult, HarvestResult, Model, Simulation,
    SweepResult, Warning, data::Description,
};
use verhulst_wording::{message, say};

/// It serialises as the result that it holds.
pub enum Outcome {
    Simulation(Simulation),
    Analysis(Box<Analysis>),
    Sweep(Box<SweepResult>),
    Diagram(Box<Diagram>),
    Harvest(Box<HarvestResult>),
    Description(Box<Description>),
    Fits(Box<FitResult>),
    /// `steps` shows the working too.
    Derivation {
        result: Box<Derivation>,
        steps: bool,
    },
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Simulation(result) => result.serialize(serializer),
            Self::Analysis(result) => result.serialize(serializer),
            Self::Sweep(result) => result.serialize(serializer),
            Self::Diagram(result) => result.serialize(serializer),
            Self::Harvest(result) => result.serialize(serializer),
            Self::Description(result) => result.serialize(serializer),
            Self::Fits(result) => result.serialize(serializer),
            Self::Derivation { result, .. } => result.serialize(serializer),
        }
    }
}

pub struct Answer {
    /// For fits, the best. For counts alone, exponential growth, which their regression stands for.
    pub model: Model,
    pub outcome: Outcome,
    /// Cancels the further runs that some figures need.
    pub control: Control,
}

impl Answer {
    pub fn new(model: Model, outcome: Outcome, control: &Control) -> Self {
        Self { model, outcome, control: control.clone() }
    }

    pub fn of_description(result: Description, control: &Control) -> Result<Self, Error> {
        Ok(Self::new(Model::new("exponential")?, Outcome::Description(result.into()), control))
    }

    pub fn of_sweep(model: Model, result: SweepResult, control: &Control) -> Self {
        Self::new(model, Outcome::Sweep(result.into()), control)
    }

    pub fn of_fits(result: FitResult, control: &Control) -> Self {
        Self::new(result.fits[0].model().clone(), Outcome::Fits(result.into()), control)
    }

    pub fn warnings(&self) -> &[Warning] {
        match &self.outcome {
            Outcome::Simulation(result) => &result.warnings,
            Outcome::Analysis(result) => &result.warnings,
            Outcome::Sweep(result) => &result.warnings,
            Outcome::Diagram(result) => &result.warnings,
            Outcome::Harvest(result) => &result.warnings,
            Outcome::Description(result) => &result.warnings,
            Outcome::Fits(result) => &result.warnings,
            Outcome::Derivation { result, .. } => &result.warnings,
        }
    }

    /// Whether the answer is a table of numbers, which a pipe gets as CSV.
    pub fn is_tabular(&self) -> bool {
        matches!(self.outcome, Outcome::Simulation(_) | Outcome::Sweep(_))
    }

    /// Whether it is only a shard of a sweep, of which words and figures would mislead.
    pub fn is_a_shard(&self) -> bool {
        matches!(&self.outcome, Outcome::Sweep(result) if result.shard.is_some())
    }

    /// Whether a CSV that is written beside a picture still holds the answer's own table. A series
    /// is its figure's numbers, and estimates are wanted more than a figure's.
    pub fn keeps_its_table(&self) -> bool {
        !matches!(self.outcome, Outcome::Analysis(_) | Outcome::Diagram(_) | Outcome::Harvest(_))
    }

    /// What a table of numbers alone would not tell.
    pub fn stops(&self) -> Vec<String> {
        match &self.outcome {
            Outcome::Simulation(result) => words::simulation::stops(&self.model, result),
            _ => Vec::new(),
        }
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        // A buffer of a known type lets the many small writes be inlined.
        let out = &mut io::BufWriter::new(out);
        match &self.outcome {
            Outcome::Analysis(_) | Outcome::Derivation { .. } => {
                serde_json::to_writer_pretty(&mut *out, &self.outcome)
            }
            _ => serde_json::to_writer(&mut *out, &self.outcome),
        }?;
        writeln!(out)?;
        out.flush()
    }

    /// `for_excel` marks names outside ASCII as UTF-8, without which Excel garbles them.
    pub fn write_csv(&self, out: &mut dyn Write, for_excel: bool) -> io::Result<()> {
        self.write_table(TableWriter::csv(out, for_excel))
    }

    /// What the JSON holds, with no text in between.
    pub fn tree(&self) -> Tree {
        Tree::of(&self.outcome)
    }

    /// What the CSV holds, with no text in between.
    pub fn columns(&self) -> Result<Vec<TableColumn<'_>>, Error> {
        let mut columns = Vec::new();
        // Only being cancelled stops it.
        let done = self.write_table(TableWriter::columns(&mut columns, &self.control));
        done.map(|()| columns).map_err(|_| Error::Cancelled)
    }

    fn write_table<'a>(&'a self, sheet: TableWriter<'_, 'a>) -> io::Result<()> {
        match &self.outcome {
            Outcome::Simulation(result) => sheet.simulation(result),
            Outcome::Analysis(result) => sheet.analysis(result),
            Outcome::Sweep(result) => sheet.sweep(&self.model, result),
            Outcome::Diagram(result) => sheet.diagram(&self.model, result),
            Outcome::Harvest(result) => sheet.harvest(result),
            Outcome::Description(result) => sheet.description(result),
            Outcome::Fits(result) => sheet.fits(result),
            Outcome::Derivation { result, .. } => sheet.derivation(&self.model, result),
        }
    }

    pub(crate) fn findings(&self) -> Vec<Section> {
        match &self.outcome {
            Outcome::Simulation(result) => words::simulation::findings(&self.model, result),
            Outcome::Analysis(result) => words::analysis::findings(&self.model, result),
            Outcome::Sweep(result) if self.is_a_shard() => {
                let heading = say!("output-shard", count = result.points.len());
                vec![Section { heading, blocks: Vec::new() }]
            }
            Outcome::Sweep(result) => words::sweep::findings(&self.model, result),
            Outcome::Diagram(result) => words::bifurcation::findings(&self.model, result),
            Outcome::Harvest(result) => words::harvest::findings(&self.model, result),
            Outcome::Description(result) => words::description::findings(result),
            Outcome::Fits(result) => words::fit::findings(result),
            Outcome::Derivation { result, steps } => {
                let working = steps.then(|| words::working::section(&self.model, result));
                working
                    .into_iter()
                    .chain(words::derivation::findings(&self.model, result))
                    .collect()
            }
        }
    }

    /// The names whose values differ from run to run.
    pub(crate) fn varied(&self) -> Vec<&str> {
        match &self.outcome {
            Outcome::Simulation(result) => result.runs[0].at.iter().map(|(name, _)| name).collect(),
            Outcome::Analysis(_)
            | Outcome::Derivation { .. }
            | Outcome::Description(_)
            | Outcome::Fits(_) => Vec::new(),
            Outcome::Diagram(result) => result.range[0].iter().map(|(name, _)| name).collect(),
            Outcome::Harvest(result) => result.range[0].iter().map(|(name, _)| name).collect(),
            Outcome::Sweep(result) => result.axes.iter().map(|axis| axis.name.as_str()).collect(),
        }
    }

    /// What the answer is about.
    pub(crate) fn heading(&self) -> Section {
        match &self.outcome {
            Outcome::Derivation { result, .. } => words::derivation::heading(&self.model, result),
            Outcome::Description(result) => words::reading::section(&result.reading),
            Outcome::Fits(result) => words::reading::section(&result.reading),
            _ => words::heading(&self.model, &self.varied()),
        }
    }

    pub(crate) fn sections(&self) -> Vec<Section> {
        let models = match &self.outcome {
            Outcome::Fits(result) => Some(words::fitted_models(result)),
            _ => None,
        };
        [self.heading()].into_iter().chain(models).chain(self.findings()).collect()
    }

    /// The model that the answer makes, as the text of a file.
    pub fn new_model(&self) -> Result<String, Error> {
        if matches!(&self.outcome, Outcome::Fits(result) if words::fit::winners(result).count() > 1)
        {
            return Err(Error::input(
                message!("output-several-groups"),
                message!("output-several-groups-help"),
            ));
        }
        let Outcome::Derivation { result, .. } = &self.outcome else {
            return Ok(self.model.text().into());
        };
        let scaled = result
            .scaled
            .as_ref()
            .ok_or_else(|| Error::failed(message!("output-no-scaled-model")))?;
        let changes =
            scaled.variables.iter().chain(scaled.parameters.iter()).filter(|(new, old)| new != old);
        let meanings = changes.map(|(new, old)| say!("output-stands-for", new, old));
        let comments = [say!("output-natural-units")].into_iter().chain(meanings);
        let comments: String = comments.map(|comment| format!("# {comment}\n")).collect();
        Ok(format!("{comments}\n{}\n", scaled.equations.replace("; ", "\n")))
    }
}
