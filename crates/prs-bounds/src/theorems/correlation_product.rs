//! C₂ and C₃ are not both small.
//!
//! It is not in the paper. C₂·C₃ ≫ N for N ≥ 3. No constant is proven here, so a check gives only the ratio
//! of the sides.
//!
//! The result is due to Gyarmati and Mauduit, and is only cited here. No verdict rests on it.

use super::stated::Stated;
use crate::Relation;

pub(crate) fn growth() -> Stated {
    Stated {
        least_len: 3,
        has_constant: false,
        ..Stated::new("c2-c3", "C2*C3", Relation::AtLeast, "N")
    }
}
