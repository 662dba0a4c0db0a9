//! Sequences of C calls, on a code, settings and frames that are all drawn together. No call may
//! panic, and a refused one changes no output. A frame's result depends neither on the call nor on
//! its neighbours, and a proof holds against the exhaustive search where K is small.
#![no_main]

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::null_mut;

use arbitrary::Arbitrary;
use polarssd::{Code, Decoder, FrameInfo};
use polarssd_fuzz::{Frames, SMALL, Spec, encode};

type Handle = *mut c_void;
type Weigh<T> =
    unsafe extern "C" fn(Handle, *const T, usize, *mut u8, usize, *mut FrameInfo, *mut f64) -> i32;

unsafe extern "C" {
    fn polarssd_code_parse(spec: *const c_char, out: &mut Handle) -> i32;
    fn polarssd_code_create(n: usize, frozen: *const u32, count: usize, out: &mut Handle) -> i32;
    fn polarssd_code_with_rnti(code: Handle, rnti: u32, out: &mut Handle) -> i32;
    fn polarssd_code_spec(code: Handle) -> *const c_char;
    fn polarssd_code_destroy(code: Handle);
    fn polarssd_encode(code: Handle, bits: *const u8, k: usize, out: *mut u8, n: usize) -> i32;
    fn polarssd_decoder_create(code: Handle, out: &mut Handle) -> i32;
    fn polarssd_decoder_destroy(decoder: Handle);
    fn polarssd_decoder_set_frozen(decoder: Handle, frozen: *const u32, count: usize) -> i32;
    fn polarssd_decoder_set_metric(decoder: Handle, metric: u32) -> i32;
    fn polarssd_decoder_set_search(decoder: Handle, search: u32) -> i32;
    fn polarssd_decoder_set_channel(decoder: Handle, amplitude: f64, variance: f64) -> i32;
    fn polarssd_decoder_reset_channel(decoder: Handle) -> i32;
    fn polarssd_decoder_set_risk(decoder: Handle, probability: f64) -> i32;
    fn polarssd_decoder_set_positive_bit(decoder: Handle, bit: u32) -> i32;
    fn polarssd_decoder_set_budget(decoder: Handle, nodes: u64) -> i32;
    fn polarssd_decoder_set_false_alarm(decoder: Handle, probability: f64) -> i32;
    fn polarssd_decoder_set_rnti(decoder: Handle, rnti: u32) -> i32;
    fn polarssd_decoder_stats(decoder: Handle, out: *mut u64, size: usize) -> i32;
    fn polarssd_decoder_reset_stats(decoder: Handle) -> i32;
    fn polarssd_decode(
        decoder: Handle,
        soft: *const f32,
        soft_len: usize,
        message: *mut u8,
        message_len: usize,
        info: *mut FrameInfo,
    ) -> i32;
    fn polarssd_decode_soft(
        decoder: Handle,
        soft: *const f32,
        soft_len: usize,
        word_llr: *mut f32,
        word_len: usize,
        message_llr: *mut f32,
        message_len: usize,
        info: *mut FrameInfo,
    ) -> i32;
    fn polarssd_decode_list(
        decoder: Handle,
        soft: *const f32,
        soft_len: usize,
        count: usize,
        messages: *mut u8,
        messages_len: usize,
        info: *mut FrameInfo,
    ) -> i32;
    fn polarssd_decode_with_confidence(
        decoder: Handle,
        soft: *const f32,
        soft_len: usize,
        message: *mut u8,
        message_len: usize,
        info: *mut FrameInfo,
        error_probability: *mut f64,
    ) -> i32;
    fn polarssd_decode_i8_with_confidence(
        decoder: Handle,
        soft: *const i8,
        soft_len: usize,
        message: *mut u8,
        message_len: usize,
        info: *mut FrameInfo,
        error_probability: *mut f64,
    ) -> i32;
}

