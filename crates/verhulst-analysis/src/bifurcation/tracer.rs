//! Follows a curve of solutions by pseudo-arclength continuation (Keller 1977), in coordinates
//! scaled to the curve itself, so that units do not matter.

use super::result::End;
use crate::{complex, matrix::Matrix};
use verhulst_base::control::Control;

/// Points on one branch in one direction.
const POINTS: usize = 1500;
const LONGEST: f64 = 0.25;
const SHORTEST: f64 = 1e-8;
/// How near a crossing of branches to come before stepping over it.
const LEAP: f64 = 1e-4;

/// One equation fewer than unknowns.
pub(super) trait Curve {
    /// The residuals and their slopes.
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)>;
    /// The change in each unknown that counts as large near `u`.
    fn scales(&self, u: &[f64]) -> Vec<f64>;
    fn bounds(&self) -> Vec<Bound>;

    /// The scaled error that the equations can be solved to.
    fn tolerance(&self) -> f64 {
        1e-12
    }

    /// Whether to slow down where another branch crosses. The tip of a pitchfork can be so sharp
    /// that a long step lands on the other branch without any sign of it.
    fn is_wary(&self) -> bool {
        false
    }

    /// The angle to turn through in one step.
    fn turn(&self) -> f64 {
        0.08
    }

    /// A reason of the curve's own to leave out `next` and stop.
    fn finished(&mut self, _last: &Point, _next: &Point) -> Option<End> {
        None
    }
}

/// An unknown, its lowest and highest value, and what it means to reach each.
pub(super) type Bound = (usize, [(f64, End); 2]);

#[derive(Clone, Debug)]
pub(super) struct Point {
    pub u: Vec<f64>,
    /// Of length 1 in scaled coordinates.
    pub tangent: Vec<f64>,
}

