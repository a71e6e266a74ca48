//! The steps of a derivation, as a teacher says them at the board. Each sentence is true alone.

use super::{
    Block, Section,
    derivation::{at_rest, verdict},
    linearised::{characteristic, eigenvalue_pair, oscillation},
    phrase::{formula, formulas, line, sentence},
};
use verhulst::{Derivation, Kind, Model, Step};
use verhulst_wording::{Message, message, say};

/// Steps that begin a topic, and so are not indented.
const OPENING: [&str; 10] = [
    "two-cycle",
    "separate-variables",
    "multiply",
    "add",
    "factor",
    "total",
    "separate",
    "peak",
    "yield-curve",
    "scale",
];

/// A step's formula at each place.
type Nth<'a> = &'a dyn Fn(usize) -> Message;

/// For the steps that need nothing but their own formulas.
fn of_formulas(action: &str, texts: &[String], discrete: bool) -> Message {
    let nth = |k: usize| formula(texts.get(k).map_or("", String::as_str));
    finding_equilibria(action, &nth)
        .or_else(|| judging_stability(action, &nth))
        .or_else(|| solving_in_time(action, &nth, discrete))
        .or_else(|| finding_totals_and_yields(action, &nth))
        .unwrap_or_else(|| nth(0))
}

fn finding_equilibria(action: &str, nth: Nth) -> Option<Message> {
    Some(match action {
        "choose" => message!("working-choose", factor = nth(0)),
        "solve" => message!("working-solve", solution = nth(0)),
        "quadratic" => message!("working-quadratic", solution = nth(0)),
        "eliminate" => message!("working-eliminate", equation = nth(0)),
        "exists" => message!("working-exists", condition = nth(0)),
        "two-cycle" => message!("working-two-cycle", equation = nth(0), multiplier = nth(1)),
        _ => return None,
    })
}

fn judging_stability(action: &str, nth: Nth) -> Option<Message> {
    Some(match action {
        "bend" => message!("working-second-derivative", value = nth(0)),
        "steep" => message!("working-log-growth", coefficient = nth(0)),
        "lowest" => message!("working-lowest-power", coefficient = nth(0)),
        "trace" => message!("working-trace", trace = nth(0), determinant = nth(1)),
        "jury" => message!("working-jury", trace = nth(0), determinant = nth(1)),
        "routh-hurwitz" => message!("working-routh-hurwitz", a = nth(0), b = nth(1), c = nth(2)),
        "jury-cubic" => message!("working-jury-cubic", a = nth(0), b = nth(1), c = nth(2)),
        "delay" => message!("working-delay", present = nth(0), delayed = nth(1)),
        _ => return None,
    })
}

fn solving_in_time(action: &str, nth: Nth, discrete: bool) -> Option<Message> {
    Some(match action {
        "separate-variables" => message!("working-separate-variables", equation = nth(0)),
        "partial-fractions" => message!("working-partial-fractions", equation = nth(0)),
        "integrate" => message!("working-integrate", equation = nth(0)),
        "exponentiate" => message!("working-exponentiate", equation = nth(0)),
        "multiply" => message!("working-multiply", quantity = nth(0), by = nth(1), result = nth(2)),
        "add" => message!("working-add", quantity = nth(0), by = nth(1), result = nth(2)),
        "linear" | "gompertz" | "bernoulli" | "moebius" => message!("working-so", result = nth(0)),
        "start" => message!("working-start", start = nth(0), solution = nth(1)),
        "reach" => message!("working-reach", level = nth(0), time = nth(1)),
        "factor" => message!(
            "working-factor",
            discrete,
            quantity = nth(0),
            growth = nth(1),
            factor = nth(2),
            rate = nth(3),
        ),
        "doubling" => message!("working-doubling", equation = nth(0), time = nth(1)),
        "halving" => message!("working-halving", equation = nth(0), time = nth(1)),
        "lifetime" => message!("working-lifetime", discrete, share = nth(0), lifetime = nth(1)),
        _ => return None,
    })
}

fn finding_totals_and_yields(action: &str, nth: Nth) -> Option<Message> {
    Some(match action {
        "total" => message!("working-total", quantity = nth(0)),
        "separate" => message!("working-first-integral", quantity = nth(0)),
        "peak" => message!("working-peak", equation = nth(0)),
        "yield-curve" => message!("working-yield-curve", state = nth(0), curve = nth(1)),
        "yield-slope" => {
            message!("working-yield-slope", control = nth(0), slope = nth(1), peak = nth(2))
        }
        "best" => message!("working-best", best = nth(0)),
        _ => return None,
    })
}

