//! The scanner for 5G cells.

use std::mem::MaybeUninit;

use num_complex::Complex32;

use super::decoder::polarssd_frame_info;
use super::guard::guard;
use super::pointer::{create, destroy, disjoint, exclusive, input, shared, span};
use super::status::polarssd_status;
use crate::{NrBlock, NrScanner};

/// Finds the SS/PBCH blocks of 5G NR cells in a stream of samples, and decodes their MIBs. It
/// covers FR1, at any sample rate that holds a block, and with a clock up to 20 ppm off. The blocks
/// come in the order of their offsets, and do not depend on how the stream is cut into buffers.
/// A scanner belongs to one thread at a time, and its memory does not grow with the stream.
/// A library that was built without the Cargo feature nr-scan lacks its functions.
pub struct polarssd_nr_scanner(NrScanner);

/// One decoded SS/PBCH block: where it was found, and what its cell broadcasts.
#[repr(C)]
pub struct polarssd_nr_block {
    /// The sample where the PSS symbol starts, after its cyclic prefix. It is counted from the
    /// first sample ever pushed.
    pub offset: u64,
    /// The raster point, or the frequency that was given, in Hz.
    pub ssb_frequency: f64,
    /// How far above `ssb_frequency` the block was received, in Hz.
    pub frequency_offset: f64,
    /// The mean power of a PBCH subcarrier over the noise and interference on it, in dB. It lies
    /// between -60 and 60.
    pub snr_db: f64,
    /// The block's subcarrier spacing in Hz.
    pub scs: u32,
    /// The physical cell identity, from 0 to 1007.
    pub pci: u32,
    /// The block's place in its burst, from 0 to 7. In shared spectrum, its candidate index up to 19.
    pub ssb_index: u32,
    /// All ten bits of the system frame number.
    pub sfn: u32,
    /// The half of that frame: 0 or 1.
    pub half_frame: u32,
    /// The 24 bits of the BCCH-BCH message, the first highest.
    pub mib: u32,
    /// All five bits of the subcarrier offset k_SSB. Above 23, the block points to no SIB1.
    pub k_ssb: u32,
    /// subCarrierSpacingCommon in Hz.
    pub scs_common: u32,
    /// dmrs-TypeA-Position: 2 or 3.
    pub dmrs_type_a_position: u32,
    /// controlResourceSetZero, from 0 to 15.
    pub coreset_zero: u32,
    /// searchSpaceZero, from 0 to 15.
    pub search_space_zero: u32,
    /// 1 if cellBarred is "barred", or else 0.
    pub barred: u16,
    /// 1 if intraFreqReselection is "allowed", or else 0.
    pub intra_frequency_reselection: u16,
    /// The decoder's report on the 864 soft bits.
    pub info: polarssd_frame_info,
    /// For later versions.
    pub reserved: [u64; 4],
}

impl From<NrBlock> for polarssd_nr_block {
    fn from(block: NrBlock) -> Self {
        Self {
            offset: block.offset,
            ssb_frequency: block.ssb_frequency,
            frequency_offset: block.frequency_offset,
            snr_db: block.snr_db,
            scs: block.scs,
            pci: block.pci,
            ssb_index: block.ssb_index,
            sfn: block.sfn,
            half_frame: block.half_frame,
            mib: block.mib,
            k_ssb: block.k_ssb,
            scs_common: block.scs_common,
            dmrs_type_a_position: block.dmrs_type_a_position,
            coreset_zero: block.coreset_zero,
            search_space_zero: block.search_space_zero,
            barred: block.barred.into(),
            intra_frequency_reselection: block.intra_frequency_reselection.into(),
            info: polarssd_frame_info {
                nodes: block.info.nodes,
                cost: block.info.cost,
                flags: block.info.flags,
                corrected: block.info.corrected,
                reserved: [0; 2],
            },
            reserved: [0; 4],
        }
    }
}

