//! Matrices of formulas.

use verhulst_algebra::{ratio::Ratio, symbols::Algebra};

pub(super) type Square = Vec<Vec<Ratio>>;

pub(super) fn sum(terms: impl Iterator<Item = Ratio>) -> Ratio {
    terms.fold(Ratio::default(), |sum, term| &sum + &term)
}

/// Of these rows and as many columns, by cofactors.
pub(super) fn determinant(matrix: &Square, rows: &[usize], columns: &[usize]) -> Ratio {
    let Some((&row, rest)) = rows.split_first() else { return 1.into() };
    sum((0..columns.len()).filter(|&k| !matrix[row][columns[k]].is_zero()).map(|k| {
        let term = &matrix[row][columns[k]]
            * &determinant(matrix, rest, &[&columns[..k], &columns[k + 1..]].concat());
        if k % 2 == 0 { term } else { -&term }
    }))
}

/// Brings the rows to reduced echelon form, and returns the column of each one's pivot.
pub(super) fn row_reduce(
    algebra: &Algebra,
    rows: &mut Vec<Vec<Ratio>>,
    order: &[usize],
) -> Option<Vec<usize>> {
    let mut pivots = Vec::new();
    for &column in order {
        let Some(found) = (pivots.len()..rows.len()).find(|&row| !rows[row][column].is_zero())
        else {
            continue;
        };
        let row = rows.remove(found);
        let row: Vec<Ratio> =
            row.iter().map(|entry| algebra.divide(entry, &row[column])).collect::<Option<_>>()?;
        for other in rows.iter_mut().filter(|other| !other[column].is_zero()) {
            *other = other
                .iter()
                .zip(&row)
                .map(|(entry, own)| entry - &(&other[column] * own))
                .collect();
        }
        rows.insert(pivots.len(), row);
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    Some(pivots)
}
