//! The plain twin of each test, with one `bool` a bit, for tests. Not public API.
//!
//! Each stands in the file of its test. They are marked `#[inline]` or are generic, so that only a
//! crate that calls them spends time on compiling them.

pub use crate::passes::cycles::plain_visits as visits;
pub use crate::suite::approximate_entropy::plain as approximate_entropy;
pub use crate::suite::block_frequency::plain as block_frequency;
pub use crate::suite::cumulative_sums::plain as largest_excursion;
pub use crate::suite::fft::plain as low_peaks;
pub use crate::suite::frequency::plain as ones;
pub use crate::suite::linear_complexity::plain as linear_complexity_classes;
pub use crate::suite::longest_run::plain as longest_runs;
pub use crate::suite::non_overlapping_template::plain as non_overlapping_matches;
pub use crate::suite::overlapping_template::plain as overlapping_matches;
pub use crate::suite::random_excursions::plain as excursions;
pub use crate::suite::rank::plain as ranks;
pub use crate::suite::runs::plain as runs;
pub use crate::suite::serial::plain as psi_squared;
pub use crate::suite::universal::plain as universal;
