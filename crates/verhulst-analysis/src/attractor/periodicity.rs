//! Whether the peaks and troughs of a flow repeat, and after how long.

use verhulst_solve::record::{Record, TurningPoint};

/// The most peaks in one round that are looked for.
const PEAKS: usize = 64;
/// The share of a period by which a turn may be late for free. The time of a flat peak is far less
/// sharp than its height.
const TIMING_ERROR: f64 = 1e-3;
/// A multiple of a period counts only if it fits this many times better.
const CLEARLY_BETTER: f64 = 300.0;
/// A relative swing that the solver's error alone can cause.
const RIPPLE: f64 = 1e-7;
/// A ratio of periods within this of a whole number is whole, however fine the tolerance.
const WHOLE_RATIO: f64 = 1e-4;
/// The common period is sought up to this multiple of the longest.
const MOST_MULTIPLE: u8 = 6;
/// Slightly over one period, so that its error cannot leave out a turn.
const FULL_ROUND: f64 = 1.001;

/// The turns without the ripples that the solver's error puts on a plateau.
pub(crate) fn without_ripples(
    turns: impl IntoIterator<Item = TurningPoint>,
    ripple: f64,
) -> Vec<TurningPoint> {
    let mut kept: Vec<TurningPoint> = Vec::new();
    for turn in turns {
        let is_ripple = |last: &mut TurningPoint| {
            last.peak != turn.peak && (last.value - turn.value).abs() <= ripple * turn.value.abs()
        };
        if kept.pop_if(is_ripple).is_none() {
            kept.push(turn);
        }
    }
    kept
}

/// How well some turns repeat earlier ones.
struct Recurrence {
    /// How far they are from those, as a share of their swing.
    gap: f64,
    /// The time between them.
    period: f64,
}

/// Of the last turns, against those `stride` earlier.
fn recurrence(turns: &[TurningPoint], stride: usize) -> Option<Recurrence> {
    let count = 2 * stride.max(2);
    let recent = &turns[turns.len().checked_sub(count + stride)?..];
    let values = || recent.iter().map(|turn| turn.value);
    let swing = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
    let pairs = || recent.iter().zip(&recent[stride..]);
    let period = pairs().map(|(a, b)| b.t - a.t).sum::<f64>() / count as f64;
    let gap = |(a, b): (&TurningPoint, &TurningPoint)| {
        ((b.value - a.value).abs() / swing).max((b.t - a.t - period).abs() / period - TIMING_ERROR)
    };
    Some(Recurrence { gap: pairs().map(gap).fold(0.0, f64::max), period })
}

/// The least period after which one variable's turns repeat to within `tolerance`.
fn own_period(turns: &[TurningPoint], tolerance: f64, settled: bool) -> Option<f64> {
    let all: Vec<Recurrence> =
        (1..=PEAKS).map_while(|peaks| recurrence(turns, 2 * peaks)).collect();
    let index = all.iter().position(|recurrence| recurrence.gap <= tolerance)?;
    // A difference between alternate peaks that is still fading is no cycle of twice the period.
    let fading = (0..index).any(|part| {
        (index + 1) % (part + 1) == 0 && all[part].gap < CLEARLY_BETTER * all[index].gap
    });
    (!(settled && fading)).then_some(all[index].period)
}

/// The period with which every variable that is not `idle` repeats. `settled` asks for a final
/// answer, where otherwise it is a guess for Newton's method.
pub(crate) fn period(
    record: &Record,
    idle: impl Fn(usize) -> bool,
    tolerance: f64,
    settled: bool,
) -> Option<f64> {
    let moving = (0..record.turns.len()).filter(|&i| !idle(i));
    let turns = |i: usize| without_ripples(record.turns[i].iter().copied(), RIPPLE);
    let periods: Vec<f64> =
        moving.map(|i| own_period(&turns(i), tolerance, settled)).collect::<Option<_>>()?;
    let longest = periods.iter().copied().reduce(f64::max)?;
    let whole = |times: f64| (times - times.round()).abs() < (10.0 * tolerance).max(WHOLE_RATIO);
    (1..=MOST_MULTIPLE)
        .map(|k| f64::from(k) * longest)
        .find(|total| periods.iter().all(|own| whole(total / own)))
}

/// The lowest and highest turn of each variable in the last `period`, or its last value if it has none.
pub(crate) fn last_round(record: &Record, period: f64) -> [Vec<f64>; 2] {
    [f64::min, f64::max].map(|better| {
        let extreme = |(turns, last): (&std::collections::VecDeque<TurningPoint>, &f64)| {
            let since = turns.back().map_or(0.0, |turn| turn.t - FULL_ROUND * period);
            turns.iter().filter(|turn| turn.t >= since).map(|turn| turn.value).fold(*last, better)
        };
        record.turns.iter().zip(&record.last).map(extreme).collect()
    })
}
