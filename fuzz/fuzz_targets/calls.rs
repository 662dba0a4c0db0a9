//! Sequences of C calls, with any arguments that the header allows. No call may panic, a refused
//! one changes no output, and a frame's result must not depend on its neighbours.
#![no_main]

use std::ffi::{CString, c_char, c_void};
use std::ptr::null_mut;

use arbitrary::Arbitrary;
use polarssd::FrameInfo;
use polarssd_fuzz::{SPECS, soft_value};

type Handle = *mut c_void;
type Weigh<T> =
    unsafe extern "C" fn(Handle, *const T, usize, *mut u8, usize, *mut FrameInfo, *mut f64) -> i32;

unsafe extern "C" {
    fn polarssd_code_parse(spec: *const c_char, out: &mut Handle) -> i32;
    fn polarssd_code_create(n: usize, frozen: *const u32, count: usize, out: &mut Handle) -> i32;
    fn polarssd_code_with_rnti(code: Handle, rnti: u32, out: &mut Handle) -> i32;
    fn polarssd_code_length(code: Handle) -> usize;
    fn polarssd_code_destroy(code: Handle);
    fn polarssd_encode(code: Handle, bits: *const u8, k: usize, out: *mut u8, n: usize) -> i32;
    fn polarssd_decoder_create(code: Handle, out: &mut Handle) -> i32;
    fn polarssd_decoder_destroy(decoder: Handle);
    fn polarssd_decoder_message_length(decoder: Handle) -> usize;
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

#[derive(Arbitrary, Debug)]
enum Call<'a> {
    Parse(u8),
    Create(u8, &'a [u8]),
    WithRnti(u32),
    DestroyCode,
    Encode(&'a [u8], u8),
    NewDecoder,
    DestroyDecoder,
    Frozen(&'a [u8]),
    Metric(u8),
    Search(u8),
    Channel(f64, f64),
    PositiveBit(u8),
    /// Never lifted, since a search may then run for ever.
    Budget(u8),
    FalseAlarm(f64),
    Rnti(u32),
    Stats(u8),
    ResetStats,
    Decode {
        frames: u8,
        slip: Option<bool>,
        values: &'a [u8],
    },
    ResetChannel,
    Risk(f64),
    /// Any bytes seldom make a useful risk.
    RiskOfTwoToMinus(u8),
    DecodeBytes(u8, &'a [u8]),
    List(u8, &'a [u8]),
}

struct Program {
    code: Handle,
    decoder: Handle,
    /// The decoder's N.
    length: usize,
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
    /// Safety: `code` and `decoder` are NULL or live, which each call keeps true.
    unsafe fn call(&mut self, call: Call) {
        let (code, decoder) = (self.code, self.decoder);
        // SAFETY: the handles are NULL or live, and each buffer comes with its own length.
        unsafe {
            let status = match call {
                Call::Parse(index) => {
                    let spec = CString::new(SPECS[usize::from(index) % SPECS.len()]).unwrap();
                    polarssd_code_parse(spec.as_ptr(), &mut self.code)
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
                    if accepted(polarssd_decoder_create(code, &mut self.decoder)) {
                        self.length = polarssd_code_length(code);
                    }
                    polarssd_decoder_set_budget(self.decoder, 500)
                }
                Call::DestroyDecoder => {
                    self.decoder = null_mut();
                    0
                }
                Call::Frozen(frozen) => {
                    let frozen = positions(frozen);
                    polarssd_decoder_set_frozen(decoder, frozen.as_ptr(), frozen.len())
                }
                Call::Metric(it) => polarssd_decoder_set_metric(decoder, u32::from(it % 5)),
                Call::Search(it) => polarssd_decoder_set_search(decoder, u32::from(it % 4)),
                Call::Channel(a, variance) => polarssd_decoder_set_channel(decoder, a, variance),
                Call::PositiveBit(it) => {
                    polarssd_decoder_set_positive_bit(decoder, (it % 3).into())
                }
                Call::Budget(it) => polarssd_decoder_set_budget(decoder, 1 + 8 * u64::from(it)),
                Call::FalseAlarm(share) => polarssd_decoder_set_false_alarm(decoder, share),
                Call::Rnti(rnti) => polarssd_decoder_set_rnti(decoder, rnti),
                Call::Stats(words) => {
                    let mut out = vec![0; words.into()];
                    polarssd_decoder_stats(decoder, out.as_mut_ptr(), size_of_val(&out[..]))
                }
                Call::ResetStats => polarssd_decoder_reset_stats(decoder),
                Call::Decode {
                    frames,
                    slip,
                    values,
                } => {
                    self.decode(usize::from(frames % 20), slip, values);
                    0
                }
                Call::ResetChannel => polarssd_decoder_reset_channel(decoder),
                Call::Risk(risk) => polarssd_decoder_set_risk(decoder, risk),
                Call::RiskOfTwoToMinus(it) => {
                    polarssd_decoder_set_risk(decoder, 0.5f64.powi((it % 32).into()))
                }
                Call::List(count, values) => {
                    self.list(usize::from(count % 20), values);
                    0
                }
                Call::DecodeBytes(frames, values) => {
                    if !decoder.is_null() {
                        self.decode_bytes(usize::from(frames % 20), values);
                    }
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

    /// `slip` makes one buffer or the other an item too long. Safety: as for `call`.
    unsafe fn decode(&self, frames: usize, slip: Option<bool>, values: &[u8]) {
        // SAFETY: the decoder is NULL or live, and each buffer comes with its own length.
        let decode = |soft: &[f32], bits: &mut [u8], info: &mut [FrameInfo]| unsafe {
            let (n, k, info) = (soft.len(), bits.len(), info.as_mut_ptr());
            accepted(polarssd_decode(
                self.decoder,
                soft.as_ptr(),
                n,
                bits.as_mut_ptr(),
                k,
                info,
            ))
        };
        // SAFETY: the same.
        let (n, k) = (self.length, unsafe {
            polarssd_decoder_message_length(self.decoder)
        });
        let values = values.iter().chain(&[64]).cycle().copied().map(soft_value);
        let soft: Vec<f32> = values
            .take(frames * n + usize::from(slip == Some(true)))
            .collect();
        let mut message = vec![9; frames * k + usize::from(slip == Some(false))];
        let mut info = vec![FrameInfo::default(); frames];

        let done = decode(&soft, &mut message, &mut info);
        assert_eq!(done, slip.is_none() && !self.decoder.is_null());
        assert!(
            message
                .iter()
                .all(|&bit| if done { bit <= 1 } else { bit == 9 })
        );
        for frame in (0..frames).filter(|_| done).step_by(5) {
            let (soft, info) = (&soft[frame * n..][..n], info[frame]);
            assert!(info.cost >= 0.0 && info.corrected as usize <= n);
            assert_eq!(info.had_nan(), soft.iter().any(|value| value.is_nan()));

            let (mut alone, mut again) = (vec![9; k], [FrameInfo::default()]);
            assert!(decode(soft, &mut alone, &mut again));
            assert_eq!(alone, message[frame * k..][..k]);
            assert_eq!(format!("{:?}", again[0]), format!("{info:?}"));
            // SAFETY: the decoder has just decoded.
            let weighed = unsafe { self.weigh(soft, polarssd_decode_with_confidence) };
            assert_eq!((weighed.0, weighed.1), (alone, vec![info]));
        }
    }

    /// A list is in order, with its proven entries first. Safety: as for `call`.
    unsafe fn list(&self, count: usize, values: &[u8]) {
        let values = values.iter().chain(&[64]).cycle().copied().map(soft_value);
        let soft: Vec<f32> = values.take(self.length).collect();
        let mut info = vec![FrameInfo::default(); count];
        // SAFETY: the decoder is NULL or live, and each buffer comes with its own length.
        let status = unsafe {
            let mut bits = vec![9; count * polarssd_decoder_message_length(self.decoder)];
            let (n, k, out) = (soft.len(), bits.len(), bits.as_mut_ptr());
            polarssd_decode_list(
                self.decoder,
                soft.as_ptr(),
                n,
                count,
                out,
                k,
                info.as_mut_ptr(),
            )
        };
        assert_eq!(accepted(status), count > 0 && !self.decoder.is_null());
        assert!(info.is_sorted_by(|a, b| a.cost <= b.cost && a.is_proven() >= b.is_proven()));
    }

    /// Bytes give the results of floats. Safety: the decoder is live.
    unsafe fn decode_bytes(&self, frames: usize, values: &[u8]) {
        let values = values.iter().chain(&[64]).cycle().map(|&byte| byte as i8);
        let bytes: Vec<i8> = values.take(frames * self.length).collect();
        let floats: Vec<f32> = bytes.iter().copied().map(f32::from).collect();
        // SAFETY: passed on to the caller.
        unsafe {
            let expected = self.weigh(&floats, polarssd_decode_with_confidence);
            assert_eq!(
                self.weigh(&bytes, polarssd_decode_i8_with_confidence),
                expected
            );
        }
    }

    /// Decodes whole frames with their error probabilities. Safety: the decoder is live.
    unsafe fn weigh<T>(&self, soft: &[T], call: Weigh<T>) -> (Vec<u8>, Vec<FrameInfo>, Vec<f64>) {
        let frames = soft.len() / self.length;
        let (mut info, mut wrong) = (vec![FrameInfo::default(); frames], vec![9.0; frames]);
        // SAFETY: the decoder is live, and each buffer holds that many frames.
        unsafe {
            let mut bits = vec![9; frames * polarssd_decoder_message_length(self.decoder)];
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

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Call>)| {
    let mut program = Program {
        code: null_mut(),
        decoder: null_mut(),
        length: 0,
    };
    let calls = [Call::Parse(input.0), Call::NewDecoder].into_iter();
    let calls = calls.chain(input.1.into_iter().take(16));
    for call in calls.chain([Call::DestroyCode, Call::DestroyDecoder]) {
        // SAFETY: the handles start as NULL.
        unsafe { program.call(call) };
    }
});
