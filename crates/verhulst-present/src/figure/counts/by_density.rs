//! Counts against counts: growth per individual, and the loop of two species.

use super::{CountPlots, PANELS, PlottedSeries, curve_of, dots, zipped};
use crate::{
    figure::{
        Figure, FigureOptions, Ink, Label, Layer, Mark, Marker, Note, Panel, Path, Position, Stroke,
    },
    words::UnitOfTime,
};
use verhulst::internal::Portrait;
use verhulst_wording::message;

/// Points of a loop that get their time written beside them.
const DATED_POINTS: usize = 24;

/// The times of a loop's points, each on the outside of its bend. The first and the last come
/// first, so that crowding spares them.
fn dates(times: &[f64], points: &[Position], panel: &Panel) -> Layer {
    let shares: Path = points.iter().map(|&point| panel.shares(point)).collect();
    let unit = |[x, y]: Position| [x, y].map(|part| part / x.hypot(y).max(f64::MIN_POSITIVE));
    let note = |k: usize| {
        let away = |other: Option<&Position>| {
            other.map_or([0.0; 2], |other| unit([0, 1].map(|i| shares[k][i] - other[i])))
        };
        let before = away(k.checked_sub(1).map(|k| &shares[k]));
        let after = away(shares.get(k + 1));
        let outward = [0, 1].map(|i| before[i] + after[i]);
        // On a straight stretch either side will do.
        let is_straight = outward[0].hypot(outward[1]) < 1e-3;
        let side = unit(if is_straight { [-before[1], before[0]] } else { outward });
        Note { at: points[k], label: Label::number(times[k], 7), side }
    };
    let count = points.len();
    let between = (1..count.saturating_sub(1)).filter(|k| k % count.div_ceil(DATED_POINTS) == 0);
    let ends = (0..count.min(1)).chain(count.checked_sub(1).filter(|&last| last > 0));
    Layer::new("time", Ink::Muted, Mark::Notes(ends.chain(between).map(note).collect()))
}

/// Each time once, with the mean of its replicates.
fn mean_counts(counts: &PlottedSeries) -> Path {
    let mean = |same: &[Position]| {
        [same[0][0], same.iter().map(|point| point[1]).sum::<f64>() / same.len() as f64]
    };
    zipped(counts.t, counts.values).chunk_by(|a, b| a[0] == b[0]).map(mean).collect()
}

/// The density and the growth per individual between each two counts. A flow's mean rate belongs
/// to the middle of the interval, and a map's to its start.
fn observed_growth(means: &[Position], discrete: bool) -> Path {
    let growth = |pair: &[Position]| {
        let [[start, before], [end, after]] = [pair[0], pair[1]];
        let density = if discrete { before } else { (before * after).sqrt() };
        [density, (after / before).ln() / (end - start)]
    };
    means.windows(2).map(growth).filter(|point| (point[0] + point[1]).is_finite()).collect()
}

/// The fitted growth per individual across the observed densities, if it depends on density alone.
fn fitted_growth(
    counts: &PlottedSeries,
    means: &[Position],
    observed: &[Position],
    discrete: bool,
) -> Option<Path> {
    let (fit, _) = counts.fit.filter(|(fit, series)| {
        fit.model().variables() == [series.name.as_str()] && fit.columns.is_empty()
    })?;
    let mut portrait = Portrait::new(fit.model())
        .ok()
        .filter(|portrait| portrait.delay() == 0.0 && !portrait.is_forced())?;
    let (low, high) =
        observed.iter().fold((f64::MAX, 0.0f64), |(low, high), [x, _]| (low.min(*x), high.max(*x)));
    let step = means.windows(2).map(|pair| pair[1][0] - pair[0][0]).fold(1.0, f64::min);
    let point = |k: u8| {
        let density = low + (high - low) * f64::from(k) / 120.0;
        let growth = portrait.per_capita(density);
        [density, if discrete { growth.ln_1p() / step } else { growth }]
    };
    Some((0..=120).map(point).collect())
}

