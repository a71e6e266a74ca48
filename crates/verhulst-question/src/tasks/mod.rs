//! The commands that give an answer, each with its own options and its request to the library.

mod analyze;
mod bifurcate;
mod derive;
mod fit;
mod harvest;
mod simulate;
mod sweep;

use crate::options::{self, Extras, NamedOption, OptionGroup, switch};
pub use analyze::Analyzing;
pub use bifurcate::Bifurcating;
pub use derive::Deriving;
pub use fit::Fitting;
pub use harvest::Harvesting;
pub use simulate::Simulating;
pub use sweep::Sweeping;
use verhulst_wording::message;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Analyze,
    Simulate,
    Sweep,
    Bifurcate,
    Harvest,
    Derive,
    Data,
    Fit,
}

impl Command {
    pub const ALL: [Self; 8] = [
        Self::Analyze,
        Self::Simulate,
        Self::Sweep,
        Self::Bifurcate,
        Self::Harvest,
        Self::Derive,
        Self::Data,
        Self::Fit,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Analyze => "analyze",
            Self::Simulate => "simulate",
            Self::Sweep => "sweep",
            Self::Bifurcate => "bifurcate",
            Self::Harvest => "harvest",
            Self::Derive => "derive",
            Self::Data => "data",
            Self::Fit => "fit",
        }
    }

    pub fn alias(self) -> Option<&'static str> {
        (self == Self::Analyze).then_some("analyse")
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|other| other.name() == name || other.alias() == Some(name))
    }

    /// Whether it is asked of counts, and not of a model.
    pub fn reads_counts(self) -> bool {
        matches!(self, Self::Data | Self::Fit)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    OfModel { task: ModelTask, allow_negative: bool },
    Data(verhulst_data::Options),
    Fit(verhulst_data::Options, Fitting),
}

#[derive(Clone, Debug, PartialEq)]
pub enum ModelTask {
    Analyze(Analyzing),
    Simulate(Simulating),
    Sweep(Sweeping),
    Bifurcate(Bifurcating),
    Harvest(Harvesting),
    Derive(Deriving),
}

impl Task {
    pub(crate) fn new(command: Command) -> Self {
        let task = match command {
            Command::Analyze => ModelTask::Analyze(Analyzing::default()),
            Command::Simulate => ModelTask::Simulate(Simulating::default()),
            Command::Sweep => ModelTask::Sweep(Sweeping::default()),
            Command::Bifurcate => ModelTask::Bifurcate(Bifurcating::default()),
            Command::Harvest => ModelTask::Harvest(Harvesting::default()),
            Command::Derive => ModelTask::Derive(Deriving::default()),
            Command::Data => return Self::Data(Default::default()),
            Command::Fit => return Self::Fit(Default::default(), Fitting::default()),
        };
        Self::OfModel { task, allow_negative: false }
    }

    pub fn command(&self) -> Command {
        match self {
            Self::OfModel { task: ModelTask::Analyze(_), .. } => Command::Analyze,
            Self::OfModel { task: ModelTask::Simulate(_), .. } => Command::Simulate,
            Self::OfModel { task: ModelTask::Sweep(_), .. } => Command::Sweep,
            Self::OfModel { task: ModelTask::Bifurcate(_), .. } => Command::Bifurcate,
            Self::OfModel { task: ModelTask::Harvest(_), .. } => Command::Harvest,
            Self::OfModel { task: ModelTask::Derive(_), .. } => Command::Derive,
            Self::Data(_) => Command::Data,
            Self::Fit(..) => Command::Fit,
        }
    }

    /// Its own options, and apart from them those that go with the figure's.
    pub(crate) fn groups(&mut self) -> (Vec<OptionGroup<'_>>, Option<&mut Extras>) {
        match self {
            Self::OfModel { task, allow_negative } => {
                let (mut options, extras) = task.options();
                let help = message!("help-allow-negative");
                options.insert(0, switch("allow-negative", allow_negative, help));
                (vec![OptionGroup { heading: None, options }], extras)
            }
            Self::Data(reading) => (vec![options::of_reading(reading)], None),
            Self::Fit(reading, fitting) => {
                (vec![options::of_reading(reading), fitting.options()], None)
            }
        }
    }
}

impl ModelTask {
    fn options(&mut self) -> (Vec<NamedOption<'_>>, Option<&mut Extras>) {
        match self {
            Self::Analyze(task) => task.options(),
            Self::Simulate(task) => task.options(),
            Self::Sweep(task) => (task.options(), None),
            Self::Bifurcate(task) => (task.options(), None),
            Self::Harvest(task) => (task.options(), None),
            Self::Derive(task) => (task.options(), None),
        }
    }
}

/// Applies an option if it was given.
fn with<B, T>(builder: B, value: Option<T>, set: fn(B, T) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}
