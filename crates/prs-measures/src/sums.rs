//! The measures that are a largest sum of terms or of their products. Small values are good.
//!
//! | measure | function | witness | time for random terms |
//! |---|---|---|---|
//! | W | [`well_distribution`] | [`Witness`] | N^1.5 |
//! | C_k | [`correlation`] | [`Witness`] | N^k / k!, and N^(k−½)·log N for long sequences |
//! | Q_k | [`combined`] | [`Witness`] | N^(k+½) / k! |
//! | N_k, and the greatest of them | [`normality`], [`normality_measure`] | [`PatternCount`] | N, and N·log N |
//! | S | [`symmetry`] | [`Mirror`] | N^1.5·log N |
//! | energy, merit factor | [`energy`], [`Finding::merit_factor`](crate::Finding::merit_factor) | | N·log N |
//! | peak sidelobe, periodic correlation | [`peak_sidelobe`], [`periodic_correlation`] | [`Shift`] | N·log N |

pub use crate::autocorrelation::Shift;
pub use crate::measures::combined::combined;
pub use crate::measures::correlation::correlation;
pub use crate::measures::energy::energy;
pub use crate::measures::normality::{MAX_PATTERN_LEN, PatternCount, normality};
pub use crate::measures::normality_measure::normality_measure;
pub use crate::measures::periodic_correlation::periodic_correlation;
pub use crate::measures::sidelobe::peak_sidelobe;
pub use crate::measures::symmetry::{Mirror, symmetry};
pub use crate::measures::well_distribution::well_distribution;
pub use crate::witness::Witness;
