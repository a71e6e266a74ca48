//! Results as tables: one header, then one observation a row.

mod columns;
mod counts;
mod writer;

pub use columns::{Entries, TableColumn};
use std::io;
use verhulst::{
    Analysis, Branch, Derivation, Diagram, HarvestResult, Measure, Model, Point, Simulation,
    Stability, State, SweepResult,
};
pub(crate) use writer::{Datum, TableWriter};

fn numbers(state: &State) -> impl Iterator<Item = Datum<'_>> {
    state.values().iter().map(|&value| Datum::Number(value))
}

fn names(state: &State) -> impl Iterator<Item = String> {
    state.iter().map(|(name, _)| name.into())
}

fn keys<const N: usize>(keys: [&str; N]) -> impl Iterator<Item = String> {
    keys.into_iter().map(String::from)
}

/// A variable's initial value must not share a column name with the variable.
fn setting_names(at: &State, variables: &[&str]) -> impl Iterator<Item = String> {
    names(at)
        .map(|name| if variables.contains(&name.as_str()) { format!("{name}_0") } else { name })
}

impl<'a> TableWriter<'_, 'a> {
    pub fn simulation(mut self, result: &'a Simulation) -> io::Result<()> {
        let first = &result.runs[0];
        let columns: Vec<&str> = first.columns().map(|(name, _)| name).collect();
        let own = ["t"].iter().chain(&columns).map(|name| name.to_string());
        self.header(setting_names(&first.at, &columns).chain(own), false)?;
        for run in &result.runs {
            let values = run.columns().map(|(_, values)| values);
            let series: Vec<&[f64]> = [&run.t[..]].into_iter().chain(values).collect();
            self.numbers(run.at.values(), &series)?;
        }
        self.finish()
    }

    pub fn analysis(mut self, result: &Analysis) -> io::Result<()> {
        let more = keys(["stability", "type", "proved", "oscillatory", "leading_re", "leading_im"]);
        self.header(names(&result.start).chain(more), false)?;
        for point in &result.equilibria {
            let leading = point.eigenvalues.first();
            self.row(numbers(&point.state).chain([
                Datum::key(&point.stability),
                Datum::key(&point.kind),
                Datum::Flag(point.proved),
                Datum::Flag(point.oscillatory),
                Datum::optional(leading.map(|z| z.re)),
                Datum::optional(leading.map(|z| z.im)),
            ]))?;
        }
        self.finish()
    }

    pub fn derivation(mut self, model: &Model, result: &Derivation) -> io::Result<()> {
        let header = model.variables().into_iter().chain(["exists", "stable"]);
        self.header(header.map(String::from), !model.text().is_ascii())?;
        for point in &result.equilibria {
            let state = point.state.iter().map(|(_, formula)| formula.as_str());
            let conditions = [&point.exists, point.stable.as_deref().unwrap_or_default()];
            self.row(state.chain(conditions).map(Datum::text))?;
        }
        for point in &result.implicit {
            let formula = |name| point.state.get(name).map_or(name, String::as_str);
            let state = model.variables().into_iter().map(formula);
            let equations = point.equations.join(" and ");
            let conditions = [&equations, point.stable.as_deref().unwrap_or_default()];
            self.row(state.chain(conditions).map(Datum::text))?;
        }
        self.finish()
    }

    /// Along one range its branches, and across two its curves.
    pub fn diagram(mut self, model: &Model, result: &Diagram) -> io::Result<()> {
        let variables = model.variables();
        let each =
            |suffix: &'static str| variables.iter().map(move |name| format!("{name}{suffix}"));
        let mut header: Vec<String> =
            keys(["branch", "kind"]).chain(names(&result.range[0])).chain(each("")).collect();
        if result.range[0].values().len() == 1 {
            header.extend(keys(["stability", "period", "bifurcation"]));
            header.extend(each("_min").chain(each("_max")));
        }
        self.header(header, false)?;
        for (number, curve) in (1..).zip(&result.curves) {
            for point in &curve.points {
                let label = [Datum::Number(f64::from(number)), Datum::key(&curve.kind)];
                self.row(label.into_iter().chain(numbers(&point.at)).chain(numbers(&point.state)))?;
            }
        }
        for (number, branch) in (1..).zip(&result.branches) {
            self.branch(number, branch, result)?;
        }
        self.finish()
    }

    /// A map's cycle has a row for each of its points.
    fn branch(&mut self, number: u32, branch: &Branch, result: &Diagram) -> io::Result<()> {
        for point in &branch.points {
            let is_marginal = point.stability == Stability::Marginal;
            let event =
                result.bifurcations.iter().find(|event| is_marginal && event.at == point.at);
            let mut verdicts = vec![
                Datum::key(&point.stability),
                Datum::optional(point.period),
                Datum::key(&event.map(|event| event.kind)),
            ];
            for end in [&point.min, &point.max] {
                let extreme = |i: usize| Datum::optional(end.as_ref().map(|end| end.values()[i]));
                verdicts.extend((0..point.state.values().len()).map(extreme));
            }
            let alone = std::slice::from_ref(&point.state);
            for state in if point.points.is_empty() { alone } else { &point.points } {
                let label = [Datum::Number(f64::from(number)), Datum::key(&branch.kind)];
                let place = label.into_iter().chain(numbers(&point.at)).chain(numbers(state));
                self.row(place.chain(verdicts.clone()))?;
            }
        }
        Ok(())
    }

    pub fn harvest(mut self, result: &HarvestResult) -> io::Result<()> {
        let place = keys(["branch"]).chain(names(&result.best.at)).chain(names(&result.best.state));
        self.header(place.chain(keys(["yield", "stability"])), false)?;
        for (number, branch) in (1..).zip(&result.branches) {
            for point in branch {
                let label = [Datum::Number(f64::from(number))];
                let place =
                    label.into_iter().chain(numbers(&point.at)).chain(numbers(&point.state));
                self.row(place.chain([Datum::Number(point.amount), Datum::key(&point.stability)]))?;
            }
        }
        self.finish()
    }

    pub fn sweep(mut self, model: &Model, result: &SweepResult) -> io::Result<()> {
        let variables = model.variables();
        let columns: Vec<String> = match result.measure {
            Measure::Orbit if variables.len() > 1 => keys(["variable", "value"]).collect(),
            Measure::Lyapunov => keys(["lyapunov"]).collect(),
            Measure::Period => keys(["period", "kind"]).collect(),
            Measure::Range => variables
                .iter()
                .flat_map(|name| [format!("{name}_min"), format!("{name}_max")])
                .collect(),
            _ => variables.iter().map(|name| name.to_string()).collect(),
        };
        let blank = vec![Datum::EMPTY; columns.len()];
        let settings = setting_names(&result.points[0].at, &variables);
        let header = settings.chain(columns).chain(keys(["stopped"]));
        self.header(header, !variables.concat().is_ascii())?;
        for point in &result.points {
            let (rows, stopped) = match point.stopped() {
                Some(stop) => (vec![blank.clone()], Datum::key(&stop.reason)),
                None => (measured(point, &variables), Datum::EMPTY),
            };
            for cells in rows {
                self.row(numbers(&point.at).chain(cells).chain([stopped.clone()]))?;
            }
        }
        self.finish()
    }
}

fn measured<'a>(point: &'a Point, variables: &[&'a str]) -> Vec<Vec<Datum<'a>>> {
    if let Some((min, max)) = point.range() {
        return vec![numbers(min).zip(numbers(max)).flat_map(<[Datum; 2]>::from).collect()];
    }
    let period =
        || point.kind().map(|kind| vec![Datum::optional(point.period()), Datum::key(&kind)]);
    let exponent = || point.lyapunov().map(|exponent| vec![Datum::Number(exponent)]);
    let single = point.final_state().map(|state| numbers(state).collect());
    let visits = variables.iter().flat_map(|&name| {
        let label = (variables.len() > 1).then(|| Datum::text(name));
        let values = point.orbit(name).into_iter().flatten();
        values.map(move |&x| label.iter().cloned().chain([Datum::Number(x)]).collect())
    });
    single.or_else(period).or_else(exponent).into_iter().chain(visits).collect()
}
