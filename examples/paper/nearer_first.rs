//! The conventional sphere decoder, but for taking the nearer child first.
//!
//! The library's M0 takes 0 first, whatever was received. This variant is here only to show
//! how much of the paper's gain depends on that choice.

use polarssd::Code;
use rand::prelude::*;
use rand_distr::Normal;

const N: usize = 64;

/// The mean number of nodes for a code of length 64, counted as the library counts them.
/// The search treats all codewords alike, so the all-zero one is sent.
pub fn mean_nodes(code: &Code, ebn0_db: f64, frames: u64) -> f64 {
    let variance = N as f64 / (2.0 * code.message_length() as f64 * 10f64.powf(ebn0_db / 10.0));
    let channel = Normal::new(1.0, variance.sqrt()).expect("the variance is finite");
    let mut rng = StdRng::seed_from_u64(1);
    let mut search = Search {
        // The tree is that of v = uB.
        frozen: code
            .frozen()
            .iter()
            .map(|u| 1 << (u.reverse_bits() >> 26))
            .sum(),
        rows: std::array::from_fn(|i| (0..N).filter(|j| i & j == *j).map(|j| 1 << j).sum()),
        received: [0.0; N],
        radius: 0.0,
        nodes: 0,
    };
    for _ in 0..frames {
        search.received.fill_with(|| rng.sample(channel));
        search.radius = f64::INFINITY;
        search.visit(N, 0, 0.0);
    }
    search.nodes as f64 / frames as f64
}

struct Search {
    frozen: u64,
    /// The rows of F.
    rows: [u64; N],
    received: [f64; N],
    /// Squared, like the distances.
    radius: f64,
    nodes: u64,
}

impl Search {
    /// Visits the path that leaves the first `undecided` bits open, and has made `word` so far.
    fn visit(&mut self, undecided: usize, word: u64, distance: f64) {
        if distance >= self.radius {
            return;
        }
        self.nodes += 1;
        let Some(index) = undecided.checked_sub(1) else {
            self.radius = distance;
            return;
        };
        let received = self.received[index];
        let mut children = [word, word ^ self.rows[index]];
        let is_frozen = self.frozen >> index & 1 == 1;
        if !is_frozen && (word >> index & 1 == 1) != (received < 0.0) {
            children.reverse();
        }
        for &child in &children[..if is_frozen { 1 } else { 2 }] {
            let symbol = if child >> index & 1 == 1 { -1.0 } else { 1.0 };
            self.visit(index, child, distance + (received - symbol).powi(2));
        }
    }
}
