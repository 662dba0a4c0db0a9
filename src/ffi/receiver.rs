//! The burst receiver.

use std::mem::MaybeUninit;

use libc::c_char;
use num_complex::Complex32;

use super::code::polarssd_code;
use super::decoder::polarssd_frame_info;
use super::guard::{guard, refuse};
use super::pointer::{create, destroy, disjoint, exclusive, input, output, shared, span, text};
use super::status::polarssd_status;
use crate::{Error, ReceivedFrame, Receiver};

/// Finds bursts in a stream of one sample per symbol, and decodes their frames. A burst is a
/// sync word and then codewords, in BPSK with 0 as +1, at any gain and phase. The frames do not
/// depend on how the stream is cut into buffers. A receiver belongs to one thread at a time,
/// and its memory is fixed when it is made.
pub struct polarssd_receiver(Receiver);

/// Where a frame was found, and how it was decoded.
#[repr(C)]
pub struct polarssd_received_frame {
    /// The index of the codeword's first sample, counted from the first sample ever pushed.
    pub offset: u64,
    /// The same for the sync word of its burst.
    pub burst_offset: u64,
    /// The frame's place in its burst, from 0.
    pub index: u64,
    /// Es/N0 in dB, estimated from this frame alone. It lies between -60 and 60.
    pub snr_db: f64,
    /// The estimated carrier offset, in cycles per symbol.
    pub frequency: f64,
    /// The decoder's report, for soft values scaled to unit amplitude. POLARSSD_REJECTED is also
    /// set if the signal has gone.
    pub info: polarssd_frame_info,
    /// The estimated probability that the message is wrong. It is 1 unless
    /// polarssd_receiver_set_confidence has asked for it.
    pub error_probability: f64,
    /// For later versions.
    pub reserved: [u64; 3],
}

impl From<ReceivedFrame> for polarssd_received_frame {
    fn from(frame: ReceivedFrame) -> Self {
        Self {
            offset: frame.offset,
            burst_offset: frame.burst_offset,
            index: frame.index,
            snr_db: frame.snr_db,
            frequency: frame.frequency,
            info: polarssd_frame_info {
                nodes: frame.info.nodes,
                cost: frame.info.cost,
                flags: frame.info.flags,
                corrected: frame.info.corrected,
                reserved: [0; 2],
            },
            error_probability: frame.error_probability.unwrap_or(1.0),
            reserved: [0; 3],
        }
    }
}

/// The whole body of a call that changes only the receiver, guard included. `receiver` follows
/// the header's pointer rules.
unsafe fn change(
    receiver: *mut polarssd_receiver,
    apply: impl FnOnce(&mut Receiver) -> crate::Result<()>,
) -> polarssd_status {
    // SAFETY: passed on to the caller.
    guard(|| Ok(apply(&mut unsafe { exclusive("receiver", receiver) }?.0)?))
}

/// [`change`] for a call that cannot be refused.
unsafe fn tell(
    receiver: *mut polarssd_receiver,
    apply: impl FnOnce(&mut Receiver),
) -> polarssd_status {
    let apply = |receiver: &mut Receiver| {
        apply(receiver);
        Ok(())
    };
    // SAFETY: passed on to the caller.
    unsafe { change(receiver, apply) }
}

/// The whole body of a push, guard included. The pointers follow the header's rules.
unsafe fn push<T>(
    receiver: *mut polarssd_receiver,
    (name, samples, count): (&str, *const T, usize),
    taken: *mut usize,
    apply: fn(&mut Receiver, &[T]) -> usize,
) -> polarssd_status {
    // SAFETY: passed on to the caller, and `taken` is checked to lie outside the samples.
    guard(|| unsafe {
        let receiver = &mut exclusive("receiver", receiver)?.0;
        let read = span(samples, count);
        let samples = input(name, samples, count)?;
        disjoint((name, &read), ("taken", &span(taken, 1)))?;
        let taken = exclusive("taken", taken.cast::<MaybeUninit<usize>>())?;
        taken.write(apply(receiver, samples));
        Ok(())
    })
}

/// Makes a receiver for bursts of one frame. `sync` is the sync word as 4 to 16 hex digits, sent
/// most significant bit first. The receiver holds its own reference to the code.
/// Free `*out` with polarssd_receiver_destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_create(
    code: *const polarssd_code,
    sync: *const c_char,
    out: *mut *mut polarssd_receiver,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let (code, sync) = (&shared("code", code)?.code, text("sync", sync)?.parse()?);
        create(out, || Ok(polarssd_receiver(Receiver::new(code, &sync))))
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_destroy(receiver: *mut polarssd_receiver) {
    // SAFETY: the header's ownership rules.
    unsafe { destroy(receiver) }
}

