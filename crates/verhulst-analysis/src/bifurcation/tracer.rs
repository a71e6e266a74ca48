//! Follows a curve of solutions by pseudo-arclength continuation (Keller 1977), in coordinates
//! scaled to the curve itself, so that units do not matter.

use super::result::End;
use crate::{complex, matrix::Matrix, tolerance::LEAST_SCALE};
use verhulst_base::control::Control;

/// Points on one branch in one direction.
const POINTS: usize = 1500;
/// Steps are measured in scaled coordinates. Longer ones would draw the curve too coarsely.
const LONGEST_STEP: f64 = 0.25;
/// A branch that needs a shorter step has stalled.
const SHORTEST_STEP: f64 = 1e-8;
/// How near a crossing of branches to come before stepping over it.
const LEAP: f64 = 1e-4;
/// The scaled error to which equations with exact slopes can be solved.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-12;
/// Radians in one step, at which a curve looks smooth.
const USUAL_TURN: f64 = 0.08;
/// A step that turns through more radians may have landed on another branch.
const SHARPEST_TURN: f64 = 0.35;
/// A point further from the prediction or the chord than this share of the step is on another
/// branch.
const LARGEST_CORRECTION: f64 = 0.2;
/// A turn that is still sharp at so short a step is a kink, and is accepted.
const KINK_STEP: f64 = 1e3 * SHORTEST_STEP;
/// How many such steps the point beyond a kink may lie from the prediction.
const LARGEST_KINK_CORRECTION: f64 = 1e3;
/// A corrector that needs more is better served by a shorter step.
const NEWTON_STEPS: usize = 12;
/// In scales. A longer one leaves the neighbourhood of the guess.
const LONGEST_NEWTON_STEP: f64 = 2.0;
/// Newton steps that stop halving within this many tolerances have reached rounding.
const STAGNATION: f64 = 1e4;
/// A singular value below this share is a direction along the curve. Two mean a crossing.
const NULL_DIRECTION: f64 = 1e-11;
/// A point further from the cubic than this share of the step is on another branch.
const CUBIC_ERROR: f64 = 0.1;
/// The scaled distance that is allowed besides, for a step of nearly no length.
const LEAST_CUBIC_ERROR: f64 = 1e-9;
/// Enough to close in on a jump, where each step does little more than halve the bracket.
const LOCATING_STEPS: usize = 60;
/// Within this share of a step the latest point is taken, since at a jump the test never gets
/// small.
const TIGHT_BRACKET: f64 = 1e-6;
/// Steps are searched this share beyond their ends, so that no target falls between two.
const STEP_OVERLAP: f64 = 0.01;
/// The scaled distance from a chord that is always searched, however short the step.
const LEAST_CORRECTION: f64 = 1e-6;
/// A point within this scaled distance of a curve lies on it.
const ON_THE_CURVE: f64 = 1e-4;
/// A point must be this far beyond a bound, in scales, for that to be more than its error.
const BEYOND_BOUND: f64 = 1e-11;
/// A curve this near a bound, in scales, ends without a further point.
const AT_BOUND: f64 = 1e-7;
/// In scales. About the cube root of the rounding, which is best for central differences.
const DIFFERENCE_STEP: f64 = 1e-5;

/// One equation fewer than unknowns.
pub(super) trait ImplicitCurve {
    /// The residuals and their slopes.
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)>;
    /// The change in each unknown that counts as large near `u`.
    fn scales(&self, u: &[f64]) -> Vec<f64>;
    fn bounds(&self) -> Vec<Bound>;

    /// The scaled error that the equations can be solved to.
    fn tolerance(&self) -> f64 {
        DEFAULT_TOLERANCE
    }

    /// Whether to slow down where another branch crosses. The tip of a pitchfork can be so sharp
    /// that a long step lands on the other branch without any sign of it.
    fn watches_branch_points(&self) -> bool {
        false
    }

    /// The angle to turn through in one step.
    fn turn(&self) -> f64 {
        USUAL_TURN
    }

    /// A reason of the curve's own to leave out `next` and stop.
    fn finished(&mut self, _last: &CurvePoint, _next: &CurvePoint) -> Option<End> {
        None
    }
}

