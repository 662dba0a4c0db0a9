//! A frozen set in free text: source code, a table, or what NumPy prints.

use anyhow::Result;

use super::entry::{Entry, choose_list};
use super::forms::{Frozen, Wanted};
use crate::readers::text::{is_separator, is_wrapping, quoted};

/// The words and numbers outside comments.
pub fn words(text: &str) -> Vec<Entry> {
    let mut words: Vec<Entry> = Vec::new();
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
            } else if let Some(after) = rest.strip_prefix(['=', ':']) {
                if let Some(last) = words.last_mut() {
                    last.is_key = last.is_word();
                }
                rest = after;
            } else {
                // A colon stays in a number, so that the range 0:3 is not two indices.
                let is_name = rest.starts_with(char::is_alphabetic);
                let ends = |c| is_separator(c) || "#%/=".contains(c) || (is_name && c == ':');
                let (text, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                if text.is_empty() {
                    rest = after.strip_prefix(ends).unwrap_or_default();
                } else {
                    words.push(Entry {
                        line,
                        ..Entry::unplaced(text)
                    });
                    rest = after;
                }
            }
        }
    }
    words.retain(|word| word.text != "bool" && !is_wrapping(&word.text));
    words
}

/// Reads all numbers after the leading words. If they are no frozen set, tries the ways in which
/// a file may hold other numbers too.
pub fn read(words: &[Entry], wanted: Wanted) -> Result<Frozen> {
    let (title, entries) = words.split_at(words.iter().take_while(|it| !it.is_value()).count());
    let error = match wanted.read(entries) {
        Ok(frozen) => return Ok(frozen),
        Err(error) => error,
    };
    let body = without_titles(words);
    let named = without_column_numbers(body);
    let mut tables = [Some(body), named].into_iter().flatten();
    let read_table = |table: &[Entry]| {
        let column = second_column(table).and_then(|column| wanted.read(&column).ok());
        wanted.read(table).ok().or(column)
    };
    let lists = named_lists(words);
    let is_named = lists.len() > 1 || entries.iter().any(|entry| entry.is_key);
    if let Some(frozen) = tables.find_map(read_table) {
        Ok(frozen)
    } else if is_named && !lists.is_empty() {
        wanted.read(&choose_list(lists)?)
    } else if let Some(word) = title.last() {
        Err(error.context(format!("after the title {}", quoted(&word.text))))
    } else {
        Err(error)
    }
}

/// What follows each `name =` or `name:`, if it starts with a number.
fn named_lists(words: &[Entry]) -> Vec<(String, Vec<Entry>)> {
    let fields = words.chunk_by(|_, next| !next.is_key);
    let lists = fields.filter(|field| field[0].is_key && field.get(1).is_some_and(Entry::is_value));
    (lists.map(|field| (field[0].text.clone(), field[1..].to_vec()))).collect()
}

fn lines(words: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    words.chunk_by(|word, next| word.line == next.line)
}

/// From the first line that starts with a number, if the lines before it have other words too.
fn without_titles(words: &[Entry]) -> &[Entry] {
    let titles = lines(words).take_while(|line| !line[0].is_value());
    match &words[titles.map(<[Entry]>::len).sum()..] {
        [] => words,
        body => body,
    }
}

fn counts<'a>(from: u32, words: impl Iterator<Item = &'a Entry>) -> bool {
    (from..)
        .zip(words)
        .all(|(count, word)| word.index().is_ok_and(|index| index == count))
}

/// Without the first line, if it numbers the columns as pandas does.
fn without_column_numbers(table: &[Entry]) -> Option<&[Entry]> {
    let (names, rest) = table.split_at(lines(table).next()?.len());
    // Otherwise that 0 is the one frozen position that is sure.
    let has_own_0 = rest
        .iter()
        .any(|word| word.index().is_ok_and(|index| index == 0));
    (counts(0, names.iter()) && has_own_0).then_some(rest)
}

/// The second of two columns, if the first numbers the rows, as in Sionna's `polar_5G.csv`.
fn second_column(table: &[Entry]) -> Option<Vec<Entry>> {
    let is_numbered = |from| counts(from, table.iter().step_by(2));
    let is_table = lines(table).all(|line| line.len() == 2) && (is_numbered(0) || is_numbered(1));
    is_table.then(|| table.iter().skip(1).step_by(2).cloned().collect())
}
