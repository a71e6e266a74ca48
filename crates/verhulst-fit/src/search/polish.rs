//! Takes the optima of the search to full accuracy, and chooses among those that tie.

use super::descent::{StartingPoint, Trial, descend, distinct, trials_at};
use crate::setup::{ErrorModel, Pass, Problem, Readout};

/// A first descent, which is enough to show which trials contend with the best.
const FIRST_ITERATIONS: usize = 12;
const FIRST_TOLERANCE: f64 = 1e-7;
/// The descent to full accuracy: its tolerance is near the rounding of a sum of squares.
const ITERATIONS: usize = 150;
const TOLERANCE: f64 = 1e-13;
/// So close to an optimum, the steps are all but Gauss-Newton's.
const DAMPING: f64 = 1e-8;
/// The iterations between two looks at the work done.
const ITERATIONS_AT_A_TIME: usize = 3;
/// Operations for the trials that contend with the best: a quarter of what the search may take.
const WORK: usize = 500_000_000;
/// Trials within this many units of each other are at one optimum.
const SAME_OPTIMUM: f64 = 0.01;
/// A trial within this factor of the least cost may yet overtake the best.
const CONTENDING: f64 = 1.02;
/// Costs that differ by this share are equal, as far as the solver can tell.
const TIE: f64 = 1e-6;
/// In variances, the gain that chance can give: about chi-squared's 95% point.
const CHANCE_GAIN: f64 = 4.0;
/// A tie that runs faster than the slowest by this factor is an alias of it.
const ALIAS_SPEED: f64 = 1.05;

/// To full accuracy on all the data. Of fits that tie, the one that is meant comes first.
pub(crate) fn polish(problem: &Problem, starts: Vec<StartingPoint>) -> Vec<Trial> {
    let pass = problem.whole();
    let mut trials = trials_at(problem, &pass, starts);
    descend(problem, &pass, &mut trials, FIRST_ITERATIONS, FIRST_TOLERANCE, None);
    trials = distinct(problem, trials, SAME_OPTIMUM);
    if trials.is_empty() {
        return trials;
    }
    converge_contenders(problem, &pass, &mut trials);
    trials = distinct(problem, trials, SAME_OPTIMUM);
    prefer_given_signs(problem, &pass, &mut trials);
    without_aliases(problem, trials)
}

fn converge_contenders(problem: &Problem, pass: &Pass, trials: &mut [Trial]) {
    let most = CONTENDING * trials[0].cost() + problem.negligible();
    let count = trials.partition_point(|trial| trial.cost() <= most);
    let contenders = &mut trials[..count];
    contenders.iter_mut().for_each(|trial| trial.resume(DAMPING));
    let budget = problem.work() + WORK;
    for _ in 0..ITERATIONS / ITERATIONS_AT_A_TIME {
        // Many ties on a flat and stiff ridge would take minutes, so then only the best goes on.
        let going_on = if problem.work() < budget { count } else { 1 };
        contenders.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        descend(problem, pass, &mut contenders[..going_on], ITERATIONS_AT_A_TIME, TOLERANCE, None);
    }
}

/// Negative rates can mimic a shape by chance, so they must earn their place by a clear gain.
fn prefer_given_signs(problem: &Problem, pass: &Pass, trials: &mut [Trial]) {
    let best = &trials[0];
    let chance = match problem.error {
        ErrorModel::Poisson => CHANCE_GAIN,
        _ => CHANCE_GAIN * best.cost() / problem.freedom(),
    };
    let plausible = trials
        .partition_point(|trial| problem.system.size > 0 && trial.cost() <= best.cost() + chance);
    let is_preferred = |&k: &usize| {
        sign_changes(problem, &trials[k]) == 0
            && sign_changes(problem, best) > 1
            && !is_tie(problem, best, &trials[k])
    };
    if let Some(k) = (1..plausible).find(is_preferred) {
        trials[k].resume(DAMPING);
        descend(problem, pass, &mut trials[k..=k], ITERATIONS, TOLERANCE, None);
        trials[..=k].rotate_right(1);
    }
}

/// Of those that tie with the best, the one that is meant is slow, then keeps its signs, then lies
/// nearest to the user's guess.
fn without_aliases(problem: &Problem, mut trials: Vec<Trial>) -> Vec<Trial> {
    let ties = trials.iter().take_while(|trial| is_tie(problem, &trials[0], trial)).count();
    if ties <= 1 {
        return trials;
    }
    let speeds = speeds(problem, &trials[..ties]);
    let slowest = speeds.iter().copied().fold(f64::INFINITY, f64::min);
    let oddity = |k: usize| (speeds[k] > ALIAS_SPEED * slowest, sign_changes(problem, &trials[k]));
    let distance = |k: usize| {
        let pairs = problem.unknowns.iter().zip(&trials[k].point);
        let logs = pairs.filter_map(|(unknown, x)| Some((x / unknown.start?).abs().ln().abs()));
        logs.sum::<f64>().round() as i64
    };
    let meant = (0..ties).min_by_key(|&k| (oddity(k), distance(k))).unwrap_or(0);
    // A tie that is as slow and as positive is no alias, and stays as a rival.
    let mut is_kept: Vec<bool> =
        (0..trials.len()).map(|k| k >= ties || oddity(k) == oddity(meant)).collect();
    trials.swap(0, meant);
    is_kept.swap(0, meant);
    trials
        .into_iter()
        .zip(is_kept)
        .filter_map(|(trial, is_kept)| is_kept.then_some(trial))
        .collect()
}

/// How fast each trial changes, summed over the observations.
fn speeds(problem: &Problem, trials: &[Trial]) -> Vec<f64> {
    let output = problem.speed_output();
    let wanted: Vec<Readout> = problem
        .scored
        .iter()
        .map(|observation| Readout { output, ..observation.at.clone() })
        .collect();
    let points: Vec<&[f64]> = trials.iter().map(|trial| &trial.point[..]).collect();
    let runs = problem.values(&problem.precise(&wanted), &points);
    runs.iter().map(|speeds| speeds.iter().sum()).collect()
}

fn is_tie(problem: &Problem, best: &Trial, other: &Trial) -> bool {
    (other.cost() - best.cost()).abs() <= TIE * best.cost() + problem.negligible()
}

/// How many unknowns have left the sign that they were given, or else the positive one.
fn sign_changes(problem: &Problem, trial: &Trial) -> usize {
    let pairs = problem.unknowns.iter().zip(&trial.point);
    pairs.filter(|(unknown, x)| unknown.start.or(unknown.hint).unwrap_or(1.0) * **x < 0.0).count()
}
