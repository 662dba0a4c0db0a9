//! The decoder, its settings and its statistics.

use super::code::{narrow_rnti, polarssd_code};
use super::guard::{guard, guard_or, refuse};
use super::pointer::{
    create, destroy, disjoint, exclusive, input, output, shared, span, write_sized,
};
use super::status::polarssd_status;
use crate::error::count_frames;
use crate::{Decoder, FrameInfo, Metric, Search};

/// The paper's metric M0: the length of the path.
pub const POLARSSD_METRIC_M0: u32 = 0;
/// The paper's metric M1: the path's likelihood. It depends on the channel setting.
pub const POLARSSD_METRIC_M1: u32 = 1;
/// The paper's metric M2, M1's form at high SNR. The default.
pub const POLARSSD_METRIC_M2: u32 = 2;
/// The paper's metric M3, M1's form at low SNR. It depends on the channel setting.
pub const POLARSSD_METRIC_M3: u32 = 3;

/// The sphere search on the successive-cancellation tree. The default, and the one for real use.
pub const POLARSSD_SEARCH_FAST: u32 = 0;
/// The paper's search with a tighter radius.
pub const POLARSSD_SEARCH_BOUNDED: u32 = 1;
/// The paper's search, to the letter.
pub const POLARSSD_SEARCH_STACK: u32 = 2;

/// Frame flag: no codeword is more likely than the one returned. A frame that is not proven,
/// likely or rejected ran out of budget, and has the best codeword found until then.
pub const POLARSSD_PROVEN_ML: u32 = 1;
/// Frame flag: the frame failed the false-alarm test. A message is written all the same.
pub const POLARSSD_REJECTED: u32 = 2;
/// Frame flag: the frame held a NaN, which was taken as an erasure.
pub const POLARSSD_HAD_NAN: u32 = 4;
/// Frame flag: the search stopped without a proof, at the risk. See polarssd_decoder_set_risk.
pub const POLARSSD_LIKELY_ML: u32 = 8;

/// A decoder, with its settings and working memory. It belongs to one thread at a time.
pub struct polarssd_decoder(pub(super) Decoder);

/// What decoding one frame found.
#[repr(C)]
pub struct polarssd_frame_info {
    /// Tree nodes visited.
    pub nodes: u64,
    /// The sum of |soft| where the codeword disagrees with the hard decision. Infinite if
    /// certain bits contradict each other.
    pub cost: f64,
    /// POLARSSD_PROVEN_ML, POLARSSD_LIKELY_ML, POLARSSD_REJECTED and POLARSSD_HAD_NAN. Ignore
    /// other bits.
    pub flags: u32,
    /// The number of positions where the codeword disagrees with the hard decision.
    pub corrected: u32,
    /// For later versions.
    pub reserved: [u64; 2],
}

// The decoder writes its own `FrameInfo` straight into the caller's array.
const _: () = {
    use std::mem::offset_of;
    type Info = polarssd_frame_info;
    assert!(size_of::<Info>() == size_of::<FrameInfo>());
    assert!(align_of::<Info>() == align_of::<FrameInfo>());
    assert!(offset_of!(Info, nodes) == offset_of!(FrameInfo, nodes));
    assert!(offset_of!(Info, cost) == offset_of!(FrameInfo, cost));
    assert!(offset_of!(Info, flags) == offset_of!(FrameInfo, flags));
    assert!(offset_of!(Info, corrected) == offset_of!(FrameInfo, corrected));
    assert!(POLARSSD_PROVEN_ML == FrameInfo::PROVEN_ML);
    assert!(POLARSSD_REJECTED == FrameInfo::REJECTED);
    assert!(POLARSSD_HAD_NAN == FrameInfo::HAD_NAN);
    assert!(POLARSSD_LIKELY_ML == FrameInfo::LIKELY_ML);
};

