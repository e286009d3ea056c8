//! A construction of one's own: a closure, a list of terms, or any [`Rule`].

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use prs_core::{Sequence, Sign};

use super::{Blueprint, Formula};
use crate::generate::batches::{Arithmetic, Window, generate};
use crate::recipe::parameter::{Parameter, Shape, Value};
use crate::{Construction, Definition, Error, Prime, Recipe, RecipeError};

/// The terms that one thread takes at a time. They are few, as a rule may be slow.
const CHUNK: usize = 1 << 12;

/// The definition of a sequence of one's own, for [`Construction::from_rule`].
///
/// Its terms are asked for in any order, on several threads, and perhaps more than once. So each must
/// depend on its index alone.
///
/// ```
/// use prs_constructions::{BigUint, Construction, Rule, Sign};
///
/// struct PaperFolding;
///
/// impl Rule for PaperFolding {
///     fn name(&self) -> String {
///         "paperfolding sequence".to_owned()
///     }
///
///     fn term(&self, n: &BigUint) -> Sign {
///         let lowest_one = n.trailing_zeros().unwrap_or(0);
///         Sign::from(!n.bit(lowest_one + 1))
///     }
/// }
///
/// assert_eq!(Construction::from_rule(PaperFolding)?.window(1, 7)?.to_string(), "++-++--");
/// # Ok::<(), prs_constructions::Error>(())
/// ```
pub trait Rule: Send + Sync + 'static {
    /// What reports call it, without its prime.
    fn name(&self) -> String;

    /// The term eₙ, for an n among its [`indices`](Self::indices).
    fn term(&self, n: &BigUint) -> Sign;

    /// The prime that it is taken modulo, which claims call p. By default there is none.
    fn prime(&self) -> Option<Prime> {
        None
    }

    /// What claims call k. By default there is none.
    fn degree(&self) -> Option<usize> {
        None
    }

    /// The number of terms that are taken where no length is given. By default it is the prime.
    fn period(&self) -> Option<BigUint> {
        self.prime().map(|prime| prime.value().clone())
    }

    /// Where the sequence begins. By default at 1, as in the paper.
    fn first_index(&self) -> u64 {
        1
    }

    /// The n that have a term, unless all do. A window that leaves them is refused.
    fn indices(&self) -> Option<RangeInclusive<BigUint>> {
        None
    }
}

/// The [`Rule`] of a construction. Rules cannot be compared, so it is equal only to its own clones.
pub struct OwnRule(
    // A panic leaves nothing of ours half changed: all that is done with a rule is to read it.
    AssertUnwindSafe<Arc<dyn Rule>>,
);

impl Construction {
    /// The sequence of a [`Rule`], which has an example. A term costs one call of the rule. It stands
    /// wherever another construction does. No theorem about a construction applies to it, and its
    /// [`recipe`](Self::recipe) has only its name.
    ///
    /// # Errors
    /// [`Error::Nameless`].
    pub fn from_rule(rule: impl Rule) -> Result<Self, Error> {
        if rule.name().trim().is_empty() {
            return Err(Error::Nameless);
        }
        let rule = OwnRule(AssertUnwindSafe(Arc::new(rule)));
        Ok(Self::of(Definition::Own { rule }))
    }