/// An unknown, its lowest and highest value, and what it means to reach each.
pub(super) type Bound = (usize, [(f64, End); 2]);

#[derive(Clone, Debug)]
pub(super) struct CurvePoint {
    pub u: Vec<f64>,
    /// Of length 1 in scaled coordinates.
    pub tangent: Vec<f64>,
}

pub(super) struct TracedCurve {
    pub points: Vec<CurvePoint>,
    pub ends: [End; 2],
}

fn dot(a: &[f64], b: &[f64], scales: &[f64]) -> f64 {
    (0..a.len()).map(|i| a[i] / scales[i] * b[i] / scales[i]).sum()
}

fn moved(u: &[f64], length: f64, direction: &[f64]) -> Vec<f64> {
    u.iter().zip(direction).map(|(x, d)| x + length * d).collect()
}

fn distance(a: &[f64], b: &[f64], scales: &[f64]) -> f64 {
    let gap = moved(a, -1.0, b);
    dot(&gap, &gap, scales).sqrt()
}

/// Newton's method from `guess`, across the direction `normal`. The tangent points along `normal`.
pub(super) fn correct(
    curve: &mut impl ImplicitCurve,
    guess: &[f64],
    normal: &[f64],
) -> Option<CurvePoint> {
    let scales = curve.scales(guess);
    let size = guess.len();
    let mut u = guess.to_vec();
    let mut before = f64::INFINITY;
    for _ in 0..NEWTON_STEPS {
        let (residuals, slopes) = curve.equations(&u)?;
        let entry = |i: usize, j: usize| {
            if i + 1 < size { slopes[(i, j)] * scales[j] } else { normal[j] / scales[j] }
        };
        let weights: Vec<f64> =
            (0..size).map(|i| (0..size).map(|j| entry(i, j).abs()).fold(0.0, f64::max)).collect();
        let inverse = Matrix::from_fn(size, size, |i, j| entry(i, j) / weights[i]).inverse();
        let step = inverse.apply(
            &residuals.iter().zip(&weights).map(|(r, weight)| r / weight).collect::<Vec<_>>(),
        );
        let length = step.iter().fold(0.0, |length: f64, x| length.hypot(*x));
        let at_rounding = length > 0.5 * before && length < STAGNATION * curve.tolerance();
        if !(inverse.is_finite() && (length < before.min(LONGEST_NEWTON_STEP) || at_rounding)) {
            return None;
        }
        (0..size).for_each(|j| u[j] -= step[j] * scales[j]);
        if length < curve.tolerance() || at_rounding {
            let norm = (0..size).fold(0.0, |norm: f64, j| norm.hypot(inverse[(j, size - 1)]));
            return Some(CurvePoint {
                u,
                tangent: (0..size).map(|j| inverse[(j, size - 1)] / norm * scales[j]).collect(),
            });
        }
        before = length;
    }
    None
}

/// A solution near `guess`, with its tangent. `None` where branches cross.
pub(super) fn seed(curve: &mut impl ImplicitCurve, guess: &[f64]) -> Option<CurvePoint> {
    let (_, slopes) = curve.equations(guess)?;
    let scales = curve.scales(guess);
    // A row of zeros makes the matrix square, also where there is no equation at all.
    let scaled = Matrix::from_fn(guess.len(), guess.len(), |i, j| {
        if i < slopes.rows { slopes[(i, j)] * scales[j] } else { 0.0 }
    });
    let weights: Vec<f64> = scaled
        .entries
        .chunks(guess.len())
        .map(|row| row.iter().fold(LEAST_SCALE, |most: f64, x| most.max(x.abs())))
        .collect();
    let null_space = Matrix::from_fn(guess.len(), guess.len(), |i, j| scaled[(i, j)] / weights[i])
        .pseudo_inverse(NULL_DIRECTION)?
        .null_space;
    let [direction] = &null_space[..] else { return None };
    correct(
        curve,
        guess,
        &direction.iter().zip(&scales).map(|(x, scale)| x * scale).collect::<Vec<_>>(),
    )
}

