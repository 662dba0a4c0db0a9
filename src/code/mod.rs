//! What a code is: its spec, its construction and its encoder.

pub(crate) mod affine;
mod bch;
mod ccsds;
mod crc;
mod cyclic;
mod design;
mod encoder;
mod family;
mod field;
mod ft8;
mod golay;
mod linear;
mod matrix;
mod message;
mod nr;
mod order;
mod polar;
pub(crate) mod polarize;
mod polynomial;
mod reed_solomon;
mod spec;
#[cfg(test)]
mod tests;
pub(crate) mod word;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::{Error, Result, count_frames};
use affine::AffineForm;
use encoder::Encoder;
pub(crate) use encoder::unpack;
use family::Spec;
use linear::{LinearSpec, Role};
use polar::PolarSpec;
use word::Word;

/// A polar, Reed-Muller, PAC, 5G NR control, BCH, Golay, Reed-Solomon, LDPC or other short linear code.
///
/// A code never changes. It is cheap to clone and can be shared between threads.
///
/// ```
/// let code = polarssd::Code::parse("rm:8:4")?;
/// let mut codeword = [0; 8];
/// code.encode(&[0, 1, 1, 1], &mut codeword)?;
/// assert_eq!(codeword, [1, 1, 0, 0, 0, 0, 1, 1]);
/// # Ok::<(), polarssd::Error>(())
/// ```
#[derive(Clone)]
pub struct Code {
    shared: Arc<Shared>,
    /// Kept apart, so that it changes without a new construction. Zero outside `nr-dci`.
    rnti: u16,
}

struct Shared {
    spec: Spec,
    construction: Construction,
    form: AffineForm,
    encoder: Encoder,
}

/// What a family makes of its spec. All words are natural-order mother codewords.
struct Construction {
    mother_length: usize,
    /// `None` where the mother code is of our own choosing, and so means nothing to the user.
    frozen: Option<Vec<u32>>,
    crc_bits: usize,
    /// What each message bit adds.
    generator: Vec<Word>,
    /// What each bit of the RNTI adds, most significant first. Empty outside `nr-dci`.
    rnti_generator: Vec<Word>,
    /// The word of the all-zero message and the RNTI 0.
    offset: Word,
    /// For each bit that is sent, its position in the mother codeword.
    sent: Vec<u16>,
}

impl Construction {
    /// The form in which the bits of the message, then `more` bits, are free.
    fn form(&self, more: &[Word]) -> AffineForm {
        let rows = self.generator.iter().chain(more);
        let sources: Vec<Word> = rows.map(|row| row.transformed()).collect();
        AffineForm::new(self.mother_length, &sources, self.offset, self.sent.clone())
    }
}

