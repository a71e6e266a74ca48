//! Results as CSV: one header, then one observation a row.

mod counts;

use crate::{number::exact, words::word};
use std::{
    cell::Cell,
    io::{self, Write},
};
use verhulst::{
    Analysis, Derivation, Diagram, HarvestResult, Measure, Model, Point, Simulation, Stability,
    State, SweepResult,
};

pub(crate) struct Sheet<'a> {
    writer: csv::Writer<Marked<'a>>,
    for_excel: bool,
}

/// The byte-order mark must come first, even where the first name is put in quotes.
struct Marked<'a> {
    out: &'a mut dyn Write,
    mark_is_due: Cell<bool>,
}

impl Write for Marked<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.mark_is_due.take() {
            self.out.write_all("\u{feff}".as_bytes())?;
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A spreadsheet would run text that starts like a formula.
fn is_formula(cell: &str) -> bool {
    cell.starts_with(['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'])
}

pub(crate) fn as_text(cell: &str) -> String {
    if is_formula(cell) { format!("'{cell}") } else { cell.into() }
}

/// A cell as it was before it was guarded against a spreadsheet.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

fn numbers(state: &State) -> impl Iterator<Item = String> {
    state.values().iter().map(|&value| exact(value))
}

fn names(state: &State) -> impl Iterator<Item = String> {
    state.iter().map(|(name, _)| name.into())
}

/// A variable's initial value must not share a column name with the variable.
fn setting_names(at: &State, variables: &[&str]) -> Vec<String> {
    names(at)
        .map(|name| if variables.contains(&name.as_str()) { format!("{name}_0") } else { name })
        .collect()
}

impl<'a> Sheet<'a> {
    pub fn new(out: &'a mut dyn Write, for_excel: bool) -> Self {
        let out = Marked { out, mark_is_due: Cell::new(false) };
        Self { writer: csv::Writer::from_writer(out), for_excel }
    }

    /// `marked` says that cells further down hold characters outside ASCII.
    pub fn header(
        &mut self,
        names: impl IntoIterator<Item = String>,
        marked: bool,
    ) -> io::Result<()> {
        let names: Vec<String> = names.into_iter().map(|name| as_text(&name)).collect();
        if self.for_excel && (marked || !names.iter().all(|name| name.is_ascii())) {
            self.writer.get_ref().mark_is_due.set(true);
        }
        self.row(names)
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) -> io::Result<()> {
        // The caller must be able to tell a closed pipe from a full disk.
        self.writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(cause) => cause,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }

    pub fn simulation(mut self, result: &Simulation) -> io::Result<()> {
        let columns: Vec<&str> = result.runs[0].columns().map(|(name, _)| name).collect();
        let settings = setting_names(&result.runs[0].at, &columns);
        self.header(
            settings.into_iter().chain(["t"].iter().chain(&columns).map(|name| name.to_string())),
            false,
        )?;
        for run in &result.runs {
            for (row, &t) in run.t.iter().enumerate() {
                let values = run.columns().map(|(_, values)| exact(values[row]));
                self.row(numbers(&run.at).chain([exact(t)]).chain(values))?;
            }
        }
        self.finish()
    }

    pub fn analysis(mut self, result: &Analysis) -> io::Result<()> {
        let more = ["stability", "type", "proved", "oscillatory", "leading_re", "leading_im"];
        self.header(names(&result.start).chain(more.map(String::from)), false)?;
        for point in &result.equilibria {
            let leading =
                point.eigenvalues.first().map_or([f64::NAN; 2], |z| [z.re, z.im]).map(exact);
            let verdicts = [
                word(&point.stability),
                word(&point.kind),
                point.proved.to_string(),
                point.oscillatory.to_string(),
            ];
            self.row(numbers(&point.state).chain(verdicts).chain(leading))?;
        }
        self.finish()
    }

    pub fn derivation(mut self, model: &Model, result: &Derivation) -> io::Result<()> {
        let header = model.variables().into_iter().chain(["exists", "stable"]);
        self.header(header.map(String::from), !model.text().is_ascii())?;
        for point in &result.equilibria {
            let conditions = [&point.exists, point.stable.as_deref().unwrap_or_default()];
            self.row(
                point
                    .state
                    .iter()
                    .map(|(_, formula)| formula.as_str())
                    .chain(conditions)
                    .map(as_text),
            )?;
        }
        for point in &result.implicit {
            let state = model
                .variables()
                .into_iter()
                .map(|name| as_text(point.state.get(name).map_or(name, String::as_str)));
            let stable = point.stable.as_deref().unwrap_or_default();
            self.row(state.chain([as_text(&point.equations.join(" and ")), as_text(stable)]))?;
        }
        self.finish()
    }

