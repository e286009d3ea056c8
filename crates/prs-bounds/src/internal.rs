//! What the tests compare with the true spectra. Not public API.

use crate::setting::{Kind, Setting};
use crate::{BigInt, Construction, Enclosure, Facts};

/// B for `order` factors, and the bound on their complete sum, whether or not the hypotheses are met.
pub fn spectrum(construction: &Construction, order: usize) -> Option<(Enclosure, BigInt)> {
    let facts = Facts::new(1).construction(construction);
    let setting = Setting::of(&facts, Kind::of(&facts)?)?;
    Some((setting.spectrum(order), setting.complete_sum(order)))
}
