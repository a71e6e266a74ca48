//! The global search: rounds of many starts, until the best optimum has been found again and again.
//!
//! A run through an oscillating series has an optimum for every number of swings. So half the
//! rounds first pull each run towards the counts, which smooths those away, and let go by degrees.
//! The others fit the first part of the series and then more and more of it.

use super::{
    descent::Trial,
    problem::{Pass, Problem},
    schedule::Wanted,
    starts::Starts,
};
use crate::eval::LANES;
use fastrand::Rng;

/// Operations after which no further round begins: about a second and a half.
const WORK: usize = 1_500_000_000;

pub(super) struct Optima {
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
    fn distinct(&self, mut trials: Vec<Trial>, closeness: f64) -> Vec<Trial> {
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
    fn stages(&self, round: usize) -> &'static [(f64, f64, usize)] {
        let counted = self.data.tracks.iter().any(Option::is_some);
        match (round % 4, self.system.delays.is_empty()) {
            _ if self.one_step => &[(1.0, 1.0, 12), (1.0, 1.0, 30)],
            _ if self.system.size == 0 => &[(1.0, 0.0, 12), (1.0, 0.0, 40)],
            (0 | 2, true) if counted => &[(1.0, 0.9, 12), (1.0, 0.25, 6), (1.0, 0.0, 30)],
            (0 | 2, false) if counted => &[(1.0, 0.9, 14), (0.3, 0.0, 8), (1.0, 0.0, 25)],
            (1, _) => &[(0.3, 0.0, 7), (0.6, 0.0, 7), (1.0, 0.0, 25)],
            _ => &[(1.0, 0.0, 12), (1.0, 0.0, 25)],
        }
    }

