//! What `nr-scan` writes: a line of JSON for each block, or a table with a row for each cell.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use polarssd::NrBlock;
use serde_json::{Value, json};

use crate::files::Output;

pub struct Report {
    output: Output,
    json: bool,
    /// Whether the end, and with it the table, may be long in coming.
    live: bool,
    /// By PCI, spacing, and the frequency of the first block in Hz.
    cells: BTreeMap<(u32, u32, i64), Cell>,
}

struct Cell {
    strongest: NrBlock,
    blocks: u64,
    beams: BTreeSet<u32>,
}

/// A heading, and the entry under it.
type Column = (&'static str, fn(&Cell, &NrBlock) -> String);

const COLUMNS: [Column; 13] = [
    ("PCI", |_, block| block.pci.to_string()),
    ("SSB MHz", |_, block| megahertz(block)),
    ("SCS kHz", |_, block| (block.scs / 1000).to_string()),
    ("Blocks", |cell, _| cell.blocks.to_string()),
    ("Beams", |cell, _| {
        let beams: Vec<String> = cell.beams.iter().map(u32::to_string).collect();
        beams.join(",")
    }),
    ("SNR dB", |_, block| {
        format!("{:.1}", rounded(block.snr_db, 1e1))
    }),
    ("Error Hz", |_, block| {
        rounded(block.frequency_offset, 1.0).to_string()
    }),
    ("SFN", |_, block| block.sfn.to_string()),
    ("MIB", |_, block| format!("{:06x}", block.mib)),
    ("k_SSB", |_, block| block.k_ssb.to_string()),
    ("CORESET0", |_, block| if_sib1(block, block.coreset_zero)),
    ("SS0", |_, block| if_sib1(block, block.search_space_zero)),
    ("Barred", |_, block| {
        if block.barred { "yes" } else { "no" }.to_owned()
    }),
];

impl Report {
    pub fn new(output: Output, json: bool, live: bool) -> Self {
        Self {
            output,
            json,
            live,
            cells: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, block: &NrBlock) -> io::Result<()> {
        // Off the raster, the blocks of one cell are heard at slightly different frequencies.
        let at = |away: i64| (block.pci, block.scs, block.ssb_frequency as i64 + away);
        let subcarrier = i64::from(block.scs);
        let known = self.cells.range(at(-subcarrier)..=at(subcarrier)).next();
        let key = known.map_or(at(0), |(&key, _)| key);
        let cell = self.cells.entry(key).or_insert(Cell {
            strongest: *block,
            blocks: 0,
            beams: BTreeSet::new(),
        });
        cell.blocks += 1;
        cell.beams.insert(block.ssb_index);
        if block.snr_db > cell.strongest.snr_db {
            cell.strongest = *block;
        }
        if self.json {
            return self.output.write_all(json_line(block).as_bytes());
        }
        if self.live && cell.blocks == 1 {
            let (pci, frequency, snr) = (block.pci, megahertz(block), block.snr_db);
            crate::note(format_args!(
                "found PCI {pci} at {frequency} MHz, SNR {snr:.1} dB"
            ));
        }
        Ok(())
    }

    /// Writes the table, and returns the number of blocks and of cells.
    pub fn finish(mut self) -> io::Result<(u64, usize)> {
        if !self.json && !self.cells.is_empty() {
            self.output.write_all(self.table().as_bytes())?;
        }
        self.output.finish()?;
        let blocks = self.cells.values().map(|cell| cell.blocks).sum();
        Ok((blocks, self.cells.len()))
    }

    /// By frequency, and then the strongest first.
    fn table(&self) -> String {
        let mut cells: Vec<&Cell> = self.cells.values().collect();
        cells.sort_by(|a, b| {
            let (a, b) = (&a.strongest, &b.strongest);
            (a.ssb_frequency.total_cmp(&b.ssb_frequency)).then(b.snr_db.total_cmp(&a.snr_db))
        });
        let mut lines = vec![Vec::new(); 1 + cells.len()];
        for (heading, entry) in COLUMNS {
            let mut column = vec![heading.to_owned()];
            column.extend(cells.iter().map(|cell| entry(cell, &cell.strongest)));
            let width = column.iter().map(String::len).fold(0, usize::max);
            for (line, text) in lines.iter_mut().zip(column) {
                line.push(format!("{text:>width$}"));
            }
        }
        lines.iter().map(|line| line.join("  ") + "\n").collect()
    }
}

/// A field of `pdcch-ConfigSIB1`. With a k_SSB above 23, the cell has no CORESET 0, and those bits
/// say where another block may be (TS 38.213 13).
fn if_sib1(block: &NrBlock, field: u32) -> String {
    match block.k_ssb {
        0..=23 => field.to_string(),
        _ => "-".to_owned(),
    }
}

/// With two decimals, as on the raster, or with all that it needs.
fn megahertz(block: &NrBlock) -> String {
    let hertz = block.ssb_frequency.round();
    match hertz % 1e4 {
        0.0 => format!("{:.2}", hertz / 1e6),
        _ => (hertz / 1e6).to_string(),
    }
}

fn rounded(value: f64, scale: f64) -> f64 {
    (value * scale).round() / scale + 0.0
}

fn json_line(block: &NrBlock) -> String {
    let frequency = block.ssb_frequency;
    let line = json!({
        "format_version": crate::FORMAT_VERSION,
        "offset": block.offset,
        "pci": block.pci,
        "ssb_index": block.ssb_index,
        "sfn": block.sfn,
        "half_frame": block.half_frame,
        "ssb_frequency": match frequency.fract() {
            0.0 => Value::from(frequency as i64),
            _ => Value::from(frequency),
        },
        "scs": block.scs,
        "frequency_offset": rounded(block.frequency_offset, 1e1),
        "mib": format!("{:06x}", block.mib),
        "k_ssb": block.k_ssb,
        "scs_common": block.scs_common,
        "dmrs_type_a_position": block.dmrs_type_a_position,
        "coreset_zero": block.coreset_zero,
        "search_space_zero": block.search_space_zero,
        "barred": block.barred,
        "intra_frequency_reselection": block.intra_frequency_reselection,
        "snr_db": rounded(block.snr_db, 1e2),
        "corrected": block.info.corrected,
        "proven": block.info.is_proven(),
    });
    format!("{line}\n")
}
