//! The inner loops of linear algebra. They stay out of line, for this crate is compiled with
//! vectorisation and their callers may not be.

/// Partial sums that do not wait for one another.
const PARTIAL_SUMS: usize = 8;

/// Over the length of `a`.
#[inline(never)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_chunks, a_rest) = a.as_chunks::<PARTIAL_SUMS>();
    let (b_chunks, b_rest) = b[..a.len()].as_chunks::<PARTIAL_SUMS>();
    let mut sums = [0.0; PARTIAL_SUMS];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        (0..PARTIAL_SUMS).for_each(|k| sums[k] += a[k] * b[k]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    if a_chunks.is_empty() { rest } else { rest + sums.iter().sum::<f64>() }
}

/// A factor of zero costs nothing, for the slopes of a large model are mostly zeros.
#[inline(never)]
pub fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    if factor != 0.0 {
        target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
    }
}

/// Turns each pair of entries clockwise, by the angle with this cosine and sine.
#[inline(never)]
pub fn rotate(xs: &mut [f64], ys: &mut [f64], cos: f64, sin: f64) {
    for (x, y) in xs.iter_mut().zip(ys) {
        (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
    }
}

/// The Euclidean length, also where the squares would overflow or underflow.
pub fn length(vector: &[f64]) -> f64 {
    let square = dot(vector, vector);
    if (f64::MIN_POSITIVE / f64::EPSILON..f64::MAX).contains(&square) {
        square.sqrt()
    } else {
        vector.iter().fold(0.0, |length: f64, &x| length.hypot(x))
    }
}