pub(super) struct Path {
    pub points: Vec<Point>,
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
pub(super) fn correct(curve: &mut impl Curve, guess: &[f64], normal: &[f64]) -> Option<Point> {
    let (scales, size) = (curve.scales(guess), guess.len());
    let (mut u, mut before) = (guess.to_vec(), f64::INFINITY);
    for _ in 0..12 {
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
        let at_rounding = length > 0.5 * before && length < 1e4 * curve.tolerance();
        if !(inverse.is_finite() && (length < before.min(2.0) || at_rounding)) {
            return None;
        }
        (0..size).for_each(|j| u[j] -= step[j] * scales[j]);
        if length < curve.tolerance() || at_rounding {
            let norm = (0..size).fold(0.0, |norm: f64, j| norm.hypot(inverse[(j, size - 1)]));
            return Some(Point {
                u,
                tangent: (0..size).map(|j| inverse[(j, size - 1)] / norm * scales[j]).collect(),
            });
        }
        before = length;
    }
    None
}

/// A solution near `guess`, with its tangent. `None` where branches cross.
pub(super) fn seed(curve: &mut impl Curve, guess: &[f64]) -> Option<Point> {
    let ((_, slopes), scales) = (curve.equations(guess)?, curve.scales(guess));
    // A row of zeros makes the matrix square, also where there is no equation at all.
    let scaled = Matrix::from_fn(guess.len(), guess.len(), |i, j| {
        if i < slopes.rows { slopes[(i, j)] * scales[j] } else { 0.0 }
    });
    let weights: Vec<f64> = scaled
        .entries
        .chunks(guess.len())
        .map(|row| row.iter().fold(1e-300, |most: f64, x| most.max(x.abs())))
        .collect();
    let null_space = Matrix::from_fn(guess.len(), guess.len(), |i, j| scaled[(i, j)] / weights[i])
        .pseudo_inverse(1e-11)?
        .null_space;
    let [direction] = &null_space[..] else { return None };
    correct(
        curve,
        guess,
        &direction.iter().zip(&scales).map(|(x, scale)| x * scale).collect::<Vec<_>>(),
    )
}

/// The point of the curve a share of the way from `a` to `b`.
pub(super) fn between(curve: &mut impl Curve, a: &Point, b: &Point, share: f64) -> Point {
    let (scales, chord) = (curve.scales(&a.u), moved(&b.u, -1.0, &a.u));
    let length = dot(&chord, &chord, &scales).sqrt();
    // A cubic through both ends is close enough to stay on this branch where another crosses it.
    let bend = |point: &Point, i: usize| {
        point.tangent[i] * length / dot(&point.tangent, &point.tangent, &scales).sqrt() - chord[i]
    };
    let rest = 1.0 - share;
    let guess: Vec<f64> = (0..chord.len())
        .map(|i| a.u[i] + share * (chord[i] + rest * (rest * bend(a, i) - share * bend(b, i))))
        .collect();
    let near = |point: &Point| distance(&point.u, &guess, &scales) < 0.1 * length + 1e-9;
    correct(curve, &guess, &chord)
        .filter(near)
        .unwrap_or(Point { u: guess, tangent: if share < 0.5 { a } else { b }.tangent.clone() })
}

/// Where `test`, which is `ends` at `a` and `b`, passes through zero. False position, Illinois rule.
pub(super) fn locate<C: Curve>(
    curve: &mut C,
    [a, b]: [&Point; 2],
    ends: [f64; 2],
    mut test: impl FnMut(&mut C, &Point) -> Option<f64>,
) -> (f64, Point) {
    let (mut old, mut new) = ((0.0, ends[0]), (1.0, ends[1]));
    let mut best = if ends[0].abs() < ends[1].abs() {
        (ends[0].abs(), 0.0, a.clone())
    } else {
        (ends[1].abs(), 1.0, b.clone())
    };
    for _ in 0..60 {
        let share = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        let share = if share.is_finite() { share } else { 0.5 * (old.0 + new.0) };
        if best.0 == 0.0 || old.1 * new.1 > 0.0 || (share - new.0).abs() < 0.1 * curve.tolerance() {
            break;
        }
        let point = between(curve, a, b, share);
        let Some(value) = test(curve, &point) else { break };
        if value.abs() < best.0 || (share - old.0).abs() < 1e-6 {
            best = (value.abs(), share, point);
        }
        old = if (value < 0.0) != (new.1 < 0.0) { new } else { (old.0, 0.5 * old.1) };
        new = (share, value);
    }
    (best.1, best.2)
}

/// Whether the curve passes through `target` between `a` and `b`.
fn passes(curve: &mut impl Curve, a: &Point, b: &Point, target: &[f64]) -> bool {
    let (scales, chord) = (curve.scales(&a.u), moved(&b.u, -1.0, &a.u));
    let length = dot(&chord, &chord, &scales).sqrt();
    let share = dot(&moved(target, -1.0, &a.u), &chord, &scales) / (length * length);
    let guess = moved(&a.u, share, &chord);
    (-0.01..=1.01).contains(&share)
        && distance(&guess, target, &scales) < 0.2 * length + 1e-6
        && correct(curve, &guess, &chord).is_none_or(|Point { u, tangent }| {
            // The correction lands beside the target, so only the gap across the curve counts.
            let along =
                dot(&moved(target, -1.0, &u), &tangent, &scales) / dot(&tangent, &tangent, &scales);
            distance(&moved(&u, along, &tangent), target, &scales) < 1e-4 + 10.0 * along * along
        })
}

impl Path {
    pub fn covers(&self, curve: &mut impl Curve, target: &[f64]) -> bool {
        let at_end = |point: &Point| distance(&point.u, target, &curve.scales(&point.u)) < 1e-4;
        self.points.iter().any(at_end)
            || self.points.windows(2).any(|pair| passes(curve, &pair[0], &pair[1], target))
    }

