//! Frozen sets: lists of indices as people save them, and AFF3CT's `.pc` files.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::{is_separator, unmarked};

const MAX_BYTES: u64 = 1 << 20;

/// The `count` frozen positions of a code of this `length`, in the file's order.
pub fn read_frozen(file: impl Read, length: usize, count: usize) -> Result<Vec<u32>> {
    let mut bytes = Vec::new();
    unmarked(file).take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "it is over 1 MiB, the limit for a frozen file"
    );
    ensure!(
        !bytes.contains(&0),
        "it is not text: save it as UTF-8, or as UTF-16 with a byte-order mark"
    );
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    let tokens = tokens(&text);
    match &tokens[..] {
        [n, channel, _noise, ranking @ ..] if n.is_length() && channel.is_word() => {
            least_reliable(n, ranking, length, count).context("read as an AFF3CT .pc file")
        }
        _ => list(&tokens, length, count),
    }
}

struct Token<'a> {
    line: usize,
    text: &'a str,
}

impl Token<'_> {
    fn is_numeric(&self) -> bool {
        let unsigned = self.text.trim_start_matches(['+', '-', '−', '.']);
        unsigned.starts_with(char::is_numeric)
    }

    fn is_length(&self) -> bool {
        self.index().is_ok_and(|n| n > 1 && n.is_power_of_two())
    }

    fn is_word(&self) -> bool {
        self.text.starts_with(char::is_alphabetic)
    }

    /// As much of it as a message can show.
    fn start(&self) -> String {
        self.text.chars().take(40).collect()
    }

    /// Its value. NumPy and MATLAB save whole numbers as `1.6e+01`.
    fn index(&self) -> Result<u32> {
        let is_index = |value: &f64| f64::from(*value as u32) == *value;
        let value = self.text.parse().ok().filter(is_index);
        value.map(|value| value as u32).with_context(|| {
            format!(
                "line {}: {:?} is no index (0, 1, 2, ...)",
                self.line,
                self.start()
            )
        })
    }
}

/// The words and numbers outside comments.
fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut in_block_comment = false;
    for (line, mut rest) in (1..).zip(text.split(['\n', '\r'])) {
        while !rest.is_empty() {
            if in_block_comment {
                let after = rest.split_once("*/").map(|(_, after)| after);
                (in_block_comment, rest) = (after.is_none(), after.unwrap_or_default());
            } else if let Some(after) = rest.strip_prefix("/*") {
                (in_block_comment, rest) = (true, after);
            } else if rest.starts_with(['#', '%']) || rest.starts_with("//") {
                break;
            } else {
                let ends = |c| is_separator(c) || "#%/=\u{FEFF}".contains(c);
                let (text, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                if text.is_empty() {
                    rest = after.strip_prefix(ends).unwrap_or_default();
                } else {
                    tokens.push(Token { line, text });
                    rest = after;
                }
            }
        }
    }
    // What NumPy prints around numbers: `np.int64(3)` and `dtype=int32`.
    tokens.retain(|token| {
        let kind = token.text.trim_start_matches("np.");
        let kind = kind.trim_end_matches(|c: char| c.is_ascii_digit());
        !["dtype", "int", "uint"].contains(&kind)
    });
    tokens
}

/// A list of the frozen positions, perhaps after a title or a name.
fn list(tokens: &[Token], length: usize, count: usize) -> Result<Vec<u32>> {
    let title = tokens.iter().take_while(|t| !t.is_numeric()).count();
    let entries = &tokens[title..];
    let found = entries
        .iter()
        .map(Token::index)
        .collect::<Result<Vec<_>>>()?;
    if found.len() != count {
        let hint = match found.len() {
            all if all == length && found.iter().all(|&entry| entry <= 1) => {
                "; list the positions themselves, not a mask of zeros and ones"
            }
            all if all == length => "; a ranking of all positions needs the header of a .pc file",
            others if others + count == length => "; are these the unfrozen positions?",
            _ => "",
        };
        let skipped = tokens[..title].last().map_or_else(String::new, |word| {
            format!(" after the title {:?}", word.start())
        });
        bail!(
            "it lists {} number(s){skipped}, but the code has {count} frozen position(s){hint}",
            found.len()
        );
    }
    positions(entries, length)
}

/// The end of a ranking of all `n` positions, most reliable first.
fn least_reliable(n: &Token, ranking: &[Token], length: usize, count: usize) -> Result<Vec<u32>> {
    let n = n.index()? as usize;
    ensure!(
        n == length,
        "it is for N = {n}, but the code has N = {length}"
    );
    let ranking = positions(ranking, length)?;
    ensure!(
        ranking.len() == length,
        "it ranks {} position(s), but must rank all {length}",
        ranking.len()
    );
    Ok(ranking[length.saturating_sub(count)..].to_vec())
}

/// Distinct positions below `length`.
fn positions(tokens: &[Token], length: usize) -> Result<Vec<u32>> {
    let mut seen = vec![false; length];
    let position = |token: &Token| {
        let (line, index) = (token.line, token.index()?);
        let Some(seen) = seen.get_mut(index as usize) else {
            bail!("line {line}: position {index} must be below N = {length}; indices count from 0");
        };
        ensure!(!*seen, "line {line}: position {index} is repeated");
        *seen = true;
        Ok(index)
    };
    tokens.iter().map(position).collect()
}