/// A disturbance along one direction: its rate or factor, and then where it dies out, if that is known.
fn disturbance(texts: &[String], discrete: bool, several: bool) -> Message {
    let is_marginal =
        if discrete { texts[0].trim_start_matches('-') == "1" } else { texts[0] == "0" };
    let change = message!("working-disturbance", discrete, several, value = formula(&texts[0]));
    let condition = texts.get(1).map_or("", String::as_str);
    let fate = match condition {
        _ if is_marginal => return message!("working-marginal", change),
        "true" => "dies-out",
        "false" => "grows",
        "" => "unknown",
        _ => "conditional",
    };
    let condition = formula(condition);
    match discrete {
        true => message!("working-disturbance-of-a-map", change, fate, condition),
        false => message!("working-disturbance-of-a-flow", change, fate, condition),
    }
}

/// What the steps so far have said of the equilibrium at hand.
#[derive(Default)]
struct EquilibriumAtHand {
    number: usize,
    exists: Option<String>,
    stable: Option<String>,
    /// The rows of its matrix, or 0 if none was shown.
    size: usize,
    /// Whether its values are known only by their equation, and written n*.
    is_starred: bool,
}

impl EquilibriumAtHand {
    fn take_note(&mut self, action: &str, texts: &[String]) {
        match action {
            "case" => *self = Self { number: self.number + 1, ..Self::default() },
            "jacobian" => self.size = texts.len().isqrt(),
            "exists" => self.exists = Some(texts[0].clone()),
            "stable" => self.stable = Some(texts[0].clone()),
            "center" => self.stable = Some("neutral".into()),
            _ => {}
        }
    }

    fn blocks(&self, action: &str, texts: &[String], model: &Model) -> Vec<Block> {
        match action {
            "balance" => {
                let equations = texts.iter().map(|equation| line(1, formula(equation)));
                [Block::Text(say!("working-balance"))].into_iter().chain(equations).collect()
            }
            "case" => vec![Block::Text(say!("working-case", number = self.number))],
            "jacobian" => {
                let rows = texts.chunks(self.size).map(<[String]>::to_vec);
                vec![line(1, message!("working-jacobian")), Block::Matrix(2, rows.collect())]
            }
            "oscillatory" => {
                let period = texts.get(1).map(String::as_str);
                let stable = self.stable.as_deref();
                vec![sentence(1, oscillation(&texts[0], period, stable, self.size, model))]
            }
            _ => {
                let depth = usize::from(!OPENING.contains(&action));
                Vec::from_iter(
                    self.message(action, texts, model).map(|message| line(depth, message)),
                )
            }
        }
    }

    /// For a step of one line. `None` if its formulas are too long to be of use.
    fn message(&self, action: &str, texts: &[String], model: &Model) -> Option<Message> {
        let discrete = model.kind() == Kind::Map;
        Some(match action {
            "found" => message!("working-so", result = formulas(texts)),
            "implicit" if texts.is_empty() => message!("working-nothing-else"),
            "implicit" if self.is_starred => {
                message!("working-any-state", equations = formulas(texts))
            }
            "implicit" => message!("working-unsolved", equations = formulas(texts)),
            "characteristic" => {
                let equation = formula(&characteristic(&texts[0], &texts[1], model));
                message!("working-characteristic", equation)
            }
            "eigenvalues" => {
                let values = eigenvalue_pair(&texts[0], &texts[1], self.size)?;
                message!("working-eigenvalues", values)
            }
            "sign" | "modulus" => disturbance(texts, discrete, self.size > 1),
            "center" => message!("working-center"),
            "stable" => match verdict(&texts[0], self.exists.as_deref().unwrap_or("true")) {
                Some(verdict) => {
                    message!("working-verdict", verdict, condition = formula(&texts[0]))
                }
                None => message!("working-long-condition"),
            },
            "scale" => message!("working-scale", equations = formulas(texts)),
            _ => of_formulas(action, texts, discrete),
        })
    }
}

pub(crate) fn section(model: &Model, result: &Derivation) -> Section {
    let mut case = EquilibriumAtHand::default();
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
        case.take_note(action, &formulas);
        blocks.extend(case.blocks(action, &formulas, model));
    }
    Section { heading: say!("working-heading"), blocks }
}