/// The point of the curve a share of the way from `a` to `b`.
pub(super) fn between(
    curve: &mut impl ImplicitCurve,
    a: &CurvePoint,
    b: &CurvePoint,
    share: f64,
) -> CurvePoint {
    let scales = curve.scales(&a.u);
    let chord = moved(&b.u, -1.0, &a.u);
    let length = dot(&chord, &chord, &scales).sqrt();
    // A cubic through both ends is close enough to stay on this branch where another crosses it.
    let bend = |point: &CurvePoint, i: usize| {
        point.tangent[i] * length / dot(&point.tangent, &point.tangent, &scales).sqrt() - chord[i]
    };
    let rest = 1.0 - share;
    let guess: Vec<f64> = (0..chord.len())
        .map(|i| a.u[i] + share * (chord[i] + rest * (rest * bend(a, i) - share * bend(b, i))))
        .collect();
    let near = |point: &CurvePoint| {
        distance(&point.u, &guess, &scales) < CUBIC_ERROR * length + LEAST_CUBIC_ERROR
    };
    correct(curve, &guess, &chord).filter(near).unwrap_or(CurvePoint {
        u: guess,
        tangent: if share < 0.5 { a } else { b }.tangent.clone(),
    })
}

/// A test function's value, a share of the way along a step.
#[derive(Clone, Copy)]
struct TestValue {
    share: f64,
    value: f64,
}

/// Where `test`, which is `ends` at `a` and `b`, passes through zero. False position, Illinois rule.
pub(super) fn locate<C: ImplicitCurve>(
    curve: &mut C,
    [a, b]: [&CurvePoint; 2],
    ends: [f64; 2],
    mut test: impl FnMut(&mut C, &CurvePoint) -> Option<f64>,
) -> (f64, CurvePoint) {
    let at_a = TestValue { share: 0.0, value: ends[0] };
    let at_b = TestValue { share: 1.0, value: ends[1] };
    let (mut old, mut new) = (at_a, at_b);
    let (mut best, mut best_point) =
        if ends[0].abs() < ends[1].abs() { (at_a, a.clone()) } else { (at_b, b.clone()) };
    for _ in 0..LOCATING_STEPS {
        let share = new.share - new.value * (new.share - old.share) / (new.value - old.value);
        let share = if share.is_finite() { share } else { 0.5 * (old.share + new.share) };
        if best.value == 0.0
            || old.value * new.value > 0.0
            || (share - new.share).abs() < 0.1 * curve.tolerance()
        {
            break;
        }
        let point = between(curve, a, b, share);
        let Some(value) = test(curve, &point) else { break };
        let probe = TestValue { share, value };
        if value.abs() < best.value.abs() || (share - old.share).abs() < TIGHT_BRACKET {
            (best, best_point) = (probe, point);
        }
        old = if (value < 0.0) != (new.value < 0.0) {
            new
        } else {
            TestValue { value: 0.5 * old.value, ..old }
        };
        new = probe;
    }
    (best.share, best_point)
}

/// Whether the curve passes through `target` between `a` and `b`.
fn passes(curve: &mut impl ImplicitCurve, a: &CurvePoint, b: &CurvePoint, target: &[f64]) -> bool {
    let scales = curve.scales(&a.u);
    let chord = moved(&b.u, -1.0, &a.u);
    let length = dot(&chord, &chord, &scales).sqrt();
    let share = dot(&moved(target, -1.0, &a.u), &chord, &scales) / (length * length);
    let guess = moved(&a.u, share, &chord);
    (-STEP_OVERLAP..=1.0 + STEP_OVERLAP).contains(&share)
        && distance(&guess, target, &scales) < LARGEST_CORRECTION * length + LEAST_CORRECTION
        && correct(curve, &guess, &chord).is_none_or(|CurvePoint { u, tangent }| {
            // The correction lands beside the target, so only the gap across the curve counts.
            let along =
                dot(&moved(target, -1.0, &u), &tangent, &scales) / dot(&tangent, &tangent, &scales);
            distance(&moved(&u, along, &tangent), target, &scales)
                < ON_THE_CURVE + 10.0 * along * along
        })
}

