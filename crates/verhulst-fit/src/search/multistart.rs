//! The global search: rounds of many starts, until the best optimum has been found again and again.
//!
//! A run through an oscillating series has an optimum for every number of swings. So some
//! rounds first pull each run towards the counts, which smooths those away, and let go by degrees.
//! Others fit the first part of the series and then more and more of it. Later rounds also hop
//! from the best optima so far.

use super::{
    DataSizes,
    descent::{StartingPoint, Trial, descend, distinct, trials_at},
    polish, starts,
};
use crate::setup::{ErrorModel, MOST_ROUGH_COUNTS, Pass, Problem, Unknown};
use fastrand::Rng;
use verhulst_eval::LANES;

/// Operations after which no further round begins: about two seconds.
const WORK: usize = 2_000_000_000;
/// Rounds run two at a time, and at most so many times.
const MOST_PAIRS: usize = 12;
/// The steps that a run may take for each stop: at first, and at most where nothing runs.
const FIRST_EFFORT: usize = 3;
const MOST_EFFORT: usize = 60;
/// A descent ends at a gain of this share of the cost, which is about what a rough run resolves.
const TOLERANCE: f64 = 1e-4;
/// The iterations after which trials that have met are merged, and the worst dropped.
const ITERATIONS_AT_A_TIME: usize = 8;
/// Trials within this many units of each other are bound for one optimum.
const SAME_OPTIMUM: f64 = 0.03;
/// A cost within this factor of the best counts as finding it again, as on a ridge.
const SAME_COST: f64 = 1.01;
/// Times the negligible cost: what a rough run and descent leave of an exact fit.
const ROUGH_SLACK: f64 = 1e6;
/// So many starts must reach the best for the search to end early, and for it to go undoubted.
const HITS_TO_STOP: usize = 4;
const HITS_TO_CONFIRM: usize = 2;
/// A cost over this multiple of the noise suggests a better optimum, so the search goes on longer.
const POOR_FIT: f64 = 2.0;
/// An optimum within about so many variances of the best may prove a rival, and is polished too.
const RIVAL_VARIANCES: f64 = 20.0;
/// A further allowance for Poisson errors, whose variance is 1 however small the cost.
const RIVAL_DEVIANCE: f64 = 10.0;

/// How a round approaches the whole, free run.
#[derive(Clone, Copy)]
enum Route {
    Pulled,
    Growing,
    Direct,
}

struct RouteStage {
    /// Of the data, from the start.
    share: f64,
    /// Towards the counts.
    pull: f64,
    iterations: usize,
}

pub(crate) struct Optima {
    /// The best first.
    pub trials: Vec<Trial>,
    /// Whether several starts led to the best.
    pub confirmed: bool,
}

pub(crate) fn find_optima(problem: &Problem, sizes: &DataSizes, seed: u64) -> Optima {
    let mut search = Multistart {
        problem,
        sizes,
        seed,
        slack: ROUGH_SLACK * problem.negligible(),
        effort: FIRST_EFFORT,
        pool: Vec::new(),
    };
    search.fill_pool();
    let mut trials = polish(problem, search.finalists());
    if trials.is_empty() {
        trials = polish(problem, search.pool.iter().take(LANES).map(Trial::restart).collect());
    }
    let confirmed = search.hits(&search.pool).max(search.hits(&trials)) >= HITS_TO_CONFIRM;
    Optima { trials, confirmed }
}

struct Multistart<'a> {
    problem: &'a Problem<'a>,
    sizes: &'a DataSizes<'a>,
    seed: u64,
    /// Costs that differ by less cannot be told apart.
    slack: f64,
    /// The steps that a run may take for each stop.
    effort: usize,
    /// The optima so far, the best first.
    pool: Vec<Trial>,
}

