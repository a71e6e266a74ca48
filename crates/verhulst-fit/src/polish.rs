//! Takes the optima of the search to full accuracy, and chooses among those that tie.

use crate::{descent::Trial, problem::Problem, result::ErrorModel, schedule::Wanted};

/// Iterations to full accuracy, and how many of them pass between looks at the work done.
const ITERATIONS: usize = 150;
const SPELL: usize = 3;
/// Operations for the trials that contend with the best: a quarter of what the search may take.
const WORK: usize = 500_000_000;

impl Problem<'_> {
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
        let budget = self.work() + WORK;
        for _ in 0..ITERATIONS / SPELL {
            // Many ties on a flat and stiff ridge would take minutes, so then only the best goes on.
            let count = if self.work() < budget { contenders } else { 1 };
            trials[..contenders].sort_by(|a, b| a.sums.cost.total_cmp(&b.sums.cost));
            self.descend(&pass, &mut trials[..count], SPELL, 1e-13, None);
        }
        trials = self.distinct(trials, 0.01);
        // Negative rates can mimic a shape by chance, so they must earn their place by a clear gain.
        let chance = match self.error {
            ErrorModel::Poisson => 4.0,
            _ => 4.0 * trials[0].sums.cost / (self.scored.len() - self.unknowns.len()) as f64,
        };
        let plausible = trials.partition_point(|trial| {
            self.system.size > 0 && trial.sums.cost <= trials[0].sums.cost + chance
        });
        if let Some(k) = (1..plausible).find(|&k| {
            self.flips(&trials[k]) == 0
                && self.flips(&trials[0]) > 1
                && !self.ties(&trials[0], &trials[k])
        }) {
            trials[k].wake(1e-8);
            self.descend(&pass, &mut trials[k..=k], ITERATIONS, 1e-13, None);
            trials[..=k].rotate_right(1);
        }
        let ties = trials.iter().take_while(|trial| self.ties(&trials[0], trial)).count();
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
                let distance = self
                    .unknowns
                    .iter()
                    .zip(&trials[k].point)
                    .filter_map(|(unknown, x)| Some((x / unknown.start?).abs().ln().abs()));
                (
                    paces[k].iter().sum::<f64>() > 1.05 * slowest,
                    self.flips(&trials[k]),
                    distance.sum::<f64>().round() as i64,
                )
            };
            let meant = (0..ties).min_by_key(|&k| rank(k)).unwrap_or(0);
            // A tie that is as slow and as positive is no alias, and stays as a rival.
            let mut is_kept = (0..trials.len())
                .map(|k| k >= ties || (rank(k).0, rank(k).1) == (rank(meant).0, rank(meant).1))
                .collect::<Vec<_>>();
            trials.swap(0, meant);
            is_kept.swap(0, meant);
            trials = trials
                .into_iter()
                .zip(is_kept)
                .filter_map(|(trial, is_kept)| is_kept.then_some(trial))
                .collect();
        }
        trials
    }

    fn ties(&self, best: &Trial, other: &Trial) -> bool {
        (other.sums.cost - best.sums.cost).abs() <= 1e-6 * best.sums.cost + self.negligible()
    }

    /// How many unknowns have left the sign that they were given, or else the positive one.
    fn flips(&self, trial: &Trial) -> usize {
        let pairs = self.unknowns.iter().zip(&trial.point);
        pairs
            .filter(|(unknown, x)| unknown.start.or(unknown.hint).unwrap_or(1.0) * **x < 0.0)
            .count()
    }
}