    /// From `start` in the direction of its tangent.
    pub fn onward(curve: &mut impl Curve, start: Point, began: End, control: &Control) -> Self {
        let first = if curve.is_wary() { 10.0 * LEAP } else { 0.05 };
        let (mut points, mut length, mut earlier) = (vec![start], first, 0.0);
        let end = loop {
            let last = &points[points.len() - 1];
            if points.len() > POINTS || control.check().is_err() {
                break End::Budget;
            }
            if curve.is_wary() {
                let now = volume(curve, last);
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

    pub fn both_ways(curve: &mut impl Curve, start: Point, control: &Control) -> Self {
        let reverse = |point: &Point| Point {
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
fn volume(curve: &mut impl Curve, point: &Point) -> f64 {
    let (scales, size) = (curve.scales(&point.u), point.u.len());
    curve.equations(&point.u).map_or(f64::NAN, |(_, slopes)| {
        let entry = |i: usize, j: usize| {
            if i + 1 < size { slopes[(i, j)] * scales[j] } else { point.tangent[j] / scales[j] }
        };
        complex::determinant(size, |i, j| entry(i, j).into()).re
    })
}

/// The next point, and the end that it lies on, if any.
fn step(
    curve: &mut impl Curve,
    from: &Point,
    length: &mut f64,
) -> Result<(Point, Option<End>), End> {
    let (scales, bounds) = (curve.scales(&from.u), curve.bounds());
    // The first bound on the way to `to`: how far along, its unknown, its value and its meaning.
    let crossing = |to: &[f64]| {
        let sides = bounds.iter().flat_map(|&(i, sides)| [(i, -1.0, sides[0]), (i, 1.0, sides[1])]);
        let beyond =
            sides.filter(|&(i, outward, (limit, _))| (to[i] - limit) * outward > 1e-11 * scales[i]);
        beyond
            .map(|(i, _, (limit, end))| ((limit - from.u[i]) / (to[i] - from.u[i]), i, limit, end))
            .min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let norm = dot(&from.tangent, &from.tangent, &scales).sqrt();
    let turn = |to: &Point| {
        (dot(&from.tangent, &to.tangent, &scales)
            / norm
            / dot(&to.tangent, &to.tangent, &scales).sqrt())
        .min(1.0)
        .acos()
    };
    loop {
        let guess = moved(&from.u, *length / norm, &from.tangent);
        // At a kink the turn does not shrink with the step.
        let kinked = *length < 1e3 * SHORTEST;
        let smooth = |to: &Point, guess: &[f64]| {
            kinked || (turn(to) < 0.35 && distance(&to.u, guess, &scales) < 0.2 * *length)
        };
        let next = correct(curve, &guess, &from.tangent)
            .filter(|to| smooth(to, &guess) && distance(&to.u, &guess, &scales) < 1e3 * *length);
        match (crossing(next.as_ref().map_or(&guess, |to| &to.u)), next) {
            (None, Some(next)) => {
                *length = (*length * (curve.turn() / turn(&next)).clamp(0.5, 2.0))
                    .clamp(SHORTEST, LONGEST);
                return Ok((next, None));
            }
            (Some((share, .., end)), _) if share * *length < 1e-7 => return Err(end),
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
            (None, None) if *length < SHORTEST => return Err(End::Stalled),
            (None, None) => *length *= 0.35,
        }
    }
}

/// Slopes by central differences, for equations whose own slopes would need second derivatives.
/// The residuals are exact, and so is the solution.
pub(super) fn differenced(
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
                    .map(|k| u[k] + f64::from(k == j) * sign * 1e-5 * scales[j])
                    .collect::<Vec<_>>(),
            )
        };
        let (up, down) = (shifted(1.0)?, shifted(-1.0)?);
        (0..here.len()).for_each(|i| slopes[(i, j)] = (up[i] - down[i]) / (2e-5 * scales[j]));
    }
    Some((here, slopes))
}
