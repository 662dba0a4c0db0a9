//! The least cost of any codeword, found without the searches. All that the oracles know of a
//! code is what its encoder puts out.

use crate::Code;
use std::collections::HashMap;

pub fn encode(code: &Code, message: &[u8]) -> Vec<u8> {
    let mut codeword = vec![0; code.length()];
    code.encode(message, &mut codeword).unwrap();
    codeword
}

/// What `bit` costs at a soft value.
fn price(soft: f32, bit: u8) -> f64 {
    let wrong = if bit == 0 { soft < 0.0 } else { soft > 0.0 };
    if wrong { f64::from(soft.abs()) } else { 0.0 }
}

pub fn cost(soft: &[f32], codeword: &[u8]) -> f64 {
    soft.iter()
        .zip(codeword)
        .map(|(&soft, &bit)| price(soft, bit))
        .sum()
}

/// Whether two costs differ by no more than the order of a sum can make them.
pub fn is_same(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-13 * a.min(b)
}

pub fn corrected(soft: &[f32], codeword: &[u8]) -> u32 {
    soft.iter()
        .zip(codeword)
        .filter(|&(&soft, &bit)| price(soft, bit) > 0.0)
        .count() as u32
}

pub fn all_codewords(code: &Code) -> Vec<Vec<u8>> {
    let bits = 0..code.message_length();
    let message = |number: usize| Vec::from_iter(bits.clone().map(|bit| (number >> bit & 1) as u8));
    (0..1 << bits.end)
        .map(|number| encode(code, &message(number)))
        .collect()
}

pub enum Oracle {
    AllCodewords(Vec<Vec<u8>>),
    /// The columns of a parity-check matrix, and the syndrome that all codewords have.
    Trellis {
        columns: Vec<usize>,
        syndrome: usize,
    },
}

impl Oracle {
    pub fn new(code: &Code) -> Self {
        let (n, k) = (code.length(), code.message_length());
        assert!(k.min(n - k) <= 16, "{code} is too large for an oracle");
        if k <= n - k {
            return Self::AllCodewords(all_codewords(code));
        }
        let zero = encode(code, &vec![0; k]);
        // Generator rows by their first one.
        let mut rows: HashMap<usize, Vec<u8>> = HashMap::new();
        let add = |a: &[u8], b: &[u8]| a.iter().zip(b).map(|(a, b)| a ^ b).collect::<Vec<_>>();
        for bit in 0..k {
            let message: Vec<u8> = (0..k).map(|index| u8::from(index == bit)).collect();
            let mut row = add(&encode(code, &message), &zero);
            loop {
                let first = row.iter().position(|&bit| bit == 1).unwrap();
                match rows.get(&first) {
                    Some(known) => row = add(&row, known),
                    None => break drop(rows.insert(first, row)),
                }
            }
        }
        // Each row must sum to zero, which gives its first column from the later ones.
        let (mut columns, mut checks) = (vec![0; n], 0);
        for position in (0..n).rev() {
            columns[position] = match rows.get(&position) {
                Some(row) => syndrome_of(&columns, row),
                None => {
                    checks += 1;
                    1 << (checks - 1)
                }
            };
        }
        Self::Trellis {
            syndrome: syndrome_of(&columns, &zero),
            columns,
        }
    }

    pub fn least_cost(&self, soft: &[f32]) -> f64 {
        match self {
            Self::AllCodewords(all) => all
                .iter()
                .map(|word| cost(soft, word))
                .fold(f64::INFINITY, f64::min),
            Self::Trellis { columns, syndrome } => {
                let states = (columns.iter().max().unwrap() + 1).next_power_of_two();
                let mut costs = vec![f64::INFINITY; states];
                costs[0] = 0.0;
                for (&soft, &column) in soft.iter().zip(columns) {
                    let (zero, one) = (price(soft, 0), price(soft, 1));
                    costs = (0..states)
                        .map(|state| (costs[state] + zero).min(costs[state ^ column] + one))
                        .collect();
                }
                costs[*syndrome]
            }
        }
    }
}

fn syndrome_of(columns: &[usize], word: &[u8]) -> usize {
    columns
        .iter()
        .zip(word)
        .fold(0, |sum, (column, &bit)| sum ^ (column * usize::from(bit)))
}
