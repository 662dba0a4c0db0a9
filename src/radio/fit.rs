//! Least-squares estimates of gain and DC offset, from samples whose symbols are known.

use num_complex::Complex64;

use super::level::NOISE_FLOOR;

/// The sums that fit `sample = gain · reference + dc`, for references of magnitude 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    count: f64,
    references: Complex64,
    samples: Complex64,
    products: Complex64,
    energy: f64,
}

impl Fit {
    /// The fit to pairs of sample and reference.
    pub fn new(pairs: impl Iterator<Item = (Complex64, Complex64)>) -> Self {
        pairs.fold(Self::default(), |fit, (sample, reference)| Self {
            count: fit.count + 1.0,
            references: fit.references + reference,
            samples: fit.samples + sample,
            products: fit.products + sample * reference.conj(),
            energy: fit.energy + sample.norm_sqr(),
        })
    }

    /// The gain, if the offset is `dc`.
    pub fn gain(&self, dc: Complex64) -> Complex64 {
        (self.products - dc * self.references.conj()) / self.count
    }

    /// The mean power about `dc`.
    pub fn power(&self, dc: Complex64) -> f64 {
        (self.energy - 2.0 * (self.samples * dc.conj()).re) / self.count + dc.norm_sqr()
    }

    /// The mean power of what the fit leaves over, if the offset is `dc`.
    fn residue(&self, dc: Complex64) -> f64 {
        let power = self.power(dc);
        (power - self.gain(dc).norm_sqr()).max(NOISE_FLOOR * power)
    }

    /// The best offset, unless the references are too nearly constant to show it.
    pub fn offset(&self) -> Option<Offset> {
        let information = self.count - self.references.norm_sqr() / self.count;
        (information >= 8.0).then(|| {
            let value = (self.samples - self.references * self.products / self.count) / information;
            Offset {
                value,
                variance: self.residue(value) / information,
            }
        })
    }

    /// The first of the `usual` offsets that these samples allow, or else their own.
    ///
    /// An offset is fitted only on strong evidence. It costs a little noise, and it is the one
    /// estimate that depends on signs: a wrong one favours the all-zero codeword.
    pub fn choose_offset(&self, usual: [Complex64; 2], dimensions: f64) -> Complex64 {
        const STRONG: f64 = 9.0;
        let Some(own) = self.offset() else {
            return usual[0];
        };
        let freedom = (self.count - 2.0) * dimensions / 2.0;
        let most = self.residue(own.value) * (STRONG / freedom).exp();
        let allowed = usual.into_iter().find(|&dc| self.residue(dc) <= most);
        allowed.unwrap_or(own.value)
    }
}

/// An estimate of the DC offset.
#[derive(Clone, Copy, Default)]
pub(super) struct Offset {
    value: Complex64,
    variance: f64,
}

impl Offset {
    /// The offset if it stands clear of its error, and otherwise zero.
    pub fn significant(&self) -> Complex64 {
        match self.value.norm_sqr() > 6.0 * self.variance {
            true => self.value,
            false => Complex64::ZERO,
        }
    }

    /// This estimate, moved by `by`.
    pub fn shifted(mut self, by: Complex64) -> Self {
        self.value += by;
        self
    }

    /// Averages a newer estimate in, or starts again from it if the offset has changed.
    pub fn merge(&mut self, new: Self) {
        let change = new.value - self.value;
        if self.variance == 0.0 || change.norm_sqr() > 16.0 * (self.variance + new.variance) {
            *self = new;
        } else {
            let weight = (self.variance / (self.variance + new.variance)).max(1.0 / 32.0);
            self.value += weight * change;
            self.variance = (1.0 - weight).powi(2) * self.variance + weight.powi(2) * new.variance;
        }
    }
}