/// Totals since the decoder was made or its statistics were reset. Later versions may append.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct polarssd_stats {
    /// Frames decoded.
    pub frames: u64,
    /// Frames proven to be maximum likelihood.
    pub proven: u64,
    /// Frames whose search the budget ended.
    pub out_of_budget: u64,
    /// Frames that failed the false-alarm test.
    pub rejected: u64,
    /// Tree nodes visited.
    pub nodes: u64,
    /// The most nodes visited in one frame.
    pub max_nodes: u64,
    /// The most paths that waited at once.
    pub peak_stack: u64,
    /// Frames whose search stopped at the risk.
    pub likely: u64,
}

/// The size of `polarssd_stats` in version 1.0, which callers built then still pass.
const FIRST_STATS_SIZE: usize = 56;

/// The whole body of a setter, guard included. `decoder` follows the header's pointer rules.
unsafe fn change(
    decoder: *mut polarssd_decoder,
    apply: impl FnOnce(&mut Decoder) -> crate::Result<()>,
) -> polarssd_status {
    // SAFETY: passed on to the caller.
    guard(|| Ok(apply(&mut unsafe { exclusive("decoder", decoder) }?.0)?))
}

/// [`change`] for a call that cannot be refused.
unsafe fn tell(
    decoder: *mut polarssd_decoder,
    apply: impl FnOnce(&mut Decoder),
) -> polarssd_status {
    let apply = |decoder: &mut Decoder| {
        apply(decoder);
        Ok(())
    };
    // SAFETY: passed on to the caller.
    unsafe { change(decoder, apply) }
}

/// Makes a decoder with the default settings. It holds its own reference to the code.
/// Free `*out` with polarssd_decoder_destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_create(
    code: *const polarssd_code,
    out: *mut *mut polarssd_decoder,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let code = &shared("code", code)?.code;
        create(out, || Ok(polarssd_decoder(Decoder::new(code))))
    })
}

/// Frees a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_destroy(decoder: *mut polarssd_decoder) {
    // SAFETY: the header's ownership rules.
    unsafe { destroy(decoder) }
}

/// Decodes any whole number of frames: N values of `soft` to K bits of `message` each.
/// `info` is NULL or has one entry per frame.
///
/// It allocates nothing. It is fastest with some hundred frames a call, and a frame's result does
/// not depend on the others. A frame that is unproven or rejected is no error: see its flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decode(
    decoder: *mut polarssd_decoder,
    soft: *const f32,
    soft_len: usize,
    message: *mut u8,
    message_len: usize,
    info: *mut polarssd_frame_info,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        decode(
            decoder,
            (soft, soft_len),
            (message, message_len),
            (info, None),
            |it, soft, message, info, _| it.decode(soft, message, info),
        )
    }
}

/// As polarssd_decode, for 8-bit soft values. The result is that of the same values as floats, so
/// -128 is a value like any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decode_i8(
    decoder: *mut polarssd_decoder,
    soft: *const i8,
    soft_len: usize,
    message: *mut u8,
    message_len: usize,
    info: *mut polarssd_frame_info,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        decode(
            decoder,
            (soft, soft_len),
            (message, message_len),
            (info, None),
            |it, soft, message, info, _| it.decode_i8(soft, message, info),
        )
    }
}

/// As polarssd_decode, and for each frame the estimated probability that its message is wrong.
/// `error_probability` has one entry per frame. Asking for it changes no message and no flag.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decode_with_confidence(
    decoder: *mut polarssd_decoder,
    soft: *const f32,
    soft_len: usize,
    message: *mut u8,
    message_len: usize,
    info: *mut polarssd_frame_info,
    error_probability: *mut f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        decode(
            decoder,
            (soft, soft_len),
            (message, message_len),
            (info, Some(error_probability)),
            Decoder::decode_with_confidence,
        )
    }
}

/// As polarssd_decode_with_confidence, for 8-bit soft values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decode_i8_with_confidence(
    decoder: *mut polarssd_decoder,
    soft: *const i8,
    soft_len: usize,
    message: *mut u8,
    message_len: usize,
    info: *mut polarssd_frame_info,
    error_probability: *mut f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        decode(
            decoder,
            (soft, soft_len),
            (message, message_len),
            (info, Some(error_probability)),
            Decoder::decode_i8_with_confidence,
        )
    }
}

