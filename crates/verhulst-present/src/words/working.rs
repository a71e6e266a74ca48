//! The steps of a derivation, as a teacher says them at the board. Each sentence is true alone.

use super::{
    Block, Section,
    derivation::{at_rest, list, stability},
    line,
    linearised::{characteristic, eigenvalue_pair, oscillation},
};
use verhulst::{Derivation, Kind, Model, Step};

/// Steps that begin a topic.
const OPENING: [&str; 9] = [
    "two-cycle",
    "separate-variables",
    "multiply",
    "add",
    "factor",
    "total",
    "separate",
    "peak",
    "yield-curve",
];

/// For the steps whose formulas each have a place in the sentence.
fn sentence(action: &str, discrete: bool) -> &'static str {
    match action {
        "choose" => "Take the factor {}.",
        "solve" => "Solve: {}.",
        "quadratic" => "By the quadratic formula, {}.",
        "eliminate" => "Eliminate the highest power: {}.",
        "exists" => "It is real, and no population is negative, if {}.",
        "bend" => {
            "The second derivative there is {}. Where it is negative a rise dies out, and where it is positive a fall does."
        }
        "steep" => {
            "Near zero, growth per individual is {} times the log of the population, and that log is very negative."
        }
        "lowest" => {
            "Near zero the lowest power decides. A small population dies out only where its coefficient, {}, is negative."
        }
        "trace" => {
            "Disturbances die out where the trace is negative and the determinant positive. Here the trace is {} and the determinant {}."
        }
        "jury" => {
            "Disturbances die out where |trace| < 1 + determinant < 2, which is Jury's test. Here the trace is {} and the determinant {}."
        }
        "routh-hurwitz" => {
            "The characteristic cubic has the coefficients {}, then {}, then {}. By Routh and Hurwitz, disturbances die out where the first and the last are positive, and the first times the second exceeds the last."
        }
        "jury-cubic" => {
            "The characteristic cubic has the coefficients {}, then {}, then {}. Jury's test says when its roots lie within the unit circle."
        }
        "delay" => {
            "A small disturbance changes at {} times its present size plus {} times its delayed size. It can die out only where their sum is negative. Where the second outweighs the first, it also takes a delay too short to sustain a swing."
        }
        "two-cycle" => {
            "Apply the map twice, and divide out the equilibria. That leaves {}. Round this cycle a disturbance is multiplied by {}, so it dies out where that lies between −1 and 1."
        }
        "separate-variables" => "To solve the equation, separate the variables: {}.",
        "partial-fractions" => "Split into partial fractions: {}.",
        "integrate" => "Integrate from the start to time t: {}.",
        "exponentiate" => "Take the exponential of each side: {}.",
        "multiply" => "Each step multiplies {} by {}, so after t steps {}.",
        "add" => "Each step raises {} by {}, so after t steps {}.",
        "linear" | "gompertz" | "bernoulli" | "moebius" => "So {}.",
        "start" => "Put in {} to get {}.",
        "reach" => "Set {} and solve for the time: {}.",
        "factor" if discrete => {
            "In t steps {} is multiplied by {}. The factor of one step is {}, and the matching rate is its log, {}."
        }
        "factor" => {
            "In a time t, {} is multiplied by {}. The factor of one unit of time is {}, the exponential of the rate {}."
        }
        "doubling" => "Where it grows, it has doubled when {}. Take logs: {}.",
        "halving" => "Where it declines, it has halved when {}. Take logs: {}.",
        "lifetime" if discrete => {
            "If deaths alone make it decline, the share alive after t steps is {}. Summing that geometric series from t = 0 gives the mean lifetime, {}."
        }
        "lifetime" => {
            "If deaths alone make it decline, the share alive at time t is {}. Integrating that from t = 0 gives the mean lifetime, {}."
        }
        "total" => "In {} the changes cancel, so it is conserved.",
        "separate" => {
            "Divide one equation by the other. The variables separate, and integrating each side shows that {} is conserved."
        }
        "peak" => {
            "At its peak, the yield stands still as the equilibrium moves with the control: {}."
        }
        "yield-curve" => "At the harvested equilibrium {}, so {}.",
        "yield-slope" => "The slope of that yield against {} is {}, which is zero at {}.",
        "best" => "So the best is {}.",
        _ => "{}",
    }
}