    /// eₙ = `term`(n) for n below 2⁶⁴, as a [`Sign`] or with `true` for +1. With a prime its
    /// [`sequence`](Self::sequence) has n = 1..p, and with `None` it is endless. n is never reduced.
    /// The rest is as for a [`Rule`].
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// let cubes = Construction::from_fn("cubes", Prime::new(7)?, |n| n.pow(3) % 7 < 4)?;
    /// assert_eq!(cubes.sequence()?.to_string(), "++-+--+");
    /// assert_eq!(cubes.to_string(), "cubes mod 7");
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Nameless`].
    pub fn from_fn<S: Into<Sign>>(
        name: impl Into<String>,
        prime: impl Into<Option<Prime>>,
        term: impl Fn(u64) -> S + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let prime = prime.into();
        Self::from_rule(Closure {
            name: name.into(),
            period: prime.as_ref().map(|prime| prime.value().clone()),
            prime,
            indices: 0..=u64::MAX,
            term: Box::new(move |n| term(n).into()),
        })
    }

    /// e₁, …, e_N are `terms`, and there are no others. It is for a sequence that is best computed all at
    /// once, as by a sieve. The rest is as for a [`Rule`].
    ///
    /// ```
    /// use prs_constructions::Construction;
    /// let listed = Construction::from_terms("Barker code", None, "+++--+-".parse()?)?;
    /// assert_eq!(listed.window(4, 4)?.to_string(), "--+-");
    /// assert!(listed.window(4, 5).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Nameless`] and [`Error::EmptyPattern`].
    pub fn from_terms(
        name: impl Into<String>,
        prime: impl Into<Option<Prime>>,
        terms: Sequence,
    ) -> Result<Self, Error> {
        if terms.is_empty() {
            return Err(Error::EmptyPattern);
        }
        Self::from_rule(Closure {
            name: name.into(),
            prime: prime.into(),
            period: Some(terms.len().into()),
            indices: 1..=terms.len() as u64,
            term: Box::new(move |n| terms[n as usize - 1]),
        })
    }
}

struct Closure {
    name: String,
    prime: Option<Prime>,
    period: Option<BigUint>,
    indices: RangeInclusive<u64>,
    term: Box<dyn Fn(u64) -> Sign + Send + Sync>,
}

impl Rule for Closure {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn term(&self, n: &BigUint) -> Sign {
        (self.term)(n.to_u64().expect("each of its indices fits a word"))
    }

    fn prime(&self) -> Option<Prime> {
        self.prime.clone()
    }

    fn period(&self) -> Option<BigUint> {
        self.period.clone()
    }

    fn indices(&self) -> Option<RangeInclusive<BigUint>> {
        let (first, last) = self.indices.clone().into_inner();
        Some(first.into()..=last.into())
    }
}

const NAME: Parameter = Parameter::new("name", Shape::Text);

pub(crate) const BLUEPRINT: Blueprint = Blueprint {
    kind: "own",
    title: "{name}",
    parameters: &[NAME],
    needed: 1,
    build: |_| Err(RecipeError::Own),
};

pub(crate) struct Own<'a> {
    pub(crate) rule: &'a OwnRule,
}

impl Formula for Own<'_> {
    fn recipe(&self) -> Recipe {
        Recipe::of(&BLUEPRINT, [Value::Text(self.to_string())])
    }

    fn first_index(&self) -> u64 {
        self.rule.get().first_index()
    }

    fn period(&self) -> Result<BigUint, Error> {
        self.rule.get().period().ok_or(Error::Endless)
    }

    fn modulus(&self) -> Option<Prime> {
        self.rule.get().prime()
    }

    fn degree(&self) -> Option<usize> {
        self.rule.get().degree()
    }

    fn check_indices(&self, indices: &Range<BigUint>) -> Result<(), Error> {
        match self.rule.get().indices().map(RangeInclusive::into_inner) {
            Some((first, last)) if indices.start < first || indices.end > &last + 1u8 => {
                Err(Error::OutsideIndices { first, last })
            }
            Some(_) | None => Ok(()),
        }
    }

    fn terms(&self, window: Window<'_>, _: Arithmetic) -> Sequence {
        generate(window, CHUNK, &|first, _| {
            let mut n = first.clone();
            Box::new(move |marks| {
                for mark in marks
                    .iter_mut()
                    .take_while(|_| !window.cancel.is_cancelled())
                {
                    *mark = self.rule.get().term(&n).is_plus();
                    n += 1u8;
                }
            })
        })
    }
}

impl fmt::Display for Own<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rule.get().name())?;
        match self.rule.get().prime() {
            Some(prime) => write!(f, " mod {prime}"),
            None => Ok(()),
        }
    }
}

impl OwnRule {
    /// The rule itself.
    pub fn get(&self) -> &dyn Rule {
        &**self.0
    }
}

impl Clone for OwnRule {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for OwnRule {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for OwnRule {}

impl fmt::Debug for OwnRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OwnRule({:?})", self.get().name())
    }
}