impl Multistart<'_> {
    fn fill_pool(&mut self) {
        let problem = self.problem;
        let budget = problem.work() + WORK;
        let noise = noise(problem, &problem.rough(1.0, 0.0, 1));
        for pair in 0..MOST_PAIRS {
            let (first, second) = rayon::join(|| self.round(2 * pair), || self.round(2 * pair + 1));
            let all = [std::mem::take(&mut self.pool), first, second].concat();
            self.pool = distinct(problem, all, SAME_OPTIMUM);
            // With nothing that runs, the model may just need many more steps than there are counts.
            if self.pool.is_empty() {
                self.effort = (6 * self.effort).min(MOST_EFFORT);
            }
            let least_pairs = match self.pool.first() {
                Some(best) if best.cost() > POOR_FIT * noise => {
                    problem.unknowns.len().saturating_sub(2)
                }
                _ => problem.unknowns.len().saturating_sub(1) / 3,
            };
            let is_sure = self.hits(&self.pool) >= HITS_TO_STOP && pair + 1 >= least_pairs;
            let is_stiff = self.pool.is_empty() && pair > 0 && problem.has_full_solver();
            if is_sure || is_stiff || problem.work() > budget || problem.control.check().is_err() {
                break;
            }
        }
    }

    /// How many starts have led to the cost of the first of `trials`.
    fn hits(&self, trials: &[Trial]) -> usize {
        let is_best = |trial: &&Trial| trial.cost() <= SAME_COST * trials[0].cost() + self.slack;
        trials.iter().filter(is_best).map(|trial| trial.hits).sum()
    }

    /// The optima that may be the best, or its rivals, on all the data.
    fn finalists(&self) -> Vec<StartingPoint> {
        let Some(best) = self.pool.first() else { return Vec::new() };
        let count = self.problem.scored.len();
        let most = best.cost() * (1.0 + RIVAL_VARIANCES / count.min(MOST_ROUGH_COUNTS) as f64)
            + self.slack
            + RIVAL_DEVIANCE * f64::from(self.problem.error == ErrorModel::Poisson);
        let close = self.pool.iter().filter(|trial| trial.cost() <= most);
        close.map(Trial::restart).take(if count > 2000 { 2 } else { 12 }).collect()
    }

    fn round(&self, round: usize) -> Vec<Trial> {
        use Route::*;
        let problem = self.problem;
        let mut rng = Rng::with_seed(self.seed.wrapping_mul(1000).wrapping_add(round as u64));
        let any_sign = if problem.system.size == 0 { round > 0 } else { round > 1 };
        let (route, hops) = [
            (Pulled, false),
            (Growing, false),
            (Direct, false),
            (Growing, true),
            (Pulled, false),
            (Direct, true),
        ][round % 6];
        let drawn = match hops && !self.pool.is_empty() {
            true => self.hops(&mut rng),
            false => starts::draw(self.sizes, &problem.unknowns, 4 * LANES, any_sign, &mut rng),
        };
        let stages = route.stages(problem);
        let starts = self.screen(&drawn, &stages[0], &mut rng);
        self.descend_by_stages(starts, &stages)
    }

    /// The best optima so far, each with a few unknowns thrown far.
    fn hops(&self, rng: &mut Rng) -> Vec<Vec<f64>> {
        let hop = |_| {
            let from = &self.pool[rng.usize(..self.pool.len().min(4))].point;
            let reach = [0.3, 1.0, 3.0][rng.usize(..3)];
            let share = rng.f64();
            let thrown = |(unknown, &value): (&Unknown, &f64)| {
                unknown.moved(
                    value,
                    (2.0 * rng.f64() - 1.0) * if rng.f64() < share { reach } else { 0.05 },
                )
            };
            self.problem.unknowns.iter().zip(from).map(thrown).collect()
        };
        (0..LANES).map(hop).collect()
    }

    /// The drawn points that are worth a descent.
    fn screen(&self, drawn: &[Vec<f64>], first: &RouteStage, rng: &mut Rng) -> Vec<StartingPoint> {
        let pass = self.problem.rough(first.share, first.pull, self.effort);
        let costs = self.problem.costs(&pass, &drawn.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let mut order: Vec<usize> = (0..drawn.len()).filter(|&k| costs[k].is_finite()).collect();
        // The user's own guess comes first. The closest starts tend to be flat lines, so others join them.
        order.sort_by(|&a, &b| (a > 0).cmp(&(b > 0)).then(costs[a].total_cmp(&costs[b])));
        rng.shuffle(order.get_mut(LANES * 5 / 8..).unwrap_or_default());
        // A hop that falls back is no new evidence for its optimum.
        let hits = usize::from(drawn.len() > LANES);
        let chosen = order.iter().take(if self.problem.stiff { 6 } else { LANES });
        chosen.map(|&k| StartingPoint { point: drawn[k].clone(), hits }).collect()
    }

    fn descend_by_stages(
        &self,
        mut starts: Vec<StartingPoint>,
        stages: &[RouteStage],
    ) -> Vec<Trial> {
        let problem = self.problem;
        let mut trials = Vec::new();
        for (stage, &RouteStage { share, pull, iterations }) in stages.iter().enumerate() {
            let pass = problem.rough(share, pull, self.effort);
            trials = trials_at(problem, &pass, starts);
            for leg in 0..iterations.div_ceil(ITERATIONS_AT_A_TIME) {
                let count = (iterations - ITERATIONS_AT_A_TIME * leg).min(ITERATIONS_AT_A_TIME);
                descend(problem, &pass, &mut trials, count, TOLERANCE, None);
                trials = distinct(problem, trials, SAME_OPTIMUM);
                trials.truncate(match stage + 1 == stages.len() {
                    true => (LANES >> (2 + leg)).max(4),
                    // Once the first stage has sorted them, a few pulled runs hold all that differs.
                    false if pull > 0.0 && !problem.one_step && (stage, leg) > (0, 0) => 8,
                    false => LANES,
                });
            }
            starts = trials.iter().map(Trial::restart).collect();
        }
        trials
    }
}