    fn round(&self, starts: &Starts, round: usize, seed: u64, effort: usize) -> Vec<Trial> {
        let mut rng = Rng::with_seed(seed.wrapping_mul(1000).wrapping_add(round as u64));
        let any_sign = if self.system.size == 0 { round > 0 } else { round > 1 };
        let drawn = starts.draw(&self.unknowns, 4 * LANES, any_sign, &mut rng);
        let stages = self.stages(round);
        let costs = self.costs(
            &self.rough(stages[0].0, stages[0].1, effort),
            &drawn.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        );
        let mut order: Vec<usize> = (0..drawn.len()).filter(|&k| costs[k].is_finite()).collect();
        // The user's own guess comes first. The closest starts tend to be flat lines, so others join them.
        order.sort_by(|&a, &b| (a > 0).cmp(&(b > 0)).then(costs[a].total_cmp(&costs[b])));
        rng.shuffle(order.get_mut(LANES * 5 / 8..).unwrap_or_default());
        let mut points: Vec<(Vec<f64>, usize)> =
            order.iter().take(LANES).map(|&k| (drawn[k].clone(), 1)).collect();
        let mut trials = Vec::new();
        for (stage, &(share, pull, iterations)) in stages.iter().enumerate() {
            let pass = self.rough(share, pull, effort);
            trials = self.trials(&pass, points);
            for spell in 0..iterations.div_ceil(8) {
                self.descend(&pass, &mut trials, (iterations - 8 * spell).min(8), 1e-4, None);
                trials = self.distinct(trials, 0.03);
                if stage + 1 == stages.len() {
                    trials.truncate(LANES >> (2 + spell).min(4));
                }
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
        let (mut pool, mut effort) = (Vec::<Trial>::new(), 3);
        let (noise, slack) = (self.noise(&self.rough(1.0, 0.0, 1)), 1e6 * self.negligible());
        let hits = |pool: &[Trial]| {
            pool.iter()
                .filter(|trial| trial.sums.cost <= 1.01 * pool[0].sums.cost + slack)
                .map(|trial| trial.hits)
                .sum::<usize>()
        };
        for pair in 0..12 {
            let (first, second) = rayon::join(
                || self.round(starts, 2 * pair, seed, effort),
                || self.round(starts, 2 * pair + 1, seed, effort),
            );
            pool = self.distinct([pool, first, second].concat(), 0.03);
            // With nothing that runs, the model may just need many more steps than there are counts.
            effort = if pool.is_empty() { (6 * effort).min(600) } else { effort };
            let wanted = match pool.first() {
                Some(best) if best.sums.cost > 2.0 * noise => self.unknowns.len().saturating_sub(1),
                _ => self.unknowns.len().saturating_sub(1) / 3,
            };
            let sure = !pool.is_empty() && hits(&pool) >= 4 && pair + 1 >= wanted;
            if sure || self.work() > WORK || self.control.check().is_err() {
                break;
            }
        }
        let confirmed = hits(&pool) >= 2;
        let close = |trial: &&Trial| {
            trial.sums.cost
                <= pool[0].sums.cost * (1.0 + 20.0 / self.scored.len().min(400) as f64)
                    + slack
                    + 10.0 * f64::from(self.error == super::ErrorModel::Poisson)
        };
        let mut points: Vec<(Vec<f64>, usize)> = pool
            .iter()
            .filter(close)
            .map(|trial| (trial.point.clone(), trial.hits))
            .take(if self.scored.len() > 2000 { 2 } else { 12 })
            .collect();
        let mut trials = self.polish(std::mem::take(&mut points));
        if trials.is_empty() {
            trials = self.polish(
                pool.into_iter().map(|trial| (trial.point, trial.hits)).take(LANES).collect(),
            );
        }
        Optima { trials, confirmed }
    }

    /// To full accuracy on all the data. Of fits that tie, the one that is meant comes first.
    pub fn polish(&self, points: Vec<(Vec<f64>, usize)>) -> Vec<Trial> {
        let pass = self.whole();
        let mut trials = self.trials(&pass, points);
        self.descend(&pass, &mut trials, 12, 1e-7, None);
        trials = self.distinct(trials, 0.01);
        let (negligible, Some(least)) =
            (self.negligible(), trials.first().map(|best| best.sums.cost))
        else {
            return trials;
        };
        let contenders =
            trials.partition_point(|trial| trial.sums.cost <= 1.02 * least + negligible);
        trials[..contenders].iter_mut().for_each(|trial| trial.wake(1e-8));
        self.descend(&pass, &mut trials[..contenders], 150, 1e-13, None);
        trials = self.distinct(trials, 0.01);
        let ties = trials.partition_point(|trial| self.ties(&trials[0], trial));
        if ties > 1 {
            let wanted: Vec<Wanted> = self
                .scored
                .iter()
                .map(|observation| Wanted { output: self.pace(), ..observation.at.clone() })
                .collect();
            let paces = self.values(
                &self.precise(&wanted),
                &trials[..ties].iter().map(|trial| &trial.point[..]).collect::<Vec<_>>(),
            );
            let slowest =
                paces.iter().map(|pace| pace.iter().sum::<f64>()).fold(f64::INFINITY, f64::min);
            let rank = |k: usize| {
                let flipped = self.unknowns.iter().zip(&trials[k].point).filter(|(unknown, x)| {
                    unknown.start.or(unknown.hint).unwrap_or(1.0) * **x < 0.0
                });
                let distance = self
                    .unknowns
                    .iter()
                    .zip(&trials[k].point)
                    .filter_map(|(unknown, x)| Some((x / unknown.start?).abs().ln().abs()));
                (
                    paces[k].iter().sum::<f64>() > 1.05 * slowest,
                    flipped.count(),
                    distance.sum::<f64>().round() as i64,
                )
            };
            let meant = (0..ties).min_by_key(|&k| rank(k)).unwrap_or(0);
            trials.swap(0, meant);
        }
        trials
    }

    pub fn ties(&self, best: &Trial, other: &Trial) -> bool {
        other.sums.cost <= best.sums.cost * (1.0 + 1e-6) + self.negligible()
    }
}
