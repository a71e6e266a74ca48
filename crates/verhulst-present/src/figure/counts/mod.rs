//! Counts, alone or with the models that were fitted to them.

mod by_density;
mod in_time;

use super::{
    Figure, FigureKind, FigureOptions, Ink, Label, Layer, Mark, Marker, Panel, Path, PlotAxis,
    inputs::NAMED_RUNS,
};
use crate::words::{UnitOfTime, description, fit};
use verhulst::{
    Band, Error, FitResult, Fitted, FittedSeries,
    data::{Description, Reading, Series},
};
use verhulst_wording::message;

/// Series that get a panel each, and the most that are drawn at all.
const PANELS: usize = 4;
const MOST: usize = 200;
/// The marks of more counts than this would run together.
const MARKED_COUNTS: usize = 150;

/// One series, with all that is drawn through it.
struct PlottedSeries<'a> {
    name: String,
    t: &'a [f64],
    values: &'a [f64],
    /// The regression on logs, where it is worth drawing.
    trend: Option<Path>,
    fit: Option<(&'a Fitted, &'a FittedSeries)>,
}

/// The series of a table or of a fit, from which its figures are made.
pub(super) struct CountPlots<'a> {
    counts: Vec<PlottedSeries<'a>>,
    reading: &'a Reading,
    result: Option<&'a FitResult>,
    /// The series whose loop says most.
    pair: [usize; 2],
}

fn zipped(xs: &[f64], ys: &[f64]) -> Path {
    xs.iter().zip(ys).map(|(&x, &y)| [x, y]).collect()
}

fn dots(points: Path, ink: Ink, crowded: bool) -> Layer {
    let symbol =
        if crowded || points.len() > MARKED_COUNTS { Marker::Dot } else { Marker::Filled(0) };
    Layer::new("count", ink, Mark::Symbols(points, symbol))
}

fn curve_of<'a>(fit: &'a Fitted, name: &str) -> Option<&'a Band> {
    fit.curves.iter().find(|band| band.name == name)
}

