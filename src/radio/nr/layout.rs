//! Where things lie in an SS/PBCH block (TS 38.211 7.4.3.1).

use std::f32::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use num_complex::Complex32;

pub(super) const SUBCARRIERS: usize = 240;
pub(super) const SYMBOLS: usize = 4;

/// The subcarrier that lies on the block's frequency.
pub(super) const MIDDLE: usize = 120;

/// The subcarriers of the PSS and the SSS, and their symbols.
pub(super) const SYNC: Range<usize> = 56..183;
pub(super) const PSS_SYMBOL: usize = 0;
pub(super) const SSS_SYMBOL: usize = 2;

/// The bits that the PBCH carries, and those of its DM-RS. Each element has two.
pub(super) const PBCH_BITS: usize = 864;
pub(super) const DMRS_BITS: usize = 288;

pub(super) type Symbol = [Complex32; SUBCARRIERS];
pub(super) type Grid = [Symbol; SYMBOLS];

pub(super) const EMPTY: Symbol = [Complex32::ZERO; SUBCARRIERS];

/// A symbol and a subcarrier.
pub(super) type Element = (usize, usize);

/// The element with this number among those of the PBCH and its DM-RS, in the order of mapping.
fn element(number: usize) -> Element {
    match number {
        0..240 => (1, number),
        240..288 => (2, number - 240),
        288..336 => (2, number - 96),
        _ => (3, number - 336),
    }
}

/// Every fourth element, from one that the cell chooses.
pub(super) fn dmrs_elements(pci: u32) -> impl Iterator<Item = Element> {
    (0..DMRS_BITS / 2).map(move |i| element(4 * i + pci as usize % 4))
}

pub(super) fn data_elements(pci: u32) -> impl Iterator<Item = Element> {
    let number = move |i: usize| i / 3 * 4 + i % 3 + usize::from(i % 3 >= pci as usize % 4);
    (0..PBCH_BITS / 2).map(move |i| element(number(i)))
}

/// A symbol that holds only a synchronisation signal.
pub(super) fn sync_symbol(sequence: impl Iterator<Item = f32>) -> Symbol {
    let mut symbol = EMPTY;
    for (element, value) in symbol[SYNC].iter_mut().zip(sequence) {
        element.re = value;
    }
    symbol
}

/// Pairs of bits in QPSK (5.1.3).
pub(super) fn qpsk(bits: &[u8]) -> impl Iterator<Item = Complex32> {
    let (pairs, _) = bits.as_chunks();
    (pairs.iter()).map(|&[i, q]| Complex32::new(sign(i), sign(q)) * FRAC_1_SQRT_2)
}

pub(super) fn map_qpsk(grid: &mut Grid, elements: impl Iterator<Item = Element>, bits: &[u8]) {
    for ((symbol, subcarrier), value) in elements.zip(qpsk(bits)) {
        grid[symbol][subcarrier] = value;
    }
}

/// 1 for the bit 0, and -1 for the bit 1.
pub(super) const fn sign(bit: u8) -> f32 {
    1.0 - 2.0 * bit as f32
}
