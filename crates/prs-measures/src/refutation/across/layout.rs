//! The ways to make one sequence of several streams, and their weights.

use std::fmt;

use prs_core::internal::sequence_of;
use prs_core::{Sequence, View};

use super::Place;
use crate::refutation::proof::code::gamma_bits;
use crate::{Allowance, Error, Refuter};

/// Each kind of layout has the same weight.
const KINDS: usize = 3;

/// One sequence from m streams. Of each stream it takes at most [`Refuter::MAX_LEN`]/m terms.
///
/// ```
/// use prs_measures::{Layout, Sequence};
/// let streams: [Sequence; 2] = ["++++-".parse()?, "+--".parse()?];
/// let of = |layout: Layout| layout.apply(&streams).map(|sequence| sequence.to_string());
/// assert_eq!(of(Layout::Joined)?, "++++-+--");
/// assert_eq!(of(Layout::Interleaved { width: 2 })?, "+++-++--");
/// assert_eq!(of(Layout::Xor { members: (0, 1) })?, "-++");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "kind", rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Layout {
    /// One stream after another. It shows streams that overlap.
    Joined,
    /// The first `width` terms of each stream in turn, then the next. A stream that has ended is passed
    /// over. It shows related seeds.
    Interleaved {
        /// At least 1.
        width: usize,
    },
    /// The bits of two streams added modulo 2, as far as both go. It shows what they share.
    Xor {
        /// The numbers of the two streams, from 0.
        members: (usize, usize),
    },
}

impl Layout {
    /// The sequence, in linear time.
    ///
    /// # Errors
    /// [`Error::TooFewMembers`] for fewer than two streams, [`Error::Empty`] if one has no terms, and
    /// [`Error::BadLayout`].
    pub fn apply<'a>(
        self,
        streams: impl IntoIterator<Item = impl Into<View<'a>>>,
    ) -> Result<Sequence, Error> {
        let streams = Streams::new(streams)?;
        self.validate(streams.count())?;
        Ok(streams.laid_out(self, usize::MAX))
    }

    pub(crate) fn validate(self, streams: usize) -> Result<(), Error> {
        let is_sound = match self {
            Self::Joined => true,
            Self::Interleaved { width } => width > 0,
            Self::Xor {
                members: (first, second),
            } => first != second && first.max(second) < streams,
        };
        is_sound.then_some(()).ok_or(Error::BadLayout { streams })
    }

    /// One over its weight among `streams` streams. A width has that of its γ code.
    pub(super) fn allowance(self, streams: usize) -> Allowance {
        let within_kind = match self {
            Self::Joined => Allowance::NONE,
            Self::Interleaved { width } => Allowance::of_bits(gamma_bits(width as u64)),
            Self::Xor { .. } => Allowance::of_pairs(streams),
        };
        Allowance::of_choice(KINDS).and(within_kind)
    }
}

/// Prints as `joined`, `interleaved width=32` or `xor members=4;11`.
impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Joined => f.write_str("joined"),
            Self::Interleaved { width } => write!(f, "interleaved width={width}"),
            Self::Xor {
                members: (first, second),
            } => write!(f, "xor members={first};{second}"),
        }
    }
}

/// At least two, none of them empty, each cut to its part of the limit.
pub(super) struct Streams<'a>(Vec<View<'a>>);

impl<'a> Streams<'a> {
    pub(super) fn new(
        streams: impl IntoIterator<Item = impl Into<View<'a>>>,
    ) -> Result<Self, Error> {
        let whole: Vec<View<'a>> = streams.into_iter().map(Into::into).collect();
        let most_len = Refuter::most_len_across(whole.len())?;
        if whole.iter().any(|stream| stream.is_empty()) {
            return Err(Error::Empty);
        }
        let cut = |stream: View<'a>| stream.slice(..most_len).unwrap_or(stream);
        Ok(Self(whole.into_iter().map(cut).collect()))
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn lens(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|stream| stream.len())
    }

