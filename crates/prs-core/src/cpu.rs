//! The choice of vector instructions.

use std::fmt;

use crate::dispatch::usable_level;

/// The vector instructions that kernels may use. No level changes a result.
///
/// The default is the best that the machine has, found at run time. Asking for more than the
/// machine has gives its best level.
///
/// ```
/// use prs_core::CpuLevel;
/// assert!(CpuLevel::available().contains(&CpuLevel::Portable));
/// assert_eq!(CpuLevel::available().last(), Some(&CpuLevel::detect()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CpuLevel {
    /// Only what the compilation target guarantees.
    Portable,
    /// x86-64-v3: AVX2, FMA and BMI2.
    Avx2,
    /// AVX-512 with vector popcount, as on Ice Lake, Zen 4 and later.
    Avx512,
}

impl CpuLevel {
    /// The best level of this machine.
    pub fn detect() -> Self {
        usable_level(Self::Avx512)
    }

    /// Every level of this machine, in rising order.
    pub fn available() -> &'static [Self] {
        &[Self::Portable, Self::Avx2, Self::Avx512][..=Self::detect() as usize]
    }
}

impl Default for CpuLevel {
    fn default() -> Self {
        Self::detect()
    }
}

impl fmt::Display for CpuLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}
