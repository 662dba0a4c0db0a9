//! The likeliest messages of one frame, in order.

use super::{Decoder, FrameInfo};
use crate::error::{Error, Result};
use crate::search::fast::Source;
use crate::search::input::TrueCost;
use crate::search::{Ending, Outcome};

impl Decoder {
    /// The longest list.
    pub const MAX_LIST: usize = 4096;

    /// The `count` likeliest messages of one frame, best first: `count · K` bits, and `count` entries
    /// of `info`. An entry has [`FrameInfo::PROVEN_ML`] if no codeword missing from the list costs less.
    ///
    /// `count` is from 1 to [`Self::MAX_LIST`]. A code has only 2^K messages: entries after those are
    /// all zero, with an infinite cost and the flag [`FrameInfo::REJECTED`].
    ///
    /// The budget is for the whole list, but a sweep wide enough to fill it always runs. It is the fast
    /// search's, whatever the search, the risk and the false-alarm setting. Unlike [`Self::decode`],
    /// this allocates.
    pub fn decode_list(
        &mut self,
        soft: &[f32],
        count: usize,
        messages: &mut [u8],
        mut info: Option<&mut [FrameInfo]>,
    ) -> Result<()> {
        self.check_list(
            count,
            soft.len(),
            messages.len(),
            info.as_ref().map(|info| info.len()),
        )?;
        let budget = self.settings.most_nodes(self.fast.default_budget());
        let source = Source {
            input: &self.input,
            soft,
        };
        let list = self.fast.list(self.code.form(), source, count, budget);
        let (_, last) = list.entries().next_back().expect("a list is never empty");
        let missing = Outcome {
            ending: Ending::NothingInReach,
            cost: TrueCost {
                sum: f64::INFINITY,
                corrected: 0,
            },
            ..last
        };
        let mut entries = list.entries();
        for (index, message) in messages
            .chunks_exact_mut(self.code.message_length())
            .enumerate()
        {
            let entry = entries.next();
            match &entry {
                Some((word, _)) => self.fast.write_message(word, message),
                None => message.fill(0),
            }
            if let Some(info) = &mut info {
                info[index] = FrameInfo::new(
                    &entry.map_or(missing, |(_, outcome)| outcome),
                    entry.is_none(),
                );
            }
        }
        self.stats.add(1, &last, false);
        Ok(())
    }

    /// Refuses a count out of range, and buffers that do not fit it.
    pub(crate) fn check_list(
        &self,
        count: usize,
        soft: usize,
        messages: usize,
        info: Option<usize>,
    ) -> Result<()> {
        if !(1..=Self::MAX_LIST).contains(&count) {
            let most = Self::MAX_LIST;
            return Err(Error::argument(format!(
                "the count is {count}, but must be from 1 to {most}"
            )));
        }
        let (n, k) = (self.code.length(), self.code.message_length());
        for (name, length, wanted, reason) in [
            ("soft", soft, n, "one frame"),
            ("messages", messages, count * k, "the count times K"),
            ("info", info.unwrap_or(count), count, "the count"),
        ] {
            if length != wanted {
                return Err(Error::length(format!(
                    "{name} has length {length}, but must have {wanted}: {reason}"
                )));
            }
        }
        Ok(())
    }
}
