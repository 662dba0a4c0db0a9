//! A frozen set in a JSON object, among any other keys.

use anyhow::Result;
use serde_json::Value;

use super::entry::{Entry, choose_list};

/// The entries of the frozen set, if `text` is a JSON object with a list of numbers.
pub fn entries(text: &str) -> Result<Option<Vec<Entry>>> {
    let mut lists = Vec::new();
    if let Ok(object @ Value::Object(_)) = serde_json::from_str(text) {
        find_lists("", &object, &mut lists);
    }
    (!lists.is_empty()).then(|| choose_list(lists)).transpose()
}

fn find_lists(name: &str, value: &Value, lists: &mut Vec<(String, Vec<Entry>)>) {
    match value {
        Value::Object(fields) => {
            for (name, field) in fields {
                find_lists(name, field, lists);
            }
        }
        Value::Array(items) => {
            let entries: Vec<Entry> = items.iter().map(entry).collect();
            if entries.is_empty() || entries.iter().any(Entry::is_value) {
                lists.push((name.to_owned(), entries));
            }
        }
        _ => {}
    }
}

fn entry(item: &Value) -> Entry {
    match item {
        Value::String(text) => Entry::unplaced(text),
        _ => Entry::unplaced(item),
    }
}