/// A disturbance along one direction: its rate or factor, and then where it dies out, if that is known.
fn disturbance(formulas: &[String], discrete: bool, several: bool) -> Block {
    let subject = if several { "One kind of disturbance" } else { "A small disturbance" };
    let (change, small, large) = match discrete {
        true => ("is multiplied at each step by {}", "between −1 and 1", "not between −1 and 1"),
        false => ("changes at the rate {}", "negative", "positive"),
    };
    let is_marginal =
        if discrete { formulas[0].trim_start_matches('-') == "1" } else { formulas[0] == "0" };
    let outcome = match formulas.get(1).map(String::as_str) {
        _ if is_marginal => ", which alone decides nothing.".into(),
        Some("true") => format!(". That is {small}, so it dies out."),
        Some("false") => format!(". That is {large}, so it grows."),
        Some(_) => format!(". It dies out where that is {small}, which is where {{}}."),
        None => format!(". It dies out where that is {small}."),
    };
    let shown = formulas
        .iter()
        .enumerate()
        .filter(|(k, text)| *k == 0 || !["true", "false"].contains(&text.as_str()));
    line(
        1,
        &format!("{subject} {change}{outcome}"),
        &shown.map(|(_, text)| text).collect::<Vec<_>>(),
    )
}

/// What the steps so far have said of the equilibrium at hand.
#[derive(Default)]
struct Case {
    number: usize,
    exists: Option<String>,
    stable: Option<String>,
    /// The rows of its matrix, or 0 if none was shown.
    size: usize,
    /// Whether its values are known only by their equation, and written n*.
    is_starred: bool,
}

impl Case {
    fn say(&mut self, action: &str, formulas: &[String], model: &Model) -> Vec<Block> {
        let discrete = model.kind() == Kind::Map;
        let block = match action {
            "balance" => {
                let equations = formulas.iter().map(|equation| line(1, "{}", &[equation]));
                let opening = Block::Text("At an equilibrium nothing changes:".into());
                return [opening].into_iter().chain(equations).collect();
            }
            "case" => {
                *self = Self { number: self.number + 1, ..Self::default() };
                Block::Text(format!("Case {}", self.number))
            }
            "found" => list(1, "So {}.", formulas),
            "implicit" if formulas.is_empty() => line::<&str>(1, "Nothing else is required.", &[]),
            "implicit" if self.is_starred => list(1, "Take any state at which {}.", formulas),
            "implicit" => list(1, "That leaves {}, which the algebra takes no further.", formulas),
            "jacobian" => {
                self.size = formulas.len().isqrt();
                let rows = formulas.chunks(self.size).map(<[String]>::to_vec);
                let opening = line::<&str>(1, "The community matrix (Jacobian) there is", &[]);
                return vec![opening, Block::Matrix(2, rows.collect())];
            }
            "characteristic" => {
                let equation = characteristic(&formulas[0], &formulas[1], model);
                line(1, "Its characteristic equation is {}.", &[equation])
            }
            "eigenvalues" => {
                let Some((pair, parts)) = eigenvalue_pair(&formulas[0], &formulas[1], self.size)
                else {
                    return Vec::new();
                };
                line(1, &format!("The quadratic formula gives the eigenvalues {pair}."), &parts)
            }
            "sign" | "modulus" => disturbance(formulas, discrete, self.size > 1),
            "center" => {
                self.stable = Some("neutral".into());
                let words = "With a trace of zero and a positive determinant the eigenvalues are \
                             imaginary, and decide nothing. But a quantity is conserved, so closed \
                             orbits surround this equilibrium: it is a center.";
                line::<&str>(1, words, &[])
            }
            "stable" => {
                self.stable = Some(formulas[0].clone());
                let (words, formulas) =
                    stability(&formulas[0], self.exists.as_deref().unwrap_or("true"));
                line(1, &format!("So the equilibrium is {words}."), &formulas)
            }
            "oscillatory" => {
                let period = formulas.get(1).map(String::as_str);
                let (mut words, formulas) =
                    oscillation(&formulas[0], period, self.stable.as_deref(), self.size, model);
                words[..1].make_ascii_uppercase();
                line(1, &format!("{words}."), &formulas)
            }
            "scale" => {
                let words = "Terms that are added share their units. Choosing the units that this \
                             leaves free gives {}.";
                list(0, words, formulas)
            }
            _ => {
                if action == "exists" {
                    self.exists = Some(formulas[0].clone());
                }
                line(usize::from(!OPENING.contains(&action)), sentence(action, discrete), formulas)
            }
        };
        vec![block]
    }
}

pub(crate) fn section(model: &Model, result: &Derivation) -> Section {
    let mut case = Case::default();
    let mut blocks = Vec::new();
    for (index, step @ Step { action, formulas, .. }) in result.steps.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &result.steps[before]);
        let repeats = |before: &Step| match *action {
            "found" | "linear" => {
                before.formulas.last().map(std::slice::from_ref) == Some(formulas)
            }
            _ => before == step,
        };
        if before.is_some_and(repeats) {
            continue;
        }
        case.is_starred |= *action == "implicit" && !result.functions.is_empty();
        let written =
            |text: &String| if case.is_starred { at_rest(text, model) } else { text.clone() };
        let formulas: Vec<String> = formulas.iter().map(written).collect();
        blocks.extend(case.say(action, &formulas, model));
    }
    Section { heading: "Working".into(), blocks }
}