    /// The first `most` terms of a valid layout, or all.
    pub(super) fn laid_out(&self, layout: Layout, most: usize) -> Sequence {
        if let Layout::Xor { members } = layout {
            let [first, second] = [members.0, members.1].map(|member| self.0[member]);
            let len = most.min(first.len()).min(second.len());
            let sum = |position: usize| first.word_at(position) ^ second.word_at(position);
            return sequence_of((0..len).step_by(64).map(sum).collect(), len);
        }
        let mut sequence = Sequence::new();
        for (_, piece) in self.pieces(layout) {
            let wanted = most - sequence.len();
            sequence.append(piece.slice(..wanted).unwrap_or(piece));
            if sequence.len() == most {
                break;
            }
        }
        sequence
    }

    /// Where the terms at these rising positions of a valid layout come from.
    pub(super) fn places(&self, layout: Layout, positions: &[usize]) -> Vec<Place> {
        if let Layout::Xor { members } = layout {
            let in_both =
                |&position: &usize| [members.0, members.1].map(|member| Place { member, position });
            return positions.iter().flat_map(in_both).collect();
        }
        let mut places = Vec::new();
        let mut passed = 0;
        for (first, piece) in self.pieces(layout) {
            let left = positions[places.len()..].iter();
            let inside = left.take_while(|&&position| position < passed + piece.len());
            places.extend(inside.map(|position| Place {
                position: first.position + position - passed,
                ..first
            }));
            passed += piece.len();
            if places.len() == positions.len() {
                break;
            }
        }
        places
    }

    /// The stretches of a layout that takes turns, each with the place of its first term.
    fn pieces(&self, layout: Layout) -> impl Iterator<Item = (Place, View<'a>)> {
        let width = match layout {
            Layout::Interleaved { width } => width,
            Layout::Joined | Layout::Xor { .. } => usize::MAX,
        };
        let mut waiting: std::collections::VecDeque<Place> = (0..self.count())
            .map(|member| Place {
                member,
                position: 0,
            })
            .collect();
        std::iter::from_fn(move || {
            let first = waiting.pop_front()?;
            let stream = self.0[first.member];
            let end = stream.len().min(first.position.saturating_add(width));
            if end < stream.len() {
                waiting.push_back(Place {
                    position: end,
                    ..first
                });
            }
            Some((first, stream.slice(first.position..end).ok()?))
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    #[test]
    fn all_layouts_weigh_at_most_one() {
        for streams in [2, 3, 64] {
            let pairs =
                (0..streams).flat_map(|second| (0..second).map(move |first| (first, second)));
            let layouts = (pairs.map(|members| Layout::Xor { members }))
                .chain((1..1 << 16).map(|width| Layout::Interleaved { width }))
                .chain([Layout::Joined]);
            let weight = |layout: Layout| 10f64.powf(-layout.allowance(streams).log10());
            let total: f64 = layouts.map(weight).sum();
            assert!((0.999..1.0).contains(&total), "{total}");
        }
    }

    proptest! {
        #![proptest_config(seeded(60))]

        /// The plain twin sorts all terms by their turn.
        #[test]
        fn every_term_is_where_the_definition_puts_it(
            members in proptest::collection::vec(mixed(1..300), 2..6), width in 1..200usize, most in 1..1500usize,
        ) {
            let bits: Vec<Vec<bool>> = members.iter().map(Sequence::to_bools).collect();
            let streams = Streams::new(&members)?;
            for (layout, width) in [(Layout::Joined, 300), (Layout::Interleaved { width }, width)] {
                let of_member = |member: usize| (0..bits[member].len()).map(move |position| Place { member, position });
                let mut places = Vec::from_iter((0..bits.len()).flat_map(of_member));
                places.sort_by_key(|place| (place.position / width, place.member));
                places.truncate(most);
                let plain: Sequence = places.iter().map(|place| bits[place.member][place.position]).collect();
                prop_assert_eq!(streams.laid_out(layout, most), plain);
                prop_assert_eq!(streams.places(layout, &Vec::from_iter(0..places.len())), places);
            }
            let sum: Sequence = bits[0].iter().zip(&bits[1]).map(|(a, b)| a != b).take(most).collect();
            prop_assert_eq!(streams.laid_out(Layout::Xor { members: (1, 0) }, most), sum);
        }
    }
}
