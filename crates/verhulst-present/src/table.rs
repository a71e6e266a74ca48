//! Results as CSV: one header, then one observation a row.

use crate::{number::exact, words::word};
use std::io::{self, Write};
use verhulst::{Analysis, Measure, Model, Point, Simulation, State, SweepResult};

pub(crate) struct Sheet<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
    for_excel: bool,
}

/// A spreadsheet would run text that starts like a formula.
pub(crate) fn as_text(cell: &str) -> String {
    if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{cell}")
    } else {
        cell.into()
    }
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
        Self { writer: csv::Writer::from_writer(out), for_excel }
    }

    /// `marked` says that cells further down hold characters outside ASCII.
    pub fn header(
        &mut self,
        names: impl IntoIterator<Item = String>,
        marked: bool,
    ) -> io::Result<()> {
        let mut names: Vec<String> = names.into_iter().map(|name| as_text(&name)).collect();
        if self.for_excel && (marked || !names.iter().all(|name| name.is_ascii())) {
            names[0].insert(0, '\u{feff}');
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
