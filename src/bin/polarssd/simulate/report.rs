//! The results of a simulation: a table, CSV or JSON, and a plot.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;
use polarssd::simulation::{Curve, Plot, Rate, Row, Sample, Settings};
use serde_json::{Map, Value, json};

use crate::files::Output;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// Columns, for reading
    Table,
    /// One line for each point, with the settings
    Csv,
    /// One object, with the settings and a list of points
    Json,
}

impl Format {
    pub fn choose(given: Option<Self>, output: Option<&Path>) -> Result<Self> {
        let ending = output.and_then(Path::extension).unwrap_or_default();
        Ok(match (given, ending.to_ascii_lowercase().to_str()) {
            (Some(format), _) => format,
            (None, Some("csv")) => Self::Csv,
            (None, Some("json")) => Self::Json,
            (None, Some("svg")) => bail!("-o takes the table, CSV or JSON; use --plot for SVG"),
            (None, _) => Self::Table,
        })
    }
}

/// The table's heading, width and text for each column.
fn cells(row: &Row, settings: &Settings) -> Vec<(&'static str, usize, String)> {
    let (outcome, counts) = (&row.outcome, &row.outcome.counts);
    let mut cells = vec![
        ("Eb/N0", 5, format!("{:.2}", row.ebn0_db)),
        ("frames", 10, counts.frames.to_string()),
        ("errors", 7, counts.block_errors.to_string()),
    ];
    if settings.false_alarm < 1.0 {
        cells.push(("rejected", 8, counts.rejected.to_string()));
        cells.push(("undetected", 10, counts.undetected.to_string()));
    }
    let first = if row.ber.is_some() {
        "BLER"
    } else {
        "accepted"
    };
    for (name, rate) in [(first, Some(row.bler)), ("BER", row.ber)] {
        if let Some(Rate { value, low, high }) = rate {
            cells.push((name, 8, format!("{value:.2e}")));
            cells.push(("95% interval", 15, format!("{low:.1e}..{high:.1e}")));
        }
    }
    // Rounded down, so that 100% means every frame.
    let share = |total| format!("{:.3}%", (counts.per_frame(total) * 1e5).floor() / 1e3);
    let microseconds = outcome.decoder_seconds_per_frame() * 1e6;
    cells.extend([
        ("nodes", 8, format!("{:.1}", counts.per_frame(counts.nodes))),
        ("proven", 8, share(counts.proven)),
    ]);
    if settings.risk > 0.0 {
        cells.push(("likely", 8, share(counts.likely)));
    }
    cells.extend([
        ("decode us", 9, format!("{microseconds:.3}")),
        ("frames/s", 8, format!("{:.0}", outcome.frames_per_second())),
    ]);
    cells
}

/// Writes each point as it is finished, as far as the format allows.
pub struct Report {
    settings: Settings,
    threads: usize,
    format: Format,
    planned: usize,
    /// Both are there until the report is finished.
    output: Option<Output>,
    plot: Option<Output>,
    rows: Vec<Row>,
}

impl Report {
    pub fn new(
        settings: Settings,
        threads: usize,
        planned: usize,
        format: Format,
        output: Output,
        plot: Option<Output>,
    ) -> Self {
        Self {
            settings,
            threads,
            format,
            planned,
            output: Some(output),
            plot,
            rows: Vec::new(),
        }
    }

    /// The points that are finished, and those that were planned.
    pub fn points(&self) -> (usize, usize) {
        (self.rows.len(), self.planned)
    }

    pub fn add(&mut self, row: Row) -> Result<()> {
        let table = self.table_lines(&row);
        let text = match self.format {
            Format::Table => table.clone(),
            Format::Csv => self.csv_lines(&row),
            Format::Json => String::new(),
        };
        if let Some(output) = &mut self.output {
            output.write_all(text.as_bytes())?;
            if output.path().is_some() && io::stderr().is_terminal() {
                let _ = io::stderr().write_all(table.as_bytes());
            }
        }
        self.rows.push(row);
        Ok(())
    }

