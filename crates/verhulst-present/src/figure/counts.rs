//! Counts, alone or with the models that were fitted to them.

use super::{
    Axis, Figure, Ink, Kind, Label, Layer, Mark, Panel, Path, Point, Request, Stroke, Symbol,
    case::NAMED_RUNS,
};
use crate::words::{Clock, description, fit};
use verhulst::{
    Band, Error, ErrorModel, FitResult, Fitted, FittedSeries,
    data::{Description, Reading, Series},
    internal::Portrait,
};

/// Series that get a panel each, and the most that are drawn at all.
const PANELS: usize = 4;
const MOST: usize = 200;

/// One series, with all that is drawn through it.
struct Counts<'a> {
    name: String,
    t: &'a [f64],
    values: &'a [f64],
    /// The regression on logs, where it is worth drawing.
    trend: Option<Path>,
    fit: Option<(&'a Fitted, &'a FittedSeries)>,
}

pub(super) struct Sheet<'a> {
    counts: Vec<Counts<'a>>,
    reading: &'a Reading,
    result: Option<&'a FitResult>,
    /// The series whose loop says most.
    pair: [usize; 2],
}

fn zipped(xs: &[f64], ys: &[f64]) -> Path {
    xs.iter().zip(ys).map(|(&x, &y)| [x, y]).collect()
}

fn dots(points: Path, ink: Ink, crowded: bool) -> Layer {
    let symbol = if crowded || points.len() > 150 { Symbol::Dot } else { Symbol::Filled(0) };
    Layer::new("count", ink, Mark::Symbols(points, symbol))
}

fn curve_of<'a>(fit: &'a Fitted, name: &str) -> Option<&'a Band> {
    fit.curves.iter().find(|band| band.name == name)
}

