//! The figures of a sweep along one range.

use super::{
    Figure, FigureKind, FigureOptions, Ink, Label, Layer, Mark, Marker, Panel, Path, PlotAxis,
    Stroke,
    label::rich_label,
    scenario::{axis_label, final_label},
    two_ranges,
};
use crate::{
    Answer,
    words::{UnitOfTime, sweep::class},
};
use std::borrow::Cow;
use verhulst::{Error, Measure, Model, Point, SweepResult};
use verhulst_wording::{Message, message};

/// With fewer places than this, points read better than an image or a line.
const SPARSE: usize = 100;

pub(super) fn suitable(model: &Model, result: &SweepResult) -> Vec<FigureKind> {
    let starts = result.axes.iter().all(|axis| model.variables().contains(&axis.name.as_str()));
    let mut kinds =
        vec![FigureKind::Lyapunov, FigureKind::Period, FigureKind::Range, FigureKind::Final];
    match result.axes.len() {
        1 => kinds.extend([FigureKind::Orbit, FigureKind::OrbitLyapunov, FigureKind::Basins]),
        _ => kinds.insert(if starts { 0 } else { 4 }, FigureKind::Basins),
    }
    let own = if result.axes.len() == 2 && result.measure == Measure::Orbit {
        Measure::Range
    } else {
        result.measure
    };
    kinds.sort_by_key(|kind| kind.measure() != Some(own));
    kinds
}

/// The sweep with another measure, run afresh if need be.
fn measured<'a>(
    answer: &Answer,
    result: &'a SweepResult,
    measure: Measure,
) -> Result<Cow<'a, SweepResult>, Error> {
    if result.measure == measure {
        return Ok(Cow::Borrowed(result));
    }
    result.request().clone().measure(measure).control(&answer.control).run().map(Cow::Owned)
}

pub(super) fn figure(
    answer: &Answer,
    result: &SweepResult,
    kind: FigureKind,
    request: &FigureOptions,
) -> Result<Figure, Error> {
    let model = &answer.model;
    let variables = answer.model.variables();
    let chosen = request.chosen(&variables)?;
    let own = measured(answer, result, kind.measure().unwrap_or(result.measure))?;
    if result.axes.len() == 2 {
        return Ok(two_ranges::figure(
            model,
            &own,
            kind,
            chosen.first().copied().unwrap_or(0),
            request,
        ));
    }
    let shown: Vec<usize> =
        if chosen.is_empty() { (0..variables.len().min(3)).collect() } else { chosen };
    let range = &result.axes[0];
    let mut x = request.x(axis_label(model, &range.name), false);
    x.range = x.range.or(Some((range.low, range.high)));
    let along = Along { model, result: &own, request, x };
    let each = |panel: &dyn Fn(usize) -> Panel| shown.iter().map(|&i| panel(i)).collect();
    let (summary, mut panels): (_, Vec<Panel>) = match kind {
        FigureKind::Orbit => (message!("caption-orbit"), each(&|i| along.orbit(variables[i]))),
        FigureKind::OrbitLyapunov => {
            let exponents = measured(answer, result, Measure::Lyapunov)?;
            let plain = FigureOptions::default();
            let below =
                Along { model, result: &exponents, request: &plain, x: along.x.clone() }.lyapunov();
            (
                message!("caption-orbit-lyapunov"),
                vec![Panel { weight: 1.8, ..along.orbit(variables[shown[0]]) }, below],
            )
        }
        FigureKind::Lyapunov => (message!("caption-lyapunov"), vec![along.lyapunov()]),
        FigureKind::Period => (message!("caption-period"), vec![along.period()]),
        FigureKind::Range => (message!("caption-range"), each(&|i| along.range(variables[i], i))),
        _ => (message!("caption-final"), each(&|i| along.final_state(variables[i], i))),
    };
    panels.iter_mut().for_each(|panel| along.mark_gaps(panel));
    Ok(Figure::new(summary, panels))
}

struct Along<'a> {
    model: &'a Model,
    result: &'a SweepResult,
    request: &'a FigureOptions,
    x: PlotAxis,
}

fn place(point: &Point) -> f64 {
    point.at.values()[0]
}