    /// All that it takes to repeat the run.
    fn heading(&self) -> Map<String, Value> {
        let mut fields = object(json!({
            "format_version": crate::FORMAT_VERSION,
            "polarssd_version": env!("CARGO_PKG_VERSION"),
        }));
        fields.extend(object(json!(self.settings)));
        fields.insert("threads".to_owned(), self.threads.into());
        fields
    }

    fn table_lines(&self, row: &Row) -> String {
        let cells = cells(row, &self.settings);
        let (headings, texts): (Vec<_>, Vec<_>) = cells
            .iter()
            .map(|(name, width, text)| (format!("{name:>width$}"), format!("{text:>width$}")))
            .unzip();
        let mut lines = String::new();
        if self.rows.is_empty() {
            let settings = self.heading();
            let shown = [
                "search",
                "metric",
                "budget",
                "false_alarm",
                "seed",
                "threads",
                "risk",
            ];
            let shown = shown.map(|name| format!("{name} {}", plain(&settings[name])));
            let (code, headings) = (&self.settings.code, headings.join(" "));
            lines = format!("# {code}\n# {}\n{headings}\n", shown.join(", "));
        }
        lines + &texts.join(" ") + "\n"
    }

    fn csv_lines(&self, row: &Row) -> String {
        let mut fields = self.heading();
        // The columns of release 1.0.0 keep their places.
        let risk = fields.shift_remove_entry("risk");
        fields.extend(object(row.fields()).into_iter().chain(risk));
        // The spec has commas. It is our own spelling of it, so it has no quotes.
        let quoted = |(name, value): (&String, &Value)| match name.as_str() {
            "code" => format!("\"{}\"", plain(value)),
            _ => plain(value),
        };
        let mut lines = String::new();
        if self.rows.is_empty() {
            lines = fields.keys().cloned().collect::<Vec<_>>().join(",") + "\n";
        }
        lines + &fields.iter().map(quoted).collect::<Vec<_>>().join(",") + "\n"
    }

    /// Writes what is left. Without a finished point, the files stay as they were.
    pub fn finish(&mut self) -> Result<()> {
        let (output, plot) = (self.output.take(), self.plot.take());
        let Some(mut output) = output.filter(|_| !self.rows.is_empty()) else {
            return Ok(());
        };
        if self.format == Format::Json {
            let mut all = Value::Object(self.heading());
            all["complete"] = (self.rows.len() == self.planned).into();
            all["points"] = self.rows.iter().map(Row::fields).collect();
            output.write_all(format!("{all:#}\n").as_bytes())?;
        }
        output.finish()?;
        if let Some(mut plot) = plot {
            plot.write_all(self.chart().to_svg()?.as_bytes())?;
            plot.finish()?;
            if self.rows.iter().any(|row| row.bler.value == 0.0) {
                crate::note("points without errors have no place on the plot's axis");
            }
        }
        Ok(())
    }

    fn chart(&self) -> Plot {
        let curve = |label: &str, style, rate: fn(&Row) -> Option<Rate>| {
            let sample = |row: &Row| Some(Sample::of_rate(row.ebn0_db, rate(row)?));
            Curve {
                label: label.to_owned(),
                style,
                dashed: style > 0,
                samples: self.rows.iter().filter_map(sample).collect(),
            }
        };
        let curves = match self.settings.noise_only {
            true => vec![curve("share of noise accepted", 0, |row| Some(row.bler))],
            false => vec![
                curve("block error rate", 0, |row| Some(row.bler)),
                curve("bit error rate", 1, |row| row.ber),
            ],
        };
        Plot {
            title: self.settings.code.clone(),
            quantity: "Error rate, with 95% interval".to_owned(),
            across: None,
            curves,
        }
    }
}

fn object(value: Value) -> Map<String, Value> {
    match value {
        Value::Object(fields) => fields,
        _ => Map::new(),
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
