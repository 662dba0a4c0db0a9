//! Soft output.

use super::decoder::{polarssd_decoder, polarssd_frame_info};
use super::guard::guard;
use super::pointer::{all_disjoint, exclusive, input, optional_output, span};
use super::status::polarssd_status;
use crate::FrameInfo;

/// For each frame, the a posteriori LLRs of the N bits sent and of the K message bits, with the
/// sign of the positive bit. Either output may be NULL, with a length of 0. `info` is as for
/// polarssd_decode, and takes a search of its own. This call allocates nothing.
///
/// The LLRs are natural logarithms, on the scale of the channel that was told, or else of an
/// estimate from each frame. For true LLRs, give polarssd_decoder_set_channel 1 and 2:
/// `word_llr - soft` is then the extrinsic value. An output is never NaN, and is infinite only if
/// the input or the code makes its bit certain. Rejected frames get LLRs too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decode_soft(
    decoder: *mut polarssd_decoder,
    soft: *const f32,
    soft_len: usize,
    word_llr: *mut f32,
    word_len: usize,
    message_llr: *mut f32,
    message_len: usize,
    info: *mut polarssd_frame_info,
) -> polarssd_status {
    let wanted = |llrs: *mut f32, len: usize| (!llrs.is_null() || len > 0).then_some(len);
    let lengths = [wanted(word_llr, word_len), wanted(message_llr, message_len)];
    // SAFETY: the header's pointer rules. The buffers are checked not to overlap, and `FrameInfo` has
    // the layout of `polarssd_frame_info`.
    guard(|| unsafe {
        let decoder = &mut exclusive("decoder", decoder)?.0;
        let frames = decoder.check_soft(soft_len, lengths, None)?;
        all_disjoint(&[
            ("soft", span(soft, soft_len)),
            ("word_llr", span(word_llr, word_len)),
            ("message_llr", span(message_llr, message_len)),
            ("info", span(info, frames)),
        ])?;
        let entries = (!info.is_null()).then_some(frames);
        Ok(decoder.decode_soft(
            input("soft", soft, soft_len)?,
            optional_output("word_llr", word_llr, lengths[0])?,
            optional_output("message_llr", message_llr, lengths[1])?,
            optional_output("info", info.cast::<FrameInfo>(), entries)?,
        )?)
    })
}
