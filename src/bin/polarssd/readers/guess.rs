//! What bytes without a header probably are. Any bytes are valid numbers of any type, so only
//! their statistics can tell.

use std::io::{self, Read};

use super::number::{Kind, Number};
use super::text::unmarked;

/// The bytes that a guess rests on, if the input has so many.
pub const SAMPLE_BYTES: usize = 4096;

/// Collects the bytes to guess from. Zeros at the start of an input say nothing, and are left out.
#[derive(Default)]
pub struct Sample {
    bytes: Vec<u8>,
    is_spent: bool,
}

impl Sample {
    /// Takes the next block, which is empty at the end. Gives the sample once, when it is complete.
    pub fn add(&mut self, block: &[u8]) -> Option<&[u8]> {
        if self.is_spent {
            return None;
        }
        self.bytes.extend_from_slice(block);
        let zeros = self.bytes.iter().take_while(|&&byte| byte == 0).count();
        self.bytes.drain(..zeros / 16 * 16);
        self.bytes.truncate(SAMPLE_BYTES);
        self.is_spent = block.is_empty() || self.bytes.len() == SAMPLE_BYTES;
        self.is_spent.then_some(&self.bytes)
    }
}

/// The start of an input: a whole sample of a file, but of a live pipe only what `is_enough`.
pub fn look_ahead(input: &mut impl Read, is_enough: impl Fn(&[u8]) -> bool) -> io::Result<Vec<u8>> {
    let (mut start, mut filled) = (vec![0; SAMPLE_BYTES], 0);
    while filled < SAMPLE_BYTES && !is_enough(&start[..filled]) {
        match input.read(&mut start[filled..])? {
            0 => break,
            size => filled += size,
        }
    }
    start.truncate(filled);
    Ok(start)
}

/// Whether these are bits of one byte each, and not all 0.
pub fn is_bit_bytes(bytes: &[u8]) -> bool {
    bytes.contains(&1) && bytes.iter().all(|&byte| byte <= 1)
}

/// The text that these bytes are, as UTF-8.
pub fn text(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    unmarked(bytes).read_to_end(&mut text).ok()?;
    let is_binary = |byte: &u8| byte.is_ascii_control() && !b"\t\n\x0C\r\x1A".contains(byte);
    if text.iter().any(is_binary) {
        return None;
    }
    // Floats can be all letters: 0.9 is "fff?". But they do not spell out numbers, and their top
    // bytes are all alike.
    let is_numeric =
        |byte: &u8| byte.is_ascii_whitespace() || b"0123456789+-.e,;|[]\"".contains(byte);
    let run = text
        .split(|byte| !is_numeric(byte))
        .map(<[u8]>::len)
        .max()?;
    let tops = || bytes.iter().skip(3).step_by(4).map(|byte| byte & 0x7F);
    let is_varied = tops()
        .max()
        .zip(tops().min())
        .is_some_and(|(most, least)| most - least > 16);
    let is_utf8 = str::from_utf8(bytes)
        .err()
        .is_none_or(|error| error.error_len().is_none());
    let is_ascii = 5 * text.iter().filter(|byte| byte.is_ascii()).count() >= 4 * text.len();
    let has_words = (is_utf8 || is_ascii) && text.iter().any(|byte| b" \t\n\r,;".contains(byte));
    (run >= text.len().clamp(1, 12) || (has_words && is_varied)).then_some(text)
}

/// Whether this text is nothing but the digits 0 and 1, in lines or groups.
pub fn is_bit_text(text: &[u8]) -> bool {
    let is_part = |byte: &u8| byte.is_ascii_whitespace() || b"01".contains(byte);
    text.iter().all(is_part) && text.iter().any(u8::is_ascii_digit)
}

/// The type that `bytes` probably have, if it is not the one that they are `read_as`. Integers
/// count as signed here, and [`integer_kind`] tells whether they are.
pub fn other_number(bytes: &[u8], read_as: Number) -> Option<Number> {
    let width = width(bytes);
    // Fewer bytes may fail to show their width.
    let is_sure = bytes.len() >= 1024;
    let wide = |is_any_width: bool| {
        let kinds = [Kind::Float, Kind::Signed].into_iter();
        let numbers = kinds.flat_map(|kind| [8, 4].map(|bytes| Number::new(kind, bytes)));
        let mut numbers = numbers.flat_map(|number| [number, number.ordered(true)]);
        numbers.find(|&number| (is_any_width || number.bytes == width) && fits(bytes, number))
    };
    let of_width = || match width {
        1 => Some(Number::I8),
        2 => Some(Number::I16.ordered(is_big_endian(bytes))),
        _ => wide(false),
    };
    let guess = if is_clean_f64(bytes) {
        Some(Number::F64)
    } else if read_as.kind != Kind::Float {
        // The bytes of loud int16 values are all alike too: they take any value.
        let is_faint = || mean_size(bytes, Number::I8) < 48.0;
        of_width().filter(|_| width > 1 || (is_sure && is_faint()))
    } else if read_as == Number::F64 && is_steady(bytes, Number::F32) && fits(bytes, Number::F32) {
        Some(Number::F32)
    } else if !fits(bytes, read_as) && !is_bpsk(bytes, read_as) {
        wide(width == 1 && !is_sure).or_else(of_width)
    } else if is_sure && width < read_as.bytes && is_steady(bytes, read_as) {
        of_width()
    } else {
        let mut narrow = [Number::I8, Number::I16].into_iter();
        narrow.find(|&number| is_bpsk(bytes, number))
    };
    let kind = if read_as.kind == Kind::Unsigned {
        Kind::Signed
    } else {
        read_as.kind
    };
    guess.filter(|&guess| guess != Number { kind, ..read_as })
}

