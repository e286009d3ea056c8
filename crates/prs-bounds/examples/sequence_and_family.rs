//! The ways to build a `Sequence`, and a `Family` of them.

use prs_bounds::prs_core::BitOrder;
use prs_bounds::prs_measures::{Family, correlation, well_distribution};
use prs_bounds::{Construction, Prime, Search, Sequence};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // One sequence in four ways. `prs_core::io::read_file` reads one from a file.
    let typed: Sequence = "++-+--+-".parse()?;
    let computed: Sequence = (1..=8).map(|n| [1, 2, 4, 7].contains(&n)).collect();
    assert_eq!(typed, computed);
    assert_eq!(typed, Sequence::from_signs(&[1, 1, -1, 1, -1, -1, 1, -1])?);
    assert_eq!(typed, Sequence::from_bytes(&[0xD2], BitOrder::MsbFirst));
    assert_eq!(well_distribution(&typed)?.value, 3);

    // A family borrows sequences of one length: here those of x^3 + i.
    let mut members = Vec::new();
    for i in 1..=5 {
        let f = format!("x^3 + {i}").parse()?;
        members.push(Construction::legendre(f, Prime::new(1009)?)?.sequence()?);
    }
    let phi = Family::new(&members)?.cross_correlation(2, &Search::new())?;
    assert!(phi.is_exact() && phi.lower() >= correlation(&members[0], 2)?.value);
    Ok(())
}