impl Code {
    /// The code that a spec names: `FAMILY:N:K[,OPTION...]`, as in
    /// `polar:128:64,design=nr,crc=crc11`.
    ///
    /// The families are `polar`, `rm`, `pac`, `bch`, `golay`, `cyclic`, `rs`, `ft8`, `ccsds`,
    /// `linear`, `nr-uci`, `nr-dci` and `nr-bch`. `docs/codes.md` describes them and their options.
    /// Letter case and spaces around the parts do not matter. An option that is unknown, repeated
    /// or meaningless for its family is refused.
    ///
    /// # Limits
    ///
    /// Any code within these limits encodes and decodes, but proofs stop being practical sooner.
    ///
    /// | What | Limit |
    /// |---|---|
    /// | N of `polar`, `rm` and `pac` | a power of two from 2 to 1024 |
    /// | N of `polar` with `design=nr` | 2 to 8192, for up to 1024 bits of message and CRC |
    /// | N of `nr-uci` and `nr-dci` | from the payload and its checks up to 8192 |
    /// | N of `bch` | 4 to 256 |
    /// | N of `cyclic`, `rs` and `linear` | up to 256 |
    /// | K | at least 1, and with the CRC at most N |
    /// | Degree of a CRC | 1 to 32 |
    /// | Degree of the field of `rs` | 2 to 16 |
    /// | `design-snr` | -100 to 100 dB |
    /// | Length of a spec | 65,536 bytes |
    ///
    /// # Polar, Reed-Muller and PAC codes
    ///
    /// - `frozen` lists N − K positions, less the CRC's bits, in any order. The option `order` only
    ///   permutes the codeword, so frozen sets are the same in both orders.
    /// - Designs round alike on every platform. Of two positions that double precision cannot tell
    ///   apart, the lower is frozen first. `design=ga` integrates the function φ numerically, where
    ///   most tools use a fitted curve. To match another tool for certain, take its frozen set.
    ///   gr-fec's design for the BEC is `bhattacharyya` with `design-snr`.
    /// - A CRC takes the first message bit as the highest power. `crc6` is 0x61, `crc11` is 0xE21,
    ///   `crc16` is 0x11021 and `crc24c` is 0x1B2B117.
    /// - A `pac` code puts the message into a block `v`, as a polar code puts it into `u`. Then
    ///   `u[i]` is the XOR of `conv[j]·v[i-j]`. The first tap must be 1.
    /// - `systematic` works for every frozen set of a `polar` code, with frozen values and a CRC
    ///   too. A `pac` code is refused if its taps make the bits at those positions dependent.
    /// - If N is no power of two, or is above 1024, `polar` with `design=nr` has the 5G uplink's
    ///   mother length, frozen set, sub-block interleaver and rate matching (TS 38.212, 5.3.1,
    ///   5.4.1.1 and 5.4.1.2). It has only the CRC that the spec names, no parity-check bits and no
    ///   channel interleaver. The rate matching fixes the order, so `order=reversed` is refused.
    ///
    /// # 5G NR
    ///
    /// The mother length, and puncturing, shortening or repetition, follow from N and K. The
    /// scrambling and modulation of TS 38.211 are not included.
    ///
    /// | Family | Interleavers | Longest mother code |
    /// |---|---|---|
    /// | `nr-uci`, K up to 11 | none | 32 |
    /// | `nr-uci`, K from 12 to 19 | sub-block, channel | 256 |
    /// | `nr-uci`, K from 20 | sub-block, channel | 1024 |
    /// | `nr-dci` and `nr-bch` | input, sub-block | 512 |
    ///
    /// `nr-dci` pads its payload to 12 bits, and computes its CRC with leading ones. Its `rnti` is
    /// in hex or decimal.
    ///
    /// Uplink payloads of 1 and 2 bits are refused, since their coding depends on the modulation.
    /// So are those that need two segments: K from 1013, or K from 360 with N from 1088. So is a
    /// block code that is cut so short that two messages would share a codeword.
    ///
    /// # Other codes
    ///
    /// - `bch` has the field 0xB, 0x13, 0x25, 0x43, 0x89 or 0x11D, by its length. An N of 2^m adds
    ///   an even parity bit. Any other N is the next code of length 2^m − 1 without as many leading
    ///   zeros, so `bch:82:61` is the (127,106) code shortened by 45.
    /// - The CRC of `ft8:174:77` is that by 0x6757, from a zero start, of the message with five
    ///   zeros appended.
    /// - The rows of `generator` must be independent, and those of `checks` need not be. The
    ///   positions of `message` must fix a codeword.
    pub fn parse(spec: &str) -> Result<Self> {
        let (spec, rnti) = spec::parse(spec)?;
        Self::build(spec, rnti)
    }

    /// The polar code of this length, in reversed order, with zeros at these positions of
    /// the source block. They may come in any order.
    pub fn from_frozen(length: usize, frozen: &[u32]) -> Result<Self> {
        Self::build(Spec::Polar(PolarSpec::plain(length).with_frozen(frozen)), 0)
    }

    /// The `linear` code with this generator: rows of `length` bytes, each 0 or 1.
    #[doc(hidden)]
    pub fn from_generator(length: usize, rows: &[u8]) -> Result<Self> {
        Self::build(
            Spec::Linear(LinearSpec::from_bits(Role::Generator, length, rows)?),
            0,
        )
    }

    /// The `linear` code with these parity checks, which may be redundant.
    #[doc(hidden)]
    pub fn from_checks(length: usize, rows: &[u8]) -> Result<Self> {
        Self::build(
            Spec::Linear(LinearSpec::from_bits(Role::Checks, length, rows)?),
            0,
        )
    }

    /// As [`Self::from_checks`], with the message where this value of the option `message` puts it.
    #[doc(hidden)]
    pub fn from_checks_with_message(length: usize, rows: &[u8], message: &str) -> Result<Self> {
        let linear = LinearSpec::from_bits(Role::Checks, length, rows)?;
        Self::build(Spec::Linear(linear.with_message(spec::place(message)?)?), 0)
    }

    fn build(spec: Spec, rnti: u16) -> Result<Self> {
        let construction = spec.construct()?;
        let shared = Arc::new(Shared {
            spec,
            form: construction.form(&[]),
            encoder: Encoder::new(&construction),
            construction,
        });
        Ok(Self { shared, rnti })
    }

    /// N, the number of bits sent for each message.
    #[inline]
    pub fn length(&self) -> usize {
        self.shared.form.sent.len()
    }

    /// K, the number of bits in a message. A CRC is not counted.
    #[inline]
    pub fn message_length(&self) -> usize {
        self.shared.form.free.len()
    }

    /// The positions of the source block that hold no message, CRC or parity-check bit,
    /// ascending. For the 5G families they are positions in the mother code.
    ///
    /// It is empty for the codes that have no frozen set. Only `polar`, `rm`, `pac` and the
    /// polar-coded 5G codes have one.
    pub fn frozen(&self) -> &[u32] {
        self.shared
            .construction
            .frozen
            .as_deref()
            .unwrap_or_default()
    }