/// Whether `bytes`, read in this way, are like measured values. Floats then have about the same
/// size as their neighbours, and integers of four or eight bytes leave their top byte unused.
pub fn fits(bytes: &[u8], number: Number) -> bool {
    let mut sizes = sizes(bytes, number);
    if number.kind != Kind::Float {
        let most = 2f64.powi(6 * number.bytes as i32 - 1);
        return !sizes.is_empty() && sizes.iter().all(|&size| size < most);
    }
    let is_even = |sizes: &[f64]| {
        let is_odd = |size: &&f64| !(1e-34..1e34).contains(*size);
        let is_jump = |pair: &&[f64]| !(1e-5..1e5).contains(&(pair[0] / pair[1]));
        let faults = sizes.iter().filter(is_odd).count() + sizes.windows(2).filter(is_jump).count();
        5 * faults <= sizes.len()
    };
    if is_even(&sizes) {
        return !sizes.is_empty() || number == Number::F32;
    }
    // Known or punctured bits are often given one huge or tiny value.
    let mut sorted = sizes.clone();
    sorted.sort_by(f64::total_cmp);
    let runs = || sorted.chunk_by(|size, next| size == next);
    let ends = [runs().next(), runs().next_back()].into_iter().flatten();
    let marker = ends.max_by_key(|run| run.len()).filter(|run| run.len() > 1);
    sizes.retain(|size| marker.is_none_or(|run| *size != run[0]));
    sizes.len() >= 3 && is_even(&sizes) && (1e-12..1e12).contains(&sizes[0])
}

/// The magnitudes of the values that are finite and not 0.
fn sizes(bytes: &[u8], number: Number) -> Vec<f64> {
    let sizes = number.values(bytes).map(f64::abs);
    sizes
        .filter(|size| *size > 0.0 && size.is_finite())
        .collect()
}

fn mean_size(bytes: &[u8], number: Number) -> f64 {
    number.values(bytes).map(f64::abs).sum::<f64>() / (bytes.len() / number.bytes) as f64
}

/// Whether floats keep one scale and are seldom 0. Otherwise they may hide their width.
fn is_steady(bytes: &[u8], number: Number) -> bool {
    let sizes = sizes(bytes, number);
    let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
    8 * sizes.len() * number.bytes > 7 * bytes.len() && sizes.iter().all(|&it| it < 1e30 * least)
}

/// The size of the numbers, up to 8: the period in which the statistics of the bytes repeat.
fn width(bytes: &[u8]) -> usize {
    // A byte's magnitude depends little on the number's sign, and so on the message.
    let lane = |width: usize, place: usize| {
        let mut counts = [0.0; 129];
        for number in bytes.chunks_exact(width) {
            counts[usize::from((number[place] as i8).unsigned_abs())] += 1.0;
        }
        counts
    };
    // The test of Kolmogorov and Smirnov, on the two halves of each number.
    let halves_differ = |&width: &usize| {
        let count = (bytes.len() / width) as f64;
        // A code can set some positions apart, but it cannot make them uniform as a low byte is.
        let is_low_byte = width == 2 && is_uniform(&lane(2, 0), count);
        let limit = (8.0 * count)
            .sqrt()
            .max(if is_low_byte { 0.0 } else { 0.25 * count });
        (0..width / 2).any(|place| {
            let mut gap = 0.0;
            let pairs = lane(width, place)
                .into_iter()
                .zip(lane(width, place + width / 2));
            pairs.into_iter().any(|(low, high)| {
                gap += low - high;
                f64::abs(gap) > limit
            })
        })
    };
    let width = [8, 4, 2].into_iter().find(halves_differ);
    width.unwrap_or_else(|| if is_clipped_in_pairs(bytes) { 2 } else { 1 })
}

/// Whether `count` bytes with these numbers of each magnitude could take any value alike.
fn is_uniform(counts: &[f64; 129], count: f64) -> bool {
    let mut gap = 0.0;
    counts.iter().all(|found| {
        gap += found - count / 129.0;
        f64::abs(gap) < 2.0 * count.sqrt()
    })
}