/// Makes a scanner for samples at `sample_rate` around `center_frequency`. All values are in Hz.
/// It searches `ssb_frequency`, or for 0 every point of the synchronisation raster that the band
/// holds, at the subcarrier spacing `scs`: 15000, 30000, or 0 for the spacings that the band
/// allows. A band that cannot hold a block is refused. Free `*out` with
/// polarssd_nr_scanner_destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_nr_scanner_create(
    sample_rate: f64,
    center_frequency: f64,
    ssb_frequency: f64,
    scs: u32,
    out: *mut *mut polarssd_nr_scanner,
) -> polarssd_status {
    let ssb_frequency = (ssb_frequency != 0.0).then_some(ssb_frequency);
    let scs = (scs != 0).then_some(scs);
    let make = || NrScanner::new(sample_rate, center_frequency, ssb_frequency, scs);
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { create(out, || Ok(polarssd_nr_scanner(make()?))) })
}

/// Frees a scanner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_nr_scanner_destroy(scanner: *mut polarssd_nr_scanner) {
    // SAFETY: the header's ownership rules.
    unsafe { destroy(scanner) }
}

/// Offers `count` complex samples: `2 * count` floats, I and Q in turn. `*taken` is set to the
/// number of samples that there was room for, which is at least one after a pull that found
/// nothing. Push the others again after pulling.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_nr_scanner_push_complex(
    scanner: *mut polarssd_nr_scanner,
    iq: *const f32,
    count: usize,
    taken: *mut usize,
) -> polarssd_status {
    let iq = iq.cast::<Complex32>();
    // SAFETY: the header's pointer rules. A `Complex32` is laid out as two floats, and `taken` is
    // checked to lie outside the samples.
    guard(|| unsafe {
        let scanner = &mut exclusive("scanner", scanner)?.0;
        let samples = input("iq", iq, count)?;
        disjoint(("iq", &span(iq, count)), ("taken", &span(taken, 1)))?;
        let taken = exclusive("taken", taken.cast::<MaybeUninit<usize>>())?;
        taken.write(scanner.push_complex(samples));
        Ok(())
    })
}

/// Works through the samples up to the next block. Then it sets `*found` to 1, and writes
/// `*block`. If more samples are needed first, it sets `*found` to 0 and writes nothing else.
/// A block comes out at most 4 ms of samples after its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_nr_scanner_pull(
    scanner: *mut polarssd_nr_scanner,
    block: *mut polarssd_nr_block,
    found: *mut u32,
) -> polarssd_status {
    // SAFETY: the header's pointer rules, and the outputs are checked not to overlap.
    guard(|| unsafe {
        let scanner = &mut exclusive("scanner", scanner)?.0;
        disjoint(("block", &span(block, 1)), ("found", &span(found, 1)))?;
        let block = exclusive("block", block.cast::<MaybeUninit<polarssd_nr_block>>())?;
        let found = exclusive("found", found.cast::<MaybeUninit<u32>>())?;
        let pulled = scanner.pull();
        found.write(pulled.is_some().into());
        if let Some(pulled) = pulled {
            block.write(pulled.into());
        }
        Ok(())
    })
}

/// Marks the end of the stream, or a break in it. Pull until nothing is found. After that,
/// samples are taken again, and offsets keep counting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_nr_scanner_finish(
    scanner: *mut polarssd_nr_scanner,
) -> polarssd_status {
    guard(|| {
        // SAFETY: the header's pointer rules.
        unsafe { exclusive("scanner", scanner) }?.0.finish();
        Ok(())
    })
}

/// Sets `*count` to how many of the samples so far were NaN or infinite. They were taken as 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_nr_scanner_non_finite_samples(
    scanner: *const polarssd_nr_scanner,
    count: *mut u64,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let samples = shared("scanner", scanner)?.0.non_finite_samples();
        exclusive("count", count.cast::<MaybeUninit<u64>>())?.write(samples);
        Ok(())
    })
}
