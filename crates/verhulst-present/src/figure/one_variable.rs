//! The cobweb, the phase line and growth per individual.

use super::{
    Axis, Figure, Ink, Label, Layer, Mark, Panel, Path, Point, Stroke,
    case::{Case, Stage, column, equilibrium_layers, symbol},
};
use crate::Outcome;
use verhulst::{Equilibrium, Error, internal::Portrait};

const SAMPLES: usize = 601;
/// Steps of a staircase, past which it only blackens the page.
const STAIRS: usize = 200;

/// The graph of `f`, broken at its poles and jumps and where it has no value.
fn graph(xs: &[f64], mut f: impl FnMut(f64) -> f64) -> Vec<Path> {
    let points: Path = xs.iter().map(|&x| [x, f(x)]).collect();
    let mut rises: Vec<f64> = points
        .windows(2)
        .map(|w| (w[1][1] - w[0][1]).abs())
        .filter(|rise| rise.is_finite())
        .collect();
    rises.sort_by(f64::total_cmp);
    let usual = rises.get(rises.len() / 2).copied().unwrap_or(0.0);
    // A steep stretch flattens as it is halved. A jump does not.
    let joined = |&a: &Point, &b: &Point| {
        let (rise, mut ends) = ((b[1] - a[1]).abs(), [a, b]);
        for _ in 0..if rise > 5.0 * usual { 30 } else { return rise.is_finite() } {
            let x = 0.5 * (ends[0][0] + ends[1][0]);
            let middle = [x, f(x)];
            ends[usize::from((middle[1] - ends[0][1]).abs() > (middle[1] - ends[1][1]).abs())] =
                middle;
        }
        (ends[1][1] - ends[0][1]).abs() < 0.5 * rise
    };
    points.chunk_by(joined).filter(|path| path.len() > 1).map(<[Point]>::to_vec).collect()
}

/// The heights to frame: all of them, unless a pole would flatten the rest.
fn heights(layers: &[Layer]) -> Vec<f64> {
    let mut all: Vec<f64> =
        layers.iter().flat_map(Layer::points).map(|[_, y]| y).filter(|y| y.is_finite()).collect();
    all.sort_by(f64::total_cmp);
    let cut = all.len() / 25;
    let bulk = all.get(cut).map_or(0.0, |low| all[all.len() - 1 - cut] - low);
    let wild = bulk > 0.0 && all[all.len() - 1] - all[0] > 4.0 * bulk;
    if wild { all[cut..all.len() - cut].to_vec() } else { all }
}

/// What the three figures share.
struct Line<'a> {
    stage: Stage<'a>,
    cases: Vec<(Case, Vec<Equilibrium>)>,
    x: Axis,
}

impl<'a> Line<'a> {
    fn new(stage: Stage<'a>, label: Label) -> Result<Self, Error> {
        let with_equilibria = |case: Case| stage.equilibria(&case).map(|found| (case, found));
        let mut cases: Vec<_> =
            stage.cases()?.into_iter().map(with_equilibria).collect::<Result<_, _>>()?;
        let mut marks: Vec<f64> = cases
            .iter()
            .flat_map(|(_, found)| found)
            .map(|point| point.state.values()[0])
            .collect();
        let farthest = marks.iter().fold(0.0, |far: f64, x| far.max(x.abs()));
        for run in stage.runs.iter() {
            let values = column(run, stage.variables[0]);
            // A run that shoots off would squeeze all else into a corner.
            let reach = 100.0 * farthest.max(values[0].abs());
            marks.extend(values.iter().filter(|x| reach == 0.0 || x.abs() <= reach));
        }
        let (low, high) =
            marks.iter().fold((0.0f64, 0.0f64), |(low, high), &x| (low.min(x), high.max(x)));
        let (mut low, mut high) = (
            1.25 * low,
            if high > 0.0 { 1.25 * high } else { (-0.25 * low).max(f64::from(low == 0.0)) },
        );
        let portrait = &mut cases[0].0.portrait;
        // A map that comes down to zero, as the logistic does, is drawn as far as that.
        let mut falls = |x: f64| {
            stage.discrete && !portrait.is_signed(0) && x + portrait.change(&[x])[0] <= 1e-12 * x
        };
        let (top, step) = (high / 1.25, high / 400.0);
        if let Some(end) =
            (0..700).map(|k| top + step * f64::from(k)).find(|&x| falls(x)).filter(|&end| end > top)
        {
            high = end;
        }
        let mut x = stage.request.x(label, true);
        if x.log {
            low = 0.5
                * marks
                    .iter()
                    .copied()
                    .filter(|&x| x > 0.0)
                    .fold(0.01 * high, f64::min)
                    .max(1e-8 * high);
        }
        x.range = x.range.or(Some((low, high)));
        Ok(Self { stage, cases, x })
    }

