//! The global search: rounds of many starts, until the best optimum has been found again and again.
//!
//! A run through an oscillating series has an optimum for every number of swings. So some
//! rounds first pull each run towards the counts, which smooths those away, and let go by degrees.
//! Others fit the first part of the series and then more and more of it. Later rounds also hop
//! from the best optima so far.

use crate::{
    descent::Trial,
    problem::{Pass, Problem},
    result::ErrorModel,
    starts::Starts,
    unknowns::Unknown,
};
use fastrand::Rng;
use verhulst_eval::LANES;

/// Operations after which no further round begins: about two seconds.
const WORK: usize = 2_000_000_000;

#[derive(Clone, Copy)]
enum Route {
    Pulled,
    Growing,
    Direct,
}

pub(crate) struct Optima {
    /// The best first.
    pub trials: Vec<Trial>,
    /// Whether several starts led to the best.
    pub confirmed: bool,
}

impl Problem<'_> {
    fn is_near(&self, a: &Trial, b: &Trial, closeness: f64) -> bool {
        (0..a.point.len()).all(|j| {
            (a.point[j] - b.point[j]).abs() <= closeness * self.unknowns[j].unit(a.point[j])
        })
    }

    /// The best first, with those that have met counted as one.
    pub fn distinct(&self, mut trials: Vec<Trial>, closeness: f64) -> Vec<Trial> {
        trials.sort_by(|a, b| a.sums.cost.total_cmp(&b.sums.cost));
        let mut kept: Vec<Trial> = Vec::new();
        for trial in trials {
            match kept.iter_mut().find(|other| self.is_near(other, &trial, closeness)) {
                Some(other) => other.hits += trial.hits,
                None => kept.push(trial),
            }
        }
        kept
    }

    /// Each stage is a share of the data, a pull towards the counts, and a number of iterations.
    fn stages(&self, route: Route) -> Vec<(f64, f64, usize)> {
        let times = self.data.tracks.iter().flatten().map(|track| track.t.len()).max();
        let mut stages = match (route, times) {
            _ if self.one_step => return vec![(1.0, 1.0, 12), (1.0, 1.0, 30)],
            _ if self.stiff => Vec::new(),
            _ if self.system.size == 0 => return vec![(1.0, 0.0, 12), (1.0, 0.0, 40)],
            (Route::Pulled, Some(times)) => {
                // A pull of 1/n forgets the start after n counts.
                let pulls = (0..5)
                    .map(|k| 0.25 * 0.3f64.powi(k))
                    .take_while(|pull| *pull >= 0.25 || pull * times as f64 > 1.5);
                [(1.0, 0.9, 12)].into_iter().chain(pulls.map(|pull| (1.0, pull, 7))).collect()
            }
            // Steps of a map cost little, and in chaos each new count can only be met from close by.
            (Route::Growing, _) if self.system.discrete => {
                (2..16).map(|k| (f64::from(k) / 16.0, 0.0, 4)).collect()
            }
            (Route::Growing, _) if self.scored.len() > 60 => {
                [0.15, 0.3, 0.5, 0.75].map(|share| (share, 0.0, 6)).into()
            }
            (Route::Growing, _) => vec![(0.3, 0.0, 6), (0.6, 0.0, 6)],
            _ => vec![(1.0, 0.0, 8)],
        };
        stages.push((1.0, 0.0, 24));
        stages
    }

    /// The best optima so far, each with a few unknowns thrown far.
    fn hops(&self, pool: &[Trial], rng: &mut Rng) -> Vec<Vec<f64>> {
        let hop = |_| {
            let from = &pool[rng.usize(..pool.len().min(4))].point;
            let (reach, share) = ([0.3, 1.0, 3.0][rng.usize(..3)], rng.f64());
            let thrown = |(unknown, &value): (&Unknown, &f64)| {
                unknown.moved(
                    value,
                    (2.0 * rng.f64() - 1.0) * if rng.f64() < share { reach } else { 0.05 },
                )
            };
            self.unknowns.iter().zip(from).map(thrown).collect()
        };
        (0..LANES).map(hop).collect()
    }

    fn round(
        &self,
        starts: &Starts,
        pool: &[Trial],
        round: usize,
        seed: u64,
        effort: usize,
    ) -> Vec<Trial> {
        use Route::*;
        let mut rng = Rng::with_seed(seed.wrapping_mul(1000).wrapping_add(round as u64));
        let any_sign = if self.system.size == 0 { round > 0 } else { round > 1 };
        let (route, hops) = [
            (Pulled, false),
            (Growing, false),
            (Direct, false),
            (Growing, true),
            (Pulled, false),
            (Direct, true),
        ][round % 6];
        let drawn = match hops && !pool.is_empty() {
            true => self.hops(pool, &mut rng),
            false => starts.draw(&self.unknowns, 4 * LANES, any_sign, &mut rng),
        };
        let stages = self.stages(route);
        let costs = self.costs(
            &self.rough(stages[0].0, stages[0].1, effort),
            &drawn.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        );
        let mut order: Vec<usize> = (0..drawn.len()).filter(|&k| costs[k].is_finite()).collect();
        // The user's own guess comes first. The closest starts tend to be flat lines, so others join them.
        order.sort_by(|&a, &b| (a > 0).cmp(&(b > 0)).then(costs[a].total_cmp(&costs[b])));
        rng.shuffle(order.get_mut(LANES * 5 / 8..).unwrap_or_default());
        // A hop that falls back is no new evidence for its optimum.
        let mut points: Vec<(Vec<f64>, usize)> = order
            .iter()
            .take(if self.stiff { 6 } else { LANES })
            .map(|&k| (drawn[k].clone(), usize::from(drawn.len() > LANES)))
            .collect();
        let mut trials = Vec::new();
        for (stage, &(share, pull, iterations)) in stages.iter().enumerate() {
            let pass = self.rough(share, pull, effort);
            trials = self.trials(&pass, points);
            for spell in 0..iterations.div_ceil(8) {
                self.descend(&pass, &mut trials, (iterations - 8 * spell).min(8), 1e-4, None);
                trials = self.distinct(trials, 0.03);
                trials.truncate(match stage + 1 == stages.len() {
                    true => (LANES >> (2 + spell)).max(4),
                    // Once the first stage has sorted them, a few pulled runs hold all that differs.
                    false if pull > 0.0 && !self.one_step && (stage, spell) > (0, 0) => 8,
                    false => LANES,
                });
            }
            points = trials.iter().map(|trial| (trial.point.clone(), trial.hits)).collect();
        }
        trials
    }

    /// The cost that scatter alone would give, judged by how far each count lies from the line
    /// between its neighbours.
    fn noise(&self, pass: &Pass) -> f64 {
        let roughness = |output: usize| {
            let own: Vec<f64> = self
                .scored
                .iter()
                .filter(|observation| observation.at.output == output)
                .map(|observation| observation.value)
                .collect();
            own.windows(3)
                .map(|three| {
                    self.error.residual(three[1], 0.5 * (three[0] + three[2])).powi(2) / 1.5
                })
                .filter(|x| x.is_finite())
                .sum::<f64>()
        };
        (0..self.pace()).map(roughness).sum::<f64>() * pass.targets.len() as f64
            / self.scored.len() as f64
    }

    /// A cost that is zero but for rounding.
    pub fn negligible(&self) -> f64 {
        let shifted = |value: f64| self.error.residual(value, value * (1.0 + 1e-7)).powi(2);
        self.scored.iter().map(|observation| shifted(observation.value)).sum::<f64>() + 1e-300
    }

    pub fn search(&self, starts: &Starts, seed: u64) -> Optima {
        let (mut pool, mut effort, budget) = (Vec::<Trial>::new(), 3, self.work() + WORK);
        let (noise, slack) = (self.noise(&self.rough(1.0, 0.0, 1)), 1e6 * self.negligible());
        let hits = |pool: &[Trial]| {
            pool.iter()
                .filter(|trial| trial.sums.cost <= 1.01 * pool[0].sums.cost + slack)
                .map(|trial| trial.hits)
                .sum::<usize>()
        };
        for pair in 0..12 {
            let (first, second) = rayon::join(
                || self.round(starts, &pool, 2 * pair, seed, effort),
                || self.round(starts, &pool, 2 * pair + 1, seed, effort),
            );
            pool = self.distinct([pool, first, second].concat(), 0.03);
            // With nothing that runs, the model may just need many more steps than there are counts.
            effort = if pool.is_empty() { (6 * effort).min(60) } else { effort };
            let wanted = match pool.first() {
                Some(best) if best.sums.cost > 2.0 * noise => self.unknowns.len().saturating_sub(2),
                _ => self.unknowns.len().saturating_sub(1) / 3,
            };
            let sure = !pool.is_empty() && hits(&pool) >= 4 && pair + 1 >= wanted;
            let is_stiff = pool.is_empty() && pair > 0 && self.has_careful_solver();
            if sure || is_stiff || self.work() > budget || self.control.check().is_err() {
                break;
            }
        }
        let mut confirmed = hits(&pool) >= 2;
        let close = |trial: &&Trial| {
            trial.sums.cost
                <= pool[0].sums.cost * (1.0 + 20.0 / self.scored.len().min(400) as f64)
                    + slack
                    + 10.0 * f64::from(self.error == ErrorModel::Poisson)
        };
        let points = pool
            .iter()
            .filter(close)
            .map(|trial| (trial.point.clone(), trial.hits))
            .take(if self.scored.len() > 2000 { 2 } else { 12 })
            .collect();
        let mut trials = self.polish(points);
        if trials.is_empty() {
            trials = self.polish(
                pool.into_iter().map(|trial| (trial.point, trial.hits)).take(LANES).collect(),
            );
        }
        confirmed |= hits(&trials) >= 2;
        Optima { trials, confirmed }
    }
}