impl Along<'_> {
    fn is_discrete(&self) -> bool {
        self.model.kind() == verhulst::Kind::Map
    }

    /// Broken where a point has no value.
    fn paths(&self, value: impl Fn(&Point) -> Option<f64>) -> Vec<Path> {
        let all: Path = self
            .result
            .points
            .iter()
            .map(|point| [place(point), value(point).unwrap_or(f64::NAN)])
            .collect();
        all.split(|[_, y]| y.is_nan()).filter(|path| !path.is_empty()).map(<[_]>::to_vec).collect()
    }

    fn curve(&self, role: &'static str, ink: Ink, stroke: Stroke, paths: Vec<Path>) -> Vec<Layer> {
        let dots = (self.result.points.len() < SPARSE)
            .then(|| Layer::new("point", ink, Mark::Symbols(paths.concat(), Marker::Dot)));
        [Layer::line(role, ink, stroke, paths)].into_iter().chain(dots).collect()
    }

    fn orbit(&self, name: &str) -> Panel {
        let columns = self
            .result
            .points
            .iter()
            .map(|point| (place(point), point.orbit(name).unwrap_or_default().to_vec()));
        let mut layer = Layer::new("orbit", Ink::Text, Mark::Density(columns.collect()));
        if self.result.points.len() < SPARSE {
            layer.mark = Mark::Symbols(layer.points().collect(), Marker::Dot);
        }
        let label = if self.is_discrete() {
            Label::name(name)
        } else {
            rich_label!("label-extremes", name = Label::name(name))
        };
        Panel::new(self.x.clone(), self.request.y(label, true), vec![layer])
    }

    fn lyapunov(&self) -> Panel {
        let mut exponents: Vec<f64> = self
            .result
            .points
            .iter()
            .filter_map(Point::lyapunov)
            .filter(|x| x.is_finite())
            .collect();
        exponents.sort_by(f64::total_cmp);
        // At a superstable point the exponent dives to minus infinity, and is cut off.
        let deep = if exponents.len() < SPARSE { 0 } else { exponents.len() / 40 };
        let floor = exponents.get(deep).map_or(-1.0, |low| exponents[0].max(low - 0.2 * low.abs()));
        let mut y = self.request.y(message!("label-lyapunov").into(), false);
        y.fit(exponents.last().copied().into_iter().chain([floor, 0.0]), 0.05);
        let bottom = y.value(-1.0);
        let paths = self.paths(|point| {
            point
                .lyapunov()
                .map(|exponent| if exponent == f64::NEG_INFINITY { bottom } else { exponent })
        });
        let mut panel = Panel::new(
            self.x.clone(),
            y,
            self.curve("lyapunov", Ink::Series(0), Stroke::Thin, paths),
        );
        panel.rule(0.0);
        panel
    }

    fn period(&self) -> Panel {
        let periods = self.paths(|point| point.period().filter(|&period| period > 0.0)).concat();
        let longest = periods.iter().fold(0.0, |longest: f64, [_, period]| longest.max(*period));
        let units = UnitOfTime::of(self.model).units();
        let mut y = PlotAxis {
            whole: self.is_discrete(),
            ..self.request.y(message!("label-period", units).into(), true)
        };
        y.log |= self.is_discrete() && longest > 20.0 && y.range.is_none();
        y.fit(periods.iter().map(|[_, period]| *period), 0.1);
        Panel::new(
            self.x.clone(),
            y,
            vec![Layer::new("period", Ink::Series(0), Mark::Symbols(periods, Marker::Dot))],
        )
    }

    fn range(&self, name: &str, variable: usize) -> Panel {
        let edge = |high: bool, role: &'static str, label: Message| {
            let paths = self.paths(|point| {
                point.range().map(|(min, max)| if high { max } else { min }.values()[variable])
            });
            let mut layers = self.curve(
                role,
                Ink::Series(usize::from(!high)),
                if high { Stroke::Plain } else { Stroke::Dashed },
                paths,
            );
            layers[0].label = label.into();
            layers
        };
        Panel::new(
            self.x.clone(),
            self.request.y(Label::name(name), true),
            [
                edge(true, "highest", message!("legend-highest")),
                edge(false, "lowest", message!("legend-lowest")),
            ]
            .concat(),
        )
    }

    fn final_state(&self, name: &str, variable: usize) -> Panel {
        let paths = self.paths(|point| point.final_state().map(|state| state.values()[variable]));
        let mut y = self.request.y(final_label(name, self.result), true);
        y.fit(paths.iter().flatten().map(|[_, y]| *y), 0.04);
        // A line across the edge of a basin would show states that no run ends in.
        let near = |a: &[f64; 2], b: &[f64; 2]| (y.share(a[1]) - y.share(b[1])).abs() < 0.2;
        let pieces: Vec<Path> =
            paths.iter().flat_map(|path| path.chunk_by(near)).map(<[_]>::to_vec).collect();
        let layers = match pieces.iter().any(|piece| piece.len() == 1) {
            true => vec![Layer::new(
                "final",
                Ink::Series(0),
                Mark::Symbols(pieces.concat(), Marker::Dot),
            )],
            false => self.curve("final", Ink::Series(0), Stroke::Plain, pieces),
        };
        Panel::new(self.x.clone(), y, layers)
    }

    /// Bars along the foot say why a stretch has no value.
    fn mark_gaps(&self, panel: &mut Panel) {
        panel.fit();
        let gap = |point: &Point| {
            class(point, self.is_discrete())
                .filter(|_| point.period().is_none_or(|period| period == 0.0))
        };
        let foot = panel.y.value(0.012);
        let mut bars = Vec::<(String, Vec<Path>)>::new();
        let half = 0.5 * (place(&self.result.points[1]) - place(&self.result.points[0]));
        for run in self.result.points.chunk_by(|a, b| gap(a) == gap(b)) {
            let Some(words) = gap(&run[0]) else { continue };
            let bar =
                vec![[place(&run[0]) - half, foot], [place(&run[run.len() - 1]) + half, foot]];
            match bars.iter_mut().find(|(other, _)| *other == words) {
                Some((_, paths)) => paths.push(bar),
                None => bars.push((words, vec![bar])),
            }
        }
        let layer = |(k, (words, paths)): (usize, (String, Vec<Path>))| {
            Layer::line("gap", Ink::Series(1 + k), Stroke::Bold, paths).labelled(words.as_str())
        };
        panel.layers.extend(bars.into_iter().enumerate().map(layer));
    }
}
