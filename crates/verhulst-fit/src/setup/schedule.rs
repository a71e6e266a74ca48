//! The data in the model's time, and the stops that a run makes to meet them.

use super::{Link, Links, PreparedModel, Timeline, prepared::SuppliedInput, timeline::Track};
use verhulst_base::{
    error::{Error, Result, brief},
    limits,
};
use verhulst_eval::Tape;
use verhulst_model::{
    definition::Kind,
    graph::{Id, Node, TIME},
};
use verhulst_wording::message;

/// A value that is asked of a run.
#[derive(Clone, Debug)]
pub(crate) struct Readout {
    pub t: f64,
    /// Among the variables and then the observed quantities.
    pub output: usize,
    /// A curve's arguments and inputs.
    pub drivers: Vec<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Observation {
    pub at: Readout,
    pub value: f64,
    /// Its link, and its time as the file has it.
    pub series: usize,
    pub time: f64,
}

/// An input as one place in the equations sees it.
struct Driver {
    track: Track,
    /// The time that is read, from `t`.
    when: Tape,
    /// From when on a projection's value holds, and that value.
    later: Option<(f64, f64)>,
}

pub(crate) struct Data {
    pub timeline: Timeline,
    kind: Kind,
    /// In order of time.
    pub observations: Vec<Observation>,
    /// For each variable that is observed.
    pub tracks: Vec<Option<Track>>,
    /// The nodes that the data supply.
    pub supplied: Vec<Id>,
    drivers: Vec<Driver>,
}

#[derive(Debug, Default)]
pub(crate) struct ScheduledStop {
    pub t: f64,
    /// They hold until the next stop.
    pub drivers: Vec<f64>,
    pub outputs: Vec<usize>,
    /// Variables that were counted here, with the count.
    pub counted: Vec<(usize, f64)>,
}

impl Data {
    pub fn new(prepared: &mut PreparedModel, links: &Links, timeline: Timeline) -> Result<Self> {
        let mut data = Self {
            timeline,
            kind: prepared.model.kind(),
            observations: Vec::new(),
            tracks: vec![None; prepared.system.names.len()],
            supplied: Vec::new(),
            drivers: Vec::new(),
        };
        let sources = data.supply(prepared, links)?;
        let outputs = prepared.output_names();
        for (series, link) in links.observed.iter().enumerate() {
            let output = outputs.iter().position(|name| *name == link.name).unwrap_or_default();
            data.observe(series, link, output, &sources);
        }
        data.observations.sort_by(|a, b| a.at.t.total_cmp(&b.at.t));
        data.check_span(data.end())?;
        for (driver, link) in data.drivers.iter().zip(&sources) {
            driver.check_cover(link, &data)?;
        }
        Ok(data)
    }

