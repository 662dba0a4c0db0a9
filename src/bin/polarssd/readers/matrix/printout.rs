//! What programs print for people. Its layout changes with the window and the version, so where
//! it is not plain rows, it is refused with the line that saves the matrix properly.

use anyhow::{Result, bail};

use crate::readers::text::{before_comment, quoted};

/// A text that gives a printout away, what that is, and what to do instead.
const SIGNS: [(&str, &str, &str); 6] = [
    (
        "Column",
        "a printout of MATLAB or Octave, in blocks of columns",
        "save the matrix with dlmwrite('h.csv', H)",
    ),
    (
        "Z(2)",
        "a printout of GAP",
        "save the matrix with PrintTo(\"h.txt\", List(H, IntVecFFE))",
    ),
    (
        "GF([",
        "a printout of the galois package",
        "save the matrix with numpy.savetxt(\"h.txt\", H, fmt=\"%d\")",
    ),
    (
        "Code over GF(",
        "Magma's printout of a code",
        "keep only the rows of its matrix, or print GeneratorMatrix(C)",
    ),
    (
        "[,1]",
        "a printout of R",
        "save the matrix with write.csv(H, \"h.csv\")",
    ),
    (
        "...",
        "a printout that leaves values out, or continues lines",
        "save the whole matrix with a row to a line, as numpy.savetxt does",
    ),
];

/// Refuses a printout by its name. This is for a text that could not be read.
pub fn refuse(text: &str) -> Result<()> {
    for (sign, name, advice) in SIGNS {
        let shows = |line: &str| match sign {
            "Column" => is_column_heading(line),
            _ => before_comment(line).contains(sign),
        };
        if text.lines().any(shows) {
            bail!("it is {name}; {advice}");
        }
    }
    Ok(())
}

fn is_column_heading(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    matches!(words[..], ["Columns", _, "through" | "and", _])
}

/// Refuses a file of Octave's `save`, unless it holds one matrix as rows. Octave puts all that
/// tells its variables apart in comments, so they would run together.
pub fn refuse_octave(text: &str) -> Result<()> {
    const ADVICE: &str = "save one matrix with dlmwrite('h.csv', full(H))";
    let values = |key: &'static str| text.lines().filter_map(move |it| it.strip_prefix(key));
    let (mut names, mut types) = (values("# name: "), values("# type: "));
    if let (Some(first), Some(second), Some(_)) = (names.next(), names.next(), types.next()) {
        let (first, second) = (quoted(first.trim()), quoted(second.trim()));
        bail!(
            "it is an Octave file that holds two matrices or more, {first} and {second}; {ADVICE}"
        );
    }
    if values("# nnz: ")
        .chain(values("# ndims: "))
        .next()
        .is_some()
    {
        bail!("it is an Octave file with a sparse, logical or integer matrix; {ADVICE}");
    }
    Ok(())
}