/// A probability or a size. Any bytes seldom make a useful float, so most are powers of two.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Number {
    Usual(u8),
    Tiny(u8),
    Any(f64),
}

impl Number {
    fn value(self) -> f64 {
        match self {
            Self::Usual(it) => 0.5f64.powi(i32::from(it % 24) - 2),
            Self::Tiny(it) => 0.5f64.powi(4 * i32::from(it)),
            Self::Any(it) => it,
        }
    }
}

/// Every setting of a decoder. One that is `None` or refused stays as it was.
#[derive(Arbitrary, Debug)]
struct Settings {
    /// The budget is never lifted, since a search may then run for ever.
    budget: u8,
    search: Option<u8>,
    metric: u8,
    positive_bit: u8,
    risk: Option<Number>,
    false_alarm: Option<Number>,
    channel: Option<(Number, Number)>,
}

#[derive(Arbitrary, Debug)]
enum Call<'a> {
    Decode(Frames),
    /// Frames with one value too many, or with room for one bit too many.
    Slip(Frames, bool),
    List(u8, Frames),
    Set(Settings),
    ResetChannel,
    Frozen(&'a [u8]),
    Rnti(u32),
    Stats(u8),
    ResetStats,
    Parse(Spec),
    Create(u8, &'a [u8]),
    WithRnti(u32),
    Encode(&'a [u8], u8),
    DestroyCode,
    NewDecoder,
    DestroyDecoder,
}

/// The handles are NULL or live, which each call keeps true.
struct Program {
    code: Handle,
    decoder: Handle,
    /// The code of `decoder`, which C does not hand out.
    twin: Code,
    /// The symbol that the decoder takes for a 0.
    zero: f32,
}

/// What a decoder says of one frame, in every way of asking.
#[derive(Debug, PartialEq)]
struct Answer {
    message: Vec<u8>,
    info: FrameInfo,
    error_probability: f64,
    word_llr: Vec<f32>,
    message_llr: Vec<f32>,
}

/// Whether a call succeeded. Statuses 1 to 4 are refusals; 5 is a caught panic.
fn accepted(status: i32) -> bool {
    assert!((0..=4).contains(&status), "status {status}");
    status == 0
}

fn positions(bytes: &[u8]) -> Vec<u32> {
    bytes.iter().copied().map(u32::from).collect()
}

impl Program {
    fn call(&mut self, call: Call) {
        let (code, decoder) = (self.code, self.decoder);
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        unsafe {
            let status = match call {
                Call::Decode(frames) => return self.decode(&self.soft(frames)),
                Call::Slip(frames, in_input) => return self.slip(self.soft(frames), in_input),
                Call::List(count, frames) => {
                    return self.list((count % 42).into(), &self.soft(frames));
                }
                Call::Set(settings) => return self.set(settings),
                Call::ResetChannel => polarssd_decoder_reset_channel(decoder),
                Call::Frozen(frozen) => {
                    let frozen = positions(frozen);
                    let status =
                        polarssd_decoder_set_frozen(decoder, frozen.as_ptr(), frozen.len());
                    if status == 0 {
                        self.follow(|decoder| decoder.set_frozen(&frozen));
                    }
                    status
                }
                Call::Rnti(rnti) => {
                    let status = polarssd_decoder_set_rnti(decoder, rnti);
                    if status == 0 {
                        self.follow(|decoder| decoder.set_rnti(rnti as u16));
                    }
                    status
                }
                Call::Stats(words) => {
                    let mut out = vec![0; words.into()];
                    polarssd_decoder_stats(decoder, out.as_mut_ptr(), size_of_val(&out[..]))
                }
                Call::ResetStats => polarssd_decoder_reset_stats(decoder),
                Call::Parse(Spec(spec)) => {
                    polarssd_code_parse(CString::new(spec).unwrap().as_ptr(), &mut self.code)
                }
                Call::Create(length, frozen) => {
                    let (length, frozen) = (length.into(), positions(frozen));
                    polarssd_code_create(length, frozen.as_ptr(), frozen.len(), &mut self.code)
                }
                Call::WithRnti(rnti) => polarssd_code_with_rnti(code, rnti, &mut self.code),
                Call::DestroyCode => {
                    self.code = null_mut();
                    0
                }
                Call::Encode(bits, length) => {
                    let mut out = vec![9; length.into()];
                    let (k, n) = (bits.len(), out.len());
                    let done =
                        accepted(polarssd_encode(code, bits.as_ptr(), k, out.as_mut_ptr(), n));
                    assert!(
                        out.iter()
                            .all(|&bit| if done { bit <= 1 } else { bit == 9 })
                    );
                    0
                }
                Call::NewDecoder => {
                    if !accepted(polarssd_decoder_create(code, &mut self.decoder)) {
                        return;
                    }
                    let spec = CStr::from_ptr(polarssd_code_spec(code)).to_str().unwrap();
                    (self.twin, self.zero) = (Code::parse(spec).unwrap(), 1.0);
                    polarssd_decoder_set_budget(self.decoder, 500)
                }
                Call::DestroyDecoder => {
                    self.decoder = null_mut();
                    0
                }
            };
            let done = accepted(status);
            if self.code != code {
                assert!(done);
                polarssd_code_destroy(code);
            }
            if self.decoder != decoder {
                polarssd_decoder_destroy(decoder);
            }
        }
    }

    /// Makes the change to the twin that C has made to the decoder's code.
    fn follow(&mut self, change: impl FnOnce(&mut Decoder) -> polarssd::Result<()>) {
        let mut decoder = Decoder::new(&self.twin);
        change(&mut decoder).unwrap();
        self.twin = decoder.code().clone();
    }

    fn set(&mut self, settings: Settings) {
        let (decoder, budget) = (self.decoder, u64::from(settings.budget));
        let positive_bit = settings.positive_bit % 3;
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        unsafe {
            accepted(polarssd_decoder_set_budget(
                decoder,
                1 + budget * budget / 32,
            ));
            accepted(polarssd_decoder_set_metric(
                decoder,
                (settings.metric % 5).into(),
            ));
            if accepted(polarssd_decoder_set_positive_bit(
                decoder,
                positive_bit.into(),
            )) {
                self.zero = 1.0 - 2.0 * f32::from(positive_bit);
            }
            if let Some(search) = settings.search {
                accepted(polarssd_decoder_set_search(decoder, (search % 4).into()));
            }
            if let Some(risk) = settings.risk {
                accepted(polarssd_decoder_set_risk(decoder, risk.value()));
            }
            if let Some(share) = settings.false_alarm {
                accepted(polarssd_decoder_set_false_alarm(decoder, share.value()));
            }
            if let Some((amplitude, variance)) = settings.channel {
                accepted(polarssd_decoder_set_channel(
                    decoder,
                    amplitude.value(),
                    variance.value(),
                ));
            }
        }
    }

    fn soft(&self, frames: Frames) -> Vec<f32> {
        frames.of(&self.twin, self.zero)
    }

    /// N and K.
    fn sizes(&self) -> (usize, usize) {
        (self.twin.length(), self.twin.message_length())
    }

    fn decode(&self, soft: &[f32]) {
        if self.decoder.is_null() {
            return assert!(!self.hard(soft, &mut [], &mut []));
        }
        let frames = soft.chunks(self.sizes().0).zip(self.ask(soft));
        for (soft, answer) in frames.step_by(5) {
            assert_eq!(answer.info.had_nan(), soft.iter().any(|it| it.is_nan()));
            self.check_costs(soft, &answer.message, &[answer.info]);
            assert_eq!(self.ask(soft), [answer], "{}: {soft:?}", self.twin);
        }
    }

    /// Wrong lengths are refused, and nothing is written.
    fn slip(&self, mut soft: Vec<f32>, in_input: bool) {
        let (n, k) = self.sizes();
        let bits = soft.len() / n * k + usize::from(!in_input);
        soft.extend(in_input.then_some(1.0));
        let (mut message, mut llrs) = (vec![9; bits], vec![9.0; bits]);
        assert!(!self.hard(&soft, &mut message, &mut []));
        assert!(!self.llrs(&soft, &mut vec![0.0; soft.len()], &mut llrs, &mut []));
        assert!(message.iter().all(|&it| it == 9) && llrs.iter().all(|&it| it == 9.0));
    }

    /// Decodes a batch by every call, and holds their results against each other.
    fn ask(&self, soft: &[f32]) -> Vec<Answer> {
        let (n, k) = self.sizes();
        let frames = soft.len() / n;
        let (mut messages, mut info) = (vec![9; frames * k], vec![FrameInfo::default(); frames]);
        assert!(self.hard(soft, &mut messages, &mut []));
        let weighed = self.weigh(soft, polarssd_decode_with_confidence);
        assert_eq!(weighed.0, messages);
        assert!(self.hard(soft, &mut messages, &mut info));
        assert_eq!((&weighed.0, &weighed.1), (&messages, &info));

        let bytes: Vec<i8> = soft.iter().map(|&value| value as i8).collect();
        if bytes
            .iter()
            .copied()
            .map(f32::from)
            .eq(soft.iter().copied())
        {
            assert_eq!(
                self.weigh(&bytes, polarssd_decode_i8_with_confidence),
                weighed
            );
        }

        let (mut word_llr, mut message_llr) =
            (vec![f32::NAN; frames * n], vec![f32::NAN; frames * k]);
        let mut again = vec![FrameInfo::default(); frames];
        assert!(self.llrs(soft, &mut word_llr, &mut message_llr, &mut again));
        assert_eq!(again, info);
        assert!(!word_llr.iter().chain(&message_llr).any(|llr| llr.is_nan()));
        let mut alone = vec![f32::NAN; frames * k];
        assert!(self.llrs(soft, &mut [], &mut alone, &mut []));
        assert_eq!(alone, message_llr);

        let answer = |frame: usize| Answer {
            message: messages[frame * k..][..k].to_vec(),
            info: info[frame],
            error_probability: weighed.2[frame],
            word_llr: word_llr[frame * n..][..n].to_vec(),
            message_llr: message_llr[frame * k..][..k].to_vec(),
        };
        (0..frames).map(answer).collect()
    }

    /// The list of the first frame is in order, with its proven entries first.
    fn list(&self, count: usize, soft: &[f32]) {
        let (n, k) = self.sizes();
        let soft = &soft[..n.min(soft.len())];
        let (mut bits, mut info) = (vec![9; count * k], vec![FrameInfo::default(); count]);
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        let done = accepted(unsafe {
            let (out, entries) = (bits.as_mut_ptr(), info.as_mut_ptr());
            polarssd_decode_list(
                self.decoder,
                soft.as_ptr(),
                soft.len(),
                count,
                out,
                count * k,
                entries,
            )
        });
        assert_eq!(
            done,
            count > 0 && !soft.is_empty() && !self.decoder.is_null()
        );
        if done {
            assert!(info.is_sorted_by(|a, b| a.cost <= b.cost && a.is_proven() >= b.is_proven()));
            info.retain(|entry| !entry.is_rejected());
            self.check_costs(soft, &bits, &info);
        }
    }

    /// Each entry of a frame's list costs what it says, and a proven one is the best of its rank.
    fn check_costs(&self, soft: &[f32], messages: &[u8], entries: &[FrameInfo]) {
        let (code, k) = (&self.twin, self.sizes().1);
        let cost = |message: &[u8]| -> f64 {
            let price =
                |(bit, &value): (u8, &f32)| (2.0 * f32::from(bit) - 1.0) * self.zero * value;
            let prices = encode(code, message).into_iter().zip(soft).map(price);
            prices.filter(|&it| it > 0.0).map(f64::from).sum()
        };
        let message = |number: usize| Vec::from_iter((0..k).map(|at| (number >> at & 1) as u8));
        let count = if k <= SMALL { 1 << k } else { 0 };
        let mut costs: Vec<f64> = (0..count).map(|number| cost(&message(number))).collect();
        costs.sort_by(f64::total_cmp);
        // The order of a sum can change its last digits.
        let is_same = |a: f64, b: f64| a == b || (a - b).abs() <= 1e-12 * a.min(b);
        for (rank, (message, info)) in messages.chunks(k).zip(entries).enumerate() {
            let least = costs.get(rank).filter(|_| info.is_proven());
            assert!(
                is_same(cost(message), info.cost) && least.is_none_or(|&it| is_same(it, info.cost)),
                "{code}, rank {rank}: {info:?} against {least:?} for {soft:?}"
            );
        }
    }

    /// Whether `polarssd_decode` accepts these buffers.
    fn hard(&self, soft: &[f32], bits: &mut [u8], info: &mut [FrameInfo]) -> bool {
        let (n, k) = (soft.len(), bits.len());
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        accepted(unsafe {
            polarssd_decode(
                self.decoder,
                soft.as_ptr(),
                n,
                or_null(bits),
                k,
                or_null(info),
            )
        })
    }

    /// Whether `polarssd_decode_soft` accepts these buffers.
    fn llrs(
        &self,
        soft: &[f32],
        word: &mut [f32],
        message: &mut [f32],
        info: &mut [FrameInfo],
    ) -> bool {
        let (n, k) = (word.len(), message.len());
        let (word, message, info) = (or_null(word), or_null(message), or_null(info));
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        accepted(unsafe {
            polarssd_decode_soft(
                self.decoder,
                soft.as_ptr(),
                soft.len(),
                word,
                n,
                message,
                k,
                info,
            )
        })
    }

    /// Decodes whole frames with their error probabilities.
    fn weigh<T>(&self, soft: &[T], call: Weigh<T>) -> (Vec<u8>, Vec<FrameInfo>, Vec<f64>) {
        let frames = soft.len() / self.sizes().0;
        let (mut info, mut wrong) = (vec![FrameInfo::default(); frames], vec![9.0; frames]);
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        unsafe {
            let mut bits = vec![9; frames * self.sizes().1];
            assert!(accepted(call(
                self.decoder,
                soft.as_ptr(),
                soft.len(),
                bits.as_mut_ptr(),
                bits.len(),
                info.as_mut_ptr(),
                wrong.as_mut_ptr(),
            )));
            assert!(wrong.iter().all(|it| (0.0..=1.0).contains(it)), "{wrong:?}");
            assert!(!info.iter().any(|it| it.is_proven() && it.is_likely()));
            (bits, info, wrong)
        }
    }
}

/// The address of a buffer, or NULL for an empty one.
fn or_null<T>(buffer: &mut [T]) -> *mut T {
    if buffer.is_empty() {
        null_mut()
    } else {
        buffer.as_mut_ptr()
    }
}

libfuzzer_sys::fuzz_target!(|input: (Spec, Settings, Frames, Vec<Call>)| {
    let (spec, settings, frames, more) = input;
    let mut program = Program {
        code: null_mut(),
        decoder: null_mut(),
        twin: Code::parse("polar:2:1").unwrap(),
        zero: 1.0,
    };
    let first = [
        Call::Parse(spec),
        Call::NewDecoder,
        Call::Set(settings),
        Call::Decode(frames),
    ];
    let calls = first.into_iter().chain(more.into_iter().take(8));
    for call in calls.chain([Call::DestroyCode, Call::DestroyDecoder]) {
        program.call(call);
    }
});
