//! The steps of a derivation, as a teacher says them at the board.

use super::{
    Block, Section,
    derivation::{list, stability},
    line,
};
use verhulst::{Derivation, Kind, Model, Step};

/// For the steps whose formulas each have a place in the sentence.
fn sentence(action: &str, discrete: bool) -> &'static str {
    match action {
        "choose" => "Take the factor {}.",
        "solve" => "Solve: {}.",
        "quadratic" => "By the quadratic formula, {}.",
        "eliminate" => "Eliminate the highest power: {}.",
        "exists" => "It is real, and no population is negative, if {}.",
        "sign" => "A disturbance grows at the rate {}, which must be negative.",
        "bend" => {
            "That decides nothing, so look at the second derivative, {}. Where it is negative a rise dies out, and where it is positive a fall does."
        }
        "steep" => {
            "Near zero, growth per individual is {} times the log of the population, and that log is very negative."
        }
        "lowest" => "Near zero the lowest power decides, and its coefficient {} must be negative.",
        "modulus" => {
            "A disturbance is multiplied at each step by {}, which must lie between −1 and 1."
        }
        "trace" => "The trace {} must be negative, and the determinant {} positive.",
        "jury" => {
            "The trace is {} and the determinant {}. Jury's test asks for |trace| < 1 + determinant < 2."
        }
        "routh-hurwitz" => {
            "The characteristic cubic has the coefficients {}, then {}, then {}. By Routh and Hurwitz, the first and the last must be positive, and the first times the second must exceed the last."
        }
        "jury-cubic" => {
            "The characteristic cubic has the coefficients {}, then {}, then {}. Jury's test says when its roots lie within the unit circle."
        }
        "delay" => {
            "A disturbance changes at {} times its present size plus {} times its delayed size. Their sum must be negative. If the second outweighs the first, the delay must also be too short to sustain a swing."
        }
        "two-cycle" => {
            "Apply the map twice, and divide out the equilibria. That leaves {}. Round this cycle a disturbance is multiplied by {}, which must lie between −1 and 1."
        }
        "linear" if discrete => {
            "The map is linear, so each step does the same to the gap from its equilibrium: {}."
        }
        "linear" => "The equation is linear, so it integrates at once: {}.",
        "gompertz" => {
            "The log of the population obeys a linear equation. Solve that, and undo the log: {}."
        }
        "bernoulli" => {
            "This is a Bernoulli equation: a power of the population obeys a linear one. Solve that, and undo the power: {}."
        }
        "moebius" => {
            "One over the gap from an equilibrium obeys a linear map. Solve that, and invert: {}."
        }
        "total" => "In {} the changes cancel, so it is conserved.",
        "separate" => {
            "Divide one equation by the other. The variables separate, and integrating each side conserves {}."
        }
        "peak" => {
            "At its peak, the yield stands still as the equilibrium moves with the control: {}."
        }
        _ => "{}",
    }
}

pub(crate) fn section(model: &Model, result: &Derivation) -> Section {
    let (mut cases, mut exists, mut depth) = (0, "true", 0);
    let mut blocks = Vec::new();
    for (index, Step { action, formulas, .. }) in result.steps.iter().enumerate() {
        let said = &result.steps[index.saturating_sub(1)].formulas;
        match *action {
            "balance" => {
                blocks.push(Block::Text("At an equilibrium nothing changes:".into()));
                blocks.extend(formulas.iter().map(|equation| line(1, "{}", &[equation])));
            }
            "case" => {
                (cases, exists, depth) = (cases + 1, "true", 1);
                blocks.push(Block::Text(format!("Case {cases}")));
            }
"found" if said == formulas => {}
            "found" => blocks.push(list(1, "So {}.", formulas)),
"implicit" if formulas.is_empty() => blocks.push(line::<&str>(1, "Nothing else is required.", &[])),
"implicit" => blocks.push(list(1, "That leaves {}, which the algebra takes no further.", formulas)),
"center" => blocks.push(line::<&str>(1, "The Jacobian there has no trace, so its eigenvalues decide nothing. But a quantity is conserved, so closed orbits surround it.", &[])),
            "jacobian" => {
                let rows = formulas.chunks(formulas.len().isqrt()).map(<[String]>::to_vec);
                blocks.extend([line::<&str>(1, "The Jacobian there is", &[]), Block::Matrix(2, rows.collect())]);
            }
            "stable" => {
                let (words, formulas) = stability(&formulas[0], exists);
                blocks.push(line(1, &format!("So it is {words}."), &formulas));
            }
            "scale" => blocks.push(list(0, "Terms that are added must share their units. Choosing the units that this leaves free gives {}.", formulas)),
            _ => {
                let opens = ["two-cycle", "linear", "gompertz", "bernoulli", "moebius", "total", "separate", "peak"].contains(action);
                exists = if *action == "exists" { &formulas[0] } else { exists };
                blocks.push(line(if opens { 0 } else { depth }, sentence(action, model.kind() == Kind::Map), formulas));
            }
        }
    }
    Section { heading: "Working".into(), blocks }
}
