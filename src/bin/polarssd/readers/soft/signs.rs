//! Values that all have one sign: bits, probabilities, magnitudes or offset binary.

/// After so many values of one sign, an input that may never end gets its warning.
const PATIENCE: usize = 1 << 18;

/// So few values may well be the all-zero codeword, unless they are just 0 and 1.
const FEWEST: usize = 32;

/// Watches the range of the values until it has seen both signs.
pub struct Signs {
    least: f32,
    most: f32,
    are_bits: bool,
    count: usize,
    is_settled: bool,
}

impl Signs {
    pub fn new() -> Self {
        Self {
            least: f32::INFINITY,
            most: f32::NEG_INFINITY,
            are_bits: true,
            count: 0,
            is_settled: false,
        }
    }

    /// Takes more values, and may give the warning.
    pub fn add(&mut self, values: &[f32]) -> Option<String> {
        if self.is_settled {
            return None;
        }
        for &value in values {
            (self.least, self.most) = (self.least.min(value), self.most.max(value));
            self.are_bits &= value == 0.0 || value == 1.0;
        }
        self.count = self.count.saturating_add(values.len());
        self.is_settled = self.least < 0.0 && self.most > 0.0;
        (self.count >= PATIENCE && self.least < self.most).then(|| self.doubt())?
    }

    /// What to warn of, at most once.
    pub fn doubt(&mut self) -> Option<String> {
        let (least, most) = (self.least, self.most);
        if std::mem::replace(&mut self.is_settled, true) {
            None
        } else if least == 0.0 && most == 0.0 {
            Some("every value is 0, which is an erasure; for hard bits, use --format bits".into())
        } else if least < most && self.are_bits {
            Some("no value is negative: all are 0 or 1; for hard bits, use --format bits".into())
        } else if least < most && self.count >= FEWEST {
            let missing = if most > 0.0 { "negative" } else { "positive" };
            Some(format!(
                "no value is {missing}: they lie from {least:?} to {most:?}, but the sign must \
                 carry the bit; subtract their midpoint, turn probabilities into LLRs, or use \
                 --format bits for hard bits"
            ))
        } else {
            None
        }
    }
}
