//! A first sight of a phase plane that has no nullclines: the orbit alone.
//!
//! The whole figure waits for the search for the attractor, which takes tenths of a second where
//! there are delays or chaos. A slider cannot wait for that.

use crate::{
    Answer, Outcome,
    figure::{Figure, FigureOptions, Ink, Label, Layer, Mark, Panel, Path, PlotAxis, Stroke},
};
use verhulst::{Kind, internal::Portrait};
use verhulst_wording::message;

/// `None` unless the answer is one run of a flow with a delay or with several variables.
pub fn draft(answer: &Answer, request: &FigureOptions) -> Option<Figure> {
    let model = &answer.model;
    let Outcome::Simulation(result) = &answer.outcome else {
        return None;
    };
    let run =
        result.runs.first().filter(|_| model.kind() != Kind::Map && request.beside.is_empty())?;
    let chosen: Vec<&str> = request.axes.iter().map(String::as_str).collect();
    let (labels, path, square): (_, Path, _) =
        match if chosen.is_empty() { model.variables() } else { chosen }[..] {
            [name] => {
                let delay = Portrait::new(model).ok()?.delay();
                let values = run.values(name)?;
                let earlier = |t: f64| {
                    let after = run.t.partition_point(|&time| time < t).clamp(1, run.t.len() - 1);
                    let share = (t - run.t[after - 1]) / (run.t[after] - run.t[after - 1]);
                    values[after - 1] + share * (values[after] - values[after - 1])
                };
                let late = run.t.iter().zip(values).filter(|(t, _)| delay > 0.0 && **t >= delay);
                let now = Label::name(name) + "(" + Label::name("t");
                let labels = [now.clone() + " − " + Label::number(delay, 6) + ")", now + ")"];
                (labels, late.map(|(t, &value)| [earlier(t - delay), value]).collect(), true)
            }
            [across, up, ..] => {
                let pairs = run.values(across)?.iter().zip(run.values(up)?);
                ([across, up].map(Label::name), pairs.map(|(&x, &y)| [x, y]).collect(), false)
            }
            [] => return None,
        };
    let [x, y] = [(0, request.xlim), (1, request.ylim)].map(|(k, range)| {
        let mut axis = PlotAxis { range, ..PlotAxis::new(labels[k].clone()) };
        axis.fit(path.iter().map(|point| point[k]), 0.035);
        axis
    });
    let line = Mark::Line { paths: vec![path], stroke: Stroke::Thin, arrows: true };
    let orbit = Layer::new("orbit", Ink::Series(0), line).labelled(message!("legend-orbit"));
    Some(Figure {
        caption: vec![vec![message!("caption-draft-pending").into()]],
        ..Figure::new(
            message!("caption-draft"),
            vec![Panel { square, ..Panel::new(x, y, vec![orbit]) }],
        )
    })
}
