//! Rows that are not frames.

/// Watches the lengths of the rows of a text. Values are taken in order whatever their rows, but
/// rows of another length usually mean another code, or a table that was saved the other way round.
pub struct Rows {
    frame: usize,
    /// What to call the values.
    noun: &'static str,
    /// How many square brackets are open. Within them, a row goes on over line ends.
    depth: u64,
    length: usize,
    first_length: Option<usize>,
    /// The complaint about the first row. It waits for a second, as one row may hold all frames.
    held: Option<String>,
    complaint: Option<String>,
    has_complained: bool,
}

impl Rows {
    pub fn new(frame: usize, noun: &'static str) -> Self {
        Self {
            frame,
            noun,
            depth: 0,
            length: 0,
            first_length: None,
            held: None,
            complaint: None,
            has_complained: false,
        }
    }

    pub fn add_value(&mut self) {
        self.length += 1;
    }

    /// The values of the present row so far.
    pub fn length(&self) -> usize {
        self.length
    }

    /// Whether the present row has no value yet.
    pub fn is_at_start(&self) -> bool {
        self.length == 0
    }

    /// Whether the text began as a single column.
    pub fn is_column(&self) -> bool {
        self.first_length == Some(1)
    }

    /// Whether a square bracket is open.
    pub fn is_in_list(&self) -> bool {
        self.depth > 0
    }

    /// Takes a `[` or a `]` on this `line`.
    pub fn bracket(&mut self, bracket: u8, line: u64) {
        if bracket == b'[' {
            self.depth += 1;
        } else {
            self.depth = self.depth.saturating_sub(1);
            self.end(line, false);
        }
    }

    /// `ends_empty` says that a comma or semicolon came after the line's last value.
    pub fn end_line(&mut self, line: u64, ends_empty: bool) {
        if self.depth == 0 {
            self.end(line, ends_empty);
        }
    }

    fn end(&mut self, line: u64, ends_empty: bool) {
        let length = std::mem::take(&mut self.length);
        if length == 0 || self.has_complained {
            return;
        }
        let is_first = self.first_length.is_none();
        let expected = match *self.first_length.get_or_insert(length) {
            1 => 1,
            _ => self.frame,
        };
        let complaint = (length != expected).then(|| self.describe(line, length, ends_empty));
        if is_first {
            self.held = complaint;
        } else {
            self.complaint = self.held.take().or(complaint);
            self.has_complained = self.complaint.is_some();
        }
    }

    /// What to warn of, at most once.
    pub fn complaint(&mut self) -> Option<String> {
        self.complaint.take()
    }

    fn describe(&self, line: u64, length: usize, ends_empty: bool) -> String {
        let (frame, values) = (self.frame, self.noun);
        if self.is_column() {
            return format!("line {line} has {length} {values}, but the lines before it have one");
        }
        let cause = match ends_empty && length < frame {
            true => " and then an empty cell",
            false => "",
        };
        let advice = match length == frame + 1 {
            true => "; a first column of row numbers is skipped if a header calls it \"index\"",
            false => "",
        };
        format!(
            "line {line} ends a row of {length} {values}{cause}, but a frame has {frame}; they are \
             regrouped into frames, so check --code, and that each row is one frame{advice}"
        )
    }
}