    /// As [`Self::frozen`], but a code without a frozen set is refused.
    #[doc(hidden)]
    pub fn try_frozen(&self) -> Result<&[u32]> {
        self.shared.construction.frozen.as_deref().ok_or_else(|| {
            Error::argument(format!(
                "{} has no frozen set: only polar, rm, pac and polar-coded 5G codes have one",
                spec::quoted(&self.to_string())
            ))
        })
    }

    /// Where each message bit stands in the word that is sent, if all of them do. A mask may
    /// invert a bit there.
    #[doc(hidden)]
    pub fn message_positions(&self) -> Option<Vec<usize>> {
        let named = self.shared.spec.message_positions();
        named.or_else(|| self.shared.construction.message_positions())
    }

    /// The size of the CRC, or 0.
    #[doc(hidden)]
    pub fn crc_bits(&self) -> usize {
        self.shared.construction.crc_bits
    }

    /// Whether the code is so unlike a polar code that its noisy frames go straight to the second
    /// tree. The search decides that, so this builds a decoder.
    #[doc(hidden)]
    pub fn is_unstructured(&self) -> bool {
        crate::Decoder::new(self).lead() == crate::Lead::Second
    }

    /// Encodes any whole number of messages. Bits are one byte each, 0 or 1.
    ///
    /// A refused call leaves `codeword` as it was.
    pub fn encode(&self, message: &[u8], codeword: &mut [u8]) -> Result<()> {
        count_frames(
            ("message", message.len(), self.message_length()),
            ("codeword", codeword.len(), self.length()),
        )?;
        // The fold has no early exit, so it runs in vectors; the search is only for the error.
        if message.iter().fold(0, |all, byte| all | byte) > 1 {
            let index = message.iter().take_while(|&&byte| byte <= 1).count();
            return Err(Error::argument(format!(
                "message byte {index} is {}, but bits are one byte each, 0 or 1",
                message[index]
            )));
        }
        self.shared.encoder.encode(message, self.rnti, codeword);
        Ok(())
    }

    /// The code as the searches see it. Its offset is that of the RNTI 0: see [`Self::offset`].
    #[inline]
    pub(crate) fn form(&self) -> &AffineForm {
        &self.shared.form
    }

    /// The natural-order mother codeword of the all-zero message, with this code's RNTI.
    pub(crate) fn offset(&self) -> Word {
        let mut offset = self.shared.form.offset;
        let rows = self.shared.construction.rnti_generator.iter().rev();
        for (bit, row) in rows.enumerate() {
            if self.rnti >> bit & 1 == 1 {
                offset ^= row;
            }
        }
        offset
    }

    /// The same code with zeros at other frozen positions. The message length follows.
    pub(crate) fn with_frozen(&self, frozen: &[u32]) -> Result<Self> {
        self.try_frozen()?;
        match &self.shared.spec {
            Spec::Polar(polar) if !polar.is_rate_matched() => {
                Self::build(Spec::Polar(polar.with_frozen(frozen)), 0)
            }
            _ => Err(Error::argument(format!(
                "the frozen set of {self} is fixed by TS 38.212; \
                 only polar, rm and pac codes without rate matching can take another"
            ))),
        }
    }

    /// The RNTI of an `nr-dci` code.
    pub(crate) fn rnti(&self) -> Option<u16> {
        self.has_rnti().then_some(self.rnti)
    }

    /// The same `nr-dci` code for another RNTI. Allocates nothing.
    pub(crate) fn with_rnti(&self, rnti: u16) -> Result<Self> {
        if !self.has_rnti() {
            return Err(Error::argument(format!(
                "only nr-dci codes have an RNTI, and this code is {}",
                spec::quoted(&self.to_string())
            )));
        }
        let shared = Arc::clone(&self.shared);
        Ok(Self { shared, rnti })
    }

    /// For `nr-dci`, the union of the codes of all RNTIs. The RNTI is 16 further message
    /// bits, last, most significant first.
    pub(crate) fn any_rnti_form(&self) -> Option<AffineForm> {
        let construction = &self.shared.construction;
        self.has_rnti()
            .then(|| construction.form(&construction.rnti_generator))
    }

    fn has_rnti(&self) -> bool {
        !self.shared.construction.rnti_generator.is_empty()
    }
}

impl FromStr for Code {
    type Err = Error;

    fn from_str(spec: &str) -> Result<Self> {
        Self::parse(spec)
    }
}

/// The spec in full, defaults included. It parses back to the same code.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spec = &self.shared.spec;
        match self.rnti() {
            Some(rnti) => write!(f, "{spec},rnti=0x{rnti:04X}"),
            None => write!(f, "{spec}"),
        }
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({self})")
    }
}
