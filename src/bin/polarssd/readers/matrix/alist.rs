//! MacKay's alist format: the size, the largest weights, the weight of each column and of each row,
//! and then the places of their ones, from 1.
//!
//! Published files pad those lists with zeros or do not, and some leave out the weights or the rows.

use anyhow::{Result, bail, ensure};

use super::{Line, Matrix};

/// The numbers of a line.
struct List {
    line: u64,
    numbers: Vec<usize>,
}

impl List {
    fn of(line: &Line) -> Result<Self> {
        Ok(Self {
            line: line.number,
            numbers: line.numbers()?,
        })
    }

    /// Its numbers but the padding, each with the line.
    fn places(&self) -> impl Iterator<Item = Place> {
        let numbers = self.numbers.iter().filter(|&&number| number > 0);
        numbers.map(|&number| (self.line, number))
    }
}

type Place = (u64, usize);

/// Reads what follows the `size`: the columns, the rows, and perhaps the size of a field.
pub fn read(size: &[usize], lines: &[Line]) -> Result<Matrix> {
    let (columns, rows) = (size[0], size[1]);
    if let Some(field) = size.get(2).filter(|&&field| field != 2) {
        bail!("the matrix is not binary: its first line says that it is over GF({field})");
    }
    Matrix::zeros(rows, columns)?;
    let mut lists = lines.iter().map(List::of).collect::<Result<Vec<_>>>()?;
    lists.retain(|list| !list.numbers.is_empty());
    ensure!(
        lists.first().is_some_and(|list| list.numbers.len() == 2),
        "in an alist, the size must be followed by a line with the two largest weights"
    );
    let lists = &lists[1..];
    let matrix = by_weights(lists, columns, rows).and_then(|it| fill(&it, columns, rows));
    // Without weights, only the lines tell the lists apart.
    let has_weights =
        matches!(lists, [a, b, ..] if a.numbers.len() == columns && b.numbers.len() == rows);
    if matrix.is_err()
        && (lists.len() == columns || (lists.len() == columns + rows && !has_weights))
    {
        let lines: Vec<_> = lists.iter().map(|list| list.places().collect()).collect();
        let short = fill(&lines, columns, rows);
        if short.is_ok() || !has_weights {
            return short;
        }
    }
    matrix
}

/// The places of each column, and of each row if they follow, wherever the lines end.
fn by_weights(lists: &[List], columns: usize, rows: usize) -> Result<Vec<Vec<Place>>> {
    let mut numbers =
        (lists.iter()).flat_map(|list| list.numbers.iter().map(|&number| (list.line, number)));
    let weights: Vec<usize> = numbers
        .by_ref()
        .take(columns + rows)
        .map(|it| it.1)
        .collect();
    ensure!(
        weights.len() == columns + rows,
        "the alist is cut short: it lacks the weights of its {columns} columns and {rows} rows"
    );
    let places: Vec<Place> = numbers.filter(|&(_, number)| number > 0).collect();
    let sum = |weights: &[usize]| {
        weights
            .iter()
            .fold(0, |sum: usize, &it| sum.saturating_add(it))
    };
    let (ones, in_rows) = (sum(&weights[..columns]), sum(&weights[columns..]));
    ensure!(
        ones == in_rows,
        "the weights of the alist's {columns} columns add up to {ones}, but those of its {rows} \
         rows to {in_rows}"
    );
    let count = places.len();
    let listed = match count {
        _ if count == ones => columns,
        _ if count == ones.saturating_mul(2) => columns + rows,
        _ if count == ones.saturating_mul(4) => {
            bail!("the matrix is not binary: its lists give a value beside each place")
        }
        _ => bail!(
            "the alist is cut short or damaged: it lists {count} places, but its weights need \
             {ones} for the columns and as many for the rows"
        ),
    };
    let mut places = places.into_iter();
    let list = |&weight: &usize| places.by_ref().take(weight).collect();
    Ok(weights[..listed].iter().map(list).collect())
}

/// The matrix of the first `columns` lists. Any further ones are its rows, and must agree.
fn fill(lists: &[Vec<Place>], columns: usize, rows: usize) -> Result<Matrix> {
    let (by_columns, by_rows) = lists.split_at(columns);
    let bits = ones(by_columns, "row", rows, |column, row| {
        row * columns + column
    })?;
    if !by_rows.is_empty() {
        let again = ones(by_rows, "column", columns, |row, column| {
            row * columns + column
        })?;
        if let Some(at) = (0..bits.len()).find(|&at| bits[at] != again[at]) {
            bail!(
                "the alist's lists of row {} and of column {} disagree",
                at / columns + 1,
                at % columns + 1
            );
        }
    }
    Ok(Matrix {
        columns,
        bits,
        may_be_transposed: true,
        ..Matrix::default()
    })
}

/// Sets the bit at `index(list, place)` for each place. The lists are of `count` things called `noun`.
fn ones(
    lists: &[Vec<Place>],
    noun: &str,
    count: usize,
    index: impl Fn(usize, usize) -> usize,
) -> Result<Vec<u8>> {
    let mut bits = vec![0; lists.len() * count];
    for (list, places) in lists.iter().enumerate() {
        for &(line, place) in places {
            ensure!(
                place <= count,
                "line {line}: {noun} {place} is out of range, as the matrix has {count}"
            );
            let bit = &mut bits[index(list, place - 1)];
            ensure!(*bit == 0, "line {line}: {noun} {place} is listed twice");
            *bit = 1;
        }
    }
    Ok(bits)
}
