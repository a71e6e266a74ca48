//! Counts and residuals against time.

use super::{Counts, Sheet, curve_of, dots, zipped};
use crate::{
    figure::{Figure, Ink, Label, Layer, Mark, Request, Stroke, Symbol, label::rich_label},
    words::fit,
};
use verhulst::ErrorModel;
use verhulst_wording::{message, say};

impl Sheet<'_> {
    pub(super) fn series(&self, request: &Request) -> Figure {
        let layers = |counts: &Counts, ink: Ink, crowded: bool| {
            let (points, mut layers) = (zipped(counts.t, counts.values), Vec::new());
            let Some((best, series)) = counts.fit else {
                let trend = counts.trend.clone().filter(|_| !crowded).map(|path| {
                    Layer::line("trend", Ink::Muted, Stroke::Dashed, vec![path])
                        .labelled(message!("legend-trend"))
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
                    .labelled(message!("legend-band")),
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
            let label =
                if best.model().name().is_some() { fit::name(best) } else { say!("legend-fit") };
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
                dots(points, if crowded { ink } else { Ink::Text }, crowded)
                    .labelled(message!("legend-observed")),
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
            (true, false) => message!("caption-fit"),
            (true, true) => message!("caption-fit-log"),
            (false, false) => message!("caption-counts"),
            (false, true) => {
                message!("caption-counts-log")
            }
        };
        Figure::new(summary, panels)
    }

    pub(super) fn residuals(&self, request: &Request) -> Figure {
        let layers = |counts: &Counts, ink: Ink, crowded: bool| {
            counts
                .fit
                .iter()
                .map(|(_, series)| dots(zipped(&series.t, &series.residuals), ink, crowded))
                .collect()
        };
        let label = |series: Label| match self.result.map(|result| result.error) {
            Some(ErrorModel::Lognormal) => rich_label!("label-log-residual", series),
            Some(ErrorModel::Poisson) => rich_label!("label-deviance-residual", series),
            _ => rich_label!("label-residual", series),
        };
        let mut panels = self.panels(
            true,
            self.time_axis(request),
            |series| request.y(label(series), false),
            layers,
        );
        for panel in &mut panels {
            panel.x.fit(self.counts.iter().flat_map(|counts| counts.t).copied(), 0.02);
            let heights: Vec<f64> =
                panel.layers.iter().flat_map(Layer::points).flat_map(|[_, y]| [y, -y]).collect();
            panel.y.fit(heights.into_iter(), 0.06);
            panel.rule(0.0);
        }
        Figure::new(message!("caption-residuals"), panels)
    }
}
