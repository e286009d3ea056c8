//! The names of the bits of a word.

use crate::Omission;

/// How a report names the bits of a word: bit k is that of the weight 2^k, where the input tells weights.
///
/// A witness counts positions in the order of reading, and this turns them into names.
///
/// ```
/// use prs_core::Numbering;
/// // Little-endian words of 32 bits in packed bytes: the lowest bit is read eighth.
/// assert_eq!(Numbering::high_first(8).name(7, 32), 0);
/// assert_eq!(Numbering::high_first(32).name(7, 32), 24);
/// assert_eq!(Numbering::AS_READ.name(7, 32), 7);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numbering {
    order: Order,
    /// In the order of reading.
    omission: Option<Omission>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Order {
    AsRead,
    LowFirst,
    HighFirst { unit: usize },
    BigEndian,
}

impl Numbering {
    /// The order of reading, for bits that have no weights, such as those of a construction.
    pub const AS_READ: Self = Self::of(Order::AsRead);

    /// The weights in words that give their lowest bit first, as those of a [`Generator`](crate::Generator)
    /// do.
    pub const LOW_FIRST: Self = Self::of(Order::LowFirst);

    /// The weights in words of any size that give their highest bit first, as hex digits do.
    pub const BIG_ENDIAN: Self = Self::of(Order::BigEndian);

    /// The weights in bytes or numbers of `unit` bits that each give their highest bit first. In a wider
    /// word, the lowest of them comes first.
    pub const fn high_first(unit: usize) -> Self {
        Self::of(Order::HighFirst { unit })
    }

    const fn of(order: Order) -> Self {
        Self {
            order,
            omission: None,
        }
    }

    /// The names in what is left when the bits of these names are taken out.
    ///
    /// ```
    /// use prs_core::{Numbering, Omission};
    /// let numbering = Numbering::high_first(8).without(Omission::new(16, 0..3)?);
    /// assert_eq!(numbering.omission(), Some(Omission::new(16, 5..8)?));
    /// // The sixth bit that is left was read ninth.
    /// assert_eq!((numbering.name(5, 13), numbering.word_bits(13)), (15, 16));
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    #[must_use]
    pub fn without(self, names: Omission) -> Self {
        // Each order is its own inverse.
        let place = |name: usize| self.order.weight(name, names.word_bits()).unwrap_or(name);
        Self {
            omission: Some(names.rearranged(place)),
            ..self
        }
    }

    /// The bits that are taken out, counted in the order of reading.
    pub fn omission(self) -> Option<Omission> {
        self.omission
    }

    /// The size that a word of `size` terms had before any bits were taken out.
    pub fn word_bits(self, size: usize) -> usize {
        self.omission_from(size).map_or(size, Omission::word_bits)
    }

    /// The name of the term at `place` in a word of `size` terms.
    pub fn name(self, place: usize, size: usize) -> usize {
        let (place, weight) = self.locate(place, size);
        weight.unwrap_or(place)
    }

    /// A sentence on what the names in a word of `size` terms mean.
    pub fn legend(self, size: usize) -> &'static str {
        match (self.locate(0, size), self.order) {
            ((_, None), _) => "Words and their bits count from 0, in the order of reading.",
            (_, Order::HighFirst { unit }) if self.word_bits(size) > unit => {
                "Bit k is that of the weight 2^k in a little-endian word."
            }
            (_, Order::BigEndian) => "Bit k is that of the weight 2^k in a big-endian word.",
            (_, Order::AsRead | Order::LowFirst | Order::HighFirst { .. }) => {
                "Bit k is that of the weight 2^k."
            }
        }
    }

    /// Where a term stood in its word as that was read, and its weight if it has one.
    fn locate(self, place: usize, size: usize) -> (usize, Option<usize>) {
        match (self.omission, self.omission_from(size)) {
            (None, _) => (place, self.order.weight(place, size)),
            (Some(_), Some(omission)) => {
                let place = omission.place_before(place);
                (place, self.order.weight(place, omission.word_bits()))
            }
            // Words of another size cut across those of the omission.
            (Some(_), None) => (place, None),
        }
    }

    /// The omission, if it leaves words of `size` terms.
    fn omission_from(self, size: usize) -> Option<Omission> {
        self.omission
            .filter(|omission| omission.kept_bits() == size)
    }
}

impl Order {
    /// The power of two that the bit at `place` in a word of `size` stands for, if that can be told.
    fn weight(self, place: usize, size: usize) -> Option<usize> {
        let unit = match self {
            Self::AsRead => return None,
            Self::LowFirst => 1,
            Self::BigEndian => size,
            Self::HighFirst { unit } if size.is_multiple_of(unit) => unit,
            // A word is a part of a unit.
            Self::HighFirst { unit } if unit.is_multiple_of(size) => size,
            Self::HighFirst { .. } => return None,
        };
        let within = place.checked_rem(unit)?;
        Some(place - within + (unit - 1 - within))
    }
}
