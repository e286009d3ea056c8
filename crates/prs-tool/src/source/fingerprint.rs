//! Tells inputs apart before they are read as streams.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use prs_bounds::prs_core::internal::{Fingerprint, Fingerprinter};
use prs_bounds::prs_core::io::Median;
use prs_front::source::{Origin, is_standard_input};
use serde_json::json;

/// Larger files are known by samples of this size in all, since each part of a terabyte cannot read
/// the whole, and the first checkpoint has to come soon.
const MOST_READ_BYTES: u64 = 1 << 28;
const SAMPLE_BYTES: u64 = 1 << 20;

pub(crate) struct Identified {
    pub(crate) fingerprint: Fingerprint,
    /// For each origin, whether the fingerprint covers all of it.
    pub(crate) is_covered: Vec<bool>,
}

impl Identified {
    /// Results under a `median` of them all do not go with any under another.
    pub(crate) fn new(origins: &[Origin], median: Option<Median>) -> Self {
        Self::within(origins, median, MOST_READ_BYTES)
    }

    fn within(origins: &[Origin], median: Option<Median>, most_bytes: u64) -> Self {
        let size = |origin: &Origin| match origin {
            Origin::File(path) => regular_size(path),
            Origin::Formula(_) | Origin::Content(_) | Origin::Held(_) | Origin::Tap(_) => None,
        };
        let total = origins.iter().filter_map(size).fold(0, u64::saturating_add);
        let thinning = total.div_ceil(most_bytes).max(1);

        let mut all = Fingerprinter::default();
        if let Some(median) = median {
            all.add_number(median.level().to_bits());
        }
        let mut add = |origin: &Origin| match (origin, size(origin)) {
            (Origin::Formula(member), _) => {
                all.add_text(&json!(member.construction.recipe()).to_string());
                true
            }
            (Origin::File(path), Some(size)) => {
                all.add_number(size);
                // The fault is reported when the file is read.
                add_samples(path, size, thinning, &mut all).is_ok() && thinning == 1
            }
            (Origin::File(_), None)
            | (Origin::Content(_) | Origin::Held(_) | Origin::Tap(_), _) => {
                all.add_text("no regular file");
                false
            }
        };
        Self {
            is_covered: origins.iter().map(&mut add).collect(),
            fingerprint: all.fingerprint(),
        }
    }
}

/// Files of the kernel, as in /proc, claim to be empty, and are read as pipes.
fn regular_size(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|_| !is_standard_input(path))?;
    (metadata.is_file() && metadata.len() > 0).then_some(metadata.len())
}

/// Cuts the file into stretches of `thinning` samples, and adds the first sample of each.
fn add_samples(path: &Path, size: u64, thinning: u64, all: &mut Fingerprinter) -> io::Result<()> {
    let mut file = File::open(path)?;
    let mut sample = Vec::new();
    let mut start = 0;
    while start < size {
        let stretch = (size - start).min(SAMPLE_BYTES * thinning);
        file.seek(SeekFrom::Start(start))?;
        sample.clear();
        (&file)
            .take(stretch.div_ceil(thinning))
            .read_to_end(&mut sample)?;
        all.add_bytes(&sample);
        start += stretch;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_past_the_limit_is_sampled() {
        const MB: usize = SAMPLE_BYTES as usize;
        let file = tempfile::NamedTempFile::new().unwrap();
        let with_one_at = |place: usize, most_bytes: usize| {
            let mut bytes = vec![0; 4 * MB];
            bytes[place] = 1;
            std::fs::write(&file, bytes).unwrap();
            let found =
                Identified::within(&[Origin::File(file.path().into())], None, most_bytes as u64);
            (found.fingerprint, found.is_covered[0])
        };
        assert!(with_one_at(0, 4 * MB).1 && !with_one_at(0, 2 * MB).1);
        assert_ne!(with_one_at(MB, 4 * MB), with_one_at(4 * MB - 1, 4 * MB));
        assert_eq!(with_one_at(MB, 2 * MB), with_one_at(4 * MB - 1, 2 * MB));
        assert_ne!(with_one_at(MB, 2 * MB), with_one_at(3 * MB - 1, 2 * MB));
    }
}
