//! What the receiver tells about a frame.

use crate::FrameInfo;

/// Where a frame was found, and how it was decoded.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReceivedFrame {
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
    /// The decoder's report, for soft values scaled to unit amplitude. A frame is also
    /// rejected if the signal has gone.
    pub info: FrameInfo,
    /// The estimated probability that the message is wrong, if it was
    /// [asked for](crate::Receiver::set_confidence). It takes the frame's place and phase as right.
    pub error_probability: Option<f64>,
}