/// Sets the number of codewords after each sync word, at least 1. A burst that ends sooner is
/// noticed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_set_frames_per_burst(
    receiver: *mut polarssd_receiver,
    frames: u32,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(receiver, |it| it.set_frames_per_burst(frames)) }
}

/// As polarssd_decoder_set_false_alarm, for each frame that follows a sync word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_set_false_alarm(
    receiver: *mut polarssd_receiver,
    probability: f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(receiver, |it| it.set_false_alarm(probability)) }
}

/// As polarssd_decoder_set_risk. The channel is estimated from each frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_set_risk(
    receiver: *mut polarssd_receiver,
    probability: f64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { change(receiver, |it| it.set_risk(probability)) }
}

/// 1 asks for the `error_probability` of each frame that is decoded from now on. 0, the default,
/// saves the time that this takes. Nothing else about the frames changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_set_confidence(
    receiver: *mut polarssd_receiver,
    wanted: u32,
) -> polarssd_status {
    let apply = |receiver: &mut Receiver| {
        if wanted > 1 {
            return Err(refuse("wanted", wanted, "0 or 1"));
        }
        receiver.set_confidence(wanted == 1);
        Ok(())
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(receiver, apply) }
}

/// As polarssd_decoder_set_budget.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_set_budget(
    receiver: *mut polarssd_receiver,
    nodes: u64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(receiver, |it| it.set_budget(nodes)) }
}

/// Returns to the default budget.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_reset_budget(
    receiver: *mut polarssd_receiver,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(receiver, Receiver::reset_budget) }
}

/// Offers `count` complex samples: `2 * count` floats, I and Q in turn. `*taken` is set to the
/// number of samples that there was room for, which is at least one after a pull that found
/// nothing. Push the others again after pulling.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_push_complex(
    receiver: *mut polarssd_receiver,
    iq: *const f32,
    count: usize,
    taken: *mut usize,
) -> polarssd_status {
    let samples = ("iq", iq.cast::<Complex32>(), count);
    // SAFETY: the header's pointer rules, and a `Complex32` is laid out as two floats.
    unsafe { push(receiver, samples, taken, Receiver::push_complex) }
}

/// polarssd_receiver_push_complex for `count` real samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_push_real(
    receiver: *mut polarssd_receiver,
    samples: *const f32,
    count: usize,
    taken: *mut usize,
) -> polarssd_status {
    let samples = ("samples", samples, count);
    // SAFETY: the header's pointer rules.
    unsafe { push(receiver, samples, taken, Receiver::push_real) }
}

/// Works through the samples up to the next frame. Then it sets `*found` to 1, and writes the K
/// bits of `message` and, unless it is NULL, `*frame`. Rejected frames are returned too.
/// If more samples are needed first, it sets `*found` to 0 and writes nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_pull(
    receiver: *mut polarssd_receiver,
    message: *mut u8,
    message_len: usize,
    frame: *mut polarssd_received_frame,
    found: *mut u32,
) -> polarssd_status {
    // SAFETY: the header's pointer rules, and the outputs are checked not to overlap.
    guard(|| unsafe {
        let receiver = &mut exclusive("receiver", receiver)?.0;
        let bits = receiver.code().message_length();
        if message_len != bits {
            let cause = format!("message has {message_len} items, but a frame needs {bits}");
            return Err(Error::length(cause).into());
        }
        let (written, details, flag) = (span(message, bits), span(frame, 1), span(found, 1));
        disjoint(("message", &written), ("frame", &details))?;
        disjoint(("message", &written), ("found", &flag))?;
        disjoint(("frame", &details), ("found", &flag))?;
        let message = output("message", message, bits)?;
        let frames = usize::from(!frame.is_null());
        let frame = frame.cast::<MaybeUninit<polarssd_received_frame>>();
        let frame = output("frame", frame, frames)?;
        let found = exclusive("found", found.cast::<MaybeUninit<u32>>())?;

        let pulled = receiver.pull();
        found.write(pulled.is_some().into());
        if let Some((bits, received)) = pulled {
            message.copy_from_slice(bits);
            if let [frame] = frame {
                frame.write(received.into());
            }
        }
        Ok(())
    })
}

/// Marks the end of the stream, or a break in it. Pull until nothing is found. After that,
/// samples are taken again, and offsets keep counting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_receiver_finish(
    receiver: *mut polarssd_receiver,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    unsafe { tell(receiver, Receiver::finish) }
}
