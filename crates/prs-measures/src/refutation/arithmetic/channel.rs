//! The ways to read an input as words.

use std::fmt;

use prs_core::internal::word_at;

use crate::refutation::proof::words::{BYTE, MOST_WIDTH};
use crate::refutation::sample::Sample;
use crate::{Relation, WordOrder, Words};

/// The sizes of words in whole bytes, the commonest first.
const BYTE_WIDTHS: [usize; 8] = [32, 64, 16, 8, 24, 48, 40, 56];
const USUAL_WIDTHS: [usize; 2] = [32, 64];

/// Of up to this many streams each is read. Of more, only the first.
const MOST_UNLIKE_STREAMS: usize = 4;
const MORE_STREAMS: [usize; 5] = [8, 16, 5, 6, 7];

/// About the time to read a word.
pub(in crate::refutation) const WORD_NANOSECONDS: f64 = 3.0;

/// The words x(n) of `width` bits from the positions `start` + n·`step`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::refutation) struct Channel {
    pub(in crate::refutation) start: usize,
    pub(in crate::refutation) step: usize,
    pub(in crate::refutation) width: usize,
    pub(in crate::refutation) order: WordOrder,
}

impl Channel {
    /// Its words within `len` terms.
    pub(in crate::refutation) fn count(self, len: usize) -> usize {
        self.words(0).within(len, usize::MAX).terms()
    }

    #[inline(always)]
    pub(in crate::refutation) fn word(self, sample: Sample<'_>, n: usize) -> u64 {
        let terms = word_at(sample.words, self.start + n * self.step);
        self.order.read(terms, self.width)
    }

    /// x(n)/2^width in units of 2⁻⁶⁴, so that sums wrap as those of words do.
    #[inline(always)]
    pub(in crate::refutation) fn fraction(self, sample: Sample<'_>, n: usize) -> u64 {
        self.word(sample, n) << (MOST_WIDTH - self.width)
    }

    /// The highest bits of its words: at most `most`, which are whole bytes.
    pub(in crate::refutation) fn top(self, most: usize) -> Self {
        let width = self.width.min(most);
        let start = match self.order {
            WordOrder::Big => self.start,
            WordOrder::Little | WordOrder::Reversed => self.start + self.width - width,
        };
        Self {
            start,
            width,
            ..self
        }
    }

    pub(in crate::refutation) fn words(self, terms: usize) -> Words {
        Words::new(self.start, self.step, terms, self.width).expect("a channel has no overlap")
    }

    /// The claim that Σ h·x(n + lag) = 0, for each n within `len` terms that is a multiple of `block`.
    /// The `summands` have rising lags, in words. `None` if that is no witness.
    pub(in crate::refutation) fn vanishing(
        self,
        summands: &[(usize, i64)],
        block: usize,
        len: usize,
    ) -> Option<Relation> {
        let is_felt = |&(_, factor): &(usize, i64)| factor << (MOST_WIDTH - self.width) != 0;
        let summands: Vec<(usize, i64)> = summands.iter().copied().filter(is_felt).collect();
        let (first_lag, _) = *summands.first()?;
        let (last_lag, last_factor) = *summands.last()?;
        let terms = self.count(len).checked_sub(last_lag)?.div_ceil(block);
        let start = self.start + first_lag * self.step;
        let words = Words::new(start, block * self.step, terms, self.width).ok()?;
        // The newest word is the one that a reader expects to be positive.
        let sign = last_factor.signum();
        let in_bits = |(lag, factor): (usize, i64)| {
            ((lag - first_lag) * self.step, factor.wrapping_mul(sign))
        };
        Relation::new(words, self.order, summands.into_iter().map(in_bits), 0, 1).ok()
    }
}

/// Channels that share a part of the budget.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::refutation) enum Channels {
    /// Words of whole bytes.
    Bytes,
    /// One of several streams whose words take turns.
    Interleaved,
    /// Words with a part of a byte, and words after a header.
    Unaligned,
}

impl Channels {
    /// The likeliest first.
    pub(in crate::refutation) fn all(self) -> Vec<Channel> {
        let mut all = Vec::new();
        match self {
            Self::Bytes => {
                for width in BYTE_WIDTHS {
                    all.extend(in_each_order(0, width, width));
                }
            }
            Self::Interleaved => {
                let unlike = (2..=MOST_UNLIKE_STREAMS).map(|streams| (streams, streams));
                for (streams, read) in unlike.chain(MORE_STREAMS.map(|streams| (streams, 1))) {
                    let widths: &[usize] = match streams {
                        2 => &BYTE_WIDTHS,
                        _ => &USUAL_WIDTHS,
                    };
                    for &width in widths {
                        let of_stream =
                            |stream| in_each_order(stream * width, streams * width, width);
                        all.extend((0..read).flat_map(of_stream));
                    }
                }
            }
            Self::Unaligned => {
                let widths = (BYTE..MOST_WIDTH).filter(|width| !width.is_multiple_of(BYTE));
                all.extend(widths.flat_map(|width| in_each_order(0, width, width)));
                for width in USUAL_WIDTHS {
                    let starts = (BYTE..width).step_by(BYTE);
                    all.extend(starts.flat_map(|start| in_each_order(start, width, width)));
                }
            }
        }
        all
    }
}

fn in_each_order(start: usize, step: usize, width: usize) -> impl Iterator<Item = Channel> {
    // A file has bytes. A generator has machine words from the start, perhaps with bits left out.
    let is_in_use = move |order: &WordOrder| match order {
        WordOrder::Big => true,
        WordOrder::Little => width.is_multiple_of(BYTE) && width > BYTE,
        WordOrder::Reversed => {
            let is_of_generator = width.is_power_of_two() || !width.is_multiple_of(BYTE);
            is_of_generator && start.is_multiple_of(width)
        }
    };
    let orders = WordOrder::ALL.into_iter().filter(is_in_use);
    orders.map(move |order| Channel {
        start,
        step,
        width,
        order,
    })
}

impl fmt::Display for Channels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bytes => "words of 1 to 8 bytes",
            Self::Interleaved => "interleaved words",
            Self::Unaligned => "unaligned words",
        })
    }
}

#[cfg(test)]
mod tests {
    use prs_core::Sequence;
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;
    use crate::refutation::proof::words::plain_word;

    #[test]
    fn every_channel_reads_its_words_and_their_tops() {
        let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(1), 5000);
        let bits = sequence.to_bools();
        let families = [Channels::Bytes, Channels::Interleaved, Channels::Unaligned];
        for channel in families.into_iter().flat_map(Channels::all) {
            let windows = bits[channel.start..]
                .windows(channel.width)
                .step_by(channel.step);
            let plain: Vec<u64> = windows
                .map(|bits| plain_word(bits, channel.order))
                .collect();
            assert_eq!(channel.count(bits.len()), plain.len());
            let top = channel.top(16);
            Sample::on_every_level(&sequence, |sample| {
                for (n, &word) in plain.iter().enumerate() {
                    assert_eq!(channel.word(sample, n), word);
                    assert_eq!(top.word(sample, n), word >> (channel.width - top.width));
                }
            });
        }
    }
}