/// Whether 16-bit values pile up at the ends of their range. Both bytes of loud ones take any
/// value, so nothing else shows their width.
fn is_clipped_in_pairs(bytes: &[u8]) -> bool {
    let count = |from: usize, ends: &[u16]| {
        let pairs = bytes.get(from..).unwrap_or_default().as_chunks().0.iter();
        pairs
            .filter(|&&pair| ends.contains(&u16::from_le_bytes(pair)))
            .count()
    };
    let ends: [&[u16]; 2] = [&[0, 0xFFFF], &[0x7FFF, 0x8000, 0x8001]];
    ends.iter()
        .any(|ends| count(0, ends) > 4 * count(1, ends) + 8)
}

/// Whether little-endian integers of `width` 1 or 2 are signed or unsigned, if they show it.
///
/// Clipping piles values up at both ends of their true range. Without it, the right reading has
/// more values near its middle than near its ends.
pub fn integer_kind(bytes: &[u8], width: usize) -> Option<Kind> {
    let values: Vec<f64> = Number::new(Kind::Signed, width).values(bytes).collect();
    let top = 2f64.powi(8 * width as i32 - 1);
    let count = |from: f64, to: f64| values.iter().filter(|it| (from..=to).contains(it)).count();
    let at = |value: f64| count(value, value);
    let is_pile = |ends: [usize; 2], beside: [f64; 2]| {
        ends[0].min(ends[1]) > 2 * at(beside[0]).max(at(beside[1])) + 3
    };
    let near_zero = count(-top / 8.0, top / 8.0);
    let near_top = values.len() - count(-top * 0.875, top * 0.875);
    let reaches_top = values.iter().any(|value| value.abs() > 0.98 * top);
    if is_pile(
        [at(top - 1.0), count(-top, 1.0 - top)],
        [top - 2.0, 2.0 - top],
    ) {
        Some(Kind::Signed)
    } else if is_pile([at(0.0), at(-1.0)], [1.0, -2.0])
        || (reaches_top && near_top > 2 * near_zero + 8)
    {
        Some(Kind::Unsigned)
    } else {
        (near_zero > 2 * near_top + 8).then_some(Kind::Signed)
    }
}

/// Whether these look like the I and Q of BPSK: every second value is 0, or is only noise.
pub fn is_complex(values: &[f64]) -> bool {
    let (pairs, _) = values.as_chunks::<2>();
    let is_noise = |part: usize| {
        let sizes = || {
            pairs
                .iter()
                .map(|pair| (pair[part].abs(), pair[1 - part].abs()))
        };
        let weaker = sizes().filter(|(own, other)| own < other).count() as f64;
        let stronger = sizes().filter(|(own, other)| own > other).count() as f64;
        let (sum, squares) = sizes().fold((0.0, 0.0), |(a, b), (own, _)| (a + own, b + own * own));
        // The weak bits of PAM have a size of their own. For Gaussian noise this share is 0.64.
        let has_no_size = sum * sum <= 0.74 * squares * pairs.len() as f64;
        let count = weaker + stronger;
        has_no_size && weaker - stronger > (5.0 * count.sqrt()).max(0.2 * count)
    };
    let is_real = |pair: &[f64; 2]| pair[0] != 0.0 && pair[1] == 0.0;
    pairs.len() >= 16 && (pairs.iter().all(is_real) || is_noise(0) || is_noise(1))
}

/// Whether int16 values have their small byte first, and noise in the other.
fn is_big_endian(bytes: &[u8]) -> bool {
    let size = |order| mean_size(bytes, Number::I16.ordered(order));
    let mut seconds: Vec<u8> = bytes.iter().skip(1).step_by(2).copied().collect();
    seconds.sort_unstable();
    seconds.dedup();
    seconds.len() > 32 && 2.0 * size(true) < size(false)
}

/// Float64 values without noise are fair float32 values too: ±1 is an erasure and ±1.875.
fn is_clean_f64(bytes: &[u8]) -> bool {
    let sizes = sizes(bytes, Number::F64);
    let is_round = |size: &f64| size.to_bits() as u32 == 0 && (0.1..1e6).contains(size);
    // Two float32 symbols in a row have the same size. The halves of a float64 do not.
    let halves_differ =
        |size: f64| size.to_bits() as u32 & !(1 << 31) != (size.to_bits() >> 32) as u32;
    let is_symbol = |size: f64| (1e-3..1e6).contains(&size) && size.to_bits() as u32 != 0;
    sizes.len() >= 4
        && (sizes.iter().all(is_round)
            || (is_bpsk(bytes, Number::F64) && is_symbol(sizes[0]) && halves_differ(sizes[0])))
}

/// Whether these are symbols without noise: one size, and both signs.
fn is_bpsk(bytes: &[u8], number: Number) -> bool {
    let values: Vec<f64> = number.values(bytes).collect();
    let has_size = |value: &f64| value.abs() == values[0].abs();
    values.len() >= 16 && values.iter().all(has_size) && values.iter().any(|&it| it != values[0])
}

/// The type of these floats, if they are all 0 or 1, and not all 0.
pub fn float_bits(bytes: &[u8]) -> Option<Number> {
    [Number::F32, Number::F64].into_iter().find(|number| {
        let values = || number.values(bytes);
        values().all(|value| value == 0.0 || value == 1.0) && values().any(|value| value == 1.0)
    })
}
