//! The likeliest messages of a frame.

use super::decoder::{polarssd_decoder, polarssd_frame_info};
use super::guard::guard;
use super::pointer::{all_disjoint, exclusive, input, optional_output, output, span};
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
        all_disjoint(&[
            ("soft", span(soft, soft_len)),
            ("messages", span(messages, messages_len)),
            ("info", span(info, count)),
        ])?;
        let entries = (!info.is_null()).then_some(count);
        let info = optional_output("info", info.cast::<FrameInfo>(), entries)?;
        let soft = input("soft", soft, soft_len)?;
        let messages = output("messages", messages, messages_len)?;
        Ok(decoder.decode_list(soft, count, messages, info)?)
    })
}
