//! The likeliest messages of a frame.

use super::decoder::{polarssd_decoder, polarssd_frame_info};
use super::guard::guard;
use super::pointer::{disjoint, exclusive, input, output, span};
use super::status::polarssd_status;
use crate::{Decoder, FrameInfo};

/// The longest list.
pub const POLARSSD_MAX_LIST: u32 = 4096;

const _: () = assert!(POLARSSD_MAX_LIST as usize == Decoder::MAX_LIST);

/// The `count` likeliest messages of one frame, best first: `count * K` bits, and `count` entries
/// of `info` unless that is NULL. An entry has POLARSSD_PROVEN_ML if no codeword missing from the
/// list costs less than it.
///
/// `count` is from 1 to POLARSSD_MAX_LIST. A code has only 2^K messages: entries after those are all
/// zero, with an infinite cost and POLARSSD_REJECTED. The budget is for the whole list. The search,
/// the risk and the false-alarm setting do not apply. This call allocates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decode_list(
    decoder: *mut polarssd_decoder,
    soft: *const f32,
    soft_len: usize,
    count: usize,
    messages: *mut u8,
    messages_len: usize,
    info: *mut polarssd_frame_info,
) -> polarssd_status {
    // SAFETY: the header's pointer rules. The buffers are checked not to overlap, and `FrameInfo` has
    // the layout of `polarssd_frame_info`.
    guard(|| unsafe {
        let decoder = &mut exclusive("decoder", decoder)?.0;
        decoder.check_list(count, soft_len, messages_len, None)?;
        let read = ("soft", &span(soft, soft_len));
        let written = ("messages", &span(messages, messages_len));
        disjoint(read, written)?;
        for other in [read, written] {
            disjoint(other, ("info", &span(info, count)))?;
        }
        let info = match info.is_null() {
            true => None,
            false => Some(output("info", info.cast::<FrameInfo>(), count)?),
        };
        let soft = input("soft", soft, soft_len)?;
        let messages = output("messages", messages, messages_len)?;
        Ok(decoder.decode_list(soft, count, messages, info)?)
    })
}
