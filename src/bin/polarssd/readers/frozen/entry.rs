//! The words of a frozen file, and the choice among its named lists.

use anyhow::{Context, Result, bail};

use crate::readers::text::quoted;

#[derive(Clone)]
pub struct Entry {
    pub text: String,
    /// From 1, or 0 in a format that has no lines.
    pub line: usize,
    /// Whether `=` or `:` follows it.
    pub is_key: bool,
}

impl Entry {
    pub fn unplaced(value: impl ToString) -> Self {
        Self {
            text: value.to_string(),
            line: 0,
            is_key: false,
        }
    }

    /// Whether it is meant as a number or a truth value, if perhaps a bad one.
    pub fn is_value(&self) -> bool {
        let unsigned = self.text.trim_start_matches(['+', '-', '−', '.']);
        unsigned.starts_with(char::is_numeric) || self.truth().is_some()
    }

    pub fn is_word(&self) -> bool {
        self.text.starts_with(char::is_alphabetic) && !self.is_value()
    }

    pub fn truth(&self) -> Option<bool> {
        self.text.to_ascii_lowercase().parse().ok()
    }

    /// Its value. NumPy and MATLAB save whole numbers as `1.6e+01`.
    pub fn index(&self) -> Result<u32> {
        let is_index = |value: &f64| f64::from(*value as u32) == *value;
        let value = self.text.parse().ok().filter(is_index);
        value.map(|value| value as u32).with_context(|| {
            let (place, text) = (self.place(), quoted(&self.text));
            format!("{place}{text} is no index (0, 1, 2, ...)")
        })
    }

    /// How a message about it starts.
    pub fn place(&self) -> String {
        match self.line {
            0 => String::new(),
            line => format!("line {line}: "),
        }
    }
}

/// The one of these named lists that is the frozen set.
pub fn choose_list(mut lists: Vec<(String, Vec<Entry>)>) -> Result<Vec<Entry>> {
    let names: Vec<String> = lists
        .iter()
        .take(10)
        .map(|(name, _)| quoted(name))
        .collect();
    let tests: [fn(&str, usize) -> bool; 3] = [
        |name, _| name.contains("frozen") && !name.contains("unfrozen"),
        |name, _| !name.contains("value"),
        |_, size| size > 1,
    ];
    for test in tests {
        let passes = |(name, list): &(String, Vec<Entry>)| test(&name.to_lowercase(), list.len());
        if lists.iter().any(passes) {
            lists.retain(passes);
        }
    }
    match lists.pop() {
        Some((_, list)) if lists.is_empty() => Ok(list),
        _ => bail!(
            "it holds several lists ({}); keep one, or call just one \"frozen\"",
            names.join(", ")
        ),
    }
}
