//! Frame rejection: the test against noise and, for DCI, the test against other RNTIs.

use super::gate::{Gate, Thresholds};
use crate::code::Code;
use crate::search::Limits;
use crate::search::fast::Fast;
use crate::search::input::Input;
use crate::search::lanes::InstructionSet;

/// The widest sweep in the search for another RNTI's codeword. A frame strong enough to pass
/// the gate is found well within it.
const RIVAL_WIDTH: usize = 256;

pub(super) struct Rejection {
    pub gate: Gate,
    rivals: Option<Box<Rivals>>,
}

/// The codewords of all RNTIs. They differ in so few bits that a frame for another RNTI can fit
/// one of ours far better than noise would, and so pass the gate.
struct Rivals {
    search: Fast,
    message: Vec<u8>,
}

impl Rejection {
    /// `None` if `probability` accepts all.
    pub fn new(code: &Code, probability: f64, vectors: InstructionSet) -> Option<Self> {
        (probability < 1.0).then(|| Self {
            gate: Gate::new(probability, code.length(), code.message_length(), vectors),
            rivals: code.any_rnti_form().map(|form| {
                Box::new(Rivals {
                    search: Fast::with_width(&form, vectors, RIVAL_WIDTH),
                    message: vec![0; form.free.len()],
                })
            }),
        })
    }

    /// Whether to accept a frame whose best codeword has this cost.
    pub fn accepts(
        &mut self,
        input: &Input,
        soft: &[f32],
        thresholds: Thresholds,
        cost: f64,
    ) -> bool {
        self.gate.accepts(soft, thresholds, cost)
            && !self
                .rivals
                .as_mut()
                .is_some_and(|rivals| rivals.beat(input, soft, cost))
    }
}

impl Rivals {
    /// Whether a codeword is found that costs less than `cost` and is for another RNTI.
    fn beat(&mut self, input: &Input, soft: &[f32], cost: f64) -> bool {
        let Self { search, message } = self;
        let mut outcome = search.begin(input, soft, message);
        let limits = Limits {
            nodes: search.default_budget(),
            cost,
        };
        search.finish(input, soft, limits, &mut outcome, message);
        // `input` takes our RNTI out, so these bits are the difference from it.
        let other = message
            .iter()
            .rev()
            .take(u16::BITS as usize)
            .any(|&bit| bit != 0);
        other && search.tally(input, soft).cost < cost
    }
}