    fn curves(&mut self, role: &'static str, f: impl Fn(&mut Portrait, f64) -> f64) -> Vec<Layer> {
        let xs = self.x.samples(SAMPLES);
        let curve = |(k, (case, _)): (usize, &mut (Case, _))| {
            Layer::line(
                role,
                Ink::Series(k),
                Stroke::Plain,
                graph(&xs, |x| f(&mut case.portrait, x)),
            )
            .labelled(case.label.clone())
        };
        self.cases.iter_mut().enumerate().map(curve).collect()
    }

    fn equilibria(&mut self, height: impl Fn(&mut Portrait, f64) -> Option<f64>) -> Vec<Layer> {
        let mut marks = Vec::new();
        for (case, found) in &mut self.cases {
            for point in found {
                let (x, (symbol, words)) = (point.state.values()[0], symbol(point.stability, 0));
                marks.extend(height(&mut case.portrait, x).map(|y| ([x, y], symbol, words.into())));
            }
        }
        equilibrium_layers(marks)
    }

    /// Frames the curves and the line of zero growth.
    fn panel(&self, label: Label, layers: Vec<Layer>, level: f64) -> Panel {
        let (mut y, heights) = (self.stage.request.y(label, false), heights(&layers));
        // Beyond the last equilibrium the curve plunges. What matters lies near its hump.
        let top = heights.iter().fold(level, |top, &y| top.max(y));
        let depth = if layers.iter().any(|layer| layer.role == "harvest") { 0.15 } else { 0.8 };
        let floor = if top > level { level - depth * (top - level) } else { f64::MIN };
        // A dip between two equilibria matters as much.
        let last = self
            .cases
            .iter()
            .flat_map(|(_, found)| found)
            .fold(f64::MIN, |last, point| last.max(point.state.values()[0]));
        let inner =
            layers.iter().flat_map(Layer::points).filter(|[x, _]| *x <= last || last == f64::MIN);
        let floor = inner.fold(floor, |floor, [_, y]| floor.min(y));

        y.fit(heights.iter().map(|y| y.max(floor)).chain([level]), 0.08);
        let mut panel = Panel::new(self.x.clone(), y, layers);
        panel.rule(level);
        panel
    }
}

fn next(portrait: &mut Portrait, x: f64) -> f64 {
    x + portrait.change(&[x])[0]
}

pub(super) fn cobweb(stage: Stage) -> Result<Figure, Error> {
    let (name, request) = (stage.variables[0], stage.request);
    let mut line = Line::new(stage, Label::indexed(name, ""))?;
    let (low, high) = line.x.ends();
    let single = line.cases.len() == 1;
    let mut curves = line.curves("map", next);
    let mut y = request.y(Label::indexed(name, "+1"), true);
    y.range = y.range.or(Some((
        low,
        heights(&curves).last().map_or(high, |top| high.max((1.04 * top).min(3.0 * high))),
    )));
    let mut layers = vec![Layer::line(
        "diagonal",
        Ink::Muted,
        Stroke::Thin,
        vec![vec![[low, low], [high, high]]],
    )];
    for (k, (case, _)) in line.cases.iter().enumerate() {
        for (order, run) in case.runs.iter().map(|&index| &line.stage.runs[index]).enumerate() {
            let mut values = vec![column(run, name)[0]];
            let mut portrait = Portrait::new(&case.model)?;
            let steps = (run.t[run.t.len() - 1] as usize).min(STAIRS);
            (0..steps).for_each(|k| values.push(next(&mut portrait, values[k])));
            let corners =
                values.windows(2).flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[1]]]);
            let paths = vec![[[values[0], low.max(0.0)]].into_iter().chain(corners).collect()];
            let (ink, label) = match line.stage.run_label(run) {
                _ if !single => (k, Label::default()),
                label => (1 + order, if label.is_empty() { "run".into() } else { label }),
            };
            layers.push(
                Layer::new(
                    "staircase",
                    Ink::Series(ink),
                    Mark::Line { paths, stroke: Stroke::Thin, arrows: true },
                )
                .labelled(label),
            );
        }
    }
    if let Some(period @ 2..) = request.period {
        let xs = line.x.samples(SAMPLES * period.min(6));
        for (k, (case, _)) in line.cases.iter_mut().enumerate() {
            let paths = graph(&xs, |x| (0..period).fold(x, |x, _| next(&mut case.portrait, x)));
            let ink = if single { Ink::Text } else { Ink::Series(k) };
            curves.push(
                Layer::line("iterate", ink, Stroke::Dashed, paths)
                    .labelled(Label::indexed(name, &format!("+{period}"))),
            );
        }
    }
    if single {
        curves[0].label = Label::indexed(name, "+1");
    }
    layers.extend(curves);
    if let Outcome::Analysis(result) = &line.stage.answer.outcome {
        let visits =
            result.cycles.iter().flatten().filter(|cycle| cycle.period > 1).flat_map(|cycle| {
                let (symbol, words) = symbol(cycle.stability, 2);
                cycle
                    .points
                    .iter()
                    .map(move |point| ([point.values()[0]; 2], symbol, format!("{words} cycle")))
            });
        layers.extend(equilibrium_layers(visits));
    }
    layers.extend(line.equilibria(|_, x| Some(x)));
    let panel = Panel { square: true, ..Panel::new(line.x, y, layers) };
    Ok(Figure {
        caption: line.stage.starts(),
        ..Figure::new("The map, the diagonal and the run's staircase", vec![panel])
    })
}

