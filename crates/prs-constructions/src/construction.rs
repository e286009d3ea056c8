//! [`Construction`]: any of the [`sequences`](crate::sequences), and the windows of it.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use prs_core::internal::is_available;
use prs_core::io::MAX_TERMS;
use prs_core::{Cancel, CpuLevel, Sequence, Sign};

use crate::error::check_bits;
use crate::generate::batches::{Arithmetic, Window};
use crate::sequences::Formula;
use crate::{Definition, Error, Prime, Recipe};

/// A sequence e₀, e₁, … given by a formula. Any window of it can be generated.
///
/// A polynomial that breaks the hypothesis of a theorem still gives a sequence.
/// [`from_fn`](Self::from_fn) makes a construction of one's own.
#[derive(Clone)]
pub struct Construction {
    definition: Definition,
    cpu: CpuLevel,
}

impl Construction {
    pub(crate) fn of(definition: Definition) -> Self {
        Self {
            definition,
            cpu: CpuLevel::detect(),
        }
    }

    pub(crate) fn formula(&self) -> Box<dyn Formula + '_> {
        self.definition.formula()
    }

    /// Use at most this CPU level.
    #[must_use]
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }

    /// The formula and its parameters.
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// The construction as text. It leaves out what changes no term: known factors, and the order of a curve.
    pub fn recipe(&self) -> Recipe {
        self.formula().recipe()
    }

    /// The prime that it is taken modulo, if there is one. Of two it is the first.
    pub fn prime(&self) -> Option<Prime> {
        self.formula().modulus()
    }

    /// The k of the theorems: the degree of f, modulo p if there is one, or as a function on the curve.
    /// `None` if there is no f, or it is zero.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let legendre = Construction::legendre("7x^3 + x^2".parse()?, Prime::new(7)?)?;
    /// assert_eq!((legendre.degree(), legendre.prime()), (Some(2), Some(Prime::new(7)?)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn degree(&self) -> Option<usize> {
        self.formula().degree()
    }

    /// The [`period`](Self::period), if the parameters show it at once. The order of a point may take
    /// seconds to find.
    pub fn evident_period(&self) -> Option<BigUint> {
        self.formula().evident_period()
    }

    /// For a shift register, how each bit follows modulo 2 from those before it, as in
    /// `s(n) = s(n-6) + s(n-7)`. Of more than 16 terms those in the middle are left out.
    pub fn recurrence(&self) -> Option<String> {
        self.formula().recurrence()
    }

    /// Where the sequence begins by custom, which is 0 or 1.
    pub fn first_index(&self) -> u64 {
        self.formula().first_index()
    }

    /// The length after which the terms repeat by definition, such as p, the order T of the point, or
    /// the length of the pattern.
    /// For a curve it costs what [`Curve::point_order`](crate::Curve::point_order) does.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let legendre = Construction::legendre("x".parse()?, Prime::new(7)?)?;
    /// assert_eq!(legendre.period()?, 7u8.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Endless`], or [`Error::Unknown`] for a point of unknown order.
    pub fn period(&self) -> Result<BigUint, Error> {
        self.formula().period()
    }

    /// The length of its whole [`sequence`](Self::sequence). That is the [`period`](Self::period), but for
    /// the [discrete logarithm](Self::discrete_log), which leaves out n = p.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let logarithms = Construction::discrete_log("x".parse()?, Prime::new(7)?, None)?;
    /// assert_eq!([logarithms.sequence_len()?, logarithms.period()?], [6u8.into(), 7u8.into()]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `period`.
    pub fn sequence_len(&self) -> Result<BigUint, Error> {
        self.formula().sequence_len()
    }

    /// [So many](Self::sequence_len) terms from the [`first_index`](Self::first_index): the paper's E_p or E_T.
    /// It costs what that [`window`](Self::window) does.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let legendre = Construction::legendre("x".parse()?, Prime::new(7)?)?;
    /// assert_eq!(legendre.sequence()?, legendre.window(1, 7)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `period`, and [`Error::TooLong`].
    pub fn sequence(&self) -> Result<Sequence, Error> {
        let len = self.sequence_len()?;
        self.window(
            self.first_index(),
            len.to_usize().ok_or(Error::TooLong(len))?,
        )
    }

    /// The `len` terms from n = `start` on. Time and memory go with `len`, not with p, unless the
    /// constructor says otherwise.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let legendre = Construction::legendre("x".parse()?, Prime::new(7)?)?;
    /// assert_eq!(legendre.window(7u128.pow(40) + 1, 3)?.to_string(), "++-");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A start of over 4096 bits, or a negative one where the constructor does not allow that;
    /// [`Error::TooLong`] and [`Error::OutOfMemory`]; and an n with no term, as in
    /// [`Error::OutsideIndices`], [`Error::NegativeValue`] and [`Error::LargeValue`].
    pub fn window(&self, start: impl Into<BigInt>, len: usize) -> Result<Sequence, Error> {
        self.cancellable_window(start, len, &Cancel::new())
    }

    /// A [`window`](Self::window) that is given up within a second of `cancel` being raised.
    ///
    /// ```
    /// use prs_constructions::{Cancel, Construction, Error};
    /// let legendre = Construction::legendre("x".parse()?, "2^521 - 1".parse()?)?;
    /// let cancel = Cancel::new();
    /// cancel.cancel();
    /// assert_eq!(legendre.cancellable_window(1, 1 << 30, &cancel), Err(Error::Cancelled));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As `window`, and [`Error::Cancelled`].
    pub fn cancellable_window(
        &self,
        start: impl Into<BigInt>,
        len: usize,
        cancel: &Cancel,
    ) -> Result<Sequence, Error> {
        let start = self.checked_start(start.into(), len)?;
        let terms = self.terms(&start, len, cancel);
        if cancel.is_cancelled() {
            return Err(Error::Cancelled);
        }
        Ok(terms)
    }

    /// The term eₙ.
    /// It costs a [`window`](Self::window) of one term.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let legendre = Construction::legendre("x".parse()?, Prime::new(7)?)?;
    /// assert_eq!(legendre.term(3)?.value(), -1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`window`](Self::window).
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Sign, Error> {
        Ok(self.window(index, 1)?[0])
    }

    /// Consecutive windows of `block_len` terms, from n = `start` on. They end only where a
    /// [`Rule`](crate::Rule) has no more terms, or the values of a polynomial pass their limit.
    ///
    /// ```
    /// let mut blocks = prs_constructions::Construction::thue_morse().blocks(0, 4)?;
    /// assert_eq!(blocks.nth(1).unwrap().to_string(), "-++-");
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of the first [`window`](Self::window), and [`Error::NegativeValue`] in any.
    pub fn blocks<I: Into<BigInt>>(
        &self,
        start: I,
        block_len: usize,
    ) -> Result<impl Iterator<Item = Sequence> + Send + use<I>, Error> {
        let construction = self.clone();
        let start = self.checked_start(start.into(), block_len)?;
        let of_all_blocks = BigUint::from(block_len) << u64::BITS;
        if let Err(fault @ Error::NegativeValue(_)) = self.check_indices(&start, of_all_blocks) {
            return Err(fault);
        }
        Ok((0u64..).map_while(move |block| {
            let first = &start + BigUint::from(block) * block_len;
            construction.check_indices(&first, block_len.into()).ok()?;
            Some(construction.terms(&first, block_len, &Cancel::new()))
        }))
    }

    /// Says whether there are `len` terms from n = `start` on, however many. Nothing is generated.
    ///
    /// ```
    /// use prs_constructions::{Construction, Error};
    /// let along = Construction::thue_morse_along("10^20 - x".parse()?);
    /// assert!(along.validate_window(0, 10u128.pow(20)).is_ok());
    /// assert!(matches!(along.validate_window(0, u128::MAX), Err(Error::NegativeValue(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`window`](Self::window) that are not about its size.
    pub fn validate_window(
        &self,
        start: impl Into<BigInt>,
        len: impl Into<BigUint>,
    ) -> Result<(), Error> {
        self.check_indices(&self.index(start.into())?, len.into())
    }

    /// The n ≥ 0 that has the same terms from it on.
    fn index(&self, n: BigInt) -> Result<BigUint, Error> {
        check_bits(&n, 2)?;
        let n = if n.is_negative() && self.formula().has_negative_indices() {
            n.mod_floor(&self.period()?.into())
        } else {
            n
        };
        n.try_into().map_err(|_| Error::NegativeIndex)
    }

    fn check_indices(&self, start: &BigUint, len: BigUint) -> Result<(), Error> {
        self.formula().check_indices(&(start.clone()..start + len))
    }

    /// The start of a window, if that can be generated.
    fn checked_start(&self, start: BigInt, len: usize) -> Result<BigUint, Error> {
        let start = self.index(start)?;
        if len as u64 > MAX_TERMS {
            return Err(Error::TooLong(len.into()));
        }
        if !is_available(len / 8) {
            return Err(Error::OutOfMemory { len });
        }
        self.check_indices(&start, len.into())?;
        Ok(start)
    }

    fn terms(&self, start: &BigUint, len: usize, cancel: &Cancel) -> Sequence {
        let window = Window { start, len, cancel };
        self.formula().terms(window, Arithmetic::Fastest(self.cpu))
    }
}

impl PartialEq for Construction {
    fn eq(&self, other: &Self) -> bool {
        self.definition == other.definition
    }
}

impl Eq for Construction {}

/// On one line, as a failing property test shows it.
impl fmt::Debug for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Construction({})", self.recipe())
    }
}

impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.formula().fmt(f)
    }
}