impl<'a> Sheet<'a> {
    pub fn of_description(result: &'a Description) -> Self {
        let counts = |series: &'a Series| {
            let clear = series.growth.as_ref().filter(|growth| {
                series.period.is_none() && growth.ci.is_none_or(|[low, high]| low * high > 0.0)
            });
            let trend = clear.map(|growth| {
                let (first, span) = (series.t[0], series.t[series.t.len() - 1] - series.t[0]);
                let times = (0..=100).map(|k| first + span * f64::from(k) / 100.0);
                times
                    .map(|t| [t, growth.through[1] * (growth.rate * (t - growth.through[0])).exp()])
                    .collect()
            });
            Counts {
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
                Counts {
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

    pub fn suitable(&self) -> Vec<Kind> {
        let dynamic = self.argument().is_none();
        let together = self.result.is_none_or(|result| result.fits[0].series.len() > 1);
        let kinds = [
            (Kind::Series, true),
            (Kind::Residuals, self.result.is_some()),
            (Kind::PhasePlane, dynamic && together && self.counts.len() > 1),
            (Kind::PerCapita, dynamic),
        ];
        kinds.into_iter().filter_map(|(kind, suits)| suits.then_some(kind)).collect()
    }

    fn time_axis(&self, request: &Request) -> Axis {
        let clock = Clock::of_table(self.reading);
        let label = match (self.argument(), &self.reading.time[..]) {
            (Some(column), _) => Label::name(column),
            (_, [only]) if self.reading.calendar.is_none() && !only.is_empty() => Label::name(only),
            _ if clock.named.is_some() => format!("Time ({})", clock.units()).as_str().into(),
            _ => "Time".into(),
        };
        Axis {
            whole: self.counts.iter().flat_map(|counts| counts.t).all(|t| t.fract() == 0.0),
            ..request.x(label, false)
        }
    }

    pub fn figure(mut self, kind: Kind, request: &Request) -> Result<Figure, Error> {
        let names: Vec<String> =
            self.counts.iter().map(|counts| verhulst::internal::spelling(&counts.name)).collect();
        let chosen = request.chosen(&names.iter().map(String::as_str).collect::<Vec<_>>())?;
        let mut figure = match (kind, &chosen[..]) {
            (Kind::PhasePlane, []) => self.phase_plane(self.pair, request),
            (Kind::PhasePlane, &[across, up]) => self.phase_plane([across, up], request),
            (Kind::PhasePlane, _) => {
                return Err(Error::input(
                    "a phase plane needs two series",
                    format!("write --axes {},{}", names[0], names[1]),
                ));
            }
            _ => {
                let mut index = 0..;
                self.counts.retain(|_| {
                    index.next().is_some_and(|k| chosen.is_empty() || chosen.contains(&k))
                });
                match kind {
                    Kind::Residuals => self.residuals(request),
                    Kind::PerCapita => self.per_capita(request),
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
                    super::case::start_label(name)
                } else {
                    Label::name(name)
                }
            };
            figure.caption =
                fixed.map(|(name, estimate)| label(name).equals(estimate.value, 4)).collect();
        }
        figure.caption.extend(
            (self.counts.len() == MOST).then(|| format!("the first {MOST} series").as_str().into()),
        );
        Ok(figure)
    }

    /// A panel for each series, or for many one that they share.
    fn panels(
        &self,
        apart: bool,
        x: Axis,
        y: impl Fn(Label) -> Axis,
        layers: impl Fn(&Counts, Ink, bool) -> Vec<Layer>,
    ) -> Vec<Panel> {
        let count = self.counts.len();
        if count == 1 || (apart && count <= PANELS) {
            let panel = |(k, counts): (usize, &Counts)| {
                Panel::new(
                    x.clone(),
                    y(Label::name(&counts.name)),
                    layers(counts, Ink::Series(k), false),
                )
            };
            return self.counts.iter().enumerate().map(panel).collect();
        }
        let named = |(k, counts): (usize, &Counts)| {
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
        let column = self.counts[0].fit.map_or("Count", |(_, series)| &series.column);
        vec![Panel::new(
            x,
            y(Label::name(column)),
            self.counts.iter().enumerate().flat_map(named).collect(),
        )]
    }

    fn series(&self, request: &Request) -> Figure {
        let layers = |counts: &Counts, ink: Ink, crowded: bool| {
            let (points, mut layers) = (zipped(counts.t, counts.values), Vec::new());
            let Some((best, series)) = counts.fit else {
                let trend = counts.trend.clone().filter(|_| !crowded).map(|path| {
                    Layer::line("trend", Ink::Muted, Stroke::Dashed, vec![path])
                        .labelled("regression on logs")
                });
                let marks = (points.len() <= 150).then(|| dots(points.clone(), ink, crowded));
                return trend
                    .into_iter()
                    .chain([Layer::line("counts", ink, Stroke::Thin, vec![points])])
                    .chain(marks)
                    .collect();
            };
            let band = curve_of(best, &series.name);
            if let Some(band) = band.filter(|_| !crowded) {
                layers.push(
                    Layer::new(
                        "band",
                        Ink::Tint(1),
                        Mark::Band([zipped(&band.t, &band.low), zipped(&band.t, &band.high)]),
                    )
                    .labelled("95% band"),
                );
            }
            let others = self
                .result
                .iter()
                .flat_map(|result| &result.fits)
                .filter(|other| !crowded && other.group == best.group)
                .skip(1)
                .take(2);
            for (other, stroke) in others.zip([Stroke::Dashed, Stroke::Thin]) {
                let same = other
                    .series
                    .iter()
                    .find(|own| own.column == series.column)
                    .and_then(|own| curve_of(other, &own.name));
                layers.extend(same.map(|band| {
                    Layer::line("rival", Ink::Muted, stroke, vec![zipped(&band.t, &band.value)])
                        .labelled(fit::name(other).as_str())
                }));
            }
            let label = if best.model().name().is_some() { fit::name(best) } else { "fit".into() };
            layers.push(
                match band {
                    Some(band) => Layer::line(
                        "fit",
                        ink,
                        if crowded { Stroke::Thin } else { Stroke::Plain },
                        vec![zipped(&band.t, &band.value)],
                    ),
                    None => Layer::new(
                        "fit",
                        ink,
                        Mark::Symbols(zipped(&series.t, &series.fitted), Symbol::Cross),
                    ),
                }
                .labelled(label.as_str()),
            );
            layers.push(
                dots(points, if crowded { ink } else { Ink::Text }, crowded).labelled("observed"),
            );
            layers
        };
        let mut panels =
            self.panels(true, self.time_axis(request), |label| request.y(label, true), layers);
        let times: Vec<f64> = panels
            .iter()
            .flat_map(|panel| &panel.layers)
            .flat_map(Layer::points)
            .map(|[t, _]| t)
            .collect();
        for panel in &mut panels {
            panel.x.fit(times.iter().copied(), 0.02);
            // A band or a poor rival that runs off must not squeeze the counts.
            let main = || {
                panel
                    .layers
                    .iter()
                    .filter(|layer| !["band", "rival", "trend"].contains(&layer.role))
                    .flat_map(Layer::points)
                    .map(|[_, y]| y)
            };
            let (low, high) = (
                main().filter(|&y| y > 0.0 || !request.log).fold(f64::MAX, f64::min),
                main().fold(f64::MIN, f64::max),
            );
            let near = if request.log {
                low / 3.0..=3.0 * high
            } else {
                low - 0.4 * (high - low)..=high + (high - low)
            };
            let bands = panel
                .layers
                .iter()
                .filter(|layer| layer.role == "band")
                .flat_map(Layer::points)
                .map(|[_, y]| y)
                .filter(|y| near.contains(y));
            let heights: Vec<f64> = main().chain(bands).collect();
            panel.y.fit(heights.into_iter(), 0.05);
        }
        let summary = match (self.result.is_some(), request.log) {
            (true, false) => "The observations, with the fit and its 95% band",
            (true, true) => "The observations and the fit, on a log axis",
            (false, false) => "The counts against time",
            (false, true) => {
                "The counts on a log axis, where exponential growth is a straight line"
            }
        };
        Figure::new(summary, panels)
    }

    fn residuals(&self, request: &Request) -> Figure {
        let layers = |counts: &Counts, ink: Ink, crowded: bool| {
            counts
                .fit
                .iter()
                .map(|(_, series)| dots(zipped(&series.t, &series.residuals), ink, crowded))
                .collect()
        };
        let kind = match self.result.map(|result| result.error) {
            Some(ErrorModel::Lognormal) => "Log residual, ",
            Some(ErrorModel::Poisson) => "Deviance residual, ",
            _ => "Residual, ",
        };
        let mut panels = self.panels(
            true,
            self.time_axis(request),
            |label| request.y(Label::from(kind) + label, false),
            layers,
        );
        for panel in &mut panels {
            panel.x.fit(self.counts.iter().flat_map(|counts| counts.t).copied(), 0.02);
            let heights: Vec<f64> =
                panel.layers.iter().flat_map(Layer::points).flat_map(|[_, y]| [y, -y]).collect();
            panel.y.fit(heights.into_iter(), 0.06);
            panel.rule(0.0);
        }
        Figure::new("The residuals, which should scatter evenly around zero", panels)
    }

    fn per_capita(&self, request: &Request) -> Figure {
        let layers = |counts: &Counts, ink: Ink, crowded: bool| {
            let model = counts.fit.map(|(fit, _)| fit.model());
            let discrete = model.is_some_and(|model| model.kind() == verhulst::Kind::Map);
            let means: Vec<Point> = zipped(counts.t, counts.values)
                .chunk_by(|a, b| a[0] == b[0])
                .map(|same| {
                    [same[0][0], same.iter().map(|point| point[1]).sum::<f64>() / same.len() as f64]
                })
                .collect();
            // A flow's mean rate belongs to the middle of the interval, and a map's to its start.
            let rate = |pair: &[Point]| {
                [
                    if discrete { pair[0][1] } else { (pair[0][1] * pair[1][1]).sqrt() },
                    (pair[1][1] / pair[0][1]).ln() / (pair[1][0] - pair[0][0]),
                ]
            };
            let points: Path = means
                .windows(2)
                .map(rate)
                .filter(|point| (point[0] + point[1]).is_finite())
                .collect();
            let alone = counts.fit.filter(|(fit, series)| {
                fit.model().variables() == [series.name.as_str()] && fit.columns.is_empty()
            });
            let portrait = alone
                .and_then(|(fit, _)| Portrait::new(fit.model()).ok())
                .filter(|portrait| portrait.delay() == 0.0 && !portrait.is_forced());
            let line = portrait.map(|mut portrait| {
                let (low, high) = points
                    .iter()
                    .fold((f64::MAX, 0.0f64), |(low, high), [x, _]| (low.min(*x), high.max(*x)));
                let gap = if discrete {
                    means.windows(2).map(|pair| pair[1][0] - pair[0][0]).fold(1.0, f64::min)
                } else {
                    1.0
                };
                let at = |k: u8| low + (high - low) * f64::from(k) / 120.0;
                let path = (0..=120)
                    .map(at)
                    .map(|x| {
                        [
                            x,
                            if discrete {
                                portrait.per_capita(x).ln_1p() / gap
                            } else {
                                portrait.per_capita(x)
                            },
                        ]
                    })
                    .collect();
                Layer::line("fit", ink, Stroke::Plain, vec![path]).labelled("fit")
            });
            let fitted = line.is_some();
            let marks = dots(
                points,
                if fitted && !crowded { Ink::Text } else { ink },
                self.counts.len() > PANELS,
            );
            line.into_iter().chain([marks.labelled(if fitted { "observed" } else { "" })]).collect()
        };
        let density = if self.counts.len() == 1 {
            Label::name(&self.counts[0].name)
        } else {
            "Density".into()
        };
        let label = format!("Growth per individual per {}", Clock::of_table(self.reading).unit());
        let mut panels = self.panels(
            false,
            request.x(density, true),
            |_| request.y(label.as_str().into(), false),
            layers,
        );
        let panel = &mut panels[0];
        panel.x.fit(panel.layers.iter().flat_map(Layer::points).map(|[x, _]| x), 0.03);
        panel.y.fit(panel.layers.iter().flat_map(Layer::points).map(|[_, y]| y).chain([0.0]), 0.05);
        panel.rule(0.0);
        Figure::new("Growth per individual against density, from each pair of counts", panels)
    }

    fn phase_plane(&self, pair: [usize; 2], request: &Request) -> Figure {
        let [across, up] = pair.map(|k| &self.counts[k]);
        let at =
            |t: f64| up.t.binary_search_by(|other| other.total_cmp(&t)).ok().map(|k| up.values[k]);
        let points: Path =
            across.t.iter().zip(across.values).filter_map(|(&t, &x)| Some([x, at(t)?])).collect();
        let curves = across.fit.zip(up.fit).and_then(|((fit, a), (_, b))| {
            Some(zipped(&curve_of(fit, &a.name)?.value, &curve_of(fit, &b.name)?.value))
        });
        let ink = if curves.is_some() { Ink::Muted } else { Ink::Series(0) };
        let heading = |pair: &[Point]| {
            let middle = [0, 1].map(|k| {
                if request.log {
                    (pair[0][k] * pair[1][k]).sqrt()
                } else {
                    0.5 * (pair[0][k] + pair[1][k])
                }
            });
            (
                middle,
                [0, 1].map(|k| {
                    if request.log {
                        middle[k] * (pair[1][k] / pair[0][k]).ln()
                    } else {
                        pair[1][k] - pair[0][k]
                    }
                }),
            )
        };
        let spans = [0, 1].map(|k| points.iter().map(|point| point[k]).fold(0.0, f64::max));
        let long = points
            .windows(2)
            .filter(|pair| (0..2).any(|k| (pair[1][k] - pair[0][k]).abs() > 0.12 * spans[k]));
        let mut layers = vec![
            Layer::line("counts", ink, Stroke::Thin, vec![points.clone()]),
            Layer::new("direction", ink, Mark::Arrows(long.take(40).map(heading).collect())),
            dots(points.clone(), if curves.is_some() { Ink::Text } else { ink }, points.len() > 40)
                .labelled("observed"),
            Layer::new(
                "start",
                Ink::Text,
                Mark::Symbols(points.iter().take(1).copied().collect(), Symbol::Open(1)),
            )
            .labelled("first"),
        ];
        layers.extend(curves.map(|path| {
            Layer::new(
                "fit",
                Ink::Series(0),
                Mark::Line { paths: vec![path], stroke: Stroke::Plain, arrows: true },
            )
            .labelled("fit")
        }));
        let mut panel = Panel::new(
            request.x(Label::name(&across.name), true),
            request.y(Label::name(&up.name), true),
            layers,
        );
        panel.x.fit(panel.layers.iter().flat_map(Layer::points).map(|[x, _]| x), 0.04);
        Figure::new("One series against the other, with the direction of travel", vec![panel])
    }
}