    /// Along one range its branches, and across two its curves.
    pub fn diagram(mut self, model: &Model, result: &Diagram) -> io::Result<()> {
        let (variables, one) = (model.variables(), result.range[0].values().len() == 1);
        let per_variable =
            |suffix: &'static str| variables.iter().map(move |name| format!("{name}{suffix}"));
        let header = ["branch", "kind"]
            .map(String::from)
            .into_iter()
            .chain(names(&result.range[0]))
            .chain(per_variable(""));
        let more = ["stability", "period", "bifurcation"]
            .map(String::from)
            .into_iter()
            .chain(per_variable("_min"))
            .chain(per_variable("_max"));
        self.header(header.chain(more.filter(|_| one)), false)?;
        for (number, curve) in (1..).zip(&result.curves) {
            for point in &curve.points {
                self.row(
                    [format!("{number}"), word(&curve.kind)]
                        .into_iter()
                        .chain(numbers(&point.at))
                        .chain(numbers(&point.state)),
                )?;
            }
        }
        for (number, branch) in (1..).zip(&result.branches) {
            for point in &branch.points {
                let event = result
                    .bifurcations
                    .iter()
                    .find(|event| event.at == point.at && point.stability == Stability::Marginal);
                let verdicts = [
                    word(&point.stability),
                    point.period.map(exact).unwrap_or_default(),
                    word(&event.map(|event| event.kind)),
                ];
                let extremes = || {
                    [&point.min, &point.max].into_iter().flat_map(|end| {
                        (0..variables.len()).map(move |i| {
                            end.as_ref().map(|state| exact(state.values()[i])).unwrap_or_default()
                        })
                    })
                };
                for state in if point.points.is_empty() {
                    std::slice::from_ref(&point.state)
                } else {
                    &point.points
                } {
                    let place = [format!("{number}"), word(&branch.kind)]
                        .into_iter()
                        .chain(numbers(&point.at))
                        .chain(numbers(state));
                    self.row(place.chain(verdicts.clone()).chain(extremes()))?;
                }
            }
        }
        self.finish()
    }

    pub fn harvest(mut self, result: &HarvestResult) -> io::Result<()> {
        let header = ["branch".into()]
            .into_iter()
            .chain(names(&result.best.at))
            .chain(names(&result.best.state));
        self.header(header.chain(["yield", "stability"].map(String::from)), false)?;
        for (number, point) in (1..)
            .zip(&result.branches)
            .flat_map(|(number, branch)| branch.iter().map(move |point| (number, point)))
        {
            let place = [format!("{number}")]
                .into_iter()
                .chain(numbers(&point.at))
                .chain(numbers(&point.state));
            self.row(place.chain([exact(point.amount), word(&point.stability)]))?;
        }
        self.finish()
    }

    pub fn sweep(mut self, model: &Model, result: &SweepResult) -> io::Result<()> {
        let variables = model.variables();
        let columns: Vec<String> = match result.measure {
            Measure::Orbit if variables.len() > 1 => vec!["variable".into(), "value".into()],
            Measure::Lyapunov => vec!["lyapunov".into()],
            Measure::Period => vec!["period".into(), "kind".into()],
            Measure::Range => variables
                .iter()
                .flat_map(|name| [format!("{name}_min"), format!("{name}_max")])
                .collect(),
            _ => variables.iter().map(|name| name.to_string()).collect(),
        };
        let settings = setting_names(&result.points[0].at, &variables);
        self.header(
            settings.into_iter().chain(columns.clone()).chain(["stopped".into()]),
            !variables.concat().is_ascii(),
        )?;
        for point in &result.points {
            let stopped = point.stopped().map(|stop| word(&stop.reason));
            let rows = if stopped.is_some() {
                vec![vec![String::new(); columns.len()]]
            } else {
                measured(point, &variables)
            };
            for cells in rows {
                self.row(
                    numbers(&point.at).chain(cells).chain([stopped.clone().unwrap_or_default()]),
                )?;
            }
        }
        self.finish()
    }
}

fn measured(point: &Point, variables: &[&str]) -> Vec<Vec<String>> {
    if let Some((min, max)) = point.range() {
        return vec![numbers(min).zip(numbers(max)).flat_map(<[String; 2]>::from).collect()];
    }
    let period = || {
        point.kind().map(|kind| vec![point.period().map(exact).unwrap_or_default(), word(&kind)])
    };
    let single = point.final_state().map(|state| numbers(state).collect()).or_else(period);
    let visits = variables.iter().flat_map(|&name| {
        let label = (variables.len() > 1).then_some(name.to_owned());
        point
            .orbit(name)
            .into_iter()
            .flatten()
            .map(move |&x| label.iter().cloned().chain([exact(x)]).collect())
    });
    single
        .or(point.lyapunov().map(|exponent| vec![exact(exponent)]))
        .into_iter()
        .chain(visits)
        .collect()
}
