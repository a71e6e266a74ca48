//! Curves of thresholds across two ranges, over regions shaded by their number of stable equilibria.

use super::{
    Figure, FigureOptions, Heatmap, Ink, Key, Label, Layer, Mark, Panel, PlotAxis, Stroke,
    branches::{threshold_label, threshold_layers},
};
use crate::words::bifurcation::stable_count;
use verhulst::{Bifurcation, Diagram};
use verhulst_wording::message;

pub(super) fn figure(result: &Diagram, request: &FigureOptions) -> Figure {
    let [low, high] = &result.range;
    let ranges: Vec<PlotAxis> = low
        .iter()
        .zip(high.values())
        .map(|((name, low), &high)| PlotAxis {
            range: Some((low, high)),
            ..PlotAxis::new(Label::name(name))
        })
        .collect();
    let counts = result.stable_equilibria.concat();
    let mut classes = counts.clone();
    classes.sort_unstable();
    classes.dedup();
    let cells = Heatmap {
        xs: ranges[0].samples(result.stable_equilibria.len()),
        ys: ranges[1].samples(result.stable_equilibria[0].len()),
        values: counts
            .iter()
            .map(|count| classes.partition_point(|class| class < count) as f64)
            .collect(),
        key: Key::Classes(
            classes
                .iter()
                .map(|&count| {
                    (
                        Label::plain(stable_count(count)),
                        count.map_or(Ink::Faint, |count| Ink::Tint(count.into())),
                    )
                })
                .collect(),
        ),
    };
    let mut layers = vec![Layer::new("cells", Ink::Text, Mark::Cells(cells))];
    let place = |point: &Bifurcation| [0, 1].map(|k| point.at.values()[k]);
    let mut kinds = Vec::new();
    for curve in &result.curves {
        let known = kinds.iter().position(|&kind| kind == curve.kind).unwrap_or(kinds.len());
        kinds.extend((known == kinds.len()).then_some(curve.kind));
        let paths = vec![curve.points.iter().map(place).collect()];
        layers.push(
            Layer::line("curve", Ink::Series(known), Stroke::Bold, paths)
                .labelled(threshold_label(curve.kind)),
        );
    }
    layers.extend(threshold_layers(&result.bifurcations, place));
    let [x, y] = [(0, request.xlim), (1, request.ylim)]
        .map(|(k, limits)| PlotAxis { range: limits.or(ranges[k].range), ..ranges[k].clone() });
    Figure::new(message!("caption-thresholds"), vec![Panel::new(x, y, layers)])
}
