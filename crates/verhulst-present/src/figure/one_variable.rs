//! The phase line, and growth per individual.

use super::{
    Figure, Ink, Label, Layer, Mark, Stroke,
    inputs::FigureInputs,
    label::rich_label,
    line::{NEAR, PopulationLine},
    scenario::Scenario,
};
use verhulst::{Error, internal::Portrait};
use verhulst_wording::{Message, message};

/// Whether the equation is growth less `yield`: then some parameter moves the yield and not their sum.
fn is_harvested(scenario: &mut Scenario, x: f64) -> bool {
    /// The sum has not moved if its change is below this share of the yield's.
    const ROUNDING: f64 = 1e-9;
    let parts = |portrait: &mut Portrait| {
        portrait.quantity(&[x]).map(|taken| (taken, taken + portrait.change(&[x])[0]))
    };
    let Some((taken, growth)) = parts(&mut scenario.portrait) else { return false };
    scenario.model.parameters().iter().any(|parameter| {
        let moved = parameter
            .value
            .and_then(|value| scenario.model.set(&parameter.name, 1.1 * value + 0.01).ok());
        let other = moved.and_then(|model| parts(&mut Portrait::new(&model).ok()?));
        other.is_some_and(|(more, same)| {
            more != taken && (same - growth).abs() <= ROUNDING * (more - taken).abs()
        })
    })
}

/// Arrows along the axis, in each stretch between equilibria that has room for them.
fn flow(line: &mut PopulationLine) -> Layer {
    let (scenario, found) = &mut line.scenarios[0];
    let inner = found
        .iter()
        .map(|point| line.x.share(point.state.values()[0]))
        .filter(|share| (0.0..1.0).contains(share));
    let cuts: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    let places = cuts.windows(2).filter(|pair| pair[1] - pair[0] > 0.04).flat_map(|pair| {
        let count = ((pair[1] - pair[0]) * 5.0).ceil();
        (0..count as usize).map(move |k| pair[0] + (pair[1] - pair[0]) * (k as f64 + 0.5) / count)
    });
    let arrows = places
        .map(|share| line.x.value(share))
        .map(|x| ([x, 0.0], [scenario.portrait.change(&[x])[0], 0.0]));
    Layer::new("flow", Ink::Text, Mark::Arrows(arrows.collect()))
}

pub(super) fn phase_line(inputs: &FigureInputs) -> Result<Figure, Error> {
    let name = inputs.variables[0];
    let discrete = inputs.discrete;
    let mut line = PopulationLine::new(inputs, inputs.names(name))?;
    let (first, found) = &mut line.scenarios[0];
    let places = found.iter().map(|point| point.state.values()[0]).chain(first.portrait.start());
    let inside = 0.5 * places.fold(0.0, f64::max);
    let harvested = is_harvested(first, if inside > 0.0 { inside } else { 0.5 });
    let taken = move |portrait: &mut Portrait, x: f64| {
        portrait.quantity(&[x]).filter(|_| harvested).unwrap_or(0.0)
    };
    let growth = |portrait: &mut Portrait, x: f64| portrait.change(&[x])[0] + taken(portrait, x);
    line.frame(name, NEAR, growth)?;
    let mut layers = line.curves("growth", growth);
    let mut label = match discrete {
        true => Label::indexed(name, "+1") + " − " + Label::indexed(name, ""),
        false => Label::from("d") + Label::name(name) + "/d" + Label::name("t"),
    };
    let single = line.scenarios.len() == 1;
    if harvested {
        let mut harvests = line.curves("harvest", taken);
        for (growth, harvest) in layers.iter_mut().zip(&mut harvests) {
            let named = |words: Message, layer: &Layer| {
                Label::list([
                    words.into(),
                    if single { Label::default() } else { layer.label.clone() },
                ])
            };
            growth.label = named(message!("legend-growth"), growth);
            harvest.label = named(message!("legend-harvest"), harvest);
            harvest.ink = if single { Ink::Series(1) } else { harvest.ink };
            harvest.restroke(Stroke::Dashed);
        }
        layers.extend(harvests);
        label = message!("label-growth-and-harvest").into();
    }
    let mut panel = line.panel(label, layers, 0.0);
    if single {
        panel.layers.push(flow(&mut line));
    }
    let crossings = line.equilibria(|portrait, x| Some(taken(portrait, x)));
    if single && harvested {
        // Each crossing of growth and harvest is carried down to the line of arrows.
        let points = crossings.iter().flat_map(Layer::points);
        let drops = points.map(|[x, y]| vec![[x, y], [x, 0.0]]).collect();
        panel.layers.insert(0, Layer::line("drop", Ink::Faint, Stroke::Light, drops));
        panel
            .layers
            .extend(line.equilibria(|portrait, x| (taken(portrait, x) != 0.0).then_some(0.0)));
    }
    panel.layers.extend(crossings);
    let summary = message!("caption-phase-line");
    Ok(Figure { caption: inputs.caption(|_, _| false), ..Figure::new(summary, vec![panel]) })
}

pub(super) fn per_capita(inputs: &FigureInputs) -> Result<Figure, Error> {
    let name = inputs.variables[0];
    let level = f64::from(inputs.discrete);
    let label = if inputs.discrete {
        let formula = Label::indexed(name, "+1") + "/" + Label::indexed(name, "");
        rich_label!("label-growth-factor", formula)
    } else {
        let rate = Label::from("(d") + Label::name(name) + "/d" + Label::name("t") + ")";
        rich_label!("label-per-capita-growth", formula = rate + "/" + Label::name(name))
    };
    let mut line = PopulationLine::new(inputs, inputs.names(name))?;
    let growth = |portrait: &mut Portrait, x: f64| level + portrait.per_capita(x);
    line.frame(name, NEAR, growth)?;
    let layers = line.curves("growth", growth);
    let mut panel = line.panel(label, layers, level);
    panel.layers.extend(line.equilibria(|_, x| (x != 0.0).then_some(level)));
    let summary = message!("caption-per-capita");
    Ok(Figure { caption: inputs.caption(|_, _| false), ..Figure::new(summary, vec![panel]) })
}