/// An arrow halfway along each long step of a loop.
fn directions(points: &[Position], log: bool) -> Mark {
    let arrow = |pair: &[Position]| {
        let [from, to] = [pair[0], pair[1]];
        if log {
            let middle = [0, 1].map(|k| (from[k] * to[k]).sqrt());
            (middle, [0, 1].map(|k| middle[k] * (to[k] / from[k]).ln()))
        } else {
            ([0, 1].map(|k| 0.5 * (from[k] + to[k])), [0, 1].map(|k| to[k] - from[k]))
        }
    };
    let spans = [0, 1].map(|k| points.iter().map(|point| point[k]).fold(0.0, f64::max));
    let is_long =
        |pair: &&[Position]| (0..2).any(|k| (pair[1][k] - pair[0][k]).abs() > 0.12 * spans[k]);
    Mark::Arrows(points.windows(2).filter(is_long).take(40).map(arrow).collect())
}

impl CountPlots<'_> {
    fn growth_layers(&self, counts: &PlottedSeries, ink: Ink, crowded: bool) -> Vec<Layer> {
        let discrete = counts.fit.is_some_and(|(fit, _)| fit.model().kind() == verhulst::Kind::Map);
        let means = mean_counts(counts);
        let observed = observed_growth(&means, discrete);
        let are_many = self.counts.len() > PANELS;
        let Some(fitted) = fitted_growth(counts, &means, &observed, discrete) else {
            return vec![dots(observed, ink, are_many)];
        };
        let marks = dots(observed, if crowded { ink } else { Ink::Text }, are_many);
        vec![
            Layer::line("fit", ink, Stroke::Plain, vec![fitted]).labelled(message!("legend-fit")),
            marks.labelled(message!("legend-observed")),
        ]
    }

    pub(super) fn per_capita(&self, request: &FigureOptions) -> Figure {
        let layers =
            |counts: &PlottedSeries, ink, crowded| self.growth_layers(counts, ink, crowded);
        let density = if self.counts.len() == 1 {
            Label::name(&self.counts[0].name)
        } else {
            message!("label-density").into()
        };
        let label =
            message!("label-observed-growth", unit = UnitOfTime::of_table(self.reading).unit());
        let mut panels = self.panels(
            false,
            request.x(density, true),
            |_| request.y(label.clone().into(), false),
            layers,
        );
        let panel = &mut panels[0];
        panel.x.fit(panel.layers.iter().flat_map(Layer::points).map(|[x, _]| x), 0.03);
        panel.y.fit(panel.layers.iter().flat_map(Layer::points).map(|[_, y]| y).chain([0.0]), 0.05);
        panel.rule(0.0);
        Figure::new(message!("caption-observed-growth"), panels)
    }

    pub(super) fn phase_plane(&self, pair: [usize; 2], request: &FigureOptions) -> Figure {
        let [across, up] = pair.map(|k| &self.counts[k]);
        let at =
            |t: f64| up.t.binary_search_by(|other| other.total_cmp(&t)).ok().map(|k| up.values[k]);
        let pairs = across.t.iter().zip(across.values);
        let (times, points): (Vec<f64>, Path) =
            pairs.filter_map(|(&t, &x)| Some((t, [x, at(t)?]))).unzip();
        let curves = across.fit.zip(up.fit).and_then(|((fit, a), (_, b))| {
            Some(zipped(&curve_of(fit, &a.name)?.value, &curve_of(fit, &b.name)?.value))
        });
        let ink = if curves.is_some() { Ink::Muted } else { Ink::Series(0) };
        let mut layers = vec![
            Layer::line("counts", ink, Stroke::Thin, vec![points.clone()]),
            Layer::new("direction", ink, directions(&points, request.log)),
            dots(points.clone(), if curves.is_some() { Ink::Text } else { ink }, points.len() > 40)
                .labelled(message!("legend-observed")),
            Layer::new(
                "start",
                Ink::Text,
                Mark::Symbols(points.iter().take(1).copied().collect(), Marker::Open(1)),
            )
            .labelled(message!("legend-first-count")),
        ];
        layers.extend(curves.map(|path| {
            Layer::new(
                "fit",
                Ink::Series(0),
                Mark::Line { paths: vec![path], stroke: Stroke::Plain, arrows: true },
            )
            .labelled(message!("legend-fit"))
        }));
        let mut panel = Panel::new(
            request.x(Label::name(&across.name), true),
            request.y(Label::name(&up.name), true),
            layers,
        );
        panel.x.fit(panel.layers.iter().flat_map(Layer::points).map(|[x, _]| x), 0.08);
        panel.y.fit(panel.layers.iter().flat_map(Layer::points).map(|[_, y]| y), 0.07);
        panel.layers.push(dates(&times, &points, &panel));
        Figure::new(message!("caption-observed-loop"), vec![panel])
    }
}
