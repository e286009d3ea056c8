//! The measures that are the size of a shortest description. Large values are good.
//!
//! | measure | function | witness | time for random terms |
//! |---|---|---|---|
//! | L | [`linear_complexity`] | [`Recurrence`] | N^1.59 |
//! | periodic L | [`periodic_linear_complexity`] | [`PeriodicRecurrence`] | N^1.59 |
//! | M | [`maximum_order_complexity`] | [`Fork`] | N·log N |
//! | E | [`expansion_complexity`] | [`Annihilator`] | N^2.5 |
//! | 2-adic | [`two_adic_complexity`] | [`Approximation`] | N^1.5 |

pub use crate::measures::expansion_complexity::{Annihilator, expansion_complexity};
pub use crate::measures::linear_complexity::{Recurrence, linear_complexity};
pub use crate::measures::maximum_order::{Fork, maximum_order_complexity};
pub use crate::measures::periodic_complexity::{PeriodicRecurrence, periodic_linear_complexity};
pub use crate::measures::two_adic::{Approximation, two_adic_complexity};
