//! What a delay equation remembers: the solution as far back as its delays reach, and the times
//! at which a jump at the start echoes.

use crate::segment::Segment;
use std::collections::VecDeque;

/// Times within this share of each other are one, as sums of the same delays in another order are.
pub(crate) const SAME_TIME: f64 = 1e-13;
/// A span within this share of a delay is that delay. It must be wider than [`SAME_TIME`].
pub(crate) const SAME_DELAY: f64 = 1e-12;
/// After so many echoes, a jump is in a derivative that a method of order 8 does not feel.
const MAX_ECHOES: usize = 8;
/// The first echoes are the roughest, and are followed however many breakpoints are waiting.
const MIN_ECHOES: usize = 2;
/// With more waiting than this, the later echoes would cost more steps than they save.
const MAX_BREAKPOINTS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Past {
    /// One for each of the system's delays.
    pub lags: Vec<f64>,
    segments: VecDeque<Segment>,
    /// Where each delay last looked.
    cursors: Vec<usize>,
    /// Latest first, each with the number of echoes that led to it.
    breakpoints: Vec<(f64, usize)>,
    /// A guess at the step under way, for delays shorter than that step.
    pub guess: Option<Segment>,
}

impl Past {
    pub fn new(lags: Vec<f64>) -> Self {
        let mut past = Self { cursors: vec![0; lags.len()], lags, ..Self::default() };
        past.echo(0.0, 0);
        past
    }

    /// Infinite where there is no delay.
    pub fn shortest(&self) -> f64 {
        self.lags.iter().copied().filter(|&lag| lag > 0.0).fold(f64::INFINITY, f64::min)
    }

    pub fn longest(&self) -> f64 {
        self.lags.iter().copied().fold(0.0, f64::max)
    }

    /// A variable's value at `t`, which is not before the start.
    #[inline]
    pub fn recall(&mut self, delay: usize, variable: usize, t: f64) -> f64 {
        if let Some(guess) = &self.guess
            && (t > guess.start || self.segments.is_empty())
        {
            return guess.value(variable, t);
        }
        let Some(last) = self.segments.len().checked_sub(1) else { return f64::NAN };
        let mut cursor = self.cursors[delay].min(last);
        if !(self.segments[cursor].start..=self.segments[cursor].end).contains(&t) {
            cursor = self.segments.partition_point(|segment| segment.end < t).min(last);
            self.cursors[delay] = cursor;
        }
        self.segments[cursor].value(variable, t)
    }

    pub fn push(&mut self, segment: &Segment) {
        if self.lags.is_empty() {
            return;
        }
        let reach = segment.start - self.longest();
        let mut spare = Segment::default();
        while self.segments.front().is_some_and(|oldest| oldest.end < reach) {
            spare = self.segments.pop_front().unwrap_or_default();
            self.cursors.iter_mut().for_each(|cursor| *cursor = cursor.saturating_sub(1));
        }
        spare.curves.clone_from(&segment.curves);
        self.segments.push_back(Segment { curves: spare.curves, ..*segment });
    }

    /// Multiplies the variables from `first` on.
    pub fn rescale(&mut self, first: usize, factor: f64) {
        for (polynomial, _) in self.segments.iter_mut().flat_map(|s| &mut s.curves[first..]) {
            polynomial.iter_mut().for_each(|c| *c *= factor);
        }
    }

    pub fn next_breakpoint(&self) -> f64 {
        self.breakpoints.last().map_or(f64::INFINITY, |(t, _)| *t)
    }

    /// Returns whether `t` is a breakpoint, and schedules its echoes.
    pub fn arrive(&mut self, t: f64) -> bool {
        let mut hit = false;
        while let Some((at, echoes)) =
            self.breakpoints.pop_if(|(at, _)| *at <= t * (1.0 + SAME_TIME))
        {
            self.echo(at, echoes);
            hit = true;
        }
        hit
    }

    /// Each echo is one derivative smoother. With many delays there are too many to follow for
    /// long, and the error control takes over.
    pub fn echo(&mut self, t: f64, echoes: usize) {
        if echoes >= MAX_ECHOES
            || (echoes >= MIN_ECHOES && self.breakpoints.len() > MAX_BREAKPOINTS)
        {
            return;
        }
        for at in self.lags.iter().map(|lag| t + lag).filter(|&at| at > t * (1.0 + SAME_TIME)) {
            let place =
                self.breakpoints.partition_point(|(other, _)| *other > at * (1.0 + SAME_TIME));
            match self.breakpoints.get_mut(place) {
                Some((other, count)) if *other >= at * (1.0 - SAME_TIME) => {
                    *count = (*count).min(echoes + 1)
                }
                _ => self.breakpoints.insert(place, (at, echoes + 1)),
            }
        }
    }
}
