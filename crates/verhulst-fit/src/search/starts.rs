//! Random starting points, around the user's guess, the text's values and the sizes of the data.

use super::sizes::{DataSizes, Places};
use crate::setup::Unknown;
use fastrand::Rng;
use verhulst_model::Slot;

/// A family of points shares one draw of the sizes. This is how far each strays from it, in logs.
const SPREADS: [f64; 8] = [0.0, 0.3, 0.7, 1.0, 1.0, 1.5, 2.0, 3.0];

/// `any_sign` also tries the negative of what may be negative.
pub(super) fn draw(
    data_sizes: &DataSizes,
    unknowns: &[Unknown],
    count: usize,
    any_sign: bool,
    rng: &mut Rng,
) -> Vec<Vec<f64>> {
    let all_places = data_sizes.places();
    let mut points = Vec::new();
    for family in 0..count / SPREADS.len() {
        let mut used = |place: &Option<(f64, f64)>| {
            place.filter(|(_, high)| rng.f64() < if *high > 0.0 { 0.8 } else { 0.2 })
        };
        let places: Places = all_places.iter().map(&mut used).collect();
        let sizes = data_sizes.solve(unknowns, &places, Some(rng));
        for spread in SPREADS {
            let value = |(j, unknown): (usize, &Unknown)| {
                let factor = (spread * 2.0 * (rng.f64() + rng.f64() - 1.0)).exp();
                // Of every eight families, the first starts from the guess and the second from the text.
                let guess = [unknown.start, unknown.hint]
                    .get(family % 8)
                    .copied()
                    .flatten()
                    .filter(|&guess| guess != 0.0);
                let first = match unknown.slot {
                    Slot::Start(i) => data_sizes.first_count(i),
                    Slot::Parameter(_) => None,
                };
                let is_flipped = any_sign && unknown.may_be_negative && rng.f64() < 0.25;
                let sign = unknown.start.or(unknown.hint).map_or(1.0, f64::signum)
                    * if is_flipped { -1.0 } else { 1.0 };
                let value = match (guess, places[j], first) {
                    (Some(guess), ..) => guess * factor.sqrt(),
                    (_, Some((low, high)), _) => low + (high - low) * (1.4 * rng.f64() - 0.3),
                    (_, _, Some(first)) => {
                        sign * first * factor.powf(if rng.bool() { 0.2 } else { 1.0 })
                    }
                    _ => sign * sizes[j] * factor,
                };
                match (unknown.low, unknown.high) {
                    (low, high) if (low..=high).contains(&value) => value,
                    (low, high) if (high - low).is_finite() => low + (high - low) * rng.f64(),
                    _ => value.abs(),
                }
            };
            points.push(unknowns.iter().enumerate().map(value).collect());
        }
    }
    points
}
