//! The best harvest, and its risks.

use super::{Block, Clock, Section, assignments, listed};
use crate::number::{digits, given, short};
use verhulst::{HarvestResult, Model, Stability, Yield, internal::Portrait};

fn exact(value: f64) -> String {
    digits(value, 6)
}

/// In a model of one stock: whether the catch shrinks when the stock does.
fn follows_the_stock(model: &Model, best: &Yield) -> Option<bool> {
    let (&[stock], (name, value)) = (best.state.values(), best.at.iter().next()?) else {
        return None;
    };
    let mut portrait = Portrait::new(&model.set(name, value).ok()?).ok()?;
    Some(portrait.quantity(&[0.5 * stock])? < portrait.quantity(&[stock])?)
}

pub(crate) fn findings(model: &Model, result: &HarvestResult) -> Vec<Section> {
    let (best, clock) = (&result.best, Clock::of(model));
    let describe = |point: &Yield| {
        format!(
            "{} per {}, at {}, with {}",
            exact(point.amount),
            clock.unit(),
            assignments(&point.at, exact),
            assignments(&point.state, exact)
        )
    };
    let at_a_peak = result.warnings.iter().all(|warning| warning.kind != "at-bound");
    let on_a_cliff = result.sudden && result.collapse.as_ref() == Some(&best.at);
    let (stock, follows) = (listed(&result.stock), follows_the_stock(model, best));
    let mut risk = match best.stability {
        _ if on_a_cliff => format!(
            "That state is on a cliff: a fold, where the stable and the unstable equilibrium meet. After the least fall in {stock} the catch exceeds the growth, and the stock collapses."
        ),
        Stability::Stable if result.margin == 1.0 => format!("That state is stable: {stock} recovered from every fall tried, even to a millionth of its size."),
        Stability::Stable => format!("That state is stable: {stock} can fall by {}% and still recover, but no further.", digits(100.0 * result.margin, 3)),
        Stability::Unstable => "That state is unstable: the stock does not stay there, so the catch will oscillate or fail.".into(),
        _ => "That state is on the edge of stability.".into(),
    };
    match follows {
        Some(false) if on_a_cliff => {
            risk += &format!(
                " A fixed share of the stock, {} per {}, gives the same yield without the cliff, because that catch shrinks when the stock does.",
                short(best.amount / best.state.values()[0]),
                clock.unit()
            );
        }
        Some(true) if best.stability == Stability::Stable && at_a_peak => {
            risk += " The catch shrinks when the stock does. A fixed quota of the same size would not, and the least fall would then collapse the stock.";
        }
        _ => {}
    }
    risk.extend(
        result
            .best_stable
            .iter()
            .map(|point| format!(" The best yield that is not unstable is {}.", describe(point))),
    );
    let end = match &result.collapse {
        Some(at) if result.sudden => format!(
            "Beyond {} this equilibrium is gone, and the stock crashes without warning.",
            assignments(at, exact)
        ),
        Some(at) => format!(
            "With harder harvesting the stock dwindles, and reaches zero at {}.",
            assignments(at, exact)
        ),
        None => "The harvested equilibrium lasts to the end of the range.".into(),
    };
    let [low, high] = result.range.each_ref().map(|end| end.iter().next().unwrap_or_default());
    vec![Section {
        heading: format!(
            "The best harvest with {} from {} to {} (computed, not proved)",
            low.0,
            given(low.1),
            given(high.1)
        ),
        blocks: [format!("The largest sustainable yield is {}.", describe(best)), risk, end]
            .map(Block::Text)
            .into(),
    }]
}
