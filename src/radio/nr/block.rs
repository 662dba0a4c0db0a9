//! What the scanner tells about an SS/PBCH block.

use crate::FrameInfo;

/// One decoded SS/PBCH block: where it was found, and what its cell broadcasts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NrBlock {
    /// The sample where the PSS symbol starts, after its cyclic prefix. It is counted from the
    /// first sample ever pushed.
    pub offset: u64,
    /// The physical cell identity, from 0 to 1007.
    pub pci: u32,
    /// The block's place in its burst, from 0 to 7. Each usually has a beam of its own. In shared
    /// spectrum it is the candidate index, up to 19.
    pub ssb_index: u32,
    /// All ten bits of the system frame number.
    pub sfn: u32,
    /// The half of that frame: 0 or 1.
    pub half_frame: u32,
    /// The raster point, or the frequency that was given, in Hz.
    pub ssb_frequency: f64,
    /// The block's subcarrier spacing in Hz.
    pub scs: u32,
    /// How far above `ssb_frequency` the block was received, in Hz.
    pub frequency_offset: f64,
    /// The 24 bits of the BCCH-BCH message, the first highest.
    pub mib: u32,
    /// All five bits of the subcarrier offset k_SSB. Above 23, the block points to no SIB1.
    pub k_ssb: u32,
    /// `subCarrierSpacingCommon` in Hz.
    pub scs_common: u32,
    /// `dmrs-TypeA-Position`: 2 or 3.
    pub dmrs_type_a_position: u32,
    /// `controlResourceSetZero`, from 0 to 15.
    pub coreset_zero: u32,
    /// `searchSpaceZero`, from 0 to 15.
    pub search_space_zero: u32,
    /// Whether `cellBarred` is `barred`.
    pub barred: bool,
    /// Whether `intraFreqReselection` is `allowed`.
    pub intra_frequency_reselection: bool,
    /// The mean power of a PBCH subcarrier over the noise and interference on it, in dB. It lies
    /// between -60 and 60.
    pub snr_db: f64,
    /// The decoder's report on the 864 soft bits.
    pub info: FrameInfo,
}