    /// Finds the arguments and inputs that the equations read. Returns the link of each.
    fn supply<'a>(
        &mut self,
        prepared: &mut PreparedModel,
        links: &Links<'a>,
    ) -> Result<Vec<Link<'a>>> {
        let system = &mut prepared.system;
        let mut roots = [&system.rates[..], &system.starts, &system.histories].concat();
        roots.extend(system.quantities.iter().map(|(_, id)| *id));
        self.supplied =
            (0..links.arguments.len()).map(|k| system.graph.insert(Node::Argument(k))).collect();
        let mut sources = links.arguments.clone();
        for id in system.graph.reach(&roots) {
            let Node::Input(index, when) = system.graph.node(id) else { continue };
            let Some(&SuppliedInput { link, later, .. }) =
                prepared.inputs.iter().find(|input| input.parameter == index)
            else {
                continue;
            };
            let link = links.inputs[link];
            self.supplied.push(id);
            sources.push(link);
            if self.kind == Kind::Curve {
                continue;
            }
            let varies = |node: Node| {
                node.is_state() || matches!(node, Node::Parameter(_) | Node::Input(..))
            };
            if system.graph.mentions(&[when], varies) {
                return Err(Error::input(
                    message!("fit-input-delay-not-estimable", name = link.name),
                    message!("fit-input-delay-not-estimable-help"),
                ));
            }
            let when = Tape::new(&system.graph, &[TIME], &[when]);
            self.drivers.push(Driver::new(&link, self.timeline, when, later)?);
        }
        Ok(sources)
    }

    /// Adds the rows of one series. A curve takes its drivers from the same row of the `sources`.
    fn observe(&mut self, series: usize, link: &Link, output: usize, sources: &[Link]) {
        let sources = if self.kind == Kind::Curve { sources } else { &[] };
        for row in link.rows() {
            let mut drivers: Vec<f64> =
                sources.iter().map(|source| source.column.values[row]).collect();
            let time = drivers.first().copied().unwrap_or(link.time.values[row]);
            let t = self.timeline.model_time(time);
            if let Some(first) = drivers.first_mut() {
                *first = t;
            }
            if !drivers.iter().any(|value| value.is_nan()) {
                let at = Readout { t, output, drivers };
                let value = link.column.values[row];
                self.observations.push(Observation { at, value, series, time });
            }
        }
        if let Some(track) = self.tracks.get_mut(output) {
            *track = Some(self.timeline.track(link)).filter(|track| !track.t.is_empty());
        }
    }

    pub fn end(&self) -> f64 {
        self.observations.last().map_or(0.0, |last| last.at.t)
    }

    pub fn check_span(&self, end: f64) -> Result<()> {
        if self.kind == Kind::Map && end > limits::OBSERVATIONS as f64 {
            return Err(Error::input(
                message!("fit-too-many-steps", steps = brief(end), limit = limits::OBSERVATIONS),
                message!("fit-too-many-steps-help"),
            ));
        }
        Ok(())
    }

    /// The size of what is supplied in this place: its lowest and highest value.
    pub fn extent(&self, supplied: usize) -> (f64, f64) {
        let values: Vec<f64> = match self.drivers.get(supplied) {
            Some(driver) => driver.track.values.clone(),
            None => self
                .observations
                .iter()
                .map(|observation| observation.at.drivers[supplied])
                .collect(),
        };
        values
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &x| (low.min(x), high.max(x)))
    }

    /// `wanted` is in order of time. With `every_count`, the run also stops wherever it can be
    /// pulled to the data.
    pub fn stops(&self, wanted: &[Readout], every_count: bool) -> Vec<ScheduledStop> {
        if self.kind == Kind::Curve {
            let stop = |at: &Readout| ScheduledStop {
                t: at.t,
                drivers: at.drivers.clone(),
                outputs: vec![at.output],
                counted: Vec::new(),
            };
            return wanted.iter().map(stop).collect();
        }
        let end = wanted.last().map_or(0.0, |last| last.t);
        let mut times: Vec<f64> = wanted.iter().map(|at| at.t).chain([0.0]).collect();
        match self.kind {
            Kind::Map => times.extend((0..end as usize).map(|step| step as f64)),
            _ => times.extend(self.drivers.iter().flat_map(Driver::changes)),
        }
        times.extend(
            self.tracks.iter().flatten().filter(|_| every_count).flat_map(|track| &track.t),
        );
        times.retain(|t| (0.0..=end).contains(t));
        times.sort_by(f64::total_cmp);
        times.dedup();
        let mut pending = wanted.iter().peekable();
        let stop = |t: f64| {
            let count = |(i, track): (usize, &Option<Track>)| {
                let track = track.as_ref()?;
                let place = track.place(t);
                (track.t[place] == t).then(|| (i, track.values[place]))
            };
            ScheduledStop {
                t,
                drivers: self.drivers.iter().map(|driver| driver.at(t)).collect(),
                outputs: std::iter::from_fn(|| pending.next_if(|at| at.t == t))
                    .map(|at| at.output)
                    .collect(),
                counted: self.tracks.iter().enumerate().filter_map(count).collect(),
            }
        };
        times.into_iter().map(stop).collect()
    }
}

impl Driver {
    fn new(link: &Link, timeline: Timeline, when: Tape, later: Option<f64>) -> Result<Self> {
        let track = timeline.track(link);
        let &[.., last] = &track.t[..] else {
            return Err(Error::input(
                message!("fit-input-empty", column = link.column.name),
                message!("fit-input-empty-help"),
            ));
        };
        // The last row holds for as long as the one before it.
        let gap = track.t.windows(2).last().map_or(1.0, |pair| pair[1] - pair[0]);
        Ok(Self {
            later: later.map(|value| (last + if timeline.whole { 1.0 } else { gap }, value)),
            track,
            when,
        })
    }

    fn at(&self, t: f64) -> f64 {
        let read = self.when.evaluate(&[t])[0];
        self.later
            .filter(|(from, _)| read >= *from)
            .map_or(self.track.values[self.track.place(read)], |(_, value)| value)
    }

    fn changes(&self) -> impl Iterator<Item = f64> {
        let offset = self.when.evaluate(&[0.0])[0];
        self.track
            .t
            .iter()
            .copied()
            .chain(self.later.map(|(from, _)| from))
            .map(move |t| t - offset)
    }

    /// A guess at a missing catch would pass into every estimate unseen.
    fn check_cover(&self, link: &Link, data: &Data) -> Result<()> {
        let gap = (0..link.column.values.len()).find(|&row| {
            link.column.values[row].is_nan()
                && (0.0..data.end()).contains(&data.timeline.model_time(link.time.values[row]))
        });
        let steps = (0..if data.kind == Kind::Map { data.end() as usize } else { 1 })
            .map(|step| step as f64);
        let absent = steps.into_iter().find(|&t| {
            self.track.t[self.track.place(t)] > t
                || (data.kind == Kind::Map && self.track.t[self.track.place(t)] != t)
        });
        let name = link.name;
        let fault = match (absent, gap) {
            (Some(t), _) => {
                message!(
                    "fit-input-missing-at-time",
                    name,
                    time = brief(data.timeline.data_time(t))
                )
            }
            (_, Some(row)) if data.kind == Kind::Map => {
                message!("fit-input-missing-in-place", name, place = link.column.place(row))
            }
            _ => return Ok(()),
        };
        Err(Error::input(fault, message!("fit-input-missing-help")))
    }
}