impl Route {
    fn stages(self, problem: &Problem) -> Vec<RouteStage> {
        let pulled = |pull, iterations| RouteStage { share: 1.0, pull, iterations };
        let free = |share, iterations| RouteStage { share, pull: 0.0, iterations };
        let times = problem.data.tracks.iter().flatten().map(|track| track.t.len()).max();
        let mut stages = match (self, times) {
            _ if problem.one_step => return vec![pulled(1.0, 12), pulled(1.0, 30)],
            _ if problem.stiff => Vec::new(),
            _ if problem.system.size == 0 => return vec![free(1.0, 12), free(1.0, 40)],
            (Self::Pulled, Some(times)) => {
                // A pull of 1/n forgets the start after n counts.
                let pulls = (0..5)
                    .map(|k| 0.25 * 0.3f64.powi(k))
                    .take_while(|pull| *pull >= 0.25 || pull * times as f64 > 1.5);
                [pulled(0.9, 12)].into_iter().chain(pulls.map(|pull| pulled(pull, 7))).collect()
            }
            // Steps of a map cost little, and in chaos each new count can only be met from close by.
            (Self::Growing, _) if problem.system.discrete => {
                (2..16).map(|k| free(f64::from(k) / 16.0, 4)).collect()
            }
            (Self::Growing, _) if problem.scored.len() > 60 => {
                [0.15, 0.3, 0.5, 0.75].map(|share| free(share, 6)).into()
            }
            (Self::Growing, _) => vec![free(0.3, 6), free(0.6, 6)],
            _ => vec![free(1.0, 8)],
        };
        stages.push(free(1.0, 24));
        stages
    }
}

/// The cost that scatter alone would give, judged by how far each count lies from the line
/// between its neighbours.
fn noise(problem: &Problem, pass: &Pass) -> f64 {
    let roughness = |output: usize| {
        let own: Vec<f64> = problem
            .scored
            .iter()
            .filter(|observation| observation.at.output == output)
            .map(|observation| observation.value)
            .collect();
        own.windows(3)
            .map(|three| {
                problem.error.residual(three[1], 0.5 * (three[0] + three[2])).powi(2) / 1.5
            })
            .filter(|x| x.is_finite())
            .sum::<f64>()
    };
    (0..problem.speed_output()).map(roughness).sum::<f64>() * pass.targets.len() as f64
        / problem.scored.len() as f64
}
