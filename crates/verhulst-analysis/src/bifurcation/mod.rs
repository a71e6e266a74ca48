//! Every branch and every threshold along a range, with no starting point.
//!
//! The complete search for equilibria at many values supplies the starting points, so a branch that
//! touches no other is found too.

mod branch_point;
mod cascade;
mod census;
mod crossing;
mod family;
pub mod harvest;
mod limit_cycle;
mod map_orbit;
mod normal_form;
mod plane;
mod regimes;
pub mod result;
mod scan;
mod steady;
mod switching;
mod threshold;
mod tracer;

use crate::{Model, cycles};
use family::{Family, ParameterRange};
use rayon::prelude::*;
use result::Diagram;
use scan::Scan;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
    state::{Format, State},
};
use verhulst_wording::message;

/// Values of the parameter at which every equilibrium is sought.
const SEEDS: usize = 31;

/// The options of [`Model::bifurcate`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the diagram"]
pub struct Bifurcate {
    model: Model,
    ranges: Vec<ParameterRange>,
    period: Option<usize>,
    control: Control,
}

impl Model {
    /// Follows every branch of equilibria along a range of a parameter, and the cycles that begin
    /// on them, and locates each threshold.
    pub fn bifurcate(&self, name: &str, low: f64, high: f64) -> Bifurcate {
        Bifurcate {
            model: self.naming_if_it_can(name),
            ranges: vec![(name.into(), low, high)],
            period: None,
            control: Control::new(),
        }
    }
}

impl Diagram {
    fn new(family: &Family) -> Self {
        let (low, high): (Vec<f64>, Vec<f64>) = family.ranges.iter().copied().unzip();
        Self {
            format: Format,
            range: [low, high].map(|corner| State::new(&family.names, &corner)),
            bifurcations: Vec::new(),
            cascade: None,
            branches: Vec::new(),
            regimes: Vec::new(),
            curves: Vec::new(),
            stable_equilibria: Vec::new(),
            warnings: family.model.warnings().to_vec(),
        }
    }
}

impl Bifurcate {
    /// Adds a second range, which gives curves of thresholds in place of branches.
    pub fn across(mut self, name: &str, low: f64, high: f64) -> Self {
        self.model = self.model.naming_if_it_can(name);
        self.ranges.push((name.into(), low, high));
        self
    }

    /// Also follows a map's cycles of this period, wherever they begin.
    pub fn period(self, period: usize) -> Self {
        Self { period: Some(period), ..self }
    }

    /// Lets another thread cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Does the work, within a fixed budget. A branch that is cut short says so.
    pub fn run(&self) -> Result<Diagram> {
        self.answer().map_err(Error::in_english)
    }

    /// As `run`, with a failure that is yet to be worded.
    #[doc(hidden)]
    pub fn answer(&self) -> Result<Diagram> {
        let mut family = Family::new(&self.model, &self.ranges, false, &self.control)?;
        cycles::check_period(&family.system, self.period)?;
        let mut diagram = Diagram::new(&family);
        if self.ranges.len() == 1 {
            self.along(Scan::new(family, SEEDS), &mut diagram)?;
        } else if self.period.is_some_and(|period| period > 1) {
            return Err(Error::input(
                message!("bifurcate-period-across-two"),
                message!("bifurcate-period-across-two-help"),
            ));
        } else {
            let plane = plane::curves(&mut family);
            diagram.stable_equilibria = census::stable_equilibria(&family, &plane.curves);
            (diagram.curves, diagram.bifurcations) = (plane.curves, plane.points);
            diagram.warnings.extend(plane.warnings);
        }
        diagram.bifurcations.sort_by(|a, b| a.at.values()[0].total_cmp(&b.at.values()[0]));
        self.control.check().map(|()| diagram)
    }

    fn along(&self, mut scan: Scan, diagram: &mut Diagram) -> Result<()> {
        scan.switch_branches();
        if let Some(period @ 2..) = self.period {
            scan.follow_period(period)?;
            scan.switch_branches();
        }
        diagram.regimes = scan.regimes()?;
        let envelopes = diagram
            .regimes
            .par_iter()
            .map(|regime| scan.envelope(regime))
            .collect::<Result<Vec<_>>>()?;
        diagram.warnings.extend(scan.warnings.iter().cloned().chain(scan.unfinished()));
        diagram.cascade = scan.cascade();
        diagram.bifurcations = scan.events.into_iter().map(|event| event.bifurcation).collect();
        diagram.branches =
            scan.branches.into_iter().chain(envelopes.into_iter().flatten()).collect();
        Ok(())
    }
}