impl TracedCurve {
    pub fn covers(&self, curve: &mut impl ImplicitCurve, target: &[f64]) -> bool {
        let at_end =
            |point: &CurvePoint| distance(&point.u, target, &curve.scales(&point.u)) < ON_THE_CURVE;
        self.points.iter().any(at_end)
            || self.points.windows(2).any(|pair| passes(curve, &pair[0], &pair[1], target))
    }

    /// From `start` in the direction of its tangent.
    pub fn onward(
        curve: &mut impl ImplicitCurve,
        start: CurvePoint,
        began: End,
        control: &Control,
    ) -> Self {
        let first = if curve.watches_branch_points() { 10.0 * LEAP } else { 0.05 };
        let mut points = vec![start];
        let mut length = first;
        let mut earlier = 0.0;
        let end = loop {
            let last = &points[points.len() - 1];
            if points.len() > POINTS || control.check().is_err() {
                break End::Budget;
            }
            if curve.watches_branch_points() {
                let now = branch_point_test(curve, last);
                let gone = points
                    .len()
                    .checked_sub(2)
                    .map_or(0.0, |k| distance(&points[k].u, &last.u, &curve.scales(&last.u)));
                let ahead = gone * now / (std::mem::replace(&mut earlier, now) - now);
                if ahead > 0.0 {
                    length = if ahead > 2.0 * LEAP {
                        length.min(0.6 * ahead)
                    } else {
                        length.min(ahead + 2.0 * LEAP)
                    };
                }
            }
            let (next, arrived) = match step(curve, last, &mut length) {
                Ok(step) => step,
                Err(end) => break end,
            };
            if let Some(end) = curve.finished(last, &next) {
                break end;
            }
            if points.len() > 3 && passes(curve, last, &next, &points[0].u) {
                points.push(points[0].clone());
                return Self { points, ends: [End::Closed; 2] };
            }
            points.push(next);
            if let Some(end) = arrived {
                break end;
            }
        };
        Self { points, ends: [began, end] }
    }

    pub fn both_ways(curve: &mut impl ImplicitCurve, start: CurvePoint, control: &Control) -> Self {
        let reverse = |point: &CurvePoint| CurvePoint {
            u: point.u.clone(),
            tangent: point.tangent.iter().map(|x| -x).collect(),
        };
        let back = Self::onward(curve, reverse(&start), End::Closed, control);
        if back.ends[1] == End::Closed {
            return back;
        }
        let forth = Self::onward(curve, start, back.ends[1], control);
        Self {
            points: back.points[1..].iter().rev().map(reverse).chain(forth.points).collect(),
            ..forth
        }
    }
}

/// The determinant of the slopes with the tangent below them. It is zero where branches cross.
fn branch_point_test(curve: &mut impl ImplicitCurve, point: &CurvePoint) -> f64 {
    let scales = curve.scales(&point.u);
    let size = point.u.len();
    curve.equations(&point.u).map_or(f64::NAN, |(_, slopes)| {
        let entry = |i: usize, j: usize| {
            if i + 1 < size { slopes[(i, j)] * scales[j] } else { point.tangent[j] / scales[j] }
        };
        complex::determinant(size, |i, j| entry(i, j).into()).re
    })
}

/// Between two directions, of which the first has length `norm`.
fn angle(from: &[f64], norm: f64, to: &[f64], scales: &[f64]) -> f64 {
    (dot(from, to, scales) / norm / dot(to, to, scales).sqrt()).min(1.0).acos()
}