/// Whether the equation is growth less `yield`: then some parameter moves the yield and not their sum.
fn is_harvested(case: &mut Case, x: f64) -> bool {
    let parts = |portrait: &mut Portrait| {
        portrait.harvest(x).map(|taken| (taken, taken + portrait.change(&[x])[0]))
    };
    let Some((taken, growth)) = parts(&mut case.portrait) else { return false };
    case.model.parameters().iter().any(|parameter| {
        let moved = parameter
            .value
            .and_then(|value| case.model.set(&parameter.name, 1.1 * value + 0.01).ok());
        let other = moved.and_then(|model| parts(&mut Portrait::new(&model).ok()?));
        other.is_some_and(|(more, same)| {
            more != taken && (same - growth).abs() <= 1e-9 * (more - taken).abs()
        })
    })
}

pub(super) fn phase_line(stage: Stage) -> Result<Figure, Error> {
    let (name, discrete) = (stage.variables[0], stage.discrete);
    let mut line = Line::new(stage, Label::name(name))?;
    let middle = line.x.value(0.4);
    let harvested = is_harvested(&mut line.cases[0].0, middle);
    let taken = move |portrait: &mut Portrait, x: f64| {
        portrait.harvest(x).filter(|_| harvested).unwrap_or(0.0)
    };
    let mut layers =
        line.curves("growth", |portrait, x| portrait.change(&[x])[0] + taken(portrait, x));
    let mut label = match discrete {
        true => Label::indexed(name, "+1") + " − " + Label::indexed(name, ""),
        false => Label::from("d") + Label::name(name) + "/d" + Label::name("t"),
    };
    let single = line.cases.len() == 1;
    if harvested {
        let mut harvests = line.curves("harvest", taken);
        for (growth, harvest) in layers.iter_mut().zip(&mut harvests) {
            let alone = |words: &str, layer: &Layer| {
                if single { words.into() } else { Label::from(words) + ", " + layer.label.clone() }
            };
            (growth.label, harvest.label) = (alone("growth", growth), alone("harvest", harvest));
            harvest.ink = if single { Ink::Series(1) } else { harvest.ink };
            if let Mark::Line { stroke, .. } = &mut harvest.mark {
                *stroke = Stroke::Dashed;
            }
        }
        layers.extend(harvests);
        label = "Growth and harvest".into();
    }
    let mut panel = line.panel(label, layers, 0.0);
    if single {
        let (case, found) = &mut line.cases[0];
        let inner = found
            .iter()
            .map(|point| line.x.share(point.state.values()[0]))
            .filter(|share| (0.0..1.0).contains(share));
        let cuts: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
        let places = cuts.windows(2).filter(|pair| pair[1] - pair[0] > 0.04).flat_map(|pair| {
            let count = ((pair[1] - pair[0]) * 5.0).ceil();
            (0..count as usize)
                .map(move |k| pair[0] + (pair[1] - pair[0]) * (k as f64 + 0.5) / count)
        });
        let arrows = places
            .map(|share| line.x.value(share))
            .map(|x| ([x, 0.0], [case.portrait.change(&[x])[0], 0.0]));
        panel.layers.push(Layer::new("flow", Ink::Text, Mark::Arrows(arrows.collect())));
    }
    panel.layers.extend(line.equilibria(|portrait, x| Some(taken(portrait, x))));
    Ok(Figure::new(
        "The rate of change against the population, with the direction of flow",
        vec![panel],
    ))
}

pub(super) fn per_capita(stage: Stage) -> Result<Figure, Error> {
    let (name, level) = (stage.variables[0], f64::from(stage.discrete));
    let label = match stage.discrete {
        true => {
            Label::from("Growth factor ")
                + Label::indexed(name, "+1")
                + "/"
                + Label::indexed(name, "")
        }
        false => {
            Label::from("Growth per individual (d")
                + Label::name(name)
                + "/d"
                + Label::name("t")
                + ")/"
                + Label::name(name)
        }
    };
    let mut line = Line::new(stage, Label::name(name))?;
    let layers = line.curves("growth", |portrait, x| level + portrait.per_capita(x));
    let mut panel = line.panel(label, layers, level);
    panel.layers.extend(line.equilibria(|_, x| (x != 0.0).then_some(level)));
    Ok(Figure::new("Growth per individual against density", vec![panel]))
}
