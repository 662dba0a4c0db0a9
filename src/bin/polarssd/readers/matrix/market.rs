//! The MatrixMarket exchange format (Boisvert, Pozo and Remington, NISTIR 5935), as SciPy's
//! `mmwrite` writes it: a banner, the size, and then an entry to a line.

use anyhow::{Context, Result, bail, ensure};

use super::{Line, Matrix};
use crate::readers::text::quoted;

/// The words of the banner after its first, if the text has one.
pub fn banner(text: &str) -> Option<Vec<String>> {
    let line = text.trim_start().lines().next()?.to_ascii_lowercase();
    let words = line.strip_prefix("%%matrixmarket")?.split_whitespace();
    Some(words.map(str::to_owned).collect())
}

/// Reads the lines that are neither blank nor comments.
pub fn read(banner: &[String], lines: &[Line]) -> Result<Matrix> {
    let banner: Vec<&str> = banner.iter().map(String::as_str).collect();
    let ["matrix", layout @ ("coordinate" | "array"), field, symmetry] = banner[..] else {
        bail!("its MatrixMarket banner must say matrix, coordinate or array, a type and a symmetry")
    };
    ensure!(
        field != "complex",
        "the matrix is not binary: it is complex"
    );
    ensure!(
        ["general", "symmetric"].contains(&symmetry),
        "the matrix is {}, but a binary one is general or symmetric",
        quoted(symmetry)
    );
    let (is_sparse, is_symmetric) = (layout == "coordinate", symmetry == "symmetric");
    let (head, entries) = lines.split_first().context("it holds no matrix")?;
    let size: Vec<usize> = counted(head, 2 + usize::from(is_sparse))?.numbers()?;
    let (rows, columns) = (size[0], size[1]);
    let mut matrix = Matrix::zeros(rows, columns)?;
    ensure!(
        !is_symmetric || rows == columns,
        "the matrix is said to be symmetric, but is not square"
    );

    // An array goes down each column, from the diagonal if it is symmetric.
    let top = |column: usize| if is_symmetric { column } else { 0 };
    let mut order = (0..columns).flat_map(|it| (top(it)..rows).map(move |row| (row, it)));
    let count = size.get(2).copied().unwrap_or(order.clone().count());
    ensure!(
        entries.len() == count,
        "the MatrixMarket file has {} entries, but declares {count}",
        entries.len()
    );
    let has_values = field != "pattern" || !is_sparse;
    let words = 2 * usize::from(is_sparse) + usize::from(has_values);
    for line in entries {
        let (entry, number) = (counted(line, words)?, line.number);
        let words: Vec<&str> = entry.words().collect();
        let index = |word: &str, most: usize| {
            let index = word.parse().ok().filter(|it| (1..=most).contains(it));
            let fault = || {
                format!(
                    "line {number}: {} is no index from 1 to {most}",
                    quoted(word)
                )
            };
            index.map(|it| it - 1).with_context(fault)
        };
        let (row, column) = match is_sparse {
            true => (index(words[0], rows)?, index(words[1], columns)?),
            false => order.next().unwrap_or_default(),
        };
        let value = if has_values {
            words[words.len() - 1]
        } else {
            "1"
        };
        match value.parse::<f64>() {
            Ok(0.0) => continue,
            Ok(1.0) => {}
            _ => bail!(
                "line {number}: the matrix is not binary: it holds {}",
                quoted(value)
            ),
        }
        let was = std::mem::replace(&mut matrix.bits[row * columns + column], 1);
        ensure!(was == 0, "line {number}: this entry is listed twice");
        if is_symmetric {
            matrix.bits[column * columns + row] = 1;
        }
    }
    Ok(matrix)
}

/// The line, if it has `count` words.
fn counted<'a, 'b>(line: &'b Line<'a>, count: usize) -> Result<&'b Line<'a>> {
    let (found, number) = (line.words().count(), line.number);
    ensure!(
        found == count,
        "line {number} has {found} number(s), but this MatrixMarket file needs {count} there"
    );
    Ok(line)
}