/// The next point, and the end that it lies on, if any.
fn step(
    curve: &mut impl ImplicitCurve,
    from: &CurvePoint,
    length: &mut f64,
) -> Result<(CurvePoint, Option<End>), End> {
    let scales = curve.scales(&from.u);
    let bounds = curve.bounds();
    // The first bound on the way to `to`: how far along, its unknown, its value and its meaning.
    let crossing = |to: &[f64]| {
        let sides = bounds.iter().flat_map(|&(i, sides)| [(i, -1.0, sides[0]), (i, 1.0, sides[1])]);
        let beyond = sides.filter(|&(i, outward, (limit, _))| {
            (to[i] - limit) * outward > BEYOND_BOUND * scales[i]
        });
        beyond
            .map(|(i, _, (limit, end))| ((limit - from.u[i]) / (to[i] - from.u[i]), i, limit, end))
            .min_by(|(a, ..), (b, ..)| a.total_cmp(b))
    };
    let norm = dot(&from.tangent, &from.tangent, &scales).sqrt();
    let turn = |to: &CurvePoint| angle(&from.tangent, norm, &to.tangent, &scales);
    loop {
        let guess = moved(&from.u, *length / norm, &from.tangent);
        // At a kink the turn does not shrink with the step.
        let kinked = *length < KINK_STEP;
        let smooth = |to: &CurvePoint, guess: &[f64]| {
            kinked
                || (turn(to) < SHARPEST_TURN
                    && distance(&to.u, guess, &scales) < LARGEST_CORRECTION * *length)
        };
        let next = correct(curve, &guess, &from.tangent).filter(|to| {
            smooth(to, &guess)
                && distance(&to.u, &guess, &scales) < LARGEST_KINK_CORRECTION * *length
        });
        match (crossing(next.as_ref().map_or(&guess, |to| &to.u)), next) {
            (None, Some(next)) => {
                *length = (*length * (curve.turn() / turn(&next)).clamp(0.5, 2.0))
                    .clamp(SHORTEST_STEP, LONGEST_STEP);
                return Ok((next, None));
            }
            (Some((share, .., end)), _) if share * *length < AT_BOUND => return Err(end),
            (Some((share, i, limit, end)), _) => {
                let mut guess = moved(&from.u, share * *length / norm, &from.tangent);
                guess[i] = limit;
                let across: Vec<f64> =
                    (0..guess.len()).map(|j| if j == i { from.tangent[i] } else { 0.0 }).collect();
                if let Some(mut last) = correct(curve, &guess, &across)
                    .filter(|to| smooth(to, &guess) && crossing(&to.u).is_none())
                {
                    last.u[i] = limit;
                    return Ok((last, Some(end)));
                }
                *length *= 0.6 * share;
            }
            (None, None) if *length < SHORTEST_STEP => return Err(End::Stalled),
            (None, None) => *length *= 0.35,
        }
    }
}

/// Slopes by central differences, for equations whose own slopes would need second derivatives.
/// The residuals are exact, and so is the solution.
pub(super) fn central_differences(
    u: &[f64],
    scales: &[f64],
    mut residuals: impl FnMut(&[f64]) -> Option<Vec<f64>>,
) -> Option<(Vec<f64>, Matrix)> {
    let here = residuals(u)?;
    let mut slopes = Matrix::from_fn(here.len(), u.len(), |_, _| 0.0);
    for j in 0..u.len() {
        let mut shifted = |sign: f64| {
            residuals(
                &(0..u.len())
                    .map(|k| u[k] + f64::from(k == j) * sign * DIFFERENCE_STEP * scales[j])
                    .collect::<Vec<_>>(),
            )
        };
        let up = shifted(1.0)?;
        let down = shifted(-1.0)?;
        (0..here.len())
            .for_each(|i| slopes[(i, j)] = (up[i] - down[i]) / (2.0 * DIFFERENCE_STEP * scales[j]));
    }
    Some((here, slopes))
}
