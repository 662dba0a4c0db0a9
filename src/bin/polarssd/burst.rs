//! The arguments that `transmit` and `receive` must agree on.

use clap::{Args, value_parser};
use polarssd::SyncWord;

#[derive(Args)]
pub struct BurstArgs {
    /// The sync word that starts each burst: 4 to 16 hex digits, such as 034776C7272895B0
    #[arg(short, long, value_name = "HEX")]
    pub sync: SyncWord,

    /// The number of codewords after each sync word
    #[arg(long, value_name = "COUNT", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    pub frames_per_burst: u32,
}

impl BurstArgs {
    /// Warns of a sync word that looks much like itself, or its complement, a little later.
    pub fn check_sync(&self) {
        let bits: Vec<u8> = self.sync.bits().collect();
        let is_ambiguous = |&shift: &usize| {
            let pairs = bits.iter().zip(&bits[shift..]);
            let correlation: isize = pairs.map(|(a, b)| if a == b { 1 } else { -1 }).sum();
            2 * correlation.unsigned_abs() > bits.len()
        };
        if let Some(shift) = (1..bits.len()).find(is_ambiguous) {
            crate::warn(format_args!(
                "the sync word {} resembles itself shifted by {shift} bit(s), so bursts may be \
                 misplaced; EB90, 1ACFFC1D and 034776C7272895B0 do not",
                self.sync
            ));
        }
    }
}