/// The whole body of a decoding call, guard included. The pointers follow the header's rules.
/// Without `probabilities`, `call` gets an empty buffer for them.
#[inline(always)]
unsafe fn decode<T>(
    decoder: *mut polarssd_decoder,
    (soft, soft_len): (*const T, usize),
    (message, message_len): (*mut u8, usize),
    (info, probabilities): (*mut polarssd_frame_info, Option<*mut f64>),
    call: impl FnOnce(
        &mut Decoder,
        &[T],
        &mut [u8],
        Option<&mut [FrameInfo]>,
        &mut [f64],
    ) -> crate::Result<()>,
) -> polarssd_status {
    // SAFETY: passed on to the caller. The buffers are checked not to overlap, and `FrameInfo` has
    // the layout of `polarssd_frame_info`.
    guard(|| unsafe {
        let decoder = &mut exclusive("decoder", decoder)?.0;
        let (n, k) = (decoder.code().length(), decoder.code().message_length());
        let frames = count_frames(("soft", soft_len, n), ("message", message_len, k))?;
        let read = ("soft", &span(soft, soft_len));
        let written = ("message", &span(message, message_len));
        let details = ("info", &span(info, frames));
        disjoint(read, written)?;
        let probabilities = match probabilities {
            None => &mut [],
            Some(probabilities) => {
                const NAME: &str = "error_probability";
                for other in [read, written, details] {
                    disjoint(other, (NAME, &span(probabilities, frames)))?;
                }
                output(NAME, probabilities, frames)?
            }
        };
        let info = if info.is_null() {
            None
        } else {
            disjoint(read, details)?;
            disjoint(written, details)?;
            Some(output("info", info.cast::<FrameInfo>(), frames)?)
        };
        let soft = input("soft", soft, soft_len)?;
        let message = output("message", message, message_len)?;
        Ok(call(decoder, soft, message, info, probabilities)?)
    })
}

/// K, the number of message bits per frame, which follows the frozen set. 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_message_length(
    decoder: *const polarssd_decoder,
) -> usize {
    // SAFETY: the header's pointer rules.
    let decoder = || unsafe { shared("decoder", decoder) };
    guard_or(0, || decoder().map_or(0, |it| it.0.code().message_length()))
}

/// Replaces the frozen set of this decoder's code with `count` positions, in any order, frozen
/// to zero. N, the code's other options and the decoder's settings stay; K follows (see
/// polarssd_decoder_message_length). Only polar, rm and pac codes without rate matching can
/// take another set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_frozen(
    decoder: *mut polarssd_decoder,
    frozen: *const u32,
    count: usize,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let decoder = &mut exclusive("decoder", decoder)?.0;
        Ok(decoder.set_frozen(input("frozen", frozen, count)?)?)
    })
}

/// Chooses a POLARSSD_METRIC_ value: the order in which paths are tried, which changes the
/// effort but not the cost of a proven frame. The fast search runs alike under all four.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_metric(
    decoder: *mut polarssd_decoder,
    metric: u32,
) -> polarssd_status {
    let apply = |decoder: &mut Decoder| {
        decoder.set_metric(match metric {
            POLARSSD_METRIC_M0 => Metric::M0,
            POLARSSD_METRIC_M1 => Metric::M1,
            POLARSSD_METRIC_M2 => Metric::M2,
            POLARSSD_METRIC_M3 => Metric::M3,
            _ => return Err(refuse("metric", metric, "0 to 3, for M0 to M3")),
        });
        Ok(())
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, apply) }
}

/// Chooses a POLARSSD_SEARCH_ value. All three are exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_search(
    decoder: *mut polarssd_decoder,
    search: u32,
) -> polarssd_status {
    const SEARCHES: &str = "0 (fast), 1 (bounded) or 2 (stack)";
    let apply = |decoder: &mut Decoder| {
        decoder.set_search(match search {
            POLARSSD_SEARCH_FAST => Search::Fast,
            POLARSSD_SEARCH_BOUNDED => Search::Bounded,
            POLARSSD_SEARCH_STACK => Search::Stack,
            _ => return Err(refuse("search", search, SEARCHES)),
        });
        Ok(())
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, apply) }
}