impl<'a> CountPlots<'a> {
    pub fn of_description(result: &'a Description) -> Self {
        let counts = |series: &'a Series| {
            let clear = series.growth.as_ref().filter(|growth| {
                series.period.is_none() && growth.ci.is_none_or(|[low, high]| low * high > 0.0)
            });
            let trend = clear.map(|growth| {
                let first = series.t[0];
                let span = series.t[series.t.len() - 1] - series.t[0];
                let times = (0..=100).map(|k| first + span * f64::from(k) / 100.0);
                times
                    .map(|t| [t, growth.through[1] * (growth.rate * (t - growth.through[0])).exp()])
                    .collect()
            });
            PlottedSeries {
                name: description::name(series),
                t: &series.t,
                values: &series.values,
                trend,
                fit: None,
            }
        };
        let pair = result.pairs.first().map(|pair| pair.series).filter(|pair| pair[1] < MOST);
        Self {
            counts: result.series.iter().take(MOST).map(counts).collect(),
            reading: &result.reading,
            result: None,
            pair: pair.unwrap_or([0, 1]),
        }
    }

    pub fn of_fits(result: &'a FitResult) -> Self {
        let counts = |fit: &'a Fitted| {
            fit.series.iter().map(move |series| {
                let name = match (fit::group(fit), fit.series.len()) {
                    (group, _) if group.is_empty() => series.column.clone(),
                    (group, 1) => group,
                    (group, _) => format!("{} ({group})", series.column),
                };
                PlottedSeries {
                    name,
                    t: &series.t,
                    values: &series.observed,
                    trend: None,
                    fit: Some((fit, series)),
                }
            })
        };
        Self {
            counts: fit::winners(result).flat_map(counts).take(MOST).collect(),
            reading: &result.reading,
            result: Some(result),
            pair: [0, 1],
        }
    }

    /// A fitted curve's first argument, which stands where time otherwise does.
    fn argument(&self) -> Option<&'a str> {
        let best = &self.result?.fits[0];
        (best.model().kind() == verhulst::Kind::Curve).then(|| best.columns[0].1.as_str())
    }

    pub fn suitable(&self) -> Vec<FigureKind> {
        let dynamic = self.argument().is_none();
        let together = self.result.is_none_or(|result| result.fits[0].series.len() > 1);
        let kinds = [
            (FigureKind::Series, true),
            (FigureKind::Residuals, self.result.is_some()),
            (FigureKind::PhasePlane, dynamic && together && self.counts.len() > 1),
            (FigureKind::PerCapita, dynamic),
        ];
        kinds.into_iter().filter_map(|(kind, suits)| suits.then_some(kind)).collect()
    }

    fn time_axis(&self, request: &FigureOptions) -> PlotAxis {
        let clock = UnitOfTime::of_table(self.reading);
        let label = match (self.argument(), &self.reading.time[..]) {
            (Some(column), _) => Label::name(column),
            (_, [only]) if self.reading.calendar.is_none() && !only.is_empty() => Label::name(only),
            _ if clock.named.is_some() => {
                message!("label-time-in-units", units = clock.units()).into()
            }
            _ => message!("label-time").into(),
        };
        PlotAxis {
            whole: self.counts.iter().flat_map(|counts| counts.t).all(|t| t.fract() == 0.0),
            ..request.x(label, false)
        }
    }

    pub fn figure(mut self, kind: FigureKind, request: &FigureOptions) -> Result<Figure, Error> {
        let names: Vec<String> =
            self.counts.iter().map(|counts| verhulst::internal::spelling(&counts.name)).collect();
        let chosen = request.chosen(&names.iter().map(String::as_str).collect::<Vec<_>>())?;
        let mut figure = match (kind, &chosen[..]) {
            (FigureKind::PhasePlane, []) => self.phase_plane(self.pair, request),
            (FigureKind::PhasePlane, &[across, up]) => self.phase_plane([across, up], request),
            (FigureKind::PhasePlane, _) => {
                return Err(Error::input(
                    message!("figure-plane-needs-series"),
                    message!("figure-plane-needs-series-help", first = names[0], second = names[1]),
                ));
            }
            _ => {
                let mut index = 0..;
                self.counts.retain(|_| {
                    index.next().is_some_and(|k| chosen.is_empty() || chosen.contains(&k))
                });
                match kind {
                    FigureKind::Residuals => self.residuals(request),
                    FigureKind::PerCapita => self.per_capita(request),
                    _ => self.series(request),
                }
            }
        };
        if let Some(result) = self.result.filter(|result| fit::winners(result).count() == 1) {
            let fixed = result.fits[0]
                .estimates
                .iter()
                .filter(|(_, estimate)| estimate.open == [false; 2])
                .take(12);
            let label = |name: &str| {
                if result.fits[0].model().variables().contains(&name) {
                    super::scenario::start_label(name)
                } else {
                    Label::name(name)
                }
            };
            let values = fixed.map(|(name, estimate)| label(name).equals(estimate.value, 4));
            figure.caption.push(values.collect());
        }
        figure.caption.extend(
            (self.counts.len() == MOST)
                .then(|| vec![message!("caption-first-series", count = MOST).into()]),
        );
        Ok(figure)
    }

    /// A panel for each series, or for many one that they share.
    fn panels(
        &self,
        apart: bool,
        x: PlotAxis,
        y: impl Fn(Label) -> PlotAxis,
        layers: impl Fn(&PlottedSeries, Ink, bool) -> Vec<Layer>,
    ) -> Vec<Panel> {
        let count = self.counts.len();
        if count == 1 || (apart && count <= PANELS) {
            let panel = |(k, counts): (usize, &PlottedSeries)| {
                Panel::new(
                    x.clone(),
                    y(Label::name(&counts.name)),
                    layers(counts, Ink::Series(k), false),
                )
            };
            return self.counts.iter().enumerate().map(panel).collect();
        }
        let named = |(k, counts): (usize, &PlottedSeries)| {
            let mut own =
                layers(counts, Ink::Series(if count <= NAMED_RUNS { k } else { 0 }), true);
            let last =
                own.iter().rposition(|layer| matches!(layer.mark, Mark::Line { .. })).unwrap_or(0);
            let label = |k: usize| {
                if k == last && count <= NAMED_RUNS {
                    Label::name(&counts.name)
                } else {
                    Label::default()
                }
            };
            own.iter_mut().enumerate().for_each(|(k, layer)| layer.label = label(k));
            own
        };
        let label = match self.counts[0].fit {
            Some((_, series)) => Label::name(&series.column),
            None => message!("label-count").into(),
        };
        vec![Panel::new(x, y(label), self.counts.iter().enumerate().flat_map(named).collect())]
    }
}
