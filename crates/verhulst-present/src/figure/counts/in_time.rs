//! Counts and residuals against time.

use super::{CountPlots, MARKED_COUNTS, PlottedSeries, curve_of, dots, zipped};
use crate::{
    figure::{
        Figure, FigureOptions, Ink, Label, Layer, Mark, Marker, Panel, Stroke, label::rich_label,
    },
    words::fit,
};
use verhulst::{Band, ErrorModel, Fitted, FittedSeries};
use verhulst_wording::{message, say};

/// A series that nothing was fitted to.
fn unfitted_layers(counts: &PlottedSeries, ink: Ink, crowded: bool) -> Vec<Layer> {
    let points = zipped(counts.t, counts.values);
    let trend = counts.trend.clone().filter(|_| !crowded).map(|path| {
        Layer::line("trend", Ink::Muted, Stroke::Dashed, vec![path])
            .labelled(message!("legend-trend"))
    });
    let marks = (points.len() <= MARKED_COUNTS).then(|| dots(points.clone(), ink, crowded));
    let line = Layer::line("counts", ink, Stroke::Thin, vec![points]);
    trend.into_iter().chain([line]).chain(marks).collect()
}

fn band_layer(band: &Band) -> Layer {
    let edges = [zipped(&band.t, &band.low), zipped(&band.t, &band.high)];
    Layer::new("band", Ink::Tint(1), Mark::Band(edges)).labelled(message!("legend-band"))
}

/// The fitted curve, or crosses at the fitted values where there is none.
fn fit_layer(best: &Fitted, series: &FittedSeries, ink: Ink, crowded: bool) -> Layer {
    let layer = match curve_of(best, &series.name) {
        Some(band) => {
            let stroke = if crowded { Stroke::Thin } else { Stroke::Plain };
            Layer::line("fit", ink, stroke, vec![zipped(&band.t, &band.value)])
        }
        None => {
            Layer::new("fit", ink, Mark::Symbols(zipped(&series.t, &series.fitted), Marker::Cross))
        }
    };
    let label = if best.model().name().is_some() { fit::name(best) } else { say!("legend-fit") };
    layer.labelled(label.as_str())
}

/// Fits the vertical axis. A band or a poor rival that runs off must not squeeze the counts.
fn frame_heights(panel: &mut Panel, log: bool) {
    let heights = |is_wanted: fn(&str) -> bool| {
        let layers = panel.layers.iter().filter(move |layer| is_wanted(layer.role));
        layers.flat_map(Layer::points).map(|[_, y]| y)
    };
    let main = || heights(|role| !["band", "rival", "trend"].contains(&role));
    let low = main().filter(|&y| y > 0.0 || !log).fold(f64::MAX, f64::min);
    let high = main().fold(f64::MIN, f64::max);
    let near =
        if log { low / 3.0..=3.0 * high } else { low - 0.4 * (high - low)..=high + (high - low) };
    let bands = heights(|role| role == "band").filter(|y| near.contains(y));
    let framed: Vec<f64> = main().chain(bands).collect();
    panel.y.fit(framed.into_iter(), 0.05);
}

impl CountPlots<'_> {
    /// The curves of the next two models for the same series.
    fn rival_layers(&self, best: &Fitted, series: &FittedSeries) -> Vec<Layer> {
        let fits = self.result.iter().flat_map(|result| &result.fits);
        let rivals = fits.filter(|other| other.group == best.group).skip(1);
        let layer = |(rival, stroke): (&Fitted, Stroke)| {
            let own = rival.series.iter().find(|own| own.column == series.column)?;
            let band = curve_of(rival, &own.name)?;
            let line = Layer::line("rival", Ink::Muted, stroke, vec![zipped(&band.t, &band.value)]);
            Some(line.labelled(fit::name(rival).as_str()))
        };
        rivals.zip([Stroke::Dashed, Stroke::Thin]).filter_map(layer).collect()
    }

    fn series_layers(&self, counts: &PlottedSeries, ink: Ink, crowded: bool) -> Vec<Layer> {
        let Some((best, series)) = counts.fit else { return unfitted_layers(counts, ink, crowded) };
        let mut layers = Vec::new();
        if !crowded {
            layers.extend(curve_of(best, &series.name).map(band_layer));
            layers.extend(self.rival_layers(best, series));
        }
        layers.push(fit_layer(best, series, ink, crowded));
        let observed =
            dots(zipped(counts.t, counts.values), if crowded { ink } else { Ink::Text }, crowded);
        layers.push(observed.labelled(message!("legend-observed")));
        layers
    }

    pub(super) fn series(&self, request: &FigureOptions) -> Figure {
        let layers =
            |counts: &PlottedSeries, ink, crowded| self.series_layers(counts, ink, crowded);
        let mut panels =
            self.panels(true, self.time_axis(request), |label| request.y(label, true), layers);
        let points = panels.iter().flat_map(|panel| &panel.layers).flat_map(Layer::points);
        let times: Vec<f64> = points.map(|[t, _]| t).collect();
        for panel in &mut panels {
            panel.x.fit(times.iter().copied(), 0.02);
            frame_heights(panel, request.log);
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

    pub(super) fn residuals(&self, request: &FigureOptions) -> Figure {
        let layers = |counts: &PlottedSeries, ink: Ink, crowded: bool| {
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