/// Describes the channel: the symbols' amplitude and the variance of the noise, both positive
/// and finite. The LLR of a soft value y is then `2 * amplitude * y / noise_variance`, so 1 and 2
/// take the input as LLRs.
///
/// Until this is called, the risk, the error probabilities and soft output estimate that scale
/// from each frame, and the paper's searches assume 1 and 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_channel(
    decoder: *mut polarssd_decoder,
    amplitude: f64,
    noise_variance: f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, |it| it.set_channel(amplitude, noise_variance)) }
}

/// Forgets the channel, so that the scale is again estimated from each frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_reset_channel(
    decoder: *mut polarssd_decoder,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(decoder, Decoder::reset_channel) }
}

/// Lets the fast search stop once the estimated chance that it has yet to meet the word that was
/// sent is below `probability`, which is at least 0 and below 1. Such a frame gets
/// POLARSSD_LIKELY_ML. 0, the default, searches for a proof, as the paper's searches always do.
/// So does a risk that is too small to save the code any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_risk(
    decoder: *mut polarssd_decoder,
    probability: f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, |it| it.set_risk(probability)) }
}

/// Says which bit a positive soft value means: 0, the default, or 1, as in GNU Radio.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_positive_bit(
    decoder: *mut polarssd_decoder,
    bit: u32,
) -> polarssd_status {
    let apply = |decoder: &mut Decoder| match bit {
        0 | 1 => decoder.set_positive_bit(bit as u8),
        _ => Err(refuse("the positive bit", bit, "0 or 1")),
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, apply) }
}

/// Limits the nodes visited per frame. When they run out, the best codeword so far is returned
/// without POLARSSD_PROVEN_ML. 0 lifts the limit: memory stays bounded, but time does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_budget(
    decoder: *mut polarssd_decoder,
    nodes: u64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(decoder, |it| it.set_budget(nodes)) }
}

/// Returns to the default budget, which depends on the code and the search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_reset_budget(
    decoder: *mut polarssd_decoder,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(decoder, Decoder::reset_budget) }
}

/// The budget in force, in nodes per frame. 0 if it is lifted, and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_budget(decoder: *const polarssd_decoder) -> u64 {
    // SAFETY: the header's pointer rules.
    let decoder = || unsafe { shared("decoder", decoder) };
    guard_or(0, || decoder().map_or(0, |it| it.0.budget()))
}

/// Sets the largest share of frames of noise that may be accepted, above 0 and at most 1. Other
/// frames get POLARSSD_REJECTED. The default, 1, accepts all. A CRC check cannot do this job:
/// the decoder's output always passes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_false_alarm(
    decoder: *mut polarssd_decoder,
    probability: f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, |it| it.set_false_alarm(probability)) }
}

/// Changes the RNTI of an nr-dci decoder, from 0 to 0xFFFF. It allocates nothing, and is cheap
/// enough to call before each candidate. Refused for other families.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_set_rnti(
    decoder: *mut polarssd_decoder,
    rnti: u32,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(decoder, |it| it.set_rnti(narrow_rnti(rnti)?)) }
}

/// Writes the decoder's totals. `size` is `sizeof(*out)`, so that the struct can grow: fields
/// that this library does not know are set to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_stats(
    decoder: *const polarssd_decoder,
    out: *mut polarssd_stats,
    size: usize,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let totals = shared("decoder", decoder)?.0.stats();
        let stats = polarssd_stats {
            frames: totals.frames,
            proven: totals.proven,
            out_of_budget: totals.out_of_budget,
            rejected: totals.rejected,
            nodes: totals.nodes,
            max_nodes: totals.max_nodes,
            peak_stack: totals.peak_stack,
            likely: totals.likely,
        };
        write_sized(stats, out, size, FIRST_STATS_SIZE)
    })
}

/// Sets the decoder's totals to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_decoder_reset_stats(
    decoder: *mut polarssd_decoder,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(decoder, Decoder::reset_stats) }
}
