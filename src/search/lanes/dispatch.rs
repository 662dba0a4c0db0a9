//! The choice of instruction set, made once for the whole crate.

use super::arithmetic::Arithmetic;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon;
use super::portable::Portable;
use super::vector::Narrow;
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};

/// Work that is written once for all vectors.
pub(crate) trait Kernel {
    type Output;

    fn run<V: Narrow>(self) -> Self::Output;
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon,
}

/// Evaluates `$body` with `$vector` as the instruction set's vector type. Nothing else names
/// those types, and only [`InstructionSet::available`] makes a [`Kind`]: so no vector is used on
/// a processor that lacks its instructions.
macro_rules! with_vector {
    ($kind:expr, $vector:ident => $body:expr) => {
        match $kind {
            Kind::Portable => {
                type $vector = Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => {
                type $vector = avx2::Avx2;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => {
                type $vector = avx512::Avx512;
                $body
            }
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Kind::Neon => {
                type $vector = neon::Neon;
                $body
            }
        }
    };
}

impl InstructionSet {
    /// Those that this processor has, by name, slowest first.
    pub fn available() -> Vec<(&'static str, Self)> {
        let all = [
            ("portable", Kind::Portable, true),
            #[cfg(target_arch = "x86_64")]
            ("avx2", Kind::Avx2, avx2::is_available()),
            #[cfg(target_arch = "x86_64")]
            ("avx512", Kind::Avx512, avx512::is_available()),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            ("neon", Kind::Neon, neon::is_available()),
        ];
        all.into_iter()
            .filter_map(|(name, kind, present)| present.then_some((name, Self(kind))))
            .collect()
    }

    /// The available one that `POLARSSD_VECTORS` names, or else the fastest.
    pub fn chosen() -> Self {
        let available = Self::available();
        let wish = std::env::var("POLARSSD_VECTORS").unwrap_or_default();
        let named = available.iter().find(|(name, _)| *name == wish);
        named.unwrap_or(&available[available.len() - 1]).1
    }

    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        with_vector!(self.0, V => kernel.run::<V>())
    }

    /// Runs plain code that the compiler vectorises. See [`Arithmetic::apart`].
    #[inline]
    pub fn vectorised<T>(self, work: impl FnOnce() -> T) -> T {
        with_vector!(self.0, V => V::apart(work))
    }
}
